//! The last layers of a complete transform, on a group of vectors that stays in registers.
//!
//! Two layers take nodes of four vectors to nodes of one. The later layers must pair words inside a vector, so before each
//! of them a *zip* interleaves two vectors. With four lanes, and the nodes `a` and `b`:
//!
//! ```text
//! start        a0 a1 a2 a3    b0 b1 b2 b3
//! zip          a0 b0 a1 b1    a2 b2 a3 b3    butterflies of words 2 apart; 2 twiddles, repeated across the lanes
//! zip          a0 a2 b0 b2    a1 a3 b1 b3    butterflies of words 1 apart; 4 twiddles
//! zip          a0 a1 a2 a3    b0 b1 b2 b3
//! ```
//!
//! So the words of each butterfly lie in the same lane of two vectors, and one last zip restores the order. Lazy
//! values go without that zip.

use super::arithmetic::{PlainArithmetic, Twiddle, Vector, WordOf};
use super::complete::ValueForm;
use super::schedule::{Schedule, butterflies, butterfly, family_at};
use super::twiddles::{MAX_RUN, MAX_SUBTREES};
use crate::arch::lanes::{LaneWord, Lanes, MAX_LANES, ShuffleLanes, vectorize};

/// The vectors in a group: two nodes of four, which give the processor four butterflies to overlap.
pub const GROUP: usize = 8;

// `map_pairs!` names four pairs, and `Layers` has a layer across lanes for up to 16 lanes.
const _: () = assert!(GROUP == 8 && MAX_LANES <= 16);
// The twiddles of a group must fit the buffer for subtrees, and those of its last layer the smallest table.
const _: () = assert!(GROUP * MAX_LANES <= MAX_SUBTREES && GROUP * MAX_LANES / 2 <= MAX_RUN);

type Pairs<A> = [[Vector<A>; 2]; GROUP / 2];

/// Maps each pair and its index. The compiler does not unroll a loop this long, and then keeps the group in memory.
macro_rules! map_pairs {
    ($pairs:expr, |$index:pat_param, $pair:pat_param| $body:expr) => { map_pairs!($pairs, $index, $pair, $body; 0 1 2 3) };
    ($pairs:expr, $index:pat, $pair:pat, $body:expr; $($i:literal)*) => {
        [$({ let ($index, $pair): (usize, _) = ($i, $pairs[$i]); $body }),*]
    };
}

/// Evaluates `$body`, in a function of its own if the residues are wide.
///
/// An unoptimised build gives every inlined product its own stack, about 40 KiB for 6 limbs. An optimised build loses
/// nothing by a call, since a group of wide residues never fits the registers.
macro_rules! apart_if_wide {
    ($arithmetic:expr, $body:expr) => {
        if const { WordOf::<A>::IS_WIDE } { vectorize!($arithmetic.lanes(), $body) } else { $body }
    };
}

/// What the layers of one group need.
#[derive(Clone, Copy)]
struct Layers<'a, A: PlainArithmetic> {
    arithmetic: A,
    table: Twiddle<&'a [WordOf<A>]>,
    /// The place in the table of the group's first node.
    first: usize,
    /// The length of the nodes that are not split.
    leaf: usize,
    form: ValueForm,
}

impl<'a, A: PlainArithmetic> Layers<'a, A> {
    /// The twiddles of the layer that has `count` nodes in the group.
    #[inline(always)]
    fn twiddles(self, count: usize) -> Twiddle<&'a [WordOf<A>]> {
        let range = count / 2 * self.first..count / 2 * self.first + count;
        Twiddle { value: &self.table.value[range.clone()][..count], companion: &self.table.companion[range][..count] }
    }

    /// The two layers that split nodes of four vectors into single ones.
    #[inline(always)]
    fn across_vectors<const INVERSE: bool>(self, [[a, b], [c, d], [e, f], [g, h]]: Pairs<A>) -> Pairs<A> {
        let (arithmetic, upper, lower) = (self.arithmetic, self.twiddles(2), self.twiddles(4));
        let [a, b, c, d] = apart_if_wide!(
            arithmetic,
            butterflies::<A, INVERSE>(arithmetic, [a, b, c, d], family_at(arithmetic, upper, lower, 0))
        );
        let [e, f, g, h] = apart_if_wide!(
            arithmetic,
            butterflies::<A, INVERSE>(arithmetic, [e, f, g, h], family_at(arithmetic, upper, lower, 1))
        );
        [[a, b], [c, d], [e, f], [g, h]]
    }

    /// The layer that splits `NODES` nodes in each pair.
    #[inline(always)]
    fn across_lanes<const INVERSE: bool, const NODES: usize>(self, mut pairs: Pairs<A>) -> Pairs<A> {
        let (arithmetic, lanes) = (self.arithmetic, self.arithmetic.lanes());
        if const { NODES > A::LANES } {
            return pairs;
        }
        if !INVERSE {
            pairs = map_pairs!(pairs, |_, [x, y]| lanes.zip(x, y));
        }
        if 2 * A::LANES / NODES > self.leaf {
            // Alternate layers tighten, starting with the layer that follows those on whole vectors.
            let (table, tighten) = (self.twiddles(4 * NODES), NODES == 2 || NODES == 8);
            pairs = apart_if_wide!(
                arithmetic,
                map_pairs!(pairs, |i, [x, y]| {
                    let value = lanes.repeat(&table.value[i * NODES..][..NODES]);
                    let w = Twiddle { value, companion: lanes.repeat(&table.companion[i * NODES..][..NODES]) };
                    butterfly::<A, INVERSE>(arithmetic, [x, y], w, tighten)
                })
            );
        }
        if INVERSE { map_pairs!(pairs, |_, [x, y]| lanes.unzip(x, y)) } else { pairs }
    }

    #[inline(always)]
    fn forward(self, pairs: Pairs<A>) -> Pairs<A> {
        let (arithmetic, lanes) = (self.arithmetic, self.arithmetic.lanes());
        let pairs = self.across_vectors::<false>(pairs);
        // Wide plans always go down to single residues.
        if const { !WordOf::<A>::IS_WIDE } && self.leaf == A::LANES && self.form == ValueForm::Plain {
            return map_pairs!(pairs, |_, [x, y]| [arithmetic.release(x), arithmetic.release(y)]);
        }
        let pairs = self.across_lanes::<false, 4>(self.across_lanes::<false, 2>(pairs));
        let pairs = self.across_lanes::<false, 16>(self.across_lanes::<false, 8>(pairs));
        if self.form == ValueForm::Lazy {
            return pairs;
        }
        apart_if_wide!(
            arithmetic,
            map_pairs!(pairs, |_, [x, y]| lanes.zip(arithmetic.release(x), arithmetic.release(y)))
        )
    }

    #[inline(always)]
    fn inverse(self, mut pairs: Pairs<A>) -> Pairs<A> {
        let (arithmetic, lanes) = (self.arithmetic, self.arithmetic.lanes());
        if self.form == ValueForm::Plain {
            pairs =
                apart_if_wide!(arithmetic, map_pairs!(pairs, |_, [x, y]| [arithmetic.accept(x), arithmetic.accept(y)]));
            if self.leaf < A::LANES {
                pairs = map_pairs!(pairs, |_, [x, y]| lanes.unzip(x, y));
            }
        }
        if self.leaf < A::LANES {
            pairs = self.across_lanes::<true, 8>(self.across_lanes::<true, 16>(pairs));
            pairs = self.across_lanes::<true, 2>(self.across_lanes::<true, 4>(pairs));
        }
        self.across_vectors::<true>(pairs)
    }
}

impl<A: PlainArithmetic> Schedule<A, false> {
    /// Takes nodes of four vectors, from number `first` on, to nodes of `leaf` values. Or back, if `INVERSE`.
    #[inline(never)]
    pub fn finish<const INVERSE: bool>(&self, data: &mut [WordOf<A>], first: usize, leaf: usize, form: ValueForm) {
        vectorize!(self.arithmetic.lanes(), {
            let (arithmetic, lanes, n) = (self.arithmetic, self.arithmetic.lanes(), A::LANES);
            let (depth, buffer) = (2 + n.ilog2() - leaf.ilog2(), &mut None);
            let twiddles = &self.twiddles[INVERSE as usize];
            let count = twiddles.most_subtrees(depth).min(data.len() / (4 * n));
            for batch in 0..(data.len() / (4 * n)) >> count.trailing_zeros() {
                let (table, first) = twiddles.subtrees(arithmetic, (first + count * batch, count, depth), buffer);
                for (index, words) in
                    data[4 * n * count * batch..][..4 * n * count].chunks_exact_mut(GROUP * n).enumerate()
                {
                    let layers = Layers { arithmetic, table, first: first + 2 * index, leaf, form };
                    let pairs = apart_if_wide!(
                        arithmetic,
                        map_pairs!([(); 4], |i, ()| [
                            lanes.load(&words[2 * i * n..]),
                            lanes.load(&words[(2 * i + 1) * n..])
                        ])
                    );
                    let pairs = if INVERSE { layers.inverse(pairs) } else { layers.forward(pairs) };
                    apart_if_wide!(
                        arithmetic,
                        map_pairs!(pairs, |i, [x, y]| {
                            lanes.store(&mut words[2 * i * n..], x);
                            lanes.store(&mut words[(2 * i + 1) * n..], y);
                        })
                    );
                }
            }
        })
    }
}
