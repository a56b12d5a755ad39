//! Wide residues one at a time, in scalar limbs, for every processor.

use crate::arch::chains::{FastestChains, with_chosen_chains};
use crate::arch::lanes::{Lanes, ShuffleLanes};
use crate::kernel::arithmetic::{Arithmetic, PlainArithmetic, Twiddle};
use crate::word::slices::{Chains, Plain};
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
/// The inverse range is `0..p`. The forward range is `0..R`: a carry or a borrow says when to correct by the `bound`,
/// which is cheaper than a comparison.
#[derive(Clone, Copy)]
pub struct LimbArithmetic<const N: usize> {
    modulus: WideModulus<N>,
    /// `2p` if that is below `R`, and else `p`.
    bound: [u64; N],
    /// `R` modulo `p`.
    radix: [u64; N],
    /// `floor(2^96 / (t + 1))` for the top limb `t` of `p`, if that has over 33 bits.
    reciprocal: Option<u64>,
    chains: FastestChains,
}

impl<const N: usize> LimbArithmetic<N> {
    pub fn new(modulus: WideModulus<N>, chains: FastestChains) -> Self {
        let (prime, top) = (modulus.value, modulus.value[N - 1]);
        Self {
            modulus,
            bound: if top >> 63 == 0 { wide::shifted_left(prime, 1) } else { prime },
            radix: modulus.encode(wide::from_word(1)),
            reciprocal: (top >> 33 != 0).then(|| ((1 << 96) / (top as u128 + 1)) as u64),
            chains,
        }
    }

    /// Returns `xy / R` below the bound, for a residue `y`. The schedule would have over a hundred copies of it inline.
    #[inline(never)]
    fn lazy_product(&self, x: &[u64; N], y: &[u64; N]) -> [u64; N] {
        debug_assert!(OneLane.at_most(*y, self.modulus.minus_one()));
        let (sum, carry) = with_chosen_chains!(self.chains, chains => self.modulus.lazy_montgomery_mul(chains, x, y));
        if self.modulus.value[N - 1] >> 63 == 0 { sum } else { self.modulus.reduce_once(sum, carry) }
    }

    #[inline(always)]
    fn product(&self, x: &[u64; N], y: &[u64; N]) -> [u64; N] {
        OneLane.reduce_once(self.lazy_product(x, y), self.modulus.value)
    }

    /// Takes any number to `0..p`. The quotient of the top limbs is too small by less than 2: rounding it loses less
    /// than 1, the lower limbs less than 1/3, and the reciprocal less than 2^-32.
    #[inline(never)]
    fn reduce(&self, x: &[u64; N]) -> [u64; N] {
        let Some(reciprocal) = self.reciprocal else { return self.product(x, &self.radix) };
        let (quotient, mut multiple) = (((x[N - 1] as u128 * reciprocal as u128) >> 96) as u64, [0; N]);
        Plain.add_product(&mut multiple, &self.modulus.value, quotient);
        self.residue(OneLane.reduce_once(OneLane.sub(*x, multiple), self.modulus.value))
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

    /// The product is below the bound, so one correction brings each result back into `0..R`.
    #[inline(always)]
    fn forward(self, x: [u64; N], y: [u64; N], w: Twiddle<[u64; N]>, _: bool) -> [[u64; N]; 2] {
        let y = self.lazy_product(&y, &w.value);
        let (sum, carry) = wide::add(x, y);
        [OneLane.sub(sum, wide::masked(self.bound, carry)), wide::sub_mod(x, y, self.bound)]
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
    const MOST_PRODUCTS: usize = usize::MAX;
    /// The sum divided by `R`, in the inverse range. That spares one of the two products of `mul_words`.
    type Sum = [u64; N];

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

    #[inline(always)]
    fn mul_lazy(self, x: [u64; N], y: [u64; N]) -> [u64; N] {
        self.product(&x, &self.reduce(&y))
    }

    fn lazy_divisor(self) -> [u64; N] {
        self.radix
    }

    #[inline(always)]
    fn empty_sum(self) -> [u64; N] {
        self.lanes().splat([0; N])
    }

    #[inline(always)]
    fn accumulate(self, sum: [u64; N], x: [u64; N], y: [u64; N]) -> [u64; N] {
        self.add(sum, self.mul_lazy(x, y))
    }

    #[inline(always)]
    fn total(self, sum: [u64; N]) -> [u64; N] {
        self.product(&sum, &self.modulus.radix_squared)
    }
}
