//! Power series modulo a word, which need not be prime. [`inv`] also takes `BigUint`. Each function has a form on
//! [`Context`].
//!
//! A slice stands for the series whose later terms are zero, and any word counts as its residue. A function that
//! takes `len` returns exactly so many terms. Unless it says otherwise, it takes O(`len` log `len`) time, which depends
//! on the values.
//!
//! Besides the errors named, each may return [`Error::ModulusNotPositive`], [`Error::TooLarge`] or, once its arguments
//! are found right, [`Error::OutOfMemory`].

use crate::polynomial::footprint::Sizes;
use crate::polynomial::newton::{compose, head, rational, series, shift, trimmed, units};
use crate::polynomial::provider::{Element, checked_modulus, factor_below, is_prime, with_convolver};
use crate::polynomial::term::Term;
use crate::word::Modulus;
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

/// Checks the arguments of a logarithm or an exponential, which divides term `i` by `i`.
fn integrable<W: Word>(
    context: &mut Context,
    a: &[W],
    constant: u64,
    len: usize,
    modulus: W,
) -> Result<Modulus, Error> {
    let modulus = checked_modulus(context, modulus, len.saturating_mul(2))?;
    if len > 0 {
        units::require_constant(modulus, a, constant)?;
    }
    match factor_below(context, modulus, len) {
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
        let modulus = &checked_modulus(self, modulus, len.saturating_mul(2))?;
        if len == 0 {
            return Ok(Vec::new());
        }
        let scale = units::invert_constant(modulus, a)?;
        with_convolver(self, modulus, Sizes { shorter: a.len(), ..Sizes::balanced(len) }, |field| {
            Ok(series::inv(field, &field.reduced(head(a, len)), &scale, len))
        })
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
        let modulus = integrable(self, a, 1, len, modulus)?;
        with_convolver(self, &modulus, Sizes::balanced(len), |field| {
            Ok(series::log(field, &field.residues(a, len), &series::reciprocals(modulus, len)))
        })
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
        let modulus = integrable(self, a, 0, len, modulus)?;
        with_convolver(self, &modulus, Sizes::balanced(len), |field| {
            Ok(series::exp(field, &field.residues(a, len), &series::reciprocals(modulus, len)))
        })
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
        let modulus = checked_modulus(self, modulus, len.saturating_mul(2))?;
        let start = series::lowest_root(modulus, is_prime(self, modulus), a)?;
        with_convolver(self, &modulus, Sizes::balanced(len), |field| series::sqrt(field, a, start, len))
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
        let modulus = checked_modulus(self, modulus, len.saturating_mul(2))?;
        let factor = factor_below(self, modulus, len);
        with_convolver(self, &modulus, Sizes::balanced(len), |field| {
            Ok(series::pow(field, &field.residues(a, len), exponent, factor))
        })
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
        let modulus = &checked_modulus(self, modulus, sizes.product)?;
        let scale = units::invert_constant(modulus, denominator)?;
        with_convolver(self, modulus, sizes, |field| {
            Ok(rational::coefficient(field, [&field.reduced(numerator), &field.reduced(denominator)], scale, index))
        })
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
        let checked = checked_modulus(self, modulus, len.saturating_mul(4))?;
        if len == 0 {
            return Ok(Vec::new());
        }
        let (constant, size) = (units::term(&checked, inner, 0), len.next_power_of_two());
        let outer = trimmed(if constant == W::default() { head(outer, len) } else { outer });
        let sizes = Sizes { points: size, ..Sizes::balanced(size.max(outer.len())) };
        let modulus = checked_modulus(self, modulus, sizes.product)?;
        let has_reciprocals = factor_below(self, modulus, outer.len()).is_none();
        let halved = if has_reciprocals { 0 } else { outer.len() };
        with_convolver(self, &modulus, Sizes { halved, ..sizes }, |field| {
            let outer = shift::taylor_shift(field, field.reduced(outer).into_owned(), constant, has_reciprocals);
            let mut inner = field.residues(inner, len).into_owned();
            inner[0] = W::default();
            Ok(compose::compose(field, &outer, &inner))
        })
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
        let modulus = checked_modulus(self, modulus, len.saturating_mul(4))?;
        if len > 0 {
            units::require_constant(modulus, a, 0)?;
        }
        let scale = if len > 1 { units::term(&modulus, a, 1).inverse(&modulus)? } else { W::default() };
        let (has_reciprocals, size) = (factor_below(self, modulus, len).is_none(), len.next_power_of_two());
        with_convolver(self, &modulus, Sizes { points: size, ..Sizes::balanced(size) }, |field| {
            Ok(compose::revert(field, &field.residues(a, len), scale, has_reciprocals))
        })
    }
}
