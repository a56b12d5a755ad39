//! The explicit Chinese remainder theorem, on whole vectors.
//!
//! With `M` the product of the primes and `y[i] = x / (M / p[i])` modulo `p[i]`, an integer `|x| < M / 2` equals
//! `sum(y[i] * M / p[i]) - kM`, where `k` is the integer nearest to `sum(y[i] / p[i])`. That is linear in the
//! constants, so it also holds digit by digit, and modulo any number.
//!
//! The inverse transform leaves each `y[i]` as a lazy product: at most `0.69p` in magnitude in floats, in `0..1.5p` on the
//! 52-bit multiplier, and in `0..2p` in scalar integers.

use super::arithmetic::float::{ExactSum, ROUNDER, power_of_two};
use crate::arch::lanes::{FloatLanes, Lanes, MaddLanes, vectorize};
use crate::word::Modulus;

pub const MAX_PRIMES: usize = 8;
/// The most digits that a constant `M / p[i]` has.
pub const MAX_COLUMNS: usize = 9;
/// The most bits in a digit. The low parts of eight products, and `kM`, then sum to less than 2^51.
pub const MAX_DIGIT_BITS: u32 = 48;
/// The vectors that are joined side by side, so that no sum waits for its previous term.
const WIDTH: usize = 4;

/// The constants of one reconstruction.
pub struct Recipe {
    pub primes: &'static [Modulus],
    /// Whether the residues on vectors are those of `Madd`, and not of `Float`.
    pub from_madd: bool,
    /// If set, the result is one plane of residues. There is then one column, of whole residues that are at most half the
    /// modulus in magnitude.
    pub modulus: Option<Modulus>,
    pub digit_bits: u32,
    pub columns: usize,
    /// The digits of each `M / p[i]`, a column at a time. They are unsigned for `combine_madd`, and otherwise at most half
    /// the base in magnitude.
    pub cofactors: [[i64; MAX_PRIMES]; MAX_COLUMNS],
    /// The digits of `M`, the last of which may be as large as half a prime.
    pub product: [i64; MAX_COLUMNS + 1],
}

/// Runs `$body` for each `$index` below `WIDTH`, and collects its values. `array::from_fn` is not always inlined.
macro_rules! side_by_side {
    ($index:ident => $body:expr) => { side_by_side!($index => $body; 0 1 2 3) };
    ($index:ident => $body:expr; $($value:literal)*) => { [$({ let $index: usize = $value; $body }),*] };
}

impl Recipe {
    /// Turns each prime's `y[i]` into `columns + 1` planes of signed digits below 2^53.
    #[inline(never)]
    pub fn combine_floats<L: FloatLanes>(&self, lanes: L, residues: &[&[u64]], planes: &mut [i64], stride: usize) {
        vectorize!(lanes, {
            let (planes, zero) = (bytemuck::cast_slice_mut::<i64, u64>(planes), lanes.splat(0));
            let (count, rounder) = (residues.len().min(MAX_PRIMES), lanes.splat_float(ROUNDER));
            let (mut reciprocals, mut factors) = ([0.0; MAX_PRIMES], [[0.0; MAX_PRIMES + 1]; MAX_COLUMNS + 1]);
            for i in 0..count {
                reciprocals[i] = 1.0 / self.primes[i].value as f64;
                (0..self.columns).for_each(|column| factors[column][i] = self.cofactors[column][i] as f64);
            }
            (0..=self.columns).for_each(|column| factors[column][count] = self.product[column] as f64);
            let mut y = [[zero; WIDTH]; MAX_PRIMES];
            for at in (0..residues[0].len()).step_by(WIDTH * L::COUNT) {
                let mut k = [zero; WIDTH];
                for i in 0..count {
                    let words = &residues[i][at..][..WIDTH * L::COUNT];
                    y[i] = side_by_side!(v => lanes.load(&words[v * L::COUNT..]));
                    k = side_by_side!(v => lanes.mul_add(y[i][v], lanes.splat_float(reciprocals[i]), k[v]));
                }
                k = side_by_side!(v => lanes.float_sub(lanes.float_add(k[v], rounder), rounder));
                // Each `y[i]` is at most `0.69p`, so a column's products sum to less than 2^51 times the base. An offset of
                // 1.5 * 2^52 times the base then splits the sum exactly at the base.
                let (offset, mut carries) = (lanes.splat_float(ROUNDER * power_of_two(self.digit_bits)), [zero; WIDTH]);
                for (column, factors) in factors[..self.columns].iter().enumerate() {
                    let mut sums =
                        side_by_side!(v => ExactSum::new(lanes, offset, y[0][v], lanes.splat_float(factors[0])));
                    for i in 1..count {
                        sums = side_by_side!(v => sums[v].add(lanes, y[i][v], lanes.splat_float(factors[i])));
                    }
                    let low =
                        side_by_side!(v => lanes.neg_mul_add(k[v], lanes.splat_float(factors[count]), sums[v].low));
                    let digits =
                        side_by_side!(v => lanes.add(lanes.sub(lanes.float_add(low[v], rounder), rounder), carries[v]));
                    store(lanes, &mut planes[column * stride + at..], digits);
                    carries = side_by_side!(v => lanes.sub(sums[v].high, offset));
                }
                let top = lanes.splat_float(factors[self.columns][count]);
                let digits = side_by_side!(v => lanes.add(lanes.sub(lanes.neg_mul_add(k[v], top, rounder), rounder), carries[v]));
                store(lanes, &mut planes[self.columns * stride + at..], digits);
            }
        })
    }

    /// Does what `combine_floats` does, in two operations per product instead of four.
    ///
    /// The multiplier splits a product at bit 52, so each constant is moved up until that falls at the base. Each `y[i]` is
    /// below `1.5p`. So `k <= 12`, and its product by a digit of `M` stays below 2^52.
    #[inline(never)]
    pub fn combine_madd<L: MaddLanes>(&self, lanes: L, residues: &[&[u64]], planes: &mut [i64], stride: usize) {
        vectorize!(lanes, {
            let (planes, zero) = (bytemuck::cast_slice_mut::<i64, u64>(planes), lanes.splat(0));
            let (count, shift) = (residues.len().min(MAX_PRIMES), 52 - self.digit_bits);
            let (mut reciprocals, mut factors) = ([0; MAX_PRIMES], [[0; MAX_PRIMES]; MAX_COLUMNS]);
            for i in 0..count {
                reciprocals[i] = self.primes[i].divide_u128(1 << 100).0;
                (0..self.columns).for_each(|column| factors[column][i] = (self.cofactors[column][i] as u64) << shift);
            }
            let mut y = [[zero; WIDTH]; MAX_PRIMES];
            for at in (0..residues[0].len()).step_by(WIDTH * L::COUNT) {
                // Each fraction `y[i] / p[i]` is taken to 48 bits.
                let mut fractions = [lanes.splat(1 << 47); WIDTH];
                for i in 0..count {
                    let words = &residues[i][at..][..WIDTH * L::COUNT];
                    y[i] = side_by_side!(v => lanes.load(&words[v * L::COUNT..]));
                    fractions = side_by_side!(v => lanes.add_high(fractions[v], y[i][v], lanes.splat(reciprocals[i])));
                }
                let (k, mut carries) =
                    (side_by_side!(v => lanes.shift_right(fractions[v], lanes.splat(48))), [zero; WIDTH]);
                for column in 0..=self.columns {
                    let digit = lanes.splat(self.product[column] as u64);
                    let mut digits = side_by_side!(v => lanes.sub(carries[v], lanes.add_low(zero, k[v], digit)));
                    if column < self.columns {
                        let mut low = [zero; WIDTH];
                        carries = [zero; WIDTH];
                        for (y, &factor) in y[..count].iter().zip(&factors[column]) {
                            low = side_by_side!(v => lanes.add_low(low[v], y[v], lanes.splat(factor)));
                            carries = side_by_side!(v => lanes.add_high(carries[v], y[v], lanes.splat(factor)));
                        }
                        digits = side_by_side!(v => lanes.add(digits[v], lanes.shift_right(low[v], lanes.splat(shift.into()))));
                    }
                    store(lanes, &mut planes[column * stride + at..], digits);
                }
            }
        })
    }

    /// Does what `combine_floats` or `reduce` does, in scalar integers.
    pub fn combine_integers(&self, residues: &[&[u64]], planes: &mut [i64], stride: usize) {
        match residues.len() {
            ..=2 => self.combine_words::<2>(residues, planes, stride),
            3 => self.combine_words::<3>(residues, planes, stride),
            4 => self.combine_words::<4>(residues, planes, stride),
            5 | 6 => self.combine_words::<6>(residues, planes, stride),
            _ => self.combine_words::<MAX_PRIMES>(residues, planes, stride),
        }
    }

    /// Serves up to `N` primes: the constants of those that are missing are zeros. Each `y[i]` is below `2p`, so `k` is at
    /// most 16.
    #[inline(never)]
    fn combine_words<const N: usize>(&self, residues: &[&[u64]], planes: &mut [i64], stride: usize) {
        let (len, mut rows, mut reciprocals) = (residues[0].len(), [residues[0]; N], [0; N]);
        for i in 0..N {
            rows[i] = &residues.get(i).unwrap_or(&residues[0])[..len];
            reciprocals[i] = self.primes.get(i).map_or(0, |prime| prime.divide_u128(1 << 76).0);
        }
        for at in 0..len {
            // Each fraction `y[i] / p[i]` is taken to 2^-25, well within the margin that the planner leaves.
            let (mut y, mut fractions) = ([0; N], 1 << 55);
            for i in 0..N {
                y[i] = rows[i][at] as i64;
                fractions += (y[i] as u64 >> 20) * reciprocals[i];
            }
            let (k, mut carry) = ((fractions >> 56) as i64, 0);
            for (column, digits) in self.cofactors[..self.columns].iter().enumerate() {
                let start = carry as i128 - k as i128 * self.product[column] as i128;
                let sum = y.iter().zip(digits).fold(start, |sum, (&y, &digit)| sum + y as i128 * digit as i128);
                planes[column * stride + at] = match self.modulus {
                    // The sum is below 2^53 times the modulus in magnitude, so this offset makes it positive.
                    Some(modulus) => modulus.reduce_u128((sum + ((modulus.value as i128) << 60)) as u128) as i64,
                    None => sum as i64 & ((1 << self.digit_bits) - 1),
                };
                carry = (sum >> (self.digit_bits % 64)) as i64;
            }
            planes[self.columns * stride + at] = carry - k * self.product[self.columns];
        }
    }
}

#[inline(always)]
fn store<L: Lanes>(lanes: L, words: &mut [L::Word], vectors: [L::Vector; WIDTH]) {
    for (words, x) in words[..WIDTH * L::COUNT].chunks_exact_mut(L::COUNT).zip(vectors) {
        lanes.store(words, x);
    }
}
