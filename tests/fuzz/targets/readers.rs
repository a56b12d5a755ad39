//! The readers of the command line never panic, and what they accept is made of the text's own digits.

#![no_main]

#[allow(dead_code)]
#[path = "../../../src/bin/cyclotome/read/mod.rs"]
mod read;

use read::{Numeral, Polynomial, Text};

/// The digits are valid, and stand in the text in their order.
fn check<'a>(text: &str, numerals: impl IntoIterator<Item = &'a Numeral>) {
    let mut rest = text.chars();
    for Numeral { radix, digits, .. } in numerals {
        assert!(!digits.is_empty() && digits.chars().all(|digit| digit.is_digit(*radix) && rest.any(|x| x == digit)));
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let decoded = read::decode(bytes.to_vec());
    let mut text = Text::new(&decoded, true);
    match read::integer(&mut text) {
        Ok(numeral) => check(&decoded, [&numeral]),
        Err(problem) => assert_eq!(text.describe(&problem).lines().count(), 1),
    }
    let mut text = Text::new(&decoded, true);
    match read::polynomial(&mut text) {
        Ok(Polynomial::List(numerals)) => check(&decoded, &numerals),
        // A bare x has a coefficient that is not written.
        Ok(Polynomial::Terms(terms)) => check(&decoded, terms.iter().map(|term| &term.1).filter(|n| n.digits != "1")),
        Err(problem) => assert_eq!(text.describe(&problem).lines().count(), 1),
    }
});
