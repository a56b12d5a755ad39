//! The methods of a plan that touch data.

use super::Plan;
use crate::error::or_panic;
use crate::transform::order::Order;
use crate::{Error, Word};

impl<W: Word> Plan<W> {
    #[track_caller]
    pub(super) fn check<T>(&self, data: &[T]) {
        assert!(data.len() == self.len(), "the slice has {} words, but the plan is for {}", data.len(), self.len());
    }

    /// Replaces coefficients by values, in natural order.
    ///
    /// # Panics
    /// If the slice has another length than the plan. A length that is no power of two also panics if memory runs out.
    ///
    /// ```
    /// let mut a = [4, 3, 5, 6];
    /// cyclotome::ntt::Plan::<u32>::cyclic(4, 17)?.forward(&mut a);
    /// assert_eq!(a, [1, 11, 0, 4]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[track_caller]
    pub fn forward(&self, data: &mut [W]) {
        self.check(data);
        or_panic(self.0.forward(data, Order::Natural));
    }

    /// Undoes [`forward`](Self::forward), the division by the length included.
    ///
    /// # Panics
    /// If the slice has another length than the plan. A length that is no power of two also panics if memory runs out.
    ///
    /// ```
    /// let mut a = [1, 11, 0, 4];
    /// cyclotome::ntt::Plan::<u32>::cyclic(4, 17)?.inverse(&mut a);
    /// assert_eq!(a, [4, 3, 5, 6]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[track_caller]
    pub fn inverse(&self, data: &mut [W]) {
        self.check(data);
        or_panic(self.0.inverse(data, Order::Natural));
    }

    /// The fallible form of [`forward`](Self::forward).
    ///
    /// # Errors
    /// [`Error::ShapeMismatch`] if the slice has another length than the plan. A length that is no power of two can also give
    /// [`Error::OutOfMemory`], which spoils `data`.
    ///
    /// ```
    /// let (plan, mut a) = (cyclotome::ntt::Plan::<u32>::cyclic(3, 7)?, [1, 1, 1]);
    /// assert_eq!((plan.try_forward(&mut a), a), (Ok(()), [3, 0, 0]));
    /// assert!(plan.try_forward(&mut [1, 1]).is_err());
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn try_forward(&self, data: &mut [W]) -> Result<(), Error> {
        self.0.forward(self.checked(data)?, Order::Natural)
    }

    /// The fallible form of [`inverse`](Self::inverse).
    ///
    /// # Errors
    /// Those of [`try_forward`](Self::try_forward).
    ///
    /// ```
    /// let (plan, mut a) = (cyclotome::ntt::Plan::<u32>::cyclic(3, 7)?, [3, 0, 0]);
    /// assert_eq!((plan.try_inverse(&mut a), a), (Ok(()), [1, 1, 1]));
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn try_inverse(&self, data: &mut [W]) -> Result<(), Error> {
        self.0.inverse(self.checked(data)?, Order::Natural)
    }

    fn checked<'a>(&self, data: &'a mut [W]) -> Result<&'a mut [W], Error> {
        let (len, expected) = (data.len(), self.len());
        if len == expected { Ok(data) } else { Err(Error::ShapeMismatch { len, expected }) }
    }

    /// As [`forward`](Self::forward), but faster: value `k` is left at the index whose bits are those of `k` reversed.
    /// A length that is no power of two has only the natural order.
    ///
    /// # Panics
    /// If the slice has another length than the plan. A length that is no power of two also panics if memory runs out.
    ///
    /// ```
    /// let mut a = [4, 3, 5, 6];
    /// cyclotome::ntt::Plan::<u32>::cyclic(4, 17)?.forward_bit_reversed(&mut a);
    /// assert_eq!(a, [1, 0, 11, 4]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[track_caller]
    pub fn forward_bit_reversed(&self, data: &mut [W]) {
        self.check(data);
        or_panic(self.0.forward(data, Order::BitReversed));
    }

    /// Undoes [`forward_bit_reversed`](Self::forward_bit_reversed).
    ///
    /// # Panics
    /// If the slice has another length than the plan. A length that is no power of two also panics if memory runs out.
    ///
    /// ```
    /// let mut a = [1, 0, 11, 4];
    /// cyclotome::ntt::Plan::<u32>::cyclic(4, 17)?.inverse_bit_reversed(&mut a);
    /// assert_eq!(a, [4, 3, 5, 6]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[track_caller]
    pub fn inverse_bit_reversed(&self, data: &mut [W]) {
        self.check(data);
        or_panic(self.0.inverse(data, Order::BitReversed));
    }

    /// Multiplies the transform `a` by the transform `b`, which is in the same order.
    ///
    /// # Panics
    /// If a slice has another length than the plan.
    ///
    /// ```
    /// let mut a = [2, 5];
    /// cyclotome::ntt::Plan::<u32>::cyclic(2, 17)?.pointwise_mul(&mut a, &[3, 4]);
    /// assert_eq!(a, [6, 3]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[track_caller]
    pub fn pointwise_mul(&self, a: &mut [W], b: &[W]) {
        self.check(a);
        self.check(b);
        self.0.pointwise(a, None, b);
    }

    /// Adds the product of the transforms `a` and `b` to the transform `sum`.
    ///
    /// # Panics
    /// If a slice has another length than the plan.
    ///
    /// ```
    /// let mut sum = [1, 1];
    /// cyclotome::ntt::Plan::<u32>::cyclic(2, 17)?.pointwise_mul_add(&mut sum, &[2, 5], &[3, 4]);
    /// assert_eq!(sum, [7, 4]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[track_caller]
    pub fn pointwise_mul_add(&self, sum: &mut [W], a: &[W], b: &[W]) {
        self.check(sum);
        self.check(a);
        self.check(b);
        self.0.pointwise(sum, Some(a), b);
    }

    /// Applies a method such as [`forward`](Self::forward) to each of the polynomials that lie end to end in `data`,
    /// on several threads if that pays.
    ///
    /// # Panics
    /// If the length of `data` is no multiple of the plan's.
    ///
    /// ```
    /// use cyclotome::ntt::Plan;
    /// let mut data = [1, 2, 3, 4];
    /// Plan::<u32>::cyclic(2, 17)?.batch(&mut data, Plan::forward);
    /// assert_eq!(data, [3, 16, 7, 16]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[track_caller]
    pub fn batch(&self, data: &mut [W], method: impl Fn(&Self, &mut [W]) + Sync) {
        let len = self.len();
        assert!(data.len().is_multiple_of(len), "the batch has {} words, which is no multiple of {len}", data.len());
        self.0.batch(data, |polynomial| method(self, polynomial));
    }
}
