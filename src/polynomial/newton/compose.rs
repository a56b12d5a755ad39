//! Composition of series by Kinoshita and Li's method, and reversion on top of it.
//!
//! `f(g)` is the term without `y` of `f(1 / y) / (1 - y g(x))`. Multiplying above and below by the denominator at `-x`
//! halves the terms in `x` and doubles those in `y`, so every level has about the same size. A polynomial in both is
//! stored as one row of terms in `y` for each power of `x`.

use super::{Field, combine, head, padded, units};
use crate::word::Unsigned;
use alloc::{vec, vec::Vec};

/// Returns `inner.len()` terms. `inner` starts with zero.
pub fn compose<W: Unsigned>(field: Field<W>, outer: &[W], inner: &[W]) -> Vec<W> {
    let modulus = field.modulus();
    quotient(field, outer, inner.iter().map(|&term| W::truncate(modulus.sub(0, term.into()))).collect(), 1)
}

/// The even rows or the odd ones, each padded to twice its width to leave room for a product.
fn alternate_rows<W: Unsigned>(rows: &[W], width: usize, parity: usize) -> Vec<W> {
    let mut spread = vec![W::default(); rows.len().next_multiple_of(2 * width)];
    for (target, row) in spread.chunks_mut(2 * width).zip(rows.chunks(width).skip(parity).step_by(2)) {
        target[..width].copy_from_slice(row);
    }
    spread
}

/// With `tail = even(x^2) + x odd(x^2)`, the tail of the next denominator: `2 even + y even^2 - xy odd^2`.
fn next_tail<W: Unsigned>(field: Field<W>, tail: &[W], width: usize) -> Vec<W> {
    let modulus = field.modulus();
    let [mut next, odd] = [0, 1].map(|parity| alternate_rows(tail, width, parity));
    let [even_square, odd_square] = [&next, &odd].map(|rows| field.mul_low(rows, rows, rows.len()));
    next.iter_mut().for_each(|term| *term = W::truncate(modulus.add((*term).into(), (*term).into())));
    combine(&mut next[1..], &even_square, |x, y| modulus.add(x, y));
    combine(next.get_mut(2 * width + 1..).unwrap_or_default(), &odd_square, |x, y| modulus.sub(x, y));
    next
}

/// The terms from `y^(1 - width)` to `y^0` of `outer(1 / y) / (1 + y tail)`, in as many rows as `tail` has. The first
/// row of `tail` is zero.
fn quotient<W: Unsigned>(field: Field<W>, outer: &[W], mut tail: Vec<W>, width: usize) -> Vec<W> {
    if tail.len() <= width {
        tail.iter_mut().rev().zip(outer).for_each(|(target, &term)| *target = term);
        return tail;
    }
    let (modulus, wide) = (field.modulus(), quotient(field, outer, next_tail(field, &tail, width), 2 * width));
    let by_wide = field.multiplier(&wide, 2 * wide.len());
    // A row of these products spills only into the terms of the next that are dropped.
    let products = [0, 1].map(|parity| by_wide(&alternate_rows(&tail, width, parity)));
    for (i, row) in tail.chunks_mut(width).enumerate() {
        let start = i / 2 * 2 * width + width;
        if i % 2 == 0 {
            row.copy_from_slice(&wide[start..][..width]);
            combine(row, &products[0][start - 1..], |x, y| modulus.add(x, y));
        } else {
            combine(row, &products[1][start - 1..], |_, y| modulus.sub(0, y));
        }
    }
    tail
}

/// Returns `a.len()` terms. `a` starts with zero and a unit.
///
/// Newton's step takes `(a(g) - x) / a'(g)` from `g`, and `g'` serves as `1 / a'(g)`. Unlike Lagrange's formula, it
/// divides by no index, so it suits every modulus.
pub fn revert<W: Unsigned>(field: Field<W>, a: &[W]) -> Vec<W> {
    let (modulus, len) = (field.modulus(), a.len());
    if len <= 2 {
        return padded(
            vec![W::default(), W::truncate(a.get(1).map_or(0, |&x| units::inverse(modulus, x.into())))],
            len,
        );
    }
    let known = len / 2 + 1;
    let mut inverse = padded(revert(field, head(a, known)), len);
    let slope = field.weighted(&inverse[1..known], |i| modulus.reduce(i as u64 + 1));
    let correction = field.mul_low(&compose(field, a, &inverse)[known..], &slope, len - known);
    combine(&mut inverse[known..], &correction, |_, y| modulus.sub(0, y));
    inverse
}
