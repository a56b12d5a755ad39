//! Gives Newton iterations and trees their arithmetic, under the settings of a context.
//!
//! The contest file has a module of its own in this place, with the same methods.

use super::element::Element;
use super::footprint::{Sizes, Storage};
use super::product::{self, Request, part::Part};
use crate::arch::isa::multiversion;
use crate::engine::array::{Array, ArrayMut, Domain};
use crate::engine::array_ends::{self, ArraySource};
use crate::engine::kept::{Demand, KeptTransform};
use crate::engine::layout::MIN_TRANSFORM;
use crate::engine::planner::{self, Pairing, Shape, check_len};
use crate::engine::primes::Primes;
use crate::engine::scheme::Scheme;
use crate::natural::mul::route::cost as limbs_cost;
use crate::number::duplicate;
use crate::system::{memory, threads};
use crate::word::{Modulus, factor};
use crate::{Context, Error, Word, thresholds};
use alloc::{borrow::Cow, vec::Vec};

/// Polynomials modulo a positive number, which need not be prime. Terms are residues, unless a method says otherwise.
pub struct Algebra<'a, T: Element> {
    context: &'a mut Context,
    modulus: T::Modulus,
}

/// A factor of several products, which is transformed once if that pays.
pub struct FixedFactor<'a, T: Element> {
    pub terms: Cow<'a, [T]>,
    part: Part,
    kept: Option<KeptTransform>,
}

impl<W: Word> FixedFactor<'_, W> {
    /// The same factor, with a copy of its terms.
    pub fn owned(self) -> Result<FixedFactor<'static, W>, Error> {
        Ok(FixedFactor { terms: memory::copy(&self.terms)?.into(), part: self.part, kept: self.kept })
    }
}

/// The scheme for `ab + cd` modulo `x^len - 1`.
pub struct Cycle(Scheme);

/// A polynomial, transformed for a `Cycle`.
pub type Transformed = KeptTransform;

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

    /// The terms of the product that every term of the nonempty `short` takes part in.
    pub fn mul_middle(&mut self, long: &[T], short: &[T]) -> Result<Vec<T>, Error> {
        self.multiply(Request::new(long, short, Part::Middle))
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
        Ok(FixedFactor { terms: terms.into(), part, kept })
    }

    /// The kind of product that `factor` was fixed for.
    pub fn mul_by(&mut self, factor: &FixedFactor<T>, other: &[T]) -> Result<Vec<T>, Error> {
        self.multiply(Request::by_kept(other, &factor.terms, factor.part, factor.kept.as_ref()))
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

    /// Compiles `work` for the context's instruction set.
    #[inline(always)]
    pub fn in_lanes<R>(&self, work: impl FnOnce() -> R) -> R {
        multiversion!(self.context.isa, work())
    }

    /// The budget of a half-gcd up to which Euclid's steps are faster: at least 64.
    pub fn by_steps(&self) -> usize {
        thresholds::gcd_by_steps(self.context.backend(), self.modulus().value)
    }

    /// Plans for sums of two products modulo `x^len - 1`. `len` is a power of two, and at least 128.
    pub fn cycle(&mut self, len: usize) -> Result<Cycle, Error> {
        let (modulus, resources) = (self.modulus(), self.context.resources(0));
        let bits = Domain::Modular(modulus).centred_bits(64);
        let own = Primes::of_modulus(modulus, len, resources.backend).filter(|_| self.is_prime());
        let primes =
            Primes::cheaper(own, Primes::covering(2 * bits as u32, 2 * len, len)).expect("four primes hold words");
        let (pairing, cycle, pieces) = (Pairing::Summed(2), Some(len), array_ends::pieces(primes, bits));
        planner::plan(
            &Shape { a_len: len, b_len: len, pairing, wanted: 0..len, cycle, primes, pieces, room: 0 },
            resources,
        )
        .map(Cycle)
    }

    /// Transforms up to as many terms as the cycle has.
    pub fn transformed(&mut self, Cycle(scheme): &Cycle, terms: &[W]) -> Result<Transformed, Error> {
        let domain = Domain::Modular(self.modulus());
        let demand = Demand { len: scheme.step, bits: domain.centred_bits(64), cycle: Some(scheme.step), products: 2 };
        let source = ArraySource::new(self.context.isa, scheme, domain, Array::of(terms), demand.bits);
        self.context.keep_array(scheme, &source, demand)
    }

    /// Returns every term of the sum of the products of two pairs.
    pub fn sum_of_two(&mut self, Cycle(scheme): &Cycle, pairs: &[[&Transformed; 2]; 2]) -> Result<Vec<W>, Error> {
        let (modulus, mut terms) = (self.modulus(), W::zeros(scheme.step)?);
        let out = ArrayMut { bytes: W::bytes_mut(&mut terms), len: scheme.step, size: size_of::<W>() };
        self.context.sum_arrays(scheme, pairs, modulus, out)?;
        Ok(terms)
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
