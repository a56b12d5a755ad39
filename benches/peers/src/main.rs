//! Races cyclotome against other libraries, checks that their results agree, and prints Markdown tables.
//!
//! Arguments name the suites to run; none runs all. `SIZES=a,b,c` replaces the sizes of each suite, and
//! `BACKEND=AVX2` forces a backend on the suites that multiply. `ROW_MS` is the time to spend on a row.

mod algebra;
mod back_end;
mod commands;
mod euclid;
mod fields;
mod foreign;
mod inputs;
mod integers;
mod lattices;
mod loops;
mod polynomials;
mod process;
mod products;
mod race;
mod short;
mod transforms;

use inputs::{Bench, narrow, natural, residues, widen, words};

type Suite = fn(&Bench);

const SUITES: &[(&str, Suite)] = &[
    ("large", products::large),
    ("small", products::small),
    ("thin", products::thin),
    ("portable", products::portable),
    ("int", products::int),
    ("threads", products::threads),
    ("steps", products::steps),
    ("variants", products::variants),
    ("first", process::first_call),
    ("memory", process::peak_memory),
    ("huge", process::huge),
    ("contest", polynomials::contest_prime),
    ("moduli", polynomials::other_moduli),
    ("short", short::products),
    ("coefficients", polynomials::big_coefficients),
    ("series", polynomials::series),
    ("short-series", algebra::short_series),
    ("composition", algebra::composition),
    ("euclid", euclid::all),
    ("arrays", algebra::arrays),
    ("bundle", polynomials::bundle),
    ("transforms", transforms::negacyclic),
    ("external-products", lattices::external_products),
    ("plan-products", lattices::plan_products),
    ("conversion", lattices::conversion),
    ("wide", fields::wide),
    ("end-to-end", fields::end_to_end),
    ("columns", fields::columns),
    ("extensions", fields::extensions),
    ("transform-threads", fields::threads),
    ("limit", transforms::butterfly_limit),
    ("arithmetic", integers::large),
    ("small-arithmetic", integers::small),
    ("commands", commands::all),
    ("limbs", back_end::arithmetic),
    ("gcd", back_end::gcd),
    ("pow-mod", back_end::pow_mod),
    ("loops", loops::general),
    ("special-loops", loops::special),
    ("short-numbers", loops::short),
    ("cheap-results", loops::cheap_results),
    ("growth", back_end::growth),
    ("limbs-memory", process::back_end_memory),
];

fn main() {
    // Everything runs on one thread, unless a suite makes a pool of its own.
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global().unwrap();
    if let Ok(job) = std::env::var(process::JOB) {
        return process::child(&job);
    }
    let names: Vec<String> = std::env::args().skip(1).collect();
    if let Some(name) = names.iter().find(|name| SUITES.iter().all(|(suite, _)| suite != name)) {
        panic!("no suite is called {name}; there are {:?}", SUITES.iter().map(|(name, _)| name).collect::<Vec<_>>());
    }
    let bench = Bench::from_environment();
    for (_, suite) in SUITES.iter().filter(|(name, _)| names.is_empty() || names.iter().any(|wanted| wanted == name)) {
        suite(&bench);
    }
}
