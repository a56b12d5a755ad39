//! Following a route: the one place that cuts a result into runs and wraps coefficients round.

use super::description::{Description, sum_bits};
use super::route::{Choice, Route};
use super::{carryless, kronecker, schoolbook, wide_schoolbook};
use crate::engine::array::{Array, ArrayMut};
use crate::engine::array_ends::ArraySource;
use crate::engine::kept::KeptTransform;
use crate::engine::pipeline::Multiplier;
use crate::system::memory;
use crate::{Context, Error};
use core::ops::Range;

/// Takes the next coefficients of a result, as whole limbs in two's complement.
pub type Consumer<'a> = &'a mut dyn FnMut(&mut Context, &mut [u64]) -> Result<(), Error>;

/// A product of arrays whose route is chosen.
pub struct Task<'a> {
    pub product: &'a Description,
    pub choice: &'a Choice,
    pub a: Array<'a>,
    pub b: Array<'a>,
    pub kept: Option<&'a KeptTransform>,
}

impl Task<'_> {
    /// Hands the filled coefficients of the result to `consume`, through a buffer.
    #[cfg_attr(on_demand, inline)]
    pub fn drain(&self, context: &mut Context, consume: Consumer) -> Result<(), Error> {
        let (len, size) = (self.product.selection.filled(), self.product.out_size());
        let run = self.choice.run.min(len);
        memory::with_zeros(run.saturating_mul(size / 8), |buffer| {
            for first in (0..len).step_by(run) {
                let count = run.min(len - first);
                if first > 0 && self.product.selection.wrap.is_some() {
                    buffer.fill(0);
                }
                self.fill(context, first, ArrayMut::within(buffer, count, size))?;
                consume(context, &mut buffer[..count * (size / 8)])?;
            }
            Ok(())
        })
    }

    /// Fills `out`, which is zero, with the coefficients of the result from `first` on.
    #[inline]
    pub fn fill(&self, context: &mut Context, first: usize, out: ArrayMut) -> Result<(), Error> {
        let wraps_itself = matches!(self.choice.route, Route::CyclicTransforms(_) | Route::KeptTransforms(_));
        if self.product.selection.wrap.is_some() && !wraps_itself {
            return self.fill_wrapped(context, first, out);
        }
        self.compute(context, self.product.selection.range.start + first, out)
    }

    /// As `fill`, by adding up runs of the plain product.
    #[cfg_attr(on_demand, inline)]
    fn fill_wrapped(&self, context: &mut Context, first: usize, mut out: ArrayMut) -> Result<(), Error> {
        let (selection, size) = (&self.product.selection, out.size);
        let (total, run) = (selection.range.end, self.choice.run.min(selection.range.end));
        // Term `d` of the plain product lands at `d % selection.len`. For all of the result, the plain product is one
        // stretch. For some of it, only the matching stretch of each turn round the result is computed.
        let (stretch, period) = if out.len == selection.len { (total, total) } else { (out.len, selection.len) };
        memory::with_zeros(run.saturating_mul(size).div_ceil(8), |buffer| {
            for turn in (first..total).step_by(period) {
                let end = total.min(turn + stretch);
                for start in (turn..end).step_by(run) {
                    let mut terms = ArrayMut::within(buffer, run.min(end - start), size);
                    self.compute(context, start, terms.slice(0..terms.len))?;
                    let mut done = 0;
                    while done < terms.len {
                        let (index, negated) = selection.place(start + done);
                        let count = (terms.len - done).min(selection.len - index);
                        let mut sums = out.slice(index - first..index - first + count);
                        sums.add(context.isa, terms.slice(done..done + count).bytes, negated, self.product.domain);
                        done += count;
                    }
                }
            }
            Ok(())
        })
    }

    /// Fills `out` with the coefficients of the plain product from `start` on.
    #[inline]
    fn compute(&self, context: &mut Context, start: usize, out: ArrayMut) -> Result<(), Error> {
        match self.choice.route {
            Route::Schoolbook(accumulator) => {
                schoolbook::mul(context.isa, accumulator, self.product, (self.a, self.b), start, out)
            }
            _ => self.compute_long(context, start, out),
        }
    }

    #[cfg_attr(on_demand, inline)]
    fn compute_long(&self, context: &mut Context, start: usize, mut out: ArrayMut) -> Result<(), Error> {
        let (Description { a, b, domain, square, .. }, isa) = (self.product, context.isa);
        let (long, short) = if a.len < b.len { (self.b, self.a) } else { (self.a, self.b) };
        let [long_bits, short_bits] = self.product.sorted().map(|extent| extent.bits);
        let source = |scheme, array, bits| ArraySource::new(isa, scheme, *domain, array, bits);
        match (&self.choice.route, self.kept) {
            (Route::WideSchoolbook, _) => wide_schoolbook::mul(long, short, a.bits.max(b.bits), start, out),
            (Route::Carryless, _) => carryless::mul(isa, long, short, start, out),
            (Route::Transforms(scheme) | Route::CyclicTransforms(scheme), _) => {
                let (long, short) = (source(scheme, long, long_bits), source(scheme, short, short_bits));
                context.convolve_arrays(scheme, (&long, Multiplier::Source(&short)), start, out, false)
            }
            (Route::TransformsInParts { scheme, parts }, _) => {
                out.bytes.fill(0);
                // The wanted degrees of the product by one part of the shorter operand, taken alone.
                let end = start + out.len;
                let degrees = |part: &Range<usize>| {
                    start.saturating_sub(part.start)..end.saturating_sub(part.start).min(long.len + part.len() - 1)
                };
                for [run, part] in parts.pairs_within(degrees, short.len) {
                    let first = run.start.saturating_sub(part.len() - 1);
                    let out = out.slice(part.start + run.start - start..part.start + run.end - start);
                    let stretch = source(scheme, long.slice(first..run.end.min(long.len)), long_bits);
                    let part = source(scheme, short.slice(part), short_bits);
                    context.convolve_arrays(
                        scheme,
                        (&stretch, Multiplier::Source(&part)),
                        run.start - first,
                        out,
                        true,
                    )?;
                }
                Ok(())
            }
            (Route::KeptTransforms(scheme), Some(kept)) => {
                let operands = (&source(scheme, self.a, a.bits), Multiplier::Kept(kept));
                context.convolve_arrays(scheme, operands, start, out, false)
            }
            (Route::Kronecker, _) => {
                kronecker::mul(context, long, short, *square, sum_bits(a.bits, b.bits, short.len), start, out)
            }
            (route, _) => unreachable!("{route:?} is followed elsewhere"),
        }
    }
}
