//! A factor that keeps its transforms.

use super::pack::LimbSource;
use super::transform::{Mode, Route};
use crate::engine::plan::Second;
use crate::engine::{Operand, Spectrum};
use crate::error::or_panic;
use crate::system::memory;
use crate::word::rows::trimmed;
use crate::{Context, Error, thresholds};
use alloc::{sync::Arc, vec::Vec};
use core::fmt;

/// The transforms of a factor, for products by numbers of up to `other_len` limbs.
pub struct Transformed {
    pub route: Route,
    spectrum: Spectrum,
    len: usize,
    other_len: usize,
}

impl Transformed {
    /// Transforms `factor`, unless that would not pay or not fit the memory limit. See `Route::new` for `cycle`.
    pub fn new(
        context: &mut Context,
        factor: &[u64],
        other_len: usize,
        cycle: Option<usize>,
    ) -> Result<Option<Self>, Error> {
        let len = factor.len();
        // With a third of the work saved, transforms pay sooner.
        let (long, short) = (len.max(other_len), len.min(other_len));
        if !thresholds::limbs_transform(context.backend(), long.saturating_add(long / 3), short + short / 3, false) {
            return Ok(None);
        }
        let resources = context.resources(len.saturating_add(other_len).saturating_mul(8));
        let route = match Route::new(resources, other_len, len, Second::Prepared, cycle) {
            Err(Error::MemoryLimit { .. }) => return Ok(None),
            route => route?,
        };
        let spectrum = context.spectrum(&route.plan, &LimbSource::new(context.isa, factor, route.radix))?;
        Ok(Some(Self { route, spectrum, len, other_len }))
    }

    /// Whether a fresh product by a number of `len` limbs would be no better.
    pub fn suits(&self, context: &Context, len: usize) -> bool {
        let cheaper = self.spectrum.pays(len + self.len, self.other_len + self.len);
        (1..=self.other_len).contains(&len) && cheaper && self.spectrum.suits(context)
    }

    /// Multiplies by a nonempty number of up to `other_len` limbs.
    pub fn mul(&self, context: &mut Context, out: &mut [u64], other: &[u64], mode: Mode) -> Result<(), Error> {
        let route = Route { plan: self.spectrum.plan_for(context), ..self.route };
        context.follow(&route, out, other, (Operand::Spectrum(&self.spectrum), self.len), mode)
    }
}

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
pub struct Prepared(Arc<(Vec<u64>, Option<Transformed>)>);

impl Prepared {
    /// Prepares `factor` for products by numbers of about `other_len` limbs, or a little fewer. Others work too, at
    /// the cost of a plain product.
    ///
    /// # Panics
    /// If memory cannot be allocated.
    ///
    /// ```
    /// assert_eq!(cyclotome::limbs::Prepared::new(&[6], 1).mul(&[7]), [42, 0]);
    /// ```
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
    pub fn mul(&self, other: &[u64]) -> Vec<u64> {
        or_panic(Context::with_local(|context| context.limbs_mul_prepared(self, other)))
    }
}

impl fmt::Debug for Prepared {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Prepared").field("len", &self.0.0.len()).finish_non_exhaustive()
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
        let transformed = Transformed::new(self, trimmed(factor), other_len, None)?;
        Ok(Prepared(Arc::new((memory::collect(factor.iter().copied())?, transformed))))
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
        let (factor, transformed) = &*prepared.0;
        let mut out = memory::zeros(factor.len() + other.len())?;
        match transformed {
            Some(transformed) if transformed.suits(self, trimmed(other).len()) => {
                transformed.mul(self, &mut out, trimmed(other), Mode::Overwrite)?;
            }
            _ => self.limbs_mul_into(&mut out, factor, other)?,
        }
        Ok(out)
    }
}
