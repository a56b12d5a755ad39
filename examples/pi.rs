//! Prints pi to N decimals, by binary splitting of the Chudnovskys' series: `cargo run --release --example pi 1000000`.

use cyclotome::int::{div_rem, mul, pow, sqrt, to_string};
use num_bigint::BigInt;
use std::ops::Range;

/// Digits beyond those asked for, which take up the rounding errors.
const GUARD: u64 = 20;

/// Sums `weight(k)` times the product of the ratios up to `k`. Returns the product's two sides, and the sum's numerator.
fn split(terms: Range<u64>, term: &impl Fn(i128) -> [BigInt; 3]) -> [BigInt; 3] {
    if terms.end - terms.start == 1 {
        let [above, below, weight] = term(terms.start.into());
        return [above.clone(), below, above * weight];
    }
    let middle = terms.start.midpoint(terms.end);
    let ([p, q, t], [next_p, next_q, next_t]) = (split(terms.start..middle, term), split(middle..terms.end, term));
    [mul(&p, &next_p), mul(&q, &next_q), mul(&t, &next_q) + mul(&p, &next_t)]
}

/// Pi times `one`, which is 10^`digits`. Each term adds 14 digits.
fn chudnovsky(digits: u64, one: &BigInt) -> BigInt {
    let term = |k: i128| {
        let above = -(6 * k - 5) * (2 * k - 1) * (6 * k - 1);
        [above.into(), BigInt::from(k.pow(3)) * (640_320u64.pow(3) / 24), (13_591_409 + 545_140_134 * k).into()]
    };
    let [_, q, t] = split(1..digits / 14 + 3, &term);
    let root = sqrt(&(mul(one, one) * 10_005));
    div_rem(&(mul(&root, &q) * 426_880), &(q * 13_591_409 + t)).0
}

/// The same from Ramanujan's series, whose terms add nearly 8 digits.
fn ramanujan(digits: u64, one: &BigInt) -> BigInt {
    let term = |k: i128| {
        let above = 8 * (4 * k - 1) * (2 * k - 1) * (4 * k - 3);
        [above.into(), BigInt::from(k.pow(3)) * 396u64.pow(4), (1103 + 26_390 * k).into()]
    };
    let [_, q, t] = split(1..digits / 7 + 3, &term);
    let root = sqrt(&(mul(one, one) * 2));
    div_rem(&(mul(&root, &q) * 9801), &((q * 1103 + t) * 4)).0
}

fn main() {
    let decimals: u64 = std::env::args().nth(1).map_or(1000, |text| text.parse().expect("a number of decimals"));
    let one = pow(&BigInt::from(10), decimals + GUARD);
    let pi = chudnovsky(decimals + GUARD, &one);
    assert!((&pi - ramanujan(decimals + GUARD, &one)).bits() < 8, "the two series disagree");
    println!("3.{}", &to_string(&pi, 10)[1..=decimals as usize]);
}
