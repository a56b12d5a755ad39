//! Random cases for the public interface, each checked against its definition.
//!
//! A case is decoded from a list of integers, its choices. A seed or a fuzzer supplies them, and lowering them shrinks
//! a failure, so a subject only says how to draw a case and how to check it. To add one, see [`subjects`].
//!
//! The library's unit tests and the fuzz target `products` both include this folder.

mod aliasing;
mod allocator;
mod draws;
mod kinds;
mod oracle;
mod routes;
mod runner;
mod settings;
mod shrink;
mod subjects;
mod terms;
mod verdict;
mod words;

pub use draws::Draws;
pub use routes::Steering;
pub use runner::Runner;
