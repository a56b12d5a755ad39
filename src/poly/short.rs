//! Products by the definition, for a short operand and coefficients of a few limbs.

use super::{Part, column::Table};
use crate::number::Integer;
use crate::system::memory;
use crate::{Error, thresholds};
use alloc::vec::Vec;

const MAX_LIMBS: usize = 4;

/// Returns the `len` coefficients of a part of the product, unless transforms would be faster. No magnitude has more
/// than `bits` bits.
pub fn mul<T: Integer>(a: &[T], b: &[T], bits: u64, part: Part, len: usize) -> Result<Option<Table>, Error> {
    let limbs = bits.div_ceil(64);
    let start = match part {
        _ if limbs > MAX_LIMBS as u64 || !thresholds::wide_schoolbook(a.len(), b.len(), limbs) => return Ok(None),
        Part::Cyclic(_) | Part::Negacyclic(_) => return Ok(None),
        Part::Middle => a.len().min(b.len()).saturating_sub(1),
        Part::Full | Part::Low(_) => 0,
    };
    let table = match limbs {
        0 | 1 => sums::<1>(&terms(a)?, &terms(b)?, start, len),
        2 => sums::<2>(&terms(a)?, &terms(b)?, start, len),
        3 => sums::<3>(&terms(a)?, &terms(b)?, start, len),
        _ => sums::<MAX_LIMBS>(&terms(a)?, &terms(b)?, start, len),
    };
    table.map(Some)
}

/// A magnitude, and all ones if the sign is negative.
type Term<const LIMBS: usize> = ([u64; LIMBS], u64);

fn terms<T: Integer, const LIMBS: usize>(values: &[T]) -> Result<Vec<Term<LIMBS>>, Error> {
    memory::collect(values.iter().map(|value| {
        let mut limbs = T::magnitude(value);
        (core::array::from_fn(|_| limbs.next().unwrap_or(0)), (T::negative(value) as u64).wrapping_neg())
    }))
}

/// A negative product is added as its complement, and the ones that this leaves out are made good at the end.
fn sums<const LIMBS: usize>(a: &[Term<LIMBS>], b: &[Term<LIMBS>], start: usize, len: usize) -> Result<Table, Error> {
    let mut table = Table::new(len, 128 * LIMBS as u64)?;
    for (degree, out) in (start..a.len() + b.len()).zip(table.limbs.chunks_exact_mut(2 * LIMBS + 1)) {
        // Each pair of limbs has its own sum and its own count of overflows.
        let (first, mut sums, mut negatives) = ((degree + 1).saturating_sub(b.len()), [(0u128, 0u64); LIMBS], 0u64);
        for ((x, x_sign), (y, y_sign)) in a[first..].iter().zip(b[..degree + 1 - first].iter().rev()) {
            let (mut product, sign) = ([0; 2 * MAX_LIMBS], x_sign ^ y_sign);
            for i in 0..LIMBS {
                for j in 0..LIMBS {
                    (product[i + j], product[i + LIMBS]) =
                        x[i].carrying_mul_add(y[j], product[i + j], product[i + LIMBS]);
                }
            }
            for ((sum, overflows), [low, high]) in sums.iter_mut().zip(product.as_chunks().0) {
                let overflow;
                (*sum, overflow) = sum.overflowing_add((low ^ sign) as u128 | ((high ^ sign) as u128) << 64);
                *overflows += overflow as u64;
            }
            negatives = negatives.wrapping_sub(sign);
        }
        let mut carry = negatives;
        for (pair, (sum, overflows)) in out.as_chunks_mut().0.iter_mut().zip(sums) {
            let (sum, overflow) = sum.overflowing_add(carry.into());
            (*pair, carry) = ([sum as u64, (sum >> 64) as u64], overflows + overflow as u64);
        }
        out[2 * LIMBS] = carry.wrapping_sub(negatives);
    }
    Ok(table)
}
