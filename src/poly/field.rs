//! Division, evaluation and interpolation modulo a word or a `BigUint`, which need not be prime. Any value counts as
//! its residue.

use crate::polynomial::footprint::Sizes;
use crate::polynomial::newton::{head, polynomial, tree, trimmed};
use crate::polynomial::provider::{Element, checked_modulus, with_convolver};
use crate::{Context, Error};
use alloc::vec::Vec;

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
        let modulus = &checked_modulus(self, modulus, 2 * a.len())?;
        let [a, b] = [a, b].map(|terms| {
            &terms[..terms.iter().rposition(|term| term.residue(modulus) != T::default()).map_or(0, |top| top + 1)]
        });
        let leading = b.last().ok_or(Error::ZeroPolynomial)?.residue(modulus);
        let scale = if a.len() < b.len() { leading } else { leading.inverse(modulus)? };
        with_convolver(self, modulus, Sizes { shorter: b.len(), ..Sizes::balanced(a.len()) }, |field| {
            Ok(polynomial::div_rem(field, &field.reduced(a), &field.reduced(head(b, a.len() + 1)), &scale))
        })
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
        let (len, shorter) = (a.len().max(points.len()), a.len().min(points.len()));
        let modulus = &checked_modulus(self, modulus, 2 * len)?;
        // A tree has up to twice as many points as there are terms.
        let (product, halved) = (2 * a.len(), points.len());
        let sizes = Sizes { len, product, shorter, points: halved.min(product), halved };
        with_convolver(self, modulus, sizes, |field| {
            let terms = polynomial::reversed(trimmed(&field.reduced(a)));
            Ok(tree::evaluate(field, &terms, &field.reduced(points)))
        })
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
        let modulus = &checked_modulus(self, modulus, 2 * len)?;
        let sizes = Sizes { points: len, halved: len, ..Sizes::balanced(len) };
        let outcome = with_convolver(self, modulus, sizes, |field| {
            tree::Tree::new(field, &field.reduced(points)).interpolate(field, field.reduced(values).into_owned())
        });
        // The tree finds a repeated point at no cost, but the lack of memory for one must not hide it.
        outcome.map_err(|error| match error {
            Error::OutOfMemory { .. } | Error::MemoryLimit { .. } => {
                tree::repeated_point(modulus, points).unwrap_or(error)
            }
            _ => error,
        })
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
        let modulus = &checked_modulus(self, modulus, len)?;
        // The list of factors is held too, and takes no more for each than the copies of a term do.
        let held = len.saturating_add(factors.len());
        // The tree weighs a factor by its length and 1, and counts a linear one as one point. No factor is cut, so the
        // lighter half weighs no more than all but the heaviest.
        let weight = held.saturating_add(factors.len());
        let heaviest = terms().map(|factor| factor.len().saturating_add(1)).max().unwrap_or(0);
        let halved = weight.min(weight.saturating_sub(heaviest).saturating_mul(2)) / 3;
        let sizes = Sizes { len: held, product: len, shorter: len, points: 0, halved };
        with_convolver(self, modulus, sizes, |field| Ok(polynomial::product(field, &terms().collect::<Vec<_>>())))
    }
}
