//! A matrix of any width, as strips whose widths are powers of two, which the kernels need.

use crate::arch::lanes::LaneWord;

/// The rows in a strip of the greatest width.
pub const ROWS: usize = 256;
const WIDEST: usize = 16;

/// Copies each strip of the matrix to the stack, hands it to `work` with its first row and its width, and copies it back.
///
/// A strip holds whole nodes of `node_rows`, a power of two. It is narrower if they are longer than `ROWS`.
#[inline(never)]
pub fn for_each<W: LaneWord>(matrix: &mut [W], width: usize, node_rows: usize, work: &dyn Fn(&mut [W], usize, usize)) {
    #[repr(align(64))]
    struct Aligned<W>([W; ROWS * WIDEST]);
    let (Aligned(buffer), height) = (&mut Aligned([W::zero(); ROWS * WIDEST]), node_rows.max(ROWS));
    for (first_row, rows) in (0..).step_by(height).zip(matrix.chunks_mut(width.saturating_mul(height))) {
        let mut column = 0;
        while column < width {
            let strip = match (width - column).min(buffer.len() / height) {
                WIDEST.. => strip::<W, WIDEST>,
                8.. => strip::<W, 8>,
                4.. => strip::<W, 4>,
                2.. => strip::<W, 2>,
                _ => strip::<W, 1>,
            };
            column += strip(&mut rows[column..], width, buffer, &|strip, width| work(strip, first_row, width));
        }
    }
}

/// Works on the first `WIDTH` words of each row, and returns that width.
fn strip<W: Copy, const WIDTH: usize>(
    rows: &mut [W],
    stride: usize,
    buffer: &mut [W],
    work: &dyn Fn(&mut [W], usize),
) -> usize {
    let strip = &mut buffer.as_chunks_mut::<WIDTH>().0[..rows.len().div_ceil(stride)];
    for (piece, row) in strip.iter_mut().zip(rows.chunks(stride)) {
        piece.copy_from_slice(&row[..WIDTH]);
    }
    work(strip.as_flattened_mut(), WIDTH);
    for (piece, row) in strip.iter().zip(rows.chunks_mut(stride)) {
        row[..WIDTH].copy_from_slice(piece);
    }
    WIDTH
}
