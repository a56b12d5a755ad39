//! Greatest common divisors: the choice of method.

pub mod bezout;
mod binary;
mod euclid;
mod halves;
mod lehmer;
mod reduction;

use super::{Natural, compact, divide, shifted_left, shifted_right};
use crate::system::memory;
use crate::word::slices;
use crate::{Context, Error, thresholds};
use alloc::{vec, vec::Vec};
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
        return Ok(binary::gcd(a, b));
    }
    let twos = [a, b].map(slices::trailing_zeros);
    if twos[0].max(twos[1]) < 64 {
        return reduced_gcd(context, a, b);
    }
    // Once one number is odd, the factors 2 of the other change nothing. So the longer one is not copied.
    let [a, b] = [a, b].map(|limbs| slices::significant(limbs).1);
    let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
    let odd = shifted_right(short, slices::trailing_zeros(short))?;
    shifted_left(&reduced_gcd(context, long, &odd)?, twos[0].min(twos[1]))
}

/// Takes nonzero numbers without leading zeros, with `short` no longer than `long`. It starts with `long mod short`.
#[cfg_attr(on_demand, inline)]
fn reduced_gcd(context: &mut Context, long: &[u64], short: &[u64]) -> Result<Natural, Error> {
    if short == [1] {
        return Ok(vec![1]);
    }
    if long.len() == short.len() {
        return long_gcd(context, Pair::new(long, short)?);
    }
    match divide::rem(context, long, short)? {
        rest if rest.is_empty() => memory::copy(short),
        rest => long_gcd(context, Pair::new(short, &rest)?),
    }
}

/// Reduces two positive values until they are equal. That value is their greatest common divisor.
#[cfg_attr(on_demand, inline)]
fn long_gcd(context: &mut Context, values: Pair) -> Result<Natural, Error> {
    let mut reduction = Reduction { values, rows: Vec::new() };
    loop {
        let len = reduction.values.len();
        if len <= 2 {
            return Ok(binary::gcd(&reduction.values.0[0], &reduction.values.0[1]));
        }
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
    Ok(lehmer::step(reduction)?
        || (reduction.values.0[0] != reduction.values.0[1] && euclid::step(context, reduction, 0)?))
}
