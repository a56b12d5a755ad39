//! Long division, in which the top three limbs of the remainder and two of the divisor give each limb of the quotient.

use crate::word::reciprocal::{PairDivisor, join};
use crate::word::slices::Chains;

/// Divides by a divisor of at least two limbs, of which `top` holds the highest, under the contract of the parent module.
pub fn divide<C: Chains>(chains: C, quotient: &mut [u64], rest: &mut [u64], divisor: &[u64], top: PairDivisor) {
    let divisor = &divisor[..divisor.len() - 2];
    let (len, below_top) = (divisor.len(), divisor.len() + quotient.len());
    if len == 0 {
        return divide_by_pair(quotient, rest, top);
    }
    // The top two limbs stay in registers. The others are complemented, so that a pass that adds subtracts.
    let mut high = join(rest[below_top + 1], rest[below_top]);
    complement(&mut rest[..below_top]);
    for (i, digit) in quotient.iter_mut().enumerate().rev() {
        let (next, window) = (!rest[i + len], &mut rest[i..i + len]);
        // With equal tops the greatest limb is right, and what wraps round here is borrowed back by the pass.
        let saturated = high == top.value;
        (*digit, high) = if saturated { (u64::MAX, high.wrapping_add(next.into())) } else { top.divide(high, next) };
        let negative;
        (high, negative) = high.overflowing_sub(chains.add_product(window, divisor, *digit).into());
        if negative && !saturated {
            high = high.wrapping_add(top.value).wrapping_add(chains.sub(window, divisor).into());
            *digit -= 1;
        }
    }
    complement(&mut rest[..len]);
    (rest[len], rest[len + 1]) = (high as u64, (high >> 64) as u64);
}

fn divide_by_pair(quotient: &mut [u64], rest: &mut [u64], divisor: PairDivisor) {
    let mut high = join(rest[quotient.len() + 1], rest[quotient.len()]);
    for (digit, &next) in quotient.iter_mut().zip(&*rest).rev() {
        (*digit, high) = divisor.divide(high, next);
    }
    (rest[0], rest[1]) = (high as u64, (high >> 64) as u64);
}

#[inline]
fn complement(limbs: &mut [u64]) {
    limbs.iter_mut().for_each(|limb| *limb = !*limb);
}
