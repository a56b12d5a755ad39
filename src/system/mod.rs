//! What the library asks of the operating system: memory and threads.

pub mod memory;
mod pages;
pub mod threads;
