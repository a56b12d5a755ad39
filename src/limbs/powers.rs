//! Powers, products of many factors, and roots.

use crate::error::or_panic;
use crate::natural::{self, nth_root, power};
use crate::system::memory;
use crate::word::slices::trimmed;
use crate::{Context, Error};
use alloc::vec::Vec;

/// Returns `base` to the power `exponent`, without leading zeros. Zero to the power 0 is 1.
///
/// # Panics
/// If the result is too large, or memory cannot be allocated.
///
/// ```
/// assert_eq!(cyclotome::limbs::pow(&[1 << 32], 3), [0, 1 << 32]);
/// ```
#[track_caller]
#[cfg_attr(on_demand, inline)]
pub fn pow(base: &[u64], exponent: u64) -> Vec<u64> {
    or_panic(Context::with_local(|context| context.limbs_pow(base, exponent)))
}

/// Returns the product of all the factors, without leading zeros, by a balanced tree. That of none is 1.
///
/// # Panics
/// If memory cannot be allocated.
///
/// ```
/// assert_eq!(cyclotome::limbs::product([vec![6], vec![0, 7]]), [0, 42]);
/// ```
#[track_caller]
#[cfg_attr(on_demand, inline)]
pub fn product(factors: impl IntoIterator<Item = impl AsRef<[u64]>>) -> Vec<u64> {
    or_panic(Context::with_local(|context| context.limbs_product(factors)))
}

/// Returns the square root `s` of `a`, rounded down, and `a - s * s`, without leading zeros.
///
/// # Panics
/// If memory cannot be allocated.
///
/// ```
/// assert_eq!(cyclotome::limbs::sqrt_rem(&[5, 1]), (vec![1 << 32], vec![5]));
/// ```
#[track_caller]
pub fn sqrt_rem(a: &[u64]) -> (Vec<u64>, Vec<u64>) {
    or_panic(Context::with_local(|context| context.limbs_sqrt_rem(a)))
}

/// Returns the root of `a` of this degree, rounded down, without leading zeros.
///
/// # Panics
/// If `degree` is zero, or memory cannot be allocated.
///
/// ```
/// assert_eq!(cyclotome::limbs::root(&[999], 3), [9]);
/// assert_eq!(cyclotome::limbs::root(&[1000], 3), [10]);
/// ```
#[track_caller]
#[cfg_attr(on_demand, inline)]
pub fn root(a: &[u64], degree: u32) -> Vec<u64> {
    or_panic(Context::with_local(|context| context.limbs_root(a, degree)))
}

impl Context {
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
        natural::root::sqrt_rem(self, a)
    }

    /// The fallible form of [`limbs::pow`](pow()).
    ///
    /// # Errors
    /// Those of [`limbs_mul`](Self::limbs_mul).
    ///
    /// ```
    /// assert_eq!(cyclotome::Context::new().limbs_pow(&[3], 4)?, [81]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[cfg_attr(on_demand, inline)]
    pub fn limbs_pow(&mut self, base: &[u64], exponent: u64) -> Result<Vec<u64>, Error> {
        power::pow(self, base, exponent)
    }

    /// The fallible form of [`limbs::product`](product()).
    ///
    /// # Errors
    /// Those of [`limbs_mul`](Self::limbs_mul).
    ///
    /// ```
    /// assert_eq!(cyclotome::Context::new().limbs_product([[6], [7]])?, [42]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[cfg_attr(on_demand, inline)]
    pub fn limbs_product(&mut self, factors: impl IntoIterator<Item = impl AsRef<[u64]>>) -> Result<Vec<u64>, Error> {
        let mut product = power::RunningProduct::default();
        for factor in factors {
            match trimmed(factor.as_ref()) {
                [] => return Ok(Vec::new()),
                &[word] => product.push_word(self, word)?,
                limbs => product.push(self, memory::copy(limbs)?)?,
            }
        }
        product.finish(self)
    }

    /// The fallible form of [`limbs::root`](root()).
    ///
    /// # Errors
    /// [`Error::ZeroDegree`], or those of [`limbs_mul`](Self::limbs_mul).
    ///
    /// ```
    /// assert_eq!(cyclotome::Context::new().limbs_root(&[1000], 3)?, [10]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[cfg_attr(on_demand, inline)]
    pub fn limbs_root(&mut self, a: &[u64], degree: u32) -> Result<Vec<u64>, Error> {
        nth_root::root(self, a, degree)
    }
}
