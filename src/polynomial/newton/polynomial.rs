//! Division with remainder, and products of many factors.

use super::{head, resized, series, trim};
use crate::Error;
use crate::polynomial::algebra::Algebra;
use crate::polynomial::element::Element;
use alloc::vec::Vec;

/// Returns `a` modulo `x^len - 1`, without padding.
pub fn folded<T: Element>(algebra: &mut Algebra<T>, a: &[T], len: usize) -> Result<Vec<T>, Error> {
    let mut sum = algebra.copy(head(a, len))?;
    a.chunks(len).skip(1).try_for_each(|turn| algebra.combine(&mut sum, turn, Algebra::plus))?;
    Ok(sum)
}

/// Returns the quotient and the remainder. Read from the top, the quotient of `a` by `b` is a quotient of series.
///
/// Neither operand has leading zeros. `scale` is the inverse of the leading term of `b`, and is not used if `b` is
/// longer than `a`.
pub fn div_rem<T: Element>(algebra: &mut Algebra<T>, a: &[T], b: &[T], scale: &T) -> Result<(Vec<T>, Vec<T>), Error> {
    let degree = b.len() - 1;
    if a.len() <= degree {
        return Ok((Vec::new(), algebra.copy(a)?));
    }
    let (count, cycle) = (a.len() - degree, degree.next_power_of_two());
    let mut quotient = {
        let (a, b) = (algebra.reversed(&a[degree..])?, algebra.reversed(&b[b.len().saturating_sub(count)..])?);
        series::divide(algebra, a, &b, scale)?
    };
    quotient.reverse();
    // The remainder has at most `cycle` terms, so it is also `a - b * quotient` modulo `x^cycle - 1`.
    let (mut rest, multiple) = if degree > algebra.by_terms() && cycle + cycle / 4 < degree + count.min(degree) {
        let (b, quotient) = (folded(algebra, b, cycle)?, folded(algebra, &quotient, cycle)?);
        (resized(folded(algebra, a, cycle)?, degree)?, algebra.mul_cyclic(&quotient, &b, cycle)?)
    } else {
        (algebra.copy(&a[..degree])?, algebra.mul_low(&quotient, b, degree)?)
    };
    algebra.combine(&mut rest, &multiple, Algebra::minus)?;
    Ok((quotient, trim(rest)))
}

/// Multiplies factors of any values. They are halved by their count of terms, so that a long one is in few products.
pub fn product<T: Element>(algebra: &mut Algebra<T>, factors: &[&[T]]) -> Result<Vec<T>, Error> {
    match *factors {
        [] => return algebra.unit(1),
        [factor] => return algebra.residues(factor, factor.len()),
        _ => {}
    }
    let total: usize = factors.iter().map(|factor| factor.len() + 1).sum();
    let (mut middle, mut before) = (1, factors[0].len() + 1);
    while middle + 1 < factors.len() && 2 * before + factors[middle].len() < total {
        (middle, before) = (middle + 1, before + factors[middle].len() + 1);
    }
    // `both` counts the points of a tree. A point is a linear factor, which adds its 2 terms and 1 to `total`.
    let (halves, points) = ([&factors[..middle], &factors[middle..]], before.min(total - before) / 3);
    let [left, right] = algebra.both(points, |algebra, side| product(algebra, halves[side]))?;
    algebra.mul(&left, &right)
}
