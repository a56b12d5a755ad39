//! The transforms of proof systems.

use crate::race::{Race, Table, heading};
use crate::{Bench, residues, words};
use cyclotome::ntt::{Plan, WidePlan};
use cyclotome::{Word, prime};
use native_peers::fields::{self, NewPeer, PLONKY3_NAMES, Peer, Work};
use std::hash::{DefaultHasher, Hasher};
use std::time::Duration;

/// Larger matrices, with a copy for each contender, do not fit a common machine.
const MOST_WORDS: usize = 1 << 26;

/// Results are compared by their hashes, to save memory.
fn digest(words: impl IntoIterator<Item = u64>) -> u64 {
    let mut hasher = DefaultHasher::new();
    words.into_iter().for_each(|word| hasher.write_u64(word));
    hasher.finish()
}

fn add_peer(race: &mut Race<u64>, name: &'static str, mut peer: Box<dyn Peer>) {
    peer.run();
    let first = digest(peer.take_result());
    race.add(name, move || peer.run(), |()| first);
}

/// Residues of both fields.
fn wide_residues(len: usize) -> Vec<[u64; 4]> {
    words(4 * len, 1).as_chunks().0.iter().map(|&[a, b, c, d]| [a, b, c, d % prime::BN254[3]]).collect()
}

pub fn wide(bench: &Bench) {
    let mut table = Table::new("Transforms over 256-bit fields", "field, points", &["ark-poly"]);
    for bn254 in [true, false] {
        for log in bench.sizes(&[10, 12, 14, 16, 18, 20, 22]) {
            let plan = if bn254 { WidePlan::bn254(1 << log) } else { WidePlan::bls12_381(1 << log) }.unwrap();
            let plan = bench.backend.map_or(plan.clone(), |backend| plan.with_backend(backend).unwrap());
            let (mut data, mut race) = (wide_residues(1 << log), Race::new());
            let peer = if bn254 { fields::arkworks_bn254(&data) } else { fields::arkworks_bls12_381(&data) };
            plan.forward(&mut data);
            let first = digest(data.as_flattened().iter().copied());
            race.add("ours", move || plan.forward(&mut data), |()| first);
            add_peer(&mut race, "ark-poly", peer);
            table.row(&format!("{}, 2^{log}", if bn254 { "BN254" } else { "BLS12-381" }), &mut race);
        }
    }
    table.finish();
}

struct SmallField<W> {
    name: &'static str,
    prime: W,
    generator: W,
    peers: &'static [NewPeer],
}

impl<W: Word + Into<u64> + TryFrom<u64>> SmallField<W> {
    fn row(&self, bench: &Bench, table: &mut Table, log: usize, width: usize, work: Work) {
        let plan = |log: usize| {
            let plan = Plan::cyclic(1 << log, self.prime).unwrap();
            bench.backend.map_or(plan.clone(), |backend| plan.with_backend(backend).unwrap())
        };
        let added_bits = if let Work::Extension { added_bits, .. } = work { added_bits } else { 0 };
        let (plan, onto) = (plan(log), plan(log + added_bits).with_shift(self.generator).unwrap());
        let words = residues(width << log, 1, self.prime.into());
        let mut data: Vec<W> = words.iter().map(|&word| word.try_into().ok().unwrap()).collect();
        let ours = move |data: &mut [W]| match work {
            Work::EndToEnd => {
                plan.batch(data, Plan::forward);
                None
            }
            Work::Columns => plan.forward_columns(data, width).map(|()| None).unwrap(),
            Work::Extension { .. } => Some(plan.extend_columns_bit_reversed(data, width, &onto).unwrap()),
        };
        let first = digest(ours(&mut data).as_ref().unwrap_or(&data).iter().map(|&word| word.into()));
        let mut race = Race::new();
        race.add("ours", move || ours(&mut data), |_| first);
        for (name, new) in PLONKY3_NAMES.into_iter().zip(self.peers) {
            add_peer(&mut race, name, new(&words, width, work));
        }
        let growth = if added_bits == 0 { String::new() } else { format!(", times {}", 1 << added_bits) };
        table.row(&format!("{}, 2^{log} x {width}{growth}", self.name), &mut race);
    }

    fn rows(&self, bench: &Bench, table: &mut Table, widths: &[usize], added_bits: usize, work: Work) {
        let work = if added_bits == 0 { work } else { Work::Extension { added_bits, shift: self.generator.into() } };
        for log in bench.sizes(&[11, 14, 17, 20]) {
            let fitting = widths.iter().filter(|&&width| width << (log + added_bits) <= MOST_WORDS);
            fitting.for_each(|&width| self.row(bench, table, log, width, work));
        }
    }
}

fn against_plonky3(bench: &Bench, title: &str, widths: &[usize], growths: &[usize], work: Work) {
    let mut table = Table::new(title, "field, points x polynomials", &PLONKY3_NAMES);
    let baby_bear =
        SmallField { name: "BabyBear", prime: prime::BABY_BEAR, generator: 31, peers: &fields::PLONKY3_BABY_BEAR };
    let goldilocks =
        SmallField { name: "Goldilocks", prime: prime::GOLDILOCKS, generator: 7, peers: &fields::PLONKY3_GOLDILOCKS };
    growths.iter().for_each(|&added_bits| baby_bear.rows(bench, &mut table, widths, added_bits, work));
    growths.iter().for_each(|&added_bits| goldilocks.rows(bench, &mut table, widths, added_bits, work));
    table.finish();
}

pub fn end_to_end(bench: &Bench) {
    against_plonky3(bench, "Polynomials end to end", &[1, 16, 256], &[0], Work::EndToEnd);
}

pub fn columns(bench: &Bench) {
    against_plonky3(bench, "Columns of a matrix", &[4, 16, 100, 256], &[0], Work::Columns);
}

pub fn extensions(bench: &Bench) {
    against_plonky3(bench, "Low-degree extensions", &[1, 16, 100], &[1, 2], Work::Columns);
}

pub fn threads(bench: &Bench) {
    heading("Transforms on two threads", &["points", "BN254", "BabyBear", "Goldilocks", "BabyBear, 16 columns"]);
    let [one, two] = [1, 2].map(|count| rayon::ThreadPoolBuilder::new().num_threads(count).build().unwrap());
    let gain = |work: &mut (dyn FnMut() + Send)| {
        let (work, mut race) = (std::cell::RefCell::new(work), Race::new());
        for (name, pool) in [("two", &two), ("one", &one)] {
            let work = &work;
            race.add(name, move || pool.install(&mut **work.borrow_mut()), drop);
        }
        format!("{:.2}", race.ratio(Duration::from_millis(600)))
    };
    for log in bench.sizes(&[18, 20, 22]) {
        let len = 1 << log;
        let (wide, mut wide_data) = (WidePlan::bn254(len).unwrap(), wide_residues(len));
        let (baby_bear, mut matrix) =
            (Plan::cyclic(len, prime::BABY_BEAR).unwrap(), crate::narrow(&words(16 * len, 1)));
        let (goldilocks, mut data) = (Plan::cyclic(len, prime::GOLDILOCKS).unwrap(), words(len, 1));
        let gains = [
            gain(&mut || wide.forward(&mut wide_data)),
            gain(&mut || baby_bear.forward(&mut matrix[..len])),
            gain(&mut || goldilocks.forward(&mut data)),
            gain(&mut || baby_bear.forward_columns(&mut matrix, 16).unwrap()),
        ];
        println!("| 2^{log} | {} |", gains.join(" | "));
    }
}
