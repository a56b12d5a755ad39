//! Columns of coefficients on their way into and out of the engine.

use super::column::{Column, Output, Ring};
use crate::arch::isa::{Isa, multiversion};
use crate::engine::layout::MARGIN;
use crate::engine::reconstruct::Target;
use crate::engine::{Digits, Sink, Source};
use crate::kernel::combine::MAX_DIGIT_BITS;
use crate::thresholds::MAX_STRIP_WIDTH;
use core::ops::Range;

/// The most bits, besides the sign, in a coefficient that the engine reads.
pub const MAX_BITS: u64 = 4 * MAX_DIGIT_BITS as u64;
const MASK: i64 = (1 << MAX_DIGIT_BITS) - 1;

/// Coefficients, or in a modular ring their residues nearest to zero, that are at most 2^`bits` in magnitude.
pub struct ColumnSource<'a> {
    pub isa: Isa,
    pub column: Column<'a>,
    pub ring: Ring,
    pub bits: u64,
}

pub fn pieces(bits: u64) -> usize {
    bits.div_ceil(MAX_DIGIT_BITS.into()).max(1) as usize
}

impl Source for ColumnSource<'_> {
    fn len(&self) -> usize {
        self.column.len()
    }

    fn pieces(&self) -> usize {
        pieces(self.bits)
    }

    fn piece_bits(&self) -> u32 {
        MAX_DIGIT_BITS
    }

    fn read(&self, range: Range<usize>, planes: &mut [i64], stride: usize) {
        let (len, column, pieces) = (range.len(), self.column.slice(range), self.pieces());
        if column.size > 8 {
            for piece in 0..pieces {
                let (position, mask) = (piece * MAX_DIGIT_BITS as usize, if piece + 1 < pieces { MASK } else { -1 });
                let coefficients = bytemuck::cast_slice::<u8, u64>(column.bytes).chunks_exact(column.size / 8);
                for (out, limbs) in planes[piece * stride..].iter_mut().zip(coefficients) {
                    let limb = |index: usize| limbs.get(index).copied().unwrap_or(column.extension(limbs)) as u128;
                    *out = ((limb(position / 64) | limb(position / 64 + 1) << 64) >> (position % 64)) as i64 & mask;
                }
            }
            return;
        }
        multiversion!(self.isa, {
            let (low, rest) = planes.split_at_mut(len);
            let mut signed = column.signed;
            if let Ring::Modular(modulus) = self.ring {
                column.residues(modulus, low);
                for x in &mut *low {
                    *x = x.wrapping_sub(if *x as u64 > modulus.value / 2 { modulus.value as i64 } else { 0 });
                }
                signed = true;
            } else {
                column.widen(low);
            }
            if pieces > 1 {
                for (low, high) in low.iter_mut().zip(&mut rest[stride - len..]) {
                    *high = if signed { *low >> MAX_DIGIT_BITS } else { (*low as u64 >> MAX_DIGIT_BITS) as i64 };
                    *low &= MASK;
                }
            }
        })
    }
}

pub struct ColumnSink {
    pub isa: Isa,
    pub size: usize,
    pub ring: Ring,
    /// Whether the product is added to what the output holds.
    pub accumulate: bool,
}

impl ColumnSink {
    /// Carries the digits of each coefficient into limbs, extending the sign.
    #[inline(always)]
    fn emit_limbs(&self, Digits { planes, stride, count, len }: Digits, out: &mut [u64]) {
        planes[count * stride + MARGIN..][..len].fill(0);
        for plane in 0..count {
            let (digits, next) = planes[plane * stride + MARGIN..].split_at_mut(stride);
            for (digit, next) in digits[..len].iter_mut().zip(next) {
                (*digit, *next) = (*digit & MASK, *next + (*digit >> MAX_DIGIT_BITS));
            }
        }
        // The plane after the last now holds the top, with its sign.
        let (width, plane) = (self.size / 8, |index: usize| &planes[index.min(count) * stride + MARGIN..][..len]);
        let mut carries = [false; MAX_STRIP_WIDTH];
        for limb in 0..width {
            let (index, shift) = (64 * limb / MAX_DIGIT_BITS as usize, 64 * limb as u32 % MAX_DIGIT_BITS);
            let down = if index > count { 63 } else { shift };
            let (up, mask) = (MAX_DIGIT_BITS - shift, if index < count { -1 } else { 0 });
            let words =
                plane(index).iter().zip(plane(index + 1)).map(|(low, high)| (low >> down | high << up & mask) as u64);
            let pairs = out.chunks_exact_mut(width).map(|limbs| &mut limbs[limb]).zip(words);
            if self.accumulate {
                pairs
                    .zip(&mut carries)
                    .for_each(|((out, word), carry)| (*out, *carry) = out.carrying_add(word, *carry));
            } else {
                pairs.for_each(|(out, word)| *out = word);
            }
        }
    }
}

impl Sink for ColumnSink {
    type Item = u8;
    type Carry = ();

    fn target(&self) -> Target {
        match self.ring {
            Ring::Modular(modulus) => Target::Residues(modulus),
            Ring::Wrapping => Target::Wrapping(8 * self.size.min(1 << 10) as u32),
        }
    }

    fn items(&self, coefficients: usize) -> usize {
        coefficients * self.size
    }

    fn emit(&self, digits: Digits, out: &mut [u8], (): &mut ()) {
        if self.size > 8 {
            return multiversion!(self.isa, self.emit_limbs(digits, bytemuck::cast_slice_mut(out)));
        }
        multiversion!(self.isa, {
            let (low, upper) = digits.planes[MARGIN..].split_at_mut(digits.stride);
            let low = &mut low[..digits.len];
            if digits.count > 1 {
                for (low, &high) in low.iter_mut().zip(&*upper) {
                    *low = low.wrapping_add(high << MAX_DIGIT_BITS);
                }
            }
            Output { bytes: out, size: self.size }.put_words(low, self.accumulate.then_some(self.ring));
        })
    }

    fn pass_through(&self, (): (), _: &mut [u8], (): &mut ()) {}
}
