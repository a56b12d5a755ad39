//! Stands in for the library's module of this name, which gives series and trees their products.

use crate::polynomial::convolver::Convolver;
use crate::setup::{convolver, ring};
use crate::{Error, Word};

/// Runs `work` with products of up to `len` terms modulo `prime`.
pub fn with_convolver<W: Word, R>(
    prime: W,
    len: usize,
    work: impl FnOnce(&dyn Convolver<W>) -> Result<R, Error>,
) -> Result<R, Error> {
    let modulus = prime.into();
    if modulus == 0 || !ring(modulus as u32).is_prime {
        return Err(Error::NotPrime { modulus });
    }
    // The cast cannot fail, since `u32` is the only `Word` in the contest file.
    let any: &dyn std::any::Any = &(Box::new(convolver(ring(modulus as u32), len)) as Box<dyn Convolver<u32>>);
    work(&**any.downcast_ref::<Box<dyn Convolver<W>>>().unwrap())
}

/// The library checks here that a tree would fit in memory. A submission has no use for that error.
pub fn probe_tree<W>(_points: usize) -> Result<(), Error> {
    Ok(())
}
