//! Products of columns through the engine.

use super::column::{Column, Output, Ring};
use super::pack::{self, ColumnSink, ColumnSource, Recovery};
use crate::engine::pipeline::{Multiplier, Residue, Spectrum};
use crate::engine::primes::Primes;
use crate::engine::reconstruct::Target;
use crate::engine::scheme::Scheme;
use crate::{Context, Error};

/// The second operand.
#[derive(Clone, Copy)]
pub enum Other<'a> {
    Terms(Column<'a>),
    Kept(&'a Spectrum),
}

/// A scheme, and what it computes on.
#[derive(Clone, Copy)]
pub struct Transforms<'a> {
    pub scheme: &'a Scheme,
    pub ring: Ring,
    /// `Extent::bits` of the first operand and of the second.
    pub bits: [u64; 2],
}

impl Transforms<'_> {
    fn source<'a>(self, context: &Context, column: Column<'a>, bits: u64) -> ColumnSource<'a> {
        let pieces = pack::pieces(self.scheme.primes, bits).min(self.scheme.pieces);
        ColumnSource { isa: context.isa, column, ring: self.ring, primes: self.scheme.primes, pieces }
    }

    /// Transforms a factor, to be kept.
    pub fn spectrum(self, context: &mut Context, factor: Column) -> Result<Spectrum, Error> {
        let source = self.source(context, factor, self.bits[1]);
        match self.scheme.primes {
            Primes::Small(_) => context.spectrum::<u32>(self.scheme, &source),
            _ => context.spectrum::<u64>(self.scheme, &source),
        }
    }

    /// Fills `out` with the coefficients from `start` on.
    pub fn mul(self, context: &mut Context, a: Column, b: Other, start: usize, out: Output) -> Result<(), Error> {
        self.run(context, (a, b), start, out, false)
    }

    /// As `mul`, under a scheme for the middle product of `run` coefficients by a `part` of `b`.
    pub fn mul_in_parts(
        self,
        context: &mut Context,
        (a, b): (Column, Column),
        (run, part): (usize, usize),
        start: usize,
        mut out: Output,
    ) -> Result<(), Error> {
        out.bytes.fill(0);
        for offset in (0..b.len).step_by(part) {
            let part = b.slice(offset..b.len.min(offset + part));
            // These degrees are those of the product by the part alone.
            let end = (start + out.len).saturating_sub(offset).min(a.len + part.len - 1);
            for degree in (start.saturating_sub(offset)..end).step_by(run) {
                let (first, end) = (degree.saturating_sub(part.len - 1), end.min(degree + run));
                let operands = (a.slice(first..end.min(a.len)), Other::Terms(part));
                self.run(
                    context,
                    operands,
                    degree - first,
                    out.slice(offset + degree - start..offset + end - start),
                    true,
                )?;
            }
        }
        Ok(())
    }

    fn run(
        self,
        context: &mut Context,
        operands: (Column, Other),
        start: usize,
        out: Output,
        accumulate: bool,
    ) -> Result<(), Error> {
        let (isa, size, ring) = (context.isa, out.size, self.ring);
        let sink = |recovery| ColumnSink { isa, size, ring, recovery, accumulate };
        match self.scheme.primes {
            Primes::Small(prime) => self.convolve::<u32>(context, operands, start, &sink(Recovery::Single(prime)), out),
            Primes::Own(prime) => self.convolve::<u64>(context, operands, start, &sink(Recovery::Single(prime)), out),
            Primes::BuiltIn(_) => {
                let target = match ring {
                    Ring::Modular(modulus) => Target::Residues(modulus),
                    Ring::Wrapping => Target::Wrapping(8 * size.min(1 << 10) as u32),
                };
                let reconstruction = context.reconstruction(self.scheme, target);
                self.convolve::<u64>(context, operands, start, &sink(Recovery::Joined(&reconstruction)), out)
            }
        }
    }

    fn convolve<W: Residue>(
        self,
        context: &mut Context,
        (a, b): (Column, Other),
        start: usize,
        sink: &ColumnSink,
        out: Output,
    ) -> Result<(), Error> {
        let (a, source) = (self.source(context, a, self.bits[0]), &mut None);
        let b = match b {
            Other::Terms(column) => Multiplier::Source(source.insert(self.source(context, column, self.bits[1]))),
            Other::Kept(spectrum) => Multiplier::Spectrum(spectrum),
        };
        context.convolve::<W>(self.scheme, (&a, b), start..start + out.len, sink, out.bytes).map(drop)
    }
}
