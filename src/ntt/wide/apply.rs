//! The methods of a wide plan that touch data.

use super::WidePlan;
use crate::error::or_panic;
use crate::transform::order::Order;

impl<const N: usize> WidePlan<N> {
    #[track_caller]
    pub(super) fn check<T>(&self, data: &[T]) {
        assert!(data.len() == self.len(), "the slice has {} residues, but the plan is for {}", data.len(), self.len());
    }

    /// Replaces coefficients by values, in natural order.
    ///
    /// # Panics
    /// If the slice has another length than the plan.
    ///
    /// ```
    /// let mut a = [[4, 0], [3, 0], [5, 0], [6, 0]];
    /// cyclotome::ntt::WidePlan::cyclic(4, [17, 0])?.forward(&mut a);
    /// assert_eq!(a, [[1, 0], [11, 0], [0, 0], [4, 0]]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[track_caller]
    pub fn forward(&self, data: &mut [[u64; N]]) {
        self.check(data);
        or_panic(self.0.forward(data, Order::Natural));
    }

    /// Undoes [`forward`](Self::forward), the division by the length included.
    ///
    /// # Panics
    /// If the slice has another length than the plan.
    ///
    /// ```
    /// let mut a = [[1, 0], [11, 0], [0, 0], [4, 0]];
    /// cyclotome::ntt::WidePlan::cyclic(4, [17, 0])?.inverse(&mut a);
    /// assert_eq!(a, [[4, 0], [3, 0], [5, 0], [6, 0]]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[track_caller]
    pub fn inverse(&self, data: &mut [[u64; N]]) {
        self.check(data);
        or_panic(self.0.inverse(data, Order::Natural));
    }

    /// As [`forward`](Self::forward), but faster: value `k` is left at the index whose bits are those of `k` reversed.
    ///
    /// # Panics
    /// If the slice has another length than the plan.
    ///
    /// ```
    /// let mut a = [[4, 0], [3, 0], [5, 0], [6, 0]];
    /// cyclotome::ntt::WidePlan::cyclic(4, [17, 0])?.forward_bit_reversed(&mut a);
    /// assert_eq!(a, [[1, 0], [0, 0], [11, 0], [4, 0]]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[track_caller]
    pub fn forward_bit_reversed(&self, data: &mut [[u64; N]]) {
        self.check(data);
        or_panic(self.0.forward(data, Order::BitReversed));
    }

    /// Undoes [`forward_bit_reversed`](Self::forward_bit_reversed).
    ///
    /// # Panics
    /// If the slice has another length than the plan.
    ///
    /// ```
    /// let mut a = [[1, 0], [0, 0], [11, 0], [4, 0]];
    /// cyclotome::ntt::WidePlan::cyclic(4, [17, 0])?.inverse_bit_reversed(&mut a);
    /// assert_eq!(a, [[4, 0], [3, 0], [5, 0], [6, 0]]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[track_caller]
    pub fn inverse_bit_reversed(&self, data: &mut [[u64; N]]) {
        self.check(data);
        or_panic(self.0.inverse(data, Order::BitReversed));
    }

    /// Multiplies the transform `a` by the transform `b`, which is in the same order. At most one of them should be in
    /// [Montgomery form](Self#montgomery-form).
    ///
    /// # Panics
    /// If a slice has another length than the plan.
    ///
    /// ```
    /// let mut a = [[2, 0], [5, 0]];
    /// cyclotome::ntt::WidePlan::cyclic(2, [17, 0])?.pointwise_mul(&mut a, &[[3, 0], [4, 0]]);
    /// assert_eq!(a, [[6, 0], [3, 0]]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[track_caller]
    pub fn pointwise_mul(&self, a: &mut [[u64; N]], b: &[[u64; N]]) {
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
    /// let mut sum = [[1, 0], [1, 0]];
    /// cyclotome::ntt::WidePlan::cyclic(2, [17, 0])?.pointwise_mul_add(&mut sum, &[[2, 0], [5, 0]], &[[3, 0], [4, 0]]);
    /// assert_eq!(sum, [[7, 0], [4, 0]]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[track_caller]
    pub fn pointwise_mul_add(&self, sum: &mut [[u64; N]], a: &[[u64; N]], b: &[[u64; N]]) {
        self.check(sum);
        self.check(a);
        self.check(b);
        self.0.pointwise(sum, Some(a), b);
    }

    /// Applies a method such as [`forward`](Self::forward) to each of the polynomials that lie end to end in `data`, on
    /// several threads if that pays.
    ///
    /// # Panics
    /// If the length of `data` is no multiple of the plan's.
    ///
    /// ```
    /// use cyclotome::ntt::WidePlan;
    /// let mut data = [[1, 0], [2, 0], [3, 0], [4, 0]];
    /// WidePlan::cyclic(2, [17, 0])?.batch(&mut data, WidePlan::forward);
    /// assert_eq!(data, [[3, 0], [16, 0], [7, 0], [16, 0]]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[track_caller]
    pub fn batch(&self, data: &mut [[u64; N]], method: impl Fn(&Self, &mut [[u64; N]]) + Sync) {
        let len = self.len();
        assert!(data.len().is_multiple_of(len), "the batch has {} residues, which is no multiple of {len}", data.len());
        self.0.batch(data, |polynomial| method(self, polynomial));
    }
}
