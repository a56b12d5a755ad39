//! Kernels and primality verdicts, kept so that repeated products repeat neither.

use super::arithmetic::float::Float;
use super::arithmetic::shoup::Shoup;
use super::product::{Kernel, new_kernel};
use crate::arch::isa::{Isa, dispatch};
use crate::arch::scalar::Scalar;
use crate::word::Modulus;
use alloc::{sync::Arc, vec::Vec};
use core::marker::PhantomData;

/// The most recently made values, by modulus.
struct Recent<T>(Vec<(u64, T)>);

impl<T: Clone> Recent<T> {
    const CAPACITY: usize = 16;

    fn get(&mut self, modulus: u64, suits: impl Fn(&T) -> bool, make: impl FnOnce() -> T) -> T {
        if let Some((_, value)) = self.0.iter().find(|(key, value)| *key == modulus && suits(value)) {
            return value.clone();
        }
        self.0.retain(|(key, _)| *key != modulus);
        self.0.truncate(Self::CAPACITY - 1);
        self.0.insert(0, (modulus, make()));
        self.0[0].1.clone()
    }
}

pub struct Kernels {
    isa: Isa,
    narrow: Recent<Arc<dyn Kernel<u32>>>,
    wide: Recent<Arc<dyn Kernel<u64>>>,
    moduli: Recent<(Modulus, bool)>,
}

impl Kernels {
    pub fn new(isa: Isa) -> Self {
        Self { isa, narrow: Recent(Vec::new()), wide: Recent(Vec::new()), moduli: Recent(Vec::new()) }
    }

    /// Returns a modulus, and whether it is prime.
    pub fn classify(&mut self, modulus: u64) -> (Modulus, bool) {
        self.moduli.get(modulus, |_| true, || (Modulus::new(modulus), Modulus::new(modulus).is_prime()))
    }

    /// A kernel of capacity `len` for a prime below 2^30.
    pub fn narrow(&mut self, prime: Modulus, len: usize) -> Arc<dyn Kernel<u32>> {
        let make = || {
            dispatch!(self.isa,
                lanes => new_kernel(Shoup::<_, true>::new(lanes.cast::<u32>(), prime), len),
                portable => new_kernel(Shoup::<_, true>::new(Scalar(PhantomData), prime), len))
        };
        self.narrow.get(prime.value, |kernel| kernel.capacity() >= len, make)
    }

    /// A kernel of capacity `len` for a prime in `float::MODULI`.
    pub fn wide(&mut self, prime: Modulus, len: usize) -> Arc<dyn Kernel<u64>> {
        let make = || {
            dispatch!(self.isa,
                lanes => new_kernel(Float::new(lanes, prime), len),
                portable => new_kernel(Shoup::<_, true>::new(Scalar(PhantomData), prime), len))
        };
        self.wide.get(prime.value, |kernel| kernel.capacity() >= len, make)
    }
}
