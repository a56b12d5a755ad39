//! Products modulo a large number `m`, by Barrett's division with a reciprocal and transforms that are kept.
//!
//! Residues are reduced modulo `m 2^s`, where the shift `s` sets the top bit, so that no product has to be shifted.
//! Only `leave` reduces modulo `m` itself.

use super::window::ModularProducts;
use crate::natural::divide::{self, Accuracy, Barrett};
use crate::natural::{Natural, shifted_left};
use crate::system::memory;
use crate::{Context, Error, thresholds};
use alloc::vec::Vec;

pub struct PreparedModulus<'a> {
    modulus: &'a [u64],
    barrett: Barrett,
    product: Vec<u64>,
    /// The most scratch that a product may take, in bytes.
    scratch_limit: usize,
}

impl<'a> PreparedModulus<'a> {
    /// Prepares a modulus of at least two limbs for about `uses` products.
    pub fn new(context: &mut Context, modulus: &'a [u64], uses: u64) -> Result<Self, Error> {
        let (len, uses) = (modulus.len(), uses.try_into().unwrap_or(usize::MAX));
        // A general product takes twice the scratch of a square. With a `lean` modulus, the limit holds it to about the
        // scratch of a square.
        let lean = len >= thresholds::LEAN_POW_MOD;
        let (batch_len, scratch_limit) =
            if lean { (len.div_ceil(2), 6 * size_of_val(modulus)) } else { (len, usize::MAX) };
        let normalized = shifted_left(modulus, modulus[len - 1].leading_zeros().into())?;
        let barrett = Barrett::with_batch_len(context, normalized, batch_len, uses)?;
        Ok(Self { modulus, barrett, product: memory::zeros(2 * len)?, scratch_limit })
    }

    /// Sets `value` to `self.product mod m 2^s`. On the way, `value` holds the quotient.
    fn reduce(&mut self, context: &mut Context, value: &mut [u64]) -> Result<(), Error> {
        self.barrett.divide(context, value, &mut self.product, Accuracy::Exact)?;
        value.copy_from_slice(&self.product[..value.len()]);
        Ok(())
    }
}

impl ModularProducts for PreparedModulus<'_> {
    type Unit = u64;

    fn modulus_len(&self) -> usize {
        self.modulus.len()
    }

    fn enter(&mut self, _: &mut Context, mut value: Natural) -> Result<Vec<u64>, Error> {
        memory::resize(&mut value, self.modulus.len())?;
        Ok(value)
    }

    fn mul(&mut self, context: &mut Context, value: &mut [u64], other: &[u64]) -> Result<(), Error> {
        let callers_limit = context.memory_limit;
        context.memory_limit = callers_limit.min(self.scratch_limit);
        let outcome = context.product_into(&mut self.product, value, other);
        context.memory_limit = callers_limit;
        outcome?;
        self.reduce(context, value)
    }

    fn square(&mut self, context: &mut Context, value: &mut [u64]) -> Result<(), Error> {
        context.product_into(&mut self.product, value, value)?;
        self.reduce(context, value)
    }

    fn leave(self, context: &mut Context, value: Vec<u64>) -> Result<Natural, Error> {
        drop((self.barrett, self.product));
        Ok(divide::div_rem(context, &value, self.modulus)?.1)
    }
}
