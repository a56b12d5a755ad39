//! From digits to limbs, up the [tree](super::tree). A leaf applies Horner's rule to its chunks. A node whose halves
//! have `half` chunks each is `low + high base^half`, which takes one product.

use super::symbols::{Chunking, read_chunk};
use super::tree::{Levels, for_each_node};
use crate::natural::mul::factor::Factor;
use crate::natural::{Natural, mul_word, trim};
use crate::system::memory;
use crate::word::slices;
use crate::{Context, Error, arch, thresholds};

/// Returns the number with these ASCII digits, which are all valid.
pub fn from_digits(context: &mut Context, text: &[u8], radix: u32) -> Result<Natural, Error> {
    let Chunking { digits, base, .. } = Chunking::new(radix);
    let count = text.len().div_ceil(digits);
    let Levels { leaf, powers } = Levels::new(context, base, count, thresholds::PARSE_LEAF)?;
    let mut buffer = memory::zeros(count)?;
    for_each_node(context, count, buffer.chunks_mut(leaf).zip(text.rchunks(leaf * digits)), |_, (leaf, text)| {
        for (done, chunk) in text.rchunks(digits).rev().enumerate() {
            leaf[done] = mul_word(&mut leaf[..done], base, read_chunk(chunk, radix));
        }
        Ok(())
    })?;
    for (level, mut power) in powers.into_iter().enumerate() {
        let (half, len, zeros) = (leaf << level, power.len(), slices::significant(&power).0);
        power.drain(..zeros);
        let factor = Factor::new(context, power, len, count.div_ceil(2 * half))?;
        for_each_node(context, count, buffer.chunks_mut(2 * half), |context, node| {
            if node.len() > half {
                let product = factor.mul(context, &node[half..])?;
                node[half..].fill(0);
                arch::chains::add(&mut node[zeros..], &product);
            }
            Ok(())
        })?;
    }
    Ok(trim(buffer))
}
