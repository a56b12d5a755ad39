//! Products on digits of 52 bits, eight to a *block*, for lanes that multiply such digits: schoolbook and Karatsuba.
//!
//! A product is first a list of *columns*: signed sums, each with the weight of a digit, that are not yet carried. With
//! `low` and `high` for the two halves of 52 bits of a product of digits, the schoolbook method gives
//!
//! ```text
//! column[k] = sum of low(a[i] b[j]) for i + j = k,  plus  sum of high(a[i] b[j]) for i + j = k - 1
//! ```
//!
//! Karatsuba's method adds and subtracts the columns of its three products without carrying. The shorter operand must
//! have at most [`MAX_SHORT`] limbs.

use crate::arch::chains;
use crate::arch::lanes::{MaddLanes, vectorize};
use crate::kernel::digit_layout::DigitLayout;
use crate::thresholds::{BLOCK_KARATSUBA, BLOCK_KARATSUBA_SQUARE};
use core::ptr;

pub const DIGIT_BITS: usize = 52;
pub type Block = [u64; 8];

/// The most limbs in the shorter operand. Karatsuba's method then has at most five levels, each of which makes columns
/// four times as large, so they stay below 2^63.
pub const MAX_SHORT: usize = 728;
/// A long operand is converted in pieces of at most this many limbs more than the short operand has.
const PIECE: usize = 832;

/// The most limbs of scratch that are cleared on the stack. A context's scratch needs no clearing.
pub const STACK_SCRATCH: usize = 128;

/// The count of digits that hold `limbs` limbs.
#[inline]
pub fn digits(limbs: usize) -> usize {
    (64 * limbs).div_ceil(DIGIT_BITS)
}

/// The count of blocks that hold `limbs` limbs. Two blocks are 13 limbs.
#[inline]
pub fn blocks(limbs: usize) -> usize {
    (2 * limbs).div_ceil(13)
}

#[inline]
fn is_schoolbook(short_blocks: usize, square: bool) -> bool {
    short_blocks < if square { BLOCK_KARATSUBA_SQUARE } else { BLOCK_KARATSUBA }
}

/// The length of the pieces that the longer operand is cut into.
#[inline]
fn piece_len(long: usize, short: usize) -> usize {
    if long <= PIECE + short { long } else { long.div_ceil(long.div_ceil(PIECE + short)) }
}

/// The limbs of scratch that `mul` needs.
#[inline]
pub fn scratch_len(long: usize, short: usize, square: bool) -> usize {
    let piece = piece_len(long, short);
    let (both, overlap) = (blocks(piece) + blocks(short), if piece < long { short.next_multiple_of(8) } else { 0 });
    let karatsuba = both + columns_scratch(blocks(piece).max(blocks(short)));
    overlap + 8 * (both + if is_schoolbook(blocks(short), square) { 0 } else { karatsuba })
}

/// Fills `out` with the product of `a` and the shorter, nonempty `b`. Passing one slice twice asks for a square.
#[inline]
pub fn mul<L: MaddLanes>(lanes: L, out: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) {
    let piece = piece_len(a.len(), b.len());
    if piece == a.len() {
        return convert_and_mul(lanes, out, a, b, scratch.as_chunks_mut().0);
    }
    let (overlap, scratch) = scratch.split_at_mut(b.len().next_multiple_of(8));
    for (i, part) in a.chunks(piece).enumerate() {
        let (out, overlap) = (&mut out[i * piece..][..part.len() + b.len()], &mut overlap[..b.len().min(i * piece)]);
        overlap.copy_from_slice(&out[..overlap.len()]);
        convert_and_mul(lanes, out, part, b, scratch.as_chunks_mut().0);
        chains::add(out, overlap);
    }
}

/// As `mul`, for a schoolbook product. `scratch` is its `scratch_len`, and at most `STACK_SCRATCH`.
#[inline(never)]
pub fn mul_on_stack<L: MaddLanes>(lanes: L, out: &mut [u64], a: &[u64], b: &[u64], scratch: usize) {
    #[repr(align(64))]
    struct StackBlocks<const N: usize>([Block; N]);
    vectorize!(lanes, {
        let (mut small, mut large) = (None, None);
        let scratch: &mut [Block] = match scratch {
            ..=64 => &mut small.insert(StackBlocks([[0; 8]; 8])).0,
            _ => &mut large.insert(StackBlocks([[0; 8]; STACK_SCRATCH / 8])).0,
        };
        convert_and_mul_inline(lanes, out, a, b, scratch)
    })
}

/// Cuts limbs into digits.
#[inline(always)]
pub fn split<L: MaddLanes>(lanes: L, limbs: &[u64], blocks: &mut [Block]) {
    let digit_layout = DigitLayout::new(lanes, DIGIT_BITS);
    for (index, block) in blocks.iter_mut().enumerate() {
        lanes.store(block, digit_layout.read(bytemuck::cast_slice(limbs), index));
    }
}

/// Carries columns, and joins their digits into limbs.
#[inline(always)]
pub fn join<L: MaddLanes>(lanes: L, columns: &[Block], limbs: &mut [u64]) {
    let (digit_layout, mut carries) = (DigitLayout::new(lanes, DIGIT_BITS), lanes.splat(0));
    for (index, block) in columns.iter().enumerate() {
        digit_layout.write(bytemuck::cast_slice_mut(limbs), index, digit_layout.carry(lanes.load(block), &mut carries));
    }
}

#[inline(never)]
fn convert_and_mul<L: MaddLanes>(lanes: L, out: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [Block]) {
    vectorize!(lanes, convert_and_mul_inline(lanes, out, a, b, scratch))
}

#[inline(always)]
fn convert_and_mul_inline<L: MaddLanes>(lanes: L, out: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [Block]) {
    let (x, scratch) = scratch.split_at_mut(blocks(a.len()));
    let (y, scratch) = scratch.split_at_mut(blocks(b.len()));
    let square = ptr::eq(a, b);
    split(lanes, a, x);
    if !square {
        split(lanes, b, y);
    }
    let (x, y) = (&*x, if square { &*x } else { &*y });
    if !is_schoolbook(y.len(), square) {
        let (product, scratch) = scratch.split_at_mut(x.len() + y.len());
        columns(lanes, product, x, y, scratch);
        return join(lanes, product, out);
    }
    let (digit_layout, mut carries, count) = (DigitLayout::new(lanes, DIGIT_BITS), lanes.splat(0), blocks(out.len()));
    let (bytes, factors) = (bytemuck::cast_slice_mut(out), &y.as_flattened()[..digits(b.len())]);
    let mut sums = ColumnSums::new(lanes);
    for index in 0..count {
        let columns = if square { sums.of_square(x, index) } else { sums.of_product(x, factors, index) };
        digit_layout.write(bytes, index, digit_layout.carry(columns, &mut carries));
    }
}

/// Sums the columns of a schoolbook product, one block after another.
///
/// Digit `j` of a block of one factor multiplies a whole block of the other. The low halves of the products belong `j`
/// lanes further up, and the high halves `j + 1` lanes. So there is one sum for each distance from 0 to 8, and `finish`
/// slides the sums into place once for each block of the result.
pub struct ColumnSums<L: MaddLanes> {
    lanes: L,
    /// The sums of the previous block, whose top lanes slide into this block.
    below: [L::Vector; 9],
}

impl<L: MaddLanes> ColumnSums<L> {
    #[inline(always)]
    pub fn new(lanes: L) -> Self {
        Self { lanes, below: [lanes.splat(0); 9] }
    }

    /// Starts the product of `a` and `b` at block `index`. In that block only the top column will be right. All later
    /// blocks will be right in full.
    #[inline(always)]
    pub fn at_top_of(lanes: L, a: &[Block], b: &[Block], index: usize) -> Self {
        let mut sums = Self::new(lanes);
        for (block, digits) in a[..index].iter().zip(b[..index].iter().rev()) {
            sums.below[8] = lanes.add_high(sums.below[8], lanes.load(block), lanes.splat(digits[7]));
        }
        sums
    }

    /// Adds the products of a block by up to eight digits.
    #[inline(always)]
    fn add(&self, sums: &mut [L::Vector; 9], block: &Block, digits: &[u64]) {
        let (lanes, block) = (self.lanes, self.lanes.load(block));
        for distance in 0..8 {
            let Some(&digit) = digits.get(distance) else { break };
            sums[distance] = lanes.add_low(sums[distance], block, lanes.splat(digit));
            sums[distance + 1] = lanes.add_high(sums[distance + 1], block, lanes.splat(digit));
        }
    }

    #[inline(always)]
    fn finish(&mut self, sums: [L::Vector; 9]) -> L::Vector {
        let (lanes, below) = (self.lanes, core::mem::replace(&mut self.below, sums));
        let mut columns = [sums[0], below[8]];
        for distance in 1..8 {
            columns[distance % 2] =
                lanes.add(columns[distance % 2], lanes.slide(sums[distance], below[distance], distance));
        }
        lanes.add(columns[0], columns[1])
    }

    /// Block `index` of the columns of `a * digits`. Call it for consecutive indices. A column is below
    /// `2^53 digits.len()`.
    #[inline(always)]
    pub fn of_product(&mut self, a: &[Block], digits: &[u64], index: usize) -> L::Vector {
        let ((b, rest), mut sums) = (digits.as_chunks::<8>(), [self.lanes.splat(0); 9]);
        let (first, end) = ((index + 1).saturating_sub(a.len()), b.len().min(index + 1));
        if first < end {
            for (block, digits) in a[index + 1 - end..].iter().zip(b[first..end].iter().rev()) {
                self.add(&mut sums, block, digits);
            }
        }
        if let Some(block) = a.get(index.wrapping_sub(b.len())) {
            self.add(&mut sums, block, rest);
        }
        self.finish(sums)
    }

    /// Block `index` of the columns of `a * a`, in which each product of two different blocks is computed once and
    /// doubled. Call it for consecutive indices.
    #[inline(always)]
    pub fn of_square(&mut self, a: &[Block], index: usize) -> L::Vector {
        let (first, mut sums) = ((index + 1).saturating_sub(a.len()), [self.lanes.splat(0); 9]);
        for (block, digits) in a[first..index.div_ceil(2)].iter().zip(a[..=index - first].iter().rev()) {
            self.add(&mut sums, block, digits);
        }
        for sum in &mut sums {
            *sum = self.lanes.add(*sum, *sum);
        }
        if index.is_multiple_of(2) {
            self.add(&mut sums, &a[index / 2], &a[index / 2]);
        }
        self.finish(sums)
    }
}

/// The blocks of scratch that `columns` needs, for operands of up to `len` blocks. Each level of Karatsuba's method
/// keeps `2 ceil(len / 2)` blocks, and halves `len`.
pub fn columns_scratch(len: usize) -> usize {
    2 * len + 16
}

/// Fills `out` with the columns of `a * b`. The columns of a schoolbook product are below 2^52 + 2^10.
#[inline(never)]
pub fn columns<L: MaddLanes>(lanes: L, out: &mut [Block], a: &[Block], b: &[Block], scratch: &mut [Block]) {
    let ((a, b), square) = (if a.len() < b.len() { (b, a) } else { (a, b) }, ptr::eq(a, b));
    vectorize!(lanes, {
        if is_schoolbook(b.len(), square) {
            let (digit_layout, mut carries, mut sums) =
                (DigitLayout::new(lanes, DIGIT_BITS), lanes.splat(0), ColumnSums::new(lanes));
            for (index, out) in out.iter_mut().enumerate() {
                let columns =
                    if square { sums.of_square(a, index) } else { sums.of_product(a, b.as_flattened(), index) };
                lanes.store(out, digit_layout.carry_once(columns, &mut carries));
            }
        } else if b.len() <= a.len().div_ceil(2) {
            let (overlap, scratch) = scratch.split_at_mut(b.len());
            for (i, piece) in a.chunks(b.len()).enumerate() {
                let (out, overlap) =
                    (&mut out[i * b.len()..][..piece.len() + b.len()], &mut overlap[..i.min(1) * b.len()]);
                overlap.copy_from_slice(&out[..overlap.len()]);
                columns(lanes, out, piece, b, scratch);
                for (sum, block) in out.iter_mut().zip(&*overlap) {
                    let total = lanes.add(lanes.load(sum), lanes.load(block));
                    lanes.store(sum, total);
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
fn karatsuba<L: MaddLanes>(lanes: L, out: &mut [Block], a: &[Block], b: &[Block], scratch: &mut [Block]) {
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
    for i in 0..half {
        let shared = lanes.add(lanes.load(&second[i]), lanes.load(&third[i]));
        let sums = [&first[i], fourth.get(i).unwrap_or(&[0; 8])];
        for (out, (outer, cross)) in
            [&mut second[i], &mut third[i]].into_iter().zip([(sums[0], &cross[i]), (sums[1], &cross[half + i])])
        {
            let (sum, cross) = (lanes.add(shared, lanes.load(outer)), lanes.load(cross));
            lanes.store(out, if a_negative == b_negative { lanes.sub(sum, cross) } else { lanes.add(sum, cross) });
        }
    }
}

/// Sets `out`, as long as `a`, to the digits of `|a - b|` for a `b` that may be shorter. Returns whether `a < b`.
#[inline(always)]
fn distance<L: MaddLanes>(lanes: L, out: &mut [Block], a: &[Block], b: &[Block]) -> bool {
    let (low, high) = a.as_flattened().split_at(8 * b.len());
    let negative = high.iter().all(|&digit| digit == 0) && low.iter().rev().lt(b.as_flattened().iter().rev());
    let (digit_layout, mut carries) = (DigitLayout::new(lanes, DIGIT_BITS), lanes.splat(0));
    for (i, (out, x)) in out.iter_mut().zip(a).enumerate() {
        let (x, y) = (lanes.load(x), lanes.load(b.get(i).unwrap_or(&[0; 8])));
        lanes.store(out, digit_layout.carry(if negative { lanes.sub(y, x) } else { lanes.sub(x, y) }, &mut carries));
    }
    negative
}
