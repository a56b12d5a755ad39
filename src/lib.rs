//! x
#![no_std]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod backend;
mod context;
mod engine;
mod error;
mod kernel;
mod lanes;
pub mod limbs;
mod memory;
mod modular;
mod threads;
mod thresholds;

pub use backend::Backend;
pub use context::{Context, release_scratch};
pub use error::Error;
