//! The work of the race against the last release.
//!
//! This crate is compiled twice, against the present library and against the release, so it may call only released
//! functions. It exports only types of the standard library, so that both copies have the same interface.

/// The [`Job`] of calling a free function, or under a forced backend the same method of a context. A free function that
/// returns a `Result` is followed by `unwrap`.
macro_rules! call {
    ($function:expr, $method:ident($($argument:expr),*) $(, $unwrap:ident)?) => {{
        let mut context = crate::BENCH.forced_context();
        crate::job(move || match &mut context {
            Some(context) => context.$method($(std::hint::black_box($argument)),*).unwrap(),
            None => $function($(std::hint::black_box($argument)),*)$(.$unwrap())?,
        })
    }};
}

/// Calls a function that is generic over [`Word`] with the narrowest word that holds its first argument, a modulus.
macro_rules! in_narrowest_word {
    ($function:ident($modulus:expr $(, $argument:expr)*)) => {
        if $modulus >> 32 == 0 {
            $function::<u32>($modulus $(, $argument)*)
        } else {
            $function::<u64>($modulus $(, $argument)*)
        }
    };
}

mod arithmetic;
#[expect(dead_code, reason = "the other suites use the rest")]
#[path = "../../../src/inputs.rs"]
mod inputs;
mod plans;
mod polynomials;
mod products;
mod series;
mod threads;

use inputs::Bench;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::hint::black_box;
use std::sync::LazyLock;

/// The hash of a first result, and the work to be timed.
pub type Job = (u64, Box<dyn FnMut()>);
/// A label, and what sets up the job. Operands exist only while their row runs.
pub type Row = (String, Box<dyn FnOnce() -> Job>);
/// The title of a table, the heading of its labels, and its rows.
pub type Listing = (&'static str, &'static str, Vec<Row>);
/// A name, the number of threads, and what lists the tables.
pub type Group = (&'static str, usize, fn() -> Vec<Listing>);

pub const GROUPS: &[Group] = &[
    ("limbs", 1, products::of_limbs),
    ("decimal", 1, products::of_decimals),
    ("polynomials", 1, polynomials::tables),
    ("arithmetic", 1, arithmetic::tables),
    ("series", 1, series::tables),
    ("plans", 1, plans::tables),
    ("threads", 2, threads::tables),
];

static BENCH: LazyLock<Bench> = LazyLock::new(Bench::from_environment);

fn digest(value: &impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

fn job<R: Hash>(mut work: impl FnMut() -> R + 'static) -> Job {
    (digest(&work()), Box::new(move || drop(black_box(work()))))
}

/// Each call of `work` continues on what the last call left in `data`.
fn job_in_place<D: Hash + 'static>(mut data: D, mut work: impl FnMut(&mut D) + 'static) -> Job {
    work(&mut data);
    (digest(&data), Box::new(move || work(black_box(&mut data))))
}

/// The size replaces each `#` of `label`.
fn row(label: &str, size: usize, set_up: impl Fn(usize) -> Job + 'static) -> Row {
    (label.replace('#', &size.to_string()), Box::new(move || set_up(size)))
}

/// A row for each of the `usual` sizes, or of those in `SIZES`.
fn rows(label: &str, usual: &[usize], set_up: impl Fn(usize) -> Job + Copy + 'static) -> Vec<Row> {
    BENCH.sizes(usual).map(|size| row(label, size, set_up)).collect()
}

fn listing(title: &'static str, label: &'static str, rows: impl IntoIterator<Item = Vec<Row>>) -> Listing {
    (title, label, rows.into_iter().flatten().collect())
}

/// A modulus and its name.
type Modulus = (&'static str, u64);

const SMALL: Modulus = ("65521", 65_521);
const CONTEST: Modulus = ("998244353", 998_244_353);
const BILLION: Modulus = ("10^9 + 7", 1_000_000_007);
const MERSENNE: Modulus = ("2^61 - 1", (1 << 61) - 1);

trait Word: cyclotome::Word + Hash + From<u32> + TryFrom<u64> + 'static {
    fn of(value: u64) -> Self {
        value.try_into().ok().expect("the value fits the word")
    }

    fn residues(len: usize, seed: u64, modulus: u64) -> Vec<Self> {
        inputs::residues(len, seed, modulus).into_iter().map(Self::of).collect()
    }
}

impl Word for u32 {}
impl Word for u64 {}
