//! Division, roots, common divisors and modular powers.

use crate::error::or_panic;
use crate::natural::{divide, gcd, pow_mod, root};
use crate::{Context, Error};
use alloc::vec::Vec;

/// Returns `(a / b, a % b)`, without leading zeros.
///
/// # Panics
/// If `b` is zero, or memory cannot be allocated.
///
/// ```
/// assert_eq!(cyclotome::limbs::div_rem(&[7, 1], &[2]), (vec![(1 << 63) + 3], vec![1]));
/// ```
#[track_caller]
pub fn div_rem(a: &[u64], b: &[u64]) -> (Vec<u64>, Vec<u64>) {
    or_panic(Context::with_local(|context| context.limbs_div_rem(a, b)))
}

/// Returns the square root `s` of `a`, rounded down, and `a - s * s`, without leading zeros.
///
/// # Panics
/// If memory cannot be allocated.
///
/// ```
/// assert_eq!(cyclotome::limbs::sqrt_rem(&[5, 1]), (vec![1 << 32], vec![5]));
/// ```
pub fn sqrt_rem(a: &[u64]) -> (Vec<u64>, Vec<u64>) {
    or_panic(Context::with_local(|context| context.limbs_sqrt_rem(a)))
}

/// Returns the greatest common divisor, without leading zeros. That of `a` and zero is `a`.
///
/// # Panics
/// If memory cannot be allocated.
///
/// ```
/// assert_eq!(cyclotome::limbs::gcd(&[0, 3], &[18]), [6]);
/// ```
#[cfg_attr(on_demand, inline)]
pub fn gcd(a: &[u64], b: &[u64]) -> Vec<u64> {
    or_panic(Context::with_local(|context| context.limbs_gcd(a, b)))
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
    /// The fallible form of [`limbs::div_rem`](div_rem).
    ///
    /// # Errors
    /// [`Error::DivisionByZero`], or those of [`limbs_mul`](Self::limbs_mul).
    ///
    /// ```
    /// assert_eq!(cyclotome::Context::new().limbs_div_rem(&[7], &[0]), Err(cyclotome::Error::DivisionByZero));
    /// ```
    pub fn limbs_div_rem(&mut self, a: &[u64], b: &[u64]) -> Result<(Vec<u64>, Vec<u64>), Error> {
        divide::div_rem(self, a, b)
    }

    /// The fallible form of [`limbs::sqrt_rem`](sqrt_rem).
    ///
    /// # Errors
    /// Those of [`limbs_mul`](Self::limbs_mul).
    ///
    /// ```
    /// assert_eq!(cyclotome::Context::new().limbs_sqrt_rem(&[49])?, (vec![7], vec![]));
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn limbs_sqrt_rem(&mut self, a: &[u64]) -> Result<(Vec<u64>, Vec<u64>), Error> {
        root::sqrt_rem(self, a)
    }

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
        pow_mod::pow_mod(self, base, exponent, modulus)
    }
}
