//! Products of natural numbers through the engine.

use super::pack::{self, LimbSink, LimbSource, Packing};
use crate::engine::context::Resources;
use crate::engine::ends::Source;
use crate::engine::layout::{GRAIN, MIN_TRANSFORM};
use crate::engine::pipeline::Multiplier;
use crate::engine::planner::{self, Pairing, Search, Shape};
use crate::engine::primes::{CrtTable, Primes};
use crate::engine::reconstruct::Target;
use crate::engine::scheme::Scheme;
use crate::word::slices::increment;
use crate::{Context, Error, thresholds};
use core::ops::RangeInclusive;

/// The widest coefficients whose products `count` primes recover, when the shorter operand has `short` limbs.
pub fn widest_packing(count: usize, short: usize) -> Packing {
    let table = CrtTable::of(count);
    // Narrower coefficients are more numerous, so the first guess may be a little too wide.
    let mut bits = table.product_bits((short * 2 / count).max(1) as u64) / 2;
    loop {
        let packing = Packing::within(bits);
        if table.product_bits(packing.coefficients(short) as u64) >= 2 * packing.bits() {
            return packing;
        }
        bits = packing.bits() - 1;
    }
}

/// How numbers are cut into coefficients, and the scheme that multiplies those.
#[derive(Clone, Copy, Debug)]
pub struct Cutting {
    pub scheme: Scheme,
    pub packing: Packing,
}

impl Cutting {
    /// Plans a product of operands of these many limbs. With `cycle`, it is modulo `2^(64n) - 1`, for an `n` of at
    /// least that and of both lengths.
    pub fn new(
        resources: Resources,
        a_len: usize,
        b_len: usize,
        pairing: Pairing,
        cycle: Option<usize>,
    ) -> Result<Self, Error> {
        let counts = thresholds::prime_counts(a_len.min(b_len), cycle.is_some());
        let mode = if cycle.is_some() { Mode::Cyclic } else { Mode::Overwrite };
        Self::among(counts, resources, (a_len, b_len), pairing, mode, cycle)
    }

    /// Plans a product that is added to its output.
    pub fn for_parts(resources: Resources, a_len: usize, b_len: usize) -> Result<Self, Error> {
        let counts = thresholds::prime_counts(b_len, false);
        Self::among(counts, resources, (a_len, b_len), Pairing::Distinct, Mode::Accumulate, None)
    }

    /// Plans a product modulo one of these `counts` of primes.
    pub fn among(
        counts: RangeInclusive<usize>,
        resources: Resources,
        (a_len, b_len): (usize, usize),
        pairing: Pairing,
        mode: Mode,
        cycle: Option<usize>,
    ) -> Result<Self, Error> {
        planner::check_len(a_len, b_len)?;
        let (mut search, short) = (Search::new(resources), a_len.min(b_len));
        for count in counts {
            let (packing, primes) = (widest_packing(count, short), Primes::BuiltIn(count));
            let (a_len, b_len) = (packing.coefficients(a_len), packing.coefficients(b_len));
            let cycle = cycle.map(|limbs| packing.coefficients(limbs).next_power_of_two().max(MIN_TRANSFORM));
            let wanted = 0..cycle.unwrap_or((a_len + b_len - 1).next_multiple_of(GRAIN));
            let room = if mode == Mode::Overwrite { packing.bits() as usize / 64 } else { 0 };
            search.consider(&Shape { a_len, b_len, pairing, wanted, cycle, primes, pieces: packing.pieces, room });
        }
        let scheme = search.finish()?;
        Ok(Self { scheme, packing: widest_packing(scheme.primes.count(), short) })
    }

    /// The limbs of a cyclic product.
    pub fn cycle(&self) -> usize {
        self.packing.limbs(self.scheme.layout.len())
    }

    /// Multiplies `a` by `b`, which has `b_len` limbs. `a` may be shorter than was planned.
    pub fn follow(
        &self,
        context: &mut Context,
        out: &mut [u64],
        a: &[u64],
        (b, b_len): (Multiplier<u64>, usize),
        mode: Mode,
    ) -> Result<(), Error> {
        let (isa, Self { scheme, packing }) = (context.isa, *self);
        let (a, reconstruction) =
            (LimbSource::new(isa, a, packing), context.reconstruction(&scheme, Target::Digits(packing.digit_bits)));
        let sink = LimbSink { isa, packing, reconstruction: &reconstruction, accumulate: mode == Mode::Accumulate };
        let coefficients = match mode {
            Mode::Cyclic => scheme.layout.len(),
            _ => (a.len() + packing.coefficients(b_len) - 1).next_multiple_of(GRAIN),
        };
        let (body, rest) = out.split_at_mut(packing.limbs(coefficients).min(out.len()));
        let tail = context.convolve(&scheme, (&a, b), 0..coefficients, &sink, bytemuck::cast_slice_mut(body))?;
        if mode == Mode::Overwrite {
            rest.fill(0);
        }
        if mode != Mode::Cyclic {
            pack::add_tail(packing, &tail, rest);
        } else if pack::add_tail(packing, &tail, body) {
            increment(body, 1);
        }
        Ok(())
    }
}

/// What a product does to its output.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Overwrite,
    Accumulate,
    /// Overwrites `Cutting::cycle` limbs, where zero may appear as all ones.
    Cyclic,
}

/// Multiplies nonempty operands that are no longer than `cutting` was planned for.
pub fn mul(
    context: &mut Context,
    cutting: &Cutting,
    out: &mut [u64],
    a: &[u64],
    b: &[u64],
    mode: Mode,
) -> Result<(), Error> {
    let source = LimbSource::new(context.isa, b, cutting.packing);
    cutting.follow(context, out, a, (Multiplier::Source(&source), b.len()), mode)
}

/// Multiplies each part of one operand by each part of the other. `cutting` is for the longer part first.
pub fn mul_in_parts(
    context: &mut Context,
    cutting: &Cutting,
    out: &mut [u64],
    (a, a_part): (&[u64], usize),
    (b, b_part): (&[u64], usize),
) -> Result<(), Error> {
    out.fill(0);
    for (i, x) in a.chunks(a_part).enumerate() {
        for (j, y) in b.chunks(b_part).enumerate() {
            let (x, y) = if a_part < b_part { (y, x) } else { (x, y) };
            mul(context, cutting, &mut out[i * a_part + j * b_part..], x, y, Mode::Accumulate)?;
        }
    }
    Ok(())
}
