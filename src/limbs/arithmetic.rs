//! Division and roots.

use crate::error::or_panic;
use crate::natural::{divide, probe_for, root};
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
        probe_for(a.len())?;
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
        probe_for(a.len())?;
        root::sqrt_rem(self, a)
    }
}
