//! Seeded operands and slow oracles.

use cyclotome::{Backend, Context};
use num_bigint::{BigInt, BigUint};
use rand::{Rng, RngExt, SeedableRng, rngs::SmallRng};

pub fn rng(seed: u64) -> SmallRng {
    SmallRng::seed_from_u64(seed)
}

/// A context for each backend of this processor.
pub fn contexts() -> impl Iterator<Item = Context> {
    Backend::available().map(|backend| Context::new().with_backend(backend).unwrap())
}

pub fn words(rng: &mut SmallRng, len: usize) -> Vec<u64> {
    (0..len).map(|_| rng.next_u64()).collect()
}

/// Long runs of zeros and of ones, which make long carries.
pub fn runs(rng: &mut SmallRng, len: usize) -> Vec<u64> {
    let mut limbs = Vec::new();
    while limbs.len() < len {
        let limb = if rng.random() { 0 } else { u64::MAX };
        limbs.extend(vec![limb; rng.random_range(0..=len / 3)]);
        limbs.push(!limb << rng.random_range(0..64));
    }
    limbs.truncate(len);
    limbs
}

pub fn natural(limbs: &[u64]) -> BigUint {
    BigUint::new(limbs.iter().flat_map(|&limb| [limb as u32, (limb >> 32) as u32]).collect())
}

/// Checks a product too large for num-bigint, modulo primes that the library does not use.
pub fn assert_product_by_residues(a: &[u64], b: &[u64], product: &[u64]) {
    assert_eq!(product.len(), a.len() + b.len());
    for prime in [(1u128 << 61) - 1, (1 << 64) - 59] {
        let residue = |limbs: &[u64]| limbs.iter().rfold(0, |rest, &limb| (rest << 64 | limb as u128) % prime);
        assert_eq!(residue(product), residue(a) * residue(b) % prime, "{} by {} limbs", a.len(), b.len());
    }
}

/// A seeded quickcheck.
pub fn check(property: impl quickcheck::Testable) {
    quickcheck::QuickCheck::new().rng(quickcheck::Gen::from_size_and_seed(300, 1)).tests(100).quickcheck(property);
}

pub fn residues(rng: &mut SmallRng, len: usize, modulus: u64) -> Vec<u64> {
    (0..len).map(|_| rng.random_range(0..modulus)).collect()
}

/// A random integer of either sign, below 2^`bits` in magnitude.
pub fn integer(rng: &mut SmallRng, bits: usize) -> BigInt {
    let magnitude = BigInt::from(natural(&words(rng, bits.div_ceil(64))) >> (bits.wrapping_neg() % 64));
    if rng.random() { -magnitude } else { magnitude }
}

pub fn integers(rng: &mut SmallRng, len: usize, bits: usize) -> Vec<BigInt> {
    (0..len).map(|_| integer(rng, bits)).collect()
}

pub fn big<T: Clone + Into<BigInt>>(values: &[T]) -> Vec<BigInt> {
    values.iter().cloned().map(Into::into).collect()
}

pub fn mul_mod(a: u64, b: u64, modulus: u64) -> u64 {
    (a as u128 * b as u128 % modulus as u128) as u64
}

pub fn add_mod(a: u64, b: u64, modulus: u64) -> u64 {
    ((a as u128 + b as u128) % modulus as u128) as u64
}

pub fn pow_mod(base: u64, exponent: u64, modulus: u64) -> u64 {
    (0..64).rev().fold(1 % modulus, |power, bit| {
        mul_mod(mul_mod(power, power, modulus), if exponent >> bit & 1 == 1 { base } else { 1 }, modulus)
    })
}

/// Horner's rule.
pub fn value_at(a: &[u64], point: u64, modulus: u64) -> u64 {
    a.iter().rfold(0, |value, &term| add_mod(mul_mod(value, point, modulus), term, modulus))
}

/// The product by its definition, given how to add the product of two terms to a sum.
pub fn convolve<T, Sum: Clone + Default>(a: &[T], b: &[T], add: impl Fn(&mut Sum, &T, &T)) -> Vec<Sum> {
    let mut sums = vec![Sum::default(); if a.is_empty() || b.is_empty() { 0 } else { a.len() + b.len() - 1 }];
    for (i, x) in a.iter().enumerate() {
        b.iter().enumerate().for_each(|(j, y)| add(&mut sums[i + j], x, y));
    }
    sums
}

pub fn naive(a: &[BigInt], b: &[BigInt]) -> Vec<BigInt> {
    convolve(a, b, |sum, x, y| *sum += x * y)
}

pub fn naive_mod(a: &[u64], b: &[u64], modulus: u64) -> Vec<u64> {
    convolve(a, b, |sum, &x, &y| *sum = add_mod(*sum, mul_mod(x, y, modulus), modulus))
}
