//! [`Convolver::recur`](super::convolver::Convolver::recur) on words: the quadratic base of every Newton iteration.
//!
//! Each term waits for the one before, so what counts is the work between the two. A weight that all terms share is
//! therefore multiplied into the factor beforehand, and the newest term is the last to enter each sum.

use super::term;
use crate::Error;
use crate::arch::isa::{Isa, dispatch, multiversion};
use crate::arch::lanes::{SumLanes, vectorize};
use crate::arch::scalar::Scalar;
use crate::system::memory;
use crate::word::{Modulus, Unsigned};
use core::marker::PhantomData;

/// The terms that lanes sum at a time. So many products of residues below 2^30 fit a word.
const BLOCK: usize = 16;
/// The products of residues below 2^62 that are summed in two words, before a third takes the carry.
const GROUP: usize = 8;

/// The modulus and the weights, in the words that a method works on.
#[derive(Clone, Copy)]
struct Recurrence<'a, W> {
    modulus: Modulus,
    /// The weight that all terms share.
    scale: u64,
    /// The weight of each term, or none if they are the same.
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
        term::recur(&modulus, terms, factor, weights);
        return Ok(());
    }
    let (scale, weights) = if let [scale] = *weights { (scale.into(), &[][..]) } else { (modulus.reduce(1), weights) };
    let words = len + weights.len() + factor.len();
    if narrow {
        return memory::with_zeros(words / 2 + BLOCK + 1, |buffer| {
            let [copy, weights, padded] = lay_out(bytemuck::cast_slice_mut(buffer), [terms, weights, factor], 0);
            Recurrence { modulus, scale, weights }.by_blocks(isa, copy, padded, factor.len());
            convert(terms, copy);
            Ok(())
        });
    }
    memory::with_zeros(words + 2 * GROUP, |buffer| {
        let [copy, weights, padded] = lay_out(buffer, [terms, weights, factor], GROUP);
        Recurrence { modulus, scale, weights }.in_words(isa, copy, padded);
        convert(terms, copy);
        Ok(())
    })
}

/// Copies three slices into a buffer of zeros. The first is given `room` more words, and the last all that are left.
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
    /// For a modulus below 2^30. At least `2 * BLOCK` zeros follow the `count` terms of `factor`.
    fn by_blocks(self, isa: Isa, terms: &mut [u32], factor: &mut [u32], count: usize) {
        let Self { modulus, scale, weights } = self;
        let minus_scale = modulus.sub(0, scale);
        factor[..count].iter_mut().for_each(|term| *term = modulus.reduce(*term as u64 * minus_scale) as u32);
        let (radix, reach) = (modulus.reduce(1 << 32), (count + BLOCK - 2) / BLOCK * BLOCK);
        let radix_squared = modulus.reduce(radix * radix);
        let near: [u64; BLOCK] = core::array::from_fn(|j| factor[j].into());
        for start in (0..terms.len()).step_by(BLOCK) {
            let (known, block) = terms.split_at_mut(start);
            let (known, mut halves) = (&known[start.saturating_sub(reach)..], [[0; BLOCK]; 2]);
            dispatch!(isa,
                lanes => add_known(lanes.cast::<u32>(), known, factor, &mut halves),
                portable => add_known(Scalar(PhantomData), known, factor, &mut halves));
            let (mut found, weights) = ([0; BLOCK], weights.get(start..).unwrap_or_default());
            // Unrolled, the sums within a block have no branches.
            macro_rules! find {
                ($($i:literal)*) => {$(
                    let Some(term) = block.get_mut($i) else { return };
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

/// Adds the products of `terms` by `partners` in reverse order.
#[inline(always)]
fn dot(sum: u64, terms: &[u64], partners: &[u64]) -> u64 {
    terms.iter().zip(partners.iter().rev()).fold(sum, |sum, (x, y)| sum + x * y)
}

impl Recurrence<'_, u64> {
    /// For an odd modulus. `GROUP` zeros follow `terms`, and `factor`.
    fn in_words(self, isa: Isa, terms: &mut [u64], factor: &mut [u64]) {
        match self.modulus.value >> 62 {
            0 => multiversion!(isa, self.by_montgomery::<GROUP>(terms, factor)),
            _ => multiversion!(isa, self.by_montgomery::<1>(terms, factor)),
        }
    }

    /// `RUN` times the square of the modulus fits two words.
    #[inline(always)]
    fn by_montgomery<const RUN: usize>(self, terms: &mut [u64], factor: &mut [u64]) {
        let (Self { modulus, scale, weights }, degree) = (self, factor.len() - GROUP - 1);
        let inverse = modulus.word_inverse();
        // Divides two words, of which the high one is a residue, by 2^64.
        let lower = |high: u64, low: u64| {
            modulus.sub(high, ((low.wrapping_mul(inverse) as u128 * modulus.value as u128) >> 64) as u64)
        };
        let raised = modulus.reduce_wide((scale as u128) << 64);
        let minus_twice_raised = modulus.sub(0, modulus.reduce_wide((raised as u128) << 64));
        for term in &mut factor[1..=degree] {
            let product = *term as u128 * minus_twice_raised as u128;
            *term = lower((product >> 64) as u64, product as u64);
        }
        // Each sum ends with the term's own first value, and with later terms times zero to fill a run.
        factor[0] = raised;
        factor[..=degree].reverse();
        for i in 0..terms.len() - GROUP {
            let (count, mut sum, mut top) = (i.min(degree), 0u128, 0u64);
            let len = (count + 1).next_multiple_of(RUN);
            let (known, partners) = (&terms[i - count..][..len], &factor[degree - count..][..len]);
            for (x, y) in known.as_chunks::<RUN>().0.iter().zip(partners.as_chunks::<RUN>().0) {
                let (total, overflow) = sum.overflowing_add((0..RUN).map(|j| x[j] as u128 * y[j] as u128).sum());
                (sum, top) = (total, top + overflow as u64);
            }
            let high = match top {
                0 => modulus.reduce((sum >> 64) as u64),
                _ => modulus.reduce_wide((top as u128) << 64 | sum >> 64),
            };
            let sum = lower(high, sum as u64);
            terms[i] = weights.get(i).map_or(sum, |&weight| modulus.mul(sum, weight));
        }
    }
}

/// Adds the shares that whole blocks of `known` terms have in the next block, as their low and their high 32 bits.
fn add_known<L: SumLanes<Word = u32>>(lanes: L, known: &[u32], factor: &[u32], halves: &mut [[u64; BLOCK]; 2]) {
    vectorize!(lanes, {
        for (age, block) in known.as_chunks::<BLOCK>().0.iter().rev().enumerate() {
            let (window, mut shares) = (&factor[age * BLOCK + 1..][..2 * BLOCK], [[0; BLOCK]; 2]);
            for first in (0..BLOCK).step_by(L::COUNT) {
                let mut sum = lanes.zero_sum();
                for (j, &term) in block.iter().enumerate() {
                    sum = lanes.add_products(sum, term, &window[first + BLOCK - 1 - j..][..L::COUNT + 1]);
                }
                let [low, high] = lanes.halves(sum);
                lanes.store(&mut shares[0][first..], low);
                lanes.store(&mut shares[1][first..], high);
            }
            for (total, &share) in halves.as_flattened_mut().iter_mut().zip(shares.as_flattened()) {
                *total += share as u64;
            }
        }
    })
}

#[test]
fn both_methods_match_the_definition() {
    for value in [1, 2, 1000, (1 << 30) - 1, (1 << 30) + 1, (1 << 62) - 1, (1 << 62) + 1, u64::MAX - 1, u64::MAX] {
        let modulus = Modulus::new(value);
        let mixed = |len: u64| (1..=len).map(|i| modulus.reduce(i.wrapping_mul(0x9e37_79b9_7f4a_7c15) ^ len)).collect();
        for (len, count) in [(2, 2), (16, 16), (17, 17), (70, 2), (70, 17), (70, 18), (70, 34), (70, 70)] {
            // These make each term that is found the greatest residue, and each of the factor too, as it is summed.
            let radix = if value >> 30 == 0 { 1 } else { modulus.reduce_wide(1 << 64) };
            let small = term::Term::inverse(&radix, &modulus).unwrap_or(1) % value;
            let share = |i: u64| modulus.sub(value - 1, modulus.mul(small, modulus.reduce(i.min(count - 1))));
            let extreme = ((0..len).map(share).collect(), vec![small; count as usize], vec![1 % value]);
            let cases: [(Vec<u64>, Vec<u64>, Vec<u64>); 3] =
                [extreme, (mixed(len), mixed(count), mixed(1)), (mixed(len), mixed(count), mixed(len))];
            for (terms, factor, weights) in cases {
                let mut expected = terms.clone();
                term::recur(&modulus, &mut expected, &factor, &weights);
                for backend in crate::Backend::available() {
                    let mut found = terms.clone();
                    recur(Isa::new(backend).unwrap(), modulus, &mut found, &factor, &weights).unwrap();
                    assert_eq!(found, expected, "modulo {value} on {backend}, by {count} terms");
                }
            }
        }
    }
}
