//! A factor prepared for many products.

use crate::error::or_panic;
use crate::natural::mul::factor::Factor;
use crate::system::memory;
use crate::word::slices::trimmed;
use crate::{Context, Error};
use alloc::{sync::Arc, vec::Vec};
use core::fmt;

/// A factor prepared for many products. Each then needs two transforms in place of three.
///
/// It is immutable, cheap to clone, and keeps about three times the memory of one product's result.
///
/// ```
/// use cyclotome::limbs::{self, Prepared};
/// let (factor, other) = (vec![3; 1000], vec![5; 1000]);
/// let prepared = Prepared::new(&factor, other.len());
/// assert_eq!(prepared.mul(&other), limbs::mul(&factor, &other));
/// ```
#[derive(Clone)]
pub struct Prepared {
    factor: Arc<Factor>,
    /// The limbs of the factor as it was given, with its leading zeros.
    len: usize,
}

impl Prepared {
    /// Prepares `factor` for products by numbers of about `other_len` limbs, or a little fewer. That is only a hint:
    /// other lengths work too, at about the cost of a plain product.
    ///
    /// # Panics
    /// If memory cannot be allocated.
    ///
    /// ```
    /// assert_eq!(cyclotome::limbs::Prepared::new(&[6], 1).mul(&[7]), [42, 0]);
    /// ```
    #[track_caller]
    pub fn new(factor: &[u64], other_len: usize) -> Self {
        or_panic(Context::with_local(|context| context.limbs_prepare(factor, other_len)))
    }

    /// Returns the product of the factor and `other`, as [`mul`](super::mul) does.
    ///
    /// # Panics
    /// If memory cannot be allocated.
    ///
    /// ```
    /// assert_eq!(cyclotome::limbs::Prepared::new(&[6], 1).mul(&[1, 1]), [6, 6, 0]);
    /// ```
    #[track_caller]
    pub fn mul(&self, other: &[u64]) -> Vec<u64> {
        or_panic(Context::with_local(|context| context.limbs_mul_prepared(self, other)))
    }
}

impl fmt::Debug for Prepared {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Prepared").field("len", &self.len).finish_non_exhaustive()
    }
}

impl Context {
    /// The fallible form of [`Prepared::new`].
    ///
    /// # Errors
    /// [`Error::OutOfMemory`] or [`Error::TooLarge`].
    ///
    /// ```
    /// let prepared = cyclotome::Context::new().limbs_prepare(&[6], 1)?;
    /// assert_eq!(prepared.mul(&[7]), [42, 0]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn limbs_prepare(&mut self, factor: &[u64], other_len: usize) -> Result<Prepared, Error> {
        let prepared = Factor::new(self, memory::copy(trimmed(factor))?, other_len, usize::MAX)?;
        Ok(Prepared { factor: Arc::new(prepared), len: factor.len() })
    }

    /// The fallible form of [`Prepared::mul`].
    ///
    /// # Errors
    /// As [`limbs_mul`](Self::limbs_mul).
    ///
    /// ```
    /// let mut context = cyclotome::Context::new();
    /// let prepared = context.limbs_prepare(&[6], 1)?;
    /// assert_eq!(context.limbs_mul_prepared(&prepared, &[7])?, [42, 0]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn limbs_mul_prepared(&mut self, prepared: &Prepared, other: &[u64]) -> Result<Vec<u64>, Error> {
        let (mut out, other) = (memory::zeros(prepared.len + other.len())?, trimmed(other));
        prepared.factor.mul_into(self, &mut out[..prepared.factor.limbs.len() + other.len()], other)?;
        Ok(out)
    }
}
