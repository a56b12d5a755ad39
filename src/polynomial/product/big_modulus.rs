//! Reduction of operands and results by a modulus of any length.

use crate::natural::{Natural, Signed, divide, divide::Divisor, magnitude};
use crate::number::{Integer, build, duplicate};
use crate::system::memory;
use crate::word::slices;
use crate::{Context, Error, thresholds};
use alloc::borrow::Cow;

/// A quotient of fewer limbs is found in linear time, where a divisor that is prepared for long ones would use transforms.
const SHORT_QUOTIENT: usize = 16;

/// A positive modulus, as limbs.
pub struct BigModulus {
    pub limbs: Natural,
    /// About how many values will be reduced.
    uses: usize,
    /// Prepared when the first value reaches the modulus. Short values never pay for its reciprocal.
    divisor: Option<Divisor>,
}

impl BigModulus {
    pub fn new<T: Integer>(modulus: &T, uses: usize) -> Result<Self, Error> {
        Ok(Self { limbs: magnitude(modulus)?, uses, divisor: None })
    }

    /// The residue of the integer with this sign and magnitude, as the type of the modulus.
    pub fn reduce<T: Integer>(&mut self, context: &mut Context, negative: bool, magnitude: &[u64]) -> Result<T, Error> {
        let residue = self.residue(context, negative, slices::trimmed(magnitude))?;
        Ok(build(&mut context.headroom, false, &residue)?.expect("a residue is smaller than its modulus"))
    }

    fn residue<'a>(
        &mut self,
        context: &mut Context,
        negative: bool,
        value: &'a [u64],
    ) -> Result<Cow<'a, [u64]>, Error> {
        let len = self.limbs.len();
        let rest = if slices::compare(value, &self.limbs).is_lt() {
            Cow::Borrowed(value)
        } else if len >= thresholds::BARRETT_REPEATED && value.len() < len + SHORT_QUOTIENT {
            divide::div_rem(context, value, &self.limbs)?.1.into()
        } else {
            let divisor = match &mut self.divisor {
                Some(divisor) => divisor,
                // A table of powers costs about `len` divisions, so it pays only for several times as many uses.
                unset if len <= thresholds::MOST_FOLDED && self.uses > 8 * len => {
                    unset.insert(Divisor::kept(context, &self.limbs, 1)?)
                }
                unset => unset.insert(Divisor::new(context, &self.limbs, len + 1, self.uses)?),
            };
            divisor.short_rem(value).map_or_else(|| divisor.rem(context, value), Ok)?.into()
        };
        if !negative || rest.is_empty() {
            return Ok(rest);
        }
        let mut complement = Signed { negative: false, magnitude: memory::copy(&self.limbs)? };
        complement.add(true, &rest)?;
        Ok(complement.magnitude.into())
    }

    /// Values that are congruent to `values`, and no longer than the modulus.
    pub fn congruent<'a, T: Integer>(&mut self, context: &mut Context, values: &'a [T]) -> Result<Cow<'a, [T]>, Error> {
        let bits = slices::bit_length(&self.limbs);
        if values.iter().all(|value| T::bit_length(value) <= bits) {
            return Ok(Cow::Borrowed(values));
        }
        let shortened = |value| match T::bit_length(value) <= bits {
            true => duplicate(&mut context.headroom, value),
            false => self.reduce(context, T::negative(value), &magnitude(value)?),
        };
        memory::try_collect(values.iter().map(shortened)).map(Cow::Owned)
    }
}
