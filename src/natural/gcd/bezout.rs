//! The cofactors of a greatest common divisor, and modular inverses.
//!
//! A reduction ends with both values equal to the divisor `g`, so each column of its matrix `[[p, q], [r, s]]` gives
//! cofactors: `g = p b - r a` and `g = s a - q b`. The cofactors that Euclid's algorithm finds come from the smaller column.

use super::reduction::{Pair, Reduction};
use super::{binary, halves, step};
use crate::natural::divide::quotient;
use crate::natural::{Natural, Signed, add_at, compact, divide, times, trim};
use crate::system::memory;
use crate::word::{Modulus, slices};
use crate::{Context, Error, thresholds};
use alloc::{vec, vec::Vec};

/// Returns the greatest common divisor, and the `x` and `y` of Euclid's algorithm, for which it is `a x + b y`.
#[cfg_attr(on_demand, inline)]
pub fn extended_gcd(context: &mut Context, a: &[u64], b: &[u64]) -> Result<(Natural, [Signed; 2]), Error> {
    let (a, b) = (slices::trimmed(a), slices::trimmed(b));
    if slices::compare(a, b).is_lt() {
        // The cofactor of the greater number is the shorter, and so the cheaper to track.
        return extended_gcd(context, b, a).map(|(gcd, [y, x])| (gcd, [x, y]));
    }
    if b.is_empty() {
        let one = Signed { negative: false, magnitude: vec![1] };
        return Ok((memory::copy(a)?, [one, Signed::default()]));
    }
    if b.len() >= thresholds::EXTENDED_GCD_BY_HALVES {
        return both_cofactors(context, a, b);
    }
    let (gcd, x) = first_cofactor(context, a, b)?;
    let mut multiple = Signed { negative: !x.negative, magnitude: times(context, a, &x.magnitude)? };
    multiple.add(false, &gcd)?;
    let y = Signed { negative: multiple.negative, magnitude: quotient::rounded(context, &multiple.magnitude, b)? };
    Ok((gcd, [x, y]))
}

/// Returns the inverse of `a` below the modulus, if they are coprime, or `Error::ModulusNotPositive`.
#[cfg_attr(on_demand, inline)]
pub fn inverse_mod(context: &mut Context, a: &[u64], modulus: &[u64]) -> Result<Option<Natural>, Error> {
    let (mut residue, modulus, reduced) = (slices::trimmed(a), slices::trimmed(modulus), &mut Vec::new());
    if modulus.is_empty() {
        return Err(Error::ModulusNotPositive);
    }
    if residue.len() > modulus.len() {
        *reduced = divide::rem(context, a, modulus)?;
        residue = reduced;
    }
    match (residue, modulus) {
        (_, [1]) => return Ok(Some(Vec::new())),
        ([], _) => return Ok(None),
        (_, [low] | [low, _]) if low % 2 == 1 => return Ok(binary::inverse(residue, modulus)),
        (&[a], &[m]) => return Ok(Modulus::new(m).invert(a % m).ok().map(|inverse| vec![inverse])),
        _ if (residue[0] | modulus[0]) % 2 == 0 => return Ok(None),
        _ => {}
    }
    let (gcd, mut inverse) = if modulus.len() < thresholds::EXTENDED_GCD_BY_HALVES {
        first_cofactor(context, residue, modulus)?
    } else {
        extended_gcd(context, residue, modulus).map(|(gcd, [x, _])| (gcd, x))?
    };
    if inverse.is_negative() {
        inverse.add(false, modulus)?;
    }
    Ok((gcd == [1]).then_some(inverse.magnitude))
}

/// Returns the greatest common divisor of nonzero numbers and the cofactor of `a`, by steps that track one row.
/// `b` is shorter than `EXTENDED_GCD_BY_HALVES`.
#[cfg_attr(on_demand, inline)]
fn first_cofactor(context: &mut Context, a: &[u64], b: &[u64]) -> Result<(Natural, Signed), Error> {
    let mut row = Pair([Vec::with_capacity(b.len()), Vec::with_capacity(b.len())]);
    row.0[0].push(0);
    row.0[1].push(1);
    let mut reduction = Reduction { values: Pair::new(a, b)?, rows: vec![row] };
    while step(context, &mut reduction)? {}
    let ([gcd, _], [r, s]) = (reduction.values.0, reduction.rows.remove(0).0);
    let negative = slices::compare(&r, &s).is_lt();
    Ok((compact(gcd), Signed { negative, magnitude: trim(if negative { r } else { s }) }))
}

/// Halves nonzero numbers again and again, and keeps each round's matrix. One column of their product is then built
/// from the last matrix back, so that every product has operands of like size.
#[cfg_attr(on_demand, inline)]
fn both_cofactors(context: &mut Context, a: &[u64], b: &[u64]) -> Result<(Natural, [Signed; 2]), Error> {
    let (mut values, mut matrices) = (Pair::new(a, b)?, Vec::new());
    while values.0[0] != values.0[1] {
        let len = values.len();
        let mut reduction = Reduction::with_matrix(values)?;
        if len >= thresholds::EXTENDED_GCD_BY_HALVES {
            halves::reduce_to_half(context, &mut reduction)?;
            step(context, &mut reduction)?;
        } else {
            while step(context, &mut reduction)? {}
        }
        values = reduction.values;
        matrices.push(reduction.rows);
    }
    // In the last matrix, one column is at most the other in both rows. Products by the earlier matrices keep that so.
    let second_is_smaller =
        matrices.last().is_some_and(|last| last.iter().all(|row| slices::compare(&row.0[1], &row.0[0]).is_le()));
    let ([gcd, _], mut column) = (values.0.map(compact), [Vec::new(), Vec::new()]);
    column[second_is_smaller as usize].push(1);
    while let Some(matrix) = matrices.pop() {
        // These are the largest products, and so set the peak of memory. They keep no transforms.
        let mut next = [Vec::new(), Vec::new()];
        for (sum, row) in next.iter_mut().zip(matrix) {
            for (entry, factor) in row.0.into_iter().zip(&column) {
                add_at(sum, &times(context, &entry, factor)?, 0)?;
            }
        }
        column = next;
    }
    let [y, x] = column;
    let x = Signed { negative: !second_is_smaller, magnitude: x };
    Ok((gcd, [x, Signed { negative: second_is_smaller, magnitude: y }]))
}
