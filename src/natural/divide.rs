//! Division: Knuth's for short operands, Barrett's with a Newton reciprocal for long ones. `B` is 2^64.

use super::factor::Factor;
use super::{Natural, Signed, above, add_at, shifted_left, trim};
use crate::arch;
use crate::system::memory;
use crate::word::Modulus;
use crate::word::rows;
use crate::{Context, Error, thresholds};
use alloc::{boxed::Box, vec, vec::Vec};

/// Divides by a word in place. Returns the remainder.
#[inline]
pub fn divide_by_word(limbs: &mut [u64], divisor: Modulus) -> u64 {
    let mut rest = 0;
    for limb in limbs.iter_mut().rev() {
        (*limb, rest) = divisor.divide_wide((rest as u128) << 64 | *limb as u128);
    }
    rest
}

/// A divisor shifted until its top bit is set, for long division.
struct Normalized {
    shift: u32,
    limbs: Natural,
    /// `B^n` less the limbs, so that adding its multiples subtracts theirs.
    complement: Vec<u64>,
    top: Modulus,
}

impl Normalized {
    fn new(divisor: &[u64]) -> Result<Self, Error> {
        let shift = divisor[divisor.len() - 1].leading_zeros();
        let limbs = shifted_left(divisor, shift.into())?;
        let mut complement = limbs.clone();
        rows::negate(&mut complement);
        Ok(Self { shift, top: Modulus::new(limbs[limbs.len() - 1]), limbs, complement })
    }

    fn div_rem(&self, dividend: &[u64]) -> Result<(Natural, Natural), Error> {
        let len = self.limbs.len();
        let mut rest = memory::zeros(dividend.len() + 1)?;
        rest[dividend.len()] = arch::rows::add_product(&mut rest[..dividend.len()], dividend, 1 << self.shift);
        let mut quotient = memory::zeros(rest.len() - len)?;
        for (i, digit) in quotient.iter_mut().enumerate().rev() {
            let (window, high) = rest[i..=i + len].split_at_mut(len);
            *digit = self.estimate(high[0], window);
            let mut high =
                high[0].wrapping_add(arch::rows::add_product(window, &self.complement, *digit)).wrapping_sub(*digit);
            while high != 0 {
                high = high.wrapping_add(arch::rows::add(window, &self.limbs) as u64);
                *digit -= 1;
            }
        }
        rest.truncate(len);
        rows::shift_right(&mut rest, self.shift);
        Ok((trim(quotient), trim(rest)))
    }

    /// The next digit of the quotient: never too small, at most two too large, and almost always right.
    #[inline]
    fn estimate(&self, high: u64, window: &[u64]) -> u64 {
        let len = window.len();
        if high >= self.top.value {
            return u64::MAX;
        }
        let (digit, rest) = self.top.divide_wide((high as u128) << 64 | window[len - 1] as u128);
        let over =
            len > 1 && digit as u128 * self.limbs[len - 2] as u128 > (rest as u128) << 64 | window[len - 2] as u128;
        digit - over as u64
    }
}

/// Returns `B^(n + precision) / divisor` to within 4, for a divisor of `n` limbs.
fn reciprocal(context: &mut Context, divisor: &[u64], precision: usize) -> Result<Natural, Error> {
    // The result is at most B^(precision + 1), so the limbs below these change it by at most 1.
    let divisor = above(divisor, divisor.len().saturating_sub(precision + 2));
    let len = divisor.len();
    if precision < thresholds::NEWTON_RECIPROCAL {
        return Ok(Normalized::new(divisor)?.div_rem(&shifted_left(&[1], 64 * (len + precision) as u64)?)?.0);
    }
    // Newton's step squares a relative error of 4 / B^half, which leaves far less than 1. Two truncations follow.
    let half = precision / 2 + 2;
    let rough = reciprocal(context, divisor, half)?;
    let excess = Factor::cyclic(context, divisor.to_vec(), rough.len())?.excess(context, &rough, &[1], len + half)?;
    let dropped = (len + half).saturating_sub(precision + 1);
    let correction = super::times(context, &rough, above(&excess.magnitude, dropped))?;
    let mut refined = Signed { negative: false, magnitude: shifted_left(&rough, 64 * (precision - half) as u64)? };
    refined.add(!excess.negative, above(&correction, len + 2 * half - precision - dropped));
    Ok(refined.magnitude)
}

/// A divisor with its reciprocal, which yields `block` limbs of a quotient at a time.
struct Barrett {
    divisor: Factor,
    reciprocal: Factor,
    block: usize,
}

impl Barrett {
    fn new(context: &mut Context, divisor: &[u64], quotient_len: usize, uses: usize) -> Result<Self, Error> {
        // A reciprocal costs more than a block, so one that is used only once is kept short.
        let least_blocks = if uses <= 2 && 3 * quotient_len > divisor.len() { 2 } else { 1 };
        let longest = if uses > 2 { 2 * divisor.len() } else { divisor.len() };
        let blocks = quotient_len.div_ceil(longest).max(least_blocks);
        let block = quotient_len.div_ceil(blocks);
        let reciprocal = reciprocal(context, divisor, block + 1)?;
        let reciprocal = Factor::new(context, reciprocal, block + 2, blocks.saturating_mul(uses))?;
        Ok(Self { divisor: Factor::cyclic(context, divisor.to_vec(), block + 1)?, reciprocal, block })
    }

    /// Divides a window below `divisor * B^block`. Cutting it and the reciprocal short costs under `5 / B` of a unit,
    /// so the estimate is off by at most 1.
    fn div_rem_block(&self, context: &mut Context, window: &[u64]) -> Result<(Natural, Natural), Error> {
        let divisor = &self.divisor.limbs;
        let mut quotient = self.reciprocal.mul(context, above(window, divisor.len() - 2))?;
        quotient.drain(..quotient.len().min(self.block + 3));
        let mut rest = self.divisor.excess(context, &quotient, window, 0)?;
        rest.negative = !rest.negative;
        if rest.is_negative() {
            rest.add(false, divisor);
            rows::decrement(&mut quotient, 1);
        } else if rows::compare(&rest.magnitude, divisor).is_ge() {
            rest.add(true, divisor);
            add_at(&mut quotient, &[1], 0);
        }
        debug_assert!(!rest.is_negative() && rows::compare(&rest.magnitude, divisor).is_lt());
        Ok((trim(quotient), rest.magnitude))
    }

    fn div_rem(&self, context: &mut Context, dividend: &[u64]) -> Result<(Natural, Natural), Error> {
        let len = self.divisor.limbs.len();
        let mut end = dividend.len() - len;
        end += rows::compare(&dividend[end..], &self.divisor.limbs).is_ge() as usize;
        let (mut quotient, mut rest) = (memory::zeros(end)?, dividend[end..].to_vec());
        while end > 0 {
            let start = end.saturating_sub(self.block);
            let (window, digits) = ([&dividend[start..end], &rest].concat(), &mut quotient[start..end]);
            let block;
            (block, rest) = self.div_rem_block(context, &window)?;
            digits[..block.len()].copy_from_slice(&block);
            end = start;
        }
        Ok((trim(quotient), trim(rest)))
    }
}

enum Method {
    Word(Modulus),
    Long(Normalized),
    Barrett(Box<Barrett>),
}

/// A nonzero divisor, prepared.
pub struct Divisor {
    /// Its zero limbs at the low end, which take no part in the work.
    zeros: usize,
    len: usize,
    method: Method,
}

impl Divisor {
    /// Prepares for `uses` quotients of about `quotient_len` limbs. Quotients of any length work.
    pub fn new(context: &mut Context, divisor: &[u64], quotient_len: usize, uses: usize) -> Result<Self, Error> {
        let (zeros, limbs) = rows::significant(divisor);
        let method = match limbs.len() {
            1 => Method::Word(Modulus::new(limbs[0])),
            len if thresholds::barrett(len, quotient_len, uses) => {
                Method::Barrett(Box::new(Barrett::new(context, limbs, quotient_len, uses)?))
            }
            _ => Method::Long(Normalized::new(limbs)?),
        };
        Ok(Self { zeros, len: zeros + limbs.len(), method })
    }

    pub fn div_rem(&self, context: &mut Context, dividend: &[u64]) -> Result<(Natural, Natural), Error> {
        let dividend = rows::trimmed(dividend);
        if dividend.len() < self.len {
            return Ok((Vec::new(), dividend.to_vec()));
        }
        let (low, high) = dividend.split_at(self.zeros);
        let (quotient, rest) = match &self.method {
            Method::Word(divisor) => {
                let mut quotient = high.to_vec();
                let rest = divide_by_word(&mut quotient, *divisor);
                (trim(quotient), vec![rest])
            }
            Method::Long(divisor) => divisor.div_rem(high)?,
            Method::Barrett(divisor) => divisor.div_rem(context, high)?,
        };
        Ok((quotient, trim(if low.is_empty() { rest } else { [low, &rest].concat() })))
    }
}

/// Divides by a nonzero number.
pub fn div_rem(context: &mut Context, dividend: &[u64], divisor: &[u64]) -> Result<(Natural, Natural), Error> {
    Divisor::new(context, divisor, (dividend.len() + 1).saturating_sub(divisor.len()), 1)?.div_rem(context, dividend)
}
