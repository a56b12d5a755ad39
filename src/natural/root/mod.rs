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

mod schoolbook;

use super::divide::{Accuracy, ESTIMATE_ERROR, divide_in_place};
use super::{Natural, compact, from_pair, shift_left_into, trim};
use crate::arch::chains::{add, add_product, sub, with_chains};
use crate::system::memory;
use crate::word::slices;
use crate::{Backend, Context, Error, thresholds};
use alloc::vec::Vec;
use schoolbook::short_root;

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
        let mut root = memory::zeros(x.len().div_ceil(2))?;
        memory::with_zeros(2 * root.len(), |rest| {
            let shift = normalize_into(rest, x);
            root_in_place(context, &mut root, rest, Accuracy::Exact).map(|_| slices::shift_right(&mut root, shift))
        })?;
        return Ok(root);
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

/// Fills `root` for a normalized `x` of `2 * root.len()` limbs. Leaves the remainder in the low half of `x`, and
/// returns the remainder's carry bit. An estimate is within `ESTIMATE_ERROR` of the root, and has no remainder.
fn root_in_place(context: &mut Context, root: &mut [u64], x: &mut [u64], accuracy: Accuracy) -> Result<bool, Error> {
    let (len, low) = (root.len(), root.len() / 2);
    if len <= thresholds::ROOT_BY_LIMBS {
        return Ok(
            with_chains!(context.backend() == Backend::Portable, chains => schoolbook::root_in_place(chains, root, x)),
        );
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
