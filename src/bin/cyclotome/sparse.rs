//! Polynomials as maps of their nonzero terms, so that a high degree costs nothing.

use crate::capacity;
use crate::dense::{self, Dense};
use cyclotome::{Context, Error, poly::Part};
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use std::collections::BTreeMap;

/// The sum of two degrees below this limit is a degree that the library accepts.
const PAGE: usize = usize::MAX / 2;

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

    /// Multiplies by the library's sparse product, and reduces the degrees as `part` asks.
    pub fn mul(self, other: Self, context: &mut Context, part: Part) -> Result<Self, Error> {
        let [a_least, b_least] = [&self, &other].map(|sparse| sparse.terms.keys().next().cloned().unwrap_or_default());
        let steps = self.terms.keys().map(|degree| degree - &a_least);
        let steps = steps.chain(other.terms.keys().map(|degree| degree - &b_least));
        let unit = steps.fold(BigUint::ZERO, |unit, step| unit.gcd(&step)).max(1u8.into());
        let (a, b, least) = (self.into_pages(&a_least, &unit), other.into_pages(&b_least, &unit), a_least + b_least);
        let mut product = Self::default();
        for ((a_page, a), (b_page, b)) in a.iter().flat_map(|a| b.iter().map(move |b| (a, b))) {
            for (place, coefficient) in context.poly_mul_sparse(a, b)? {
                product.add(((a_page + b_page) * PAGE + place) * &unit + &least, coefficient, part);
            }
        }
        Ok(product)
    }

    /// Brings degrees of any size into the library's range: each is `least + (page * PAGE + place) * unit`. Returns the
    /// places and coefficients on each page. There is one page, unless the degrees lie astronomically far apart.
    fn into_pages(self, least: &BigUint, unit: &BigUint) -> BTreeMap<BigUint, Vec<(usize, BigInt)>> {
        let mut pages = BTreeMap::<_, Vec<_>>::new();
        for (degree, coefficient) in self.terms {
            let (page, place) = ((degree - least) / unit).div_rem(&PAGE.into());
            pages.entry(page).or_default().push((place.try_into().expect("a place is below PAGE"), coefficient));
        }
        pages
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
