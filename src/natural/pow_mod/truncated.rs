//! Arithmetic modulo a power of `B`, which is 2^64: products of which only the low limbs are kept.

use super::window::ModularProducts;
use crate::arch::chains::{add, with_chains};
use crate::natural::{Natural, trim};
use crate::system::memory;
use crate::word::Modulus;
use crate::word::slices::{self, Chains};
use crate::{Backend, Context, Error, thresholds};
use alloc::{vec, vec::Vec};

/// Sets `out[..n]` to `a b mod B^n`, where `a` and `b` have `n` limbs each. `out` has `2n` limbs, and its high half is
/// spoilt.
pub fn low_product(context: &mut Context, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<(), Error> {
    let len = a.len();
    if len < thresholds::LOW_PRODUCT_BY_PARTS {
        with_chains!(context.backend() == Backend::Portable, chains => low_schoolbook(chains, &mut out[..len], a, b));
        return Ok(());
    }
    if len >= thresholds::LOW_PRODUCT_WHOLE {
        return context.product_into(out, a, b);
    }
    // Mulders' split: the whole product of the low `body` limbs, and two low products of `corner` limbs for the rest.
    let corner = len / 3;
    let body = len - corner;
    context.product_into(&mut out[..2 * body], &a[..body], &b[..body])?;
    let (out, scratch) = out.split_at_mut(len);
    for (high, low) in [(a, b), (b, a)] {
        low_product(context, &mut scratch[..2 * corner], &high[body..], &low[..corner])?;
        add(&mut out[body..], &scratch[..corner]);
    }
    Ok(())
}

fn low_schoolbook<C: Chains>(chains: C, out: &mut [u64], a: &[u64], b: &[u64]) {
    out.fill(0);
    for (i, &limb) in b.iter().enumerate() {
        chains.add_product(&mut out[i..], &a[..a.len() - i], limb);
    }
}

/// Returns `1 / odd mod B^len`, in `len` limbs.
///
/// Newton's step: if `odd x = 1 + excess B^h`, then `x - x excess B^h` is the inverse modulo `B^(2h)`.
pub fn inverse(context: &mut Context, odd: &[u64], len: usize) -> Result<Vec<u64>, Error> {
    if len == 1 {
        return Ok(vec![Modulus::new(odd[0]).word_inverse()]);
    }
    let half = len.div_ceil(2);
    let mut inverse = inverse(context, odd, half)?;
    let mut excess = context.product(&odd[..len.min(odd.len())], &inverse)?;
    memory::resize(&mut excess, len)?;
    let mut correction = context.product(&excess[half..], &inverse[..len - half])?;
    slices::negate(&mut correction);
    memory::reserve(&mut inverse, len)?;
    inverse.extend(&correction[..len - half]);
    Ok(inverse)
}

/// Multiplies residues of `len` limbs modulo `B^len`.
pub struct Truncated {
    product: Vec<u64>,
}

impl Truncated {
    pub fn new(len: usize) -> Result<Self, Error> {
        Ok(Self { product: memory::zeros(2 * len)? })
    }
}

impl ModularProducts for Truncated {
    type Unit = u64;

    fn modulus_len(&self) -> usize {
        self.product.len() / 2
    }

    fn enter(&mut self, _: &mut Context, mut value: Natural) -> Result<Vec<u64>, Error> {
        memory::resize(&mut value, self.modulus_len())?;
        Ok(value)
    }

    fn mul(&mut self, context: &mut Context, value: &mut [u64], other: &[u64]) -> Result<(), Error> {
        low_product(context, &mut self.product, value, other)?;
        value.copy_from_slice(&self.product[..self.modulus_len()]);
        Ok(())
    }

    fn square(&mut self, context: &mut Context, value: &mut [u64]) -> Result<(), Error> {
        low_product(context, &mut self.product, value, value)?;
        value.copy_from_slice(&self.product[..self.modulus_len()]);
        Ok(())
    }

    fn leave(self, _: &mut Context, value: Vec<u64>) -> Result<Natural, Error> {
        Ok(trim(value))
    }
}
