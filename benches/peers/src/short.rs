//! Short and lopsided products of polynomials.

use crate::foreign::{nmod::Nmod, small_fmpz_poly_mul};
use crate::race::{Race, Table};
use crate::{Bench, residues, words};
use cyclotome::poly;
use std::{convert::identity, hint::black_box};

const LONG: usize = 70_000;

fn shapes(bench: &Bench) -> Vec<(usize, usize)> {
    let lopsided = bench.sizes(&[3, 10, 30, 100]).map(|short| (LONG, short));
    bench.sizes(&[3, 8, 20, 60, 200]).map(|len| (len, len)).chain(lopsided).collect()
}

pub fn products(bench: &Bench) {
    let mut table = Table::new("Short and lopsided polynomials", "ring, terms", &["FLINT"]);
    let moduli = [("3", 3), ("251", 251), ("65521", 65_521), ("998244353", 998_244_353)];
    for (name, modulus) in moduli.into_iter().chain([("10^9 + 7", 1_000_000_007), ("2^61 - 1", (1 << 61) - 1)]) {
        for (long, short) in shapes(bench) {
            let (a, b, flint) = (residues(long, 1, modulus), residues(short, 2, modulus), Nmod::new(modulus));
            let (mut context, mut race) = (bench.forced_context(), Race::new());
            let ours = || match &mut context {
                Some(context) => context.poly_mul_mod(&a, &b, modulus).unwrap(),
                None => poly::mul_mod(black_box(&a), &b, modulus),
            };
            race.add("ours", ours, identity).add("FLINT", || flint.mul(&a, &b), identity);
            table.row(&format!("modulo {name}, {long} x {short}"), &mut race);
        }
    }
    for bits in [8, 20] {
        for (long, short) in shapes(bench) {
            let [a, b] = [(long, 1), (short, 2)]
                .map(|(len, seed)| words(len, seed).iter().map(|&word| word as i64 >> (63 - bits)).collect::<Vec<_>>());
            let (mut context, mut race) = (bench.forced_context(), Race::new());
            let ours = || match &mut context {
                Some(context) => context.poly_mul::<i64, i64>(&a, &b),
                None => poly::mul(black_box(&a), &b),
            };
            race.add("ours", ours, Result::unwrap).add("FLINT", || small_fmpz_poly_mul(&a, &b), identity);
            table.row(&format!("`i64` from {bits} bits, {long} x {short}"), &mut race);
        }
    }
    table.finish();
}
