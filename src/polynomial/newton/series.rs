//! Newton iterations. Precision doubles through the powers of two, and the last step costs only what it adds.

use super::{Field, combine, head, padded};
use crate::Error;
use crate::word::{Modulus, Unsigned};
use alloc::{vec, vec::Vec};

/// Checks the constant term, if there is one.
pub fn require<W: Unsigned>(a: &[W], test: fn(u64) -> bool, requirement: &'static str) -> Result<(), Error> {
    a.first()
        .map(|&term| term.into())
        .filter(|&term| !test(term))
        .map_or(Ok(()), |found| Err(Error::ConstantTerm { found, requirement }))
}

/// Extends the inverse of `a`, which has no term or a power of two of them, to at least `len` terms.
fn extend_inverse<W: Unsigned>(field: Field<W>, a: &[W], inverse: &mut Vec<W>, len: usize) {
    let prime = field.modulus();
    if inverse.is_empty() && len > 0 {
        inverse.push(W::truncate(prime.inverse(a[0].into())));
    }
    while inverse.len() < len {
        let (known, count) = (inverse.len(), inverse.len().min(len - inverse.len()));
        let correction = if 2 * count > known && known >= 16 {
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

/// The inverses of `1..len`, after a zero: `p = qi + r` gives `1 / i = -q / r`.
fn reciprocals<W: Unsigned>(prime: Modulus, len: usize) -> Result<Vec<W>, Error> {
    if len as u64 > prime.value {
        return Err(Error::TooManyTerms { len, prime: prime.value });
    }
    let mut all = padded(vec![W::default(), W::truncate(1)], len);
    for i in 2..len {
        let (quotient, rest) = (prime.value / i as u64, prime.value % i as u64);
        all[i] = W::truncate(prime.mul(prime.value - quotient, all[rest as usize].into()));
    }
    Ok(all)
}

pub fn log<W: Unsigned>(field: Field<W>, a: &[W]) -> Result<Vec<W>, Error> {
    require(a, |term| term == 1, "1")?;
    let reciprocals = reciprocals::<W>(field.modulus(), a.len())?;
    Ok(field.weighted(&divide(field, &field.weighted(a, |i| i as u64), a), |i| reciprocals[i].into()))
}

/// Each step multiplies `g` by `1 + a - log g`. The known terms satisfy `g' = a'g`, and the excess gives the rest.
pub fn exp<W: Unsigned>(field: Field<W>, a: &[W]) -> Result<Vec<W>, Error> {
    require(a, |term| term == 0, "0")?;
    let (prime, len) = (field.modulus(), a.len());
    let (reciprocals, slope) =
        (reciprocals::<W>(prime, len)?, field.weighted(head(a, len.next_power_of_two() / 2), |i| i as u64));
    let (mut power, mut inverse) = (vec![W::truncate(1); len.min(1)], Vec::new());
    while power.len() < len {
        let (known, count) = (power.len(), power.len().min(len - power.len()));
        extend_inverse(field, &power, &mut inverse, count);
        let excess = field.beyond(&slope[..known], &power, &field.weighted(&power[..count], |i| i as u64), count);
        let mut error = field.weighted(&field.mul_low(&excess, &inverse, count), |i| reciprocals[known + i].into());
        combine(&mut error, &a[known..], |x, y| prime.add(x, y));
        power.extend(field.mul_low(&power, &error, count));
    }
    Ok(power)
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

pub fn sqrt<W: Unsigned>(field: Field<W>, a: &[W], len: usize) -> Result<Vec<W>, Error> {
    let prime = field.modulus();
    let refusal = |degree: usize| Error::NoSquareRoot { degree, coefficient: a[degree].into() };
    let mut degrees = (0..a.len()).filter(|&degree| a[degree].into() != 0);
    let Some(lowest) = degrees.clone().next().filter(|_| prime.value != 2) else {
        // Modulo 2, squaring only doubles every degree.
        let root = padded(a.iter().step_by(2).copied().collect(), len);
        return degrees.find(|degree| degree % 2 == 1).map_or(Ok(root), |degree| Err(refusal(degree)));
    };
    let first = square_root(prime, a[lowest].into()).filter(|_| lowest % 2 == 0).ok_or(refusal(lowest))?;
    let a = field.residues(&a[lowest..], len.saturating_sub(lowest / 2));
    let (mut root, mut inverse) = (vec![W::truncate(first)], Vec::new());
    while root.len() < a.len() {
        let (known, count) = (root.len(), root.len().min(a.len() - root.len()));
        extend_inverse(field, &root, &mut inverse, count);
        let mut error = field.beyond(&root, &root, &a, count);
        combine(&mut error, &a[known..], |x, y| prime.mul(prime.sub(y, x), prime.value / 2 + 1));
        root.extend(field.mul_low(&error, &inverse, count));
    }
    Ok(padded([vec![W::default(); len - a.len()], root].concat(), len))
}

pub fn pow<W: Unsigned>(field: Field<W>, a: &[W], exponent: u64) -> Result<Vec<W>, Error> {
    let (prime, zeros) = (field.modulus(), a.iter().take_while(|&&term| term.into() == 0).count());
    let len = (a.len() as u64).saturating_sub(exponent.saturating_mul(zeros as u64)) as usize;
    let (mut power, mut factor) = (padded(vec![W::truncate(1)], len), 1);
    if exponent > 0 && len > 0 {
        let (lowest, mut period) = (a[zeros].into(), prime.value);
        let inverse = prime.inverse(lowest);
        let unit = field.weighted(&a[zeros..][..len], |_| inverse);
        // A series that starts with 1, raised to a power of the prime, is 1 up to that degree.
        while period < len as u64 {
            period = period.saturating_mul(prime.value);
        }
        let short = exponent % period;
        if period == prime.value && short > 16 {
            power = exp(field, &field.weighted(&log(field, &unit)?, |_| short))?;
        } else {
            for bit in (0..64 - short.leading_zeros()).rev() {
                power = field.mul_low(&power, &power, len);
                if short >> bit & 1 == 1 {
                    power = field.mul_low(&power, &unit, len);
                }
            }
        }
        factor = prime.pow(lowest, exponent);
    }
    Ok([vec![W::default(); a.len() - len], field.weighted(&power, |_| factor)].concat())
}
