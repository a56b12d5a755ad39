//! The cofactors of a greatest common divisor, and modular inverses.

use super::finish;
use super::reduction::{Pair, Reduction};
use crate::natural::{Natural, Signed, compact, divide, times, trim};
use crate::system::memory;
use crate::word::rows;
use crate::{Context, Error};
use alloc::vec;

/// Returns the greatest common divisor, and the `x` and `y` of Euclid's algorithm, for which it is `a x + b y`.
pub fn extended_gcd(context: &mut Context, a: &[u64], b: &[u64]) -> Result<(Natural, [Signed; 2]), Error> {
    if rows::compare(a, b).is_lt() {
        // Only the shorter cofactor is tracked, which is that of the greater number.
        return extended_gcd(context, b, a).map(|(gcd, [y, x])| (gcd, [x, y]));
    }
    if rows::trimmed(b).is_empty() {
        let one = Signed { negative: false, magnitude: vec![1] };
        return Ok((trim(memory::collect(a.iter().copied())?), [one, Signed::default()]));
    }
    let (gcd, x) = first_cofactor(context, a, b)?;
    let mut multiple = Signed { negative: !x.negative, magnitude: times(context, a, &x.magnitude)? };
    multiple.add(false, &gcd);
    let y = Signed { negative: multiple.negative, magnitude: divide::div_rem(context, &multiple.magnitude, b)?.0 };
    Ok((gcd, [x, y]))
}

/// Returns the inverse of `a` below a nonzero modulus, if they are coprime.
pub fn inverse_mod(context: &mut Context, a: &[u64], modulus: &[u64]) -> Result<Option<Natural>, Error> {
    let residue = divide::div_rem(context, a, modulus)?.1;
    if residue.is_empty() {
        return Ok((rows::trimmed(modulus) == [1]).then_some(residue));
    }
    let (gcd, mut inverse) = first_cofactor(context, &residue, modulus)?;
    if inverse.is_negative() {
        inverse.add(false, modulus);
    }
    Ok((gcd == [1]).then_some(inverse.magnitude))
}

/// Returns the greatest common divisor of nonzero numbers, and the cofactor of `a`.
fn first_cofactor(context: &mut Context, a: &[u64], b: &[u64]) -> Result<(Natural, Signed), Error> {
    let mut reduction = Reduction { values: Pair::new(a, b)?, rows: vec![Pair::new(&[], &[1])?] };
    finish(context, &mut reduction)?;
    // Both values end as the divisor, so each gives a cofactor. Euclid's is the smaller, or on a tie the positive one.
    let ([gcd, _], [if_negative, if_positive]) = (reduction.values.0, reduction.rows.remove(0).0);
    let negative = rows::compare(&if_negative, &if_positive).is_lt();
    Ok((compact(gcd), Signed { negative, magnitude: trim(if negative { if_negative } else { if_positive }) }))
}
