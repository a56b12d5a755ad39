//! Integer lanes with Montgomery's multiplication, for primes that fill the word.
//!
//! With `R` the range of a word, the factor `c` is kept as `w = cR mod p`, with the companion `w' = w / p mod R`. For any
//! word `x` and `q = xw' mod R`, the number `(xw - qp) / R` is an integer in `-p..p`, and congruent to `xc`.

use super::{Arithmetic, PlainArithmetic, Twiddle, triple};
use crate::arch::lanes::{IntegerLanes, ShuffleLanes};
use crate::word::{Modulus, Unsigned};

/// Arithmetic modulo `p > R / 2`, where `R` is the range of a word. No room is left to be lazy: both ranges are
/// `0..p`. Only twiddles are in Montgomery form, so a product by one is a plain residue.
///
/// `GOLDILOCKS` says that `p` is 2^64 - 2^32 + 1, whose multiples need no multiplier.
#[derive(Clone, Copy)]
pub struct Montgomery<L: IntegerLanes, const GOLDILOCKS: bool> {
    lanes: L,
    modulus: Modulus,
    /// `1 / p` modulo `R`.
    word_inverse: L::Word,
    /// `R` modulo `p`.
    radix: u64,
    /// `R^2` modulo `p`.
    radix_squared: L::Word,
}

impl<L: IntegerLanes, const GOLDILOCKS: bool> Montgomery<L, GOLDILOCKS>
where
    L::Word: Unsigned,
{
    pub fn new(lanes: L, modulus: Modulus) -> Self {
        assert!(modulus.value % 2 == 1 && modulus.value >> (L::Word::BITS - 1) == 1);
        let radix = modulus.reduce_u128(1 << L::Word::BITS);
        let word_inverse = L::Word::truncate(modulus.word_inverse());
        Self { lanes, modulus, word_inverse, radix, radix_squared: L::Word::truncate(modulus.mul(radix, radix)) }
    }

    #[inline(always)]
    fn prime(self) -> L::Vector {
        self.lanes.splat(L::Word::truncate(self.modulus.value))
    }
}

impl<L: IntegerLanes, const GOLDILOCKS: bool> Arithmetic for Montgomery<L, GOLDILOCKS>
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

    fn encode(self, residue: u64) -> L::Word {
        L::Word::truncate(self.modulus.mul(residue, self.radix))
    }

    #[inline(always)]
    fn prepare(self, x: L::Vector) -> Twiddle<L::Vector> {
        Twiddle { value: x, companion: self.lanes.mul_low(x, self.lanes.splat(self.word_inverse)) }
    }

    /// Accepts any word: `xw` and the multiple of `p` have equal low words, and high words below `p`.
    #[inline(always)]
    fn mul(self, x: L::Vector, w: Twiddle<L::Vector>) -> L::Vector {
        let quotient = self.lanes.mul_low(x, w.companion);
        let [product, multiple] = match self.lanes.goldilocks_high_words(x, w.value, quotient) {
            Some(words) if GOLDILOCKS => words,
            _ => [self.lanes.mul_high(x, w.value), self.lanes.mul_high(quotient, self.prime())],
        };
        self.residue(self.lanes.sub_mod(product, multiple, self.prime()))
    }

    #[inline(always)]
    fn add(self, x: L::Vector, y: L::Vector) -> L::Vector {
        self.lanes.sub_mod(self.residue(x), self.lanes.sub(self.prime(), self.residue(y)), self.prime())
    }

    #[inline(always)]
    fn sub(self, x: L::Vector, y: L::Vector) -> L::Vector {
        self.lanes.sub_mod(self.residue(x), self.residue(y), self.prime())
    }

    #[inline(always)]
    fn forward(self, x: L::Vector, y: L::Vector, w: Twiddle<L::Vector>, _: bool) -> [L::Vector; 2] {
        let y = self.mul(y, w);
        [self.add(x, y), self.sub(x, y)]
    }

    #[inline(always)]
    fn inverse(self, x: L::Vector, y: L::Vector, w: Twiddle<L::Vector>, _: bool) -> [L::Vector; 2] {
        [self.add(x, y), self.mul(self.sub(x, y), w)]
    }

    #[inline(always)]
    fn residue(self, x: L::Vector) -> L::Vector {
        debug_assert!(self.lanes.at_most(x, L::Word::truncate(self.modulus.value.wrapping_sub(1))));
        x
    }
}

impl<L: IntegerLanes + ShuffleLanes, const GOLDILOCKS: bool> PlainArithmetic for Montgomery<L, GOLDILOCKS>
where
    L::Word: Unsigned,
{
    const MULTIPLIES_WORDS: bool = true;
    const MOST_PRODUCTS: usize = triple::MOST_PRODUCTS;
    type Sum = [L::Vector; 3];

    /// Any word is below `2p`.
    #[inline(always)]
    fn accept(self, word: L::Vector) -> L::Vector {
        self.lanes.sub_mod(word, self.prime(), self.prime())
    }

    #[inline(always)]
    fn release(self, x: L::Vector) -> L::Vector {
        self.residue(x)
    }

    #[inline(always)]
    fn mul_words(self, x: L::Vector, y: L::Vector) -> L::Vector {
        let encoded = self.mul(y, self.prepare(self.lanes.splat(self.radix_squared)));
        self.mul(x, self.prepare(encoded))
    }

    #[inline(always)]
    fn mul_lazy(self, x: L::Vector, y: L::Vector) -> L::Vector {
        self.mul(x, self.prepare(self.residue(y)))
    }

    fn lazy_divisor(self) -> u64 {
        self.radix
    }

    #[inline(always)]
    fn empty_sum(self) -> [L::Vector; 3] {
        [self.lanes.splat(L::Word::default()); 3]
    }

    #[inline(always)]
    fn accumulate(self, sum: [L::Vector; 3], x: L::Vector, y: L::Vector) -> [L::Vector; 3] {
        triple::accumulate(self.lanes, sum, x, y)
    }

    #[inline(always)]
    fn total(self, [low, middle, top]: [L::Vector; 3]) -> L::Vector {
        let radix = self.prepare(self.lanes.splat(self.radix_squared));
        let radix_squared = self.prepare(self.mul(radix.value, radix));
        self.add(self.add(self.accept(low), self.mul(middle, radix)), self.mul(top, radix_squared))
    }
}
