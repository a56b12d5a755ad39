//! Roots of unity modulo a prime.

use super::{Modulus, factor};
use crate::Error;

fn checked(modulus: u64) -> Result<Modulus, Error> {
    (modulus != 0).then(|| Modulus::new(modulus)).filter(|prime| prime.is_prime()).ok_or(Error::NotPrime { modulus })
}

/// 2^64 - 2^32 + 1, whose form makes reduction cheap.
pub const GOLDILOCKS: u64 = 0xffff_ffff_0000_0001;

/// The least generator of the nonzero residues.
pub fn primitive_root(prime: u64) -> Result<u64, Error> {
    let (modulus, factors) = (checked(prime)?, factor::distinct_primes(prime - 1));
    let generates = |&candidate: &u64| factors.iter().all(|factor| modulus.pow(candidate, (prime - 1) / factor) != 1);
    Ok((1..prime).find(generates).expect("every prime has a primitive root"))
}

/// Returns `g^((prime - 1) / order)` for the least generator `g`: a root of unity of exactly this order.
pub fn root_of_unity(order: u64, prime: u64) -> Result<u64, Error> {
    Ok(with_order(order, prime)?.pow(primitive_root(prime)?, (prime - 1) / order))
}

/// Checks that `prime` is prime, and that `order` divides `prime - 1`.
pub fn with_order(order: u64, prime: u64) -> Result<Modulus, Error> {
    let modulus = checked(prime)?;
    if (prime - 1).is_multiple_of(order) { Ok(modulus) } else { Err(Error::NoRootOfUnity { order, prime }) }
}

/// The multiplicative order of a residue, or 0 for zero.
pub fn order_of(residue: u64, prime: Modulus) -> u64 {
    let mut order = if residue == 0 { return 0 } else { prime.value - 1 };
    for factor in factor::distinct_primes(order) {
        while order.is_multiple_of(factor) && prime.pow(residue, order / factor) == 1 {
            order /= factor;
        }
    }
    order
}
