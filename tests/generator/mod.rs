//! Random cases for the public interface, each checked against its definition.
//!
//! A case is decoded from a list of integers, its choices. A seed or a fuzzer supplies them, and lowering them shrinks
//! a failure, so a subject only says how to draw a case and how to check it. To add one, see [`subjects`].
//!
//! The library's unit tests, the integration tests and the fuzz target `products` all include this folder.
//!
//! | variable | meaning |
//! |---|---|
//! | `CYCLOTOME_SEED` | which cases are drawn |
//! | `CYCLOTOME_SECONDS` | how long to go on after the usual number of cases |
//! | `CYCLOTOME_REPLAY` | the choices of one case, as a failure prints them |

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
pub use subjects::{PLANS, PRODUCTS};
