//! Stands in for the library's `Context`. With one thread and no memory limit, it has nothing to hold.

use crate::number::Coefficient;
use crate::{Error, poly};

pub struct Context;

impl Context {
    pub fn with_local<R>(work: impl FnOnce(&mut Self) -> R) -> R {
        work(&mut Self)
    }

    pub fn poly_mul<T: Coefficient, Out: Coefficient>(&mut self, a: &[T], b: &[T]) -> Result<Vec<Out>, Error> {
        poly::mul(a, b)
    }

    pub fn poly_mul_mod<T: Coefficient>(&mut self, a: &[T], b: &[T], modulus: T) -> Result<Vec<T>, Error> {
        Ok(poly::mul_mod(a, b, modulus))
    }
}
