//! The settings of a run, and seeded operands.

use cyclotome::{Backend, Context};
use num_bigint::BigUint;
use rand::{Rng, SeedableRng, rngs::SmallRng};

pub struct Bench {
    pub sizes: Option<Vec<usize>>,
    pub backend: Option<Backend>,
}

impl Bench {
    pub fn from_environment() -> Self {
        let sizes =
            std::env::var("SIZES").ok().map(|list| list.split(',').map(|size| size.parse().expect("a size")).collect());
        let backend = std::env::var("BACKEND").ok().map(|name| {
            Backend::available().find(|backend| backend.to_string() == name).expect("a backend of this processor")
        });
        Self { sizes, backend }
    }

    pub fn sizes(&self, usual: &[usize]) -> std::vec::IntoIter<usize> {
        self.sizes.clone().unwrap_or_else(|| usual.to_vec()).into_iter()
    }

    pub fn forced_context(&self) -> Option<Context> {
        self.backend.map(|backend| Context::new().with_backend(backend).unwrap())
    }
}

pub fn words(len: usize, seed: u64) -> Vec<u64> {
    let mut rng = SmallRng::seed_from_u64(seed);
    (0..len).map(|_| rng.next_u64()).collect()
}

pub fn natural(limbs: &[u64]) -> BigUint {
    BigUint::from_bytes_le(&limbs.iter().flat_map(|limb| limb.to_le_bytes()).collect::<Vec<_>>())
}

pub fn residues(len: usize, seed: u64, modulus: u64) -> Vec<u64> {
    words(len, seed).iter().map(|word| word % modulus).collect()
}

pub fn narrow(words: &[u64]) -> Vec<u32> {
    words.iter().map(|&word| word as u32).collect()
}

pub fn widen(words: Vec<u32>) -> Vec<u64> {
    words.into_iter().map(u64::from).collect()
}
