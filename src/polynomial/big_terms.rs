//! `BigUint` as a term. Everything here is generic or inline, so only a program that uses it compiles it.
//!
//! num-bigint aborts when it cannot allocate, so the context's headroom is checked before each of its operations.

use super::element::{Element, Term};
use super::product::{Request, big_modulus::BigModulus};
use crate::natural::{add_at, gcd, magnitude};
use crate::number::{Integer, build, duplicate, limb_count};
use crate::system::memory;
use crate::word::Modulus;
use crate::word::slices::{self, Chains, Plain};
use crate::{Context, Error};
use alloc::vec::Vec;
use core::ops::{Add, Mul, Rem};

/// The most limbs of a modulus whose residues are multiplied on the stack.
const STACK_LIMBS: usize = 12;

/// A modulus as the caller's type, for num-bigint's operations, and as limbs, for ours.
pub struct TermModulus<T> {
    value: T,
    big: BigModulus,
}

impl<T: Integer + Default + Add<Output = T> + for<'a> Rem<&'a T, Output = T>> TermModulus<T> {
    /// The sum of the products of pairs of residues, reduced only once.
    fn dot<'a>(&mut self, context: &mut Context, pairs: impl Iterator<Item = (&'a T, &'a T)>) -> Result<T, Error>
    where
        &'a T: Mul<Output = T>,
    {
        if self.big.limbs.len() == 1 {
            context.headroom.allow(2)?;
            // `sum` would copy the first product into a zero, which costs an allocation.
            return Ok(pairs.map(|(x, y)| x * y).reduce(T::add).unwrap_or_default() % &self.value);
        }
        if self.big.limbs.len() <= STACK_LIMBS {
            let ([x_limbs, y_limbs], [sum, product]) = (&mut [[0; STACK_LIMBS]; 2], &mut [[0; 2 * STACK_LIMBS + 1]; 2]);
            let sum = &mut sum[..=2 * self.big.limbs.len()];
            for (x, y) in pairs {
                let (x, y) = (copied(x, x_limbs), copied(y, y_limbs));
                let product = &mut product[..x.len() + y.len()];
                context.product_into(product, x, y)?;
                Plain.add(sum, product);
            }
            return self.big.reduce(context, false, sum);
        }
        let mut sum = Vec::new();
        for (x, y) in pairs {
            add_at(&mut sum, &context.product(&magnitude(x)?, &magnitude(y)?)?, 0)?;
        }
        self.big.reduce(context, false, &sum)
    }
}

/// Copies the limbs of a `residue` that fits the `buffer`.
#[inline]
fn copied<'a, T: Integer>(residue: &T, buffer: &'a mut [u64; STACK_LIMBS]) -> &'a [u64] {
    let limbs = &mut buffer[..limb_count(residue)];
    limbs.iter_mut().zip(T::magnitude(residue)).for_each(|(limb, value)| *limb = value);
    limbs
}

fn invert<T: Integer>(context: &mut Context, element: &T, modulus: &[u64]) -> Result<T, Error> {
    let element = magnitude(element)?;
    if let Some(inverse) = gcd::bezout::inverse_mod(context, &element, modulus)? {
        return Ok(build(&mut context.headroom, false, &inverse)?.expect("the type holds any natural number"));
    }
    let factor = gcd::gcd(context, &element, modulus)?;
    Err(match *modulus {
        [modulus] => Error::NotInvertible { element: slices::bits_at(&element, 0), modulus, factor: factor[0] },
        _ => Error::NotInvertibleWide { factor_bits: slices::bit_length(&factor), factor_low: factor[0] },
    })
}

macro_rules! big_term {
    ($kind:ty) => {
        impl Element for $kind {}

        impl Term for $kind {
            type Modulus = TermModulus<Self>;

            #[inline]
            fn prepare(_: &mut Context, value: Self) -> Result<Self::Modulus, Error> {
                Ok(TermModulus { big: BigModulus::new(&value, usize::MAX)?, value })
            }

            #[inline]
            fn value(modulus: &Self::Modulus) -> &Self {
                &modulus.value
            }

            #[inline]
            fn word(_: &Self::Modulus) -> Option<Modulus> {
                None
            }

            #[inline]
            fn copy(context: &mut Context, terms: &[Self]) -> Result<Vec<Self>, Error> {
                memory::try_collect(terms.iter().map(|term| duplicate(&mut context.headroom, term)))
            }

            #[inline]
            fn residue(context: &mut Context, modulus: &mut Self::Modulus, x: &Self) -> Result<Self, Error> {
                if *x < modulus.value {
                    return duplicate(&mut context.headroom, x);
                }
                modulus.big.reduce(context, false, &magnitude(x)?)
            }

            #[inline]
            fn of_word(context: &mut Context, modulus: &mut Self::Modulus, word: u64) -> Result<Self, Error> {
                modulus.big.reduce(context, false, &[word])
            }

            #[inline]
            fn plus(context: &mut Context, modulus: &mut Self::Modulus, x: &Self, y: &Self) -> Result<Self, Error> {
                // A carry moves the sum to a block of twice the size.
                context.headroom.allow(3 * limb_count(x).max(limb_count(y)))?;
                let sum = x + y;
                Ok(if sum < modulus.value { sum } else { sum - &modulus.value })
            }

            #[inline]
            fn minus(context: &mut Context, modulus: &mut Self::Modulus, x: &Self, y: &Self) -> Result<Self, Error> {
                // A difference that is much shorter than its operands moves to a block of its own size.
                context.headroom.allow(2 * limb_count(if x < y { &modulus.value } else { x }))?;
                Ok(if x < y { &modulus.value - y + x } else { x - y })
            }

            #[inline]
            fn times(context: &mut Context, modulus: &mut Self::Modulus, x: &Self, y: &Self) -> Result<Self, Error> {
                modulus.dot(context, [(x, y)].into_iter())
            }

            #[inline]
            fn inverse(context: &mut Context, modulus: &mut Self::Modulus, x: &Self) -> Result<Self, Error> {
                invert(context, x, &modulus.big.limbs)
            }

            #[inline]
            fn product(
                context: &mut Context,
                modulus: &mut Self::Modulus,
                request: Request<Self>,
            ) -> Result<Vec<Self>, Error> {
                match modulus.big.limbs.len() {
                    1 => request.reduced(context, &modulus.value),
                    _ => request.reduced_big(context, &mut modulus.big),
                }
            }

            #[inline]
            fn recur(
                context: &mut Context,
                modulus: &mut Self::Modulus,
                terms: &mut [Self],
                factor: &[Self],
                weights: &[Self],
            ) -> Result<(), Error> {
                for i in 0..terms.len() {
                    let sum = modulus.dot(context, terms[..i].iter().rev().zip(factor.iter().skip(1)))?;
                    let rest = Self::minus(context, modulus, &terms[i], &sum)?;
                    terms[i] = Self::times(context, modulus, &rest, weights.get(i).unwrap_or(&weights[0]))?;
                }
                Ok(())
            }
        }
    };
}

#[cfg(feature = "num-bigint")]
big_term!(num_bigint::BigUint);
#[cfg(feature = "num-bigint-04")]
big_term!(num_bigint_04::BigUint);
