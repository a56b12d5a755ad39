//! Products of polynomials.

use crate::inputs::{natural, words};
use crate::{BENCH, BILLION, CONTEST, Job, Listing, MERSENNE, Modulus, Row, SMALL, Word, job, listing, rows};
use cyclotome::{Backend, poly};
use num_bigint::BigInt;
use std::hint::black_box;

fn product<W: Word>(modulus: u64, long: usize, short: usize) -> Job {
    let (a, b, modulus) = (W::residues(long, 1, modulus), W::residues(short, 2, modulus), W::of(modulus));
    call!(poly::mul_mod, poly_mul_mod(&a, &b, modulus))
}

pub fn balanced((name, modulus): Modulus, usual: &[usize]) -> Vec<Row> {
    rows(&format!("{name}, # x #"), usual, move |len| in_narrowest_word!(product(modulus, len, len)))
}

fn lopsided((name, modulus): Modulus) -> Vec<Row> {
    rows(&format!("{name}, 70000 x #"), &[3, 30, 1000], move |len| in_narrowest_word!(product(modulus, 70_000, len)))
}

fn signed_words(len: usize, seed: u64, bits: usize) -> Vec<i64> {
    words(len, seed).into_iter().map(|word| word.cast_signed() >> (63 - bits)).collect()
}

fn exact(len: usize) -> Job {
    let (a, b) = (signed_words(len, 1, 20), signed_words(len, 2, 20));
    call!(poly::mul::<i64, i64>, poly_mul(&a, &b), unwrap)
}

/// Terms of either sign, below `2^bits` in size.
fn big_terms(len: usize, seed: u64, bits: usize) -> Vec<BigInt> {
    let width = bits.div_ceil(64);
    let term = |limbs: &[u64]| {
        let size = BigInt::from(natural(limbs) >> (64 * width - bits));
        if limbs[0].is_multiple_of(2) { size } else { -size }
    };
    words(len * width, seed).chunks(width).map(term).collect()
}

fn big(bits: usize, usual: &[usize]) -> Vec<Row> {
    rows(&format!("{bits}, # x #"), usual, move |len| {
        let (a, b) = (big_terms(len, 1, bits), big_terms(len, 2, bits));
        call!(poly::mul::<BigInt, BigInt>, poly_mul(&a, &b), unwrap)
    })
}

fn prepared_mod<W: Word>(modulus: u64, len: usize) -> Job {
    let factor = poly::PreparedMod::new(&W::residues(len, 2, modulus), len, W::of(modulus));
    let a = W::residues(len, 1, modulus);
    job(move || factor.mul(black_box(&a)))
}

fn prepared_exact(len: usize) -> Job {
    let (a, factor) = (signed_words(len, 1, 20), poly::Prepared::new(&signed_words(len, 2, 20), len, 20));
    job(move || factor.mul::<i64>(black_box(&a)).unwrap())
}

fn prepared() -> Listing {
    let usual = &[64, 1000, 100_000];
    let modular = [CONTEST, BILLION, MERSENNE].map(|(name, modulus)| {
        rows(&format!("{name}, # x #"), usual, move |len| in_narrowest_word!(prepared_mod(modulus, len)))
    });
    let exact = rows("exact, # x #", usual, prepared_exact);
    listing("Prepared polynomials", "modulus, terms", modular.into_iter().chain([exact]))
}

pub fn tables() -> Vec<Listing> {
    let modular = |title, moduli: &[Modulus], usual| {
        listing(title, "modulus, terms", moduli.iter().map(|&modulus| balanced(modulus, usual)))
    };
    let long = &[1000, 3000, 10_000, 30_000, 100_000, 300_000, 1_000_000];
    let others = [balanced(BILLION, &[32, 64, 200, 512]), balanced(SMALL, &[1000, 10_000, 100_000, 1_000_000])];
    let exact = rows("# x #", &[3, 8, 32, 200, 1000, 30_000, 1_000_000], exact);
    let other_big = [big(64, &[30, 1000, 30_000]), big(256, &[8, 100, 3000]), big(4000, &[8, 300])];
    let mut tables = vec![
        modular("Polynomials below 32 terms", &[CONTEST, SMALL, BILLION, MERSENNE], &[3, 8, 16]),
        modular("Polynomials, 32 to 512 terms", &[CONTEST, SMALL, MERSENNE], &[32, 48, 64, 100, 128, 200, 256, 512]),
        modular("Polynomials, 10^3 to 10^6 terms", &[CONTEST, BILLION, MERSENNE], long),
        listing("Polynomials under the remaining moduli", "modulus, terms", others),
        listing("Lopsided polynomials", "modulus, terms", [CONTEST, SMALL, MERSENNE].map(lopsided)),
        listing("Exact products in `i64`, from 20 bits", "terms", [exact]),
        listing("4 to 20 `BigInt` terms of 50 bits", "bits, terms", [big(50, &[4, 6, 8, 12, 16, 20])]),
        listing("Other `BigInt` terms", "bits, terms", other_big),
    ];
    // A polynomial can be prepared only for the detected backend.
    if BENCH.backend.is_none_or(|backend| backend == Backend::detect()) {
        tables.push(prepared());
    }
    tables
}
