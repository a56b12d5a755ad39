//! Products of natural numbers.

use crate::inputs::{residues, words};
use crate::{BENCH, Job, Listing, job, listing, rows};
use cyclotome::{decimal, limbs};
use std::hint::black_box;

/// Includes sizes at which floating-point FFTs do best, and 1,466, which is just past a full transform.
const BALANCED: &[usize] = &[
    16, 19, 24, 32, 45, 64, 110, 150, 270, 400, 610, 1000, 1150, 1466, 2700, 4700, 8300, 23_000, 47_000, 100_000,
    270_000, 1_000_000,
];

pub fn product(long: usize, short: usize) -> Job {
    let (a, b) = (words(long, 1), words(short, 2));
    call!(limbs::mul, limbs_mul(&a, &b))
}

fn square(len: usize) -> Job {
    let a = words(len, 1);
    call!(limbs::square, limbs_square(&a))
}

fn prepared(len: usize) -> Job {
    let (a, b) = (words(len, 1), words(len, 2));
    let factor = match BENCH.forced_context() {
        Some(mut context) => context.limbs_prepare(&b, len).unwrap(),
        None => limbs::Prepared::new(&b, len),
    };
    call!(limbs::Prepared::mul, limbs_mul_prepared(&factor, &a))
}

/// The limit is the size of the result, and at least 16 KB.
fn limited(len: usize) -> Job {
    let (a, b) = (words(len, 1), words(len, 2));
    let mut context = BENCH.forced_context().unwrap_or_default().with_memory_limit(16 * len.max(1000));
    job(move || context.limbs_mul(black_box(&a), &b).unwrap())
}

pub fn of_limbs() -> Vec<Listing> {
    let balanced = |len| product(len, len);
    let lopsided = [
        rows("# by a quarter", &[16, 64, 256, 1000, 10_000, 100_000, 1_000_000], |len| product(len, len.div_ceil(4))),
        rows("# by a hundredth", &[100, 1000, 10_000, 100_000, 1_000_000], |len| product(len, len.div_ceil(100))),
    ];
    let squares = rows("#", &[4, 8, 16, 40, 110, 270, 1000, 8300, 100_000, 1_000_000], square);
    vec![
        listing("Products below 16 limbs", "limbs", [rows("# x #", &[4, 6, 8, 12], balanced)]),
        listing("Products, 16 to 10^6 limbs", "limbs", [rows("# x #", BALANCED, balanced)]),
        listing("Squares", "limbs", [squares]),
        listing("Lopsided products", "limbs", lopsided),
        listing("Prepared factors", "limbs", [rows("# x #", &[30, 300, 1000, 10_000, 100_000, 1_000_000], prepared)]),
        listing("Products under a memory limit", "limbs", [rows("# x #", &[1000, 10_000, 200_000], limited)]),
    ]
}

pub fn digits(len: usize, seed: u64) -> String {
    residues(len, seed, 10).into_iter().map(|digit| char::from(b'0' + digit as u8)).collect()
}

fn decimal_product(len: usize) -> Job {
    let (a, b) = (digits(len, 1), digits(len, 2));
    call!(decimal::mul, decimal_mul(&a, &b), unwrap)
}

pub fn of_decimals() -> Vec<Listing> {
    let table = |title, usual| listing(title, "digits", [rows("# x #", usual, decimal_product)]);
    vec![
        table("`decimal::mul`, 100 to 3,000 digits", &[100, 200, 300, 500, 1000, 2000, 3000]),
        table("`decimal::mul`, other lengths", &[30, 10_000, 100_000, 1_000_000]),
    ]
}
