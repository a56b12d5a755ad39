//! Arithmetic on natural numbers as limbs: products, division, roots, radix conversion, gcd, powers and residues.
//!
//! This file has the small operations that all the methods share. Throughout `natural`, `B` is 2^64, the base of limbs.

pub mod divide;
pub mod gcd;
pub mod modular;
pub mod mul;
pub mod nth_root;
pub mod power;
pub mod radix;
pub mod residues;
pub mod root;

use crate::arch;
use crate::number::{Integer, limb_count};
use crate::system::memory;
use crate::word::slices;
use crate::{Context, Error};
use alloc::{vec, vec::Vec};

/// The limbs of a natural number, least significant first, without leading zeros. Zero has no limbs.
pub type Natural = Vec<u64>;

/// Drops leading zeros.
#[inline]
pub fn trim(mut limbs: Vec<u64>) -> Natural {
    limbs.truncate(slices::trimmed(&limbs).len());
    limbs
}

/// Returns the limbs of `value`.
#[inline]
pub fn from_pair(value: u128) -> Natural {
    match (value as u64, (value >> 64) as u64) {
        (0, 0) => Vec::new(),
        (low, 0) => vec![low],
        (low, high) => vec![low, high],
    }
}

/// Trims a result that was computed in a larger buffer, and frees the unused capacity unless that is small.
pub fn compact(limbs: Vec<u64>) -> Natural {
    const NEGLIGIBLE: usize = 512;
    let limbs = trim(limbs);
    // `shrink_to_fit` would abort if the allocator moved the block and had no room.
    if limbs.capacity() > limbs.len() + NEGLIGIBLE { memory::copy(&limbs).unwrap_or(limbs) } else { limbs }
}

/// Returns `a * b`. The operands may have leading zeros.
pub fn times(context: &mut Context, a: &[u64], b: &[u64]) -> Result<Natural, Error> {
    context.product(a, b).map(trim)
}

/// Returns `floor(limbs / B^count)`.
#[inline]
pub fn above(limbs: &[u64], count: usize) -> &[u64] {
    &limbs[count.min(limbs.len())..]
}

/// Copies `value` into `limbs`, and pads it with zeros. Requires `value.len() <= limbs.len()`.
pub fn overwrite(limbs: &mut [u64], value: &[u64]) {
    let (low, high) = limbs.split_at_mut(value.len());
    low.copy_from_slice(value);
    high.fill(0);
}

/// Sets `limbs` to `limbs * factor + carry`. Returns the limb that is carried out.
#[inline]
pub fn mul_word(limbs: &mut [u64], factor: u64, mut carry: u64) -> u64 {
    for limb in limbs {
        (*limb, carry) = slices::mul_add(*limb, factor, carry, 0);
    }
    carry
}

/// Sets `out`, as long as `a`, to `a` shifted left by fewer than 64 bits. Returns the bits that are shifted out.
pub fn shift_left_into(out: &mut [u64], a: &[u64], bits: u32) -> u64 {
    let (Some(lowest), Some(highest)) = (a.first(), a.last()) else { return 0 };
    if bits == 0 {
        out.copy_from_slice(a);
        return 0;
    }
    out[0] = lowest << bits;
    for ((out, upper), lower) in out[1..].iter_mut().zip(&a[1..]).zip(a) {
        *out = upper << bits | lower >> (64 - bits);
    }
    highest >> (64 - bits)
}

/// Sets `out`, as long as `a`, to `a` shifted right by fewer than 64 bits.
#[inline]
pub fn shift_right_into(out: &mut [u64], a: &[u64], bits: u32) {
    let Some((top, out)) = out.split_last_mut() else { return };
    for ((out, lower), upper) in out.iter_mut().zip(a).zip(&a[1..]) {
        *out = lower >> bits | upper << 1 << (63 - bits);
    }
    *top = a[a.len() - 1] >> bits;
}

/// Returns `a` times 2^`bits`.
pub fn shifted_left(a: &[u64], bits: u64) -> Result<Natural, Error> {
    let whole = (bits / 64) as usize;
    let mut out = memory::zeros(whole + a.len() + 1)?;
    out[whole + a.len()] = shift_left_into(&mut out[whole..][..a.len()], a, (bits % 64) as u32);
    Ok(trim(out))
}

/// Returns `floor(a / 2^bits)`.
pub fn shifted_right(a: &[u64], bits: u64) -> Result<Natural, Error> {
    let mut out = memory::copy(above(slices::trimmed(a), usize::try_from(bits / 64).unwrap_or(usize::MAX)))?;
    slices::shift_right(&mut out, (bits % 64) as u32);
    Ok(trim(out))
}

/// Adds `b * B^offset` to `a`.
pub fn add_at(a: &mut Natural, b: &[u64], offset: usize) -> Result<(), Error> {
    let b = slices::trimmed(b);
    if !b.is_empty() {
        let len = a.len().max(offset + b.len());
        if a.capacity() < len {
            memory::reserve(a, len + 1)?;
        }
        a.resize(len, 0);
        if arch::chains::add(&mut a[offset..], b) {
            memory::reserve(a, len + 1)?;
            a.push(1);
        }
    }
    Ok(())
}

/// Copies the magnitude of a caller's integer.
#[inline]
pub fn magnitude<T: Integer>(value: &T) -> Result<Natural, Error> {
    let len = limb_count(value);
    let mut limbs = memory::with_capacity(len)?;
    limbs.extend(T::magnitude(value));
    limbs.truncate(len);
    Ok(limbs)
}

/// An integer. Zero may have either sign.
#[derive(Default)]
pub struct Signed {
    pub negative: bool,
    pub magnitude: Natural,
}

impl Signed {
    pub fn of<T: Integer>(value: &T) -> Result<Self, Error> {
        Ok(Self { negative: T::negative(value), magnitude: magnitude(value)? })
    }

    pub fn is_negative(&self) -> bool {
        self.negative && !self.magnitude.is_empty()
    }

    /// Adds the integer with this sign and magnitude.
    pub fn add(&mut self, negative: bool, magnitude: &[u64]) -> Result<(), Error> {
        let magnitude = slices::trimmed(magnitude);
        if negative == self.negative {
            return add_at(&mut self.magnitude, magnitude, 0);
        }
        let len = self.magnitude.len().max(magnitude.len());
        memory::resize(&mut self.magnitude, len)?;
        if arch::chains::sub(&mut self.magnitude, magnitude) {
            slices::negate(&mut self.magnitude);
            self.negative = negative;
        }
        self.magnitude.truncate(slices::trimmed(&self.magnitude).len());
        Ok(())
    }
}
