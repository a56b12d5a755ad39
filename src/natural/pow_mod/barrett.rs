//! Products modulo a large number, by a divisor that keeps its reciprocal and their transforms.

use super::window::Multiplier;
use crate::natural::Natural;
use crate::natural::divide::Divisor;
use crate::system::memory;
use crate::{Context, Error};

pub struct PreparedModulus {
    divisor: Divisor,
    len: usize,
}

impl PreparedModulus {
    /// Prepares for about `uses` products.
    pub fn new(context: &mut Context, modulus: &[u64], uses: u64) -> Result<Self, Error> {
        let (len, uses) = (modulus.len(), uses.try_into().unwrap_or(usize::MAX));
        Ok(Self { divisor: Divisor::new(context, modulus, len + 1, uses)?, len })
    }

    fn product(&self, context: &mut Context, a: &[u64], b: &[u64]) -> Result<Natural, Error> {
        let product = context.product(a, b)?;
        Ok(self.divisor.div_rem(context, &product)?.1)
    }
}

impl Multiplier for PreparedModulus {
    type Residue = Natural;

    fn modulus_len(&self) -> usize {
        self.len
    }

    fn enter(&mut self, _: &mut Context, value: &[u64]) -> Result<Natural, Error> {
        memory::collect(value.iter().copied())
    }

    fn mul(&mut self, context: &mut Context, value: &mut Natural, other: &Natural) -> Result<(), Error> {
        *value = self.product(context, value, other)?;
        Ok(())
    }

    fn square(&mut self, context: &mut Context, value: &mut Natural) -> Result<(), Error> {
        *value = self.product(context, value, value)?;
        Ok(())
    }

    fn leave(&mut self, _: &mut Context, value: Natural) -> Result<Natural, Error> {
        Ok(value)
    }
}
