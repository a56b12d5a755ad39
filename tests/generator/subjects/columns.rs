//! Transforms of the columns of a matrix, against the same plan on each column alone.

use super::Case;
use super::plans::{Parameters, PlanWord, narrow};
use crate::generator::verdict::{Verdict, accepted, brief, same_items};
use crate::generator::{Draws, Runner};
use cyclotome::ntt::Plan;
use std::fmt;

struct Columns {
    parameters: Parameters,
    onto: Parameters,
    width: usize,
    matrix: Vec<u64>,
}

pub fn draw(draws: &mut Draws, _: &[&'static str]) -> Box<dyn Case> {
    let (width, growth) = (draws.length(300), draws.pick(&[2, 1, 4, 16]));
    // A few matrices exceed the cache, and take four layers to a pass.
    let words = if draws.one_in(12) { 1 << 21 } else { 1 << 17 };
    let parameters = Parameters::draw(draws, words / growth / width.max(2), growth);
    let onto = parameters.draw_longer(draws, growth);
    Box::new(Columns { matrix: parameters.draw_words(draws, parameters.len * width), parameters, onto, width })
}

impl Columns {
    /// Checks that each column of `found` is what `method` makes of that column of the matrix.
    fn compare<W: PlanWord>(&self, what: &str, found: &[W], method: &dyn Fn(&mut Vec<W>)) -> Verdict {
        (0..self.width).try_for_each(|index| {
            let column = |matrix: &[W]| matrix[index..].iter().step_by(self.width).copied().collect::<Vec<_>>();
            let mut expected = self.matrix[index..].iter().step_by(self.width).copied().map(W::narrow).collect();
            method(&mut expected);
            same_items(&format!("column {index} of {what}"), &column(found), &expected)
        })
    }

    fn check_in<W: PlanWord>(&self) -> Verdict {
        let (plan, onto) = (accepted(self.parameters.plan::<W>())?, accepted(self.onto.plan::<W>())?);
        let (width, reversed) = (self.width, self.parameters.bit_reversed);
        let forward = if reversed { Plan::forward_bit_reversed } else { Plan::forward };
        let inverse = if reversed { Plan::inverse_bit_reversed } else { Plan::inverse };
        let forward_columns = if reversed { Plan::forward_columns_bit_reversed } else { Plan::forward_columns };
        let inverse_columns = if reversed { Plan::inverse_columns_bit_reversed } else { Plan::inverse_columns };
        let extend = if reversed { Plan::extend_columns_bit_reversed } else { Plan::extend_columns };

        let [mut values, mut coefficients] = [(); 2].map(|()| narrow::<W>(&self.matrix));
        self.compare("the extension", &accepted(extend(&plan, &values, width, &onto))?, &|column| {
            plan.inverse(column);
            column.resize(onto.len(), W::default());
            forward(&onto, column);
        })?;
        accepted(forward_columns(&plan, &mut values, width))?;
        self.compare("the transform", &values, &|column| forward(&plan, column))?;
        accepted(inverse_columns(&plan, &mut coefficients, width))?;
        self.compare("the inverse", &coefficients, &|column| inverse(&plan, column))
    }
}

impl Case for Columns {
    fn check(&self, _: &mut Runner) -> Verdict {
        if self.parameters.word_bits == 32 { self.check_in::<u32>() } else { self.check_in::<u64>() }
    }
}

impl fmt::Display for Columns {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { parameters, onto, width, matrix } = self;
        write!(formatter, "{width} columns\n  matrix = {}\n  {parameters:?}\n  onto {onto:?}", brief(matrix))
    }
}
