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
    block: usize,
}

impl Barrett {
    /// Prepares for `uses` quotients of about `quotient_len` limbs.
    pub fn new(context: &mut Context, divisor: Natural, quotient_len: usize, uses: usize) -> Result<Self, Error> {
        let len = divisor.len();
        // A reciprocal costs more than a block, so one that is used only once is kept short.
        let least_blocks = if uses <= 2 && 3 * quotient_len > len { 2 } else { 1 };
        let longest = if uses > 2 && len >= thresholds::BARRETT_ONCE { 2 * len } else { len + 2 };
        let blocks = quotient_len.div_ceil(longest).max(least_blocks);
        Self::with_block(context, divisor, quotient_len.div_ceil(blocks), blocks.saturating_mul(uses))
    }

    /// Prepares for `uses` blocks of this length.
    pub fn with_block(context: &mut Context, divisor: Natural, block: usize, uses: usize) -> Result<Self, Error> {
        let reciprocal = reciprocal(context, &divisor, block + 1)?;
        let reciprocal = Factor::new(context, reciprocal, block + 2, uses)?;
        Ok(Self { divisor: Factor::cyclic(context, divisor, block + 1)?, reciprocal, block })
    }

    /// Divides under the contract of the parent module.
    pub fn divide(
        &self,
        context: &mut Context,
        quotient: &mut [u64],
        rest: &mut [u64],
        accuracy: Accuracy,
    ) -> Result<(), Error> {
        for (index, digits) in quotient.chunks_mut(self.block).enumerate().rev() {
            let window = &mut rest[index * self.block..][..digits.len() + self.divisor.limbs.len()];
            self.estimate(context, digits, window)?;
            if index != 0 || accuracy == Accuracy::Exact {
                self.settle(context, digits, window)?;
            }
        }
        Ok(())
    }

    /// Cutting the window and the reciprocal short costs under 5 / 2^64 of a unit, so `digits` is off by at most 1.
    fn estimate(&self, context: &mut Context, digits: &mut [u64], window: &[u64]) -> Result<(), Error> {
        let product = self.reciprocal.mul(context, &window[self.divisor.limbs.len() - 2..])?;
        match above(&product, self.block + 3) {
            estimate if estimate.len() > digits.len() => digits.fill(u64::MAX),
            estimate => overwrite(digits, estimate),
        }
        Ok(())
    }

    /// Puts the estimate in `digits` right, and leaves the remainder at the foot of the window.
    fn settle(&self, context: &mut Context, digits: &mut [u64], window: &mut [u64]) -> Result<(), Error> {
        let divisor = &self.divisor.limbs;
        let mut rest = self.divisor.excess(context, digits, window, 0)?;
        rest.negative = !rest.negative;
        if rest.is_negative() {
            rest.add(false, divisor)?;
            slices::decrement(digits, 1);
        } else if slices::compare(&rest.magnitude, divisor).is_ge() {
            rest.add(true, divisor)?;
            slices::increment(digits, 1);
        }
        debug_assert!(!rest.is_negative() && slices::compare(&rest.magnitude, divisor).is_lt());
        overwrite(&mut window[..divisor.len()], &rest.magnitude);
        Ok(())
    }
}
