//! `f64` lanes that hold exact integers, multiplied by fused multiply-add. `docs/exactness.md` has the argument.

use super::{Arithmetic, LeafArithmetic, PlainArithmetic, Twiddle};
use crate::arch::lanes::{FloatLanes, ShuffleLanes};
use crate::word::Modulus;
use core::ops::Range;

/// The moduli that this arithmetic accepts.
pub const MODULI: Range<u64> = 1 << 14..5 << 47;
/// The forward range is this many times `p` either side of zero.
pub const FORWARD_BOUND: f64 = 2.0;
/// The inverse range is this many times `p` either side of zero.
pub const INVERSE_BOUND: f64 = 1.5;

/// Adding this to a number below 2^51 in magnitude rounds it to an integer, which the low bits then hold.
pub const ROUNDER: f64 = 1.5 * power_of_two(52);

/// The offset of an `ExactSum` of residues. Floats near it lie 2^50 apart.
const SUM_OFFSET: f64 = 1.5 * power_of_two(102);

pub const fn power_of_two(exponent: u32) -> f64 {
    f64::from_bits((1023 + exponent as u64) << 52)
}

/// Arithmetic on signed residues. Twiddles are at most `(p + 1) / 2` in magnitude.
#[derive(Clone, Copy)]
pub struct Float<L> {
    lanes: L,
    modulus: Modulus,
    prime: f64,
    reciprocal: f64,
}

impl<L: FloatLanes> Float<L> {
    pub fn new(lanes: L, modulus: Modulus) -> Self {
        assert!(modulus.value < MODULI.end);
        let prime = modulus.value as f64;
        Self { lanes, modulus, prime, reciprocal: 1.0 / prime }
    }

    #[inline(always)]
    pub fn reciprocal(self) -> L::Vector {
        self.lanes.splat_float(self.reciprocal)
    }

    /// Takes an integer in `0..2p`, in the low 52 bits of each lane, to `-p..p`.
    #[inline(always)]
    pub fn centre_low_bits(self, x: L::Vector) -> L::Vector {
        // Under this exponent the low 52 bits are an integer.
        let raised = self.lanes.add(self.lanes.masked(x, (1 << 52) - 1), self.lanes.splat_float(power_of_two(52)));
        self.lanes.float_sub(raised, self.lanes.splat_float(power_of_two(52) + self.prime))
    }

    /// Returns the integer nearest to `xy`, which must be below 2^51 in magnitude.
    #[inline(always)]
    fn round_product(self, x: L::Vector, y: L::Vector) -> L::Vector {
        let (lanes, rounder) = (self.lanes, self.lanes.splat_float(ROUNDER));
        let rounded = lanes.float_sub(lanes.mul_add(x, y, rounder), rounder);
        debug_assert!(self.at_most(rounded, power_of_two(51) - 1.0));
        rounded
    }

    /// Returns `x - qp`, where `q` is the integer nearest to `estimate / p`.
    #[inline(always)]
    fn remainder(self, x: L::Vector, estimate: L::Vector) -> L::Vector {
        let quotient = self.round_product(estimate, self.reciprocal());
        self.lanes.neg_mul_add(quotient, self.lanes.splat_float(self.prime), x)
    }

    /// Takes an integer below 2^53 in magnitude to at most `p / 2 + |x| / 2^53`.
    #[inline(always)]
    pub fn tighten(self, x: L::Vector) -> L::Vector {
        self.remainder(x, x)
    }

    /// Takes `high + low` to at most `p / 2 + |high + low| / 2^52`, for `|low| <= 2^52 + 2^32` and a quotient below
    /// 2^51. What remains of `high` is nearly `-low`, so it is below 2^53, and exact.
    #[inline(always)]
    pub fn reduce_sum(self, high: L::Vector, low: L::Vector) -> L::Vector {
        self.lanes.float_add(self.remainder(high, self.lanes.float_add(high, low)), low)
    }

    /// Takes `|xy| <= 1.01 p^2` to at most `0.8p`: `p / 2`, and `xy / 2^52` for the roundings of `high` and of its quotient.
    #[inline(always)]
    fn reduced_product(self, x: L::Vector, y: L::Vector) -> L::Vector {
        let high = self.lanes.float_mul(x, y);
        self.lanes.float_add(self.remainder(high, high), self.lanes.mul_sub(x, y, high))
    }

    #[inline(always)]
    fn within(self, x: L::Vector, multiple: f64) -> bool {
        self.at_most(x, multiple * self.prime)
    }

    /// Doubling the bits drops the sign, and leaves words that are ordered as the magnitudes are.
    #[inline(always)]
    fn at_most(self, x: L::Vector, magnitude: f64) -> bool {
        self.lanes.at_most(self.lanes.add(x, x), magnitude.to_bits() << 1)
    }
}

/// A sum of products, kept exactly as `high - offset + low`.
///
/// The offset is 1.5 times a power of two so large that `high` keeps its exponent. Then each step of `high` is
/// exact, and the fused operation recovers exactly what its rounding lost.
#[derive(Clone, Copy)]
pub struct ExactSum<V> {
    pub high: V,
    pub low: V,
}

impl<V: Copy> ExactSum<V> {
    /// Starts at `offset + xy`.
    #[inline(always)]
    pub fn new<L: FloatLanes<Vector = V>>(lanes: L, offset: V, x: V, y: V) -> Self {
        let high = lanes.mul_add(x, y, offset);
        Self { high, low: lanes.mul_add(x, y, lanes.float_sub(offset, high)) }
    }

    #[inline(always)]
    pub fn add<L: FloatLanes<Vector = V>>(self, lanes: L, x: V, y: V) -> Self {
        let next = Self::new(lanes, self.high, x, y);
        Self { high: next.high, low: lanes.float_add(self.low, next.low) }
    }
}

impl<L: FloatLanes> Arithmetic for Float<L> {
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
        (residue as i64 as f64).to_bits()
    }

    #[inline(always)]
    fn prepare(self, x: L::Vector) -> Twiddle<L::Vector> {
        let value = self.tighten(x);
        Twiddle { value, companion: self.lanes.float_mul(value, self.reciprocal()) }
    }

    /// Takes `|x| <= 3.75 * 2^50`, which covers `6p`, to at most `p / 2 + |x| p / 2^53`.
    ///
    /// `high + low` is the product exactly. The companion is `w / p` after two roundings, so the quotient is off by
    /// at most `1 / 2 + |x| / 2^53`. What remains of `high` is then an integer below 2^53, and exact.
    #[inline(always)]
    fn mul(self, x: L::Vector, w: Twiddle<L::Vector>) -> L::Vector {
        let lanes = self.lanes;
        let quotient = self.round_product(x, w.companion);
        let high = lanes.float_mul(x, w.value);
        let low = lanes.mul_sub(x, w.value, high);
        lanes.float_add(lanes.neg_mul_add(quotient, lanes.splat_float(self.prime), high), low)
    }

    #[inline(always)]
    fn add(self, x: L::Vector, y: L::Vector) -> L::Vector {
        self.tighten(self.lanes.float_add(x, y))
    }

    #[inline(always)]
    fn sub(self, x: L::Vector, y: L::Vector) -> L::Vector {
        self.tighten(self.lanes.float_sub(x, y))
    }

    /// Two layers take `2p` to `1.87p`: `p / 2` for the tightened term, `0.66p` and `0.71p` for two products.
    #[inline(always)]
    fn forward(self, x: L::Vector, y: L::Vector, w: Twiddle<L::Vector>, tighten: bool) -> [L::Vector; 2] {
        debug_assert!(self.within(x, FORWARD_BOUND));
        let (x, y) = (if tighten { self.tighten(x) } else { x }, self.mul(y, w));
        [self.lanes.float_add(x, y), self.lanes.float_sub(x, y)]
    }

    /// Two layers take `1.5p` to `1.47p`, the sum of two products of `3p`. No factor exceeds `6p`.
    #[inline(always)]
    fn inverse(self, x: L::Vector, y: L::Vector, w: Twiddle<L::Vector>, tighten: bool) -> [L::Vector; 2] {
        let bound = if tighten { 2.0 * INVERSE_BOUND } else { INVERSE_BOUND };
        debug_assert!(self.within(x, bound) && self.within(y, bound));
        let sum = self.lanes.float_add(x, y);
        [if tighten { self.tighten(sum) } else { sum }, self.mul(self.lanes.float_sub(x, y), w)]
    }

    #[inline(always)]
    fn residue(self, x: L::Vector) -> L::Vector {
        debug_assert!(self.within(x, 0.99));
        let lanes = self.lanes;
        let positive = lanes.float_add(x, lanes.splat_float(ROUNDER + self.prime));
        lanes.reduce_once(lanes.sub(positive, lanes.splat_float(ROUNDER)), lanes.splat(self.modulus.value))
    }
}

/// Leaves take `0.54p`. At most 8 products sum to `2.2 p^2 < 2^100`, with low parts of at most 2^49 each.
impl<L: FloatLanes> LeafArithmetic for Float<L> {
    fn leaf_divisor(self) -> u64 {
        1
    }

    #[inline(always)]
    fn settle(self, x: L::Vector) -> L::Vector {
        debug_assert!(self.within(x, FORWARD_BOUND));
        self.tighten(x)
    }

    /// For `p < 2^49`, a forward pass gives at most `1.79p`. Four products of that by `0.54p` sum to less than `3.9 p^2`.
    /// The sum's quotient by `p` is below 2^51, so `reduce_leaf` gives at most `p`.
    #[inline(always)]
    fn takes_unsettled(self) -> bool {
        L::COUNT <= 4 && self.modulus.value >> 49 == 0
    }

    #[inline(always)]
    fn wrap(self, x: L::Vector, w: Twiddle<L::Vector>, negate: bool) -> L::Vector {
        let product = self.mul(x, w);
        debug_assert!(self.within(product, 0.54));
        if negate { self.lanes.float_sub(self.lanes.splat(0), product) } else { product }
    }

    #[inline(always)]
    fn leaf(self, a: &[u64], window: &[u64]) -> [L::Vector; 2] {
        let lanes = self.lanes;
        let offset = lanes.splat_float(SUM_OFFSET);
        let mut sum = ExactSum::new(lanes, offset, lanes.splat(a[0]), lanes.load(&window[L::COUNT..]));
        for i in 1..L::COUNT {
            sum = sum.add(lanes, lanes.splat(a[i]), lanes.load(&window[L::COUNT - i..]));
        }
        [sum.low, lanes.float_sub(sum.high, offset)]
    }

    #[inline(always)]
    fn reduce_leaf(self, [low, high]: [L::Vector; 2]) -> L::Vector {
        self.reduce_sum(high, low)
    }

    #[inline(always)]
    fn lift(self, x: L::Vector) -> L::Vector {
        let rounder = self.lanes.splat_float(ROUNDER);
        self.lanes.float_sub(self.lanes.add(x, rounder), rounder)
    }
}

impl<L: FloatLanes + ShuffleLanes> PlainArithmetic for Float<L> {
    const MULTIPLIES_WORDS: bool = false;
    /// Factors are at most `p / 2 + 2^12`, so the bounds of a leaf hold.
    const MOST_PRODUCTS: usize = 8;
    type Sum = ExactSum<L::Vector>;

    /// Each half of the word goes under an exponent that gives it its weight. The result is at most `p / 2 + 2^12`.
    #[inline(always)]
    fn accept(self, word: L::Vector) -> L::Vector {
        let lanes = self.lanes;
        let [low, high] = lanes.split_words(word);
        let low = lanes.add(low, lanes.splat_float(power_of_two(52)));
        let high = lanes.add(high, lanes.splat_float(power_of_two(84)));
        self.reduce_sum(lanes.float_sub(high, lanes.splat_float(power_of_two(84) + power_of_two(52))), low)
    }

    #[inline(always)]
    fn release(self, x: L::Vector) -> L::Vector {
        self.residue(self.tighten(x))
    }

    #[inline(always)]
    fn mul_words(self, x: L::Vector, y: L::Vector) -> L::Vector {
        self.reduced_product(self.accept(x), self.accept(y))
    }

    #[inline(always)]
    fn mul_lazy(self, x: L::Vector, y: L::Vector) -> L::Vector {
        debug_assert!(self.within(y, FORWARD_BOUND));
        self.reduced_product(self.tighten(x), y)
    }

    fn lazy_divisor(self) -> u64 {
        1
    }

    #[inline(always)]
    fn empty_sum(self) -> ExactSum<L::Vector> {
        ExactSum { high: self.lanes.splat_float(SUM_OFFSET), low: self.lanes.splat(0) }
    }

    #[inline(always)]
    fn accumulate(self, sum: ExactSum<L::Vector>, x: L::Vector, y: L::Vector) -> ExactSum<L::Vector> {
        debug_assert!(self.at_most(x, self.prime / 2.0 + 4097.0) && self.at_most(y, self.prime / 2.0 + 4097.0));
        sum.add(self.lanes, x, y)
    }

    #[inline(always)]
    fn total(self, sum: ExactSum<L::Vector>) -> L::Vector {
        self.reduce_sum(self.lanes.float_sub(sum.high, self.lanes.splat_float(SUM_OFFSET)), sum.low)
    }

    #[inline(always)]
    fn factor_of_lazy(self, x: L::Vector) -> L::Vector {
        self.tighten(x)
    }
}
