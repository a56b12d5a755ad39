//! Coefficients of one fixed width in memory, which lets the methods be compiled once for all types.

use crate::Error;
use crate::arch::chains;
use crate::arch::isa::{Isa, multiversion};
use crate::number::Integer;
use crate::system::memory;
use crate::word::{Modulus, Unsigned, slices};
use alloc::vec::Vec;
use core::ops::Range;

/// Evaluates `$body` with `$unsigned` and `$signed` bound to the primitive types of `$size` bytes, at most 8.
macro_rules! with_primitives {
    ($size:expr, $unsigned:ident, $signed:ident => $body:expr) => {
        with_primitives!($size, $unsigned, $signed => $body; 1 u8 i8, 2 u16 i16, 4 u32 i32, _ u64 i64)
    };
    ($size:expr, $unsigned:ident, $signed:ident => $body:expr; $($pattern:tt $first:ident $second:ident),*) => {
        match $size {$(
            #[allow(dead_code, clippy::unnecessary_cast)]
            $pattern => {
                type $unsigned = $first;
                type $signed = $second;
                $body
            }
        )*}
    };
}

/// What coefficients are computed modulo.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Domain {
    /// A modulus that fits the type of the operands and of the output, which has at most one limb.
    Modular(Modulus),
    /// The range of the output. That is exact if the output is wide enough.
    Wrapping,
}

impl Domain {
    /// If no coefficient exceeds 2^`bits` in magnitude, the same bound for the values that the engine reads. In a modular
    /// domain those are the residues nearest to zero.
    #[inline]
    pub fn centred_bits(self, bits: u64) -> u64 {
        match self {
            Self::Modular(modulus) => bits.min((modulus.value / 2).next_power_of_two().ilog2().into()),
            Self::Wrapping => bits,
        }
    }
}

/// `len` coefficients of 1, 2 or 4 bytes, or of whole limbs. Signed ones are in two's complement.
#[derive(Clone, Copy)]
pub struct Array<'a> {
    pub bytes: &'a [u8],
    pub len: usize,
    pub size: usize,
    pub signed: bool,
}

impl<'a> Array<'a> {
    /// Borrows primitives of up to 64 bits.
    #[inline]
    pub fn of<T: Integer>(values: &'a [T]) -> Self {
        Self { bytes: T::bytes(values), len: values.len(), size: size_of::<T>(), signed: T::SIGNED }
    }

    #[inline]
    pub fn slice(self, range: Range<usize>) -> Self {
        Self { bytes: &self.bytes[range.start * self.size..range.end * self.size], len: range.len(), ..self }
    }

    /// Writes each coefficient of at most one limb, plus `offset`, modulo the range of `W`.
    #[inline(always)]
    pub fn widen<W: Unsigned>(self, offset: u64, out: &mut [W]) {
        with_primitives!(self.size, Plain, Signed => {
            let pairs = out.iter_mut().zip(bytemuck::cast_slice::<u8, Plain>(self.bytes));
            if self.signed && size_of::<Plain>() < size_of::<W>() {
                pairs.for_each(|(out, &x)| *out = W::truncate((x as Signed as u64).wrapping_add(offset)));
            } else {
                pairs.for_each(|(out, &x)| *out = W::truncate((x as u64).wrapping_add(offset)));
            }
        })
    }

    /// Copies coefficients of at most one limb. Returns `true` only if none is negative and all are below `bound`.
    #[inline(always)]
    pub fn copy_below<W: Unsigned>(self, bound: u64, out: &mut [W]) -> bool {
        with_primitives!(self.size, Plain, Signed => {
            let mut all = 0;
            for (out, &x) in out.iter_mut().zip(bytemuck::cast_slice::<u8, Plain>(self.bytes)) {
                (*out, all) = (W::truncate(x as u64), all | x);
            }
            (all as u64) < bound && !(self.signed && (all as Signed) < 0)
        })
    }

    /// Writes the residue nearest to zero of each coefficient, plus `offset`, modulo the range of `W`.
    #[inline(always)]
    pub fn centre<W: Unsigned>(self, modulus: Modulus, offset: u64, out: &mut [W]) {
        // A negative coefficient, read without its sign, exceeds any modulus of its type.
        let reduced = with_primitives!(self.size, Plain, Signed => {
            let (modulus, mut reduced) = (modulus.value as Plain, true);
            for (out, &x) in out.iter_mut().zip(bytemuck::cast_slice::<u8, Plain>(self.bytes)) {
                let centred = x.wrapping_sub(if x > modulus / 2 { modulus } else { 0 }) as Signed;
                (*out, reduced) = (W::truncate((centred as u64).wrapping_add(offset)), reduced & (x < modulus));
            }
            reduced
        });
        if !reduced {
            self.reduce(modulus, modulus.value / 2, offset, out);
        }
    }

    /// Writes the residue of each coefficient, less the modulus if it exceeds `greatest`, plus `offset`.
    #[inline(never)]
    pub fn reduce<W: Unsigned>(self, modulus: Modulus, greatest: u64, offset: u64, out: &mut [W]) {
        with_primitives!(self.size, Plain, Signed => {
            for (out, &x) in out.iter_mut().zip(bytemuck::cast_slice::<u8, Plain>(self.bytes)) {
                let negative = self.signed && (x as Signed) < 0;
                let rest = modulus.reduce(if negative { x.wrapping_neg() } else { x } as u64);
                let residue = core::hint::select_unpredictable(negative, modulus.sub(0, rest), rest);
                let excess = if residue > greatest { modulus.value } else { 0 };
                *out = W::truncate(residue.wrapping_sub(excess).wrapping_add(offset));
            }
        })
    }

    /// The limb that extends a coefficient upwards: all ones if it is negative, and else zero.
    #[inline(always)]
    pub fn extension(self, limbs: &[u64]) -> u64 {
        if self.signed { (limbs[limbs.len() - 1] as i64 >> 63) as u64 } else { 0 }
    }

    /// Writes one coefficient in two's complement, extended or cut to the length of `out`. Returns whether it is negative.
    #[inline(always)]
    pub fn extend_into(self, index: usize, out: &mut [u64]) -> bool {
        let (one, mut word) = (self.slice(index..index + 1), [0]);
        let limbs: &[u64] = if self.size >= 8 {
            bytemuck::cast_slice(one.bytes)
        } else {
            one.widen(0, &mut word);
            &word
        };
        let extension = self.extension(limbs);
        out.iter_mut().enumerate().for_each(|(i, out)| *out = limbs.get(i).copied().unwrap_or(extension));
        extension != 0
    }

    /// For coefficients of at most one limb: the least `b` for which all lie in `-2^b..2^b`, and whether any is negative.
    #[inline(always)]
    pub fn bits(self) -> (u64, bool) {
        with_primitives!(self.size, Plain, Signed => {
            let (mut magnitudes, mut all, signed) = (0, 0, (self.signed as Plain).wrapping_neg());
            for &x in bytemuck::cast_slice::<u8, Plain>(self.bytes) {
                (magnitudes, all) = (magnitudes | x ^ (x as Signed >> (Plain::BITS - 1)) as Plain & signed, all | x);
            }
            ((64 - (magnitudes as u64).leading_zeros()).into(), ((all & signed) as Signed) < 0)
        })
    }
}

/// An array of signed coefficients that owns its limbs.
pub struct OwnedArray {
    limbs: Vec<u64>,
    len: usize,
    width: usize,
}

/// The limbs of a signed value of `bits` bits besides the sign.
pub fn width(bits: u64) -> usize {
    usize::try_from(bits / 64 + 1).unwrap_or(usize::MAX / 8)
}

impl OwnedArray {
    /// Zeros, with room for signed values of `bits` bits besides the sign.
    pub fn new(len: usize, bits: u64) -> Result<Self, Error> {
        let width = width(bits);
        Ok(Self { limbs: memory::zeros(len.saturating_mul(width))?, len, width })
    }

    /// Copies values, modulo the range of its width.
    pub fn of<T: Integer>(values: &[T], bits: u64) -> Result<Self, Error> {
        let mut table = Self::new(values.len(), bits)?;
        values.iter().enumerate().for_each(|(index, value)| table.set(index, T::negative(value), T::magnitude(value)));
        Ok(table)
    }

    pub fn array(&self) -> Array<'_> {
        Array { bytes: bytemuck::cast_slice(&self.limbs), len: self.len, size: 8 * self.width, signed: true }
    }

    /// Sets a coefficient that is still zero.
    #[inline]
    pub fn set(&mut self, index: usize, negative: bool, magnitude: impl Iterator<Item = u64>) {
        let limbs = &mut self.limbs[index * self.width..][..self.width];
        limbs.iter_mut().zip(magnitude).for_each(|(limb, value)| *limb = value);
        slices::negate_if(negative, limbs);
    }
}

/// Turns a coefficient in two's complement into its magnitude. Returns whether it was negative.
#[inline(always)]
pub fn take_sign(limbs: &mut [u64]) -> bool {
    let negative = limbs[limbs.len() - 1] >> 63 == 1;
    slices::negate_if(negative, limbs);
    negative
}

/// Room for `len` coefficients, laid out as in an `Array`.
pub struct ArrayMut<'a> {
    pub bytes: &'a mut [u8],
    pub len: usize,
    pub size: usize,
}

impl<'a> ArrayMut<'a> {
    /// Room at the start of `limbs`.
    #[inline]
    pub fn within(limbs: &'a mut [u64], len: usize, size: usize) -> Self {
        Self { bytes: &mut bytemuck::cast_slice_mut(limbs)[..len * size], len, size }
    }

    #[inline]
    pub fn slice(&mut self, range: Range<usize>) -> ArrayMut<'_> {
        let bytes = &mut self.bytes[range.start * self.size..range.end * self.size];
        ArrayMut { bytes, len: range.len(), size: self.size }
    }

    /// Stores the low bits of words in coefficients of at most one limb.
    #[inline(always)]
    pub fn put<W: Unsigned>(&mut self, words: &[W]) {
        with_primitives!(self.size, Plain, Signed => {
            let pairs = bytemuck::cast_slice_mut::<u8, Plain>(self.bytes).iter_mut().zip(words);
            pairs.for_each(|(out, &word)| *out = Into::<u64>::into(word) as Plain)
        })
    }

    /// Adds or subtracts coefficients of the same size, in `domain`.
    #[cfg_attr(on_demand, inline)]
    pub fn add(&mut self, isa: Isa, terms: &[u8], subtract: bool, domain: Domain) {
        if self.size > 8 {
            let pairs = self.bytes.chunks_exact_mut(self.size).zip(terms.chunks_exact(self.size));
            let operation = if subtract { chains::sub } else { chains::add };
            return pairs
                .for_each(|(sum, term)| _ = operation(bytemuck::cast_slice_mut(sum), bytemuck::cast_slice(term)));
        }
        // Wrapping arithmetic is arithmetic modulo the range of the type, which is 0 in that type.
        let modulus = if let Domain::Modular(modulus) = domain { modulus.value } else { 0 };
        multiversion!(
            isa,
            with_primitives!(self.size, Plain, Signed => {
                let sums = bytemuck::cast_slice_mut::<u8, Plain>(self.bytes);
                for (sum, &term) in sums.iter_mut().zip(bytemuck::cast_slice::<u8, Plain>(terms)) {
                    let taken = if subtract { term } else { (modulus as Plain).wrapping_sub(term) };
                    *sum = sum.wrapping_sub(taken).wrapping_add(if *sum < taken { modulus as Plain } else { 0 });
                }
            })
        )
    }
}
