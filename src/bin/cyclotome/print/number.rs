//! One view of every kind of integer that a result is made of.

use super::{Printer, digits};
use num_bigint::{BigInt, BigUint, Sign};
use std::io;

/// Whether the printer can convert `value` quickly by itself. The library should convert a longer value to text first.
pub fn is_short(value: &BigInt) -> bool {
    value.bits() <= 64 * digits::MOST_LIMBS as u64
}

#[derive(Clone, Copy)]
pub struct Number<'a> {
    negative: bool,
    magnitude: Magnitude<'a>,
}

/// Zero and one are always a `Word`.
#[derive(Clone, Copy)]
enum Magnitude<'a> {
    Word(u64),
    TwoWords(u128),
    Big(&'a BigUint),
    /// Digits in the radix of the output.
    Written(&'a str),
    /// Groups of sixteen decimal digits, least significant first.
    Groups(&'a [u64]),
}

impl<'a> Number<'a> {
    pub const ZERO: Self = Self { negative: false, magnitude: Magnitude::Word(0) };

    /// `digits` are in the radix of the output, without leading zeros.
    pub fn written(negative: bool, digits: &'a str) -> Self {
        match digits {
            "0" => Self::ZERO,
            "1" => Self { negative, magnitude: Magnitude::Word(1) },
            _ => Self { negative, magnitude: Magnitude::Written(digits) },
        }
    }

    /// `groups` have sixteen decimal digits each, least significant first, and the last is not zero.
    pub fn in_groups(negative: bool, groups: &'a [u64]) -> Self {
        let magnitude = match *groups {
            [] => return Self::ZERO,
            [word] => Magnitude::Word(word),
            _ => Magnitude::Groups(groups),
        };
        Self { negative, magnitude }
    }

    pub(super) fn is_negative(self) -> bool {
        self.negative
    }

    pub(super) fn is_zero(self) -> bool {
        matches!(self.magnitude, Magnitude::Word(0))
    }

    pub(super) fn is_unit(self) -> bool {
        matches!(self.magnitude, Magnitude::Word(1))
    }

    #[inline]
    pub(super) fn print_magnitude(self, printer: &mut Printer) -> io::Result<()> {
        let block = &mut printer.block;
        match (self.magnitude, printer.radix) {
            (Magnitude::Word(word), 10) => digits::push_word(block, word),
            (Magnitude::TwoWords(words), 10) => digits::push_two_words(block, words),
            (Magnitude::Big(big), 10) => digits::push_limbs(block, big.iter_u64_digits()),
            (Magnitude::Word(word), radix) => digits::push_in_radix(block, word.into(), radix),
            (Magnitude::TwoWords(words), radix) => digits::push_in_radix(block, words, radix),
            (Magnitude::Big(big), radix) => return printer.text(&big.to_str_radix(radix)),
            (Magnitude::Written(digits), _) => return printer.text(digits),
            (Magnitude::Groups(groups), _) => return print_groups(printer, groups),
        }
        Ok(())
    }
}

fn print_groups(printer: &mut Printer, groups: &[u64]) -> io::Result<()> {
    let mut groups = groups.iter().rev().copied();
    digits::push_word(&mut printer.block, groups.next().unwrap_or(0));
    groups.try_for_each(|group| {
        digits::push_sixteen(&mut printer.block, group);
        printer.flush_if_full()
    })
}

pub trait Printable {
    fn number(&self) -> Number<'_>;
}

impl Printable for u32 {
    fn number(&self) -> Number<'_> {
        Number { negative: false, magnitude: Magnitude::Word((*self).into()) }
    }
}

impl Printable for u64 {
    fn number(&self) -> Number<'_> {
        Number { negative: false, magnitude: Magnitude::Word(*self) }
    }
}

impl Printable for i64 {
    fn number(&self) -> Number<'_> {
        Number { negative: *self < 0, magnitude: Magnitude::Word(self.unsigned_abs()) }
    }
}

impl Printable for i128 {
    fn number(&self) -> Number<'_> {
        let words = self.unsigned_abs();
        Number { negative: *self < 0, magnitude: words.try_into().map_or(Magnitude::TwoWords(words), Magnitude::Word) }
    }
}

/// Only for values that pass [`is_short`].
impl Printable for BigInt {
    fn number(&self) -> Number<'_> {
        let big = self.magnitude();
        let magnitude = big.try_into().map_or(Magnitude::Big(big), Magnitude::Word);
        Number { negative: self.sign() == Sign::Minus, magnitude }
    }
}

/// A value that is written out in the radix of the output.
impl Printable for String {
    fn number(&self) -> Number<'_> {
        Number::written(self.starts_with('-'), self.trim_start_matches('-'))
    }
}
