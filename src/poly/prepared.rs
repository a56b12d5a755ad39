//! Factors that keep their transforms.

use super::Part;
use crate::engine::kept::KeptTransform;
use crate::error::or_panic;
use crate::polynomial::product::{self, Request, big_modulus::BigModulus};
use crate::{Coefficient, Context, Error};
use alloc::{sync::Arc, vec::Vec};
use core::fmt;

/// A factor prepared for many exact products. It is immutable and cheap to clone.
///
/// Transforms are kept for coefficients of up to about 180 bits. Products of larger ones cost what plain ones do.
///
/// ```
/// let prepared = cyclotome::poly::Prepared::new(&[1, -1], 4, 8);
/// assert_eq!(prepared.mul::<i64>(&[4, 3, 5, 6])?, [4, -1, 2, 1, -6]);
/// # Ok::<(), cyclotome::Error>(())
/// ```
#[derive(Clone)]
pub struct Prepared<T>(Arc<PreparedTerms<T>>);

struct PreparedTerms<T> {
    terms: Vec<T>,
    kept: Option<KeptTransform>,
}

impl<T: Coefficient> Prepared<T> {
    /// Prepares `factor` for products by about `other_len` terms of up to `other_bits` bits besides the sign. Others
    /// work too, at the cost of a plain product.
    ///
    /// # Panics
    /// If memory cannot be allocated.
    ///
    /// ```
    /// assert_eq!(cyclotome::poly::Prepared::new(&[6], 1, 3).mul(&[7]), Ok(vec![42]));
    /// ```
    pub fn new(factor: &[T], other_len: usize, other_bits: u32) -> Self {
        or_panic(Context::with_local(|context| Self::exact(context, factor.to_vec(), (other_len, other_bits.into()))))
    }

    fn exact(context: &mut Context, terms: Vec<T>, other: (usize, u64)) -> Result<Self, Error> {
        let kept = product::keep(context, &terms, other, Part::Full, None)?;
        Ok(Self(Arc::new(PreparedTerms { terms, kept })))
    }

    fn request<'a>(&'a self, other: &'a [T]) -> Request<'a, T> {
        Request::by_kept(other, &self.0.terms, Part::Full, self.0.kept.as_ref())
    }

    /// Returns the product of the factor and `other`, as [`mul`](super::mul) does.
    ///
    /// # Errors
    /// Those of [`mul`](super::mul).
    ///
    /// ```
    /// assert_eq!(cyclotome::poly::Prepared::new(&[6], 2, 3).mul(&[1, 2]), Ok(vec![6, 12]));
    /// ```
    pub fn mul<Out: Coefficient>(&self, other: &[T]) -> Result<Vec<Out>, Error> {
        Context::with_local(|context| context.poly_mul_prepared(self, other))
    }
}

/// A factor prepared for many products modulo one number. It is immutable and cheap to clone.
///
/// ```
/// let prepared = cyclotome::poly::PreparedMod::new(&[1, -1], 4, 7);
/// assert_eq!(prepared.mul(&[4, 3, 5, 6]), [4, 6, 2, 1, 1]);
/// ```
#[derive(Clone)]
pub struct PreparedMod<T> {
    factor: Prepared<T>,
    modulus: T,
}

impl<T: Coefficient> PreparedMod<T> {
    /// Prepares `factor` for products by about `other_len` terms. Others work too, at the cost of a plain product.
    ///
    /// # Panics
    /// If `modulus` is below 1, or memory cannot be allocated.
    ///
    /// ```
    /// assert_eq!(cyclotome::poly::PreparedMod::new(&[6], 1, 10).mul(&[7]), [2]);
    /// ```
    #[track_caller]
    pub fn new(factor: &[T], other_len: usize, modulus: T) -> Self {
        let factor = or_panic(Context::with_local(|context| {
            let other = (other_len, T::bit_length(&modulus));
            let kept = match product::word_modulus(context, &modulus)? {
                Some(word) if T::IS_WORD => product::keep(context, factor, other, Part::Full, Some(word))?,
                Some(word) => product::keep(context, &product::residues(factor, word)?, other, Part::Full, Some(word))?,
                None => {
                    let terms = BigModulus::new(&modulus, 1)?.congruent(context, factor)?.into_owned();
                    return Prepared::exact(context, terms, other);
                }
            };
            Ok(Prepared(Arc::new(PreparedTerms { terms: factor.to_vec(), kept })))
        }));
        Self { factor, modulus }
    }

    /// Returns the product of the factor and `other`, as [`mul_mod`](super::mul_mod) does.
    ///
    /// # Panics
    /// If memory cannot be allocated.
    ///
    /// ```
    /// assert_eq!(cyclotome::poly::PreparedMod::new(&[6], 2, 10).mul(&[1, 2]), [6, 2]);
    /// ```
    pub fn mul(&self, other: &[T]) -> Vec<T> {
        or_panic(Context::with_local(|context| context.poly_mul_prepared_mod(self, other)))
    }
}

impl<T> fmt::Debug for Prepared<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Prepared").field("len", &self.0.terms.len()).finish_non_exhaustive()
    }
}

impl<T: fmt::Debug> fmt::Debug for PreparedMod<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("PreparedMod")
            .field("len", &self.factor.0.terms.len())
            .field("modulus", &self.modulus)
            .finish_non_exhaustive()
    }
}

impl Context {
    /// [`Prepared::mul`], in this context.
    ///
    /// # Errors
    /// As [`poly_mul`](Self::poly_mul).
    ///
    /// ```
    /// let prepared = cyclotome::poly::Prepared::new(&[6], 1, 3);
    /// assert_eq!(cyclotome::Context::new().poly_mul_prepared(&prepared, &[7]), Ok(vec![42]));
    /// ```
    pub fn poly_mul_prepared<T: Coefficient, Out: Coefficient>(
        &mut self,
        prepared: &Prepared<T>,
        other: &[T],
    ) -> Result<Vec<Out>, Error> {
        prepared.request(other).exact(self)
    }

    /// The fallible form of [`PreparedMod::mul`].
    ///
    /// # Errors
    /// As [`limbs_mul`](Self::limbs_mul).
    ///
    /// ```
    /// let prepared = cyclotome::poly::PreparedMod::new(&[6], 1, 10);
    /// assert_eq!(cyclotome::Context::new().poly_mul_prepared_mod(&prepared, &[7]), Ok(vec![2]));
    /// ```
    pub fn poly_mul_prepared_mod<T: Coefficient>(
        &mut self,
        prepared: &PreparedMod<T>,
        other: &[T],
    ) -> Result<Vec<T>, Error> {
        prepared.factor.request(other).reduced(self, &prepared.modulus)
    }
}
