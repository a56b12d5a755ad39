//! The inner loops of the schoolbook product: one for each kind of accumulator.

use crate::arch::lanes::{IntegerLanes, LaneWord, SumLanes, vectorize};
use crate::word::Modulus;

/// Some coefficients of a product, from `start` on. To serve blocks of `LANES` coefficients, the `terms` of the longer
/// operand lie after `LANES - 1` zeros, and before as many again and one spare word if `LANES` exceeds 1.
#[derive(Clone, Copy)]
pub struct Window<'a, W> {
    pub terms: &'a [W],
    pub factors: &'a [W],
    pub start: usize,
}

/// The words around the terms of a window.
pub const fn padding(lanes: usize) -> usize {
    if lanes == 1 { 0 } else { 2 * lanes - 1 }
}

impl<'a, W> Window<'a, W> {
    /// The factors that meet a term in some lane of a block, and the terms from those that the last factor meets.
    #[inline(always)]
    fn block<const LANES: usize>(self, index: usize) -> (&'a [W], &'a [W]) {
        let (degree, len) = (self.start + index * LANES, self.terms.len() - padding(LANES));
        let (lowest, end) = ((degree + 1).saturating_sub(len), self.factors.len().min(degree + LANES));
        (&self.factors[lowest..end], &self.terms[degree + LANES - end..])
    }
}

/// Sums one coefficient at a time.
#[inline(always)]
pub fn one_by_one<Sum: Default, Out>(
    window: Window<u64>,
    out: &mut [Out],
    add: impl Fn(Sum, u64, u64) -> Sum,
    finish: impl Fn(Sum) -> Out,
) {
    const RUN: usize = 4;
    for (index, out) in out.iter_mut().enumerate() {
        let (factors, terms) = window.block::<1>(index);
        let ((term_runs, odd_terms), (odd_factors, factor_runs)) =
            (terms[..factors.len()].as_chunks::<RUN>(), factors.as_rchunks::<RUN>());
        let mut sum = Sum::default();
        for (x, y) in term_runs.iter().zip(factor_runs.iter().rev()) {
            sum = (0..RUN).fold(sum, |sum, i| add(sum, x[i], y[RUN - 1 - i]));
        }
        *out = finish(odd_terms.iter().zip(odd_factors.iter().rev()).fold(sum, |sum, (&x, &y)| add(sum, x, y)));
    }
}

/// The coefficients in a block of the loops on vectors.
pub const BLOCK: usize = 16;

/// Sums modulo the range of a lane, and stores what `finish` makes of each vector.
#[inline(always)]
pub fn wrapping<L: IntegerLanes>(
    lanes: L,
    window: Window<L::Word>,
    out: &mut [L::Word],
    finish: impl Fn(L::Vector) -> L::Vector,
) {
    for (index, out) in out.as_chunks_mut::<BLOCK>().0.iter_mut().enumerate() {
        let ((factors, terms), mut sums) = (window.block::<BLOCK>(index), [lanes.splat(LaneWord::zero()); 4]);
        let sums = &mut sums[..BLOCK / L::COUNT];
        for (terms, &factor) in terms.windows(BLOCK).zip(factors.iter().rev()) {
            for (vector, sum) in sums.iter_mut().enumerate() {
                *sum = lanes.add(*sum, lanes.mul_low(lanes.load(&terms[vector * L::COUNT..]), lanes.splat(factor)));
            }
        }
        for (out, sum) in out.chunks_exact_mut(L::COUNT).zip(sums) {
            lanes.store(out, finish(*sum));
        }
    }
}

/// Sums of products modulo a number below 2^31, in lanes of 32 bits.
#[derive(Clone, Copy)]
pub struct LaneModulus {
    modulus: u32,
    /// 1 and 2^32 as residues, and the companions for Shoup's products by them.
    weights: [(u32, u32); 2],
    /// How many products fit a sum of 64 bits, or all of them if the whole sum fits 32 bits.
    batch: Option<usize>,
}

impl LaneModulus {
    /// Serves products below 2^`product_bits`, at most 2^62, whose whole sums are below 2^`sum_bits`.
    pub fn new(modulus: Modulus, product_bits: u64, sum_bits: u64) -> Self {
        // The remainder of the division that gives one companion is the next weight.
        let one = modulus.reduce(1);
        let (first, radix) = modulus.divide_u128((one as u128) << 32);
        let weights = [(one as u32, first as u32), (radix as u32, modulus.divide_u128((radix as u128) << 32).0 as u32)];
        Self {
            modulus: modulus.value as u32,
            weights,
            batch: (sum_bits > 32).then(|| 1 << (64 - product_bits).min(16)),
        }
    }

    /// Multiplies any words by a weight. Shoup's product leaves `0..2m`, and one subtraction `0..m`.
    #[inline(always)]
    fn weigh<L: SumLanes<Word = u32>>(self, lanes: L, x: L::Vector, (value, companion): (u32, u32)) -> L::Vector {
        let (modulus, quotient) = (lanes.splat(self.modulus), lanes.mul_high(x, lanes.splat(companion)));
        let rest = lanes.sub(lanes.mul_low(x, lanes.splat(value)), lanes.mul_low(quotient, modulus));
        debug_assert!(lanes.at_most(rest, 2 * self.modulus - 1));
        lanes.reduce_once(rest, modulus)
    }

    pub fn residues<L: SumLanes<Word = u32>>(self, lanes: L, window: Window<u32>, out: &mut [u32]) {
        vectorize!(lanes, {
            let Some(batch) = self.batch else {
                return wrapping(
                    lanes,
                    window,
                    out,
                    #[inline(always)]
                    |sum| self.weigh(lanes, sum, self.weights[0]),
                );
            };
            for (index, out) in out.as_chunks_mut::<BLOCK>().0.iter_mut().enumerate() {
                let (factors, terms) = window.block::<BLOCK>(index);
                for (vector, out) in out.chunks_exact_mut(L::COUNT).enumerate() {
                    let (mut factors, mut terms, mut total) = (factors, &terms[vector * L::COUNT..], lanes.splat(0));
                    while !factors.is_empty() {
                        let ((rest, some), mut sum) =
                            (factors.split_at(factors.len().saturating_sub(batch)), lanes.zero_sum());
                        for (terms, &factor) in terms.windows(L::COUNT + 1).zip(some.iter().rev()) {
                            sum = lanes.add_products(sum, factor, terms);
                        }
                        for (half, weight) in lanes.halves(sum).into_iter().zip(self.weights) {
                            total = lanes.reduce_once(
                                lanes.add(total, self.weigh(lanes, half, weight)),
                                lanes.splat(self.modulus),
                            );
                        }
                        (factors, terms) = (rest, &terms[some.len()..]);
                    }
                    lanes.store(out, total);
                }
            }
        })
    }
}
