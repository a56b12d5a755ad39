//! Series, division, trees, shifts and composition, modulo any number.

mod calls;
mod ring;

use super::Case;
use crate::generator::kinds::{Kind, Term};
use crate::generator::oracle::natural;
use crate::generator::settings::{Promise, Settings};
use crate::generator::terms::draw_modulus;
use crate::generator::verdict::{Verdict, accepted, brief, same, same_items};
use crate::generator::words::draw_words;
use crate::generator::{Draws, Runner};
use Function::*;
use cyclotome::Error;
use num_bigint::BigUint;
use ring::{Ring, Terms};
use std::fmt;

const MOST_TERMS: usize = 5000;
/// The most terms of a composition whose outer series is dense.
const MOST_DENSE: usize = 100;
/// About the most steps of Horner's rule in the check of many values. Past it, only some are checked.
const HORNER_BUDGET: usize = 20_000;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Function {
    Inv,
    DivRem,
    Evaluate,
    Interpolate,
    Product,
    Log,
    Exp,
    Sqrt,
    Pow,
    Coefficient,
    Shift,
    Compose,
    Revert,
}

/// The first five take `BigUint`.
const FUNCTIONS: [Function; 13] =
    [Inv, DivRem, Evaluate, Interpolate, Product, Log, Exp, Sqrt, Pow, Coefficient, Shift, Compose, Revert];

struct Algebra {
    function: Function,
    kind: Kind,
    modulus: BigUint,
    a: Terms,
    /// The divisor, the points, the shift or the inner series.
    b: Terms,
    len: usize,
    exponent: u64,
    /// The square root of `a`, or its quotient by `b`, if `a` was made from that.
    source: Terms,
    settings: Settings,
}

pub fn draw(draws: &mut Draws, routes: &[&'static str]) -> Box<dyn Case> {
    let function = draws.pick(&FUNCTIONS);
    let kinds = [u32::KIND, u64::KIND, if FUNCTIONS[..5].contains(&function) { BigUint::KIND } else { u64::KIND }];
    let kind = draws.pick(&kinds);
    let (any, prime) = (draw_modulus(draws, kind), BigUint::from(draws.pick(&[998_244_353u32, 1_000_000_007])));
    let large_prime = match kind.bits() {
        Some(32) => BigUint::from(u32::MAX - 4),
        Some(_) => BigUint::from(draws.pick(&[(1 << 61) - 1, (1 << 63) - 25, u64::MAX - 58])),
        None => (BigUint::from(1u8) << 255) - 19u8,
    };
    let any = any.magnitude().max(&BigUint::from(1u8)).clone();
    let modulus = draws.pick(&[&any, &any, &prime, &large_prime]).clone();
    let words = modulus.bits().div_ceil(64) as usize;
    let most = if kind.bytes.is_some() { MOST_TERMS } else { MOST_TERMS / 4 / words };
    let len = draws.length(most).max(draws.pick(&[0, 0, 100, 400]).min(most)) + draws.up_to(1);
    let len = if draws.one_in(40) { 0 } else { len };
    let lens = [draws.length_near(&[len, len, 2 * len], 2 * most), draws.length_near(&[len], most)];
    let [a, b] = lens.map(|len| draw_terms(draws, kind, &modulus, len));
    let exponent = draws.pick(&[0, 1, 3, 17, 21, if len < 70 { u64::MAX } else { 130 }]);
    let settings = Settings::draw(draws, routes, [4 * len.max(lens[0]) * words; 2]);
    let mut case = Algebra { function, kind, modulus, a, b, len, exponent, source: Vec::new(), settings };
    case.meet_conditions(draws);
    Box::new(case)
}

/// Draws values that `kind` holds. They need not be residues, and the extreme is the greatest residue.
fn draw_terms(draws: &mut Draws, kind: Kind, modulus: &BigUint, len: usize) -> Terms {
    let (words, reduced) = (modulus.bits().div_ceil(64) as usize, !draws.one_in(4));
    let term = |limbs: &[u64]| match kind.bytes {
        _ if limbs[0] == u64::MAX => modulus - 1u8,
        _ if reduced => natural(limbs) % modulus,
        Some(4) => (limbs[0] as u32).into(),
        _ => natural(limbs),
    };
    draw_words(draws, len * words, u64::MAX).chunks(words).map(term).collect()
}

fn set(terms: &mut Terms, index: usize, value: BigUint) {
    terms.resize(terms.len().max(index + 1), BigUint::ZERO);
    terms[index] = value;
}

impl Algebra {
    /// Changes the operands to suit the function, though a term that has to be a unit is sometimes left as it is.
    fn meet_conditions(&mut self, draws: &mut Draws) {
        let Self { function, modulus, a, b, len, source, .. } = self;
        let (ring, careless, mut entropy) = (Ring(modulus), draws.one_in(8), draws.entropy());
        let make_unit = |terms: &mut Terms, index: usize| {
            let term = terms.get(index).cloned().unwrap_or_default();
            set(terms, index, if careless || ring.is_unit(&term) { term } else { ring.0 - 1u8 });
        };
        match function {
            Inv => make_unit(a, 0),
            DivRem => {
                let top = b.len().saturating_sub(1);
                make_unit(b, top);
            }
            Interpolate => {
                b.resize(*len, BigUint::ZERO);
                if !careless {
                    *b = (1..=*len).map(|i| (ring.0 - 1u8) * i % ring.0).collect();
                }
                a.resize(*len, BigUint::ZERO);
            }
            Log => set(a, 0, 1u8.into()),
            Exp => set(a, 0, BigUint::ZERO),
            Sqrt => {
                set(a, 0, 1u8.into());
                *source = [vec![BigUint::ZERO; entropy.below(3)], a.clone()].concat();
                *a = ring.mul(source, source, usize::MAX);
            }
            Coefficient => {
                make_unit(b, 0);
                (*source, *a) = (ring.low(a, *len + 1), ring.mul(a, b, usize::MAX));
            }
            Shift => b.resize(1, BigUint::ZERO),
            Compose => {
                if entropy.one_in(2) {
                    set(b, 0, BigUint::ZERO);
                }
                if a.len().max(*len) > MOST_DENSE {
                    let count = a.len();
                    a.iter_mut().filter(|_| !entropy.one_in(count / 4 + 1)).for_each(|term| *term = BigUint::ZERO);
                }
            }
            Revert => {
                make_unit(a, 1);
                a[0] = BigUint::ZERO;
            }
            Evaluate | Product | Pow => {}
        }
    }

    /// Cuts an operand into factors of uneven lengths.
    fn factors<'a, T>(&self, terms: &'a [T]) -> Vec<&'a [T]> {
        let (long, rest) = terms.split_at(if self.exponent % 2 == 1 { terms.len() / 2 } else { 0 });
        let pieces = rest.chunks(self.b.len() % 40 + 2).enumerate().map(|(i, piece)| &piece[i % piece.len()..]);
        pieces.chain([long].into_iter().filter(|long| !long.is_empty() || self.exponent == 0)).collect()
    }

    /// Whether the function is defined for these operands.
    fn is_defined(&self) -> bool {
        let Self { modulus, a, b, len, .. } = self;
        let ring = Ring(modulus);
        match self.function {
            Inv => *len == 0 || ring.is_unit(&a[0]),
            DivRem => {
                let b = ring.trimmed(b);
                b.last().is_some_and(|top| ring.trimmed(a).len() < b.len() || ring.is_unit(top))
            }
            Log | Exp => ring.has_reciprocals(*len),
            Sqrt => modulus.bit(0) || *modulus == 2u8.into(),
            Coefficient => ring.is_unit(&b[0]),
            Revert => *len < 2 || ring.is_unit(&a[1]),
            _ => true,
        }
    }

    fn check_values(&self, terms: &[BigUint], values: &[BigUint]) -> Verdict {
        let (ring, step) = (Ring(&self.modulus), 1 + terms.len() * values.len() / HORNER_BUDGET);
        same("the number of values", values.len(), self.b.len())?;
        let mut places = (0..values.len()).rev().step_by(step);
        places.try_for_each(|i| same(&format!("value {i}"), &values[i], &ring.value(terms, &self.b[i])))
    }

    /// A refused interpolation has to name two equal points, or else have two whose difference is no unit.
    fn check_clash(&self, error: Error) -> Verdict {
        let (ring, points) = (Ring(&self.modulus), Ring(&self.modulus).low(&self.b, self.len));
        if let Error::RepeatedPoint { first, second } = error {
            return same("the repeated point", (first < second, &points[first]), (true, &points[second]));
        }
        let clashes = |i: usize| points[..i].iter().any(|point| !ring.is_unit(&(&points[i] + ring.0 - point)));
        // Evenly spaced points have each of their differences with the last.
        same(&format!("a reason for {error:?}"), (0..self.len).rev().any(clashes), true)
    }
}

impl Case for Algebra {
    fn check(&self, runner: &mut Runner) -> Verdict {
        let call = match self.kind.bytes {
            Some(4) => calls::on_words::<u32>,
            Some(_) => calls::on_words::<u64>,
            None => calls::on_elements::<BigUint>,
        };
        let outcome = self.settings.run(runner, Promise::EachStep, |context| call(self, context))?;
        let (Self { a, b, source, .. }, ring, len) = (self, Ring(&self.modulus), self.len);
        let (found, rest) = match outcome {
            Err(error) if self.function == Interpolate => return self.check_clash(error),
            _ if !self.is_defined() => return same("a refusal", outcome.is_err(), true),
            _ => accepted(outcome)?,
        };
        let monomial = |degree| ring.low(&[vec![BigUint::ZERO; degree], vec![1u8.into()]].concat(), len);
        let is = |found: &Terms, expected: Terms| same_items("the result, or what it has to satisfy", found, &expected);
        if matches!(self.function, Inv | Log | Exp | Revert | Interpolate) {
            is(&found, ring.low(&found, len))?;
        }
        match self.function {
            Inv => is(&ring.mul_low(a, &found, len), monomial(0)),
            DivRem => {
                is(&found, ring.trimmed(&found))?;
                is(&rest, ring.trimmed(&rest[..rest.len().min(ring.trimmed(b).len() - 1)]))?;
                is(&ring.trimmed(&ring.add(&ring.mul(&found, b, usize::MAX), &rest)), ring.trimmed(a))
            }
            Evaluate => self.check_values(a, &found),
            Interpolate => self.check_values(&found, &ring.low(a, len)),
            Product => {
                let times = |product: Terms, factor: &[BigUint]| ring.mul(&product, factor, usize::MAX);
                let group = |factors: &[&[BigUint]]| factors.iter().copied().fold(vec![1u8.into()], times);
                let groups: Vec<_> = self.factors(a).chunks(32).map(group).collect();
                is(&found, groups.iter().map(Vec::as_slice).fold(ring.low(&[1u8.into()], 1), times))
            }
            Log | Exp => {
                let (series, log) = if self.function == Log { (a, &found) } else { (&found, a) };
                is(&ring.low(series, len.min(1)), ring.low(&[1u8.into()], len.min(1)))?;
                is(&ring.low(log, len.min(1)), ring.low(&[], len.min(1)))?;
                is(&ring.mul_low(series, &ring.slope(log, len), len), ring.slope(series, len))
            }
            Sqrt => is(&found, ring.low(source, len)),
            Pow => is(&found, ring.pow(a, self.exponent, len)),
            Coefficient => is(&found, source[len..].to_vec()),
            Shift => is(&found, ring.substitute(a, &[b[0].clone(), 1u8.into()], a.len())),
            Compose => is(&found, ring.substitute(a, b, len)),
            Revert if len > MOST_DENSE => is(&found, monomial(1)),
            Revert => is(&ring.substitute(&ring.low(a, len), &found, len), monomial(1)),
        }
    }
}

impl fmt::Display for Algebra {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { function, kind, modulus, a, b, len, exponent, settings, .. } = self;
        writeln!(formatter, "{function:?} on {} modulo {modulus}, len {len}, exponent {exponent}", kind.name)?;
        write!(formatter, "  a = {}\n  b = {}\n  {settings:?}", brief(a), brief(b))
    }
}
