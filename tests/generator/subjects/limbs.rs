//! Products of limbs.

use super::Case;
use crate::generator::aliasing::{Aliasing, Operands};
use crate::generator::oracle::natural;
use crate::generator::settings::{Promise, Settings};
use crate::generator::verdict::{Verdict, accepted, same_items};
use crate::generator::words::draw_words;
use crate::generator::{Draws, Runner};
use std::fmt;

const MOST_LIMBS: usize = 60_000;

#[derive(Clone, Copy, Debug)]
enum Call {
    Mul,
    MulInto,
    /// The first operand is prepared for this length.
    Prepared(usize),
}

struct Product {
    call: Call,
    operands: Operands<u64>,
    settings: Settings,
}

/// Draws limbs, perhaps with zeros at either end.
fn draw_limbs(draws: &mut Draws, len: usize) -> Vec<u64> {
    let mut limbs = draw_words(draws, len, u64::MAX);
    let [low, high] = [(); 2].map(|()| draws.log_uniform(len + 1) * usize::from(draws.one_in(6)));
    limbs[..low.min(len)].fill(0);
    limbs[len.saturating_sub(high)..].fill(0);
    limbs
}

pub fn draw(draws: &mut Draws, routes: &[&'static str]) -> Box<dyn Case> {
    let routes: Vec<_> = routes.iter().copied().filter(|route| route.starts_with("limbs")).collect();
    let a_len = draws.length(MOST_LIMBS);
    let b_len = draws.length_near(&[a_len], MOST_LIMBS);
    let (aliasing, a, b) = (Aliasing::draw(draws), draw_limbs(draws, a_len), draw_limbs(draws, b_len));
    let operands = Operands::new(draws, aliasing, a, b);
    let lens = operands.slices().map(<[_]>::len);
    let hint = draws.length_near(&[lens[1], lens[1] * 9 / 8], 2 * MOST_LIMBS);
    let hint = if draws.one_in(30) { usize::MAX } else { hint };
    let call = draws.pick(&[Call::Mul, Call::MulInto, Call::Prepared(hint)]);
    Box::new(Product { call, operands, settings: Settings::draw(draws, &routes, lens) })
}

impl Case for Product {
    fn check(&self, runner: &mut Runner) -> Verdict {
        let [a, b] = self.operands.slices();
        let (len, settings) = (a.len() + b.len(), &self.settings);
        let promise = Promise::Everything { result_bytes: 8 * len };
        let found = accepted(match self.call {
            Call::Mul => settings.run(runner, promise, |context| context.limbs_mul(a, b))?,
            Call::MulInto => {
                let (mut out, promise) = (vec![0xdead_beef; len], Promise::Everything { result_bytes: 0 });
                settings.run(runner, promise, |context| context.limbs_mul_into(&mut out, a, b))?.map(|()| out)
            }
            Call::Prepared(hint) => {
                let prepared = accepted(settings.unlimited_context().limbs_prepare(a, hint))?;
                settings.run(runner, promise, |context| context.limbs_mul_prepared(&prepared, b))?
            }
        })?;
        let mut expected = (natural(a) * natural(b)).to_u64_digits();
        expected.resize(len, 0);
        same_items("the product", &found, &expected)
    }
}

impl fmt::Display for Product {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "product of limbs, {:?}\n{}\n  {:?}", self.call, self.operands, self.settings)
    }
}
