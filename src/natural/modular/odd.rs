//! Arithmetic modulo an odd number `m > 1`: the choice of a way to reduce products.
//!
//! The residue of `x` is `x R mod m`, in as many limbs as `m` has. `R` is a power of two, by which Montgomery's products
//! divide. It is 1 for the other ways.

use super::in_blocks::{self, BlockMontgomery};
use super::in_limbs::LimbMontgomery;
use super::in_registers::RegisterMontgomery;
use super::special::SpecialForm;
use super::window;
use crate::arch::chains;
use crate::arch::isa::Isa;
use crate::natural::divide::{self, Divisor};
use crate::natural::mul::blocks::lanes::with_block_lanes;
use crate::natural::{Natural, overwrite, shift_left_into};
use crate::system::memory;
use crate::word::{slices, wide};
use crate::{Context, Error, thresholds};

enum Reducer {
    Registers(RegisterMontgomery),
    Limbs(LimbMontgomery),
    /// With the instruction set whose lanes it was made for.
    Blocks(BlockMontgomery, Isa),
    Special(SpecialForm),
    /// With the most bytes of scratch that a product may take.
    Division(Divisor, usize),
}

pub struct OddModulus {
    pub value: Natural,
    reducer: Reducer,
}

impl Reducer {
    #[cfg_attr(on_demand, inline)]
    fn choose(context: &mut Context, modulus: &[u64], for_power: bool) -> Result<Self, Error> {
        let (len, backend) = (modulus.len(), context.backend());
        if let Some(form) = (len >= thresholds::special_form(backend)).then(|| SpecialForm::of(modulus)).flatten() {
            return Ok(Self::Special(form));
        }
        if thresholds::montgomery_in_blocks(backend, for_power).contains(&len) {
            with_block_lanes!(context.isa, lanes => {
                return Ok(Self::Blocks(BlockMontgomery::new(context, lanes, modulus)?, context.isa));
            }, else {});
        }
        if let Some(montgomery) = RegisterMontgomery::new(modulus, backend) {
            return Ok(Self::Registers(montgomery));
        }
        if len < thresholds::reduce_by_transforms(backend) {
            return LimbMontgomery::new(context, modulus).map(Self::Limbs);
        }
        let lean = for_power && len >= thresholds::LEAN_POW_MOD;
        // A general product takes twice the scratch of a square. If `lean`, the limit holds it to about the scratch of a square.
        let (batches, scratch_limit) = if lean { (2, 6 * size_of_val(modulus)) } else { (1, usize::MAX) };
        Ok(Self::Division(Divisor::kept(context, modulus, batches)?, scratch_limit))
    }
}

impl OddModulus {
    #[cfg_attr(on_demand, inline)]
    pub fn new(context: &mut Context, value: Natural, for_power: bool) -> Result<Self, Error> {
        Ok(Self { reducer: Reducer::choose(context, &value, for_power)?, value })
    }

    /// The logarithm of `R`.
    pub fn radix_bits(&self) -> usize {
        match &self.reducer {
            Reducer::Registers(_) | Reducer::Limbs(_) => 64 * self.value.len(),
            Reducer::Blocks(montgomery, _) => montgomery.radix_bits,
            Reducer::Special(_) | Reducer::Division(..) => 0,
        }
    }

    /// The limbs of scratch that `mul` needs.
    #[inline]
    pub fn scratch_len(&self) -> usize {
        let len = self.value.len();
        match &self.reducer {
            Reducer::Registers(_) => 0,
            Reducer::Limbs(montgomery) => montgomery.scratch_len(len),
            Reducer::Blocks(montgomery, _) => montgomery.scratch_len,
            Reducer::Special(_) => SpecialForm::scratch_len(len),
            Reducer::Division(divisor, _) => 2 * len + divisor.rem_scratch_len(2 * len),
        }
    }

    /// Sets `residue` to that of any number.
    #[cfg_attr(on_demand, inline)]
    pub fn enter(&self, context: &mut Context, residue: &mut [u64], number: &[u64]) -> Result<(), Error> {
        let rest = match (&self.reducer, self.radix_bits()) {
            (Reducer::Division(divisor, _), _) if slices::compare(number, &self.value).is_ge() => {
                divisor.rem(context, number)?
            }
            (_, 0) => divide::rem(context, number, &self.value)?,
            (_, bits) => memory::with_zeros(bits / 64 + number.len() + 1, |scaled| {
                let (top, shifted) = scaled[bits / 64..].split_last_mut().expect("there is a limb for the carry");
                *top = shift_left_into(shifted, number, bits as u32 % 64);
                divide::rem(context, scaled, &self.value)
            })?,
        };
        overwrite(residue, &rest);
        Ok(())
    }

    /// Turns `residue` into the number below `m` that it stands for.
    #[cfg_attr(on_demand, inline)]
    pub fn leave(&self, context: &mut Context, residue: &mut [u64]) -> Result<(), Error> {
        if self.radix_bits() == 0 {
            return Ok(());
        }
        if let Reducer::Registers(montgomery) = &self.reducer {
            montgomery.mul(&self.value, residue, Some(&wide::from_word::<{ wide::MAX_LIMBS }>(1)));
            return Ok(());
        }
        context.with_spare(self.scratch_len() + residue.len(), |context, scratch| {
            let (scratch, one) = scratch.split_at_mut(self.scratch_len());
            overwrite(one, &[1]);
            self.mul(context, residue, Some(one), scratch)
        })
    }

    #[inline]
    pub fn add(&self, residue: &mut [u64], other: &[u64]) {
        if let Reducer::Registers(montgomery) = &self.reducer {
            return montgomery.add(&self.value, residue, other);
        }
        if chains::add(residue, other) || slices::compare(residue, &self.value).is_ge() {
            chains::sub(residue, &self.value);
        }
    }

    #[inline]
    pub fn sub(&self, residue: &mut [u64], other: &[u64]) {
        if let Reducer::Registers(montgomery) = &self.reducer {
            return montgomery.sub(&self.value, residue, other);
        }
        if chains::sub(residue, other) {
            chains::add(residue, &self.value);
        }
    }

    /// Multiplies and returns true if that needs no context. Otherwise it changes nothing, and returns false.
    #[inline]
    pub fn short_mul(&self, residue: &mut [u64], other: Option<&[u64]>) -> bool {
        match &self.reducer {
            Reducer::Registers(montgomery) => montgomery.mul(&self.value, residue, other),
            Reducer::Limbs(montgomery) => return montgomery.short_mul(&self.value, residue, other),
            _ => return false,
        }
        true
    }

    /// Multiplies by `other`, or squares without it. An error leaves `residue` as it was.
    #[cfg_attr(on_demand, inline)]
    pub fn mul(
        &self,
        context: &mut Context,
        residue: &mut [u64],
        other: Option<&[u64]>,
        scratch: &mut [u64],
    ) -> Result<(), Error> {
        let (modulus, len) = (&self.value, self.value.len());
        match &self.reducer {
            Reducer::Registers(montgomery) => montgomery.mul(modulus, residue, other),
            Reducer::Blocks(montgomery, isa) => with_block_lanes!(*isa,
                lanes => montgomery.mul(lanes, modulus, residue, other, scratch),
                else unreachable!("{}", in_blocks::LANES_EXIST)),
            Reducer::Limbs(montgomery) if montgomery.short_mul(modulus, residue, other) => {}
            Reducer::Limbs(montgomery) => {
                context.product_into(&mut scratch[..2 * len], residue, other.unwrap_or(residue))?;
                montgomery.reduce(context, modulus, residue, scratch)?;
            }
            Reducer::Special(form) => {
                context.product_into(&mut scratch[..2 * len], residue, other.unwrap_or(residue))?;
                form.reduce(modulus, residue, scratch);
            }
            Reducer::Division(divisor, scratch_limit) => {
                let ((product, scratch), callers_limit) = (scratch.split_at_mut(2 * len), context.memory_limit);
                if other.is_some() {
                    context.memory_limit = callers_limit.min(*scratch_limit);
                }
                let outcome = context.product_into(product, residue, other.unwrap_or(residue));
                context.memory_limit = callers_limit;
                outcome?;
                let product = &product[..slices::trimmed(product).len().max(len)];
                residue.copy_from_slice(divisor.rem_in(context, product, scratch)?);
            }
        }
        debug_assert!(slices::compare(residue, modulus).is_lt());
        Ok(())
    }

    /// Raises `residue` to a nonzero power. An error spoils it.
    #[cfg_attr(on_demand, inline)]
    pub fn pow(&self, context: &mut Context, residue: &mut [u64], exponent: &[u64]) -> Result<(), Error> {
        let (modulus, len) = (&self.value, self.scratch_len());
        match &self.reducer {
            Reducer::Registers(montgomery) => montgomery.pow(modulus, residue, exponent),
            Reducer::Blocks(montgomery, isa) => context.with_spare(len, |_, scratch| {
                with_block_lanes!(*isa,
                lanes => montgomery.pow(lanes, modulus, residue, exponent, scratch),
                else unreachable!("{}", in_blocks::LANES_EXIST))
            }),
            _ => memory::with_zeros(len, |scratch| {
                window::power(residue, exponent, |residue, other| self.mul(context, residue, other, scratch))
            }),
        }
    }
}
