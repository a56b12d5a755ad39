//! Common divisors, modular inverses and modular powers.

use super::BigInteger;
use super::fallible::build;
use crate::error::or_panic;
use crate::natural::gcd::bezout;
use crate::natural::{Natural, Signed, magnitude};
use crate::{Context, Error};
use num_integer::ExtendedGcd;

/// Returns the greatest common divisor, which is never negative. That of `a` and zero is the magnitude of `a`.
///
/// # Panics
/// If memory cannot be allocated.
///
/// ```
/// use num_bigint::BigInt;
/// assert_eq!(cyclotome::int::gcd(&BigInt::from(-12), &BigInt::from(18)), BigInt::from(6));
/// ```
#[track_caller]
pub fn gcd<T: BigInteger>(a: &T, b: &T) -> T {
    or_panic(Context::with_local(|context| context.int_gcd(a, b)))
}

/// Returns the greatest common divisor with the `x` and `y` for which it is `a * x + b * y`, as num-integer's
/// `extended_gcd` does. All three are `BigInt`, since one of `x` and `y` is usually negative.
///
/// # Panics
/// If memory cannot be allocated.
///
/// ```
/// use num_bigint::BigInt;
/// let bezout = cyclotome::int::extended_gcd(&BigInt::from(240), &BigInt::from(46));
/// assert_eq!([bezout.gcd, bezout.x, bezout.y], [2, -9, 47].map(BigInt::from));
/// ```
#[track_caller]
pub fn extended_gcd<T: BigInteger>(a: &T, b: &T) -> ExtendedGcd<T::WithSign> {
    or_panic(Context::with_local(|context| context.int_extended_gcd(a, b)))
}

/// Returns the inverse of `a` modulo `modulus`, or `None` if they share a factor, as num-bigint's `modinv` does.
///
/// The inverse has the sign of the modulus and a smaller magnitude. The one exception is num-bigint's too: modulo 1 or
/// -1, it is the modulus itself if exactly one operand is negative.
///
/// # Panics
/// If `modulus` is zero, or memory cannot be allocated.
///
/// ```
/// use num_bigint::BigInt;
/// assert_eq!(cyclotome::int::inverse_mod(&BigInt::from(3), &BigInt::from(10)), Some(7.into()));
/// assert_eq!(cyclotome::int::inverse_mod(&BigInt::from(4), &BigInt::from(10)), None);
/// ```
#[track_caller]
pub fn inverse_mod<T: BigInteger>(a: &T, modulus: &T) -> Option<T> {
    or_panic(Context::with_local(|context| context.int_inverse_mod(a, modulus)))
}

/// Returns `base` to the power `exponent`, modulo `modulus`, as num-bigint's `modpow` does: the result is zero or has
/// the sign of the modulus.
///
/// This is variable-time: its time and memory accesses depend on all three values, so do not give it secrets.
///
/// # Panics
/// If `exponent` is negative, `modulus` is zero, or memory cannot be allocated.
///
/// ```
/// use num_bigint::BigInt;
/// let [base, exponent, modulus] = [-2, 11, 1000].map(BigInt::from);
/// assert_eq!(cyclotome::int::pow_mod(&base, &exponent, &modulus), BigInt::from(952));
/// ```
#[track_caller]
pub fn pow_mod<T: BigInteger>(base: &T, exponent: &T, modulus: &T) -> T {
    or_panic(Context::with_local(|context| context.int_pow_mod(base, exponent, modulus)))
}

/// Returns `residue`, or its negative, as a number between zero and `modulus`.
fn towards_modulus<T: BigInteger>(negative: bool, residue: Natural, modulus: &T) -> Result<T, Error> {
    let mut value = Signed { negative, magnitude: residue };
    if negative != T::negative(modulus) {
        value.add(T::negative(modulus), &magnitude(modulus)?)?;
    }
    build(T::negative(modulus), &value.magnitude)
}

impl Context {
    /// The fallible form of [`int::gcd`](gcd).
    ///
    /// # Errors
    /// Those of [`limbs_mul`](Self::limbs_mul).
    ///
    /// ```
    /// # use {cyclotome::Context, num_bigint::BigInt};
    /// assert_eq!(Context::new().int_gcd(&BigInt::from(-4), &BigInt::from(0))?, 4.into());
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn int_gcd<T: BigInteger>(&mut self, a: &T, b: &T) -> Result<T, Error> {
        let gcd = self.limbs_gcd(&magnitude(a)?, &magnitude(b)?)?;
        build(false, &gcd)
    }

    /// The fallible form of [`int::extended_gcd`](extended_gcd).
    ///
    /// # Errors
    /// Those of [`limbs_mul`](Self::limbs_mul).
    ///
    /// ```
    /// # use {cyclotome::Context, num_bigint::{BigInt, BigUint}};
    /// assert_eq!(Context::new().int_extended_gcd(&BigUint::from(5u8), &BigUint::from(3u8))?.x, BigInt::from(-1));
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn int_extended_gcd<T: BigInteger>(&mut self, a: &T, b: &T) -> Result<ExtendedGcd<T::WithSign>, Error> {
        let (gcd, [x, y]) = bezout::extended_gcd(self, &magnitude(a)?, &magnitude(b)?)?;
        Ok(ExtendedGcd {
            gcd: build(false, &gcd)?,
            x: build(x.negative != T::negative(a), &x.magnitude)?,
            y: build(y.negative != T::negative(b), &y.magnitude)?,
        })
    }

    /// The fallible form of [`int::inverse_mod`](inverse_mod).
    ///
    /// # Errors
    /// [`Error::ModulusNotPositive`] if `modulus` is zero, or those of [`limbs_mul`](Self::limbs_mul).
    ///
    /// ```
    /// # use {cyclotome::Context, num_bigint::BigInt};
    /// assert_eq!(Context::new().int_inverse_mod(&BigInt::from(3), &BigInt::from(-10))?, Some((-3).into()));
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn int_inverse_mod<T: BigInteger>(&mut self, a: &T, modulus: &T) -> Result<Option<T>, Error> {
        let inverse = bezout::inverse_mod(self, &magnitude(a)?, &magnitude(modulus)?)?;
        inverse.map(|inverse| towards_modulus(T::negative(a), inverse, modulus)).transpose()
    }

    /// The fallible form of [`int::pow_mod`](pow_mod), which is variable-time.
    ///
    /// # Errors
    /// [`Error::NegativeExponent`], [`Error::ModulusNotPositive`] if `modulus` is zero, or those of
    /// [`limbs_mul`](Self::limbs_mul).
    ///
    /// ```
    /// # use {cyclotome::Context, num_bigint::BigInt};
    /// let [base, exponent, modulus] = [3, 4, 7].map(BigInt::from);
    /// assert_eq!(Context::new().int_pow_mod(&base, &exponent, &modulus)?, 4.into());
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn int_pow_mod<T: BigInteger>(&mut self, base: &T, exponent: &T, modulus: &T) -> Result<T, Error> {
        if T::negative(exponent) {
            return Err(Error::NegativeExponent);
        }
        let power = self.limbs_pow_mod(&magnitude(base)?, &magnitude(exponent)?, &magnitude(modulus)?)?;
        let odd_exponent = T::magnitude(exponent).next().is_some_and(|lowest| lowest % 2 == 1);
        if power.is_empty() {
            return Ok(T::default());
        }
        towards_modulus(T::negative(base) && odd_exponent, power, modulus)
    }
}
