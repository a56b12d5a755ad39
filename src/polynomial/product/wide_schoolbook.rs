//! Products by the definition, for a short operand and terms of a few limbs.

use crate::Error;
use crate::engine::array::{Array, ArrayMut};
use crate::system::memory;
use crate::word::slices;

/// The most limbs in the magnitude of a term.
pub const MAX_LIMBS: usize = 4;
/// The most terms in the shorter operand. Its buffers then fit the stack.
pub const MAX_SHORT: usize = 64;
/// The coefficients of the result that are computed from one copy of a stretch of the longer operand.
const RUN: usize = 64;

/// Fills `out`, whose coefficients are whole limbs, with those from `start` on. No magnitude has more than `bits` bits.
#[cfg_attr(on_demand, inline)]
pub fn mul(a: Array, b: Array, bits: u64, start: usize, out: ArrayMut) -> Result<(), Error> {
    let (a, b) = if a.len < b.len { (b, a) } else { (a, b) };
    match bits.div_ceil(64) {
        0 | 1 => in_runs::<1, 2>(a, b, start, out),
        2 => in_runs::<2, 3>(a, b, start, out),
        3 => in_runs::<3, 4>(a, b, start, out),
        _ => in_runs::<MAX_LIMBS, 5>(a, b, start, out),
    }
}

/// A term is a magnitude of `LIMBS`, then a limb of all ones if it is negative: `TERM` limbs in all.
fn in_runs<const LIMBS: usize, const TERM: usize>(
    a: Array,
    b: Array,
    start: usize,
    out: ArrayMut,
) -> Result<(), Error> {
    let read = |array: Array, first: usize, terms: &mut [[u64; TERM]]| {
        for (index, term) in (first..).zip(terms) {
            let negative = array.extend_into(index, &mut term[..LIMBS]);
            slices::negate_if(negative, &mut term[..LIMBS]);
            term[LIMBS] = (negative as u64).wrapping_neg();
        }
    };
    memory::with_zeros(TERM * (b.len + a.len.min(b.len + RUN)), |buffer| {
        let (factors, window) = buffer.as_chunks_mut::<TERM>().0.split_at_mut(b.len);
        let (limbs, width) = (bytemuck::cast_slice_mut::<u8, u64>(out.bytes), out.size / 8);
        read(b, 0, factors);
        for (start, out) in (start..).step_by(RUN).zip(limbs.chunks_mut(RUN * width)) {
            let first = start.saturating_sub(b.len - 1);
            let window = &mut window[..a.len.min(start + RUN) - first];
            read(a, first, window);
            for (degree, out) in (start - first..).zip(out.chunks_exact_mut(width)) {
                let lowest = (degree + 1).saturating_sub(b.len);
                sum::<LIMBS, TERM>(&window[lowest..], &factors[..degree + 1 - lowest], out);
            }
        }
        Ok(())
    })
}

/// Sets `out` to the sum of `a[i] * b[b.len() - 1 - i]`, in two's complement.
///
/// A negative product `-p` is added as its complement `2^(128 LIMBS) - 1 - p`. The count of such products corrects the
/// lowest and the highest limb at the end.
#[inline(always)]
fn sum<const LIMBS: usize, const TERM: usize>(a: &[[u64; TERM]], b: &[[u64; TERM]], out: &mut [u64]) {
    // Each pair of limbs has its own sum and its own count of overflows.
    let (mut sums, mut negatives) = ([(0u128, 0u64); LIMBS], 0u64);
    for (x, y) in a.iter().zip(b.iter().rev()) {
        let (mut product, sign) = ([0; 2 * MAX_LIMBS], x[LIMBS] ^ y[LIMBS]);
        for i in 0..LIMBS {
            for j in 0..LIMBS {
                (product[i + j], product[i + LIMBS]) = slices::mul_add(x[i], y[j], product[i + j], product[i + LIMBS]);
            }
        }
        for ((sum, overflows), [low, high]) in sums.iter_mut().zip(product.as_chunks().0) {
            let overflow;
            (*sum, overflow) = sum.overflowing_add((low ^ sign) as u128 | ((high ^ sign) as u128) << 64);
            *overflows += overflow as u64;
        }
        negatives = negatives.wrapping_sub(sign);
    }
    let (mut total, mut carry) = ([0; 2 * MAX_LIMBS + 1], negatives);
    for (pair, (sum, overflows)) in total.as_chunks_mut().0.iter_mut().zip(sums) {
        let (sum, overflow) = sum.overflowing_add(carry.into());
        (*pair, carry) = ([sum as u64, (sum >> 64) as u64], overflows + overflow as u64);
    }
    total[2 * LIMBS] = carry.wrapping_sub(negatives);
    let extension = (total[2 * LIMBS] as i64 >> 63) as u64;
    out.iter_mut().enumerate().for_each(|(i, limb)| *limb = if i <= 2 * LIMBS { total[i] } else { extension });
}
