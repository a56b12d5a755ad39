//! The top layers of a transform, run down the columns of a matrix whose rows are nodes.
//!
//! These layers are truncated, after van der Hoeven: a product computes only as many rows as it has coefficients
//! for, so its cost has no step at powers of two.
//!
//! The truncated inverse knows the first rows of the transform, and that the last rows of the polynomial are zero. Row by
//! row, a node `(low, high)` and its children satisfy `2 left = low + w high` and `2 right = low - w high`, where the 2 is
//! there because inverse layers do not halve. Any two of those four rows give the other two.

use super::arithmetic::{LeafArithmetic, WordOf};
use super::schedule::{Schedule, radix2, radix4, update};
use crate::arch::lanes::{LaneWord, Lanes, vectorize};
use core::ops::Range;

/// The same columns of every row of a node. The count of rows is a power of two.
pub type Strip<'a, 'b, W> = &'a mut [&'b mut [W]];

impl<A: LeafArithmetic> Schedule<A, true> {
    /// One layer on the first `count` rows of each half.
    fn radix2_rows<const INVERSE: bool>(&self, rows: Strip<WordOf<A>>, node: usize, count: usize) {
        vectorize!(self.arithmetic.lanes(), {
            let arithmetic = self.arithmetic;
            let w = self.twiddles[INVERSE as usize].splat(arithmetic, node);
            let (low, high) = rows.split_at_mut(rows.len() / 2);
            for (x, y) in low.iter_mut().zip(&mut high[..count]) {
                radix2::<A, INVERSE>(arithmetic, [x, y], w);
            }
        })
    }

    /// Two layers on the quarters of a node. Its rows from `filled` on count as zero.
    fn radix4_rows<const INVERSE: bool>(&self, rows: Strip<WordOf<A>>, node: usize, filled: usize) {
        vectorize!(self.arithmetic.lanes(), {
            let (arithmetic, quarter) = (self.arithmetic, rows.len() / 4);
            let w = self.twiddles[INVERSE as usize].family(arithmetic, node);
            let (low, high) = rows.split_at_mut(2 * quarter);
            let ((a, b), (c, d)) = (low.split_at_mut(quarter), high.split_at_mut(quarter));
            for i in 0..quarter.min(filled) {
                let [a, b, c, d] = [&mut *a[i], &mut *b[i], &mut *c[i], &mut *d[i]];
                if INVERSE || 2 * quarter + i < filled {
                    if !INVERSE && 3 * quarter + i >= filled {
                        d.fill(LaneWord::zero());
                    }
                    radix4::<A, INVERSE>(arithmetic, [a, b, c, d], w);
                } else if quarter + i < filled {
                    // The first layer would only copy the lower half.
                    update!(arithmetic, [a, b, c, d] => {
                        let _ = (c, d);
                        let ([a, b], [c, d]) = (arithmetic.forward(a, b, w[1], true), arithmetic.forward(a, b, w[2], true));
                        [a, b, c, d]
                    });
                } else {
                    [b, c, d].into_iter().for_each(|row| row.copy_from_slice(a));
                }
            }
        })
    }

    /// Computes the `wanted` rows of `node` from its first `filled` rows, at least one. The rest count as zero,
    /// whatever they hold.
    pub fn forward_columns(&self, rows: Strip<WordOf<A>>, node: usize, filled: usize, wanted: Range<usize>) {
        let len = rows.len();
        if len == 1 || wanted.is_empty() {
            return;
        }
        let part = if len >= 4 && wanted.start < len / 2 && wanted.end > len / 2 {
            self.radix4_rows::<false>(rows, node, filled);
            len / 4
        } else {
            let pairs = filled.saturating_sub(len / 2);
            self.radix2_rows::<false>(rows, node, pairs);
            if wanted.end > len / 2 {
                let (low, high) = rows.split_at_mut(len / 2);
                (pairs..filled.min(len / 2)).for_each(|i| high[i].copy_from_slice(low[i]));
            }
            len / 2
        };
        let parts = len >> part.trailing_zeros();
        for i in (0..parts).take_while(|_| part > 1) {
            let wanted = wanted.start.saturating_sub(i * part)..wanted.end.saturating_sub(i * part).min(part);
            self.forward_columns(&mut rows[i * part..][..part], node * parts + i, filled.min(part), wanted);
        }
    }

    /// Undoes `forward_columns` given all the rows.
    pub fn inverse_all_columns(&self, rows: Strip<WordOf<A>>, node: usize) {
        let quarter = rows.len() / 4;
        if quarter > 0 {
            for i in (0..4).take_while(|_| quarter > 1) {
                self.inverse_all_columns(&mut rows[i * quarter..][..quarter], 4 * node + i);
            }
            self.radix4_rows::<true>(rows, node, 4 * quarter);
        } else if rows.len() == 2 {
            self.radix2_rows::<true>(rows, node, 1);
        }
    }

    /// Recovers a polynomial of `known` rows, more than half of all, from that many rows of its transform.
    pub fn inverse_columns(&self, rows: Strip<WordOf<A>>, known: usize) {
        if known == rows.len() {
            return self.inverse_all_columns(rows, 0);
        }
        let half = rows.len() / 2;
        let (low, high) = rows.split_at_mut(half);
        self.inverse_all_columns(low, 0);
        // Where the upper half of the polynomial is zero, its two children are equal.
        vectorize!(self.arithmetic.lanes(), {
            let arithmetic = self.arithmetic;
            for (x, y) in low.iter_mut().zip(high.iter_mut()).skip(known - half) {
                update!(arithmetic, [x, y] => {
                    let _ = y;
                    [arithmetic.add(x, x), x]
                });
            }
        });
        self.inverse_mixed(high, 1, known - half);
        self.radix2_rows::<true>(rows, 0, known - half);
    }

    /// Recovers the first `known` rows of `node`. On entry `rows[..known]` are rows of its transform, and `rows[known..]`
    /// are rows of the node itself.
    fn inverse_mixed(&self, rows: Strip<WordOf<A>>, node: usize, known: usize) {
        if known == 0 {
            return;
        }
        let half = rows.len() / 2;
        let (low, high) = rows.split_at_mut(half);
        if known >= half {
            self.inverse_all_columns(low, 2 * node);
            self.solve(&mut low[known - half..], &mut high[known - half..], node, Unknown::ParentAndRight);
            self.inverse_mixed(high, 2 * node + 1, known - half);
            self.radix2_rows::<true>(rows, node, known - half);
        } else {
            self.solve(&mut low[known..], &mut high[known..], node, Unknown::Left);
            self.inverse_mixed(low, 2 * node, known);
            self.solve(&mut low[..known], high, node, Unknown::Parent);
        }
    }

    /// Solves `2 left = low + w high` and `2 right = low - w high`, for the `unknown` rows, in place.
    fn solve(&self, low: Strip<WordOf<A>>, high: Strip<WordOf<A>>, node: usize, unknown: Unknown) {
        vectorize!(self.arithmetic.lanes(), {
            let arithmetic = self.arithmetic;
            let w = self.twiddles[0].splat(arithmetic, node);
            let half = arithmetic.constant(arithmetic.modulus().value / 2 + 1);
            for (x, y) in low.iter_mut().zip(high) {
                update!(arithmetic, [x, y] => {
                    let product = arithmetic.mul(y, w);
                    if let Unknown::Left = unknown {
                        [arithmetic.mul(arithmetic.add(x, product), half), y]
                    } else {
                        let right = arithmetic.sub(x, product);
                        [arithmetic.add(x, right), if let Unknown::Parent = unknown { y } else { right }]
                    }
                });
            }
        })
    }
}

#[derive(Clone, Copy)]
enum Unknown {
    /// `(low, high)` becomes `(left, high)`.
    Left,
    /// `(left, high)` becomes `(low, high)`.
    Parent,
    /// `(left, high)` becomes `(low, right)`.
    ParentAndRight,
}
