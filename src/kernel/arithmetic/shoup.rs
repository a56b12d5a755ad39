//! Integer lanes with Shoup's multiplication and Harvey's lazy butterflies.
//!
//! With `R` the range of a word, a twiddle `w < p` has the companion `w' = floor(wR / p)`. For any word `x`,
//! `xw - floor(xw' / R) p` lies in `0..2p`, so the low words of both products give it. That needs an odd `p < R / 2`.

use super::{Arithmetic, LeafArithmetic, Twiddle};
use crate::arch::lanes::{IntegerLanes, SumLanes};
use crate::word::{Modulus, Unsigned};

/// Arithmetic modulo `p < R / 4` if `LAZY`, else `R / 4 < p < R / 2`, where `R` is the range of a word.
///
/// With `B = 2p` if `LAZY`, else `p`, the inverse range is `0..B` and the forward range `0..2B`, which fits a word.
#[derive(Clone, Copy)]
pub struct Shoup<L: IntegerLanes, const LAZY: bool> {
    lanes: L,
    modulus: Modulus,
    /// `1 / p` modulo `R`.
    word_inverse: L::Word,
    /// `R` modulo `p`.
    radix: Twiddle<L::Word>,
}

impl<L: IntegerLanes, const LAZY: bool> Shoup<L, LAZY>
where
    L::Word: Unsigned,
{
    pub fn new(lanes: L, modulus: Modulus) -> Self {
        let (p, bits) = (modulus.value as u128, L::Word::BITS);
        assert!(p % 2 == 1 && p >> (bits - 2) == !LAZY as u128);
        let radix = (1 << bits) % p;
        let word = |x: u128| L::Word::truncate(x as u64);
        let radix = Twiddle { value: word(radix), companion: word((radix << bits) / p) };
        Self { lanes, modulus, word_inverse: L::Word::truncate(modulus.word_inverse()), radix }
    }

    #[inline(always)]
    fn prime(self) -> L::Vector {
        self.lanes.splat(L::Word::truncate(self.modulus.value))
    }

    #[inline(always)]
    fn bound(self) -> L::Vector {
        self.lanes.splat(L::Word::truncate(self.modulus.value << LAZY as u32))
    }

    /// Takes `0..2B` to `0..B`.
    #[inline(always)]
    fn tighten(self, x: L::Vector) -> L::Vector {
        debug_assert!(self.within(x, 2));
        self.lanes.reduce_once(x, self.bound())
    }

    /// Returns `x - y + B`, in `0..2B`, for `x` and `y` in `0..B`.
    #[inline(always)]
    fn difference(self, x: L::Vector, y: L::Vector) -> L::Vector {
        debug_assert!(self.within(x, 1) && self.within(y, 1));
        self.lanes.sub(self.lanes.add(x, self.bound()), y)
    }

    /// Returns `(low + R high) / R` modulo `p`, in `0..B`, for `high` in `0..B`.
    ///
    /// The multiple of `p` taken away has the same low word, and a high word below `p`.
    #[inline(always)]
    fn divide_by_radix(self, low: L::Vector, high: L::Vector) -> L::Vector {
        let quotient = self.lanes.mul_low(low, self.lanes.splat(self.word_inverse));
        self.sub(high, self.lanes.mul_high(quotient, self.prime()))
    }

    #[inline(always)]
    fn within(self, x: L::Vector, bounds: u64) -> bool {
        self.lanes
            .at_most(x, L::Word::truncate((self.modulus.value << LAZY as u32).wrapping_mul(bounds).wrapping_sub(1)))
    }
}

impl<L: IntegerLanes, const LAZY: bool> Arithmetic for Shoup<L, LAZY>
where
    L::Word: Unsigned,
{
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
    fn encode(self, residue: u64) -> L::Word {
        L::Word::truncate(residue)
    }

    /// The companion is `floor(wR / p) = (wR - (wR mod p)) / p`, an exact division that can be done modulo `R`.
    #[inline(always)]
    fn prepare(self, x: L::Vector) -> Twiddle<L::Vector> {
        let remainder = self.residue(self.mul(x, self.splat(self.radix)));
        let factor = L::Word::truncate(self.word_inverse.into().wrapping_neg());
        Twiddle { value: self.residue(x), companion: self.lanes.mul_low(remainder, self.lanes.splat(factor)) }
    }

    /// Accepts any word: `quotient` is the true one or one less, so the remainder is in `0..2p`.
    #[inline(always)]
    fn mul(self, x: L::Vector, w: Twiddle<L::Vector>) -> L::Vector {
        let lanes = self.lanes;
        if let (true, Some(quotient)) = (LAZY, lanes.rough_mul_high(x, w.companion)) {
            // This quotient is up to 2 less than the usual one, so the remainder is in `0..4p`.
            return self.tighten(lanes.sub(lanes.mul_low(x, w.value), lanes.mul_low(quotient, self.prime())));
        }
        let quotient = lanes.mul_high(x, w.companion);
        let remainder = lanes.sub(lanes.mul_low(x, w.value), lanes.mul_low(quotient, self.prime()));
        if LAZY { remainder } else { self.tighten(remainder) }
    }

    #[inline(always)]
    fn add(self, x: L::Vector, y: L::Vector) -> L::Vector {
        self.tighten(self.lanes.add(x, y))
    }

    #[inline(always)]
    fn sub(self, x: L::Vector, y: L::Vector) -> L::Vector {
        self.tighten(self.difference(x, y))
    }

    #[inline(always)]
    fn forward(self, x: L::Vector, y: L::Vector, w: Twiddle<L::Vector>, _: bool) -> [L::Vector; 2] {
        let (x, y) = (self.tighten(x), self.mul(y, w));
        [self.lanes.add(x, y), self.difference(x, y)]
    }

    #[inline(always)]
    fn inverse(self, x: L::Vector, y: L::Vector, w: Twiddle<L::Vector>, _: bool) -> [L::Vector; 2] {
        [self.add(x, y), self.mul(self.difference(x, y), w)]
    }

    #[inline(always)]
    fn residue(self, x: L::Vector) -> L::Vector {
        debug_assert!(self.within(x, 1));
        if LAZY { self.lanes.reduce_once(x, self.prime()) } else { x }
    }
}

/// Leaves take `0..=p`. At most 16 products then sum to `16 p^2 < 4pR`, whose high word is in the forward range.
impl<L: SumLanes> LeafArithmetic for Shoup<L, true>
where
    L::Word: Unsigned,
{
    /// Single words of 64 bits would need a twiddle for each pair, which costs more than the products of a longer leaf.
    const LEAF: usize = if L::COUNT == 1 && L::Word::BITS == 64 { 8 } else { L::COUNT };

    fn leaf_divisor(self) -> u64 {
        self.radix.value.into()
    }

    #[inline(always)]
    fn settle(self, x: L::Vector) -> L::Vector {
        self.residue(self.tighten(x))
    }

    #[inline(always)]
    fn wrap(self, x: L::Vector, w: Twiddle<L::Vector>, negate: bool) -> L::Vector {
        let product = self.residue(self.mul(x, w));
        if negate { self.lanes.sub(self.prime(), product) } else { product }
    }

    #[inline(always)]
    fn leaf(self, a: &[L::Word], window: &[L::Word]) -> [L::Vector; 2] {
        let mut sum = self.lanes.zero_sum();
        for i in 0..Self::LEAF {
            sum = self.lanes.add_products(sum, a[i], &window[Self::LEAF - i..]);
        }
        self.lanes.halves(sum)
    }

    #[inline(always)]
    fn reduce_leaf(self, [low, high]: [L::Vector; 2]) -> L::Vector {
        self.divide_by_radix(low, self.tighten(high))
    }

    #[inline(always)]
    fn lift(self, x: L::Vector) -> L::Vector {
        self.lanes.add(x, self.prime())
    }
}

impl<L: IntegerLanes + crate::arch::lanes::ShuffleLanes, const LAZY: bool> super::PlainArithmetic for Shoup<L, LAZY>
where
    L::Word: Unsigned,
{
    const MULTIPLIES_WORDS: bool = true;
    const MOST_PRODUCTS: usize = super::triple::MOST_PRODUCTS;
    type Sum = [L::Vector; 3];

    /// Shoup's product by 1, without its first multiplication. A prime that is not lazy exceeds `R / 4`, so for it
    /// two conditional subtractions are enough.
    #[inline(always)]
    fn accept(self, word: L::Vector) -> L::Vector {
        if !LAZY {
            let twice = self.lanes.add(self.prime(), self.prime());
            return self.tighten(self.lanes.sub_mod(word, twice, twice));
        }
        let reciprocal = L::Word::truncate(self.modulus.barrett >> (64 - L::Word::BITS));
        let quotient = self.lanes.mul_high(word, self.lanes.splat(reciprocal));
        self.lanes.sub(word, self.lanes.mul_low(quotient, self.prime()))
    }

    #[inline(always)]
    fn release(self, x: L::Vector) -> L::Vector {
        self.residue(self.tighten(x))
    }

    /// `yR` is below `B`, and so is the high word of its product by any word.
    #[inline(always)]
    fn mul_words(self, x: L::Vector, y: L::Vector) -> L::Vector {
        let y = self.mul(y, self.splat(self.radix));
        self.divide_by_radix(self.lanes.mul_low(x, y), self.lanes.mul_high(x, y))
    }

    /// The tightened `y` is below `B`, and so is the high word of its product by any word.
    #[inline(always)]
    fn mul_lazy(self, x: L::Vector, y: L::Vector) -> L::Vector {
        let y = self.tighten(y);
        self.divide_by_radix(self.lanes.mul_low(x, y), self.lanes.mul_high(x, y))
    }

    fn lazy_divisor(self) -> u64 {
        self.radix.value.into()
    }

    /// Two products of `0..2p` sum to less than `8p^2 < 2^31`, which leaves room for another `2p`.
    #[inline(always)]
    fn is_tiny(self) -> bool {
        LAZY && L::Word::BITS == 32 && self.modulus.value >> 14 == 0
    }

    #[inline(always)]
    fn mul_tiny(self, x: L::Vector, y: L::Vector) -> L::Vector {
        debug_assert!(self.is_tiny() && self.within(x, 1) && self.within(y, 1));
        self.lanes.mul_low(x, y)
    }

    #[inline(always)]
    fn empty_sum(self) -> [L::Vector; 3] {
        [self.lanes.splat(L::Word::default()); 3]
    }

    #[inline(always)]
    fn accumulate(self, sum: [L::Vector; 3], x: L::Vector, y: L::Vector) -> [L::Vector; 3] {
        super::triple::accumulate(self.lanes, sum, x, y)
    }

    #[inline(always)]
    fn total(self, [low, middle, top]: [L::Vector; 3]) -> L::Vector {
        let radix = self.splat(self.radix);
        let radix_squared = self.prepare(self.mul(radix.value, radix));
        self.add(self.add(self.accept(low), self.mul(middle, radix)), self.mul(top, radix_squared))
    }
}
