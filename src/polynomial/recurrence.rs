//! [`Convolver::recur`](super::convolver::Convolver::recur) on words: the quadratic base of every Newton iteration.
//!
//! Each term waits for the one before, so what counts is the work between the two. A weight that all terms share is
//! therefore multiplied into the factor beforehand, and the newest term is the last to enter each sum.

use super::term;
use crate::Error;
use crate::arch::isa::{Isa, dispatch};
use crate::arch::lanes::{SumLanes, vectorize};
use crate::arch::scalar::Scalar;
use crate::system::memory;
use crate::word::{Modulus, Unsigned};
use core::marker::PhantomData;

/// The terms that lanes sum at a time. So many products of residues below 2^30 fit a word.
const BLOCK: usize = 16;
/// The products that are summed in two words, before a third takes the carry.
const GROUP: usize = 4;

/// What is common to both methods.
#[derive(Clone, Copy)]
struct Recurrence<'a> {
    modulus: Modulus,
    /// The weight that all terms share.
    scale: u64,
    /// The weight of each term, if they differ.
    weight: Option<&'a dyn Fn(usize) -> u64>,
}

pub fn recur<W: Unsigned>(
    isa: Isa,
    modulus: Modulus,
    terms: &mut [W],
    factor: &[W],
    weights: &[W],
) -> Result<(), Error> {
    let (len, narrow, weight) = (terms.len(), modulus.value >> 30 == 0, |i: usize| weights[i].into());
    if len < 2 || factor.len() < 2 || !narrow && modulus.value % 2 == 0 {
        term::recur(&modulus, terms, factor, weights);
        return Ok(());
    }
    let recurrence = match *weights {
        [scale] => Recurrence { modulus, scale: scale.into(), weight: None },
        _ => Recurrence { modulus, scale: modulus.reduce(1), weight: Some(&weight) },
    };
    if narrow {
        return memory::with_zeros((len + factor.len()) / 2 + BLOCK + 1, |buffer| {
            let (copy, padded) = bytemuck::cast_slice_mut::<u64, u32>(buffer).split_at_mut(len);
            convert(copy, terms);
            convert(padded, factor);
            recurrence.by_blocks(isa, copy, padded, factor.len());
            convert(terms, copy);
            Ok(())
        });
    }
    memory::with_zeros(len + factor.len() + 2 * GROUP, |buffer| {
        let (copy, padded) = buffer.split_at_mut(len + GROUP);
        convert(copy, terms);
        convert(padded, factor);
        match modulus.value >> 63 {
            0 => recurrence.by_montgomery::<GROUP>(copy, padded),
            _ => recurrence.by_montgomery::<1>(copy, padded),
        }
        convert(terms, copy);
        Ok(())
    })
}

fn convert<Out: Unsigned, W: Unsigned>(out: &mut [Out], words: &[W]) {
    out.iter_mut().zip(words).for_each(|(out, &word)| *out = Out::truncate(word.into()));
}

impl Recurrence<'_> {
    /// For a modulus below 2^30. At least `2 * BLOCK` zeros follow the `count` terms of `factor`.
    fn by_blocks(self, isa: Isa, terms: &mut [u32], factor: &mut [u32], count: usize) {
        let Self { modulus, scale, weight } = self;
        let minus_scale = modulus.sub(0, scale);
        factor[..count].iter_mut().for_each(|term| *term = modulus.reduce(*term as u64 * minus_scale) as u32);
        let (radix, reach) = (modulus.reduce(1 << 32), (count + BLOCK - 2) / BLOCK * BLOCK);
        let near: [u64; BLOCK] = core::array::from_fn(|j| factor[j].into());
        for start in (0..terms.len()).step_by(BLOCK) {
            let (known, block) = terms.split_at_mut(start);
            let (known, mut halves) = (&known[start.saturating_sub(reach)..], [[0; BLOCK]; 2]);
            dispatch!(isa,
                lanes => add_known(lanes.cast::<u32>(), known, factor, &mut halves),
                portable => add_known(Scalar(PhantomData), known, factor, &mut halves));
            let mut found = [0; BLOCK];
            for (i, term) in block.iter_mut().take(BLOCK).enumerate() {
                let older = modulus.reduce(modulus.reduce(halves[1][i]) * radix + halves[0][i] + *term as u64 * scale);
                let sum = modulus.reduce((0..i).fold(older, |sum, j| sum + found[j] * near[i - j]));
                found[i] = weight.map_or(sum, |weight| modulus.reduce(sum * weight(start + i)));
                *term = found[i] as u32;
            }
        }
    }

    /// For an odd modulus, whose square times `RUN` fits two words. `GROUP` zeros follow `terms`, and `factor`.
    fn by_montgomery<const RUN: usize>(self, terms: &mut [u64], factor: &mut [u64]) {
        let (Self { modulus, scale, weight }, degree) = (self, factor.len() - GROUP - 1);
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
            terms[i] = weight.map_or(sum, |weight| modulus.mul(sum, weight(i)));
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
