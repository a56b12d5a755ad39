//! Products without transforms: schoolbook, Karatsuba and Toom-3. `B` is 2^64.
//!
//! Every product fills `out`, of `a.len() + b.len()` limbs, and needs [`scratch_len`] limbs of scratch. Passing one
//! slice twice asks for a square. With `n = a.len() >= b.len()`:
//!
//! ```text
//! Karatsuba, if b.len() > h = ceil(n / 2).    X = B^h,  a = a0 + a1 X,  and b likewise.
//!     a b = a0 b0 + (a0 b0 + a1 b1 - (a0 - a1)(b0 - b1)) X + a1 b1 X^2
//!
//! Toom-3, if b.len() > 2t, t = ceil(n / 3).   X = B^t,  a(X) = a0 + a1 X + a2 X^2,  and b likewise.
//!     a b = c(X) = c0 + c1 X + c2 X^2 + c3 X^3 + c4 X^4
//!     c0 = a0 b0,  c4 = a2 b2,  and  c(x) = a(x) b(x)  at x = -1, 1 and 2  give the rest:
//!     (c(2) - c(-1)) / 3 = c1 + c2 + 3 c3 + 5 c4
//!     (c(1) - c(-1)) / 2 = c1 + c3
//!      c(1) - c0         = c1 + c2 + c3 + c4
//! ```

use crate::engine::parts::Parts;
use crate::thresholds::{KARATSUBA, KARATSUBA_SQUARE, MAX_PARTS, TOOM3};
use crate::word::slices::{Chains, decrement, increment, mul_add, negate, shift_right, trimmed};
use core::ptr;

/// The scratch that `mul` needs for these lengths.
///
/// With `n` the lesser of `long` and twice `short`, a level keeps at most `8n / 3 + 16` limbs while it works on
/// thirds, or `n + 1` while it works on halves.
#[inline]
pub fn scratch_len(long: usize, short: usize) -> usize {
    let len = long.min(2 * short);
    match short {
        ..KARATSUBA => 0,
        KARATSUBA..TOOM3 => 2 * len + 32,
        _ => 5 * len,
    }
}

#[inline(always)]
pub fn is_schoolbook(short: usize, square: bool) -> bool {
    short < if square { KARATSUBA_SQUARE } else { KARATSUBA }
}

#[inline(always)]
pub fn schoolbook<C: Chains>(chains: C, out: &mut [u64], a: &[u64], b: &[u64]) {
    let (a, b) = if a.len() < b.len() { (b, a) } else { (a, b) };
    if b.is_empty() {
        out.fill(0);
    } else if ptr::eq(a, b) && a.len() > 4 {
        chains.schoolbook_square(out, a);
    } else {
        chains.schoolbook(out, a, b);
    }
}

#[inline(always)]
pub fn mul<C: Chains>(chains: C, out: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) {
    let (a, b) = if a.len() < b.len() { (b, a) } else { (a, b) };
    if is_schoolbook(b.len(), ptr::eq(a, b)) {
        schoolbook(chains, out, a, b);
    } else if b.len() <= a.len().div_ceil(2) {
        in_stretches(chains, out, a, b, scratch);
    } else if b.len() >= TOOM3 && b.len() > 2 * a.len().div_ceil(3) {
        toom3(chains, out, a, b, scratch);
    } else {
        karatsuba(chains, out, a, b, scratch);
    }
}

/// The longest parts, of a second operand of `short` limbs, that `mul_in_parts` takes within `limbs` of scratch.
pub fn longest_part(short: usize, limbs: usize) -> Option<usize> {
    (2..=MAX_PARTS).map(|parts| short.div_ceil(parts)).find(|&part| scratch_for_parts(part) <= limbs)
}

pub fn scratch_for_parts(part: usize) -> usize {
    2 * part + scratch_len(part, part)
}

/// Multiplies each part of `a` by each part of `b`, which needs less scratch than `mul`.
pub fn mul_in_parts<C: Chains>(chains: C, out: &mut [u64], (a, b): (&[u64], &[u64]), part: usize, scratch: &mut [u64]) {
    let (buffer, scratch) = scratch.split_at_mut(2 * part);
    out.fill(0);
    for [i, j] in (Parts { a_len: part, b_len: part }).pairs(a.len(), b.len()) {
        let (start, product) = (i.start + j.start, &mut buffer[..i.len() + j.len()]);
        mul(chains, product, &a[i], &b[j], scratch);
        chains.add(&mut out[start..], product);
    }
}

/// Cuts `a` into stretches of `b.len()` limbs, and adds up their products by `b`.
#[inline(never)]
fn in_stretches<C: Chains>(chains: C, out: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) {
    let (overlap, scratch) = scratch.split_at_mut(b.len());
    out[..b.len()].fill(0);
    for (i, stretch) in a.chunks(b.len()).enumerate() {
        let out = &mut out[i * b.len()..][..stretch.len() + b.len()];
        overlap.copy_from_slice(&out[..b.len()]);
        mul(chains, out, stretch, b, scratch);
        chains.add(out, overlap);
    }
}

/// Karatsuba's method, by the formula above.
#[inline(never)]
fn karatsuba<C: Chains>(chains: C, out: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) {
    let half = a.len().div_ceil(2);
    let ((a0, a1), (b0, b1)) = (a.split_at(half), b.split_at(half));
    let (cross, scratch) = scratch.split_at_mut(2 * half);
    let (low, high) = out.split_at_mut(2 * half);
    let (a_distance, b_distance) = low.split_at_mut(half);
    let a_negative = chains.distance(a_distance, a0, a1);
    let (b_distance, b_negative) = if ptr::eq(a, b) {
        (&*a_distance, a_negative)
    } else {
        let negative = chains.distance(b_distance, b0, b1);
        (&*b_distance, negative)
    };
    mul(chains, cross, a_distance, b_distance, scratch);
    mul(chains, low, a0, b0, scratch);
    mul(chains, high, a1, b1, scratch);

    // `out` now holds `a0 b0` in its first two quarters and `a1 b1` in the last two. Adding both at `X` makes
    // `first + second + third` of the second quarter, and `second + third + fourth` of the third. `second + third` is
    // formed once.
    let ((first, second), (third, fourth)) = (low.split_at_mut(half), high.split_at_mut(half));
    let shared = chains.combine::<false>(third, None, second) as u64;
    let into_third = shared + chains.combine::<false>(second, Some(third), first) as u64;
    let mut into_fourth = shared + chains.add(third, fourth) as u64;
    let mut borrow = false;
    if a_negative == b_negative {
        borrow = chains.combine::<true>(&mut out[half..3 * half], None, cross);
    } else {
        into_fourth += chains.combine::<false>(&mut out[half..3 * half], None, cross) as u64;
    }
    increment(&mut out[2 * half..], into_third);
    increment(&mut out[3 * half..], into_fourth);
    decrement(&mut out[3 * half..], borrow as u64);
}

/// Sets `value`, of `t + 1` limbs, to `|a(point)|` for a `point` of -1, 1 or 2. Returns whether `a(point) < 0`.
fn evaluate<C: Chains>(chains: C, value: &mut [u64], a: &[u64], point: i8) -> bool {
    let third = value.len() - 1;
    let (a0, a1, a2) = (&a[..third], &a[third..2 * third], &a[2 * third..]);
    value[..third].copy_from_slice(a0);
    value[third] = 0;
    if point == 2 {
        value[third] = chains.add_product(&mut value[..third], a1, 2);
        let carry = chains.add_product(&mut value[..a2.len()], a2, 4);
        increment(&mut value[a2.len()..], carry);
        return false;
    }
    chains.add(value, a2);
    let negative = if point == 1 { chains.add(value, a1) } else { chains.sub(value, a1) };
    if negative {
        negate(value);
    }
    negative
}

/// Divides a multiple of 3 by 3. The quotient satisfies `q = q B - limbs (B - 1) / 3`, which gives its limbs from the
/// bottom with no product waiting on another.
fn divide_by_three(limbs: &mut [u64]) {
    let mut pending = 0u64;
    for limb in limbs {
        let (low, high) = mul_add(*limb, u64::MAX / 3, 0, 0);
        let (digit, borrow) = pending.overflowing_sub(low);
        (*limb, pending) = (digit, digit.wrapping_sub(high).wrapping_sub(borrow as u64));
    }
}

/// Toom-3, by the formulas above. It interpolates in Bodrato's order, in which no step is negative.
#[inline(never)]
fn toom3<C: Chains>(chains: C, out: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) {
    let third = a.len().div_ceil(3);
    let (values, scratch) = scratch.split_at_mut(8 * (third + 1));
    let (operands, values) = values.split_at_mut(2 * (third + 1));
    let mut negative = false;
    for (product, point) in values.chunks_exact_mut(2 * (third + 1)).zip([-1, 1, 2]) {
        let (x, y) = operands.split_at_mut(third + 1);
        let x_negative = evaluate(chains, x, a, point);
        if ptr::eq(a, b) {
            mul(chains, product, x, x, scratch);
        } else {
            negative |= x_negative != evaluate(chains, y, b, point);
            mul(chains, product, x, y, scratch);
        }
    }
    let (c0, rest) = out.split_at_mut(2 * third);
    let (middle, c4) = rest.split_at_mut(2 * third);
    mul(chains, c0, &a[..third], &b[..third], scratch);
    mul(chains, c4, &a[2 * third..], &b[2 * third..], scratch);
    middle.fill(0);

    let (at_minus_one, values) = values.split_at_mut(2 * (third + 1));
    let (c2, c3) = values.split_at_mut(2 * (third + 1));
    let c1 = operands;
    if negative {
        chains.add(c3, at_minus_one);
        chains.combine::<false>(c1, Some(c2), at_minus_one);
    } else {
        chains.sub(c3, at_minus_one);
        chains.combine::<true>(c1, Some(c2), at_minus_one);
    }
    divide_by_three(c3); // c1 + c2 + 3 c3 + 5 c4
    shift_right(c1, 1); // c1 + c3
    chains.sub(c2, c0); // c1 + c2 + c3 + c4
    chains.sub(c3, c2);
    shift_right(c3, 1); // c3 + 2 c4
    chains.sub(c2, c1);
    chains.sub(c2, c4);
    chains.sub(c3, c4);
    chains.sub(c3, c4);
    chains.sub(c1, c3);
    for (power, coefficient) in [(1, c1), (2, c2), (3, c3)] {
        chains.add(&mut out[power * third..], trimmed(coefficient));
    }
}
