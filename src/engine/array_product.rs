//! Products of arrays through the engine: the choice of word, and of the way from residues back to coefficients.

use super::array::{ArrayMut, Domain};
use super::array_ends::{ArraySink, ArraySource, Recovery};
use super::ends::Source;
use super::kept::{Demand, KeptTransform};
use super::pipeline::{EngineWord, Multiplier};
use super::primes::Primes;
use super::reconstruct::Target;
use super::scheme::Scheme;
use crate::word::Modulus;
use crate::{Context, Error};

impl Context {
    /// [`KeptTransform::new`], on the word that the scheme's primes need.
    #[cfg_attr(on_demand, inline)]
    pub(crate) fn keep_array(
        &mut self,
        scheme: &Scheme,
        factor: &ArraySource,
        demand: Demand,
    ) -> Result<KeptTransform, Error> {
        match scheme.primes {
            Primes::Small(_) => KeptTransform::new::<u32>(self, scheme, factor, demand),
            _ => KeptTransform::new::<u64>(self, scheme, factor, demand),
        }
    }

    /// Fills `out` with the coefficients of `ab` from `start` on, or adds them to it if `accumulate`.
    #[cfg_attr(on_demand, inline)]
    pub(crate) fn convolve_arrays(
        &mut self,
        scheme: &Scheme,
        (a, b): (&ArraySource, Multiplier<ArraySource>),
        start: usize,
        out: ArrayMut,
        accumulate: bool,
    ) -> Result<(), Error> {
        let (isa, size, domain) = (self.isa, out.size, a.domain);
        let sink = |recovery| ArraySink { isa, size, domain, recovery, accumulate };
        match scheme.primes {
            Primes::Small(prime) => self.convolve_on::<u32>(scheme, (a, b), start, &sink(Recovery::Single(prime)), out),
            Primes::Own(prime) => self.convolve_on::<u64>(scheme, (a, b), start, &sink(Recovery::Single(prime)), out),
            Primes::BuiltIn(_) => {
                let target = match domain {
                    Domain::Modular(modulus) => Target::Residues(modulus),
                    Domain::Wrapping => Target::Wrapping(8 * size.min(1 << 10) as u32),
                };
                let reconstruction = self.reconstruction(scheme, target);
                self.convolve_on::<u64>(scheme, (a, b), start, &sink(Recovery::Joined(&reconstruction)), out)
            }
        }
    }

    /// Fills `out` with the residues of the sum of the products of the `pairs`, which were all kept under `scheme`.
    #[cfg_attr(on_demand, inline)]
    pub(crate) fn sum_arrays(
        &mut self,
        scheme: &Scheme,
        pairs: &[[&KeptTransform; 2]],
        modulus: Modulus,
        out: ArrayMut,
    ) -> Result<(), Error> {
        let (isa, size, domain) = (self.isa, out.size, Domain::Modular(modulus));
        let sink = |recovery| ArraySink { isa, size, domain, recovery, accumulate: false };
        let carry = match scheme.primes {
            Primes::Small(prime) => self.sum_products::<u32>(pairs, out.len, &sink(Recovery::Single(prime)), out.bytes),
            Primes::Own(prime) => self.sum_products::<u64>(pairs, out.len, &sink(Recovery::Single(prime)), out.bytes),
            Primes::BuiltIn(_) => {
                let reconstruction = self.reconstruction(scheme, Target::Residues(modulus));
                self.sum_products::<u64>(pairs, out.len, &sink(Recovery::Joined(&reconstruction)), out.bytes)
            }
        };
        carry.map(drop)
    }

    fn convolve_on<W: EngineWord>(
        &mut self,
        scheme: &Scheme,
        (a, b): (&ArraySource, Multiplier<ArraySource>),
        start: usize,
        sink: &ArraySink,
        out: ArrayMut,
    ) -> Result<(), Error> {
        let b = match b {
            Multiplier::Source(b) => Multiplier::Source(b as &dyn Source<W>),
            Multiplier::Kept(b) => Multiplier::Kept(b),
        };
        self.convolve::<W>(scheme, (a, b), start..start + out.len, sink, out.bytes).map(drop)
    }
}
