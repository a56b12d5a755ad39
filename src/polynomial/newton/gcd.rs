//! The greatest common divisor of polynomials, by the half-gcd.
//!
//! Euclid's quotients, as long as their degrees sum to at most a *budget* `k`, depend only on the top `2k + 1` terms. So the
//! matrix of those steps is found from two smaller budgets:
//!
//! ```text
//! first   = the matrix of (a, b) for about k / 2           its degree is d
//! (a', b') = first (a, b)                                  only the top 2 (k - d) + 1 terms
//! second  = the matrix of (a', b') for k - d
//! result  = second first
//! ```
//!
//! The entries of `first` are transformed once for both products, and each sum of two products takes one inverse transform.
//! Remainders and cofactors are right up to a unit, until the last step makes the divisor monic.

use super::euclid::{self, Matrix, Pair};
use super::{head, polynomial, resized, tail, trim};
use crate::polynomial::algebra::{Algebra, Cycle, Transformed};
use crate::polynomial::footprint::Sizes;
use crate::system::memory;
use crate::{Error, Word};
use alloc::{vec, vec::Vec};
use core::ops::Range;

/// A matrix, transformed for products modulo `x^len - 1`.
struct KeptMatrix {
    cycle: Cycle,
    len: usize,
    degree: usize,
    entries: [[Transformed; 2]; 2],
}

/// The work of a gcd of `len` terms. It takes no product of two whole operands.
pub fn sizes(len: usize) -> Sizes {
    Sizes { product: len.max(64) / 2 * 3, ..Sizes::balanced(len) }
}

/// The degree of a matrix is that of its last entry: the sum of the degrees of its quotients.
pub fn degree<W>(matrix: &Matrix<W>) -> usize {
    matrix[1][1].len() - 1
}

impl KeptMatrix {
    /// `len` is the longest cycle allowed: a power of two above the degree, and at least 128. A far lower degree gets a shorter one.
    fn new<W: Word>(algebra: &mut Algebra<W>, matrix: &Matrix<W>, len: usize) -> Result<Self, Error> {
        let len = len.min((4 * degree(matrix)).next_power_of_two().max(1024));
        let cycle = algebra.cycle(len)?;
        let mut row =
            |[u, v]: &Pair<W>| Ok::<_, Error>([algebra.transformed(&cycle, u)?, algebra.transformed(&cycle, v)?]);
        Ok(Self { entries: [row(&matrix[0])?, row(&matrix[1])?], cycle, len, degree: degree(matrix) })
    }

    /// Returns the terms of these `degrees` in the matrix times a column, or in a row times the matrix.
    ///
    /// A cyclic product spoils at most `degree` terms, so each window of the operands starts that many terms early.
    fn times<W: Word>(
        &self,
        algebra: &mut Algebra<W>,
        [a, b]: [&[W]; 2],
        is_row: bool,
        degrees: Range<usize>,
    ) -> Result<Pair<W>, Error> {
        let (mut results, mut start) =
            ([memory::with_capacity(degrees.len())?, memory::with_capacity(degrees.len())?], degrees.start);
        while start < degrees.end {
            let first = start.saturating_sub(self.degree);
            let fits = a.len().max(b.len()) + self.degree <= first + self.len;
            let end = degrees.end.min(if fits { first + self.len } else { start + self.len - self.degree });
            let x = algebra.transformed(&self.cycle, tail(head(a, end), first))?;
            let y = algebra.transformed(&self.cycle, tail(head(b, end), first))?;
            for (i, result) in results.iter_mut().enumerate() {
                let entry = |j: usize| if is_row { &self.entries[j][i] } else { &self.entries[i][j] };
                let sum = algebra.sum_of_two(&self.cycle, &[[entry(0), &x], [entry(1), &y]])?;
                result.extend_from_slice(&sum[start - first..end - first]);
            }
            start = end;
        }
        Ok(results.map(trim))
    }

    fn after_row<W: Word>(&self, algebra: &mut Algebra<W>, [u, v]: &Pair<W>) -> Result<Pair<W>, Error> {
        self.times(algebra, [u, v], true, 0..u.len().max(v.len()) + self.degree)
    }
}

/// Returns the quotient and the remainder, for a divisor that is not zero.
pub fn divide<W: Word>(algebra: &mut Algebra<W>, a: &[W], b: &[W]) -> Result<(Vec<W>, Vec<W>), Error> {
    let scale = algebra.inverse(&b[b.len() - 1])?;
    polynomial::div_rem(algebra, a, b, &scale)
}

/// Turns the cofactors of `(b, a - q b)` into those of `(a, b)`: `(v, u - q v)`.
pub fn before_division<W: Word>(algebra: &mut Algebra<W>, [u, v]: Pair<W>, q: &[W]) -> Result<Pair<W>, Error> {
    let multiple = algebra.mul(q, &v)?;
    let len = u.len().max(multiple.len());
    let mut difference = resized(u, len)?;
    algebra.combine(&mut difference, &multiple, Algebra::minus)?;
    Ok([v, trim(difference)])
}

/// Returns the matrix of Euclid's steps while the divisor's degree is at least `n - budget`. `n >= budget` is the degree of
/// `a`, and `b` is no longer.
fn half<W: Word>(algebra: &mut Algebra<W>, pair: [&[W]; 2], budget: usize) -> Result<Matrix<W>, Error> {
    half_in_cycles(algebra, pair, budget, budget * 35 / 64)
}

/// As `half`. Its first matrix is applied by transforms of `least_len` terms, rounded up to a power of two. `least_len` is at
/// most the budget.
pub fn half_in_cycles<W: Word>(
    algebra: &mut Algebra<W>,
    [a, b]: [&[W]; 2],
    budget: usize,
    least_len: usize,
) -> Result<Matrix<W>, Error> {
    let dropped = (a.len() - 1).saturating_sub(2 * budget);
    let (a, b, n) = (&a[dropped..], tail(b, dropped), a.len() - 1 - dropped);
    if b.len() + budget <= n {
        return Ok([[algebra.unit(1)?, vec![]], [vec![], algebra.unit(1)?]]);
    }
    if budget <= algebra.by_steps() {
        return Ok(euclid::steps(algebra, [a, b], budget, true)?.1);
    }
    // The first budget is just under `len / 2`, so the transforms at every deeper level are nearly full.
    let len = least_len.next_power_of_two().max(128);
    let first = half(algebra, [a, b], len / 32 * 15)?;
    let (done, kept) = (degree(&first), KeptMatrix::new(algebra, &first, len)?);
    let [a, b] = kept.times(algebra, [a, b], false, (n + done).saturating_sub(2 * budget)..n - done + 1)?;
    let rest = budget - done;
    // A large second budget has transforms as long as these. So that both are not held at once, these are made again after it.
    let kept = Some(kept).filter(|_| rest <= len / 2);
    let [upper, lower] = if done < len / 32 * 15 && b.len() + rest >= a.len() {
        // The next quotient was too long for the first budget, and may be nearly as long as the whole.
        let (quotient, remainder) = divide(algebra, &a, &b)?;
        let [upper, lower] = half(algebra, [&b, &remainder], rest + 1 - quotient.len())?;
        [before_division(algebra, upper, &quotient)?, before_division(algebra, lower, &quotient)?]
    } else {
        half(algebra, [&a, &b], rest)?
    };
    let kept = kept.map_or_else(|| KeptMatrix::new(algebra, &first, len), Ok)?;
    Ok([kept.after_row(algebra, &upper)?, kept.after_row(algebra, &lower)?])
}

/// Returns the last remainder that is not zero, and its cofactors if they are `wanted`. `a` is no shorter than `b`.
fn last_row<W: Word>(algebra: &mut Algebra<W>, [a, b]: Pair<W>, wanted: bool) -> Result<(Vec<W>, Pair<W>), Error> {
    if b.is_empty() {
        return Ok((a, [algebra.unit(1)?, b]));
    }
    let n = a.len() - 1;
    if n <= algebra.by_steps() * if wanted { 3 } else { 6 } {
        let (divisor, [row, _]) = euclid::steps(algebra, [&a, &b], n, wanted)?;
        return Ok((divisor, row));
    }
    // A budget from a sixth to a third of the degree is about as fast as a half, and takes less memory.
    let len = (n / 3).next_power_of_two().max(128);
    let budget = len / 32 * 15;
    if b.len() + budget <= n {
        let (quotient, remainder) = divide(algebra, &a, &b)?;
        drop(a);
        let (divisor, row) = last_row(algebra, [b, remainder], wanted)?;
        return Ok((divisor, if wanted { before_division(algebra, row, &quotient)? } else { row }));
    }
    let matrix = half(algebra, [&a, &b], budget)?;
    let remainders =
        KeptMatrix::new(algebra, &matrix, len)?.times(algebra, [&a, &b], false, 0..n - degree(&matrix) + 1)?;
    drop([a, b]);
    let (divisor, row) = last_row(algebra, remainders, wanted)?;
    Ok((divisor, if wanted { KeptMatrix::new(algebra, &matrix, len)?.after_row(algebra, &row)? } else { row }))
}

/// Returns the monic greatest common divisor, then the cofactors of `a` and `b`, which mean nothing unless they are `wanted`.
pub fn gcd<W: Word>(algebra: &mut Algebra<W>, mut pair: Pair<W>, wanted: bool) -> Result<[Vec<W>; 3], Error> {
    let swapped = usize::from(pair[0].len() < pair[1].len());
    pair.swap(0, swapped);
    let (divisor, row) = last_row(algebra, pair, wanted)?;
    let Some(leading) = divisor.last() else { return Ok(Default::default()) };
    let scale = algebra.inverse(leading)?;
    let scaled = |terms: &[W]| algebra.weighted(terms, |_| scale);
    Ok([scaled(&divisor)?, scaled(&row[swapped])?, scaled(&row[1 - swapped])?])
}
