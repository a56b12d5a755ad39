//! Products of polynomials: exact, modular and wrapping.

mod calls;

use super::Case;
use crate::generator::aliasing::{Aliasing, Operands};
use crate::generator::oracle::{part_of_product, residue};
use crate::generator::settings::{Promise, Settings};
use crate::generator::terms::{Bounds, Recipe, draw_modulus};
use crate::generator::verdict::{Verdict, accepted, brief, same, same_items};
use crate::generator::{Draws, Runner};
use calls::{Call, Ring};
use cyclotome::{Error, poly::Part};
use num_bigint::{BigInt, Sign};
use std::fmt;

const MOST_TERMS: usize = 70_000;
/// About the most products of short terms that the oracle is asked for. Past it, operands come in runs.
const ORACLE_BUDGET: u64 = 1 << 16;

/// What a prepared factor is told to expect.
#[derive(Clone, Copy, Debug)]
struct Hint {
    len: usize,
    bits: u32,
}

struct Product {
    ring: Ring,
    call: Call,
    /// Only the modular ring uses it.
    modulus: BigInt,
    part: Part,
    operands: Operands<BigInt>,
    /// Set if the first operand is prepared.
    prepared: Option<Hint>,
    settings: Settings,
}

pub fn draw(draws: &mut Draws, routes: &[&'static str]) -> Box<dyn Case> {
    let ring = draws.pick(&[Ring::Exact, Ring::Modular]);
    let ring = if draws.one_in(12) { Ring::Wrapping } else { ring };
    let call = draws.pick(ring.calls());
    let modulus = draw_modulus(draws, call.input);
    let operands = draw_operands(draws, ring, call, &modulus);
    let lens = operands.slices().map(<[_]>::len);
    let bits = operands.slices().map(|terms| terms.iter().map(BigInt::bits).max().unwrap_or(0) as usize);

    let (part, hint) = (draw_part(draws, lens), draw_hint(draws, lens[1], bits[1]));
    let can_prepare = ring == Ring::Exact || (ring == Ring::Modular && modulus.sign() == Sign::Plus);
    let prepared = (draws.one_in(6) && can_prepare).then_some(hint);
    let part = if prepared.is_some() || ring == Ring::Wrapping { Part::Full } else { part };
    let settings = Settings::draw(draws, routes, [0, 1].map(|side| lens[side] * bits[side].div_ceil(64).max(1)));
    Box::new(Product { ring, call, modulus, part, operands, prepared, settings })
}

fn draw_operands(draws: &mut Draws, ring: Ring, call: Call, modulus: &BigInt) -> Operands<BigInt> {
    let a_len = draws.length(MOST_TERMS);
    let b_len = draws.length_near(&[a_len], MOST_TERMS);
    let (aliasing, longer_len) = (Aliasing::draw(draws), a_len.max(b_len));
    let sum_bits = a_len.min(b_len).max(1).ilog2() as usize;
    let critical_bits =
        call.output.bits().filter(|_| ring == Ring::Exact).map(|bits| bits.saturating_sub(sum_bits) / 2);
    let modulus = (ring == Ring::Modular).then_some(modulus);
    let bounds = Bounds { kind: call.input, modulus, longer_len, critical_bits };
    let (a, b) = (Recipe::draw(draws, &bounds), Recipe::draw(draws, &bounds));

    // The oracle's work falls with the length of the runs in either operand. Where the operands share values, both
    // get the runs of the first.
    let (b_work, term_work) = if aliasing == Aliasing::Apart { (b_len, b.words()) } else { (longer_len, a.words()) };
    let work = a_len as u64 * b_work as u64 * (1 + a.words() * term_work / 16) as u64;
    let excess = (work / ORACLE_BUDGET + 1).min(MOST_TERMS as u64) as usize;
    let (a_run, b_run) = match aliasing {
        Aliasing::Apart if a_len < b_len => (excess, 1),
        Aliasing::Apart => (1, excess),
        _ => (excess.isqrt(), excess.isqrt()),
    };
    Operands::new(draws, aliasing, a.terms(a_len, a_run), b.terms(b_len, b_run))
}

fn draw_part(draws: &mut Draws, [a_len, b_len]: [usize; 2]) -> Part {
    let longer = a_len.max(b_len);
    let len = draws.length_near(&[longer, longer.next_power_of_two(), a_len + b_len], 2 * MOST_TERMS);
    draws.pick(&[Part::Full, Part::Low(len), Part::Middle, Part::Cyclic(len), Part::Negacyclic(len)])
}

/// Draws a hint that is often, but not always, right for an operand of `len` terms of `bits` bits.
fn draw_hint(draws: &mut Draws, len: usize, bits: usize) -> Hint {
    let len = draws.length_near(&[len, len * 9 / 8], 2 * MOST_TERMS);
    let bits = draws.pick(&[bits, bits, bits + 9, bits.saturating_sub(1), bits / 2]) as u32;
    if draws.one_in(30) { Hint { len: usize::MAX, bits } } else { Hint { len, bits } }
}

impl Product {
    fn promise(&self) -> Promise {
        let [a_len, b_len] = self.operands.slices().map(<[_]>::len);
        let len = match self.part {
            Part::Low(len) | Part::Cyclic(len) | Part::Negacyclic(len) => len,
            _ if a_len == 0 || b_len == 0 => 0,
            Part::Middle => a_len.abs_diff(b_len) + 1,
            _ => a_len + b_len - 1,
        };
        match (self.call.input.bytes, self.call.output.bytes) {
            (Some(..=8), Some(bytes)) => Promise::Everything { result_bytes: len * bytes },
            _ => Promise::EachStep,
        }
    }

    fn expected(&self) -> Result<Vec<BigInt>, Error> {
        let ([a, b], output) = (self.operands.slices(), self.call.output);
        let exact = part_of_product(a, b, self.part);
        match self.ring {
            Ring::Exact => match exact.iter().position(|term| !output.holds(term)) {
                Some(index) => Err(Error::Overflow { index, output: output.name }),
                None => Ok(exact),
            },
            Ring::Modular if self.modulus.sign() != Sign::Plus => Err(Error::ModulusNotPositive),
            Ring::Modular => Ok(exact.iter().map(|term| residue(term, &self.modulus)).collect()),
            Ring::Wrapping => Ok(exact.iter().map(|term| output.wrap(term)).collect()),
        }
    }
}

impl Case for Product {
    fn check(&self, runner: &mut Runner) -> Verdict {
        let found = (self.call.run)(self, runner)?;
        match self.expected() {
            Ok(expected) => same_items("the product", &accepted(found)?, &expected),
            Err(expected) => same("the outcome", found.map(|terms| brief(&terms)), Err(expected)),
        }
    }
}

impl fmt::Display for Product {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { ring, call, modulus, part, operands, prepared, settings } = self;
        write!(formatter, "{ring:?} product of {} into {}, {part:?}", call.input.name, call.output.name)?;
        if *ring == Ring::Modular {
            write!(formatter, ", modulo {modulus}")?;
        }
        if let Some(hint) = prepared {
            write!(formatter, ", with a prepared for {hint:?}")?;
        }
        write!(formatter, "\n{operands}\n  {settings:?}")
    }
}
