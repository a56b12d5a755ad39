//! Remainders by a short kept divisor, from a table of powers of `B`, which is 2^64.
//!
//! The normalized divisor `d` has `n` limbs, and is 2^s times the true one. For a dividend `a` of up to `2n` limbs,
//!
//! ```text
//! 2^s a = 2^s (a mod B^(n - 1)) + sum of a[i] (2^s B^i mod d) for i >= n - 1    (mod d)
//! ```
//!
//! The right side is below `(n + 2) B d`, so two steps of long division finish it. Unlike such steps, the products of the
//! sum do not wait for each other.

use super::schoolbook;
use crate::arch::chains::{FastestChains, with_chosen_chains};
use crate::natural::{Natural, trim};
use crate::system::memory;
use crate::word::reciprocal::{PairDivisor, join};
use crate::word::slices::{Chains, Plain};
use crate::{Error, thresholds};
use alloc::vec::Vec;

pub struct Folds {
    /// `2^s B^i mod d` for `i` in `n - 1..2n`, of `n` limbs each.
    powers: Vec<u64>,
    chains: FastestChains,
    shift: u32,
}

impl Folds {
    /// Takes a normalized divisor of 2 to `MOST_FOLDED` limbs, and its `top`.
    pub fn new(divisor: &[u64], top: PairDivisor, shift: u32, portable: bool) -> Result<Self, Error> {
        let len = divisor.len();
        let (mut powers, power) =
            (memory::with_capacity(len * (len + 1))?, &mut [0; thresholds::MOST_FOLDED + 1][..=len]);
        power[len - 1] = 1 << shift;
        for _ in 0..=len {
            schoolbook::divide(Plain, &mut [0], power, divisor, top);
            powers.extend_from_slice(&power[..len]);
            power.copy_within(..len, 1);
            power[0] = 0;
        }
        Ok(Self { powers, chains: FastestChains::new(portable), shift })
    }

    /// Returns the remainder, by the unshifted divisor, of a dividend of `n` to `2n` limbs.
    #[cfg_attr(on_demand, inline)]
    pub fn rem(&self, dividend: &[u64], divisor: &[u64], top: PairDivisor) -> Natural {
        // The shortest lengths get a copy each, whose loops are unrolled.
        match divisor.len() {
            2 => self.rem_in(Plain, &mut [0; 4], dividend, &divisor[..2], top),
            3 => self.rem_in(Plain, &mut [0; 5], dividend, &divisor[..3], top),
            4 => self.rem_in(Plain, &mut [0; 6], dividend, &divisor[..4], top),
            len => with_chosen_chains!(self.chains,
                chains => self.rem_in(chains, &mut [0; thresholds::MOST_FOLDED + 2][..len + 2], dividend, divisor, top)),
        }
    }

    /// `sum` is `n + 2` zeros.
    #[inline(always)]
    fn rem_in(
        &self,
        chains: impl Chains,
        sum: &mut [u64],
        dividend: &[u64],
        divisor: &[u64],
        top: PairDivisor,
    ) -> Natural {
        let (len, shift) = (divisor.len(), self.shift % 64);
        let (low, high) = dividend.split_at(len - 1);
        for (i, limb) in low.iter().enumerate() {
            (sum[i], sum[i + 1]) = (sum[i] | limb << shift, limb >> 1 >> (63 - shift));
        }
        let mut carries = 0;
        for (i, &limb) in high.iter().enumerate() {
            carries += u128::from(chains.add_product(&mut sum[..len], &self.powers[i * len..][..len], limb));
        }
        (sum[len], sum[len + 1]) = (carries as u64, (carries >> 64) as u64);
        schoolbook::divide(chains, &mut [0; 2], sum, divisor, top);
        sum[len] = 0;
        // `Iterator::collect` is not inlined, and would add a third to the time for a divisor of two limbs.
        let mut rest = Vec::with_capacity(len);
        rest.extend((0..len).map(|i| (join(sum[i + 1], sum[i]) >> shift) as u64));
        trim(rest)
    }
}
