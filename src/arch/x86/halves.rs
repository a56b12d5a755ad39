//! Products of `u64` lanes, from a multiplier that takes only 32 bits of each.

use crate::arch::lanes::{FloatLanes, IntegerLanes};

pub trait HalfLanes: FloatLanes {
    /// Multiplies the low halves.
    fn mul_halves(self, x: Self::Vector, y: Self::Vector) -> Self::Vector;
    fn swap_halves(self, x: Self::Vector) -> Self::Vector;
    /// See `IntegerLanes::sub_mod`.
    fn sub_or_wrap(self, x: Self::Vector, y: Self::Vector, modulus: Self::Vector) -> Self::Vector;
}

impl<L: HalfLanes> IntegerLanes for L {
    #[inline(always)]
    fn mul_low(self, x: L::Vector, y: L::Vector) -> L::Vector {
        self.wrapping_mul(x, y)
    }

    /// No partial sum exceeds 2^64 - 1.
    #[inline(always)]
    fn mul_high(self, x: L::Vector, y: L::Vector) -> L::Vector {
        let (x_high, y_high) = (self.swap_halves(x), self.swap_halves(y));
        let [_, carry] = self.split_words(self.mul_halves(x, y));
        let [middle, first] = self.split_words(self.add(self.mul_halves(x_high, y), carry));
        let [_, second] = self.split_words(self.add(self.mul_halves(x, y_high), middle));
        self.add(self.add(self.mul_halves(x_high, y_high), first), second)
    }

    #[inline(always)]
    fn sub_mod(self, x: L::Vector, y: L::Vector, modulus: L::Vector) -> L::Vector {
        self.sub_or_wrap(x, y, modulus)
    }

    /// Omits the product of the low halves, and the low halves of both cross products. Each is worth less than 1 in the
    /// result, which is so at most 2 too small.
    #[inline(always)]
    fn rough_mul_high(self, x: L::Vector, y: L::Vector) -> Option<L::Vector> {
        let (x_high, y_high) = (self.swap_halves(x), self.swap_halves(y));
        let [_, first] = self.split_words(self.mul_halves(x_high, y));
        let [_, second] = self.split_words(self.mul_halves(x, y_high));
        Some(self.add(self.add(self.mul_halves(x_high, y_high), first), second))
    }

    /// With `quotient = high 2^32 + low` and `p = 2^64 - 2^32 + 1`, `quotient p = (quotient - high) 2^64 + (high - low)
    /// 2^32 + low`. The difference `x y - quotient p` is a multiple of 2^64, and the product of the low halves of `x`
    /// and `y` is below 2^64. So that product is not computed: rounding the other terms up gives the same multiple. No
    /// partial sum exceeds 2^64 - 1.
    #[inline(always)]
    fn goldilocks_high_words(self, x: L::Vector, y: L::Vector, quotient: L::Vector) -> Option<[L::Vector; 2]> {
        let (x_high, y_high, [low, high]) = (self.swap_halves(x), self.swap_halves(y), self.split_words(quotient));
        let [middle, first] = self.split_words(self.add(self.mul_halves(x_high, y), low));
        let rounded = self.add(middle, self.sub(self.splat(u32::MAX.into()), high));
        let [_, second] = self.split_words(self.add(self.mul_halves(x, y_high), rounded));
        Some([self.add(self.add(self.mul_halves(x_high, y_high), first), second), self.sub(quotient, high)])
    }
}
