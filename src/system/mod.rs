//! What the library asks of the operating system: memory and threads.

#[cfg(feature = "parallel")]
mod helpers;
pub mod memory;
mod pages;
pub mod threads;
