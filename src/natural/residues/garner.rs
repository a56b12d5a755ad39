//! Garner's method, whose time and memory are quadratic in the number of moduli.
//!
//! The moduli `m[i]` are pairwise coprime, and `prefix[i] = m[0] ... m[i - 1]`. From `x = 0`, each residue `r[i]` in
//! turn sets
//!
//! ```text
//! x += prefix[i] ((r[i] - x) / prefix[i]  mod m[i])
//! ```
//!
//! Then `x < prefix[i + 1]`, and `x` has all the residues up to `r[i]`.

use crate::arch;
use crate::natural::Natural;
use crate::word::Modulus;
use alloc::{vec, vec::Vec};
use num_integer::Integer;

/// A few moduli, with the constants that rebuild a number from its residues if they are coprime.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Garner {
    pub moduli: Vec<Modulus>,
    /// `prefix[i]` in `i + 1` limbs, for each `i` in `0..=moduli.len()`.
    prefixes: Vec<Natural>,
    /// `1 / prefix[i] mod m[i]`.
    inverses: Vec<u64>,
}

/// Returns `1 / value mod modulus`, or 0 if they share a factor. `first_shared` reports such moduli.
pub fn inverse(value: &[u64], modulus: Modulus) -> u64 {
    modulus.invert(modulus.reduce_limbs(value)).unwrap_or(0)
}

impl Garner {
    /// Takes nonzero moduli.
    pub fn new(moduli: &[u64]) -> Self {
        let moduli: Vec<_> = moduli.iter().map(|&value| Modulus::new(value)).collect();
        let (mut prefixes, mut inverses) = (vec![vec![1]], Vec::new());
        for (i, &modulus) in moduli.iter().enumerate() {
            let mut next = vec![0; i + 2];
            next[i + 1] = arch::chains::add_product(&mut next[..=i], &prefixes[i], modulus.value);
            inverses.push(inverse(&prefixes[i], modulus));
            prefixes.push(next);
        }
        Self { moduli, prefixes, inverses }
    }

    /// A bound on the words that `new` allocates for `count` moduli.
    pub fn words(count: usize) -> usize {
        (count + 1) * (count + 20)
    }

    /// The product of the moduli, with leading zeros.
    pub fn product(&self) -> &[u64] {
        &self.prefixes[self.moduli.len()]
    }

    /// The least `i` for which `m[i]` shares a factor with `earlier * prefix[i]`.
    pub fn first_shared(&self, earlier: &[u64]) -> Option<usize> {
        self.moduli.iter().zip(&self.prefixes).position(|(modulus, prefix)| {
            modulus.mul(modulus.reduce_limbs(earlier), modulus.reduce_limbs(prefix)).gcd(&modulus.value) > 1
        })
    }

    /// The residues of `value`, or of its negative.
    #[inline]
    pub fn split(&self, negative: bool, value: &[u64]) -> impl Iterator<Item = u64> {
        self.moduli.iter().map(move |modulus| {
            let residue = modulus.reduce_limbs(value);
            if negative { modulus.sub(0, residue) } else { residue }
        })
    }

    /// Sets `value` to the least number with these residues, by the formula above.
    #[inline]
    pub fn join(&self, residues: impl Iterator<Item = u64>, value: &mut Vec<u64>) {
        value.clear();
        value.resize(self.product().len(), 0);
        for (i, (residue, modulus)) in residues.zip(&self.moduli).enumerate() {
            let missing = modulus.sub(modulus.reduce(residue), modulus.reduce_limbs(&value[..i]));
            arch::chains::add_product(&mut value[..=i], &self.prefixes[i], modulus.mul(missing, self.inverses[i]));
        }
    }
}
