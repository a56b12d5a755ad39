//! Newton iterations. Precision doubles through the powers of two, and the last step costs only what it adds.
//!
//! If `g` is right to `n` terms, one step makes it right to `2n`:
//!
//! | function  | step                    |
//! |-----------|-------------------------|
//! | `1 / a`   | `g - g (a g - 1)`       |
//! | `exp a`   | `g + g (a - log g)`     |
//! | `sqrt a`  | `g + (a - g^2) / (2 g)` |
//!
//! A `scale` is the inverse of the constant term of the series that is divided by.

use super::{head, joined, resized};
use crate::polynomial::algebra::Algebra;
use crate::polynomial::element::Element;
use crate::system::memory;
use crate::word::Modulus;
use crate::{Error, Word};
use alloc::{vec, vec::Vec};
use core::slice::from_ref;

/// A quotient that has more than this many times the terms of its divisor is found in blocks.
const BLOCK_RATIO: usize = 8;

/// How many of `len` terms to find one by one, if a Newton step pays from `base` terms on. A short step does not.
fn by_terms(len: usize, base: usize) -> usize {
    if len < base + base / 2 { len } else { base }
}

/// Extends `inverse`, the start of `1 / a`, to at least `len` terms. Its length is 0 or a power of two.
fn extend_inverse<T: Element>(
    algebra: &mut Algebra<T>,
    a: &[T],
    scale: &T,
    inverse: &mut Vec<T>,
    len: usize,
) -> Result<(), Error> {
    let base = algebra.by_terms();
    memory::reserve(inverse, len)?;
    if inverse.len() < len.min(base) {
        let first = if a.len() <= base / 2 { len } else { by_terms(len, base) };
        inverse.clear();
        memory::resize(inverse, first)?;
        inverse[0] = algebra.of_word(1)?;
        algebra.recur(inverse, head(a, first), from_ref(scale))?;
    }
    while inverse.len() < len {
        let (known, count) = (inverse.len(), inverse.len().min(len - inverse.len()));
        let correction = if 2 * count > known {
            let by_inverse = algebra.fix_reaching(inverse, 2 * known)?;
            let product = algebra.mul_by(&by_inverse, head(a, known + count))?;
            algebra.mul_by(&by_inverse, &product[known..][..count])?
        } else {
            let one = algebra.of_word(1)?;
            let excess = algebra.beyond(a, inverse, &[one], count)?;
            algebra.mul_low(&excess, inverse, count)?
        };
        memory::resize(inverse, known + count)?;
        algebra.combine(&mut inverse[known..], &correction, Algebra::minus)?;
    }
    Ok(())
}

/// Returns `1 / a` to `len` terms.
pub fn inv<T: Element>(algebra: &mut Algebra<T>, a: &[T], scale: &T, len: usize) -> Result<Vec<T>, Error> {
    if len > BLOCK_RATIO * a.len() && a.len() > algebra.by_terms() / 2 {
        let one = algebra.unit(len)?;
        return divide_in_blocks(algebra, one, a, scale);
    }
    let mut inverse = Vec::new();
    extend_inverse(algebra, a, scale, &mut inverse, len)?;
    Ok(inverse)
}

/// Returns `a / b` to `a.len()` terms.
///
/// After Karp and Markstein, `1 / b` is found to only half that precision. It gives the low half `q` of the quotient,
/// and then the high half from `a - b q`.
pub fn divide<T: Element>(algebra: &mut Algebra<T>, mut a: Vec<T>, b: &[T], scale: &T) -> Result<Vec<T>, Error> {
    let (len, base) = (a.len(), algebra.by_terms());
    let (b, known) = (head(b, len), len.next_power_of_two() / 2);
    if b.len() <= base || by_terms(len, 2 * base) == len {
        algebra.recur(&mut a, b, from_ref(scale))?;
        return Ok(a);
    }
    if len > BLOCK_RATIO * b.len() {
        return divide_in_blocks(algebra, a, b, scale);
    }
    let (count, inverse) = (len - known, inv(algebra, b, scale, known)?);
    let (by_inverse, (low, high)) = (algebra.fix_reaching(&inverse, 2 * known)?, a.split_at_mut(known));
    let mut quotient = algebra.mul_by(&by_inverse, low)?;
    quotient.truncate(known);
    if 2 * count > known {
        let multiple = algebra.mul_cyclic(b, &quotient, 2 * known)?;
        algebra.combine(high, &multiple[known..], Algebra::minus)?;
    } else {
        let multiple = algebra.beyond(b, &quotient, low, count)?;
        algebra.combine(high, &multiple, Algebra::minus)?;
    }
    let mut rest = match 3 * count > 2 * known {
        true => algebra.mul_by(&by_inverse, high)?,
        false => algebra.mul_low(high, &inverse, count)?,
    };
    low.swap_with_slice(&mut quotient);
    high.swap_with_slice(&mut rest[..count]);
    Ok(a)
}

/// As `divide`, for a short `b`. Each block of the quotient `q` is a block of `a - b q` times the start of `1 / b`.
fn divide_in_blocks<T: Element>(algebra: &mut Algebra<T>, mut a: Vec<T>, b: &[T], scale: &T) -> Result<Vec<T>, Error> {
    let (degree, block) = (b.len() - 1, (2 * b.len()).next_power_of_two());
    let inverse = inv(algebra, b, scale, block)?;
    let (by_inverse, mut rest) = (algebra.fix_low(&inverse, block)?, &mut a[..]);
    while !rest.is_empty() {
        let (low, high) = rest.split_at_mut(block.min(rest.len()));
        let mut quotient = algebra.mul_by(&by_inverse, low)?;
        let multiple = algebra.mul(b, &quotient[block - degree..])?;
        algebra.combine(high, &multiple[degree..], Algebra::minus)?;
        low.swap_with_slice(&mut quotient[..low.len()]);
        rest = high;
    }
    Ok(a)
}

/// Returns `len` terms: 1, and then `1 / i` for `i` in `1..len`, all of which must exist.
///
/// An even `i` takes half the inverse of `i / 2`. For the others, `modulus = q i + r` gives `1 / i = -q / r`.
pub fn reciprocals<W: Word>(modulus: Modulus, len: usize) -> Result<Vec<W>, Error> {
    let (mut all, p) = (memory::collect((0..len).map(|_| modulus.residue::<W>(1)))?, modulus.value);
    for i in 2..if p > 1 { len } else { 0 } {
        all[i] = if i % 2 == 0 {
            let twice: u64 = all[i / 2].into();
            W::truncate(twice / 2 + twice % 2 * (p / 2 + 1))
        } else {
            modulus.times(W::truncate(p - p / i as u64), all[(p % i as u64) as usize])
        };
    }
    Ok(all)
}

/// Returns `x` times the derivative of `a`. Every index is below the modulus, or else every term is zero.
fn slope<W: Word>(algebra: &Algebra<W>, a: &[W]) -> Result<Vec<W>, Error> {
    algebra.weighted(a, |i| W::truncate(i as u64))
}

/// Returns `log a` to `n` terms, where `a` starts with 1, and `a` and the [`reciprocals`] both have length `n`.
pub fn log<W: Word>(algebra: &mut Algebra<W>, a: &[W], reciprocals: &[W]) -> Result<Vec<W>, Error> {
    let (slope, one) = (slope(algebra, a)?, algebra.of_word(1)?);
    let mut log = divide(algebra, slope, a, &one)?;
    algebra.combine(&mut log, reciprocals, Algebra::times)?;
    Ok(log)
}

/// Returns `exp a` to `n` terms, where `a` starts with 0, and `a` and the [`reciprocals`] both have length `n`.
///
/// No step takes a logarithm. The known terms `g` satisfy `g' = a' g`, and the next terms of `a' g`, divided by `g` and
/// integrated, are what `log g` lacks of the known part of `a`.
pub fn exp<W: Word>(algebra: &mut Algebra<W>, a: &[W], reciprocals: &[W]) -> Result<Vec<W>, Error> {
    let (len, first, one) = (a.len(), by_terms(a.len(), 2 * algebra.by_terms()), algebra.of_word(1)?);
    let a_slope = slope(algebra, head(a, first.max(len.next_power_of_two() / 2)))?;
    let (mut power, mut inverse) = (algebra.unit(first)?, Vec::new());
    algebra.recur(&mut power, &algebra.negated(&a_slope[..first])?, &reciprocals[..first])?;
    while power.len() < len {
        let (known, count) = (power.len(), power.len().min(len - power.len()));
        extend_inverse(algebra, &power, &one, &mut inverse, count)?;
        let excess = algebra.beyond(&a_slope[..known], &power, &slope(algebra, &power[..count])?, count)?;
        let mut error = algebra.mul_low(&excess, &inverse, count)?;
        algebra.combine(&mut error, &reciprocals[known..], Algebra::times)?;
        algebra.combine(&mut error, &a[known..], Algebra::plus)?;
        let next = algebra.mul_low(&power, &error, count)?;
        power = joined(power, next)?;
    }
    Ok(power)
}

/// Returns `exp(exponent * log a)`. `a` starts with 1, and is as long as the [`reciprocals`].
pub fn pow_by_log<W: Word>(algebra: &mut Algebra<W>, a: &[W], exponent: W, reciprocals: &[W]) -> Result<Vec<W>, Error> {
    let (modulus, mut log) = (algebra.modulus(), log(algebra, a, reciprocals)?);
    log.iter_mut().for_each(|term| *term = modulus.times(*term, exponent));
    exp(algebra, &log, reciprocals)
}

/// The smaller square root of a nonzero residue of an odd prime, by Tonelli and Shanks's method.
fn square_root(prime: Modulus, square: u64) -> Option<u64> {
    let odd = prime.value >> prime.two_adicity();
    let (mut root, mut error, mut unit) =
        (prime.pow(square, odd.div_ceil(2)), prime.pow(square, odd), prime.two_adic_root());
    for bit in (0..prime.two_adicity() - 1).rev() {
        let next = prime.mul(unit, unit);
        if prime.pow(error, 1 << bit) != 1 {
            (root, error) = (prime.mul(root, unit), prime.mul(error, next));
        }
        unit = next;
    }
    (error == 1).then(|| root.min(prime.value - root))
}

/// Returns the degree of the lowest nonzero term of any words, and the square root of its coefficient.
///
/// `None` means that term `i` of the root is term `2i` of `a`. That is so if `a` is zero, and modulo 2, where squaring
/// only doubles every degree.
pub fn lowest_root<W: Word>(modulus: Modulus, is_prime: bool, a: &[W]) -> Result<Option<(usize, u64)>, Error> {
    let term = |degree| -> u64 { modulus.term_at(a, degree).into() };
    let refusal = |degree| Error::NoSquareRoot { degree, coefficient: term(degree) };
    let mut degrees = (0..a.len()).filter(|&degree| term(degree) != 0);
    let Some(lowest) = degrees.clone().next().filter(|_| modulus.value != 2) else {
        return degrees.find(|degree| degree % 2 == 1).map_or(Ok(None), |degree| Err(refusal(degree)));
    };
    let (square, even) = (term(lowest), lowest % 2 == 0);
    let root = if is_prime {
        square_root(modulus, square).filter(|_| even).ok_or(refusal(lowest))
    } else {
        // To find the least root of any residue but 1 would take the factors of the modulus.
        (square == 1 && even && modulus.value % 2 == 1).then_some(1).ok_or(Error::NotPrime { modulus: modulus.value })
    };
    Ok(Some((lowest, root?)))
}

/// Returns the square root of any words to `len` terms. `start` is what [`lowest_root`] returned for `a`.
pub fn sqrt<W: Word>(
    algebra: &mut Algebra<W>,
    a: &[W],
    start: Option<(usize, u64)>,
    len: usize,
) -> Result<Vec<W>, Error> {
    let modulus = algebra.modulus();
    let Some((lowest, first)) = start else {
        return memory::collect((0..len).map(|i| modulus.term_at(a, 2 * i)));
    };
    let a = algebra.series(&a[lowest..], len.saturating_sub(lowest / 2))?;
    let (mut root, mut inverse, half) = (vec![W::truncate(first)], Vec::new(), W::truncate(modulus.value / 2 + 1));
    let scale = modulus.reciprocal(root[0])?;
    while root.len() < a.len() {
        let (known, count) = (root.len(), root.len().min(a.len() - root.len()));
        extend_inverse(algebra, &root, &scale, &mut inverse, count)?;
        let mut error = algebra.beyond(&root, &root, &a, count)?;
        algebra.combine(&mut error, &a[known..], |_, &x, &y| Ok(modulus.times(modulus.minus(y, x), half)))?;
        root = joined(root, algebra.mul_low(&error, &inverse, count)?)?;
    }
    resized(joined(W::zeros(len - a.len())?, root)?, len)
}

/// Returns `a` to a power, in `a.len()` terms.
pub fn pow<W: Word>(algebra: &mut Algebra<W>, a: &[W], mut exponent: u64) -> Result<Vec<W>, Error> {
    let (modulus, zeros) = (algebra.modulus(), a.iter().take_while(|&&term| term.into() == 0).count());
    let len = (a.len() as u64).saturating_sub(exponent.saturating_mul(zeros as u64)) as usize;
    let (mut power, mut scale) = (algebra.unit(len)?, algebra.of_word(1)?);
    if exponent > 0 && len > 0 {
        let (mut base, factor) = (memory::copy(&a[zeros..][..len])?, algebra.factor_below(len));
        let inverse = modulus.reciprocal(a[zeros]).ok().filter(|_| factor.unwrap_or(modulus.value) == modulus.value);
        if let Some(inverse) = inverse {
            // The modulus is prime, or has no factor below `len`. Either way, a series that starts with 1, raised to
            // the power `modulus^k`, is 1 in its first `min(len, modulus^k)` terms.
            let mut period = modulus.value;
            while period < len as u64 {
                period = period.saturating_mul(modulus.value);
            }
            base = algebra.weighted(&base, |_| inverse)?;
            scale = W::truncate(modulus.pow(a[zeros].into(), exponent));
            exponent %= period;
        }
        if inverse.is_some() && factor.is_none() && exponent > 16 {
            power = pow_by_log(algebra, &base, W::truncate(exponent), &reciprocals(modulus, len)?)?;
        } else {
            for bit in (0..64 - exponent.leading_zeros()).rev() {
                power = algebra.mul_low(&power, &power, len)?;
                if exponent >> bit & 1 == 1 {
                    power = algebra.mul_low(&power, &base, len)?;
                }
            }
        }
    }
    joined(W::zeros(a.len() - len)?, algebra.weighted(&power, |_| scale)?)
}
