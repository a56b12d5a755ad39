//! Composition and reversion of series by Kinoshita and Li's method.
//!
//! `f(g)` is the term without `y` of `f(1 / y) / (1 - y g(x))`. Multiplying above and below by the denominator at `-x`
//! halves the terms in `x` and doubles those in `y`, so every level has about the same size. A polynomial in both is
//! stored as one row of terms in `y` for each power of `x`. A denominator is `1 + y tail`, and the first row of its
//! tail is zero.

use super::{head, joined, resized, series, trimmed};
use crate::polynomial::algebra::Algebra;
use crate::system::memory;
use crate::{Error, Word};
use alloc::{vec, vec::Vec};

/// The steps of Horner's rule that cost as much as one level.
const HORNER_STEPS: usize = 4;

/// Returns `outer(inner)` to `inner.len()` terms. `inner` starts with zero.
pub fn compose<W: Word>(algebra: &mut Algebra<W>, outer: &[W], inner: &[W]) -> Result<Vec<W>, Error> {
    let (len, outer) = (inner.len(), trimmed(head(outer, inner.len())));
    if outer.len() > HORNER_STEPS * len.ilog2() as usize {
        return quotient(algebra, outer, algebra.negated(inner)?, 1);
    }
    let by_inner = algebra.fix_low(inner, len)?;
    outer.iter().try_rfold(W::zeros(len)?, |sum, &term| {
        let mut sum = algebra.mul_by(&by_inner, trimmed(&sum))?;
        sum[0] = term;
        Ok(sum)
    })
}

/// The even rows and the odd ones, each padded to twice its width to leave room for a product.
fn alternate_rows<W: Word>(rows: &[W], width: usize) -> Result<[Vec<W>; 2], Error> {
    let with_parity = |parity: usize| {
        let mut spread = W::zeros(rows.len().next_multiple_of(2 * width))?;
        for (target, pair) in spread.chunks_exact_mut(2 * width).zip(rows[parity * width..].chunks(2 * width)) {
            // A copy of a known length is a move, in place of a call.
            match width {
                1 => target[0] = pair[0],
                2 => target[..2].copy_from_slice(&pair[..2]),
                _ => target[..width].copy_from_slice(&pair[..width]),
            }
        }
        Ok::<_, Error>(spread)
    };
    Ok([with_parity(0)?, with_parity(1)?])
}

/// Adds `ab` to the terms of `sum` from `start` on, or subtracts it.
fn accumulate<W: Word>(
    algebra: &mut Algebra<W>,
    sum: &mut [W],
    start: usize,
    [a, b]: [&[W]; 2],
    subtract: bool,
) -> Result<(), Error> {
    let Some(sum) = sum.get_mut(start..) else { return Ok(()) };
    let product = algebra.mul_low(trimmed(a), trimmed(b), sum.len())?;
    if subtract {
        algebra.combine(sum, &product, Algebra::minus)
    } else {
        algebra.combine(sum, &product, Algebra::plus)
    }
}

/// With `tail = even(x^2) + x odd(x^2)`, the tail of the next denominator: `2 even + y even^2 - xy odd^2`. Its rows
/// have `width` terms.
fn next_tail<W: Word>(algebra: &mut Algebra<W>, [even, odd]: &[Vec<W>; 2], width: usize) -> Result<Vec<W>, Error> {
    let mut next = memory::copy(even)?;
    algebra.combine(&mut next, even, Algebra::plus)?;
    accumulate(algebra, &mut next, 2 * width + 1, [&even[width..]; 2], false)?;
    accumulate(algebra, &mut next, width + 1, [odd; 2], true)?;
    Ok(next)
}

/// The terms from `y^(1 - width)` to `y^0` of `outer(1 / y) / (1 + y tail)`, in as many rows as `tail` has.
fn quotient<W: Word>(algebra: &mut Algebra<W>, outer: &[W], mut tail: Vec<W>, width: usize) -> Result<Vec<W>, Error> {
    if tail.len() <= width {
        tail.iter_mut().rev().zip(outer).for_each(|(target, &term)| *target = term);
        return Ok(tail);
    }
    let next = next_tail(algebra, &alternate_rows(&tail, width)?, 2 * width)?;
    // The quotient of the next level, times this level's denominator at `-x`, is the quotient of this level.
    let (modulus, below) = (algebra.modulus(), quotient(algebra, outer, next, 2 * width)?);
    let (by_below, mut products) = (algebra.fix_low(&below, below.len())?, alternate_rows(&tail, width)?);
    // A row of these products spills only into the terms of the next row that are dropped.
    for rows in &mut products {
        *rows = algebra.mul_by(&by_below, trimmed(rows))?;
    }
    for (i, rows) in tail.chunks_mut(2 * width).enumerate() {
        let (start, (even, odd)) = ((2 * i + 1) * width, rows.split_at_mut(width));
        let sums = below[start..].iter().zip(&products[0][start - 1..]);
        even.iter_mut().zip(sums).for_each(|(term, (&x, &y))| *term = modulus.plus(x, y));
        odd.iter_mut().zip(&products[1][start - 1..]).for_each(|(term, &y)| *term = modulus.minus(W::default(), y));
    }
    Ok(tail)
}

/// Returns term `n - 1` of `a^k` for each `k` below `n = a.len()`, and then perhaps zeros.
///
/// That is the last row of `1 / (1 - y a(x))`. As in `rational`, each level keeps only the rows of the numerator that
/// have the parity of the last row.
fn project_powers<W: Word>(algebra: &mut Algebra<W>, a: &[W]) -> Result<Vec<W>, Error> {
    let (mut numerator, mut tail, mut width) = (algebra.unit(a.len())?, algebra.negated(a)?, 1);
    while tail.len() > width {
        let (parity, above, below) =
            ((tail.len() / width - 1) % 2, alternate_rows(&numerator, width)?, alternate_rows(&tail, width)?);
        width *= 2;
        memory::resize(&mut numerator, above[parity].len())?;
        numerator.copy_from_slice(&above[parity]);
        accumulate(algebra, &mut numerator, width + 1, [&above[parity], &below[0][width..]], false)?;
        accumulate(algebra, &mut numerator, (1 - parity) * width + 1, [&above[1 - parity], &below[1]], true)?;
        tail = next_tail(algebra, &below, width)?;
    }
    Ok(numerator)
}

/// Returns the `a.len()` terms of `g` with `a(g(x)) = x`. `a` starts with zero and `1 / scale`.
///
/// `has_reciprocals` says whether every positive integer below `a.len()` has an inverse.
pub fn revert<W: Word>(algebra: &mut Algebra<W>, a: &[W], scale: W, has_reciprocals: bool) -> Result<Vec<W>, Error> {
    let (modulus, len) = (algebra.modulus(), a.len());
    if len <= 2 {
        return resized(vec![W::default(), scale], len);
    }
    if has_reciprocals {
        // By Lagrange's formula, term `n - k` of `(x / g)^n` is `n / k` times term `n` of `a^k`.
        let (n, reciprocals, last_terms) = (len - 1, series::reciprocals(modulus, len)?, project_powers(algebra, a)?);
        let to_one = modulus.times(W::truncate(modulus.pow(scale.into(), n as u64)), modulus.residue(n as u64));
        let mut power = algebra.weighted(&last_terms[1..len], |i| modulus.times(reciprocals[i + 1], to_one))?;
        power.reverse();
        let root = series::pow_by_log(algebra, &power, modulus.minus(W::default(), reciprocals[n]), &reciprocals)?;
        return joined(vec![W::default()], algebra.weighted(&root, |_| scale)?);
    }
    // Newton's step takes `(a(g) - x) / a'(g)` from `g`, and `g'` serves as `1 / a'(g)`. It divides by no index.
    let known = len / 2 + 1;
    let mut inverse = resized(revert(algebra, head(a, known), scale, false)?, len)?;
    let slope = algebra.weighted(&inverse[1..known], |i| modulus.residue(i as u64 + 1))?;
    let composed = compose(algebra, a, &inverse)?;
    let correction = algebra.mul_low(&composed[known..], &slope, len - known)?;
    algebra.combine(&mut inverse[known..], &correction, Algebra::minus)?;
    Ok(inverse)
}
