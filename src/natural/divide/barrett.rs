//! Barrett's division, which finds the quotient in batches of `k` limbs, from the top. `B` is 2^64.
//!
//! The divisor `d` is normalized, and has `n >= 2` limbs. A batch divides `w < d B^k`, the top of what is left of the
//! dividend, by two products:
//!
//! ```text
//! v = B^(n + k + 1) / d                            to within 4, computed once
//! q = floor(floor(w / B^(n - 2)) v / B^(k + 3))    within 1 of floor(w / d)
//! r = w - q d                                      in -d..2d, so one step corrects q and r
//! ```
//!
//! Since `r` is short, `q d` is needed only modulo `B^m - 1` for an `m` just above `n`: see [`Factor::excess`].

use super::reciprocal::reciprocal;
use super::{Accuracy, halves, top_of};
use crate::arch::chains;
use crate::natural::mul::factor::Factor;
use crate::natural::{Natural, above, overwrite};
use crate::word::slices;
use crate::{Context, Error, thresholds};

/// A normalized divisor `d` with its reciprocal `v`, which yields `batch_len` limbs of a quotient at a time.
pub struct Barrett {
    divisor: Factor,
    reciprocal: Factor,
    batch_len: usize,
}

impl Barrett {
    /// Prepares for `uses` quotients of about `quotient_len` limbs.
    pub fn new(context: &mut Context, divisor: Natural, quotient_len: usize, uses: usize) -> Result<Self, Error> {
        let len = divisor.len();
        // The reciprocal costs more than a batch. For one or two uses, two batches on a reciprocal of half the length
        // are cheaper than one batch.
        let least_batches = if uses <= 2 && 3 * quotient_len > len { 2 } else { 1 };
        let longest = if uses > 2 && len >= thresholds::BARRETT_ONCE { 2 * len } else { len + 2 };
        let batches = quotient_len.div_ceil(longest).max(least_batches);
        Self::with_batch_len(context, divisor, quotient_len.div_ceil(batches), batches.saturating_mul(uses))
    }

    /// Prepares for `uses` batches of `batch_len` limbs.
    pub fn with_batch_len(
        context: &mut Context,
        divisor: Natural,
        batch_len: usize,
        uses: usize,
    ) -> Result<Self, Error> {
        let reciprocal = reciprocal(context, &divisor, batch_len + 1)?;
        let reciprocal = Factor::new(context, reciprocal, batch_len + 2, uses)?;
        Ok(Self { divisor: Factor::cyclic(context, divisor, batch_len + 1)?, reciprocal, batch_len })
    }

    /// The limbs of scratch that `divide` needs.
    pub fn scratch_len(&self) -> usize {
        let longest_product = (self.reciprocal.limbs.len() + self.batch_len + 2).max(self.divisor.limbs.len());
        longest_product.max(self.divisor.wrapped_len(self.batch_len))
    }

    /// Divides under the [contract of division in place](super).
    pub fn divide(
        &self,
        context: &mut Context,
        quotient: &mut [u64],
        rest: &mut [u64],
        scratch: &mut [u64],
        accuracy: Accuracy,
    ) -> Result<(), Error> {
        let mut end = quotient.len();
        while end > 0 {
            // Only the top batch may be short.
            let start = if end <= self.batch_len { 0 } else { (end - 1) / self.batch_len * self.batch_len };
            let (batch, window) = (&mut quotient[start..end], &mut rest[start..end + self.divisor.limbs.len()]);
            if thresholds::batch_by_halves(batch.len(), self.batch_len) {
                let divisor = &self.divisor.limbs[..];
                halves::divide(context, batch, window, (divisor, top_of(divisor)), scratch, Accuracy::Exact)?;
            } else {
                self.estimate(context, batch, window, scratch)?;
                if start != 0 || accuracy == Accuracy::Exact {
                    self.settle(context, batch, window, scratch)?;
                }
            }
            end = start;
        }
        Ok(())
    }

    /// Sets `batch` to `floor(window / d)`, to within 1. The dropped limbs of `window` and the error of `v` together
    /// move the product by less than `5 / B` of a unit.
    fn estimate(
        &self,
        context: &mut Context,
        batch: &mut [u64],
        window: &[u64],
        scratch: &mut [u64],
    ) -> Result<(), Error> {
        let top = slices::trimmed(&window[self.divisor.limbs.len() - 2..]);
        let product = &mut scratch[..self.reciprocal.limbs.len() + top.len()];
        self.reciprocal.mul_into(context, product, top)?;
        match slices::trimmed(above(product, self.batch_len + 3)) {
            estimate if estimate.len() > batch.len() => batch.fill(u64::MAX),
            estimate => overwrite(batch, estimate),
        }
        Ok(())
    }

    /// Corrects the estimate in `batch`, and leaves `window - batch * d` in the low `n` limbs of `window`.
    fn settle(
        &self,
        context: &mut Context,
        batch: &mut [u64],
        window: &mut [u64],
        scratch: &mut [u64],
    ) -> Result<(), Error> {
        let divisor = &self.divisor.limbs;
        let (is_low, rest) = self.divisor.excess(context, batch, (window, 0), scratch)?;
        if !is_low && !slices::trimmed(rest).is_empty() {
            slices::negate(rest);
            chains::add(rest, divisor);
            slices::decrement(batch, 1);
        } else if slices::compare(rest, divisor).is_ge() {
            chains::sub(rest, divisor);
            slices::increment(batch, 1);
        }
        debug_assert!(slices::compare(rest, divisor).is_lt());
        window[..divisor.len()].copy_from_slice(&rest[..divisor.len()]);
        Ok(())
    }
}
