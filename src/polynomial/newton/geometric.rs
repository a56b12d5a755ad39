//! Evaluation and interpolation at the points `first q^i`. `T(i)` is `i (i - 1) / 2`.
//!
//! As `jk = T(j + k) - T(j) - T(k)`, the values are one middle product:
//!
//! ```text
//! A(q^k) = q^-T(k) * sum of (a[j] q^-T(j)) q^T(j + k)
//! ```
//!
//! Interpolation is Lagrange's formula. With `s[m]` the product of `1 - q^l` for `l` in `1..=m`, and `P` that of all `x - q^i`:
//!
//! ```text
//! P'(q^i)                     = (-1)^i q^(T(i) + i (n - 1 - i)) s[i] s[n - 1 - i]
//! term k of P, from the top   = (-1)^k q^T(k) s[n] / (s[k] s[n - k])
//! A, from the top             = P, from the top, times the series whose term k is the sum of q^ik y[i] / P'(q^i)
//! ```
//!
//! Where an inverse that these need is missing, the points are written out for a tree.

use super::tree::{self, Tree};
use super::{resized, trimmed};
use crate::polynomial::algebra::Algebra;
use crate::{Error, Word};
use alloc::vec::Vec;

/// Returns `first ratio^i` for `i` below `len`.
fn sequence<W: Word>(algebra: &Algebra<W>, first: W, ratio: W, len: usize) -> Result<Vec<W>, Error> {
    let powers = algebra.running_products(len, |_| ratio)?;
    if first.into() == 1 { Ok(powers) } else { algebra.weighted(&powers, |_| first) }
}

/// Returns `first^i ratio^T(i)` for `i` below `len`.
fn chirp<W: Word>(algebra: &Algebra<W>, first: W, ratio: W, len: usize) -> Result<Vec<W>, Error> {
    let (modulus, mut next) = (algebra.modulus(), first);
    algebra.running_products(len, |_| {
        let factor = next;
        next = modulus.times(next, ratio);
        factor
    })
}

pub fn evaluate<W: Word>(algebra: &mut Algebra<W>, a: &[W], first: W, ratio: W, count: usize) -> Result<Vec<W>, Error> {
    let (a, one) = (trimmed(a), algebra.of_word(1)?);
    let Some(inverse) = algebra.inverse(&ratio).ok().filter(|_| a.len().min(count) > 2) else {
        // Past the first, every point is zero if the ratio is.
        let distinct = if ratio == W::default() { count.min(2) } else { count };
        let (terms, points) = (algebra.reversed(a)?, sequence(algebra, first, ratio, distinct)?);
        let mut values = resized(tree::evaluate(algebra, &terms, &points, tree::HORNER)?, count)?;
        (distinct..count).for_each(|i| values[i] = values[1]);
        return Ok(values);
    };
    let mut weighted = chirp(algebra, first, inverse, a.len())?;
    algebra.combine(&mut weighted, a, Algebra::times)?;
    weighted.reverse();
    let mut values = algebra.mul_middle(&chirp(algebra, one, ratio, a.len() + count - 1)?, &weighted)?;
    algebra.combine(&mut values, &chirp(algebra, one, inverse, count)?, Algebra::times)?;
    Ok(values)
}

pub fn interpolate<W: Word>(algebra: &mut Algebra<W>, mut values: Vec<W>, first: W, ratio: W) -> Result<Vec<W>, Error> {
    let (modulus, n, one) = (algebra.modulus(), values.len(), algebra.of_word(1)?);
    let mut differences = sequence(algebra, one, ratio, n + 1)?;
    differences.iter_mut().for_each(|term| *term = modulus.minus(one, *term));
    let inverses = (algebra.inverse(&first), algebra.inverse(&ratio), algebra.inverse_products(n, &differences));
    let (true, (Ok(first_inverse), Ok(ratio_inverse), Ok(inverses))) = (n > 1, inverses) else {
        let points = sequence(algebra, first, ratio, n)?;
        tree::check_distinct(algebra, &points)?;
        return Tree::new(algebra, &points)?.interpolate(algebra, values);
    };
    // From one `i` to the next, the exponent in `P'(q^i)` grows by `n - 2 - i`.
    let start = modulus.minus(W::default(), W::truncate(modulus.pow(ratio_inverse.into(), n as u64 - 2)));
    for (i, (value, weight)) in values.iter_mut().zip(chirp(algebra, start, ratio, n)?).enumerate() {
        *value = modulus.times(modulus.times(*value, weight), modulus.times(inverses[i], inverses[n - 1 - i]));
    }
    let (sums, mut product) =
        (evaluate(algebra, &values, one, ratio, n)?, chirp(algebra, modulus.minus(W::default(), one), ratio, n)?);
    let last = modulus.times(algebra.inverse(&inverses[n - 1])?, differences[n]);
    (1..n).for_each(|k| {
        product[k] = modulus.times(modulus.times(product[k], last), modulus.times(inverses[k], inverses[n - k]))
    });
    let mut terms = algebra.mul_low(&sums, &product, n)?;
    terms.reverse();
    algebra.combine(&mut terms, &sequence(algebra, one, first_inverse, n)?, Algebra::times)?;
    Ok(terms)
}
