//! Products in several variables. Laid out in the shape of the result, the operands multiply as in one variable.

use crate::engine::planner::check_len;
use crate::number::duplicate;
use crate::polynomial::product::word_modulus;
use crate::system::memory::Headroom;
use crate::{Coefficient, Context, Error};
use alloc::{borrow::Cow, vec::Vec};

/// Returns the exact product of two dense arrays whose last axis is contiguous.
///
/// Each axis of the result is the sum of the operands' less one. The result is empty if an operand is. It costs one
/// product in one variable with as many terms as the result.
///
/// # Errors
/// [`Error::AxisCount`], [`Error::ShapeMismatch`], or those of [`mul`](super::mul).
///
/// ```
/// // (1 + y)(1 - x), with a row for each power of x.
/// assert_eq!(cyclotome::poly::mul_multivariate(&[1, 1], &[1, 2], &[1, -1], &[2, 1]), Ok(vec![1, 1, -1, -1]));
/// ```
pub fn mul_multivariate<T: Coefficient, Out: Coefficient>(
    a: &[T],
    a_shape: &[usize],
    b: &[T],
    b_shape: &[usize],
) -> Result<Vec<Out>, Error> {
    Context::with_local(|context| context.poly_mul_multivariate(a, a_shape, b, b_shape))
}

/// As [`mul_multivariate`], with coefficients in `0..modulus`. The modulus need not be prime, nor the inputs reduced.
///
/// # Errors
/// [`Error::AxisCount`], [`Error::ShapeMismatch`], or those of [`Context::poly_mul_mod`].
///
/// ```
/// let product = cyclotome::poly::mul_multivariate_mod(&[1, 1], &[1, 2], &[1, -1], &[2, 1], 10);
/// assert_eq!(product, Ok(vec![1, 1, 9, 9]));
/// ```
pub fn mul_multivariate_mod<T: Coefficient>(
    a: &[T],
    a_shape: &[usize],
    b: &[T],
    b_shape: &[usize],
    modulus: T,
) -> Result<Vec<T>, Error> {
    Context::with_local(|context| context.poly_mul_multivariate_mod(a, a_shape, b, b_shape, modulus))
}

impl Context {
    /// [`poly::mul_multivariate`](mul_multivariate), in this context.
    ///
    /// # Errors
    /// [`Error::AxisCount`], [`Error::ShapeMismatch`], or those of [`poly_mul`](Self::poly_mul).
    ///
    /// ```
    /// // (1 + y)(1 - x), with a row for each power of x.
    /// let product = cyclotome::Context::new().poly_mul_multivariate(&[1, 1], &[1, 2], &[1, -1], &[2, 1]);
    /// assert_eq!(product, Ok(vec![1, 1, -1, -1]));
    /// ```
    pub fn poly_mul_multivariate<T: Coefficient, Out: Coefficient>(
        &mut self,
        a: &[T],
        a_shape: &[usize],
        b: &[T],
        b_shape: &[usize],
    ) -> Result<Vec<Out>, Error> {
        flattened(a, a_shape, b, b_shape, |a, b| self.poly_mul(a, b))
    }

    /// [`poly::mul_multivariate_mod`](mul_multivariate_mod), in this context.
    ///
    /// # Errors
    /// [`Error::AxisCount`], [`Error::ShapeMismatch`], or those of [`poly_mul_mod`](Self::poly_mul_mod).
    ///
    /// ```
    /// let product = cyclotome::Context::new().poly_mul_multivariate_mod(&[1, 1], &[1, 2], &[1, -1], &[2, 1], 10);
    /// assert_eq!(product, Ok(vec![1, 1, 9, 9]));
    /// ```
    pub fn poly_mul_multivariate_mod<T: Coefficient>(
        &mut self,
        a: &[T],
        a_shape: &[usize],
        b: &[T],
        b_shape: &[usize],
        modulus: T,
    ) -> Result<Vec<T>, Error> {
        // A wrong modulus is reported before the operands are copied.
        word_modulus(self, &modulus)?;
        flattened(a, a_shape, b, b_shape, |a, b| self.poly_mul_mod(a, b, modulus))
    }
}

fn volume(shape: &[usize]) -> usize {
    shape.iter().fold(1, |volume, &axis| volume.saturating_mul(axis))
}

/// Checks the shapes, and hands `multiply` the operands in one variable.
fn flattened<T: Coefficient, Out>(
    a: &[T],
    a_shape: &[usize],
    b: &[T],
    b_shape: &[usize],
    multiply: impl FnOnce(&[T], &[T]) -> Result<Vec<Out>, Error>,
) -> Result<Vec<Out>, Error> {
    if a_shape.len() != b_shape.len() {
        return Err(Error::AxisCount { first: a_shape.len(), second: b_shape.len() });
    }
    for (len, expected) in [(a.len(), volume(a_shape)), (b.len(), volume(b_shape))] {
        if len != expected {
            return Err(Error::ShapeMismatch { len, expected });
        }
    }
    if a.is_empty() || b.is_empty() {
        return Ok(Vec::new());
    }
    let shape: Vec<usize> = a_shape.iter().zip(b_shape).map(|(x, y)| x + y - 1).collect();
    check_len(volume(&shape), 0)?;
    let first = spread(a, a_shape, &shape)?;
    if core::ptr::eq(a, b) && a_shape == b_shape {
        return multiply(&first, &first);
    }
    multiply(&first, &spread(b, b_shape, &shape)?)
}

/// Moves each term to its place in an array of the `target` shape, and cuts that array off after the last term.
fn spread<'a, T: Coefficient>(terms: &'a [T], shape: &[usize], target: &[usize]) -> Result<Cow<'a, [T]>, Error> {
    // Any number of axes may have length 1, and they move nothing.
    let axes: Vec<_> = shape.iter().copied().zip(target.iter().copied()).filter(|&(_, wider)| wider > 1).collect();
    let place = |mut index: usize| {
        let (mut place, mut stride) = (0, 1);
        for (axis, wider) in axes.iter().rev() {
            (place, index, stride) = (place + index % axis * stride, index / axis, stride * wider);
        }
        place
    };
    let len = place(terms.len() - 1) + 1;
    if len == terms.len() {
        return Ok(Cow::Borrowed(terms));
    }
    let (mut spread, width, headroom) = (T::zeros(len)?, axes[axes.len() - 1].0, &mut Headroom::default());
    for (i, row) in terms.chunks(width).enumerate() {
        for (target, term) in spread[place(i * width)..].iter_mut().zip(row) {
            *target = duplicate(headroom, term)?;
        }
    }
    Ok(Cow::Owned(spread))
}
