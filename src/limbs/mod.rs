//! Natural numbers as slices of 64-bit limbs, least significant first, for any big-integer type.
//!
//! Operands may come in either order, have any length, and have leading zeros. The time taken depends on the values.

mod arithmetic;
mod digits;
mod division;
mod modulus;
mod powers;
mod prepared;
mod residue;
mod text;

pub use arithmetic::{Bezout, extended_gcd, gcd, inverse_mod, pow_mod};
pub use digits::mul_in_radix;
pub use division::{Divisor, div, div_exact, div_rem, rem};
pub use modulus::Modulus;
pub use powers::{pow, product, root, sqrt_rem};
pub use prepared::Prepared;
pub use residue::Residue;
pub use text::{parse, to_string};

use crate::arch::isa::Isa;
use crate::error::or_panic;
use crate::natural::mul::short_product;
use crate::system::memory;
use crate::{Context, Error};
use alloc::vec::Vec;

/// Returns the product of `a` and `b`, in exactly `a.len() + b.len()` limbs.
///
/// # Panics
/// If memory cannot be allocated.
///
/// ```
/// assert_eq!(cyclotome::limbs::mul(&[u64::MAX, 1], &[2]), [u64::MAX - 1, 3, 0]);
/// ```
#[track_caller]
pub fn mul(a: &[u64], b: &[u64]) -> Vec<u64> {
    let mut out = or_panic(memory::zeros(a.len() + b.len()));
    mul_into(&mut out, a, b);
    out
}

/// Overwrites `out` with the product of `a` and `b`.
///
/// # Panics
/// If `out.len()` is not `a.len() + b.len()`, or memory cannot be allocated.
///
/// ```
/// let mut out = [9; 2];
/// cyclotome::limbs::mul_into(&mut out, &[1 << 63], &[6]);
/// assert_eq!(out, [0, 3]);
/// ```
#[inline]
#[track_caller]
pub fn mul_into(out: &mut [u64], a: &[u64], b: &[u64]) {
    check_output(out, a, b);
    if !short_product(Isa::detect, false, out, a, b) {
        mul_in_local_context(out, a, b);
    }
}

#[inline(never)]
#[track_caller]
fn mul_in_local_context(out: &mut [u64], a: &[u64], b: &[u64]) {
    or_panic(Context::with_local(|context| context.product_into(out, a, b)));
}

/// Returns the square of `a`, in exactly `2 * a.len()` limbs. It takes about two thirds of the time of a product.
///
/// # Panics
/// If memory cannot be allocated.
///
/// ```
/// assert_eq!(cyclotome::limbs::square(&[1 << 32]), [0, 1]);
/// ```
#[track_caller]
pub fn square(a: &[u64]) -> Vec<u64> {
    mul(a, a)
}

#[track_caller]
#[inline]
fn check_output(out: &[u64], a: &[u64], b: &[u64]) {
    assert!(out.len() == a.len() + b.len(), "the output has {} limbs, not {} + {}", out.len(), a.len(), b.len());
}

impl Context {
    /// The fallible form of [`limbs::mul`](mul).
    ///
    /// # Errors
    /// [`Error::MemoryLimit`], [`Error::OutOfMemory`] or [`Error::TooLarge`].
    ///
    /// ```
    /// assert_eq!(cyclotome::Context::new().limbs_mul(&[6], &[7])?, [42, 0]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn limbs_mul(&mut self, a: &[u64], b: &[u64]) -> Result<Vec<u64>, Error> {
        self.product(a, b)
    }

    /// The fallible form of [`limbs::square`](square).
    ///
    /// # Errors
    /// As [`limbs_mul`](Self::limbs_mul).
    ///
    /// ```
    /// assert_eq!(cyclotome::Context::new().limbs_square(&[7])?, [49, 0]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn limbs_square(&mut self, a: &[u64]) -> Result<Vec<u64>, Error> {
        self.limbs_mul(a, a)
    }

    /// The fallible form of [`limbs::mul_into`](mul_into). After an error, `out` holds no meaningful value.
    ///
    /// # Errors
    /// As [`limbs_mul`](Self::limbs_mul).
    ///
    /// # Panics
    /// If `out.len()` is not `a.len() + b.len()`.
    ///
    /// ```
    /// let mut out = [0; 2];
    /// cyclotome::Context::new().limbs_mul_into(&mut out, &[6], &[7])?;
    /// assert_eq!(out, [42, 0]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[track_caller]
    pub fn limbs_mul_into(&mut self, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<(), Error> {
        check_output(out, a, b);
        self.product_into(out, a, b)
    }
}
