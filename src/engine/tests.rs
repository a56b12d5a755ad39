//! The capacity of the primes, reconstruction at its edge, and plans too large to run.

use super::context::Resources;
use super::ends::Batch;
use super::layout::{GRAIN, Layout};
use super::parts::Parts;
use super::planner::{self, MAX_LEN, Pairing, Shape, check_len};
use super::primes::{BUILT_IN, CrtTable, Primes, SMALL};
use super::reconstruct::{Reconstruction, Target, workspace_words};
use super::scheme::{Scheme, Staging};
use crate::arch::isa::Isa;
use crate::word::Modulus;
use crate::{Backend, Error};
use num_bigint::BigInt;
use num_integer::Integer;
use std::{vec, vec::Vec};

/// The largest magnitude that `count` primes may be asked for: half their product, less 2^-10 of that.
pub fn capacity(count: usize) -> BigInt {
    BUILT_IN[..count].iter().map(|prime| prime.value).product::<BigInt>() * 1023 / 2048
}

/// Lengths up to the greatest, with both sides of each power of two.
pub fn lengths() -> impl Iterator<Item = usize> + Clone {
    (1..MAX_LEN.ilog2())
        .flat_map(|log| [(1 << log) - 1, 1 << log, (3 << log) / 4 + 1, (5 << log) / 8])
        .filter(|&len| len > 0)
}

#[test]
fn primes_cover_their_products_with_little_to_spare() {
    for terms in lengths() {
        for count in 1..=BUILT_IN.len() {
            let largest = BigInt::from(terms) << CrtTable::of(count).product_bits(terms as u64);
            assert!(largest <= capacity(count) && largest * 201 > capacity(count) * 100, "{count} {terms}");
        }
        for bits in 0..400 {
            let largest = BigInt::from(terms) << bits;
            match Primes::covering(bits, terms, 128) {
                Some(Primes::BuiltIn(count)) => {
                    assert!(largest <= capacity(count) && largest > (SMALL.value / 2).into())
                }
                Some(primes) => assert!(largest * 2 < primes.moduli()[0].value.into()),
                None => assert!(largest * 2 > capacity(BUILT_IN.len())),
            }
        }
    }
    assert_eq!(
        [1 << 23, 1 << 24].map(|len| Primes::covering(1, 1, len)),
        [Primes::Small(SMALL), Primes::BuiltIn(1)].map(Some)
    );
}

/// The `greatest` or the least word that an inverse transform may leave for `residue`.
fn lazy_word(backend: Backend, residue: i64, p: i64, greatest: bool) -> u64 {
    let pick = |range: core::ops::Range<i64>| {
        let mut all = [residue - p, residue, residue + p].into_iter().filter(|y| range.contains(y));
        if greatest { all.next_back() } else { all.next() }.unwrap()
    };
    match backend {
        Backend::Portable => pick(0..2 * p) as u64,
        Backend::Avx512Ifma => pick(0..3 * p / 2) as u64 | !0 << 52,
        _ => (pick(-69 * p / 100..69 * p / 100) as f64).to_bits(),
    }
}

#[test]
fn reconstruction_is_exact_up_to_the_capacity() {
    let moduli = [1, 10, (1 << 47) - 1, 1 << 47, (1 << 61) - 1, (1 << 63) - 1, 1 << 63, u64::MAX]
        .map(|value| Target::Residues(Modulus::new(value)));
    for (backend, count) in
        Backend::available().flat_map(|backend| (1..=BUILT_IN.len()).map(move |count| (backend, count)))
    {
        let isa = Isa::new(backend).unwrap();
        let values: Vec<BigInt> =
            (0..64).map(|i| (capacity(count) - i / 2) * (1 - i % 2 * 2) / 3u64.pow(i as u32 / 8 * 5)).collect();
        let targets = [Target::Digits(41), Target::Digits(48), Target::Wrapping(64)].into_iter().chain(moduli);
        for (target, greatest) in targets.flat_map(|target| [(target, false), (target, true)]) {
            let plane = |(prime, inverse): (&Modulus, u64)| {
                let residue = |x: &BigInt| (x * inverse).mod_floor(&prime.value.into()).try_into().unwrap();
                values.iter().map(|x| lazy_word(backend, residue(x), prime.value as i64, greatest)).collect()
            };
            let residues: Vec<Vec<u64>> =
                BUILT_IN[..count].iter().zip(CrtTable::of(count).inverses).map(plane).collect();
            let (workspace, rows) = (&mut vec![0; workspace_words(64)], residues.iter().map(|row| &row[..]));
            let batch = Batch { residues: &rows.collect::<Vec<_>>(), len: 64, workspace };
            let digits = Reconstruction::new(isa, count, target).digits_or_residues(batch);
            for (i, value) in values.iter().enumerate() {
                let joined = |bits: u32| {
                    (0..digits.count).rfold(BigInt::ZERO, |sum, plane| (sum << bits) + digits.plane(plane)[i])
                };
                match target {
                    Target::Digits(bits) => assert_eq!(joined(bits), *value),
                    Target::Wrapping(bits) => assert_eq!((joined(48) - value) % (1i128 << bits), BigInt::ZERO),
                    Target::Residues(modulus) => {
                        assert_eq!(BigInt::from(digits.plane(0)[i] as u64), value.mod_floor(&modulus.value.into()))
                    }
                }
            }
        }
    }
}

/// Every backend, whether or not this machine has it.
pub const BACKENDS: [Backend; 5] =
    [Backend::Avx512Ifma, Backend::Avx512, Backend::Avx2, Backend::Neon, Backend::Portable];

pub fn resources_on(backend: Backend, limit: usize) -> Resources {
    let carryless = !matches!(backend, Backend::Neon | Backend::Portable);
    Resources { backend, carryless, threads: 1, comfortable: 1 << 27, limit }
}

/// The resources of each backend of this machine.
pub fn resources(limit: usize) -> impl Iterator<Item = Resources> {
    Backend::available().map(move |backend| resources_on(backend, limit))
}

#[test]
fn every_plan_yields_all_that_is_wanted_unspoilt() {
    for (a_len, b_len) in
        lengths().step_by(3).flat_map(|a| lengths().step_by(2).filter(move |&b| b <= a).map(move |b| (a, b)))
    {
        let total = a_len + b_len - 1;
        for (wanted, resources) in [0..total, b_len - 1..a_len, 0..b_len]
            .into_iter()
            .zip(resources(usize::MAX).collect::<Vec<_>>().into_iter().cycle())
        {
            let (pairing, primes) = (Pairing::Distinct, Primes::BuiltIn(3));
            let shape =
                Shape { a_len, b_len, pairing, wanted: wanted.clone(), cycle: None, primes, pieces: 2, room: 1 };
            let plan = planner::plan(&shape, resources).unwrap();
            let (len, stored) = (plan.layout.len(), plan.layout.rows * plan.layout.row_len);
            assert!(plan.step * plan.windows >= wanted.len() && plan.skip + plan.step <= stored && b_len <= stored);
            let whole = plan.windows == 1 && plan.skip >= wanted.start && plan.skip - wanted.start + total <= stored;
            assert!(whole || (stored == len && plan.skip >= b_len - 1 && plan.step.is_multiple_of(GRAIN)), "{plan:?}");
            assert!(
                plan.skip.is_multiple_of(GRAIN)
                    && len.ilog2() <= super::primes::TWO_ADICITY
                    && plan.bytes() > plan.scratch_bytes()
            );
        }
    }
    assert!(
        check_len(MAX_LEN - 1, 1).is_ok()
            && check_len(MAX_LEN, 1).is_err()
            && check_len(usize::MAX, usize::MAX).is_err()
    );
}

fn plan(a_len: usize, b_len: usize, primes: Primes, resources: Resources) -> Result<Scheme, Error> {
    let (pairing, wanted) = (Pairing::Distinct, 0..a_len + b_len - 1);
    planner::plan(&Shape { a_len, b_len, pairing, wanted, cycle: None, primes, pieces: 2, room: 0 }, resources)
}

#[test]
fn plans_are_the_cheap_ones() {
    for resources in resources(usize::MAX) {
        let [balanced, lopsided] =
            [1 << 20, 1000].map(|b_len| plan(1 << 20, b_len, Primes::BuiltIn(3), resources).unwrap());
        assert_eq!((balanced.windows, balanced.layout.len(), balanced.staging), (1, 1 << 21, Staging::Together));
        assert!(lopsided.windows > 8 && lopsided.cost < balanced.cost && lopsided.staging == Staging::Together);
        assert_eq!(balanced.layout, Layout::holding((1 << 21) - 1, 8));
        let tight = plan(1 << 20, 1 << 20, Primes::BuiltIn(3), Resources { comfortable: 80 << 20, ..resources });
        assert_eq!(tight.unwrap().staging, Staging::ByPrime);
        let [single, windowed] =
            [1 << 16, 1000].map(|b_len| plan(1 << 16, b_len, Primes::Small(SMALL), resources).unwrap());
        assert_eq!(2 * single.staging_words(), single.window_words());
        assert_eq!(windowed.staging_words(), windowed.window_words());
        // 12289 has roots of order 2^12, so only windows can use it.
        assert!(plan(1 << 20, 500, Primes::Small(Modulus::new(12_289)), resources).unwrap().layout.len() <= 16 << 12);
        assert!(plan(1 << 20, 1 << 20, Primes::Small(Modulus::new(12_289)), resources).is_err());
    }
}

#[test]
fn plans_and_parts_keep_within_the_limit() {
    let len = 100_000;
    for resources in resources(0) {
        let within = |limit, a_len, b_len| plan(a_len, b_len, Primes::BuiltIn(3), Resources { limit, ..resources });
        let Err(Error::MemoryLimit { needed, .. }) = within(0, len, len) else { panic!("no memory sufficed") };
        let least = within(needed, len, len).unwrap();
        assert_eq!((least.bytes(), least.layout.width), (needed as u64, GRAIN));
        let (whole, limit) = (within(needed - 1, len, len).unwrap_err(), needed / 4);
        let cost = &mut |parts: Parts| Ok(within(limit, parts.a_len, parts.b_len)?.cost);
        let Parts { a_len: a_part, b_len: b_part } = Parts::cheapest(len, len, whole, cost).unwrap();
        assert!(within(limit, a_part, b_part).is_ok() && len.div_ceil(a_part) * len.div_ceil(b_part) <= 40);
    }
}

#[test]
fn threads_are_used_where_they_pay() {
    for resources in resources(usize::MAX) {
        let shared = |a_len, b_len| plan(a_len, b_len, Primes::BuiltIn(3), resources).unwrap().shared(12);
        let [small, large, long] = [shared(500, 500), shared(1 << 22, 1 << 22), shared(1 << 24, 500)];
        let division = |plan: Scheme| (plan.workers, plan.by_window, plan.tasks());
        assert_eq!([small, large, long].map(division), [(1, false, 1), (12, false, 128), (12, true, 1)]);
    }
}
