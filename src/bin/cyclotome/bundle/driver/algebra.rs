//! Stands in for the library's `polynomial::algebra`, whose methods these are. Terms are `u32`, and there is one thread.

use crate::engine::planner::check_len;
use crate::narrow::{Narrow, Transforms};
use crate::polynomial::footprint::Sizes;
use crate::setup::{multiplier, tested};
use crate::word::Modulus;
use crate::{Context, Error, Word};
use std::{borrow::Cow, marker::PhantomData};

pub struct Algebra<'a, W> {
    bound: W,
    modulus: Modulus,
    /// Set by `expect`.
    narrow: Option<Narrow>,
    context: PhantomData<&'a Context>,
}

pub struct FixedFactor<'a, W: Word> {
    pub terms: Cow<'a, [W]>,
    len: usize,
    /// Set if the products are cyclic.
    transforms: Option<Transforms>,
}

impl<W: Word> FixedFactor<'_, W> {
    pub fn owned(self) -> Result<FixedFactor<'static, W>, Error> {
        Ok(FixedFactor { terms: self.terms.to_vec().into(), len: self.len, transforms: self.transforms })
    }
}

pub type Cycle = usize;
pub type Transformed = Transforms;

impl<W: Word> Algebra<'_, W> {
    pub fn new(_: &mut Context, bound: W, len: usize) -> Result<Self, Error> {
        if bound == W::default() {
            return Err(Error::ModulusNotPositive);
        }
        // `len` is up to three times the length of a product. Those in between may panic.
        check_len(len / 3, 0)?;
        Ok(Self { bound, modulus: Modulus::new(bound.into()), narrow: None, context: PhantomData })
    }

    pub fn expect(&mut self, sizes: Sizes) -> Result<(), Error> {
        self.narrow = Some(multiplier(tested(self.modulus.value as u32), sizes.product));
        Ok(())
    }

    fn narrow(&self) -> &Narrow {
        self.narrow.as_ref().unwrap()
    }

    pub fn bound(&self) -> &W {
        &self.bound
    }

    pub fn modulus(&self) -> Modulus {
        self.modulus
    }

    pub fn is_prime(&self) -> bool {
        tested(self.modulus.value as u32).is_prime
    }

    pub fn factor_below(&self, bound: usize) -> Option<u64> {
        (2..bound as u64).find(|trial| self.modulus.value % trial == 0)
    }

    pub fn allow(&self, _: usize) -> Result<(), Error> {
        Ok(())
    }

    pub fn copy(&self, terms: &[W]) -> Result<Vec<W>, Error> {
        Ok(terms.to_vec())
    }

    pub fn residue(&self, &x: &W) -> Result<W, Error> {
        self.of_word(x.into())
    }

    pub fn of_word(&self, word: u64) -> Result<W, Error> {
        Ok(self.modulus.residue(word))
    }

    pub fn plus(&mut self, &x: &W, &y: &W) -> Result<W, Error> {
        Ok(self.modulus.plus(x, y))
    }

    pub fn minus(&mut self, &x: &W, &y: &W) -> Result<W, Error> {
        Ok(self.modulus.minus(x, y))
    }

    pub fn times(&mut self, &x: &W, &y: &W) -> Result<W, Error> {
        Ok(self.modulus.times(x, y))
    }

    pub fn inverse(&self, &x: &W) -> Result<W, Error> {
        self.modulus.reciprocal(x)
    }

    pub fn mul(&self, a: &[W], b: &[W]) -> Result<Vec<W>, Error> {
        Ok(W::from_words(self.narrow().mul(W::words(a), W::words(b))))
    }

    pub fn mul_low(&self, a: &[W], b: &[W], len: usize) -> Result<Vec<W>, Error> {
        let mut product = self.mul(&a[..len.min(a.len())], &b[..len.min(b.len())])?;
        product.resize(len, W::default());
        Ok(product)
    }

    pub fn mul_middle(&self, long: &[W], short: &[W]) -> Result<Vec<W>, Error> {
        Ok(W::from_words(self.narrow().mul_middle(W::words(long), W::words(short))))
    }

    pub fn mul_cyclic(&self, a: &[W], b: &[W], len: usize) -> Result<Vec<W>, Error> {
        self.mul_by(&self.fix_cyclic(b, len)?, a)
    }

    pub fn fix_low<'f>(&self, terms: &'f [W], len: usize) -> Result<FixedFactor<'f, W>, Error> {
        Ok(FixedFactor { terms: terms.into(), len, transforms: None })
    }

    pub fn fix_cyclic<'f>(&self, terms: &'f [W], len: usize) -> Result<FixedFactor<'f, W>, Error> {
        Ok(FixedFactor { terms: terms.into(), len, transforms: Some(self.narrow().transform(W::words(terms), len)) })
    }

    pub fn mul_by(&self, factor: &FixedFactor<W>, other: &[W]) -> Result<Vec<W>, Error> {
        match &factor.transforms {
            Some(transforms) => Ok(W::from_words(self.narrow().mul_cyclic(W::words(other), transforms))),
            None => self.mul_low(other, &factor.terms, factor.len),
        }
    }

    pub fn recur(&self, terms: &mut [W], factor: &[W], weights: &[W]) -> Result<(), Error> {
        self.modulus.recur(terms, factor, weights);
        Ok(())
    }

    pub fn by_terms(&self) -> usize {
        32
    }

    pub fn by_steps(&self) -> usize {
        127
    }

    pub fn in_lanes<R>(&self, work: impl FnOnce() -> R) -> R {
        work()
    }

    pub fn cycle(&self, len: usize) -> Result<Cycle, Error> {
        Ok(len)
    }

    pub fn transformed(&self, &len: &Cycle, terms: &[W]) -> Result<Transformed, Error> {
        Ok(self.narrow().transform(W::words(terms), len))
    }

    pub fn sum_of_two(&self, _: &Cycle, pairs: &[[&Transformed; 2]; 2]) -> Result<Vec<W>, Error> {
        Ok(W::from_words(self.narrow().cyclic_sum(pairs)))
    }

    pub fn big_bits(&self, _: &[W]) -> u64 {
        0
    }

    pub fn horner_speedup(&self, _: u64, _: u64) -> usize {
        1
    }

    pub fn both<R>(&mut self, _: usize, work: impl Fn(&mut Self, usize) -> Result<R, Error>) -> Result<[R; 2], Error> {
        Ok([work(self, 0)?, work(self, 1)?])
    }
}
