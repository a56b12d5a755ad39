//! The methods of a plan for the work between transforms.

use super::Plan;
use crate::Word;
use crate::error::or_panic;
use crate::transform::order::Order;

impl<W: Word> Plan<W> {
    /// Multiplies the polynomial `a` by `b` in the plan's ring, and spoils `b`. Both are coefficients, and so is the result.
    ///
    /// If the plan is complete and its length is a power of two, that is faster than the four steps one by one, since the values
    /// in between are neither reduced nor put in order. With a shift `s`, the ring has `x^len` equal to `s^len`, or to `-s^len` if it is negacyclic.
    ///
    /// # Panics
    /// If a slice has another length than the plan. A length that is no power of two also panics if memory runs out.
    ///
    /// ```
    /// let plan = cyclotome::ntt::Plan::<u32>::negacyclic(4, 17)?;
    /// let (mut a, mut b) = ([4, 3, 5, 6], [0, 1, 0, 0]);
    /// plan.mul(&mut a, &mut b);
    /// assert_eq!(a, [17 - 6, 4, 3, 5]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[track_caller]
    pub fn mul(&self, a: &mut [W], b: &mut [W]) {
        self.check(a);
        self.check(b);
        or_panic(self.0.mul(a, b));
    }

    /// Sets `out` to the sum of the products of the transforms that lie end to end in `a` and in `b`. It reduces once for
    /// several products, unless the plan is incomplete.
    ///
    /// # Panics
    /// If `out` has another length than the plan, or unless `a` and `b` hold equally many whole transforms.
    ///
    /// ```
    /// let plan = cyclotome::ntt::Plan::<u32>::negacyclic(2, 17)?;
    /// let mut out = [0, 0];
    /// plan.pointwise_dot(&mut out, &[1, 2, 3, 4], &[5, 6, 7, 8]);
    /// assert_eq!(out, [26 % 17, 44 % 17]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[track_caller]
    pub fn pointwise_dot(&self, out: &mut [W], a: &[W], b: &[W]) {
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
    /// let plan = cyclotome::ntt::Plan::<u32>::negacyclic(2, 17)?;
    /// let mut a = [2, 15];
    /// plan.pointwise_add(&mut a, &[3, 4]);
    /// assert_eq!(a, [5, 2]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[track_caller]
    pub fn pointwise_add(&self, a: &mut [W], b: &[W]) {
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
    /// let plan = cyclotome::ntt::Plan::<u32>::negacyclic(2, 17)?;
    /// let mut a = [2, 15];
    /// plan.pointwise_sub(&mut a, &[3, 4]);
    /// assert_eq!(a, [16, 11]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[track_caller]
    pub fn pointwise_sub(&self, a: &mut [W], b: &[W]) {
        self.check(a);
        self.check(b);
        self.0.operations().add(a, b, true);
    }

    /// Inverts each value of a transform, at the cost of three products each and one inversion in all. Zeros stay zeros. An
    /// incomplete plan inverts each block, and a block without an inverse becomes zeros.
    ///
    /// It allocates about twice the size of `a`, or three times if the plan is incomplete.
    ///
    /// # Panics
    /// If the slice has another length than the plan, or if memory runs out.
    ///
    /// ```
    /// let plan = cyclotome::ntt::Plan::<u32>::negacyclic(4, 17)?;
    /// let mut a = [2, 0, 1, 16];
    /// plan.pointwise_invert(&mut a);
    /// assert_eq!(a, [9, 0, 1, 16]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[track_caller]
    pub fn pointwise_invert(&self, a: &mut [W]) {
        self.check(a);
        or_panic(self.0.invert(a));
    }

    /// Multiplies all of `a`, coefficients or values, by `factor`. The factor may be secret too.
    ///
    /// # Panics
    /// If the slice has another length than the plan.
    ///
    /// ```
    /// let plan = cyclotome::ntt::Plan::<u32>::negacyclic(2, 17)?;
    /// let mut a = [2, 15];
    /// plan.scale(&mut a, 3);
    /// assert_eq!(a, [6, 11]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[track_caller]
    pub fn scale(&self, a: &mut [W], factor: W) {
        self.check(a);
        self.0.operations().times(a, factor);
    }

    /// Sets `out` to the residues of signed `terms`, such as noise or a secret key.
    ///
    /// # Panics
    /// If a slice has another length than the plan.
    ///
    /// ```
    /// let plan = cyclotome::ntt::Plan::<u32>::negacyclic(2, 17)?;
    /// let mut out = [0, 0];
    /// plan.reduce_signed(&mut out, &[-1, 20]);
    /// assert_eq!(out, [16, 3]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[track_caller]
    pub fn reduce_signed(&self, out: &mut [W], terms: &[i64]) {
        self.check(out);
        self.check(terms);
        self.0.reduce_signed(out, terms);
    }

    /// Sets `out` to the coefficients of `A(x^exponent)`, given those of `A`. The exponent is public. It must be coprime to the
    /// length, and odd if the plan is negacyclic or incomplete.
    ///
    /// # Panics
    /// If a slice has another length than the plan, if the plan has a shift, or if `exponent` gives no automorphism.
    ///
    /// ```
    /// let plan = cyclotome::ntt::Plan::<u32>::negacyclic(4, 17)?;
    /// let mut out = [0, 0, 0, 0];
    /// plan.automorphism(&mut out, &[1, 2, 3, 4], 3);
    /// assert_eq!(out, [1, 4, 17 - 3, 2]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[track_caller]
    pub fn automorphism(&self, out: &mut [W], a: &[W], exponent: usize) {
        self.check(out);
        self.check(a);
        self.0.map_coefficients(out, a, self.0.exponent(exponent));
    }

    /// As [`automorphism`](Self::automorphism), on the values that [`forward`](Self::forward) leaves. It permutes and reduces
    /// them. An incomplete plan instead allocates a copy, and goes through the coefficients.
    ///
    /// # Panics
    /// As [`automorphism`](Self::automorphism). An incomplete plan also panics if memory runs out.
    ///
    /// ```
    /// let plan = cyclotome::ntt::Plan::<u32>::negacyclic(4, 17)?;
    /// let mut out = [0, 0, 0, 0];
    /// plan.automorphism_of_values(&mut out, &[1, 2, 3, 4], 3);
    /// assert_eq!(out, [2, 1, 4, 3]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[track_caller]
    pub fn automorphism_of_values(&self, out: &mut [W], a: &[W], exponent: usize) {
        self.check(out);
        self.check(a);
        or_panic(self.0.map_values(out, a, self.0.exponent(exponent), Order::Natural));
    }

    /// As [`automorphism_of_values`](Self::automorphism_of_values), in the order of
    /// [`forward_bit_reversed`](Self::forward_bit_reversed).
    ///
    /// # Panics
    /// As [`automorphism`](Self::automorphism). An incomplete plan also panics if memory runs out.
    ///
    /// ```
    /// let plan = cyclotome::ntt::Plan::<u32>::negacyclic(4, 17)?;
    /// let mut out = [0, 0, 0, 0];
    /// plan.automorphism_of_values_bit_reversed(&mut out, &[1, 3, 2, 4], 3);
    /// assert_eq!(out, [2, 4, 1, 3]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[track_caller]
    pub fn automorphism_of_values_bit_reversed(&self, out: &mut [W], a: &[W], exponent: usize) {
        self.check(out);
        self.check(a);
        or_panic(self.0.map_values(out, a, self.0.exponent(exponent), Order::BitReversed));
    }
}
