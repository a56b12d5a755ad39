//! The work between transforms that only some programs call: sums, scaling, lazy products and sums of products.
//!
//! Lengths are whole vectors. No branch or address depends on the data.

use super::arithmetic::{PlainArithmetic, WordOf};
use super::complete::{Complete, Transform, ValueForm};
use super::schedule::update;
use crate::arch::lanes::{LaneWord, Lanes, vectorize};

/// Operations on each place of some slices. They take plain words and leave plain residues, unless they say otherwise.
pub trait Pointwise<W>: Sync {
    /// Sets `a` to `a + b`, or to `a - b`.
    fn add(&self, a: &mut [W], b: &[W], subtract: bool);
    fn times(&self, a: &mut [W], factor: W);
    /// Multiplies lazy values, and divides by a constant that the inverse transform of lazy values makes up for.
    fn mul_lazy(&self, a: &mut [W], b: &[W]);
    /// Makes lazy values ready for `dot`.
    fn to_factors(&self, a: &mut [W]);
    /// Sets `out[j]` to the sum of `a[i stride + j] b[i stride + j]` over all `i`. Lazy
    /// values come from `to_factors`, and their sum lies in the inverse range.
    fn dot(&self, out: &mut [W], a: &[W], b: &[W], stride: usize, form: ValueForm);
}

/// Returns these operations for a `kernel` that was made from an `A`.
///
/// They are no methods of `Transform`, so that only a program that calls them compiles them.
pub fn pointwise_of<A: PlainArithmetic>(kernel: &dyn Transform<WordOf<A>>) -> &dyn Pointwise<WordOf<A>> {
    Complete::<A>::of(kernel)
}

/// The vectors of a `dot` whose sums wait on the stack. Reading all its slices side by side would be slower: the processor
/// prefetches only a few, and slices that lie a power of two apart evict each other from the cache.
const RUN: usize = 32;

/// Adds to each of the `sums` the products of one vector of `a` and `b`, and of the next `N - 1` at distances of `stride`.
#[inline(always)]
fn add_products<A: PlainArithmetic, const N: usize>(
    arithmetic: A,
    sums: &mut [A::Sum],
    [a, b]: [&[WordOf<A>]; 2],
    stride: usize,
    form: ValueForm,
) {
    let (lanes, len) = (arithmetic.lanes(), sums.len() * A::LANES);
    let runs: [_; N] = core::array::from_fn(|i| (&a[i * stride..][..len], &b[i * stride..][..len]));
    for (k, sum) in sums.iter_mut().enumerate() {
        let mut next = *sum;
        for (a, b) in runs {
            let (mut x, mut y) = (lanes.load(&a[k * A::LANES..]), lanes.load(&b[k * A::LANES..]));
            if form == ValueForm::Plain {
                (x, y) = (arithmetic.factor_of_word(x), arithmetic.factor_of_word(y));
            }
            next = arithmetic.accumulate(next, x, y);
        }
        *sum = next;
    }
}

#[inline(always)]
fn dot<A: PlainArithmetic>(
    arithmetic: A,
    out: &mut [WordOf<A>],
    [a, b]: [&[WordOf<A>]; 2],
    stride: usize,
    form: ValueForm,
) {
    let (lanes, count, buffer) = (arithmetic.lanes(), a.len().div_ceil(stride), &mut [arithmetic.empty_sum(); RUN]);
    for (index, out) in out.chunks_mut(RUN * A::LANES).enumerate() {
        let (sums, mut done) = (&mut buffer[..out.len() / A::LANES], 0);
        loop {
            let (is_first, end) = (done == 0, done + A::MOST_PRODUCTS.min(count - done));
            while done < end {
                let start = done * stride + index * RUN * A::LANES;
                if const { !WordOf::<A>::IS_WIDE } && done + 4 <= end {
                    add_products::<A, 4>(arithmetic, sums, [&a[start..], &b[start..]], stride, form);
                    done += 4;
                } else if const { !WordOf::<A>::IS_WIDE } && done + 2 <= end {
                    add_products::<A, 2>(arithmetic, sums, [&a[start..], &b[start..]], stride, form);
                    done += 2;
                } else {
                    add_products::<A, 1>(arithmetic, sums, [&a[start..], &b[start..]], stride, form);
                    done += 1;
                }
            }
            for (out, sum) in out.chunks_exact_mut(A::LANES).zip(&mut *sums) {
                let mut total = arithmetic.total(core::mem::replace(sum, arithmetic.empty_sum()));
                if const { A::MOST_PRODUCTS < usize::MAX } && !is_first {
                    total = arithmetic.add(total, lanes.load(out));
                }
                lanes.store(
                    out,
                    if form == ValueForm::Plain && done == count { arithmetic.residue(total) } else { total },
                );
            }
            if done == count {
                break;
            }
        }
    }
}

/// Sets each vector of `a` to `$body`, which sees it as `$x`, and the vector of `b` as `$y`.
macro_rules! update_by {
    ($lanes:expr, $x:ident in $a:expr, $y:ident in $b:expr => $body:expr) => {
        for (a, b) in $a.chunks_exact_mut(A::LANES).zip($b.chunks_exact(A::LANES)) {
            let ($x, $y) = ($lanes.load(a), $lanes.load(b));
            $lanes.store(a, $body);
        }
    };
}

impl<A: PlainArithmetic> Pointwise<WordOf<A>> for Complete<A> {
    fn add(&self, a: &mut [WordOf<A>], b: &[WordOf<A>], subtract: bool) {
        vectorize!(self.schedule.arithmetic.lanes(), {
            let arithmetic = self.schedule.arithmetic;
            update_by!(arithmetic.lanes(), x in a, y in b => {
                let (x, y) = (arithmetic.accept(x), arithmetic.accept(y));
                arithmetic.residue(if subtract { arithmetic.sub(x, y) } else { arithmetic.add(x, y) })
            });
        })
    }

    /// The factor does not become a twiddle, whose encoding would branch on it.
    fn times(&self, a: &mut [WordOf<A>], factor: WordOf<A>) {
        vectorize!(self.schedule.arithmetic.lanes(), {
            let (arithmetic, factor) = (self.schedule.arithmetic, self.schedule.arithmetic.lanes().splat(factor));
            update!(arithmetic, [a] => [arithmetic.residue(arithmetic.mul_words(a, factor))]);
        })
    }

    fn mul_lazy(&self, a: &mut [WordOf<A>], b: &[WordOf<A>]) {
        vectorize!(self.schedule.arithmetic.lanes(), {
            let arithmetic = self.schedule.arithmetic;
            update_by!(arithmetic.lanes(), x in a, y in b => arithmetic.mul_lazy(x, y));
        })
    }

    fn to_factors(&self, a: &mut [WordOf<A>]) {
        // Only rings need this, and their words are not wide.
        if const { !WordOf::<A>::IS_WIDE } {
            vectorize!(self.schedule.arithmetic.lanes(), {
                let arithmetic = self.schedule.arithmetic;
                update!(arithmetic, [a] => [arithmetic.factor_of_lazy(a)]);
            })
        }
    }

    fn dot(&self, out: &mut [WordOf<A>], a: &[WordOf<A>], b: &[WordOf<A>], stride: usize, form: ValueForm) {
        vectorize!(self.schedule.arithmetic.lanes(), { dot(self.schedule.arithmetic, out, [a, b], stride, form) })
    }
}
