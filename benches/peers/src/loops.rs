//! Loops under one modulus, short numbers, and results that are cheaper than their operands, against GMP.

use crate::back_end::{context, gmp, integer};
use crate::foreign::Mpz;
use crate::race::{Race, Table};
use crate::{Bench, words};
use cyclotome::limbs;
use num_bigint::BigInt;

/// The steps of `x^2 - 2` in one call of a contender.
const STEPS: usize = 16;

fn limbs_of(value: &BigInt) -> Vec<u64> {
    value.to_u64_digits().1
}

/// Returns the steps from `start`. Their first result is compared, and later calls go on from the last one.
fn our_steps<'a>(
    bench: &Bench,
    modulus: &'a limbs::Modulus,
    start: &[u64],
) -> impl FnMut() -> Option<Vec<u64>> + use<'a> {
    let (mut x, two, mut is_first) = (modulus.residue(start), modulus.residue(&[2]), true);
    // Operators take the detected backend for their long products, so a forced one needs a context.
    let mut forced = bench.forced_context();
    move || {
        for _ in 0..STEPS {
            match &mut forced {
                Some(context) => context.residue_square(&mut x).unwrap(),
                None => x.square_in_place(),
            }
            x -= &two;
        }
        std::mem::take(&mut is_first).then(|| x.to_limbs())
    }
}

/// As `our_steps`.
fn their_steps(modulus: &[u64], start: &[u64]) -> impl FnMut() -> Option<BigInt> + use<> {
    let (modulus, mut x, mut square, mut is_first) = (gmp(modulus), gmp(start), gmp(&[]), true);
    move || {
        for _ in 0..STEPS {
            x.square_less_two(&modulus, &mut square);
        }
        std::mem::take(&mut is_first).then(|| x.rem(&modulus).value())
    }
}

pub fn general(bench: &Bench) {
    let (mut table, context) = (Table::new("Loops under one modulus", "work, limbs", &["GMP"]), context(bench));
    for len in bench.sizes(&[2, 4, 8, 16, 32, 64, 128, 300, 1000, 3000, 10_000]) {
        let (start, mut m) = (words(len, 1), words(len, 2));
        for (parity, lowest_bits) in [("odd", 1), ("even", 2)] {
            m[0] = m[0] & !3 | lowest_bits;
            let (modulus, mut race) = (context.borrow_mut().limbs_modulus(&m).unwrap(), Race::new());
            race.add("ours", our_steps(bench, &modulus, &start), |limbs| integer(&limbs.unwrap()));
            table.row(&format!("16 steps, {parity}, {len}"), race.add("GMP", their_steps(&m, &start), Option::unwrap));
        }
        let (divisor, a) = (context.borrow_mut().limbs_divisor(&m).unwrap(), words(2 * len, 3));
        let (theirs, mut race) = ([gmp(&a), gmp(&m)], Race::new());
        race.add("ours", || context.borrow_mut().limbs_rem_by(&a, &divisor).unwrap(), |limbs| integer(&limbs));
        table.row(&format!("`Divisor::rem`, {len}"), race.add("GMP", || theirs[0].rem(&theirs[1]), Mpz::value));
    }
    table.finish();
}

pub fn special(bench: &Bench) {
    let (mut table, context) =
        (Table::new("Loops under a special modulus", "modulus, n", &["a plain square"]), context(bench));
    for n in bench.sizes(&[50_021, 216_091, 1_257_787, 6_972_593]) {
        for (name, k, c) in
            [("2^n - 1", 1, -1), ("2^n + 1", 1, 1), ("2^n - c", 1, -1_000_003), ("k 2^n + 1", 10_223, 1)]
        {
            let m = limbs_of(&((BigInt::from(k) << n) + c));
            let (start, mut square) = (words(m.len(), 1), vec![0; 2 * m.len()]);
            let (modulus, expected) = (context.borrow_mut().limbs_modulus(&m).unwrap(), their_steps(&m, &start)());
            let mut race = Race::new();
            race.add("ours", our_steps(bench, &modulus, &start), |limbs| {
                assert!(limbs.map(|limbs| integer(&limbs)) == expected)
            });
            let squares =
                || (0..STEPS).for_each(|_| context.borrow_mut().limbs_mul_into(&mut square, &start, &start).unwrap());
            table.row(&format!("{name}, {n}"), race.add("a plain square", squares, drop));
        }
    }
    table.finish();
}

/// Each call takes 16 sets of operands, so that their branches are not simply learnt.
pub fn short(bench: &Bench) {
    let (mut table, context) = (Table::new("Short numbers, 16 calls", "work, limbs", &["GMP"]), context(bench));
    for len in bench.sizes(&[1, 2, 3, 4, 6, 8, 12, 16]) {
        let draw = |seed: u64| std::array::from_fn(|i| words(len, 3 * seed + i as u64));
        let mut ours: [[Vec<u64>; 3]; 16] = std::array::from_fn(|seed| draw(seed as u64));
        ours.iter_mut().for_each(|[_, _, modulus]| modulus[0] |= 1);
        let theirs = ours.each_ref().map(|set| set.each_ref().map(|limbs| gmp(limbs)));
        macro_rules! row {
            ($name:literal, |$context:ident, $a:pat_param, $b:pat_param, $m:pat_param| $our:expr, $their:expr) => {
                let mut race = Race::new();
                let calls = || {
                    let $context = &mut *context.borrow_mut();
                    ours.each_ref().map(|[$a, $b, $m]| $our)
                };
                race.add("ours", calls, |all| all.map(|limbs| integer(&limbs)));
                race.add("GMP", || theirs.each_ref().map(|[$a, $b, $m]| $their), |all| all.map(Mpz::value));
                table.row(&format!("`{}`, {len}", $name), &mut race);
            };
        }
        row!("pow_mod", |context, a, b, m| context.limbs_pow_mod(a, b, m).unwrap(), a.pow_mod(b, m));
        row!("gcd", |context, a, b, _| context.limbs_gcd(a, b).unwrap(), a.gcd(b));
        row!(
            "inverse_mod",
            |context, a, _, m| context.limbs_inverse_mod(a, m).unwrap().unwrap_or_default(),
            a.inverse_or_zero(m)
        );
        row!("root", |context, a, _, _| context.limbs_root(a, 2).unwrap(), a.sqrt());
    }
    table.finish();
}

pub fn cheap_results(bench: &Bench) {
    let (mut table, context) = (Table::new("Quotients, dyadic gcd and roots", "work, limbs", &["GMP"]), context(bench));
    for len in bench.sizes(&[10_000, 100_000]) {
        type Ours = fn(&mut cyclotome::Context, &[u64], &[u64]) -> Result<Vec<u64>, cyclotome::Error>;
        let mut row = |name: &str, a: &[u64], b: &[u64], our: Ours, their: fn(&Mpz, &Mpz) -> Mpz| {
            let (theirs, mut race) = ([gmp(a), gmp(b)], Race::new());
            race.add("ours", || our(&mut context.borrow_mut(), a, b).unwrap(), |limbs| integer(&limbs));
            table.row(&format!("{name}, {len}"), race.add("GMP", || their(&theirs[0], &theirs[1]), Mpz::value));
        };
        let a = words(len, 1);
        for quotient_len in [10, 1000, len] {
            let (any, multiple) = (words(len + quotient_len, 2), limbs::mul(&a, &words(quotient_len, 3)));
            row(&format!("`div` of {quotient_len} limbs"), &any, &a, |context, a, b| context.limbs_div(a, b), Mpz::div);
            row(
                &format!("`div_exact` of {quotient_len} limbs"),
                &multiple,
                &a,
                |context, a, b| context.limbs_div_exact(a, b),
                Mpz::div_exact,
            );
        }
        for (bits, word) in [(30, 1_000_000_007), (64, u64::MAX - 58)] {
            row(&format!("`rem` by {bits} bits"), &a, &[word], |context, a, b| context.limbs_rem(a, b), Mpz::rem);
        }
        let powers = [limbs::pow(&[3], 40 * len as u64), limbs::pow(&[2], 60 * len as u64)];
        row("`gcd` of powers of 3 and 2", &powers[0], &powers[1], |context, a, b| context.limbs_gcd(a, b), Mpz::gcd);
        row("`root` of degree 3", &a, &[], |context, a, _| context.limbs_root(a, 3), |a, _| a.root(3));
        row("`root` of degree 7", &a, &[], |context, a, _| context.limbs_root(a, 7), |a, _| a.root(7));
    }
    table.finish();
}
