//! Stands in for the library's module of this name. One blanket `impl` covers the primitive integers, by their
//! conversions.

use crate::Error;
use crate::system::memory::Headroom;

pub fn duplicate<T: Copy>(_: &mut Headroom, value: &T) -> Result<T, Error> {
    Ok(*value)
}

pub trait Coefficient:
    Copy + Default + TryInto<i128> + TryInto<u128> + TryFrom<u32> + TryFrom<i128> + TryFrom<u128>
{
    fn sign_and_magnitude(self) -> (bool, u128) {
        match TryInto::<i128>::try_into(self) {
            Ok(value) => (value < 0, value.unsigned_abs()),
            Err(_) => (false, self.try_into().ok().unwrap()),
        }
    }

    /// The value modulo 2^128.
    fn low_bits(self) -> i128 {
        self.try_into().unwrap_or_else(|_| self.sign_and_magnitude().1 as i128)
    }

    /// Returns `None` if the value does not fit.
    fn from_magnitude(negative: bool, magnitude: u128) -> Option<Self> {
        if !negative {
            return Self::try_from(magnitude).ok();
        }
        Self::try_from((magnitude as i128).wrapping_neg()).ok().filter(|_| magnitude <= 1 << 127)
    }

    /// Keeps the low bits of `bits` that fit the type.
    fn from_low_bits(bits: u128) -> Self {
        let spare = 128 - 8 * size_of::<Self>();
        // Only a signed type can refuse the bits extended with zeros. It then takes them extended with their sign.
        let unsigned = Self::try_from(bits << spare >> spare).ok();
        unsigned.or_else(|| Self::try_from((bits << spare) as i128 >> spare).ok()).unwrap()
    }

    fn zeros(len: usize) -> Result<Vec<Self>, Error> {
        Ok(vec![Self::default(); len])
    }
}

impl<T> Coefficient for T where
    T: Copy + Default + TryInto<i128> + TryInto<u128> + TryFrom<u32> + TryFrom<i128> + TryFrom<u128>
{
}
