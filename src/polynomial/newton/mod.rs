//! What is built on products modulo a word: Newton iterations and trees. Every slice here holds residues.

pub mod compose;
pub mod polynomial;
pub mod rational;
pub mod series;
pub mod shift;
pub mod tree;
pub mod units;

use crate::polynomial::convolver::{Convolver, Cyclic, MIN_LEN};
use crate::word::Unsigned;
use alloc::vec::Vec;

/// Products modulo a word, which need not be prime.
pub type Field<'a, W> = &'a dyn Convolver<W>;

/// The first `len` terms, or all if there are fewer.
pub fn head<W>(a: &[W], len: usize) -> &[W] {
    &a[..len.min(a.len())]
}

/// Replaces each term of `a` that has a partner in `b` by a function of both.
pub fn combine<W: Unsigned>(a: &mut [W], b: &[W], function: impl Fn(u64, u64) -> u64) {
    a.iter_mut().zip(b).for_each(|(x, &y)| *x = W::truncate(function((*x).into(), y.into())));
}

pub fn padded<W: Unsigned>(mut a: Vec<W>, len: usize) -> Vec<W> {
    a.resize(len, W::default());
    a
}

pub fn trim<W: Unsigned>(a: Vec<W>) -> Vec<W> {
    let len = a.iter().rposition(|&term| term.into() != 0).map_or(0, |top| top + 1);
    padded(a, len)
}

impl<W: Unsigned> dyn Convolver<W> + '_ {
    /// Exactly `len` residues, from any words.
    pub fn residues(&self, a: &[W], len: usize) -> Vec<W> {
        let (prime, mut a) = (self.modulus(), padded(head(a, len).to_vec(), len));
        if a.iter().fold(false, |found, &term| found | (term >= W::truncate(prime.value))) {
            a.iter_mut().for_each(|term| *term = W::truncate(prime.reduce((*term).into())));
        }
        a
    }

    /// Residues without leading zeros, from any words.
    pub fn trimmed(&self, a: &[W]) -> Vec<W> {
        trim(self.residues(a, a.len()))
    }

    /// Multiplies term `i` by `factor(i)`.
    fn weighted(&self, a: &[W], factor: impl Fn(usize) -> u64) -> Vec<W> {
        let prime = self.modulus();
        a.iter().enumerate().map(|(i, &term)| W::truncate(prime.mul(term.into(), factor(i)))).collect()
    }

    /// Exactly the first `len` terms of the product.
    fn mul_low(&self, a: &[W], b: &[W], len: usize) -> Vec<W> {
        padded(self.mul(head(a, len), head(b, len)), len)
    }

    /// Multiplies by `factor`, wrapping round no sooner than at `len`.
    fn multiplier<'a>(&'a self, factor: &'a [W], len: usize) -> Cyclic<'a, W> {
        self.cyclic(factor, len.next_power_of_two().max(MIN_LEN))
    }

    /// The `count <= b.len()` terms of `ab` from `b.len()` on, a power of two. The terms before are known to be `low`,
    /// so a transform of half the length will do.
    fn beyond(&self, a: &[W], b: &[W], low: &[W], count: usize) -> Vec<W> {
        let (prime, len) = (self.modulus(), b.len());
        if len < MIN_LEN {
            return self.mul_low(a, b, len + count).split_off(len);
        }
        let mut high = padded(self.cyclic(b, len)(head(a, len)), count);
        combine(&mut high, low, |x, y| prime.sub(x, y));
        combine(&mut high, &self.mul_low(&a[len.min(a.len())..], b, count), |x, y| prime.add(x, y));
        high
    }
}
