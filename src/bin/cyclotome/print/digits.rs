//! The digits of short numbers. Decimal ones are made eight at a time, in the bytes of a word.

use crate::eight_digits::{ASCII_ZEROS, to_eight_digits, to_eight_symbols};

/// The longest number that [`push_limbs`] takes.
pub const MOST_LIMBS: usize = 8;

const EIGHT_DIGITS: u64 = 100_000_000;
const SIXTEEN_DIGITS: u64 = EIGHT_DIGITS * EIGHT_DIGITS;

#[inline]
fn push_eight(text: &mut Vec<u8>, value: u64) {
    text.extend_from_slice(&to_eight_symbols(value as u32).to_le_bytes());
}

/// As [`push_eight`], without leading zeros.
#[inline]
fn push_up_to_eight(text: &mut Vec<u8>, value: u64) {
    let digits = to_eight_digits(value as u32);
    let zeros = (digits.trailing_zeros() as usize / 8).min(7);
    // A copy of fixed length is one instruction.
    text.extend_from_slice(&(digits >> (8 * zeros) | ASCII_ZEROS).to_le_bytes());
    text.truncate(text.len() - zeros);
}

/// Appends a value below 10^16, with leading zeros.
#[inline]
pub fn push_sixteen(text: &mut Vec<u8>, value: u64) {
    push_eight(text, value / EIGHT_DIGITS);
    push_eight(text, value % EIGHT_DIGITS);
}

#[inline]
pub fn push_word(text: &mut Vec<u8>, word: u64) {
    if word < EIGHT_DIGITS {
        push_up_to_eight(text, word);
    } else if word < SIXTEEN_DIGITS {
        push_up_to_eight(text, word / EIGHT_DIGITS);
        push_eight(text, word % EIGHT_DIGITS);
    } else {
        push_up_to_eight(text, word / SIXTEEN_DIGITS);
        push_sixteen(text, word % SIXTEEN_DIGITS);
    }
}

/// Returns the quotient and the remainder of two limbs by 10^16. Requires `high < 10^16`, so the dividend has at most
/// 118 bits. The quotient is estimated from the top 64 of them and is at most 5 too small, so the first remainder fits
/// a limb.
#[inline]
fn split_sixteen(high: u64, low: u64) -> (u64, u64) {
    const RECIPROCAL: u128 = (1 << 117) / SIXTEEN_DIGITS as u128;
    let estimate = ((u128::from(high << 10 | low >> 54) * RECIPROCAL) >> 63) as u64;
    let rest = low.wrapping_sub(estimate.wrapping_mul(SIXTEEN_DIGITS));
    (estimate + rest / SIXTEEN_DIGITS, rest % SIXTEEN_DIGITS)
}

/// Appends in decimal a number of at least 2^64.
#[inline]
pub fn push_two_words(text: &mut Vec<u8>, value: u128) {
    let (high, low) = ((value >> 64) as u64, value as u64);
    if high >= SIXTEEN_DIGITS {
        return push_limbs(text, [low, high]);
    }
    let (upper, lower) = split_sixteen(high, low);
    push_word(text, upper);
    push_sixteen(text, lower);
}

/// Appends in decimal a number of up to [`MOST_LIMBS`] limbs, least significant first, without leading zeros.
pub fn push_limbs(text: &mut Vec<u8>, limbs: impl IntoIterator<Item = u64>) {
    let (mut number, mut len) = ([0; MOST_LIMBS], 0);
    for limb in limbs {
        number[len] = limb;
        len += 1;
    }
    let (mut groups, mut count) = ([0; 2 * MOST_LIMBS], 0);
    while len > 1 {
        let mut rest = 0;
        for limb in number[..len].iter_mut().rev() {
            (*limb, rest) = split_sixteen(rest, *limb);
        }
        groups[count] = rest;
        count += 1;
        len -= usize::from(number[len - 1] == 0);
    }
    push_word(text, number[0]);
    groups[..count].iter().rev().for_each(|&group| push_sixteen(text, group));
}

pub fn push_in_radix(text: &mut Vec<u8>, mut value: u128, radix: u32) {
    let start = text.len();
    while value > 0 || text.len() == start {
        text.push(b"0123456789abcdefghijklmnopqrstuvwxyz"[(value % u128::from(radix)) as usize]);
        value /= u128::from(radix);
    }
    text[start..].reverse();
}

#[test]
fn numbers_around_powers_of_two_and_ten() {
    let powers = (64..128).map(|bits| 1u128 << bits).chain((20..39).map(|digits| 10u128.pow(digits)));
    for value in powers
        .chain([u128::from(SIXTEEN_DIGITS) << 64])
        .flat_map(|power| [power, power + 1, power + (power - 1) / 3, (power - 1).max(1 << 64)])
    {
        let mut text = Vec::new();
        push_two_words(&mut text, value);
        assert_eq!(text, value.to_string().as_bytes());
    }
}
