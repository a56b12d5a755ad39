//! The formula of `combine` modulo a word, on whole vectors: `sum(y[i] * c[i]) - k c`, where `c[i]` and `c` are the
//! residues of `M / p[i]` and of `M`.

use super::arithmetic::Arithmetic;
use super::arithmetic::float::{ExactSum, Float, ROUNDER, power_of_two};
use super::combine::{MAX_DIGIT_BITS, Recipe};
use crate::arch::lanes::{FloatLanes, vectorize};
use crate::word::Modulus;

/// Whether `Recipe::reduce` serves this many primes and this modulus.
#[inline]
pub fn is_reducible(count: usize, modulus: Modulus) -> bool {
    count <= 4 && modulus.value >> 63 == 0
}

/// Returns `weight / modulus`, for a weight of at most half the modulus in magnitude, with an error of about 2^-55.
#[inline]
fn ratio(weight: i64, modulus: Modulus) -> f64 {
    let magnitude = modulus.divide_u128((weight.unsigned_abs() as u128) << 64).0 as f64 / power_of_two(64);
    if weight < 0 { -magnitude } else { magnitude }
}

impl Recipe {
    /// Turns each prime's `y[i]` into residues of `modulus` in `out`. `spare` is as long.
    pub fn reduce<L: FloatLanes>(
        &self,
        lanes: L,
        modulus: Modulus,
        residues: &[&[u64]],
        out: &mut [u64],
        spare: &mut [u64],
    ) {
        match (residues.len(), modulus.value >> (MAX_DIGIT_BITS - 1)) {
            (1, 0) => self.in_floats::<L, 1>(lanes, modulus, residues, out, spare),
            (2, 0) => self.in_floats::<L, 2>(lanes, modulus, residues, out, spare),
            (1, _) => self.in_words::<L, 1>(lanes, modulus, residues, out, spare),
            (2, _) => self.in_words::<L, 2>(lanes, modulus, residues, out, spare),
            (3, _) => self.in_words::<L, 3>(lanes, modulus, residues, out, spare),
            _ => self.in_words::<L, 4>(lanes, modulus, residues, out, spare),
        }
    }

    /// Calls `sum` with each vector's `y[i]`, as floats of at most `p` in magnitude, and with its `k`. Once that is done for all, `finish`
    /// takes what `sum` gave to residues. In one pass, each vector would wait for the long chain of the vector before.
    #[inline(always)]
    fn in_two_passes<L: FloatLanes, const N: usize>(
        &self,
        lanes: L,
        (residues, out, spare): (&[&[u64]], &mut [u64], &mut [u64]),
        sum: impl Fn([L::Vector; N], L::Vector) -> [L::Vector; 2],
        finish: impl Fn([L::Vector; 2]) -> L::Vector,
    ) {
        let (zero, rounder, len) = (lanes.splat(0), lanes.splat_float(ROUNDER), out.len() / L::COUNT * L::COUNT);
        let mut primes = [(Float::new(lanes, self.primes[0]), residues[0]); N];
        for (i, prime) in primes.iter_mut().enumerate() {
            *prime = (Float::new(lanes, self.primes[i]), &residues[i][..len]);
        }
        for (index, (out, spare)) in out.chunks_exact_mut(L::COUNT).zip(spare.chunks_exact_mut(L::COUNT)).enumerate() {
            let (mut y, mut fractions) = ([zero; N], zero);
            for (y, (field, residues)) in y.iter_mut().zip(primes) {
                let x = lanes.load(&residues[index * L::COUNT..]);
                *y = if L::COUNT == 8 && self.from_madd { field.centre_low_bits(x) } else { x };
                fractions = lanes.mul_add(*y, field.reciprocal(), fractions);
            }
            let [first, second] = sum(y, lanes.float_sub(lanes.float_add(fractions, rounder), rounder));
            lanes.store(out, first);
            lanes.store(spare, second);
        }
        for (out, spare) in out.chunks_exact_mut(L::COUNT).zip(spare.chunks_exact(L::COUNT)) {
            let residue = finish([lanes.load(out), lanes.load(spare)]);
            lanes.store(out, residue);
        }
    }

    /// For a modulus below 2^47. The products sum to less than 2^96, and the offset splits that sum exactly at 2^48.
    #[inline(never)]
    fn in_floats<L: FloatLanes, const N: usize>(
        &self,
        lanes: L,
        modulus: Modulus,
        residues: &[&[u64]],
        out: &mut [u64],
        spare: &mut [u64],
    ) {
        vectorize!(lanes, {
            let (target, offset) =
                (Float::new(lanes, modulus), lanes.splat_float(ROUNDER * power_of_two(MAX_DIGIT_BITS)));
            let (mut weights, product) = ([offset; N], lanes.splat_float(self.product[0] as f64));
            for (weight, &cofactor) in weights.iter_mut().zip(&self.cofactors[0]) {
                *weight = lanes.splat_float(cofactor as f64);
            }
            self.in_two_passes::<L, N>(
                lanes,
                (residues, out, spare),
                #[inline(always)]
                |y, k| {
                    // The cofactor of a single prime is 1.
                    if N == 1 {
                        return [lanes.neg_mul_add(k, product, y[0]); 2];
                    }
                    let mut sum = ExactSum::new(lanes, offset, y[0], weights[0]);
                    for i in 1..N {
                        sum = sum.add(lanes, y[i], weights[i]);
                    }
                    [lanes.float_sub(sum.high, offset), lanes.neg_mul_add(k, product, sum.low)]
                },
                #[inline(always)]
                |[high, low]| target.residue(if N == 1 { target.tighten(low) } else { target.reduce_sum(high, low) }),
            )
        })
    }

    /// For any modulus `m` below 2^63, by the low word of the sum and its quotient `q` by `m`.
    ///
    /// `q` is summed in floats. Its five terms and their sums are below 2^50, so it is off by at most 0.07 for the ratios,
    /// 0.32 for the sums, and 0.5 for its rounding. So `sum - qm` lies in `-m..m`, and its low word is all of it.
    #[inline(never)]
    fn in_words<L: FloatLanes, const N: usize>(
        &self,
        lanes: L,
        modulus: Modulus,
        residues: &[&[u64]],
        out: &mut [u64],
        spare: &mut [u64],
    ) {
        vectorize!(lanes, {
            let (rounder, m) = (lanes.splat_float(ROUNDER), lanes.splat(modulus.value));
            let (mut weights, mut start) = ([(m, m); 5], modulus.value);
            for (i, pair) in weights[..=N].iter_mut().enumerate() {
                let weight = if i < N { self.cofactors[0][i] } else { -self.product[0] };
                *pair = (lanes.splat(weight as u64), lanes.splat_float(ratio(weight, modulus)));
                // The bits of a rounded float are its integer plus those of `ROUNDER`, whose products are taken away here.
                start = start.wrapping_sub(ROUNDER.to_bits().wrapping_mul(weight as u64));
            }
            let start = lanes.splat(start.wrapping_add(ROUNDER.to_bits().wrapping_mul(modulus.value)));
            self.in_two_passes::<L, N>(
                lanes,
                (residues, out, spare),
                #[inline(always)]
                |y, k| {
                    let (mut sum, mut quotient) = (start, lanes.splat(0));
                    for (i, &(weight, ratio)) in weights[..=N].iter().enumerate() {
                        let x = if i < N { y[i] } else { k };
                        sum = lanes.add(sum, lanes.wrapping_mul(lanes.float_add(x, rounder), weight));
                        quotient = lanes.mul_add(x, ratio, quotient);
                    }
                    [sum, lanes.float_add(quotient, rounder)]
                },
                #[inline(always)]
                |[sum, quotient]| {
                    let lazy = lanes.sub(sum, lanes.wrapping_mul(quotient, m));
                    debug_assert!(lanes.at_most(lazy, 2 * modulus.value - 1));
                    lanes.reduce_once(lazy, m)
                },
            )
        })
    }
}
