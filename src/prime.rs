//! Primes of up to 64 bits: tests, roots of unity, and the search for primes that suit a transform.

use crate::Error;
use crate::word::{Modulus, roots};

/// 3329, the prime of ML-KEM (Kyber). It has roots of unity of order 2^8.
pub const ML_KEM: u32 = 3329;
/// 12289, the prime of Falcon and NewHope. It has roots of unity of order 2^12.
pub const FALCON: u32 = 12_289;
/// 2^23 - 2^13 + 1, the prime of ML-DSA (Dilithium).
pub const ML_DSA: u32 = 8_380_417;
/// 119 * 2^23 + 1, the usual prime of programming contests.
pub const CONTEST: u32 = 998_244_353;
/// 15 * 2^27 + 1, the BabyBear prime.
pub const BABY_BEAR: u32 = 2_013_265_921;
/// 127 * 2^24 + 1, the KoalaBear prime.
pub const KOALA_BEAR: u32 = 2_130_706_433;
/// 2^64 - 2^32 + 1, the Goldilocks prime.
pub const GOLDILOCKS: u64 = roots::GOLDILOCKS;

/// Tells whether `n` is prime. The test is deterministic, and right for every `n`.
///
/// ```
/// assert!(cyclotome::prime::is_prime(998_244_353));
/// assert!(!cyclotome::prime::is_prime(3_215_031_751));
/// ```
pub fn is_prime(n: u64) -> bool {
    n != 0 && Modulus::new(n).is_prime()
}

/// Returns the least generator of the nonzero residues modulo `prime`.
///
/// # Errors
/// [`Error::NotPrime`].
///
/// ```
/// assert_eq!(cyclotome::prime::primitive_root(998_244_353), Ok(3));
/// ```
pub fn primitive_root(prime: u64) -> Result<u64, Error> {
    roots::primitive_root(prime)
}

/// Returns `g^((prime - 1) / order)` for the least primitive root `g`: the root of unity that plans use by default.
///
/// # Errors
/// [`Error::NotPrime`], or [`Error::NoRootOfUnity`] if `order` does not divide `prime - 1`.
///
/// ```
/// assert_eq!(cyclotome::prime::root_of_unity(4, 17), Ok(13));
/// ```
pub fn root_of_unity(order: u64, prime: u64) -> Result<u64, Error> {
    roots::root_of_unity(order, prime)
}

/// Lists the primes of exactly `bits` bits that have a root of unity of this `order`, largest first.
///
/// The list is empty if `bits` is outside 2 to 64, or `order` is 0. A negacyclic transform of length `n` needs order
/// `2n`.
///
/// ```
/// let primes: Vec<u64> = cyclotome::prime::ntt_primes(30, 1 << 23).take(2).collect();
/// assert_eq!(primes, [998_244_353, 897_581_057]);
/// ```
pub fn ntt_primes(bits: u32, order: u64) -> impl Iterator<Item = u64> + Clone + Send + Sync {
    let possible = (2..=64).contains(&bits) && order != 0;
    let multipliers =
        possible.then(|| ((1u64 << (bits - 1)) - 1).div_ceil(order)..=((u64::MAX >> (64 - bits)) - 1) / order);
    multipliers.into_iter().flatten().rev().map(move |multiplier| multiplier * order + 1).filter(|&n| is_prime(n))
}
