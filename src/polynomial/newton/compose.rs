//! Composition and reversion of series by Kinoshita and Li's method.
//!
//! `f(g)` is the term without `y` of `f(1 / y) / (1 - y g(x))`. Multiplying above and below by the denominator at `-x`
//! halves the terms in `x` and doubles those in `y`, so every level has about the same size. A polynomial in both is
//! stored as one row of terms in `y` for each power of `x`. A denominator is `1 + y tail`, and the first row of its
//! tail is zero.

use super::{Field, head, padded, series, trimmed};
use crate::polynomial::term::Term;
use crate::word::Unsigned;
use alloc::{vec, vec::Vec};

/// The steps of Horner's rule that cost as much as one level.
const HORNER_STEPS: usize = 4;

/// Returns `inner.len()` terms. `inner` starts with zero.
pub fn compose<W: Unsigned>(field: Field<W>, outer: &[W], inner: &[W]) -> Vec<W> {
    let (len, outer) = (inner.len(), trimmed(head(outer, inner.len())));
    if outer.len() > HORNER_STEPS * len.ilog2() as usize {
        return quotient(field, outer, field.negated(inner), 1);
    }
    let by_inner = field.truncating(inner, len);
    outer.iter().rfold(vec![W::default(); len], |sum, &term| {
        let mut sum = by_inner(trimmed(&sum));
        sum[0] = term;
        sum
    })
}

/// The even rows and the odd ones, each padded to twice its width to leave room for a product.
fn alternate_rows<W: Unsigned>(rows: &[W], width: usize) -> [Vec<W>; 2] {
    [0, 1].map(|parity| {
        let mut spread = vec![W::default(); rows.len().next_multiple_of(2 * width)];
        for (target, pair) in spread.chunks_exact_mut(2 * width).zip(rows[parity * width..].chunks(2 * width)) {
            match width {
                1 => target[0] = pair[0],
                2 => target[..2].copy_from_slice(&pair[..2]),
                _ => target[..width].copy_from_slice(&pair[..width]),
            }
        }
        spread
    })
}

/// Adds `ab` to the terms of `sum` from `start` on, or subtracts it.
fn accumulate<W: Unsigned>(field: Field<W>, sum: &mut [W], start: usize, [a, b]: [&[W]; 2], subtract: bool) {
    if let Some(sum) = sum.get_mut(start..) {
        let product = field.mul_low(trimmed(a), trimmed(b), sum.len());
        if subtract { field.combine(sum, &product, W::minus) } else { field.combine(sum, &product, W::plus) }
    }
}

/// With `tail = even(x^2) + x odd(x^2)`, the tail of the next denominator: `2 even + y even^2 - xy odd^2`. Its rows
/// have `width` terms.
fn next_tail<W: Unsigned>(field: Field<W>, [even, odd]: &[Vec<W>; 2], width: usize) -> Vec<W> {
    let mut next = even.clone();
    field.combine(&mut next, even, W::plus);
    accumulate(field, &mut next, 2 * width + 1, [&even[width..]; 2], false);
    accumulate(field, &mut next, width + 1, [odd; 2], true);
    next
}

/// The terms from `y^(1 - width)` to `y^0` of `outer(1 / y) / (1 + y tail)`, in as many rows as `tail` has.
fn quotient<W: Unsigned>(field: Field<W>, outer: &[W], mut tail: Vec<W>, width: usize) -> Vec<W> {
    if tail.len() <= width {
        tail.iter_mut().rev().zip(outer).for_each(|(target, &term)| *target = term);
        return tail;
    }
    let next = next_tail(field, &alternate_rows(&tail, width), 2 * width);
    let (modulus, wide) = (&field.modulus(), quotient(field, outer, next, 2 * width));
    let by_wide = field.truncating(&wide, wide.len());
    // A row of these products spills only into the terms of the next that are dropped.
    let products = alternate_rows(&tail, width).map(|rows| by_wide(trimmed(&rows)));
    for (i, rows) in tail.chunks_mut(2 * width).enumerate() {
        let (start, (even, odd)) = ((2 * i + 1) * width, rows.split_at_mut(width));
        let sums = wide[start..].iter().zip(&products[0][start - 1..]);
        even.iter_mut().zip(sums).for_each(|(term, (x, y))| *term = x.plus(y, modulus));
        odd.iter_mut().zip(&products[1][start - 1..]).for_each(|(term, y)| *term = W::default().minus(y, modulus));
    }
    tail
}

/// The last term of each power of `a` below `a.len()`, and perhaps zeros: the last row of `1 / (1 - y a(x))`. As for
/// one far term of a rational function, each level keeps only the rows above that have the parity of the last.
fn project_powers<W: Unsigned>(field: Field<W>, a: &[W]) -> Vec<W> {
    let (mut numerator, mut tail, mut width) = (padded(vec![field.one()], a.len()), field.negated(a), 1);
    while tail.len() > width {
        let (parity, above, below) =
            ((tail.len() / width - 1) % 2, alternate_rows(&numerator, width), alternate_rows(&tail, width));
        width *= 2;
        numerator.clone_from(&above[parity]);
        accumulate(field, &mut numerator, width + 1, [&above[parity], &below[0][width..]], false);
        accumulate(field, &mut numerator, (1 - parity) * width + 1, [&above[1 - parity], &below[1]], true);
        tail = next_tail(field, &below, width);
    }
    numerator
}

/// Returns `a.len()` terms. `a` starts with zero and the inverse of `scale`. `has_reciprocals` says whether every
/// positive integer below `a.len()` has an inverse.
pub fn revert<W: Unsigned>(field: Field<W>, a: &[W], scale: W, has_reciprocals: bool) -> Vec<W> {
    let (modulus, len) = (&field.modulus(), a.len());
    if len <= 2 {
        return padded(vec![W::default(), scale], len);
    }
    if has_reciprocals {
        // By Lagrange's formula, term `n - k` of `(x / g)^n` is `n / k` times term `n` of `a^k`.
        let (n, reciprocals, last_terms) = (len - 1, series::reciprocals::<W>(*modulus, len), project_powers(field, a));
        let to_one = W::truncate(modulus.pow(scale.into(), n as u64)).times(&W::of_word(n as u64, modulus), modulus);
        let mut power = field.weighted(&last_terms[1..len], |i| reciprocals[i + 1].times(&to_one, modulus));
        power.reverse();
        let root = series::pow_by_log(field, &power, W::default().minus(&reciprocals[n], modulus), &reciprocals);
        return [vec![W::default()], field.weighted(&root, |_| scale)].concat();
    }
    // Newton's step takes `(a(g) - x) / a'(g)` from `g`, and `g'` serves as `1 / a'(g)`. It divides by no index.
    let known = len / 2 + 1;
    let mut inverse = padded(revert(field, head(a, known), scale, false), len);
    let slope = field.weighted(&inverse[1..known], |i| W::of_word(i as u64 + 1, modulus));
    let correction = field.mul_low(&compose(field, a, &inverse)[known..], &slope, len - known);
    field.combine(&mut inverse[known..], &correction, W::minus);
    inverse
}
