//! Products modulo one prime, behind a trait that hides the arithmetic and the instruction set.
//!
//! A transform stops at leaves: remainders modulo `x^n - c`, where `n` is `LEAF` and `c` is a twiddle or its negative.
//! Term `k` of the product of two leaves is the sum of `a[i] * e[n + k - i]`, where `e` is `c b` followed by `b`.

use super::arithmetic::{LeafArithmetic, WordOf};
use super::schedule::{Nodes, PassBuffer, Schedule, Step, update, walk};
use super::truncated::{Scale, Strip};
use super::twiddles::RunBuffer;
use crate::arch::lanes::{LaneWord, Lanes, MAX_LANES, vectorize};
use crate::word::Modulus;
use alloc::sync::Arc;
use core::ops::Range;

/// The twiddles that are stored. Computing the others adds about 2% to a product, and spares the cache.
const STORED_TWIDDLES: usize = 1024;
/// The leaves whose `e` is written out before any is read. A load that straddles two fresh stores would wait for both.
const LEAF_BATCH: usize = 16;

/// The second factor of a product.
pub enum Partner<'a, W> {
    /// The first factor again.
    Same,
    /// Nodes still to be transformed, in place.
    Pending(&'a mut [W]),
    /// What `Kernel::forward` left.
    Ready(&'a [W]),
}

impl<W> Partner<'_, W> {
    /// The same factor, in a `range` of its words.
    #[inline]
    pub fn part(&mut self, range: Range<usize>) -> Partner<'_, W> {
        match self {
            Self::Same => Partner::Same,
            Self::Pending(words) => Partner::Pending(&mut words[range]),
            Self::Ready(words) => Partner::Ready(&words[range]),
        }
    }
}

/// The stages of a product modulo one prime. Lengths are multiples of two vectors.
pub trait Kernel<W>: Send + Sync {
    /// The most coefficients that a transform can have.
    fn capacity(&self) -> usize;
    /// The residue that undoes the scaling of a product with transforms of `len` coefficients.
    fn normalizer(&self, len: usize) -> u64;
    /// See `Schedule::forward_columns`.
    fn forward_columns(&self, rows: Strip<W>, filled: usize, wanted: Range<usize>);
    /// Undoes `forward_columns`, given the first `known` rows, which are more than half.
    fn inverse_columns(&self, rows: Strip<W>, known: usize, scale: Scale);
    /// See `Schedule::split_truncated`.
    fn split_flat(&self, data: &mut [W], filled: usize, wanted: usize);
    /// Finishes a product whose factors `split_flat` has left. Only the first `wanted` words of `b` are read.
    fn multiply_flat(&self, a: &mut [W], b: Partner<W>, wanted: usize, scale: Scale);
    /// Transforms nodes down to leaves.
    fn forward(&self, data: &mut [W], nodes: Nodes);
    /// Multiplies nodes: down to leaves and up again, each block while it is in the cache.
    fn multiply(&self, a: &mut [W], b: Partner<W>, nodes: Nodes);
    /// Does what `multiply` does for a sum of products. Each pair holds, from `offset` on, nodes that `forward` has left.
    fn sum_products(&self, sum: &mut [W], pairs: &[[&[W]; 2]], offset: usize, nodes: Nodes);
    /// Multiplies by `factor`, leaving integers in `0..p`.
    fn scale(&self, data: &mut [W], factor: u64);
    /// Fills each row with the next integers of `planes`, which lie `stride` words apart and have the weights 1,
    /// `weight`, `weight^2` and so on.
    fn join_pieces(&self, rows: Strip<W>, planes: &[W], stride: usize, weight: u64);
}

/// Makes a kernel for transforms of `len` coefficients, a power of two, or as many as the prime has roots for.
pub fn new_kernel<A: LeafArithmetic>(arithmetic: A, len: usize) -> Arc<dyn Kernel<WordOf<A>>> {
    let modulus = arithmetic.modulus();
    let log_order = (len / A::LEAF).max(2).ilog2().min(modulus.two_adicity());
    let root = modulus.pow(modulus.two_adic_root(), 1 << (modulus.two_adicity() - log_order));
    let schedule = Schedule::new(arithmetic, root, 1 << log_order, STORED_TWIDDLES);
    Arc::new(LeafKernel { schedule, capacity: A::LEAF << log_order, modulus })
}

struct LeafKernel<A: LeafArithmetic> {
    schedule: Schedule<A, true>,
    capacity: usize,
    modulus: Modulus,
}

#[repr(align(64))]
struct Extended<W>([W; (2 * LEAF_BATCH + 1) * MAX_LANES]);

impl<W: LaneWord> Extended<W> {
    #[inline(always)]
    fn new() -> Self {
        Self([W::zero(); (2 * LEAF_BATCH + 1) * MAX_LANES])
    }
}

impl<A: LeafArithmetic> LeafKernel<A> {
    /// `Kernel::multiply`, in the caller's buffers.
    fn multiply_nodes(
        &self,
        a: &mut [WordOf<A>],
        mut b: Partner<WordOf<A>>,
        nodes: Nodes,
        buffer: &mut PassBuffer<A>,
        extended: &mut Extended<WordOf<A>>,
    ) {
        let schedule = &self.schedule;
        walk(0..a.len(), nodes, A::LEAF, A::LEAF, &mut |step, range, nodes| {
            let a = &mut a[range.clone()];
            match step {
                Step::Split(len) => {
                    if let Partner::Pending(b) = &mut b {
                        schedule.pass::<false>(&mut b[range], nodes, len, buffer);
                    }
                    schedule.pass::<false>(a, nodes, len, buffer);
                }
                Step::Cached => {
                    let b = match &mut b {
                        Partner::Same => None,
                        Partner::Ready(b) => Some(&b[range]),
                        Partner::Pending(b) => {
                            schedule.layers::<false>(&mut b[range.clone()], nodes, A::LEAF, buffer);
                            Some(&b[range])
                        }
                    };
                    schedule.layers::<false>(a, nodes, A::LEAF, buffer);
                    self.leaves(a, b, nodes.split_to(A::LEAF).first, &mut buffer[0], extended);
                    schedule.layers::<true>(a, nodes, A::LEAF, buffer);
                }
                Step::Join(len) => schedule.pass::<true>(a, nodes, len, buffer),
            }
        });
    }

    /// Adds `terms` to `sum`. Both lie in the inverse range, and so does the result.
    fn add_into(&self, sum: &mut [WordOf<A>], terms: &[WordOf<A>]) {
        vectorize!(self.schedule.arithmetic.lanes(), {
            let (arithmetic, lanes) = (self.schedule.arithmetic, self.schedule.arithmetic.lanes());
            for (sum, terms) in sum.chunks_exact_mut(A::LANES).zip(terms.chunks_exact(A::LANES)) {
                let total = arithmetic.add(lanes.load(sum), lanes.load(terms));
                lanes.store(sum, total);
            }
        })
    }

    /// Multiplies the leaves of `a`, from number `first` on, by those of `b` or by themselves.
    #[inline(never)]
    fn leaves(
        &self,
        a: &mut [WordOf<A>],
        b: Option<&[WordOf<A>]>,
        first: usize,
        buffer: &mut RunBuffer<WordOf<A>>,
        Extended(extended): &mut Extended<WordOf<A>>,
    ) {
        vectorize!(self.schedule.arithmetic.lanes(), {
            let (arithmetic, n) = (self.schedule.arithmetic, A::LEAF);
            let lanes = arithmetic.lanes();
            let twiddles = self.schedule.twiddles[0].run(arithmetic, first / 2, a.len() / (2 * n), buffer);
            for (batch, a) in a.chunks_mut(LEAF_BATCH * n).enumerate() {
                let (first_pair, pairs) = (batch * LEAF_BATCH / 2, a.len() / (2 * n));
                let windows = extended[..4 * n * pairs].chunks_exact_mut(4 * n);
                let b = b.map_or(&*a, |b| &b[2 * n * first_pair..]);
                for (i, (b, window)) in b.chunks_exact(2 * n).zip(windows).enumerate() {
                    let w = arithmetic.splat(twiddles.at(first_pair + i));
                    for side in 0..2 {
                        for vector in 0..n / A::LANES {
                            let (at, place) = (side * n + vector * A::LANES, 2 * side * n + vector * A::LANES);
                            let y = arithmetic.settle(lanes.load(&b[at..]));
                            lanes.store(&mut window[place + n..], y);
                            if n > 1 {
                                lanes.store(&mut window[place..], arithmetic.wrap(y, w, side == 1));
                            }
                        }
                    }
                }
                if !arithmetic.takes_unsettled() {
                    update!(arithmetic, [a] => [arithmetic.settle(a)]);
                }
                // The sums wait in the window until a pass of their own reduces them. One long chain of operations for each
                // leaf would keep the processor from working on several leaves at once.
                for (i, a) in a.chunks_exact(n).enumerate().take(LEAF_BATCH) {
                    let (window, mut sums) =
                        (&mut extended[2 * n * i..][..2 * n + 1], [LaneWord::zero(); 2 * MAX_LANES]);
                    for at in (0..n).step_by(A::LANES) {
                        let [low, high] = arithmetic.leaf(a, &window[at..]);
                        lanes.store(&mut sums[at..], low);
                        lanes.store(&mut sums[n + at..], high);
                    }
                    window[..2 * n].copy_from_slice(&sums[..2 * n]);
                }
                for (a, sums) in a.chunks_exact_mut(n).zip(extended.chunks_exact(2 * n)) {
                    for at in (0..n).step_by(A::LANES) {
                        lanes.store(
                            &mut a[at..],
                            arithmetic.reduce_leaf([lanes.load(&sums[at..]), lanes.load(&sums[n + at..])]),
                        );
                    }
                }
            }
        })
    }
}

impl<A: LeafArithmetic> Kernel<WordOf<A>> for LeafKernel<A> {
    fn capacity(&self) -> usize {
        self.capacity
    }

    fn normalizer(&self, len: usize) -> u64 {
        let inverse = self.modulus.value - (self.modulus.value >> (len / A::LEAF).trailing_zeros());
        self.modulus.mul(inverse, self.schedule.arithmetic.leaf_divisor())
    }

    fn forward_columns(&self, rows: Strip<WordOf<A>>, filled: usize, wanted: Range<usize>) {
        self.schedule.forward_columns(rows, 0, filled, wanted);
    }

    fn inverse_columns(&self, rows: Strip<WordOf<A>>, known: usize, scale: Scale) {
        let invert = &mut |rows: &mut [&mut [WordOf<A>]], node| self.schedule.inverse_all_columns(rows, node);
        self.schedule.inverse_truncated(rows, known, scale, invert);
    }

    fn split_flat(&self, data: &mut [WordOf<A>], filled: usize, wanted: usize) {
        self.schedule.split_truncated(data, filled, wanted);
    }

    fn multiply_flat(&self, a: &mut [WordOf<A>], mut b: Partner<WordOf<A>>, wanted: usize, scale: Scale) {
        let (buffer, extended, half) = (&mut [None, None], &mut Extended::new(), a.len() / 2);
        // Short passes wait on each other, so both halves go through them together if they can.
        if wanted == a.len() {
            self.multiply_nodes(a, b, Nodes { first: 0, len: half }, buffer, extended);
            return self.schedule.inverse_truncated(a, wanted, scale, &mut |_, _| {});
        }
        self.schedule.inverse_truncated(a, wanted, scale, &mut |a, first| {
            let len = a.len();
            self.multiply_nodes(a, b.part(first * len..(first + 1) * len), Nodes { first, len }, buffer, extended);
        });
    }

    fn forward(&self, data: &mut [WordOf<A>], nodes: Nodes) {
        let buffer = &mut [None, None];
        walk(0..data.len(), nodes, A::LEAF, A::LEAF, &mut |step, range, nodes| match step {
            Step::Split(len) => self.schedule.pass::<false>(&mut data[range], nodes, len, buffer),
            Step::Cached => self.schedule.layers::<false>(&mut data[range], nodes, A::LEAF, buffer),
            Step::Join(_) => {}
        });
    }

    fn multiply(&self, a: &mut [WordOf<A>], b: Partner<WordOf<A>>, nodes: Nodes) {
        self.multiply_nodes(a, b, nodes, &mut [None, None], &mut Extended::new());
    }

    fn sum_products(&self, sum: &mut [WordOf<A>], pairs: &[[&[WordOf<A>]; 2]], offset: usize, nodes: Nodes) {
        let (schedule, buffer) = (&self.schedule, &mut [None, None]);
        let (extended, Extended(spare)) = (&mut Extended::new(), &mut Extended::new());
        walk(0..sum.len(), nodes, A::LEAF, A::LEAF, &mut |step, range, nodes| match step {
            Step::Split(_) => {}
            Step::Cached => {
                let (block, first_leaf) = (&mut sum[range.clone()], nodes.split_to(A::LEAF).first);
                for (leaf, sum) in (0..).step_by(2 * LEAF_BATCH).zip(block.chunks_mut(2 * LEAF_BATCH * A::LEAF)) {
                    let (start, len) = (offset + range.start + leaf * A::LEAF, sum.len());
                    for (index, [a, b]) in pairs.iter().enumerate() {
                        let product = if index == 0 { &mut *sum } else { &mut spare[..len] };
                        product.copy_from_slice(&a[start..][..len]);
                        self.leaves(product, Some(&b[start..][..len]), first_leaf + leaf, &mut buffer[0], extended);
                        if index > 0 {
                            self.add_into(sum, spare);
                        }
                    }
                }
                schedule.layers::<true>(block, nodes, A::LEAF, buffer);
            }
            Step::Join(len) => schedule.pass::<true>(&mut sum[range], nodes, len, buffer),
        });
    }

    fn scale(&self, data: &mut [WordOf<A>], factor: u64) {
        self.schedule.scale(data, factor);
    }

    fn join_pieces(&self, rows: Strip<WordOf<A>>, planes: &[WordOf<A>], stride: usize, weight: u64) {
        vectorize!(
            self.schedule.arithmetic.lanes(),
            match planes.len().div_ceil(stride) {
                1 => join_pieces::<A, 1>(self.schedule.arithmetic, rows, planes, stride, weight),
                2 => join_pieces::<A, 2>(self.schedule.arithmetic, rows, planes, stride, weight),
                3 => join_pieces::<A, 3>(self.schedule.arithmetic, rows, planes, stride, weight),
                _ => join_pieces::<A, 4>(self.schedule.arithmetic, rows, planes, stride, weight),
            }
        )
    }
}

/// Horner's rule, with the forward butterfly as a multiply-add. Pieces are below `p`, so each sum stays in the forward
/// range without tightening.
#[inline(always)]
fn join_pieces<A: LeafArithmetic, const PIECES: usize>(
    arithmetic: A,
    rows: Strip<WordOf<A>>,
    planes: &[WordOf<A>],
    stride: usize,
    weight: u64,
) {
    let (lanes, weight) = (arithmetic.lanes(), arithmetic.constant(if PIECES > 1 { weight } else { 0 }));
    for (index, row) in rows.iter_mut().enumerate() {
        let len = row.len();
        let planes: [_; PIECES] = core::array::from_fn(|piece| &planes[piece * stride + index * len..][..len]);
        for (i, words) in row.chunks_exact_mut(A::LANES).enumerate() {
            let mut sum = arithmetic.lift(lanes.load(&planes[PIECES - 1][i * A::LANES..]));
            for plane in planes[..PIECES - 1].iter().rev() {
                [sum, _] = arithmetic.forward(arithmetic.lift(lanes.load(&plane[i * A::LANES..])), sum, weight, false);
            }
            lanes.store(words, sum);
        }
    }
}
