//! Times the last size before each threshold against the first after it: `cargo bench --bench thresholds`.
//!
//! Where a threshold is right, the time is smooth. A rise says that it is too low, and a fall that it is too high.

#[allow(dead_code, unused_imports)]
#[path = "../src/thresholds.rs"]
mod thresholds;

use cyclotome::{Backend, Context, int, limbs};
use num_bigint::BigUint;
use rand::{Rng, SeedableRng, rngs::SmallRng};
use std::{hint::black_box, time::Instant};

/// Prints the median step from `first - 1` to `first`, less the growth of a quadratic algorithm.
fn step<T>(name: &str, first: usize, mut work: impl FnMut(usize) -> T) {
    let mut time = |size: usize, calls: u32| {
        let start = Instant::now();
        (0..calls).for_each(|_| drop(black_box(work(size))));
        start.elapsed().as_secs_f64()
    };
    let calls = (0.004 / time(first, 10)) as u32 + 1;
    let mut ratios: Vec<f64> = (0..41).map(|_| time(first, calls) / time(first - 1, calls)).collect();
    ratios.sort_by(f64::total_cmp);
    let growth = (first as f64 / (first - 1) as f64).powi(2);
    println!("{name:<44} {first:>6} {:>+5.0}%", 100.0 * (ratios[20] / growth - 1.0));
}

fn first(holds: impl Fn(usize) -> bool) -> usize {
    (8..).find(|&size| holds(size)).expect("the range has no end")
}

fn main() {
    let mut rng = SmallRng::seed_from_u64(1);
    let [a, b]: [Vec<u64>; 2] = [(); 2].map(|()| (0..1 << 22).map(|_| rng.next_u64() >> 1).collect());
    let x: Vec<u32> = a.iter().map(|&word| (word >> 31) as u32).collect();
    for backend in Backend::available() {
        let context = &mut Context::new().with_threads(1).with_backend(backend).unwrap();
        let name = |what| format!("{backend}: {what}");
        let transforms = |long, short, square| thresholds::limbs_transform(backend, long, short, square);
        for (what, size) in [
            ("Karatsuba", thresholds::KARATSUBA),
            ("Toom-3", thresholds::TOOM3),
            ("transforms", first(|n| transforms(n, n, false))),
        ] {
            step(&name(what), size, |n| context.limbs_mul(&a[..n], &b[..n]));
        }
        for (what, size) in [
            ("Karatsuba, squares", thresholds::KARATSUBA_SQUARE),
            ("transforms, squares", first(|n| transforms(n, n, true))),
        ] {
            step(&name(what), size, |n| context.limbs_square(&a[..n]));
        }
        step(&name("transforms, 4 to 1"), first(|n| transforms(4 * n, n, false)), |n| {
            context.limbs_mul(&a[..4 * n], &b[..n])
        });
        step(&name("transforms, by 10^4 limbs"), first(|n| transforms(10_000, n, false)), |n| {
            context.limbs_mul(&a[..10_000], &b[..n])
        });
        if let Backend::Avx512Ifma | Backend::Avx2 = backend {
            let madd = backend == Backend::Avx512Ifma;
            let size = first(|n| thresholds::limbs_in_blocks(madd, n, n, false));
            step(&name("blocks"), size, |n| context.limbs_mul(&a[..n], &b[..n]));
            let size = first(|n| thresholds::limbs_in_blocks(madd, n, n, true));
            step(&name("blocks, squares"), size, |n| context.limbs_square(&a[..n]));
            let size = if madd { 13 } else { 6 } * (thresholds::block_karatsuba(madd, false) - 1) / 2 + 1;
            step(&name("Karatsuba on blocks"), size, |n| context.limbs_mul(&a[..n], &b[..n]));
            arithmetic_steps(context, &a, &b);
        } else if backend == Backend::detect() {
            arithmetic_steps(context, &a, &b);
        }
    }
    let numbers: Vec<_> = (0..2000).map(|limbs| BigUint::from_slice(&x[limbs..3 * limbs])).collect();
    let others = numbers.clone();
    step("int::mul", thresholds::NATIVE_MUL, |n| int::mul(&numbers[n], &others[n]));
    step("int::div_rem", thresholds::NATIVE_DIVIDE, |n| int::div_rem(&numbers[2 * n], &numbers[n]));
    step("int::sqrt", thresholds::NATIVE_ROOT + 1, |n| int::sqrt(&numbers[n]));
    step("int::to_string", thresholds::NATIVE_PRINT + 1, |n| int::to_string(&numbers[n], 10));
}

/// The thresholds of the arithmetic that is built on products.
fn arithmetic_steps(context: &mut Context, a: &[u64], b: &[u64]) {
    let backend = context.backend();
    let name = |what| format!("{backend}: {what}");
    step(&name("division in streams"), thresholds::DIVIDE_IN_STREAMS, |n| context.limbs_div_rem(&a[..n], &b[..1]));
    step(&name("division by halves"), thresholds::DIVIDE_BY_HALVES, |n| context.limbs_div_rem(&a[..2 * n], &b[..n]));
    step(&name("Barrett's division"), thresholds::BARRETT_ONCE, |n| context.limbs_div_rem(&a[..2 * n], &b[..n]));
    step(&name("Barrett's division, repeated"), thresholds::BARRETT_REPEATED, |n| {
        context.limbs_div_rem(&a[..20 * n], &b[..n])
    });
    step(&name("estimates by halves"), thresholds::ESTIMATE_BY_HALVES - 2, |n| context.limbs_div(&a[..2 * n], &b[..n]));
    step(&name("roots by halves"), thresholds::ROOT_BY_LIMBS + 1, |n| context.limbs_sqrt_rem(&a[..2 * n]));
    step(&name("printing by halves"), thresholds::PRINT_LEAF, |n| context.limbs_to_string(&a[..n], 10));
    let first_by_fractions =
        first(|n| (64 * n - 1) as f64 / 1e19f64.log2() > (thresholds::PRINT_BY_FRACTIONS - 1) as f64);
    step(&name("printing by fractions"), first_by_fractions, |n| context.limbs_to_string(&a[..n], 10));
    let text = limbs::to_string(&a[..1000], 10);
    step(&name("parsing by halves"), thresholds::PARSE_LEAF + 1, |n| context.limbs_parse(&text[..19 * n], 10));
    step(&name("gcd by halves"), thresholds::GCD_BY_HALVES, |n| context.limbs_gcd(&a[..n], &b[..n]));
    let odd: Vec<u64> = b[..2000].iter().map(|limb| limb | 1).collect();
    for (what, size) in [
        ("modular powers in blocks", thresholds::montgomery_in_blocks(backend, true).start),
        ("modular powers by transforms", thresholds::montgomery_in_blocks(backend, true).end),
    ] {
        step(&name(what), size, |n| context.limbs_pow_mod(&a[..n], &b[..4], &odd[..n]));
    }
}
