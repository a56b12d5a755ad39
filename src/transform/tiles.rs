//! The bit-reversal permutation of single words, by square tiles that are transposed in vectors.

use super::order::{self, Exchanges, reversed};
use super::row_order::reverse_few;
use crate::Word;
use crate::arch::isa::{Isa, dispatch};
use crate::arch::lanes::{LaneWord, MAX_LANES, ShuffleLanes, vectorize};
use crate::arch::prefetch::prefetch;
use crate::arch::scalar::Scalar;
use crate::thresholds::TRANSFORM_THREADS;
use core::marker::PhantomData;

/// The rows and the columns of a tile.
const SIDE: usize = MAX_LANES;

#[repr(align(64))]
struct Tile<W>([[W; SIDE]; SIDE]);

/// Permutes a power of two of words.
pub fn reverse_words<W: Word>(isa: Isa, data: &mut [W]) {
    if data.len() < SIDE * SIDE {
        reverse_few(data, 1);
    } else if const { size_of::<W>() == 4 } {
        reverse32(isa, bytemuck::cast_slice_mut(W::bytes_mut(data)));
    } else {
        reverse64(isa, bytemuck::cast_slice_mut(W::bytes_mut(data)));
    }
}

// These two are compiled where the kernels are: see `select`.
#[cfg_attr(on_demand, inline)]
fn reverse32(isa: Isa, data: &mut [u32]) {
    dispatch!(isa, lanes => reverse(lanes.cast::<u32>(), data), portable => reverse(Scalar(PhantomData), data));
}

#[cfg_attr(on_demand, inline)]
fn reverse64(isa: Isa, data: &mut [u64]) {
    dispatch!(isa, lanes => reverse(lanes, data), portable => reverse(Scalar(PhantomData), data));
}

fn reverse<L: ShuffleLanes>(lanes: L, data: &mut [L::Word]) {
    // Data of this length may lie in the cache of another thread, if it is in any.
    let uncached = data.len() >= TRANSFORM_THREADS;
    order::exchange(data, data.len() / (SIDE * SIDE), TRANSFORM_THREADS, &|mut exchanges: Exchanges<_, SIDE>| {
        vectorize!(lanes, {
            let [from_first, from_second] = &mut [(); 2].map(|()| Tile([[L::Word::zero(); SIDE]; SIDE]));
            let mut pairs = exchanges.pairs().peekable();
            while let Some([i, j]) = pairs.next() {
                let (first, second) = (&mut exchanges.first, &mut exchanges.second);
                let next = pairs.peek().filter(|_| uncached);
                next.inspect(|[i, _]| first.parts.iter().for_each(|part| prefetch(&part[i * SIDE..][..SIDE])));
                read_transposed(lanes, &first.parts, i, from_first);
                let other = second.as_mut().unwrap_or(first);
                read_transposed(lanes, &other.parts, j, from_second);
                next.inspect(|[_, j]| other.parts.iter().for_each(|part| prefetch(&part[j * SIDE..][..SIDE])));
                write(&mut other.parts, j, from_first);
                write(&mut first.parts, i, from_second);
            }
        })
    });
}

/// Reads a tile with its rows in bit-reversed order, and transposes it. Rounds of zips transpose a square of vectors.
#[inline(always)]
fn read_transposed<L: ShuffleLanes>(lanes: L, parts: &[&mut [L::Word]; SIDE], place: usize, tile: &mut Tile<L::Word>) {
    let n = L::COUNT;
    for row in (0..SIDE / n).map(|i| i * n) {
        for column in (0..SIDE / n).map(|i| i * n) {
            let mut square = [lanes.splat(L::Word::zero()); SIDE];
            for i in 0..n {
                square[i] = lanes.load(&parts[reversed(row + i, SIDE.ilog2())][place * SIDE..][..SIDE][column..]);
            }
            for _ in 0..n.ilog2() {
                let before = square;
                for i in 0..n / 2 {
                    [square[2 * i], square[2 * i + 1]] = lanes.zip(before[i], before[i + n / 2]);
                }
            }
            for (i, &vector) in square[..n].iter().enumerate() {
                lanes.store(&mut tile.0[column + i][row..], vector);
            }
        }
    }
}

/// Writes a tile with its rows in bit-reversed order.
#[inline(always)]
fn write<W: Copy>(parts: &mut [&mut [W]; SIDE], place: usize, tile: &Tile<W>) {
    for (i, part) in parts.iter_mut().enumerate() {
        part[place * SIDE..][..SIDE].copy_from_slice(&tile.0[reversed(i, SIDE.ilog2())]);
    }
}
