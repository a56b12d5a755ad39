//! From limbs to chunks by Bernstein's scaled remainders, with one product in each node where a division takes two.
//!
//! A node whose `n` chunks have the value `y` holds a fraction `f`, in `n + 1` limbs. Its whole multiple
//! `floor(f base^n)` should be `y`, and the rest of `f base^n` is the fraction of the chunks below the node.
//!
//! ```text
//! the two top nodes     f = y / base^n,  by division
//! a node's upper half   f,  cut to n / 2 + 1 limbs
//! a node's lower half   f base^(n / 2)  mod 1
//! a leaf                n times:  chunk = floor(f base),  f = f base mod 1
//! ```
//!
//! Each level adds an error of a few units of the last limb, modulo 1. The spare limb keeps the error far below a unit
//! of the last chunk, but if `f base^n` is nearly whole, a leaf can still come out 1 off. [`correct`] finds and mends
//! that.

use super::tree::{Levels, for_each_node};
use crate::natural::divide::Divisor;
use crate::natural::mul::factor::Factor;
use crate::natural::{Natural, mul_word, overwrite, shifted_left};
use crate::system::memory;
use crate::word::slices;
use crate::{Context, Error, thresholds};
use alloc::vec::Vec;

/// Returns at least `count` chunks of `x`. Requires `x < base^count` and `count > FRACTION_LEAF`.
pub fn to_chunks(context: &mut Context, x: &[u64], base: u64, count: usize) -> Result<Vec<u64>, Error> {
    let Levels { leaf, mut powers } = Levels::new(context, base, count, thresholds::FRACTION_LEAF)?;
    // Each leaf has a slot, and each node keeps its fraction at the top of the slots of its leaves.
    let (slot, leaves) = (leaf + 1, 1 << powers.len());
    let mut buffer = memory::zeros(slot * leaves)?;
    let power = powers.pop().expect("there is more than a leaf");
    scale_halves(context, &mut buffer, x, power, leaf * leaves / 2)?;
    while let Some(mut power) = powers.pop() {
        let (half, node_len) = (leaf << powers.len(), slot << (powers.len() + 1));
        let zeros = slices::significant(&power).0;
        power.drain(..zeros);
        let factor = Factor::cyclic(context, power, 2 * half + 1 - zeros)?;
        for_each_node(context, count, buffer.chunks_mut(node_len), |context, node| {
            // The power's low `zeros` limbs were dropped, so the fraction's top `zeros` limbs would reach only the
            // whole part, and are left out. The top of the cyclic product wraps round to below the wanted limbs, and
            // carries at most 1 into them.
            let middle = node.len() / 2;
            let product = factor.wrapped(context, &node[node.len() - 2 * half - 1..node.len() - zeros])?;
            overwrite(&mut node[middle - half - 1..middle], window(&product, half - zeros, half + 1));
            Ok(())
        })?;
    }
    for_each_node(context, count, buffer.chunks_mut(slot), |_, fraction| {
        expand(fraction, base);
        Ok(())
    })?;
    buffer.chunks_mut(slot * leaves / 2).for_each(|half| correct(half, slot, base));
    (0..leaves).for_each(|index| buffer.copy_within(index * slot + 1..(index + 1) * slot, index * leaf));
    buffer.truncate(leaf * leaves);
    Ok(buffer)
}

/// Up to `len` limbs from `start` on.
fn window(limbs: &[u64], start: usize, len: usize) -> &[u64] {
    &limbs[start.min(limbs.len())..(start + len).min(limbs.len())]
}

/// Splits `x` into its remainder and quotient by `power = base^half`, and writes each over `power` as a fraction, at
/// the top of its half of `buffer`. All three divisions share one reciprocal, half as long as `x`.
fn scale_halves(
    context: &mut Context,
    buffer: &mut [u64],
    x: &[u64],
    power: Natural,
    half: usize,
) -> Result<(), Error> {
    let divisor = Divisor::new(context, &power, half + 2, 3)?;
    drop(power);
    let (quotient, rest) = divisor.div_rem(context, x)?;
    for (node, part) in buffer.chunks_mut(buffer.len() / 2).zip([rest, quotient]) {
        let fraction = divisor.estimate(context, &shifted_left(&part, 64 * (half as u64 + 1))?)?;
        let start = node.len() - half - 1;
        overwrite(&mut node[start..], &fraction);
    }
    Ok(())
}

/// Replaces a leaf's fraction `f` of `n + 1` limbs by the top limb of `f base^n mod 1`, followed by the `n` chunks.
/// After each chunk the lowest limb of the fraction is no longer needed.
fn expand(fraction: &mut [u64], base: u64) {
    let (len, mut chunks) = (fraction.len() - 1, [0; thresholds::FRACTION_LEAF]);
    for (done, chunk) in chunks[..len].iter_mut().rev().enumerate() {
        *chunk = mul_word(&mut fraction[done..], base, 0);
    }
    fraction[0] = fraction[len];
    fraction[1..].copy_from_slice(&chunks[..len]);
}

/// Mends expanded leaves, from the lowest up.
///
/// `left`, the next chunk of a leaf's own fraction, should be close to `below`, the top chunk of the leaf below. If
/// `left` is near `base` and `below` near 0, the leaf is 1 too small. In the opposite case it is 1 too large.
fn correct(leaves: &mut [u64], slot: usize, base: u64) {
    let mut below = 0;
    for leaf in leaves.chunks_mut(slot) {
        let (left, chunks) = (slices::mul_add(leaf[0], base, 0, 0).1, &mut leaf[1..]);
        if left.abs_diff(below) > base / 2 {
            let (last, first, step) = if left > below { (base - 1, 0, 1) } else { (0, base - 1, -1) };
            let wrapping = chunks.iter().take_while(|&&chunk| chunk == last).count();
            chunks[..wrapping].fill(first);
            if let Some(chunk) = chunks.get_mut(wrapping) {
                *chunk = chunk.wrapping_add_signed(step);
            }
        }
        below = chunks[chunks.len() - 1];
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Fractions are nearly always cut short, so hardly any number needs the correction downwards.
    #[test]
    fn a_leaf_that_is_1_off_is_put_right_either_way() {
        let corrected = |below: u64, left: u64, [low, middle, high]: [u64; 3]| {
            let mut leaves = [0, 0, 0, below, left, low, middle, high];
            correct(&mut leaves, 4, 1000);
            leaves[5..].to_vec()
        };
        assert_eq!(corrected(0, u64::MAX, [999, 999, 4]), [0, 0, 5]);
        assert_eq!(corrected(999, 0, [0, 0, 5]), [999, 999, 4]);
        assert_eq!(corrected(0, u64::MAX, [999; 3]), [0; 3]);
        assert_eq!(corrected(999, 0, [0; 3]), [999; 3]);
        assert_eq!(corrected(999, u64::MAX, [999, 999, 4]), [999, 999, 4]);
        assert_eq!(corrected(0, 0, [0, 0, 5]), [0, 0, 5]);
    }
}
