//! A factor that keeps its transforms.

use super::pack::LimbSource;
use super::transform::{Mode, Route};
use crate::engine::plan::Second;
use crate::engine::{Operand, Spectrum};
use crate::{Context, Error, thresholds};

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
