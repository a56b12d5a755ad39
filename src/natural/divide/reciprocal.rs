//! Reciprocals, by Newton's iteration. `B` is 2^64.
//!
//! The divisor `d` is normalized, and has `n >= 2` limbs. One step goes from a precision of `h = p / 2 + 2` limbs to
//! `p`:
//!
//! ```text
//! rough   = B^(n + h) / d                                    to within 4, by recursion
//! excess  = rough d - B^(n + h)                              at most 4d in magnitude
//! refined = rough B^(p - h) - rough excess / B^(n + 2h - p)
//! ```

use super::{Accuracy, halves, top_of};
use crate::natural::mul::factor::Factor;
use crate::natural::{Natural, Signed, above, shifted_left, times, trim};
use crate::system::memory;
use crate::{Context, Error, thresholds};

/// Returns `B^(n + precision) / divisor` to within 4, for a normalized divisor of `n` limbs, at least two.
pub fn reciprocal(context: &mut Context, divisor: &[u64], precision: usize) -> Result<Natural, Error> {
    // The result is at most B^(precision + 1), so keeping `precision + 2` limbs of the divisor changes it by at most 1.
    let divisor = above(divisor, divisor.len().saturating_sub(precision + 2));
    let len = divisor.len();
    if precision < thresholds::NEWTON_RECIPROCAL {
        let (mut quotient, mut buffer) = (memory::zeros(precision + 1)?, memory::zeros(2 * len + precision + 1)?);
        let (scratch, power) = buffer.split_at_mut(len);
        power[len + precision] = 1;
        halves::divide(context, &mut quotient, power, (divisor, top_of(divisor)), scratch, Accuracy::Exact)?;
        return Ok(trim(quotient));
    }
    // The step squares a relative error of 4 / B^half, which leaves far less than a unit of the result. Truncating
    // `excess` and `correction` costs about a unit each.
    let half = precision / 2 + 2;
    let rough = reciprocal(context, divisor, half)?;
    let factor = Factor::cyclic(context, memory::copy(divisor)?, rough.len())?;
    let mut buffer = memory::zeros(factor.wrapped_len(rough.len()))?;
    let (negative, excess) = factor.excess(context, &rough, (&[1], len + half), &mut buffer)?;
    drop(factor);
    let dropped = (len + half).saturating_sub(precision + 1);
    let correction = times(context, &rough, above(excess, dropped))?;
    drop(buffer);
    let mut refined = Signed { negative: false, magnitude: shifted_left(&rough, 64 * (precision - half) as u64)? };
    refined.add(!negative, above(&correction, len + 2 * half - precision - dropped))?;
    Ok(refined.magnitude)
}

#[cfg(all(test, feature = "num-bigint"))]
mod tests {
    use super::*;
    use alloc::vec::Vec;
    use num_bigint::BigInt;

    /// The tests of division would not notice a reciprocal that is off by nearly `B`.
    #[test]
    fn a_reciprocal_is_within_4() {
        let value = |limbs: &[u64]| limbs.iter().rfold(BigInt::ZERO, |high, &limb| high << 64 | BigInt::from(limb));
        let from = thresholds::NEWTON_RECIPROCAL;
        for precision in [from - 1, from, from + 1, 4 * from + 3] {
            for (len, step) in
                [2, precision, 2 * precision].into_iter().flat_map(|len| [0, 1, !0 / 7].map(|x| (len, x)))
            {
                let mut divisor: Vec<_> = (1..=len as u64).map(|i| i.wrapping_mul(step).wrapping_neg()).collect();
                divisor[len - 1] |= 1 << 63;
                let exact = (BigInt::from(1) << (64 * (len + precision))) / value(&divisor);
                let error = value(&reciprocal(&mut Context::new(), &divisor, precision).unwrap()) - exact;
                assert!(error.bits() <= 2, "{len} limbs to a precision of {precision} are off by {error}");
            }
        }
    }
}
