//! Products of natural numbers.

use crate::race::{Race, Table, heading};
use crate::{Bench, foreign, natural, words};
use cyclotome::{Backend, Context, limbs::Prepared};
use native_peers::{Natural, UBig, dashu_mul, malachite_mul};
use std::{convert::identity, hint::black_box, time::Duration};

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
    let num = [natural(&a), natural(b)];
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
    let mut table =
        Table::new("Products, 10^3 to 10^7 limbs", "limbs", &["FLINT", "GMP", "malachite", "dashu", "num-bigint"]);
    for (i, long) in bench
        .sizes(&[1000, 2200, 4700, 10_000, 22_000, 47_000, 100_000, 220_000, 470_000, 1_000_000, 3_300_000, 10_000_000])
        .enumerate()
    {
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
    table.summarise("Balanced products alone", |label| {
        label.split_once(" x ").is_some_and(|(long, short)| long == short)
    });
}

pub fn thin(bench: &Bench) {
    let mut table = Table::new("Products by one to three limbs", "limbs", &["GMP"]);
    for long in bench.sizes(&[1000, 7000, 50_000]) {
        (1..=3).for_each(|short| row(bench, &mut table, long, short, false));
    }
    table.finish();
}

/// The portable code is raced against GMP alone, since FLINT's transform uses vectors.
pub fn portable(bench: &Bench) {
    let mut table = Table::new("The portable backend, forced", "limbs", &["GMP"]);
    for len in bench.sizes(&[100, 220, 470, 1000, 2200, 4700, 10_000, 33_000, 100_000, 330_000, 1_000_000]) {
        row(&Bench { sizes: None, backend: Some(Backend::Portable) }, &mut table, len, len, false);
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

pub fn int(bench: &Bench) {
    let mut table = Table::new("`int::mul`", "limbs", &["num-bigint"]);
    for len in bench.sizes(&[1, 2, 4, 8, 12, 16, 20, 24, 32, 64, 128, 256, 1000, 10_000]) {
        let (a, b) = (natural(&words(len, 1)), natural(&words(len, 2)));
        let mut race = Race::new();
        race.add("ours", || cyclotome::int::mul(black_box(&a), &b), identity);
        table.row(&format!("{len} x {len}"), race.add("num-bigint", || black_box(&a) * &b, identity));
    }
    table.finish();
}

/// Walks up in steps of 1%, timing each size against the next.
pub fn steps(bench: &Bench) {
    heading("1% more limbs", &["limbs", "steps", "largest rise in time", "at"]);
    for start in bench.sizes(&[1000, 10_000, 100_000]) {
        let (a, b) = (words(11 * start, 1), words(11 * start, 2));
        let sizes = std::iter::successors(Some(start), |len| Some(len + len / 100));
        let rise = |len: usize, patience| {
            let mut race = Race::new();
            for len in [len, len + len / 100] {
                let (a, b) = (&a[..len], &b[..len]);
                race.add("ours", move || cyclotome::limbs::mul(a, b), drop);
            }
            (race.ratio(patience) - 1.0, len)
        };
        let end = if start < 1_000_000 { 10 * start } else { 4 * start };
        let mut rises: Vec<_> =
            sizes.take_while(|&len| len < end).map(|len| rise(len, Duration::from_millis(30))).collect();
        // Noise decides which of many short races looks worst, so the worst few are run again at length.
        rises.sort_by(|x, y| y.0.total_cmp(&x.0));
        let again = rises[..6].iter().map(|&(_, len)| rise(len, Duration::from_millis(600)));
        let (worst, len) = again.max_by(|x, y| x.0.total_cmp(&y.0)).unwrap();
        println!("| {start} to {end} | {} | {:.0}% | {len} |", rises.len(), 100.0 * worst);
    }
}

pub fn variants(bench: &Bench) {
    heading("Time against a plain product", &["limbs", "prepared factor", "scratch limited to the result's size"]);
    for len in bench.sizes(&[1000, 10_000, 100_000, 1_000_000, 10_000_000]) {
        let (a, b) = (words(len, 1), words(len, 2));
        let (prepared, mut limited) = (Prepared::new(&b, len), Context::new().with_memory_limit(16 * len));
        let against_plain = |run: &mut dyn FnMut() -> Vec<u64>| {
            let mut race = Race::new();
            race.add("plain", || cyclotome::limbs::mul(&a, &b), identity).add("variant", run, identity);
            race.ratio(Duration::from_millis(600))
        };
        let ratios =
            [against_plain(&mut || prepared.mul(&a)), against_plain(&mut || limited.limbs_mul(&a, &b).unwrap())];
        println!("| {len} x {len} | {:.2} | {:.2} |", ratios[0], ratios[1]);
    }
}
