//! Arithmetic modulo a natural number. The time taken depends on all the values.
//!
//! Montgomery's products need an odd modulus, so a modulus `2^k odd` is split in two. A *residue* of `x` is the limbs of
//! an [`OddModulus`]'s residue, followed by those of `x mod 2^k`. Both parts are fully reduced, so equal numbers have equal
//! residues. They are joined by
//!
//! ```text
//! x = (x mod odd) + odd ((x mod 2^k - x mod odd) / odd mod 2^k)
//! ```

mod in_blocks;
mod in_limbs;
mod in_registers;
mod odd;
mod special;
mod truncated;
mod window;

use super::{Natural, add_at, divide, overwrite, shifted_left, shifted_right, times, trim};
use crate::arch::chains;
use crate::system::memory;
use crate::word::slices;
use crate::{Context, Error};
use alloc::vec::Vec;
use odd::OddModulus;
use truncated::{keep_bits, low_product};

/// A positive modulus, prepared. Its methods take residues of `len` limbs.
pub struct NaturalModulus {
    /// `None` stands for 1.
    odd: Option<OddModulus>,
    /// The count of limbs in the odd part of a residue.
    odd_len: usize,
    /// The `k` of `2^k odd`.
    twos: u64,
}

impl NaturalModulus {
    /// Returns `Error::ModulusNotPositive` for zero. `for_power` says that it serves one power, and no single steps.
    #[cfg_attr(on_demand, inline)]
    pub fn new(context: &mut Context, modulus: &[u64], for_power: bool) -> Result<Self, Error> {
        if slices::trimmed(modulus).is_empty() {
            return Err(Error::ModulusNotPositive);
        }
        let twos = slices::trailing_zeros(modulus);
        Ok(match shifted_right(modulus, twos)? {
            odd if odd == [1] => Self { odd: None, odd_len: 0, twos },
            odd => Self { odd_len: odd.len(), odd: Some(OddModulus::new(context, odd, for_power)?), twos },
        })
    }

    /// The count of limbs in a residue.
    #[inline]
    pub fn len(&self) -> usize {
        self.odd_len + self.twos.div_ceil(64) as usize
    }

    fn odd_part(&self) -> &[u64] {
        self.odd.as_ref().map_or(&[1], |odd| &odd.value)
    }

    pub fn value(&self) -> Result<Natural, Error> {
        shifted_left(self.odd_part(), self.twos)
    }

    pub fn has_value_of(&self, other: &Self) -> bool {
        self.twos == other.twos && self.odd_part() == other.odd_part()
    }

    /// Whether each number has the same residue under both. Backends differ in that, even for one value.
    pub fn has_residues_of(&self, other: &Self) -> bool {
        let radix_bits = |modulus: &Self| modulus.odd.as_ref().map(OddModulus::radix_bits);
        self.has_value_of(other) && radix_bits(self) == radix_bits(other)
    }

    /// Returns the residue of any number.
    #[cfg_attr(on_demand, inline)]
    pub fn enter(&self, context: &mut Context, number: &[u64]) -> Result<Vec<u64>, Error> {
        let mut residue = memory::zeros(self.len())?;
        let (odd_part, low) = residue.split_at_mut(self.odd_len);
        if let Some(odd) = &self.odd {
            odd.enter(context, odd_part, number)?;
        }
        overwrite(low, &number[..low.len().min(number.len())]);
        keep_bits(low, self.twos);
        Ok(residue)
    }

    /// Returns the number below the modulus that has this residue.
    #[cfg_attr(on_demand, inline)]
    pub fn leave(&self, context: &mut Context, mut residue: Vec<u64>) -> Result<Natural, Error> {
        let Some(odd) = &self.odd else { return Ok(trim(residue)) };
        let (rest, low) = residue.split_at_mut(self.odd_len);
        odd.leave(context, rest)?;
        if low.is_empty() {
            return Ok(trim(residue));
        }
        chains::sub(low, &rest[..low.len().min(rest.len())]);
        let inverse = truncated::inverse(context, &odd.value, low.len())?;
        let multiple = &mut context.product(low, &inverse)?[..low.len()];
        keep_bits(multiple, self.twos);
        let mut sum = times(context, multiple, &odd.value)?;
        add_at(&mut sum, rest, 0)?;
        Ok(sum)
    }

    #[inline]
    pub fn add(&self, residue: &mut [u64], other: &[u64]) {
        let ((odd_part, low), (other, other_low)) = (residue.split_at_mut(self.odd_len), other.split_at(self.odd_len));
        if let Some(odd) = &self.odd {
            odd.add(odd_part, other);
        }
        if !low.is_empty() {
            chains::add(low, other_low);
            keep_bits(low, self.twos);
        }
    }

    #[inline]
    pub fn sub(&self, residue: &mut [u64], other: &[u64]) {
        let ((odd_part, low), (other, other_low)) = (residue.split_at_mut(self.odd_len), other.split_at(self.odd_len));
        if let Some(odd) = &self.odd {
            odd.sub(odd_part, other);
        }
        match low {
            [] => return,
            [limb] => *limb = limb.wrapping_sub(other_low[0]),
            _ => _ = chains::sub(low, other_low),
        }
        keep_bits(low, self.twos);
    }

    /// Multiplies and returns true if that needs no context. Otherwise it changes nothing, and returns false.
    #[inline]
    pub fn short_mul(&self, residue: &mut [u64], other: Option<&[u64]>) -> bool {
        let (odd_part, low) = residue.split_at_mut(self.odd_len);
        let other_odd_part = other.map(|other| &other[..self.odd_len]);
        if low.len() > 1 || self.odd.as_ref().is_some_and(|odd| !odd.short_mul(odd_part, other_odd_part)) {
            return false;
        }
        if let [limb] = low {
            *limb = limb.wrapping_mul(other.map_or(*limb, |other| other[self.odd_len]));
            keep_bits(low, self.twos);
        }
        true
    }

    /// Multiplies by `other`, or squares without it. An error leaves `residue` as it was.
    #[cfg_attr(on_demand, inline)]
    pub fn mul(&self, context: &mut Context, residue: &mut [u64], other: Option<&[u64]>) -> Result<(), Error> {
        if self.short_mul(residue, other) { Ok(()) } else { self.long_mul(context, residue, other) }
    }

    /// As `mul`, for any modulus, with scratch from the context.
    #[cfg_attr(on_demand, inline)]
    pub fn long_mul(&self, context: &mut Context, residue: &mut [u64], other: Option<&[u64]>) -> Result<(), Error> {
        let (odd_part, low) = residue.split_at_mut(self.odd_len);
        let (other, other_low) = other.map(|other| other.split_at(self.odd_len)).unzip();
        let odd_scratch = self.odd.as_ref().map_or(0, OddModulus::scratch_len);
        context.with_spare(odd_scratch + 2 * low.len(), |context, scratch| {
            let (scratch, product) = scratch.split_at_mut(odd_scratch);
            if !low.is_empty() {
                low_product(context, product, low, other_low.unwrap_or(low))?;
            }
            if let Some(odd) = &self.odd {
                odd.mul(context, odd_part, other, scratch)?;
            }
            if !low.is_empty() {
                low.copy_from_slice(&product[..low.len()]);
                keep_bits(low, self.twos);
            }
            Ok(())
        })
    }

    /// Raises `residue` to a power. An error spoils it.
    #[cfg_attr(on_demand, inline)]
    pub fn pow(&self, context: &mut Context, residue: &mut [u64], exponent: &[u64]) -> Result<(), Error> {
        let exponent = slices::trimmed(exponent);
        if exponent.is_empty() {
            return self.enter(context, &[1]).map(|one| residue.copy_from_slice(&one));
        }
        // Looking for 1 costs a division, which is little only beside a long exponent.
        if exponent.len() > 16 && self.enter(context, &[1])? == residue {
            return Ok(());
        }
        let (odd_part, low) = residue.split_at_mut(self.odd_len);
        if let Some(odd) = self.odd.as_ref().filter(|_| !slices::trimmed(odd_part).is_empty()) {
            odd.pow(context, odd_part, exponent)?;
        }
        if low.is_empty() { Ok(()) } else { truncated::pow(context, low, exponent, self.twos) }
    }
}

/// Returns `base` to the power `exponent`, modulo `modulus`, or `Error::ModulusNotPositive`.
#[cfg_attr(on_demand, inline)]
pub fn pow_mod(context: &mut Context, base: &[u64], exponent: &[u64], modulus: &[u64]) -> Result<Natural, Error> {
    let (exponent, modulus) = (slices::trimmed(exponent), slices::trimmed(modulus));
    if modulus.is_empty() {
        return Err(Error::ModulusNotPositive);
    }
    let base = divide::rem(context, if exponent.is_empty() { &[1] } else { base }, modulus)?;
    if base.is_empty() || base == [1] || exponent == [1] {
        return Ok(base);
    }
    let modulus = NaturalModulus::new(context, modulus, true)?;
    let mut residue = modulus.enter(context, &base)?;
    drop(base);
    modulus.pow(context, &mut residue, exponent)?;
    modulus.leave(context, residue)
}
