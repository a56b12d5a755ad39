//! The products that Newton iterations and trees stand on.

use super::term::{self, Term};
use alloc::{boxed::Box, vec::Vec};

/// The shortest cyclic product: two of the widest vectors.
pub const MIN_LEN: usize = 32;

/// Multiplies up to `len` residues by a fixed factor, and gives `len` terms.
pub type Cyclic<'a, T> = Box<dyn Fn(&[T]) -> Vec<T> + 'a>;

/// Work that another thread may do, with products of its own.
pub type Job<'a, T> = &'a mut (dyn FnMut(&dyn Convolver<T>) + Send);

/// Products of polynomials of residues. The methods with a body are there to be replaced by faster ones.
pub trait Convolver<T: Term> {
    fn modulus(&self) -> T::Modulus;
    /// The whole product.
    fn mul(&self, a: &[T], b: &[T]) -> Vec<T>;
    /// Transforms a factor of up to `len` terms, a power of two from `MIN_LEN` up, for products modulo `x^len - 1`.
    fn cyclic<'a>(&'a self, factor: &'a [T], len: usize) -> Cyclic<'a, T>;

    /// Exactly the first `len` terms of the product.
    fn mul_low(&self, a: &[T], b: &[T], len: usize) -> Vec<T> {
        let mut product = self.mul(&a[..len.min(a.len())], &b[..len.min(b.len())]);
        product.resize(len, T::default());
        product
    }

    /// One product of those that `cyclic` prepares for.
    fn mul_cyclic(&self, a: &[T], b: &[T], len: usize) -> Vec<T> {
        self.cyclic(b, len)(a)
    }

    /// Transforms a factor of up to `len` terms, for products modulo `x^len`.
    fn truncating<'a>(&'a self, factor: &'a [T], len: usize) -> Cyclic<'a, T> {
        Box::new(move |other| self.mul_low(other, factor, len))
    }

    /// In order of `i`, subtracts each `factor[j] * terms[i - j]` with `j > 0` from term `i`, and multiplies the rest by
    /// its weight. There is a weight for each term, or one for all.
    fn recur(&self, terms: &mut [T], factor: &[T], weights: &[T]) {
        term::recur(&self.modulus(), terms, factor, weights)
    }

    /// The terms of an inverse up to which `recur` beats Newton's steps: a power of two.
    fn by_terms(&self) -> usize {
        32
    }

    /// Does both jobs at once if that pays for work on `_len` terms each, and else neither.
    fn fork(&self, _len: usize, _first: Job<T>, _second: Job<T>) {}
}
