//! Negacyclic products through the public plans.

use crate::race::{Race, Table, heading};
use crate::{Bench, narrow, residues};
use cyclotome::{Word, ntt::Plan, prime};
use native_peers::{prime32, prime64, tfhe_product32, tfhe_product64};

pub type Product<'a, W> = &'a dyn Fn(&mut [W], &mut [W]);

pub fn plan_on<W: Word>(bench: &Bench, len: usize, prime: W) -> Plan<W> {
    let plan = Plan::negacyclic(len, prime).unwrap();
    bench.backend.map_or(plan.clone(), |backend| plan.with_backend(backend).unwrap())
}

/// Races our product against that of tfhe-ntt.
pub fn product_row<W: Word>(table: &mut Table, label: &str, operands: [Vec<W>; 2], products: [Product<W>; 2]) {
    let mut race = Race::new();
    for (name, product) in ["ours", "tfhe-ntt"].into_iter().zip(products) {
        let [mut a, mut b] = operands.clone();
        product(&mut a, &mut b);
        let first = a.clone();
        // Each round works in place on the residues that the last one left.
        race.add(name, move || product(&mut a, &mut b), |()| first);
    }
    table.row(label, &mut race);
}

fn row<W: Word>(bench: &Bench, table: &mut Table, label: &str, prime: W, operands: [Vec<W>; 2], tfhe: Product<W>) {
    let plan = plan_on(bench, operands[0].len(), prime);
    let ours = |a: &mut [W], b: &mut [W]| {
        plan.forward_bit_reversed(a);
        plan.forward_bit_reversed(b);
        plan.pointwise_mul(a, b);
        plan.inverse_bit_reversed(a);
    };
    product_row(table, label, operands, [&ours, tfhe]);
}

pub fn negacyclic(bench: &Bench) {
    let mut table = Table::new("Negacyclic products", "prime, terms", &["tfhe-ntt"]);
    for bits in [23, 30, 31, 49, 50, 61, 64] {
        let prime = if bits == 64 { prime::GOLDILOCKS } else { prime::ntt_primes(bits, 1 << 17).next().unwrap() };
        for len in bench.sizes(&[256, 1024, 8192, 65_536]) {
            let label = if bits == 64 { format!("Goldilocks, {len}") } else { format!("{bits} bits, {len}") };
            let operands = [1, 2].map(|seed| residues(len, seed, prime));
            if let Ok(prime) = u32::try_from(prime) {
                let plan = prime32::Plan::try_new(len, prime).unwrap();
                row(bench, &mut table, &label, prime, operands.map(|a| narrow(&a)), &|a, b| {
                    tfhe_product32(&plan, a, b)
                });
            } else {
                let plan = prime64::Plan::try_new(len, prime).unwrap();
                row(bench, &mut table, &label, prime, operands, &|a, b| tfhe_product64(&plan, a, b));
            }
        }
    }
    table.finish();
}

pub fn butterfly_limit(bench: &Bench) {
    #[repr(align(64))]
    struct Aligned([[f64; 512]; 2]);
    heading("Distance from the butterfly limit", &["terms", "a forward transform, against its bare butterflies"]);
    let prime = prime::ntt_primes(49, 1 << 21).next().unwrap();
    for len in bench.sizes(&[1024, 16_384, 1 << 20]) {
        let (plan, mut data) = (Plan::cyclic(len, prime).unwrap(), residues(len, 1, prime));
        let Aligned([low, high]) = &mut Aligned([[1.0; 512]; 2]);
        let constants = std::hint::black_box([3.0, 3.0 / prime as f64, prime as f64]);
        let passes = len / 1024 * len.ilog2() as usize;
        let mut race = Race::new();
        race.add("bare", || (0..passes).for_each(|_| native_peers::bare_butterflies(low, high, constants)), drop);
        race.add("ours", || plan.forward_bit_reversed(&mut data), drop);
        println!("| {len} | {:.2} |", race.ratio(std::time::Duration::from_millis(600)));
    }
}
