//! Arithmetics modulo a prime of several limbs. In memory a residue is always its limbs.

pub mod digit_lanes;
pub mod digits;
pub mod limbs;

use super::PrimeField;
use crate::arch::lanes::LaneWord;
use crate::word::wide::{self, WideModulus};

impl<const N: usize> LaneWord for [u64; N] {
    fn zero() -> Self {
        [0; N]
    }
}

impl<const N: usize> PrimeField for WideModulus<N> {
    type Residue = [u64; N];
    const ONE: [u64; N] = wide::from_word(1);

    fn power(self, base: [u64; N], exponent: u64) -> [u64; N] {
        self.pow(base, &[exponent])
    }
}
