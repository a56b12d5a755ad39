//! Quotients and square roots of integers.

use super::Case;
use crate::generator::oracle::natural;
use crate::generator::settings::{Promise, Settings};
use crate::generator::verdict::{Verdict, accepted, brief, same, same_items};
use crate::generator::words::draw_words;
use crate::generator::{Draws, Runner};
use num_bigint::BigUint;
use std::fmt;

const MOST_LIMBS: usize = 4000;

struct Division {
    dividend: BigUint,
    divisor: BigUint,
    settings: Settings,
}

pub fn draw(draws: &mut Draws, routes: &[&'static str]) -> Box<dyn Case> {
    let divisor_len = draws.length(MOST_LIMBS);
    let lens = [divisor_len + draws.length_near(&[divisor_len], MOST_LIMBS), divisor_len];
    let [dividend, divisor] = lens.map(|len| natural(&draw_words(draws, len, u64::MAX)));
    Box::new(Division { dividend, divisor: divisor.max(1u8.into()), settings: Settings::draw(draws, routes, lens) })
}

impl Case for Division {
    fn check(&self, runner: &mut Runner) -> Verdict {
        let Self { dividend, divisor, settings } = self;
        let (quotient, remainder) =
            accepted(settings.run(runner, Promise::EachStep, |context| context.int_div_rem(dividend, divisor))?)?;
        same("remainder < divisor", remainder < *divisor, true)?;
        let rebuilt = quotient * divisor + remainder;
        same_items("quotient * divisor + remainder", &rebuilt.to_u64_digits(), &dividend.to_u64_digits())?;

        let root = accepted(settings.run(runner, Promise::EachStep, |context| context.int_sqrt(dividend))?)?;
        let square = root.pow(2);
        same("root^2 <= dividend < (root + 1)^2", square <= *dividend && *dividend <= square + root * 2u8, true)
    }
}

impl fmt::Display for Division {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [dividend, divisor] = [&self.dividend, &self.divisor].map(|value| brief(&value.to_u64_digits()));
        write!(formatter, "quotient and root\n  dividend = {dividend}\n  divisor = {divisor}\n  {:?}", self.settings)
    }
}
