//! Division by halves, after Burnikel and Ziegler, which does most of its work in products. `B` is 2^64.
//!
//! The divisor `d` is normalized, and has `n >= 2` limbs. The quotient is found in batches of `m` limbs, about `n / 2`.
//! With `d = high B^(n - m) + low`, a batch divides `w < d B^m`:
//!
//! ```text
//! q = min(floor(w / (high B^(n - m))), B^m - 1)    by recursion; from 0 to 2 too large
//! r = w - q high B^(n - m) - q low                 the recursion's remainder, less one product
//! while r < 0:  q -= 1,  r += d
//! ```

use super::{Accuracy, schoolbook};
use crate::arch::chains::{add, sub, with_chains};
use crate::word::reciprocal::PairDivisor;
use crate::word::slices;
use crate::{Backend, Context, Error, thresholds};

/// Divides under the [contract of division in place](super). The divisor has at least two limbs, and `top` holds its
/// two highest. `scratch` is at least as long as the divisor.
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

/// What all levels of the recursion share. Every level's divisor ends in the two limbs of `top`.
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

    /// Finds one batch, by the formulas above. Requires `quotient.len() < divisor.len()`.
    fn short_quotient(&mut self, quotient: &mut [u64], rest: &mut [u64], divisor: &[u64]) -> Result<(), Error> {
        let len = divisor.len();
        let (low, high) = divisor.split_at(len - quotient.len());
        let mut borrow = if rest[len..] == *high {
            // The quotient by `high` is at least `B^m`. Taking `B^m - 1` leaves `rest[low.len()..len] + high`.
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

    /// Finds the quotient to within `ESTIMATE_ERROR`, and no remainder. It keeps only the top `quotient.len() + 2`
    /// limbs of the divisor, which changes the quotient by at most 1.
    fn estimate(&mut self, quotient: &mut [u64], rest: &mut [u64], divisor: &[u64]) -> Result<(), Error> {
        if quotient.len() < thresholds::ESTIMATE_BY_HALVES {
            let (rest, portable) = (&mut rest[divisor.len() - 2..], self.context.backend() == Backend::Portable);
            with_chains!(portable, chains => schoolbook::estimate(chains, quotient, rest, divisor, self.top));
            return Ok(());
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
