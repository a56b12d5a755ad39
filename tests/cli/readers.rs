//! Whatever the fast path accepts, the careful readers read alike and without a note. No text makes those panic.

#[allow(dead_code, unused_imports)]
#[path = "../../src/bin/cyclotome/read/mod.rs"]
mod read;

use rand::{RngExt, SeedableRng, rngs::SmallRng, seq::IndexedRandom};
use read::clean::{self, Words};
use read::{Body, Origin, WrittenInteger};

const CASES: usize = 30_000;
const SAVED: Origin = Origin { saved: true, flint: false, radix: 10 };
const SEPARATORS: [&str; 7] = [" ", "\n", "\r\n", ",", ", ", ";", "\t"];
const ENCLOSURES: [(&str, &str); 5] = [("", ""), ("", "\n"), ("[", "]\n"), ("\u{feff}", "\r\n\r\n"), (" ", " ")];
/// With the neighbours of the digits in ASCII, and bytes that have their top bit set.
const BLEMISHES: [&str; 20] =
    ["", "0", "9", "-", "+", " ", ",", ";", "\t", "\n", "\r", ".", "/", ":", "[", "]", "#", "x", "\0", "¹"];

/// A number of any length up to `bits` bits, often next to a power of two or of ten.
fn magnitude(rng: &mut SmallRng, bits: u32) -> i128 {
    let limit = (1 << bits) - 1;
    match rng.random_range(0..4) {
        0 => (10i128.pow(rng.random_range(0..20)) - rng.random_range(0..2)).min(limit),
        1 => ((1 << rng.random_range(0..=bits)) - rng.random_range(0..2i128)).min(limit),
        _ => rng.random_range(0..=limit) >> rng.random_range(0..bits),
    }
}

fn numbers(rng: &mut SmallRng, bits: u32, signed: bool) -> Vec<i128> {
    let len = rng.random_range(1..6);
    (0..len).map(|_| magnitude(rng, bits) * if signed && rng.random() { -1 } else { 1 }).collect()
}

fn written(rng: &mut SmallRng, numbers: &[i128]) -> String {
    let (cells, (before, after)) = (numbers.iter().map(i128::to_string), ENCLOSURES.choose(rng).unwrap());
    format!("{before}{}{after}", cells.collect::<Vec<_>>().join(SEPARATORS.choose(rng).unwrap()))
}

fn fast_list(text: &str) -> Option<Vec<i128>> {
    Some(match clean::list(text.as_bytes())? {
        Words::Unsigned(words) => words.into_iter().map(i128::from).collect(),
        Words::Signed(words) => words.into_iter().map(i128::from).collect(),
    })
}

fn careful_list(text: &str) -> Option<Vec<i128>> {
    let reading = read::polynomial(text, SAVED).ok().filter(|reading| reading.notes.is_empty())?;
    let Body::List(numerals) = reading.value.body else { return None };
    let value = |numeral: &WrittenInteger| {
        Some(i128::from_str_radix(&numeral.digits, numeral.radix).ok()? * if numeral.negative { -1 } else { 1 })
    };
    numerals.iter().map(value).collect()
}

#[test]
fn clean_lists_take_the_fast_path() {
    let rng = &mut SmallRng::seed_from_u64(1);
    for signed in [false, true].repeat(CASES / 2) {
        let numbers = numbers(rng, if signed { 63 } else { 64 }, signed);
        let text = written(rng, &numbers);
        assert_eq!((fast_list(&text), careful_list(&text)), (Some(numbers.clone()), Some(numbers)), "{text:?}");
    }
}

#[test]
fn blemished_texts_are_declined_or_read_alike() {
    let (rng, mut lists, mut integers) = (&mut SmallRng::seed_from_u64(2), 0, 0);
    for _ in 0..CASES {
        let (bits, signed) = (*[10, 63, 64, 70].choose(rng).unwrap(), rng.random());
        let numbers = numbers(rng, bits, signed);
        let mut text = written(rng, &numbers);
        for _ in 0..rng.random_range(0..3) {
            let start = text.floor_char_boundary(rng.random_range(0..=text.len()));
            let end = text.ceil_char_boundary(start + rng.random_range(0..2));
            text.replace_range(start..end, BLEMISHES.choose(rng).unwrap());
        }
        if let Some(fast) = fast_list(&text) {
            assert_eq!(Some(fast), careful_list(&text), "{text:?}");
            lists += 1;
        }
        match clean::integer(text.clone().into()) {
            Ok(fast) => {
                let careful = read::integer(&text, SAVED).unwrap();
                assert_eq!((fast, Vec::new()), (careful.value, careful.notes), "{text:?}");
                integers += 1;
            }
            Err(bytes) => assert_eq!(bytes, text.as_bytes()),
        }
    }
    assert!(lists > CASES / 5 && integers > CASES / 40, "only {lists} lists and {integers} integers were compared");
}

#[test]
fn any_text_is_read_or_refused_in_one_line() {
    let pieces = "1|0|345|0x1f|0b1|e+01|e-9|x|q|λ|^2|²|**|⋅|−|+| + | |  |\u{a0}|\n|\r|\\\n|,|;|.|.0|_|\"|(|)|[|]|#|=|\
                  :|ab:|n = |mpz(|n|$.|$.1|O(|FACE|\
                  Title\n|   2\n|array(|Poly(|Mod(|Mod(3, 7)|, x|, modulus=7)|, domain=GF(|, domain='|\u{feff}";
    let (rng, pieces) = (&mut SmallRng::seed_from_u64(3), pieces.split('|').collect::<Vec<_>>());
    for _ in 0..CASES {
        let text: String = (0..rng.random_range(0..8)).map(|_| *pieces.choose(rng).unwrap()).collect();
        let source =
            Origin { saved: rng.random(), flint: rng.random(), radix: *[10, 10, 2, 16, 36].choose(rng).unwrap() };
        for problem in [read::integer(&text, source).err(), read::polynomial(&text, source).err()].iter().flatten() {
            assert_eq!(problem.describe(&text).lines().count(), 1, "{text:?}");
        }
    }
}

#[test]
fn columns_and_pairs_of_words_are_never_one_integer_without_a_note() {
    let rng = &mut SmallRng::seed_from_u64(4);
    for _ in 0..CASES {
        let bits = *[4, 10, 64].choose(rng).unwrap();
        let [a, b, c, d] = std::array::from_fn(|_| magnitude(rng, bits));
        let [e, f] = [a % 1000, b % 1000];
        for text in
            [format!("{a} {b}\n"), format!("{a}\n{b}\n{c}\n"), format!("{a}\t{b}\t{c}"), format!("{e} {f}\n{c} {d}")]
        {
            assert!(!read::integer(&text, SAVED).is_ok_and(|reading| reading.notes.is_empty()), "{text:?}");
        }
    }
}
