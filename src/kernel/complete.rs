//! Transforms carried past the leaves to single values, from and to plain residues.
//!
//! The conversions ride on the first and the last pass. No branch or address here depends on the data.

use super::arithmetic::{Arithmetic, Twiddle, Vector, WordOf};
use super::schedule::{Nodes, Schedule, Step, butterflies, update};
use super::twiddles::RunBuffer;
use crate::lanes::{Lanes, ShuffleLanes, vectorize};
use alloc::boxed::Box;

/// The vectors that go through the last layers together, in registers: two nodes of four.
pub const GROUP: usize = 8;

/// An arithmetic that converts from and to plain words.
pub trait PlainArithmetic: Arithmetic<Lanes: ShuffleLanes> {
    /// Whether `mul` takes any word as it is.
    const MULTIPLIES_WORDS: bool;

    /// Takes any word to the inverse range.
    fn accept(self, word: Vector<Self>) -> Vector<Self>;
    /// Takes the forward range to integers in `0..p`.
    fn release(self, x: Vector<Self>) -> Vector<Self>;
    /// Multiplies any two words, giving what `mul` would.
    fn mul_words(self, x: Vector<Self>, y: Vector<Self>) -> Vector<Self>;
}

/// Equally long pieces of the quarters of a node.
pub type Quarters<'a, W> = [&'a mut [W]; 4];

/// The stages of a transform down to nodes of a fixed length. Lengths are whole vectors.
pub trait Transform<W>: Send + Sync {
    /// The least length that `split` and `join` take.
    fn least_split(&self) -> usize;
    /// Takes plain words to the inverse range.
    fn accept(&self, data: &mut [W]);
    /// The top two layers of a node of plain words.
    fn split(&self, quarters: Quarters<W>, node: usize);
    /// The top two layers of an inner node, or back if `inverse`.
    fn pass(&self, quarters: Quarters<W>, node: usize, inverse: bool);
    /// Finishes the transforms of nodes, to plain residues.
    fn forward(&self, data: &mut [W], nodes: Nodes);
    /// Undoes `forward`, from plain words to the inverse range.
    fn inverse(&self, data: &mut [W], nodes: Nodes);
    /// Undoes `split` and multiplies by `factor`, to plain residues.
    fn join(&self, quarters: Quarters<W>, node: usize, factor: u64);
    /// Multiplies by `factor`, from the inverse range to plain residues.
    fn scale(&self, data: &mut [W], factor: u64);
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
    /// The layer that splits `NODES` nodes in each pair of vectors. `first` is the group's first node of four vectors.
    ///
    /// A zip moves the top bit of the lane number into the choice of vector, and that choice into the bottom bit of the
    /// lane number. So lanes that must meet are in different vectors, and their twiddles repeat across the lanes.
    /// One zip more than there are such layers restores the order.
    #[inline(always)]
    fn lane_layer<const INVERSE: bool, const NODES: usize>(
        (arithmetic, leaf): (A, usize),
        group: &mut [Vector<A>; GROUP],
        (table, first): (Twiddle<&[WordOf<A>]>, usize),
    ) {
        if NODES > A::LANES {
            return;
        }
        let (lanes, pairs) = (arithmetic.lanes(), group.as_chunks_mut::<2>().0);
        if !INVERSE {
            for pair in &mut *pairs {
                *pair = lanes.zip(pair[0], pair[1]);
            }
        }
        if 2 * A::LANES / NODES > leaf {
            // Every other layer tightens, among them the one next to the layers of whole vectors.
            let tighten = NODES == 2 || NODES == 8;
            let [values, companions] = [table.value, table.companion].map(|all| &all[2 * NODES * first..][..4 * NODES]);
            for (i, pair) in pairs.iter_mut().enumerate() {
                let value = lanes.repeat(&values[i * NODES..][..NODES]);
                let (w, [x, y]) =
                    (Twiddle { value, companion: lanes.repeat(&companions[i * NODES..][..NODES]) }, *pair);
                *pair =
                    if INVERSE { arithmetic.inverse(x, y, w, tighten) } else { arithmetic.forward(x, y, w, tighten) };
            }
        }
        if INVERSE {
            for pair in pairs {
                *pair = lanes.unzip(pair[0], pair[1]);
            }
        }
    }

    /// The two layers that split nodes of four vectors into single ones.
    #[inline(always)]
    fn vector_layers<const INVERSE: bool>(
        arithmetic: A,
        group: &mut [Vector<A>; GROUP],
        (table, first): (Twiddle<&[WordOf<A>]>, usize),
    ) {
        for (node, quarters) in (first..first + 2).zip(group.as_chunks_mut::<4>().0) {
            let [w, left, right] = [table.at(node), table.at(2 * node), table.at(2 * node + 1)];
            let w = [arithmetic.splat(w), arithmetic.splat(left), arithmetic.splat(right)];
            *quarters = butterflies::<A, INVERSE>(arithmetic, *quarters, w);
        }
    }

    /// From nodes of four vectors, from number `first` on, to plain residues. Or back, if `INVERSE`.
    #[inline(never)]
    fn finish<const INVERSE: bool>(&self, data: &mut [WordOf<A>], first: usize) {
        vectorize!(self.schedule.arithmetic.lanes(), {
            let (arithmetic, twiddles) = (self.schedule.arithmetic, &self.schedule.twiddles[INVERSE as usize]);
            let (lanes, settings, buffer) = (arithmetic.lanes(), (arithmetic, self.leaf), &mut None);
            let depth = 2 + A::LANES.ilog2() - self.leaf.ilog2();
            for (index, words) in data.chunks_exact_mut(GROUP * A::LANES).enumerate() {
                let subtree = twiddles.subtree(arithmetic, (first + 2 * index, depth), buffer);
                let group = &mut [lanes.load(words); GROUP];
                for (i, x) in group.iter_mut().enumerate() {
                    *x = lanes.load(&words[i * A::LANES..]);
                }
                if INVERSE {
                    for pair in group.as_chunks_mut::<2>().0 {
                        *pair = lanes.unzip(arithmetic.accept(pair[0]), arithmetic.accept(pair[1]));
                    }
                    Self::lane_layer::<true, 16>(settings, group, subtree);
                    Self::lane_layer::<true, 8>(settings, group, subtree);
                    Self::lane_layer::<true, 4>(settings, group, subtree);
                    Self::lane_layer::<true, 2>(settings, group, subtree);
                    Self::vector_layers::<true>(arithmetic, group, subtree);
                } else {
                    Self::vector_layers::<false>(arithmetic, group, subtree);
                    Self::lane_layer::<false, 2>(settings, group, subtree);
                    Self::lane_layer::<false, 4>(settings, group, subtree);
                    Self::lane_layer::<false, 8>(settings, group, subtree);
                    Self::lane_layer::<false, 16>(settings, group, subtree);
                    for pair in group.as_chunks_mut::<2>().0 {
                        *pair = lanes.zip(arithmetic.release(pair[0]), arithmetic.release(pair[1]));
                    }
                }
                for (i, &x) in group.iter().enumerate() {
                    lanes.store(&mut words[i * A::LANES..], x);
                }
            }
        })
    }

    fn transform<const INVERSE: bool>(&self, data: &mut [WordOf<A>], nodes: Nodes) {
        let grouped = self.leaf <= A::LANES && data.len() >= GROUP * A::LANES;
        let leaf = if grouped { 4 * A::LANES } else { self.leaf };
        let finish = |data: &mut [WordOf<A>], nodes: Nodes| match grouped {
            true => self.finish::<INVERSE>(data, nodes.split_to(leaf).first),
            false if INVERSE => self.accept(data),
            false => self.scale(data, 1),
        };
        if nodes.len == leaf {
            return finish(data, nodes);
        }
        let (schedule, buffer) = (&self.schedule, &mut [RunBuffer::new(), RunBuffer::new()]);
        Schedule::<A>::walk(0, data.len(), nodes, leaf, &mut |step, range, nodes| {
            let data = &mut data[range];
            match (step, INVERSE) {
                (Step::Split(len), false) | (Step::Join(len), true) => {
                    schedule.pass::<INVERSE>(data, nodes, len, buffer)
                }
                (Step::Block, false) => {
                    schedule.layers::<INVERSE>(data, nodes, leaf, buffer);
                    finish(data, nodes);
                }
                (Step::Block, true) => {
                    finish(data, nodes);
                    schedule.layers::<INVERSE>(data, nodes, leaf, buffer);
                }
                _ => {}
            }
        });
    }
}

impl<A: PlainArithmetic> Transform<WordOf<A>> for Complete<A> {
    fn least_split(&self) -> usize {
        4 * self.leaf.max(4 * A::LANES)
    }

    fn accept(&self, data: &mut [WordOf<A>]) {
        vectorize!(self.schedule.arithmetic.lanes(), {
            let arithmetic = self.schedule.arithmetic;
            update!(arithmetic, [data] => [arithmetic.accept(data)]);
        })
    }

    fn split(&self, [a, b, c, d]: Quarters<WordOf<A>>, node: usize) {
        vectorize!(self.schedule.arithmetic.lanes(), {
            let arithmetic = self.schedule.arithmetic;
            let w = self.schedule.twiddles[0].family(arithmetic, node);
            update!(arithmetic, [a, b, c, d] => {
                let [c, d] = if A::MULTIPLIES_WORDS { [c, d] } else { [arithmetic.accept(c), arithmetic.accept(d)] };
                butterflies::<A, false>(arithmetic, [arithmetic.accept(a), arithmetic.accept(b), c, d], w)
            });
        })
    }

    fn pass(&self, mut quarters: Quarters<WordOf<A>>, node: usize, inverse: bool) {
        if inverse {
            self.schedule.radix4_rows::<true>(&mut quarters, node);
        } else {
            self.schedule.radix4_rows::<false>(&mut quarters, node);
        }
    }

    fn forward(&self, data: &mut [WordOf<A>], nodes: Nodes) {
        self.transform::<false>(data, nodes);
    }

    fn inverse(&self, data: &mut [WordOf<A>], nodes: Nodes) {
        self.transform::<true>(data, nodes);
    }

    /// Three of the four results pass a twiddle on their way, which takes the factor along.
    fn join(&self, [a, b, c, d]: Quarters<WordOf<A>>, node: usize, factor: u64) {
        vectorize!(self.schedule.arithmetic.lanes(), {
            let arithmetic = self.schedule.arithmetic;
            let (factor, mut scaled) =
                (arithmetic.constant(factor), self.schedule.twiddles[1].family(arithmetic, node));
            let w = scaled[0];
            for w in &mut scaled {
                *w = arithmetic.prepare(arithmetic.mul(w.value, factor));
            }
            update!(arithmetic, [a, b, c, d] => {
                let ([a, b], [c, d]) = (arithmetic.inverse(a, b, scaled[1], false), arithmetic.inverse(c, d, scaled[2], false));
                let ([a, c], [b, d]) = (arithmetic.inverse(a, c, scaled[0], true), arithmetic.inverse(b, d, w, true));
                let a = arithmetic.mul(a, factor);
                [arithmetic.residue(a), arithmetic.residue(b), arithmetic.residue(c), arithmetic.residue(d)]
            });
        })
    }

    fn scale(&self, data: &mut [WordOf<A>], factor: u64) {
        self.schedule.scale(data, factor);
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
