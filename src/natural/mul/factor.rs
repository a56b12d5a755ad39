//! A factor of several products, which keeps its transform where that pays.

use super::transform::{LimbScheme, Mode};
use crate::arch;
use crate::engine::kept::KeptTransform;
use crate::engine::pipeline::Multiplier;
use crate::engine::planner::{self, Pairing};
use crate::natural::{Natural, trim};
use crate::system::memory;
use crate::word::slices;
use crate::{Context, Error, thresholds};
use alloc::vec::Vec;

/// The name by which tests prefer or detect this route.
pub const ROUTE_NAME: &str = "limbs: kept transforms";

pub struct Factor {
    /// Without leading zeros.
    pub limbs: Natural,
    kept: Option<(LimbScheme, KeptTransform)>,
}

impl Factor {
    /// A factor for `uses` calls of `mul`, on about `other_len` limbs.
    pub fn new(context: &mut Context, limbs: Natural, other_len: usize, uses: usize) -> Result<Self, Error> {
        let other_len = if uses > 1 { planner::planned_len(limbs.len(), other_len) } else { 0 };
        Self::planned(context, limbs, other_len, None)
    }

    /// A factor for calls of `wrapped` and `excess`, on up to `other_len` limbs.
    pub fn cyclic(context: &mut Context, limbs: Natural, other_len: usize) -> Result<Self, Error> {
        // Wrapping round saves the length of the shorter operand, and costs about an eighth in padding.
        let cycle = (limbs.len() + 2).max(other_len);
        let pays = 4 * limbs.len().min(other_len) >= cycle;
        Self::planned(context, limbs, if pays { other_len } else { 0 }, Some(cycle))
    }

    /// Keeps a transform, unless products by `other_len` limbs do better without, or it does not fit the memory limit.
    fn planned(context: &mut Context, limbs: Natural, other_len: usize, cycle: Option<usize>) -> Result<Self, Error> {
        if !thresholds::kept_transform(context.backend(), limbs.len(), other_len) {
            return Ok(Self { limbs, kept: None });
        }
        let resources = context.resources(8 * (limbs.len() + other_len));
        let scheme = match LimbScheme::new(resources, other_len, limbs.len(), Pairing::Kept, cycle) {
            Err(Error::MemoryLimit { .. }) => return Ok(Self { limbs, kept: None }),
            scheme => scheme?,
        };
        let demand = scheme.demand(other_len, if cycle.is_some() { Mode::Cyclic } else { Mode::Overwrite }, 1);
        Ok(Self { kept: Some((scheme, scheme.keep(context, &limbs, demand)?)), limbs })
    }

    pub fn mul(&self, context: &mut Context, other: &[u64]) -> Result<Natural, Error> {
        let other = slices::trimmed(other);
        let mut out = memory::zeros(self.limbs.len() + other.len())?;
        self.mul_into(context, &mut out, other)?;
        Ok(trim(out))
    }

    /// Fills `out`, which is as long as both operands together.
    pub fn mul_into(&self, context: &mut Context, out: &mut [u64], other: &[u64]) -> Result<(), Error> {
        let (len, other_len) = (self.limbs.len(), other.len());
        if let Some((planned, kept)) = &self.kept
            && thresholds::kept_transform(context.backend(), len, other_len)
            && let (resources, demand) = (context.resources(0), planned.demand(other_len, Mode::Overwrite, 1))
            && let Some(reuse) = kept.reuse(demand, planned.packing.product_len(len, other_len), &resources)
        {
            let fresh = || LimbScheme::new(resources, other_len.max(len), other_len.min(len), Pairing::Distinct, None);
            if reuse.as_planned || !fresh().is_ok_and(|fresh| fresh.scheme.cost < reuse.scheme.cost) {
                context.record_route(|| ROUTE_NAME);
                let scheme = LimbScheme { scheme: reuse.scheme, ..*planned };
                return scheme.mul_by(context, out, other, (Multiplier::Kept(kept), len), Mode::Overwrite);
            }
        }
        context.product_into(out, &self.limbs, other)
    }

    /// The limbs of the buffer that `wrapped_in` needs, for another factor of up to `other_len` limbs.
    pub fn wrapped_len(&self, other_len: usize) -> usize {
        (self.limbs.len() + other_len.max(2)).max(self.kept.as_ref().map_or(0, |(scheme, _)| scheme.cycle()))
    }

    /// Returns the product modulo `2^(64n) - 1`, in `n` limbs, where zero may appear as all ones.
    ///
    /// `n >= self.limbs.len() + 2`. If the kept transform is used, `n` is its cycle, which is at least the `other_len` that
    /// was given to `cyclic`. Otherwise the result is the whole product.
    pub fn wrapped(&self, context: &mut Context, other: &[u64]) -> Result<Vec<u64>, Error> {
        let mut residue = memory::zeros(self.wrapped_len(other.len()))?;
        let len = self.wrapped_in(context, other, &mut residue)?.len();
        residue.truncate(len);
        Ok(residue)
    }

    /// As `wrapped`, at the start of `buffer`.
    fn wrapped_in<'a>(
        &self,
        context: &mut Context,
        other: &[u64],
        buffer: &'a mut [u64],
    ) -> Result<&'a mut [u64], Error> {
        let (len, other) = (self.limbs.len(), slices::trimmed(other));
        if let Some((planned, kept)) = self.kept.as_ref().filter(|_| !other.is_empty())
            && let Some(reuse) = kept.reuse(planned.demand(other.len(), Mode::Cyclic, 1), 0, &context.resources(0))
        {
            context.record_route(|| ROUTE_NAME);
            let (scheme, residue) = (LimbScheme { scheme: reuse.scheme, ..*planned }, &mut buffer[..planned.cycle()]);
            return scheme
                .mul_by(context, residue, other, (Multiplier::Kept(kept), len), Mode::Cyclic)
                .map(|()| residue);
        }
        let residue = &mut buffer[..len + other.len().max(2)];
        residue[len..][..2].fill(0);
        context.product_into(&mut residue[..len + other.len()], &self.limbs, other).map(|()| residue)
    }

    /// Returns whether `self * other - target * 2^(64 offset)` is negative, and its magnitude, which must have at most one
    /// limb more than `self`. That many limbs are returned, in a `buffer` of `wrapped_len`. Zero may have either sign.
    ///
    /// So small a difference is known from its residue modulo `2^(64n) - 1`, for which half a transform is enough.
    pub fn excess<'a>(
        &self,
        context: &mut Context,
        other: &[u64],
        (target, offset): (&[u64], usize),
        buffer: &'a mut [u64],
    ) -> Result<(bool, &'a mut [u64]), Error> {
        let residue = self.wrapped_in(context, other, buffer)?;
        let (mut rest, mut at) = (target, if offset == 0 { 0 } else { offset % residue.len() });
        while !rest.is_empty() {
            let piece;
            (piece, rest) = rest.split_at(rest.len().min(residue.len() - at));
            if arch::chains::sub(&mut residue[at..], piece) && slices::decrement(residue, 1) {
                slices::decrement(residue, 1);
            }
            at = 0;
        }
        let (magnitude, above) = residue.split_at_mut(self.limbs.len() + 1);
        let sign = if above[0] == 0 { 0 } else { u64::MAX };
        assert!(
            above.iter().fold(0, |bits, limb| bits | limb ^ sign) == 0,
            "an estimate is off by more than its proven bound"
        );
        magnitude.iter_mut().for_each(|limb| *limb ^= sign);
        Ok((sign != 0, magnitude))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::vec;

    /// A cycle is rounded up, so a margin that is missing shows only at a few lengths.
    #[test]
    fn a_wrapped_product_has_two_spare_limbs() {
        let context = &mut Context::new();
        for len in (2000..2800).step_by(2) {
            let factor = Factor::cyclic(context, vec![1; len], len).unwrap();
            assert!(factor.kept.expect("the factor is long enough").0.cycle() >= len + 2, "{len}");
        }
    }
}
