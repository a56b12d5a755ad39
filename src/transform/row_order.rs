//! The bit-reversal permutation of rows of several words.
//!
//! A tile holds runs of neighbouring rows, so that short rows share their cache lines and pages. The next pair of tiles
//! is fetched while this one is exchanged, since no processor can foresee where it lies.

use super::order::{self, Exchanges, reversed};
use crate::arch::isa::{Isa, multiversion};
use crate::arch::prefetch::prefetch;
use crate::thresholds::TRANSFORM_THREADS;
use core::cell::Cell;

/// The runs in a tile, and the rows in a run.
const SIDE: usize = 8;
/// The most bytes of a run that are fetched ahead. The processor follows a longer one by itself.
const FETCHED_BYTES: usize = 1024;

/// Permutes a power of two of rows, each of `width` words. It is compiled where the kernels are: see `select`.
#[cfg_attr(on_demand, inline)]
pub fn reverse_rows(isa: Isa, data: &mut [u32], width: usize) {
    match width {
        2 => reverse_arrays::<_, 2>(isa, data, TRANSFORM_THREADS),
        4 => reverse_arrays::<_, 4>(isa, data, TRANSFORM_THREADS),
        8 => reverse_arrays::<_, 8>(isa, data, TRANSFORM_THREADS),
        16 => reverse_arrays::<_, 16>(isa, data, TRANSFORM_THREADS),
        _ if data.len() / width < SIDE * SIDE => reverse_few(data, width),
        _ => order::exchange(data, data.len() / width / (SIDE * SIDE), TRANSFORM_THREADS, &|exchanges| {
            multiversion!(isa, exchange_tiles(exchanges, width))
        }),
    }
}

/// Permutes a power of two of rows whose `WIDTH` is a constant, which spares short rows their loops.
/// Threads pay from `shared_from` words.
pub fn reverse_arrays<W: Copy + Send, const WIDTH: usize>(isa: Isa, data: &mut [W], shared_from: usize) {
    match data.len() / (SIDE * SIDE * WIDTH) {
        0 => reverse_few(data, WIDTH),
        tiles => {
            order::exchange(data, tiles, shared_from, &|exchanges| multiversion!(isa, exchange_tiles(exchanges, WIDTH)))
        }
    }
}

/// Permutes rows one by one. It serves matrices with too few rows to fill a tile.
#[inline]
pub fn reverse_few<W>(data: &mut [W], width: usize) {
    let rows = data.len() / width;
    for (i, j) in (0..rows).map(|i| (i, reversed(i, rows.ilog2()))).filter(|(i, j)| i < j) {
        let (low, high) = data.split_at_mut(j * width);
        low[i * width..][..width].swap_with_slice(&mut high[..width]);
    }
}

#[inline(always)]
fn exchange_tiles<W: Copy + Send>(exchanges: Exchanges<W, SIDE>, width: usize) {
    let (mut pairs, run) = (exchanges.pairs().peekable(), SIDE * width);
    // Both tiles may lie in one region, and even be the same.
    let cells = |parts: [_; SIDE]| parts.map(|part: &mut [W]| Cell::from_mut(part).as_slice_of_cells());
    let (first, second) = (cells(exchanges.first.parts), exchanges.second.map(|region| cells(region.parts)));
    let (distinct, second) = (second.is_some(), second.unwrap_or(first));
    while let Some([i, j]) = pairs.next() {
        let [next_i, next_j] = pairs.peek().copied().unwrap_or([i, j]);
        let partners: [_; SIDE] = core::array::from_fn(|y| &second[reversed(y, SIDE.ilog2())][j * run..][..run]);
        for x in 0..SIDE {
            let fetched = run.min(FETCHED_BYTES / size_of::<W>());
            prefetch(&first[x][next_i * run..][..fetched]);
            prefetch(&second[x][next_j * run..][..fetched]);
            let (rows, place) = (&first[x][i * run..][..run], reversed(x, SIDE.ilog2()) * width);
            for (y, partner) in partners.iter().enumerate() {
                if distinct || i != j || x < reversed(y, SIDE.ilog2()) {
                    swap(&rows[y * width..][..width], &partner[place..][..width]);
                }
            }
        }
    }
}

#[inline(always)]
fn swap<W: Copy>(a: &[Cell<W>], b: &[Cell<W>]) {
    /// Swaps whole groups of `N` words, and returns the rest. All of a group is read first, so that it can be a vector.
    #[inline(always)]
    fn groups<W: Copy, const N: usize>([a, b]: [&[Cell<W>]; 2]) -> [&[Cell<W>]; 2] {
        let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<N>(), b.as_chunks::<N>());
        for (a, b) in a.iter().zip(b) {
            let (x, y): ([W; N], [W; N]) = (core::array::from_fn(|i| a[i].get()), core::array::from_fn(|i| b[i].get()));
            (0..N).for_each(|i| a[i].set(y[i]));
            (0..N).for_each(|i| b[i].set(x[i]));
        }
        [a_rest, b_rest]
    }
    groups::<W, 1>(groups::<W, 2>(groups::<W, 4>(groups::<W, 8>(groups::<W, 16>([a, b])))));
}
