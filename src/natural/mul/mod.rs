//! Products of natural numbers.

pub mod blocks;
mod classical;
pub mod factor;
pub mod in_radix;
pub mod matrix;
mod pack;
pub mod route;
#[cfg(test)]
mod tests;
mod transform;
mod wrapped;

use crate::arch::chains::with_chains;
use crate::arch::isa::Isa;
use crate::system::memory;
use crate::word::slices::significant;
use crate::{Backend, Context, Error};
use alloc::vec::Vec;
use blocks::lanes::with_block_lanes;
use route::{LimbRoute, ShortRoute};
use transform::Mode;

/// Fills `out` with the product if the operands are so short that it needs no context. Returns whether they are.
#[inline(always)]
pub fn short_product(isa: impl Fn() -> Isa, portable: bool, out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
    let (a, b) = if a.len() < b.len() { (b, a) } else { (a, b) };
    match route::choose_short(a.len(), b.len(), core::ptr::eq(a, b), || isa().backend()) {
        Some(ShortRoute::Schoolbook) => with_chains!(portable, chains => classical::schoolbook(chains, out, a, b)),
        Some(ShortRoute::Blocks { scratch }) => {
            with_block_lanes!(isa(), lanes => blocks::mul_on_stack(lanes, out, a, b, scratch), else return false)
        }
        None => return false,
    }
    true
}

impl Context {
    /// Returns the product, in as many limbs as both operands have together.
    pub(crate) fn product(&mut self, a: &[u64], b: &[u64]) -> Result<Vec<u64>, Error> {
        let mut out = memory::zeros(a.len() + b.len())?;
        self.product_into(&mut out, a, b)?;
        Ok(out)
    }

    /// Fills `out`, which is as long as both operands together.
    pub(crate) fn product_into(&mut self, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<(), Error> {
        let (isa, portable) = (self.isa, self.backend() == Backend::Portable);
        if self.preferred_route().is_none() && short_product(|| isa, portable, out, a, b) {
            return Ok(());
        }
        self.long_product(out, a, b)
    }

    #[inline(never)]
    fn long_product(&mut self, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<(), Error> {
        let ((a_zeros, a), (b_zeros, b)) = (significant(a), significant(b));
        let (below, out) = out.split_at_mut(a_zeros + b_zeros);
        let (out, above) = out.split_at_mut(a.len() + b.len());
        for zeros in [below, above].into_iter().filter(|zeros| !zeros.is_empty()) {
            zeros.fill(0);
        }
        let (a, b) = if a.len() < b.len() { (b, a) } else { (a, b) };
        let (resources, portable) = (self.resources(size_of_val(out)), self.backend() == Backend::Portable);
        let route = route::choose(a.len(), b.len(), core::ptr::eq(a, b), resources, self.preferred_route())?;
        self.record_route(|| route.name());
        match route {
            LimbRoute::Classical { scratch } => {
                let scratch = if scratch == 0 { &mut [] } else { self.scratch(8 * scratch)? };
                with_chains!(portable, chains => classical::mul(chains, out, a, b, scratch));
            }
            LimbRoute::ClassicalInParts { part } => {
                let scratch = self.scratch(8 * classical::scratch_for_parts(part))?;
                with_chains!(portable, chains => classical::mul_in_parts(chains, out, (a, b), part, scratch));
            }
            LimbRoute::Blocks { scratch } => with_block_lanes!(self.isa,
                lanes => blocks::mul(lanes, out, a, b, self.scratch(8 * scratch)?),
                else unreachable!("{scratch} limbs were planned for lanes that are missing")),
            LimbRoute::Transforms(scheme) => scheme.mul(self, out, a, b, Mode::Overwrite)?,
            LimbRoute::Wrapped(cyclic) => wrapped::mul(self, &cyclic, out, a, b)?,
            LimbRoute::TransformsInParts { scheme, parts } => {
                out.fill(0);
                for [i, j] in parts.pairs(a.len(), b.len()) {
                    let (out, x, y) = (&mut out[i.start + j.start..], &a[i], &b[j]);
                    // The scheme is for the longer part first.
                    let (x, y) = if parts.a_len < parts.b_len { (y, x) } else { (x, y) };
                    scheme.mul(self, out, x, y, Mode::Accumulate)?;
                }
            }
        }
        Ok(())
    }
}
