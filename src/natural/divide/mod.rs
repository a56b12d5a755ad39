//! Division: the choice of method. `B` is 2^64.
//!
//! # The contract of division in place
//!
//! A method divides `rest` by a divisor `d` of `n` limbs, into a `quotient` of `m` limbs. It requires that
//!
//! - `d` is *normalized*: its top bit is set;
//! - `rest` has `m + n` limbs, and `rest < d B^m`, so that the quotient fits.
//!
//! Afterwards `rest[..n]` holds the remainder, and `rest[n..]` is spoilt. [`Divisor`] takes any operands, and shifts
//! them to meet the contract.
//!
//! A *batch* is a run of limbs of the quotient that a method finds together.

mod barrett;
mod divisor;
mod folds;
mod halves;
pub mod quotient;
mod reciprocal;
mod schoolbook;
mod streams;
mod word;

pub use divisor::Divisor;

use super::Natural;
use crate::system::memory;
use crate::word::reciprocal::PairDivisor;
use crate::word::slices;
use crate::{Context, Error, thresholds};
use barrett::Barrett;

/// How much of a division is wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Accuracy {
    Exact,
    /// A quotient that is off by less than `ESTIMATE_ERROR`, and no remainder.
    Estimate,
}

/// A bound on the error of an estimated quotient, which gains at most 2 in each of at most 64 levels of `halves`.
pub const ESTIMATE_ERROR: u64 = 1 << 8;

/// Divides by a nonzero word into a `quotient` as long as the dividend. Returns the remainder.
pub fn divide_by_word(quotient: &mut [u64], dividend: &[u64], divisor: u64) -> u64 {
    if dividend.len() < thresholds::DIVIDE_IN_STREAMS {
        word::divide(quotient, dividend, divisor)
    } else {
        streams::divide(quotient, dividend, divisor)
    }
}

/// Divides once, under the contract of division in place. `scratch` is at least as long as the divisor.
pub fn divide_in_place(
    context: &mut Context,
    quotient: &mut [u64],
    rest: &mut [u64],
    divisor: &[u64],
    scratch: &mut [u64],
    accuracy: Accuracy,
) -> Result<(), Error> {
    match *divisor {
        [divisor] => word::divide_in_place(quotient, rest, divisor),
        _ if thresholds::barrett(divisor.len(), quotient.len(), 1) => {
            let barrett = Barrett::new(context, memory::copy(divisor)?, quotient.len(), 1)?;
            barrett.divide(context, quotient, rest, &mut memory::zeros(barrett.scratch_len())?, accuracy)?;
        }
        _ => halves::divide(context, quotient, rest, (divisor, top_of(divisor)), scratch, accuracy)?,
    }
    Ok(())
}

/// The top two limbs of a normalized divisor.
#[inline]
fn top_of(divisor: &[u64]) -> PairDivisor {
    PairDivisor::new(divisor[divisor.len() - 1], divisor[divisor.len() - 2])
}

/// Returns the quotient and the remainder, or `Error::DivisionByZero`.
pub fn div_rem(context: &mut Context, dividend: &[u64], divisor: &[u64]) -> Result<(Natural, Natural), Error> {
    Divisor::for_one(context, dividend, divisor)?.div_rem(context, dividend)
}

/// Returns the remainder, or `Error::DivisionByZero`.
pub fn rem(context: &mut Context, dividend: &[u64], divisor: &[u64]) -> Result<Natural, Error> {
    if slices::compare(dividend, divisor).is_lt() {
        return memory::copy(slices::trimmed(dividend));
    }
    Divisor::for_one(context, dividend, divisor)?.rem(context, dividend)
}
