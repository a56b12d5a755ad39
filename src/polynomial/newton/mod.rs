//! What is built on products modulo a number: Newton iterations and trees. Every slice here holds residues.

pub mod compose;
pub mod polynomial;
pub mod rational;
pub mod series;
pub mod shift;
pub mod tree;
pub mod units;

use crate::polynomial::convolver::{Convolver, Cyclic, MIN_LEN};
use crate::polynomial::term::Term;
use alloc::{borrow::Cow, vec::Vec};

/// Products modulo a number, which need not be prime.
pub type Field<'a, T> = &'a dyn Convolver<T>;

/// The first `len` terms, or all if there are fewer.
pub fn head<T>(a: &[T], len: usize) -> &[T] {
    &a[..len.min(a.len())]
}

pub fn padded<T: Term>(mut a: Vec<T>, len: usize) -> Vec<T> {
    a.resize(len, T::default());
    a
}

/// Drops the leading zeros.
pub fn trimmed<T: Term>(a: &[T]) -> &[T] {
    &a[..a.iter().rposition(|term| *term != T::default()).map_or(0, |top| top + 1)]
}

impl<T: Term> dyn Convolver<T> + '_ {
    fn one(&self) -> T {
        T::of_word(1, &self.modulus())
    }

    /// The residues of any values.
    pub fn reduced<'a>(&self, a: &'a [T]) -> Cow<'a, [T]> {
        let modulus = &self.modulus();
        let bound = T::of_modulus(modulus);
        if a.iter().fold(false, |found, term| found | (*term >= bound)) {
            return a.iter().map(|term| term.residue(modulus)).collect();
        }
        a.into()
    }

    /// Exactly `len` residues, from any values.
    pub fn residues<'a>(&self, a: &'a [T], len: usize) -> Cow<'a, [T]> {
        let mut a = self.reduced(head(a, len));
        if a.len() < len {
            a.to_mut().resize(len, T::default());
        }
        a
    }

    /// Replaces each term of `a` that has a partner in `b` by a function of both.
    fn combine(&self, a: &mut [T], b: &[T], function: impl Fn(&T, &T, &T::Modulus) -> T) {
        let modulus = &self.modulus();
        a.iter_mut().zip(b).for_each(|(x, y)| *x = function(x, y, modulus));
    }

    fn negated(&self, a: &[T]) -> Vec<T> {
        let modulus = &self.modulus();
        a.iter().map(|term| T::default().minus(term, modulus)).collect()
    }

    /// Multiplies term `i` by `factor(i)`.
    fn weighted(&self, a: &[T], factor: impl Fn(usize) -> T) -> Vec<T> {
        let modulus = &self.modulus();
        a.iter().enumerate().map(|(i, term)| term.times(&factor(i), modulus)).collect()
    }

    /// Multiplies by `factor`, wrapping round no sooner than at `len`.
    fn multiplier<'a>(&'a self, factor: &'a [T], len: usize) -> Cyclic<'a, T> {
        self.cyclic(factor, len.next_power_of_two().max(MIN_LEN))
    }

    /// The `count <= b.len()` terms of `ab` from `b.len()` on, a power of two. The terms before are known to be `low`,
    /// so a transform of half the length will do.
    fn beyond(&self, a: &[T], b: &[T], low: &[T], count: usize) -> Vec<T> {
        let len = b.len();
        if len < MIN_LEN {
            return self.mul_low(a, b, len + count).split_off(len);
        }
        let mut high = padded(self.mul_cyclic(head(a, len), b, len), count);
        self.combine(&mut high, low, T::minus);
        self.combine(&mut high, &self.mul_low(&a[len.min(a.len())..], b, count), T::plus);
        high
    }

    /// Does `work` for the sides 0 and 1, of at least `len` terms each, on two threads if that pays.
    fn both<R: Send>(&self, len: usize, work: impl Fn(Field<T>, usize) -> R + Sync) -> [R; 2] {
        let (mut first, mut second) = (None, None);
        self.fork(len, &mut |field| first = Some(work(field, 0)), &mut |field| second = Some(work(field, 1)));
        [first.unwrap_or_else(|| work(self, 0)), second.unwrap_or_else(|| work(self, 1))]
    }
}
