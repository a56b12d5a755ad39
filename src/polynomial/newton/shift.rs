//! The Taylor shift, from `a(x)` to `a(x + shift)`.

use super::{Field, combine, units};
use crate::word::{Modulus, Unsigned};
use alloc::{vec, vec::Vec};

/// The most terms that are shifted in quadratic time.
const LEAF: usize = 16;

/// `has_reciprocals` says whether every positive integer below `a.len()` has an inverse.
pub fn taylor_shift<W: Unsigned>(field: Field<W>, mut a: Vec<W>, shift: u64, has_reciprocals: bool) -> Vec<W> {
    if shift == 0 {
        return a;
    }
    if has_reciprocals && a.len() > LEAF {
        return by_factorials(field, a, shift);
    }
    let mut powers = vec![vec![W::truncate(shift), W::truncate(1)]];
    while a.len() > LEAF.max(1 << powers.len()) {
        let last = &powers[powers.len() - 1];
        powers.push(field.mul(last, last));
    }
    by_halves(field, &mut a, shift, &powers);
    a
}

fn by_horner<W: Unsigned>(modulus: Modulus, a: &mut [W], shift: u64) {
    for start in (0..a.len()).rev() {
        for i in start + 1..a.len() {
            a[i - 1] = W::truncate(modulus.add(a[i - 1].into(), modulus.mul(a[i].into(), shift)));
        }
    }
}

/// Needs no inverse. `powers[k]` is `x + shift` to the power 2^k.
fn by_halves<W: Unsigned>(field: Field<W>, a: &mut [W], shift: u64, powers: &[Vec<W>]) {
    let modulus = field.modulus();
    if a.len() <= LEAF {
        return by_horner(modulus, a, shift);
    }
    let level = (a.len() - 1).ilog2() as usize;
    let (low, high) = a.split_at_mut(1 << level);
    by_halves(field, low, shift, powers);
    by_halves(field, high, shift, powers);
    let raised = field.mul(high, &powers[level]);
    high.fill(W::default());
    combine(a, &raised, |x, y| modulus.add(x, y));
}

/// One product: with term `i` scaled by `i!`, the shift is a correlation with `exp(shift x)`.
fn by_factorials<W: Unsigned>(field: Field<W>, mut a: Vec<W>, shift: u64) -> Vec<W> {
    let (modulus, len) = (field.modulus(), a.len());
    let (mut factorial, mut power, mut exponential) = (1, 1, vec![W::truncate(1); len]);
    for i in 1..len {
        (factorial, power) = (modulus.mul(factorial, i as u64), modulus.mul(power, shift));
        (a[i], exponential[i]) = (W::truncate(modulus.mul(a[i].into(), factorial)), W::truncate(power));
    }
    let (mut inverse, mut inverse_factorials) = (units::inverse(modulus, factorial), vec![W::default(); len]);
    for i in (0..len).rev() {
        inverse_factorials[i] = W::truncate(inverse);
        inverse = modulus.mul(inverse, i as u64);
    }
    combine(&mut exponential, &inverse_factorials, |x, y| modulus.mul(x, y));
    a.reverse();
    let mut shifted = field.mul_low(&a, &exponential, len);
    shifted.reverse();
    combine(&mut shifted, &inverse_factorials, |x, y| modulus.mul(x, y));
    shifted
}
