//! Division, roots and radix conversion.

use crate::foreign::{Fmpz, Mpz};
use crate::race::{Race, Table, heading};
use crate::{Bench, natural, words};
use cyclotome::int;
use num_bigint::BigInt;
use std::{cell::RefCell, convert::identity, ffi::CString, hint::black_box};

pub fn with_digits(digits: usize, seed: u64) -> BigInt {
    let bits = (digits as f64 * std::f64::consts::LOG2_10) as usize;
    (natural(&words(bits.div_ceil(64), seed)) >> (bits.wrapping_neg() % 64)).into()
}

/// The divisor has half the digits of the dividend.
pub fn large(bench: &Bench) {
    let mut table = Table::new("Division, roots and radix conversion", "work, digits", &["FLINT", "GMP"]);
    let context = RefCell::new(bench.forced_context().unwrap_or_default());
    for digits in bench.sizes(&[100_000, 300_000, 1_000_000, 3_000_000, 10_000_000]) {
        let (a, b) = (with_digits(digits, 1), with_digits(digits / 2, 2));
        let (flint, gmp) = ([&a, &b].map(Fmpz::of), [&a, &b].map(Mpz::of));
        let mut race = Race::new();
        race.add("ours", || context.borrow_mut().int_div_rem(&a, &b).unwrap(), <[_; 2]>::from);
        race.add("FLINT", || flint[0].div_rem(&flint[1]), |pair| pair.map(Fmpz::value));
        race.add("GMP", || gmp[0].div_rem(&gmp[1]), |pair| pair.map(Mpz::value));
        table.row(&format!("`div_rem`, {digits}"), &mut race);
        let mut race = Race::new();
        race.add("ours", || context.borrow_mut().int_sqrt(&a), Result::unwrap);
        race.add("FLINT", || flint[0].sqrt(), Fmpz::value);
        table.row(&format!("`sqrt`, {digits}"), race.add("GMP", || gmp[0].sqrt(), Mpz::value));
        let mut race = Race::new();
        race.add("ours", || context.borrow_mut().int_to_string(&a, 10), Result::unwrap);
        race.add("FLINT", || flint[0].text(10), identity);
        table.row(&format!("`to_string`, {digits}"), race.add("GMP", || gmp[0].text(10), identity));
        let text = int::to_string(&a, 10);
        let terminated = CString::new(text.clone()).unwrap();
        let mut race = Race::new();
        race.add("ours", || context.borrow_mut().int_parse::<BigInt>(&text, 10), Result::unwrap);
        race.add("FLINT", || Fmpz::parse(&terminated, 10), Fmpz::value);
        table.row(&format!("`parse`, {digits}"), race.add("GMP", || Mpz::parse(&terminated, 10), Mpz::value));
    }
    table.finish();
}

pub fn small(bench: &Bench) {
    fn ratio<R: PartialEq>(ours: impl FnMut() -> R, theirs: impl FnMut() -> R) -> f64 {
        let patience = std::time::Duration::from_millis(200);
        Race::new().add("ours", ours, identity).add("num-bigint", theirs, identity).ratio(patience)
    }
    heading("Small numbers, against num-bigint", &["digits", "`div_rem`", "`sqrt`", "`to_string`", "`parse`", "`pow`"]);
    for digits in bench.sizes(&[10, 30, 60, 100, 300, 1000, 3000, 10_000]) {
        let (a, b, seven) = (with_digits(digits, 1), with_digits(digits / 2, 2), BigInt::from(7));
        let text = a.to_string();
        let ratios = [
            ratio(|| int::div_rem(black_box(&a), &b), || num_integer::Integer::div_rem(black_box(&a), &b)),
            ratio(|| int::sqrt(black_box(&a)), || black_box(&a).sqrt()),
            ratio(|| int::to_string(black_box(&a), 10), || black_box(&a).to_str_radix(10)),
            ratio(|| int::parse::<BigInt>(black_box(&text), 10).ok(), || black_box(&text).parse().ok()),
            ratio(|| int::pow(black_box(&seven), digits as u64), || black_box(&seven).pow(digits as u32)),
        ];
        println!("| {digits} | {} |", ratios.map(|ratio| format!("{ratio:.2}")).join(" | "));
    }
}
