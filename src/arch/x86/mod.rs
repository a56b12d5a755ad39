//! The extensions of x86-64.

pub mod adx;
pub mod avx2;
pub mod avx512;
mod halves;
pub mod ifma;
mod strips;
