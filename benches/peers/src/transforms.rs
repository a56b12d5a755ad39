//! Negacyclic products through the public plans.

use crate::race::{Race, Table};
use crate::{Bench, narrow, residues};
use cyclotome::{Word, ntt::Plan, prime};
use native_peers::{prime32, prime64, tfhe_product32, tfhe_product64};

type Product<'a, W> = &'a dyn Fn(&mut [W], &mut [W]);

fn row<W: Word>(bench: &Bench, table: &mut Table, label: &str, prime: W, operands: [Vec<W>; 2], tfhe: Product<W>) {
    let plan = Plan::negacyclic(operands[0].len(), prime).unwrap();
    let plan = bench.backend.map_or(plan.clone(), |backend| plan.with_backend(backend).unwrap());
    let ours = |a: &mut [W], b: &mut [W]| {
        plan.forward_bit_reversed(a);
        plan.forward_bit_reversed(b);
        plan.pointwise_mul(a, b);
        plan.inverse_bit_reversed(a);
    };
    let mut race = Race::new();
    for (name, product) in [("ours", &ours as Product<W>), ("tfhe-ntt", tfhe)] {
        let [mut a, mut b] = operands.clone();
        product(&mut a, &mut b);
        let first = a.clone();
        // Each round works in place on the residues that the last one left.
        race.add(name, move || product(&mut a, &mut b), |()| first);
    }
    table.row(label, &mut race);
}

pub fn negacyclic(bench: &Bench) {
    let mut table = Table::new("Negacyclic products", "prime, terms", &["tfhe-ntt"]);
    for bits in [23, 30, 31, 49, 61, 64] {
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
