//! How the coefficients of one transform lie in memory.

use crate::thresholds;

/// Rows, strips and the outputs of a pass all start at multiples of this many coefficients. That many digits of any
/// width fill whole limbs.
pub const GRAIN: usize = 64;
/// The shortest transform.
pub const MIN_TRANSFORM: usize = 2 * GRAIN;

/// A transform as a matrix. Its top layers run down the columns, a strip at a time, next to packing or
/// reconstruction. The rest run along the rows. Only the first `rows` rows are stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    pub row_len: usize,
    pub rows: usize,
    /// The power of two that `rows` rounds up to.
    pub padded_rows: usize,
    /// Columns in a strip.
    pub width: usize,
}

impl Layout {
    /// The layout of at least `coefficients`, in words of `word_bytes`.
    #[inline]
    pub fn holding(coefficients: usize, word_bytes: usize) -> Self {
        let len = coefficients.next_power_of_two().max(MIN_TRANSFORM);
        let widest = thresholds::STRIP_BYTES / word_bytes;
        let padded_rows = thresholds::padded_rows(len, word_bytes);
        let row_len = len >> padded_rows.trailing_zeros();
        let rows = ((coefficients + row_len - 1) >> row_len.trailing_zeros()).max(padded_rows / 2 + 1);
        // Each row costs some set-up, so short ones are joined wherever that stores no more. Two are left, so
        // that a half of zeros can be skipped.
        let room = (widest >> row_len.trailing_zeros()).max(1);
        let joined = (rows | room | (padded_rows / 2)).trailing_zeros();
        let (row_len, rows, padded_rows) = (row_len << joined, rows >> joined, padded_rows >> joined);
        Self { row_len, rows, padded_rows, width: row_len.min(widest) }
    }

    /// The length of the transform.
    pub fn len(self) -> usize {
        self.row_len * self.padded_rows
    }

    /// The distance between rows. Long ones are set off a little, or a column would fall into one cache set.
    pub fn stride(self) -> usize {
        if self.row_len >= 512 && self.row_len > self.width { self.row_len + GRAIN / 2 } else { self.row_len }
    }

    /// The words of the stored rows.
    pub fn words(self) -> usize {
        self.rows * self.stride()
    }

    /// The words of one strip, with the rows that are not stored.
    pub fn strip_words(self) -> usize {
        self.padded_rows * self.width
    }
}
