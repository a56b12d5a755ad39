//! Transforms carried past the leaves to single values, from and to plain residues.
//!
//! No branch or address here depends on the data.

use super::arithmetic::{Arithmetic, Vector, WordOf};
use super::columns::Rows;
use super::schedule::{Nodes, Schedule, Step, update};
use super::twiddles::RunBuffer;
use crate::lanes::{Lanes, ShuffleLanes, vectorize};
use alloc::boxed::Box;

/// An arithmetic that converts from and to plain words.
pub trait PlainArithmetic: Arithmetic<Lanes: ShuffleLanes> {
    /// Takes any word to the inverse range.
    fn accept(self, word: Vector<Self>) -> Vector<Self>;
    /// Takes the forward range to integers in `0..p`.
    fn release(self, x: Vector<Self>) -> Vector<Self>;
    /// Multiplies any two words, giving what `mul` would.
    fn mul_words(self, x: Vector<Self>, y: Vector<Self>) -> Vector<Self>;
}

/// The stages of a transform down to nodes of a fixed length. Lengths are multiples of two vectors.
pub trait Transform<W>: Send + Sync {
    /// Transforms one node of plain words.
    fn forward(&self, data: &mut [W], node: usize);
    /// Undoes `forward`, and multiplies by `factor` in place of dividing by the length.
    fn inverse(&self, data: &mut [W], node: usize, factor: u64);
    /// The top layers of `forward`, for `forward_row` to finish.
    fn forward_columns(&self, rows: Rows<W>, node: usize);
    fn forward_row(&self, row: &mut [W], node: usize);
    /// The bottom layers of `inverse`, for `inverse_columns` to finish.
    fn inverse_row(&self, row: &mut [W], node: usize);
    fn inverse_columns(&self, rows: Rows<W>, node: usize, factor: u64);
    /// Sets `a` to `ab`.
    fn mul(&self, a: &mut [W], b: &[W]);
    /// Adds `ab` to `sum`.
    fn mul_add(&self, sum: &mut [W], a: &[W], b: &[W]);
}

/// Makes a transform that stops at nodes of `leaf` words. See `Schedule::new` for `root` and `order`.
pub fn new_transform<A: PlainArithmetic>(
    arithmetic: A,
    root: u64,
    order: usize,
    leaf: usize,
) -> Box<dyn Transform<WordOf<A>>> {
    /// Enough for a negacyclic transform of 2^16 words. Beyond that the tables would only crowd the cache.
    const STORED_TWIDDLES: usize = 1 << 16;
    let stored = if order > 2 * STORED_TWIDDLES { STORED_TWIDDLES / 16 } else { STORED_TWIDDLES };
    Box::new(Complete { schedule: Schedule::new(arithmetic, root, order, stored), leaf })
}

struct Complete<A: PlainArithmetic> {
    schedule: Schedule<A>,
    leaf: usize,
}

impl<A: PlainArithmetic> Complete<A> {
    fn accept(&self, data: &mut [WordOf<A>]) {
        vectorize!(self.schedule.arithmetic.lanes(), {
            let arithmetic = self.schedule.arithmetic;
            update!(arithmetic, [data] => [arithmetic.accept(data)]);
        })
    }

    /// The layer that splits each of `NODES` nodes in a pair of vectors.
    ///
    /// A zip moves the top bit of the lane number into the choice of vector, and that choice into the bottom bit of the
    /// lane number. So lanes that must meet are in different vectors, and their twiddles repeat across the lanes.
    /// One zip more than there are such layers restores the order.
    #[inline(always)]
    fn lane_layer<const INVERSE: bool, const NODES: usize>(&self, data: &mut [WordOf<A>], first_pair: usize) {
        if NODES > A::LANES {
            return;
        }
        let (arithmetic, twiddles) = (self.schedule.arithmetic, &self.schedule.twiddles[INVERSE as usize]);
        let (lanes, last) = (arithmetic.lanes(), NODES == A::LANES);
        let splits = 2 * A::LANES / NODES > self.leaf;
        // Every other layer tightens, among them the one next to the passes over whole vectors.
        let tighten = NODES == 2 || NODES == 8;
        for (i, pair) in data.chunks_exact_mut(2 * A::LANES).enumerate() {
            let [mut x, mut y] = [lanes.load(pair), lanes.load(&pair[A::LANES..])];
            if !INVERSE {
                [x, y] = lanes.zip(x, y);
            } else if last {
                [x, y] = lanes.unzip(arithmetic.accept(x), arithmetic.accept(y));
            }
            if splits {
                let w = twiddles.repeat::<NODES>(arithmetic, (first_pair + i) * NODES);
                [x, y] =
                    if INVERSE { arithmetic.inverse(x, y, w, tighten) } else { arithmetic.forward(x, y, w, tighten) };
            }
            if INVERSE {
                [x, y] = lanes.unzip(x, y);
            } else if last {
                [x, y] = lanes.zip(arithmetic.release(x), arithmetic.release(y));
            }
            lanes.store(pair, x);
            lanes.store(&mut pair[A::LANES..], y);
        }
    }

    /// From nodes of a vector or more to plain residues, or back.
    fn finish<const INVERSE: bool>(&self, data: &mut [WordOf<A>], nodes: Nodes) {
        vectorize!(self.schedule.arithmetic.lanes(), {
            let arithmetic = self.schedule.arithmetic;
            if self.leaf >= A::LANES {
                update!(arithmetic, [data] => [if INVERSE { arithmetic.accept(data) } else { arithmetic.release(data) }]);
                return;
            }
            let first_pair = nodes.split_to(2 * A::LANES).first;
            if INVERSE {
                self.lane_layer::<true, 16>(data, first_pair);
                self.lane_layer::<true, 8>(data, first_pair);
                self.lane_layer::<true, 4>(data, first_pair);
                self.lane_layer::<true, 2>(data, first_pair);
            } else {
                self.lane_layer::<false, 2>(data, first_pair);
                self.lane_layer::<false, 4>(data, first_pair);
                self.lane_layer::<false, 8>(data, first_pair);
                self.lane_layer::<false, 16>(data, first_pair);
            }
        })
    }

    fn row<const INVERSE: bool>(&self, data: &mut [WordOf<A>], node: usize) {
        let (schedule, buffer) = (&self.schedule, &mut [RunBuffer::new(), RunBuffer::new()]);
        let (len, leaf) = (data.len(), self.leaf.max(A::LANES));
        Schedule::<A>::walk(0, len, Nodes { first: node, len }, leaf, &mut |step, range, nodes| {
            let data = &mut data[range];
            match (step, INVERSE) {
                (Step::Split(len), false) | (Step::Join(len), true) => {
                    schedule.pass::<INVERSE>(data, nodes, len, buffer)
                }
                (Step::Block, false) => {
                    schedule.layers::<INVERSE>(data, nodes, leaf, buffer);
                    self.finish::<INVERSE>(data, nodes);
                }
                (Step::Block, true) => {
                    self.finish::<INVERSE>(data, nodes);
                    schedule.layers::<INVERSE>(data, nodes, leaf, buffer);
                }
                _ => {}
            }
        });
    }
}

impl<A: PlainArithmetic> Transform<WordOf<A>> for Complete<A> {
    fn forward(&self, data: &mut [WordOf<A>], node: usize) {
        self.accept(data);
        self.row::<false>(data, node);
    }

    fn inverse(&self, data: &mut [WordOf<A>], node: usize, factor: u64) {
        self.row::<true>(data, node);
        self.schedule.scale(data, factor);
    }

    fn forward_columns(&self, rows: Rows<WordOf<A>>, node: usize) {
        rows.iter_mut().for_each(|row| self.accept(row));
        let len = rows.len();
        self.schedule.forward_columns(rows, node, len, 0..len);
    }

    fn forward_row(&self, row: &mut [WordOf<A>], node: usize) {
        self.row::<false>(row, node);
    }

    fn inverse_row(&self, row: &mut [WordOf<A>], node: usize) {
        self.row::<true>(row, node);
    }

    fn inverse_columns(&self, rows: Rows<WordOf<A>>, node: usize, factor: u64) {
        self.schedule.inverse_all_columns(rows, node);
        rows.iter_mut().for_each(|row| self.schedule.scale(row, factor));
    }

    fn mul(&self, a: &mut [WordOf<A>], b: &[WordOf<A>]) {
        vectorize!(self.schedule.arithmetic.lanes(), {
            let (arithmetic, lanes) = (self.schedule.arithmetic, self.schedule.arithmetic.lanes());
            for (a, b) in a.chunks_exact_mut(A::LANES).zip(b.chunks_exact(A::LANES)) {
                let product = arithmetic.mul_words(lanes.load(a), lanes.load(b));
                lanes.store(a, arithmetic.residue(product));
            }
        })
    }

    fn mul_add(&self, sum: &mut [WordOf<A>], a: &[WordOf<A>], b: &[WordOf<A>]) {
        vectorize!(self.schedule.arithmetic.lanes(), {
            let (arithmetic, lanes) = (self.schedule.arithmetic, self.schedule.arithmetic.lanes());
            let factors = a.chunks_exact(A::LANES).zip(b.chunks_exact(A::LANES));
            for (sum, (a, b)) in sum.chunks_exact_mut(A::LANES).zip(factors) {
                let product = arithmetic.mul_words(lanes.load(a), lanes.load(b));
                let total = arithmetic.add(arithmetic.accept(lanes.load(sum)), product);
                lanes.store(sum, arithmetic.residue(total));
            }
        })
    }
}
