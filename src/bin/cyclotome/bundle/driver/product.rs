//! Stands in for the library's module of this name.

use crate::number::Coefficient;
use crate::{Context, Error};

/// Refuses a modulus below 1.
pub fn word_modulus<T: Coefficient>(_: &mut Context, modulus: &T) -> Result<(), Error> {
    if let (false, 1..) = modulus.sign_and_magnitude() { Ok(()) } else { Err(Error::ModulusNotPositive) }
}
