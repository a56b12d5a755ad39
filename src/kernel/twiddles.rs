//! The roots of unity that split the nodes of a transform.
//!
//! Node `j` is a polynomial modulo `x^2m - w[j]^2`. It splits into node `2j`, modulo `x^m - w[j]`, and node `2j + 1`,
//! modulo `x^m + w[j]`. `w[j]` is a root raised to the bit reversal of `j`, the same for every `m`, and
//! `w[i + j] = w[i] w[j]` when `i` and `j` share no bit. So two short tables give every twiddle of a long transform.

use super::arithmetic::{Arithmetic, PrimeField, ResidueOf, Twiddle, Vector, WordOf};
use crate::arch::lanes::{Lanes, MAX_LANES, vectorize};
use alloc::{vec, vec::Vec};

/// The most twiddles that `Twiddles::run` returns.
pub const MAX_RUN: usize = 128;

#[repr(align(64))]
pub struct Run<W>([[W; MAX_RUN + MAX_LANES]; 2]);

/// Room for a run of twiddles that lies beyond the table. Short transforms never pay for filling it.
pub type RunBuffer<W> = Option<Run<W>>;

#[inline(never)]
fn room<W: Copy + Default>(buffer: &mut RunBuffer<W>) -> &mut [[W; MAX_RUN + MAX_LANES]; 2] {
    &mut buffer.get_or_insert_with(|| Run([[W::default(); MAX_RUN + MAX_LANES]; 2])).0
}

impl<W: Copy> Twiddle<&[W]> {
    #[inline(always)]
    pub fn at(self, index: usize) -> Twiddle<W> {
        Twiddle { value: self.value[index], companion: self.companion[index] }
    }
}

impl<W> Twiddle<Vec<W>> {
    #[inline(always)]
    fn slices(&self) -> Twiddle<&[W]> {
        Twiddle { value: &self.value, companion: &self.companion }
    }
}

/// The first `count` twiddles of the tree whose root has order `2 * count`, a power of two.
#[inline(never)]
fn table<A: Arithmetic>(arithmetic: A, root: ResidueOf<A>, count: usize) -> Twiddle<Vec<WordOf<A>>> {
    let (lanes, modulus) = (arithmetic.lanes(), arithmetic.modulus());
    let mut value = vec![arithmetic.encode(A::Field::ONE); count.max(A::LANES)];
    let mut companion = value.clone();
    vectorize!(lanes, {
        for bit in 0..count.ilog2() {
            let factor = arithmetic.constant(modulus.power(root, count as u64 >> (bit + 1)));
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
    pub fn new(arithmetic: A, root: ResidueOf<A>, count: usize, stored: usize) -> Self {
        let far_count = count.div_ceil(stored);
        let near_root = arithmetic.modulus().power(root, far_count as u64);
        Self { near: table(arithmetic, near_root, count.min(stored)), far: table(arithmetic, root, far_count) }
    }

    /// Computes `w[first..first + count]`, by multiplying `near` twiddles by the part that lies beyond their table.
    #[inline(never)]
    fn compute(&self, arithmetic: A, first: usize, count: usize, [value, companion]: [&mut [WordOf<A>]; 2]) {
        let (lanes, stored) = (arithmetic.lanes(), self.near.value.len());
        vectorize!(lanes, {
            let far = arithmetic.splat(self.far.slices().at(first >> stored.trailing_zeros()));
            for i in (0..count).step_by(A::LANES) {
                let w =
                    arithmetic.prepare(arithmetic.mul(lanes.load(&self.near.value[(first & (stored - 1)) + i..]), far));
                lanes.store(&mut value[i..], w.value);
                lanes.store(&mut companion[i..], w.companion);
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
        let (table, skip) = if first + count <= self.near.value.len() {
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
        arithmetic.splat(if index < self.near.value.len() {
            self.near.slices().at(index)
        } else {
            self.one(arithmetic, index)
        })
    }

    #[inline(never)]
    fn one(&self, arithmetic: A, index: usize) -> Twiddle<WordOf<A>> {
        let ([mut value, mut companion], skip) = ([[WordOf::<A>::default(); MAX_LANES]; 2], index % A::LANES);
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
    /// Returns a table, and where in it node `first` is: an even node, with its sibling and `depth` layers in all.
    #[inline(always)]
    pub fn subtree<'a>(
        &'a self,
        arithmetic: A,
        (first, depth): (usize, u32),
        buffer: &'a mut RunBuffer<WordOf<A>>,
    ) -> (Twiddle<&'a [WordOf<A>]>, usize) {
        if (first + 2) << (depth - 1) <= self.near.value.len() {
            return (self.near.slices(), first);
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
        let [value, companion] = room(buffer);
        for layer in 0..depth {
            let (start, count) = (first << layer, 2 << layer);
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
