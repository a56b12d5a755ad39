//! Montgomery's products modulo an odd number `m` of `n` limbs. `B` is 2^64, and `R = B^n`.
//!
//! The value `x` is held as any number in `0..R` that is congruent to `x R`. The product of `a` and `b` is
//!
//! ```text
//! q      = a b (-1 / m)  mod R
//! result = (a b + q m) / R    <  R + m,  less m if it reaches R
//! ```
//!
//! `q` is found from the bottom, a limb or a batch of limbs at a time. Adding each such part of `q m` clears the limbs
//! of `a b` in its place.

use super::truncated::{inverse, low_product};
use super::window::ModularProducts;
use crate::arch::chains::{add, sub, with_chains};
use crate::natural::{Natural, divide, overwrite, shifted_left, trim};
use crate::system::memory;
use crate::word::slices::{self, Chains};
use crate::{Backend, Context, Error, thresholds};
use alloc::vec::Vec;

pub struct LimbMontgomery<'a> {
    modulus: &'a [u64],
    /// `-1 / m mod B^k`, where `k` limbs are cleared at a time.
    inverse: Vec<u64>,
    /// The product that is being reduced, and a limb for its carry.
    product: Vec<u64>,
    scratch: Vec<u64>,
}

impl<'a> LimbMontgomery<'a> {
    pub fn new(context: &mut Context, modulus: &'a [u64]) -> Result<Self, Error> {
        let len = modulus.len();
        let batch_len = if len < thresholds::MONTGOMERY_BY_PRODUCTS { 1 } else { len.div_ceil(2) };
        let mut inverse = inverse(context, modulus, batch_len)?;
        slices::negate(&mut inverse);
        Ok(Self {
            modulus,
            inverse,
            product: memory::zeros(2 * len + 1)?,
            scratch: memory::zeros(len + 3 * batch_len)?,
        })
    }

    /// Sets `value` to `self.product / R` modulo `m`.
    fn reduce(&mut self, context: &mut Context, value: &mut [u64]) -> Result<(), Error> {
        let carry = match self.inverse[..] {
            [inverse] => {
                with_chains!(context.backend() == Backend::Portable, chains => self.clear_by_limbs(chains, inverse, value))
            }
            _ => self.clear_by_products(context, value)?,
        };
        if carry {
            sub(value, self.modulus);
        }
        Ok(())
    }

    /// Sets `value` to the low limbs of `(self.product + q m) / R`, and returns the carry. It clears one limb at a
    /// time, and keeps the carry of each step in the cleared limb until the final sum.
    fn clear_by_limbs<C: Chains>(&mut self, chains: C, inverse: u64, value: &mut [u64]) -> bool {
        let len = self.modulus.len();
        for i in 0..len {
            let limbs = &mut self.product[i..i + len];
            limbs[0] = chains.add_product(limbs, self.modulus, limbs[0].wrapping_mul(inverse));
        }
        chains.combine::<false>(value, Some(&self.product[len..2 * len]), &self.product[..len])
    }

    /// Sets `value` to the low limbs of `(self.product + q m) / R`, and returns the carry. It clears
    /// `self.inverse.len()` limbs at a time, by two products.
    fn clear_by_products(&mut self, context: &mut Context, value: &mut [u64]) -> Result<bool, Error> {
        let len = self.modulus.len();
        self.product[2 * len] = 0;
        for start in (0..len).step_by(self.inverse.len()) {
            let batch_len = self.inverse.len().min(len - start);
            let (factor, multiple) = self.scratch[..len + 3 * batch_len].split_at_mut(2 * batch_len);
            low_product(context, factor, &self.product[start..][..batch_len], &self.inverse[..batch_len])?;
            context.product_into(multiple, self.modulus, &factor[..batch_len])?;
            add(&mut self.product[start..], multiple);
        }
        value.copy_from_slice(&self.product[len..2 * len]);
        Ok(self.product[2 * len] != 0)
    }
}

impl ModularProducts for LimbMontgomery<'_> {
    type Unit = u64;

    fn modulus_len(&self) -> usize {
        self.modulus.len()
    }

    fn enter(&mut self, context: &mut Context, value: Natural) -> Result<Vec<u64>, Error> {
        let len = self.modulus.len();
        let mut residue = divide::div_rem(context, &shifted_left(&value, 64 * len as u64)?, self.modulus)?.1;
        residue.resize(len, 0);
        Ok(residue)
    }

    fn mul(&mut self, context: &mut Context, value: &mut [u64], other: &[u64]) -> Result<(), Error> {
        context.product_into(&mut self.product[..2 * value.len()], value, other)?;
        self.reduce(context, value)
    }

    fn square(&mut self, context: &mut Context, value: &mut [u64]) -> Result<(), Error> {
        context.product_into(&mut self.product[..2 * value.len()], value, value)?;
        self.reduce(context, value)
    }

    fn leave(mut self, context: &mut Context, mut value: Vec<u64>) -> Result<Natural, Error> {
        overwrite(&mut self.product, &value);
        self.reduce(context, &mut value)?;
        // `(value + q m) / R <= m`, so only `m` itself is left to reduce.
        Ok(if value == self.modulus { Vec::new() } else { trim(value) })
    }
}
