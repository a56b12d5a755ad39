//! Roots of any degree `k`, by Newton's iteration on truncated powers. `B` is 2^64.
//!
//! Let `f(s)` be the real root of `a`, divided by `2^s`, and let it have `t` bits before the point. From an integer `y` within
//! 2 of `f(s + u)`, one step gives an integer within 2 of `f(s)`:
//!
//! ```text
//! 2^u y + 2^u (a / 2^(k (s + u)) - y^k) / (k y^(k - 1))
//! ```
//!
//! If `y` has `h` bits and `k` has `l`, Newton's own error is below `2^(t + l + 4 - 2h)`, and so below a half if
//! `2h >= t + l + 5`. Rounding the quotient adds at most 1. Only the top `t + l + 64` bits of a power matter.

use super::divide::quotient::{self, Guarded};
use super::{Natural, Signed, power, root, shifted_left, shifted_right, times};
use crate::system::memory;
use crate::word::reciprocal::join;
use crate::word::slices;
use crate::{Context, Error};
use alloc::{vec, vec::Vec};

/// Returns the floor of the root, or `Error::ZeroDegree`.
#[cfg_attr(on_demand, inline)]
pub fn root(context: &mut Context, a: &[u64], degree: u32) -> Result<Natural, Error> {
    let (a, bits) = (slices::trimmed(a), slices::bit_length(a));
    match degree {
        0 => Err(Error::ZeroDegree),
        1 => memory::copy(a),
        2 => root::sqrt(context, a),
        _ if bits <= degree.into() => Ok(if a.is_empty() { Vec::new() } else { vec![1] }),
        _ if a.len() <= 2 => {
            let a = join(slices::bits_at(a, 64), a[0]);
            let fits = |root: &u64| u128::from(*root).checked_pow(degree).is_some_and(|power| power <= a);
            Ok(vec![
                (0..bits.div_ceil(degree.into()))
                    .rfold(0, |root, bit| Some(root | 1 << bit).filter(fits).unwrap_or(root)),
            ])
        }
        _ => {
            let scaled = Radicand { a, degree: degree.into(), root_bits: bits.div_ceil(degree.into()) as i64 }
                .estimate(context, -64)?;
            Guarded::new(scaled)
                .floor(|root| Ok(slices::compare(&power::pow(context, root, degree.into())?, a).is_gt()))
        }
    }
}

struct Radicand<'a> {
    a: &'a [u64],
    degree: i64,
    /// The bits of the root before the point.
    root_bits: i64,
}

impl Radicand<'_> {
    /// Returns `floor(a 2^bits)`.
    fn shifted(&self, bits: i64) -> Result<Natural, Error> {
        if bits < 0 { shifted_right(self.a, bits.unsigned_abs()) } else { shifted_left(self.a, bits.unsigned_abs()) }
    }

    /// Returns an integer within 2 of `f(scale)`.
    #[cfg_attr(on_demand, inline)]
    fn estimate(&self, context: &mut Context, scale: i64) -> Result<Natural, Error> {
        let (bits, degree_bits) = (self.root_bits - scale, i64::from(self.degree.ilog2() + 1));
        let precision = ((bits + degree_bits) as usize).div_ceil(64) + 2;
        if bits <= degree_bits + 10 {
            let mut root = 1 << (bits - 1);
            for bit in (0..bits - 1).rev() {
                let (power, dropped) = truncated_power(context, &[root | 1 << bit], self.degree, precision)?;
                root |=
                    u64::from(slices::compare(&power, &self.shifted(-self.degree * scale - dropped)?).is_le()) << bit;
            }
            return Ok(vec![root]);
        }
        let gained = bits - (bits + degree_bits + 6) / 2;
        let rough = self.estimate(context, scale + gained)?;
        let (slope, dropped) = truncated_power(context, &rough, self.degree - 1, precision)?;
        let mut excess =
            Signed { negative: false, magnitude: self.shifted(gained - self.degree * (scale + gained) - dropped)? };
        excess.add(true, &shifted_left(&times(context, &slope, &rough)?, gained as u64)?)?;
        let slope = times(context, &slope, &[self.degree as u64])?;
        let mut refined = Signed { negative: false, magnitude: shifted_left(&rough, gained as u64)? };
        refined.add(excess.negative, &quotient::rounded(context, &excess.magnitude, &slope)?)?;
        Ok(refined.magnitude)
    }
}

/// Returns the top `precision` limbs of a positive power, and the count of bits below them. Each cut loses less than
/// `B^(1 - precision)` of the value, and later squares multiply those losses by less than `4 exponent` in all.
#[cfg_attr(on_demand, inline)]
fn truncated_power(
    context: &mut Context,
    base: &[u64],
    exponent: i64,
    precision: usize,
) -> Result<(Natural, i64), Error> {
    let (mut power, mut dropped) = (memory::copy(base)?, 0);
    for bit in (0..exponent.ilog2()).rev() {
        (power, dropped) = (times(context, &power, &power)?, 2 * dropped);
        if exponent >> bit & 1 == 1 {
            power = times(context, &power, base)?;
        }
        let excess = power.len().saturating_sub(precision);
        power.drain(..excess);
        dropped += 64 * excess as i64;
    }
    Ok((power, dropped))
}
