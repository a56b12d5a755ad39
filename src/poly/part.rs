//! Which coefficients of a product are wanted.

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
    pub(super) fn len(self, a_len: usize, b_len: usize) -> usize {
        match self {
            Self::Low(len) | Self::Cyclic(len) | Self::Negacyclic(len) => len,
            _ if a_len == 0 || b_len == 0 => 0,
            Self::Full => a_len + b_len - 1,
            Self::Middle => a_len.abs_diff(b_len) + 1,
        }
    }

    /// The most products that are summed into one coefficient.
    pub(super) fn terms(self, a_len: usize, b_len: usize) -> usize {
        let turns = match self {
            Self::Cyclic(len) | Self::Negacyclic(len) => a_len.max(b_len).div_ceil(len.max(1)),
            _ => 1,
        };
        a_len.min(b_len).saturating_mul(turns)
    }

    /// Drops the terms of an operand that have no share in this part.
    pub(super) fn relevant<T>(self, operand: &[T]) -> &[T] {
        if let Self::Low(len) = self { &operand[..len.min(operand.len())] } else { operand }
    }

    /// Where the coefficient of `degree` goes, which may be beyond the part, and whether its sign changes.
    pub(super) fn place(self, degree: usize, short_len: usize) -> (usize, bool) {
        match self {
            Self::Full | Self::Low(_) => (degree, false),
            Self::Middle => (degree.wrapping_sub(short_len - 1), false),
            Self::Cyclic(len) => (degree % len, false),
            Self::Negacyclic(len) => (degree % len, degree / len % 2 == 1),
        }
    }
}
