//! Division, evaluation and interpolation modulo a word or a `BigUint`, which need not be prime. Any value counts as
//! its residue. Besides the errors named, each function may return `Error::TooLarge` or `Error::OutOfMemory`.

use crate::polynomial::algebra::Algebra;
use crate::polynomial::element::Element;
use crate::polynomial::footprint::Sizes;
use crate::polynomial::newton::{head, polynomial, tree, trimmed};
use crate::system::memory;
use crate::{Context, Error};
use alloc::vec::Vec;
use core::slice::from_ref;

/// Returns the quotient and the remainder of `a` by `b` modulo `modulus`, both without leading zeros.
///
/// # Errors
/// [`Error::ModulusNotPositive`], [`Error::ZeroPolynomial`] if `b` is zero, or [`Error::NotInvertible`] if its leading
/// coefficient has no inverse and its degree is at most that of `a`. That is [`Error::NotInvertibleWide`] if the
/// modulus exceeds a word.
///
/// ```
/// assert_eq!(cyclotome::poly::div_rem_mod(&[5u32, 3, 1], &[1, 1], 7), Ok((vec![2, 1], vec![3])));
/// ```
pub fn div_rem_mod<T: Element>(a: &[T], b: &[T], modulus: T) -> Result<(Vec<T>, Vec<T>), Error> {
    Context::with_local(|context| context.poly_div_rem_mod(a, b, modulus))
}

/// Returns the value of `a` at each of `points`, modulo `modulus`.
///
/// # Errors
/// [`Error::ModulusNotPositive`].
///
/// ```
/// assert_eq!(cyclotome::poly::evaluate_mod(&[4u32, 3, 5, 6], &[0, 1, 2], 101), Ok(vec![4, 18, 78]));
///
/// # #[cfg(feature = "num-bigint")] {
/// let [one, point, prime] = [1, 1 << 100, (1u128 << 127) - 1].map(num_bigint::BigUint::from);
/// let values = cyclotome::poly::evaluate_mod(&[one.clone(), one], &[point.clone()], prime);
/// assert_eq!(values, Ok(vec![point + 1u32]));
/// # }
/// ```
pub fn evaluate_mod<T: Element>(a: &[T], points: &[T], modulus: T) -> Result<Vec<T>, Error> {
    Context::with_local(|context| context.poly_evaluate_mod(a, points, modulus))
}

/// Returns the `points.len()` coefficients of the polynomial that takes `values` at `points`, modulo `modulus`.
///
/// # Errors
/// [`Error::ModulusNotPositive`], [`Error::RepeatedPoint`], or [`Error::NotInvertible`] naming a difference of two
/// points: the values then fit no such polynomial, or several. That is [`Error::NotInvertibleWide`] if the modulus
/// exceeds a word.
///
/// # Panics
/// If the slices differ in length.
///
/// ```
/// assert_eq!(cyclotome::poly::interpolate_mod(&[0u32, 1, 2], &[1, 2, 5], 101), Ok(vec![1, 0, 1]));
/// ```
pub fn interpolate_mod<T: Element>(points: &[T], values: &[T], modulus: T) -> Result<Vec<T>, Error> {
    Context::with_local(|context| context.poly_interpolate_mod(points, values, modulus))
}

/// Returns the product of `factors` modulo `modulus`, untrimmed: `[1]` if there are none, and empty if one is.
///
/// # Errors
/// [`Error::ModulusNotPositive`].
///
/// ```
/// assert_eq!(cyclotome::poly::product_mod(&[[1u32, 1]; 4], 5), Ok(vec![1, 4, 1, 4, 1]));
/// ```
pub fn product_mod<T: Element>(factors: &[impl AsRef<[T]>], modulus: T) -> Result<Vec<T>, Error> {
    Context::with_local(|context| context.poly_product_mod(factors, modulus))
}

/// Drops the leading values that are multiples of the modulus.
fn without_leading_zeros<'a, T: Element>(algebra: &mut Algebra<T>, mut values: &'a [T]) -> Result<&'a [T], Error> {
    while let [lower @ .., leading] = values {
        if algebra.residue(leading)? != T::default() {
            break;
        }
        values = lower;
    }
    Ok(values)
}

impl Context {
    /// [`poly::div_rem_mod`](div_rem_mod), in this context.
    ///
    /// # Errors
    /// Those of [`div_rem_mod`], or [`Error::MemoryLimit`].
    ///
    /// ```
    /// assert_eq!(cyclotome::Context::new().poly_div_rem_mod(&[5u32, 3, 1], &[1, 1], 7), Ok((vec![2, 1], vec![3])));
    /// ```
    pub fn poly_div_rem_mod<T: Element>(&mut self, a: &[T], b: &[T], modulus: T) -> Result<(Vec<T>, Vec<T>), Error> {
        let algebra = &mut Algebra::new(self, modulus, 2 * a.len())?;
        let (a, b) = (without_leading_zeros(algebra, a)?, without_leading_zeros(algebra, b)?);
        let leading = algebra.residue(b.last().ok_or(Error::ZeroPolynomial)?)?;
        let (scale, len) = if a.len() < b.len() { (leading, 0) } else { (algebra.inverse(&leading)?, a.len()) };
        // A constant divisor only scales the terms.
        let bits = if b.len() == 1 { algebra.big_bits(a) + algebra.big_bits(from_ref(&scale)) } else { u64::MAX };
        algebra.expect(Sizes { divisor: b.len(), bits, ..Sizes::balanced(len) })?;
        let (a, b) = (algebra.reduced(a)?, algebra.reduced(head(b, a.len() + 1))?);
        polynomial::div_rem(algebra, &a, &b, &scale)
    }

    /// [`poly::evaluate_mod`](evaluate_mod), in this context.
    ///
    /// # Errors
    /// Those of [`evaluate_mod`], or [`Error::MemoryLimit`].
    ///
    /// ```
    /// assert_eq!(cyclotome::Context::new().poly_evaluate_mod(&[1u32, 1], &[2, 9], 10), Ok(vec![3, 0]));
    /// ```
    pub fn poly_evaluate_mod<T: Element>(&mut self, a: &[T], points: &[T], modulus: T) -> Result<Vec<T>, Error> {
        let algebra = &mut Algebra::new(self, modulus, 2 * a.len().max(points.len()))?;
        let (a, points) = (algebra.reduced(a)?, algebra.reduced(points)?);
        let terms = algebra.reversed(trimmed(&a))?;
        // Horner's rule keeps short values short. A tree holds negative numbers, whose residues are long.
        let point_bits = algebra.big_bits(&points);
        let bits = algebra.big_bits(&terms).saturating_add((point_bits + 1).saturating_mul(terms.len() as u64));
        let few = tree::HORNER.saturating_mul(algebra.horner_speedup(bits, point_bits));
        algebra.expect(if terms.len().min(points.len()) <= few {
            Sizes { len: points.len(), bits, ..Sizes::balanced(0) }
        } else {
            // A tree has up to twice as many points as there are terms.
            let (len, points) = (terms.len().max(points.len()), points.len().min(2 * terms.len()));
            Sizes { len, points, ..Sizes::balanced(terms.len()) }
        })?;
        tree::evaluate(algebra, &terms, &points, few)
    }

    /// [`poly::interpolate_mod`](interpolate_mod), in this context.
    ///
    /// # Errors
    /// Those of [`interpolate_mod`], or [`Error::MemoryLimit`].
    ///
    /// # Panics
    /// If the slices differ in length.
    ///
    /// ```
    /// assert_eq!(cyclotome::Context::new().poly_interpolate_mod(&[0u32, 1], &[3, 5], 7), Ok(vec![3, 2]));
    /// ```
    pub fn poly_interpolate_mod<T: Element>(
        &mut self,
        points: &[T],
        values: &[T],
        modulus: T,
    ) -> Result<Vec<T>, Error> {
        let len = points.len();
        assert!(values.len() == len, "there are {} values for {len} points", values.len());
        let algebra = &mut Algebra::new(self, modulus, 2 * len)?;
        let outcome = algebra.expect(Sizes { points: len, ..Sizes::balanced(len) }).and_then(|()| {
            let (points, values) = (algebra.reduced(points)?, algebra.residues(values, len)?);
            tree::Tree::new(algebra, &points)?.interpolate(algebra, values)
        });
        // The tree finds a repeated point at no cost, but the lack of memory for a tree must not hide one.
        if let Err(Error::OutOfMemory { .. } | Error::MemoryLimit { .. }) = outcome {
            tree::check_distinct(algebra, points)?;
        }
        outcome
    }

    /// [`poly::product_mod`](product_mod), in this context.
    ///
    /// # Errors
    /// Those of [`product_mod`], or [`Error::MemoryLimit`].
    ///
    /// ```
    /// assert_eq!(cyclotome::Context::new().poly_product_mod(&[[1u32, 1]; 2], 10), Ok(vec![1, 2, 1]));
    /// ```
    pub fn poly_product_mod<T: Element>(&mut self, factors: &[impl AsRef<[T]>], modulus: T) -> Result<Vec<T>, Error> {
        let terms = || factors.iter().map(AsRef::as_ref);
        let len = terms().fold(1, |len: usize, factor| len.saturating_add(factor.len().saturating_sub(1)));
        let algebra = &mut Algebra::new(self, modulus, len)?;
        // No term of the product exceeds the product of the sums of each factor's terms.
        let sum_bits = |factor: &[T]| algebra.big_bits(factor) + u64::from(factor.len().next_power_of_two().ilog2());
        let bits = terms().map(sum_bits).fold(0, u64::saturating_add);
        algebra.expect(Sizes { product: len, bits, ..Sizes::balanced(len) })?;
        polynomial::product(algebra, &memory::collect(terms())?)
    }
}
