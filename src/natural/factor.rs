//! A factor of the products inside divisions and radix conversions, which may keep its transforms.

use super::mul::transform::Mode;
use super::mul::transformed::Transformed;
use super::{Natural, Signed, trim};
use crate::arch;
use crate::system::memory;
use crate::word::slices;
use crate::{Context, Error};
use alloc::vec::Vec;

pub struct Factor {
    pub limbs: Natural,
    transformed: Option<Transformed>,
}

impl Factor {
    /// A factor for `uses` calls of `mul`, on up to `other_len` limbs.
    pub fn new(context: &mut Context, limbs: Natural, other_len: usize, uses: usize) -> Result<Self, Error> {
        let transformed = if uses > 1 { Transformed::new(context, &limbs, other_len, None)? } else { None };
        Ok(Self { limbs, transformed })
    }

    /// A factor for calls of `wrapped` and `excess`, on up to `other_len` limbs.
    pub fn cyclic(context: &mut Context, limbs: Natural, other_len: usize) -> Result<Self, Error> {
        // Wrapping round saves the length of the other operand, and costs about an eighth in padding.
        let cycle = (limbs.len() + 2).max(other_len);
        let pays = 4 * limbs.len().min(other_len) >= cycle;
        let transformed = if pays { Transformed::new(context, &limbs, other_len, Some(cycle))? } else { None };
        Ok(Self { limbs, transformed })
    }

    pub fn mul(&self, context: &mut Context, other: &[u64]) -> Result<Natural, Error> {
        let other = slices::trimmed(other);
        match &self.transformed {
            Some(transformed) if transformed.suits(context, other.len()) => {
                let mut out = memory::zeros(self.limbs.len() + other.len())?;
                transformed.mul(context, &mut out, other, Mode::Overwrite)?;
                Ok(trim(out))
            }
            _ => super::times(context, &self.limbs, other),
        }
    }

    /// Returns the product modulo `2^(64n) - 1`, in `n` limbs, where zero may appear as all ones. Either the whole
    /// product fits, or `n` is at least the `other_len` given to `cyclic`. It is at least two more than `self` has.
    pub fn wrapped(&self, context: &mut Context, other: &[u64]) -> Result<Vec<u64>, Error> {
        let other = slices::trimmed(other);
        let mut residue;
        if let Some(transformed) = self.transformed.as_ref().filter(|_| !other.is_empty()) {
            residue = memory::zeros(transformed.cutting.cycle())?;
            transformed.mul(context, &mut residue, other, Mode::Cyclic)?;
        } else {
            residue = memory::zeros(self.limbs.len() + other.len().max(2))?;
            context.product_into(&mut residue[..self.limbs.len() + other.len()], &self.limbs, other)?;
        }
        Ok(residue)
    }

    /// Returns `self * other - target * 2^(64 offset)`, which must have at most one limb more than `self`.
    ///
    /// So small a difference is known from its residue modulo `2^(64n) - 1`, for which half a transform is enough.
    pub fn excess(&self, context: &mut Context, other: &[u64], target: &[u64], offset: usize) -> Result<Signed, Error> {
        let mut residue = self.wrapped(context, other)?;
        let (mut rest, mut at) = (target, offset % residue.len());
        while !rest.is_empty() {
            let piece;
            (piece, rest) = rest.split_at(rest.len().min(residue.len() - at));
            if arch::chains::sub(&mut residue[at..], piece) && slices::decrement(&mut residue, 1) {
                slices::decrement(&mut residue, 1);
            }
            at = 0;
        }
        let negative = residue.last() != Some(&0);
        if negative {
            residue.iter_mut().for_each(|limb| *limb = !*limb);
        }
        let magnitude = trim(residue);
        assert!(magnitude.len() <= self.limbs.len() + 1, "an estimate is off by more than its proven bound");
        Ok(Signed { negative, magnitude })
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
            assert!(factor.transformed.expect("the factor is long enough").cutting.cycle() >= len + 2, "{len}");
        }
    }
}
