//! Products of digits in their own radix, as limbs and as decimal text.

use super::Case;
use crate::generator::aliasing::{Aliasing, Operands};
use crate::generator::settings::{Promise, Settings};
use crate::generator::verdict::{Verdict, accepted, same, same_items};
use crate::generator::words::draw_words;
use crate::generator::{Draws, Runner};
use num_bigint::BigUint;
use std::fmt;

struct Product {
    radix: u64,
    /// The signs of the operands, if they are given as text.
    text: Option<[&'static str; 2]>,
    operands: Operands<u64>,
    settings: Settings,
}

pub fn draw(draws: &mut Draws, routes: &[&'static str]) -> Box<dyn Case> {
    let text = [(); 2].map(|()| draws.pick(&["", "", "-", "+"]));
    let (text, power) = (draws.one_in(3).then_some(text), u64::MAX >> (64 - draws.bits_near(&[30, 60, 64], 64).max(2)));
    let radix = draws.pick(&[2, 10, 10u64.pow(9), 10u64.pow(18), 10u64.pow(19), power, power / 2 + 1, power / 2 + 2]);
    let radix = if text.is_some() { 10 } else { radix };
    let in_a_word = (63 / radix.ilog2()) as usize;
    let a_len = draws.length(8000 * in_a_word);
    let b_len = draws.length_near(&[a_len], 8000 * in_a_word);
    let [a, b] = [a_len, b_len].map(|len| draw_words(draws, len, radix - 1).iter().map(|word| word % radix).collect());
    let aliasing = Aliasing::draw(draws);
    let operands = Operands::new(draws, aliasing, a, b);
    let words = operands.slices().map(|digits| digits.len() / in_a_word);
    Box::new(Product { radix, text, operands, settings: Settings::draw(draws, routes, words) })
}

/// Joins digits, least significant first, by halves.
fn value(digits: &[u64], radix: u64) -> BigUint {
    let (mut values, mut weight) =
        (digits.iter().map(|&digit| digit.into()).collect::<Vec<BigUint>>(), BigUint::from(radix));
    while values.len() > 1 {
        values =
            values.chunks(2).map(|pair| pair.get(1).map_or(BigUint::ZERO, |high| high * &weight) + &pair[0]).collect();
        weight = if values.len() > 1 { weight.pow(2) } else { weight };
    }
    values.pop().unwrap_or_default()
}

impl Case for Product {
    fn check(&self, runner: &mut Runner) -> Verdict {
        let ([a, b], radix) = (self.operands.slices(), self.radix);
        // A result has room for whole groups of up to 60 digits.
        let room = a.len() + b.len() + 120;
        let found = if let Some(signs) = self.text {
            let write = |sign: &str, digits: &[u64]| {
                format!("{sign}0{}", digits.iter().rev().map(|&digit| (b'0' + digit as u8) as char).collect::<String>())
            };
            let (x, y, promise) = (write(signs[0], a), write(signs[1], b), Promise::Everything { result_bytes: room });
            let y = if x == y { &x } else { &y };
            let product = accepted(self.settings.run(runner, promise, |context| context.decimal_mul(&x, y))?)?;
            let digits = product.trim_start_matches('-');
            same("the sign", digits.len() < product.len(), digits != "0" && (signs[0] == "-") != (signs[1] == "-"))?;
            digits.bytes().rev().map(|symbol| u64::from(symbol ^ b'0')).filter(|_| digits != "0").collect()
        } else {
            let promise = Promise::Everything { result_bytes: 8 * room };
            accepted(self.settings.run(runner, promise, |context| context.limbs_mul_in_radix(a, b, radix))?)?
        };
        same("a digit that is too large", found.iter().find(|&&digit| digit >= radix), None)?;
        same("a leading zero", found.last().filter(|&&top| top == 0), None)?;
        let expected = value(a, radix) * value(b, radix);
        same_items("the product in limbs", &value(&found, radix).to_u64_digits(), &expected.to_u64_digits())
    }
}

impl fmt::Display for Product {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            formatter,
            "product in radix {}, text {:?}\n{}\n  {:?}",
            self.radix, self.text, self.operands, self.settings
        )
    }
}
