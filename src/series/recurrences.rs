//! Linear recurrences modulo a word.

use crate::polynomial::algebra::Algebra;
use crate::polynomial::footprint::Sizes;
use crate::polynomial::newton::{gcd, recurrences};
use crate::{Context, Error, Word};
use alloc::vec::Vec;

/// Returns a shortest `c` with `a[i] = c[0] a[i - 1] + c[1] a[i - 2] + ...` for every `i` from `c.len()` on. It is the only one if
/// `a` has at least twice as many terms. It may end in zeros, and takes O(n log² n) time.
///
/// # Errors
/// [`Error::NotInvertible`] if the modulus is composite, and the search has to divide by a residue that is no unit.
///
/// ```
/// assert_eq!(cyclotome::series::find_recurrence(&[1u32, 1, 2, 3, 5, 8], 101), Ok(vec![1, 1]));
/// ```
pub fn find_recurrence<W: Word>(a: &[W], modulus: W) -> Result<Vec<W>, Error> {
    Context::with_local(|context| context.series_find_recurrence(a, modulus))
}

/// Returns `count` terms from number `start` on, of the sequence with `a[i] = c[0] a[i - 1] + c[1] a[i - 2] + ...`. It starts with
/// the first `c.len()` terms of `first`. Each bit of `start` takes about two products of that length.
///
/// # Errors
/// [`Error::InvalidLength`] if `first` is shorter than `c`.
///
/// ```
/// assert_eq!(cyclotome::series::recurrence_terms(&[0u32, 1], &[1, 1], 10, 3, 1000), Ok(vec![55, 89, 144]));
/// ```
pub fn recurrence_terms<W: Word>(first: &[W], c: &[W], start: u64, count: usize, modulus: W) -> Result<Vec<W>, Error> {
    Context::with_local(|context| context.series_recurrence_terms(first, c, start, count, modulus))
}

impl Context {
    /// [`series::find_recurrence`](find_recurrence), in this context.
    ///
    /// # Errors
    /// Those of [`find_recurrence`], or [`Error::MemoryLimit`].
    ///
    /// ```
    /// let result = cyclotome::Context::new().series_find_recurrence(&[1u32, 1, 2, 3, 5, 8], 101);
    /// assert_eq!(result, Ok(vec![1, 1]));
    /// ```
    pub fn series_find_recurrence<W: Word>(&mut self, a: &[W], modulus: W) -> Result<Vec<W>, Error> {
        let algebra = &mut Algebra::new(self, modulus, 2 * a.len())?;
        algebra.expect(gcd::sizes(a.len()))?;
        let a = algebra.reduced(a)?;
        recurrences::find(algebra, &a)
    }

    /// [`series::recurrence_terms`](recurrence_terms), in this context.
    ///
    /// # Errors
    /// Those of [`recurrence_terms`], or [`Error::MemoryLimit`].
    ///
    /// ```
    /// let result = cyclotome::Context::new().series_recurrence_terms(&[0u32, 1], &[1, 1], 10, 3, 1000);
    /// assert_eq!(result, Ok(vec![55, 89, 144]));
    /// ```
    pub fn series_recurrence_terms<W: Word>(
        &mut self,
        first: &[W],
        c: &[W],
        start: u64,
        count: usize,
        modulus: W,
    ) -> Result<Vec<W>, Error> {
        let len = c.len().saturating_add(count);
        let algebra = &mut Algebra::new(self, modulus, len.saturating_mul(3))?;
        if first.len() < c.len() {
            return Err(Error::InvalidLength { len: first.len(), requirement: "at least that of the recurrence" });
        }
        if c.is_empty() || count == 0 {
            return W::zeros(count);
        }
        algebra.expect(Sizes { divisor: c.len(), ..Sizes::balanced(len.max(64)) })?;
        let (first, c) = (algebra.series(first, c.len())?, algebra.reduced(c)?);
        recurrences::far_terms(algebra, &first, &c, start, count)
    }
}
