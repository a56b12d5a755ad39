//! Inverts all the values of a transform, with one exponentiation in all and three products for each. Zeros stay zeros.
//!
//! `1 / x = y / (xy)` and `1 / y = x / (xy)`. So the lower half is multiplied by the upper half, again and again, and only the
//! last vector is raised to the power `p - 2`.
//!
//! A block `a(x)` of an incomplete transform has `1 / a(x) = a(-x) / (a(x) a(-x))`, whose denominator is a polynomial in
//! `x^2`. Doing that for `x^2`, `x^4` and so on leaves a constant, the *norm*. It is zero exactly if the block has no inverse.

use super::spec::PlanField;
use super::{PlanWord, Tables};
use crate::Error;
use crate::arch::lanes::MAX_LANES;
use crate::system::memory;
use crate::word::{carries, wide::bits_from_top};

impl<W: PlanWord> Tables<W> {
    /// Inverts each value or block. Fails only if memory runs out, and then before it changes `data`.
    pub fn invert(&self, data: &mut [W]) -> Result<(), Error> {
        let (len, lanes, one) = (data.len(), self.kernel.lanes(), W::from_residue(W::Field::number(1)));
        // Each level of products is half as long as the one before, rounded up to whole vectors.
        let (levels, blocks) = (len + lanes * (len.ilog2() as usize + 1), if self.spec.block > 1 { len } else { 0 });
        let mut scratch = memory::collect(core::iter::repeat_n(one, blocks + len + levels))?;
        let (numerators, scratch) = scratch.split_at_mut(blocks);
        let (spare, scratch) = scratch.split_at_mut(len);
        if blocks > 0 {
            self.take_norms(data, numerators, spare);
        }
        self.reduce(data);
        // Zeros become ones, which are their own inverses.
        for (is_zero, word) in spare.iter_mut().zip(&*data) {
            let bits = W::Field::limbs(&word.to_number()).iter().fold(0, |bits, limb| bits | limb);
            *is_zero = W::from_residue(W::Field::number(carries::sub(bits, 1, false).1.into()));
        }
        self.operations().add(data, spare, false);
        self.invert_units(data, scratch);
        self.operations().add(data, spare, true);
        if blocks > 0 {
            self.pointwise(data, None, numerators);
        }
        Ok(())
    }

    /// Replaces each block by its norm, and sets `numerators` to what the block was multiplied by.
    fn take_norms(&self, data: &mut [W], numerators: &mut [W], conjugates: &mut [W]) {
        let signs = [W::Field::number(1), self.spec.prime.below(1)].map(W::from_residue);
        for bit in 0..self.spec.block.ilog2() {
            conjugates.iter_mut().enumerate().for_each(|(degree, sign)| *sign = signs[degree >> bit & 1]);
            self.kernel.mul(conjugates, data);
            self.pointwise(data, None, conjugates);
            if bit == 0 { numerators.copy_from_slice(conjugates) } else { self.pointwise(numerators, None, conjugates) }
        }
    }

    /// Inverts whole vectors of nonzero residues.
    fn invert_units(&self, units: &mut [W], scratch: &mut [W]) {
        let (kernel, lanes) = (&self.kernel, self.kernel.lanes());
        if units.len() == lanes {
            let [base, copy] = &mut [[W::zero(); MAX_LANES]; 2];
            base[..lanes].copy_from_slice(units);
            units.fill(W::from_residue(W::Field::number(1)));
            for bit in bits_from_top(W::Field::limbs(&self.spec.prime.below(2))) {
                copy[..lanes].copy_from_slice(units);
                kernel.mul(units, copy);
                if bit {
                    kernel.mul(units, base);
                }
            }
            return;
        }
        // An odd count of vectors leaves the last one of `upper` without a partner.
        let (lower, upper) = units.split_at_mut(units.len() / lanes / 2 * lanes);
        let (products, scratch) = scratch.split_at_mut(upper.len());
        products.copy_from_slice(upper);
        kernel.mul(&mut products[..lower.len()], lower);
        self.invert_units(products, scratch);
        let (upper, last) = upper.split_at_mut(lower.len());
        last.copy_from_slice(&products[lower.len()..]);
        lower.swap_with_slice(upper);
        kernel.mul(lower, products);
        kernel.mul(upper, products);
    }
}
