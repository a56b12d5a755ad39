//! Truncated transforms, after van der Hoeven: a product computes only as much of a transform as it has coefficients
//! for, so its cost has no step at powers of two.
//!
//! What is computed is a sequence of whole nodes, one for each bit of its length. For 13 parts of 16:
//!
//! ```text
//! |           8           |     4     | 1|  not computed
//! ```
//!
//! The inverse knows those nodes, and that the polynomial is zero beyond them. Word by word, a node `(low, high)` and its
//! children satisfy `2 left = low + w high` and `2 right = low - w high`, where the 2 is there because inverse layers do
//! not halve. Any two of those four give the other two.

use super::arithmetic::{LeafArithmetic, WordOf};
use super::schedule::{Schedule, radix2, update};
use crate::arch::lanes::{LaneWord, Lanes, vectorize};

/// The same columns of several rows.
pub type Strip<'a, 'b, W> = &'a mut [&'b mut [W]];

/// What the length of a node is counted in: rows of a strip, or the words of a flat transform.
pub trait Unit<W>: Sized {
    /// Calls `work` with both slices as strips.
    fn as_strips(low: &mut [Self], high: &mut [Self], work: impl FnOnce(Strip<W>, Strip<W>));
}

impl<W: LaneWord> Unit<W> for W {
    fn as_strips(low: &mut [W], high: &mut [W], work: impl FnOnce(Strip<W>, Strip<W>)) {
        let len = low.len().min(high.len());
        work(&mut [&mut low[..len]], &mut [&mut high[..len]]);
    }
}

/// Takes the transform of a whole node, and its number, to the node itself.
pub type Invert<'a, U> = &'a mut dyn FnMut(&mut [U], usize);

/// Which of the four quantities above are sought.
#[derive(Clone, Copy)]
enum Unknown {
    /// `(low, high)` becomes `(left, high)`.
    Left,
    /// `(left, high)` becomes `(low, high)`.
    Low,
    /// `(left, high)` becomes `(low, right)`.
    LowAndRight,
}

/// A factor that the last layer of an inverse transform, that of node 0, applies to its results. That layer's twiddle is
/// 1, so the product replaces a tightening, and saves a pass.
#[derive(Clone, Copy)]
pub struct Scale {
    pub factor: u64,
    /// Whether the results are integers in `0..p`. If not, each is unreduced, as `mul` leaves it when given the
    /// sum of two values within the bounds of an inverse pass.
    pub plain: bool,
}

impl<A: LeafArithmetic> Schedule<A, true> {
    /// One layer of `node`, on as many rows as both strips have.
    pub fn radix2_rows<const INVERSE: bool>(&self, low: Strip<WordOf<A>>, high: Strip<WordOf<A>>, node: usize) {
        vectorize!(self.arithmetic.lanes(), {
            let arithmetic = self.arithmetic;
            let w = self.twiddles[INVERSE as usize].splat(arithmetic, node);
            for (x, y) in low.iter_mut().zip(high) {
                radix2::<A, INVERSE>(arithmetic, [x, y], w);
            }
        })
    }

    /// Splits the polynomial in the first `filled` words of `data` into the whole nodes that make up the first `wanted`
    /// words of its transform, which are more than half. If all are wanted, those nodes are the two halves.
    pub fn split_truncated(&self, mut data: &mut [WordOf<A>], mut filled: usize, mut wanted: usize) {
        let (mut node, half) = (0, data.len() / 2);
        vectorize!(self.arithmetic.lanes(), {
            // The forward range need not include the word 0.
            let (lanes, zeros) = (self.arithmetic.lanes(), data[filled.min(half)..half].chunks_exact_mut(A::LANES));
            for words in zeros {
                lanes.store(words, self.arithmetic.lift(lanes.splat(LaneWord::zero())));
            }
        });
        while node == 0 || wanted < data.len() {
            let half = data.len() / 2;
            let ((low, high), pairs) = (data.split_at_mut(half), filled.saturating_sub(half));
            self.radix2_rows::<false>(&mut [&mut low[..pairs]], &mut [&mut high[..pairs]], node);
            high[pairs..].copy_from_slice(&low[pairs..]);
            (data, node, wanted) =
                if wanted > half { (high, 2 * node + 1, wanted - half) } else { (low, 2 * node, wanted) };
            filled = half;
        }
    }

    /// Recovers a polynomial of `known` units, more than half of all, from that many units of its transform.
    pub fn inverse_truncated<U: Unit<WordOf<A>>>(
        &self,
        units: &mut [U],
        known: usize,
        scale: Scale,
        invert: Invert<U>,
    ) {
        let half = units.len() / 2;
        let ((low, high), upper) = (units.split_at_mut(half), known - half);
        invert(low, 0);
        U::as_strips(&mut low[upper..], &mut high[upper..], |low, high| self.top_rows(low, high, scale, true));
        self.inverse_mixed(high, 1, upper, invert);
        U::as_strips(&mut low[..upper], high, |low, high| self.top_rows(low, high, scale, false));
    }

    /// Replaces `(left, right)` of node 0 by the scaled `(low, high)`. If `high_is_zero`, the second strip's input is
    /// ignored, and the strips become the scaled `low` and the unscaled `right`.
    #[inline(never)]
    fn top_rows(&self, low: Strip<WordOf<A>>, high: Strip<WordOf<A>>, scale: Scale, high_is_zero: bool) {
        vectorize!(self.arithmetic.lanes(), {
            let (arithmetic, factor) = (self.arithmetic, scale.factor);
            let w = arithmetic.constant(if high_is_zero { arithmetic.modulus().add(factor, factor) } else { factor });
            for (x, y) in low.iter_mut().zip(high) {
                update!(arithmetic, [x, y] => {
                    let [sum, difference] = if high_is_zero { [x, x] } else { arithmetic.inverse(x, y, w, false) };
                    let sum = arithmetic.mul(sum, w);
                    match (scale.plain, high_is_zero) {
                        (false, _) => [sum, difference],
                        (true, true) => [arithmetic.residue(sum), difference],
                        (true, false) => [arithmetic.residue(sum), arithmetic.residue(difference)],
                    }
                });
            }
        })
    }

    /// Recovers the first `known` units of `node`. On entry `units[..known]` are of its transform, and `units[known..]`
    /// are of the node itself.
    fn inverse_mixed<U: Unit<WordOf<A>>>(&self, units: &mut [U], node: usize, known: usize, invert: Invert<U>) {
        if known == units.len() {
            return invert(units, node);
        }
        let half = units.len() / 2;
        let (low, high) = units.split_at_mut(half);
        if known > half {
            invert(low, 2 * node);
            self.solve(&mut low[known - half..], &mut high[known - half..], node, Unknown::LowAndRight);
            self.inverse_mixed(high, 2 * node + 1, known - half, invert);
            U::as_strips(&mut low[..known - half], high, |low, high| self.radix2_rows::<true>(low, high, node));
        } else {
            self.solve(&mut low[known..], &mut high[known..], node, Unknown::Left);
            self.inverse_mixed(low, 2 * node, known, invert);
            self.solve(&mut low[..known], high, node, Unknown::Low);
        }
    }

    /// Solves the equations of `node` in place, for as many units as both slices have.
    fn solve<U: Unit<WordOf<A>>>(&self, low: &mut [U], high: &mut [U], node: usize, unknown: Unknown) {
        U::as_strips(low, high, |low, high| self.solve_rows(low, high, node, unknown));
    }

    #[inline(never)]
    fn solve_rows(&self, low: Strip<WordOf<A>>, high: Strip<WordOf<A>>, node: usize, unknown: Unknown) {
        vectorize!(self.arithmetic.lanes(), {
            let arithmetic = self.arithmetic;
            let w = self.twiddles[0].splat(arithmetic, node);
            for (x, y) in low.iter_mut().zip(high) {
                match unknown {
                    Unknown::Left => {
                        let half = arithmetic.constant(arithmetic.modulus().value / 2 + 1);
                        update!(arithmetic, [x, y] => [arithmetic.mul(arithmetic.add(x, arithmetic.mul(y, w)), half), y]);
                    }
                    Unknown::Low | Unknown::LowAndRight => update!(arithmetic, [x, y] => {
                        let right = arithmetic.sub(x, arithmetic.mul(y, w));
                        [arithmetic.add(x, right), if let Unknown::Low = unknown { y } else { right }]
                    }),
                }
            }
        })
    }
}
