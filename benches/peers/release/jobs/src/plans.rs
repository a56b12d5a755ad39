//! Transforms through plans. Where a length must be a power of two, a size is rounded up to one.

use crate::inputs::words;
use crate::{BENCH, Job, Listing, Modulus, Row, Word, job, job_in_place, listing, row, rows};
use cyclotome::ntt::{Plan, WidePlan};
use cyclotome::prime;

pub const BABY_BEAR: Modulus = ("BabyBear", prime::BABY_BEAR as u64);
pub const GOLDILOCKS: Modulus = ("Goldilocks", prime::GOLDILOCKS);

fn on_backend<W: Word>(plan: Plan<W>) -> Plan<W> {
    match BENCH.backend {
        Some(backend) => plan.with_backend(backend).unwrap(),
        None => plan,
    }
}

fn cyclic<W: Word>(prime: u64, len: usize) -> Plan<W> {
    on_backend(Plan::cyclic(len, W::of(prime)).unwrap())
}

/// Two forward transforms, a pointwise product and an inverse.
fn product<W: Word>(prime: u64, plan: Plan<W>) -> Job {
    let plan = on_backend(plan);
    job_in_place([1, 2].map(|seed| W::residues(plan.len(), seed, prime)), move |[a, b]| {
        plan.forward_bit_reversed(a);
        plan.forward_bit_reversed(b);
        plan.pointwise_mul(a, b);
        plan.inverse_bit_reversed(a);
    })
}

/// ML-KEM-768's `inverse(A forward(s))`, for a matrix of 3 by 3 transforms.
fn ml_kem_768() -> Job {
    let (plan, prime) = (on_backend(Plan::ml_kem()), prime::ML_KEM.into());
    let matrix = u32::residues(9 * 256, 3, prime);
    job_in_place([1, 2].map(|seed| u32::residues(3 * 256, seed, prime)), move |[out, secret]| {
        secret.chunks_mut(256).for_each(|entry| plan.forward_bit_reversed(entry));
        for (sum, row) in out.chunks_mut(256).zip(matrix.chunks(3 * 256)) {
            sum.fill(0);
            row.chunks(256).zip(secret.chunks(256)).for_each(|(a, b)| plan.pointwise_mul_add(sum, a, b));
            plan.inverse_bit_reversed(sum);
        }
    })
}

fn negacyclic<W: Word>(prime: u64, len: usize) -> Job {
    product(prime, Plan::negacyclic(len, W::of(prime)).unwrap())
}

fn forward<W: Word>(prime: u64, len: usize) -> Job {
    let plan = cyclic::<W>(prime, len);
    job_in_place(W::residues(len, 1, prime), move |data| plan.forward(data))
}

fn batch<W: Word>(prime: u64, len: usize, count: usize) -> Job {
    let plan = cyclic::<W>(prime, len);
    job_in_place(W::residues(len * count, 1, prime), move |data| plan.batch(data, Plan::forward))
}

fn columns<W: Word>(prime: u64, len: usize, width: usize) -> Job {
    let plan = cyclic::<W>(prime, len);
    job_in_place(W::residues(len * width, 1, prime), move |data| plan.forward_columns(data, width).unwrap())
}

/// Extends onto a coset of twice the size.
fn extension<W: Word>(prime: u64, len: usize, width: usize) -> Job {
    let generator = W::of(prime::primitive_root(prime).unwrap());
    let (plan, onto) = (cyclic::<W>(prime, len), cyclic::<W>(prime, 2 * len).with_shift(generator).unwrap());
    let data = W::residues(len * width, 1, prime);
    job(move || plan.extend_columns_bit_reversed(&data, width, &onto).unwrap())
}

fn power_rows(label: &str, usual: &[usize], set_up: impl Fn(usize) -> Job + Copy + 'static) -> Vec<Row> {
    BENCH.sizes(usual).map(|len| row(label, len.next_power_of_two(), set_up)).collect()
}

pub fn forward_rows((name, prime): Modulus, usual: &[usize]) -> Vec<Row> {
    power_rows(&format!("{name}, #"), usual, move |len| in_narrowest_word!(forward(prime, len)))
}

pub fn batch_rows((name, prime): Modulus, count: usize, usual: &[usize]) -> Vec<Row> {
    let label = format!("{name}, batch of {count}, #");
    power_rows(&label, usual, move |len| in_narrowest_word!(batch(prime, len, count)))
}

pub fn column_rows((name, prime): Modulus, width: usize, usual: &[usize]) -> Vec<Row> {
    let label = format!("{name}, {width} columns, #");
    power_rows(&label, usual, move |len| in_narrowest_word!(columns(prime, len, width)))
}

fn extension_rows((name, prime): Modulus, width: usize) -> Vec<Row> {
    let label = format!("{name}, {width} columns, #");
    power_rows(&label, &[1 << 8, 1 << 14], move |len| in_narrowest_word!(extension(prime, len, width)))
}

pub fn bn254_rows(usual: &[usize]) -> Vec<Row> {
    power_rows("BN254, #", usual, |len| {
        let plan = WidePlan::bn254(len).unwrap();
        let plan = BENCH.backend.map_or(plan.clone(), |backend| plan.with_backend(backend).unwrap());
        let residue = |&[a, b, c, d]: &[u64; 4]| [a, b, c, d % prime::BN254[3]];
        let data: Vec<_> = words(4 * len, 1).as_chunks().0.iter().map(residue).collect();
        job_in_place(data, move |data| plan.forward(data))
    })
}

fn prime_with_roots(bits: u32, order: usize) -> u64 {
    prime::ntt_primes(bits, order as u64).next().expect("a prime with enough roots")
}

pub fn tables() -> Vec<Listing> {
    let standards: Vec<Row> = vec![
        ("ML-KEM".into(), Box::new(|| product(prime::ML_KEM.into(), Plan::ml_kem()))),
        ("ML-KEM-768, a matrix times a vector".into(), Box::new(ml_kem_768)),
        ("ML-DSA".into(), Box::new(|| product(prime::ML_DSA.into(), Plan::ml_dsa()))),
    ];
    let products = [30, 31, 49, 50, 61].map(|bits| {
        power_rows(&format!("{bits} bits, #"), &[256, 1024, 8192, 65_536], move |len| {
            let prime = prime_with_roots(bits, 2 * len);
            in_narrowest_word!(negacyclic(prime, len))
        })
    });
    let other_lengths = [30, 61].map(|bits| {
        rows(&format!("{bits} bits, #"), &[3, 5, 6, 7, 12, 17, 30, 100, 243, 1000, 3072, 10_007, 100_000], move |len| {
            let prime = prime_with_roots(bits, len);
            in_narrowest_word!(forward(prime, len))
        })
    });
    let fields = [BABY_BEAR, GOLDILOCKS];
    let powers = fields.map(|field| forward_rows(field, &[16, 256, 1 << 11, 1 << 14, 1 << 17, 1 << 20]));
    let matrices = fields.map(|field| [4, 16, 100].map(|width| column_rows(field, width, &[1 << 8, 1 << 14])));
    let extensions = fields.map(|field| [1, 16, 100].map(|width| extension_rows(field, width)));
    vec![
        listing("Products of ML-KEM and ML-DSA", "plan", [standards]),
        listing("Negacyclic products", "prime, terms", products),
        listing("Transforms over BabyBear and Goldilocks", "field, points", powers),
        listing("Lengths that are no power of two", "prime, points", other_lengths),
        listing("Columns of a matrix", "field, width, points", matrices.into_iter().flatten()),
        listing("Low-degree extensions", "field, width, points", extensions.into_iter().flatten()),
        listing("Transforms over BN254", "field, points", [bn254_rows(&[16, 1 << 10, 1 << 13, 1 << 16])]),
    ]
}
