//! One limb of a quotient by multiplications, after Möller and Granlund, "Improved division by invariant integers". `B`
//! is 2^64.
//!
//! The divisor `d` has one or two limbs, and its top bit is set. The dividend `u < d B` has one limb more. With `u1`
//! and `u0` for the top two limbs of `u`:
//!
//! ```text
//! (q, fraction) = u1 reciprocal + u1 B + u0    as a high and a low limb
//! ```
//!
//! The quotient is `q`, `q + 1` or, rarely, `q + 2`. Comparing the remainder for `q + 1` with `fraction` tells whether
//! `q + 1` is too large.

use core::hint::select_unpredictable;

/// Returns `high B + low`.
#[inline(always)]
pub fn join(high: u64, low: u64) -> u128 {
    (high as u128) << 64 | low as u128
}

/// A divisor of one limb whose top bit is set.
#[derive(Clone, Copy)]
pub struct LimbDivisor {
    value: u64,
    /// `(B^2 - 1) / value - B`.
    reciprocal: u64,
}

impl LimbDivisor {
    #[inline]
    pub fn new(value: u64) -> Self {
        debug_assert!(value >> 63 == 1);
        Self { value, reciprocal: (join(!value, u64::MAX) / value as u128) as u64 }
    }

    /// Returns the quotient and the remainder of `high B + low`. Requires `high < self.value`.
    #[inline(always)]
    pub fn divide(self, high: u64, low: u64) -> (u64, u64) {
        let estimate = (high as u128 * self.reciprocal as u128).wrapping_add(join(high + 1, low));
        let quotient = (estimate >> 64) as u64;
        let rest = low.wrapping_sub(quotient.wrapping_mul(self.value));
        let over = rest > estimate as u64;
        let quotient = quotient.wrapping_sub(over as u64);
        let rest = select_unpredictable(over, rest.wrapping_add(self.value), rest);
        if rest < self.value { (quotient, rest) } else { (one_more(quotient), rest - self.value) }
    }
}

/// A divisor of two limbs whose top bit is set.
#[derive(Clone, Copy)]
pub struct PairDivisor {
    pub value: u128,
    /// `(B^3 - 1) / value - B`.
    reciprocal: u64,
}

impl PairDivisor {
    #[inline]
    pub fn new(high: u64, low: u64) -> Self {
        // The reciprocal of `high` alone may be a little too large. It is lowered until `(B + reciprocal) value < B^3`.
        let (value, mut reciprocal) = (join(high, low), LimbDivisor::new(high).reciprocal);
        let upper = reciprocal as u128 * high as u128 + ((reciprocal as u128 * low as u128) >> 64);
        let (mut upper, mut overflow) = upper.overflowing_add(value);
        let mut lowest = reciprocal.wrapping_mul(low);
        while overflow {
            let (borrow, fits);
            (lowest, borrow) = lowest.overflowing_sub(low);
            (upper, fits) = upper.overflowing_sub(high as u128 + borrow as u128);
            (reciprocal, overflow) = (reciprocal - 1, !fits);
        }
        Self { value, reciprocal }
    }

    /// Returns the quotient and the remainder of `high B + low`. Requires `high < self.value`.
    #[inline(always)]
    pub fn divide(self, high: u128, low: u64) -> (u64, u128) {
        let estimate = ((high >> 64) * self.reciprocal as u128).wrapping_add(high);
        let quotient = (estimate >> 64) as u64;
        let rest = join(high as u64, low).wrapping_sub(self.value);
        let rest = rest.wrapping_sub(self.value.wrapping_mul(quotient.into()));
        let over = (rest >> 64) as u64 >= estimate as u64;
        let quotient = quotient.wrapping_add(!over as u64);
        let rest = select_unpredictable(over, rest.wrapping_add(self.value), rest);
        if rest < self.value { (quotient, rest) } else { (one_more(quotient), rest - self.value) }
    }
}

/// The last correction is so rare that a branch beats a conditional move, which would lengthen every step.
#[inline(always)]
fn one_more(quotient: u64) -> u64 {
    #[cold]
    fn rarely() {}
    rarely();
    core::hint::black_box(quotient) + 1
}

#[test]
fn quotients_of_extreme_limbs() {
    const TOP: u64 = 1 << 63;
    let limbs = [0, 1, 2, 0x1234_5678_9abc_def1, TOP - 1, TOP, TOP + 1, TOP + (1 << 32), 0xb504_f333_f9de_6484, !1, !0];
    let pairs = || limbs.into_iter().flat_map(|high| limbs.map(|low| (high, low)));
    for (high, low) in pairs().filter(|&(high, _)| high >= TOP) {
        let (single, pair) = (LimbDivisor::new(high), PairDivisor::new(high, low));
        for (quotient, rest) in pairs() {
            let dividend = quotient as u128 * high as u128 + (rest % high) as u128;
            assert_eq!(single.divide((dividend >> 64) as u64, dividend as u64), (quotient, rest % high));
            for rest in [rest as u128, pair.value - 1 - rest as u128] {
                let (lowest, carry) = quotient.carrying_mul(low, rest as u64);
                let upper = quotient as u128 * high as u128 + carry as u128 + (rest >> 64);
                assert_eq!(pair.divide(upper, lowest), (quotient, rest));
            }
        }
    }
}
