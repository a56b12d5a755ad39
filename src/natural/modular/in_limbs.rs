//! Montgomery's products modulo an odd number `m` of `n` limbs. `B` is 2^64, and `R = B^n`.
//!
//! The product of residues `a` and `b`, both below `m`, is
//!
//! ```text
//! q      = a b (-1 / m)  mod R
//! result = (a b + q m) / R    <  2m,  less m if it reaches m
//! ```
//!
//! `q` is found from the bottom, a limb or a batch of limbs at a time. Adding each such part of `q m` clears the limbs
//! of `a b` in its place.

use super::truncated::{inverse, low_product};
use crate::arch::chains::{FastestChains, add, sub, with_chosen_chains};
use crate::word::slices::{self, Chains};
use crate::{Backend, Context, Error, thresholds};
use alloc::vec::Vec;

pub struct LimbMontgomery {
    /// `-1 / m mod B^k`, where `k` limbs are cleared at a time.
    inverse: Vec<u64>,
    chains: FastestChains,
}

impl LimbMontgomery {
    #[cfg_attr(on_demand, inline)]
    pub fn new(context: &mut Context, modulus: &[u64]) -> Result<Self, Error> {
        let batch_len = if modulus.len() < thresholds::MONTGOMERY_BY_PRODUCTS { 1 } else { modulus.len().div_ceil(2) };
        let mut inverse = inverse(context, modulus, batch_len)?;
        slices::negate(&mut inverse);
        Ok(Self { inverse, chains: FastestChains::new(context.backend() == Backend::Portable) })
    }

    /// The limbs of scratch that `reduce` needs, for a modulus of `len` limbs.
    pub fn scratch_len(&self, len: usize) -> usize {
        if self.inverse.len() == 1 { 2 * len } else { 3 * (len + self.inverse.len()) + 1 }
    }

    /// Multiplies by `other`, or squares without it, and returns true if the modulus is so short that this needs no context.
    /// Otherwise it changes nothing, and returns false.
    #[cfg_attr(on_demand, inline)]
    pub fn short_mul(&self, modulus: &[u64], residue: &mut [u64], other: Option<&[u64]>) -> bool {
        let buffer = &mut [0; 2 * thresholds::MONTGOMERY_ON_STACK];
        let Some(product) = buffer.get_mut(..2 * modulus.len()) else { return false };
        with_chosen_chains!(self.chains, chains => match other {
            Some(other) => chains.schoolbook(product, residue, other),
            None => chains.schoolbook_square(product, residue),
        });
        with_chosen_chains!(self.chains, chains => reduce_by_limbs(chains, modulus, self.inverse[0], residue, product));
        true
    }

    /// Sets `residue` to `a b / R mod m`, where `scratch` starts with the `2n` limbs of `a b`.
    #[cfg_attr(on_demand, inline)]
    pub fn reduce(
        &self,
        context: &mut Context,
        modulus: &[u64],
        residue: &mut [u64],
        scratch: &mut [u64],
    ) -> Result<(), Error> {
        if let [inverse] = self.inverse[..] {
            with_chosen_chains!(self.chains, chains => reduce_by_limbs(chains, modulus, inverse, residue, scratch));
        } else if self.clear_by_products(context, modulus, residue, scratch)?
            || slices::compare(residue, modulus).is_ge()
        {
            sub(residue, modulus);
        }
        Ok(())
    }

    /// Sets `out` to the low limbs of `(a b + q m) / R`, and returns the carry. It clears `self.inverse.len()` limbs at a
    /// time, by two products.
    #[cfg_attr(on_demand, inline)]
    fn clear_by_products(
        &self,
        context: &mut Context,
        modulus: &[u64],
        out: &mut [u64],
        scratch: &mut [u64],
    ) -> Result<bool, Error> {
        let len = modulus.len();
        let (product, scratch) = scratch.split_at_mut(2 * len + 1);
        product[2 * len] = 0;
        for start in (0..len).step_by(self.inverse.len()) {
            let batch_len = self.inverse.len().min(len - start);
            let (factor, multiple) = scratch[..len + 3 * batch_len].split_at_mut(2 * batch_len);
            low_product(context, factor, &product[start..][..batch_len], &self.inverse[..batch_len])?;
            context.product_into(multiple, modulus, &factor[..batch_len])?;
            add(&mut product[start..], multiple);
        }
        out.copy_from_slice(&product[len..2 * len]);
        Ok(product[2 * len] != 0)
    }
}

/// Sets `out` to `product / R mod m`. It clears one limb at a time, and keeps the carry of each step in the cleared limb
/// until the final sum.
#[inline]
fn reduce_by_limbs<C: Chains>(chains: C, modulus: &[u64], inverse: u64, out: &mut [u64], product: &mut [u64]) {
    let len = modulus.len();
    for i in 0..len {
        let limbs = &mut product[i..i + len];
        limbs[0] = chains.add_product(limbs, modulus, limbs[0].wrapping_mul(inverse));
    }
    let carry = chains.combine::<false>(out, Some(&product[len..2 * len]), &product[..len]);
    if carry || out.iter().rev().ge(modulus.iter().rev()) {
        chains.combine::<true>(out, None, modulus);
    }
}
