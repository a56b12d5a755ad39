//! The explicit Chinese remainder theorem, on whole vectors.
//!
//! With `M` the product of the primes and `y[i] = x / (M / p[i])` modulo `p[i]`, an integer `|x| < M / 2` equals
//! `sum(y[i] * M / p[i]) - kM`, where `k` is the integer nearest to `sum(y[i] / p[i])`. That is linear in the
//! constants, so it also holds digit by digit, and modulo any number.

use super::arithmetic::float::{ExactSum, Float, ROUNDER, power_of_two};
use super::arithmetic::{Arithmetic, Twiddle};
use crate::arch::lanes::{FloatLanes, vectorize};
use crate::word::Modulus;

pub const MAX_PRIMES: usize = 8;
/// The most digits that a constant `M / p[i]` has.
pub const MAX_COLUMNS: usize = 9;
/// The most bits in a digit. The low parts of eight products, and `kM`, then sum to less than 2^51.
pub const MAX_DIGIT_BITS: u32 = 48;

/// Evaluates `$body` with the constant `$name` equal to a `$count` of primes, so that loops over them are unrolled.
macro_rules! with_count {
    ($count:expr, $name:ident => $body:expr) => { with_count!($count, $name => $body; 1 1, 2 2, 3 3, 4 4, 5 5, 6 6, 7 7, _ 8) };
    ($count:expr, $name:ident => $body:expr; $($pattern:tt $value:tt),*) => {
        match $count { $($pattern => { const $name: usize = $value; $body })* }
    };
}

/// The constants of one reconstruction.
pub struct Recipe {
    pub primes: &'static [Modulus],
    /// What takes each residue to `y[i]`.
    pub scales: [u64; MAX_PRIMES],
    /// Whether the residues on vectors are those of `Madd`, and not of `Float`.
    pub from_madd: bool,
    pub digit_bits: u32,
    pub columns: usize,
    /// Signed digits of each `M / p[i]`, a column at a time, at most half the base in magnitude.
    pub cofactors: [[f64; MAX_PRIMES]; MAX_COLUMNS],
    /// The digits of `M`, the last of which may be as large as half a prime.
    pub product: [f64; MAX_COLUMNS + 1],
    /// If set, there is one column, and the result is one plane of residues.
    pub modulus: Option<Modulus>,
}

impl Recipe {
    /// Turns each prime's residues, in the inverse range, into `columns + 1` planes of signed digits below 2^53.
    pub fn combine_floats<L: FloatLanes>(&self, lanes: L, residues: &[&[u64]], planes: &mut [i64], stride: usize) {
        let planes = bytemuck::cast_slice_mut(planes);
        with_count!(residues.len(), N => self.combine_from::<L, N>(lanes, residues, planes, stride))
    }

    /// Each `y[i]` is at most `0.62p`, so a column's products sum to less than 2^51 times the base. An offset of
    /// 1.5 * 2^52 times the base then splits the sum exactly at the base.
    fn combine_from<L: FloatLanes, const N: usize>(
        &self,
        lanes: L,
        residues: &[&[u64]],
        planes: &mut [u64],
        stride: usize,
    ) {
        vectorize!(lanes, {
            let (len, zero) = (residues[0].len(), lanes.splat(0));
            let mut fields = [Float::new(lanes, self.primes[0]); N];
            let mut scales = [Twiddle { value: zero, companion: zero }; N];
            let mut centres = [zero; N];
            for i in 0..N {
                centres[i] = lanes.splat_float(power_of_two(52) + self.primes[i].value as f64);
                fields[i] = Float::new(lanes, self.primes[i]);
                scales[i] = fields[i].constant(self.scales[i]);
            }
            let (cofactors, product) = (&self.cofactors, &self.product);
            let target = self.modulus.map(|modulus| Float::new(lanes, modulus));
            let rounder = lanes.splat_float(ROUNDER);
            let offset = lanes.splat_float(ROUNDER * power_of_two(self.digit_bits));
            for at in (0..len).step_by(L::COUNT) {
                let (mut y, mut k) = ([zero; N], zero);
                for i in 0..N {
                    let mut residue = lanes.load(&residues[i][at..]);
                    if L::COUNT == 8 && self.from_madd {
                        // Under this exponent the low 52 bits are an integer, which is taken to `-p..p`.
                        let raised =
                            lanes.add(lanes.masked(residue, (1 << 52) - 1), lanes.splat_float(power_of_two(52)));
                        residue = lanes.float_sub(raised, centres[i]);
                    }
                    y[i] = fields[i].mul(residue, scales[i]);
                    k = lanes.mul_add(y[i], fields[i].reciprocal(), k);
                }
                let k = lanes.float_sub(lanes.float_add(k, rounder), rounder);
                let mut carry = zero;
                for (column, digits) in cofactors[..self.columns].iter().enumerate() {
                    let mut sum = ExactSum::new(lanes, offset, y[0], lanes.splat_float(digits[0]));
                    for i in 1..N {
                        sum = sum.add(lanes, y[i], lanes.splat_float(digits[i]));
                    }
                    let low = lanes.neg_mul_add(k, lanes.splat_float(product[column]), sum.low);
                    let digit = match target {
                        Some(target) => target.residue(target.reduce_sum(lanes.float_sub(sum.high, offset), low)),
                        None => lanes.add(lanes.sub(lanes.float_add(low, rounder), rounder), carry),
                    };
                    lanes.store(&mut planes[column * stride + at..], digit);
                    carry = lanes.sub(sum.high, offset);
                }
                let top = lanes.neg_mul_add(k, lanes.splat_float(product[self.columns]), rounder);
                lanes.store(&mut planes[self.columns * stride + at..], lanes.add(lanes.sub(top, rounder), carry));
            }
        })
    }

    /// Does what `combine_floats` does, from integer residues below `2p`.
    pub fn combine_integers(&self, residues: &[&[u64]], planes: &mut [i64], stride: usize) {
        with_count!(residues.len(), N => self.combine_words::<N>(residues, planes, stride))
    }

    /// Shoup's product leaves each `y[i]` below `2p`, so `k` is at most 16.
    fn combine_words<const N: usize>(&self, residues: &[&[u64]], planes: &mut [i64], stride: usize) {
        let (len, primes) = (residues[0].len(), &self.primes[..N]);
        let residues: [&[u64]; N] = core::array::from_fn(|i| &residues[i][..len]);
        let companions: [u64; N] = core::array::from_fn(|i| primes[i].divide_u128((self.scales[i] as u128) << 64).0);
        let reciprocals: [u64; N] = core::array::from_fn(|i| primes[i].divide_u128(1 << 76).0);
        let (mut cofactors, mut product) = ([[0; N]; MAX_COLUMNS], [0; MAX_COLUMNS + 1]);
        product.iter_mut().zip(&self.product).for_each(|(integer, &float)| *integer = float as i64);
        for (integers, floats) in cofactors.iter_mut().zip(&self.cofactors[..self.columns]) {
            (0..N).for_each(|i| integers[i] = floats[i] as i64);
        }
        for at in 0..len {
            // Each fraction `y[i] / p[i]` is taken to 2^-25, well within the margin that the planner leaves.
            let (mut y, mut fractions) = ([0; N], 1 << 55);
            for i in 0..N {
                let (x, prime) = (residues[i][at], primes[i].value);
                let quotient = ((x as u128 * companions[i] as u128) >> 64) as u64;
                y[i] = x.wrapping_mul(self.scales[i]).wrapping_sub(quotient.wrapping_mul(prime)) as i64;
                fractions += (y[i] as u64 >> 20) * reciprocals[i];
            }
            let (k, mut carry) = ((fractions >> 56) as i64, 0);
            for (column, digits) in cofactors[..self.columns].iter().enumerate() {
                let start = (carry - k * product[column]) as i128;
                let sum = y.iter().zip(digits).fold(start, |sum, (&y, &digit)| sum + y as i128 * digit as i128);
                planes[column * stride + at] = match self.modulus {
                    Some(modulus) => modulus.reduce_u128((sum + ((modulus.value as i128) << 60)) as u128) as i64,
                    None => sum as i64 & ((1 << self.digit_bits) - 1),
                };
                carry = (sum >> (self.digit_bits % 64)) as i64;
            }
            planes[self.columns * stride + at] = carry - k * product[self.columns];
        }
    }
}
