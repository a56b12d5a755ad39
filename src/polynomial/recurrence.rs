//! [`Algebra::recur`](super::algebra::Algebra::recur) on words: the quadratic base of every Newton iteration. For each
//! `i` in turn, modulo the modulus,
//!
//! ```text
//! terms[i] = weight[i] (terms[i] - sum of factor[j] terms[i - j] for 0 < j <= i)
//! ```
//!
//! All inputs are residues. `weights` has one entry for each term, or one for all terms.
//!
//! Each term waits for the one before, so the time depends on the work between two neighbours. A weight that all terms
//! share is therefore multiplied into the factor beforehand, and the newest term is the last to enter each sum. Lanes
//! sum what the earlier terms add to a whole *batch* of terms, and scalar code finishes the batch.

use crate::Error;
use crate::arch::isa::{Isa, dispatch, multiversion, with_madd};
use crate::arch::lanes::{MaddLanes, SumLanes, vectorize};
use crate::arch::scalar::Scalar;
use crate::system::memory;
use crate::word::sum::TripleSum;
use crate::word::{Modulus, Unsigned};
use core::marker::PhantomData;

/// The terms in a batch, for a modulus below 2^30. A sum of this many products of residues fits a word.
const BATCH: usize = 16;
/// How many products of residues below 2^61 fit a sum of two words: `64 * 2^122 = 2^128`.
const RUN: usize = 64;
/// The zeros after the terms and after the factor, for a modulus from 2^30 on: enough for a pair or a vector.
const PADDING: usize = 8;
/// The greatest degree of a factor for `by_digits`. Each product adds three values below 2^52 to one word.
const MOST_DIGIT_PRODUCTS: usize = (1 << 12) / 3;

/// The modulus and the weights, in the words that a method works on.
#[derive(Clone, Copy)]
struct Recurrence<'a, W> {
    modulus: Modulus,
    /// The weight that all terms share, or 1 if each term has its own.
    scale: u64,
    /// The weight of each term. It is empty if all terms share `scale`.
    weights: &'a [W],
}

pub fn recur<W: Unsigned>(
    isa: Isa,
    modulus: Modulus,
    terms: &mut [W],
    factor: &[W],
    weights: &[W],
) -> Result<(), Error> {
    let (len, narrow) = (terms.len(), modulus.value >> 30 == 0);
    if len < 2 || factor.len() < 2 || !narrow && modulus.value.is_multiple_of(2) {
        modulus.recur(terms, factor, weights);
        return Ok(());
    }
    let (scale, weights) = if let [scale] = *weights { (scale.into(), &[][..]) } else { (modulus.reduce(1), weights) };
    let words = len + weights.len() + factor.len();
    if narrow {
        return memory::with_zeros(words / 2 + BATCH + 1, |buffer| {
            let [copy, weights, padded] = lay_out(bytemuck::cast_slice_mut(buffer), [terms, weights, factor], 0);
            Recurrence { modulus, scale, weights }.by_batches(isa, copy, padded, factor.len());
            convert(terms, copy);
            Ok(())
        });
    }
    memory::with_zeros(words + 2 * PADDING, |buffer| {
        let [copy, weights, padded] = lay_out(buffer, [terms, weights, factor], PADDING);
        Recurrence { modulus, scale, weights }.in_words(isa, copy, padded);
        convert(terms, copy);
        Ok(())
    })
}

/// Copies three slices into a buffer of zeros, one after another. The first copy is followed by `room` zeros, and the
/// third by the rest of the buffer.
fn lay_out<'a, Out: Unsigned, W: Unsigned>(
    buffer: &'a mut [Out],
    slices: [&[W]; 3],
    room: usize,
) -> [&'a mut [Out]; 3] {
    let (first, rest) = buffer.split_at_mut(slices[0].len() + room);
    let (second, third) = rest.split_at_mut(slices[1].len());
    let mut copies = [first, second, third];
    copies.iter_mut().zip(slices).for_each(|(copy, words)| convert(copy, words));
    copies
}

fn convert<Out: Unsigned, W: Unsigned>(out: &mut [Out], words: &[W]) {
    out.iter_mut().zip(words).for_each(|(out, &word)| *out = Out::truncate(word.into()));
}

impl Recurrence<'_, u32> {
    /// For a modulus below 2^30. At least `2 * BATCH` zeros follow the `count` terms of `factor`.
    #[cfg_attr(on_demand, inline)]
    fn by_batches(self, isa: Isa, terms: &mut [u32], factor: &mut [u32], count: usize) {
        let Self { modulus, scale, weights } = self;
        let minus_scale = modulus.sub(0, scale);
        factor[..count].iter_mut().for_each(|term| *term = modulus.reduce(*term as u64 * minus_scale) as u32);
        let (radix, reach) = (modulus.reduce(1 << 32), (count + BATCH - 2) / BATCH * BATCH);
        let radix_squared = modulus.reduce(radix * radix);
        let near: [u64; BATCH] = core::array::from_fn(|j| factor[j].into());
        for start in (0..terms.len()).step_by(BATCH) {
            let (known, batch) = terms.split_at_mut(start);
            let (known, mut halves) = (&known[start.saturating_sub(reach)..], [[0; BATCH]; 2]);
            dispatch!(isa,
                lanes => add_known(lanes.cast::<u32>(), known, factor, &mut halves),
                portable => add_known(Scalar(PhantomData), known, factor, &mut halves));
            let (mut found, weights) = ([0; BATCH], weights.get(start..).unwrap_or_default());
            // Unrolled, the sums within a batch have no branches.
            macro_rules! find {
                ($($i:literal)*) => {$(
                    let Some(term) = batch.get_mut($i) else { return };
                    let (low, high) = (halves[0][$i] + *term as u64 * scale, halves[1][$i]);
                    let older = modulus.reduce(low + high as u32 as u64 * radix + (high >> 32) * radix_squared);
                    let sum = modulus.reduce(dot(older, &found[..$i], &near[1..][..$i]));
                    found[$i] = weights.get($i).map_or(sum, |&weight| modulus.reduce(sum * weight as u64));
                    *term = found[$i] as u32;
                )*};
            }
            find!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15);
        }
    }
}

/// Returns `sum` plus each `terms[i] * partners[partners.len() - 1 - i]`.
#[inline(always)]
fn dot(sum: u64, terms: &[u64], partners: &[u64]) -> u64 {
    terms.iter().zip(partners.iter().rev()).fold(sum, |sum, (x, y)| sum + x * y)
}

impl Recurrence<'_, u64> {
    /// For an odd modulus. `terms` and `factor` each end in `PADDING` zeros.
    #[cfg_attr(on_demand, inline)]
    fn in_words(self, isa: Isa, terms: &mut [u64], factor: &mut [u64]) {
        let (Self { modulus, scale, weights }, degree) = (self, factor.len() - PADDING - 1);
        let ending = Ending { modulus, inverse: modulus.word_inverse(), weights };
        // With R = 2^64, this sets `factor[0] = scale R`, and `factor[j] = -factor[j] scale R` for j > 0. Then the sum
        // of `factor[j] terms[i - j]` for j >= 0, divided by R, is the new term before its own weight.
        factor[0] = modulus.reduce_u128((scale as u128) << 64);
        let minus_twice_raised = modulus.sub(0, modulus.reduce_u128((factor[0] as u128) << 64));
        for term in &mut factor[1..=degree] {
            *term = ending.divide_by_radix(*term as u128 * minus_twice_raised as u128);
        }
        if degree <= MOST_DIGIT_PRODUCTS {
            with_madd!(isa, lanes => return ending.by_digits(lanes, terms, factor), else {});
        }
        match modulus.value >> 61 {
            0 => multiversion!(isa, ending.in_pairs::<true>(terms, factor)),
            _ => multiversion!(isa, ending.in_pairs::<false>(terms, factor)),
        }
    }
}

/// Turns a term's sum of products into the term: divides by 2^64 with Montgomery's reduction, and applies the term's
/// weight.
#[derive(Clone, Copy)]
struct Ending<'a> {
    modulus: Modulus,
    /// `1 / modulus mod 2^64`.
    inverse: u64,
    weights: &'a [u64],
}

impl Ending<'_> {
    /// Returns the residue of `x / 2^64`. Requires `x < modulus * 2^64`.
    #[inline(always)]
    fn divide_by_radix(self, x: u128) -> u64 {
        let multiple = (x as u64).wrapping_mul(self.inverse) as u128 * self.modulus.value as u128;
        self.modulus.sub((x >> 64) as u64, (multiple >> 64) as u64)
    }

    #[inline(always)]
    fn term(self, index: usize, sum: TripleSum) -> u64 {
        let modulus = self.modulus;
        let high = if sum.top == 0 { modulus.reduce(sum.high() as u64) } else { modulus.reduce_u128(sum.high()) };
        let term = self.divide_by_radix((high as u128) << 64 | sum.low as u64 as u128);
        self.weights.get(index).map_or(term, |&weight| modulus.mul(term, weight))
    }

    /// Finds two terms at a time in scalar code, so that each known term is loaded once for both. An odd length ends
    /// with a pair in the padding. If `NARROW`, the modulus is below 2^61, and `RUN` products are summed in two words.
    #[inline(always)]
    fn in_pairs<const NARROW: bool>(self, terms: &mut [u64], factor: &mut [u64]) {
        let (degree, near) = (factor.len() - PADDING - 1, [factor[0], factor[1]]);
        // One zero of the padding comes to the front: the second sum's partner for a term that only the first reaches.
        factor[..degree + 2].reverse();
        for i in (0..terms.len() - PADDING).step_by(2) {
            let count = i.min(degree);
            let (known, partners) = (&terms[i - count..i], &factor[degree - count..=degree]);
            let (mut sums, mut done) = ([TripleSum::default(); 2], 0);
            while NARROW && done < count {
                let known = &known[done..count.min(done + RUN)];
                let run = two_dots(known, &partners[done..], [0; 2], |sum: u128, x, y| sum + x as u128 * y as u128);
                (sums, done) = ([sums[0].plus(run[0]), sums[1].plus(run[1])], done + RUN);
            }
            let [first, second] = if NARROW { sums } else { two_dots(known, partners, sums, TripleSum::plus_product) };
            terms[i] = self.term(i, first.plus_product(terms[i], near[0]));
            terms[i + 1] = self.term(i + 1, second.plus_product(terms[i + 1], near[0]).plus_product(terms[i], near[1]));
        }
    }

    /// Finds the terms in batches of eight. The lanes multiply words as two digits, of 52 and 12 bits.
    fn by_digits<L: MaddLanes>(self, lanes: L, terms: &mut [u64], factor: &[u64]) {
        vectorize!(lanes, {
            let (len, degree, bits) = (terms.len() - PADDING, factor.len() - PADDING - 1, lanes.splat(52));
            let near = *factor.first_chunk::<8>().expect("the factor is padded");
            for start in (0..len).step_by(8) {
                // Each kind of product has a sum of its own, so that none waits for another.
                let (reach, mut sums) = (start.min(degree), [lanes.splat(0); 7]);
                for (&term, partners) in terms[start - reach..start].iter().rev().zip(factor[1..].windows(8)) {
                    let (x, y) = (lanes.splat(term), lanes.load(partners));
                    let (x_top, y_top) = (lanes.shift_right(x, bits), lanes.shift_right(y, bits));
                    sums = [
                        lanes.add_low(sums[0], x, y),
                        lanes.add_high(sums[1], x, y),
                        lanes.add_low(sums[2], x, y_top),
                        lanes.add_low(sums[3], x_top, y),
                        lanes.add_high(sums[4], x, y_top),
                        lanes.add_high(sums[5], x_top, y),
                        lanes.add_low(sums[6], x_top, y_top),
                    ];
                }
                let [mut low, mut middle, mut high] = [[0; 8]; 3];
                lanes.store(&mut low, sums[0]);
                lanes.store(&mut middle, lanes.add(lanes.add(sums[1], sums[2]), sums[3]));
                lanes.store(&mut high, lanes.add(lanes.add(sums[4], sums[5]), sums[6]));
                let batch = terms[start..].first_chunk_mut::<8>().expect("the terms are padded");
                // Unrolled, the sums within a batch have no branches.
                macro_rules! find {
                    ($($i:literal)*) => {$(
                        let older = TripleSum { low: (high[$i] as u128) << 104, top: high[$i] >> 24 };
                        let older = older.plus(low[$i] as u128 + ((middle[$i] as u128) << 52)).plus_product(batch[$i], near[0]);
                        let pairs = batch[..$i].iter().zip(near[1..][..$i].iter().rev());
                        batch[$i] = self.term(start + $i, pairs.fold(older, |sum, (&x, &y)| sum.plus_product(x, y)));
                    )*};
                }
                find!(0 1 2 3 4 5 6 7);
            }
        })
    }
}

/// Adds each `known[j] partners[j + 1]` to the first sum, and each `known[j] partners[j]` to the second.
#[inline(always)]
fn two_dots<Sum: Copy>(
    known: &[u64],
    partners: &[u64],
    sums: [Sum; 2],
    add: impl Fn(Sum, u64, u64) -> Sum,
) -> [Sum; 2] {
    let pairs = known.iter().zip(&partners[1..=known.len()]).zip(partners);
    pairs.fold(sums, |[first, second], ((&x, &near), &far)| [add(first, x, near), add(second, x, far)])
}

/// For each term `i` of the batch that follows `known`, adds the sum of `factor[j] terms[i - j]` over the terms in
/// `known` to `halves`. The low 32 bits of each earlier batch's share go to `halves[0]`, and the high bits to
/// `halves[1]`. `known` is a whole number of batches.
fn add_known<L: SumLanes<Word = u32>>(lanes: L, known: &[u32], factor: &[u32], halves: &mut [[u64; BATCH]; 2]) {
    vectorize!(lanes, {
        for (age, batch) in known.as_chunks::<BATCH>().0.iter().rev().enumerate() {
            let (window, mut shares) = (&factor[age * BATCH + 1..][..2 * BATCH], [[0; BATCH]; 2]);
            // Each term is broadcast once for two vectors, unless one vector holds the whole batch.
            let together = (BATCH / L::COUNT).min(2);
            for first in (0..BATCH).step_by(together * L::COUNT) {
                let sums = &mut [lanes.zero_sum(); 2][..together];
                for (j, &term) in batch.iter().enumerate() {
                    for (i, sum) in sums.iter_mut().enumerate() {
                        let partners = &window[first + i * L::COUNT + BATCH - 1 - j..][..L::COUNT + 1];
                        *sum = lanes.add_products(*sum, term, partners);
                    }
                }
                for (i, &sum) in sums.iter().enumerate() {
                    let [low, high] = lanes.halves(sum);
                    lanes.store(&mut shares[0][first + i * L::COUNT..], low);
                    lanes.store(&mut shares[1][first + i * L::COUNT..], high);
                }
            }
            for (total, &share) in halves.as_flattened_mut().iter_mut().zip(shares.as_flattened()) {
                *total += share as u64;
            }
        }
    })
}

#[test]
fn all_methods_match_the_definition() {
    for value in [
        1,
        2,
        1000,
        (1 << 30) - 1,
        (1 << 30) + 1,
        (1 << 61) - 1,
        (1 << 61) + 1,
        (1 << 63) - 1,
        (1 << 63) + 1,
        u64::MAX - 1,
        u64::MAX,
    ] {
        let modulus = Modulus::new(value);
        let mixed = |len: u64| (1..=len).map(|i| modulus.reduce(i.wrapping_mul(0x9e37_79b9_7f4a_7c15) ^ len)).collect();
        for (len, count) in [
            (2, 2),
            (16, 16),
            (17, 17),
            (69, 65),
            (70, 2),
            (70, 17),
            (70, 18),
            (70, 34),
            (70, 70),
            (1380, 1366),
            (1380, 1367),
        ] {
            // The `extreme` case makes every term of the result `value - 1`, and every term of the scaled factor too.
            let radix = if value >> 30 == 0 { 1 } else { modulus.reduce_u128(1 << 64) };
            let small = modulus.reciprocal(radix).unwrap_or(1) % value;
            let share = |i: u64| modulus.sub(value - 1, modulus.mul(small, modulus.reduce(i.min(count - 1))));
            let extreme = ((0..len).map(share).collect(), vec![small; count as usize], vec![1 % value]);
            let cases: [(Vec<u64>, Vec<u64>, Vec<u64>); 3] =
                [extreme, (mixed(len), mixed(count), mixed(1)), (mixed(len), mixed(count), mixed(len))];
            for (terms, factor, weights) in cases {
                let mut expected = terms.clone();
                modulus.recur(&mut expected, &factor, &weights);
                for backend in crate::Backend::available() {
                    let mut found = terms.clone();
                    recur(Isa::new(backend).unwrap(), modulus, &mut found, &factor, &weights).unwrap();
                    assert_eq!(found, expected, "modulo {value} on {backend}, by {count} terms");
                }
            }
        }
    }
}
