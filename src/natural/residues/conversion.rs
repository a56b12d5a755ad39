//! From residues modulo some words to residues modulo others, by linear forms. No branch or address depends on a residue.
//!
//! The moduli `m[i]` are pairwise coprime, with the product `M`, and `prefix[i] = m[0] ... m[i - 1]`.
//!
//! **Conversion.** For `-M/2 < x <= M/2` and `H = floor((M - 1) / 2)`, `x + H` lies in `0..M`. Garner's method gives its digits,
//! so nothing is estimated and no sign is tested:
//!
//! ```text
//! d[j] = (x + H - sum of d[i] prefix[i] for i < j) / prefix[j]    modulo m[j]
//! x    = sum of d[i] prefix[i] - H                                modulo any word
//! ```
//!
//! **Rescaling** by the last modulus `p`, with `h = floor(p / 2)`:
//!
//! ```text
//! floor((x + h) / p) = (x + h - ((x + h) mod p)) / p              modulo each other m[j]
//! ```

use super::ResidueSystem;
use crate::arch::isa::Isa;
use crate::kernel::linear::{BATCH, LinearForm, Summation, Terms};
use crate::natural::shifted_right;
use crate::system::memory;
use crate::word::{Modulus, slices};
use crate::{Context, Error};
use alloc::vec::Vec;

/// The most moduli to convert from. The tables grow with their square.
const MOST_MODULI: usize = 1024;

/// The bound on a residue that need not be reduced.
const ANY: u64 = u64::MAX;

pub struct Conversion {
    summation: Summation,
    /// The form of each `d[j]`, and the most that it can be.
    digits: Vec<(LinearForm, u64)>,
    results: Vec<LinearForm>,
}

/// Returns each `prefix[i]` modulo `modulus`, with the most that `d[i]` can be. Also returns the product of all the `moduli`.
#[cfg_attr(on_demand, inline)]
fn prefixes(moduli: &[u64], modulus: Modulus) -> Result<(Vec<(u64, u64)>, u64), Error> {
    let (mut terms, mut prefix) = (memory::with_capacity(moduli.len() + 1)?, modulus.reduce(1));
    for &factor in moduli {
        terms.push((prefix, factor - 1));
        prefix = modulus.mul(prefix, modulus.reduce(factor));
    }
    Ok((terms, prefix))
}

impl Conversion {
    #[cfg_attr(on_demand, inline)]
    pub fn new(isa: Isa, from: &[u64], to: &[u64]) -> Result<Self, Error> {
        if from.len() > MOST_MODULI {
            return Err(Error::InvalidLength {
                len: from.len(),
                requirement: "at most 1024, for the moduli to convert from",
            });
        }
        let mut greatest = memory::copy(ResidueSystem::new(from)?.product())?;
        if let Some(index) = to.iter().position(|&modulus| modulus == 0) {
            return Err(Error::ZeroModulus { index });
        }
        slices::decrement(&mut greatest, 1);
        let half = shifted_right(&greatest, 1)?;
        let summation = Summation::new(isa, from.iter().chain(to).copied().max().unwrap_or(1), from.len());
        let digits = memory::try_collect(from.iter().enumerate().map(|(j, &value)| {
            let modulus = Modulus::new(value);
            let (mut terms, prefix) = prefixes(&from[..j], modulus)?;
            let inverse = modulus.invert(prefix).expect("the moduli are coprime");
            terms.iter_mut().for_each(|(weight, _)| *weight = modulus.sub(0, modulus.mul(*weight, inverse)));
            terms.push((inverse, ANY));
            Ok((summation.form(modulus, modulus.mul(modulus.reduce_limbs(&half), inverse), &terms)?, value - 1))
        }))?;
        let results = memory::try_collect(to.iter().map(|&value| {
            let modulus = Modulus::new(value);
            summation.form(modulus, modulus.sub(0, modulus.reduce_limbs(&half)), &prefixes(from, modulus)?.0)
        }))?;
        Ok(Self { summation, digits, results })
    }

    #[cfg_attr(on_demand, inline)]
    pub fn convert(&self, out: &mut [u64], residues: &[u64]) -> Result<(), Error> {
        let len = plane_len([residues.len(), out.len()], [self.digits.len(), self.results.len()])?;
        for_each_batch(self.summation, self.digits.len(), len, |terms, start, digit| {
            for (j, (form, top)) in self.digits.iter().enumerate() {
                terms.push(&residues[j * len + start..], ANY);
                terms.evaluate(form, digit);
                terms.pop(ANY);
                terms.push(digit, *top);
            }
            for (j, form) in self.results.iter().enumerate() {
                terms.evaluate(form, &mut out[j * len + start..]);
            }
        })
    }
}

pub struct Rescaling {
    summation: Summation,
    last: u64,
    /// The form of `(x + h) mod p`.
    remainder: LinearForm,
    results: Vec<LinearForm>,
}

impl Rescaling {
    #[cfg_attr(on_demand, inline)]
    pub fn new(isa: Isa, moduli: &[u64]) -> Result<Self, Error> {
        let (&last, others) =
            moduli.split_last().ok_or(Error::InvalidLength { len: 0, requirement: "at least 1, for the moduli" })?;
        ResidueSystem::new(moduli)?;
        let (summation, divisor) =
            (Summation::new(isa, others.iter().fold(last, |most, &m| most.max(m)), 2), Modulus::new(last));
        let remainder = summation.form(divisor, last / 2, &[(divisor.reduce(1), ANY)])?;
        let results = memory::try_collect(others.iter().map(|&value| {
            let modulus = Modulus::new(value);
            let inverse = modulus.invert(modulus.reduce(last)).expect("the moduli are coprime");
            let terms = [(modulus.sub(0, inverse), last - 1), (inverse, ANY)];
            summation.form(modulus, modulus.mul(modulus.reduce(last / 2), inverse), &terms)
        }))?;
        Ok(Self { summation, last, remainder, results })
    }

    #[cfg_attr(on_demand, inline)]
    pub fn rescale(&self, out: &mut [u64], residues: &[u64]) -> Result<(), Error> {
        let len = plane_len([residues.len(), out.len()], [self.results.len() + 1, self.results.len()])?;
        for_each_batch(self.summation, 2, len, |terms, start, remainder| {
            terms.push(&residues[self.results.len() * len + start..], ANY);
            terms.evaluate(&self.remainder, remainder);
            terms.pop(ANY);
            terms.push(remainder, self.last - 1);
            for (j, form) in self.results.iter().enumerate() {
                terms.push(&residues[j * len + start..], ANY);
                terms.evaluate(form, &mut out[j * len + start..]);
                terms.pop(ANY);
            }
        })
    }
}

/// The length of a plane, given the lengths of the input and of the output, and their counts of planes.
#[inline]
fn plane_len(lens: [usize; 2], counts: [usize; 2]) -> Result<usize, Error> {
    let len = lens[0].checked_div(counts[0]).or(lens[1].checked_div(counts[1])).unwrap_or(0);
    if len * counts[0] != lens[0] {
        return Err(Error::InvalidLength {
            len: lens[0],
            requirement: "a multiple of the number of moduli, for residues",
        });
    }
    match len.saturating_mul(counts[1]) {
        expected if expected == lens[1] => Ok(len),
        expected => Err(Error::ShapeMismatch { len: lens[1], expected }),
    }
}

/// Calls `work` for each batch of `0..len`, with an empty stack for `terms` terms, the start of the batch, and a spare term.
#[inline(always)]
fn for_each_batch(
    summation: Summation,
    terms: usize,
    len: usize,
    mut work: impl FnMut(&mut Terms, usize, &mut [u64]),
) -> Result<(), Error> {
    Context::with_local(|context| {
        let (spare, scratch) = context.scratch(8 * (BATCH + Terms::scratch_len(terms)))?.split_at_mut(BATCH);
        for start in (0..len).step_by(BATCH) {
            work(&mut Terms::new(summation, scratch, BATCH.min(len - start)), start, spare);
        }
        Ok(())
    })
}
