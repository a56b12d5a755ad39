//! Arithmetic on terms that are words. Operands are residues, unless a method says otherwise.

use crate::Error;
use crate::word::sum::TripleSum;
use crate::word::{Modulus, Unsigned};

impl Modulus {
    /// The residue of any word.
    pub fn residue<W: Unsigned>(self, word: u64) -> W {
        W::truncate(self.reduce(word))
    }

    /// The residue of the term at `index` of any words, which is zero beyond their end.
    pub fn term_at<W: Unsigned>(self, words: &[W], index: usize) -> W {
        self.residue(words.get(index).map_or(0, |&word| word.into()))
    }

    pub fn plus<W: Unsigned>(self, x: W, y: W) -> W {
        self.minus(x, W::truncate(self.value - y.into()))
    }

    pub fn minus<W: Unsigned>(self, x: W, y: W) -> W {
        // Comparing the words, not their extensions, lets loops on `u32` be vectorised.
        let borrowed = if x < y { self.value } else { 0 };
        W::truncate(x.into().wrapping_sub(y.into()).wrapping_add(borrowed))
    }

    #[inline]
    pub fn times<W: Unsigned>(self, x: W, y: W) -> W {
        let (x, y) = (x.into(), y.into());
        W::truncate(if W::BITS == 32 { self.reduce(x * y) } else { self.mul(x, y) })
    }

    /// Returns `1 / x`, or the error that names the factor which `x` shares with the modulus.
    pub fn reciprocal<W: Unsigned>(self, x: W) -> Result<W, Error> {
        let (element, modulus) = (x.into(), self.value);
        self.invert(element).map(W::truncate).map_err(|factor| Error::NotInvertible { element, modulus, factor })
    }

    /// [`Algebra::recur`](super::algebra::Algebra::recur), by its definition.
    pub fn recur<W: Unsigned>(self, terms: &mut [W], factor: &[W], weights: &[W]) {
        for i in 0..terms.len() {
            let pairs = terms[..i].iter().rev().zip(factor.iter().skip(1));
            let sum = pairs.fold(TripleSum::default(), |sum, (&x, &y)| sum.plus_product(x.into(), y.into()));
            let rest = self.minus(terms[i], W::truncate(sum.reduce(self)));
            terms[i] = self.times(rest, *weights.get(i).unwrap_or(&weights[0]));
        }
    }
}
