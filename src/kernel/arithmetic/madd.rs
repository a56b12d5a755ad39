//! Lanes with a multiplier of 52 bits, for the engine's primes. `docs/exactness.md` has the argument.

use super::{Arithmetic, LeafArithmetic, Twiddle};
use crate::arch::lanes::MaddLanes;
use crate::word::Modulus;
use core::ops::Range;

/// The moduli that this arithmetic accepts: so near 2^49 that the three bits above it tell the multiple to take away.
pub const MODULI: Range<u64> = (1 << 49) - (1 << 43)..1 << 49;
const LOW_BITS: u64 = (1 << 52) - 1;

/// Adds a residue of `xw` in `0..p + xp / 2^52` to the low 52 bits of `sum`: the quotient is the true one or one less.
#[inline(always)]
pub fn add_product<L: MaddLanes>(
    lanes: L,
    prime: u64,
    sum: L::Vector,
    x: L::Vector,
    w: Twiddle<L::Vector>,
) -> L::Vector {
    let quotient = lanes.add_high(lanes.splat(0), x, w.companion);
    lanes.add_low(lanes.add_low(sum, x, w.value), quotient, lanes.splat(prime.wrapping_neg()))
}

/// Shoup's arithmetic on the low 52 bits of each lane. The multiplier ignores the other 12, so they may hold anything.
///
/// The inverse range is `0..2p`. The forward range is `p..6.25p`, so that a product can be taken away from it without a
/// test. *Tight* values lie in `0..1.25p`.
#[derive(Clone, Copy)]
pub struct Madd<L> {
    lanes: L,
    modulus: Modulus,
    /// `1 / p` modulo 2^52.
    word_inverse: u64,
    /// 2^52 modulo `p`.
    radix: Twiddle<u64>,
}

impl<L: MaddLanes> Madd<L> {
    pub fn new(lanes: L, modulus: Modulus) -> Self {
        assert!(MODULI.contains(&modulus.value));
        let value = modulus.reduce(1 << 52);
        let radix = Twiddle { value, companion: modulus.divide_u128((value as u128) << 52).0 };
        Self { lanes, modulus, word_inverse: modulus.word_inverse(), radix }
    }

    #[inline(always)]
    fn times_prime(self, multiple: i64) -> L::Vector {
        self.lanes.splat(self.modulus.value.wrapping_mul(multiple as u64))
    }

    /// Takes any value to a tight one, plus `offset` times `p`: from `q 2^49 + r` to `r + q (2^49 - p)`, with `q < 8`.
    #[inline(always)]
    fn tighten(self, x: L::Vector, offset: u64) -> L::Vector {
        let lanes = self.lanes;
        let table: [u64; 8] = core::array::from_fn(|q| offset.wrapping_sub(q as u64).wrapping_mul(self.modulus.value));
        lanes.add(x, lanes.lookup(lanes.load(&table), lanes.shift_right(x, lanes.splat(49))))
    }

    /// Whether `x` lies in this range of quarters of `p`.
    #[inline(always)]
    fn within(self, x: L::Vector, quarters: Range<u64>) -> bool {
        let (lanes, [start, end]) =
            (self.lanes, [quarters.start, quarters.end].map(|count| count * self.modulus.value / 4));
        lanes.at_most(lanes.sub(lanes.and(x, lanes.splat(LOW_BITS)), lanes.splat(start)), end - start - 1)
    }
}

impl<L: MaddLanes> Arithmetic for Madd<L> {
    type Lanes = L;
    type Field = Modulus;
    const TIGHTENS_SUMS_OF_PRODUCTS: bool = true;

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
        let companion = lanes.add_low(lanes.splat(0), remainder, lanes.splat(self.word_inverse.wrapping_neg()));
        Twiddle { value: self.residue(x), companion }
    }

    #[inline(always)]
    fn mul(self, x: L::Vector, w: Twiddle<L::Vector>) -> L::Vector {
        add_product(self.lanes, self.modulus.value, self.lanes.splat(0), x, w)
    }

    #[inline(always)]
    fn add(self, x: L::Vector, y: L::Vector) -> L::Vector {
        debug_assert!(self.within(x, 0..8) && self.within(y, 0..8));
        self.tighten(self.lanes.add(x, y), 0)
    }

    #[inline(always)]
    fn sub(self, x: L::Vector, y: L::Vector) -> L::Vector {
        debug_assert!(self.within(x, 0..8) && self.within(y, 0..8));
        self.tighten(self.lanes.sub(self.lanes.add(x, self.times_prime(2)), y), 0)
    }

    /// The product is taken from `-p..p`. Two layers take a tightened term, `3p..4.25p`, to the forward range. One
    /// layer takes that range to `0..7.25p`, which the multiplier still holds.
    #[inline(always)]
    fn forward(self, x: L::Vector, y: L::Vector, w: Twiddle<L::Vector>, tighten: bool) -> [L::Vector; 2] {
        debug_assert!(self.within(x, 4..25) && self.within(y, 0..29));
        let (x, y) = (
            if tighten { self.tighten(x, 3) } else { x },
            add_product(self.lanes, self.modulus.value, self.times_prime(-1), y, w),
        );
        [self.lanes.add(x, y), self.lanes.sub(x, y)]
    }

    /// A first layer leaves sums in `0..4p`. The second tightens, and its differences lie in `0..8p`.
    #[inline(always)]
    fn inverse(self, x: L::Vector, y: L::Vector, w: Twiddle<L::Vector>, tighten: bool) -> [L::Vector; 2] {
        let (lanes, bound) = (self.lanes, if tighten { 4 } else { 2 });
        debug_assert!(self.within(x, 0..4 * bound) && self.within(y, 0..4 * bound));
        let (sum, difference) = (lanes.add(x, y), lanes.sub(lanes.add(x, self.times_prime(bound as i64)), y));
        [if tighten { self.tighten(sum, 0) } else { sum }, self.mul(difference, w)]
    }

    #[inline(always)]
    fn residue(self, x: L::Vector) -> L::Vector {
        debug_assert!(self.within(x, 0..8));
        self.lanes.reduce_once(self.lanes.and(x, self.lanes.splat(LOW_BITS)), self.times_prime(1))
    }
}

/// A leaf multiplies tight values by values of up to `2p`. The high halves of eight products sum to at most `2.5p`.
impl<L: MaddLanes> LeafArithmetic for Madd<L> {
    fn leaf_divisor(self) -> u64 {
        self.radix.value
    }

    #[inline(always)]
    fn settle(self, x: L::Vector) -> L::Vector {
        self.tighten(x, 0)
    }

    #[inline(always)]
    fn wrap(self, x: L::Vector, w: Twiddle<L::Vector>, negate: bool) -> L::Vector {
        if negate { self.lanes.sub(self.times_prime(2), self.mul(x, w)) } else { self.mul(x, w) }
    }

    #[inline(always)]
    fn leaf(self, a: &[u64], window: &[u64]) -> [L::Vector; 2] {
        let (lanes, zero) = (self.lanes, self.lanes.splat(0));
        let (mut low, mut high) = (zero, self.times_prime(1));
        // A load from between two cache lines costs more than a slide.
        let (wrapped, b) = (lanes.load(window), lanes.load(&window[8..]));
        for (i, &x) in a[..8].iter().enumerate() {
            let (x, y) = (lanes.splat(x), lanes.slide(b, wrapped, i));
            (low, high) = (lanes.add_low(low, x, y), lanes.add_high(high, x, y));
        }
        [low, high]
    }

    /// Montgomery's reduction: the multiple of `p` taken away has the same low half, and a high half below `p`.
    #[inline(always)]
    fn reduce_leaf(self, [low, high]: [L::Vector; 2]) -> L::Vector {
        let (lanes, zero) = (self.lanes, self.lanes.splat(0));
        let quotient = lanes.add_low(zero, low, lanes.splat(self.word_inverse));
        let high = lanes.add(high, lanes.shift_right(low, lanes.splat(52)));
        debug_assert!(lanes.at_most(high, 4 * self.modulus.value));
        self.tighten(lanes.sub(high, lanes.add_high(zero, quotient, self.times_prime(1))), 0)
    }

    /// Leaves `2p..4p`, to which a product can be added.
    #[inline(always)]
    fn lift(self, x: L::Vector) -> L::Vector {
        self.lanes.add(x, self.times_prime(3))
    }
}
