//! Kronecker substitution: a product of polynomials with large coefficients as one product of integers.
//!
//! If every coefficient of `ab` is below 2^`bits` in magnitude, and a *slot* has `bits + 1` bits, then the coefficients
//! are the signed digits of `a(2^slot) b(2^slot)` in base 2^`slot`.

use crate::engine::array::{Array, ArrayMut};
use crate::system::memory;
use crate::word::slices;
use crate::{Context, Error};
use alloc::vec::Vec;

/// Evaluates at 2^`slot`. Returns the sign and the magnitude.
#[cfg_attr(on_demand, inline)]
fn evaluate(array: Array, slot: u64) -> Result<(bool, Vec<u64>), Error> {
    let len = usize::try_from(slot.saturating_mul(array.len as u64).div_ceil(64)).unwrap_or(usize::MAX);
    let mut packed = memory::zeros::<u64>(len.saturating_add(2))?;
    let (mut field, mut borrow) = (memory::zeros(slot.div_ceil(64) as usize)?, false);
    let top = field.len() - 1;
    for index in 0..array.len {
        // A negative coefficient is stored plus 2^slot, so it borrows 1 from the next.
        array.extend_into(index, &mut field);
        slices::decrement(&mut field, borrow as u64);
        borrow = field[top] >> 63 == 1;
        let position = index as u64 * slot;
        let (limbs, shift) = (&mut packed[(position / 64) as usize..][..field.len() + 1], position % 64);
        limbs[0] = limbs[0] & ((1 << shift) - 1) | field[0] << shift;
        for (limb, pair) in limbs[1..].iter_mut().zip(field.windows(2)) {
            *limb = pair[1] << shift | pair[0] >> 1 >> (63 - shift);
        }
        limbs[top + 1] = ((field[top] as i64) >> 1 >> (63 - shift)) as u64;
    }
    packed.truncate(len);
    if borrow {
        slices::negate(&mut packed);
    }
    Ok((borrow, packed))
}

/// Fills `out` with the coefficients from `start` on, all of which are below 2^`bits` in magnitude.
#[cfg_attr(on_demand, inline)]
pub fn mul(
    context: &mut Context,
    a: Array,
    b: Array,
    square: bool,
    bits: u64,
    start: usize,
    out: ArrayMut,
) -> Result<(), Error> {
    let slot = bits + 1;
    let (a_negative, x) = evaluate(a, slot)?;
    let (negative, product) = if square {
        (false, context.product(&x, &x)?)
    } else {
        let (b_negative, y) = evaluate(b, slot)?;
        (a_negative != b_negative, context.product(&x, &y)?)
    };
    let (used, spare_bits) = (slot.div_ceil(64) as usize, slot.wrapping_neg() % 64);
    for (index, limbs) in (start..).zip(bytemuck::cast_slice_mut::<u8, u64>(out.bytes).chunks_exact_mut(out.size / 8)) {
        let (position, (field, rest)) = (index as u64 * slot, limbs.split_at_mut(used));
        let (source, shift) = (&product[(position / 64) as usize..], position % 64);
        for (limb, pair) in field.iter_mut().zip(source.windows(2)) {
            *limb = pair[0] >> shift | pair[1] << 1 << (63 - shift);
        }
        field[used - 1] =
            ((slices::bits_at(source, 64 * (used as u64 - 1) + shift) << spare_bits) as i64 >> spare_bits) as u64;
        rest.fill(((field[used - 1] as i64) >> 63) as u64);
        // The field below, if it is negative, has borrowed from this one.
        if index > 0 {
            slices::increment(limbs, slices::bits_at(&product, position - 1) & 1);
        }
        if negative {
            slices::negate(limbs);
        }
    }
    Ok(())
}
