//! Greatest common divisors: the choice of method.

#[cfg(any(feature = "num-bigint", feature = "num-bigint-04"))]
pub mod bezout;
mod euclid;
mod halves;
mod lehmer;
mod reduction;

use super::{Natural, compact, divide, trim};
use crate::system::memory;
use crate::word::reciprocal::join;
use crate::word::slices;
use crate::{Context, Error, thresholds};
use alloc::{vec, vec::Vec};
use num_integer::Integer;
use reduction::{Pair, Reduction};

/// Returns the greatest common divisor, which is zero only if both numbers are.
#[cfg_attr(on_demand, inline)]
pub fn gcd(context: &mut Context, a: &[u64], b: &[u64]) -> Result<Natural, Error> {
    let (a, b) = (slices::trimmed(a), slices::trimmed(b));
    let (a, b) = if a.len() < b.len() { (b, a) } else { (a, b) };
    if b.is_empty() {
        return memory::copy(a);
    }
    if a.len() <= 2 {
        return Ok(short_gcd(a, b));
    }
    if a.len() > b.len() {
        let rest = divide::div_rem(context, a, b)?.1;
        if rest.is_empty() || b.len() <= 2 {
            return gcd(context, b, &rest);
        }
        return long_gcd(context, Pair::new(b, &rest)?);
    }
    long_gcd(context, Pair::new(a, b)?)
}

/// For numbers of at most two limbs.
fn short_gcd(a: &[u64], b: &[u64]) -> Natural {
    let [a, b] = [a, b].map(|limbs| join(slices::bits_at(limbs, 64), slices::bits_at(limbs, 0)));
    let gcd = if (a | b) >> 64 == 0 { (a as u64).gcd(&(b as u64)).into() } else { a.gcd(&b) };
    trim(vec![gcd as u64, (gcd >> 64) as u64])
}

/// Reduces two positive values until they are equal, and so are their greatest common divisor.
#[cfg_attr(on_demand, inline)]
fn long_gcd(context: &mut Context, values: Pair) -> Result<Natural, Error> {
    let mut reduction = Reduction { values, rows: Vec::new() };
    loop {
        let len = reduction.values.len();
        if len >= thresholds::GCD_BY_HALVES {
            // Only the top half of the limbs is reduced: no cofactor is wanted, so a matrix for all of them would go
            // unused.
            halves::reduce_by_top(context, &mut reduction, len / 2)?;
        }
        if !step(context, &mut reduction)? {
            let [gcd, _] = reduction.values.0;
            return Ok(compact(gcd));
        }
    }
}

/// Takes at least one step and returns true, or returns false if the values are equal.
#[cfg_attr(on_demand, inline)]
fn step(context: &mut Context, reduction: &mut Reduction) -> Result<bool, Error> {
    Ok(lehmer::step(reduction)? || euclid::step(context, reduction, 0)?)
}
