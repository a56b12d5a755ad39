//! Quotients without remainders, in a time that depends on the length of the quotient alone. `B` is 2^64.
//!
//! A quotient of `m` limbs is estimated with one *guard* limb more, from the top `m + 3` limbs of the divisor. The rest of
//! the divisor moves that estimate by less than 1.

use super::{Accuracy, Divisor, ESTIMATE_ERROR, divide_by_word, divide_in_place};
use crate::natural::{Natural, above, add_at, shift_left_into, shifted_left, times, trim};
use crate::system::memory;
use crate::word::slices;
use crate::{Context, Error, thresholds};
use alloc::vec::Vec;

/// A number that is known to within `MARGIN / B`.
pub struct Guarded {
    pub whole: Natural,
    pub guard: u64,
}

const MARGIN: u64 = 2 * ESTIMATE_ERROR;

impl Guarded {
    /// Takes the number times `B`.
    pub fn new(mut scaled: Natural) -> Self {
        let guard = if scaled.is_empty() { 0 } else { scaled.remove(0) };
        Self { whole: scaled, guard }
    }

    /// Returns the nearest integer, or either one if the number lies near a half.
    pub fn rounded(mut self) -> Result<Natural, Error> {
        if self.guard >> 63 == 1 {
            add_at(&mut self.whole, &[1], 0)?;
        }
        Ok(self.whole)
    }

    /// Returns the floor. If the number is too near an integer `n` to tell, `exceeds(n)` must say whether `n` is above it.
    pub fn floor(self, exceeds: impl FnOnce(&[u64]) -> Result<bool, Error>) -> Result<Natural, Error> {
        if (MARGIN..=u64::MAX - MARGIN).contains(&self.guard) {
            return Ok(self.whole);
        }
        let mut nearest = self.rounded()?;
        if exceeds(&nearest)? {
            slices::decrement(&mut nearest, 1);
        }
        Ok(trim(nearest))
    }
}

/// Estimates the quotient of operands without leading zeros, for a divisor that is no longer than the dividend.
#[cfg_attr(on_demand, inline)]
fn estimate(context: &mut Context, dividend: &[u64], divisor: &[u64]) -> Result<Guarded, Error> {
    let len = dividend.len() + 1 - divisor.len();
    let dropped = divisor.len().saturating_sub(len + 3);
    if dropped > 0 && len <= thresholds::QUOTIENT_ON_STACK {
        return estimate_on_stack(context, &dividend[dropped - 1..], &divisor[dropped..]).map(Guarded::new);
    }
    let divisor = Divisor::new(context, above(divisor, dropped), len + 1, 1)?;
    Ok(Guarded::new(match dropped {
        0 => divisor.estimate(context, &shifted_left(dividend, 64)?)?,
        _ => divisor.estimate(context, &dividend[dropped - 1..])?,
    }))
}

/// Estimates a quotient of `m + 1` limbs, for a divisor of `m + 3` limbs and `m <= QUOTIENT_ON_STACK`.
#[cfg_attr(on_demand, inline)]
fn estimate_on_stack(context: &mut Context, dividend: &[u64], divisor: &[u64]) -> Result<Natural, Error> {
    const LIMBS: usize = thresholds::QUOTIENT_ON_STACK + 3;
    let (len, shift) = (divisor.len(), divisor[divisor.len() - 1].leading_zeros());
    let (normalized, rest) = (&mut [0; LIMBS][..len], &mut [0; 2 * LIMBS][..=dividend.len()]);
    shift_left_into(normalized, divisor, shift);
    rest[dividend.len()] = shift_left_into(&mut rest[..dividend.len()], dividend, shift);
    let mut quotient = memory::collect(core::iter::repeat_n(0, rest.len() - len))?;
    divide_in_place(context, &mut quotient, rest, normalized, &mut [0; LIMBS], Accuracy::Estimate)?;
    Ok(trim(quotient))
}

/// Calls `finish` with the estimate, unless the quotient is as quickly found exactly.
#[inline(always)]
fn divide(
    context: &mut Context,
    dividend: &[u64],
    divisor: &[u64],
    finish: impl FnOnce(&mut Context, Guarded) -> Result<Natural, Error>,
) -> Result<Natural, Error> {
    let (dividend, divisor) = (slices::trimmed(dividend), slices::trimmed(divisor));
    match *divisor {
        [] => Err(Error::DivisionByZero),
        _ if dividend.len() < divisor.len() => Ok(Vec::new()),
        [word] => {
            let mut quotient = memory::zeros(dividend.len())?;
            divide_by_word(&mut quotient, dividend, word);
            Ok(trim(quotient))
        }
        // An estimate speeds up only the last `divisor.len()` limbs of the quotient, which here are too few.
        _ if divisor.len() < 8 || dividend.len() / 8 > divisor.len() => {
            Ok(super::div_rem(context, dividend, divisor)?.0)
        }
        _ => estimate(context, dividend, divisor).and_then(|estimate| finish(context, estimate)),
    }
}

/// Returns the floor of the quotient. Only a dividend next to a multiple of the divisor needs a product of all its limbs.
#[cfg_attr(on_demand, inline)]
pub fn floor(context: &mut Context, dividend: &[u64], divisor: &[u64]) -> Result<Natural, Error> {
    divide(context, dividend, divisor, |context, estimate| {
        estimate.floor(|quotient| {
            Ok(slices::compare(&times(context, quotient, slices::trimmed(divisor))?, dividend).is_gt())
        })
    })
}

/// Returns the quotient if it is an integer, and else its floor or its ceiling.
#[cfg_attr(on_demand, inline)]
pub fn rounded(context: &mut Context, dividend: &[u64], divisor: &[u64]) -> Result<Natural, Error> {
    divide(context, dividend, divisor, |_, estimate| estimate.rounded())
}
