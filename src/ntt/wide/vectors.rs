//! The methods of a wide plan for the work between transforms.

use super::WidePlan;
use crate::error::or_panic;
use crate::transform::order::Order;

impl<const N: usize> WidePlan<N> {
    /// Multiplies the polynomial `a` by `b` in the plan's ring, and spoils `b`.
    ///
    /// # Panics
    /// If a slice has another length than the plan.
    ///
    /// ```
    /// let plan = cyclotome::ntt::WidePlan::negacyclic(4, [17, 0])?;
    /// let (mut a, mut b) = ([[4, 0], [3, 0], [5, 0], [6, 0]], [[0, 0], [1, 0], [0, 0], [0, 0]]);
    /// plan.mul(&mut a, &mut b);
    /// assert_eq!(a, [[17 - 6, 0], [4, 0], [3, 0], [5, 0]]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[track_caller]
    pub fn mul(&self, a: &mut [[u64; N]], b: &mut [[u64; N]]) {
        self.check(a);
        self.check(b);
        or_panic(self.0.mul(a, b));
    }

    /// Sets `out` to the sum of the products of the transforms that lie end to end in `a` and in `b`.
    ///
    /// # Panics
    /// If `out` has another length than the plan, or unless `a` and `b` hold equally many whole transforms.
    ///
    /// ```
    /// let plan = cyclotome::ntt::WidePlan::negacyclic(2, [17, 0])?;
    /// let mut out = [[0, 0], [0, 0]];
    /// plan.pointwise_dot(&mut out, &[[1, 0], [2, 0], [3, 0], [4, 0]], &[[5, 0], [6, 0], [7, 0], [8, 0]]);
    /// assert_eq!(out, [[26 % 17, 0], [44 % 17, 0]]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[track_caller]
    pub fn pointwise_dot(&self, out: &mut [[u64; N]], a: &[[u64; N]], b: &[[u64; N]]) {
        self.check(out);
        self.0.check_transforms(a, b);
        self.0.dot(out, a, b);
    }

    /// Adds `b` to `a`. Both are coefficients, or values in the same order.
    ///
    /// # Panics
    /// If a slice has another length than the plan.
    ///
    /// ```
    /// let plan = cyclotome::ntt::WidePlan::negacyclic(2, [17, 0])?;
    /// let mut a = [[2, 0], [15, 0]];
    /// plan.pointwise_add(&mut a, &[[3, 0], [4, 0]]);
    /// assert_eq!(a, [[5, 0], [2, 0]]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[track_caller]
    pub fn pointwise_add(&self, a: &mut [[u64; N]], b: &[[u64; N]]) {
        self.check(a);
        self.check(b);
        self.0.operations().add(a, b, false);
    }

    /// Subtracts `b` from `a`. Both are coefficients, or values in the same order.
    ///
    /// # Panics
    /// If a slice has another length than the plan.
    ///
    /// ```
    /// let plan = cyclotome::ntt::WidePlan::negacyclic(2, [17, 0])?;
    /// let mut a = [[2, 0], [15, 0]];
    /// plan.pointwise_sub(&mut a, &[[3, 0], [4, 0]]);
    /// assert_eq!(a, [[16, 0], [11, 0]]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[track_caller]
    pub fn pointwise_sub(&self, a: &mut [[u64; N]], b: &[[u64; N]]) {
        self.check(a);
        self.check(b);
        self.0.operations().add(a, b, true);
    }

    /// Inverts each value of a transform, at the cost of three products each and one inversion in all. Zeros stay zeros. It
    /// allocates about twice the size of `a`.
    ///
    /// # Panics
    /// If the slice has another length than the plan, or if memory runs out.
    ///
    /// ```
    /// let plan = cyclotome::ntt::WidePlan::negacyclic(4, [17, 0])?;
    /// let mut a = [[2, 0], [0, 0], [1, 0], [16, 0]];
    /// plan.pointwise_invert(&mut a);
    /// assert_eq!(a, [[9, 0], [0, 0], [1, 0], [16, 0]]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[track_caller]
    pub fn pointwise_invert(&self, a: &mut [[u64; N]]) {
        self.check(a);
        or_panic(self.0.invert(a));
    }

    /// Multiplies all of `a`, coefficients or values, by `factor`. The factor may be secret too.
    ///
    /// # Panics
    /// If the slice has another length than the plan.
    ///
    /// ```
    /// let plan = cyclotome::ntt::WidePlan::negacyclic(2, [17, 0])?;
    /// let mut a = [[2, 0], [15, 0]];
    /// plan.scale(&mut a, [3, 0]);
    /// assert_eq!(a, [[6, 0], [11, 0]]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[track_caller]
    pub fn scale(&self, a: &mut [[u64; N]], factor: [u64; N]) {
        self.check(a);
        self.0.operations().times(a, factor);
    }

    /// Sets `out` to the residues of signed `terms`, such as noise or a secret key.
    ///
    /// # Panics
    /// If a slice has another length than the plan.
    ///
    /// ```
    /// let plan = cyclotome::ntt::WidePlan::negacyclic(2, [17, 0])?;
    /// let mut out = [[0, 0], [0, 0]];
    /// plan.reduce_signed(&mut out, &[-1, 20]);
    /// assert_eq!(out, [[16, 0], [3, 0]]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[track_caller]
    pub fn reduce_signed(&self, out: &mut [[u64; N]], terms: &[i64]) {
        self.check(out);
        self.check(terms);
        self.0.reduce_signed(out, terms);
    }

    /// Sets `out` to the coefficients of `A(x^exponent)`, given those of `A`. The exponent is public, and odd.
    ///
    /// # Panics
    /// If a slice has another length than the plan, if the plan has a shift, or if `exponent` gives no automorphism.
    ///
    /// ```
    /// let plan = cyclotome::ntt::WidePlan::negacyclic(4, [17, 0])?;
    /// let mut out = [[0, 0], [0, 0], [0, 0], [0, 0]];
    /// plan.automorphism(&mut out, &[[1, 0], [2, 0], [3, 0], [4, 0]], 3);
    /// assert_eq!(out, [[1, 0], [4, 0], [17 - 3, 0], [2, 0]]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[track_caller]
    pub fn automorphism(&self, out: &mut [[u64; N]], a: &[[u64; N]], exponent: usize) {
        self.check(out);
        self.check(a);
        self.0.map_coefficients(out, a, self.0.exponent(exponent));
    }

    /// As [`automorphism`](Self::automorphism), on the values that [`forward`](Self::forward) leaves.
    ///
    /// # Panics
    /// As [`automorphism`](Self::automorphism).
    ///
    /// ```
    /// let plan = cyclotome::ntt::WidePlan::negacyclic(4, [17, 0])?;
    /// let mut out = [[0, 0], [0, 0], [0, 0], [0, 0]];
    /// plan.automorphism_of_values(&mut out, &[[1, 0], [2, 0], [3, 0], [4, 0]], 3);
    /// assert_eq!(out, [[2, 0], [1, 0], [4, 0], [3, 0]]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[track_caller]
    pub fn automorphism_of_values(&self, out: &mut [[u64; N]], a: &[[u64; N]], exponent: usize) {
        self.check(out);
        self.check(a);
        or_panic(self.0.map_values(out, a, self.0.exponent(exponent), Order::Natural));
    }

    /// As [`automorphism_of_values`](Self::automorphism_of_values), in the order of
    /// [`forward_bit_reversed`](Self::forward_bit_reversed).
    ///
    /// # Panics
    /// As [`automorphism`](Self::automorphism).
    ///
    /// ```
    /// let plan = cyclotome::ntt::WidePlan::negacyclic(4, [17, 0])?;
    /// let mut out = [[0, 0], [0, 0], [0, 0], [0, 0]];
    /// plan.automorphism_of_values_bit_reversed(&mut out, &[[1, 0], [3, 0], [2, 0], [4, 0]], 3);
    /// assert_eq!(out, [[2, 0], [4, 0], [1, 0], [3, 0]]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[track_caller]
    pub fn automorphism_of_values_bit_reversed(&self, out: &mut [[u64; N]], a: &[[u64; N]], exponent: usize) {
        self.check(out);
        self.check(a);
        or_panic(self.0.map_values(out, a, self.0.exponent(exponent), Order::BitReversed));
    }
}
