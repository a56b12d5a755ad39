//! Barrett's division: one product by a reciprocal gives a block of the quotient, and another the remainder.

use super::Accuracy;
use super::reciprocal::reciprocal;
use crate::natural::factor::Factor;
use crate::natural::{Natural, above, overwrite};
use crate::word::slices;
use crate::{Context, Error, thresholds};

/// A normalized divisor with its reciprocal, which yields `block` limbs of a quotient at a time.
pub struct Barrett {
    divisor: Factor,
    reciprocal: Factor,
    batch_len: usize,
}

impl Barrett {
    /// Prepares for `uses` quotients of about `quotient_len` limbs.
    pub fn new(context: &mut Context, divisor: Natural, quotient_len: usize, uses: usize) -> Result<Self, Error> {
        let len = divisor.len();
        // A reciprocal costs more than a block, so one that is used only once is kept short.
        let least_batches = if uses <= 2 && 3 * quotient_len > len { 2 } else { 1 };
        let longest = if uses > 2 && len >= thresholds::BARRETT_ONCE { 2 * len } else { len + 2 };
        let batches = quotient_len.div_ceil(longest).max(least_batches);
        Self::with_batch_len(context, divisor, quotient_len.div_ceil(batches), batches.saturating_mul(uses))
    }

    /// Prepares for `uses` blocks of this length.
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

    /// Divides under the contract of the parent module.
    pub fn divide(
        &self,
        context: &mut Context,
        quotient: &mut [u64],
        rest: &mut [u64],
        accuracy: Accuracy,
    ) -> Result<(), Error> {
        for (index, batch) in quotient.chunks_mut(self.batch_len).enumerate().rev() {
            let window = &mut rest[index * self.batch_len..][..batch.len() + self.divisor.limbs.len()];
            self.estimate(context, batch, window)?;
            if index != 0 || accuracy == Accuracy::Exact {
                self.settle(context, batch, window)?;
            }
        }
        Ok(())
    }

    /// Cutting the window and the reciprocal short costs under 5 / 2^64 of a unit, so `digits` is off by at most 1.
    fn estimate(&self, context: &mut Context, batch: &mut [u64], window: &[u64]) -> Result<(), Error> {
        let product = self.reciprocal.mul(context, &window[self.divisor.limbs.len() - 2..])?;
        match above(&product, self.batch_len + 3) {
            estimate if estimate.len() > batch.len() => batch.fill(u64::MAX),
            estimate => overwrite(batch, estimate),
        }
        Ok(())
    }

    /// Puts the estimate in `digits` right, and leaves the remainder at the foot of the window.
    fn settle(&self, context: &mut Context, batch: &mut [u64], window: &mut [u64]) -> Result<(), Error> {
        let divisor = &self.divisor.limbs;
        let mut rest = self.divisor.excess(context, batch, window, 0)?;
        rest.negative = !rest.negative;
        if rest.is_negative() {
            rest.add(false, divisor)?;
            slices::decrement(batch, 1);
        } else if slices::compare(&rest.magnitude, divisor).is_ge() {
            rest.add(true, divisor)?;
            slices::increment(batch, 1);
        }
        debug_assert!(!rest.is_negative() && slices::compare(&rest.magnitude, divisor).is_lt());
        overwrite(&mut window[..divisor.len()], &rest.magnitude);
        Ok(())
    }
}
