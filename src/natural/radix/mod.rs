//! Conversion between limbs and text: the choice of method.
//!
//! A *chunk* is the value of `k` digits, for the largest `k` with `radix^k < 2^64`. The *base* is `radix^k`. The
//! methods convert between limbs and chunks, both least significant first.

mod bits;
mod fractions;
mod products;
mod quotients;
mod symbols;
mod tree;

pub use symbols::{Numeral, check_radix};

use super::{Signed, trim};
use crate::system::memory;
use crate::word::slices;
use crate::{Context, Error, thresholds};
use alloc::{string::String, vec, vec::Vec};
use symbols::Chunking;

/// Writes the integer with this sign and magnitude, with lower-case letters.
pub fn to_string(context: &mut Context, negative: bool, x: &[u64], radix: u32) -> Result<String, Error> {
    check_radix(radix)?;
    let x = slices::trimmed(x);
    let mut text = if radix.is_power_of_two() { bits::to_digits(x, radix)? } else { to_digits(context, x, radix)? };
    let mut start = text.iter().position(|&symbol| symbol != b'0').unwrap_or(text.len() - 1);
    if negative {
        start -= 1;
        text[start] = b'-';
    }
    text.drain(..start);
    Ok(String::from_utf8(text).expect("digits are ASCII"))
}

/// Returns the digits of `x` in ASCII, with at least one leading zero as room for a sign.
fn to_digits(context: &mut Context, x: &[u64], radix: u32) -> Result<Vec<u8>, Error> {
    /// The chunks that a thread writes at a time.
    const BATCH: usize = 256;
    let chunking = Chunking::new(radix);
    let count = chunking.enough_for(slices::bit_length(x));
    let chunks = if count < thresholds::PRINT_BY_FRACTIONS {
        quotients::to_chunks(context, x, chunking.base, count)?
    } else {
        fractions::to_chunks(context, x, chunking.base, count)?
    };
    let mut text = memory::zeros(count.saturating_mul(chunking.digits).saturating_add(1))?;
    text[0] = b'0';
    let batches = chunks[..count].chunks(BATCH).zip(text[1..].rchunks_mut(BATCH * chunking.digits));
    tree::for_each_node(context, count, batches, |_, (chunks, text)| {
        chunking.write(text, chunks);
        Ok(())
    })?;
    Ok(text)
}

/// Returns the value of a numeral.
pub fn parse(context: &mut Context, numeral: &Numeral) -> Result<Signed, Error> {
    let magnitude = match numeral.short_magnitude() {
        Some(word) => trim(vec![word]),
        None if numeral.radix.is_power_of_two() => bits::from_digits(&numeral.digits, numeral.radix)?,
        None => products::from_digits(context, &numeral.digits, numeral.radix)?,
    };
    Ok(Signed { negative: numeral.negative, magnitude })
}
