//! Polynomials and series.

use crate::foreign::nmod::{self, Nmod};
use crate::foreign::{Fmpz, fmpz_poly_mul};
use crate::race::{Race, Table, heading};
use crate::{Bench, narrow, natural, residues, widen, words};
use cyclotome::{poly, prime::CONTEST, series};
use native_peers::{ModInt998244353, acl_998244353, cpntt_998244353};
use num_bigint::BigInt;
use std::convert::identity;

mod contest {
    include!(concat!(env!("OUT_DIR"), "/bundle.rs"));
}

pub fn contest_prime(bench: &Bench) {
    let mut table = Table::new("Modulo 998244353", "terms", &["FLINT", "cpntt", "ac-library-rs"]);
    for len in bench.sizes(&[100, 300, 900, 2100, 6000, 17_000, 50_000, 150_000, 524_288]) {
        let ([a, b], modulus) = ([1, 2].map(|seed| residues(len, seed, CONTEST.into())), Nmod::new(CONTEST.into()));
        let (x, y) = (narrow(&a), narrow(&b));
        let acl = [&x, &y].map(|terms| terms.iter().copied().map(ModInt998244353::new).collect::<Vec<_>>());
        let (mut context, mut race) = (bench.forced_context(), Race::new());
        let ours = || match &mut context {
            Some(context) => context.poly_mul_mod(&x, &y, CONTEST).unwrap(),
            None => poly::mul_mod(&x, &y, CONTEST),
        };
        race.add("ours", ours, widen).add("FLINT", || modulus.mul(&a, &b), identity);
        race.add("cpntt", || cpntt_998244353(&x, &y), widen);
        race.add(
            "ac-library-rs",
            || acl_998244353(&acl[0], &acl[1]),
            |all| all.iter().map(|x| x.val().into()).collect(),
        );
        table.row(&format!("{len} x {len}"), &mut race);
    }
    table.finish();
}

/// cpntt and ac-library-rs have no product for these moduli.
pub fn other_moduli(bench: &Bench) {
    let mut table = Table::new("Other moduli", "modulus, terms", &["FLINT"]);
    for (name, modulus) in [("2", 2), ("10^9 + 7", 1_000_000_007), ("2^64 - 59", u64::MAX - 58)] {
        for len in bench.sizes(&[1000, 5500, 30_000, 170_000, 1_000_000]) {
            let ([a, b], flint) = ([1, 2].map(|seed| residues(len, seed, modulus)), Nmod::new(modulus));
            let (mut context, mut race) = (bench.forced_context(), Race::new());
            let ours = || match &mut context {
                Some(context) => context.poly_mul_mod(&a, &b, modulus).unwrap(),
                None => poly::mul_mod(&a, &b, modulus),
            };
            race.add("ours", ours, identity).add("FLINT", || flint.mul(&a, &b), identity);
            table.row(&format!("{name}, {len}"), &mut race);
        }
    }
    table.finish();
    table.summarise("Without modulus 2", |label| !label.starts_with("2, "));
}

pub fn big_coefficients(bench: &Bench) {
    let mut table = Table::new("`BigInt` coefficients", "bits, terms", &["FLINT"]);
    for bits in bench.sizes(&[64, 128, 256, 1024, 8192, 65_536]) {
        for len in [30, 1000, 30_000].into_iter().filter(|len| len * bits < 1 << 26) {
            let [a, b] = [1, 2].map(|seed| {
                let signed =
                    |limbs: &[u64]| BigInt::from(natural(limbs)) * if limbs[0].is_multiple_of(2) { 1 } else { -1 };
                words(len * bits / 64, seed).chunks(bits / 64).map(signed).collect::<Vec<_>>()
            });
            let flint = [&a, &b].map(|terms| terms.iter().map(Fmpz::of).collect::<Vec<_>>());
            let mut race = Race::new();
            race.add("ours", || poly::mul::<_, BigInt>(&a, &b), Result::unwrap);
            race.add("FLINT", || fmpz_poly_mul(&flint[0], &flint[1]), |all| all.into_iter().map(Fmpz::value).collect());
            table.row(&format!("{bits}, {len}"), &mut race);
        }
    }
    table.finish();
}

type Series = fn(&[u32], usize, u32) -> Result<Vec<u32>, cyclotome::Error>;

pub fn series(bench: &Bench) {
    let (modulus, sizes) = (Nmod::new(CONTEST.into()), [10_000, 35_000, 130_000, 500_000]);
    let mut table = Table::new("Series modulo 998244353", "function, terms", &["FLINT"]);
    let functions: [(_, Series, nmod::Series, _); 3] = [
        ("inv", series::inv, nmod::_nmod_poly_inv_series, 5),
        ("log", series::log, nmod::_nmod_poly_log_series, 1),
        ("exp", series::exp, nmod::_nmod_poly_exp_series, 0),
    ];
    for (name, ours, flint, first) in functions {
        for len in bench.sizes(&sizes) {
            let a = [vec![first], residues(len - 1, 1, CONTEST.into())].concat();
            let x = narrow(&a);
            let mut race = Race::new();
            race.add("ours", || ours(&x, len, CONTEST).unwrap(), widen).add(
                "FLINT",
                || modulus.series(flint, &a),
                identity,
            );
            table.row(&format!("`{name}`, {len}"), &mut race);
        }
    }
    table.finish();
    let mut table = Table::new("Many points modulo 998244353", "function, points", &["FLINT"]);
    for len in bench.sizes(&sizes) {
        let a = residues(len, 1, CONTEST.into());
        let points: Vec<u64> = (1..=len as u64).map(|i| i * 123_456_789 % CONTEST as u64).collect();
        let (x, y) = (narrow(&points), narrow(&a));
        let mut race = Race::new();
        race.add("ours", || poly::evaluate_mod(&y, &x, CONTEST).unwrap(), widen);
        table.row(&format!("evaluation, {len}"), race.add("FLINT", || modulus.evaluate(&a, &points), identity));
        let mut race = Race::new();
        race.add("ours", || poly::interpolate_mod(&x, &y, CONTEST).unwrap(), widen);
        table.row(&format!("interpolation, {len}"), race.add("FLINT", || modulus.interpolate(&points, &a), identity));
    }
    table.finish();
}

pub fn bundle(bench: &Bench) {
    use contest::cyclotome as bundled;
    fn ratio(ours: impl FnMut() -> Vec<u32>, bundled: impl FnMut() -> Vec<u32>) -> f64 {
        let patience = std::time::Duration::from_millis(400);
        Race::new().add("library", ours, identity).add("bundle", bundled, identity).ratio(patience)
    }
    heading(
        "The contest file's time against the library's",
        &["terms", "modulo 998244353", "modulo 10^9 + 7", "`exp`"],
    );
    for len in bench.sizes(&[1000, 10_000, 100_000, 500_000]) {
        let [a, b] = [1, 2].map(|seed| narrow(&[vec![0], residues(len - 1, seed, CONTEST.into())].concat()));
        let product = |modulus| ratio(|| poly::mul_mod(&a, &b, modulus), || bundled::poly::mul_mod(&a, &b, modulus));
        let ratios = [
            product(CONTEST),
            product(1_000_000_007),
            ratio(|| series::exp(&a, len, CONTEST).unwrap(), || bundled::series::exp(&a, len, CONTEST).unwrap()),
        ];
        println!("| {len} | {} |", ratios.map(|ratio| format!("{ratio:.2}")).join(" | "));
    }
}
