//! Products modulo 2, on 64 terms to a word, by Karatsuba's method on a carry-less multiplier.

use crate::Error;
use crate::arch::carryless::{BitBlock, Carryless};
use crate::arch::isa::{Isa, multiversion};
use crate::engine::array::{Array, ArrayMut};
use crate::system::memory;
use crate::word::slices;
use alloc::vec::Vec;

const BLOCK_TERMS: usize = 8 * size_of::<BitBlock>();

fn scratch_blocks(a_blocks: usize, b_blocks: usize) -> usize {
    4 * a_blocks.min(b_blocks) + 64
}

/// What `mul` allocates for operands of these lengths.
pub fn bytes(a_len: usize, b_len: usize) -> usize {
    let [a, b] = [a_len, b_len].map(|len| len.div_ceil(BLOCK_TERMS));
    size_of::<BitBlock>() * (2 * (a + b) + scratch_blocks(a, b))
}

/// About how many products of blocks `mul` makes: three for each halving, interpolated between powers of two.
pub fn block_products(a_len: usize, b_len: usize) -> u64 {
    let [long, short] = [a_len.max(b_len), a_len.min(b_len)].map(|len| len.div_ceil(BLOCK_TERMS) as u64);
    let balanced = (3u128.pow(short.ilog2()) * (2 * short - (1 << short.ilog2())) as u128) >> short.ilog2();
    (balanced * long as u128 / short as u128) as u64
}

/// Fills `out` with the coefficients from `start` on.
#[cfg_attr(on_demand, inline)]
pub fn mul(isa: Isa, a: Array, b: Array, start: usize, mut out: ArrayMut) -> Result<(), Error> {
    let multiplier = Carryless::of(isa).expect("this route is offered only where there is a multiplier");
    let (a, b) = (gather(isa, a)?, gather(isa, b)?);
    let mut product = memory::zeros(a.len() + b.len())?;
    add_product(multiplier, &mut product, &a, &b, &mut memory::zeros(scratch_blocks(a.len(), b.len()))?);
    multiversion!(isa, {
        for done in (0..out.len).step_by(64) {
            let word = slices::bits_at(product.as_flattened(), (start + done) as u64);
            out.slice(done..out.len.min(done + 64))
                .put::<u64>(&core::array::from_fn::<_, 64, _>(|place| word >> place & 1));
        }
    });
    Ok(())
}

#[cfg_attr(on_demand, inline)]
fn gather(isa: Isa, array: Array) -> Result<Vec<BitBlock>, Error> {
    let mut blocks = memory::zeros::<BitBlock>(array.len.div_ceil(BLOCK_TERMS))?;
    multiversion!(isa, {
        for (word, first) in blocks.as_flattened_mut().iter_mut().zip((0..array.len).step_by(64)) {
            let mut terms = [0u64; 64];
            array.slice(first..array.len.min(first + 64)).widen(0, &mut terms);
            *word = terms.iter().zip(0..64).fold(0, |word, (&term, place)| word | (term & 1) << place);
        }
    });
    Ok(blocks)
}

#[inline]
fn add(sum: &mut [BitBlock], blocks: &[BitBlock]) {
    for (sum, block) in sum.iter_mut().zip(blocks) {
        *sum = core::array::from_fn(|i| sum[i] ^ block[i]);
    }
}

/// Adds `ab` to `out`, by Karatsuba's method: the middle term is `(a0 + a1)(b0 + b1) + a0 b0 + a1 b1`. Each level of the
/// recursion takes scratch of twice the length of `a0`.
#[cfg_attr(on_demand, inline)]
fn add_product(multiplier: Carryless, out: &mut [BitBlock], a: &[BitBlock], b: &[BitBlock], scratch: &mut [BitBlock]) {
    let (a, b) = if a.len() < b.len() { (b, a) } else { (a, b) };
    let half = a.len().div_ceil(2);
    if let [y] = b {
        return a.iter().enumerate().for_each(|(i, x)| add(&mut out[i..], &multiplier.mul(x, y)));
    }
    if let ([a0, a1], [b0, b1]) = (a, b) {
        let [a_sum, b_sum] = [(a0, a1), (b0, b1)].map(|(low, high)| core::array::from_fn(|i| low[i] ^ high[i]));
        let [low, high, mut middle] = [multiplier.mul(a0, b0), multiplier.mul(a1, b1), multiplier.mul(&a_sum, &b_sum)];
        add(&mut middle, &low);
        add(&mut middle, &high);
        return [low, middle, high].iter().enumerate().for_each(|(i, part)| add(&mut out[i..], part));
    }
    if b.len() <= half {
        let pieces = a.chunks(b.len()).zip((0..).step_by(b.len()));
        return pieces.for_each(|(piece, start)| add_product(multiplier, &mut out[start..], piece, b, scratch));
    }
    let ((a0, a1), (b0, b1)) = (a.split_at(half), b.split_at(half));
    let (buffer, scratch) = scratch.split_at_mut(2 * half);
    for (x, y, start) in [(a0, b0, 0), (a1, b1, half)] {
        buffer.fill(BitBlock::default());
        add_product(multiplier, buffer, x, y, scratch);
        add(&mut out[start..], buffer);
        add(&mut out[start + half..], buffer);
    }
    let (a_sum, b_sum) = buffer.split_at_mut(half);
    for (sum, low, high) in [(&mut *a_sum, a0, a1), (&mut *b_sum, b0, b1)] {
        sum.copy_from_slice(low);
        add(sum, high);
    }
    add_product(multiplier, &mut out[half..], a_sum, b_sum, scratch);
}
