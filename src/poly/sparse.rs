//! Products of polynomials that are given by their terms.

use crate::natural::Signed;
use crate::number::build;
use crate::polynomial::product::apart::{self, SparseTerm};
use crate::system::memory;
use crate::{Coefficient, Context, Error};
use alloc::{collections::BTreeMap, vec::Vec};

/// Returns the exact product of polynomials that are given as pairs of a degree and a coefficient.
///
/// The pairs may come in any order, and those of one degree are added. The result has its nonzero terms, by rising
/// degree. Runs of terms, even spacing and short repeated patterns are multiplied by transforms, however wide their gaps.
/// A term that fits no such pattern costs one product for each term of the other operand.
///
/// # Errors
/// [`Error::Overflow`], whose index is a degree. [`Error::TooLarge`] if a degree of the product would reach
/// `usize::MAX`. [`Error::OutOfMemory`].
///
/// ```
/// let (a, b) = ([(0, 1), (1_000_000_000, 1)], [(0, 1), (1_000_000_000, -1)]);
/// assert_eq!(cyclotome::poly::mul_sparse(&a, &b), Ok(vec![(0, 1), (2_000_000_000, -1)]));
/// ```
pub fn mul_sparse<T: Coefficient, Out: Coefficient>(
    a: &[(usize, T)],
    b: &[(usize, T)],
) -> Result<Vec<(usize, Out)>, Error> {
    Context::with_local(|context| context.poly_mul_sparse(a, b))
}

/// Sorts pairs by degree, adds those of one degree, and drops zeros.
fn terms<T: Coefficient>(pairs: &[(usize, T)]) -> Result<Vec<SparseTerm>, Error> {
    let (mut sorted, mut terms) = (memory::collect(pairs.iter())?, memory::with_capacity(pairs.len())?);
    sorted.sort_unstable_by_key(|(degree, _)| degree);
    for run in sorted.chunk_by(|x, y| x.0 == y.0) {
        let mut value = Signed::default();
        for (_, coefficient) in run {
            value.add(T::negative(coefficient), &Signed::of(coefficient)?.magnitude)?;
        }
        if !value.magnitude.is_empty() {
            terms.push(SparseTerm { degree: run[0].0, value });
        }
    }
    Ok(terms)
}

impl Context {
    /// [`poly::mul_sparse`](mul_sparse), in this context.
    ///
    /// # Errors
    /// Those of [`mul_sparse`], or [`Error::MemoryLimit`].
    ///
    /// ```
    /// assert_eq!(cyclotome::Context::new().poly_mul_sparse(&[(500, 6)], &[(70, 7)]), Ok(vec![(570, 42)]));
    /// ```
    pub fn poly_mul_sparse<T: Coefficient, Out: Coefficient>(
        &mut self,
        a: &[(usize, T)],
        b: &[(usize, T)],
    ) -> Result<Vec<(usize, Out)>, Error> {
        /// The memory that `sums` takes for each degree, where its nodes are only half full.
        const ENTRY_WORDS: usize = 12;
        let (a, b) = (terms(a)?, terms(b)?);
        let Some((x, y)) = a.last().zip(b.last()) else { return Ok(Vec::new()) };
        let Some(len) = x.degree.checked_add(y.degree).and_then(|degree| degree.checked_add(1)) else {
            let len = (x.degree as u64).saturating_add(y.degree as u64).saturating_add(1);
            return Err(Error::TooLarge { len, limit: usize::MAX as u64 });
        };
        let mut sums = BTreeMap::<usize, Signed>::new();
        apart::mul(self, &a, &b, &(0..len), &mut |context, degree, negative, magnitude| {
            context.headroom.allow(ENTRY_WORDS + magnitude.len())?;
            sums.entry(degree).or_default().add(negative, magnitude)
        })?;
        drop((a, b));
        let mut product = memory::with_capacity(sums.len())?;
        for (degree, sum) in sums.into_iter().filter(|(_, sum)| !sum.magnitude.is_empty()) {
            let value = build(&mut self.headroom, sum.negative, &sum.magnitude)?;
            product.push((degree, value.ok_or(Error::Overflow { index: degree, output: Out::NAME })?));
        }
        Ok(product)
    }
}
