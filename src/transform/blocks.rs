//! The base multiplication of incomplete transforms.

use super::order::reversed;
use super::spec::{MAX_BLOCK, Spec, powers};
use crate::kernel::complete::Transform;
use crate::system::memory;
use crate::{Error, Word};
use alloc::vec::Vec;

/// What makes a rotation of each block a product by `x`: the constant of its modulus, then ones.
pub fn wraps<W: Word>(spec: &Spec) -> Result<Vec<W>, Error> {
    let (count, prime) = (if spec.block == 1 { 0 } else { spec.len / spec.block }, spec.prime);
    let constants = powers(prime, spec.root, prime.mul(spec.root, spec.root), count)?;
    let wrap = |i: usize| {
        if i.is_multiple_of(spec.block) { constants[reversed(i / spec.block, count.ilog2())] } else { W::truncate(1) }
    };
    memory::collect((0..count * spec.block).map(wrap))
}

/// Adds `ab` to `out`, or without `a` multiplies `out` by `b`: the sum of each coefficient times `b` moved up to it.
pub fn mul<W: Word>(transform: &dyn Transform<W>, block: usize, wraps: &[W], out: &mut [W], a: Option<&[W]>, b: &[W]) {
    let len = out.len().min(MAX_BLOCK);
    let mut buffers = [[W::default(); MAX_BLOCK]; 3];
    let [factors, spread, moved] = buffers.each_mut().map(|buffer| &mut buffer[..len]);
    for (start, out) in (0..).step_by(len).zip(out.chunks_exact_mut(len)) {
        factors.copy_from_slice(a.map_or(&*out, |a| &a[start..][..len]));
        moved.copy_from_slice(&b[start..][..len]);
        if a.is_none() {
            out.fill(W::default());
        }
        for degree in 0..block {
            if degree > 0 {
                (0..len).for_each(|i| spread[i] = moved[i & !(block - 1) | i.wrapping_sub(1) & (block - 1)]);
                moved.copy_from_slice(spread);
                transform.mul(moved, &wraps[start..][..len]);
            }
            (0..len).for_each(|i| spread[i] = factors[i & !(block - 1) | degree]);
            transform.mul_add(out, spread, moved);
        }
    }
}
