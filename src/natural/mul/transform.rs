//! Products of natural numbers through the engine.
//!
//! A number is cut into coefficients of `b` bits, which makes it a polynomial at `x = 2^b`. If the shorter operand has
//! `n` coefficients, a sum of `k` products has coefficients below `k n 2^(2b)`, which the primes must hold.

use super::pack::{self, LimbSink, LimbSource, Packing};
use crate::engine::context::Resources;
use crate::engine::ends::{Carry, Sink, Source};
use crate::engine::kept::{Demand, KeptTransform};
use crate::engine::layout::MIN_TRANSFORM;
use crate::engine::pipeline::Multiplier;
use crate::engine::planner::{self, Pairing, Search, Shape};
use crate::engine::primes::{CrtTable, Primes};
use crate::engine::reconstruct::Target;
use crate::engine::scheme::Scheme;
use crate::word::slices::increment;
use crate::{Context, Error, thresholds};
use core::ops::RangeInclusive;

/// The widest coefficients for which `count` primes recover a sum of `products`, each with an operand of at most `short`
/// limbs.
pub fn widest_packing(count: usize, short: usize, products: usize) -> Packing {
    let bits_for =
        |coefficients: usize| CrtTable::of(count).product_bits(coefficients.max(1) as u64 * products as u64) / 2;
    // Narrower coefficients are more numerous, so the first guess may be a little too wide.
    let mut bits = bits_for(short * 2 / count);
    loop {
        let packing = Packing::within(bits);
        if bits_for(packing.coefficients(short)) >= packing.bits() {
            return packing;
        }
        bits = packing.bits() - 1;
    }
}

/// What a product does to its output.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Overwrite,
    /// Adds the product to it.
    Accumulate,
    /// Overwrites `LimbScheme::cycle` limbs with the product modulo `2^(64 cycle) - 1`. Zero may appear as all ones.
    Cyclic,
}

/// How numbers are cut into coefficients, and the scheme that multiplies those.
#[derive(Clone, Copy, Debug)]
pub struct LimbScheme {
    pub scheme: Scheme,
    pub packing: Packing,
}

impl LimbScheme {
    /// Plans a product of operands of `a_len` and `b_len` limbs. With a `cycle`, it is modulo `2^(64n) - 1`, for an `n`
    /// that is at least `cycle` and both lengths.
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

    /// Plans a product for `Mode::Accumulate`. `b_len` is at most `a_len`.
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
        let (mut search, packing) =
            (Search::new(resources), |count| widest_packing(count, a_len.min(b_len), pairing.products()));
        for count in counts {
            let (packing, primes) = (packing(count), Primes::BuiltIn(count));
            let cycle = cycle.map(|limbs| packing.coefficients(limbs).next_power_of_two().max(MIN_TRANSFORM));
            let wanted = 0..cycle.unwrap_or(packing.product_len(a_len, b_len));
            let (a_len, b_len) = (packing.coefficients(a_len), packing.coefficients(b_len));
            let room = if mode == Mode::Overwrite { packing.bits() as usize / 64 } else { 0 };
            search.consider(&Shape { a_len, b_len, pairing, wanted, cycle, primes, pieces: packing.pieces, room });
        }
        let scheme = search.finish()?;
        Ok(Self { scheme, packing: packing(scheme.primes.count()) })
    }

    /// The limbs of a cyclic product.
    pub fn cycle(&self) -> usize {
        self.packing.limbs(self.scheme.layout.len())
    }

    /// What a sum of `products` by numbers of `other_len` limbs asks of a kept factor.
    pub fn demand(&self, other_len: usize, mode: Mode, products: usize) -> Demand {
        let cycle = (mode == Mode::Cyclic).then(|| self.scheme.layout.len());
        Demand { len: self.packing.coefficients(other_len), bits: self.packing.bits().into(), cycle, products }
    }

    pub fn keep(&self, context: &mut Context, factor: &[u64], demand: Demand) -> Result<KeptTransform, Error> {
        KeptTransform::new(context, &self.scheme, &LimbSource::new(context.isa, factor, self.packing), demand)
    }

    /// Multiplies nonempty operands that are no longer than was planned.
    pub fn mul(&self, context: &mut Context, out: &mut [u64], a: &[u64], b: &[u64], mode: Mode) -> Result<(), Error> {
        let source = LimbSource::new(context.isa, b, self.packing);
        self.mul_by(context, out, a, (Multiplier::Source(&source), b.len()), mode)
    }

    /// As `mul`, for a `b` of `b_len` limbs that may have been kept.
    pub fn mul_by(
        &self,
        context: &mut Context,
        out: &mut [u64],
        a: &[u64],
        (b, b_len): (Multiplier<dyn Source<u64> + '_>, usize),
        mode: Mode,
    ) -> Result<(), Error> {
        let len =
            if mode == Mode::Cyclic { self.scheme.layout.len() } else { self.packing.product_len(a.len(), b_len) };
        let a = LimbSource::new(context.isa, a, self.packing);
        self.write(context, out, len, mode, |context, sink, bytes| {
            context.convolve(&self.scheme, (&a, b), 0..len, sink, bytes)
        })
    }

    /// Overwrites `out` with the number whose `len` coefficients are the sum of the products of the `pairs`.
    #[cfg_attr(on_demand, inline)]
    pub fn sum_products(
        &self,
        context: &mut Context,
        out: &mut [u64],
        pairs: &[[&KeptTransform; 2]],
        len: usize,
    ) -> Result<(), Error> {
        self.write(context, out, len, Mode::Overwrite, |context, sink, bytes| {
            context.sum_products(pairs, len, sink, bytes)
        })
    }

    /// Runs `compute` with a sink that writes `len` coefficients to `out`. Then adds the last carry to the limbs above them,
    /// or at the bottom if the product is cyclic.
    fn write(
        &self,
        context: &mut Context,
        out: &mut [u64],
        len: usize,
        mode: Mode,
        compute: impl FnOnce(&mut Context, &dyn Sink<u64>, &mut [u8]) -> Result<Carry, Error>,
    ) -> Result<(), Error> {
        let (isa, packing) = (context.isa, self.packing);
        let reconstruction = &context.reconstruction(&self.scheme, Target::Digits(packing.digit_bits));
        let sink = LimbSink { isa, packing, reconstruction, accumulate: mode == Mode::Accumulate };
        let (body, rest) = out.split_at_mut(packing.limbs(len).min(out.len()));
        let tail = compute(context, &sink, bytemuck::cast_slice_mut(body))?;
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
