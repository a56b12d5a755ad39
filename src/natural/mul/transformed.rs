//! A factor that keeps its transforms.

use super::pack::LimbSource;
use super::transform::{Cutting, Mode};
use crate::engine::layout::GRAIN;
use crate::engine::pipeline::{Multiplier, Spectrum};
use crate::engine::planner::{self, Pairing};
use crate::engine::scheme::Scheme;
use crate::{Context, Error, thresholds};

/// The transforms of a factor, for products by numbers of about `other_len` limbs.
pub struct Transformed {
    pub cutting: Cutting,
    spectrum: Spectrum,
    len: usize,
    other_len: usize,
}

/// Whether transforms beat the classical methods when those of one operand are kept, which saves a third of the work.
fn pays(context: &Context, len: usize, other_len: usize) -> bool {
    let (long, short) = (len.max(other_len), len.min(other_len));
    thresholds::limbs_transform(context.backend(), long + long / 3, short + short / 3, false)
}

impl Transformed {
    /// Transforms `factor`, unless that would not pay or not fit the memory limit. See `Cutting::new` for `cycle`.
    pub fn new(
        context: &mut Context,
        factor: &[u64],
        other_len: usize,
        cycle: Option<usize>,
    ) -> Result<Option<Self>, Error> {
        let len = factor.len();
        let other_len = if cycle.is_some() { other_len } else { planner::planned_len(len, other_len) };
        if !pays(context, len, other_len) {
            return Ok(None);
        }
        let resources = context.resources(8 * (len + other_len));
        let cutting = match Cutting::new(resources, other_len, len, Pairing::Kept, cycle) {
            Err(Error::MemoryLimit { .. }) => return Ok(None),
            cutting => cutting?,
        };
        let spectrum = context.spectrum(&cutting.scheme, &LimbSource::new(context.isa, factor, cutting.packing))?;
        Ok(Some(Self { cutting, spectrum, len, other_len }))
    }

    /// The scheme for a product by a number of `len` limbs, unless `context` rules it out.
    fn scheme(&self, context: &Context, len: usize) -> Option<Scheme> {
        let wanted = self.cutting.packing.coefficients(len) + self.cutting.packing.coefficients(self.len) - 1;
        self.spectrum.scheme(wanted.next_multiple_of(GRAIN), &context.resources(0))
    }

    /// Whether `mul` can take a number of `len` limbs, and a fresh product would be no better.
    pub fn suits(&self, context: &Context, len: usize) -> bool {
        // The primes hold sums as long as the shorter of the planned operands.
        let reaches = len <= self.other_len || (self.spectrum.slides() && self.len <= self.other_len);
        let beats_fresh = |kept: Scheme| {
            let fresh =
                || Cutting::new(context.resources(0), len.max(self.len), len.min(self.len), Pairing::Distinct, None);
            len >= self.other_len - self.other_len / 8 || !fresh().is_ok_and(|fresh| fresh.scheme.cost < kept.cost)
        };
        reaches && pays(context, self.len, len) && self.scheme(context, len).is_some_and(beats_fresh)
    }

    /// Multiplies by a nonempty number that `suits`, or if the transforms are cyclic, by any that was planned for.
    pub fn mul(&self, context: &mut Context, out: &mut [u64], other: &[u64], mode: Mode) -> Result<(), Error> {
        debug_assert!(mode != Mode::Cyclic || other.len() <= self.other_len);
        context.record_route(|| Self::ROUTE_NAME);
        let scheme = self.scheme(context, other.len()).unwrap_or(self.cutting.scheme);
        let operand = (Multiplier::Spectrum(&self.spectrum), self.len);
        Cutting { scheme, ..self.cutting }.follow(context, out, other, operand, mode)
    }

    pub const ROUTE_NAME: &str = "limbs: kept transforms";
}
