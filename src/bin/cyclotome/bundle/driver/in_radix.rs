//! Stands in for the library's module of this name, which multiplies digits in their own radix.

use crate::exact::exact_product;
use crate::{Context, Error};

const DIGITS: usize = 9;
const BASE: u64 = 1_000_000_000;

/// Multiplies ASCII digits, and writes a minus sign before a product that is `negative` and not zero.
pub fn mul_text(_: &mut Context, negative: bool, a: &[u8], b: &[u8]) -> Result<String, Error> {
    let word = |digits: &[u8]| digits.iter().fold(0, |value, &digit| 10 * value + (digit - b'0') as u32);
    let [a, b] = [a, b].map(|digits| digits.rchunks(DIGITS).map(word).collect::<Vec<u32>>());
    let sums: Vec<u128> = exact_product(&a, &b, |_, term| term.magnitude);
    let (mut text, mut carry) = (Vec::with_capacity(DIGITS * (a.len() + b.len()) + 1), 0);
    for sum in sums.into_iter().chain([0]) {
        let total = sum + carry;
        carry = total / BASE as u128;
        let mut word = (total - carry * BASE as u128) as u32;
        for _ in 0..DIGITS {
            text.push(b'0' + (word % 10) as u8);
            word /= 10;
        }
    }
    text.truncate(text.iter().rposition(|&digit| digit != b'0').map_or(0, |top| top + 1));
    text.extend(if text.is_empty() { Some(b'0') } else { negative.then_some(b'-') });
    text.reverse();
    Ok(String::from_utf8(text).unwrap())
}
