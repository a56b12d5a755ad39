//! Quotients without remainders, in a time that depends on the length of the quotient alone. `B` is 2^64.
//!
//! A quotient of `m` limbs is estimated with one *guard* limb more, from the top `m + 3` limbs of the divisor. The rest of
//! the divisor moves that estimate by less than 1.

use super::{Divisor, ESTIMATE_ERROR, divide_by_word, schoolbook, top_of};
use crate::arch::chains::with_chains;
use crate::natural::{Natural, above, add_at, shifted_left, times, trim};
use crate::system::memory;
use crate::word::{reciprocal::join, slices};
use crate::{Backend, Context, Error, thresholds};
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
        return Ok(estimate_on_stack(context.backend() == Backend::Portable, dividend, divisor, len));
    }
    let divisor = Divisor::new(context, above(divisor, dropped), len + 1, 1)?;
    Ok(Guarded::new(match dropped {
        0 => divisor.estimate(context, &shifted_left(dividend, 64)?)?,
        _ => divisor.estimate(context, &dividend[dropped - 1..])?,
    }))
}

/// Does what `estimate` does for a quotient of `len <= QUOTIENT_ON_STACK` limbs, and a divisor of at least `len + 3`.
#[cfg_attr(on_demand, inline)]
fn estimate_on_stack(portable: bool, dividend: &[u64], divisor: &[u64], len: usize) -> Guarded {
    const LIMBS: usize = thresholds::QUOTIENT_ON_STACK + 3;
    let shift = divisor[divisor.len() - 1].leading_zeros();
    let shift_top_into = |out: &mut [u64], limbs: &[u64]| {
        for (out, pair) in out.iter_mut().zip(limbs[limbs.len() - len - 3..].windows(2)) {
            *out = (join(pair[1], pair[0]) << (shift % 64) >> 64) as u64;
        }
    };
    let (normalized, rest) = (&mut [0; LIMBS][..len + 2], &mut [0; LIMBS][..len + 3]);
    shift_top_into(normalized, divisor);
    shift_top_into(rest, dividend);
    rest[len + 2] = dividend[dividend.len() - 1].unbounded_shr(64 - shift);
    let top_is_zero = rest[len + 2] == 0 && rest[len + 1] < normalized[len + 1];
    let (quotient, top) = (&mut [0; LIMBS][..=len - usize::from(top_is_zero)], top_of(normalized));
    with_chains!(portable, chains => schoolbook::estimate(chains, quotient, rest, normalized, top));
    Guarded { whole: slices::trimmed(&quotient[1..]).to_vec(), guard: quotient[0] }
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
