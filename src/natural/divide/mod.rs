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
mod halves;
mod reciprocal;
mod schoolbook;
mod streams;
mod word;

pub use barrett::Barrett;

use super::{Natural, shift_left_into, trim};
use crate::system::memory;
use crate::word::reciprocal::PairDivisor;
use crate::word::slices;
use crate::{Context, Error, thresholds};
use alloc::{boxed::Box, vec, vec::Vec};

/// How much of a division is wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Accuracy {
    Exact,
    /// A quotient that is off by less than `ESTIMATE_ERROR`, and no remainder.
    Estimate,
}

/// A bound on the error of an estimated quotient, which gains at most 2 in each of at most 64 levels of `halves`.
#[cfg(any(feature = "num-bigint", feature = "num-bigint-04"))]
pub const ESTIMATE_ERROR: u64 = 1 << 8;

/// Divides by a nonzero word into a `quotient` as long as the dividend. Returns the remainder.
fn divide_by_word(quotient: &mut [u64], dividend: &[u64], divisor: u64) -> u64 {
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
            let divisor = memory::copy(divisor)?;
            Barrett::new(context, divisor, quotient.len(), 1)?.divide(context, quotient, rest, accuracy)?;
        }
        _ => halves::divide(context, quotient, rest, (divisor, top_of(divisor)), scratch, accuracy)?,
    }
    Ok(())
}

/// The top two limbs of a normalized divisor.
fn top_of(divisor: &[u64]) -> PairDivisor {
    PairDivisor::new(divisor[divisor.len() - 1], divisor[divisor.len() - 2])
}

enum Method {
    Word(u64),
    Halves { normalized: Natural, top: PairDivisor },
    Barrett(Box<Barrett>),
}

/// A nonzero divisor, prepared.
pub struct Divisor {
    /// The count of zero limbs at the low end of the divisor. They take no part in the work.
    zeros: usize,
    /// The count of limbs above the `zeros`.
    len: usize,
    /// The left shift that normalizes the divisor.
    shift: u32,
    method: Method,
}

impl Divisor {
    /// Prepares for `uses` quotients of about `quotient_len` limbs. Quotients of any length work.
    pub fn new(context: &mut Context, divisor: &[u64], quotient_len: usize, uses: usize) -> Result<Self, Error> {
        let (zeros, limbs) = slices::significant(divisor);
        let (len, shift) = (limbs.len(), limbs.last().ok_or(Error::DivisionByZero)?.leading_zeros());
        if let [word] = *limbs {
            return Ok(Self { zeros, len, shift, method: Method::Word(word) });
        }
        let mut normalized = memory::zeros(len)?;
        shift_left_into(&mut normalized, limbs, shift);
        let method = if thresholds::barrett(len, quotient_len, uses) {
            Method::Barrett(Box::new(Barrett::new(context, normalized, quotient_len, uses)?))
        } else {
            Method::Halves { top: top_of(&normalized), normalized }
        };
        Ok(Self { zeros, len, shift, method })
    }

    pub fn div_rem(&self, context: &mut Context, dividend: &[u64]) -> Result<(Natural, Natural), Error> {
        let dividend = slices::trimmed(dividend);
        if dividend.len() < self.zeros + self.len {
            return Ok((Vec::new(), memory::copy(dividend)?));
        }
        let (low, high) = dividend.split_at(self.zeros);
        let (quotient, mut rest) = self.divide(context, high, Accuracy::Exact)?;
        if !low.is_empty() {
            memory::reserve(&mut rest, low.len() + self.len)?;
            rest.splice(..0, low.iter().copied());
        }
        Ok((quotient, super::compact(rest)))
    }

    /// Returns the quotient, off by less than `ESTIMATE_ERROR`.
    pub fn estimate(&self, context: &mut Context, dividend: &[u64]) -> Result<Natural, Error> {
        let high = super::above(slices::trimmed(dividend), self.zeros);
        Ok(if high.len() < self.len { Vec::new() } else { self.divide(context, high, Accuracy::Estimate)?.0 })
    }

    /// Returns the quotient and the remainder by `divisor / B^zeros`. Requires `dividend.len() >= self.len`.
    fn divide(&self, context: &mut Context, dividend: &[u64], accuracy: Accuracy) -> Result<(Natural, Natural), Error> {
        let mut quotient = memory::zeros(dividend.len() + 1 - self.len)?;
        let rest = match &self.method {
            &Method::Word(divisor) => vec![divide_by_word(&mut quotient, dividend, divisor)],
            Method::Halves { normalized, top } => self.shifted(dividend, self.len, |rest, scratch| {
                halves::divide(context, &mut quotient, rest, (normalized, *top), scratch, accuracy)
            })?,
            Method::Barrett(barrett) => {
                self.shifted(dividend, 0, |rest, _| barrett.divide(context, &mut quotient, rest, accuracy))?
            }
        };
        Ok((trim(quotient), rest))
    }

    /// Calls `divide(rest, scratch)` with `rest = dividend << self.shift`. Returns the remainder, shifted back.
    fn shifted(
        &self,
        dividend: &[u64],
        scratch_len: usize,
        divide: impl FnOnce(&mut [u64], &mut [u64]) -> Result<(), Error>,
    ) -> Result<Natural, Error> {
        let mut buffer = memory::zeros(dividend.len() + 1 + scratch_len)?;
        let (rest, scratch) = buffer.split_at_mut(dividend.len() + 1);
        rest[dividend.len()] = shift_left_into(&mut rest[..dividend.len()], dividend, self.shift);
        divide(rest, scratch)?;
        buffer.truncate(self.len);
        slices::shift_right(&mut buffer, self.shift);
        Ok(buffer)
    }
}

/// Returns the quotient and the remainder, or `Error::DivisionByZero`.
pub fn div_rem(context: &mut Context, dividend: &[u64], divisor: &[u64]) -> Result<(Natural, Natural), Error> {
    let quotient_len = (slices::trimmed(dividend).len() + 1).saturating_sub(slices::trimmed(divisor).len());
    Divisor::new(context, divisor, quotient_len, 1)?.div_rem(context, dividend)
}
