//! Arithmetic beyond multiplication, on natural numbers as vectors of limbs without leading zeros.

pub mod divide;
mod factor;
pub mod mul;
#[cfg(any(feature = "num-bigint", feature = "num-bigint-04"))]
pub mod power;
#[cfg(any(feature = "num-bigint", feature = "num-bigint-04"))]
pub mod radix;
pub mod residues;
#[cfg(any(feature = "num-bigint", feature = "num-bigint-04"))]
pub mod root;

use crate::arch;
use crate::word::rows;
use crate::{Context, Error};
use alloc::vec::Vec;

pub type Natural = Vec<u64>;

pub fn trim(mut limbs: Vec<u64>) -> Natural {
    limbs.truncate(rows::trimmed(&limbs).len());
    limbs
}

pub fn times(context: &mut Context, a: &[u64], b: &[u64]) -> Result<Natural, Error> {
    context.product(a, b).map(trim)
}

/// Drops the lowest `count` limbs.
pub fn above(limbs: &[u64], count: usize) -> &[u64] {
    &limbs[count.min(limbs.len())..]
}

/// Returns `a` times 2^`bits`.
pub fn shifted_left(a: &[u64], bits: u64) -> Result<Natural, Error> {
    let whole = (bits / 64) as usize;
    let mut out = crate::system::memory::zeros(whole + a.len() + 1)?;
    out[whole + a.len()] = arch::rows::add_product(&mut out[whole..][..a.len()], a, 1 << (bits % 64));
    Ok(trim(out))
}

/// Adds `b` times 2^(64 `offset`) to `a`.
pub fn add_at(a: &mut Natural, b: &[u64], offset: usize) {
    let b = rows::trimmed(b);
    if !b.is_empty() {
        a.reserve_exact((offset + b.len() + 1).saturating_sub(a.len()));
        a.resize(a.len().max(offset + b.len()), 0);
        if arch::rows::add(&mut a[offset..], b) {
            a.push(1);
        }
    }
}

/// An integer. Zero may have either sign.
#[derive(Clone, Default)]
pub struct Signed {
    pub negative: bool,
    pub magnitude: Natural,
}

impl Signed {
    pub fn of<T: crate::number::Integer>(value: &T) -> Self {
        Self { negative: T::negative(value), magnitude: trim(T::magnitude(value).collect()) }
    }

    pub fn is_negative(&self) -> bool {
        self.negative && !self.magnitude.is_empty()
    }

    /// Adds the integer with this sign and magnitude.
    pub fn add(&mut self, negative: bool, magnitude: &[u64]) {
        let magnitude = rows::trimmed(magnitude);
        if negative == self.negative {
            return add_at(&mut self.magnitude, magnitude, 0);
        }
        self.magnitude.resize(self.magnitude.len().max(magnitude.len()), 0);
        if arch::rows::sub(&mut self.magnitude, magnitude) {
            rows::negate(&mut self.magnitude);
            self.negative = negative;
        }
        self.magnitude.truncate(rows::trimmed(&self.magnitude).len());
    }
}
