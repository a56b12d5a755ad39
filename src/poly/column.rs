//! Coefficients of one fixed width in memory, which lets everything below the public functions be compiled once.

use crate::Error;
use crate::arch;
use crate::arch::isa::{Isa, multiversion};
use crate::number::{Integer, residue};
use crate::system::memory;
use crate::word::Modulus;
use crate::word::rows;
use alloc::{borrow::Cow, vec::Vec};
use core::ops::Range;

/// Evaluates `$body` with `$kind` bound to the primitive type of `$size` bytes, at most 8, and that signedness.
macro_rules! with_primitive {
    ($size:expr, $signed:expr, $kind:ident => $body:expr) => {
        with_primitive!(@ ($size, $signed), $kind => $body;
            (1, false) u8, (1, true) i8, (2, false) u16, (2, true) i16, (4, false) u32, (4, true) i32, _ u64)
    };
    ($size:expr, $kind:ident => $body:expr) => {
        with_primitive!(@ $size, $kind => $body; 1 u8, 2 u16, 4 u32, _ u64)
    };
    (@ $key:expr, $kind:ident => $body:expr; $($pattern:tt $type:ty),*) => {
        match $key { $($pattern => { type $kind = $type; $body })* }
    };
}

/// Coefficients of 1, 2 or 4 bytes, or of whole limbs. Signed ones are in two's complement.
#[derive(Clone, Copy)]
pub struct Column<'a> {
    pub bytes: &'a [u8],
    pub size: usize,
    pub signed: bool,
}

impl<'a> Column<'a> {
    pub fn len(self) -> usize {
        self.bytes.len() / self.size
    }

    pub fn slice(self, range: Range<usize>) -> Self {
        Self { bytes: &self.bytes[range.start * self.size..range.end * self.size], ..self }
    }

    pub fn is(self, other: Self) -> bool {
        core::ptr::eq(self.bytes, other.bytes)
    }

    /// Widens coefficients of at most one limb, extending their signs.
    #[inline(always)]
    #[allow(clippy::unnecessary_cast)]
    pub fn widen(self, out: &mut [i64]) {
        with_primitive!(self.size, self.signed, Kind => {
            for (out, &x) in out.iter_mut().zip(bytemuck::cast_slice::<u8, Kind>(self.bytes)) {
                *out = x as i64;
            }
        })
    }

    /// Widens coefficients of at most one limb to their residues.
    #[inline(always)]
    pub fn residues(self, modulus: Modulus, out: &mut [i64]) {
        self.widen(out);
        let limit = if self.signed { modulus.value.min(1 << 63) } else { modulus.value };
        if out.iter().fold(false, |found, &x| found | (x as u64 >= limit)) {
            self.reduce(modulus, out);
        }
    }

    /// Words that are congruent to coefficients of at most one limb, for a modulus of 32 bits: its residues, if `reduced`.
    pub fn narrowed(self, isa: Isa, modulus: Modulus, reduced: bool) -> Cow<'a, [u32]> {
        if self.size == 4 && !self.signed && !reduced {
            return Cow::Borrowed(bytemuck::cast_slice(self.bytes));
        }
        let (mut words, mut wide) = (Vec::with_capacity(self.len()), [0; 128]);
        multiversion!(isa, {
            for bytes in self.bytes.chunks(wide.len() * self.size) {
                let wide = &mut wide[..bytes.len() / self.size];
                Self { bytes, ..self }.residues(modulus, wide);
                let start = words.len();
                words.resize(start + wide.len(), 0);
                for (word, &residue) in words[start..].iter_mut().zip(&*wide) {
                    *word = residue as u32;
                }
            }
        });
        Cow::Owned(words)
    }

    #[inline(never)]
    fn reduce(self, modulus: Modulus, words: &mut [i64]) {
        for x in words {
            *x = if self.signed && *x < 0 {
                modulus.sub(0, modulus.reduce(x.unsigned_abs()))
            } else {
                modulus.reduce(*x as u64)
            } as i64;
        }
    }

    /// The limb that continues a coefficient.
    #[inline(always)]
    pub fn extension(self, limbs: &[u64]) -> u64 {
        if self.signed { (limbs[limbs.len() - 1] as i64 >> 63) as u64 } else { 0 }
    }

    /// Writes one coefficient in two's complement, extended or cut to the length of `out`.
    #[inline]
    pub fn extend_into(self, index: usize, out: &mut [u64]) {
        let (one, mut word) = (self.slice(index..index + 1), [0]);
        let limbs: &[u64] = if self.size >= 8 {
            bytemuck::cast_slice(one.bytes)
        } else {
            one.widen(&mut word);
            bytemuck::cast_slice(&word)
        };
        let (low, high) = out.split_at_mut(limbs.len().min(out.len()));
        low.copy_from_slice(&limbs[..low.len()]);
        high.fill(self.extension(limbs));
    }

    /// The least `b` for which every coefficient lies in `-2^b..2^b`.
    #[allow(clippy::unnecessary_cast)]
    pub fn bits(self, isa: Isa) -> u64 {
        if self.size > 8 {
            let coefficients = bytemuck::cast_slice::<u8, u64>(self.bytes).chunks_exact(self.size / 8);
            let bits = |place: usize| {
                let all = coefficients.clone().fold(0, |all, limbs| all | limbs[place] ^ self.extension(limbs));
                Some(64 * place as u64 + 1 + u64::from(all.checked_ilog2()?))
            };
            return (0..self.size / 8).rev().find_map(bits).unwrap_or(0);
        }
        let sign_shift = 8 * self.size as u32 - 1;
        let all = multiversion!(
            isa,
            with_primitive!(self.size, Kind => {
                let (mut all, signed) = (0, self.signed as Kind);
                for &x in bytemuck::cast_slice::<u8, Kind>(self.bytes) {
                    all |= x ^ (x >> sign_shift & signed).wrapping_neg();
                }
                all as u64
            })
        );
        rows::bit_length(&[all])
    }
}

/// A column that owns its limbs.
pub struct Table {
    pub limbs: Vec<u64>,
    pub width: usize,
    pub signed: bool,
}

impl Table {
    /// Zeros, with room for signed values of `bits` bits besides the sign.
    pub fn new(len: usize, bits: u64) -> Result<Self, Error> {
        let width = usize::try_from(bits / 64 + 1).unwrap_or(usize::MAX);
        Ok(Self { limbs: memory::zeros(len.saturating_mul(width))?, width, signed: true })
    }

    /// Copies values, modulo the range of its width.
    pub fn of<'a, T: Integer>(values: impl ExactSizeIterator<Item = &'a T>, bits: u64) -> Result<Self, Error> {
        let mut table = Self::new(values.len(), bits)?;
        values.enumerate().for_each(|(index, value)| table.set(index, value));
        Ok(table)
    }

    pub fn of_words(limbs: Vec<u64>) -> Self {
        Self { limbs, width: 1, signed: false }
    }

    pub fn column(&self) -> Column<'_> {
        Column { bytes: bytemuck::cast_slice(&self.limbs), size: 8 * self.width, signed: self.signed }
    }

    pub fn output(&mut self) -> Output<'_> {
        Output { bytes: bytemuck::cast_slice_mut(&mut self.limbs), size: 8 * self.width }
    }

    /// Sets a coefficient that is still zero.
    #[inline]
    pub fn set<T: Integer>(&mut self, index: usize, value: &T) {
        let limbs = &mut self.limbs[index * self.width..][..self.width];
        limbs.iter_mut().zip(T::magnitude(value)).for_each(|(limb, value)| *limb = value);
        rows::negate_if(T::negative(value), limbs);
    }

    /// Turns the coefficients, in place, into signs and magnitudes.
    pub fn drain(&mut self) -> impl ExactSizeIterator<Item = (bool, &[u64])> {
        let signed = self.signed;
        self.limbs.chunks_exact_mut(self.width).map(move |limbs| {
            let negative = signed && limbs[limbs.len() - 1] >> 63 == 1;
            rows::negate_if(negative, limbs);
            (negative, &*limbs)
        })
    }
}

/// An operand as a column: its own memory, or a copy.
pub enum Loaded<'a> {
    Borrowed(Column<'a>),
    Owned(Table),
}

impl<'a> Loaded<'a> {
    /// Borrows primitives of up to 64 bits.
    pub fn borrow<T: Integer>(values: &'a [T]) -> Option<Self> {
        Some(Self::Borrowed(Column { bytes: T::memory(values)?, size: T::BYTES?, signed: T::SIGNED }))
    }

    pub fn new<T: Integer>(values: &'a [T]) -> Result<Self, Error> {
        Self::borrow(values).map_or_else(
            || Table::of(values.iter(), values.iter().map(T::bit_length).max().unwrap_or(0)).map(Self::Owned),
            Ok,
        )
    }

    /// Values that are congruent to these, in at most one limb.
    pub fn congruent<T: Integer>(values: &'a [T], modulus: Modulus) -> Result<Self, Error> {
        if let Some(borrowed) = Self::borrow(values) {
            return Ok(borrowed);
        }
        let limbs = &mut Vec::new();
        Ok(Self::Owned(Table::of_words(memory::collect(values.iter().map(|value| residue(value, modulus, limbs)))?)))
    }

    pub fn column(&self) -> Column<'_> {
        match self {
            Self::Borrowed(column) => *column,
            Self::Owned(table) => table.column(),
        }
    }
}

/// Room for coefficients, laid out as in a `Column`.
pub struct Output<'a> {
    pub bytes: &'a mut [u8],
    pub size: usize,
}

/// What coefficients are computed modulo.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ring {
    /// A modulus that fits the output, whose coefficients have at most one limb.
    Modular(Modulus),
    /// The range of the output. That is exact if the output is wide enough.
    Wrapping,
}

impl Output<'_> {
    pub fn len(&self) -> usize {
        self.bytes.len() / self.size
    }

    pub fn slice(&mut self, range: Range<usize>) -> Output<'_> {
        Output { bytes: &mut self.bytes[range.start * self.size..range.end * self.size], size: self.size }
    }

    /// Stores words, or adds them in `ring`, to coefficients of at most one limb.
    #[inline(always)]
    #[allow(clippy::unnecessary_cast)]
    pub fn put_words(&mut self, words: &[i64], add_in: Option<Ring>) {
        with_primitive!(self.size, Kind => {
            let pairs = bytemuck::cast_slice_mut::<u8, Kind>(self.bytes).iter_mut().zip(words);
            match add_in {
                None => pairs.for_each(|(out, &word)| *out = word as Kind),
                Some(Ring::Wrapping) => pairs.for_each(|(out, &word)| *out = out.wrapping_add(word as Kind)),
                Some(Ring::Modular(modulus)) => pairs.for_each(|(out, &word)| *out = modulus.add(*out as u64, word as u64) as Kind),
            }
        })
    }

    /// Adds or subtracts one coefficient, given in two's complement of at least the output's width.
    pub fn add(&mut self, index: usize, value: &[u64], subtract: bool, ring: Ring) {
        let mut one = self.slice(index..index + 1);
        if one.size > 8 {
            let limbs: &mut [u64] = bytemuck::cast_slice_mut(one.bytes);
            let value = &value[..limbs.len()];
            let _wraps = if subtract { arch::rows::sub(limbs, value) } else { arch::rows::add(limbs, value) };
            return;
        }
        let word = match ring {
            _ if !subtract => value[0],
            Ring::Wrapping => value[0].wrapping_neg(),
            Ring::Modular(modulus) => modulus.sub(0, value[0]),
        };
        one.put_words(&[word as i64], Some(ring));
    }
}
