//! A divisor that is prepared for one division or for many. `B` is 2^64.

use super::barrett::Barrett;
use super::folds::Folds;
use super::{Accuracy, divide_by_word, halves, streams, top_of};
use crate::natural::{Natural, above, shift_left_into, trim};
use crate::system::memory;
use crate::word::reciprocal::PairDivisor;
use crate::word::slices;
use crate::{Backend, Context, Error, thresholds};
use alloc::{boxed::Box, vec::Vec};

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
    /// Whether divisions leave their scratch in the context, for the next one.
    is_kept: bool,
    /// A faster way to remainders, for a short divisor that is kept.
    folds: Option<Folds>,
}

impl Divisor {
    /// Prepares for `uses` quotients of about `quotient_len` limbs. Quotients of any length work.
    pub fn new(context: &mut Context, divisor: &[u64], quotient_len: usize, uses: usize) -> Result<Self, Error> {
        Self::with(divisor, false, |normalized| match thresholds::barrett(normalized.len(), quotient_len, uses) {
            true => Ok(Method::Barrett(Box::new(Barrett::new(context, normalized, quotient_len, uses)?))),
            false => Ok(Method::Halves { top: top_of(&normalized), normalized }),
        })
    }

    /// Prepares to divide this one dividend.
    pub fn for_one(context: &mut Context, dividend: &[u64], divisor: &[u64]) -> Result<Self, Error> {
        let quotient_len = (slices::trimmed(dividend).len() + 1).saturating_sub(slices::trimmed(divisor).len());
        Self::new(context, divisor, quotient_len, 1)
    }

    /// Prepares for any number of dividends of about twice the length, whose quotients are found in this many `batches`.
    /// More batches take less memory, and more time.
    pub fn kept(context: &mut Context, divisor: &[u64], batches: usize) -> Result<Self, Error> {
        let mut kept = Self::with(divisor, true, |normalized| {
            if normalized.len() < thresholds::barrett_kept(context.backend()) {
                return Ok(Method::Halves { top: top_of(&normalized), normalized });
            }
            let batch_len = (normalized.len() + 1).div_ceil(batches);
            Ok(Method::Barrett(Box::new(Barrett::with_batch_len(context, normalized, batch_len, usize::MAX)?)))
        })?;
        if let (Method::Halves { normalized, top }, 0, ..=thresholds::MOST_FOLDED) =
            (&kept.method, kept.zeros, kept.len)
        {
            kept.folds = Some(Folds::new(normalized, *top, kept.shift, context.backend() == Backend::Portable)?);
        }
        Ok(kept)
    }

    /// `method` gets the normalized divisor, if that has several limbs.
    #[inline(always)]
    fn with(
        divisor: &[u64],
        is_kept: bool,
        method: impl FnOnce(Natural) -> Result<Method, Error>,
    ) -> Result<Self, Error> {
        let (zeros, limbs) = slices::significant(divisor);
        let (len, shift) = (limbs.len(), limbs.last().ok_or(Error::DivisionByZero)?.leading_zeros());
        if let [word] = *limbs {
            return Ok(Self { zeros, len, shift, method: Method::Word(word), is_kept, folds: None });
        }
        let mut normalized = memory::zeros(len)?;
        shift_left_into(&mut normalized, limbs, shift);
        Ok(Self { zeros, len, shift, method: method(normalized)?, is_kept, folds: None })
    }

    /// The count of limbs in the divisor.
    pub fn len(&self) -> usize {
        self.zeros + self.len
    }

    pub fn div_rem(&self, context: &mut Context, dividend: &[u64]) -> Result<(Natural, Natural), Error> {
        let dividend = slices::trimmed(dividend);
        if dividend.len() < self.len() {
            return Ok((Vec::new(), memory::copy(dividend)?));
        }
        let mut quotient = memory::zeros(dividend.len() + 1 - self.len())?;
        let rest = self.with_scratch(context, self.scratch_len(dividend.len()), |context, scratch| {
            let rest = self.divide(context, &mut quotient, &dividend[self.zeros..], scratch, Accuracy::Exact)?;
            self.whole_rest(dividend, rest)
        })?;
        Ok((trim(quotient), rest))
    }

    pub fn rem(&self, context: &mut Context, dividend: &[u64]) -> Result<Natural, Error> {
        let dividend = slices::trimmed(dividend);
        if dividend.len() < self.len() {
            return memory::copy(dividend);
        }
        if let Method::Word(divisor) = self.method {
            return self.whole_rest(dividend, &[streams::rem(&dividend[self.zeros..], divisor)]);
        }
        self.with_scratch(context, self.rem_scratch_len(dividend.len()), |context, scratch| {
            self.whole_rest(dividend, self.rem_in(context, &dividend[self.zeros..], scratch)?)
        })
    }

    /// As `rem`, if the operands are so short that it needs no context.
    #[inline]
    pub fn short_rem(&self, dividend: &[u64]) -> Option<Natural> {
        let (Some(folds), Method::Halves { normalized, top }) = (&self.folds, &self.method) else { return None };
        (self.len + 1..=2 * self.len).contains(&dividend.len()).then(|| folds.rem(dividend, normalized, *top))
    }

    /// Returns the quotient, off by less than `ESTIMATE_ERROR`.
    pub fn estimate(&self, context: &mut Context, dividend: &[u64]) -> Result<Natural, Error> {
        let high = above(slices::trimmed(dividend), self.zeros);
        if high.len() < self.len {
            return Ok(Vec::new());
        }
        let mut quotient = memory::zeros(high.len() + 1 - self.len)?;
        self.with_scratch(context, self.scratch_len(high.len()), |context, scratch| {
            self.divide(context, &mut quotient, high, scratch, Accuracy::Estimate).map(drop)
        })?;
        Ok(trim(quotient))
    }

    /// The limbs of scratch that `rem_in` needs.
    pub fn rem_scratch_len(&self, dividend_len: usize) -> usize {
        self.scratch_len(dividend_len) + dividend_len + 1 - self.len
    }

    /// Returns the remainder by `divisor / B^zeros`, in `self.len` limbs of `scratch`. Requires `dividend.len() >= self.len`.
    pub fn rem_in<'a>(
        &self,
        context: &mut Context,
        dividend: &[u64],
        scratch: &'a mut [u64],
    ) -> Result<&'a [u64], Error> {
        let (quotient, scratch) = scratch.split_at_mut(dividend.len() + 1 - self.len);
        self.divide(context, quotient, dividend, scratch, Accuracy::Exact)
    }

    #[inline(always)]
    fn with_scratch<R>(
        &self,
        context: &mut Context,
        len: usize,
        mut work: impl FnMut(&mut Context, &mut [u64]) -> Result<R, Error>,
    ) -> Result<R, Error> {
        if self.is_kept {
            context.with_spare(len, work)
        } else {
            memory::with_zeros(len, |scratch| work(context, scratch))
        }
    }

    /// The limbs of scratch that `divide` needs.
    fn scratch_len(&self, dividend_len: usize) -> usize {
        match &self.method {
            Method::Word(_) => 1,
            Method::Halves { .. } => dividend_len + 1 + self.len,
            Method::Barrett(barrett) => dividend_len + 1 + barrett.scratch_len(),
        }
    }

    /// Puts the low `zeros` limbs of the dividend under the remainder of its other limbs.
    #[inline(always)]
    fn whole_rest(&self, dividend: &[u64], rest: &[u64]) -> Result<Natural, Error> {
        let mut whole = memory::with_capacity(self.len())?;
        if self.zeros > 0 {
            whole.extend_from_slice(&dividend[..self.zeros]);
        }
        whole.extend_from_slice(rest);
        Ok(trim(whole))
    }

    /// Divides by `divisor / B^zeros`, and returns the remainder in `self.len` limbs of `scratch`. The quotient has
    /// `dividend.len() + 1 - self.len` limbs, at least one.
    fn divide<'a>(
        &self,
        context: &mut Context,
        quotient: &mut [u64],
        dividend: &[u64],
        scratch: &'a mut [u64],
        accuracy: Accuracy,
    ) -> Result<&'a [u64], Error> {
        if let Method::Word(divisor) = self.method {
            scratch[0] = divide_by_word(quotient, dividend, divisor);
            return Ok(&scratch[..1]);
        }
        let (rest, scratch) = scratch.split_at_mut(dividend.len() + 1);
        rest[dividend.len()] = shift_left_into(&mut rest[..dividend.len()], dividend, self.shift);
        match &self.method {
            Method::Halves { normalized, top } => {
                halves::divide(context, quotient, rest, (normalized, *top), scratch, accuracy)?
            }
            Method::Barrett(barrett) => barrett.divide(context, quotient, rest, scratch, accuracy)?,
            Method::Word(_) => unreachable!("a word has no need of a shift"),
        }
        slices::shift_right(&mut rest[..self.len], self.shift);
        Ok(&rest[..self.len])
    }
}
