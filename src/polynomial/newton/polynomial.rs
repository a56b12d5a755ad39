//! Division with remainder, and products of many factors.

use super::{Field, combine, series, trim};
use crate::word::Unsigned;
use alloc::{collections::BinaryHeap, vec, vec::Vec};
use core::cmp::Reverse;

pub fn reversed<W: Copy>(a: &[W]) -> Vec<W> {
    a.iter().rev().copied().collect()
}

/// Neither operand has leading zeros, and `b` leads with a unit unless it is the longer.
/// Read from the top, the quotient is one of series.
pub fn div_rem<W: Unsigned>(field: Field<W>, mut a: Vec<W>, b: &[W]) -> (Vec<W>, Vec<W>) {
    let (prime, degree) = (field.modulus(), b.len() - 1);
    if a.len() <= degree {
        return (Vec::new(), a);
    }
    let quotient = reversed(&series::divide(field, &reversed(&a.split_off(degree)), &reversed(b)));
    combine(&mut a, &field.mul_low(&quotient, b, degree), |x, y| prime.sub(x, y));
    (quotient, trim(a))
}

/// Always multiplies the two shortest.
pub fn product<W: Unsigned>(field: Field<W>, factors: impl Iterator<Item = Vec<W>>) -> Vec<W> {
    let mut factors: Vec<_> = factors.collect();
    let mut queue: BinaryHeap<_> = factors.iter().map(Vec::len).zip(0..).map(Reverse).collect();
    while let Some(Reverse((_, i))) = queue.pop() {
        let shortest = core::mem::take(&mut factors[i]);
        let Some(Reverse((_, j))) = queue.pop() else { return shortest };
        factors[j] = field.mul(&shortest, &factors[j]);
        queue.push(Reverse((factors[j].len(), j)));
    }
    vec![W::truncate(field.modulus().reduce(1))]
}
