//! Primes: tests, roots of unity, and the search for primes that suit a transform.

use crate::Error;
use crate::word::{Modulus, roots, slices, wide, wide_primes};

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
/// The order of the BN254 curve, least significant limb first. It has roots of unity of order 2^28.
pub const BN254: [u64; 4] = wide_primes::BN254;
/// The order of the prime subgroup of BLS12-381, least significant limb first. It has roots of unity of order 2^32.
pub const BLS12_381: [u64; 4] = wide_primes::BLS12_381;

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

/// Tells whether a number of 2 to 6 limbs, least significant first, is prime.
///
/// Below 2^64 this is [`is_prime`]. Above, it is the Baillie-PSW test, which no composite is known to pass.
///
/// ```
/// assert!(cyclotome::prime::is_wide_prime(cyclotome::prime::BN254));
/// assert!(!cyclotome::prime::is_wide_prime([1, 1]));
/// ```
pub fn is_wide_prime<const N: usize>(n: [u64; N]) -> bool {
    const { wide::check_limbs(N) };
    wide_primes::is_prime(n)
}

/// As [`ntt_primes`], for primes of `N` limbs, from 2 to 6, that pass [`is_wide_prime`].
///
/// The list is empty if `bits` is outside 2 to `64 * N`, or `order` is 0.
///
/// ```
/// let largest = cyclotome::prime::wide_ntt_primes(127, 2).next();
/// assert_eq!(largest, Some([u64::MAX, u64::MAX >> 1]));
/// ```
pub fn wide_ntt_primes<const N: usize>(bits: u32, order: u64) -> impl Iterator<Item = [u64; N]> + Clone + Send + Sync {
    let below = |n, step| Some(wide::sub(n, wide::from_word(step))).filter(|&(_, borrow)| !borrow).map(|(n, _)| n);
    let first = ((2..=64 * N as u32).contains(&bits) && order != 0).then(|| {
        let top = wide::shifted_right([u64::MAX; N], 64 * N as u32 - bits);
        below(top, Modulus::new(order).reduce_limbs(&below(top, 1)?))
    });
    core::iter::successors(first.flatten(), move |&n| below(n, order))
        .take_while(move |n| slices::bit_length(n) == bits.into())
        .filter(|&n| is_wide_prime(n))
}
