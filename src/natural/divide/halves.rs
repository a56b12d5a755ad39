//! Division by halves, after Burnikel and Ziegler, which does most of its work in products.

use super::{Accuracy, schoolbook};
use crate::arch::chains::{add, sub, with_chains};
use crate::word::reciprocal::PairDivisor;
use crate::word::slices;
use crate::{Backend, Context, Error, thresholds};

/// Divides by a divisor of at least two limbs, of which `top` holds the highest, under the contract of the parent
/// module. `scratch` is at least as long as the divisor.
pub fn divide(
    context: &mut Context,
    quotient: &mut [u64],
    rest: &mut [u64],
    (divisor, top): (&[u64], PairDivisor),
    scratch: &mut [u64],
    accuracy: Accuracy,
) -> Result<(), Error> {
    let mut division = Division { context, top, scratch };
    match accuracy {
        Accuracy::Exact => division.exact(quotient, rest, divisor),
        Accuracy::Estimate => division.estimate(quotient, rest, divisor),
    }
}

/// What all levels share. Each divides by some of the highest limbs of one divisor, so `top` serves them all.
struct Division<'a> {
    context: &'a mut Context,
    top: PairDivisor,
    scratch: &'a mut [u64],
}

impl Division<'_> {
    fn exact(&mut self, quotient: &mut [u64], rest: &mut [u64], divisor: &[u64]) -> Result<(), Error> {
        let len = divisor.len();
        if !thresholds::divide_by_halves(len, quotient.len()) {
            let portable = self.context.backend() == Backend::Portable;
            with_chains!(portable, chains => schoolbook::divide(chains, quotient, rest, divisor, self.top));
            return Ok(());
        }
        if 4 * quotient.len() <= 3 * len {
            return self.short_quotient(quotient, rest, divisor);
        }
        let batch_len = quotient.len().div_ceil(quotient.len().div_ceil(len / 2 + 1));
        for (index, batch) in quotient.chunks_mut(batch_len).enumerate().rev() {
            self.exact(batch, &mut rest[index * batch_len..][..batch.len() + len], divisor)?;
        }
        Ok(())
    }

    /// Divides by as many limbs as the quotient has, which makes it at most 2 too large, then takes in the others.
    fn short_quotient(&mut self, quotient: &mut [u64], rest: &mut [u64], divisor: &[u64]) -> Result<(), Error> {
        let len = divisor.len();
        let (low, high) = divisor.split_at(len - quotient.len());
        let mut borrow = if rest[len..] == *high {
            // The quotient would overflow. The greatest that fits leaves the lower half plus `high`.
            quotient.fill(u64::MAX);
            -(add(&mut rest[low.len()..len], high) as i8)
        } else {
            self.exact(quotient, &mut rest[low.len()..], high)?;
            0
        };
        let (rest, product) = (&mut rest[..len], &mut self.scratch[..len]);
        self.context.product_into(product, quotient, low)?;
        borrow += sub(rest, product) as i8;
        while borrow > 0 {
            slices::decrement(quotient, 1);
            borrow -= add(rest, divisor) as i8;
        }
        Ok(())
    }

    /// Limbs of the divisor beyond two more than the quotient has change it by at most 1, and are dropped.
    fn estimate(&mut self, quotient: &mut [u64], rest: &mut [u64], divisor: &[u64]) -> Result<(), Error> {
        if quotient.len() < thresholds::ESTIMATE_BY_HALVES && divisor.len() <= quotient.len() + 2 {
            return self.exact(quotient, rest, divisor);
        }
        let dropped = divisor.len().saturating_sub(quotient.len() + 2);
        let (rest, divisor) = (&mut rest[dropped..], &divisor[dropped..]);
        if rest[quotient.len()..] == *divisor {
            quotient.fill(u64::MAX);
            return Ok(());
        }
        let (low, high) = quotient.split_at_mut(quotient.len().min(divisor.len()) / 2);
        self.exact(high, &mut rest[low.len()..], divisor)?;
        self.estimate(low, &mut rest[..low.len() + divisor.len()], divisor)
    }
}
