//! The pointwise product of incomplete transforms, whose values are blocks: polynomials modulo `x^n - c`.
//!
//! Term `k` of the product of two blocks is the sum of `a[i] e[n + k - i]` over `i < n`, where `e` is `c b` followed by `b`.
//! A block of whole vectors takes each `a[i]` in every lane. Shorter blocks are transposed, so that each lane has a block
//! of its own.

use super::arithmetic::{PlainArithmetic, Vector, WordOf};
use super::schedule::update;
use crate::arch::lanes::{LaneWord, Lanes, MAX_LANES, ShuffleLanes, vectorize};

/// The longest block.
pub const MAX_BLOCK: usize = 256;

/// The terms of the longest block that is shorter than a vector, one vector for each.
type Transposed<A> = [Vector<A>; MAX_LANES / 2];

/// Does `Transform::mul_blocks`. The length of a block is a power of two, and the slices are whole groups.
pub fn mul<A: PlainArithmetic>(
    arithmetic: A,
    out: &mut [WordOf<A>],
    a: Option<&[WordOf<A>]>,
    b: &[WordOf<A>],
    constants: &[WordOf<A>],
) {
    // ML-KEM has blocks of 2, which are much faster for knowing it.
    match out.len() >> constants.len().trailing_zeros() {
        2 if const { A::LANES > 2 } && arithmetic.is_tiny() => {
            vectorize!(arithmetic.lanes(), tiny_pairs(arithmetic, out, a, b, constants))
        }
        2 if const { A::LANES > 2 } => vectorize!(arithmetic.lanes(), short(arithmetic, out, a, b, constants, 2)),
        n if const { A::LANES > 4 } && n < A::LANES => {
            vectorize!(arithmetic.lanes(), short(arithmetic, out, a, b, constants, n))
        }
        n => vectorize!(arithmetic.lanes(), long(arithmetic, out, a, b, constants, n)),
    }
}

/// Returns the sum of the products of `factors(i)` for `i < count`, in the range of `PlainArithmetic::total`.
#[inline(always)]
fn sum_products<A: PlainArithmetic>(
    arithmetic: A,
    count: usize,
    factors: impl Fn(usize) -> [Vector<A>; 2],
) -> Vector<A> {
    let (mut total, mut start) = (arithmetic.lanes().splat(LaneWord::zero()), 0);
    while start < count {
        let (mut sum, end) = (arithmetic.empty_sum(), start + A::MOST_PRODUCTS.min(count - start));
        for i in start..end {
            let [x, y] = factors(i);
            sum = arithmetic.accumulate(sum, x, y);
        }
        let part = arithmetic.total(sum);
        (total, start) = (if start == 0 { part } else { arithmetic.add(total, part) }, end);
    }
    total
}

/// Returns the residues of `total`, plus the words of `out` if they are `kept`.
#[inline(always)]
fn finish<A: PlainArithmetic>(arithmetic: A, total: Vector<A>, out: &[WordOf<A>], kept: bool) -> Vector<A> {
    arithmetic.residue(if kept {
        arithmetic.add(arithmetic.accept(arithmetic.lanes().load(out)), total)
    } else {
        total
    })
}

#[inline(always)]
fn long<A: PlainArithmetic>(
    arithmetic: A,
    out: &mut [WordOf<A>],
    a: Option<&[WordOf<A>]>,
    b: &[WordOf<A>],
    constants: &[WordOf<A>],
    n: usize,
) {
    let (lanes, buffer) = (arithmetic.lanes(), &mut [LaneWord::zero(); 3 * MAX_BLOCK]);
    let (factors, e) = buffer[..3 * n].split_at_mut(n);
    for (index, (out, &constant)) in out.chunks_exact_mut(n).zip(constants).enumerate() {
        for k in (0..n).step_by(A::LANES) {
            let (x, y) = (lanes.load(a.map_or(&out[k..], |a| &a[index * n + k..])), lanes.load(&b[index * n + k..]));
            lanes.store(&mut factors[k..], arithmetic.factor_of_word(x));
            lanes.store(&mut e[k..], arithmetic.factor_of_lazy(arithmetic.mul_words(y, lanes.splat(constant))));
            lanes.store(&mut e[n + k..], arithmetic.factor_of_word(y));
        }
        for k in (0..n).step_by(A::LANES) {
            let total = sum_products(
                arithmetic,
                n,
                #[inline(always)]
                |i| [lanes.splat(factors[i]), lanes.load(&e[n + k - i..])],
            );
            let residues = finish(arithmetic, total, &out[k..], a.is_some());
            lanes.store(&mut out[k..], residues);
        }
    }
}

#[inline(always)]
fn short<A: PlainArithmetic>(
    arithmetic: A,
    out: &mut [WordOf<A>],
    a: Option<&[WordOf<A>]>,
    b: &[WordOf<A>],
    constants: &[WordOf<A>],
    n: usize,
) {
    let (lanes, len) = (arithmetic.lanes(), n * A::LANES);
    for (index, (out, constants)) in out.chunks_exact_mut(len).zip(constants.chunks_exact(A::LANES)).enumerate() {
        let x = transposed(arithmetic, a.map_or(&*out, |a| &a[index * len..][..len]), n);
        let y = transposed(arithmetic, &b[index * len..][..len], n);
        let (mut x_factors, mut e, mut terms) = (x, [y[0]; MAX_LANES], x);
        for k in 0..n {
            (x_factors[k], e[n + k]) = (arithmetic.factor_of_word(x[k]), arithmetic.factor_of_word(y[k]));
            if k > 0 {
                e[k] = arithmetic.factor_of_lazy(arithmetic.mul_words(y[k], lanes.load(constants)));
            }
        }
        for k in 0..n {
            terms[k] = sum_products(
                arithmetic,
                n,
                #[inline(always)]
                |i| [x_factors[i], e[n + k - i]],
            );
        }
        for _ in 0..n.ilog2() {
            let halves = terms;
            for k in 0..n / 2 {
                [terms[2 * k], terms[2 * k + 1]] = lanes.zip(halves[k], halves[n / 2 + k]);
            }
        }
        for (out, total) in out.chunks_exact_mut(A::LANES).zip(terms) {
            let residues = finish(arithmetic, total, out, a.is_some());
            lanes.store(out, residues);
        }
    }
}

/// Does what `short` does for blocks of 2, if the prime is tiny. The sums are reduced in a pass of their own, since in one
/// pass each vector would wait for the long chain of the vector before.
#[inline(always)]
fn tiny_pairs<A: PlainArithmetic>(
    arithmetic: A,
    out: &mut [WordOf<A>],
    a: Option<&[WordOf<A>]>,
    b: &[WordOf<A>],
    constants: &[WordOf<A>],
) {
    let (lanes, len) = (arithmetic.lanes(), 2 * A::LANES);
    for (index, (out, constants)) in out.chunks_exact_mut(len).zip(constants.chunks_exact(A::LANES)).enumerate() {
        let [x0, x1, ..] = transposed(arithmetic, a.map_or(&*out, |a| &a[index * len..][..len]), 2);
        let [y0, y1, ..] = transposed(arithmetic, &b[index * len..][..len], 2);
        let [x0, x1, y0, y1] =
            [arithmetic.accept(x0), arithmetic.accept(x1), arithmetic.accept(y0), arithmetic.accept(y1)];
        let wrapped = arithmetic.accept(arithmetic.mul_tiny(y1, lanes.load(constants)));
        let even = lanes.add(arithmetic.mul_tiny(x0, y0), arithmetic.mul_tiny(x1, wrapped));
        let odd = lanes.add(arithmetic.mul_tiny(x0, y1), arithmetic.mul_tiny(x1, y0));
        for (out, sums) in out.chunks_exact_mut(A::LANES).zip(lanes.zip(even, odd)) {
            let total = if a.is_some() { lanes.add(sums, arithmetic.accept(lanes.load(out))) } else { sums };
            lanes.store(out, total);
        }
    }
    update!(arithmetic, [out] => [arithmetic.residue(arithmetic.accept(out))]);
}

/// Loads `n` vectors of blocks, and returns term `k` of every block in vector `k`. Each round moves the lowest bit of an
/// index to its top.
#[inline(always)]
fn transposed<A: PlainArithmetic>(arithmetic: A, words: &[WordOf<A>], n: usize) -> Transposed<A> {
    let lanes = arithmetic.lanes();
    let mut vectors = [lanes.load(words); MAX_LANES / 2];
    for k in 1..n {
        vectors[k] = lanes.load(&words[k * A::LANES..]);
    }
    for _ in 0..n.ilog2() {
        let pairs = vectors;
        for k in 0..n / 2 {
            [vectors[k], vectors[n / 2 + k]] = lanes.unzip(pairs[2 * k], pairs[2 * k + 1]);
        }
    }
    vectors
}
