//! Races the present code against the last release, checks that their results agree, and prints Markdown tables.
//!
//! `benches/peers/run release [GROUP...]` runs the named groups, or all. `SIZES`, `BACKEND` and `ROW_MS` work as in the
//! other suites.

#[expect(dead_code, reason = "the other suites use the rest")]
#[path = "../../src/race.rs"]
mod race;

#[cfg(not(feature = "released"))]
use jobs as released_jobs;
use jobs::Listing;
use race::{Race, Table};
use rayon::ThreadPoolBuilder;
use std::process::ExitCode;

const RELEASE: &str = "release";

fn race_tables(ours: Vec<Listing>, released: Vec<Listing>) {
    for ((title, label, ours), (_, _, released)) in ours.into_iter().zip(released) {
        let mut table = Table::new(title, label, &[RELEASE]);
        for ((label, ours), (_, released)) in ours.into_iter().zip(released) {
            let mut race = Race::new();
            for (name, (digest, work)) in [("ours", ours()), (RELEASE, released())] {
                race.add(name, work, |()| digest);
            }
            table.row(&label, &mut race);
        }
        table.summarise("The release's time over ours", |_| true);
    }
}

fn main() -> ExitCode {
    if !cfg!(feature = "released") {
        eprintln!("the release is not linked; use benches/peers/run release");
        return ExitCode::FAILURE;
    }
    let known: Vec<&str> = jobs::GROUPS.iter().map(|&(name, ..)| name).collect();
    let wanted: Vec<String> = std::env::args().skip(1).collect();
    if let Some(name) = wanted.iter().find(|name| !known.contains(&name.as_str())) {
        eprintln!("no group is called {name}; there are {}", known.join(", "));
        return ExitCode::FAILURE;
    }
    for (&(name, threads, ours), &(_, _, released)) in jobs::GROUPS.iter().zip(released_jobs::GROUPS) {
        if wanted.is_empty() || wanted.iter().any(|wanted| wanted == name) {
            let pool = ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| race_tables(ours(), released()));
        }
    }
    ExitCode::SUCCESS
}
