//! Products of natural numbers through the engine.

use super::pack::{LimbSink, LimbSource, Radix};
use crate::engine::layout::GRAIN;
use crate::engine::plan::{self, Plan, Resources, Search, Second, Shape};
use crate::engine::primes::{Basis, Primes};
use crate::engine::{Operand, Source};
use crate::word::rows::increment;
use crate::{Context, Error, thresholds};
use core::ops::RangeInclusive;

/// The widest coefficients whose products `count` primes recover, when the shorter operand has `short` limbs.
pub fn radix(count: usize, short: usize) -> Radix {
    let basis = Basis::of(count);
    // Narrower coefficients are more numerous, so the first guess may be a little too wide.
    let mut bits = basis.product_bits((short * 2 / count).max(1) as u64) / 2;
    loop {
        let radix = Radix::within(bits);
        if basis.product_bits(radix.coefficients(short) as u64) >= 2 * radix.bits() {
            return radix;
        }
        bits = radix.bits() - 1;
    }
}

/// A product of natural numbers, planned.
#[derive(Clone, Copy, Debug)]
pub struct Route {
    pub plan: Plan,
    pub radix: Radix,
}

impl Route {
    /// Plans a product of operands of these many limbs. With `cycle`, it is modulo `2^(64n) - 1`, for an `n` of at
    /// least that and of both lengths.
    pub fn new(
        resources: Resources,
        a_len: usize,
        b_len: usize,
        second: Second,
        cycle: Option<usize>,
    ) -> Result<Self, Error> {
        let counts = thresholds::prime_counts(a_len.min(b_len), cycle.is_some());
        Self::among(counts, resources, (a_len, b_len), second, cycle)
    }

    /// As `new`, with one of these `counts` of primes.
    pub fn among(
        counts: RangeInclusive<usize>,
        resources: Resources,
        (a_len, b_len): (usize, usize),
        second: Second,
        cycle: Option<usize>,
    ) -> Result<Self, Error> {
        plan::check_len(a_len, b_len)?;
        let (mut search, short) = (Search::new(resources), a_len.min(b_len));
        for count in counts {
            let radix = radix(count, short);
            let (a_len, b_len) = (radix.coefficients(a_len), radix.coefficients(b_len));
            let cycle = cycle.map(|limbs| radix.coefficients(limbs).next_power_of_two().max(2 * GRAIN));
            let wanted = 0..cycle.unwrap_or((a_len + b_len - 1).next_multiple_of(GRAIN));
            search.consider(&Shape {
                a_len,
                b_len,
                second,
                wanted,
                cycle,
                primes: Primes::Wide(count),
                pieces: radix.pieces,
            });
        }
        let plan = search.finish()?;
        Ok(Self { plan, radix: radix(plan.primes.count(), short) })
    }

    /// The limbs of a cyclic product.
    pub fn cycle(&self) -> usize {
        self.radix.limbs(self.plan.layout.len())
    }
}

/// What a product does to its output.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Overwrite,
    Accumulate,
    /// Overwrites `Route::cycle` limbs, where zero may appear as all ones.
    Cyclic,
}

impl Context {
    /// Multiplies `a` by `b`, an operand of `b_len` limbs. `a` may be shorter than was planned.
    pub(super) fn follow(
        &mut self,
        route: &Route,
        out: &mut [u64],
        a: &[u64],
        (b, b_len): (Operand, usize),
        mode: Mode,
    ) -> Result<(), Error> {
        let (isa, radix) = (self.isa, route.radix);
        let (a, sink) = (LimbSource::new(isa, a, radix), LimbSink { isa, radix, accumulate: mode == Mode::Accumulate });
        let coefficients = match mode {
            Mode::Cyclic => route.plan.layout.len(),
            _ => (a.len() + radix.coefficients(b_len) - 1).next_multiple_of(GRAIN),
        };
        let (body, rest) = out.split_at_mut(radix.limbs(coefficients).min(out.len()));
        let tail = self.convolve(&route.plan, (&a, b), 0..coefficients, &sink, body)?;
        if mode == Mode::Overwrite {
            rest.fill(0);
        }
        if mode != Mode::Cyclic {
            sink.add_tail(tail, rest);
        } else if sink.add_tail(tail, body) {
            increment(body, 1);
        }
        Ok(())
    }

    /// Multiplies nonempty operands, the longer first, in pieces if the memory limit asks for it.
    pub(super) fn transform_limbs(&mut self, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<(), Error> {
        let resources = self.resources(size_of_val(out));
        let second = if core::ptr::eq(a, b) { Second::Same } else { Second::Distinct };
        let whole = match Route::new(resources, a.len(), b.len(), second, None) {
            Ok(route) => {
                let source = LimbSource::new(self.isa, b, route.radix);
                let operand = if second == Second::Same { Operand::Same } else { Operand::Source(&source) };
                return self.follow(&route, out, a, (operand, b.len()), Mode::Overwrite);
            }
            Err(error) => error,
        };
        let route = |a_len: usize, b_len: usize| {
            Route::new(resources, a_len.max(b_len), a_len.min(b_len), Second::Distinct, None)
        };
        let (a_part, b_part) = plan::split(a.len(), b.len(), whole, |a_len, b_len| Ok(route(a_len, b_len)?.plan.cost))?;
        // The last parts are shorter, and follow the same route, which is known to fit.
        let route = route(a_part, b_part)?;
        out.fill(0);
        for (i, x) in a.chunks(a_part).enumerate() {
            for (j, y) in b.chunks(b_part).enumerate() {
                let (x, y) = if a_part < b_part { (y, x) } else { (x, y) };
                let source = LimbSource::new(self.isa, y, route.radix);
                self.follow(
                    &route,
                    &mut out[i * a_part + j * b_part..],
                    x,
                    (Operand::Source(&source), y.len()),
                    Mode::Accumulate,
                )?;
            }
        }
        Ok(())
    }
}
