//! Products of arrays through the engine.

use crate::engine::array::{Array, ArrayMut, Domain};
use crate::engine::array_ends::{self, ArraySink, ArraySource, Recovery};
use crate::engine::pipeline::{EngineWord, Multiplier, Spectrum};
use crate::engine::primes::Primes;
use crate::engine::reconstruct::Target;
use crate::engine::scheme::Scheme;
use crate::{Context, Error};

/// The second operand.
#[derive(Clone, Copy)]
pub enum Other<'a> {
    Terms(Array<'a>),
    Kept(&'a Spectrum),
}

/// A scheme, and what it computes on.
#[derive(Clone, Copy)]
pub struct Transforms<'a> {
    pub scheme: &'a Scheme,
    pub domain: Domain,
    /// `Extent::bits` of the first operand and of the second.
    pub bits: [u64; 2],
}

impl Transforms<'_> {
    fn source<'a>(self, context: &Context, array: Array<'a>, bits: u64) -> ArraySource<'a> {
        let pieces = array_ends::pieces(self.scheme.primes, bits).min(self.scheme.pieces);
        ArraySource { isa: context.isa, array, domain: self.domain, primes: self.scheme.primes, pieces }
    }

    /// Transforms a factor, to be kept.
    pub fn spectrum(self, context: &mut Context, factor: Array) -> Result<Spectrum, Error> {
        let source = self.source(context, factor, self.bits[1]);
        match self.scheme.primes {
            Primes::Small(_) => context.spectrum::<u32>(self.scheme, &source),
            _ => context.spectrum::<u64>(self.scheme, &source),
        }
    }

    /// Fills `out` with the coefficients from `start` on.
    pub fn mul(self, context: &mut Context, a: Array, b: Other, start: usize, out: ArrayMut) -> Result<(), Error> {
        self.run(context, (a, b), start, out, false)
    }

    /// As `mul`, under a scheme for the middle product of `run` coefficients by a `part` of `b`.
    pub fn mul_in_parts(
        self,
        context: &mut Context,
        (a, b): (Array, Array),
        (run, part): (usize, usize),
        start: usize,
        mut out: ArrayMut,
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
        operands: (Array, Other),
        start: usize,
        out: ArrayMut,
        accumulate: bool,
    ) -> Result<(), Error> {
        let (isa, size, domain) = (context.isa, out.size, self.domain);
        let sink = |recovery| ArraySink { isa, size, domain, recovery, accumulate };
        match self.scheme.primes {
            Primes::Small(prime) => self.convolve::<u32>(context, operands, start, &sink(Recovery::Single(prime)), out),
            Primes::Own(prime) => self.convolve::<u64>(context, operands, start, &sink(Recovery::Single(prime)), out),
            Primes::BuiltIn(_) => {
                let target = match domain {
                    Domain::Modular(modulus) => Target::Residues(modulus),
                    Domain::Wrapping => Target::Wrapping(8 * size.min(1 << 10) as u32),
                };
                let reconstruction = context.reconstruction(self.scheme, target);
                self.convolve::<u64>(context, operands, start, &sink(Recovery::Joined(&reconstruction)), out)
            }
        }
    }

    fn convolve<W: EngineWord>(
        self,
        context: &mut Context,
        (a, b): (Array, Other),
        start: usize,
        sink: &ArraySink,
        out: ArrayMut,
    ) -> Result<(), Error> {
        let (a, source) = (self.source(context, a, self.bits[0]), &mut None);
        let b = match b {
            Other::Terms(array) => Multiplier::Source(source.insert(self.source(context, array, self.bits[1]))),
            Other::Kept(spectrum) => Multiplier::Spectrum(spectrum),
        };
        context.convolve::<W>(self.scheme, (&a, b), start..start + out.len, sink, out.bytes).map(drop)
    }
}
