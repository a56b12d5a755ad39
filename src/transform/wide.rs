//! What is particular to plans modulo a prime of several limbs: their checks, the size of their tables, and the choice
//! of arithmetic.

use super::select::{FindPointwise, NewKernel, PointwiseFinder, WithArithmetic};
use super::spec::{PlanField, Spec};
use super::{Makers, PlanWord, row_order};
use crate::arch::chains::FastestChains;
use crate::arch::isa::{Isa, with_madd};
use crate::arch::lanes::MaddLanes;
use crate::kernel::arithmetic::wide::{digits::DigitArithmetic, limbs::LimbArithmetic};
use crate::kernel::{group::GROUP, twiddles::MAX_RUN};
use crate::word::wide::{self, WideModulus, from_word};
use crate::word::wide_primes;
use crate::{Backend, Error, thresholds};

impl<const N: usize> PlanField for WideModulus<N> {
    const ZERO: [u64; N] = [0; N];

    fn number(word: u64) -> [u64; N] {
        from_word(word)
    }

    fn limbs(x: &[u64; N]) -> &[u64] {
        x
    }

    fn below(self, distance: u64) -> [u64; N] {
        wide::sub(self.value, from_word(distance)).0
    }

    fn reduce(self, x: [u64; N]) -> [u64; N] {
        WideModulus::reduce(self, x)
    }

    fn mul(self, x: [u64; N], y: [u64; N]) -> [u64; N] {
        WideModulus::mul(self, x, y)
    }

    fn inverse(self, x: [u64; N]) -> [u64; N] {
        WideModulus::inverse(self, x)
    }

    /// `-(p - 1) / order`, whose product by `order` is `1 - p`.
    fn inverse_of_order(self, order: usize) -> [u64; N] {
        self.sub([0; N], wide::shifted_right(self.minus_one(), order.ilog2()))
    }
}

impl<const N: usize> PlanWord for [u64; N] {
    type Field = WideModulus<N>;
    const SHARED_FROM: usize = thresholds::WIDE_TRANSFORM_THREADS;

    fn from_residue(residue: Self) -> Self {
        residue
    }

    fn to_number(self) -> Self {
        self
    }

    fn find_pointwise(spec: &Spec<WideModulus<N>>) -> FindPointwise<Self> {
        select::<PointwiseFinder, N>(spec)
    }

    /// There are two tables, or four on a coset. Together they take half as much memory as the data.
    fn stored_twiddles(spec: &Spec<WideModulus<N>>) -> usize {
        /// Beyond this the tables would only crowd the cache.
        const MOST: usize = 1 << 14;
        const { assert!(MOST.is_power_of_two() && MOST >= MAX_RUN) };
        (spec.len >> (2 + spec.top_node())).clamp(MAX_RUN, MOST)
    }

    fn reverse_order(isa: Isa, data: &mut [Self]) {
        // Moving a residue takes far less time than its butterflies, so threads pay later.
        row_order::reverse_arrays::<_, N>(isa, data.as_flattened_mut(), 4 * N * Self::SHARED_FROM);
    }
}

/// Where the root of unity comes from.
pub enum Root<const N: usize> {
    Given([u64; N]),
    /// A power of this generator.
    From(u64),
    /// A power of `wide_primes::likely_generator`.
    Usual,
}

impl<const N: usize> Spec<WideModulus<N>> {
    /// Checks a caller's parameters.
    pub fn of_limbs(len: usize, negacyclic: bool, modulus: [u64; N], root: Root<N>) -> Result<Self, Error> {
        if !len.is_power_of_two() {
            return Err(Error::InvalidLength { len, requirement: "a power of two for a prime of several limbs" });
        }
        let is_known = [wide_primes::BN254, wide_primes::BLS12_381].iter().any(|known| known[..] == modulus[..]);
        let prime =
            WideModulus::new(modulus).filter(|_| is_known || wide_primes::is_prime(modulus)).ok_or_else(|| {
                Error::NotOddPrime { modulus: core::array::from_fn(|i| modulus.get(i).copied().unwrap_or(0)) }
            })?;
        crate::engine::planner::check_len(len, 0)?;
        let (log_order, order) = (len.ilog2() + negacyclic as u32, (len as u64) << negacyclic as u32);
        if log_order > prime.two_adicity() {
            return Err(Error::TooFewRoots { order, largest: 1 << prime.two_adicity() });
        }
        let power = |generator| prime.pow(generator, &wide::shifted_right(prime.minus_one(), log_order));
        let root = match root {
            Root::Given(root) => prime.reduce(root),
            Root::From(generator) => power(from_word(generator)),
            Root::Usual => power(wide_primes::likely_generator(prime)),
        };
        let squares = core::iter::successors(Some(root), |&x| Some(prime.mul(x, x)));
        match (0..=prime.two_adicity()).zip(squares).find(|&(_, x)| x == from_word(1)).map(|(log, _)| log) {
            Some(log) if log == log_order => {
                Ok(Self { len, block: 1, negacyclic, prime, root, shift: from_word(1), isa: Isa::detect() })
            }
            log_order => Err(Error::WrongWideRoot { log_order, expected: order }),
        }
    }
}

impl<const N: usize> Makers<[u64; N]> {
    /// For every prime of `N` limbs.
    pub fn of_limbs() -> Self {
        Self { kernel: select::<NewKernel, N>, any_length: None }
    }
}

fn select<F: WithArithmetic<[u64; N]>, const N: usize>(spec: &Spec<WideModulus<N>>) -> F::Output {
    let isa = if spec.len >= 8 * GROUP { spec.isa } else { Isa::Portable };
    with_madd!(isa, lanes => return select_digits::<F, _, N>(lanes, spec), else {});
    F::apply(|| LimbArithmetic::new(spec.prime, FastestChains::new(spec.isa.backend() == Backend::Portable)), spec)
}

/// Names the count of digits, which the compiler cannot yet compute from `N`. Only one branch is compiled.
fn select_digits<F: WithArithmetic<[u64; N]>, L: MaddLanes, const N: usize>(
    lanes: L,
    spec: &Spec<WideModulus<N>>,
) -> F::Output {
    macro_rules! with_digits {
        ($($count:literal)*) => {$(
            if const { 64 * N / 52 + 1 == $count } {
                return F::apply(|| DigitArithmetic::<L, N, $count>::new(lanes, spec.prime), spec);
            }
        )*};
    }
    with_digits!(3 4 5 7 8);
    unreachable!("a wide prime has from 2 to 6 limbs")
}
