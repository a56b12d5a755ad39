//! Columns of coefficients on their way into and out of the engine.

use super::column::{Column, Output, Ring};
use crate::backend::{Isa, multiversion};
use crate::engine::layout::MARGIN;
use crate::engine::reconstruct::Target;
use crate::engine::{Digits, Sink, Source};
use crate::kernel::combine::MAX_DIGIT_BITS;
use crate::limbs::rows;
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
            let mut limbs = [0; 4];
            for i in 0..len {
                column.extend_into(i, &mut limbs);
                for piece in 0..pieces {
                    let field = rows::bits_at(&limbs, piece as u64 * MAX_DIGIT_BITS as u64) as i64;
                    planes[piece * stride + i] = if piece + 1 < pieces { field & MASK } else { field };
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
    fn emit_limbs(&self, digits: Digits, out: &mut [u64]) {
        for (i, limbs) in out.chunks_exact_mut(self.size / 8).enumerate() {
            let (mut pending, mut pending_bits, mut plane, mut carry) = (0i128, 0, 0, false);
            for limb in limbs {
                while pending_bits < 64 && plane < digits.count {
                    pending += (digits.planes[plane * digits.stride + MARGIN + i] as i128) << pending_bits;
                    (pending_bits, plane) = (pending_bits + MAX_DIGIT_BITS as i32, plane + 1);
                }
                (*limb, carry) = (pending as u64).carrying_add(if self.accumulate { *limb } else { 0 }, carry);
                (pending, pending_bits) = (pending >> 64, pending_bits - 64);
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
            return self.emit_limbs(digits, bytemuck::cast_slice_mut(out));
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
