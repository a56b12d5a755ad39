//! Products of natural numbers.

use crate::race::{Race, Table};
use crate::{Bench, foreign, words};
use native_peers::{Natural, UBig, dashu_mul, malachite_mul};
use std::convert::identity;

/// Pads a peer's trimmed limbs.
fn padded(limbs: &[u64], len: usize) -> Vec<u64> {
    let mut limbs = limbs.to_vec();
    limbs.resize(len, 0);
    limbs
}

/// One row. A `short` of 0 asks for a square.
fn row(bench: &Bench, table: &mut Table, long: usize, short: usize, rust_peers: bool) {
    let (a, other) = (words(long, 1), words(short, 2));
    let b = if short == 0 { &a } else { &other };
    let (len, second) = (a.len() + b.len(), (short != 0) as usize);
    let dashu = [UBig::from_words(&a), UBig::from_words(b)];
    let malachite = [Natural::from_limbs_asc(&a), Natural::from_limbs_asc(b)];
    let num = [foreign::natural(&a), foreign::natural(b)];
    let (mut context, mut race) = (bench.forced_context(), Race::new());
    let ours = || match &mut context {
        Some(context) => context.limbs_mul(&a, b).unwrap(),
        None => cyclotome::limbs::mul(&a, b),
    };
    race.add("ours", ours, identity);
    race.add("FLINT", || foreign::flint_mul(&a, b), identity).add("GMP", || foreign::gmp_mul(&a, b), identity);
    if rust_peers {
        race.add("malachite", || malachite_mul(&malachite[0], &malachite[second]), |x| padded(&x.to_limbs_asc(), len));
    }
    // Past these sizes, one product takes these two up to minutes.
    if rust_peers && long <= 1_000_000 {
        race.add("dashu", || dashu_mul(&dashu[0], &dashu[second]), |x| padded(x.as_words(), len));
    }
    if rust_peers && long <= 30_000 {
        race.add("num-bigint", || &num[0] * &num[second], |x| padded(&x.to_u64_digits(), len));
    }
    table.row(&if short == 0 { format!("{long} squared") } else { format!("{long} x {short}") }, &mut race);
}

pub fn large(bench: &Bench) {
    let mut table = Table::new("Products, 10^3 to 10^7 limbs", "limbs", &["FLINT", "GMP", "malachite", "dashu", "num-bigint"]);
    for (i, long) in bench.sizes(&[1000, 2200, 4700, 10_000, 22_000, 47_000, 100_000, 220_000, 470_000, 1_000_000, 3_300_000, 10_000_000]).enumerate() {
        let shapes = [long, 0, long / 4, long / 100];
        for short in shapes.into_iter().take(if i % 3 == 0 || long == 10_000_000 { 4 } else { 1 }) {
            row(bench, &mut table, long, short, true);
        }
    }
    table.finish();
}

pub fn small(bench: &Bench) {
    let mut table = Table::new("Products, 16 to 1,000 limbs", "limbs", &["FLINT", "GMP"]);
    for long in bench.sizes(&[16, 24, 40, 64, 100, 150, 256, 400, 640]) {
        for short in [long, 0, long / 4] {
            row(bench, &mut table, long, short, false);
        }
    }
    table.finish();
}

pub fn threads(bench: &Bench) {
    let mut table = Table::new("Two threads", "limbs", &["our one thread", "FLINT on two"]);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(2).build().unwrap();
    foreign::set_flint_threads(2);
    for len in bench.sizes(&[100_000, 330_000, 1_000_000, 3_300_000, 10_000_000]) {
        let (a, b) = (words(len, 1), words(len, 2));
        let mut race = Race::new();
        race.add("ours", || pool.install(|| cyclotome::limbs::mul(&a, &b)), identity);
        race.add("our one thread", || cyclotome::limbs::mul(&a, &b), identity);
        table.row(&format!("{len} x {len}"), race.add("FLINT on two", || foreign::flint_mul(&a, &b), identity));
    }
    foreign::set_flint_threads(1);
    table.finish();
}
