//! Common divisors, modular inverses and modular powers.

use crate::error::or_panic;
use crate::natural::gcd::{self, bezout};
use crate::natural::modular;
use crate::{Context, Error};
use alloc::vec::Vec;

/// Returns the greatest common divisor, without leading zeros. That of `a` and zero is `a`.
///
/// # Panics
/// If memory cannot be allocated.
///
/// ```
/// assert_eq!(cyclotome::limbs::gcd(&[0, 3], &[18]), [6]);
/// ```
#[track_caller]
#[cfg_attr(on_demand, inline)]
pub fn gcd(a: &[u64], b: &[u64]) -> Vec<u64> {
    or_panic(Context::with_local(|context| context.limbs_gcd(a, b)))
}

/// A greatest common divisor and its cofactors, from [`extended_gcd`]: `gcd = ±a x ± b y`. No limbs have leading zeros.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bezout {
    /// The greatest common divisor of `a` and `b`.
    pub gcd: Vec<u64>,
    /// The magnitude of the cofactor of `a`.
    pub x: Vec<u64>,
    /// Whether the cofactor of `a` is below zero.
    pub x_negative: bool,
    /// The magnitude of the cofactor of `b`.
    pub y: Vec<u64>,
    /// Whether the cofactor of `b` is below zero.
    pub y_negative: bool,
}

/// Returns the greatest common divisor, with the cofactors that Euclid's algorithm finds.
///
/// # Panics
/// If memory cannot be allocated.
///
/// ```
/// // 2 = -9 * 240 + 47 * 46
/// let found = cyclotome::limbs::extended_gcd(&[240], &[46]);
/// assert_eq!((found.gcd, found.x, found.y), (vec![2], vec![9], vec![47]));
/// assert!(found.x_negative && !found.y_negative);
/// ```
#[track_caller]
#[cfg_attr(on_demand, inline)]
pub fn extended_gcd(a: &[u64], b: &[u64]) -> Bezout {
    or_panic(Context::with_local(|context| context.limbs_extended_gcd(a, b)))
}

/// Returns the inverse of `a` below `modulus`, without leading zeros, or `None` if they share a factor. Modulo 1 it is zero.
///
/// This is variable-time, so do not give it secrets.
///
/// # Panics
/// If `modulus` is zero, or memory cannot be allocated.
///
/// ```
/// assert_eq!(cyclotome::limbs::inverse_mod(&[3], &[10]), Some(vec![7]));
/// assert_eq!(cyclotome::limbs::inverse_mod(&[4], &[10]), None);
/// ```
#[track_caller]
#[cfg_attr(on_demand, inline)]
pub fn inverse_mod(a: &[u64], modulus: &[u64]) -> Option<Vec<u64>> {
    or_panic(Context::with_local(|context| context.limbs_inverse_mod(a, modulus)))
}

/// Returns `base` to the power `exponent`, modulo `modulus`, without leading zeros. The modulus may be odd or even.
/// Zero to the power 0 is 1.
///
/// This is variable-time: its time and memory accesses depend on all three values, so do not give it secrets.
///
/// # Panics
/// If `modulus` is zero, or memory cannot be allocated.
///
/// ```
/// assert_eq!(cyclotome::limbs::pow_mod(&[2], &[10], &[1000]), [24]);
/// ```
#[track_caller]
#[cfg_attr(on_demand, inline)]
pub fn pow_mod(base: &[u64], exponent: &[u64], modulus: &[u64]) -> Vec<u64> {
    or_panic(Context::with_local(|context| context.limbs_pow_mod(base, exponent, modulus)))
}

impl Context {
    /// The fallible form of [`limbs::gcd`](gcd()).
    ///
    /// # Errors
    /// Those of [`limbs_mul`](Self::limbs_mul).
    ///
    /// ```
    /// assert_eq!(cyclotome::Context::new().limbs_gcd(&[12], &[18])?, [6]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[cfg_attr(on_demand, inline)]
    pub fn limbs_gcd(&mut self, a: &[u64], b: &[u64]) -> Result<Vec<u64>, Error> {
        gcd::gcd(self, a, b)
    }

    /// The fallible form of [`limbs::pow_mod`](pow_mod()), which is variable-time.
    ///
    /// # Errors
    /// [`Error::ModulusNotPositive`] if `modulus` is zero, or those of [`limbs_mul`](Self::limbs_mul).
    ///
    /// ```
    /// assert_eq!(cyclotome::Context::new().limbs_pow_mod(&[3], &[4], &[7])?, [4]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[cfg_attr(on_demand, inline)]
    pub fn limbs_pow_mod(&mut self, base: &[u64], exponent: &[u64], modulus: &[u64]) -> Result<Vec<u64>, Error> {
        modular::pow_mod(self, base, exponent, modulus)
    }

    /// The fallible form of [`limbs::extended_gcd`](extended_gcd()).
    ///
    /// # Errors
    /// Those of [`limbs_mul`](Self::limbs_mul).
    ///
    /// ```
    /// assert_eq!(cyclotome::Context::new().limbs_extended_gcd(&[240], &[46])?.y, [47]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[cfg_attr(on_demand, inline)]
    pub fn limbs_extended_gcd(&mut self, a: &[u64], b: &[u64]) -> Result<Bezout, Error> {
        let (gcd, [x, y]) = bezout::extended_gcd(self, a, b)?;
        Ok(Bezout { gcd, x_negative: x.is_negative(), y_negative: y.is_negative(), x: x.magnitude, y: y.magnitude })
    }

    /// The fallible form of [`limbs::inverse_mod`](inverse_mod()).
    ///
    /// # Errors
    /// [`Error::ModulusNotPositive`] if `modulus` is zero, or those of [`limbs_mul`](Self::limbs_mul).
    ///
    /// ```
    /// assert_eq!(cyclotome::Context::new().limbs_inverse_mod(&[3], &[10])?, Some(vec![7]));
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[cfg_attr(on_demand, inline)]
    pub fn limbs_inverse_mod(&mut self, a: &[u64], modulus: &[u64]) -> Result<Option<Vec<u64>>, Error> {
        bezout::inverse_mod(self, a, modulus)
    }
}
