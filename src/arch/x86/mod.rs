//! The extensions of x86-64.

// The assembly takes lengths and pointers for 64-bit registers. Miri runs no assembly.
#[cfg(all(target_pointer_width = "64", not(miri)))]
pub mod adx;
pub mod avx2;
mod avx2_bits;
pub mod avx512;
mod halves;
pub mod ifma;
#[cfg(all(target_pointer_width = "64", not(miri)))]
mod sweeps;
