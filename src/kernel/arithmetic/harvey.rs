//! Lanes with a multiplier of 52 bits, for any prime that leaves them two bits of room.
//!
//! The product is Shoup's, with `R = 2^52`: for `x < R` and the companion `w' = floor(wR / p)`, `xw - floor(xw' / R) p` lies
//! in `0..2p`. The forward range `0..4p` must fit the multiplier, so `p < 2^50`.

use super::{Arithmetic, PlainArithmetic, Twiddle};
use crate::arch::lanes::MaddLanes;
use crate::word::Modulus;
use core::ops::Range;

/// The moduli that this arithmetic accepts.
pub const MODULI: Range<u64> = 1 << 15..1 << 50;
const LOW_BITS: u64 = (1 << 52) - 1;

/// Harvey's butterflies on the low 52 bits of each lane. The multiplier ignores the other 12, so they may hold anything.
///
/// The inverse range is `0..2p`, and the forward range `0..4p`. With `2^s <= p < 2^(s + 1)`, the three bits from bit
/// `s` up place a value of the forward range to within `p`, so a table of eight tells what multiple to take away.
#[derive(Clone, Copy)]
pub struct Harvey<L> {
    lanes: L,
    modulus: Modulus,
    /// `s`.
    top_bit: u64,
    /// For each `q`, the multiple of `p` that takes `q 2^s` into `0..p`, and the one that takes it into `p..2p`.
    corrections: [[u64; 8]; 2],
    /// `floor(2^(52 + s) / p)`.
    reciprocal: u64,
    /// `-1 / p` modulo 2^52.
    negated_inverse: u64,
    /// 2^52 modulo `p`.
    radix: Twiddle<u64>,
}

impl<L: MaddLanes> Harvey<L> {
    pub fn new(lanes: L, modulus: Modulus) -> Self {
        let (p, top_bit) = (modulus.value, modulus.value.ilog2() as u64);
        assert!(MODULI.contains(&p) && p % 2 == 1);
        let correction = |offset: u64, q: u64| offset.wrapping_sub((q << top_bit) / p).wrapping_mul(p);
        let companion = |x: u64| modulus.divide_u128((x as u128) << 52).0;
        let radix = modulus.reduce(1 << 52);
        Self {
            lanes,
            modulus,
            top_bit,
            corrections: [0, 1].map(|offset| core::array::from_fn(|q| correction(offset, q as u64))),
            reciprocal: companion(1 << top_bit),
            negated_inverse: modulus.word_inverse().wrapping_neg(),
            radix: Twiddle { value: radix, companion: companion(radix) },
        }
    }

    #[inline(always)]
    fn times_prime(self, multiple: i64) -> L::Vector {
        self.lanes.splat(self.modulus.value.wrapping_mul(multiple as u64))
    }

    /// Unless the compiler sees that the count is below 64, it guards each shift with a mask and a copy.
    #[inline(always)]
    fn shift_right(self, x: L::Vector, bits: u64) -> L::Vector {
        self.lanes.shift_right(x, self.lanes.splat(bits % 64))
    }

    /// Takes the forward range to `0..2p`, plus `offset` times `p`.
    #[inline(always)]
    fn tighten(self, x: L::Vector, offset: usize) -> L::Vector {
        debug_assert!(self.below(x, 4));
        let (lanes, index) = (self.lanes, self.shift_right(x, self.top_bit));
        lanes.add(x, lanes.lookup(lanes.load(&self.corrections[offset]), index))
    }

    /// Adds a residue of `xw` in `0..2p` to `sum`: the quotient is the true one or one less.
    #[inline(always)]
    fn add_product(self, sum: L::Vector, x: L::Vector, w: Twiddle<L::Vector>) -> L::Vector {
        let lanes = self.lanes;
        let quotient = lanes.add_high(lanes.splat(0), x, w.companion);
        lanes.add_low(lanes.add_low(sum, x, w.value), quotient, self.times_prime(-1))
    }

    #[inline(always)]
    fn below(self, x: L::Vector, multiple: u64) -> bool {
        self.lanes.at_most(self.lanes.and(x, self.lanes.splat(LOW_BITS)), multiple * self.modulus.value - 1)
    }
}

impl<L: MaddLanes> Arithmetic for Harvey<L> {
    type Lanes = L;
    type Field = Modulus;

    #[inline(always)]
    fn lanes(self) -> L {
        self.lanes
    }

    fn modulus(self) -> Modulus {
        self.modulus
    }

    #[inline(always)]
    fn encode(self, residue: u64) -> u64 {
        residue
    }

    /// The companion is `floor(wR / p) = (wR - (wR mod p)) / p` for `R = 2^52`, an exact division that can be done
    /// modulo `R`.
    #[inline(always)]
    fn prepare(self, x: L::Vector) -> Twiddle<L::Vector> {
        let (lanes, remainder) = (self.lanes, self.residue(self.mul(x, self.splat(self.radix))));
        let companion = lanes.add_low(lanes.splat(0), remainder, lanes.splat(self.negated_inverse));
        Twiddle { value: self.residue(x), companion }
    }

    #[inline(always)]
    fn mul(self, x: L::Vector, w: Twiddle<L::Vector>) -> L::Vector {
        self.add_product(self.lanes.splat(0), x, w)
    }

    #[inline(always)]
    fn add(self, x: L::Vector, y: L::Vector) -> L::Vector {
        self.tighten(self.lanes.add(x, y), 0)
    }

    #[inline(always)]
    fn sub(self, x: L::Vector, y: L::Vector) -> L::Vector {
        self.tighten(self.lanes.sub(self.lanes.add(x, self.times_prime(2)), y), 0)
    }

    /// The first term is taken from `p..3p`, and the product from `-p..p`.
    #[inline(always)]
    fn forward(self, x: L::Vector, y: L::Vector, w: Twiddle<L::Vector>, _: bool) -> [L::Vector; 2] {
        debug_assert!(self.below(y, 4));
        let (x, y) = (self.tighten(x, 1), self.add_product(self.times_prime(-1), y, w));
        [self.lanes.add(x, y), self.lanes.sub(x, y)]
    }

    #[inline(always)]
    fn inverse(self, x: L::Vector, y: L::Vector, w: Twiddle<L::Vector>, _: bool) -> [L::Vector; 2] {
        debug_assert!(self.below(x, 2) && self.below(y, 2));
        [self.add(x, y), self.mul(self.lanes.sub(self.lanes.add(x, self.times_prime(2)), y), w)]
    }

    #[inline(always)]
    fn residue(self, x: L::Vector) -> L::Vector {
        debug_assert!(self.below(x, 2));
        self.lanes.reduce_once(self.lanes.and(x, self.lanes.splat(LOW_BITS)), self.times_prime(1))
    }
}

impl<L: MaddLanes> PlainArithmetic for Harvey<L> {
    const MULTIPLIES_WORDS: bool = false;
    /// Each half of a product is below 2^52, and a lane holds 2^12 of them.
    const MOST_PRODUCTS: usize = 1 << 12;
    type Sum = [L::Vector; 2];

    /// Leaves `0..1.375p`. The quotient comes from the top 52 bits, scaled by `2^(s - 12) >= 8`. Before that scale is
    /// shifted out, three roundings have each lost less than 1.
    #[inline(always)]
    fn accept(self, word: L::Vector) -> L::Vector {
        let lanes = self.lanes;
        let scaled =
            lanes.add_high(lanes.splat(0), lanes.shift_right(word, lanes.splat(12)), lanes.splat(self.reciprocal));
        lanes.add_low(word, self.shift_right(scaled, self.top_bit.wrapping_sub(12)), self.times_prime(-1))
    }

    #[inline(always)]
    fn release(self, x: L::Vector) -> L::Vector {
        debug_assert!(self.below(x, 4));
        let (lanes, x) = (self.lanes, self.lanes.and(x, self.lanes.splat(LOW_BITS)));
        lanes.reduce_once(lanes.reduce_once(x, self.times_prime(2)), self.times_prime(1))
    }

    /// Barrett's reduction. The factors are below `1.375p`, so their product over 2^s is below `3.8p`. Three roundings
    /// each take less than 1 from the quotient, which leaves the forward range.
    #[inline(always)]
    fn mul_words(self, x: L::Vector, y: L::Vector) -> L::Vector {
        let (lanes, zero, x, y) = (self.lanes, self.lanes.splat(0), self.accept(x), self.accept(y));
        let (low, high) = (lanes.add_low(zero, x, y), lanes.add_high(zero, x, y));
        let top = lanes.add_low(self.shift_right(low, self.top_bit), high, lanes.splat(1 << (52 - self.top_bit)));
        self.tighten(
            lanes.add_low(low, lanes.add_high(zero, top, lanes.splat(self.reciprocal)), self.times_prime(-1)),
            0,
        )
    }

    /// Montgomery's reduction. The high half of the product is below `2p * 4p / R < 2p`. The multiple of `p` that is taken
    /// away has the same low half, and a high half below `p`.
    #[inline(always)]
    fn mul_lazy(self, x: L::Vector, y: L::Vector) -> L::Vector {
        debug_assert!(self.below(y, 4));
        let (lanes, zero, x) = (self.lanes, self.lanes.splat(0), self.tighten(x, 0));
        let quotient = lanes.add_low(zero, lanes.add_low(zero, x, y), lanes.splat(self.negated_inverse.wrapping_neg()));
        let high = lanes.add_high(self.times_prime(1), x, y);
        self.tighten(lanes.sub(high, lanes.add_high(zero, quotient, self.times_prime(1))), 0)
    }

    fn lazy_divisor(self) -> u64 {
        self.radix.value
    }

    #[inline(always)]
    fn empty_sum(self) -> [L::Vector; 2] {
        [self.lanes.splat(0); 2]
    }

    #[inline(always)]
    fn accumulate(self, [low, high]: [L::Vector; 2], x: L::Vector, y: L::Vector) -> [L::Vector; 2] {
        [self.lanes.add_low(low, x, y), self.lanes.add_high(high, x, y)]
    }

    /// `1.375p` and a product stay in the forward range.
    #[inline(always)]
    fn total(self, [low, high]: [L::Vector; 2]) -> L::Vector {
        self.tighten(self.add_product(self.accept(low), self.accept(high), self.splat(self.radix)), 0)
    }
}
