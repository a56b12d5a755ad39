//! The arithmetic on single residues that Newton iterations and trees stand on.

use crate::Error;
use crate::word::sum::WideSum;
use crate::word::{Modulus, Unsigned};

/// A type that holds residues. Its default value is zero. Operands are residues, unless a method says otherwise.
pub trait Term: Clone + Default + Ord + Send + Sync + 'static {
    /// A positive modulus, with whatever speeds up reduction by it.
    type Modulus: Clone + Send + Sync;

    /// The residue of any word.
    fn of_word(word: u64, modulus: &Self::Modulus) -> Self;
    /// The modulus as a value of this type.
    fn of_modulus(modulus: &Self::Modulus) -> Self;
    /// The residue of any value.
    fn residue(&self, modulus: &Self::Modulus) -> Self;
    fn plus(&self, other: &Self, modulus: &Self::Modulus) -> Self;
    fn minus(&self, other: &Self, modulus: &Self::Modulus) -> Self;
    fn times(&self, other: &Self, modulus: &Self::Modulus) -> Self;
    /// The sum of the products of the pairs, reduced only once.
    fn dot<'a>(pairs: impl Iterator<Item = (&'a Self, &'a Self)>, modulus: &Self::Modulus) -> Self;
    fn inverse(&self, modulus: &Self::Modulus) -> Result<Self, Error>;
}

impl<W: Unsigned> Term for W {
    type Modulus = Modulus;

    fn of_word(word: u64, modulus: &Modulus) -> W {
        W::truncate(modulus.reduce(word))
    }

    fn of_modulus(modulus: &Modulus) -> W {
        W::truncate(modulus.value)
    }

    fn residue(&self, modulus: &Modulus) -> W {
        W::of_word((*self).into(), modulus)
    }

    fn plus(&self, other: &W, modulus: &Modulus) -> W {
        self.minus(&W::truncate(modulus.value - (*other).into()), modulus)
    }

    fn minus(&self, other: &W, modulus: &Modulus) -> W {
        // Comparing the words, not their extensions, lets loops on `u32` be vectorised.
        let borrowed = if self < other { modulus.value } else { 0 };
        W::truncate((*self).into().wrapping_sub((*other).into()).wrapping_add(borrowed))
    }

    #[inline]
    fn times(&self, other: &W, modulus: &Modulus) -> W {
        let (x, y) = ((*self).into(), (*other).into());
        W::truncate(if W::BITS == 32 { modulus.reduce(x * y) } else { modulus.mul(x, y) })
    }

    fn dot<'a>(pairs: impl Iterator<Item = (&'a W, &'a W)>, modulus: &Modulus) -> W {
        W::truncate(
            pairs.fold(WideSum::default(), |sum, (&x, &y)| sum.plus_product(x.into(), y.into())).reduce(*modulus),
        )
    }

    fn inverse(&self, modulus: &Modulus) -> Result<W, Error> {
        let element = (*self).into();
        modulus.invert(element).map(W::truncate).map_err(|factor| Error::NotInvertible {
            element,
            modulus: modulus.value,
            factor,
        })
    }
}

/// [`Convolver::recur`](super::convolver::Convolver::recur), by its definition.
pub fn recur<T: Term>(modulus: &T::Modulus, terms: &mut [T], factor: &[T], weights: &[T]) {
    for i in 0..terms.len() {
        let sum = T::dot(terms[..i].iter().rev().zip(factor.iter().skip(1)), modulus);
        terms[i] = terms[i].minus(&sum, modulus).times(weights.get(i).unwrap_or(&weights[0]), modulus);
    }
}
