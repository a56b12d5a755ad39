//! The parameters of a transform, checked.

use crate::arch::isa::Isa;
use crate::kernel::{complete::Points, twiddles::MAX_RUN};
use crate::system::memory;
use crate::word::{Modulus, roots};
use crate::{Error, Word};
use alloc::vec::Vec;

/// The longest block of an incomplete transform.
pub const MAX_BLOCK: usize = 256;

/// A transform that exists.
#[derive(Clone, Copy)]
pub struct Spec {
    pub len: usize,
    pub block: usize,
    pub negacyclic: bool,
    pub prime: Modulus,
    pub root: u64,
    pub shift: u64,
    pub isa: Isa,
}

impl Spec {
    /// A transform is negacyclic if it has a `block`.
    pub fn new(len: usize, block: Option<usize>, prime: u64, root: Option<u64>) -> Result<Self, Error> {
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

    /// Whether twiddles can bring the shift in. Otherwise each coefficient is multiplied by its power of the shift.
    pub fn shifts_by_twiddles(&self) -> bool {
        self.len.is_power_of_two() && self.block == 1
    }

    /// The most twiddles that a table of the kernel holds. The others are computed when they are needed.
    pub fn stored_twiddles(&self) -> usize {
        /// Enough for a negacyclic transform of 2^16 words. Beyond that the tables would only crowd the cache.
        const MOST: usize = 1 << 16;
        let points = self.points();
        let all = (points.order / 2) << points.top_node();
        if all > MOST { MOST / 16 } else { all.max(MAX_RUN) }
    }

    /// The points that the butterflies reach. Lengths that are no power of two use none.
    pub fn points(&self) -> Points<u64> {
        if !self.len.is_power_of_two() {
            return Points { root: 1, order: 1, scale: 1, shift: None };
        }
        // A negacyclic transform is a cyclic one on a coset.
        let (prime, step) = (self.prime, if self.negacyclic { self.root } else { 1 });
        let shift = if self.shifts_by_twiddles() { prime.mul(step, self.shift) } else { step };
        let shift = (shift != 1).then(|| [shift, prime.inverse(shift)]);
        let order = self.len / self.block;
        Points { root: prime.mul(self.root, step), order, scale: prime.inverse_of_order(order as u64), shift }
    }
}

/// Returns `first`, `first * ratio` and so on.
pub fn powers<W: Word>(prime: Modulus, mut first: u64, ratio: u64, len: usize) -> Result<Vec<W>, Error> {
    memory::collect((0..len).map(|_| {
        let next = prime.mul(first, ratio);
        W::truncate(core::mem::replace(&mut first, next))
    }))
}
