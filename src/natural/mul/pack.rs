//! Natural numbers as polynomials: limbs to digits on the way in, and digits to limbs on the way out.

use crate::arch;
use crate::arch::isa::{Isa, multiversion, with_madd};
use crate::arch::lanes::{MaddLanes, vectorize};
use crate::engine::ends::{Batch, Carry, Sink, Source};
use crate::engine::layout::GRAIN;
use crate::engine::reconstruct::{Digits, MARGIN, Reconstruction};
use crate::kernel::combine::MAX_DIGIT_BITS;
use crate::kernel::digit_layout::{DigitLayout, deal};
use crate::word::slices::{Chains, Plain, bits_at};
use core::ops::Range;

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

    /// Reads whole vectors of coefficients from the vector `first` on, to fill `len` words of each plane.
    pub fn read_vectors<L: MaddLanes, const PIECES: usize>(
        &self,
        lanes: L,
        first: usize,
        len: usize,
        planes: &mut [u64],
        stride: usize,
    ) {
        vectorize!(lanes, {
            let (digit_layout, bytes) =
                (DigitLayout::new(lanes, self.packing.digit_bits as usize), bytemuck::cast_slice(self.limbs));
            for index in 0..len / 8 {
                let mut digits = [lanes.splat(0); PIECES];
                for (i, digits) in digits.iter_mut().enumerate() {
                    *digits = digit_layout.read(bytes, (first + index) * PIECES + i);
                }
                for (piece, digits) in deal::<L, PIECES, false>(lanes, digits).into_iter().enumerate() {
                    lanes.store(&mut planes[piece * stride + 8 * index..], digits);
                }
            }
        })
    }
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

    /// Eight coefficients fill whole bytes, so each group of eight is read at the same offsets and shifts.
    fn read(&self, mut range: Range<usize>, mut planes: &mut [u64], stride: usize) {
        let done = with_madd!(self.isa, lanes => {
            let len = if range.start.is_multiple_of(8) { range.len() / 8 * 8 } else { 0 };
            with_pieces!(self.packing, PIECES => self.read_vectors::<_, PIECES>(lanes, range.start / 8, len, planes, stride));
            len
        }, else 0);
        if done == range.len() {
            return;
        }
        (range.start, planes) = (range.start + done, &mut planes[done..]);
        let (bits, digit_bits) = (self.packing.bits() as usize, self.packing.digit_bits as usize);
        let (bytes, mask) = (bytemuck::cast_slice::<u64, u8>(self.limbs), (1 << digit_bits) - 1);
        let direct = cfg!(target_endian = "little") && range.start.is_multiple_of(8);
        multiversion!(self.isa, {
            for piece in 0..self.packing.pieces {
                let plane = &mut planes[piece * stride..][..range.len()];
                let positions: [usize; 8] = core::array::from_fn(|i| i * bits + piece * digit_bits);
                let (offsets, shifts) = (positions.map(|at| (at / 8) as u8), positions.map(|at| at as u64 % 8));
                let (mut done, mut at) = (0, range.start / 8 * bits);
                for digits in plane.as_chunks_mut::<8>().0.iter_mut().take_while(|_| direct) {
                    // The offsets are `u8`, so the compiler sees that no read leaves this window, and checks none.
                    let Some(window) = bytes.get(at..at + 256 + 8) else { break };
                    for i in 0..8 {
                        let word = bytemuck::pod_read_unaligned::<u64>(&window[offsets[i] as usize..][..8]);
                        digits[i] = word >> shifts[i] & mask;
                    }
                    (done, at) = (done + 8, at + bits);
                }
                for (i, digit) in plane.iter_mut().enumerate().skip(done) {
                    let position = (range.start + i) as u64 * bits as u64 + (piece * digit_bits) as u64;
                    *digit = bits_at(self.limbs, position) & mask;
                }
            }
        })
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
    fn overlap(&self, Digits { planes, stride, count, len }: &mut Digits, tail: &mut Carry) {
        let (pieces, stride, len) = (self.packing.pieces, *stride, *len);
        for plane in planes.chunks_exact_mut(stride).take(*count) {
            plane[MARGIN - 1] = 0;
            plane[MARGIN + len..][..MARGIN].fill(0);
        }
        for index in (pieces..*count).rev() {
            let (lower, upper) = planes.split_at_mut(index * stride);
            let sums = lower[(index - pieces) * stride + MARGIN..][..len + MARGIN].as_chunks_mut::<8>().0;
            for (sums, digits) in sums.iter_mut().zip(upper[MARGIN - 1..].as_chunks::<8>().0) {
                *sums = core::array::from_fn(|i| sums[i] + digits[i]);
            }
        }
        for piece in 0..pieces {
            let plane = &mut planes[piece * stride + MARGIN..];
            for i in 0..OVERLAP {
                plane[i] += core::mem::replace(&mut tail[i * pieces + piece], plane[len + i]);
            }
        }
    }

    /// Carries the digits of one grain of coefficients, and packs them into limbs. Returns what is carried out.
    #[inline(always)]
    fn pack<const PIECES: usize>(&self, digits: &Digits, grain: usize, carry: i64, out: &mut [u64]) -> i64 {
        let planes: [_; PIECES] = core::array::from_fn(|piece| &digits.plane(piece)[grain * GRAIN..][..GRAIN]);
        let mut stream = Stream::new(self.packing.digit_bits, carry);
        for i in 0..GRAIN {
            for plane in planes {
                stream.push(plane[i], out);
            }
        }
        stream.carry
    }

    /// Does what `pack` does, eight digits at a time.
    fn pack_vectors<L: MaddLanes, const PIECES: usize>(
        &self,
        lanes: L,
        digits: &Digits,
        grain: usize,
        carry: i64,
        out: &mut [u64],
    ) -> i64 {
        vectorize!(lanes, {
            let (digit_layout, mut carries) =
                (DigitLayout::new(lanes, self.packing.digit_bits as usize), lanes.splat(carry as u64));
            let planes: [&[u64]; PIECES] =
                core::array::from_fn(|piece| bytemuck::cast_slice(&digits.plane(piece)[grain * GRAIN..][..GRAIN]));
            for index in 0..GRAIN / 8 {
                let mut pieces = [lanes.splat(0); PIECES];
                for (piece, plane) in pieces.iter_mut().zip(planes) {
                    *piece = lanes.load(&plane[8 * index..]);
                }
                for (i, digits) in deal::<L, PIECES, true>(lanes, pieces).into_iter().enumerate() {
                    digit_layout.write(
                        bytemuck::cast_slice_mut(out),
                        index * PIECES + i,
                        digit_layout.carry(digits, &mut carries),
                    );
                }
            }
            let mut top = [0; 8];
            lanes.store(&mut top, carries);
            top[7] as i64
        })
    }

    fn pack_grain(&self, digits: &Digits, grain: usize, carry: i64, out: &mut [u64]) -> i64 {
        with_pieces!(self.packing, PIECES => with_madd!(self.isa,
            lanes => self.pack_vectors::<_, PIECES>(lanes, digits, grain, carry, out),
            else multiversion!(self.isa, self.pack::<PIECES>(digits, grain, carry, out))))
    }
}

impl Sink<u64> for LimbSink<'_> {
    fn bytes(&self, coefficients: usize) -> usize {
        8 * self.packing.limbs(coefficients)
    }

    fn emit(&self, batch: Batch<u64>, out: &mut [u8], tail: &mut Carry) {
        let (mut digits, out) = (self.reconstruction.digits(batch), bytemuck::cast_slice_mut::<u8, u64>(out));
        debug_assert!(digits.count <= (OVERLAP + 1) * self.packing.pieces);
        multiversion!(self.isa, self.overlap(&mut digits, tail));
        let (grain_limbs, mut carry) = (self.packing.limbs(GRAIN), 0);
        for (grain, out) in out.chunks_mut(grain_limbs).enumerate() {
            if out.len() == grain_limbs && !self.accumulate {
                carry = self.pack_grain(&digits, grain, carry, out);
                continue;
            }
            let mut limbs = [0; MAX_PIECES * MAX_DIGIT_BITS as usize];
            carry = self.pack_grain(&digits, grain, carry, &mut limbs);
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
