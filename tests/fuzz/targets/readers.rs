//! The readers of the command line never panic, what they accept is made of the text's own digits, and the fast path
//! agrees with them.

#![no_main]

#[allow(dead_code)]
#[path = "../../../src/word/decimal.rs"]
mod eight_digits;
#[allow(dead_code, unused_imports)]
#[path = "../../../src/bin/cyclotome/read/mod.rs"]
mod read;

use read::clean::{self, Words};
use read::{Body, Origin, WrittenInteger};

/// The digits are valid, and stand in the text in their order.
fn check<'a>(text: &str, numerals: impl IntoIterator<Item = &'a WrittenInteger>) {
    let mut rest = text.chars();
    for WrittenInteger { radix, digits, .. } in numerals {
        assert!(!digits.is_empty() && digits.chars().all(|digit| digit.is_digit(*radix) && rest.any(|x| x == digit)));
    }
}

fn value(numeral: &WrittenInteger) -> i128 {
    i128::from_str_radix(&numeral.digits, numeral.radix).unwrap() * if numeral.negative { -1 } else { 1 }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (text, source) = (read::decode(bytes.to_vec()), Origin { saved: true, flint: false, radix: 10 });
    let integer = read::integer(&text, source);
    match &integer {
        Ok(reading) => check(&text, [&reading.value]),
        Err(problem) => assert_eq!(problem.describe(&text).lines().count(), 1),
    }
    if let Ok(fast) = clean::integer(bytes.to_vec()) {
        assert_eq!(fast, integer.unwrap().value);
    }
    for radix in [2, 16, 36] {
        let source = Origin { radix, ..source };
        if let Ok(reading) = read::integer(&text, source) {
            check(&text, [&reading.value]);
        }
        if let Ok(Body::List(numerals)) = read::polynomial(&text, source).map(|reading| reading.value.body) {
            numerals.iter().for_each(|one| check(&text, [one]));
        }
    }
    let [list, flint] = [false, true].map(|flint| read::polynomial(&text, Origin { flint, ..source }));
    for polynomial in [&list, &flint] {
        match polynomial.as_ref().map(|reading| &reading.value.body) {
            // `Poly` and `poly1d` list the highest power first.
            Ok(Body::List(numerals)) if text.contains("oly") => numerals.iter().for_each(|one| check(&text, [one])),
            Ok(Body::List(numerals)) => check(&text, numerals),
            // A bare x has a coefficient that is not written.
            Ok(Body::Terms(terms)) => {
                check(&text, terms.iter().map(|term| &term.coefficient).filter(|n| n.digits != "1"))
            }
            Err(problem) => assert_eq!(problem.describe(&text).lines().count(), 1),
        }
    }
    let fast: Vec<i128> = match clean::list(bytes) {
        Some(Words::Unsigned(words)) => words.into_iter().map(i128::from).collect(),
        Some(Words::Signed(words)) => words.into_iter().map(i128::from).collect(),
        None => return,
    };
    assert!(matches!(list.unwrap().value.body, Body::List(numerals) if numerals.iter().map(value).eq(fast)));
});
