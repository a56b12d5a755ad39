//! The library against independent slow implementations, through its public interface.

mod limbs;
mod support;
