//! Kernels and facts about moduli, kept so that repeated products do not work them out again.

use super::arithmetic::{float::Float, madd::Madd, shoup::Shoup};
use super::product::{Kernel, new_kernel};
use crate::arch::isa::{Isa, dispatch, with_madd};
use crate::arch::scalar::Scalar;
use crate::word::Modulus;
use alloc::{sync::Arc, vec::Vec};
use core::marker::PhantomData;

/// The most recently made values, by modulus.
struct Recent<T>(Vec<(u64, T)>);

impl<T> Recent<T> {
    const CAPACITY: usize = 16;

    /// Returns the value for `modulus`. It is made anew if there is none, or if the kept one no longer `suits`.
    #[inline]
    fn get(&mut self, modulus: u64, suits: impl Fn(&T) -> bool, make: impl FnOnce() -> T) -> &T {
        let found = self.0.iter().position(|(key, value)| *key == modulus && suits(value));
        if found.is_none() {
            self.0.retain(|(key, _)| *key != modulus);
            self.0.truncate(Self::CAPACITY - 1);
            self.0.insert(0, (modulus, make()));
        }
        &self.0[found.unwrap_or(0)].1
    }
}

pub struct Kernels {
    isa: Isa,
    recent32: Recent<Arc<dyn Kernel<u32>>>,
    recent64: Recent<Arc<dyn Kernel<u64>>>,
    built_in: Vec<Arc<dyn Kernel<u64>>>,
    /// The latest moduli that were tested, and whether each is prime. Short products must not allocate.
    primality: [(u64, bool); 8],
    last_modulus: Modulus,
}

impl Kernels {
    pub fn new(isa: Isa) -> Self {
        let (recent32, recent64, primality) = (Recent(Vec::new()), Recent(Vec::new()), Default::default());
        Self { isa, recent32, recent64, built_in: Vec::new(), primality, last_modulus: const { Modulus::new(1) } }
    }

    /// A nonzero modulus with its reciprocals.
    #[inline]
    pub fn modulus(&mut self, value: u64) -> Modulus {
        if self.last_modulus.value != value {
            self.last_modulus = Modulus::new(value);
        }
        self.last_modulus
    }

    pub fn is_prime(&mut self, modulus: Modulus) -> bool {
        if let Some(&(_, prime)) = self.primality.iter().find(|(value, _)| *value == modulus.value) {
            return prime;
        }
        self.primality.rotate_right(1);
        self.primality[0] = (modulus.value, modulus.is_prime());
        self.primality[0].1
    }

    /// A kernel of capacity `len` for a prime below 2^30.
    #[cfg_attr(on_demand, inline)]
    pub fn kernel32(&mut self, prime: Modulus, len: usize) -> &Arc<dyn Kernel<u32>> {
        let make = || {
            dispatch!(self.isa,
                lanes => new_kernel(Shoup::<_, true>::new(lanes.cast::<u32>(), prime), len),
                portable => new_kernel(Shoup::<_, true>::new(Scalar(PhantomData), prime), len))
        };
        self.recent32.get(prime.value, |kernel| kernel.capacity() >= len, make)
    }

    /// A kernel of capacity `len` for a prime in `float::MODULI`.
    pub fn kernel64(&mut self, prime: Modulus, len: usize) -> &Arc<dyn Kernel<u64>> {
        self.recent64.get(prime.value, |kernel| kernel.capacity() >= len, || new_kernel64(self.isa, prime, len))
    }

    /// Kernels of capacity `len` for the first few of the built-in `primes`.
    pub fn built_in(&mut self, primes: &[Modulus], len: usize) -> &[Arc<dyn Kernel<u64>>] {
        let isa = self.isa;
        let make = |prime| with_madd!(isa, lanes => new_kernel(Madd::new(lanes, prime), len), else new_kernel64(isa, prime, len));
        for (index, &prime) in primes.iter().enumerate() {
            match self.built_in.get_mut(index) {
                Some(kernel) if kernel.capacity() >= len => {}
                Some(kernel) => *kernel = make(prime),
                None => self.built_in.push(make(prime)),
            }
        }
        &self.built_in[..primes.len()]
    }
}

fn new_kernel64(isa: Isa, prime: Modulus, len: usize) -> Arc<dyn Kernel<u64>> {
    dispatch!(isa,
        lanes => new_kernel(Float::new(lanes, prime), len),
        portable => new_kernel(Shoup::<_, true>::new(Scalar(PhantomData), prime), len))
}
