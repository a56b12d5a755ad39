//! Checks under valgrind that no branch or address in a plan, a ring or a conversion depends on the data. `.ci/constant-time` runs it.
//!
//! The data is marked undefined, and memcheck reports every branch and address that is computed from it.

#![allow(unsafe_code)]

use cyclotome::crt::{Converter, Rescaler};
use cyclotome::ntt::{Plan, WidePlan};
use cyclotome::ring::Ring;
use cyclotome::{Backend, Word, prime};
use std::hint::black_box;

const COUNT_ERRORS: usize = 0x1201;
const MAKE_UNDEFINED: usize = 0x4d43_0001;

/// A request to valgrind. Without it, the answer is 0.
fn request(arguments: [usize; 6]) -> usize {
    let mut answer = 0;
    // SAFETY: the rotations make two whole turns and the exchange does nothing. Only valgrind reads `arguments`.
    #[cfg(target_arch = "x86_64")]
    unsafe {
        std::arch::asm!(
            "rol rdi, 3; rol rdi, 13; rol rdi, 61; rol rdi, 51; xchg rbx, rbx",
            in("rax") arguments.as_ptr(), inout("rdx") answer, out("rdi") _,
        );
    }
    answer
}

/// How often memcheck objects while `work` runs on three secret slices.
fn leaks<W: Clone>(zero: W, len: usize, work: impl FnOnce([&mut [W]; 3])) -> usize {
    let mut secrets = [(); 3].map(|()| vec![zero.clone(); len]);
    for secret in &mut secrets {
        request([MAKE_UNDEFINED, secret.as_mut_ptr().expose_provenance(), size_of_val(&secret[..]), 0, 0, 0]);
    }
    let before = request([COUNT_ERRORS, 0, 0, 0, 0, 0]);
    work(black_box(secrets.each_mut().map(|secret| &mut secret[..])));
    black_box(secrets);
    request([COUNT_ERRORS, 0, 0, 0, 0, 0]) - before
}

/// Counts the leaks of the methods that `Plan` and `WidePlan` share.
macro_rules! leaks_of_plan {
    ($plan:expr, $zero:expr, $is_shifted:expr) => {
        leaks($zero, $plan.len(), |[sum, a, b]| {
            $plan.forward(a);
            $plan.forward_bit_reversed(b);
            $plan.pointwise_mul(a, b);
            $plan.pointwise_mul_add(sum, a, b);
            $plan.inverse(sum);
            $plan.inverse_bit_reversed(a);
            $plan.mul(a, b);
            $plan.pointwise_dot(sum, &a.repeat(3), &b.repeat(3));
            $plan.pointwise_add(a, b);
            $plan.pointwise_sub(a, sum);
            $plan.pointwise_invert(a);
            $plan.scale(a, b[0]);
            if !$is_shifted {
                $plan.automorphism(b, a, 5);
                $plan.automorphism_of_values(a, b, 5);
                $plan.automorphism_of_values_bit_reversed(b, a, 5);
            }
        }) + leaks(0, $plan.len(), |[terms, ..]| $plan.reduce_signed(black_box(&mut vec![$zero; terms.len()]), terms))
    };
}

fn check<W: Word>(plan: Plan<W>) {
    check_on_coset(plan, false);
}

fn check_on_coset<W: Word>(plan: Plan<W>, is_shifted: bool) {
    for backend in Backend::available() {
        let plan = plan.with_backend(backend).unwrap();
        assert_eq!(leaks_of_plan!(plan, W::default(), is_shifted), 0, "{plan:?} leaks");
    }
}

fn check_columns<W: Word>(plan: &Plan<W>, onto: &Plan<W>) {
    for (backend, width) in Backend::available().flat_map(|backend| [2, 16, 31].map(|width| (backend, width))) {
        let [plan, onto] = [plan, onto].map(|plan| plan.with_backend(backend).unwrap());
        let found = leaks(W::default(), plan.len() * width, |[a, b, c]| {
            plan.forward_columns(a, width).unwrap();
            plan.inverse_columns(a, width).unwrap();
            plan.forward_columns_bit_reversed(b, width).unwrap();
            plan.inverse_columns_bit_reversed(b, width).unwrap();
            black_box(
                [plan.extend_columns(c, width, &onto), plan.extend_columns_bit_reversed(c, width, &onto)]
                    .map(Result::unwrap),
            );
        });
        assert_eq!(found, 0, "{plan:?} leaks on {width} columns");
    }
}

/// Wide plans have one arithmetic that valgrind can run. It reduces in two ways, by how much of the limbs `bits` fill.
fn check_wide<const N: usize>() {
    for (bits, len) in [(64 * N as u32, 1), (64 * N as u32, 16), (64 * N as u32 - 2, 1 << 13), (64 * N as u32 - 30, 64)]
    {
        let plan = WidePlan::<N>::cyclic(len, prime::wide_ntt_primes(bits, 1 << 14).next().unwrap()).unwrap();
        for (plan, is_shifted) in [(plan.with_shift([3; N]).unwrap(), true), (plan, false)] {
            for plan in Backend::available().map(|backend| plan.with_backend(backend).unwrap()) {
                assert_eq!(leaks_of_plan!(plan, [0; N], is_shifted), 0, "{plan:?} leaks");
            }
        }
    }
}

fn check_prime<W: Word>(prime: W) {
    for len in [1, 2, 4, 32, 256, 2048, 1 << 17] {
        check(Plan::negacyclic(len, prime).unwrap());
    }
    let plan = Plan::cyclic(128, prime).unwrap();
    check_on_coset(plan.with_shift(plan.root()).unwrap(), true);
    [2, 4, 32].into_iter().for_each(|block| check(Plan::incomplete(256, block, prime).unwrap()));
    for len in [2, 1024] {
        let onto = Plan::cyclic(2 * len, prime).unwrap();
        check_columns(&Plan::cyclic(len, prime).unwrap(), &onto.with_shift(plan.root()).unwrap());
    }
    let shifted_blocks = Plan::incomplete(256, 2, prime).unwrap().with_shift(plan.root()).unwrap();
    check_columns(&plan, &shifted_blocks);
}

fn check_rings(backend: Backend) {
    for (len, modulus) in
        [1, 256, 101].into_iter().flat_map(|len| [1 << 13, 4591, 1 << 64, (1 << 64) - 59].map(|q| (len, q)))
    {
        for bits in [4, 23, 63, 64] {
            let (ring, mut matrix) =
                (Ring::<u64>::negacyclic(len, modulus).unwrap().with_backend(backend).unwrap(), None);
            let found = leaks(0, 9 * len, |[entries, ..]| matrix = ring.matrix(entries, 1, 9, bits).ok());
            assert_eq!(found, 0, "{ring:?} leaks its entries");
            let (matrix, mut out) = (matrix.unwrap(), vec![0; len]);
            let found = leaks(0, 9 * len, |[vector, ..]| matrix.mul(black_box(&mut out), vector).unwrap());
            assert_eq!(found, usize::from(bits < 64), "{matrix:?} must leak only its one test of the range");
        }
    }
}

fn check_conversions(backend: Backend) {
    for bits in [30, 49, 64] {
        let primes: Vec<u64> = prime::ntt_primes(bits, 2).take(6).collect();
        let converter = Converter::new(&primes[..3], &primes[3..]).unwrap().with_backend(backend).unwrap();
        let rescaler = Rescaler::new(&primes[..3]).unwrap().with_backend(backend).unwrap();
        let found = leaks(0, 3 * 100, |[a, b, c]| {
            converter.convert(a, b).unwrap();
            rescaler.rescale(&mut c[100..], a).unwrap();
        });
        assert_eq!(found, 0, "{converter:?} leaks on {backend}");
    }
}

fn main() {
    let branch = leaks(0u32, 1, |[a, ..]| (0..a[0] % 4).for_each(|step| _ = black_box(step)));
    let address = leaks(0u32, 1, |[a, b, _]| b[0] = black_box(&[7; 4])[a[0] as usize % 4]);
    assert!(branch > 0 && address > 0, "the leaky controls were not caught; run this under valgrind on x86-64");
    let prime = |bits| prime::ntt_primes(bits, 1 << 18).next().unwrap();
    [30, 31, 32].into_iter().for_each(|bits| check_prime(prime(bits) as u32));
    [49, 62, 63, 64].map(prime).into_iter().chain([prime::GOLDILOCKS]).for_each(check_prime);
    [Plan::ml_kem(), Plan::ml_dsa(), Plan::cyclic(1, 2).unwrap()].into_iter().for_each(check);
    [check_wide::<2>, check_wide::<3>, check_wide::<4>, check_wide::<5>, check_wide::<6>]
        .iter()
        .for_each(|check| check());
    Backend::available().for_each(check_rings);
    Backend::available().for_each(check_conversions);
    println!("no leak on {:?}; both controls were caught", Backend::available().collect::<Vec<_>>());
}
