//! Linear forms `c + sum of w[t] x[t]` modulo any word `m`, on batches of words. No branch or address depends on the `x[t]`.
//!
//! A term that is too wide for the multiplier is cut into two *digits* of 32 bits, each with a weight of its own. The products
//! are summed, and reduced once:
//!
//! | method | digit | sums | reduction |
//! |---|---|---|---|
//! | `Words` | 64 bits | three words | two steps of Möller and Granlund's division |
//! | `Floats` | 32 bits | the low word, and the quotient by `m` in a float | the low word of the remainder |
//! | `Madd` | 52 bits | both halves of each product, for `m < 2^50` | Shoup's product of each half |

use super::arithmetic::float::{ROUNDER, power_of_two};
use super::arithmetic::{Twiddle, madd};
use crate::arch::isa::{Isa, dispatch, lanes_are_missing, multiversion, with_madd};
use crate::arch::lanes::{FloatLanes, MaddLanes, vectorize};
use crate::arch::select::if_below;
use crate::system::memory;
use crate::word::{Modulus, carries};
use crate::{Backend, Error};
use alloc::vec::Vec;

/// The words of a term that are worked on together.
pub const BATCH: usize = 64;
/// The vectors that are summed side by side.
const WIDTH: usize = 4;
/// The most digits that lanes sum. A float's quotient is then off by less than `MOST_DIGITS^2 2^-22 < 0.1`: see `in_floats`.
const MOST_DIGITS: usize = 600;

#[derive(Clone, Copy, PartialEq)]
enum Method {
    Words,
    Floats,
    Madd,
}

/// How the forms of one job are evaluated.
#[derive(Clone, Copy)]
pub struct Summation {
    isa: Isa,
    method: Method,
}

/// A form, prepared for a `Summation`.
pub struct LinearForm {
    modulus: Modulus,
    /// The weight of each digit, with its ratio to the modulus.
    weights: Vec<(u64, f64)>,
    constant: (u64, f64),
    /// The residues of 1, 2^52 and 2^100, with their companions for a multiplier of 52 bits.
    powers: [Twiddle<u64>; 3],
}

impl Summation {
    /// Serves forms of up to `terms` terms, whose moduli are at most `largest`.
    #[inline]
    pub fn new(isa: Isa, largest: u64, terms: usize) -> Self {
        let method = match isa.backend() {
            _ if 2 * terms > MOST_DIGITS => Method::Words,
            Backend::Portable => Method::Words,
            Backend::Avx512Ifma if largest >> 50 == 0 => Method::Madd,
            _ => Method::Floats,
        };
        Self { isa, method }
    }

    /// The count of digits in a term of at most `top`.
    #[inline]
    fn digits(self, top: u64) -> usize {
        match self.method {
            Method::Floats if top >> 32 != 0 => 2,
            Method::Madd if top >> 52 != 0 => 2,
            _ => 1,
        }
    }

    /// Prepares a form. Each of the `terms` is a weight, and the most that its words can be. Weights and constant are residues.
    #[cfg_attr(on_demand, inline)]
    pub fn form(self, modulus: Modulus, constant: u64, terms: &[(u64, u64)]) -> Result<LinearForm, Error> {
        let with_ratio = |weight: u64| (weight, weight as f64 / modulus.value as f64);
        let mut weights = memory::with_capacity(terms.iter().map(|&(_, top)| self.digits(top)).sum())?;
        for &(weight, top) in terms {
            let both = [weight, modulus.reduce_u128(u128::from(weight) << 32)];
            weights.extend(both.into_iter().take(self.digits(top)).map(with_ratio));
        }
        let powers = [0, 52, 100].map(|exponent| {
            let value = modulus.pow(modulus.reduce(2), exponent);
            Twiddle { value, companion: modulus.divide_u128(u128::from(value) << 52).0 }
        });
        Ok(LinearForm { modulus, weights, constant: with_ratio(constant), powers })
    }
}

/// A stack of terms, for one batch.
pub struct Terms<'a> {
    summation: Summation,
    digits: &'a mut [[u64; BATCH]],
    count: usize,
    /// The words in each term.
    len: usize,
}

impl<'a> Terms<'a> {
    /// The words of scratch for a stack of up to `terms` terms.
    #[inline]
    pub const fn scratch_len(terms: usize) -> usize {
        2 * terms * BATCH
    }

    /// Starts an empty stack, for terms of `len <= BATCH` words.
    #[inline]
    pub fn new(summation: Summation, scratch: &'a mut [u64], len: usize) -> Self {
        Self { summation, digits: scratch.as_chunks_mut().0, count: 0, len }
    }

    /// Adds a term: the first words of `words`, none of which exceeds `top`.
    #[cfg_attr(on_demand, inline)]
    pub fn push(&mut self, words: &[u64], top: u64) {
        let (words, digits) = (&words[..self.len], &mut self.digits[self.count..][..self.summation.digits(top)]);
        debug_assert!(words.iter().all(|&word| word <= top));
        self.count += digits.len();
        let mut padded;
        let words = match words.first_chunk::<BATCH>() {
            Some(words) => words,
            None => {
                padded = [0; BATCH];
                padded[..words.len()].copy_from_slice(words);
                &padded
            }
        };
        // Under this exponent, a digit is also a float.
        let exponent = if self.summation.method == Method::Floats { power_of_two(52).to_bits() } else { 0 };
        multiversion!(self.summation.isa, {
            match digits {
                [low, high] => (0..BATCH).for_each(|i| {
                    (low[i], high[i]) = (words[i] & 0xffff_ffff | exponent, words[i] >> 32 | exponent);
                }),
                _ => (0..BATCH).for_each(|i| digits[0][i] = words[i] | exponent),
            }
        })
    }

    /// Drops the last term, which was pushed with this `top`.
    #[inline]
    pub fn pop(&mut self, top: u64) {
        self.count -= self.summation.digits(top);
    }

    /// Sets the first words of `out` to the residues of a form, which has a weight for each term on the stack.
    #[cfg_attr(on_demand, inline)]
    pub fn evaluate(&self, form: &LinearForm, out: &mut [u64]) {
        assert_eq!(form.weights.len(), self.count, "the form is for other terms");
        let (Summation { isa, method }, out) = (self.summation, &mut out[..self.len]);
        let in_lanes = |out: &mut [u64; BATCH]| match method {
            Method::Madd => with_madd!(isa, lanes => form.in_madd(lanes, self.digits, out), else lanes_are_missing()),
            _ => dispatch!(isa, lanes => form.in_floats(lanes, self.digits, out), portable => lanes_are_missing()),
        };
        if method == Method::Words {
            form.in_words(self.digits, out);
        } else if let Some(out) = out.first_chunk_mut() {
            in_lanes(out);
        } else {
            let mut padded = [0; BATCH];
            in_lanes(&mut padded);
            out.copy_from_slice(&padded[..self.len]);
        }
    }
}

impl LinearForm {
    /// The modulus is shifted left until its top bit is set, and the weights with it. The sum's top word only counts carries,
    /// so it is below the shifted modulus.
    #[cfg_attr(on_demand, inline)]
    fn in_words(&self, digits: &[[u64; BATCH]], out: &mut [u64]) {
        let shift = self.modulus.value.leading_zeros();
        let (divisor, reciprocal) = (self.modulus.value << shift, self.modulus.reciprocal);
        let remainder = |high: u64, low: u64| {
            let (fraction, quotient) = carries::mul_add(high, reciprocal, low, 0);
            let rest = low.wrapping_sub(quotient.wrapping_add(high).wrapping_add(1).wrapping_mul(divisor));
            let rest = if_below([fraction, rest], rest.wrapping_add(divisor), rest);
            if_below([rest, divisor], rest, rest.wrapping_sub(divisor))
        };
        for (i, out) in out.iter_mut().enumerate().take(BATCH) {
            let (mut low, mut middle, mut top) = (self.constant.0 << shift, 0, 0);
            for (digits, (weight, _)) in digits.iter().zip(&self.weights) {
                let (high, carry);
                (low, high) = carries::mul_add(digits[i], weight << shift, low, 0);
                (middle, carry) = carries::add(middle, high, false);
                top += u64::from(carry);
            }
            *out = remainder(remainder(top, middle), low) >> shift;
        }
    }

    /// After `t` digits the quotient is below `t 2^32`, so its rounding loses at most `t 2^-21`. With the error below 0.1, the
    /// nearest integer leaves a remainder within `±0.6m`, of which the low word is known.
    #[inline(never)]
    fn in_floats<L: FloatLanes>(&self, lanes: L, digits: &[[u64; BATCH]], out: &mut [u64; BATCH]) {
        vectorize!(lanes, {
            let (modulus, rounder) = (lanes.splat(self.modulus.value), lanes.splat_float(ROUNDER));
            for at in (0..BATCH).step_by(WIDTH * L::COUNT) {
                let mut sums = [(lanes.splat(self.constant.0), lanes.splat_float(self.constant.1)); WIDTH];
                for (digits, &(weight, ratio)) in digits.iter().zip(&self.weights) {
                    for (v, (low, quotient)) in sums.iter_mut().enumerate() {
                        let x = lanes.load(&digits[at + v * L::COUNT..]);
                        *low = lanes.add(*low, lanes.wrapping_mul(lanes.masked(x, 0xffff_ffff), lanes.splat(weight)));
                        let x = lanes.float_sub(x, lanes.splat_float(power_of_two(52)));
                        *quotient = lanes.mul_add(x, lanes.splat_float(ratio), *quotient);
                    }
                }
                for (v, (low, quotient)) in sums.into_iter().enumerate() {
                    let rounded = lanes.float_add(quotient, rounder);
                    let rest = lanes.sub(low, lanes.wrapping_mul(lanes.sub(rounded, rounder), modulus));
                    let residue = if self.modulus.value >> 63 == 0 {
                        debug_assert!(lanes.at_most(lanes.add(rest, modulus), 2 * self.modulus.value - 1));
                        lanes.reduce_once(lanes.add(rest, modulus), modulus)
                    } else {
                        let fraction = lanes.float_sub(quotient, lanes.float_sub(rounded, rounder));
                        lanes.add(rest, lanes.wrapping_mul(is_negative(lanes, rest, fraction), modulus))
                    };
                    lanes.store(&mut out[at + v * L::COUNT..], residue);
                }
            }
        })
    }

    /// The bits of the high sum from 48 up are first folded back by the residue of 2^100. It is then below 2^49, the low sum's
    /// carry included. Each of Shoup's products is below `2m`, and `4m` fits 52 bits.
    #[inline(never)]
    fn in_madd<L: MaddLanes>(&self, lanes: L, digits: &[[u64; BATCH]], out: &mut [u64; BATCH]) {
        vectorize!(lanes, {
            let (m, zero) = (self.modulus.value, lanes.splat(0));
            let [one, radix, top_weight] = &self.powers;
            let one = Twiddle { value: lanes.splat(one.value), companion: lanes.splat(one.companion) };
            let radix = Twiddle { value: lanes.splat(radix.value), companion: lanes.splat(radix.companion) };
            for at in (0..BATCH).step_by(WIDTH * L::COUNT) {
                let mut sums = [(lanes.splat(self.constant.0), zero); WIDTH];
                for (digits, &(weight, _)) in digits.iter().zip(&self.weights) {
                    for (v, (low, high)) in sums.iter_mut().enumerate() {
                        let (x, weight) = (lanes.load(&digits[at + v * L::COUNT..]), lanes.splat(weight));
                        (*low, *high) = (lanes.add_low(*low, x, weight), lanes.add_high(*high, x, weight));
                    }
                }
                for (v, (low, high)) in sums.into_iter().enumerate() {
                    let (top, weight) = (lanes.shift_right(high, lanes.splat(48)), lanes.splat(top_weight.value));
                    let low = lanes.add_low(low, top, weight);
                    let high = lanes.add_high(lanes.and(high, lanes.splat((1 << 48) - 1)), top, weight);
                    let high = lanes.add(high, lanes.shift_right(low, lanes.splat(52)));
                    let sum = madd::add_product(lanes, m, madd::add_product(lanes, m, zero, low, one), high, radix);
                    let sum = lanes.and(sum, lanes.splat((1 << 52) - 1));
                    debug_assert!(lanes.at_most(high, 1 << 49) && lanes.at_most(sum, 4 * m - 1));
                    let residue = lanes.reduce_once(lanes.reduce_once(sum, lanes.splat(2 * m)), lanes.splat(m));
                    lanes.store(&mut out[at + v * L::COUNT..], residue);
                }
            }
        })
    }
}

/// Returns 1 where a remainder is negative, and else 0, given its `low` word and about what `fraction` of the modulus it is.
///
/// Beyond ±1/4 the fraction has the right sign. Within that the remainder is below 2^63 in magnitude, so the top bit of `low`
/// is right. Either way, the majority of three signs is right: those of `fraction + 1/4`, `fraction - 1/4` and `low`.
#[inline(always)]
fn is_negative<L: FloatLanes>(lanes: L, low: L::Vector, fraction: L::Vector) -> L::Vector {
    let (quarter, mut votes) = (lanes.splat_float(0.25), lanes.splat(0));
    for x in [low, lanes.float_add(fraction, quarter), lanes.float_sub(fraction, quarter)] {
        votes = lanes.add(votes, lanes.split_words(lanes.masked(x, 1 << 63))[1]);
    }
    // Each vote is 2^31, so two of them reach the high half.
    lanes.split_words(votes)[1]
}
