//! The product of two series whose terms come one at a time.
//!
//! Pairs `a[i] b[j]` with `i` or `j` below `NEAR` are summed when their term is due. The other pairs are tiled by squares, each of
//! which is multiplied as soon as its terms are known. Once `n` terms are known, these squares are due for each power of two
//! `s >= NEAR` that divides `n`:
//!
//! ```text
//! a[s..2s] b[n - s..n]  if n >= 2s,    and    b[s..2s] a[n - s..n]  if n > 2s
//! ```
//!
//! These reach only terms from `n` on. Each size costs O(log n) for each term, and there are log n sizes.

use crate::polynomial::algebra::Algebra;
use crate::polynomial::footprint::Sizes;
use crate::system::memory;
use crate::word::sum::TripleSum;
use crate::{Error, Word};
use alloc::vec::Vec;

/// A power of two.
const NEAR: usize = 32;

#[derive(Clone, Default)]
pub struct Online<W> {
    pub a: Vec<W>,
    b: Vec<W>,
    /// What the squares have added to each term.
    sums: Vec<W>,
}

impl<W: Word> Online<W> {
    /// Takes any words. An error changes nothing.
    pub fn push(&mut self, algebra: &mut Algebra<W>, a: W, b: W) -> Result<W, Error> {
        let (modulus, n) = (algebra.modulus(), self.a.len());
        // A clone has no spare room, so this is needed at any `n`.
        let room = (n + 1).next_power_of_two().max(NEAR);
        memory::reserve(&mut self.a, room)?;
        memory::reserve(&mut self.b, room)?;
        if n & (NEAR - 1) == 0 {
            self.add_squares(algebra, room)?;
        }
        self.a.push(modulus.residue(a.into()));
        self.b.push(modulus.residue(b.into()));
        let mut sum = TripleSum::default();
        for (x, y, count) in [(&self.a, &self.b, n + 1), (&self.b, &self.a, (n + 1).saturating_sub(NEAR))] {
            let pairs = x[..count.min(NEAR)].iter().zip(y.iter().rev());
            sum = pairs.fold(sum, |sum, (&x, &y)| sum.plus_product(x.into(), y.into()));
        }
        Ok(modulus.plus(self.sums[n], W::truncate(sum.reduce(modulus))))
    }

    /// Adds the squares that are due. `room` is the least power of two that holds the next `NEAR` terms too.
    fn add_squares(&mut self, algebra: &mut Algebra<W>, room: usize) -> Result<(), Error> {
        let n = self.a.len();
        let largest = (n & n.wrapping_neg()).min(n / 2);
        algebra.expect(Sizes::balanced(largest))?;
        let (mut due, mut size) = (W::zeros(2 * largest)?, NEAR);
        while size <= largest {
            for (x, y) in &[(&self.a, &self.b), (&self.b, &self.a)][..if n > 2 * size { 2 } else { 1 }] {
                let product = algebra.mul(&x[size..2 * size], &y[n - size..])?;
                algebra.combine(&mut due, &product, Algebra::plus)?;
            }
            size *= 2;
        }
        memory::resize(&mut self.sums, 2 * room)?;
        algebra.combine(&mut self.sums[n..], &due, Algebra::plus)
    }
}
