//! Remainders by a kept divisor `b` of degree `n`, by Barrett's method.
//!
//! Read from the top, a quotient of `k` terms is the top `k` terms of the dividend times the series `1 / b`. The remainder
//! has `n` terms, so the quotient's product by `b` is needed only modulo `x^m - 1`, for any `m >= n`.

use super::polynomial::folded;
use super::{resized, series, trim};
use crate::polynomial::algebra::{Algebra, FixedFactor};
use crate::polynomial::footprint::Sizes;
use crate::system::memory;
use crate::{Error, Word};
use alloc::vec::Vec;

/// A batch finds `max(degree, LEAST_BATCH)` terms of the quotient. The last may find fewer.
const LEAST_BATCH: usize = 64;

pub struct KeptDivisor<W: Word> {
    pub degree: usize,
    /// `m`, or 0 if the product by the divisor is not cyclic.
    cycle: usize,
    divisor: FixedFactor<'static, W>,
    /// `1 / b` from the top, to as many terms as a batch has.
    reciprocal: FixedFactor<'static, W>,
}

/// The work of a division by a divisor of this degree.
pub fn sizes(degree: usize) -> Sizes {
    Sizes::balanced(degree.max(LEAST_BATCH))
}

impl<W: Word> KeptDivisor<W> {
    /// Takes a divisor without leading zeros, and the inverse of its leading term.
    pub fn new(algebra: &mut Algebra<W>, b: &[W], scale: &W) -> Result<Self, Error> {
        let (degree, reversed) = (b.len() - 1, algebra.reversed(b)?);
        let batch = degree.max(LEAST_BATCH);
        let reciprocal = series::inv(algebra, &reversed, scale, batch)?;
        let reciprocal = algebra.fix_low(&reciprocal, batch)?.owned()?;
        let cycle = if degree > algebra.by_terms().max(LEAST_BATCH) { degree.next_power_of_two() } else { 0 };
        let terms = folded(algebra, b, if cycle > 0 { cycle } else { b.len() })?;
        let divisor = if cycle > 0 { algebra.fix_cyclic(&terms, cycle)? } else { algebra.fix_low(&terms, degree)? };
        Ok(Self { degree, cycle, divisor: divisor.owned()?, reciprocal })
    }

    /// Returns the quotient and the remainder, without leading zeros.
    pub fn div_rem(&self, algebra: &mut Algebra<W>, a: Vec<W>) -> Result<(Vec<W>, Vec<W>), Error> {
        let (mut rest, degree, batch) = (trim(a), self.degree, self.reciprocal.terms.len());
        let mut quotient = memory::with_capacity(rest.len().saturating_sub(degree))?;
        while rest.len() > degree {
            let count = batch.min(rest.len() - degree);
            let start = rest.len() - degree - count;
            let top = algebra.reversed(&rest[start + degree..])?;
            let mut terms = match batch > LEAST_BATCH && 2 * count > batch {
                true => resized(algebra.mul_by(&self.reciprocal, &top)?, count)?,
                false => algebra.mul_low(&top, &self.reciprocal.terms, count)?,
            };
            quotient.extend_from_slice(&terms);
            terms.reverse();
            if self.cycle > 0 {
                let (low, high) = rest[start..].split_at_mut(self.cycle.min(degree + count));
                algebra.combine(low, high, Algebra::plus)?;
            }
            rest.truncate(start + degree);
            let multiple = algebra.mul_by(&self.divisor, &terms)?;
            algebra.combine(&mut rest[start..], &multiple, Algebra::minus)?;
        }
        quotient.reverse();
        Ok((quotient, trim(rest)))
    }

    /// Returns the remainder of `a` to a power.
    pub fn pow(&self, algebra: &mut Algebra<W>, a: Vec<W>, exponent: &[u64]) -> Result<Vec<W>, Error> {
        let (base, one) = (self.div_rem(algebra, a)?.1, algebra.unit(1)?);
        let mut power = self.div_rem(algebra, one)?.1;
        let bits = exponent.iter().rev().flat_map(|limb| (0..64).rev().map(move |bit| limb >> bit & 1 == 1));
        for is_set in bits.skip_while(|is_set| !is_set) {
            let square = algebra.mul(&power, &power)?;
            power = self.div_rem(algebra, square)?.1;
            if is_set {
                let product = algebra.mul(&power, &base)?;
                power = self.div_rem(algebra, product)?.1;
            }
        }
        Ok(power)
    }
}
