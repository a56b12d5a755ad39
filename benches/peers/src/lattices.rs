//! Whole jobs of lattice cryptography.

use crate::race::{Race, Table};
use crate::transforms::{Product, plan_on, product_row};
use crate::{Bench, narrow, residues, words};
use cyclotome::{Word, crt::Converter, ntt::Plan, prime, ring::Ring};
use native_peers::lattices::{self, ExternalProduct};
use native_peers::{prime32, prime64, tfhe_product32, tfhe_product64};

const NATIVE_PLANS: [&str; 2] = ["tfhe-ntt, 30 bits", "tfhe-ntt, 50 bits"];

/// Adds a contender that fills a buffer of `len` words. Only its first result is copied, to be compared.
fn add_filling<'a, W: Word + PartialEq>(
    race: &mut Race<'a, Vec<W>>,
    name: &'static str,
    len: usize,
    mut fill: impl FnMut(&mut [W]) + 'a,
) {
    let mut out = vec![W::default(); len];
    fill(&mut out);
    let first = out.clone();
    race.add(name, move || fill(&mut out), |()| first);
}

type NewProduct<W> = fn(usize, &[W]) -> Option<ExternalProduct<W>>;

fn external_rows<W: Word + PartialEq>(bench: &Bench, table: &mut Table, wrap: fn(u64) -> W, peers: [NewProduct<W>; 2]) {
    let word_bits = 8 * size_of::<W>();
    for len in bench.sizes(&[512, 1024, 2048, 4096]) {
        let ring = Ring::<W>::negacyclic(len, 1 << word_bits).unwrap();
        let ring = bench.backend.map_or(ring.clone(), |backend| ring.with_backend(backend).unwrap());
        for (rows, columns, bits) in [(2, 2, 23), (2, 4, 10), (2, 6, 6), (4, 8, 15), (4, 8, 23)] {
            let entries: Vec<W> = words(rows * columns * len, 1).into_iter().map(wrap).collect();
            let digits: Vec<i64> = words(columns * len, 2).iter().map(|&word| word as i64 >> (64 - bits)).collect();
            let wrapped: &[W] = &digits.iter().map(|&digit| wrap(digit as u64)).collect::<Vec<_>>();
            let (matrix, mut race) = (ring.matrix(&entries, rows, columns, bits).unwrap(), Race::new());
            add_filling(&mut race, "ours", rows * len, |out| matrix.mul(out, &digits).unwrap());
            for (name, peer) in NATIVE_PLANS.into_iter().zip(peers) {
                if let Some(mut product) = peer(len, &entries) {
                    add_filling(&mut race, name, rows * len, move |out| product(out, wrapped));
                }
            }
            table.row(&format!("2^{word_bits}, {rows} x {columns}, {bits} bits, {len}"), &mut race);
        }
    }
}

pub fn external_products(bench: &Bench) {
    let mut table = Table::new("External products", "modulus, matrix, digits, terms", &NATIVE_PLANS);
    let peers = [lattices::modulo_2_32_in_30_bits, lattices::modulo_2_32_in_50_bits];
    external_rows(bench, &mut table, |word| word as u32, peers);
    external_rows(bench, &mut table, |word| word, [lattices::modulo_2_64_in_30_bits, lattices::modulo_2_64_in_50_bits]);
    table.finish();
}

type Dot<'a, W> = &'a dyn Fn(&mut [W], &[W], &[W]);

/// `operands` are 16 polynomials each.
fn plan_rows<W: Word + PartialEq>(
    table: &mut Table,
    label: &str,
    plan: &Plan<W>,
    operands: [Vec<W>; 2],
    (product, dot): (Product<W>, Dot<W>),
) {
    let (len, first) = (plan.len(), operands.each_ref().map(|all| all[..plan.len()].to_vec()));
    product_row(table, &format!("`mul`, {label}"), first, [&|a, b| plan.mul(a, b), product]);
    for count in [4, 16] {
        let ([a, b], mut race) = (operands.each_ref().map(|all| &all[..count * len]), Race::new());
        add_filling(&mut race, "ours", len, |out| plan.pointwise_dot(out, a, b));
        add_filling(&mut race, "tfhe-ntt", len, |out| dot(out, a, b));
        table.row(&format!("`pointwise_dot` of {count}, {label}"), &mut race);
    }
}

pub fn plan_products(bench: &Bench) {
    let mut table = Table::new("Whole products and sums of products", "work, prime, terms", &["tfhe-ntt"]);
    for bits in [30, 50, 61] {
        let prime = prime::ntt_primes(bits, 1 << 17).next().unwrap();
        for len in bench.sizes(&[256, 1024, 8192, 65_536]) {
            let (label, operands) = (format!("{bits} bits, {len}"), [1, 2].map(|seed| residues(16 * len, seed, prime)));
            if let Ok(prime) = u32::try_from(prime) {
                let peer = &prime32::Plan::try_new(len, prime).unwrap();
                let jobs: (Product<_>, Dot<_>) =
                    (&|a, b| tfhe_product32(peer, a, b), &|out, a, b| lattices::dot32(peer, out, a, b));
                plan_rows(&mut table, &label, &plan_on(bench, len, prime), operands.map(|a| narrow(&a)), jobs);
            } else {
                let peer = &prime64::Plan::try_new(len, prime).unwrap();
                let jobs: (Product<_>, Dot<_>) =
                    (&|a, b| tfhe_product64(peer, a, b), &|out, a, b| lattices::dot64(peer, out, a, b));
                plan_rows(&mut table, &label, &plan_on(bench, len, prime), operands, jobs);
            }
        }
    }
    table.finish();
}

pub fn conversion(bench: &Bench) {
    let mut table = Table::new("Base conversion", "primes, bits, terms", &["transforms of all planes"]);
    for (bits, count) in [49, 60].into_iter().flat_map(|bits| [4, 8, 16].map(|count| (bits, count))) {
        for len in bench.sizes(&[4096, 32_768]) {
            let primes: Vec<u64> = prime::ntt_primes(bits, 2 * len as u64).take(2 * count).collect();
            let converter = Converter::new(&primes[..count], &primes[count..]).unwrap();
            let converter = bench.backend.map_or(converter.clone(), |backend| converter.with_backend(backend).unwrap());
            let plans: Vec<_> = primes.iter().map(|&prime| plan_on(bench, len, prime)).collect();
            let mut planes: Vec<u64> = primes.iter().flat_map(|&prime| residues(len, prime, prime)).collect();
            let (from, mut out, mut race) = (planes[..count * len].to_vec(), vec![0; count * len], Race::new());
            race.add("ours", || converter.convert(&mut out, &from).unwrap(), drop);
            let transforms =
                || plans.iter().zip(planes.chunks_mut(len)).for_each(|(plan, plane)| plan.forward_bit_reversed(plane));
            table.row(
                &format!("{count} to {count}, {bits}, {len}"),
                race.add("transforms of all planes", transforms, drop),
            );
        }
    }
    table.finish();
}
