//! How words below a base are written down: as decimal text, or as digits of one limb each.

use crate::word::Modulus;
use crate::word::decimal::{from_eight_symbols, to_eight_symbols};
use core::ops::Range;

/// A way to write numbers as bytes. Results run from their least significant digit up.
pub trait Notation: Sync {
    fn base(&self) -> Modulus;
    /// The bytes of one word.
    fn word_bytes(&self) -> usize;
    /// Fills `words` from the word `first` of an operand on. Its top word may be short.
    fn read(&self, operand: &[u8], first: usize, words: &mut [u64]);
    /// Writes one word of a result.
    fn write(&self, word: u64, place: &mut [u8]);
    /// Undoes `write`.
    fn read_back(&self, place: &[u8]) -> u64;

    fn words(&self, operand: &[u8]) -> usize {
        operand.len().div_ceil(self.word_bytes())
    }

    /// The bytes of some words of an operand, counted from its least significant end.
    fn span(&self, operand: &[u8], words: Range<usize>) -> Range<usize> {
        words.start * self.word_bytes()..operand.len().min(words.end * self.word_bytes())
    }
}

/// ASCII digits. Operands run from their most significant digit down.
pub struct DecimalText;

impl DecimalText {
    /// With one digit more, long products would need a fourth prime.
    pub const DIGITS: usize = 18;
}

#[inline(always)]
fn from_digits<'a>(symbols: impl Iterator<Item = &'a u8>) -> u64 {
    symbols.fold(0, |value, symbol| 10 * value + u64::from(symbol - b'0'))
}

impl Notation for DecimalText {
    #[inline(always)]
    fn base(&self) -> Modulus {
        const { Modulus::new(10u64.pow(Self::DIGITS as u32)) }
    }

    #[inline(always)]
    fn word_bytes(&self) -> usize {
        Self::DIGITS
    }

    #[inline]
    fn read(&self, operand: &[u8], first: usize, words: &mut [u64]) {
        let (top, whole) = operand[..operand.len() - first * Self::DIGITS].as_rchunks::<{ Self::DIGITS }>();
        for (word, symbols) in words.iter_mut().zip(whole.iter().rev()) {
            let (head, eights) = symbols.as_rchunks::<8>();
            let join = |value, &eight| value * 100_000_000 + from_eight_symbols(u64::from_le_bytes(eight));
            *word = eights.iter().fold(from_digits(head.iter()), join);
        }
        if let Some(word) = words.get_mut(whole.len()) {
            *word = from_digits(top.iter());
        }
    }

    #[inline(always)]
    fn write(&self, word: u64, place: &mut [u8]) {
        let (upper, low) = (word / 100_000_000, word % 100_000_000);
        let (top, middle) = ((upper / 100_000_000) as u8, upper % 100_000_000);
        place[..8].copy_from_slice(&to_eight_symbols(low as u32).to_be_bytes());
        place[8..16].copy_from_slice(&to_eight_symbols(middle as u32).to_be_bytes());
        place[16..].copy_from_slice(&[b'0' + top % 10, b'0' + top / 10]);
    }

    fn read_back(&self, place: &[u8]) -> u64 {
        from_digits(place.iter().rev())
    }
}

/// One digit to a limb, from the least significant up.
pub struct LimbDigits {
    radix: Modulus,
    base: Modulus,
    /// The digits in a word.
    pub group: usize,
}

impl LimbDigits {
    /// Groups the digits of a radix of at least 2 into words of up to 60 bits, which three primes can multiply.
    pub fn new(radix: u64) -> Self {
        let group = (1u64 << 60).ilog(radix).max(1);
        Self { radix: Modulus::new(radix), base: Modulus::new(radix.pow(group)), group: group as usize }
    }
}

impl Notation for LimbDigits {
    #[inline(always)]
    fn base(&self) -> Modulus {
        self.base
    }

    #[inline(always)]
    fn word_bytes(&self) -> usize {
        8 * self.group
    }

    fn read(&self, operand: &[u8], first: usize, words: &mut [u64]) {
        let bytes = &operand[self.span(operand, first..first + words.len())];
        if self.group == 1 {
            return words.copy_from_slice(bytemuck::cast_slice(bytes));
        }
        words.iter_mut().zip(bytes.chunks(self.word_bytes())).for_each(|(word, digits)| *word = self.read_back(digits));
    }

    #[inline(always)]
    fn write(&self, mut word: u64, place: &mut [u8]) {
        let (top, lower) = bytemuck::cast_slice_mut::<u8, u64>(place).split_last_mut().expect("a word has a digit");
        lower.iter_mut().for_each(|digit| (word, *digit) = self.radix.divide_u128(word.into()));
        *top = word;
    }

    #[inline]
    fn read_back(&self, place: &[u8]) -> u64 {
        bytemuck::cast_slice::<u8, u64>(place).iter().rfold(0, |word, digit| word * self.radix.value + digit)
    }
}
