//! Products of decimal text by the definition, on words of eight digits in lanes of 32 bits.
//!
//! A product of polynomials reads the same from either end, so words stay in the order of the text, most significant first.

use crate::Error;
use crate::arch::isa::{Isa, dispatch, lanes_are_missing};
use crate::arch::lanes::{MAX_LANES, SumLanes, vectorize};
use crate::kernel::sums::{BLOCK, Window, padding};
use crate::system::memory;

/// The digits in a word.
pub const DIGITS: usize = 8;
const BASE: u64 = 100_000_000;
/// The most words in the shorter operand. A sum of as many products, and a carry, then fit 64 bits.
pub const MAX_SHORT: usize = (u64::MAX / BASE.pow(2)) as usize;
const PADDING: usize = padding(BLOCK);

/// The `u64`s of scratch for operands of these many eight-digit words.
#[inline]
pub fn scratch_len(long: usize, short: usize) -> usize {
    (long + short).div_ceil(2) + PADDING
}

/// Fills `out`, which has room for the words of both operands, with the product of `a` and the shorter, nonempty `b`.
#[cfg_attr(on_demand, inline)]
pub fn mul(isa: Isa, a: &[u8], b: &[u8], out: &mut [u8]) -> Result<(), Error> {
    let (long, short) = (a.len().div_ceil(DIGITS), b.len().div_ceil(DIGITS));
    memory::with_zeros(scratch_len(long, short), |buffer| {
        dispatch!(isa,
            lanes => mul_on(lanes.cast::<u32>(), [a, b], out, bytemuck::cast_slice_mut(buffer)),
            portable => lanes_are_missing());
        Ok(())
    })
}

#[inline(never)]
fn mul_on<L: SumLanes<Word = u32>>(lanes: L, [a, b]: [&[u8]; 2], out: &mut [u8], buffer: &mut [u32]) {
    vectorize!(lanes, {
        let (factors, terms) = buffer.split_at_mut(b.len().div_ceil(DIGITS));
        let terms = &mut terms[..a.len().div_ceil(DIGITS) + 2 * PADDING];
        read(b, factors);
        read(a, &mut terms[PADDING..]);
        let (window, mut carry) = (Window { terms, factors, start: 0 }, 0);
        // Each word of the result is first written as its two halves of four digits, in the bytes that they will fill.
        let (top, words) = out.as_chunks_mut::<DIGITS>().0.split_first_mut().expect("the product has a word");
        for (index, words) in words.chunks_mut(L::COUNT).enumerate().rev() {
            let (mut low, mut high) = ([0; MAX_LANES], [0; MAX_LANES]);
            let halves = lanes.halves(window.sum::<L, 8>(lanes, index, None));
            lanes.store(&mut low, halves[0]);
            lanes.store(&mut high, halves[1]);
            for (word, (&low, &high)) in words.iter_mut().zip(low.iter().zip(&high)).rev() {
                let sum = (u64::from(high) << 32 | u64::from(low)) + carry;
                (carry, *word) = (sum / BASE, halves_of(sum % BASE));
            }
        }
        *top = halves_of(carry);
        for four in out.as_chunks_mut::<4>().0 {
            *four = to_four_symbols(u32::from_ne_bytes(*four));
        }
    })
}

#[inline(always)]
fn halves_of(word: u64) -> [u8; DIGITS] {
    bytemuck::cast([word as u32 / 10_000, word as u32 % 10_000])
}

/// Reads ASCII digits into words. Only the first word may have fewer than eight.
#[inline(always)]
fn read(text: &[u8], words: &mut [u32]) {
    let (head, whole) = text.as_rchunks::<DIGITS>();
    words[0] = head.iter().fold(0, |value, symbol| 10 * value + u32::from(symbol - b'0'));
    for (word, &symbols) in words[!head.is_empty() as usize..].iter_mut().zip(whole) {
        let [high, low] = bytemuck::cast::<_, [[u8; 4]; 2]>(symbols);
        *word = from_four_symbols(high) * 10_000 + from_four_symbols(low);
    }
}

/// `word::decimal` does the same on eight digits, but the compiler puts only products of 32 bits in lanes.
#[inline(always)]
fn from_four_symbols(symbols: [u8; 4]) -> u32 {
    let digits = u32::from_le_bytes(symbols) & 0x0f0f_0f0f;
    let pairs = (digits * 10 + (digits >> 8)) & 0x00ff_00ff;
    pairs.wrapping_mul(100 << 16 | 1) >> 16
}

/// `x * 10486 >> 20` is `x / 100` for `x < 10^4`, and `x * 103 >> 10` is `x / 10` for `x < 100`.
#[inline(always)]
fn to_four_symbols(value: u32) -> [u8; 4] {
    let hundreds = (value * 10_486) >> 20;
    let pairs = hundreds | (value - 100 * hundreds) << 16;
    let tens = (pairs * 103) >> 10 & 0x000f_000f;
    (tens | (pairs - 10 * tens) << 8 | 0x3030_3030).to_le_bytes()
}
