//! The methods of a plan on the columns of a matrix.

use super::Plan;
use crate::transform::order::Order;
use crate::{Error, Word};
use alloc::vec::Vec;

impl<W: Word> Plan<W> {
    fn check_shape(&self, matrix: &[W], width: usize) -> Result<(), Error> {
        let (len, expected) = (matrix.len(), self.len().saturating_mul(width));
        if len == expected { Ok(()) } else { Err(Error::ShapeMismatch { len, expected }) }
    }

    fn extend(&self, matrix: &[W], width: usize, onto: &Self, order: Order) -> Result<Vec<W>, Error> {
        self.check_shape(matrix, width)?;
        if self.prime() != onto.prime() {
            return Err(Error::DifferentPrimes { first: self.prime().into(), second: onto.prime().into() });
        }
        if onto.len() < self.len() {
            return Err(Error::InvalidLength {
                len: onto.len(),
                requirement: "at least that of the plan that is extended",
            });
        }
        self.0.extend_columns(matrix, width, &onto.0, order)
    }

    /// Applies [`forward`](Self::forward) to each column of a row-major matrix, in place.
    ///
    /// Whole rows go through the butterflies together, with nothing transposed or copied to the heap. Only a length that is no power
    /// of two, or an incomplete plan with a shift, copies out one column at a time.
    ///
    /// # Errors
    /// [`Error::ShapeMismatch`] unless the matrix has [`len`](Self::len) rows of `width` words, or [`Error::OutOfMemory`].
    ///
    /// ```
    /// let mut matrix = [4, 0, 3, 1, 5, 0, 6, 0];
    /// cyclotome::ntt::Plan::<u32>::cyclic(4, 17)?.forward_columns(&mut matrix, 2)?;
    /// assert_eq!(matrix, [1, 1, 11, 13, 0, 16, 4, 4]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn forward_columns(&self, matrix: &mut [W], width: usize) -> Result<(), Error> {
        self.check_shape(matrix, width)?;
        self.0.forward_columns(matrix, width, Order::Natural)
    }

    /// Undoes [`forward_columns`](Self::forward_columns).
    ///
    /// # Errors
    /// [`Error::ShapeMismatch`] unless the matrix has [`len`](Self::len) rows of `width` words, or [`Error::OutOfMemory`].
    ///
    /// ```
    /// let mut matrix = [1, 1, 11, 13, 0, 16, 4, 4];
    /// cyclotome::ntt::Plan::<u32>::cyclic(4, 17)?.inverse_columns(&mut matrix, 2)?;
    /// assert_eq!(matrix, [4, 0, 3, 1, 5, 0, 6, 0]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn inverse_columns(&self, matrix: &mut [W], width: usize) -> Result<(), Error> {
        self.check_shape(matrix, width)?;
        self.0.inverse_columns(matrix, width, Order::Natural)
    }

    /// Applies [`forward_bit_reversed`](Self::forward_bit_reversed) to each column of a row-major matrix, in place.
    ///
    /// # Errors
    /// [`Error::ShapeMismatch`] unless the matrix has [`len`](Self::len) rows of `width` words, or [`Error::OutOfMemory`].
    ///
    /// ```
    /// let mut matrix = [4, 0, 3, 1, 5, 0, 6, 0];
    /// cyclotome::ntt::Plan::<u32>::cyclic(4, 17)?.forward_columns_bit_reversed(&mut matrix, 2)?;
    /// assert_eq!(matrix, [1, 1, 0, 16, 11, 13, 4, 4]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn forward_columns_bit_reversed(&self, matrix: &mut [W], width: usize) -> Result<(), Error> {
        self.check_shape(matrix, width)?;
        self.0.forward_columns(matrix, width, Order::BitReversed)
    }

    /// Undoes [`forward_columns_bit_reversed`](Self::forward_columns_bit_reversed).
    ///
    /// # Errors
    /// [`Error::ShapeMismatch`] unless the matrix has [`len`](Self::len) rows of `width` words, or [`Error::OutOfMemory`].
    ///
    /// ```
    /// let mut matrix = [1, 1, 0, 16, 11, 13, 4, 4];
    /// cyclotome::ntt::Plan::<u32>::cyclic(4, 17)?.inverse_columns_bit_reversed(&mut matrix, 2)?;
    /// assert_eq!(matrix, [4, 0, 3, 1, 5, 0, 6, 0]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn inverse_columns_bit_reversed(&self, matrix: &mut [W], width: usize) -> Result<(), Error> {
        self.check_shape(matrix, width)?;
        self.0.inverse_columns(matrix, width, Order::BitReversed)
    }

    /// The low-degree extension: reads each column of a row-major matrix as the values of a polynomial at this plan's
    /// points, and returns its values at those of `onto`. That is usually a longer plan with a
    /// [shift](Self::with_shift). Each column goes through [`inverse`](Self::inverse), is padded with zeros, and goes
    /// through [`forward`](Self::forward) of `onto`. So both sides are in natural order, unless a plan is incomplete.
    ///
    /// # Errors
    /// [`Error::ShapeMismatch`] unless the matrix has [`len`](Self::len) rows of `width` words, [`Error::DifferentPrimes`],
    /// [`Error::InvalidLength`] if `onto` is shorter, or [`Error::OutOfMemory`].
    ///
    /// ```
    /// use cyclotome::ntt::Plan;
    /// let (plan, coset) = (Plan::<u32>::cyclic(2, 17)?, Plan::cyclic(4, 17)?.with_shift(3)?);
    /// // The columns are the values of 5 and of x at 1 and -1. The coset is 3, 5, 14, 12.
    /// assert_eq!(plan.extend_columns(&[5, 1, 5, 16], 2, &coset)?, [5, 3, 5, 5, 5, 14, 5, 12]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn extend_columns(&self, matrix: &[W], width: usize, onto: &Self) -> Result<Vec<W>, Error> {
        self.extend(matrix, width, onto, Order::Natural)
    }

    /// As [`extend_columns`](Self::extend_columns), but faster: the rows of the result are in bit-reversed order. Those of
    /// `matrix` are still in natural order.
    ///
    /// # Errors
    /// Those of [`extend_columns`](Self::extend_columns).
    ///
    /// ```
    /// use cyclotome::ntt::Plan;
    /// let (plan, coset) = (Plan::<u32>::cyclic(2, 17)?, Plan::cyclic(4, 17)?.with_shift(3)?);
    /// // The columns are the values of 5 and of x at 1 and -1. The coset is 3, 5, 14, 12.
    /// assert_eq!(plan.extend_columns_bit_reversed(&[5, 1, 5, 16], 2, &coset)?, [5, 3, 5, 14, 5, 5, 5, 12]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn extend_columns_bit_reversed(&self, matrix: &[W], width: usize, onto: &Self) -> Result<Vec<W>, Error> {
        self.extend(matrix, width, onto, Order::BitReversed)
    }
}
