//! Newton iterations. Precision doubles through the powers of two, and the last step costs only what it adds.
//!
//! A `scale` is the inverse of the constant term of the series that is divided by.

use super::{Field, head, padded, units};
use crate::Error;
use crate::polynomial::term::Term;
use crate::word::{Modulus, Unsigned};
use alloc::{vec, vec::Vec};
use core::slice::from_ref;

/// How many of `len` terms to find one by one, if a Newton step pays from `base` terms on. A short step does not.
fn by_terms(len: usize, base: usize) -> usize {
    if len < base + base / 2 { len } else { base }
}

/// Extends the inverse of `a`, which has no term or a power of two of them, to at least `len` terms.
fn extend_inverse<T: Term>(field: Field<T>, a: &[T], scale: &T, inverse: &mut Vec<T>, len: usize) {
    let base = field.by_terms();
    if inverse.len() < len.min(base) {
        let first = if a.len() <= base / 2 { len } else { by_terms(len, base) };
        inverse.clear();
        inverse.resize(first, T::default());
        inverse[0] = field.one();
        field.recur(inverse, head(a, first), from_ref(scale));
    }
    while inverse.len() < len {
        let (known, count) = (inverse.len(), inverse.len().min(len - inverse.len()));
        let correction = if 2 * count > known {
            let by_inverse = field.multiplier(inverse, 2 * known);
            by_inverse(&by_inverse(head(a, known + count))[known..][..count])
        } else {
            field.mul_low(&field.beyond(a, inverse, &[field.one()], count), inverse, count)
        };
        inverse.resize(known + count, T::default());
        field.combine(&mut inverse[known..], &correction, T::minus);
    }
}

pub fn inv<T: Term>(field: Field<T>, a: &[T], scale: &T, len: usize) -> Vec<T> {
    let mut inverse = Vec::with_capacity(len);
    extend_inverse(field, a, scale, &mut inverse, len);
    inverse
}

/// Divides `a` by `b` to the length of `a`. After Karp and Markstein, the inverse has only half that precision.
pub fn divide<T: Term>(field: Field<T>, mut a: Vec<T>, b: &[T], scale: &T) -> Vec<T> {
    let (len, base) = (a.len(), field.by_terms());
    let (b, known) = (head(b, len), len.next_power_of_two() / 2);
    if b.len() <= base || by_terms(len, 2 * base) == len {
        field.recur(&mut a, b, from_ref(scale));
        return a;
    }
    let (count, inverse) = (len - known, inv(field, b, scale, known));
    let (by_inverse, (low, high)) = (field.multiplier(&inverse, 2 * known), a.split_at_mut(known));
    let quotient = padded(by_inverse(low), known);
    if 2 * count > known {
        field.combine(high, &field.mul_cyclic(b, &quotient, 2 * known)[known..], T::minus);
    } else {
        field.combine(high, &field.beyond(b, &quotient, low, count), T::minus);
    }
    let rest = if 3 * count > 2 * known { by_inverse(high) } else { field.mul_low(high, &inverse, count) };
    low.clone_from_slice(&quotient);
    high.clone_from_slice(&rest[..count]);
    a
}

/// The inverses of `1..len`, which must exist, after a one. An even number takes half the inverse of its half, and for
/// the others `p = qi + r` gives `1 / i = -q / r`.
pub fn reciprocals<W: Unsigned>(modulus: Modulus, len: usize) -> Vec<W> {
    let (mut all, p) = (vec![W::of_word(1, &modulus); len], modulus.value);
    for i in 2..if p > 1 { len } else { 0 } {
        all[i] = if i % 2 == 0 {
            let twice: u64 = all[i / 2].into();
            W::truncate(twice / 2 + twice % 2 * (p / 2 + 1))
        } else {
            W::truncate(p - p / i as u64).times(&all[(p % i as u64) as usize], &modulus)
        };
    }
    all
}

/// `x` times the derivative. Every index is below the modulus, or every term is zero.
fn slope<W: Unsigned>(field: Field<W>, a: &[W]) -> Vec<W> {
    field.weighted(a, |i| W::truncate(i as u64))
}

/// Gives as many terms as there are [`reciprocals`]. `a` has as many.
pub fn log<W: Unsigned>(field: Field<W>, a: &[W], reciprocals: &[W]) -> Vec<W> {
    let mut log = divide(field, slope(field, a), a, &field.one());
    field.combine(&mut log, reciprocals, W::times);
    log
}

/// Takes what [`log`] does. Each step multiplies `g` by `1 + a - log g`. The known terms satisfy `g' = a'g`, and the
/// excess gives the rest.
pub fn exp<W: Unsigned>(field: Field<W>, a: &[W], reciprocals: &[W]) -> Vec<W> {
    let (len, first) = (a.len(), by_terms(a.len(), 2 * field.by_terms()));
    let a_slope = slope(field, head(a, first.max(len.next_power_of_two() / 2)));
    let (mut power, mut inverse) = (vec![W::default(); first], Vec::new());
    power.iter_mut().take(1).for_each(|constant| *constant = field.one());
    field.recur(&mut power, &field.negated(&a_slope[..first]), &reciprocals[..first]);
    while power.len() < len {
        let (known, count) = (power.len(), power.len().min(len - power.len()));
        extend_inverse(field, &power, &field.one(), &mut inverse, count);
        let excess = field.beyond(&a_slope[..known], &power, &slope(field, &power[..count]), count);
        let mut error = field.mul_low(&excess, &inverse, count);
        field.combine(&mut error, &reciprocals[known..], W::times);
        field.combine(&mut error, &a[known..], W::plus);
        power.extend(field.mul_low(&power, &error, count));
    }
    power
}

/// Raises a series that starts with 1 to a power, which is a residue. The [`reciprocals`] are as for [`log`].
pub fn pow_by_log<W: Unsigned>(field: Field<W>, a: &[W], exponent: W, reciprocals: &[W]) -> Vec<W> {
    exp(field, &field.weighted(&log(field, a, reciprocals), |_| exponent), reciprocals)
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

/// The degree and the root of the lowest term of any words, or `None` if the root is just every other term: the
/// series is zero, or the modulus is 2, where squaring only doubles every degree.
pub fn lowest_root<W: Unsigned>(modulus: Modulus, is_prime: bool, a: &[W]) -> Result<Option<(usize, u64)>, Error> {
    let term = |degree| -> u64 { units::term(&modulus, a, degree).into() };
    let refusal = |degree| Error::NoSquareRoot { degree, coefficient: term(degree) };
    let mut degrees = (0..a.len()).filter(|&degree| term(degree) != 0);
    let Some(lowest) = degrees.clone().next().filter(|_| modulus.value != 2) else {
        return degrees.find(|degree| degree % 2 == 1).map_or(Ok(None), |degree| Err(refusal(degree)));
    };
    let (square, even) = (term(lowest), lowest % 2 == 0);
    let root = if is_prime {
        square_root(modulus, square).filter(|_| even).ok_or(refusal(lowest))
    } else {
        // The least root of any other residue takes the factors of the modulus.
        (square == 1 && even && modulus.value % 2 == 1).then_some(1).ok_or(Error::NotPrime { modulus: modulus.value })
    };
    Ok(Some((lowest, root?)))
}

/// Takes any words, and what [`lowest_root`] gave for them.
pub fn sqrt<W: Unsigned>(field: Field<W>, a: &[W], start: Option<(usize, u64)>, len: usize) -> Result<Vec<W>, Error> {
    let modulus = &field.modulus();
    let Some((lowest, first)) = start else {
        return Ok((0..len).map(|i| units::term(modulus, a, 2 * i)).collect());
    };
    let a = field.residues(&a[lowest..], len.saturating_sub(lowest / 2));
    let (mut root, mut inverse, half) = (vec![W::truncate(first)], Vec::new(), W::truncate(modulus.value / 2 + 1));
    let scale = root[0].inverse(modulus)?;
    while root.len() < a.len() {
        let (known, count) = (root.len(), root.len().min(a.len() - root.len()));
        extend_inverse(field, &root, &scale, &mut inverse, count);
        let mut error = field.beyond(&root, &root, &a, count);
        field.combine(&mut error, &a[known..], |x, y, modulus| y.minus(x, modulus).times(&half, modulus));
        root.extend(field.mul_low(&error, &inverse, count));
    }
    Ok(padded([vec![W::default(); len - a.len()], root].concat(), len))
}

/// `factor` is the least prime factor of the modulus, if that is below `a.len()`.
pub fn pow<W: Unsigned>(field: Field<W>, a: &[W], mut exponent: u64, factor: Option<u64>) -> Vec<W> {
    let (modulus, zeros) = (field.modulus(), a.iter().take_while(|&&term| term.into() == 0).count());
    let len = (a.len() as u64).saturating_sub(exponent.saturating_mul(zeros as u64)) as usize;
    let (mut power, mut scale) = (padded(vec![field.one()], len), field.one());
    if exponent > 0 && len > 0 {
        let (mut base, factor) = (a[zeros..][..len].to_vec(), factor.filter(|&factor| factor < len as u64));
        let inverse = a[zeros].inverse(&modulus).ok().filter(|_| factor.unwrap_or(modulus.value) == modulus.value);
        if let Some(inverse) = inverse {
            // A series that starts with 1, raised to a power of such a modulus, is 1 up to that degree.
            let mut period = modulus.value;
            while period < len as u64 {
                period = period.saturating_mul(modulus.value);
            }
            base = field.weighted(&base, |_| inverse);
            scale = W::truncate(modulus.pow(a[zeros].into(), exponent));
            exponent %= period;
        }
        if inverse.is_some() && factor.is_none() && exponent > 16 {
            power = pow_by_log(field, &base, W::truncate(exponent), &reciprocals(modulus, len));
        } else {
            for bit in (0..64 - exponent.leading_zeros()).rev() {
                power = field.mul_low(&power, &power, len);
                if exponent >> bit & 1 == 1 {
                    power = field.mul_low(&power, &base, len);
                }
            }
        }
    }
    [vec![W::default(); a.len() - len], field.weighted(&power, |_| scale)].concat()
}
