//! The top layers of a transform, run down the columns of a matrix whose rows are nodes.
//!
//! These layers are truncated: a product computes only as many rows as it has coefficients for. `truncated` undoes them.

use super::arithmetic::{LeafArithmetic, WordOf};
use super::schedule::{Schedule, radix4, update};
use super::truncated::{Strip, Unit};
use crate::arch::lanes::{LaneWord, Lanes, vectorize};
use core::ops::Range;

impl<W> Unit<W> for &mut [W] {
    fn as_strips(low: &mut [Self], high: &mut [Self], work: impl FnOnce(Strip<W>, Strip<W>)) {
        work(low, high);
    }
}

impl<A: LeafArithmetic> Schedule<A, true> {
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
            let (low, high) = rows.split_at_mut(len / 2);
            self.radix2_rows::<false>(low, &mut high[..pairs], node);
            if wanted.end > len / 2 {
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
        } else if let [low, high] = rows {
            self.radix2_rows::<true>(&mut [low], &mut [high], node);
        }
    }
}
