//! Division, roots, text, greatest common divisors and modular powers.

use crate::inputs::{natural, words};
use crate::products::digits;
use crate::{BENCH, Job, Listing, job, listing, rows};
use cyclotome::{int, limbs};

/// Decimal digits that fit one limb.
const LIMB_DIGITS: usize = 19;
/// The most limbs of an exponent. A longer one only repeats the same products.
const EXPONENT_LIMBS: usize = 8;

fn div_rem(dividend: usize, divisor: usize) -> Job {
    let (a, b) = (words(dividend, 1), words(divisor, 2));
    call!(limbs::div_rem, limbs_div_rem(&a, &b))
}

fn sqrt_rem(len: usize) -> Job {
    let a = words(len, 1);
    call!(limbs::sqrt_rem, limbs_sqrt_rem(&a))
}

fn to_string(len: usize) -> Job {
    let a = words(len, 1);
    call!(limbs::to_string, limbs_to_string(&a, 10))
}

fn parse(len: usize) -> Job {
    let text = digits(LIMB_DIGITS * len, 1);
    call!(limbs::parse, limbs_parse(&text, 10), unwrap)
}

fn gcd(len: usize) -> Job {
    let (a, b) = (words(len, 1), words(len, 2));
    call!(limbs::gcd, limbs_gcd(&a, &b))
}

fn extended_gcd(len: usize) -> Job {
    let (a, b, mut context) = (natural(&words(len, 1)), natural(&words(len, 2)), BENCH.forced_context());
    job(move || {
        let found = match &mut context {
            Some(context) => context.int_extended_gcd(&a, &b).unwrap(),
            None => int::extended_gcd(&a, &b),
        };
        [found.gcd, found.x, found.y]
    })
}

fn pow_mod(len: usize, odd: bool) -> Job {
    let (base, exponent, mut modulus) = (words(len, 1), words(len.min(EXPONENT_LIMBS), 2), words(len, 3));
    modulus[0] = modulus[0] & !1 | u64::from(odd);
    call!(limbs::pow_mod, limbs_pow_mod(&base, &exponent, &modulus))
}

pub fn tables() -> Vec<Listing> {
    let usual = &[10, 40, 200, 1000, 10_000, 50_000];
    let division = [
        rows("`div_rem`, # by a half", usual, |len| div_rem(len, len.div_ceil(2))),
        rows("`div_rem`, # by 1", &[40, 10_000], |len| div_rem(len, 1)),
        rows("`div_rem`, # by a tenth", &[200, 10_000], |len| div_rem(len, len.div_ceil(10))),
        rows("`sqrt_rem`, #", usual, sqrt_rem),
    ];
    let text = [rows("`to_string`, #", usual, to_string), rows("`parse`, #", usual, parse)];
    let usual = &[4, 40, 300, 2000, 10_000];
    let divisors = [rows("`gcd`, #", usual, gcd), rows("`extended_gcd`, #", usual, extended_gcd)];
    let powers = [
        rows("odd, #", &[4, 16, 32, 64, 128, 400, 1200], |len| pow_mod(len, true)),
        rows("even, #", &[4, 32, 400], |len| pow_mod(len, false)),
    ];
    vec![
        listing("Division and roots", "work, limbs", division),
        listing("Decimal text", "work, limbs", text),
        listing("Greatest common divisors", "work, limbs", divisors),
        listing("Modular powers", "modulus, limbs", powers),
    ]
}
