//! Wide residues one at a time, in scalar limbs, for every processor.

use crate::arch::lanes::{Lanes, ShuffleLanes};
use crate::kernel::arithmetic::{Arithmetic, PlainArithmetic, Twiddle};
use crate::word::wide::{self, WideModulus};

/// A number of `N` limbs as a vector of one lane.
#[derive(Clone, Copy)]
pub struct OneLane<const N: usize>;

impl<const N: usize> Lanes for OneLane<N> {
    type Word = [u64; N];
    type Vector = [u64; N];
    const COUNT: usize = 1;

    fn vectorize<R>(self, body: impl FnOnce() -> R) -> R {
        body()
    }

    #[inline(always)]
    fn splat(self, word: [u64; N]) -> [u64; N] {
        word
    }

    #[inline(always)]
    fn load(self, words: &[[u64; N]]) -> [u64; N] {
        words[0]
    }

    #[inline(always)]
    fn store(self, words: &mut [[u64; N]], x: [u64; N]) {
        words[0] = x;
    }

    #[inline(always)]
    fn add(self, x: [u64; N], y: [u64; N]) -> [u64; N] {
        wide::add(x, y).0
    }

    #[inline(always)]
    fn sub(self, x: [u64; N], y: [u64; N]) -> [u64; N] {
        wide::sub(x, y).0
    }

    #[inline(always)]
    fn reduce_once(self, x: [u64; N], bound: [u64; N]) -> [u64; N] {
        wide::sub_mod(x, bound, bound)
    }

    fn at_most(self, x: [u64; N], limit: [u64; N]) -> bool {
        !wide::sub(limit, x).1
    }
}

impl<const N: usize> ShuffleLanes for OneLane<N> {
    #[inline(always)]
    fn zip(self, x: [u64; N], y: [u64; N]) -> [[u64; N]; 2] {
        [x, y]
    }

    #[inline(always)]
    fn unzip(self, x: [u64; N], y: [u64; N]) -> [[u64; N]; 2] {
        [x, y]
    }

    #[inline(always)]
    fn repeat(self, words: &[[u64; N]]) -> [u64; N] {
        words[0]
    }
}

/// Montgomery's arithmetic with `R = 2^(64 N)`. Only twiddles are in Montgomery form.
///
/// The inverse range is `0..p`. The forward range is `0..R`: a carry or a borrow says when to correct by `p`, which is
/// cheaper than a comparison.
#[derive(Clone, Copy)]
pub struct LimbArithmetic<const N: usize> {
    modulus: WideModulus<N>,
    /// `R` modulo `p`.
    radix: [u64; N],
    /// The zero bits above `p`.
    spare_bits: u32,
}

impl<const N: usize> LimbArithmetic<N> {
    pub fn new(modulus: WideModulus<N>) -> Self {
        Self { modulus, radix: modulus.encode(wide::from_word(1)), spare_bits: 64 * N as u32 - modulus.bits() }
    }

    /// Out of line, as the schedule would have over a hundred copies of it.
    #[inline(never)]
    fn product(&self, x: &[u64; N], y: &[u64; N]) -> [u64; N] {
        self.modulus.montgomery_mul(*x, self.residue(*y))
    }

    /// Takes any number to `0..p`: by long division in binary if that is short, or else by a product.
    #[inline(never)]
    fn reduce(&self, x: &[u64; N]) -> [u64; N] {
        const SHORT_DIVISION: u32 = 3;
        if self.spare_bits > SHORT_DIVISION {
            return self.product(x, &self.radix);
        }
        let multiple = |bits| wide::shifted_left(self.modulus.value, bits);
        (0..=self.spare_bits).rfold(*x, |x, bits| OneLane.reduce_once(x, multiple(bits)))
    }
}

impl<const N: usize> Arithmetic for LimbArithmetic<N> {
    type Lanes = OneLane<N>;
    type Field = WideModulus<N>;
    const HAS_COMPANIONS: bool = false;

    #[inline(always)]
    fn lanes(self) -> OneLane<N> {
        OneLane
    }

    fn modulus(self) -> WideModulus<N> {
        self.modulus
    }

    fn encode(self, residue: [u64; N]) -> [u64; N] {
        self.modulus.encode(residue)
    }

    #[inline(always)]
    fn prepare(self, x: [u64; N]) -> Twiddle<[u64; N]> {
        Twiddle { value: x, companion: x }
    }

    #[inline(always)]
    fn mul(self, x: [u64; N], w: Twiddle<[u64; N]>) -> [u64; N] {
        self.product(&x, &w.value)
    }

    #[inline(always)]
    fn add(self, x: [u64; N], y: [u64; N]) -> [u64; N] {
        self.modulus.add(self.residue(x), self.residue(y))
    }

    #[inline(always)]
    fn sub(self, x: [u64; N], y: [u64; N]) -> [u64; N] {
        self.modulus.sub(self.residue(x), self.residue(y))
    }

    /// The product is below `p`, so one correction brings each result back into `0..R`.
    #[inline(always)]
    fn forward(self, x: [u64; N], y: [u64; N], w: Twiddle<[u64; N]>, _: bool) -> [[u64; N]; 2] {
        let (prime, y) = (self.modulus.value, self.mul(y, w));
        let (sum, carry) = wide::add(x, y);
        [OneLane.sub(sum, wide::masked(prime, carry)), wide::sub_mod(x, y, prime)]
    }

    #[inline(always)]
    fn inverse(self, x: [u64; N], y: [u64; N], w: Twiddle<[u64; N]>, _: bool) -> [[u64; N]; 2] {
        [self.add(x, y), self.mul(self.sub(x, y), w)]
    }

    #[inline(always)]
    fn residue(self, x: [u64; N]) -> [u64; N] {
        debug_assert!(OneLane.at_most(x, self.modulus.minus_one()));
        x
    }
}

impl<const N: usize> PlainArithmetic for LimbArithmetic<N> {
    const MULTIPLIES_WORDS: bool = true;

    #[inline(always)]
    fn accept(self, word: [u64; N]) -> [u64; N] {
        self.reduce(&word)
    }

    #[inline(always)]
    fn release(self, x: [u64; N]) -> [u64; N] {
        self.reduce(&x)
    }

    #[inline(always)]
    fn mul_words(self, x: [u64; N], y: [u64; N]) -> [u64; N] {
        self.product(&x, &self.product(&y, &self.modulus.radix_squared))
    }
}
