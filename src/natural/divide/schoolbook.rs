//! Long division (Knuth's algorithm D), one limb of the quotient at a time. `B` is 2^64.
//!
//! The divisor `d` is normalized, and has `n >= 2` limbs. Each step divides `w < d B`, the top of what is left of the
//! dividend:
//!
//! ```text
//! q = min(floor(top three limbs of w / top two limbs of d), B - 1)    right, or 1 too large
//! r = w - q d
//! if r < 0:  q -= 1,  r += d
//! ```

use crate::word::reciprocal::{PairDivisor, join};
use crate::word::slices::Chains;

/// Divides under the [contract of division in place](super). The divisor has at least two limbs, and `top` holds its
/// two highest.
#[inline(always)]
pub fn divide<C: Chains>(chains: C, quotient: &mut [u64], rest: &mut [u64], divisor: &[u64], top: PairDivisor) {
    let divisor = &divisor[..divisor.len() - 2];
    let (len, below_top) = (divisor.len(), divisor.len() + quotient.len());
    if len == 0 {
        return divide_by_pair(quotient, rest, top);
    }
    // The top two limbs of `rest` stay in `high`. The lower limbs are stored complemented, so that `add_product`
    // subtracts from them: `!x + y = !(x - y)`.
    let mut high = join(rest[below_top + 1], rest[below_top]);
    complement(&mut rest[..below_top]);
    for (i, digit) in quotient.iter_mut().enumerate().rev() {
        let (next, window) = (!rest[i + len], &mut rest[i..i + len]);
        // If `high` equals the divisor's top limbs, `q = B - 1` is right. The new `high` may then wrap round, and
        // subtracting the carry of `add_product` wraps it back.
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

#[inline]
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
