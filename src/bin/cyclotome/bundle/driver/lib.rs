//! The root of the contest file. This folder is compiled only there, where it replaces the library's engine.

mod arch;
mod backports;
mod error;
mod kernel;
mod narrow;
pub mod poly;
mod polynomial;
pub mod series;
mod setup;
mod word;

pub use self::{error::Error, word::Unsigned as Word};
