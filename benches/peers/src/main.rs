//! Races cyclotome against other libraries, checks that their results agree, and prints Markdown tables.
//!
//! Arguments name the suites to run; none runs all. `SIZES=a,b,c` replaces the sizes of each suite, and
//! `BACKEND=AVX2` forces a backend on the suites that multiply.

mod foreign;
mod products;
mod race;

use cyclotome::{Backend, Context};
use rand::{Rng, SeedableRng, rngs::SmallRng};

type Suite = fn(&Bench);

const SUITES: &[(&str, Suite)] = &[
    ("large", products::large),
    ("small", products::small),
    ("threads", products::threads),
];

struct Bench {
    sizes: Option<Vec<usize>>,
    backend: Option<Backend>,
}

impl Bench {
    fn sizes(&self, usual: &[usize]) -> std::vec::IntoIter<usize> {
        self.sizes.clone().unwrap_or_else(|| usual.to_vec()).into_iter()
    }

    fn forced_context(&self) -> Option<Context> {
        self.backend.map(|backend| Context::new().with_backend(backend).unwrap())
    }
}

fn words(len: usize, seed: u64) -> Vec<u64> {
    let mut rng = SmallRng::seed_from_u64(seed);
    (0..len).map(|_| rng.next_u64()).collect()
}

fn main() {
    let names: Vec<String> = std::env::args().skip(1).collect();
    let sizes = std::env::var("SIZES").ok().map(|list| list.split(',').map(|size| size.parse().expect("a size")).collect());
    let backend = std::env::var("BACKEND").ok().map(|name| {
        Backend::available().find(|backend| backend.to_string() == name).expect("a backend of this processor")
    });
    if let Some(name) = names.iter().find(|name| SUITES.iter().all(|(suite, _)| suite != name)) {
        panic!("no suite is called {name}; there are {:?}", SUITES.iter().map(|(name, _)| name).collect::<Vec<_>>());
    }
    // Everything runs on one thread, unless a suite makes a pool of its own.
    rayon::ThreadPoolBuilder::new().num_threads(1).build_global().unwrap();
    let bench = Bench { sizes, backend };
    for (_, suite) in SUITES.iter().filter(|(name, _)| names.is_empty() || names.iter().any(|wanted| wanted == name)) {
        suite(&bench);
    }
}
