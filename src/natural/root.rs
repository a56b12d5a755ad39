//! Square roots, by Zimmermann's recursion, in place. `B` is 2^64.
//!
//! `x` has `2n` limbs, and is *normalized*: one of its top two bits is set. With `b = B^floor(n / 2)`, and
//! `x = high b^2 + x1 b + x0` for `x1, x0 < b`:
//!
//! ```text
//! (upper, r) = sqrt_rem(high)
//! (lower, u) = divmod(r b + x1, 2 upper)
//! root       = upper b + lower               right, or 1 too large
//! rest       = u b + x0 - lower^2
//! if rest < 0:  rest += 2 root - 1,  root -= 1
//! ```

use super::divide::{Accuracy, ESTIMATE_ERROR, divide_in_place};
use super::{Natural, compact, from_pair, shift_left_into, trim};
use crate::arch::chains::{add, add_product, sub};
use crate::system::memory;
use crate::word::reciprocal::join;
use crate::word::slices;
use crate::{Context, Error, thresholds};
use alloc::vec::Vec;

/// Returns the floor `s` of the square root of `x`, and `x - s^2`.
pub fn sqrt_rem(context: &mut Context, x: &[u64]) -> Result<(Natural, Natural), Error> {
    let x = slices::trimmed(x);
    if x.len() <= 2 {
        let (value, root) = short_root(x);
        return Ok((from_pair(root), from_pair(value - root * root)));
    }
    let (mut rest, shift) = normalize(x, 0)?;
    let len = rest.len() / 2;
    let mut root = memory::zeros(len)?;
    rest[len] = root_in_place(context, &mut root, &mut rest, Accuracy::Exact)?.into();
    // The shift back drops the low bits of the root, and `x - (root - dropped)^2 = rest + 2 root dropped -
    // dropped^2`. That is a multiple of 4^shift, and `dropped^2 < 4^shift`, so the last term is left to the shift to
    // remove.
    let dropped = root[0] % (1 << shift);
    rest[len] += add_product(&mut rest[..len], &root, 2 * dropped);
    rest.truncate(len + 1);
    rest.drain(..shift as usize / 32);
    slices::shift_right(&mut rest, 2 * shift % 64);
    slices::shift_right(&mut root, shift);
    Ok((trim(root), compact(rest)))
}

/// Returns the floor of the square root.
///
/// It estimates the root with one more limb, which saves the largest square and part of the largest division. Only if
/// that limb is too near a carry does a square decide.
pub fn sqrt(context: &mut Context, x: &[u64]) -> Result<Natural, Error> {
    let x = slices::trimmed(x);
    if x.len() <= 2 {
        return Ok(from_pair(short_root(x).1));
    }
    if x.len() < thresholds::ROOT_BY_ESTIMATE {
        let (len, buffer) = (x.len().div_ceil(2), &mut [0; thresholds::ROOT_BY_ESTIMATE / 2 * 3]);
        let (rest, root) = buffer[..3 * len].split_at_mut(2 * len);
        let shift = normalize_into(rest, x);
        root_in_place(context, root, rest, Accuracy::Exact)?;
        slices::shift_right(root, shift);
        return memory::copy(slices::trimmed(root));
    }
    let (mut rest, shift) = normalize(x, 1)?;
    let mut root = memory::zeros(rest.len() / 2)?;
    root_in_place(context, &mut root, &mut rest, Accuracy::Estimate)?;
    drop(rest);
    slices::decrement(&mut root, ESTIMATE_ERROR);
    let in_doubt = root.remove(0) > u64::MAX - 2 * ESTIMATE_ERROR;
    slices::shift_right(&mut root, shift);
    if in_doubt {
        super::add_at(&mut root, &[1], 0)?;
        if slices::compare(&context.product(&root, &root)?, x).is_gt() {
            slices::decrement(&mut root, 1);
        }
    }
    Ok(trim(root))
}

/// The value of up to two limbs, and its root.
#[inline]
fn short_root(x: &[u64]) -> (u128, u128) {
    let (value, root) = match *x {
        [low, high] => (
            join(high, low),
            root_of_pair(join(high, low) << (high.leading_zeros() & !1)) >> (high.leading_zeros() / 2),
        ),
        [limb] => (limb.into(), limb.isqrt()),
        _ => (0, 0),
    };
    (value, root.into())
}

/// The root of two normalized limbs, by one step of the recursion on halves of limbs. This avoids the slow
/// division of 128 bits in `u128::isqrt`.
#[inline]
fn root_of_pair(value: u128) -> u64 {
    let (high, low) = ((value >> 64) as u64, value as u64);
    let upper = high.isqrt();
    // The remainder has up to 33 bits, so the dividend and the divisor are both halved.
    let lower = ((high - upper * upper) << 31 | low >> 33) / upper;
    let root = (upper << 32).saturating_add(lower);
    root - u64::from(root as u128 * root as u128 > value)
}

/// Multiplies a nonzero `x` by `(2^shift B^spare)^2`, so that it has an even number of limbs and one of its top two bits
/// set. Returns the product and the shift, which is below 64.
fn normalize(x: &[u64], spare: usize) -> Result<(Vec<u64>, u32), Error> {
    let mut normalized = memory::zeros(2 * spare + x.len().next_multiple_of(2))?;
    let shift = normalize_into(&mut normalized[2 * spare..], x);
    Ok((normalized, shift))
}

/// As `normalize` without spare limbs. `zeros` must be zeroed, and as long as the result.
#[inline]
fn normalize_into(zeros: &mut [u64], x: &[u64]) -> u32 {
    let (padding, bits) = (x.len() % 2, x[x.len() - 1].leading_zeros() & !1);
    shift_left_into(&mut zeros[padding..], x, bits);
    32 * padding as u32 + bits / 2
}

/// `root_in_place` for a root of two limbs, in registers. Returns the root, the remainder and its carry bit.
#[inline]
fn root_of_four(x: [u64; 4]) -> (u128, u128, bool) {
    let upper = u128::from(root_of_pair(join(x[3], x[2])));
    // `r` has up to 65 bits, so the dividend and the divisor are both halved. A quotient of `B` is 1 too large.
    let half = (join(x[3], x[2]) - upper * upper) << 63 | u128::from(x[1] >> 1);
    let lower = (half / upper).min(u64::MAX.into());
    let (root, u) = (upper << 64 | lower, (half - lower * upper) << 1 | u128::from(x[1] & 1));
    let (rest, borrow) = (u << 64 | u128::from(x[0])).overflowing_sub(lower * lower);
    if u >> 64 != 0 || !borrow {
        return (root, rest, u >> 64 > u128::from(borrow));
    }
    // The top bit of `root - 1` is set, and twice that cancels the borrow.
    let (rest, carry) = rest.overflowing_add((root - 1) << 1 | 1);
    (root - 1, rest, carry)
}

/// Fills `root` for a normalized `x` of `2 * root.len()` limbs. Leaves the remainder in the low half of `x`, and
/// returns the remainder's carry bit. An estimate is within `ESTIMATE_ERROR` of the root, and has no remainder.
fn root_in_place(context: &mut Context, root: &mut [u64], x: &mut [u64], accuracy: Accuracy) -> Result<bool, Error> {
    let (len, low) = (root.len(), root.len() / 2);
    if len == 1 {
        let value = join(x[1], x[0]);
        let floor = u128::from(root_of_pair(value));
        let rest = value - floor * floor;
        (root[0], x[0]) = (floor as u64, rest as u64);
        return Ok(rest >> 64 != 0);
    }
    if let Ok(limbs) = <[u64; 4]>::try_from(&*x) {
        let (floor, rest, carry) = root_of_four(limbs);
        [root[0], root[1], x[0], x[1]] = [floor, floor >> 64, rest, rest >> 64].map(|limb| limb as u64);
        return Ok(carry);
    }
    let (lower, upper) = root.split_at_mut(low);
    let mut carry = root_in_place(context, upper, &mut x[2 * low..], Accuracy::Exact)?;

    // `upper` is a normalized divisor and `2 upper` is not, so this divides by `upper` and halves the quotient.
    // `overflow` is the limb of that quotient above `lower`.
    let (dividend, scratch) = x[low..].split_at_mut(len);
    let mut overflow = 0;
    while carry || dividend[low..].iter().rev().ge(upper.iter().rev()) {
        carry ^= sub(&mut dividend[low..], upper);
        overflow += 1;
    }
    divide_in_place(context, lower, dividend, upper, scratch, accuracy)?;
    // The remainder by `2 upper` is the remainder by `upper`, plus `given_back * upper`.
    let mut given_back = lower[0] & 1;
    if overflow == 2 {
        // Half the quotient is B^low, which is 1 too large.
        lower.fill(u64::MAX);
        given_back += 2;
    } else {
        slices::shift_right(lower, 1);
        lower[low - 1] |= overflow << 63;
    }
    if accuracy == Accuracy::Estimate {
        return Ok(false);
    }

    // The root is at most 1 too large, which a negative remainder shows. `top` is the remainder's signed top limb.
    let (rest, scratch) = x.split_at_mut(len);
    let mut top = add_product(&mut rest[low..], upper, given_back) as i8;
    context.product_into(&mut scratch[..2 * low], lower, lower)?;
    top -= sub(rest, &scratch[..2 * low]) as i8;
    if top < 0 {
        top += add(rest, root) as i8;
        slices::decrement(root, 1);
        top += add(rest, root) as i8;
    }
    debug_assert!(top == 0 || top == 1);
    Ok(top != 0)
}
