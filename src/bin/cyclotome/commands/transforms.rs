//! Transforms, and the search for their primes.

use super::Session;
use super::polynomials::{common_modulus, list, usual_variable};
use crate::Failure;
use crate::arguments::{Ntt, PrimeQuery};
use crate::dense::{self, Dense};
use crate::print::Answer;
use cyclotome::ntt::{Plan, WidePlan};
use cyclotome::{poly::Part, prime};
use num_bigint::{BigInt, Sign};

/// The most limbs in a prime.
const LIMBS: usize = 6;

impl Session<'_> {
    pub(super) fn ntt(&mut self, ntt: &Ntt) -> Result<Answer, Failure> {
        self.check_format()?;
        let modulus = self.integer("--prime", &ntt.prime)?;
        if modulus.sign() == Sign::Minus || modulus.bits() > 64 * LIMBS as u64 {
            return Err("--prime: the prime must be from 2 to 2^384 - 1".into());
        }
        let a = self.operands.polynomial(&mut self.context, "operand A", &ntt.operand.a, Part::Full, ntt.flint)?;
        common_modulus([("--prime", &Some(modulus.clone())), ("operand A", &a.modulus)])?;
        let (terms, variable) = (a.coefficients.into_dense()?, a.variable.unwrap_or_else(usual_variable));
        self.progress.stage("transforming");
        // Reading and printing take far longer than the transform, and each size of word adds seconds to the build.
        if let Ok(prime) = u64::try_from(&modulus) {
            return Ok(list(self.transform(ntt, terms, prime)?, variable));
        }
        let values = self.wide_transform(ntt, terms, &modulus)?;
        self.big_list(values, variable)
    }

    fn wide_transform(&mut self, ntt: &Ntt, terms: Dense, prime: &BigInt) -> Result<Vec<BigInt>, Failure> {
        let new_plan = if ntt.negacyclic { WidePlan::<LIMBS>::negacyclic } else { WidePlan::cyclic };
        let plan = new_plan(terms.len(), to_limbs(prime))?;
        let residue = |term: BigInt| dense::residue(&mut self.context, &term, prime).map(|rest| to_limbs(&rest));
        let mut data = terms.into_big().into_iter().map(residue).collect::<Result<Vec<_>, _>>()?;
        if ntt.inverse {
            plan.inverse(&mut data)
        } else {
            plan.forward(&mut data)
        }
        Ok(data.into_iter().map(from_limbs).collect())
    }

    fn transform(&mut self, ntt: &Ntt, terms: Dense, prime: u64) -> Result<Vec<u64>, Failure> {
        let new_plan = if ntt.negacyclic { Plan::negacyclic } else { Plan::cyclic };
        let plan = new_plan(terms.len(), prime)?;
        let mut data = terms.into_residues(&mut self.context, prime, |rest| rest)?;
        if ntt.inverse {
            plan.inverse(&mut data)
        } else {
            plan.forward(&mut data)
        }
        Ok(data)
    }

    pub(super) fn primes(&mut self, &PrimeQuery { bits, order, count }: &PrimeQuery) -> Result<Answer, Failure> {
        self.check_format()?;
        self.progress.stage("searching");
        let primes: Vec<BigInt> = match bits {
            ..=64 => prime::ntt_primes(bits, order).take(count).map(BigInt::from).collect(),
            _ => prime::wide_ntt_primes::<LIMBS>(bits, order).take(count).map(from_limbs).collect(),
        };
        if primes.is_empty() {
            return Err(
                format!("no prime of {bits} bits has a root of unity of order {order}; ask for more bits").into()
            );
        }
        self.big_list(primes, usual_variable())
    }
}

/// The limbs of a natural number that fits them.
fn to_limbs(value: &BigInt) -> [u64; LIMBS] {
    let mut digits = value.iter_u64_digits();
    std::array::from_fn(|_| digits.next().unwrap_or(0))
}

fn from_limbs(limbs: [u64; LIMBS]) -> BigInt {
    BigInt::from_bytes_le(Sign::Plus, limbs.map(u64::to_le_bytes).as_flattened())
}
