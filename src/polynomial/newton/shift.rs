//! The Taylor shift, from `a(x)` to `a(x + shift)`.

use super::Field;
use crate::polynomial::term::Term;
use crate::word::{Modulus, Unsigned};
use alloc::{vec, vec::Vec};

/// The most terms that are shifted in quadratic time.
const LEAF: usize = 16;

/// `has_reciprocals` says whether every positive integer below `a.len()` has an inverse.
pub fn taylor_shift<W: Unsigned>(field: Field<W>, a: Vec<W>, shift: W, has_reciprocals: bool) -> Vec<W> {
    if shift == W::default() {
        return a;
    }
    if has_reciprocals && a.len() > LEAF {
        return by_factorials(field, a, shift);
    }
    let mut powers = vec![vec![shift, field.one()]];
    while a.len() > LEAF.max(1 << powers.len()) {
        let last = &powers[powers.len() - 1];
        powers.push(field.mul(last, last));
    }
    by_halves(field, &a, &powers)
}

fn by_horner<W: Unsigned>(modulus: &Modulus, mut a: Vec<W>, shift: W) -> Vec<W> {
    for start in (0..a.len()).rev() {
        for i in start + 1..a.len() {
            a[i - 1] = a[i].times(&shift, modulus).plus(&a[i - 1], modulus);
        }
    }
    a
}

/// Needs no inverse. `powers[k]` is `x + shift` to the power 2^k.
fn by_halves<W: Unsigned>(field: Field<W>, a: &[W], powers: &[Vec<W>]) -> Vec<W> {
    if a.len() <= LEAF {
        return by_horner(&field.modulus(), a.to_vec(), powers[0][0]);
    }
    let level = (a.len() - 1).ilog2() as usize;
    let halves = [&a[..1 << level], &a[1 << level..]];
    let [low, high] = field.both(halves[1].len(), |field, side| by_halves(field, halves[side], powers));
    let mut sum = field.mul(&high, &powers[level]);
    field.combine(&mut sum, &low, W::plus);
    sum
}

/// One product: with term `i` scaled by `i!`, the shift is a correlation with `exp(shift x)`.
fn by_factorials<W: Unsigned>(field: Field<W>, mut a: Vec<W>, shift: W) -> Vec<W> {
    let (modulus, len, index) = (&field.modulus(), a.len(), |i: usize| W::truncate(i as u64));
    // Each product waits for the one before, so the three chains run side by side. The last gives `(len - 1)! / i!`.
    let (mut exponential, mut falling) = (vec![field.one(); len], vec![field.one(); len]);
    let [mut factorial, mut power, mut fall] = [field.one(); 3];
    for i in 1..len {
        (factorial, power) = (factorial.times(&index(i), modulus), power.times(&shift, modulus));
        fall = fall.times(&index(len - i), modulus);
        (a[i], exponential[i], falling[len - 1 - i]) = (a[i].times(&factorial, modulus), power, fall);
    }
    let scale = factorial.inverse(modulus).expect("the integers below the length are units");
    let inverse_factorials = field.weighted(&falling, |_| scale);
    field.combine(&mut exponential, &inverse_factorials, W::times);
    a.reverse();
    let mut shifted = field.mul_low(&a, &exponential, len);
    shifted.reverse();
    field.combine(&mut shifted, &inverse_factorials, W::times);
    shifted
}
