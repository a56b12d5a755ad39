//! What is particular to plans modulo a prime of one word: their checks, and the size of their tables.

use super::bluestein::Bluestein;
use super::passes::Direction;
use super::select::FindPointwise;
use super::spec::{PlanField, Spec};
use super::{AnyLength, Makers, PlanWord, select, tiles};
use crate::arch::isa::Isa;
use crate::kernel::{blocks::MAX_BLOCK, twiddles::MAX_RUN};
use crate::word::{Modulus, roots};
use crate::{Error, Word, thresholds};
use alloc::boxed::Box;

impl PlanField for Modulus {
    const ZERO: u64 = 0;

    #[inline]
    fn number(word: u64) -> u64 {
        word
    }

    #[inline]
    fn limbs(x: &u64) -> &[u64] {
        core::slice::from_ref(x)
    }

    #[inline]
    fn below(self, distance: u64) -> u64 {
        self.value - distance
    }

    #[inline]
    fn reduce(self, x: u64) -> u64 {
        Modulus::reduce(self, x)
    }

    #[inline]
    fn mul(self, x: u64, y: u64) -> u64 {
        Modulus::mul(self, x, y)
    }

    fn inverse(self, x: u64) -> u64 {
        Modulus::inverse(self, x)
    }

    fn inverse_of_order(self, order: usize) -> u64 {
        Modulus::inverse_of_order(self, order as u64)
    }
}

impl<W: Word> PlanWord for W {
    type Field = Modulus;
    const SHARED_FROM: usize = thresholds::TRANSFORM_THREADS;

    #[inline]
    fn from_residue(residue: u64) -> W {
        W::truncate(residue)
    }

    #[inline]
    fn to_number(self) -> u64 {
        self.into()
    }

    fn find_pointwise(spec: &Spec) -> FindPointwise<W> {
        select::pointwise(spec)
    }

    fn stored_twiddles(spec: &Spec) -> usize {
        /// Enough for a negacyclic transform of 2^16 words. Beyond that the tables would only crowd the cache.
        const MOST: usize = 1 << 16;
        const { assert!(MOST.is_power_of_two() && MOST / 16 >= MAX_RUN) };
        let all = (spec.point_count() / 2) << spec.top_node();
        if all > MOST { MOST / 16 } else { all.max(MAX_RUN) }
    }

    fn reverse_order(isa: Isa, data: &mut [W]) {
        tiles::reverse_words(isa, data);
    }
}

impl Spec {
    /// Checks a caller's parameters. The transform is negacyclic if it has a `block`. Without a `root`, it takes a
    /// power of the least primitive root.
    pub fn of_word(len: usize, block: Option<usize>, prime: u64, root: Option<u64>) -> Result<Self, Error> {
        let (negacyclic, block) = (block.is_some(), block.unwrap_or(1));
        if len == 0 {
            return Err(Error::InvalidLength { len, requirement: "at least 1" });
        }
        if !block.is_power_of_two() || block > len.min(MAX_BLOCK) {
            return Err(Error::InvalidLength {
                len: block,
                requirement: "a power of two, at most 256 and the transform's length, for a block",
            });
        }
        if block > 1 && !len.is_power_of_two() {
            return Err(Error::InvalidLength { len, requirement: "a power of two for an incomplete transform" });
        }
        let expected = ((len / block) as u64).saturating_mul(1 + negacyclic as u64);
        let modulus = roots::with_order(expected, prime)?;
        let root = match root.map(|root| (root, roots::order_of(root % prime, modulus))) {
            Some((root, order)) if order != expected => {
                return Err(Error::WrongRootOrder { root, order, expected, prime });
            }
            Some((root, _)) => root % prime,
            None => roots::root_of_unity(expected, prime)?,
        };
        crate::engine::planner::check_len(len, 0)?;
        Ok(Self { len, block, negacyclic, prime: modulus, root, shift: 1, isa: Isa::detect() })
    }

    /// The negacyclic transform of 256 coefficients that a standard fixes. Nothing is checked, so that a program with
    /// no other plan links no primality test.
    #[inline]
    pub fn of_standard<const PRIME: u32>(block: usize, root: u64) -> Self {
        let prime = const { Modulus::new(PRIME as u64) };
        Self { len: 256, block, negacyclic: true, prime, root, shift: 1, isa: Isa::detect() }
    }
}

impl<W: Word> Makers<W> {
    /// For every prime and length.
    pub fn of_word() -> Self {
        Self { kernel: select::for_any_prime, any_length: Some(bluestein) }
    }
}

impl Makers<u64> {
    /// For the primes of rings, and a length that is a power of two.
    #[inline]
    pub fn of_ring_prime() -> Self {
        Self { kernel: select::for_ring_prime, any_length: None }
    }
}

impl Makers<u32> {
    /// For an odd prime below 2^30, and a length that is a power of two.
    #[inline]
    pub fn of_small_prime() -> Self {
        Self { kernel: select::for_small_prime, any_length: None }
    }
}

fn bluestein<W: Word>(spec: &Spec) -> Result<AnyLength<W>, Error> {
    let bluestein = Bluestein::new(*spec, spec.cyclic_root())?;
    Ok(Box::new(move |kernel, data, direction| match direction {
        Direction::Forward => bluestein.forward(kernel, data),
        Direction::Inverse => bluestein.inverse(kernel, data),
    }))
}
