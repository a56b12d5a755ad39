//! Square roots, by Zimmermann's recursion.

use super::divide::div_rem;
use super::{Natural, Signed, above, add_at, shifted_left, trim};
use crate::word::rows;
use crate::{Context, Error};
use alloc::vec;

/// Returns the floor `s` of the square root of `x`, and `x - s^2`.
pub fn sqrt_rem(context: &mut Context, x: &[u64]) -> Result<(Natural, Natural), Error> {
    if x.len() <= 2 {
        let x = x.iter().rfold(0, |high, &limb| high << 64 | limb as u128);
        let (root, rest) = (x.isqrt(), x - x.isqrt().pow(2));
        return Ok((trim(vec![root as u64]), trim(vec![rest as u64, (rest >> 64) as u64])));
    }
    // With the top part more than twice as long as `step` bits, one Newton step is at most 1 too large.
    let step = if x.len() > 4 { (x.len() as u64 - 1) / 4 * 64 } else { 32 };
    let (upper, mut rest) = sqrt_rem(context, above(x, step as usize / 32))?;
    rest = shifted_left(&rest, step)?;
    add_at(&mut rest, &field(x, step, step), 0);
    let (lower, rest) = div_rem(context, &rest, &shifted_left(&upper, 1)?)?;
    let mut root = shifted_left(&upper, step)?;
    add_at(&mut root, &lower, 0);
    let mut rest = Signed { negative: false, magnitude: shifted_left(&rest, step)? };
    rest.add(false, &field(x, 0, step));
    rest.add(true, &super::times(context, &lower, &lower)?);
    if rest.is_negative() {
        rest.add(false, &root);
        rows::decrement(&mut root, 1);
        rest.add(false, &root);
    }
    debug_assert!(!rest.is_negative());
    Ok((trim(root), rest.magnitude))
}

/// The `len` bits from `start` up, which are half a limb or whole limbs.
fn field(x: &[u64], start: u64, len: u64) -> Natural {
    if len == 32 {
        vec![x[0] >> start & 0xffff_ffff]
    } else {
        x[(start / 64) as usize..][..(len / 64) as usize].to_vec()
    }
}
