//! The pointwise product of incomplete transforms, whose values are blocks: polynomials modulo `x^block - c`.
//!
//! The product of two blocks is `ab = sum of a[d] (x^d b)` over the degrees `d`. To multiply a block by `x` is to rotate it
//! up by one place, and to multiply the coefficient that wraps round by `c`. So pointwise products of words do all the
//! arithmetic, on several blocks at once. The length and `block` are powers of two, and `block <= MAX_BLOCK`.

use super::PlanWord;
use super::order::reversed;
use super::spec::{MAX_BLOCK, Spec, powers};
use crate::Error;
use crate::kernel::arithmetic::PrimeField;
use crate::kernel::complete::Transform;
use crate::system::memory;
use alloc::vec::Vec;

/// Returns `c, 1, 1, ...` for each block: the factors that turn its rotation into its product by `x`.
pub fn wraps<W: PlanWord>(spec: &Spec<W::Field>) -> Result<Vec<W>, Error> {
    let count = if spec.block == 1 { 0 } else { spec.len / spec.block };
    let (constants, one) = (powers(spec.prime, spec.root, spec.cyclic_root(), count)?, W::from_residue(W::Field::ONE));
    let wrap =
        |i: usize| if i.is_multiple_of(spec.block) { constants[reversed(i / spec.block, count.ilog2())] } else { one };
    memory::collect((0..count * spec.block).map(wrap))
}

/// Adds `ab` to `out`, or without `a` multiplies `out` by `b`, block by block.
pub fn mul<W: PlanWord>(kernel: &dyn Transform<W>, block: usize, wraps: &[W], out: &mut [W], a: Option<&[W]>, b: &[W]) {
    let len = out.len().min(MAX_BLOCK);
    let mut buffers = [[W::zero(); MAX_BLOCK]; 3];
    // `moved` is `x^degree b`. `spread` has coefficient `degree` of each block of `factors` in every place of that block.
    let [factors, spread, moved] = buffers.each_mut().map(|buffer| &mut buffer[..len]);
    for (start, out) in (0..).step_by(len).zip(out.chunks_exact_mut(len)) {
        factors.copy_from_slice(a.map_or(&*out, |a| &a[start..][..len]));
        moved.copy_from_slice(&b[start..][..len]);
        if a.is_none() {
            out.fill(W::zero());
        }
        for degree in 0..block {
            if degree > 0 {
                (0..len).for_each(|i| spread[i] = moved[i & !(block - 1) | i.wrapping_sub(1) & (block - 1)]);
                moved.copy_from_slice(spread);
                kernel.mul(moved, &wraps[start..][..len]);
            }
            (0..len).for_each(|i| spread[i] = factors[i & !(block - 1) | degree]);
            kernel.mul_add(out, spread, moved);
        }
    }
}
