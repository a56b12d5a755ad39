//! Gives Newton iterations and trees their arithmetic, under the settings of a context.
//!
//! The contest file has a module of its own in this place, with the same methods.

use super::element::Element;
use super::footprint::{Sizes, Storage};
use super::product::{self, Request, part::Part};
use crate::engine::kept::KeptTransform;
use crate::engine::layout::MIN_TRANSFORM;
use crate::engine::planner::check_len;
use crate::engine::primes::Primes;
use crate::natural::mul::route::cost as limbs_cost;
use crate::number::duplicate;
use crate::system::{memory, threads};
use crate::word::{Modulus, factor};
use crate::{Context, Error, Word, thresholds};
use alloc::vec::Vec;

/// Polynomials modulo a positive number, which need not be prime. Terms are residues, unless a method says otherwise.
pub struct Algebra<'a, T: Element> {
    context: &'a mut Context,
    modulus: T::Modulus,
}

/// A factor of several products, which is transformed once if that pays.
pub struct FixedFactor<'a, T> {
    terms: &'a [T],
    part: Part,
    kept: Option<KeptTransform>,
}

impl<'a, T: Element> Algebra<'a, T> {
    /// Checks a modulus, and that products of `len` terms can be addressed.
    pub fn new(context: &'a mut Context, modulus: T, len: usize) -> Result<Self, Error> {
        if modulus == T::default() {
            return Err(Error::ModulusNotPositive);
        }
        check_len(len, 0)?;
        Ok(Self { modulus: T::prepare(context, modulus)?, context })
    }

    /// Announces the work, before its first product. Refuses work that cannot fit in memory, so callers check their
    /// other arguments first.
    pub fn expect(&mut self, sizes: Sizes) -> Result<(), Error> {
        /// Smaller work finds out soon enough by itself.
        const LEAST_BYTES: usize = 1 << 20;
        check_len(sizes.product, 0)?;
        let storage = match T::word(&self.modulus) {
            Some(word) if sizes.product >= MIN_TRANSFORM && self.is_friendly(word, sizes.product) => {
                Storage::FriendlyWord(size_of::<T>())
            }
            Some(_) => Storage::Word(size_of::<T>()),
            None => Storage::Big((T::bit_length(self.bound()).min(sizes.bits) / 8) as usize),
        };
        match sizes.peak_bytes(storage, self.by_terms()) {
            ..LEAST_BYTES => Ok(()),
            bytes => memory::probe(bytes / size_of::<u64>()),
        }
    }

    /// The modulus, which every residue is below.
    pub fn bound(&self) -> &T {
        T::value(&self.modulus)
    }

    /// [`Headroom::allow`](memory::Headroom::allow), for the short vectors that hold `terms` terms of a tree.
    pub fn allow(&mut self, terms: usize) -> Result<(), Error> {
        self.context.headroom.allow(terms * size_of::<T>() / size_of::<u64>())
    }

    pub fn copy(&mut self, terms: &[T]) -> Result<Vec<T>, Error> {
        T::copy(self.context, terms)
    }

    /// The residue of any value.
    #[inline(always)]
    pub fn residue(&mut self, x: &T) -> Result<T, Error> {
        T::residue(self.context, &mut self.modulus, x)
    }

    /// The residue of any word.
    #[inline(always)]
    pub fn of_word(&mut self, word: u64) -> Result<T, Error> {
        T::of_word(self.context, &mut self.modulus, word)
    }

    #[inline(always)]
    pub fn plus(&mut self, x: &T, y: &T) -> Result<T, Error> {
        T::plus(self.context, &mut self.modulus, x, y)
    }

    #[inline(always)]
    pub fn minus(&mut self, x: &T, y: &T) -> Result<T, Error> {
        T::minus(self.context, &mut self.modulus, x, y)
    }

    #[inline(always)]
    pub fn times(&mut self, x: &T, y: &T) -> Result<T, Error> {
        T::times(self.context, &mut self.modulus, x, y)
    }

    /// Returns `1 / x`, or the error that names the factor which `x` shares with the modulus.
    pub fn inverse(&mut self, x: &T) -> Result<T, Error> {
        T::inverse(self.context, &mut self.modulus, x)
    }

    #[inline(never)]
    fn multiply(&mut self, request: Request<T>) -> Result<Vec<T>, Error> {
        T::product(self.context, &mut self.modulus, request)
    }

    /// The whole product.
    pub fn mul(&mut self, a: &[T], b: &[T]) -> Result<Vec<T>, Error> {
        self.multiply(Request::new(a, b, Part::Full))
    }

    /// Exactly the first `len` terms of the product.
    pub fn mul_low(&mut self, a: &[T], b: &[T], len: usize) -> Result<Vec<T>, Error> {
        self.multiply(Request::new(a, b, Part::Low(len)))
    }

    /// The product modulo `x^len - 1`. `len` is a power of two, at least `newton::MIN_CYCLE` and both lengths.
    pub fn mul_cyclic(&mut self, a: &[T], b: &[T], len: usize) -> Result<Vec<T>, Error> {
        self.multiply(Request::new(a, b, Part::Cyclic(len)))
    }

    /// Fixes a factor of several products like those of `mul_low`. No operand has more than `len` terms.
    pub fn fix_low<'f>(&mut self, factor: &'f [T], len: usize) -> Result<FixedFactor<'f, T>, Error> {
        self.fix(factor, Part::Low(len), len)
    }

    /// Fixes a factor of several products like those of `mul_cyclic`.
    pub fn fix_cyclic<'f>(&mut self, factor: &'f [T], len: usize) -> Result<FixedFactor<'f, T>, Error> {
        self.fix(factor, Part::Cyclic(len), len)
    }

    fn fix<'f>(&mut self, terms: &'f [T], part: Part, len: usize) -> Result<FixedFactor<'f, T>, Error> {
        let (other, word) = ((len, T::bit_length(self.bound())), T::word(&self.modulus));
        let keeps = T::IS_WORD && len >= MIN_TRANSFORM;
        let kept = if keeps { product::keep(self.context, terms, other, part, word)? } else { None };
        Ok(FixedFactor { terms, part, kept })
    }

    /// The kind of product that `factor` was fixed for.
    pub fn mul_by(&mut self, factor: &FixedFactor<T>, other: &[T]) -> Result<Vec<T>, Error> {
        self.multiply(Request::by_kept(other, factor.terms, factor.part, factor.kept.as_ref()))
    }

    /// For each `i` in turn, sets `terms[i]` to `weight * (terms[i] - sum of factor[j] * terms[i - j] for j > 0)`.
    /// `weights` holds a weight for each term, or one for all.
    pub fn recur(&mut self, terms: &mut [T], factor: &[T], weights: &[T]) -> Result<(), Error> {
        T::recur(self.context, &mut self.modulus, terms, factor, weights)
    }

    /// The length of an inverse series up to which `recur` beats Newton's steps: a power of two.
    pub fn by_terms(&self) -> usize {
        /// A modulus with roots for products of this length is taken to be prime. A wrong guess only costs time.
        const SHORT_PRODUCT: usize = 512;
        let Some(word) = T::word(&self.modulus) else { return thresholds::BIG_SERIES_BY_TERMS };
        thresholds::series_by_terms(self.context.backend(), word.value, self.is_friendly(word, SHORT_PRODUCT))
    }

    /// Whether the modulus, if it is prime, has its own transforms of `len` terms on lanes of 32 bits.
    fn is_friendly(&self, modulus: Modulus, len: usize) -> bool {
        matches!(Primes::of_modulus(modulus, len, self.context.backend()), Some(Primes::Small(_)))
    }

    /// The bits of the longest of any values, if they are big integers. Words are all alike, and count as 0.
    pub fn big_bits(&self, values: &[T]) -> u64 {
        if T::IS_WORD { 0 } else { values.iter().map(T::bit_length).max().unwrap_or(0) }
    }

    /// How many times faster a step of Horner's rule is on a value and a point of these bits than on whole residues.
    pub fn horner_speedup(&self, value_bits: u64, point_bits: u64) -> usize {
        /// What a step spends on each limb of the value beside the product: copies, a sum and a short reduction.
        const PASSES: u64 = 40;
        if T::IS_WORD {
            return 1;
        }
        let limbs = |bits: u64| bits.min(T::bit_length(self.bound())).div_ceil(64);
        let cost = |x: u64, y: u64| limbs_cost(self.context.backend(), limbs(x), limbs(y)) + PASSES * limbs(x);
        usize::try_from(cost(u64::MAX, u64::MAX) / cost(value_bits, point_bits)).unwrap_or(usize::MAX).max(1)
    }

    /// Does `work` for the sides 0 and 1, of at least `len` terms each, on two threads if that pays.
    pub fn both<R: Send>(
        &mut self,
        len: usize,
        work: impl Fn(&mut Algebra<T>, usize) -> Result<R, Error> + Sync,
    ) -> Result<[R; 2], Error> {
        let least = if T::IS_WORD { thresholds::TREE_THREADS } else { thresholds::BIG_TREE_THREADS };
        // Two products at once could take twice what a memory limit allows.
        if len < least || self.context.memory_limit != usize::MAX || self.context.threads() == 1 {
            return Ok([work(self, 0)?, work(self, 1)?]);
        }
        let mut outcomes = [None, None];
        self.in_two_algebras(&mut |algebras| {
            threads::for_each_with(algebras.into_iter(), outcomes.iter_mut().enumerate(), |algebra, (side, outcome)| {
                *outcome = Some(work(algebra, side));
            })
        })?;
        let [first, second] = outcomes.map(|outcome| outcome.expect("both sides were done"));
        Ok([first?, second?])
    }

    /// Hands `work` two algebras like this one, which share its threads.
    fn in_two_algebras(&mut self, work: &mut dyn FnMut([Algebra<T>; 2])) -> Result<(), Error> {
        let mut copy = || {
            let value = duplicate(&mut self.context.headroom, T::value(&self.modulus))?;
            T::prepare(self.context, value)
        };
        let (first, second) = (copy()?, copy()?);
        let (allowed, helper) = (self.context.threads, &mut Context::on(self.context.isa));
        // Without a bound below the size of the pool, both sides may invite any thread that is free.
        if allowed < threads::available() {
            (self.context.threads, helper.threads) = (allowed - allowed / 2, allowed / 2);
        }
        work([Algebra { context: self.context, modulus: first }, Algebra { context: helper, modulus: second }]);
        self.context.threads = allowed;
        Ok(())
    }
}

impl<W: Word> Algebra<'_, W> {
    pub fn modulus(&self) -> Modulus {
        self.modulus.1
    }

    pub fn is_prime(&mut self) -> bool {
        self.context.kernels.is_prime(self.modulus.1)
    }

    /// The least prime factor of the modulus, if it is below `bound`: the first positive integer without an inverse.
    pub fn factor_below(&mut self, bound: usize) -> Option<u64> {
        /// Up to here, trial division is cheaper than factoring a product of two large primes.
        const MOST_TRIALS: usize = 1 << 16;
        let modulus = self.modulus().value;
        let least = if self.is_prime() {
            Some(modulus)
        } else if bound <= MOST_TRIALS || modulus == 1 {
            (2..modulus.min(bound as u64)).find(|&trial| modulus.is_multiple_of(trial))
        } else {
            factor::distinct_primes(modulus).iter().copied().min()
        };
        least.filter(|&factor| factor < bound as u64)
    }
}
