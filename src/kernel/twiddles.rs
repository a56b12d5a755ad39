//! The *twiddles*: the roots of unity that split the nodes of a transform.
//!
//! A *node* is the polynomial modulo one factor of `x^n - 1`. Node `j` is modulo `x^2m - w[j]^2`. With the halves `low` and
//! `high` of `m` coefficients each, it splits into
//!
//! ```text
//! node 2j     = low + w[j] high    modulo x^m - w[j]
//! node 2j + 1 = low - w[j] high    modulo x^m + w[j]
//! ```
//!
//! `w[j]` is a root raised to the bit reversal of `j`, the same for every `m`. Modulo 17, with the root 9 of order 8:
//!
//! ```text
//! w[0] = 9^0 = 1    w[1] = 9^2 = 13    w[2] = 9^1 = 9    w[3] = 9^3 = 15
//! ```
//!
//! `w[i + j] = w[i] w[j]` when `i` and `j` share no bit. So two short tables give every twiddle of a long transform.
//!
//! The whole polynomial is node 0. A transform on a coset has its own tree, whose top is node 1. Node `2^d + j` of that
//! tree has the twiddle `w[j]` times a power of the shift that depends only on the depth `d`.

use super::arithmetic::{Arithmetic, PrimeField, ResidueOf, Twiddle, Vector, WordOf};
use crate::arch::lanes::{LaneWord, Lanes, MAX_LANES, vectorize};
use alloc::{vec, vec::Vec};

/// The most twiddles that `Twiddles::run` returns.
pub const MAX_RUN: usize = 128;

/// The most twiddles in the subtrees that are computed together.
pub const MAX_SUBTREES: usize = 512;

/// The values of consecutive twiddles, and their companions.
#[repr(align(64))]
pub struct Run<W, const LEN: usize>([[W; LEN]; 2]);

/// Room for a run of twiddles that lies beyond the table. Short transforms never pay for filling it.
pub type RunBuffer<W> = Option<Run<W, { MAX_RUN + MAX_LANES }>>;
/// Room for the twiddles of subtrees that lie beyond the table.
pub type SubtreeBuffer<W> = Option<Run<W, MAX_SUBTREES>>;

#[inline(never)]
fn room<W: LaneWord, const LEN: usize>(buffer: &mut Option<Run<W, LEN>>) -> &mut [[W; LEN]; 2] {
    &mut buffer.get_or_insert_with(|| Run([[W::zero(); LEN]; 2])).0
}

impl<W: Copy> Twiddle<&[W]> {
    #[inline(always)]
    pub fn at(self, index: usize) -> Twiddle<W> {
        Twiddle { value: self.value[index], companion: self.companion[index] }
    }
}

/// A table of twiddles with their companions, padded to at least one vector.
struct StoredTwiddles<A: Arithmetic>(Twiddle<Vec<WordOf<A>>>);

impl<A: Arithmetic> StoredTwiddles<A> {
    /// Makes `count` twiddles, a power of two. Entry 0 is 1, and entry `2^bit + i` is `factor(bit) * base[i]` for
    /// `i < 2^bit`. Without a `base`, the new table is its own base.
    #[inline(never)]
    fn new(arithmetic: A, count: usize, base: Option<&Self>, factor: &dyn Fn(u32) -> ResidueOf<A>) -> Self {
        let lanes = arithmetic.lanes();
        let mut value = vec![arithmetic.encode(A::Field::ONE); count.max(A::LANES)];
        let mut companion = if A::HAS_COMPANIONS { value.clone() } else { Vec::new() };
        vectorize!(lanes, {
            for bit in 0..count.ilog2() {
                let factor = arithmetic.constant(factor(bit));
                for i in (0..1 << bit).step_by(A::LANES) {
                    let mut words = [WordOf::<A>::zero(); MAX_LANES];
                    let base = lanes.load(&base.map_or(&value, |base| &base.0.value)[i..]);
                    lanes.store(&mut words, arithmetic.mul(base, factor));
                    let len = A::LANES.min(1 << bit);
                    value[(1 << bit) + i..][..len].copy_from_slice(&words[..len]);
                }
            }
            for i in (0..value.len()).step_by(A::LANES) {
                store(arithmetic, lanes.load(&value[i..]), [&mut value, &mut companion], i);
            }
        });
        Self(Twiddle { value, companion })
    }

    /// The first `count` twiddles of the tree whose root has order `2 * count`.
    fn of_root(arithmetic: A, root: ResidueOf<A>, count: usize) -> Self {
        Self::new(arithmetic, count, None, &|bit| arithmetic.modulus().power(root, count as u64 >> (bit + 1)))
    }

    #[inline(always)]
    fn len(&self) -> usize {
        self.0.value.len()
    }

    #[inline(always)]
    fn slices(&self) -> Twiddle<&[WordOf<A>]> {
        Twiddle { value: &self.0.value, companion: if A::HAS_COMPANIONS { &self.0.companion } else { &self.0.value } }
    }
}

/// Makes twiddles of the vector `x`, and writes their values and companions from `index` on.
#[inline(always)]
fn store<A: Arithmetic>(arithmetic: A, x: Vector<A>, [value, companion]: [&mut [WordOf<A>]; 2], index: usize) {
    let w = arithmetic.prepare(x);
    arithmetic.lanes().store(&mut value[index..], w.value);
    if A::HAS_COMPANIONS {
        arithmetic.lanes().store(&mut companion[index..], w.companion);
    }
}

/// The twiddles of one direction: `w[j] = near[j % stored] * far[j / stored]`, where `stored` is the length of `near`.
pub struct Twiddles<A: Arithmetic> {
    /// `w[j]` for the first few `j`.
    near: StoredTwiddles<A>,
    /// `w[j]` for multiples of the length of `near`.
    far: StoredTwiddles<A>,
    /// On a coset, `near` without the shift. It takes the place of `near` for `j >= stored`, where `far` has the shift.
    unshifted: Option<StoredTwiddles<A>>,
}

impl<A: Arithmetic> Twiddles<A> {
    /// Serves `count` twiddles from a `root` of order `2 * count`, of which at most `stored` need no multiplication.
    pub fn new(arithmetic: A, root: ResidueOf<A>, count: usize, stored: usize) -> Self {
        let far_count = count.div_ceil(stored);
        let near =
            StoredTwiddles::of_root(arithmetic, arithmetic.modulus().power(root, far_count as u64), count.min(stored));
        Self { near, far: StoredTwiddles::of_root(arithmetic, root, far_count), unshifted: None }
    }

    /// Serves the transform from node 1 to the values at `shift` times the powers of a `root` of order `len`.
    pub fn on_coset(arithmetic: A, [root, shift]: [ResidueOf<A>; 2], len: usize, stored: usize) -> Self {
        let plain = Self::new(arithmetic, root, len.div_ceil(2), stored);
        let factor = |depth: u32| arithmetic.modulus().power(shift, len as u64 >> (depth + 1));
        Self {
            near: StoredTwiddles::new(arithmetic, len.min(stored), Some(&plain.near), &factor),
            far: StoredTwiddles::new(arithmetic, len.div_ceil(stored), Some(&plain.far), &|bit| {
                factor(bit + stored.ilog2())
            }),
            unshifted: (len > stored).then_some(plain.near),
        }
    }

    /// Computes `w[first..first + count]`, as entries of `near` times one entry of `far`. `first` is a multiple of
    /// the count of lanes.
    #[inline(never)]
    fn compute(&self, arithmetic: A, first: usize, count: usize, [value, companion]: [&mut [WordOf<A>]; 2]) {
        let (lanes, stored) = (arithmetic.lanes(), self.near.len());
        let near = self.unshifted.as_ref().filter(|_| first >= stored).unwrap_or(&self.near);
        let near = &near.0.value[first & (stored - 1)..];
        vectorize!(lanes, {
            let far = arithmetic.splat(self.far.slices().at(first >> stored.trailing_zeros()));
            for i in (0..count).step_by(A::LANES) {
                store(arithmetic, arithmetic.mul(lanes.load(&near[i..]), far), [value, companion], i);
            }
        })
    }

    /// Returns `w[first..first + count]`, which must not straddle a multiple of the number stored.
    #[inline(always)]
    pub fn run<'a>(
        &'a self,
        arithmetic: A,
        first: usize,
        count: usize,
        buffer: &'a mut RunBuffer<WordOf<A>>,
    ) -> Twiddle<&'a [WordOf<A>]> {
        let (table, skip) = if first + count <= self.near.len() {
            (self.near.slices(), first)
        } else {
            let ([value, companion], skip) = (room(buffer), first % A::LANES);
            self.compute(arithmetic, first - skip, skip + count, [value, companion]);
            (Twiddle { value: &value[..], companion: &companion[..] }, skip)
        };
        Twiddle { value: &table.value[skip..][..count], companion: &table.companion[skip..][..count] }
    }

    /// Returns `w[index]` in every lane.
    #[inline(always)]
    pub fn splat(&self, arithmetic: A, index: usize) -> Twiddle<Vector<A>> {
        arithmetic.splat(if index < self.near.len() {
            self.near.slices().at(index)
        } else {
            self.one(arithmetic, index)
        })
    }

    /// Computes `w[index]`, which lies beyond `near`.
    #[inline(never)]
    fn one(&self, arithmetic: A, index: usize) -> Twiddle<WordOf<A>> {
        let ([mut value, mut companion], skip) = ([[WordOf::<A>::zero(); MAX_LANES]; 2], index % A::LANES);
        self.compute(arithmetic, index - skip, 1, [&mut value, &mut companion]);
        Twiddle { value: value[skip], companion: companion[skip] }
    }

    /// Returns the twiddles of a node and of its children, each in every lane.
    #[inline(always)]
    pub fn family(&self, arithmetic: A, node: usize) -> [Twiddle<Vector<A>>; 3] {
        [self.splat(arithmetic, node), self.splat(arithmetic, 2 * node), self.splat(arithmetic, 2 * node + 1)]
    }
}

impl<A: Arithmetic> Twiddles<A> {
    /// The most nodes that `subtrees` takes, with `depth` layers in all: a power of two, and at least 2.
    pub fn most_subtrees(&self, depth: u32) -> usize {
        (MAX_SUBTREES.min(2 * self.near.len()) >> depth).max(2)
    }

    /// Returns the twiddles of `depth` layers, from the nodes `first..first + count` down, and an index `start`. Node
    /// `(first << layer) + i` has its twiddle at `(start << layer) + i`. `count` is a power of two that divides `first`.
    #[inline(always)]
    pub fn subtrees<'a>(
        &'a self,
        arithmetic: A,
        (first, count, depth): (usize, usize, u32),
        buffer: &'a mut SubtreeBuffer<WordOf<A>>,
    ) -> (Twiddle<&'a [WordOf<A>]>, usize) {
        if (first + count) << (depth - 1) <= self.near.len() {
            return (self.near.slices(), first);
        }
        (self.compute_subtrees(arithmetic, (first, count, depth), buffer), count)
    }

    #[inline(never)]
    fn compute_subtrees<'a>(
        &self,
        arithmetic: A,
        (first, count, depth): (usize, usize, u32),
        buffer: &'a mut SubtreeBuffer<WordOf<A>>,
    ) -> Twiddle<&'a [WordOf<A>]> {
        let [value, companion] = room(buffer);
        for layer in 0..depth {
            let (start, count) = (first << layer, count << layer);
            let skip = start % A::LANES;
            self.compute(arithmetic, start - skip, count, [&mut value[count..], &mut companion[count..]]);
            if skip > 0 {
                value.copy_within(count + skip..2 * count + skip, count);
                companion.copy_within(count + skip..2 * count + skip, count);
            }
        }
        Twiddle { value, companion }
    }
}
