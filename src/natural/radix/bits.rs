//! Conversion for a radix that is a power of two, whose digits are fields of bits.

use super::symbols::{Chunking, SYMBOLS, read_chunk};
use crate::Error;
use crate::natural::{Natural, trim};
use crate::system::memory;
use crate::word::slices;
use alloc::vec::Vec;

/// Returns the digits of `x` in ASCII, with at least one leading zero as room for a sign.
pub fn to_digits(x: &[u64], radix: u32) -> Result<Vec<u8>, Error> {
    let (Chunking { digits, .. }, width) = (Chunking::new(radix), radix.ilog2());
    let mut text = memory::zeros(usize::try_from(slices::bit_length(x) / width as u64 + 2).unwrap_or(usize::MAX))?;
    for (i, text) in text.rchunks_mut(digits).enumerate() {
        let mut chunk = slices::bits_at(x, (i * digits) as u64 * width as u64);
        for symbol in text.iter_mut().rev() {
            *symbol = SYMBOLS[(chunk & (radix as u64 - 1)) as usize];
            chunk >>= width;
        }
    }
    Ok(text)
}

/// Returns the number with these ASCII digits, which are all valid.
pub fn from_digits(text: &[u8], radix: u32) -> Result<Natural, Error> {
    let Chunking { digits, base, .. } = Chunking::new(radix);
    let mut limbs = memory::zeros::<u64>(text.len().div_ceil(digits) + 1)?;
    for (i, chunk) in text.rchunks(digits).enumerate() {
        let position = i as u64 * base.ilog2() as u64;
        let (index, shifted) = ((position / 64) as usize, (read_chunk(chunk, radix) as u128) << (position % 64));
        limbs[index] |= shifted as u64;
        limbs[index + 1] = (shifted >> 64) as u64;
    }
    Ok(trim(limbs))
}
