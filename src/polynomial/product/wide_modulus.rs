//! Reduction of operands and results by a modulus of more than a word.

use crate::natural::{Natural, Signed, divide::Divisor};
use crate::number::Integer;
use crate::word::rows;
use crate::{Context, Error};
use alloc::borrow::Cow;

/// A modulus of more than a word.
pub struct WideModulus {
    limbs: Natural,
    divisor: Divisor,
}

impl WideModulus {
    pub fn new<T: Integer>(context: &mut Context, modulus: &T, uses: usize) -> Result<Self, Error> {
        let limbs = Signed::of(modulus).magnitude;
        Ok(Self { divisor: Divisor::new(context, &limbs, limbs.len() + 1, uses)?, limbs })
    }

    pub fn reduce<T: Integer>(&self, context: &mut Context, negative: bool, magnitude: &[u64]) -> Result<T, Error> {
        let mut rest = Signed { negative, magnitude: self.divisor.div_rem(context, magnitude)?.1 };
        if rest.is_negative() {
            rest.add(false, &self.limbs);
        }
        Ok(T::from_magnitude(false, &rest.magnitude).expect("a residue is smaller than its modulus"))
    }

    /// Values that are congruent to these, and no longer than the modulus.
    pub fn congruent<'a, T: Integer>(&self, context: &mut Context, values: &'a [T]) -> Result<Cow<'a, [T]>, Error> {
        let (bits, mut short) = (rows::bit_length(&self.limbs), Cow::Borrowed(values));
        for (index, value) in values.iter().enumerate().filter(|(_, value)| T::bit_length(value) > bits) {
            short.to_mut()[index] = self.reduce(context, T::negative(value), &Signed::of(value).magnitude)?;
        }
        Ok(short)
    }
}
