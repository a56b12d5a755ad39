//! The inner loops of products by the definition, on terms of one word: one for each kind of accumulator.

use crate::arch::lanes::{IntegerLanes, LaneWord, MaddLanes, SumLanes, vectorize};
use crate::word::Modulus;

/// The coefficients in a block of the loops on vectors.
pub const BLOCK: usize = 16;

/// Some coefficients of a product, from `start` on. To serve blocks of coefficients, the `terms` of the longer operand have
/// `padding` zeros on either side.
#[derive(Clone, Copy)]
pub struct Window<'a, W> {
    pub terms: &'a [W],
    pub factors: &'a [W],
    pub start: usize,
}

/// The zeros on each side of the terms, for a `block` of one coefficient or of `BLOCK`. Vectors reach beyond their
/// block, since they take factors in groups of eight.
pub const fn padding(block: usize) -> usize {
    if block == BLOCK { BLOCK + 8 } else { 0 }
}

impl<'a, W> Window<'a, W> {
    /// The factors that meet a term in some place of a block, and the terms from those that the last factor meets.
    #[inline(always)]
    fn block<const LEN: usize>(self, index: usize) -> (&'a [W], &'a [W]) {
        self.block_within::<LEN, LEN>(index)
    }

    /// As `block`, for terms that are padded for blocks of `PADDED` coefficients.
    #[inline(always)]
    fn block_within<const LEN: usize, const PADDED: usize>(self, index: usize) -> (&'a [W], &'a [W]) {
        let (degree, len) = (self.start + index * LEN, self.terms.len() - 2 * padding(PADDED));
        let end = self.factors.len().min(degree + LEN);
        (
            &self.factors[(degree + 1).saturating_sub(len).min(end)..end],
            &self.terms[degree + padding(PADDED) + 1 - end..],
        )
    }
}

impl Window<'_, u32> {
    /// Sums the coefficients of the vector of this `index`, in groups of up to 8 products. With the `radix` 2^32 of a
    /// modulus, the sum is folded before each group but the first.
    #[inline(always)]
    pub fn sum<L: SumLanes<Word = u32>, const GROUP: usize>(
        self,
        lanes: L,
        index: usize,
        radix: Option<u32>,
    ) -> L::Sum {
        let (degree, len) = (self.start + index * L::COUNT, self.terms.len() - 2 * padding(BLOCK));
        // With so few factors, every read stays within the padding.
        if self.factors.len() < GROUP {
            let terms = self.terms[degree + padding(BLOCK) + 1 - self.factors.len()..].windows(L::COUNT + 1);
            let mut sum = lanes.zero_sum();
            for (window, &factor) in terms.zip(self.factors.iter().rev()) {
                sum = lanes.add_products(sum, factor, window);
            }
            return sum;
        }
        let end = self.factors.len().min(degree + L::COUNT);
        let lowest = (degree + 1).saturating_sub(len).min(end);
        // Factors that meet only zeros fill up the last group, if there are any.
        let count = (end - lowest).next_multiple_of(GROUP).min(self.factors.len());
        let end = end.max(count);
        let (singles, groups) = self.factors[end - count..end].split_at(count % GROUP);
        let (mut terms, mut sum) = (&self.terms[degree + padding(BLOCK) + 1 - end..], lanes.zero_sum());
        for (place, factors) in groups.rchunks_exact(GROUP).enumerate() {
            if let (Some(radix), 1..) = (radix, place) {
                sum = lanes.fold_sum(sum, radix);
            }
            let window = &terms[..GROUP + L::COUNT];
            for (i, &factor) in factors.iter().rev().enumerate() {
                sum = lanes.add_products(sum, factor, &window[i..]);
            }
            terms = &terms[GROUP..];
        }
        if let (Some(radix), [_, ..], [_, ..]) = (radix, singles, groups) {
            sum = lanes.fold_sum(sum, radix);
        }
        for (window, &factor) in terms.windows(L::COUNT + 1).zip(singles.iter().rev()) {
            sum = lanes.add_products(sum, factor, window);
        }
        sum
    }
}

/// Sums two neighbouring coefficients at a time, in scalar code. The terms have no padding.
#[inline(always)]
pub fn in_pairs<Sum: Default, Out>(
    Window { terms, factors, start }: Window<u64>,
    out: &mut [Out],
    add: impl Fn(Sum, u64, u64) -> Sum,
    finish: impl Fn(Sum) -> Out,
) {
    let (Some(&first), Some(&last)) = (terms.first(), terms.last()) else {
        return out.fill_with(|| finish(Sum::default()));
    };
    for (out, upper) in out.chunks_mut(2).zip((start + 1..).step_by(2)) {
        // Each factor in `shared` adds to both coefficients. At most two others count: one times the last term, for the
        // lower coefficient, and one times the first term, for the upper.
        let alone = |term, index| factors.get(index).map_or_else(Sum::default, |&y| add(Sum::default(), term, y));
        let (mut low, mut high) = (alone(last, upper.wrapping_sub(terms.len())), alone(first, upper));
        let end = factors.len().min(upper);
        let shared = &factors[(upper + 1).saturating_sub(terms.len()).min(end)..end];
        let met = &terms[(upper - end).min(terms.len() - 1)..][..=shared.len()];
        for (i, &y) in shared.iter().rev().enumerate() {
            (low, high) = (add(low, met[i], y), add(high, met[i + 1], y));
        }
        out[0] = finish(low);
        if let [_, second] = out {
            *second = finish(high);
        }
    }
}

/// Reduces sums of two words, modulo a number `m` below 2^62.
#[derive(Clone, Copy)]
pub struct DoubleModulus {
    modulus: Modulus,
    /// 2^64 as a residue, and the companion for Shoup's products by it.
    radix: (u64, u64),
}

impl DoubleModulus {
    #[inline]
    pub fn new(modulus: Modulus) -> Self {
        debug_assert!(modulus.value >> 62 == 0);
        let radix = modulus.reduce(modulus.value.wrapping_neg());
        Self { modulus, radix: (radix, modulus.divide_u128((radix as u128) << 64).0) }
    }

    /// Takes any sum to `0..m`. Shoup's product of the high word and Barrett's reduction of the low word each leave `0..2m`,
    /// so a word holds both.
    #[inline(always)]
    pub fn reduce(self, sum: u128) -> u64 {
        let (modulus, high_word) = (self.modulus.value, |x: u64, y: u64| ((x as u128 * y as u128) >> 64) as u64);
        let (low, high) = (sum as u64, (sum >> 64) as u64);
        let quotient = high_word(high, self.radix.1).wrapping_add(high_word(low, self.modulus.barrett));
        let rest = high.wrapping_mul(self.radix.0).wrapping_add(low).wrapping_sub(quotient.wrapping_mul(modulus));
        debug_assert!(rest < 4 * modulus);
        let rest = rest.min(rest.wrapping_sub(2 * modulus));
        rest.min(rest.wrapping_sub(modulus))
    }
}

/// Fills `out`, which is whole blocks, with residues of sums of fewer than 2^10 products of any words.
///
/// A word is a low digit of 52 bits and a high one of 12. Their products are summed by their weights 1, 2^52 and 2^104.
#[inline(never)]
pub fn residues_by_digits<L: MaddLanes>(lanes: L, window: Window<u64>, out: &mut [u64], modulus: Modulus) {
    debug_assert!(window.factors.len() < 1 << 10);
    let (radix, shift) = (modulus.reduce(1 << 52), 52);
    let (top_weight, double) =
        (modulus.mul(radix, radix), (modulus.value >> 62 == 0).then(|| DoubleModulus::new(modulus)));
    vectorize!(lanes, {
        for (index, out) in out.as_chunks_mut::<8>().0.iter_mut().enumerate() {
            let ((factors, terms), mut sums) = (window.block_within::<8, BLOCK>(index), [lanes.splat(0); 7]);
            for (terms, &factor) in terms.windows(8).zip(factors.iter().rev()) {
                let (x, y) = (lanes.load(terms), lanes.splat(factor));
                let (x_high, y_high) =
                    (lanes.shift_right(x, lanes.splat(shift)), lanes.shift_right(y, lanes.splat(shift)));
                sums = [
                    lanes.add_low(sums[0], x, y),
                    lanes.add_high(sums[1], x, y),
                    lanes.add_low(sums[2], x_high, y),
                    lanes.add_low(sums[3], x, y_high),
                    lanes.add_high(sums[4], x_high, y),
                    lanes.add_high(sums[5], x, y_high),
                    lanes.add_low(sums[6], x_high, y_high),
                ];
            }
            let mut digits = [[0; 8]; 3];
            lanes.store(&mut digits[0], sums[0]);
            lanes.store(&mut digits[1], lanes.add(lanes.add(sums[1], sums[2]), sums[3]));
            lanes.store(&mut digits[2], lanes.add(lanes.add(sums[4], sums[5]), sums[6]));
            reduce_digits(&digits, top_weight, modulus, double, out);
        }
    })
}

/// Each sum is below 2^117, so its high word is below any modulus that has no `DoubleModulus`.
#[cfg_attr(on_demand, inline)]
fn reduce_digits(
    digits: &[[u64; 8]; 3],
    top_weight: u64,
    modulus: Modulus,
    double: Option<DoubleModulus>,
    out: &mut [u64; 8],
) {
    for (i, out) in out.iter_mut().enumerate() {
        let sum = digits[0][i] as u128 + ((digits[1][i] as u128) << 52) + digits[2][i] as u128 * top_weight as u128;
        *out = double.map_or_else(|| modulus.reduce_u128(sum), |double| double.reduce(sum));
    }
}

/// Sums modulo the range of a lane, and stores what `finish` makes of each vector.
#[inline(always)]
pub fn wrapping<L: IntegerLanes>(
    lanes: L,
    window: Window<L::Word>,
    out: &mut [L::Word],
    finish: impl Fn(L::Vector) -> L::Vector,
) {
    for (index, out) in out.chunks_exact_mut(BLOCK).enumerate() {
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
    product_bits: u64,
    sum_bits: u64,
}

impl LaneModulus {
    /// Serves products below 2^`product_bits`, at most 2^62, whose whole sums are below 2^`sum_bits`.
    #[inline]
    pub fn new(modulus: Modulus, product_bits: u64, sum_bits: u64) -> Self {
        // The remainder of the division that gives one companion is the next weight.
        let one = modulus.reduce(1);
        let (first, radix) = modulus.divide_u128((one as u128) << 32);
        let weights = [(one as u32, first as u32), (radix as u32, modulus.divide_u128((radix as u128) << 32).0 as u32)];
        Self { modulus: modulus.value as u32, weights, product_bits, sum_bits }
    }

    /// Multiplies any words by a weight. Shoup's product leaves `0..2m`, and one subtraction `0..m`.
    #[inline(always)]
    fn weigh<L: SumLanes<Word = u32>>(self, lanes: L, x: L::Vector, (value, companion): (u32, u32)) -> L::Vector {
        let (modulus, quotient) = (lanes.splat(self.modulus), lanes.mul_high(x, lanes.splat(companion)));
        let rest = lanes.sub(lanes.mul_low(x, lanes.splat(value)), lanes.mul_low(quotient, modulus));
        debug_assert!(lanes.at_most(rest, 2 * self.modulus - 1));
        lanes.reduce_once(rest, modulus)
    }

    /// Fills `out`, which is whole blocks.
    #[inline(never)]
    pub fn residues<L: SumLanes<Word = u32>>(self, lanes: L, window: Window<u32>, out: &mut [u32]) {
        vectorize!(lanes, {
            // A folded sum is below 2^63. That leaves room for eight products of 60 bits, or for two of 62.
            let radix = Some(self.weights[1].0);
            match (self.sum_bits, self.product_bits) {
                (..=32, _) => wrapping(
                    lanes,
                    window,
                    out,
                    #[inline(always)]
                    |sum| self.weigh(lanes, sum, self.weights[0]),
                ),
                (..=64, _) => self.in_groups::<L, 8>(lanes, window, None, out),
                (_, ..=60) => self.in_groups::<L, 8>(lanes, window, radix, out),
                _ => self.in_groups::<L, 2>(lanes, window, radix, out),
            }
        })
    }

    /// `residues`, by `Window::sum`. The sums are reduced in a pass of their own, since the next sums would wait for each
    /// reduction.
    #[inline(always)]
    fn in_groups<L: SumLanes<Word = u32>, const GROUP: usize>(
        self,
        lanes: L,
        window: Window<u32>,
        radix: Option<u32>,
        out: &mut [u32],
    ) {
        const RUN: usize = 4 * BLOCK;
        for (run, out) in out.chunks_mut(RUN).enumerate() {
            let mut highs = [0; RUN];
            for (index, (out, highs)) in
                out.chunks_exact_mut(L::COUNT).zip(highs.chunks_exact_mut(L::COUNT)).enumerate()
            {
                let [low, high] = lanes.halves(window.sum::<L, GROUP>(lanes, run * RUN / L::COUNT + index, radix));
                lanes.store(out, low);
                lanes.store(highs, high);
            }
            for (out, highs) in out.chunks_exact_mut(L::COUNT).zip(highs.chunks_exact(L::COUNT)) {
                let low = self.weigh(lanes, lanes.load(out), self.weights[0]);
                let high = self.weigh(lanes, lanes.load(highs), self.weights[1]);
                lanes.store(out, lanes.reduce_once(lanes.add(low, high), lanes.splat(self.modulus)));
            }
        }
    }
}
