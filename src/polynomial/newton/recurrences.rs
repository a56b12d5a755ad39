//! Linear recurrences `a[i] = sum of c[j] a[i - 1 - j]`, whose *characteristic polynomial* is `x^n - sum of c[j] x^(n - 1 - j)`.

use super::divisor::KeptDivisor;
use super::{gcd, resized, series, trim};
use crate::polynomial::algebra::Algebra;
use crate::{Error, Word};
use alloc::vec::Vec;

/// Returns a shortest recurrence that the `N` terms of `a` satisfy.
///
/// With `A = sum of a[i] x^(N - 1 - i)`, a polynomial `v` is characteristic exactly if `v A mod x^N` has a lower degree than `v`.
/// The least such `v` is the first cofactor of `A` in Euclid's method on `(x^N, A)` whose degree exceeds its remainder's.
pub fn find<W: Word>(algebra: &mut Algebra<W>, a: &[W]) -> Result<Vec<W>, Error> {
    let (len, reversed) = (a.len(), trim(algebra.reversed(a)?));
    if reversed.is_empty() {
        return Ok(reversed);
    }
    let mut power = algebra.unit(len + 1)?;
    power.reverse();
    // Transforms shorter than the usual ones keep the memory within 16 times the input and the output.
    let matrix = gcd::half_in_cycles(algebra, [&power, &reversed], len / 2, len / 6)?;
    let (degree, [[_, earlier], [_, mut cofactor]]) = (gcd::degree(&matrix), matrix);
    // The remainder has at most `most` terms. If it is still too long, one more step is enough.
    let most = len - len / 2;
    let remainder = if most > degree { trim(algebra.mul_low(&cofactor, &reversed, most)?) } else { Vec::new() };
    if remainder.len() > degree {
        let dividend = if degree == 0 { power } else { algebra.mul_low(&earlier, &reversed, len + 1 - degree)? };
        let quotient = gcd::divide(algebra, &dividend, &remainder)?.0;
        [_, cofactor] = gcd::before_division(algebra, [earlier, cofactor], &quotient)?;
    }
    cofactor.reverse();
    let scale = algebra.inverse(&cofactor[0]).and_then(|inverse| algebra.minus(&W::default(), &inverse))?;
    algebra.weighted(&cofactor[1..], |_| scale)
}

/// Returns `count > 0` terms from number `start` on, given the first `c.len() > 0`.
///
/// With `r = x^start` modulo the characteristic polynomial, term `start + i` is the sum of `r[j] a[i + j]`.
pub fn far_terms<W: Word>(
    algebra: &mut Algebra<W>,
    first: &[W],
    c: &[W],
    start: u64,
    count: usize,
) -> Result<Vec<W>, Error> {
    let (len, one) = (c.len(), algebra.of_word(1)?);
    let denominator = super::joined(algebra.unit(1)?, algebra.negated(c)?)?;
    let numerator = resized(algebra.mul_low(first, &denominator, len)?, len + count - 1)?;
    let near_terms = series::divide(algebra, numerator, &denominator, &one)?;
    let characteristic = algebra.reversed(&denominator)?;
    let x = alloc::vec![W::default(), one];
    let mut weights = resized(KeptDivisor::new(algebra, &characteristic, &one)?.pow(algebra, x, &[start])?, len)?;
    weights.reverse();
    algebra.mul_middle(&near_terms, &weights)
}
