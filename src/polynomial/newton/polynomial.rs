//! Division with remainder, and products of many factors.

use super::{Field, padded, series, trimmed};
use crate::polynomial::term::Term;
use alloc::{vec, vec::Vec};

pub fn reversed<T: Clone>(a: &[T]) -> Vec<T> {
    a.iter().rev().cloned().collect()
}

/// Returns `a` modulo `x^len - 1`, without padding.
fn folded<T: Term>(field: Field<T>, a: &[T], len: usize) -> Vec<T> {
    let mut sum = super::head(a, len).to_vec();
    a.chunks(len).skip(1).for_each(|turn| field.combine(&mut sum, turn, T::plus));
    sum
}

/// Neither operand has leading zeros, and `scale` is the inverse of the leading term of `b` unless that is the longer.
/// Read from the top, the quotient is one of series.
pub fn div_rem<T: Term>(field: Field<T>, a: &[T], b: &[T], scale: &T) -> (Vec<T>, Vec<T>) {
    let degree = b.len() - 1;
    if a.len() <= degree {
        return (Vec::new(), a.to_vec());
    }
    let (count, cycle) = (a.len() - degree, degree.next_power_of_two());
    let mut quotient =
        series::divide(field, reversed(&a[degree..]), &reversed(&b[b.len().saturating_sub(count)..]), scale);
    quotient.reverse();
    // The remainder is short, so it is also the difference modulo `x^cycle - 1`.
    let (mut rest, multiple) = if degree > field.by_terms() && cycle + cycle / 4 < degree + count.min(degree) {
        let [a, b, quotient] = [a, b, &quotient].map(|terms| folded(field, terms, cycle));
        (padded(a, degree), field.mul_cyclic(&quotient, &b, cycle))
    } else {
        (a[..degree].to_vec(), field.mul_low(&quotient, b, degree))
    };
    field.combine(&mut rest, &multiple, T::minus);
    rest.truncate(trimmed(&rest).len());
    (quotient, rest)
}

/// Takes any values. The factors are halved by their count of terms, so that a long one is in few products.
pub fn product<T: Term>(field: Field<T>, factors: &[&[T]]) -> Vec<T> {
    if factors.len() < 2 {
        return factors.first().map_or_else(|| vec![field.one()], |factor| field.reduced(factor).into_owned());
    }
    let total: usize = factors.iter().map(|factor| factor.len() + 1).sum();
    let (mut middle, mut before) = (1, factors[0].len() + 1);
    while middle + 1 < factors.len() && 2 * before + factors[middle].len() < total {
        (middle, before) = (middle + 1, before + factors[middle].len() + 1);
    }
    let halves = [&factors[..middle], &factors[middle..]];
    let [left, right] = field.both(before.min(total - before) / 3, |field, side| product(field, halves[side]));
    field.mul(&left, &right)
}
