//! Products of polynomials that are given by their terms.

use super::Case;
use crate::generator::kinds::Term;
use crate::generator::settings::{Promise, Settings};
use crate::generator::terms::{Bounds, Recipe};
use crate::generator::verdict::{Verdict, accepted, brief, same, same_items};
use crate::generator::{Draws, Runner};
use cyclotome::Error;
use num_bigint::BigInt;
use std::collections::BTreeMap;
use std::fmt;

type Pairs = Vec<(usize, BigInt)>;

struct Product {
    operands: [Pairs; 2],
    /// Whether the result is asked for as `i64`, which it may not fit.
    narrow: bool,
    settings: Settings,
}

/// Draws a pattern of degrees that repeats with `period`, in a few runs that may lie very far apart.
fn draw_operand(draws: &mut Draws, period: usize, narrow: bool) -> Pairs {
    let (len, in_period, run) = (draws.length(250), draws.pick(&[1, 1, 2, 3, 40]), draws.pick(&[1000, 1000, 60, 1]));
    let (reach, mut entropy) = (usize::MAX >> draws.pick(&[usize::BITS - 1, 20, 2, 1]), draws.entropy());
    let offsets: Vec<_> = (0..in_period).map(|_| entropy.below(period)).collect();
    let starts: Vec<_> = (0..=len / run).map(|_| reach - entropy.below(reach / 100 + 2)).collect();
    // A few strays fit no pattern.
    let stray_every = draws.pick(&[usize::MAX, 50]);
    let offset = |i: usize| if i % stray_every == 7 { i * i % period } else { offsets[i % in_period] };
    let degree = |i: usize| starts[i / run] + i % run / in_period * period + offset(i);
    let bounds = Bounds { kind: BigInt::KIND, modulus: None, longer_len: 1 << 13, critical_bits: narrow.then_some(28) };
    (0..len).map(degree).zip(Recipe::draw(draws, &bounds).terms(len, 1)).collect()
}

pub fn draw(draws: &mut Draws, routes: &[&'static str]) -> Box<dyn Case> {
    let (period, narrow) = (1 + draws.log_uniform(1 << 20), draws.one_in(4));
    let operands = [1, draws.pick(&[1, 1, 2, 3])].map(|multiple| draw_operand(draws, multiple * period, narrow));
    let settings = Settings::draw(draws, routes, operands.each_ref().map(Vec::len));
    Box::new(Product { operands, narrow, settings })
}

/// Adds the coefficients of each degree, and drops the zeros.
fn collected(pairs: impl Iterator<Item = (u128, BigInt)>) -> Vec<(u128, BigInt)> {
    let mut sums = BTreeMap::<_, BigInt>::new();
    pairs.for_each(|(degree, coefficient)| *sums.entry(degree).or_default() += coefficient);
    sums.into_iter().filter(|(_, sum)| *sum != BigInt::ZERO).collect()
}

fn widened<T: Into<BigInt>>(pairs: Vec<(usize, T)>) -> Vec<(u128, BigInt)> {
    pairs.into_iter().map(|(degree, coefficient)| (degree as u128, coefficient.into())).collect()
}

impl Case for Product {
    fn check(&self, runner: &mut Runner) -> Verdict {
        let [a, b] = &self.operands;
        let found = self.settings.run(runner, Promise::EachStep, |context| match self.narrow {
            true => context.poly_mul_sparse::<_, i64>(a, b).map(widened),
            false => context.poly_mul_sparse::<_, BigInt>(a, b).map(widened),
        })?;
        let [a, b] = [a, b].map(|pairs| collected(widened(pairs.clone()).into_iter()));
        let expected = collected(a.iter().flat_map(|(i, x)| b.iter().map(move |(j, y)| (i + j, x * y))));
        if expected.last().is_some_and(|&(degree, _)| degree >= usize::MAX as u128) {
            return same("the refusal", matches!(found, Err(Error::TooLarge { .. })), true);
        }
        match expected.iter().find(|(_, term)| self.narrow && !i64::KIND.holds(term)) {
            Some(&(index, _)) => {
                same("the error", found.err(), Some(Error::Overflow { index: index as _, output: "i64" }))
            }
            None => same_items("the product", &accepted(found)?, &expected),
        }
    }
}

impl fmt::Display for Product {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let show =
            |pairs: &Pairs| brief(&pairs.iter().map(|(degree, term)| format!("{term} x^{degree}")).collect::<Vec<_>>());
        let [a, b] = self.operands.each_ref().map(show);
        write!(formatter, "sparse product, into i64: {}\n  {a}\n  {b}\n  {:?}", self.narrow, self.settings)
    }
}
