//! Power series modulo a word, which need not be prime.
//!
//! A slice stands for the series whose later terms are zero, and any word counts as its residue. A function that
//! takes `len` returns exactly so many terms. Unless it says otherwise, it takes O(`len` log `len`) time, which depends
//! on the values.
//!
//! Besides the errors named, each may return [`Error::ModulusNotPositive`], [`Error::TooLarge`] or, once its arguments
//! are found right, [`Error::OutOfMemory`].

use crate::polynomial::newton::{series, units};
use crate::polynomial::provider::{checked_modulus, factor_below, is_prime, with_convolver};
use crate::word::Modulus;
use crate::{Error, Word};
use alloc::vec::Vec;

/// Returns the first `len` terms of `1 / a`.
///
/// # Errors
/// [`Error::ConstantTerm`] if that is zero, or [`Error::NotInvertible`] if it shares a factor with the modulus.
///
/// ```
/// assert_eq!(cyclotome::series::inv(&[1u32, 100, 100], 6, 101), Ok(vec![1, 1, 2, 3, 5, 8]));
/// ```
pub fn inv<W: Word>(a: &[W], len: usize, modulus: W) -> Result<Vec<W>, Error> {
    let modulus = checked_modulus(modulus, len.saturating_mul(2))?;
    if len > 0 {
        units::require_unit(modulus, a)?;
    }
    with_convolver(modulus, 2 * len, |field| Ok(series::inv(field, &field.residues(a, len), len)))
}

/// Checks the arguments of a logarithm or an exponential, which divides term `i` by `i`.
fn integrable<W: Word>(a: &[W], constant: u64, len: usize, modulus: W) -> Result<Modulus, Error> {
    let modulus = checked_modulus(modulus, len.saturating_mul(2))?;
    if len > 0 {
        units::require_constant(modulus, a, constant)?;
    }
    match factor_below(modulus, len) {
        None => Ok(modulus),
        Some(prime) if prime == modulus.value => Err(Error::TooManyTerms { len, prime }),
        Some(factor) => Err(Error::NotInvertible { element: factor, modulus: modulus.value, factor }),
    }
}

/// Returns the first `len` terms of the logarithm of `a`.
///
/// # Errors
/// [`Error::ConstantTerm`] unless that is 1. If `len` exceeds a prime factor of the modulus:
/// [`Error::TooManyTerms`] for a prime modulus, and [`Error::NotInvertible`] for a composite one.
///
/// ```
/// assert_eq!(cyclotome::series::log(&[1u32, 1], 4, 7), Ok(vec![0, 1, 3, 5]));
/// ```
pub fn log<W: Word>(a: &[W], len: usize, modulus: W) -> Result<Vec<W>, Error> {
    let modulus = integrable(a, 1, len, modulus)?;
    with_convolver(modulus, 2 * len, |field| {
        let a = field.residues(a, len);
        Ok(if modulus.value == 1 { a } else { series::log(field, &a) })
    })
}

/// Returns the first `len` terms of the exponential of `a`.
///
/// # Errors
/// [`Error::ConstantTerm`] unless that is 0. If `len` exceeds a prime factor of the modulus:
/// [`Error::TooManyTerms`] for a prime modulus, and [`Error::NotInvertible`] for a composite one.
///
/// ```
/// assert_eq!(cyclotome::series::exp(&[0u32, 1], 4, 7), Ok(vec![1, 1, 4, 6]));
/// ```
pub fn exp<W: Word>(a: &[W], len: usize, modulus: W) -> Result<Vec<W>, Error> {
    let modulus = integrable(a, 0, len, modulus)?;
    with_convolver(modulus, 2 * len, |field| {
        let a = field.residues(a, len);
        Ok(if modulus.value == 1 { a } else { series::exp(field, &a) })
    })
}

/// Returns the first `len` terms of the square root of `a` whose lowest nonzero coefficient is the smaller.
///
/// # Errors
/// [`Error::NoSquareRoot`]. A composite modulus gives [`Error::NotPrime`], unless `a` is zero, or the modulus is odd
/// and the lowest term of `a` is an even power of `x` with the coefficient 1.
///
/// ```
/// assert_eq!(cyclotome::series::sqrt(&[0u32, 0, 4, 4, 1], 4, 101), Ok(vec![0, 2, 1, 0]));
/// ```
pub fn sqrt<W: Word>(a: &[W], len: usize, modulus: W) -> Result<Vec<W>, Error> {
    let modulus = checked_modulus(modulus, len.saturating_mul(2))?;
    let start = series::lowest_root(modulus, is_prime(modulus), a)?;
    with_convolver(modulus, 2 * len, |field| Ok(series::sqrt(field, a, start, len)))
}

/// Returns the first `len` terms of `a` to a power, for any constant term and any `len`. Zero to the power 0 is 1.
///
/// It takes up to two products for each bit of `exponent` if the lowest term has no inverse, or a composite modulus
/// has a factor below `len`.
///
/// # Errors
/// Only those of [every function here](self).
///
/// ```
/// assert_eq!(cyclotome::series::pow(&[1u32, 1], 10, 4, 998_244_353), Ok(vec![1, 10, 45, 120]));
/// ```
pub fn pow<W: Word>(a: &[W], exponent: u64, len: usize, modulus: W) -> Result<Vec<W>, Error> {
    let modulus = checked_modulus(modulus, len.saturating_mul(2))?;
    let factor = factor_below(modulus, len);
    with_convolver(modulus, 2 * len, |field| Ok(series::pow(field, &field.residues(a, len), exponent, factor)))
}

/// Returns the coefficient of `x^index` in `numerator / denominator`, in two products for each bit of `index`.
///
/// # Errors
/// Those of [`inv`], for the denominator.
///
/// ```
/// // The Fibonacci numbers are the terms of x / (1 - x - x^2).
/// let prime = 1_000_000_007u32;
/// let far = cyclotome::series::coefficient(&[0, 1], &[1, prime - 1, prime - 1], 10u64.pow(18), prime);
/// assert_eq!(far, Ok(209_783_453));
/// ```
pub fn coefficient<W: Word>(numerator: &[W], denominator: &[W], index: u64, modulus: W) -> Result<W, Error> {
    let needed = usize::try_from(index).unwrap_or(usize::MAX).saturating_add(1);
    let [numerator, denominator] = [numerator, denominator].map(|terms| &terms[..needed.min(terms.len())]);
    let longest = 2 * numerator.len().max(denominator.len());
    let modulus = checked_modulus(modulus, longest)?;
    units::require_unit(modulus, denominator)?;
    with_convolver(modulus, longest, |field| {
        let (numerator, denominator) = (field.trimmed(numerator), field.trimmed(denominator));
        Ok(crate::polynomial::newton::rational::coefficient(field, numerator, denominator, index))
    })
}

/// Returns the first `len` terms of `outer(inner(x))`, in O(`len` log² `len`) time and O(`len` log `len`) words.
///
/// If `inner` has a constant term, every term of `outer` counts, at the cost of one
/// [`taylor_shift_mod`](crate::poly::taylor_shift_mod).
///
/// # Errors
/// Only those of [every function here](self).
///
/// ```
/// assert_eq!(cyclotome::series::compose(&[1u32, 1, 1], &[0, 1, 1], 5, 10), Ok(vec![1, 1, 2, 2, 1]));
/// ```
pub fn compose<W: Word>(outer: &[W], inner: &[W], len: usize, modulus: W) -> Result<Vec<W>, Error> {
    use crate::polynomial::newton::{compose, head, shift::taylor_shift};
    let modulus = checked_modulus(modulus, len.max(1).saturating_mul(4))?;
    if len == 0 {
        return Ok(Vec::new());
    }
    let constant = units::term(modulus, inner, 0);
    let outer = if constant == 0 { head(outer, len) } else { outer };
    let longest = 2 * len.next_power_of_two().max(outer.len());
    let has_reciprocals = factor_below(checked_modulus(modulus.value, longest)?, outer.len()).is_none();
    with_convolver(modulus, longest, |field| {
        crate::polynomial::provider::probe_tree::<W>(len.next_power_of_two())?;
        let outer = taylor_shift(field, field.residues(outer, outer.len()), constant, has_reciprocals);
        let mut inner = field.residues(inner, len);
        inner[0] = W::default();
        Ok(compose::compose(field, head(&outer, len), &inner))
    })
}

/// Returns the first `len` terms of the series `g` with `a(g(x)) = x`, at about twice the cost of [`compose`].
///
/// # Errors
/// [`Error::ConstantTerm`] unless that is 0, or [`Error::NotInvertible`] if `len > 1` and the coefficient of `x` has
/// no inverse.
///
/// ```
/// // The reversion of x - x^2 holds the Catalan numbers.
/// assert_eq!(cyclotome::series::revert(&[0u32, 1, 99], 7, 100), Ok(vec![0, 1, 1, 2, 5, 14, 42]));
/// ```
pub fn revert<W: Word>(a: &[W], len: usize, modulus: W) -> Result<Vec<W>, Error> {
    let modulus = checked_modulus(modulus, len.saturating_mul(4))?;
    if len > 0 {
        units::require_constant(modulus, a, 0)?;
    }
    if len > 1 {
        units::invert(modulus, units::term(modulus, a, 1))?;
    }
    with_convolver(modulus, 2 * len.next_power_of_two(), |field| {
        crate::polynomial::provider::probe_tree::<W>(len.next_power_of_two())?;
        Ok(crate::polynomial::newton::compose::revert(field, &field.residues(a, len)))
    })
}
