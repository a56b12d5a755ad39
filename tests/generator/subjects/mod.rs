//! What is tested. A new subject is a file with a [`Case`], and an entry in a [`Family`].

mod algebra;
mod arithmetic;
mod columns;
mod conversions;
mod digits;
mod euclid;
mod limbs;
mod multivariate;
mod plans;
mod polynomials;
mod residues;
mod rings;
mod sparse;
mod vectors;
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

/// Subjects that one test draws from.
pub struct Family {
    /// The arguments of `cargo test` that run this family.
    pub test: &'static str,
    /// A count and not a time, so that a slow machine reaches the same routes as a fast one.
    pub usual_cases: u64,
    /// Each subject, and its share of the cases.
    subjects: &'static [(Subject, usize)],
}

/// All that takes a route.
pub const PRODUCTS: Family = Family {
    test: "--lib generated_products",
    usual_cases: 4200,
    subjects: &[
        (polynomials::draw, 14),
        (multivariate::draw, 1),
        (limbs::draw, 3),
        (digits::draw, 2),
        (arithmetic::draw, 4),
        (residues::draw, 3),
        (algebra::draw, 4),
        (euclid::draw, 4),
        (sparse::draw, 1),
    ],
};

/// The public transforms, and the rings and conversions that stand on their kernels.
pub const PLANS: Family = Family {
    test: "--test it generated_plans",
    usual_cases: 1400,
    subjects: &[
        (plans::draw, 1),
        (columns::draw, 1),
        (wide_plans::draw, 1),
        (vectors::draw, 1),
        (rings::draw, 1),
        (conversions::draw, 1),
    ],
};

impl Family {
    pub fn draw(&self, draws: &mut Draws, routes: &[&'static str]) -> Box<dyn Case> {
        let shares: Vec<_> = self.subjects.iter().flat_map(|&(subject, share)| vec![subject; share]).collect();
        draws.pick(&shares)(draws, routes)
    }
}
