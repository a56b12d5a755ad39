//! Gcds of polynomials, recurrences, and powers modulo a polynomial, against FLINT.

use crate::back_end::context;
use crate::foreign::nmod_poly::NmodPoly;
use crate::race::{Race, Table};
use crate::{Bench, narrow, residues};
use cyclotome::{Word, prime::CONTEST};

/// Half of its 20 bits are set.
const EXPONENT: u64 = 0xa6_c65;

pub fn all(bench: &Bench) {
    let mut table = Table::new("Gcds, recurrences and powers of polynomials", "modulus, function, terms", &["FLINT"]);
    rows(bench, &mut table, "998244353", CONTEST, narrow);
    rows(bench, &mut table, "10^9 + 7", 1_000_000_007, narrow);
    rows(bench, &mut table, "2^61 - 1", (1 << 61) - 1, <[u64]>::to_vec);
    table.finish();
}

fn rows<W: Word>(bench: &Bench, table: &mut Table, label: &str, modulus: W, convert: fn(&[u64]) -> Vec<W>) {
    let (prime, context) = (modulus.into(), context(bench));
    let read = |terms: Vec<W>| terms.into_iter().map(Into::into).collect::<Vec<u64>>();
    for len in bench.sizes(&[50, 200, 1000, 10_000, 100_000]) {
        let (a, b) = (residues(len - 1, 1, prime), residues(len, 2, prime));
        let ([x, y], [f, g]) =
            ([&a, &b].map(|terms| convert(terms)), [&a, &b].map(|terms| NmodPoly::new(terms, prime)));
        let mut race = Race::new();
        race.add("ours", || context.borrow_mut().poly_gcd_mod(&y, &x, modulus).unwrap(), read);
        table.row(&format!("{label}, gcd, {len}"), race.add("FLINT", || g.gcd(&f), NmodPoly::terms));

        let (mut race, ours) = (Race::new(), || context.borrow_mut().poly_extended_gcd_mod(&y, &x, modulus).unwrap());
        race.add("ours", ours, |all| <[_; 3]>::from(all).map(read));
        race.add("FLINT", || g.extended_gcd(&f), |all| all.map(NmodPoly::terms));
        table.row(&format!("{label}, extended gcd, {len}"), &mut race);

        let characteristic = |c| read(c).into_iter().rev().map(|term| (prime - term) % prime).chain([1]).collect();
        let (even, mut race) = (len / 2 * 2, Race::new());
        race.add("ours", || context.borrow_mut().series_find_recurrence(&y[..even], modulus).unwrap(), characteristic);
        race.add("FLINT", || NmodPoly::of_sequence(&b[..even], prime), NmodPoly::terms);
        table.row(&format!("{label}, recurrence, {len}"), &mut race);

        let mut race = Race::new();
        race.add("ours", || context.borrow_mut().poly_pow_rem_mod(&x, &[EXPONENT], &y, modulus).unwrap(), read);
        table.row(&format!("{label}, power, {len}"), race.add("FLINT", || f.pow_rem(EXPONENT, &g), NmodPoly::terms));
    }
}
