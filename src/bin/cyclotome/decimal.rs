//! Powers and factorials computed in decimal. Converting a binary result to decimal would cost more than computing it.

use cyclotome::{Context, Error};
use num_bigint::BigUint;

const GROUP_LEN: usize = 16;
const RADIX: u64 = 10u64.pow(GROUP_LEN as u32);

/// A positive number as groups of sixteen digits, least significant first. The last is not zero.
pub struct Decimal(Vec<u64>);

impl Decimal {
    pub fn groups(&self) -> &[u64] {
        &self.0
    }

    /// Both `base` and `exponent` are positive.
    pub fn pow(context: &mut Context, base: &BigUint, exponent: u64) -> Result<Self, Error> {
        let group = |digits: &[u8]| digits.iter().fold(0, |group, digit| 10 * group + u64::from(digit - b'0'));
        let base = Self(context.int_to_string(base, 10)?.as_bytes().rchunks(GROUP_LEN).map(group).collect());
        let mut power = Self(base.0.clone());
        for bit in (0..exponent.ilog2()).rev() {
            power = power.mul(&power, context)?;
            if exponent >> bit & 1 == 1 {
                power = power.mul(&base, context)?;
            }
        }
        Ok(power)
    }

    /// Returns `n!`. For each bit from the top, it squares the result and multiplies it by the primes whose exponent in
    /// `n!` has that bit set. Most of the work is then squaring.
    pub fn factorial(context: &mut Context, n: u64) -> Result<Self, Error> {
        let primes = primes_up_to(n);
        let exponent = |prime: u64| {
            std::iter::successors(Some(n / prime), |count| Some(count / prime))
                .take_while(|&count| count > 0)
                .sum::<u64>()
        };
        let mut factorial = Self(vec![1]);
        for bit in (0..u64::BITS - n.leading_zeros()).rev() {
            // Larger primes have smaller exponents.
            let candidates = primes.iter().copied().take_while(|&prime| exponent(prime) >> bit > 0);
            let factors = pack(candidates.filter(|&prime| exponent(prime) >> bit & 1 == 1));
            factorial = factorial.mul(&factorial, context)?;
            factorial = factorial.mul(&Self::product(context, &factors)?, context)?;
        }
        Ok(factorial)
    }

    /// Multiplies one or more groups in a balanced tree.
    fn product(context: &mut Context, factors: &[u64]) -> Result<Self, Error> {
        if factors.len() == 1 {
            return Ok(Self(factors.to_vec()));
        }
        let (low, high) = factors.split_at(factors.len() / 2);
        Self::product(context, low)?.mul(&Self::product(context, high)?, context)
    }

    fn mul(&self, other: &Self, context: &mut Context) -> Result<Self, Error> {
        context.limbs_mul_in_radix(&self.0, &other.0, RADIX).map(Self)
    }
}

/// Multiplies runs of factors into groups, of which there is at least one.
fn pack(factors: impl Iterator<Item = u64>) -> Vec<u64> {
    let (mut groups, mut group) = (Vec::new(), 1u64);
    for factor in factors {
        if group.saturating_mul(factor) >= RADIX {
            groups.push(std::mem::replace(&mut group, 1));
        }
        group *= factor;
    }
    groups.push(group);
    groups
}

/// The sieve of Eratosthenes. It takes less memory than `n!`, which the caller has checked to fit.
fn primes_up_to(n: u64) -> Vec<u64> {
    let n = n as usize;
    let mut is_prime = vec![true; n + 1];
    for prime in 2..=n.isqrt() {
        if is_prime[prime] {
            is_prime[prime * prime..].iter_mut().step_by(prime).for_each(|multiple| *multiple = false);
        }
    }
    (2..=n).filter(|&number| is_prime[number]).map(|prime| prime as u64).collect()
}
