//! Products of natural numbers.

pub mod classical;
pub mod in_radix;
mod pack;
pub mod route;
#[cfg(test)]
mod tests;
pub mod transform;
pub mod transformed;

use crate::arch::rows::with_rows;
use crate::system::memory;
use crate::word::rows::significant;
use crate::{Backend, Context, Error};
use alloc::vec::Vec;
use route::LimbRoute;

impl Context {
    /// Returns the product, in as many limbs as both operands have together.
    pub(crate) fn product(&mut self, a: &[u64], b: &[u64]) -> Result<Vec<u64>, Error> {
        let mut out = memory::zeros(a.len() + b.len())?;
        self.product_into(&mut out, a, b)?;
        Ok(out)
    }

    /// Fills `out`, which is as long as both operands together.
    pub(crate) fn product_into(&mut self, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<(), Error> {
        let ((a_zeros, a), (b_zeros, b)) = (significant(a), significant(b));
        let (below, out) = out.split_at_mut(a_zeros + b_zeros);
        let (out, above) = out.split_at_mut(a.len() + b.len());
        for zeros in [below, above].into_iter().filter(|zeros| !zeros.is_empty()) {
            zeros.fill(0);
        }
        let (a, b) = if a.len() < b.len() { (b, a) } else { (a, b) };
        let (resources, portable) = (self.resources(size_of_val(out)), self.backend() == Backend::Portable);
        let route = route::choose(a.len(), b.len(), core::ptr::eq(a, b), resources, self.forced_route())?;
        self.record_route(|| route.name());
        match route {
            LimbRoute::Classical { scratch } => {
                let scratch = if scratch == 0 { &mut [] } else { self.scratch(8 * scratch)? };
                with_rows!(portable, rows => classical::mul(rows, out, a, b, scratch));
            }
            LimbRoute::ClassicalInParts { part } => {
                let scratch = self.scratch(8 * classical::scratch_for_parts(part))?;
                with_rows!(portable, rows => classical::mul_in_parts(rows, out, (a, b), part, scratch));
            }
            LimbRoute::Transforms(cutting) => transform::mul(self, &cutting, out, a, b, transform::Mode::Overwrite)?,
            LimbRoute::TransformsInParts { cutting, a_part, b_part } => {
                transform::mul_in_parts(self, &cutting, out, (a, a_part), (b, b_part))?
            }
        }
        Ok(())
    }
}
