use crate::support::*;
use cyclotome::{Error, prime};

fn by_trial(n: u64) -> bool {
    n > 1 && (2..=n.isqrt()).all(|divisor| !n.is_multiple_of(divisor))
}

#[test]
fn primality_matches_trial_division() {
    for n in (0..20_000).chain((1 << 32) - 300..(1 << 32) + 300) {
        assert_eq!(prime::is_prime(n), by_trial(n), "{n}");
    }
}

#[test]
fn strong_pseudoprimes_are_composite() {
    let pseudoprimes =
        [2047, 1_373_653, 25_326_001, 3_215_031_751, 2_152_302_898_747, 341_550_071_728_321, 3_825_123_056_546_413_051];
    assert!(!pseudoprimes.into_iter().chain([u64::MAX, 4_294_967_291 * 4_294_967_291]).any(prime::is_prime));
    assert!([(1 << 61) - 1, u64::MAX - 58, prime::GOLDILOCKS].into_iter().all(prime::is_prime));
}

#[test]
fn the_primitive_root_is_the_least() {
    for p in (2..700).filter(|&n| by_trial(n)) {
        let generates = |&g: &u64| (1..p - 1).all(|exponent| pow_mod(g, exponent, p) != 1);
        assert_eq!(prime::primitive_root(p).ok(), (1..p).find(generates));
    }
    assert_eq!(prime::primitive_root(prime::GOLDILOCKS), Ok(7));
    assert_eq!(prime::primitive_root(prime::BABY_BEAR.into()), Ok(31));
    assert_eq!(prime::primitive_root(91), Err(Error::NotPrime { modulus: 91 }));
}

/// Primes `2kqr + 1`, whose large factors `q` and `r` may be equal.
#[test]
fn roots_where_the_group_order_is_hard_to_factor() {
    let large: Vec<u64> = prime::ntt_primes(29, 2).take(40).collect();
    let pairs = large.iter().flat_map(|&q| [(q, q), (q, large[0])]);
    let cases: Vec<_> = pairs.flat_map(|(q, r)| [2, 4, 6, 12].map(|k| (k * q * r + 1, [2, 3, q, r]))).collect();
    let cases: Vec<_> = cases.into_iter().filter(|&(p, _)| prime::is_prime(p)).collect();
    assert!(cases.len() > 10);
    for (p, factors) in cases {
        let generates =
            |&g: &u64| factors.iter().all(|&q| !(p - 1).is_multiple_of(q) || pow_mod(g, (p - 1) / q, p) != 1);
        assert_eq!(prime::primitive_root(p).ok(), (2..).find(generates));
    }
}

#[test]
fn the_search_lists_every_suitable_prime() {
    for (bits, order) in (2..=12).flat_map(|bits| [1, 2, 6, 16, 256].map(|order| (bits, order))) {
        let expected = (1 << (bits - 1)..1 << bits).rev().filter(|&n| by_trial(n) && (n - 1) % order == 0);
        assert!(prime::ntt_primes(bits, order).eq(expected), "{bits} {order}");
    }
    assert_eq!(prime::ntt_primes(64, 1 << 32).next(), Some(prime::GOLDILOCKS));
    for (bits, order) in [(0, 2), (1, 1), (65, 2), (30, 0), (64, u64::MAX)] {
        assert_eq!(prime::ntt_primes(bits, order).next(), None);
    }
    assert_eq!(prime::root_of_unity(0, 17), Err(Error::NoRootOfUnity { order: 0, prime: 17 }));
}
