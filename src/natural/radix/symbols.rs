//! Digits in ASCII: their syntax, and the reading and writing of one chunk.

use crate::Error;
use crate::system::memory;
use crate::word::Modulus;
use crate::word::decimal::{from_eight_symbols, to_eight_symbols};
use alloc::borrow::Cow;

pub const SYMBOLS: &[u8; 36] = b"0123456789abcdefghijklmnopqrstuvwxyz";

#[inline]
pub fn check_radix(radix: u32) -> Result<(), Error> {
    if (2..=36).contains(&radix) { Ok(()) } else { Err(Error::InvalidRadix { radix }) }
}

/// The text of an integer, checked.
pub struct Numeral<'a> {
    pub negative: bool,
    /// At least one digit, and nothing else.
    pub digits: Cow<'a, [u8]>,
    pub radix: u32,
}

impl<'a> Numeral<'a> {
    /// Accepts a plus sign, or a minus sign if `signed`, then digits of either case with underscores after the first.
    #[inline]
    pub fn new(text: &'a str, radix: u32, signed: bool) -> Result<Self, Error> {
        check_radix(radix)?;
        let negative = signed && text.starts_with('-');
        let digits = &text.as_bytes()[(negative || text.starts_with('+')) as usize..];
        let is_digit = |symbol: u8| digit_value(symbol) < radix as u8;
        if digits.is_empty() {
            return Err(Error::NoDigits);
        }
        // Without an early exit the check is vectorised.
        if digits.iter().fold(true, |valid, &symbol| valid & is_digit(symbol)) {
            return Ok(Self { negative, digits: digits.into(), radix });
        }
        if let Some(index) = (0..digits.len()).find(|&i| !is_digit(digits[i]) && (digits[i] != b'_' || i == 0)) {
            let position = text.len() - digits.len() + index;
            let found = text[position..].chars().next().expect("only ASCII comes before");
            return Err(Error::InvalidDigit { found, position, radix });
        }
        let mut bare = memory::with_capacity(digits.len())?;
        bare.extend(digits.iter().filter(|&&symbol| symbol != b'_'));
        Ok(Self { negative, digits: bare.into(), radix })
    }

    /// The magnitude, if its digits must fit a word: up to 12 digits in any radix, or 19 in a radix up to 10.
    #[inline]
    pub fn short_magnitude(&self) -> Option<u64> {
        (self.digits.len() <= if self.radix <= 10 { 19 } else { 12 }).then(|| read_chunk(&self.digits, self.radix))
    }
}

/// How the digits of a radix are gathered into chunks.
#[derive(Clone, Copy)]
pub struct Chunking {
    radix: u32,
    /// The digits in a chunk.
    pub digits: usize,
    /// `radix^digits`.
    pub base: u64,
}

pub const DECIMAL_BASE: u64 = 10u64.pow(19);

impl Chunking {
    pub fn new(radix: u32) -> Self {
        let digits = if radix == 10 { 19 } else { u64::MAX.ilog(radix.into()) };
        Self { radix, digits: digits as usize, base: (radix as u64).pow(digits) }
    }

    /// Returns a `count >= 1` with `base^count >= 2^bits`.
    pub fn enough_for(self, bits: u64) -> usize {
        // Squaring the base six times, each time cut to its top limb, gives its logarithm in 64ths of a bit.
        let (mut top, mut log) = (self.base << self.base.leading_zeros(), self.base.ilog2() as u64);
        for _ in 0..6 {
            let square = top as u128 * top as u128;
            let carry = (square >> 127) as u64;
            (top, log) = ((square >> (63 + carry)) as u64, 2 * log + carry);
        }
        (64 * bits).div_ceil(log).max(1) as usize
    }

    /// Fills `text` with the digits of `chunks`. The first chunk is the least significant, and goes at the end.
    pub fn write(self, text: &mut [u8], chunks: &[u64]) {
        if self.radix == 10 {
            for (text, &chunk) in text.as_chunks_mut::<19>().0.iter_mut().rev().zip(chunks) {
                let top = (chunk / 10u64.pow(16)) as u32;
                text[..3].copy_from_slice(&[top / 100, top / 10 % 10, top % 10].map(|digit| b'0' + digit as u8));
                text[3..11]
                    .copy_from_slice(&to_eight_symbols((chunk / 100_000_000 % 100_000_000) as u32).to_le_bytes());
                text[11..].copy_from_slice(&to_eight_symbols((chunk % 100_000_000) as u32).to_le_bytes());
            }
            return;
        }
        let radix = Modulus::new(self.radix.into());
        for (text, mut chunk) in text.rchunks_exact_mut(self.digits).zip(chunks.iter().copied()) {
            for symbol in text.iter_mut().rev() {
                let digit;
                (chunk, digit) = radix.divide_u128(chunk.into());
                *symbol = SYMBOLS[digit as usize];
            }
        }
    }
}

/// The value of an ASCII digit of either case, or 36 and more for any other byte.
#[inline]
fn digit_value(symbol: u8) -> u8 {
    if symbol.is_ascii_digit() { symbol - b'0' } else { (symbol | 0x20).wrapping_sub(b'a').saturating_add(10) }
}

/// The value of at most a chunk of valid digits.
#[inline]
pub fn read_chunk(text: &[u8], radix: u32) -> u64 {
    let (head, eights) = if radix == 10 { text.as_rchunks::<8>() } else { (text, &[][..]) };
    let head = head.iter().fold(0, |value, &symbol| value * radix as u64 + digit_value(symbol) as u64);
    eights.iter().fold(head, |value, &eight| value * 100_000_000 + from_eight_symbols(u64::from_le_bytes(eight)))
}
