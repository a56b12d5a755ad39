//! Arrays of coefficients on their way into and out of the engine.

use super::array::{Array, ArrayMut, Domain};
use super::ends::{Batch, Carry, Sink, Source};
use super::pipeline::EngineWord;
use super::primes::Primes;
use super::reconstruct::{Digits, MARGIN, Reconstruction};
use super::scheme::Scheme;
use crate::arch::isa::{Isa, multiversion};
use crate::error::or_panic;
use crate::kernel::combine::MAX_DIGIT_BITS;
use crate::system::memory;
use crate::word::Modulus;
use core::ops::Range;

/// The most bits, besides the sign, in a coefficient that the engine reads.
pub const MAX_BITS: u64 = 4 * MAX_DIGIT_BITS as u64;
const MASK: i64 = (1 << MAX_DIGIT_BITS) - 1;

/// The pieces that a coefficient of up to 2^`bits` is read in. A single prime exceeds its coefficients, and needs one.
pub fn pieces(primes: Primes, bits: u64) -> usize {
    if let Primes::BuiltIn(_) = primes { bits.div_ceil(MAX_DIGIT_BITS.into()).max(1) as usize } else { 1 }
}

/// Coefficients, or in a modular domain their residues nearest to zero.
pub struct ArraySource<'a> {
    isa: Isa,
    array: Array<'a>,
    pub domain: Domain,
    primes: Primes,
    pieces: usize,
}

impl<'a> ArraySource<'a> {
    /// An operand of `scheme`, none of whose coefficients exceeds 2^`bits` in magnitude.
    #[inline]
    pub fn new(isa: Isa, scheme: &Scheme, domain: Domain, array: Array<'a>, bits: u64) -> Self {
        Self { isa, array, domain, primes: scheme.primes, pieces: pieces(scheme.primes, bits).min(scheme.pieces) }
    }
}

impl<W: EngineWord> Source<W> for ArraySource<'_> {
    fn len(&self) -> usize {
        self.array.len
    }

    fn pieces(&self) -> usize {
        self.pieces
    }

    fn piece_bits(&self) -> u32 {
        MAX_DIGIT_BITS
    }

    fn read(&self, range: Range<usize>, planes: &mut [W], stride: usize) {
        let (array, pieces) = (self.array.slice(range), if W::BITS == 32 { 1 } else { self.pieces });
        // Words of `u32` cannot be negative, so the prime is added to them.
        let offset = if W::BITS == 32 { self.primes.moduli()[0].value } else { 0 };
        if array.size > 8 {
            for piece in 0..pieces {
                let (position, mask) = (piece * MAX_DIGIT_BITS as usize, if piece + 1 < pieces { MASK } else { -1 });
                let coefficients = bytemuck::cast_slice::<u8, u64>(array.bytes).chunks_exact(array.size / 8);
                for (out, limbs) in planes[piece * stride..].iter_mut().zip(coefficients) {
                    let limb = |index: usize| limbs.get(index).copied().unwrap_or(array.extension(limbs)) as u128;
                    let bits = ((limb(position / 64) | limb(position / 64 + 1) << 64) >> (position % 64)) as i64 & mask;
                    *out = W::truncate(offset.wrapping_add_signed(bits));
                }
            }
            return;
        }
        multiversion!(self.isa, {
            let (low, rest) = planes.split_at_mut(array.len);
            match self.domain {
                Domain::Modular(prime)
                    if W::BITS == 32
                        && self.primes == Primes::Small(prime)
                        && array.copy_below(4 * prime.value, low) => {}
                Domain::Modular(modulus) => array.centre(modulus, offset, low),
                Domain::Wrapping => array.widen(offset, low),
            }
            if pieces > 1 {
                let signed = array.signed || self.domain != Domain::Wrapping;
                let mask = if signed { -1 } else { (1 << (64 - MAX_DIGIT_BITS)) - 1 };
                for (low, high) in low.iter_mut().zip(&mut rest[stride - array.len..]) {
                    let word = Into::<u64>::into(*low) as i64;
                    (*low, *high) =
                        (W::truncate((word & MASK) as u64), W::truncate((word >> MAX_DIGIT_BITS & mask) as u64));
                }
            }
        })
    }
}

/// How residues become coefficients.
pub enum Recovery<'a> {
    /// From the built-in primes.
    Joined(&'a Reconstruction),
    /// From one prime: the modulus itself, or one that holds the exact product.
    Single(Modulus),
}

pub struct ArraySink<'a> {
    pub isa: Isa,
    pub size: usize,
    pub domain: Domain,
    pub recovery: Recovery<'a>,
    /// Whether the product is added to what the output holds.
    pub accumulate: bool,
}

impl ArraySink<'_> {
    fn store<W: EngineWord>(&self, Batch { residues, len, workspace }: Batch<W>, bytes: &mut [u8]) {
        let mut out = ArrayMut { bytes, len, size: self.size };
        let digits = match self.recovery {
            Recovery::Single(prime) if self.domain == Domain::Modular(prime) => {
                return multiversion!(self.isa, out.put(residues[0]));
            }
            Recovery::Single(prime) => {
                multiversion!(self.isa, self.centre(prime, residues[0], &mut workspace[MARGIN..][..len]));
                Digits { planes: workspace, stride: residues[0].len() + 2 * MARGIN, count: 1, len }
            }
            Recovery::Joined(reconstruction) => W::join(reconstruction, Batch { residues, len, workspace }),
        };
        self.store_digits(digits, out);
    }

    /// Takes residues of the small `prime` to the integers nearest to zero, and those into the domain.
    #[inline(always)]
    fn centre<W: EngineWord>(&self, prime: Modulus, residues: &[W], plane: &mut [i64]) {
        let pairs = plane.iter_mut().zip(residues.iter().map(|&x| Into::<u64>::into(x) as u32));
        let (half, prime) = (prime.value as u32 / 2, prime.value);
        match self.domain {
            Domain::Modular(modulus) if modulus.value < prime => {
                let offset = (modulus.value - modulus.reduce(prime)) as u32;
                pairs.for_each(|(out, x)| *out = modulus.reduce_u32(if x > half { x + offset } else { x }).into());
            }
            domain => {
                let offset = if let Domain::Modular(modulus) = domain { modulus.value } else { 0 }.wrapping_sub(prime);
                pairs.for_each(|(out, x)| *out = (x as u64).wrapping_add(if x > half { offset } else { 0 }) as i64);
            }
        }
    }

    #[cfg_attr(on_demand, inline)]
    fn store_digits(&self, digits: Digits, mut out: ArrayMut) {
        if self.size > 8 {
            return multiversion!(
                self.isa,
                carry_into_limbs(digits, bytemuck::cast_slice_mut(out.bytes), self.size / 8)
            );
        }
        multiversion!(self.isa, {
            let (low, upper) = digits.planes[MARGIN..].split_at_mut(digits.stride);
            let low = &mut low[..digits.len];
            if digits.count > 1 {
                low.iter_mut().zip(&*upper).for_each(|(low, &high)| *low = low.wrapping_add(high << MAX_DIGIT_BITS));
            }
            out.put::<u64>(bytemuck::cast_slice(low));
        })
    }
}

/// Carries the digits of each coefficient into `width` limbs, extending the sign.
#[inline(always)]
fn carry_into_limbs(Digits { planes, stride, count, len }: Digits, out: &mut [u64], width: usize) {
    planes[count * stride + MARGIN..][..len].fill(0);
    for plane in 0..count {
        let (digits, next) = planes[plane * stride + MARGIN..].split_at_mut(stride);
        for (digit, next) in digits[..len].iter_mut().zip(next) {
            (*digit, *next) = (*digit & MASK, *next + (*digit >> MAX_DIGIT_BITS));
        }
    }
    // Plane `count` now holds all that lies above the digits, with the sign.
    let plane = |index: usize| &planes[index.min(count) * stride + MARGIN..][..len];
    for limb in 0..width {
        let (index, shift) = (64 * limb / MAX_DIGIT_BITS as usize, 64 * limb as u32 % MAX_DIGIT_BITS);
        let down = if index > count { 63 } else { shift };
        let (up, mask) = (MAX_DIGIT_BITS - shift, if index < count { -1 } else { 0 });
        let words =
            plane(index).iter().zip(plane(index + 1)).map(|(low, high)| (low >> down | high << up & mask) as u64);
        out.chunks_exact_mut(width).zip(words).for_each(|(limbs, word)| limbs[limb] = word);
    }
}

impl<W: EngineWord> Sink<W> for ArraySink<'_> {
    fn bytes(&self, coefficients: usize) -> usize {
        coefficients * self.size
    }

    fn emit(&self, batch: Batch<W>, bytes: &mut [u8], _: &mut Carry) {
        if !self.accumulate {
            return self.store(batch, bytes);
        }
        let mut out = ArrayMut { bytes, len: batch.len, size: self.size };
        or_panic(memory::with_zeros(out.bytes.len().div_ceil(8), |buffer| {
            let terms = ArrayMut::within(buffer, out.len, out.size).bytes;
            self.store(batch, terms);
            out.add(self.isa, terms, false, self.domain);
            Ok(())
        }))
    }
}
