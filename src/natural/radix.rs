//! Conversion between limbs and digits, by halves.
//!
//! A *chunk* is as many digits as fit a limb. A number of `n` chunks fits `n` limbs, so the whole tree of halves lies
//! in one buffer, and is worked a level at a time: one power of the radix, with its transforms, serves a whole level.

use super::divide::{Divisor, divide_by_word};
use super::factor::Factor;
use super::{Natural, power, times, trim};
use crate::arch;
use crate::system::{memory, threads};
use crate::word::Modulus;
use crate::word::rows;
use crate::{Context, Error, thresholds};
use alloc::{vec, vec::Vec};

/// The digits in a chunk, and the radix to that power.
fn chunk_of(radix: u32) -> (usize, u64) {
    let digits = if radix == 10 { 19 } else { u64::MAX.ilog(radix.into()) };
    (digits as usize, (radix as u64).pow(digits))
}

/// The chunks in a leaf, and the base of a chunk raised to the length of each level's halves, lowest first.
fn tree(context: &mut Context, base: u64, chunks: usize, most_in_leaf: usize) -> Result<(usize, Vec<Natural>), Error> {
    let levels = chunks.div_ceil(most_in_leaf).next_power_of_two().ilog2();
    let (leaf, mut powers) = (chunks.div_ceil(1 << levels).max(1), Vec::<Natural>::new());
    for _ in 0..levels {
        let next = match powers.last() {
            Some(power) => times(context, power, power)?,
            None => power::pow(context, &[base], leaf as u64)?,
        };
        powers.push(next);
    }
    Ok((leaf, powers))
}

/// Calls `work` on each node. Threads take whole nodes while there are enough, and share products otherwise.
fn for_each_node<T: Send>(
    context: &mut Context,
    total_limbs: usize,
    nodes: impl ExactSizeIterator<Item = T> + Send,
    work: impl Fn(&mut Context, T) -> Result<(), Error> + Sync,
) -> Result<(), Error> {
    let shareable = total_limbs >= thresholds::RADIX_THREADS && context.memory_limit == usize::MAX;
    let workers = if shareable { context.threads() } else { 1 };
    if workers == 1 || nodes.len() < 4 * workers {
        return nodes.into_iter().try_for_each(|node| work(context, node));
    }
    let mut states: Vec<_> = (0..workers).map(|_| (Context::on(context.isa).with_threads(1), Ok(()))).collect();
    threads::for_each_with(states.iter_mut(), nodes, |(context, outcome), node| {
        if outcome.is_ok() {
            *outcome = work(context, node);
        }
    });
    states.into_iter().try_for_each(|(_, outcome)| outcome)
}

fn overwrite(limbs: &mut [u64], value: &[u64]) {
    let (low, high) = limbs.split_at_mut(value.len());
    low.copy_from_slice(value);
    high.fill(0);
}

const SYMBOLS: &[u8; 36] = b"0123456789abcdefghijklmnopqrstuvwxyz";

/// Fills `text` with the low digits of `chunk`.
#[inline]
fn write_chunk(text: &mut [u8], mut chunk: u64, radix: Modulus) {
    if let (10, Ok(text)) = (radix.value, <&mut [u8; 19]>::try_from(&mut *text)) {
        let top = (chunk / 10u64.pow(16)) as u32;
        text[..3].copy_from_slice(&eight_digits(top)[5..]);
        text[3..11].copy_from_slice(&eight_digits((chunk / 100_000_000 % 100_000_000) as u32));
        return text[11..].copy_from_slice(&eight_digits((chunk % 100_000_000) as u32));
    }
    for symbol in text.iter_mut().rev() {
        let digit;
        (chunk, digit) = radix.divide_wide(chunk.into());
        *symbol = SYMBOLS[digit as usize];
    }
}

/// Splits into halves, quarters and eighths in the fields of one word, dividing each by a multiplication.
#[inline]
fn eight_digits(value: u32) -> [u8; 8] {
    let halves = (value / 10_000) as u64 | ((value % 10_000) as u64) << 32;
    let hundreds = (halves * 10_486) >> 20 & 0x7f_0000_007f;
    let quarters = hundreds | (halves - 100 * hundreds) << 16;
    let tens = (quarters * 103) >> 10 & 0x000f_000f_000f_000f;
    (tens | (quarters - 10 * tens) << 8 | 0x3030_3030_3030_3030).to_le_bytes()
}

/// Returns the digits of `x` in ASCII, after at least two zeros.
pub fn to_digits(context: &mut Context, x: Natural, radix: u32) -> Result<Vec<u8>, Error> {
    let bits = rows::bit_length(&x);
    if radix.is_power_of_two() {
        let width = radix.ilog2() as u64;
        let count = usize::try_from(bits / width + 3).unwrap_or(usize::MAX);
        let digit = |i: usize| SYMBOLS[(rows::bits_at(&x, i as u64 * width) & (radix as u64 - 1)) as usize];
        return memory::collect((0..count).rev().map(digit));
    }
    let (digits, base) = chunk_of(radix);
    // The square of the base, cut to its top limb and squared again, gives its logarithm to a quarter of a bit.
    let (square_log, square) = ((base as u128).pow(2).ilog2(), (base as u128).pow(2));
    let quarter_bits = 2 * (square_log - 63) + (square >> (square_log - 63)).pow(2).ilog2();
    let chunks = (4 * bits).div_ceil(quarter_bits.into()).max(1) as usize;
    let (leaf, mut powers) = tree(context, base, chunks, thresholds::PRINT_LEAF)?;
    let mut buffer = memory::zeros(chunks)?;
    overwrite(&mut buffer, &x);
    drop(x);
    while let Some(power) = powers.pop() {
        let half = leaf << powers.len();
        let divisor = Divisor::new(context, &power, power.len(), chunks.div_ceil(2 * half))?;
        drop(power);
        for_each_node(context, chunks, buffer.chunks_mut(2 * half), |context, node| {
            let (quotient, rest) = divisor.div_rem(context, node)?;
            let (low, high) = node.split_at_mut(half.min(node.len()));
            overwrite(low, &rest);
            overwrite(high, &quotient);
            Ok(())
        })?;
    }
    let mut text = memory::zeros(chunks.saturating_mul(digits).saturating_add(2))?;
    text[..2].fill(b'0');
    let (base, radix) = (Modulus::new(base), Modulus::new(radix.into()));
    for_each_node(
        context,
        chunks,
        buffer.chunks_mut(leaf).zip(text[2..].rchunks_mut(leaf * digits)),
        |_, (leaf, text)| {
            for (done, text) in text.rchunks_exact_mut(digits).enumerate() {
                let len = leaf.len() - done;
                write_chunk(text, divide_by_word(&mut leaf[..len], base), radix);
            }
            Ok(())
        },
    )?;
    Ok(text)
}

/// The value of an ASCII digit of either case, or 36 and more for any other byte.
#[inline]
pub fn digit_value(symbol: u8) -> u8 {
    if symbol.is_ascii_digit() { symbol - b'0' } else { (symbol | 0x20).wrapping_sub(b'a').saturating_add(10) }
}

#[inline]
pub fn read_chunk(text: &[u8], radix: u32) -> u64 {
    let (head, eights) = if radix == 10 { text.as_rchunks::<8>() } else { (text, &[][..]) };
    let head = head.iter().fold(0, |value, &symbol| value * radix as u64 + digit_value(symbol) as u64);
    eights.iter().fold(head, |value, &eight| {
        // Joins neighbouring fields of one word: digits to pairs, to fours, to eight.
        let digits = u64::from_le_bytes(eight) & 0x0f0f_0f0f_0f0f_0f0f;
        let pairs = (digits * 10 + (digits >> 8)) & 0x00ff_00ff_00ff_00ff;
        let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
        value * 100_000_000 + (fours & 0xffff) * 10_000 + (fours >> 32)
    })
}

/// Returns the number with these ASCII digits, which are all valid.
pub fn from_digits(context: &mut Context, text: &[u8], radix: u32) -> Result<Natural, Error> {
    let (digits, base) = chunk_of(radix);
    let chunks = text.len().div_ceil(digits);
    if radix.is_power_of_two() {
        let mut limbs = memory::zeros::<u64>(chunks + 1)?;
        for (i, chunk) in text.rchunks(digits).enumerate() {
            let position = i as u64 * base.ilog2() as u64;
            let (index, shifted) = ((position / 64) as usize, (read_chunk(chunk, radix) as u128) << (position % 64));
            limbs[index] |= shifted as u64;
            limbs[index + 1] = (shifted >> 64) as u64;
        }
        return Ok(trim(limbs));
    }
    let (leaf, powers) = tree(context, base, chunks, thresholds::PARSE_LEAF)?;
    let mut buffer = if chunks <= leaf { vec![0u64; chunks] } else { memory::zeros(chunks)? };
    for_each_node(context, chunks, buffer.chunks_mut(leaf).zip(text.rchunks(leaf * digits)), |_, (leaf, text)| {
        for (done, chunk) in text.rchunks(digits).rev().enumerate() {
            let mut carry = read_chunk(chunk, radix);
            for limb in &mut leaf[..done] {
                (*limb, carry) = limb.carrying_mul(base, carry);
            }
            leaf[done] = carry;
        }
        Ok(())
    })?;
    for (level, power) in powers.into_iter().enumerate() {
        let (half, (zeros, significant)) = (leaf << level, rows::significant(&power));
        let factor = Factor::new(context, significant.to_vec(), power.len(), chunks.div_ceil(2 * half))?;
        for_each_node(context, chunks, buffer.chunks_mut(2 * half), |context, node| {
            if node.len() > half {
                let product = factor.mul(context, &node[half..])?;
                node[half..].fill(0);
                arch::rows::add(&mut node[zeros..], &product);
            }
            Ok(())
        })?;
    }
    Ok(trim(buffer))
}
