//! What is tested. A new subject is a file with a [`Case`], and an entry in [`SUBJECTS`].

mod algebra;
mod arithmetic;
mod columns;
mod digits;
mod limbs;
mod multivariate;
mod plans;
mod polynomials;
mod sparse;
mod wide_plans;

use super::verdict::Verdict;
use super::{Draws, Runner};
use std::fmt::Display;

/// A call of the library, with all that it depends on. It is displayed when it fails.
pub trait Case: Display + Sync {
    fn check(&self, runner: &mut Runner) -> Verdict;
}

/// Draws a case, which may force one of the routes.
///
/// Shrinking works best if the number of choices does not depend on their values.
type Subject = fn(&mut Draws, routes: &[&'static str]) -> Box<dyn Case>;

/// Each subject, and its share of the cases.
const SUBJECTS: [(Subject, usize); 10] = [
    (polynomials::draw, 14),
    (multivariate::draw, 1),
    (limbs::draw, 3),
    (digits::draw, 2),
    (plans::draw, 2),
    (columns::draw, 2),
    (wide_plans::draw, 2),
    (arithmetic::draw, 4),
    (algebra::draw, 4),
    (sparse::draw, 1),
];

pub fn draw(draws: &mut Draws, routes: &[&'static str]) -> Box<dyn Case> {
    let shares: Vec<_> = SUBJECTS.iter().flat_map(|&(subject, share)| vec![subject; share]).collect();
    draws.pick(&shares)(draws, routes)
}
