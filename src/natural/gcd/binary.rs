//! Stein's method, for nonzero numbers of at most two limbs. Each step replaces the greater of two odd numbers by the odd
//! part of their difference. It has no division, and no branch that is hard to predict.

use crate::natural::{Natural, from_pair};
use crate::word::reciprocal::join;
use crate::word::{Modulus, slices};
use core::hint::select_unpredictable;

fn to_pair(limbs: &[u64]) -> u128 {
    join(slices::bits_at(limbs, 64), slices::bits_at(limbs, 0))
}

/// Takes odd numbers to their greatest common divisor. Each step tells `track` whether it swapped the numbers, which leaves the
/// greater first, and how many factors 2 it then removed from their difference.
#[inline(always)]
fn reduce(mut x: u128, mut y: u128, mut track: impl FnMut(bool, u32)) -> u128 {
    while (x | y) >> 64 != 0 {
        let (difference, is_less) = x.overflowing_sub(y);
        y = select_unpredictable(is_less, x, y);
        x = select_unpredictable(is_less, difference.wrapping_neg(), difference);
        // Counts below 64 make faster shifts, and are nearly always enough.
        if difference as u64 != 0 {
            let zeros = (difference as u64).trailing_zeros();
            x >>= zeros;
            track(is_less, zeros);
        } else if difference != 0 {
            x >>= difference.trailing_zeros();
            track(is_less, difference.trailing_zeros());
        } else {
            return y;
        }
    }
    let (mut x, mut y) = (x as u64, y as u64);
    while x != y {
        // `x ^ y` ends in as many zeros as the difference, and is ready sooner.
        let zeros = (x ^ y).trailing_zeros();
        track(x < y, zeros);
        (x, y) = (x.abs_diff(y) >> zeros, x.min(y));
    }
    x.into()
}

pub fn gcd(a: &[u64], b: &[u64]) -> Natural {
    let (x, y) = (to_pair(a), to_pair(b));
    let twos = [x, y].map(u128::trailing_zeros);
    from_pair(reduce(x >> twos[0], y >> twos[1], |_, _| {}) << twos[0].min(twos[1]))
}

/// Returns the inverse of `a` modulo an odd `m > 1`, if there is one.
///
/// This is Kaliski's method. The numbers `x` and `y` have cofactors `u` and `v`. Whenever one number is halved, the
/// other's cofactor is doubled, `k` times in all. So `x v + y u = m`, which bounds both cofactors, and
/// `2^k (x, y) = ±a (u, -v)` modulo `m`.
#[cfg_attr(on_demand, inline)]
pub fn inverse(a: &[u64], m: &[u64]) -> Option<Natural> {
    let (a, m) = (to_pair(a), to_pair(m));
    let (mut u, mut v, mut k, mut negative) = (1, 0, a.trailing_zeros(), false);
    let gcd = reduce(a >> k, m, |swapped, zeros| {
        (u, v) = (u + v, select_unpredictable::<u128>(swapped, u, v) << zeros);
        (k, negative) = (k + zeros, negative ^ swapped);
    });
    (gcd == 1).then(|| from_pair(halve(if negative { v } else { u }, k, m)))
}

/// Returns `x / 2^count` modulo an odd `m`, for `x < m`. Each round adds the multiple of `m` that clears up to a limb.
#[inline]
fn halve(mut x: u128, mut count: u32, m: u128) -> u128 {
    let negated_inverse = Modulus::inverse_of_odd(m as u64).wrapping_neg();
    while count > 0 {
        let bits = count.min(64);
        let factor = (x as u64).wrapping_mul(negated_inverse) & (u64::MAX >> (64 - bits));
        let (low, carry) = slices::mul_add(factor, m as u64, x as u64, 0);
        let (middle, high) = slices::mul_add(factor, (m >> 64) as u64, (x >> 64) as u64, carry);
        (x, count) = (join(high, middle) << (64 - bits) | u128::from(low) >> bits, count - bits);
    }
    x
}
