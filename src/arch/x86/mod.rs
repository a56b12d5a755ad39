//! The extensions of x86-64.

// The assembly takes lengths and pointers for 64-bit registers.
#[cfg(target_pointer_width = "64")]
pub mod adx;
pub mod avx2;
pub mod avx512;
mod halves;
pub mod ifma;
#[cfg(target_pointer_width = "64")]
mod strips;
