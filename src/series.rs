//! Power series modulo a word-sized prime, by Newton iteration.
//!
//! A slice stands for the series whose later terms are zero, and any word counts as its residue. Each function
//! returns exactly `len` terms, in O(`len` log `len`) time that depends on the values. Besides the errors named, each
//! may return [`Error::TooLarge`] or [`Error::OutOfMemory`].

use crate::polynomial::newton::series;
use crate::polynomial::provider::with_convolver;
use crate::{Error, Word};
use alloc::vec::Vec;

/// Returns the first `len` terms of `1 / a`.
///
/// # Errors
/// [`Error::NotPrime`], or [`Error::ConstantTerm`] if that is zero.
///
/// ```
/// assert_eq!(cyclotome::series::inv(&[1u32, 100, 100], 6, 101), Ok(vec![1, 1, 2, 3, 5, 8]));
/// ```
pub fn inv<W: Word>(a: &[W], len: usize, prime: W) -> Result<Vec<W>, Error> {
    with_convolver(prime, len.saturating_mul(2), |field| {
        let a = field.residues(a, len);
        series::require(&a, |term| term != 0, "nonzero")?;
        Ok(series::inv(field, &a, len))
    })
}

/// Returns the first `len` terms of the logarithm of `a`.
///
/// # Errors
/// [`Error::NotPrime`], [`Error::ConstantTerm`] unless that is 1, or [`Error::TooManyTerms`] if `len > prime`.
///
/// ```
/// assert_eq!(cyclotome::series::log(&[1u32, 1], 4, 7), Ok(vec![0, 1, 3, 5]));
/// ```
pub fn log<W: Word>(a: &[W], len: usize, prime: W) -> Result<Vec<W>, Error> {
    with_convolver(prime, len.saturating_mul(2), |field| series::log(field, &field.residues(a, len)))
}

/// Returns the first `len` terms of the exponential of `a`.
///
/// # Errors
/// [`Error::NotPrime`], [`Error::ConstantTerm`] unless that is 0, or [`Error::TooManyTerms`] if `len > prime`.
///
/// ```
/// assert_eq!(cyclotome::series::exp(&[0u32, 1], 4, 7), Ok(vec![1, 1, 4, 6]));
/// ```
pub fn exp<W: Word>(a: &[W], len: usize, prime: W) -> Result<Vec<W>, Error> {
    with_convolver(prime, len.saturating_mul(2), |field| series::exp(field, &field.residues(a, len)))
}

/// Returns the first `len` terms of the square root of `a` whose lowest nonzero coefficient is the smaller.
///
/// # Errors
/// [`Error::NotPrime`] or [`Error::NoSquareRoot`].
///
/// ```
/// assert_eq!(cyclotome::series::sqrt(&[0u32, 0, 4, 4, 1], 4, 101), Ok(vec![0, 2, 1, 0]));
/// ```
pub fn sqrt<W: Word>(a: &[W], len: usize, prime: W) -> Result<Vec<W>, Error> {
    with_convolver(prime, len.saturating_mul(2), |field| series::sqrt(field, &field.trimmed(a), len))
}

/// Returns the first `len` terms of `a` to a power, for any constant term and any `len`. Zero to the power 0 is 1.
///
/// # Errors
/// [`Error::NotPrime`].
///
/// ```
/// assert_eq!(cyclotome::series::pow(&[1u32, 1], 10, 4, 998_244_353), Ok(vec![1, 10, 45, 120]));
/// ```
pub fn pow<W: Word>(a: &[W], exponent: u64, len: usize, prime: W) -> Result<Vec<W>, Error> {
    with_convolver(prime, len.saturating_mul(2), |field| series::pow(field, &field.residues(a, len), exponent))
}
