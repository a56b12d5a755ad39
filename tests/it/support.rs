//! Seeded operands and slow oracles.

use cyclotome::{Backend, Context};
use num_bigint::BigUint;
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
