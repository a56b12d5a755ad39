//! Greatest common divisors: the choice of method.

pub mod bezout;
mod euclid;
mod halves;
mod lehmer;
mod reduction;

use super::{Natural, compact, divide, from_pair, shifted_left, shifted_right};
use crate::system::memory;
use crate::word::reciprocal::join;
use crate::word::slices;
use crate::{Context, Error, thresholds};
use alloc::{vec, vec::Vec};
use core::hint::select_unpredictable;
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

/// For nonzero numbers of at most two limbs, by Stein's method. Each step replaces the greater of two odd numbers by the odd part of
/// their difference, without a branch.
fn short_gcd(a: &[u64], b: &[u64]) -> Natural {
    let [mut x, mut y] = [a, b].map(|limbs| join(slices::bits_at(limbs, 64), slices::bits_at(limbs, 0)));
    let twos = (x | y).trailing_zeros();
    (x, y) = (x >> x.trailing_zeros(), y >> y.trailing_zeros());
    while (x | y) >> 64 != 0 && x != y {
        let (difference, is_less) = x.overflowing_sub(y);
        // Counting in the low limb alone is faster, and nearly always enough.
        let zeros = (difference as u64 | 1 << 63).trailing_zeros();
        (x, y) = (
            select_unpredictable(is_less, difference.wrapping_neg(), difference) >> (zeros % 64),
            select_unpredictable(is_less, x, y),
        );
        if x % 2 == 0 {
            x >>= x.trailing_zeros();
        }
    }
    if x == y {
        return from_pair(x << twos);
    }
    let (mut x, mut y) = (x as u64, y as u64);
    while x != y {
        (x, y) = (x.abs_diff(y) >> x.wrapping_sub(y).trailing_zeros(), x.min(y));
    }
    from_pair(u128::from(x) << twos)
}

/// Reduces two positive values until they are equal. That value is their greatest common divisor.
#[cfg_attr(on_demand, inline)]
fn long_gcd(context: &mut Context, values: Pair) -> Result<Natural, Error> {
    let mut reduction = Reduction { values, rows: Vec::new() };
    loop {
        let len = reduction.values.len();
        if len <= 2 {
            return Ok(short_gcd(&reduction.values.0[0], &reduction.values.0[1]));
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
