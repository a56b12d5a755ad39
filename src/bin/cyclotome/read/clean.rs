//! The fast path: plain decimal numbers with one kind of separator, as programs write them.
//!
//! Nothing is refused here: a text that this path declines goes to the careful readers. A text that it accepts has the
//! value that the careful readers would give.

use super::WrittenInteger;
use crate::eight_digits::{ASCII_ZEROS, from_eight_digits};

const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";

#[derive(Debug, PartialEq)]
pub enum Words {
    Unsigned(Vec<u64>),
    Signed(Vec<i64>),
}

/// Reads one run of digits, and reuses the buffer of `bytes` for them. Gives `bytes` back if they hold anything else.
pub fn integer(mut bytes: Vec<u8>) -> Result<WrittenInteger, Vec<u8>> {
    let end = bytes.trim_ascii_end().len();
    let number = bytes[..end].strip_prefix(BYTE_ORDER_MARK).unwrap_or(&bytes[..end]);
    let digits = number.strip_prefix(b"-").unwrap_or(number);
    // A loop without an early exit is vectorised.
    let all_digits = |block: &[u8]| block.iter().fold(true, |all, byte| all & byte.is_ascii_digit());
    if digits.is_empty() || !digits.chunks(4096).all(all_digits) {
        return Err(bytes);
    }
    let (negative, start) = (digits.len() < number.len(), end - digits.len());
    bytes.truncate(end);
    bytes.drain(..start);
    Ok(WrittenInteger { negative, radix: 10, digits: String::from_utf8(bytes).expect("digits are ASCII") })
}

/// Reads a row or a column, in square brackets or none, of numbers that all fit `u64` or all fit `i64`.
pub fn list(bytes: &[u8]) -> Option<Words> {
    let bytes = bytes.strip_prefix(BYTE_ORDER_MARK).unwrap_or(bytes);
    let text = bytes.trim_ascii();
    // A tab before a row of tabs may end an empty cell.
    if bytes.iter().take_while(|byte| byte.is_ascii_whitespace()).any(|&byte| byte == b'\t') && text.contains(&b'\t') {
        return None;
    }
    let text = text.strip_prefix(b"[").map_or(Some(text), |inside| inside.strip_suffix(b"]"))?;
    let first_len = text.iter().take_while(|&&byte| byte == b'-' || byte.is_ascii_digit()).count();
    match text[first_len..] {
        [first @ b',', second @ b' ', ..] | [first @ b'\r', second @ b'\n', ..] => separated(text, [first, second]),
        [separator @ (b' ' | b'\n' | b',' | b';' | b'\t'), ..] => separated(text, [separator]),
        _ => separated(text, [b' ']),
    }
}

fn separated<const N: usize>(mut rest: &[u8], separator: [u8; N]) -> Option<Words> {
    let (mut words, mut any_negative, mut all_magnitudes) = (Vec::new(), false, 0);
    loop {
        let negative = *rest.first()? == b'-';
        let (magnitude, after) = magnitude(&rest[usize::from(negative)..])?;
        words.push(if negative { magnitude.wrapping_neg() } else { magnitude });
        any_negative |= negative;
        all_magnitudes |= magnitude;
        if after.is_empty() {
            break;
        }
        rest = after.split_first_chunk().filter(|(found, _)| **found == separator)?.1;
    }
    if !any_negative {
        return Some(Words::Unsigned(words));
    }
    (all_magnitudes <= i64::MAX as u64).then(|| Words::Signed(words.into_iter().map(u64::cast_signed).collect()))
}

/// Reads the digits at the start of `text`, and returns the rest too.
#[inline]
fn magnitude(text: &[u8]) -> Option<(u64, &[u8])> {
    const POWERS_OF_TEN: [u64; 9] = [1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000];
    let (mut value, mut count) = up_to_eight_digits(text);
    let mut len = count;
    while count == 8 {
        let more;
        (more, count) = up_to_eight_digits(&text[len..]);
        value = value.checked_mul(POWERS_OF_TEN[count])?.checked_add(more)?;
        len += count;
    }
    // A leading zero may show a group of thousands, as in `1,050`.
    (len == 1 || (len > 1 && text[0] != b'0')).then(|| (value, &text[len..]))
}

/// The value and the count of the digits that start `text`, all converted at once in the bytes of a word.
#[inline]
fn up_to_eight_digits(text: &[u8]) -> (u64, usize) {
    const EACH_BYTE: u64 = u64::MAX / 255;
    let padded = || std::array::from_fn(|index| text.get(index).copied().unwrap_or(0));
    let bytes = u64::from_le_bytes(text.first_chunk().copied().unwrap_or_else(padded)) ^ ASCII_ZEROS;
    // Adding 118 sets the top bit of a byte above 9. A carry can spoil only the bytes after the first non-digit.
    let others = (bytes.wrapping_add(EACH_BYTE * 118) | bytes) & (EACH_BYTE * 128);
    let count = others.trailing_zeros() / 8;
    (from_eight_digits(bytes.unbounded_shl(64 - 8 * count)), count as usize)
}
