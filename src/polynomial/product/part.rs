//! Which coefficients of a product are wanted.

use core::ops::Range;

/// A part of a product, for [`Context::poly_mul_part`](crate::Context::poly_mul_part) and its modular form.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Part {
    /// All `a.len() + b.len() - 1` coefficients, or none if an operand is empty.
    Full,
    /// Exactly this many of the first coefficients, padded with zeros.
    Low(usize),
    /// The coefficients to which every term of the shorter operand contributes: one more than the lengths differ by,
    /// or none if an operand is empty.
    Middle,
    /// The `n` coefficients of the product modulo `x^n - 1`.
    Cyclic(usize),
    /// The `n` coefficients of the product modulo `x^n + 1`.
    Negacyclic(usize),
}

impl Part {
    /// Drops the terms of an operand that have no share in this part.
    #[inline]
    pub(super) fn relevant<T>(self, operand: &[T]) -> &[T] {
        if let Self::Low(len) = self { &operand[..len.min(operand.len())] } else { operand }
    }

    /// The terms of the plain product that make up this part. The lengths are those that `relevant` leaves.
    #[inline]
    pub(super) fn select(self, a_len: usize, b_len: usize) -> Selection {
        let (long, short) = (a_len.max(b_len), a_len.min(b_len));
        let total = if short == 0 { 0 } else { long + short - 1 };
        let plain = |len: usize, range: Range<usize>| Selection { len, range, wrap: None };
        match self {
            Self::Middle if short > 0 => plain(long - short + 1, short - 1..long),
            Self::Full | Self::Middle => plain(total, 0..total),
            Self::Cyclic(len @ 1..) if total > len => Selection { len, range: 0..total, wrap: Some(Wrap::Adding) },
            Self::Negacyclic(len @ 1..) if total > len => {
                Selection { len, range: 0..total, wrap: Some(Wrap::Negating) }
            }
            Self::Low(len) | Self::Cyclic(len) | Self::Negacyclic(len) => plain(len, 0..len.min(total)),
        }
    }
}

/// How coefficients beyond the end of a result come round to its start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wrap {
    Adding,
    /// With a change of sign at each turn.
    Negating,
}

/// A result of `len` coefficients: a `range` of the plain product, wrapped round or else followed by zeros.
#[derive(Clone, Debug)]
pub struct Selection {
    pub len: usize,
    pub range: Range<usize>,
    pub wrap: Option<Wrap>,
}

impl Selection {
    /// How many coefficients of the result are computed. Any after them are zero.
    #[inline]
    pub fn filled(&self) -> usize {
        self.len.min(self.range.len())
    }

    /// The most products that are summed into one coefficient of the result.
    #[inline]
    pub fn terms(&self, a_len: usize, b_len: usize) -> usize {
        let turns = if self.wrap.is_some() { a_len.max(b_len).div_ceil(self.len) } else { 1 };
        a_len.min(b_len).saturating_mul(turns)
    }

    /// Where in the result the coefficient of a `degree` in the range goes, and whether its sign changes.
    pub fn place(&self, degree: usize) -> (usize, bool) {
        match self.wrap {
            None => (degree - self.range.start, false),
            Some(wrap) => (degree % self.len, wrap == Wrap::Negating && degree / self.len % 2 == 1),
        }
    }
}
