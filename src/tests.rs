//! Runs the generator of `tests/generator` from inside the library, where routes can be forced and seen.
//!
//! | variable | meaning |
//! |---|---|
//! | `CYCLOTOME_SEED` | which cases are drawn |
//! | `CYCLOTOME_SECONDS` | how long to go on after the usual number of cases |
//! | `CYCLOTOME_REPLAY` | the choices of one case, as a failure prints them |

use crate::generator::{Draws, Runner};
use std::time::Instant;

/// A count and not a time, so that a slow machine reaches the same routes as a fast one.
const USUAL_CASES: u64 = 4000;

fn numbers(variable: &str) -> Option<Vec<u64>> {
    let parse = |text: &str| text.parse().unwrap_or_else(|_| panic!("{variable} holds {text:?}, which is no number"));
    Some(std::env::var(variable).ok()?.split(',').map(parse).collect())
}

#[test]
fn generated_cases_match_their_definitions() {
    let mut runner = Runner::new(&());
    if let Some(choices) = numbers("CYCLOTOME_REPLAY") {
        return runner.check(Draws::replay(&choices)).unwrap_or_else(|report| panic!("{report}"));
    }
    let [seed, seconds] = ["CYCLOTOME_SEED", "CYCLOTOME_SECONDS"].map(|name| numbers(name).map_or(0, |list| list[0]));
    let (start, mut index) = (Instant::now(), 0);
    while index < USUAL_CASES || start.elapsed().as_secs() < seconds {
        if let Err(report) = runner.check(Draws::seeded(seed, index)) {
            panic!("case {index} of seed {seed} failed, and shrinks to this.\n{report}");
        }
        index += 1;
    }
    println!("{index} cases of seed {seed} passed");
    for (route, tally) in &runner.tallies {
        println!("{route}: {} times by choice, {} under force", tally.chosen, tally.forced);
    }
    let missed: Vec<_> = runner.tallies.iter().filter(|(_, tally)| tally.chosen == 0).collect();
    assert!(missed.is_empty(), "some routes were never taken without forcing: {missed:?}");
}
