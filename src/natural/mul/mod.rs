//! Products of natural numbers: the choice of method.

pub mod classical;
mod pack;
#[cfg(test)]
mod tests;
pub mod transform;
pub mod transformed;

use crate::arch::rows::with_rows;
use crate::system::memory::{self, Scratch};
use crate::word::rows::significant;
use crate::{Backend, Context, Error, thresholds};
use alloc::vec::Vec;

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
        if !thresholds::limbs_transform(self.backend(), a.len(), b.len(), core::ptr::eq(a, b))
            || (self.memory_limit < thresholds::TRANSFORM_BYTES && 16 * b.len() <= self.memory_limit)
        {
            return self.classical_limbs(out, a, b);
        }
        match self.transform_limbs(out, a, b) {
            // Small products need less memory without transforms, and are not much slower.
            Err(Error::MemoryLimit { needed, limit }) if b.len() < thresholds::CLASSICAL_FALLBACK => {
                self.classical_limbs(out, a, b).map_err(|error| match error {
                    Error::MemoryLimit { needed: other, .. } => Error::MemoryLimit { needed: needed.min(other), limit },
                    error => error,
                })
            }
            outcome => outcome,
        }
    }

    /// Multiplies without transforms, the longer operand first, in parts if the memory limit asks for it.
    fn classical_limbs(&mut self, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<(), Error> {
        let (limit, portable) = (self.memory_limit, self.backend() == Backend::Portable);
        let (room, whole) = (limit.saturating_sub(Scratch::OVERHEAD) / 8, classical::scratch_len(a.len(), b.len()));
        if whole <= room {
            let scratch = if whole == 0 { &mut [] } else { self.scratch(8 * whole)? };
            with_rows!(portable, rows => classical::mul(rows, out, a, b, scratch));
        } else if let Some(part) = classical::longest_part(b.len(), room) {
            let scratch = self.scratch(8 * classical::scratch_for_parts(part))?;
            with_rows!(portable, rows => classical::mul_in_parts(rows, out, (a, b), part, scratch));
        } else {
            let least = classical::scratch_for_parts(b.len().div_ceil(thresholds::MAX_PARTS));
            return Err(Error::MemoryLimit { needed: 8 * least + Scratch::OVERHEAD, limit });
        }
        Ok(())
    }
}
