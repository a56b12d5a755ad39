//! Sums of products of words, kept exactly.

use super::Modulus;

/// A sum of `u128` terms in three words: `top 2^128 + low`.
#[derive(Clone, Copy, Default)]
pub struct TripleSum {
    pub low: u128,
    pub top: u64,
}

impl TripleSum {
    #[inline(always)]
    pub fn plus(self, term: u128) -> Self {
        let (low, overflow) = self.low.overflowing_add(term);
        Self { low, top: self.top + overflow as u64 }
    }

    #[inline(always)]
    pub fn plus_product(self, x: u64, y: u64) -> Self {
        self.plus(x as u128 * y as u128)
    }

    /// The two upper words.
    #[inline(always)]
    pub fn high(self) -> u128 {
        (self.top as u128) << 64 | self.low >> 64
    }

    /// The residue of a sum whose top word is below the modulus.
    #[inline(always)]
    pub fn reduce(self, modulus: Modulus) -> u64 {
        modulus.reduce_u128((modulus.reduce_u128(self.high()) as u128) << 64 | self.low as u64 as u128)
    }
}
