//! What is built on products modulo a number: Newton iterations, trees and the half-gcd. Every slice here holds residues, unless a
//! function says that it takes any values.

pub mod compose;
pub mod divisor;
mod euclid;
pub mod gcd;
pub mod geometric;
pub mod online;
pub mod polynomial;
pub mod rational;
pub mod recurrences;
pub mod samples;
pub mod series;
pub mod shift;
pub mod tree;
pub mod units;

use crate::polynomial::algebra::{Algebra, FixedFactor};
use crate::polynomial::element::Element;
use crate::system::memory;
use crate::{Error, Word};
use alloc::{borrow::Cow, vec::Vec};

/// The shortest cyclic product: two of the widest vectors.
pub const MIN_CYCLE: usize = 32;

/// The first `len` terms, or all if there are fewer.
pub fn head<T>(a: &[T], len: usize) -> &[T] {
    &a[..len.min(a.len())]
}

/// Cuts `a` to `len` terms, or pads it with zeros.
pub fn resized<T: Element>(mut a: Vec<T>, len: usize) -> Result<Vec<T>, Error> {
    memory::resize(&mut a, len)?;
    Ok(a)
}

/// Appends `high` to `low`.
pub fn joined<T>(mut low: Vec<T>, high: Vec<T>) -> Result<Vec<T>, Error> {
    let len = low.len() + high.len();
    memory::reserve(&mut low, len)?;
    low.extend(high);
    Ok(low)
}

/// Drops the leading zeros.
pub fn trimmed<T: Element>(a: &[T]) -> &[T] {
    &a[..a.iter().rposition(|term| *term != T::default()).map_or(0, |top| top + 1)]
}

/// As `trimmed`, for a vector.
pub fn trim<T: Element>(mut a: Vec<T>) -> Vec<T> {
    a.truncate(trimmed(&a).len());
    a
}

/// The terms from degree `start` on.
fn tail<T>(a: &[T], start: usize) -> &[T] {
    &a[start.min(a.len())..]
}

impl<T: Element> Algebra<'_, T> {
    /// The polynomial 1, in `len` terms.
    fn unit(&mut self, len: usize) -> Result<Vec<T>, Error> {
        let mut terms = T::zeros(len)?;
        if len > 0 {
            terms[0] = self.of_word(1)?;
        }
        Ok(terms)
    }

    /// The residues of any values, which are borrowed if they are residues already.
    pub fn reduced<'a>(&mut self, a: &'a [T]) -> Result<Cow<'a, [T]>, Error> {
        // Without an early exit the check is vectorised.
        let bound = self.bound();
        if a.iter().fold(true, |reduced, term| reduced & (term < bound)) {
            return Ok(a.into());
        }
        let mut residues = T::zeros(a.len())?;
        self.combine(&mut residues, a, |algebra, _, value| algebra.residue(value))?;
        Ok(residues.into())
    }

    /// Exactly `len` residues, from any values, in a vector of their own.
    pub fn residues(&mut self, a: &[T], len: usize) -> Result<Vec<T>, Error> {
        match self.reduced(head(a, len))? {
            Cow::Borrowed(terms) => resized(self.copy(terms)?, len),
            Cow::Owned(terms) => resized(terms, len),
        }
    }

    /// As `residues`, but borrows them where it can.
    pub fn series<'a>(&mut self, a: &'a [T], len: usize) -> Result<Cow<'a, [T]>, Error> {
        if a.len() < len { self.residues(a, len).map(Cow::Owned) } else { self.reduced(&a[..len]) }
    }

    pub fn reversed(&mut self, a: &[T]) -> Result<Vec<T>, Error> {
        let mut terms = self.copy(a)?;
        terms.reverse();
        Ok(terms)
    }

    /// Sets `a[i]` to `function(a[i], b[i])`, for each `i` that both slices have.
    fn combine(
        &mut self,
        a: &mut [T],
        b: &[T],
        function: impl Fn(&mut Self, &T, &T) -> Result<T, Error>,
    ) -> Result<(), Error> {
        for (x, y) in a.iter_mut().zip(b) {
            *x = function(self, x, y)?;
        }
        Ok(())
    }

    /// Fixes a factor of cyclic products that wrap round no sooner than at `len`.
    fn fix_reaching<'a>(&mut self, factor: &'a [T], len: usize) -> Result<FixedFactor<'a, T>, Error> {
        self.fix_cyclic(factor, len.next_power_of_two().max(MIN_CYCLE))
    }

    /// Returns the terms of `ab` from `n` to `n + count`, where `n = b.len()` is a power of two and at least `count`.
    ///
    /// `low` is `ab` modulo `x^n`, and may be cut short. Taking it from `ab` modulo `x^n - 1` leaves the wanted terms,
    /// so a transform of half the length will do.
    fn beyond(&mut self, a: &[T], b: &[T], low: &[T], count: usize) -> Result<Vec<T>, Error> {
        let len = b.len();
        if len < MIN_CYCLE {
            return Ok(self.mul_low(a, b, len + count)?.split_off(len));
        }
        let mut high = resized(self.mul_cyclic(head(a, len), b, len)?, count)?;
        self.combine(&mut high, low, Self::minus)?;
        let by_rest = self.mul_low(&a[len.min(a.len())..], b, count)?;
        self.combine(&mut high, &by_rest, Self::plus)?;
        Ok(high)
    }
}

impl<W: Word> Algebra<'_, W> {
    fn negated(&self, a: &[W]) -> Result<Vec<W>, Error> {
        let modulus = self.modulus();
        memory::collect(a.iter().map(|&term| modulus.minus(W::default(), term)))
    }

    /// Returns the first `len` products `1, f(1), f(1) f(2), ...`.
    fn running_products(&self, len: usize, mut f: impl FnMut(usize) -> W) -> Result<Vec<W>, Error> {
        let (modulus, mut product) = (self.modulus(), self.modulus().residue(1));
        memory::collect((0..len).map(|i| {
            if i > 0 {
                product = modulus.times(product, f(i));
            }
            product
        }))
    }

    /// Returns `1 / (factors[1] ... factors[i])` for each `i < len`, with one inversion.
    fn inverse_products(&self, len: usize, factors: &[W]) -> Result<Vec<W>, Error> {
        let (modulus, mut products) = (self.modulus(), self.running_products(len, |i| factors[len - i])?);
        let scale = modulus.reciprocal(modulus.term_at(&products, len.saturating_sub(1)))?;
        products.reverse();
        self.weighted(&products, |_| scale)
    }

    /// Multiplies term `i` by `factor(i)`.
    fn weighted(&self, a: &[W], factor: impl Fn(usize) -> W) -> Result<Vec<W>, Error> {
        let modulus = self.modulus();
        memory::collect(a.iter().enumerate().map(|(i, &term)| modulus.times(term, factor(i))))
    }
}
