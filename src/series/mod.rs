//! Power series modulo a word, which need not be prime. [`inv`] also takes `BigUint`. Each function has a form on
//! [`Context`].
//!
//! A slice stands for the series whose later terms are zero, and any word counts as its residue. A function that
//! takes `len` returns exactly so many terms. Unless it says otherwise, it takes O(`len` log `len`) time, which depends
//! on the values.
//!
//! Besides the errors named, each may return [`Error::ModulusNotPositive`], [`Error::TooLarge`] or, once its arguments
//! are found right, [`Error::OutOfMemory`].

mod recurrences;

pub use self::recurrences::{find_recurrence, recurrence_terms};

use crate::polynomial::algebra::Algebra;
use crate::polynomial::element::Element;
use crate::polynomial::footprint::Sizes;
use crate::polynomial::newton::{compose, head, rational, series, shift, trimmed, units};
use crate::{Context, Error, Word};
use alloc::vec::Vec;

/// Returns the first `len` terms of `1 / a`.
///
/// # Errors
/// [`Error::ConstantTerm`] if that is zero, or [`Error::NotInvertible`] if it shares a factor with the modulus. That
/// is [`Error::NotInvertibleWide`] if the modulus exceeds a word.
///
/// ```
/// assert_eq!(cyclotome::series::inv(&[1u32, 100, 100], 6, 101), Ok(vec![1, 1, 2, 3, 5, 8]));
/// ```
pub fn inv<T: Element>(a: &[T], len: usize, modulus: T) -> Result<Vec<T>, Error> {
    Context::with_local(|context| context.series_inv(a, len, modulus))
}

/// Checks the arguments of a logarithm or an exponential, and returns the reciprocals that it multiplies its terms by.
fn reciprocals<W: Word>(algebra: &mut Algebra<W>, a: &[W], constant: u64, len: usize) -> Result<Vec<W>, Error> {
    let modulus = algebra.modulus();
    if len > 0 {
        units::require_constant(modulus, a, constant)?;
    }
    match algebra.factor_below(len) {
        None => algebra.expect(Sizes::balanced(len)).and_then(|()| series::reciprocals(modulus, len)),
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
    Context::with_local(|context| context.series_log(a, len, modulus))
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
    Context::with_local(|context| context.series_exp(a, len, modulus))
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
    Context::with_local(|context| context.series_sqrt(a, len, modulus))
}

/// Returns the first `len` terms of `a` to a power, for any constant term and any `len`. Zero to the power 0 is 1.
///
/// It takes up to two products for each bit of `exponent` if the lowest term has no inverse, or the modulus has a
/// prime factor below `len`, which may be the modulus itself.
///
/// # Errors
/// Only those of [every function here](self).
///
/// ```
/// assert_eq!(cyclotome::series::pow(&[1u32, 1], 10, 4, 998_244_353), Ok(vec![1, 10, 45, 120]));
/// ```
pub fn pow<W: Word>(a: &[W], exponent: u64, len: usize, modulus: W) -> Result<Vec<W>, Error> {
    Context::with_local(|context| context.series_pow(a, exponent, len, modulus))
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
    Context::with_local(|context| context.series_coefficient(numerator, denominator, index, modulus))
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
    Context::with_local(|context| context.series_compose(outer, inner, len, modulus))
}

/// Returns the first `len` terms of the series `g` with `a(g(x)) = x`, at about the cost of [`compose`].
///
/// It costs twice as much if the modulus has a prime factor below `len`.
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
    Context::with_local(|context| context.series_revert(a, len, modulus))
}

impl Context {
    /// [`series::inv`](inv), in this context.
    ///
    /// # Errors
    /// Those of [`inv`], or [`Error::MemoryLimit`].
    ///
    /// ```
    /// assert_eq!(cyclotome::Context::new().series_inv(&[1u32, 6], 3, 7), Ok(vec![1, 1, 1]));
    /// ```
    pub fn series_inv<T: Element>(&mut self, a: &[T], len: usize, modulus: T) -> Result<Vec<T>, Error> {
        let algebra = &mut Algebra::new(self, modulus, len.saturating_mul(2))?;
        if len == 0 {
            return Ok(Vec::new());
        }
        let scale = units::invert_constant(algebra, a)?;
        // The inverse of a constant has one term that is not zero.
        algebra.expect(Sizes {
            divisor: a.len(),
            bits: if a.len() == 1 { 0 } else { u64::MAX },
            ..Sizes::balanced(len)
        })?;
        let a = algebra.reduced(head(a, len))?;
        series::inv(algebra, &a, &scale, len)
    }

    /// [`series::log`](log), in this context.
    ///
    /// # Errors
    /// Those of [`log`], or [`Error::MemoryLimit`].
    ///
    /// ```
    /// assert_eq!(cyclotome::Context::new().series_log(&[1u32, 1], 4, 7), Ok(vec![0, 1, 3, 5]));
    /// ```
    pub fn series_log<W: Word>(&mut self, a: &[W], len: usize, modulus: W) -> Result<Vec<W>, Error> {
        let algebra = &mut Algebra::new(self, modulus, len.saturating_mul(2))?;
        let (reciprocals, a) = (reciprocals(algebra, a, 1, len)?, algebra.series(a, len)?);
        series::log(algebra, &a, &reciprocals)
    }

    /// [`series::exp`](exp), in this context.
    ///
    /// # Errors
    /// Those of [`exp`], or [`Error::MemoryLimit`].
    ///
    /// ```
    /// assert_eq!(cyclotome::Context::new().series_exp(&[0u32, 1], 4, 7), Ok(vec![1, 1, 4, 6]));
    /// ```
    pub fn series_exp<W: Word>(&mut self, a: &[W], len: usize, modulus: W) -> Result<Vec<W>, Error> {
        let algebra = &mut Algebra::new(self, modulus, len.saturating_mul(2))?;
        let (reciprocals, a) = (reciprocals(algebra, a, 0, len)?, algebra.series(a, len)?);
        series::exp(algebra, &a, &reciprocals)
    }

    /// [`series::sqrt`](sqrt), in this context.
    ///
    /// # Errors
    /// Those of [`sqrt`], or [`Error::MemoryLimit`].
    ///
    /// ```
    /// assert_eq!(cyclotome::Context::new().series_sqrt(&[4u32, 4, 1], 3, 101), Ok(vec![2, 1, 0]));
    /// ```
    pub fn series_sqrt<W: Word>(&mut self, a: &[W], len: usize, modulus: W) -> Result<Vec<W>, Error> {
        let algebra = &mut Algebra::new(self, modulus, len.saturating_mul(2))?;
        let start = series::lowest_root(algebra.modulus(), algebra.is_prime(), a)?;
        algebra.expect(Sizes::balanced(len))?;
        series::sqrt(algebra, a, start, len)
    }

    /// [`series::pow`](pow), in this context.
    ///
    /// # Errors
    /// Those of [`pow`], or [`Error::MemoryLimit`].
    ///
    /// ```
    /// assert_eq!(cyclotome::Context::new().series_pow(&[1u32, 1], 4, 3, 10), Ok(vec![1, 4, 6]));
    /// ```
    pub fn series_pow<W: Word>(&mut self, a: &[W], exponent: u64, len: usize, modulus: W) -> Result<Vec<W>, Error> {
        let algebra = &mut Algebra::new(self, modulus, len.saturating_mul(2))?;
        algebra.expect(Sizes::balanced(len))?;
        let a = algebra.series(a, len)?;
        series::pow(algebra, &a, exponent)
    }

    /// [`series::coefficient`](coefficient), in this context.
    ///
    /// # Errors
    /// Those of [`coefficient`], or [`Error::MemoryLimit`].
    ///
    /// ```
    /// assert_eq!(cyclotome::Context::new().series_coefficient(&[1u32], &[1, 98], 10, 100), Ok(24));
    /// ```
    pub fn series_coefficient<W: Word>(
        &mut self,
        numerator: &[W],
        denominator: &[W],
        index: u64,
        modulus: W,
    ) -> Result<W, Error> {
        let needed = usize::try_from(index).unwrap_or(usize::MAX).saturating_add(1);
        let (numerator, denominator) = (head(numerator, needed), head(denominator, needed));
        let sizes = Sizes::balanced(numerator.len().max(denominator.len()));
        let algebra = &mut Algebra::new(self, modulus, sizes.product)?;
        let scale = units::invert_constant(algebra, denominator)?;
        algebra.expect(sizes)?;
        let (numerator, denominator) = (algebra.reduced(numerator)?, algebra.reduced(denominator)?);
        rational::coefficient(algebra, &numerator, &denominator, scale, index)
    }

    /// [`series::compose`](compose), in this context.
    ///
    /// # Errors
    /// Those of [`compose`], or [`Error::MemoryLimit`].
    ///
    /// ```
    /// assert_eq!(cyclotome::Context::new().series_compose(&[0u32, 0, 1], &[0, 1, 1], 4, 10), Ok(vec![0, 0, 1, 2]));
    /// ```
    pub fn series_compose<W: Word>(
        &mut self,
        outer: &[W],
        inner: &[W],
        len: usize,
        modulus: W,
    ) -> Result<Vec<W>, Error> {
        let algebra = &mut Algebra::new(self, modulus, len.saturating_mul(4))?;
        if len == 0 {
            return Ok(Vec::new());
        }
        let (constant, size) = (algebra.modulus().term_at(inner, 0), len.next_power_of_two());
        let outer = trimmed(if constant == W::default() { head(outer, len) } else { outer });
        algebra.expect(Sizes { points: size, ..Sizes::balanced(size.max(outer.len())) })?;
        let outer = algebra.residues(outer, outer.len())?;
        let (outer, mut inner) = (shift::taylor_shift(algebra, outer, constant)?, algebra.residues(inner, len)?);
        inner[0] = W::default();
        compose::compose(algebra, &outer, &inner)
    }

    /// [`series::revert`](revert), in this context.
    ///
    /// # Errors
    /// Those of [`revert`], or [`Error::MemoryLimit`].
    ///
    /// ```
    /// assert_eq!(cyclotome::Context::new().series_revert(&[0u32, 1, 99], 5, 100), Ok(vec![0, 1, 1, 2, 5]));
    /// ```
    pub fn series_revert<W: Word>(&mut self, a: &[W], len: usize, modulus: W) -> Result<Vec<W>, Error> {
        let algebra = &mut Algebra::new(self, modulus, len.saturating_mul(4))?;
        let (modulus, size) = (algebra.modulus(), len.next_power_of_two());
        if len > 0 {
            units::require_constant(modulus, a, 0)?;
        }
        let scale = if len > 1 { modulus.reciprocal(modulus.term_at(a, 1))? } else { W::default() };
        algebra.expect(Sizes { points: size, ..Sizes::balanced(size) })?;
        let (has_reciprocals, a) = (algebra.factor_below(len).is_none(), algebra.series(a, len)?);
        compose::revert(algebra, &a, scale, has_reciprocals)
    }
}
