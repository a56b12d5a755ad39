//! Stands in for the library's module of this name, which gives series and trees their products.

use crate::polynomial::convolver::Convolver;
use crate::polynomial::footprint::Sizes;
use crate::polynomial::term::Term;
use crate::setup::{convolver, ring};
use crate::word::Modulus;
use crate::{Context, Error, Word};
use std::any::Any;

/// A coefficient of a series. In the contest file only `u32` is one.
pub trait Element: Term {
    fn prepared(self) -> Self::Modulus;
}

impl<W: Word> Element for W {
    fn prepared(self) -> Modulus {
        Modulus::new(self.into())
    }
}

pub fn checked_modulus<T: Element>(_: &mut Context, modulus: T, _: usize) -> Result<T::Modulus, Error> {
    if modulus == T::default() { Err(Error::ModulusNotPositive) } else { Ok(modulus.prepared()) }
}

pub fn is_prime(_: &mut Context, modulus: Modulus) -> bool {
    ring(modulus.value as u32).is_prime
}

/// The least prime factor of the modulus, if it is below `bound`.
pub fn factor_below(_: &mut Context, modulus: Modulus, bound: usize) -> Option<u64> {
    (2..bound as u64).find(|trial| modulus.value % trial == 0)
}

/// Runs `work` on terms of these `sizes`.
pub fn with_convolver<T: Element, R>(
    _: &mut Context,
    modulus: &T::Modulus,
    sizes: Sizes,
    work: impl FnOnce(&dyn Convolver<T>) -> Result<R, Error>,
) -> Result<R, Error> {
    // The casts cannot fail, since `T` is `u32`.
    let modulus = *<dyn Any>::downcast_ref(&T::of_modulus(modulus)).unwrap();
    let narrow: Box<dyn Convolver<u32>> = Box::new(convolver(ring(modulus), sizes.product));
    work(&**<dyn Any>::downcast_ref::<Box<dyn Convolver<T>>>(&narrow).unwrap())
}
