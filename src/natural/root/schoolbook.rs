//! Short square roots, one limb at a time, as in long division. `B` is 2^64.
//!
//! The top two limbs of the root are found in registers. After that, let `s` be the root so far, and `h` half of its
//! remainder. A step brings down the next two limbs `x1` and `x0`:
//!
//! ```text
//! h = h B^2 + (x1 B + x0) / 2
//! q = min(floor(h / (s B)), B - 1)      from the top two limbs of s; at most 2 too large
//! h = h - q (s B + q / 2)
//! s = s B + q
//! while h < 0:  s -= 1,  h += s + 1 / 2
//! ```
//!
//! Keeping half the remainder makes the divisor `s`, whose top bit is set, in place of `2s`. One reciprocal serves all steps.

use crate::thresholds::ROOT_BY_LIMBS;
use crate::word::reciprocal::{PairDivisor, join};
use crate::word::slices::Chains;

const HALF: u64 = 1 << 63;

/// Does what [`super::root_in_place`] does, exactly, for a root of 2 to `ROOT_BY_LIMBS` limbs.
#[inline(always)]
pub fn root_in_place(chains: impl Chains, root: &mut [u64], x: &mut [u64]) -> bool {
    let len = root.len();
    let top = x.last_chunk_mut().expect("the root has two limbs");
    let (upper, rest, carry) = root_of_four(*top);
    *top = [rest as u64, (rest >> 64) as u64, carry.into(), 0];
    if len == 2 {
        root.copy_from_slice(&[upper as u64, (upper >> 64) as u64]);
        return carry;
    }
    // `h` and `s` each have one limb after the point. `h` is complemented, so that `add_product` subtracts from it.
    let (h, s) = (&mut x[..2 * len - 1], &mut [0; ROOT_BY_LIMBS + 1][..=len]);
    let mut below = 0;
    for limb in &mut *h {
        (*limb, below) = (!(*limb << 63 | below >> 1), *limb);
    }
    [s[len - 1], s[len]] = [upper as u64, (upper >> 64) as u64];
    let divisor = PairDivisor::new(s[len], s[len - 1]);
    for place in (0..len - 2).rev() {
        let (h, s) = (&mut h[2 * place..place + len + 2], &mut s[place..]);
        let top = s.len();
        let high = !join(h[top], h[top - 1]);
        let q = if high < divisor.value { divisor.divide(high, !h[top - 2]).0 } else { u64::MAX };
        (s[0], s[1]) = (q << 63, q >> 1);
        let carry = chains.add_product(&mut h[..top], s, q);
        let mut negative;
        (h[top], negative) = h[top].overflowing_add(carry);
        (s[0], s[1]) = (HALF, q);
        while negative {
            s[1] -= 1;
            negative = !chains.sub(h, s);
        }
    }
    for (i, root) in root.iter_mut().enumerate() {
        (*root, h[i]) = (s[i + 1], !(h[i + 1] << 1 | h[i] >> 63));
    }
    h[len] < HALF
}

/// The value of up to two limbs, and its root.
#[inline]
pub fn short_root(x: &[u64]) -> (u128, u128) {
    let (value, root) = match *x {
        [low, high] => (
            join(high, low),
            root_of_pair(join(high, low) << (high.leading_zeros() & !1)) >> (high.leading_zeros() / 2),
        ),
        [limb] => (limb.into(), limb.isqrt()),
        _ => (0, 0),
    };
    (value, root.into())
}

/// The root of two normalized limbs, by one step of the recursion on halves of limbs. This avoids the slow
/// division of 128 bits in `u128::isqrt`.
#[inline]
fn root_of_pair(value: u128) -> u64 {
    let (high, low) = ((value >> 64) as u64, value as u64);
    let upper = high.isqrt();
    // The remainder has up to 33 bits, so the dividend and the divisor are both halved.
    let lower = ((high - upper * upper) << 31 | low >> 33) / upper;
    let root = (upper << 32).saturating_add(lower);
    root - u64::from(root as u128 * root as u128 > value)
}

/// Takes four normalized limbs. Returns the root, the remainder and its carry bit.
#[inline]
fn root_of_four(x: [u64; 4]) -> (u128, u128, bool) {
    let upper = u128::from(root_of_pair(join(x[3], x[2])));
    // `r` has up to 65 bits, so the dividend and the divisor are both halved. A quotient of `B` is 1 too large.
    let half = (join(x[3], x[2]) - upper * upper) << 63 | u128::from(x[1] >> 1);
    let lower = (half / upper).min(u64::MAX.into());
    let (root, u) = (upper << 64 | lower, (half - lower * upper) << 1 | u128::from(x[1] & 1));
    let (rest, borrow) = (u << 64 | u128::from(x[0])).overflowing_sub(lower * lower);
    if u >> 64 != 0 || !borrow {
        return (root, rest, u >> 64 > u128::from(borrow));
    }
    // This adds `2 (root - 1) + 1`. The shift drops a bit worth 2^128, which cancels the borrow.
    let (rest, carry) = rest.overflowing_add((root - 1) << 1 | 1);
    (root - 1, rest, carry)
}
