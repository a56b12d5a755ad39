//! A matrix that is narrower than a vector, as strips whose widths are powers of two, which the kernels need.

use crate::arch::lanes::{LaneWord, MAX_LANES};

/// The rows that the buffer holds of a strip of `MAX_COLUMNS` columns.
pub const ROWS: usize = 256;
/// The matrix has fewer than `MAX_LANES` columns, so no greater power of two fits in it.
const MAX_COLUMNS: usize = MAX_LANES / 2;

// Nodes are split until they have at most `ROWS` rows, or fewer than four blocks. One column of a node must fit the buffer.
const _: () = assert!(2 * crate::kernel::blocks::MAX_BLOCK <= ROWS * MAX_COLUMNS);

/// `copy_columns` for some count of columns.
type CopyColumns<W> = fn(&mut [W], usize, &[W], usize);

/// Takes a strip, its first row and its width.
pub type StripWork<'a, W> = &'a dyn Fn(&mut [W], usize, usize);

/// Copies each strip of the matrix to the stack, hands it to `work`, and copies it back.
///
/// A strip holds whole nodes of `node_rows`, a power of two. It has fewer columns if `node_rows > ROWS`.
#[inline(never)]
pub fn for_each<W: LaneWord>(matrix: &mut [W], width: usize, node_rows: usize, work: StripWork<W>) {
    #[repr(align(64))]
    struct Aligned<W>([W; ROWS * MAX_COLUMNS]);
    let (Aligned(buffer), height) = (&mut Aligned([W::zero(); ROWS * MAX_COLUMNS]), node_rows.max(ROWS));
    for (first_row, rows) in (0..).step_by(height).zip(matrix.chunks_mut(width.saturating_mul(height))) {
        let (mut column, count) = (0, rows.len() / width);
        while column < width {
            let columns = 1usize << (width - column).min(buffer.len() / height).ilog2();
            let (strip, rows) = (&mut buffer[..count * columns], &mut rows[column..]);
            let copies: [CopyColumns<W>; MAX_COLUMNS.ilog2() as usize + 1] =
                [copy_columns::<W, 1>, copy_columns::<W, 2>, copy_columns::<W, 4>, copy_columns::<W, 8>];
            let copy = copies[columns.ilog2() as usize];
            copy(strip, columns, rows, width);
            work(strip, first_row, columns);
            copy(rows, width, strip, columns);
            column += columns;
        }
    }
}

/// Copies the first `COUNT` words of each row. A known count becomes a few moves, in place of a call.
fn copy_columns<W: Copy, const COUNT: usize>(to: &mut [W], to_width: usize, from: &[W], from_width: usize) {
    for (to, from) in to.chunks_mut(to_width).zip(from.chunks(from_width)) {
        to[..COUNT].copy_from_slice(&from[..COUNT]);
    }
}
