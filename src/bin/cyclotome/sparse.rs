//! Polynomials as their terms that are not zero, so that a high degree costs nothing.

use crate::capacity;
use crate::dense::{self, Dense};
use cyclotome::{Context, Error, poly::Part};
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use std::collections::BTreeMap;

#[derive(Default)]
pub struct Sparse {
    /// The length as a list, which may end in zeros.
    pub len: BigUint,
    /// Coefficients by degree.
    pub terms: BTreeMap<BigUint, BigInt>,
}

impl From<Dense> for Sparse {
    fn from(dense: Dense) -> Self {
        let len = dense.len().into();
        let terms = dense.into_big().into_iter().enumerate().filter(|(_, value)| *value != BigInt::ZERO);
        Self { len, terms: terms.map(|(degree, value)| (degree.into(), value)).collect() }
    }
}

impl Sparse {
    /// Adds a term, after reducing its degree if `part` is cyclic or negacyclic.
    pub fn add(&mut self, degree: BigUint, coefficient: BigInt, part: Part) {
        let (degree, coefficient) = match part {
            Part::Cyclic(len) => (degree % len, coefficient),
            Part::Negacyclic(len) => {
                let (turns, degree) = degree.div_rem(&len.into());
                (degree, if turns.is_odd() { -coefficient } else { coefficient })
            }
            _ => (degree, coefficient),
        };
        if degree >= self.len {
            self.len = &degree + 1u8;
        }
        *self.terms.entry(degree).or_default() += coefficient;
    }

    /// Multiplies every term by every other.
    pub fn mul(&self, other: &Self, context: &mut Context, part: Part) -> Result<Self, Error> {
        let mut product = Self::default();
        for (degree, coefficient) in &self.terms {
            for (other_degree, other_coefficient) in &other.terms {
                product.add(degree + other_degree, context.int_mul(coefficient, other_coefficient)?, part);
            }
        }
        Ok(product)
    }

    pub fn reduce(&mut self, context: &mut Context, modulus: &BigInt) -> Result<(), Error> {
        for coefficient in self.terms.values_mut() {
            *coefficient = dense::residue(context, coefficient, modulus)?;
        }
        Ok(())
    }

    pub fn into_dense(self) -> Result<Dense, String> {
        let len = capacity::check_terms(&self.len, size_of::<BigInt>() + size_of::<u64>())?;
        let mut coefficients = vec![BigInt::ZERO; len];
        for (degree, coefficient) in self.terms {
            coefficients[usize::try_from(degree).expect("a degree is below the length")] = coefficient;
        }
        Ok(coefficients.into())
    }
}
