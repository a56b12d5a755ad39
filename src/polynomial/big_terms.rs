//! `BigUint` as a residue. Everything here is generic or inline, so only a program that uses it compiles it.

use super::provider::{Element, Provided};
use super::term::Term;
use crate::natural::gcd;
use crate::number::big::Native;
use crate::word::rows;
use crate::{Context, Error};

fn invert<T: Native>(element: &T, modulus: &T) -> Result<T, Error> {
    let ([element, modulus], context) = ([element, modulus].map(T::to_limbs), &mut Context::new().with_threads(1));
    if let Some(inverse) = gcd::bezout::inverse_mod(context, &element, &modulus)? {
        return Ok(T::from_magnitude(false, &inverse).expect("the type holds any natural number"));
    }
    let factor = gcd::gcd(context, &element, &modulus)?;
    Err(match modulus[..] {
        [modulus] => Error::NotInvertible { element: rows::bits_at(&element, 0), modulus, factor: factor[0] },
        _ => Error::NotInvertibleWide { factor_bits: rows::bit_length(&factor), factor_low: factor[0] },
    })
}

macro_rules! big_term {
    ($kind:ty) => {
        impl Element for $kind {}

        impl Provided for $kind {
            #[inline]
            fn prepare(_: &mut Context, modulus: Self) -> Self {
                modulus
            }
        }

        impl Term for $kind {
            type Modulus = Self;

            #[inline]
            fn of_word(word: u64, modulus: &Self) -> Self {
                Self::from(word) % modulus
            }

            #[inline]
            fn of_modulus(modulus: &Self) -> Self {
                modulus.clone()
            }

            #[inline]
            fn residue(&self, modulus: &Self) -> Self {
                self % modulus
            }

            #[inline]
            fn plus(&self, other: &Self, modulus: &Self) -> Self {
                let sum = self + other;
                if sum < *modulus { sum } else { sum - modulus }
            }

            #[inline]
            fn minus(&self, other: &Self, modulus: &Self) -> Self {
                if self < other { modulus - other + self } else { self - other }
            }

            #[inline]
            fn times(&self, other: &Self, modulus: &Self) -> Self {
                self * other % modulus
            }

            fn dot<'a>(pairs: impl Iterator<Item = (&'a Self, &'a Self)>, modulus: &Self) -> Self {
                pairs.map(|(x, y)| x * y).sum::<Self>() % modulus
            }

            #[inline]
            fn inverse(&self, modulus: &Self) -> Result<Self, Error> {
                invert(self, modulus)
            }
        }
    };
}

#[cfg(feature = "num-bigint")]
big_term!(num_bigint::BigUint);
#[cfg(feature = "num-bigint-04")]
big_term!(num_bigint_04::BigUint);
