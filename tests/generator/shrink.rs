//! Making a failing case small.

use std::time::{Duration, Instant};

/// A fault that needs long operands is slow to try, and is better reported large than late.
const PATIENCE: Duration = Duration::from_secs(30);

/// Lowers `choices` for as long as the case still `fails`.
pub fn shrink(mut choices: Vec<u64>, mut fails: impl FnMut(&[u64]) -> bool) -> Vec<u64> {
    let start = Instant::now();
    let mut first_failure = |choices: &[u64], index, with_equals| {
        lowered(choices, index, with_equals).take_while(|_| start.elapsed() < PATIENCE).find(|lower| fails(lower))
    };
    loop {
        let before = choices.clone();
        for index in 0..choices.len() {
            // Equal choices, such as two lengths, may fail only while they stay equal.
            for with_equals in [true, false] {
                while let Some(lower) = first_failure(&choices, index, with_equals) {
                    choices = lower;
                }
            }
        }
        if choices == before {
            return choices;
        }
    }
}

/// The lists in which the choice at `index` is lower, boldest first.
fn lowered(choices: &[u64], index: usize, with_equals: bool) -> impl Iterator<Item = Vec<u64>> {
    let old = choices[index];
    let bisection = (1..64).map(move |shift| old - (old >> shift)).filter(|&new| new >= 8);
    (0..8).chain(bisection).filter(move |&new| new < old).map(move |new| {
        let changes = |place, choice| place == index || (with_equals && place > index && choice == old);
        choices.iter().enumerate().map(|(place, &choice)| if changes(place, choice) { new } else { choice }).collect()
    })
}

#[test]
fn shrinking_reaches_the_least_failure() {
    let fails = |choices: &[u64]| choices[1] >= 194 && choices[1] == choices[2] && choices[3] % 2 == 1;
    assert_eq!(shrink(vec![77, 5000, 5000, 901], fails), [0, 194, 194, 1]);
}
