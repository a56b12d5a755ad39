//! The order in which a transform's butterflies run: depth first until the nodes fit the first-level cache, and then
//! breadth first.
//!
//! A *butterfly* takes word `i` of both halves of a node, `(x, y)`, to `(x + wy, x - wy)`, where `w` is the node's twiddle. The
//! inverse one gives `(x + y, (x - y) / w)`, which is twice the original. A *layer* splits each node once. A *pass* does two
//! layers for one load and store of each word, or one layer if their count is odd.
//!
//! Lengths are powers of two, and every node that is made here holds whole vectors.

use super::arithmetic::{Arithmetic, PrimeField, ResidueOf, Twiddle, Vector, WordOf};
use super::twiddles::{MAX_RUN, RunBuffer, Twiddles};
use crate::arch::lanes::{Lanes, inline_in_release, vectorize};
use core::ops::Range;

/// The vectors that are transformed breadth first. This many of both operands fit the first-level cache, and the twiddles
/// of their last layer are one run.
pub const CACHED_VECTORS: usize = 2 * MAX_RUN;

/// Consecutive nodes of the tree, each of `len` words, from number `first` on.
#[derive(Clone, Copy)]
pub struct Nodes {
    pub first: usize,
    pub len: usize,
}

impl Nodes {
    /// The same words, as nodes of a smaller `len`.
    #[inline(always)]
    pub fn split_to(self, len: usize) -> Self {
        Self { first: self.first << (self.len.trailing_zeros() - len.trailing_zeros()), len }
    }

    /// The nodes from `words` words further on.
    #[inline(always)]
    pub fn skip(self, words: usize) -> Self {
        Self { first: self.first + (words >> self.len.trailing_zeros()), len: self.len }
    }
}

/// Room for the twiddles of both layers of one pass.
pub type PassBuffer<A> = [RunBuffer<WordOf<A>>; 2];

/// Loads one vector from the same place in each slice, binds it to the name of that slice, and stores the vectors that
/// `$body` gives. It does so for every place in the first slice.
macro_rules! update {
    ($arithmetic:expr, [$first:ident $(, $rest:ident)*] => $body:expr) => {{
        let (lanes, len) = ($arithmetic.lanes(), $first.len());
        // `array::map` would be compiled again for every use of this macro, which slows the build.
        let mut chunks = [$first.chunks_exact_mut(A::LANES), $($rest[..len].chunks_exact_mut(A::LANES)),*];
        for _ in 0..len / A::LANES {
            let [$first, $($rest),*] = &mut chunks;
            let (Some($first), $(Some($rest)),*) = ($first.next(), $($rest.next()),*) else { break };
            let results = {
                let [$first, $($rest),*] = [lanes.load($first), $(lanes.load($rest)),*];
                $body
            };
            for (words, x) in [$first, $($rest),*].into_iter().zip(results) {
                lanes.store(words, x);
            }
        }
    }};
}
pub(super) use update;

/// One layer on a vector from each half of a node, given its twiddle.
#[inline(always)]
pub fn butterfly<A: Arithmetic, const INVERSE: bool>(
    arithmetic: A,
    [x, y]: [Vector<A>; 2],
    w: Twiddle<Vector<A>>,
    tighten: bool,
) -> [Vector<A>; 2] {
    inline_in_release!(arithmetic.lanes(), {
        if INVERSE { arithmetic.inverse(x, y, w, tighten) } else { arithmetic.forward(x, y, w, tighten) }
    })
}

/// One layer on the halves of a node.
#[inline(always)]
pub fn radix2<A: Arithmetic, const INVERSE: bool>(arithmetic: A, [x, y]: [&mut [WordOf<A>]; 2], w: Twiddle<Vector<A>>) {
    update!(arithmetic, [x, y] => butterfly::<A, INVERSE>(arithmetic, [x, y], w, true));
}

/// Two layers on a vector from each quarter of a node, given its twiddle and its children's.
#[inline(always)]
pub fn butterflies<A: Arithmetic, const INVERSE: bool>(
    arithmetic: A,
    [a, b, c, d]: [Vector<A>; 4],
    [w, left, right]: [Twiddle<Vector<A>>; 3],
) -> [Vector<A>; 4] {
    inline_in_release!(arithmetic.lanes(), {
        if INVERSE {
            let ([a, b], [c, d]) = (arithmetic.inverse(a, b, left, false), arithmetic.inverse(c, d, right, false));
            let ([a, c], [b, d]) =
                (arithmetic.inverse(a, c, w, true), arithmetic.inverse(b, d, w, A::TIGHTENS_SUMS_OF_PRODUCTS));
            [a, b, c, d]
        } else {
            let ([b, d], [a, c]) = (arithmetic.forward(b, d, w, false), arithmetic.forward(a, c, w, true));
            let ([a, b], [c, d]) = (arithmetic.forward(a, b, left, false), arithmetic.forward(c, d, right, false));
            [a, b, c, d]
        }
    })
}

/// Two layers on the quarters of a node.
#[inline(always)]
pub fn radix4<A: Arithmetic, const INVERSE: bool>(
    arithmetic: A,
    [a, b, c, d]: [&mut [WordOf<A>]; 4],
    w: [Twiddle<Vector<A>>; 3],
) {
    update!(arithmetic, [a, b, c, d] => butterflies::<A, INVERSE>(arithmetic, [a, b, c, d], w));
}

/// An arithmetic with its twiddles in both directions. Inverse transforms leave out the division by the length.
///
/// `LEAVES` says that the passes go down to single vectors.
pub struct Schedule<A: Arithmetic, const LEAVES: bool> {
    pub arithmetic: A,
    /// Indexed by whether the transform is inverse.
    pub twiddles: [Twiddles<A>; 2],
}

impl<A: Arithmetic, const LEAVES: bool> Schedule<A, LEAVES> {
    /// Serves trees of up to `order` leaves, given a `root` of that order, storing up to `stored` twiddles.
    pub fn new(arithmetic: A, root: ResidueOf<A>, order: usize, stored: usize) -> Self {
        let roots = [root, arithmetic.modulus().power(root, order as u64 - 1)];
        Self { arithmetic, twiddles: roots.map(|root| Twiddles::new(arithmetic, root, order.div_ceil(2), stored)) }
    }

    /// Takes `nodes` to nodes of `len` words, a half or a quarter as long, or back if `INVERSE`.
    #[inline(never)]
    pub fn pass<const INVERSE: bool>(
        &self,
        data: &mut [WordOf<A>],
        nodes: Nodes,
        len: usize,
        buffer: &mut PassBuffer<A>,
    ) {
        vectorize!(self.arithmetic.lanes(), {
            let (arithmetic, twiddles) = (self.arithmetic, &self.twiddles[INVERSE as usize]);
            let ([upper, lower], count) = (buffer, data.len() >> nodes.len.trailing_zeros());
            let upper = twiddles.run(arithmetic, nodes.first, count, upper);
            if nodes.len == 2 * len {
                return radix2_nodes::<A, INVERSE>(arithmetic, data, len, upper);
            }
            let lower = twiddles.run(arithmetic, 2 * nodes.first, 2 * count, lower);
            // The last pass has one vector to a quarter, and is much faster for knowing it.
            if LEAVES && len == A::LANES {
                radix4_nodes::<A, INVERSE>(arithmetic, data, A::LANES, upper, lower);
            } else {
                radix4_nodes::<A, INVERSE>(arithmetic, data, len, upper, lower);
            }
        })
    }

    /// Takes `nodes` to nodes of `leaf` words, or back if `INVERSE`, one pass over all of `data` after another.
    pub fn layers<const INVERSE: bool>(
        &self,
        data: &mut [WordOf<A>],
        nodes: Nodes,
        leaf: usize,
        buffer: &mut PassBuffer<A>,
    ) {
        if nodes.len > leaf {
            let odd = (nodes.len.trailing_zeros() - leaf.trailing_zeros()) % 2;
            let children = nodes.split_to(nodes.len >> (2 - odd));
            if !INVERSE {
                self.pass::<false>(data, nodes, children.len, buffer);
            }
            self.layers::<INVERSE>(data, children, leaf, buffer);
            if INVERSE {
                self.pass::<true>(data, nodes, children.len, buffer);
            }
        }
    }

    /// Multiplies by the residue `factor`, leaving integers in `0..p`.
    pub fn scale(&self, data: &mut [WordOf<A>], factor: ResidueOf<A>) {
        vectorize!(self.arithmetic.lanes(), {
            let arithmetic = self.arithmetic;
            let factor = arithmetic.constant(factor);
            update!(arithmetic, [data] => [arithmetic.residue(arithmetic.mul(data, factor))]);
        })
    }
}

/// Calls `visit` for each step of the transform from `nodes`, which fill `span`, down to nodes of `leaf` words. The order
/// is depth first. `visit` gets the step, its words and its nodes. A vector has `lanes` words.
pub fn walk(
    span: Range<usize>,
    nodes: Nodes,
    leaf: usize,
    lanes: usize,
    visit: &mut dyn FnMut(Step, Range<usize>, Nodes),
) {
    let size = nodes.len.max(CACHED_VECTORS * lanes);
    for start in span.clone().step_by(size) {
        let (range, nodes) = (start..span.end.min(start + size), nodes.skip(start - span.start));
        if nodes.len <= CACHED_VECTORS * lanes || nodes.len == leaf {
            visit(Step::Cached, range, nodes);
        } else {
            let children = nodes.split_to(leaf.max(nodes.len / 4));
            visit(Step::Split(children.len), range.clone(), nodes);
            walk(range.clone(), children, leaf, lanes, visit);
            visit(Step::Join(children.len), range, nodes);
        }
    }
}

/// What `walk` asks for.
#[derive(Clone, Copy)]
pub enum Step {
    /// On the way down: split a node into nodes of this length.
    Split(usize),
    /// Finish nodes that fit the cache.
    Cached,
    /// On the way up: join nodes of this length.
    Join(usize),
}

/// Returns `upper[i]`, `lower[2i]` and `lower[2i + 1]` in every lane: the twiddles of a node and of its children.
#[inline(always)]
pub fn family_at<A: Arithmetic>(
    arithmetic: A,
    upper: Twiddle<&[WordOf<A>]>,
    lower: Twiddle<&[WordOf<A>]>,
    i: usize,
) -> [Twiddle<Vector<A>>; 3] {
    [arithmetic.splat(upper.at(i)), arithmetic.splat(lower.at(2 * i)), arithmetic.splat(lower.at(2 * i + 1))]
}

/// One layer on a node for each of the `twiddles`. Each half of a node holds `len` words.
#[inline(always)]
pub fn radix2_nodes<A: Arithmetic, const INVERSE: bool>(
    arithmetic: A,
    data: &mut [WordOf<A>],
    len: usize,
    twiddles: Twiddle<&[WordOf<A>]>,
) {
    for i in 0..twiddles.value.len() {
        let (x, y) = data[2 * len * i..][..2 * len].split_at_mut(len);
        radix2::<A, INVERSE>(arithmetic, [x, y], arithmetic.splat(twiddles.at(i)));
    }
}

/// Two layers on a node for each twiddle of `upper`. Each quarter of a node holds `len` words.
#[inline(always)]
fn radix4_nodes<A: Arithmetic, const INVERSE: bool>(
    arithmetic: A,
    mut data: &mut [WordOf<A>],
    len: usize,
    upper: Twiddle<&[WordOf<A>]>,
    lower: Twiddle<&[WordOf<A>]>,
) {
    for i in 0..upper.value.len() {
        let (a, rest) = data.split_at_mut(len);
        let (b, rest) = rest.split_at_mut(len);
        let (c, rest) = rest.split_at_mut(len);
        let (d, rest) = rest.split_at_mut(len);
        data = rest;
        radix4::<A, INVERSE>(arithmetic, [a, b, c, d], family_at(arithmetic, upper, lower, i));
    }
}
