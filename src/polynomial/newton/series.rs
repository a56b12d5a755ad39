//! Newton iterations. Precision doubles through the powers of two, and the last step costs only what it adds.

use super::units::{self, invert, term};
use super::{Field, combine, head, padded};
use crate::Error;
use crate::word::{Modulus, Unsigned};
use alloc::{vec, vec::Vec};

/// Terms of an inverse that are found one by one. Quotients and exponentials, whose steps cost more, take twice as many.
const BY_TERMS: usize = 32;

/// The next term of the product of `known` and `factor`, less the share of the next term of `known`.
fn next_sum<W: Unsigned>(modulus: Modulus, known: &[W], factor: &[W]) -> u64 {
    let (mut sum, mut top) = (0u128, 0);
    for (&x, &y) in known.iter().rev().zip(&factor[1..]) {
        let (total, overflow) = sum.overflowing_add(x.into() as u128 * y.into() as u128);
        (sum, top) = (total, top + overflow as u64);
    }
    let fits = top == 0 && sum >> 64 < modulus.value as u128;
    if fits { modulus.reduce_wide(sum) } else { modulus.reduce_limbs(&[sum as u64, (sum >> 64) as u64, top]) }
}

/// Extends the quotient of `a` by `b` to at least `len` terms, by the definition.
fn extend_by_terms<W: Unsigned>(modulus: Modulus, a: &[W], b: &[W], quotient: &mut Vec<W>, len: usize) {
    if quotient.len() < len {
        let scale = units::inverse(modulus, b[0].into());
        for i in quotient.len()..len {
            let rest = modulus.sub(term(modulus, a, i), next_sum(modulus, quotient, b));
            quotient.push(W::truncate(modulus.mul(rest, scale)));
        }
    }
}

/// Extends the inverse of `a`, which has no term or a power of two of them, to at least `len` terms.
fn extend_inverse<W: Unsigned>(field: Field<W>, a: &[W], inverse: &mut Vec<W>, len: usize) {
    let prime = field.modulus();
    extend_by_terms(prime, &[W::truncate(1)], a, inverse, len.min(BY_TERMS));
    while inverse.len() < len {
        let (known, count) = (inverse.len(), inverse.len().min(len - inverse.len()));
        let correction = if 2 * count > known {
            let by_inverse = field.multiplier(inverse, 2 * known);
            by_inverse(&by_inverse(head(a, known + count))[known..][..count])
        } else {
            field.mul_low(&field.beyond(a, inverse, &[W::truncate(1)], count), inverse, count)
        };
        inverse.extend(correction[..count].iter().map(|&term| W::truncate(prime.sub(0, term.into()))));
    }
}

pub fn inv<W: Unsigned>(field: Field<W>, a: &[W], len: usize) -> Vec<W> {
    let mut inverse = Vec::with_capacity(len);
    extend_inverse(field, a, &mut inverse, len);
    inverse
}

/// Divides `a` by `b` to the length of `a`. After Karp and Markstein, the inverse has only half that precision.
pub fn divide<W: Unsigned>(field: Field<W>, a: &[W], b: &[W]) -> Vec<W> {
    if a.len() <= 2 * BY_TERMS {
        let mut quotient = Vec::with_capacity(a.len());
        extend_by_terms(field.modulus(), a, b, &mut quotient, a.len());
        return quotient;
    }
    let (prime, known) = (field.modulus(), a.len().next_power_of_two().div_ceil(2).min(a.len()));
    let (count, inverse) = (a.len() - known, inv(field, b, known));
    let by_inverse = field.multiplier(&inverse, 2 * known);
    let mut quotient = padded(by_inverse(&a[..known]), known);
    let mut error = if 2 * count > known {
        padded(field.multiplier(&quotient, 2 * known)(head(b, a.len())), a.len()).split_off(known)
    } else {
        field.beyond(b, &quotient, a, count)
    };
    combine(&mut error, &a[known..], |x, y| prime.sub(y, x));
    quotient.extend(
        &if 3 * count > 2 * known { by_inverse(&error) } else { field.mul(&error, &inverse[..count]) }[..count],
    );
    quotient
}

/// The inverses of `1..len`, which must exist, after a zero: `p = qi + r` gives `1 / i = -q / r`.
fn reciprocals<W: Unsigned>(prime: Modulus, len: usize) -> Vec<W> {
    let mut all = padded(vec![W::default(), W::truncate(1)], len);
    for i in 2..len {
        let (quotient, rest) = (prime.value / i as u64, prime.value % i as u64);
        all[i] = W::truncate(prime.mul(prime.value - quotient, all[rest as usize].into()));
    }
    all
}

pub fn log<W: Unsigned>(field: Field<W>, a: &[W]) -> Vec<W> {
    let reciprocals = reciprocals::<W>(field.modulus(), a.len());
    field.weighted(&divide(field, &field.weighted(a, |i| i as u64), a), |i| reciprocals[i].into())
}

/// Each step multiplies `g` by `1 + a - log g`. The known terms satisfy `g' = a'g`, and the excess gives the rest.
pub fn exp<W: Unsigned>(field: Field<W>, a: &[W]) -> Vec<W> {
    let (prime, len) = (field.modulus(), a.len());
    let (reciprocals, by_terms) = (reciprocals::<W>(prime, len), len.min(2 * BY_TERMS));
    let slope = field.weighted(head(a, by_terms.max(len.next_power_of_two() / 2)), |i| i as u64);
    let (mut power, mut inverse) = (vec![W::truncate(1); len.min(1)], Vec::new());
    for &reciprocal in reciprocals[..by_terms].iter().skip(1) {
        power.push(W::truncate(prime.mul(next_sum(prime, &power, &slope), reciprocal.into())));
    }
    while power.len() < len {
        let (known, count) = (power.len(), power.len().min(len - power.len()));
        extend_inverse(field, &power, &mut inverse, count);
        let excess = field.beyond(&slope[..known], &power, &field.weighted(&power[..count], |i| i as u64), count);
        let mut error = field.weighted(&field.mul_low(&excess, &inverse, count), |i| reciprocals[known + i].into());
        combine(&mut error, &a[known..], |x, y| prime.add(x, y));
        power.extend(field.mul_low(&power, &error, count));
    }
    power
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
    let refusal = |degree| Error::NoSquareRoot { degree, coefficient: term(modulus, a, degree) };
    let mut degrees = (0..a.len()).filter(|&degree| term(modulus, a, degree) != 0);
    let Some(lowest) = degrees.clone().next().filter(|_| modulus.value != 2) else {
        return degrees.find(|degree| degree % 2 == 1).map_or(Ok(None), |degree| Err(refusal(degree)));
    };
    let (square, even) = (term(modulus, a, lowest), lowest % 2 == 0);
    let root = if is_prime {
        square_root(modulus, square).filter(|_| even).ok_or(refusal(lowest))
    } else {
        // The least root of any other residue takes the factors of the modulus.
        (square == 1 && even && modulus.value % 2 == 1).then_some(1).ok_or(Error::NotPrime { modulus: modulus.value })
    };
    Ok(Some((lowest, root?)))
}

/// Takes any words, and what [`lowest_root`] gave for them.
pub fn sqrt<W: Unsigned>(field: Field<W>, a: &[W], start: Option<(usize, u64)>, len: usize) -> Vec<W> {
    let prime = field.modulus();
    let Some((lowest, first)) = start else {
        return (0..len).map(|i| W::truncate(term(prime, a, 2 * i))).collect();
    };
    let a = field.residues(&a[lowest..], len.saturating_sub(lowest / 2));
    let (mut root, mut inverse) = (vec![W::truncate(first)], Vec::new());
    while root.len() < a.len() {
        let (known, count) = (root.len(), root.len().min(a.len() - root.len()));
        extend_inverse(field, &root, &mut inverse, count);
        let mut error = field.beyond(&root, &root, &a, count);
        combine(&mut error, &a[known..], |x, y| prime.mul(prime.sub(y, x), prime.value / 2 + 1));
        root.extend(field.mul_low(&error, &inverse, count));
    }
    padded([vec![W::default(); len - a.len()], root].concat(), len)
}

/// `factor` is the least prime factor of the modulus, if that is below `a.len()`.
pub fn pow<W: Unsigned>(field: Field<W>, a: &[W], mut exponent: u64, factor: Option<u64>) -> Vec<W> {
    let (prime, zeros) = (field.modulus(), a.iter().take_while(|&&term| term.into() == 0).count());
    let len = (a.len() as u64).saturating_sub(exponent.saturating_mul(zeros as u64)) as usize;
    let (mut power, mut scale) = (padded(vec![W::truncate(1)], len), 1);
    if exponent > 0 && len > 0 {
        let (mut base, factor) = (a[zeros..][..len].to_vec(), factor.filter(|&factor| factor < len as u64));
        let inverse = invert(prime, a[zeros].into()).ok().filter(|_| factor.unwrap_or(prime.value) == prime.value);
        if let Some(inverse) = inverse {
            // A series that starts with 1, raised to a power of such a modulus, is 1 up to that degree.
            let mut period = prime.value;
            while period < len as u64 {
                period = period.saturating_mul(prime.value);
            }
            base = field.weighted(&base, |_| inverse);
            scale = prime.pow(a[zeros].into(), exponent);
            exponent %= period;
        }
        if inverse.is_some() && factor.is_none() && exponent > 16 {
            power = exp(field, &field.weighted(&log(field, &base), |_| exponent));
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
