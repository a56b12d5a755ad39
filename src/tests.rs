//! Runs the generator of `tests/generator` from inside the library, where routes can be forced and seen.
//!
//! | variable | meaning |
//! |---|---|
//! | `CYCLOTOME_SEED` | which cases are drawn |
//! | `CYCLOTOME_SECONDS` | how long to go on after the usual number of cases |
//! | `CYCLOTOME_REPLAY` | the choices of one case, as a failure prints them |

use crate::arch::{carryless::Carryless, isa::Isa};
use crate::generator::{Draws, Runner, Steering};
use crate::natural::mul::{
    factor, in_radix, matrix,
    route::{self, LimbRoute},
};
use crate::polynomial::product::route::Route;
use crate::{Backend, Context};
use std::{sync::LazyLock, time::Instant};

struct Routes;

impl Steering for Routes {
    fn routes(&self) -> &'static [&'static str] {
        static NAMES: LazyLock<Vec<&str>> = LazyLock::new(|| {
            let all = [
                &Route::NAMES[..],
                &LimbRoute::NAMES,
                &[factor::ROUTE_NAME, matrix::ROUTE_NAME],
                &in_radix::ROUTE_NAMES,
            ]
            .concat();
            let is_possible = |name: &&str| match *name {
                route::BLOCKS => Backend::detect() == Backend::Avx512Ifma,
                name => name != Route::Carryless.name() || Carryless::of(Isa::detect()).is_some(),
            };
            all.into_iter().filter(is_possible).collect()
        });
        &NAMES
    }

    fn force(&self, context: &mut Context, route: &'static str) {
        context.preferred_route = Some(route);
    }

    fn taken(&self, context: &Context) -> Vec<&'static str> {
        context.taken_routes.into_iter().flatten().collect()
    }
}

/// A count and not a time, so that a slow machine reaches the same routes as a fast one.
const USUAL_CASES: u64 = 4000;
/// Cases go on up to this count while some route has not been taken.
const MOST_CASES: u64 = 40_000;

fn numbers(variable: &str) -> Option<Vec<u64>> {
    let parse = |text: &str| text.parse().unwrap_or_else(|_| panic!("{variable} holds {text:?}, which is no number"));
    Some(std::env::var(variable).ok()?.split(',').map(parse).collect())
}

#[test]
fn generated_cases_match_their_definitions() {
    let mut runner = Runner::new(&Routes);
    if let Some(choices) = numbers("CYCLOTOME_REPLAY") {
        return runner.check(Draws::replay(&choices)).unwrap_or_else(|report| panic!("{report}"));
    }
    let [seed, seconds] = ["CYCLOTOME_SEED", "CYCLOTOME_SECONDS"].map(|name| numbers(name).map_or(0, |list| list[0]));
    let (start, mut index) = (Instant::now(), 0);
    let misses_a_route = |runner: &Runner| runner.tallies.values().any(|tally| tally.chosen + tally.forced == 0);
    while index < USUAL_CASES || start.elapsed().as_secs() < seconds || (index < MOST_CASES && misses_a_route(&runner))
    {
        if let Err(report) = runner.check(Draws::seeded(seed, index)) {
            panic!("case {index} of seed {seed} failed, and shrinks to this.\n{report}");
        }
        index += 1;
    }
    println!("{index} cases of seed {seed} passed");
    for (route, tally) in &runner.tallies {
        println!("{route}: {} times by choice, {} under force", tally.chosen, tally.forced);
    }
    let missed: Vec<_> = runner.tallies.iter().filter(|(_, tally)| tally.chosen + tally.forced == 0).collect();
    assert!(missed.is_empty(), "some routes were never taken: {missed:?}");
}
