//! From limbs to chunks, down the [tree](super::tree). A node `y` of `2 half` chunks splits into
//! `(high, low) = divmod(y, base^half)`. A leaf is divided by the base again and again.

use super::symbols::DECIMAL_BASE;
use super::tree::Levels;
use crate::natural::divide::Divisor;
use crate::natural::overwrite;
use crate::system::memory;
use crate::word::Modulus;
use crate::word::reciprocal::{LimbDivisor, join};
use crate::{Context, Error, thresholds};
use alloc::vec::Vec;

/// Returns the `count` chunks of `x`. Requires `x < base^count`.
pub fn to_chunks(context: &mut Context, x: &[u64], base: u64, count: usize) -> Result<Vec<u64>, Error> {
    let Levels { leaf, powers } = Levels::new(context, base, count, thresholds::PRINT_LEAF)?;
    let mut buffer = memory::zeros(count)?;
    overwrite(&mut buffer, x);
    for (level, power) in powers.iter().enumerate().rev() {
        let half = leaf << level;
        let divisor = Divisor::new(context, power, power.len() + 1, count.div_ceil(2 * half))?;
        for node in buffer.chunks_mut(2 * half) {
            let (quotient, rest) = divisor.div_rem(context, node)?;
            let (low, high) = node.split_at_mut(half.min(node.len()));
            overwrite(low, &rest);
            overwrite(high, &quotient);
        }
    }
    if base == DECIMAL_BASE {
        // This base has its top bit set, which spares every shift.
        let base = LimbDivisor::new(base);
        buffer.chunks_mut(leaf).for_each(|leaf| split_leaf(leaf, |high, low| base.divide(high, low)));
    } else {
        let base = Modulus::new(base);
        buffer.chunks_mut(leaf).for_each(|leaf| split_leaf(leaf, |high, low| base.divide_u128(join(high, low))));
    }
    Ok(buffer)
}

/// Replaces a number by its chunks. `divide(high, low)` gives the quotient and the remainder of two limbs by the base.
///
/// One division by a word spends most of its time waiting, so `AT_ONCE` divisions run in one pass. Each takes the limbs
/// of the previous division's quotient as they appear.
#[inline]
fn split_leaf(leaf: &mut [u64], divide: impl Fn(u64, u64) -> (u64, u64)) {
    const AT_ONCE: usize = 4;
    for done in (0..leaf.len()).step_by(AT_ONCE) {
        let (limbs, mut chunks) = (&mut leaf[done..], [0; AT_ONCE]);
        for i in (0..limbs.len()).rev() {
            let mut limb = limbs[i];
            for chunk in &mut chunks {
                (limb, *chunk) = divide(*chunk, limb);
            }
            // The quotient moves up to make room for the chunks. The limbs that fall off its top are zero.
            if let Some(place) = limbs.get_mut(i + AT_ONCE) {
                *place = limb;
            }
        }
        limbs.iter_mut().zip(chunks).for_each(|(place, chunk)| *place = chunk);
    }
}
