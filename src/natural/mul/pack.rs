//! Natural numbers as polynomials: limbs to digits on the way in, and digits to limbs on the way out.

use super::blocks::lanes::with_block_lanes;
use crate::arch;
use crate::arch::isa::Isa;
use crate::arch::lanes::{Lanes, vectorize};
use crate::arch::scalar::Scalar;
use crate::engine::ends::{Batch, Carry, Sink, Source};
use crate::engine::layout::GRAIN;
use crate::engine::reconstruct::{Digits, MARGIN, Reconstruction};
use crate::kernel::combine::MAX_DIGIT_BITS;
use crate::kernel::digit_layout::{ByteWindow, DigitLanes, DigitLayout, deal};
use crate::word::slices::{Chains, Plain, bits_at};
use core::{marker::PhantomData, ops::Range};

/// The most digits in a coefficient.
const MAX_PIECES: usize = 4;
/// A product's coefficient reaches into at most this many of the following ones.
const OVERLAP: usize = 3;

/// Evaluates `$body` with the constant `$pieces` equal to those of `$packing`.
macro_rules! with_pieces {
    ($packing:expr, $pieces:ident => $body:expr) => { with_pieces!($packing, $pieces => $body; 1 1, 2 2, 3 3, _ MAX_PIECES) };
    ($packing:expr, $pieces:ident => $body:expr; $($pattern:tt $value:tt),*) => {
        match $packing.pieces { $($pattern => { const $pieces: usize = $value; $body })* }
    };
}

/// How a number is cut: into coefficients of `pieces` digits each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Packing {
    pub pieces: usize,
    pub digit_bits: u32,
}

impl Packing {
    /// The widest coefficients of at most `bits` bits.
    pub fn within(bits: u32) -> Self {
        let bits = bits.min(MAX_PIECES as u32 * MAX_DIGIT_BITS);
        let pieces = bits.div_ceil(MAX_DIGIT_BITS);
        Self { pieces: pieces as usize, digit_bits: bits / pieces }
    }

    pub fn bits(self) -> u32 {
        self.pieces as u32 * self.digit_bits
    }

    pub fn coefficients(self, limbs: usize) -> usize {
        (64 * limbs as u64).div_ceil(self.bits() as u64) as usize
    }

    /// The coefficients of a product of operands of these many limbs, in whole grains.
    pub fn product_len(self, a_len: usize, b_len: usize) -> usize {
        (self.coefficients(a_len) + self.coefficients(b_len) - 1).next_multiple_of(GRAIN)
    }

    /// The limbs that whole grains of coefficients fill.
    pub fn limbs(self, coefficients: usize) -> usize {
        coefficients / GRAIN * self.bits() as usize
    }
}

pub struct LimbSource<'a> {
    isa: Isa,
    limbs: &'a [u64],
    packing: Packing,
    len: usize,
}

impl<'a> LimbSource<'a> {
    pub fn new(isa: Isa, limbs: &'a [u64], packing: Packing) -> Self {
        Self { isa, limbs, packing, len: packing.coefficients(limbs.len()) }
    }

    /// Does what `read_vectors` does without vectors, but stops well before the end of the number. Returns the count of
    /// coefficients that it has read.
    fn read_bytes(&self, first: usize, len: usize, planes: &mut [u64], stride: usize) -> usize {
        /// The offsets are `u8`, so the compiler sees that no read leaves a window of this size, and checks none.
        const WINDOW: usize = 256 + 8;
        let (bits, digit_bits) = (self.packing.bits() as usize, self.packing.digit_bits as usize);
        let bytes = bytemuck::cast_slice::<u64, u8>(self.limbs).get(first * bits..).unwrap_or_default();
        let groups = if cfg!(target_endian = "little") { bytes.len().saturating_sub(WINDOW) / bits } else { 0 };
        let (len, mask) = (len.min(8 * groups), (1 << digit_bits) - 1);
        for piece in 0..self.packing.pieces {
            let positions: [usize; 8] = core::array::from_fn(|i| i * bits + piece * digit_bits);
            let (offsets, shifts) = (positions.map(|at| (at / 8) as u8), positions.map(|at| at as u64 % 8));
            for (group, digits) in planes[piece * stride..][..len].as_chunks_mut::<8>().0.iter_mut().enumerate() {
                let window = &bytes[group * bits..][..WINDOW];
                for i in 0..8 {
                    let word = bytemuck::pod_read_unaligned::<u64>(&window[offsets[i] as usize..][..8]);
                    digits[i] = word >> shifts[i] & mask;
                }
            }
        }
        len
    }

    /// Reads groups of eight coefficients from the group `first` on, to fill `len` words of each plane.
    pub fn read_vectors<L: DigitLanes, const PIECES: usize>(
        &self,
        lanes: L,
        first: usize,
        len: usize,
        planes: &mut [u64],
        stride: usize,
    ) {
        vectorize!(lanes, {
            let (bits, vectors) = (self.packing.digit_bits as usize, 8 / L::COUNT);
            let (layout, mut planes) = (DigitLayout::new(lanes, bits), rows_mut::<PIECES>(planes, stride, len));
            let (mut spare, mut bytes) =
                ([0; TAIL_BYTES], bytemuck::cast_slice(self.limbs).get(first * PIECES * bits..).unwrap_or_default());
            let (whole, tail) = split_tail(bytes.len(), PIECES * bits, len / 8);
            if whole < len / 8 {
                let tail = &bytes[tail.min(bytes.len())..];
                spare[..tail.len()].copy_from_slice(tail);
            }
            for group in 0..len / 8 {
                if group == whole {
                    bytes = &spare;
                }
                let mut digits = [[lanes.splat(0); PIECES]; 2];
                for eight in 0..PIECES {
                    let window = bytes.first_chunk().expect("the tail is padded");
                    for index in 0..vectors {
                        digits.as_flattened_mut()[eight * vectors + index] = L::read_digits(layout, window, index);
                    }
                    bytes = &bytes[bits..];
                }
                for (index, &digits) in digits[..vectors].iter().enumerate() {
                    for (plane, digits) in planes.iter_mut().zip(deal::<L, PIECES, false>(lanes, digits)) {
                        lanes.store(&mut plane[group][index * L::COUNT..], digits);
                    }
                }
            }
        })
    }
}

/// Room for the last groups of a number, and a window beyond them.
const TAIL_BYTES: usize = MAX_PIECES * MAX_DIGIT_BITS as usize + 2 * size_of::<ByteWindow>();

/// Of `groups` groups of `group_bytes` each, counts those whose windows all lie within `len` bytes. Returns that count, and
/// where the other groups start.
#[inline(always)]
fn split_tail(len: usize, group_bytes: usize, groups: usize) -> (usize, usize) {
    let mut whole = groups;
    while whole > 0 && whole * group_bytes + size_of::<ByteWindow>() > len {
        whole -= 1;
    }
    (whole, whole * group_bytes)
}

/// The first `len / 8` groups of eight words in each of `N` planes.
#[inline(always)]
fn rows_mut<const N: usize>(planes: &mut [u64], stride: usize, len: usize) -> [&mut [[u64; 8]]; N] {
    let mut planes = planes.chunks_mut(stride);
    core::array::from_fn(
        #[inline(always)]
        |_| &mut planes.next().expect("each piece has a plane").as_chunks_mut().0[..len / 8],
    )
}

impl Source<u64> for LimbSource<'_> {
    fn len(&self) -> usize {
        self.len
    }

    fn pieces(&self) -> usize {
        self.packing.pieces
    }

    fn piece_bits(&self) -> u32 {
        self.packing.digit_bits
    }

    fn read(&self, range: Range<usize>, planes: &mut [u64], stride: usize) {
        // Eight coefficients fill whole bytes, so each group of eight is read at the same offsets and shifts.
        let (first, whole) = (range.start / 8, if range.start.is_multiple_of(8) { range.len() / 8 * 8 } else { 0 });
        let done = with_block_lanes!(self.isa, lanes => {
            with_pieces!(self.packing, PIECES => self.read_vectors::<_, PIECES>(lanes, first, whole, planes, stride));
            whole
        }, else self.read_bytes(first, whole, planes, stride));
        let (bits, digit_bits) = (self.packing.bits() as u64, self.packing.digit_bits as u64);
        for piece in 0..self.packing.pieces {
            for i in done..range.len() {
                let position = (range.start + i) as u64 * bits + piece as u64 * digit_bits;
                planes[piece * stride + i] = bits_at(self.limbs, position) & ((1 << digit_bits) - 1);
            }
        }
    }
}

/// Adds the `tail` of a segment to the limbs that follow it. Returns whether anything is carried out of them.
///
/// A tail holds the digits, not yet carried, of the `OVERLAP` next coefficients. Their total is never negative.
pub fn add_tail(packing: Packing, tail: &Carry, out: &mut [u64]) -> bool {
    let mut limbs = [0; OVERLAP * MAX_PIECES * MAX_DIGIT_BITS as usize / 64 + 1];
    let mut stream = Stream::new(packing.digit_bits, 0);
    tail[..OVERLAP * packing.pieces].iter().for_each(|&digit| stream.push(digit, &mut limbs));
    debug_assert_eq!(stream.carry, 0);
    limbs[stream.written] = stream.pending;
    // Where the output ends first, the limbs left over are zero.
    Plain.add(out, &limbs[..out.len().min(stream.written + 1)])
}

/// Carries digits and packs them into limbs.
struct Stream {
    digit_bits: u32,
    carry: i64,
    pending: u64,
    pending_bits: u32,
    written: usize,
}

impl Stream {
    #[inline(always)]
    fn new(digit_bits: u32, carry: i64) -> Self {
        Self { digit_bits, carry, pending: 0, pending_bits: 0, written: 0 }
    }

    #[inline(always)]
    fn push(&mut self, digit: i64, out: &mut [u64]) {
        let sum = digit + self.carry;
        let digit = sum as u64 & ((1 << self.digit_bits) - 1);
        self.carry = sum >> self.digit_bits;
        self.pending |= digit << self.pending_bits;
        self.pending_bits += self.digit_bits;
        if self.pending_bits >= 64 {
            out[self.written] = self.pending;
            self.written += 1;
            self.pending_bits -= 64;
            self.pending = digit >> (self.digit_bits - self.pending_bits);
        }
    }
}

pub struct LimbSink<'a> {
    pub isa: Isa,
    pub packing: Packing,
    pub reconstruction: &'a Reconstruction,
    /// Whether the product is added to what the output holds.
    pub accumulate: bool,
}

impl LimbSink<'_> {
    /// A coefficient of a product has more digits than `pieces`. Digit `pieces + j` of coefficient `i` has the weight of
    /// digit `j` of coefficient `i + 1`, and is added to it. What passes the last coefficient is exchanged with `tail`.
    #[inline(always)]
    fn overlap<L: Lanes<Word = u64>>(&self, lanes: L, digits: &mut Digits, tail: &mut Carry) {
        let Digits { ref mut planes, stride, count, len } = *digits;
        let pieces = self.packing.pieces;
        for plane in planes.chunks_exact_mut(stride).take(count) {
            plane[MARGIN - 1] = 0;
            plane[MARGIN + len..][..MARGIN].fill(0);
        }
        for index in (pieces..count).rev() {
            let (lower, upper) = bytemuck::cast_slice_mut::<i64, u64>(planes).split_at_mut(index * stride);
            let sums = lower[(index - pieces) * stride + MARGIN..][..len + MARGIN].chunks_exact_mut(L::COUNT);
            for (sums, digits) in sums.zip(upper[MARGIN - 1..].chunks_exact(L::COUNT)) {
                let total = lanes.add(lanes.load(sums), lanes.load(digits));
                lanes.store(sums, total);
            }
        }
        for piece in 0..pieces {
            let plane = &mut planes[piece * stride + MARGIN..];
            for i in 0..OVERLAP {
                plane[i] += core::mem::replace(&mut tail[i * pieces + piece], plane[len + i]);
            }
        }
    }

    /// Carries the digits of some whole `grains` of coefficients, and packs them into limbs. Returns what is carried out.
    fn pack(&self, digits: &Digits, grains: Range<usize>, carry: i64, out: &mut [u64]) -> i64 {
        let range = grains.start * GRAIN..grains.end * GRAIN;
        with_pieces!(self.packing, PIECES => {
            let mut planes = [&[][..]; PIECES];
            (0..PIECES).for_each(|piece| planes[piece] = &digits.plane(piece)[range.clone()]);
            with_block_lanes!(self.isa,
                lanes => self.pack_vectors(lanes, planes, carry, out),
                else self.pack_words(planes, carry, out))
        })
    }

    #[inline(never)]
    fn pack_words<const PIECES: usize>(&self, planes: [&[i64]; PIECES], carry: i64, out: &mut [u64]) -> i64 {
        let mut stream = Stream::new(self.packing.digit_bits, carry);
        for i in 0..planes[0].len() {
            for plane in planes {
                stream.push(plane[i], out);
            }
        }
        stream.carry
    }

    fn pack_vectors<L: DigitLanes, const PIECES: usize>(
        &self,
        lanes: L,
        planes: [&[i64]; PIECES],
        carry: i64,
        out: &mut [u64],
    ) -> i64 {
        vectorize!(lanes, {
            let (bits, vectors) = (self.packing.digit_bits as usize, 8 / L::COUNT);
            let (layout, out) = (DigitLayout::new(lanes, bits), bytemuck::cast_slice_mut::<u64, u8>(out));
            let (mut carries, mut below) = (lanes.splat(carry as u64), lanes.splat(0));
            let (mut groups, count) = ([&[][..]; PIECES], planes[0].len() / 8);
            for (groups, plane) in groups.iter_mut().zip(planes) {
                *groups = &bytemuck::cast_slice::<i64, [u64; 8]>(plane)[..count];
            }
            let ((whole, tail), mut spare) = (split_tail(out.len(), PIECES * bits, count), [0; TAIL_BYTES]);
            let (mut bytes, mut later) = (&mut *out, &mut spare[..]);
            for group in 0..count {
                if group == whole {
                    bytes = core::mem::take(&mut later);
                }
                let mut digits = [[lanes.splat(0); PIECES]; 2];
                for (index, digits) in digits[..vectors].iter_mut().enumerate() {
                    for (piece, groups) in digits.iter_mut().zip(groups) {
                        *piece = lanes.load(&groups[group][index * L::COUNT..]);
                    }
                    *digits = deal::<L, PIECES, true>(lanes, *digits);
                }
                for eight in 0..PIECES {
                    let window = bytes.first_chunk_mut().expect("the tail is padded");
                    for index in 0..vectors {
                        let digits = layout.carry(digits.as_flattened()[eight * vectors + index], &mut carries);
                        L::write_digits(layout, window, index, [below, digits]);
                        below = digits;
                    }
                    bytes = &mut bytes[bits..];
                }
            }
            let end = count * PIECES * bits;
            out[tail..end].copy_from_slice(&spare[..end - tail]);
            let mut top = [0; 8];
            lanes.store(&mut top, carries);
            top[L::COUNT - 1] as i64
        })
    }
}

impl Sink<u64> for LimbSink<'_> {
    fn bytes(&self, coefficients: usize) -> usize {
        8 * self.packing.limbs(coefficients)
    }

    fn emit(&self, batch: Batch<u64>, out: &mut [u8], tail: &mut Carry) {
        let (mut digits, out) = (self.reconstruction.digits(batch), bytemuck::cast_slice_mut::<u8, u64>(out));
        debug_assert!(digits.count <= (OVERLAP + 1) * self.packing.pieces);
        with_block_lanes!(self.isa,
            lanes => vectorize!(lanes, self.overlap(lanes, &mut digits, tail)),
            else self.overlap(Scalar(PhantomData), &mut digits, tail));
        // Whole grains go straight to the output, unless they are added to it.
        let grain_limbs = self.packing.limbs(GRAIN);
        let direct = if self.accumulate { 0 } else { out.len() / grain_limbs };
        let (body, rest) = out.split_at_mut(direct * grain_limbs);
        let mut carry = self.pack(&digits, 0..direct, 0, body);
        for (grain, out) in (direct..).zip(rest.chunks_mut(grain_limbs)) {
            let mut limbs = [0; MAX_PIECES * MAX_DIGIT_BITS as usize];
            carry = self.pack(&digits, grain..grain + 1, carry, &mut limbs);
            if self.accumulate {
                carry += arch::chains::add(out, &limbs[..out.len()]) as i64;
            } else {
                out.copy_from_slice(&limbs[..out.len()]);
            }
        }
        tail[0] += carry;
        if out.len() < self.packing.limbs(digits.len) {
            *tail = Carry::default();
        }
    }

    fn pass_through(&self, earlier: &Carry, segment: &mut [u8], tail: &mut Carry) {
        tail[0] += add_tail(self.packing, earlier, bytemuck::cast_slice_mut(segment)) as i64;
    }
}
