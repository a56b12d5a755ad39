//! Gives Newton iterations and trees their products, under the settings of a context.

use super::convolver::{Convolver, Cyclic, Job};
use super::footprint::{Form, Sizes};
use super::product::{self, Request, part::Part};
use super::recurrence;
use super::term::{self, Term};
use crate::engine::layout::MIN_TRANSFORM;
use crate::engine::planner::check_len;
use crate::system::{memory, threads};
use crate::word::{Modulus, factor};
use crate::{Coefficient, Context, Error, Word, thresholds};
use alloc::{boxed::Box, vec, vec::Vec};
use core::cell::{OnceCell, RefCell};

/// A coefficient of a division, an evaluation, an interpolation or an inverse series: `u32`, `u64`, or `BigUint` of an
/// enabled num-bigint.
///
/// The trait is sealed.
pub trait Element: Provided {}

/// What differs between words and big integers here.
pub trait Provided: Coefficient + Term {
    /// Takes a positive modulus.
    fn prepare(context: &mut Context, modulus: Self) -> Self::Modulus;

    /// [`Convolver::recur`].
    fn recur(
        _: &Context,
        modulus: &Self::Modulus,
        terms: &mut [Self],
        factor: &[Self],
        weights: &[Self],
    ) -> Result<(), Error> {
        term::recur(modulus, terms, factor, weights);
        Ok(())
    }
}

impl<W: Word> Element for W {}

impl<W: Word> Provided for W {
    fn prepare(context: &mut Context, modulus: W) -> Modulus {
        context.kernels.modulus(modulus.into())
    }

    fn recur(context: &Context, modulus: &Modulus, terms: &mut [W], factor: &[W], weights: &[W]) -> Result<(), Error> {
        recurrence::recur(context.isa, *modulus, terms, factor, weights)
    }
}

/// Checks a modulus, and that products of `len` terms can be addressed. It tries no memory, so that callers can
/// report their own wrong arguments before [`with_convolver`] does.
pub fn checked_modulus<T: Element>(context: &mut Context, modulus: T, len: usize) -> Result<T::Modulus, Error> {
    if modulus == T::default() {
        return Err(Error::ModulusNotPositive);
    }
    check_len(len, 0)?;
    Ok(T::prepare(context, modulus))
}

pub fn is_prime(context: &mut Context, modulus: Modulus) -> bool {
    context.kernels.is_prime(modulus)
}

/// The least prime factor of the modulus, if it is below `bound`: the first positive integer without an inverse.
pub fn factor_below(context: &mut Context, modulus: Modulus, bound: usize) -> Option<u64> {
    /// Up to here, trial division is cheaper than factoring a product of two large primes.
    const MOST_TRIALS: usize = 1 << 16;
    let least = if is_prime(context, modulus) {
        Some(modulus.value)
    } else if bound <= MOST_TRIALS || modulus.value == 1 {
        (2..modulus.value.min(bound as u64)).find(|&trial| modulus.value.is_multiple_of(trial))
    } else {
        factor::distinct_primes(modulus.value).iter().copied().min()
    };
    least.filter(|&factor| factor < bound as u64)
}

/// Runs `work` on terms of these `sizes`, whose products [`checked_modulus`] has accepted.
///
/// Once a product has failed, all give zeros, and its error replaces the outcome. So `work` must not panic on any
/// residues that a product gives.
pub fn with_convolver<T: Element, R>(
    context: &mut Context,
    modulus: &T::Modulus,
    sizes: Sizes,
    work: impl FnOnce(&dyn Convolver<T>) -> Result<R, Error>,
) -> Result<R, Error> {
    let value = &T::of_modulus(modulus);
    let word = if T::IS_WORD { product::word_modulus(context, value)? } else { None };
    let form = match word {
        Some(word) if sizes.product >= MIN_TRANSFORM && has_roots(word, sizes.product) && is_prime(context, word) => {
            Form::Friendly(size_of::<T>())
        }
        Some(_) => Form::Word(size_of::<T>()),
        None => Form::Big { bits: T::bit_length(value) as usize },
    };
    let threads = threads_for_halves::<T>(context, sizes.halved / 2);
    Ring { modulus, value, word }.run(context, |field| {
        memory::probe(sizes.peak_bytes(form, field.by_terms(), threads) / size_of::<u64>())?;
        work(field)
    })
}

/// How many threads share two halves of a tree, of `len` terms each, and the halves of those.
fn threads_for_halves<T: Element>(context: &Context, len: usize) -> usize {
    let least = if T::IS_WORD { thresholds::TREE_THREADS } else { thresholds::BIG_TREE_THREADS };
    // Two products at once could take twice what a memory limit allows.
    if len < least || context.memory_limit != usize::MAX { 1 } else { context.threads() }
}

/// Whether the modulus, if it is prime, has its own narrow transforms of `len` terms.
fn has_roots(modulus: Modulus, len: usize) -> bool {
    modulus.value >> 30 == 0 && len >> modulus.two_adicity().min(30) == 0
}

/// A modulus in each form that is needed.
struct Ring<'a, T: Term> {
    modulus: &'a T::Modulus,
    value: &'a T,
    /// Set if the terms are words.
    word: Option<Modulus>,
}

impl<T: Element> Ring<'_, T> {
    fn run<R>(
        &self,
        context: &mut Context,
        work: impl FnOnce(&dyn Convolver<T>) -> Result<R, Error>,
    ) -> Result<R, Error> {
        let products = Products { context: RefCell::new(context), ring: self, failure: OnceCell::new() };
        let outcome = work(&products);
        products.failure.into_inner().map_or(outcome, Err)
    }
}

/// Products by the routes of `mul_mod`.
struct Products<'a, T: Term> {
    context: RefCell<&'a mut Context>,
    ring: &'a Ring<'a, T>,
    failure: OnceCell<Error>,
}

impl<T: Element> Products<'_, T> {
    /// Returns `None` if this step or an earlier one has failed.
    fn attempt<R>(&self, step: impl FnOnce(&mut Context) -> Result<R, Error>) -> Option<R> {
        if self.failure.get().is_some() {
            return None;
        }
        step(&mut self.context.borrow_mut()).map_err(|error| self.failure.set(error)).ok()
    }

    /// The product, which has `len` terms.
    #[inline(never)]
    fn product(&self, request: Request<T>, len: usize) -> Vec<T> {
        self.attempt(|context| request.reduced(context, self.ring.value)).unwrap_or_else(|| vec![T::default(); len])
    }

    /// Prepares for this `part` of products by up to `len` terms, which has as many.
    fn multiplier<'a>(&'a self, factor: &'a [T], part: Part, len: usize) -> Cyclic<'a, T> {
        let other = (len, T::bit_length(self.ring.value));
        let keep = || self.attempt(|context| product::keep(context, factor, other, part, self.ring.word)).flatten();
        let kept = if T::IS_WORD && len >= MIN_TRANSFORM { keep() } else { None };
        Box::new(move |other| self.product(Request::by_kept(other, factor, part, kept.as_ref()), len))
    }
}

impl<T: Element> Convolver<T> for Products<'_, T> {
    fn modulus(&self) -> T::Modulus {
        self.ring.modulus.clone()
    }

    fn mul(&self, a: &[T], b: &[T]) -> Vec<T> {
        self.product(
            Request::new(a, b, Part::Full),
            if a.is_empty() || b.is_empty() { 0 } else { a.len() + b.len() - 1 },
        )
    }

    fn cyclic<'a>(&'a self, factor: &'a [T], len: usize) -> Cyclic<'a, T> {
        self.multiplier(factor, Part::Cyclic(len), len)
    }

    fn mul_low(&self, a: &[T], b: &[T], len: usize) -> Vec<T> {
        self.product(Request::new(a, b, Part::Low(len)), len)
    }

    fn mul_cyclic(&self, a: &[T], b: &[T], len: usize) -> Vec<T> {
        self.product(Request::new(a, b, Part::Cyclic(len)), len)
    }

    fn truncating<'a>(&'a self, factor: &'a [T], len: usize) -> Cyclic<'a, T> {
        self.multiplier(factor, Part::Low(len), len)
    }

    fn recur(&self, terms: &mut [T], factor: &[T], weights: &[T]) {
        self.attempt(|context| T::recur(context, self.ring.modulus, terms, factor, weights));
    }

    fn by_terms(&self) -> usize {
        /// A modulus that looks friendly for products this long is spared the test for a prime.
        const SHORT_PRODUCT: usize = 512;
        let Some(word) = self.ring.word else { return thresholds::BIG_SERIES_BY_TERMS };
        thresholds::series_by_terms(self.context.borrow().backend(), word.value, has_roots(word, SHORT_PRODUCT))
    }

    fn fork(&self, len: usize, first: Job<T>, second: Job<T>) {
        let ring = self.ring;
        self.attempt(|context| {
            if threads_for_halves::<T>(context, len) == 1 {
                return Ok(());
            }
            // If the whole pool may be used, it evens out unequal jobs by itself.
            let (allowed, mut helper) = (context.threads, Context::on(context.isa));
            if allowed < threads::available() {
                (context.threads, helper.threads) = (allowed - allowed / 2, allowed / 2);
            }
            let run = |context: &mut Context, job: Job<T>| {
                ring.run(context, |products| {
                    job(products);
                    Ok(())
                })
            };
            let (mut own, mut other) = (Ok(()), Ok(()));
            threads::join(|| own = run(context, first), || other = run(&mut helper, second));
            context.threads = allowed;
            own.and(other)
        });
    }
}
