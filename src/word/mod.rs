//! Arithmetic on single words and on slices of limbs, in plain Rust.

pub mod carries;
pub mod decimal;
pub mod factor;
mod modulus;
pub mod reciprocal;
pub mod roots;
pub mod slices;
pub mod sum;
pub mod wide;
pub mod wide_primes;

pub use self::modulus::Modulus;

/// An unsigned machine word.
pub trait Unsigned: Copy + Default + Ord + Send + Sync + Into<u64> + core::fmt::Debug + 'static {
    const BITS: u32;

    /// Keeps the low bits of `value`.
    fn truncate(value: u64) -> Self;
}

impl Unsigned for u32 {
    const BITS: u32 = 32;

    #[inline(always)]
    fn truncate(value: u64) -> Self {
        value as u32
    }
}

impl Unsigned for u64 {
    const BITS: u32 = 64;

    #[inline(always)]
    fn truncate(value: u64) -> Self {
        value
    }
}
