//! How the coefficients of one transform lie in memory.
//!
//! ```text
//!              <- width ->
//!            +------------+------------+------------+
//!   row 0    |  strip 0   |  strip 1   |  strip 2   |   coefficients 0 .. row_len
//!   row 1    |            |            |            |   coefficients row_len .. 2 row_len
//!   row 2    |            |            |            |
//!            + - - - - - -+- - - - - - + - - - - - -+   `rows` are stored
//!   row 3    :            :            :            :   `padded_rows` in all
//!            <-------------- row_len --------------->
//! ```
//!
//! The top `log2(padded_rows)` layers combine whole rows, so they treat each column alone. They run on one strip at a
//! time, while it is packed or reconstructed. Each row is then a node of its own, and the other layers run along it.

use crate::thresholds;

/// Rows, strips and segments all start at multiples of this many coefficients. 64 digits of any width fill whole limbs.
pub const GRAIN: usize = 64;
/// The shortest transform.
pub const MIN_TRANSFORM: usize = 2 * GRAIN;

/// A transform as a matrix.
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
        let rows = if len - rows * row_len < thresholds::least_truncation(word_bytes) { padded_rows } else { rows };
        // Each row costs some set-up, so neighbours are joined while the count of rows is even and a row fits a strip.
        // At least two rows remain, so that an operand's upper half of zeros can be skipped.
        let room = (widest >> row_len.trailing_zeros()).max(1);
        let joined = (rows | room | (padded_rows / 2)).trailing_zeros();
        let (row_len, rows, padded_rows) = (row_len << joined, rows >> joined, padded_rows >> joined);
        Self { row_len, rows, padded_rows, width: row_len.min(widest) }
    }

    /// The length of the transform.
    pub fn len(self) -> usize {
        self.row_len * self.padded_rows
    }

    /// The words from the start of one row to the next. Long rows get a gap, or a column would fall into one cache set.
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
