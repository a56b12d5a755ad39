//! Products, quotients and roots on every backend, against num-bigint and the definition.

#![no_main]

use cyclotome::{Backend, Context};
use num_bigint::{BigInt, BigUint};

/// A count, a first word, and the step to the next.
type Runs = Vec<(u8, u64, i8)>;

fn words(runs: &Runs, most: usize) -> Vec<u64> {
    let run = |&(count, first, step): &(u8, u64, i8)| {
        (0..count).map(move |i| first.wrapping_add_signed(i as i64 * step as i64))
    };
    runs.iter().flat_map(run).take(most).collect()
}

fn natural(limbs: &[u64]) -> BigUint {
    BigUint::from_bytes_le(&limbs.iter().flat_map(|limb| limb.to_le_bytes()).collect::<Vec<_>>())
}

fn naive<T: Clone + Default>(a: &[T], b: &[T], add: impl Fn(&T, &T, &T) -> T) -> Vec<T> {
    let mut sums = vec![T::default(); if a.is_empty() || b.is_empty() { 0 } else { a.len() + b.len() - 1 }];
    for (i, j) in (0..a.len()).flat_map(|i| (0..b.len()).map(move |j| (i, j))) {
        sums[i + j] = add(&sums[i + j], &a[i], &b[j]);
    }
    sums
}

libfuzzer_sys::fuzz_target!(|input: (u8, u8, u64, Runs, Runs)| {
    let (kind, backend, parameter, a, b) = input;
    let backend = Backend::available().cycle().nth(backend as usize % 4).unwrap();
    let mut context = Context::new().with_threads(1).with_backend(backend).unwrap();
    let [a, b] = [a, b].map(|runs| words(&runs, [3000, 1500, 400, 400, 200][kind as usize % 5]));
    match kind % 5 {
        0 => assert_eq!(natural(&context.limbs_mul(&a, &b).unwrap()), natural(&a) * natural(&b)),
        1 => {
            let (a, b) = (natural(&a), natural(&b) + 1u8);
            assert_eq!(context.int_div_rem(&a, &b).unwrap(), (&a / &b, &a % &b));
            let root = context.int_sqrt(&a).unwrap();
            assert!(root.pow(2) <= a && a < (root + 1u8).pow(2));
        }
        2 => {
            let modulus = parameter.max(1);
            let expected =
                naive(&a, &b, |&sum, &x, &y| ((sum as u128 + x as u128 * y as u128) % modulus as u128) as u64);
            assert_eq!(context.poly_mul_mod(&a, &b, modulus).unwrap(), expected);
        }
        3 => assert_eq!(
            context.poly_mul_wrapping(&a, &b).unwrap(),
            naive(&a, &b, |sum, x, y| sum.wrapping_add(x.wrapping_mul(*y)))
        ),
        _ => {
            let term = |limbs: &[u64]| BigInt::from(natural(limbs)) * if limbs[0].is_multiple_of(2) { 1 } else { -1 };
            let [a, b] = [a, b].map(|limbs| limbs.chunks(1 + parameter as usize % 6).map(term).collect::<Vec<_>>());
            assert_eq!(context.poly_mul(&a, &b), Ok(naive(&a, &b, |sum, x, y| sum + x * y)));
        }
    }
});
