//! Wide residues eight at a time, on a multiplier of 52 bits.

use super::digit_lanes::{DIGIT_BITS, DigitLanes, DigitVectors, digits_of};
use crate::arch::lanes::{Lanes, MaddLanes, inline_in_release, vectorize};
use crate::kernel::arithmetic::{Arithmetic, PlainArithmetic, Twiddle};
use crate::word::wide::{self, WideModulus};

/// Montgomery's arithmetic with `R = 2^(52 D)`, which is at least `16U`. `DigitLanes` defines `U` and the unit `M`. Only
/// twiddles are in Montgomery form.
///
/// The inverse range is `0..2M`. The forward range is `0..11U`: memory holds less than `U`, each layer adds less than
/// `2p`, and at most five layers lie between a load and a store.
#[derive(Clone, Copy)]
pub struct DigitArithmetic<L, const N: usize, const D: usize> {
    digits: DigitLanes<L, N, D>,
    modulus: WideModulus<N>,
    prime: [u64; D],
    /// `R` modulo `p`.
    radix: [u64; N],
    /// `R^2` modulo `p`.
    radix_squared: [u64; N],
}

// The long operations are inlined in release builds, which makes a transform 1.7 times as fast.
impl<L: MaddLanes, const N: usize, const D: usize> DigitArithmetic<L, N, D> {
    pub fn new(lanes: L, modulus: WideModulus<N>) -> Self {
        let radix = modulus.doubled(wide::from_word(1), DIGIT_BITS * D);
        let (digits, prime) = (DigitLanes::new(lanes, modulus), digits_of(&modulus.value));
        Self { digits, modulus, prime, radix, radix_squared: modulus.mul(radix, radix) }
    }

    /// Returns `xy / R` in `0..2p`, for a carried `y` and `xy < pR`. No digit sums more than `4D + 1` terms of 52 bits.
    #[inline(always)]
    fn product(&self, x: &DigitVectors<L, D>, y: &DigitVectors<L, D>) -> DigitVectors<L, D> {
        inline_in_release!(self.digits.lanes, {
            let (lanes, zero) = (self.digits.lanes, self.digits.lanes.splat(0));
            let mut sum = [zero; D];
            for digit in self.digits.factor(*x) {
                let mut high = [zero; D];
                for place in 0..D {
                    sum[place] = lanes.add_low(sum[place], digit, y[place]);
                    high[place] = lanes.add_high(zero, digit, y[place]);
                }
                let quotient = lanes.add_low(zero, sum[0], lanes.splat(self.modulus.negated_inverse));
                for place in 0..D {
                    sum[place] = lanes.add_low(sum[place], quotient, lanes.splat(self.prime[place]));
                    high[place] = lanes.add_high(high[place], quotient, lanes.splat(self.prime[place]));
                }
                high[0] = lanes.add(high[0], lanes.shift_right(sum[0], lanes.splat(DIGIT_BITS as u64)));
                for place in 1..D {
                    high[place - 1] = lanes.add(high[place - 1], sum[place]);
                }
                sum = high;
            }
            sum
        })
    }

    #[inline(always)]
    fn tighten(&self, x: &DigitVectors<L, D>) -> DigitVectors<L, D> {
        inline_in_release!(self.digits.lanes, self.digits.tighten(*x))
    }

    /// Takes the forward range to `0..2p`. Only a prime far shorter than its limbs needs this, so it is not worth a copy of
    /// `product` at each use.
    #[inline(never)]
    fn reduce_by_product(self, x: DigitVectors<L, D>) -> DigitVectors<L, D> {
        vectorize!(self.digits.lanes, self.product(&x, &self.digits.splat(self.radix)))
    }

    /// Takes `0..2p` to `0..p`.
    #[inline(always)]
    fn below_prime(&self, x: DigitVectors<L, D>) -> DigitVectors<L, D> {
        inline_in_release!(self.digits.lanes, {
            let x = self.digits.reduce_once(x, self.digits.constant(&self.prime, 0));
            debug_assert!(self.digits.at_most(x, self.modulus.minus_one()));
            self.digits.carried(x)
        })
    }

    /// Returns `x - y`, made positive by 2^`bits` times the `multiple` of the prime that has these digits.
    #[inline(always)]
    fn difference(
        &self,
        x: DigitVectors<L, D>,
        y: DigitVectors<L, D>,
        multiple: &[u64; D],
        bits: u32,
    ) -> DigitVectors<L, D> {
        self.digits.sub(self.digits.add(x, self.digits.constant(multiple, bits)), y)
    }
}

impl<L: MaddLanes, const N: usize, const D: usize> Arithmetic for DigitArithmetic<L, N, D> {
    type Lanes = DigitLanes<L, N, D>;
    type Field = WideModulus<N>;
    const TIGHTENS_SUMS_OF_PRODUCTS: bool = true;
    const HAS_COMPANIONS: bool = false;

    #[inline(always)]
    fn lanes(self) -> Self::Lanes {
        self.digits
    }

    fn modulus(self) -> WideModulus<N> {
        self.modulus
    }

    fn encode(self, residue: [u64; N]) -> [u64; N] {
        self.modulus.mul(residue, self.radix)
    }

    /// The schedule prepares only residues and products, which lie in `0..2p`.
    #[inline(always)]
    fn prepare(self, x: DigitVectors<L, D>) -> Twiddle<DigitVectors<L, D>> {
        let value = self.below_prime(x);
        Twiddle { value, companion: value }
    }

    #[inline(always)]
    fn mul(self, x: DigitVectors<L, D>, w: Twiddle<DigitVectors<L, D>>) -> DigitVectors<L, D> {
        self.product(&x, &w.value)
    }

    #[inline(always)]
    fn add(self, x: DigitVectors<L, D>, y: DigitVectors<L, D>) -> DigitVectors<L, D> {
        self.accept(self.digits.add(x, y))
    }

    #[inline(always)]
    fn sub(self, x: DigitVectors<L, D>, y: DigitVectors<L, D>) -> DigitVectors<L, D> {
        self.accept(self.difference(x, y, &self.digits.unit, 1))
    }

    #[inline(always)]
    fn forward(
        self,
        x: DigitVectors<L, D>,
        y: DigitVectors<L, D>,
        w: Twiddle<DigitVectors<L, D>>,
        _: bool,
    ) -> [DigitVectors<L, D>; 2] {
        let y = self.mul(y, w);
        [self.digits.add(x, y), self.difference(x, y, &self.prime, 1)]
    }

    /// A first layer leaves sums in `0..4M`. The second tightens, and its differences lie in `0..8M`.
    #[inline(always)]
    fn inverse(
        self,
        x: DigitVectors<L, D>,
        y: DigitVectors<L, D>,
        w: Twiddle<DigitVectors<L, D>>,
        tighten: bool,
    ) -> [DigitVectors<L, D>; 2] {
        let sum = if tighten { self.add(x, y) } else { self.digits.add(x, y) };
        [sum, self.mul(self.difference(x, y, &self.digits.unit, 1 + tighten as u32), w)]
    }

    #[inline(always)]
    fn residue(self, x: DigitVectors<L, D>) -> DigitVectors<L, D> {
        self.release(x)
    }
}

impl<L: MaddLanes, const N: usize, const D: usize> PlainArithmetic for DigitArithmetic<L, N, D> {
    const MULTIPLIES_WORDS: bool = true;
    const MOST_PRODUCTS: usize = usize::MAX;
    /// The sum divided by `R`, in the inverse range. That spares one of the two products of `mul_words`.
    type Sum = DigitVectors<L, D>;

    #[inline(always)]
    fn accept(self, word: DigitVectors<L, D>) -> DigitVectors<L, D> {
        self.tighten(&word)
    }

    #[inline(always)]
    fn release(self, x: DigitVectors<L, D>) -> DigitVectors<L, D> {
        self.below_prime(if self.digits.unit_is_prime { self.accept(x) } else { self.reduce_by_product(x) })
    }

    #[inline(always)]
    fn mul_words(self, x: DigitVectors<L, D>, y: DigitVectors<L, D>) -> DigitVectors<L, D> {
        self.product(&self.product(&x, &self.digits.splat(self.radix_squared)), &y)
    }

    #[inline(always)]
    fn mul_lazy(self, x: DigitVectors<L, D>, y: DigitVectors<L, D>) -> DigitVectors<L, D> {
        self.product(&x, &self.release(y))
    }

    fn lazy_divisor(self) -> [u64; N] {
        self.radix
    }

    #[inline(always)]
    fn empty_sum(self) -> DigitVectors<L, D> {
        self.lanes().splat([0; N])
    }

    #[inline(always)]
    fn accumulate(self, sum: DigitVectors<L, D>, x: DigitVectors<L, D>, y: DigitVectors<L, D>) -> DigitVectors<L, D> {
        self.add(sum, self.mul_lazy(x, y))
    }

    #[inline(always)]
    fn total(self, sum: DigitVectors<L, D>) -> DigitVectors<L, D> {
        self.product(&sum, &self.digits.splat(self.radix_squared))
    }
}
