//! From limbs to chunks by Bernstein's scaled remainders, with one product in each node where a division takes two.
//!
//! A node of `n` chunks holds the fraction whose expansion starts with them, in `n + 1` limbs. Its upper half is the
//! same fraction, cut short. Its lower half is the fractional part of its product by a power of the base.
//!
//! Fractions are right only modulo 1, and to a few units of their last limb for each level. That spare limb keeps the
//! error far below a unit of the last chunk, but an expansion near a whole number can still come out 1 off. What is
//! left of a leaf's fraction should be the fraction of the leaf below, and comparing the two shows when it is not.

use super::tree::{Levels, for_each_node};
use crate::natural::divide::Divisor;
use crate::natural::factor::Factor;
use crate::natural::{Natural, mul_word, overwrite, shifted_left};
use crate::system::memory;
use crate::word::slices;
use crate::{Context, Error, thresholds};
use alloc::vec::Vec;

/// Returns at least `count` chunks of `x`, which has no more. They fill more than a leaf.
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
            // The low zeros of the power move as many limbs of the fraction into the whole part. What wraps round
            // lands below the limbs that are wanted, and carries at most 1 into them.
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

/// Splits `x` by `power`, which is the base to the `half`, and writes the fractions of both parts. This way one
/// reciprocal, half as long as `x`, serves three times.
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

/// Replaces a fraction by one limb of what is left of it, then its chunks. Each chunk needs one limb less.
fn expand(fraction: &mut [u64], base: u64) {
    let (len, mut chunks) = (fraction.len() - 1, [0; thresholds::FRACTION_LEAF]);
    for (done, chunk) in chunks[..len].iter_mut().rev().enumerate() {
        *chunk = mul_word(&mut fraction[done..], base, 0);
    }
    fraction[0] = fraction[len];
    fraction[1..].copy_from_slice(&chunks[..len]);
}

/// Puts expanded leaves right, from the lowest up. What is left of a fraction is either close to the fraction below, or
/// almost 1 away from it, and then the chunks are 1 off the other way.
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
