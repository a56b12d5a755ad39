//! Products of digits in their own radix, which never pass through binary.
//!
//! Digits are grouped into *words* below a `base` that fits a limb. The words are multiplied as a polynomial, whose
//! coefficients are then carried in that base.

mod in_lanes;
mod notation;
mod schoolbook;
mod transform;

use crate::system::memory;
use crate::word::{Modulus, slices::trimmed};
use crate::{Backend, Context, Error, thresholds};
use alloc::{string::String, vec::Vec};
use notation::{DecimalText, LimbDigits, Notation};

/// The names of the routes, for tests.
pub const ROUTE_NAMES: [&str; 4] =
    ["digits: schoolbook", "digits: transforms", "digits: transforms in parts", IN_LANES];
pub const IN_LANES: &str = "digits: schoolbook in lanes";

/// Multiplies ASCII digits, and writes a minus sign before a product that is `negative` and not zero.
#[cfg_attr(on_demand, inline)]
pub fn mul_text(context: &mut Context, negative: bool, a: &[u8], b: &[u8]) -> Result<String, Error> {
    let [a, b] = [a, b].map(|digits| &digits[digits.iter().take_while(|&&digit| digit == b'0').count()..]);
    let (a, b) = if a.len() < b.len() { (b, a) } else { (a, b) };
    let [long, short] = [a, b].map(|digits| digits.len().div_ceil(in_lanes::DIGITS));
    let pays = context
        .preferred_route()
        .map_or(thresholds::decimal_in_lanes(context.backend(), long, short), |route| route == IN_LANES);
    let fits =
        (1..=in_lanes::MAX_SHORT).contains(&short) && 8 * in_lanes::scratch_len(long, short) <= context.memory_limit;
    if pays && fits && context.backend() != Backend::Portable {
        context.record_route(|| IN_LANES);
        // One byte more is room for a sign.
        let mut text = memory::zeros((long + short) * in_lanes::DIGITS + 1)?;
        in_lanes::mul(context.isa, a, b, &mut text[1..])?;
        let first = text[1..].iter().take_while(|&&digit| digit == b'0').count();
        text[first] = b'-';
        text.drain(..first + !negative as usize);
        return Ok(String::from_utf8(text).expect("digits are ASCII"));
    }
    let len = (DecimalText.words(a) + DecimalText.words(b)) * DecimalText::DIGITS;
    // One byte more is room for a sign, or for the digit of zero.
    let mut text = memory::zeros(len + 1)?;
    mul(context, &DecimalText, a, b, &mut text[..len])?;
    text.truncate(text[..len].iter().rposition(|&digit| digit != b'0').map_or(0, |top| top + 1));
    text.extend(if text.is_empty() { Some(b'0') } else { negative.then_some(b'-') });
    text.reverse();
    Ok(String::from_utf8(text).expect("digits are ASCII"))
}

/// Multiplies numbers with one digit to a limb, after checking them.
#[cfg_attr(on_demand, inline)]
pub fn mul_digits(context: &mut Context, a: &[u64], b: &[u64], radix: u64) -> Result<Vec<u64>, Error> {
    if radix < 2 {
        return Err(Error::RadixTooSmall { radix });
    }
    if let Some((index, &digit)) =
        [a, b].iter().find_map(|digits| digits.iter().enumerate().find(|(_, digit)| **digit >= radix))
    {
        return Err(Error::DigitTooLarge { digit, index, radix });
    }
    let (notation, [a, b]) = (LimbDigits::new(radix), [a, b].map(|digits| bytemuck::cast_slice(trimmed(digits))));
    let mut digits = memory::zeros((notation.words(a) + notation.words(b)) * notation.group)?;
    mul(context, &notation, a, b, bytemuck::cast_slice_mut(&mut digits))?;
    digits.truncate(trimmed(&digits).len());
    Ok(digits)
}

/// Fills `out`, which has room for as many words as both operands together, with their product.
fn mul<N: Notation>(context: &mut Context, notation: &N, a: &[u8], b: &[u8], out: &mut [u8]) -> Result<(), Error> {
    let (a, b) = if a.len() < b.len() { (b, a) } else { (a, b) };
    let (long, short) = (notation.words(a), notation.words(b));
    let preferred = context.preferred_route() == Some(ROUTE_NAMES[1]) && short > 0;
    if thresholds::radix_schoolbook(long, short) && !preferred {
        context.record_route(|| ROUTE_NAMES[0]);
        return schoolbook::mul(notation, a, b, out);
    }
    transform::mul(context, notation, a, b, out)
}

/// Divides `low + 2^64 high` by the base. Returns the quotient, which must fit, and the remainder.
#[inline(always)]
fn carry_out(base: Modulus, low: u64, high: u128) -> (u128, u64) {
    let (upper, rest) = base.divide_u128(high);
    let (lower, word) = base.divide_u128((rest as u128) << 64 | low as u128);
    ((upper as u128) << 64 | lower as u128, word)
}
