//! Products modulo 2, on 64 terms to a word, by the carry-less multiplier of x86-64.

use super::column::{Column, Output};
use crate::Backend;
use crate::arch::isa::{Isa, multiversion};
use crate::arch::x86::carryless::{Block, Carryless};
use crate::system::memory;
use crate::{Context, Error, thresholds};
use alloc::vec::Vec;

/// Returns the bits of the product, unless transforms would be faster.
pub fn mul(context: &Context, a: Column, b: Column) -> Result<Option<Vec<Block>>, Error> {
    let isa = context.isa;
    let pays =
        thresholds::carryless_product(a.len().min(b.len()), || context.threads()) && isa.backend() != Backend::Portable;
    let Some(multiplier) = Carryless::detect().filter(|_| pays) else { return Ok(None) };
    let (a, b) = (gather(isa, a)?, gather(isa, b)?);
    let mut product = memory::zeros(a.len() + b.len())?;
    add_product(multiplier, &mut product, &a, &b, &mut memory::zeros(4 * a.len().min(b.len()) + 64)?);
    Ok(Some(product))
}

fn gather(isa: Isa, column: Column) -> Result<Vec<Block>, Error> {
    let mut blocks = memory::zeros::<Block>(column.len().div_ceil(8 * size_of::<Block>()))?;
    let words = blocks.as_flattened_mut();
    multiversion!(isa, {
        for (word, bytes) in words.iter_mut().zip(column.bytes.chunks(64 * column.size)) {
            let mut terms = [0; 64];
            Column { bytes, ..column }.widen(&mut terms);
            *word = terms.iter().zip(0..64).fold(0, |word, (&term, place)| word | (term as u64 & 1) << place);
        }
    });
    Ok(blocks)
}

/// Fills `out` with one bit to a coefficient.
pub fn spread(isa: Isa, blocks: &[Block], Output { bytes, size }: Output) {
    multiversion!(isa, {
        for (&word, bytes) in blocks.as_flattened().iter().zip(bytes.chunks_mut(64 * size)) {
            let terms: [i64; 64] = core::array::from_fn(|place| (word >> place & 1) as i64);
            Output { bytes, size }.put_words(&terms, None);
        }
    })
}

#[inline]
fn add(sum: &mut [Block], blocks: &[Block]) {
    for (sum, block) in sum.iter_mut().zip(blocks) {
        *sum = core::array::from_fn(|i| sum[i] ^ block[i]);
    }
}

/// Adds `ab` to `out`, by Karatsuba's method. A level keeps two halves of scratch, each shorter than `b`.
fn add_product(multiplier: Carryless, out: &mut [Block], a: &[Block], b: &[Block], scratch: &mut [Block]) {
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
        buffer.fill(Block::default());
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
