//! Products modulo any number, from the caller's types to columns and back.

use super::column::{Loaded, Ring};
use super::exact::Request;
use crate::natural::{Natural, Signed, divide::Divisor};
use crate::number::Integer;
use crate::system::memory;
use crate::word::rows;
use crate::{Context, Error};
use alloc::{borrow::Cow, vec::Vec};

/// Returns the modulus if it fits a word.
#[track_caller]
pub fn word_modulus<T: Integer>(modulus: &T) -> Option<u64> {
    assert!(!T::negative(modulus) && T::bit_length(modulus) > 0, "the modulus is not positive");
    T::magnitude(modulus).next().filter(|_| T::bit_length(modulus) <= 64)
}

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

    fn reduce<T: Integer>(&self, context: &mut Context, negative: bool, magnitude: &[u64]) -> Result<T, Error> {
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

impl<T: Integer> Request<'_, T> {
    #[track_caller]
    pub fn reduced(&self, context: &mut Context, modulus: &T) -> Result<Vec<T>, Error> {
        let Some(word) = word_modulus(modulus) else { return self.reduced_wide(context, modulus) };
        let classified = context.kernels.classify(word);
        if let Some(product) = self.direct(context, classified)? {
            return Ok(product);
        }
        let (modulus, ring) = (classified.0, Ring::Modular(classified.0));
        self.with_columns(
            context,
            ring,
            |values| Loaded::congruent(values, modulus),
            |context, operands| {
                if T::memory(&[]).is_some() {
                    return self.fill_words(context, operands, ring);
                }
                let table = self.fill_table(context, operands, ring, 0)?;
                memory::collect(table.limbs.iter().map(|&word| T::wrap(word.into())))
            },
        )
    }

    fn reduced_wide(&self, context: &mut Context, modulus: &T) -> Result<Vec<T>, Error> {
        let modulus = WideModulus::new(context, modulus, self.len()?)?;
        let a = modulus.congruent(context, self.a)?;
        let b = (!core::ptr::eq(self.a, self.b)).then(|| modulus.congruent(context, self.b)).transpose()?;
        let request = Request { a: &a, b: b.as_ref().unwrap_or(&a), ..*self };
        request.map_exact(context, |context, _, negative, magnitude| modulus.reduce(context, negative, magnitude))
    }
}
