//! Products on digits, a vector of which is a *block*: schoolbook and Karatsuba, for either kind of [`BlockLanes`].
//!
//! A product is first a list of *columns*: signed sums, each with the weight of a digit, that are not yet carried. With
//! `low` and `high` for the two digits of a product of digits, the schoolbook method gives
//!
//! ```text
//! column[k] = sum of low(a[i] b[j]) for i + j = k,  plus  sum of high(a[i] b[j]) for i + j = k - 1
//! ```
//!
//! Karatsuba's method adds and subtracts the columns of its three products without carrying. The shorter operand must
//! have at most [`BlockKind::max_short`] limbs.

pub mod lanes;
pub mod sums;

use crate::arch::chains;
use crate::arch::lanes::vectorize;
use bytemuck::{Zeroable, cast_slice, cast_slice_mut};
use core::ptr;
use lanes::{BlockKind, BlockLanes};
use sums::ColumnSums;

/// A long operand is converted in pieces of at most this many limbs more than the short operand has.
const PIECE: usize = 832;

/// The most limbs of scratch that are cleared on the stack. A context's scratch needs no clearing.
pub const STACK_SCRATCH: usize = 192;

/// The length of the pieces that the longer operand is cut into.
#[inline]
fn piece_len(long: usize, short: usize) -> usize {
    if long <= PIECE + short { long } else { long.div_ceil(long.div_ceil(PIECE + short)) }
}

/// The limbs of scratch that `mul` needs.
#[inline]
pub fn scratch_len(kind: BlockKind, long: usize, short: usize, square: bool) -> usize {
    let piece = piece_len(long, short);
    let (x, y, overlap) =
        (kind.blocks(piece), kind.blocks(short), if piece < long { short.next_multiple_of(8) } else { 0 });
    let karatsuba = if kind.is_schoolbook(y, square) { 0 } else { columns_scratch(x.max(y)) };
    overlap + kind.lanes() * (2 * (x + y) + karatsuba)
}

/// Fills `out` with the product of `a` and the shorter, nonempty `b`. Passing one slice twice asks for a square.
#[inline]
pub fn mul<L: BlockLanes>(lanes: L, out: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) {
    let piece = piece_len(a.len(), b.len());
    if piece == a.len() {
        return convert_and_mul(lanes, out, a, b, scratch);
    }
    let (overlap, scratch) = scratch.split_at_mut(b.len().next_multiple_of(8));
    for (i, part) in a.chunks(piece).enumerate() {
        let (out, overlap) = (&mut out[i * piece..][..part.len() + b.len()], &mut overlap[..b.len().min(i * piece)]);
        overlap.copy_from_slice(&out[..overlap.len()]);
        convert_and_mul(lanes, out, part, b, scratch);
        chains::add(out, overlap);
    }
}

/// As `mul`, for an `a` of one piece. `scratch` is its `scratch_len`, and at most `STACK_SCRATCH`.
#[inline(never)]
pub fn mul_on_stack<L: BlockLanes>(lanes: L, out: &mut [u64], a: &[u64], b: &[u64], scratch: usize) {
    #[repr(align(64))]
    struct StackWords<const N: usize>([u64; N]);
    vectorize!(lanes, {
        let (mut small, mut large);
        let scratch: &mut [u64] = if scratch <= STACK_SCRATCH / 2 {
            small = StackWords([0; STACK_SCRATCH / 2]);
            &mut small.0
        } else {
            large = StackWords([0; STACK_SCRATCH]);
            &mut large.0
        };
        convert_and_mul(lanes, out, a, b, scratch)
    })
}

/// The count of factors that are multiplied, for `limbs` limbs.
#[inline(always)]
fn digits<L: BlockLanes>(limbs: usize) -> usize {
    if L::KIND == BlockKind::Madd {
        (64 * limbs).div_ceil(L::KIND.digit_bits())
    } else {
        L::COUNT * L::KIND.blocks(limbs)
    }
}

/// The whole blocks at the start of some words.
#[inline(always)]
pub fn as_blocks<L: BlockLanes>(words: &mut [u64]) -> &mut [L::Block] {
    let len = words.len() / L::COUNT * L::COUNT;
    cast_slice_mut(&mut words[..len])
}

/// Cuts limbs into factors.
#[inline(always)]
pub fn split<L: BlockLanes>(lanes: L, limbs: &[u64], blocks: &mut [L::Block]) {
    for (index, block) in blocks.iter_mut().enumerate() {
        lanes.store(block.as_mut(), lanes.to_factors(lanes.read_block(limbs, index)));
    }
}

/// Fills `out` with the columns of `a` times the factors `b`. The product is a square if both start at one place.
#[inline(always)]
fn schoolbook<L: BlockLanes>(lanes: L, out: &mut [L::Block], a: &[L::Block], b: &[u64]) {
    let mut sums = ColumnSums::<L, false>::new(lanes);
    if ptr::addr_eq(a, b) {
        for (index, out) in out.iter_mut().enumerate() {
            lanes.store(out.as_mut(), sums.of_square(a, index));
        }
    } else {
        for (index, out) in out.iter_mut().enumerate() {
            lanes.store(out.as_mut(), sums.of_product(a, b, index));
        }
    }
}

/// The columns are carried in a pass of their own. In the loop that sums them, the next sums would wait for each carry.
#[inline(never)]
fn convert_and_mul<L: BlockLanes>(lanes: L, out: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) {
    vectorize!(lanes, {
        let (x, scratch) = as_blocks::<L>(scratch).split_at_mut(L::KIND.blocks(a.len()));
        let (y, scratch) = scratch.split_at_mut(L::KIND.blocks(b.len()));
        let ((product, scratch), square) = (scratch.split_at_mut(x.len() + y.len()), ptr::eq(a, b));
        split(lanes, a, x);
        if !square {
            split(lanes, b, y);
        }
        let (y, count) = (if square { &*x } else { &*y }, L::KIND.blocks(out.len()));
        if L::KIND.is_schoolbook(y.len(), square) {
            let factors = &cast_slice(y)[..digits::<L>(b.len())];
            schoolbook(lanes, &mut product[..count], x, factors);
        } else {
            columns(lanes, product, x, y, scratch);
        }
        let mut carries = lanes.splat(0);
        for (index, block) in product[..count].iter().enumerate() {
            lanes.write_block(out, index, lanes.digit_layout().carry(lanes.load(block.as_ref()), &mut carries));
        }
    })
}

/// The blocks of scratch that `columns` needs, for operands of up to `len` blocks. Each level of Karatsuba's method
/// keeps `2 ceil(len / 2)` blocks, and halves `len`.
pub fn columns_scratch(len: usize) -> usize {
    2 * len + 16
}

/// Fills `out` with the columns of `a * b`. Those of a schoolbook product are below 2^53 on the 52-bit multiplier, where they
/// are carried once, and in floats below 2^54.5, or 2^55.5 in a square.
#[inline(never)]
pub fn columns<L: BlockLanes>(
    lanes: L,
    out: &mut [L::Block],
    a: &[L::Block],
    b: &[L::Block],
    scratch: &mut [L::Block],
) {
    let ((a, b), square) = (if a.len() < b.len() { (b, a) } else { (a, b) }, ptr::eq(a, b));
    vectorize!(lanes, {
        if L::KIND.is_schoolbook(b.len(), square) {
            schoolbook(lanes, out, a, cast_slice(b));
            if L::KIND == BlockKind::Madd {
                let mut carries = lanes.splat(0);
                for block in out {
                    let columns = lanes.digit_layout().carry_once(lanes.load(block.as_ref()), &mut carries);
                    lanes.store(block.as_mut(), columns);
                }
            }
        } else if b.len() <= a.len().div_ceil(2) {
            let (overlap, scratch) = scratch.split_at_mut(b.len());
            for (i, piece) in a.chunks(b.len()).enumerate() {
                let (out, overlap) =
                    (&mut out[i * b.len()..][..piece.len() + b.len()], &mut overlap[..i.min(1) * b.len()]);
                overlap.copy_from_slice(&out[..overlap.len()]);
                columns(lanes, out, piece, b, scratch);
                for (sum, block) in out.iter_mut().zip(&*overlap) {
                    let total = lanes.add(lanes.load(sum.as_ref()), lanes.load(block.as_ref()));
                    lanes.store(sum.as_mut(), total);
                }
            }
        } else {
            karatsuba(lanes, out, a, b, scratch);
        }
    })
}

/// Requires `ceil(a.len() / 2) < b.len() <= a.len()`. With `a = a0 + a1 X` and `b = b0 + b1 X`, the product is
/// `a0 b0 + (a0 b0 + a1 b1 - (a0 - a1)(b0 - b1)) X + a1 b1 X^2`.
#[inline(always)]
fn karatsuba<L: BlockLanes>(lanes: L, out: &mut [L::Block], a: &[L::Block], b: &[L::Block], scratch: &mut [L::Block]) {
    let half = a.len().div_ceil(2);
    let ((a0, a1), (b0, b1)) = (a.split_at(half), b.split_at(half));
    let (cross, scratch) = scratch.split_at_mut(2 * half);
    let (low, high) = out.split_at_mut(2 * half);
    let (a_distance, b_distance) = low.split_at_mut(half);
    let a_negative = distance(lanes, a_distance, a0, a1);
    let (b_negative, b_distance) =
        if ptr::eq(a, b) { (a_negative, &*a_distance) } else { (distance(lanes, b_distance, b0, b1), &*b_distance) };
    columns(lanes, cross, a_distance, b_distance, scratch);
    columns(lanes, low, a0, b0, scratch);
    columns(lanes, high, a1, b1, scratch);

    let ((first, second), (third, fourth)) = (low.split_at_mut(half), high.split_at_mut(half));
    let zeros = L::Block::zeroed();
    for i in 0..half {
        let shared = lanes.add(lanes.load(second[i].as_ref()), lanes.load(third[i].as_ref()));
        let sums = [&first[i], fourth.get(i).unwrap_or(&zeros)];
        for (out, (outer, cross)) in
            [&mut second[i], &mut third[i]].into_iter().zip([(sums[0], &cross[i]), (sums[1], &cross[half + i])])
        {
            let (sum, cross) = (lanes.add(shared, lanes.load(outer.as_ref())), lanes.load(cross.as_ref()));
            lanes.store(
                out.as_mut(),
                if a_negative == b_negative { lanes.sub(sum, cross) } else { lanes.add(sum, cross) },
            );
        }
    }
}

/// Sets `out`, as long as `a`, to the factors of `|a - b|` for a `b` that may be shorter. Returns whether `a < b`.
#[inline(always)]
fn distance<L: BlockLanes>(lanes: L, out: &mut [L::Block], a: &[L::Block], b: &[L::Block]) -> bool {
    let (low, high) = cast_slice::<_, u64>(a).split_at(L::COUNT * b.len());
    let negative = high.iter().all(|&digit| digit == 0) && low.iter().rev().lt(cast_slice::<_, u64>(b).iter().rev());
    let (digit_layout, mut carries) = (lanes.digit_layout(), lanes.splat(0));
    for (i, (out, x)) in out.iter_mut().zip(a).enumerate() {
        let x = lanes.to_digits(lanes.load(x.as_ref()));
        let y = lanes.to_digits(lanes.load(b.get(i).unwrap_or(&L::Block::zeroed()).as_ref()));
        let digits = digit_layout.carry(if negative { lanes.sub(y, x) } else { lanes.sub(x, y) }, &mut carries);
        lanes.store(out.as_mut(), lanes.to_factors(digits));
    }
    negative
}
