//! The Taylor shift, from `a(x)` to `b(x) = a(x + shift)`.
//!
//! Where factorials have inverses it is one product: `k! b[k]` is the sum over `j` of `(k + j)! a[k + j] shift^j / j!`.
//! Elsewhere `a = low + x^m high` gives `b = low(x + shift) + (x + shift)^m high(x + shift)`.

use crate::polynomial::algebra::Algebra;
use crate::system::memory;
use crate::word::Modulus;
use crate::{Error, Word};
use alloc::{vec, vec::Vec};

/// The most terms that are shifted in quadratic time.
const LEAF: usize = 16;

pub fn taylor_shift<W: Word>(algebra: &mut Algebra<W>, a: Vec<W>, shift: W) -> Result<Vec<W>, Error> {
    if shift == W::default() {
        return Ok(a);
    }
    if a.len() > LEAF && algebra.factor_below(a.len()).is_none() {
        return by_factorials(algebra, a, shift);
    }
    let mut powers = vec![vec![shift, algebra.of_word(1)?]];
    while a.len() > LEAF.max(1 << powers.len()) {
        let last = &powers[powers.len() - 1];
        powers.push(algebra.mul(last, last)?);
    }
    by_halves(algebra, &a, &powers)
}

fn by_horner<W: Word>(modulus: Modulus, mut a: Vec<W>, shift: W) -> Vec<W> {
    for start in (0..a.len()).rev() {
        for i in start + 1..a.len() {
            a[i - 1] = modulus.plus(modulus.times(a[i], shift), a[i - 1]);
        }
    }
    a
}

/// `powers[k]` is `x + shift` to the power 2^k.
fn by_halves<W: Word>(algebra: &mut Algebra<W>, a: &[W], powers: &[Vec<W>]) -> Result<Vec<W>, Error> {
    if a.len() <= LEAF {
        return Ok(by_horner(algebra.modulus(), a.to_vec(), powers[0][0]));
    }
    let level = (a.len() - 1).ilog2() as usize;
    let halves = [&a[..1 << level], &a[1 << level..]];
    let [low, high] = algebra.both(halves[1].len(), |algebra, side| by_halves(algebra, halves[side], powers))?;
    let mut sum = algebra.mul(&high, &powers[level])?;
    algebra.combine(&mut sum, &low, Algebra::plus)?;
    Ok(sum)
}

/// Every positive integer below `a.len()` has an inverse.
fn by_factorials<W: Word>(algebra: &mut Algebra<W>, mut a: Vec<W>, shift: W) -> Result<Vec<W>, Error> {
    let (modulus, len, index) = (algebra.modulus(), a.len(), |i: usize| W::truncate(i as u64));
    // Each product waits for the one before, so three chains run side by side: `i!`, `shift^i` and `(len - 1)! / i!`.
    let [mut factorial, mut power, mut fall] = [modulus.residue(1); 3];
    let mut exponential = memory::collect((0..len).map(|_| power))?;
    let mut falling = memory::copy(&exponential)?;
    for i in 1..len {
        (factorial, power) = (modulus.times(factorial, index(i)), modulus.times(power, shift));
        fall = modulus.times(fall, index(len - i));
        (a[i], exponential[i], falling[len - 1 - i]) = (modulus.times(a[i], factorial), power, fall);
    }
    let scale = modulus.reciprocal(factorial)?;
    let inverse_factorials = algebra.weighted(&falling, |_| scale)?;
    algebra.combine(&mut exponential, &inverse_factorials, Algebra::times)?;
    a.reverse();
    let mut shifted = algebra.mul_low(&a, &exponential, len)?;
    shifted.reverse();
    algebra.combine(&mut shifted, &inverse_factorials, Algebra::times)?;
    Ok(shifted)
}
