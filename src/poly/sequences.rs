//! Values at a geometric or an arithmetic sequence of points, modulo a word. Any word counts as its residue.

use crate::polynomial::algebra::Algebra;
use crate::polynomial::footprint::Sizes;
use crate::polynomial::newton::{geometric, samples};
use crate::{Context, Error, Word};
use alloc::vec::Vec;

/// Returns the values of `a` at the `count` points `first * ratio^i`, which need not differ.
///
/// It takes one product. A ratio that is neither zero nor a unit takes the time of [`evaluate_mod`](super::evaluate_mod).
///
/// # Errors
/// [`Error::ModulusNotPositive`], [`Error::TooLarge`] or [`Error::OutOfMemory`].
///
/// ```
/// assert_eq!(cyclotome::poly::evaluate_geometric_mod(&[1u32, 0, 1], 1, 2, 4, 101), Ok(vec![2, 5, 17, 65]));
/// ```
pub fn evaluate_geometric_mod<W: Word>(a: &[W], first: W, ratio: W, count: usize, modulus: W) -> Result<Vec<W>, Error> {
    Context::with_local(|context| context.poly_evaluate_geometric_mod(a, first, ratio, count, modulus))
}

/// Returns the `values.len()` coefficients of the polynomial that takes `values` at the points `first * ratio^i`, in two products.
///
/// # Errors
/// Those of [`interpolate_mod`](super::interpolate_mod) for these points, such as [`Error::RepeatedPoint`] if the ratio's order
/// is below `values.len()`.
///
/// ```
/// assert_eq!(cyclotome::poly::interpolate_geometric_mod(&[2u32, 5, 17], 1, 2, 101), Ok(vec![1, 0, 1]));
/// ```
pub fn interpolate_geometric_mod<W: Word>(values: &[W], first: W, ratio: W, modulus: W) -> Result<Vec<W>, Error> {
    Context::with_local(|context| context.poly_interpolate_geometric_mod(values, first, ratio, modulus))
}

/// Takes the values of a polynomial of `values.len()` terms at `0, 1, 2, ...`, and returns its `count` values at
/// `start, start + 1, ...`. It takes a few products.
///
/// # Errors
/// [`Error::NotInvertible`] if a positive integer below `values.len()` has no inverse, so that the values fix no polynomial.
/// It names that integer's residue. Also [`Error::ModulusNotPositive`], [`Error::TooLarge`] or [`Error::OutOfMemory`].
///
/// ```
/// assert_eq!(cyclotome::poly::shift_samples_mod(&[0u32, 1, 4], 9, 2, 101), Ok(vec![81, 100]));
/// ```
pub fn shift_samples_mod<W: Word>(values: &[W], start: W, count: usize, modulus: W) -> Result<Vec<W>, Error> {
    Context::with_local(|context| context.poly_shift_samples_mod(values, start, count, modulus))
}

impl Context {
    /// [`poly::evaluate_geometric_mod`](evaluate_geometric_mod), in this context.
    ///
    /// # Errors
    /// Those of [`evaluate_geometric_mod`], or [`Error::MemoryLimit`].
    ///
    /// ```
    /// let result = cyclotome::Context::new().poly_evaluate_geometric_mod(&[1u32, 0, 1], 1, 2, 4, 101);
    /// assert_eq!(result, Ok(vec![2, 5, 17, 65]));
    /// ```
    pub fn poly_evaluate_geometric_mod<W: Word>(
        &mut self,
        a: &[W],
        first: W,
        ratio: W,
        count: usize,
        modulus: W,
    ) -> Result<Vec<W>, Error> {
        let len = a.len().max(count);
        let algebra = &mut Algebra::new(self, modulus, len.saturating_mul(3))?;
        algebra.expect(Sizes { product: 2 * a.len() + len, divisor: a.len().min(count), ..Sizes::balanced(len) })?;
        let (a, first, ratio) = (algebra.reduced(a)?, algebra.residue(&first)?, algebra.residue(&ratio)?);
        geometric::evaluate(algebra, &a, first, ratio, count)
    }

    /// [`poly::interpolate_geometric_mod`](interpolate_geometric_mod), in this context.
    ///
    /// # Errors
    /// Those of [`interpolate_geometric_mod`], or [`Error::MemoryLimit`].
    ///
    /// ```
    /// let result = cyclotome::Context::new().poly_interpolate_geometric_mod(&[2u32, 5, 17], 1, 2, 101);
    /// assert_eq!(result, Ok(vec![1, 0, 1]));
    /// ```
    pub fn poly_interpolate_geometric_mod<W: Word>(
        &mut self,
        values: &[W],
        first: W,
        ratio: W,
        modulus: W,
    ) -> Result<Vec<W>, Error> {
        let algebra = &mut Algebra::new(self, modulus, 3 * values.len())?;
        algebra.expect(Sizes { product: 3 * values.len(), ..Sizes::balanced(values.len()) })?;
        let (first, ratio) = (algebra.residue(&first)?, algebra.residue(&ratio)?);
        let values = algebra.residues(values, values.len())?;
        geometric::interpolate(algebra, values, first, ratio)
    }

    /// [`poly::shift_samples_mod`](shift_samples_mod), in this context.
    ///
    /// # Errors
    /// Those of [`shift_samples_mod`], or [`Error::MemoryLimit`].
    ///
    /// ```
    /// let result = cyclotome::Context::new().poly_shift_samples_mod(&[0u32, 1, 4], 9, 2, 101);
    /// assert_eq!(result, Ok(vec![81, 100]));
    /// ```
    pub fn poly_shift_samples_mod<W: Word>(
        &mut self,
        values: &[W],
        start: W,
        count: usize,
        modulus: W,
    ) -> Result<Vec<W>, Error> {
        let len = values.len().max(count);
        let algebra = &mut Algebra::new(self, modulus, len.saturating_mul(2))?;
        if let Some(factor) = algebra.factor_below(values.len()) {
            algebra.inverse(&algebra.modulus().residue(factor))?;
        }
        if values.is_empty() {
            return W::zeros(count);
        }
        algebra.expect(Sizes { divisor: values.len(), ..Sizes::balanced(len) })?;
        let (values, start) = (algebra.reduced(values)?, algebra.residue(&start)?);
        samples::shift(algebra, &values, start, count)
    }
}
