//! Stands in for the library's module of this name, which gives series and trees their products.

use crate::polynomial::convolver::Convolver;
use crate::setup::{convolver, ring};
use crate::word::Modulus;
use crate::{Error, Word};

pub fn checked_modulus(modulus: impl Into<u64> + Copy, _len: usize) -> Result<Modulus, Error> {
    if modulus.into() == 0 { Err(Error::ModulusNotPositive) } else { Ok(Modulus::new(modulus.into())) }
}

pub fn is_prime(modulus: Modulus) -> bool {
    ring(modulus.value as u32).is_prime
}

/// The least prime factor of the modulus, if it is below `bound`.
pub fn factor_below(modulus: Modulus, bound: usize) -> Option<u64> {
    (2..bound as u64).find(|trial| modulus.value % trial == 0)
}

/// Runs `work` with products of up to `len` terms.
pub fn with_convolver<W: Word, R>(
    modulus: Modulus,
    len: usize,
    work: impl FnOnce(&dyn Convolver<W>) -> Result<R, Error>,
) -> Result<R, Error> {
    // The cast cannot fail, since `u32` is the only `Word` in the contest file.
    let any: &dyn std::any::Any = &(Box::new(convolver(ring(modulus.value as u32), len)) as Box<dyn Convolver<u32>>);
    work(&**any.downcast_ref::<Box<dyn Convolver<W>>>().unwrap())
}

/// The library checks here that a tree would fit in memory. A submission has no use for that error.
pub fn probe_tree<W>(_points: usize) -> Result<(), Error> {
    Ok(())
}
