//! Short series, composition, and products of arrays.

use crate::foreign::nmod::{self, Nmod};
use crate::race::{Race, Table};
use crate::{Bench, narrow, residues, widen};
use cyclotome::{Context, Error, Word, poly, prime::CONTEST, series};
use std::convert::identity;

type Series<W> = fn(&[W], usize, W) -> Result<Vec<W>, Error>;
type SeriesInContext<W> = fn(&mut Context, &[W], usize, W) -> Result<Vec<W>, Error>;

fn starting_with(first: u64, len: usize, modulus: u64) -> Vec<u64> {
    [vec![first], residues(len - 1, 1, modulus)].concat()
}

pub fn short_series(bench: &Bench) {
    let mut table = Table::new("Series and division from 40 terms", "modulus, function, terms", &["FLINT"]);
    series_rows(bench, &mut table, "998244353", CONTEST, narrow);
    series_rows(bench, &mut table, "10^9 + 7", 1_000_000_007, narrow);
    series_rows(bench, &mut table, "2^61 - 1", (1 << 61) - 1, <[u64]>::to_vec);
    table.finish();
}

/// A division has so many terms in its divisor, and in its quotient.
fn series_rows<W: Word>(bench: &Bench, table: &mut Table, label: &str, modulus: W, convert: fn(&[u64]) -> Vec<W>) {
    let (prime, sizes) = (modulus.into(), [40, 100, 300, 1000, 10_000, 100_000]);
    let (flint, read) = (Nmod::new(prime), |terms: Vec<W>| terms.into_iter().map(Into::into).collect::<Vec<u64>>());
    let functions: [(_, Series<W>, SeriesInContext<W>, nmod::Series, _); 3] = [
        ("log", series::log, Context::series_log, nmod::_nmod_poly_log_series, 1),
        ("exp", series::exp, Context::series_exp, nmod::_nmod_poly_exp_series, 0),
        ("inv", series::inv, Context::series_inv, nmod::_nmod_poly_inv_series, residues(1, 3, prime)[0]),
    ];
    for (name, free, in_context, theirs, first) in functions {
        for len in bench.sizes(&sizes) {
            let a = starting_with(first, len, prime);
            let x = convert(&a);
            let (mut context, mut race) = (bench.forced_context(), Race::new());
            let ours = || match &mut context {
                Some(context) => in_context(context, &x, len, modulus).unwrap(),
                None => free(&x, len, modulus).unwrap(),
            };
            race.add("ours", ours, read);
            table.row(&format!("{label}, `{name}`, {len}"), race.add("FLINT", || flint.series(theirs, &a), identity));
        }
    }
    for len in bench.sizes(&sizes) {
        let (a, b) = (residues(2 * len - 1, 1, prime), residues(len, 2, prime));
        let (x, y) = (convert(&a), convert(&b));
        let (mut context, mut race) = (bench.forced_context(), Race::new());
        let ours = || match &mut context {
            Some(context) => context.poly_div_rem_mod(&x, &y, modulus).unwrap(),
            None => poly::div_rem_mod(&x, &y, modulus).unwrap(),
        };
        race.add("ours", ours, |(quotient, rest)| (read(quotient), read(rest)));
        table.row(&format!("{label}, division, {len}"), race.add("FLINT", || flint.div_rem(&a, &b), identity));
    }
}

/// FLINT runs both the method that it chooses and its quasi-linear one, in case that is faster.
pub fn composition(bench: &Bench) {
    const NAMED: &str = "FLINT's quasi-linear method";
    let (prime, sizes) = (u64::from(CONTEST), [1000, 10_000, 100_000]);
    let mut table = Table::new("Composition modulo 998244353", "function, terms", &["FLINT", NAMED]);
    for len in bench.sizes(&sizes) {
        let (a, b, flint) = (residues(len, 2, prime), starting_with(0, len, prime), Nmod::new(prime));
        let (x, y) = (narrow(&a), narrow(&b));
        let mut race = Race::new();
        race.add("ours", || poly::taylor_shift_mod(&x, x[0], CONTEST).unwrap(), widen);
        race.add("FLINT", || flint.shift(nmod::_nmod_poly_taylor_shift, &a, a[0]), identity);
        race.add(NAMED, || flint.shift(nmod::_nmod_poly_taylor_shift_convolution, &a, a[0]), identity);
        table.row(&format!("shift, {len}"), &mut race);
        let mut race = Race::new();
        race.add("ours", || series::compose(&x, &y, len, CONTEST).unwrap(), widen);
        race.add("FLINT", || flint.compose(&a, &b), identity);
        table.row(&format!("`compose`, {len}"), race.add(NAMED, || flint.compose_by_kinoshita_li(&a, &b), identity));
        let mut race = Race::new();
        race.add("ours", || series::revert(&y, len, CONTEST).unwrap(), widen);
        race.add("FLINT", || flint.series(nmod::_nmod_poly_revert_series, &b), identity);
        table.row(&format!("`revert`, {len}"), race.add(NAMED, || flint.revert_by_newton(&b), identity));
    }
    table.finish();
}

/// The product in one variable is that of the same arrays with their rows set apart beforehand, so both agree.
pub fn arrays(bench: &Bench) {
    let mut table = Table::new("Products of square arrays", "modulus, side", &["one variable"]);
    for modulus in [CONTEST, 1_000_000_007] {
        for side in bench.sizes(&[1000]) {
            let [a, b] = [1, 2].map(|seed| narrow(&residues(side * side, seed, modulus.into())));
            let [x, y] = [&a, &b].map(|terms| terms.chunks(side).collect::<Vec<_>>().join(&vec![0; side - 1][..]));
            let mut race = Race::new();
            race.add("ours", || poly::mul_multivariate_mod(&a, &[side; 2], &b, &[side; 2], modulus), Result::unwrap);
            race.add("one variable", || poly::mul_mod(&x, &y, modulus), identity);
            table.row(&format!("{modulus}, {side}"), &mut race);
        }
    }
    table.finish();
}
