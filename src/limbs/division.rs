//! Quotients and remainders.

use crate::error::or_panic;
use crate::natural::divide::{self, quotient};
use crate::{Context, Error};
use alloc::{sync::Arc, vec::Vec};
use core::fmt;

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

/// Returns `a / b`, rounded down, without leading zeros.
///
/// Its time depends on the length of the quotient alone, unless `a` is next to a multiple of `b`. Then one product by all of
/// `b` decides. For a known multiple, [`div_exact`] spares that.
///
/// # Panics
/// If `b` is zero, or memory cannot be allocated.
///
/// ```
/// assert_eq!(cyclotome::limbs::div(&[7, 1], &[2]), [(1 << 63) + 3]);
/// ```
#[track_caller]
#[cfg_attr(on_demand, inline)]
pub fn div(a: &[u64], b: &[u64]) -> Vec<u64> {
    or_panic(Context::with_local(|context| context.limbs_div(a, b)))
}

/// Returns `a % b`, without leading zeros. For many remainders by one number, see [`Divisor`].
///
/// # Panics
/// If `b` is zero, or memory cannot be allocated.
///
/// ```
/// assert_eq!(cyclotome::limbs::rem(&[7, 1], &[10]), [3]);
/// ```
#[track_caller]
#[cfg_attr(on_demand, inline)]
pub fn rem(a: &[u64], b: &[u64]) -> Vec<u64> {
    or_panic(Context::with_local(|context| context.limbs_rem(a, b)))
}

/// Returns `a / b` for a multiple `a` of `b`, without leading zeros. It reads only the top limbs that the quotient needs.
///
/// If `b` does not divide `a`, the result is the quotient rounded either up or down.
///
/// # Panics
/// If `b` is zero, or memory cannot be allocated.
///
/// ```
/// assert_eq!(cyclotome::limbs::div_exact(&[0, 6], &[0, 3]), [2]);
/// ```
#[track_caller]
#[cfg_attr(on_demand, inline)]
pub fn div_exact(a: &[u64], b: &[u64]) -> Vec<u64> {
    or_panic(Context::with_local(|context| context.limbs_div_exact(a, b)))
}

/// A divisor prepared for many divisions. It keeps its reciprocal and, if it is long, the transforms of divisor and reciprocal.
///
/// It is immutable and cheap to clone. Dividends may have any length, and those twice as long as the divisor gain most.
///
/// ```
/// let divisor = cyclotome::limbs::Divisor::new(&[1, 1])?;
/// assert_eq!(divisor.div_rem(&[9, 4, 1]), (vec![3, 1], vec![6]));
/// # Ok::<(), cyclotome::Error>(())
/// ```
#[derive(Clone)]
pub struct Divisor(Arc<divide::Divisor>);

impl Divisor {
    /// Prepares a divisor.
    ///
    /// # Errors
    /// [`Error::DivisionByZero`], [`Error::OutOfMemory`] or [`Error::TooLarge`].
    ///
    /// ```
    /// assert_eq!(cyclotome::limbs::Divisor::new(&[0]).err(), Some(cyclotome::Error::DivisionByZero));
    /// ```
    #[cfg_attr(on_demand, inline)]
    pub fn new(d: &[u64]) -> Result<Self, Error> {
        Context::with_local(|context| context.limbs_divisor(d))
    }

    /// Returns the quotient and the remainder of `a`, without leading zeros.
    ///
    /// # Panics
    /// If memory cannot be allocated.
    ///
    /// ```
    /// assert_eq!(cyclotome::limbs::Divisor::new(&[10])?.div_rem(&[42]), (vec![4], vec![2]));
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[track_caller]
    pub fn div_rem(&self, a: &[u64]) -> (Vec<u64>, Vec<u64>) {
        or_panic(Context::with_local(|context| context.limbs_div_rem_by(a, self)))
    }

    /// Returns the remainder of `a`, without leading zeros.
    ///
    /// # Panics
    /// If memory cannot be allocated.
    ///
    /// ```
    /// assert_eq!(cyclotome::limbs::Divisor::new(&[10])?.rem(&[42]), [2]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[track_caller]
    #[cfg_attr(on_demand, inline)]
    pub fn rem(&self, a: &[u64]) -> Vec<u64> {
        match self.0.short_rem(a) {
            Some(rest) => rest,
            None => or_panic(Context::with_local(|context| self.0.rem(context, a))),
        }
    }
}

impl fmt::Debug for Divisor {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Divisor").field("len", &self.0.len()).finish_non_exhaustive()
    }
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

    /// The fallible form of [`limbs::div`](div()).
    ///
    /// # Errors
    /// [`Error::DivisionByZero`], or those of [`limbs_mul`](Self::limbs_mul).
    ///
    /// ```
    /// assert_eq!(cyclotome::Context::new().limbs_div(&[42], &[10])?, [4]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[cfg_attr(on_demand, inline)]
    pub fn limbs_div(&mut self, a: &[u64], b: &[u64]) -> Result<Vec<u64>, Error> {
        quotient::floor(self, a, b)
    }

    /// The fallible form of [`limbs::rem`](rem()).
    ///
    /// # Errors
    /// [`Error::DivisionByZero`], or those of [`limbs_mul`](Self::limbs_mul).
    ///
    /// ```
    /// assert_eq!(cyclotome::Context::new().limbs_rem(&[42], &[10])?, [2]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[cfg_attr(on_demand, inline)]
    pub fn limbs_rem(&mut self, a: &[u64], b: &[u64]) -> Result<Vec<u64>, Error> {
        divide::rem(self, a, b)
    }

    /// The fallible form of [`limbs::div_exact`](div_exact()).
    ///
    /// # Errors
    /// [`Error::DivisionByZero`], or those of [`limbs_mul`](Self::limbs_mul).
    ///
    /// ```
    /// assert_eq!(cyclotome::Context::new().limbs_div_exact(&[42], &[6])?, [7]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[cfg_attr(on_demand, inline)]
    pub fn limbs_div_exact(&mut self, a: &[u64], b: &[u64]) -> Result<Vec<u64>, Error> {
        quotient::rounded(self, a, b)
    }

    /// [`Divisor::new`], with the settings of this context.
    ///
    /// # Errors
    /// [`Error::DivisionByZero`], or those of [`limbs_mul`](Self::limbs_mul).
    ///
    /// ```
    /// assert_eq!(cyclotome::Context::new().limbs_divisor(&[10])?.rem(&[42]), [2]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[cfg_attr(on_demand, inline)]
    pub fn limbs_divisor(&mut self, d: &[u64]) -> Result<Divisor, Error> {
        Ok(Divisor(Arc::new(divide::Divisor::kept(self, d, 1)?)))
    }

    /// The fallible form of [`Divisor::div_rem`].
    ///
    /// # Errors
    /// Those of [`limbs_mul`](Self::limbs_mul).
    ///
    /// ```
    /// let divisor = cyclotome::limbs::Divisor::new(&[10])?;
    /// assert_eq!(cyclotome::Context::new().limbs_div_rem_by(&[42], &divisor)?, (vec![4], vec![2]));
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[cfg_attr(on_demand, inline)]
    pub fn limbs_div_rem_by(&mut self, a: &[u64], divisor: &Divisor) -> Result<(Vec<u64>, Vec<u64>), Error> {
        divisor.0.div_rem(self, a)
    }

    /// The fallible form of [`Divisor::rem`].
    ///
    /// # Errors
    /// Those of [`limbs_mul`](Self::limbs_mul).
    ///
    /// ```
    /// let divisor = cyclotome::limbs::Divisor::new(&[10])?;
    /// assert_eq!(cyclotome::Context::new().limbs_rem_by(&[42], &divisor)?, [2]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[cfg_attr(on_demand, inline)]
    pub fn limbs_rem_by(&mut self, a: &[u64], divisor: &Divisor) -> Result<Vec<u64>, Error> {
        divisor.0.short_rem(a).map_or_else(|| divisor.0.rem(self, a), Ok)
    }
}
