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
    let mut high = join(rest[below_top + 1], rest[below_top]);
    complement(&mut rest[..below_top]);
    for (i, digit) in quotient.iter_mut().enumerate().rev() {
        *digit = step(chains, &mut high, &mut rest[i..=i + len], divisor, top);
    }
    complement(&mut rest[..len]);
    (rest[len], rest[len + 1]) = (high as u64, (high >> 64) as u64);
}

/// Finds the quotient of `divide` to within 1, and no remainder. `rest` is only the top `quotient.len() + 2` limbs of the
/// dividend, and is spoilt.
///
/// Limb `i` of the quotient is found from the top `i + 2` limbs of the divisor. The limbs that a step ignores change
/// `rest` by less than `B`. On that scale the divisor is at least `B^2 / 2`, so a step moves the quotient by under `2 / B`.
#[inline(always)]
pub fn estimate<C: Chains>(chains: C, quotient: &mut [u64], rest: &mut [u64], divisor: &[u64], top: PairDivisor) {
    let (divisor, below_top) = (&divisor[..divisor.len() - 2], quotient.len());
    let mut high = join(rest[below_top + 1], rest[below_top]);
    complement(&mut rest[..below_top]);
    for i in (0..below_top).rev() {
        let divisor = &divisor[divisor.len().saturating_sub(i)..];
        let low = &mut rest[i - divisor.len()..=i];
        // The previous step used one more limb of the divisor, so the top of its remainder may equal this shorter divisor.
        // This limb would then be `B`, so it and all below it become `B - 1`.
        if high == top.value && low[1..].iter().zip(divisor).all(|(&limb, &other)| !limb == other) {
            return quotient[..=i].fill(u64::MAX);
        }
        quotient[i] = step(chains, &mut high, low, divisor, top);
    }
}

/// One step of the formulas above: replaces `w` by `r`, and returns `q`. `high` holds the top two limbs of `w`, and then
/// of `r`. `divisor` is `d` without its top two limbs, which are in `top`.
///
/// `low` holds the other limbs complemented, so that `add_product` subtracts from them: `!x + y = !(x - y)`.
#[inline(always)]
fn step<C: Chains>(chains: C, high: &mut u128, low: &mut [u64], divisor: &[u64], top: PairDivisor) -> u64 {
    let (next, window) = (!low[divisor.len()], &mut low[..divisor.len()]);
    // If `high` equals the divisor's top limbs, `q = B - 1` is right. The new `high` may then wrap round, and
    // subtracting the carry of `add_product` wraps it back.
    let saturated = *high == top.value;
    let (digit, rest) = if saturated { (u64::MAX, high.wrapping_add(next.into())) } else { top.divide(*high, next) };
    let negative;
    (*high, negative) = rest.overflowing_sub(chains.add_product(window, divisor, digit).into());
    if negative && !saturated {
        *high = high.wrapping_add(top.value).wrapping_add(chains.sub(window, divisor).into());
        return digit - 1;
    }
    digit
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
