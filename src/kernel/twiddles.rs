//! The roots of unity that split the nodes of a transform.
//!
//! Node `j` is a polynomial modulo `x^2m - w[j]^2`. It splits into node `2j`, modulo `x^m - w[j]`, and node `2j + 1`,
//! modulo `x^m + w[j]`. `w[j]` is a root raised to the bit reversal of `j`, the same for every `m`, and
//! `w[i + j] = w[i] w[j]` when `i` and `j` share no bit. So two short tables give every twiddle of a long transform.

use super::arithmetic::{Arithmetic, Twiddle, Vector, WordOf};
use crate::lanes::{Lanes, MAX_LANES, vectorize};
use alloc::{vec, vec::Vec};

/// The most twiddles that `Twiddles::run` returns.
pub const MAX_RUN: usize = 128;

#[repr(align(64))]
pub struct Run<W>([[W; MAX_RUN + MAX_LANES]; 2]);

/// Room for a run of twiddles that lies beyond the table. Short transforms never pay for filling it.
pub type RunBuffer<W> = Option<Run<W>>;

#[inline(always)]
fn room<W: Copy + Default>(buffer: &mut RunBuffer<W>) -> &mut [[W; MAX_RUN + MAX_LANES]; 2] {
    &mut buffer.get_or_insert_with(|| Run([[W::default(); MAX_RUN + MAX_LANES]; 2])).0
}

impl<W: Copy> Twiddle<&[W]> {
    #[inline(always)]
    pub fn at(self, index: usize) -> Twiddle<W> {
        Twiddle { value: self.value[index], companion: self.companion[index] }
    }
}

/// The first `count` twiddles of the tree whose root has order `2 * count`, a power of two.
fn table<A: Arithmetic>(arithmetic: A, root: u64, count: usize) -> Twiddle<Vec<WordOf<A>>> {
    let (lanes, modulus) = (arithmetic.lanes(), arithmetic.modulus());
    let mut value = vec![arithmetic.encode(1); count.max(A::LANES)];
    let mut companion = value.clone();
    vectorize!(lanes, {
        for bit in 0..count.ilog2() {
            let factor = arithmetic.constant(modulus.pow(root, count as u64 >> (bit + 1)));
            for i in (0..1 << bit).step_by(A::LANES) {
                let mut words = [WordOf::<A>::default(); MAX_LANES];
                lanes.store(&mut words, arithmetic.mul(lanes.load(&value[i..]), factor));
                let len = A::LANES.min(1 << bit);
                value[(1 << bit) + i..][..len].copy_from_slice(&words[..len]);
            }
        }
        for (value, companion) in value.chunks_exact_mut(A::LANES).zip(companion.chunks_exact_mut(A::LANES)) {
            let w = arithmetic.prepare(lanes.load(value));
            lanes.store(value, w.value);
            lanes.store(companion, w.companion);
        }
    });
    Twiddle { value, companion }
}

pub struct Twiddles<A: Arithmetic> {
    /// `w[j]` for the first few `j`.
    near: Twiddle<Vec<WordOf<A>>>,
    /// `w[j]` for multiples of the length of `near`.
    far: Twiddle<Vec<WordOf<A>>>,
}

impl<A: Arithmetic> Twiddles<A> {
    /// Serves `count` twiddles from a `root` of order `2 * count`, of which at most `stored` need no multiplication.
    pub fn new(arithmetic: A, root: u64, count: usize, stored: usize) -> Self {
        let far_count = count.div_ceil(stored);
        let near_root = arithmetic.modulus().pow(root, far_count as u64);
        Self { near: table(arithmetic, near_root, count.min(stored)), far: table(arithmetic, root, far_count) }
    }

    /// Multiplies `near` twiddles by the part of `index` that lies beyond their table.
    #[inline(always)]
    fn extend(&self, arithmetic: A, near: Vector<A>, index: usize) -> Twiddle<Vector<A>> {
        let far = Twiddle { value: &self.far.value[..], companion: &self.far.companion[..] };
        let far = far.at(index >> self.near.value.len().trailing_zeros());
        arithmetic.prepare(arithmetic.mul(near, arithmetic.splat(far)))
    }

    /// Returns `w[first..first + count]`.
    #[inline(always)]
    pub fn run<'a>(
        &'a self,
        arithmetic: A,
        first: usize,
        count: usize,
        buffer: &'a mut RunBuffer<WordOf<A>>,
    ) -> Twiddle<&'a [WordOf<A>]> {
        let (lanes, stored) = (arithmetic.lanes(), self.near.value.len());
        let (value, companion, skip) = if first + count <= stored {
            (&self.near.value[..], &self.near.companion[..], first)
        } else {
            let ([value, companion], skip) = (room(buffer), first % A::LANES);
            for i in (0..skip + count).step_by(A::LANES) {
                let index = first - skip + i;
                let w = self.extend(arithmetic, lanes.load(&self.near.value[index & (stored - 1)..]), index);
                lanes.store(&mut value[i..], w.value);
                lanes.store(&mut companion[i..], w.companion);
            }
            (&value[..], &companion[..], skip)
        };
        Twiddle { value: &value[skip..][..count], companion: &companion[skip..][..count] }
    }

    /// Returns `w[index]` in every lane.
    #[inline(always)]
    pub fn splat(&self, arithmetic: A, index: usize) -> Twiddle<Vector<A>> {
        let near = index & (self.near.value.len() - 1);
        let w = arithmetic.splat(Twiddle { value: self.near.value[near], companion: self.near.companion[near] });
        if near == index { w } else { self.extend(arithmetic, w.value, index) }
    }

    /// Returns the twiddles of a node and of its children, each in every lane.
    #[inline(always)]
    pub fn family(&self, arithmetic: A, node: usize) -> [Twiddle<Vector<A>>; 3] {
        [self.splat(arithmetic, node), self.splat(arithmetic, 2 * node), self.splat(arithmetic, 2 * node + 1)]
    }
}

// bundle: end

impl<A: Arithmetic> Twiddles<A> {
    /// Returns a table, and where in it node `first` is: an even node, with its sibling and `depth` layers in all.
    #[inline(always)]
    pub fn subtree<'a>(
        &'a self,
        arithmetic: A,
        (first, depth): (usize, u32),
        buffer: &'a mut RunBuffer<WordOf<A>>,
    ) -> (Twiddle<&'a [WordOf<A>]>, usize) {
        if (first + 2) << (depth - 1) <= self.near.value.len() {
            return (Twiddle { value: &self.near.value, companion: &self.near.companion }, first);
        }
        (self.compute_subtree(arithmetic, first, depth, buffer), 2)
    }

    #[inline(never)]
    fn compute_subtree<'a>(
        &self,
        arithmetic: A,
        first: usize,
        depth: u32,
        buffer: &'a mut RunBuffer<WordOf<A>>,
    ) -> Twiddle<&'a [WordOf<A>]> {
        let (lanes, [value, companion]) = (arithmetic.lanes(), room(buffer));
        vectorize!(lanes, {
            // A short layer spills into the place of the next, which is written after it.
            for layer in 0..depth {
                let far = self.splat(arithmetic, first << layer);
                for i in (0..2 << layer).step_by(A::LANES) {
                    let w = arithmetic.prepare(arithmetic.mul(lanes.load(&self.near.value[i..]), far));
                    lanes.store(&mut value[(2 << layer) + i..], w.value);
                    lanes.store(&mut companion[(2 << layer) + i..], w.companion);
                }
            }
        });
        Twiddle { value, companion }
    }
}
