//! The choice of method for a product of columns, by their lengths and values.

use super::column::{Column, Output, Ring, Table};
use super::pack::{self, ColumnSink, ColumnSource};
use super::{Part, kronecker, schoolbook};
use crate::engine::layout::GRAIN;
use crate::engine::plan::{self, Plan, Search, Second, Shape};
use crate::engine::primes::Primes;
use crate::engine::{Operand, Spectrum};
use crate::kernel::arithmetic::float;
use crate::polynomial::convolver::Narrow;
use crate::{Context, Error, thresholds};
use core::ops::Range;

/// A column, with a bound on what the engine reads from it: at most 2^`bits` in magnitude.
#[derive(Clone, Copy)]
pub struct Bounded<'a> {
    pub column: Column<'a>,
    pub bits: u64,
}

impl<'a> Bounded<'a> {
    pub fn new(context: &mut Context, column: Column<'a>, ring: Ring) -> Self {
        let bits = match ring {
            Ring::Wrapping => column.bits(context.isa),
            // A prime that may serve as its own modulus makes the values irrelevant.
            Ring::Modular(modulus) if modulus.value < 1 << 30 && modulus.value % (1 << 16) == 1 => residue_bits(ring),
            Ring::Modular(_) => column.bits(context.isa).min(residue_bits(ring)),
        };
        Self { column, bits }
    }

    pub fn len(self) -> usize {
        self.column.len()
    }

    fn slice(self, range: Range<usize>) -> Self {
        Self { column: self.column.slice(range), ..self }
    }
}

/// The bound on a residue nearest to zero.
pub fn residue_bits(ring: Ring) -> u64 {
    match ring {
        Ring::Modular(modulus) => (modulus.value / 2).next_power_of_two().ilog2().into(),
        Ring::Wrapping => u64::MAX,
    }
}

/// A `b` such that any sum of `terms` products of magnitudes up to 2^`a_bits` and 2^`b_bits` is below 2^`b`.
pub fn product_bits(a_bits: u64, b_bits: u64, terms: usize) -> u64 {
    a_bits + b_bits + u64::from(usize::BITS - terms.leading_zeros())
}

/// The transforms of a factor, for products by other factors of up to `other_len` terms and `other_bits` bits.
pub struct Transformed {
    spectrum: Spectrum,
    len: usize,
    other_len: usize,
    other_bits: u64,
    cyclic: bool,
}

impl Transformed {
    /// Transforms `factor`, unless the engine would not be used. If `cyclic`, products are modulo `x^other_len - 1`.
    pub fn new(
        context: &mut Context,
        factor: Bounded,
        (other_len, other_bits): (usize, u64),
        ring: Ring,
        cyclic: bool,
    ) -> Result<Option<Self>, Error> {
        let len = factor.len();
        if len.min(other_len) == 0 || plan::check_len(len, other_len).is_err() || (cyclic && other_len < 2 * GRAIN) {
            return Ok(None);
        }
        let cycle = cyclic.then_some(other_len);
        let Some(primes) = context.primes(ring, (other_len, other_bits), (cycle.unwrap_or(len), factor.bits)) else {
            return Ok(None);
        };
        if thresholds::poly_schoolbook(context.backend(), len.min(other_len), len.max(other_len), primes.count()) {
            return Ok(None);
        }
        let (wanted, pieces) = (0..cycle.unwrap_or(len + other_len - 1), pack::pieces(factor.bits.max(other_bits)));
        let shape = Shape { a_len: other_len, b_len: len, second: Second::Prepared, wanted, cycle, primes, pieces };
        let Ok(plan) = context.plan(&shape, 0) else { return Ok(None) };
        let spectrum = context.spectrum(&plan, &context.source(factor, ring, primes))?;
        Ok(Some(Self { spectrum, len, other_len, other_bits, cyclic }))
    }

    /// Whether `mul` can take `other`, and a fresh product would be no better.
    pub fn suits(&self, context: &Context, other: Bounded) -> bool {
        let fits = (1..=self.other_len).contains(&other.len()) && other.bits <= self.other_bits;
        fits && (self.cyclic || self.spectrum.pays(self.len + other.len(), self.len + self.other_len))
            && self.spectrum.suits(context)
    }

    pub fn mul(&self, context: &mut Context, other: Bounded, ring: Ring, out: Output) -> Result<(), Error> {
        context.run(&self.spectrum.plan_for(context), (other, Operand::Spectrum(&self.spectrum)), ring, 0, false, out)
    }
}

impl Context {
    /// The cheapest primes for a product, unless its coefficients are too large for the engine.
    fn primes(&mut self, ring: Ring, (a_len, a_bits): (usize, u64), (b_len, b_bits): (usize, u64)) -> Option<Primes> {
        let (terms, len) = (a_len.min(b_len), (a_len + b_len + GRAIN).next_power_of_two().max(2 * GRAIN));
        let covering =
            (a_bits.max(b_bits) <= pack::MAX_BITS).then(|| Primes::covering((a_bits + b_bits) as u32, terms, len))?;
        let Ring::Modular(modulus) = ring else { return covering };
        if modulus.value >= float::MODULI.end || !self.kernels.classify(modulus.value).1 {
            return covering;
        }
        // Windows along the first operand need only a transform of twice the second.
        let least = len.min((2 * b_len + 2 * GRAIN).next_power_of_two());
        let wide =
            float::MODULI.contains(&modulus.value) && (least / self.isa.wide_lanes()).ilog2() <= modulus.two_adicity();
        match covering {
            _ if Narrow::suits(modulus, least, self.isa.narrow_lanes()) => Some(Primes::Narrow(modulus)),
            Some(Primes::Wide(_)) if wide => Some(Primes::Own(modulus)),
            covering => covering,
        }
    }

    fn plan(&self, shape: &Shape, result_bytes: usize) -> Result<Plan, Error> {
        let mut search = Search::new(self.resources(result_bytes));
        search.consider(shape);
        search.finish()
    }

    fn source<'a>(&self, Bounded { column, bits }: Bounded<'a>, ring: Ring, primes: Primes) -> ColumnSource<'a> {
        // One prime takes its own residues whole.
        let bits = if let Primes::Wide(_) = primes { bits } else { bits.min(1) };
        ColumnSource { isa: self.isa, column, ring, bits }
    }

    /// Fills `out`, which is zero, with a part of a product. Transforms that were `kept` are those of `b`.
    pub(super) fn multiply_part(
        &mut self,
        (a, b): (Bounded, Bounded),
        kept: Option<&Transformed>,
        ring: Ring,
        part: Part,
        mut out: Output,
    ) -> Result<(), Error> {
        if let Some(kept) = kept.filter(|kept| kept.suits(self, a)) {
            return kept.mul(self, a, ring, out);
        }
        let (a, b) = if a.len() < b.len() { (b, a) } else { (a, b) };
        if b.len() == 0 || out.len() == 0 {
            return Ok(());
        }
        plan::check_len(a.len(), b.len())?;
        let (total, len) = (a.len() + b.len() - 1, out.len());
        match part {
            Part::Cyclic(_) | Part::Negacyclic(_) if total > len => self.multiply_wrapped(a, b, ring, part, out),
            Part::Middle => self.multiply_range(a, b, ring, b.len() - 1, None, out),
            _ => self.multiply_range(a, b, ring, 0, None, out.slice(0..len.min(total))),
        }
    }

    fn multiply_wrapped(
        &mut self,
        a: Bounded,
        b: Bounded,
        ring: Ring,
        part: Part,
        mut out: Output,
    ) -> Result<(), Error> {
        let (len, total) = (out.len(), a.len() + b.len() - 1);
        if part == Part::Cyclic(len) && a.len() <= len && 3 * len < 2 * total && self.has_cycle(a, b, ring, len) {
            match self.multiply_range(a, b, ring, 0, Some(len), out.slice(0..len)) {
                Err(Error::MemoryLimit { .. }) => {}
                outcome => return outcome,
            }
        }
        let mut whole = Table::new(total, 8 * out.size as u64 - 1)?;
        self.multiply_range(a, b, ring, 0, None, whole.output())?;
        for (turn, coefficients) in whole.limbs.chunks(len * whole.width).enumerate() {
            for (index, value) in coefficients.chunks_exact(whole.width).enumerate() {
                out.add(index, value, turn % 2 == 1 && part == Part::Negacyclic(len), ring);
            }
        }
        Ok(())
    }

    /// Whether the engine has a cyclic transform of `len` for these operands.
    fn has_cycle(&mut self, a: Bounded, b: Bounded, ring: Ring, len: usize) -> bool {
        len.is_power_of_two() && len >= 2 * GRAIN && self.primes(ring, (len, a.bits), (len, b.bits)).is_some()
    }

    /// Fills `out`, which is zero, with the coefficients from `start` on. The first operand is the longer.
    fn multiply_range(
        &mut self,
        a: Bounded,
        b: Bounded,
        ring: Ring,
        start: usize,
        cycle: Option<usize>,
        out: Output,
    ) -> Result<(), Error> {
        let Some(primes) = self.primes(ring, (cycle.unwrap_or(a.len()), a.bits), (cycle.unwrap_or(b.len()), b.bits))
        else {
            return kronecker::mul(self, a.column, b.column, product_bits(a.bits, b.bits, b.len()), start, out);
        };
        let words =
            a.column.size.max(b.column.size) <= 8 && (out.size <= 8 || (out.size == 16 && a.bits.max(b.bits) < 64));
        let few =
            thresholds::poly_schoolbook(self.backend(), b.len().min(out.len()), b.len().max(out.len()), primes.count());
        if words && few && b.len() <= schoolbook::MAX_SHORT && cycle.is_none() {
            schoolbook::mul(self.isa, a.column, b.column, ring, start, out);
            return Ok(());
        }
        let second = if a.column.is(b.column) { Second::Same } else { Second::Distinct };
        let (pieces, wanted) = (pack::pieces(a.bits.max(b.bits)), start..start + out.len());
        let shape = Shape { a_len: a.len(), b_len: b.len(), second, wanted, cycle, primes, pieces };
        let whole = match self.plan(&shape, out.bytes.len()) {
            Ok(plan) => {
                let source = self.source(b, ring, primes);
                let operand = if second == Second::Same { Operand::Same } else { Operand::Source(&source) };
                return self.run(&plan, (a, operand), ring, start, false, out);
            }
            Err(error) if cycle.is_some() => return Err(error),
            Err(error) => error,
        };
        self.multiply_in_pieces(a, b, ring, shape, whole, out)
    }

    /// Keeps within the memory limit, which `shape` as a `whole` does not: each part of `b` adds a middle product to
    /// one run of the output after another.
    fn multiply_in_pieces(
        &mut self,
        a: Bounded,
        b: Bounded,
        ring: Ring,
        shape: Shape,
        whole: Error,
        mut out: Output,
    ) -> Result<(), Error> {
        let plan = |context: &Self, run: usize, b_len: usize| {
            let (a_len, second) = (run + b_len - 1, Second::Distinct);
            context.plan(&Shape { a_len, b_len, second, wanted: b_len - 1..a_len, ..shape }, 0)
        };
        let (run, b_part) = plan::split(out.len(), b.len(), whole, |run, b_len| Ok(plan(self, run, b_len)?.cost))?;
        let (plan, wanted) = (plan(self, run, b_part)?, &shape.wanted);
        for offset in (0..b.len()).step_by(b_part) {
            let part = b.slice(offset..b.len().min(offset + b_part));
            let source = self.source(part, ring, shape.primes);
            let end = wanted.end.saturating_sub(offset).min(a.len() + part.len() - 1);
            for start in (wanted.start.saturating_sub(offset)..end).step_by(run) {
                let (first, end) = (start.saturating_sub(part.len() - 1), end.min(start + run));
                let operands = (a.slice(first..end.min(a.len())), Operand::Source(&source));
                let out = out.slice(offset + start - wanted.start..offset + end - wanted.start);
                self.run(&plan, operands, ring, start - first, true, out)?;
            }
        }
        Ok(())
    }

    fn run(
        &mut self,
        plan: &Plan,
        (a, b): (Bounded, Operand),
        ring: Ring,
        start: usize,
        accumulate: bool,
        out: Output,
    ) -> Result<(), Error> {
        let sink = ColumnSink { isa: self.isa, size: out.size, ring, accumulate };
        self.convolve(plan, (&self.source(a, ring, plan.primes), b), start..start + out.len(), &sink, out.bytes)
    }
}
