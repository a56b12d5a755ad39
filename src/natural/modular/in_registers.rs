//! Montgomery's products modulo an odd number of so few limbs that they stay in registers. `R` is 2^(64 N) for `N` limbs.

use super::window;
use crate::arch::chains::{FastestChains, with_chosen_chains};
use crate::word::reciprocal::join;
use crate::word::slices::{self, Chains, Plain};
use crate::word::wide::{self, WideModulus};
use crate::word::{Modulus, carries};
use crate::{Backend, Error};
use core::hint::select_unpredictable;

pub struct RegisterMontgomery {
    /// `-1 / m` modulo 2^64.
    negated_inverse: u64,
    chains: FastestChains,
}

/// Evaluates `$body` with the constant `$N` equal to `$len`.
macro_rules! with_len {
    ($len:expr, $N:ident => $body:expr) => { with_len!($len, $N => $body, 1 2 3 4 5 6) };
    ($len:expr, $N:ident => $body:expr, $($count:literal)*) => {
        match $len {
            $($count => { const $N: usize = $count; $body })*
            _ => unreachable!("a longer modulus does not stay in registers"),
        }
    };
}

#[inline(always)]
fn array<const N: usize>(limbs: &[u64]) -> [u64; N] {
    *limbs.first_chunk().expect("a residue is as long as its modulus")
}

/// Returns `x y / R mod m` on two limbs, as the difference of the high halves of `x y` and `q m`, for `q = x y / m mod R`.
#[inline(always)]
fn mul_pairs(x: u128, y: u128, m: u128, word_inverse: u64) -> u128 {
    let halves = |x: u128, y: u128| {
        let ([x0, x1], [y0, y1]) = ([x as u64, (x >> 64) as u64], [y as u64, (y >> 64) as u64]);
        let (lowest, carry) = carries::mul_add(x0, y0, 0, 0);
        let (middle, first) = carries::mul_add(x1, y0, carry, 0);
        let (middle, second) = carries::mul_add(x0, y1, middle, 0);
        let (low, high) = carries::mul_add(x1, y1, first, second);
        (join(middle, lowest), join(high, low))
    };
    let inverse = u128::from(word_inverse).wrapping_mul(2u128.wrapping_sub(m.wrapping_mul(word_inverse.into())));
    let (low, high) = halves(x, y);
    let (difference, borrow) = high.overflowing_sub(halves(low.wrapping_mul(inverse), m).1);
    select_unpredictable(borrow, difference.wrapping_add(m), difference)
}

impl RegisterMontgomery {
    /// Returns `None` if the modulus is too long.
    pub fn new(modulus: &[u64], backend: Backend) -> Option<Self> {
        (modulus.len() <= wide::MAX_LIMBS).then(|| Self {
            negated_inverse: Modulus::inverse_of_odd(modulus[0]).wrapping_neg(),
            chains: FastestChains::new(backend == Backend::Portable),
        })
    }

    /// `radix_squared` stays zero: numbers enter Montgomery's form by a division.
    #[inline(always)]
    fn wide<const N: usize>(&self, modulus: &[u64]) -> WideModulus<N> {
        WideModulus { value: array(modulus), negated_inverse: self.negated_inverse, radix_squared: [0; N] }
    }

    #[cfg_attr(on_demand, inline)]
    pub fn add(&self, modulus: &[u64], residue: &mut [u64], other: &[u64]) {
        with_len!(modulus.len(), N => residue.copy_from_slice(&self.wide::<N>(modulus).add(array(residue), array(other))))
    }

    #[cfg_attr(on_demand, inline)]
    pub fn sub(&self, modulus: &[u64], residue: &mut [u64], other: &[u64]) {
        with_len!(modulus.len(), N => residue.copy_from_slice(&self.wide::<N>(modulus).sub(array(residue), array(other))))
    }

    /// Multiplies by `other`, or squares without it.
    #[cfg_attr(on_demand, inline)]
    pub fn mul(&self, modulus: &[u64], residue: &mut [u64], other: Option<&[u64]>) {
        with_chosen_chains!(self.chains, chains => with_len!(modulus.len(), N => self.mul_of::<N>(chains, modulus, residue, other)))
    }

    #[inline(always)]
    fn mul_of<const N: usize>(&self, chains: impl Chains, modulus: &[u64], residue: &mut [u64], other: Option<&[u64]>) {
        let (modulus, x) = (self.wide::<N>(modulus), array(residue));
        let y = other.map_or(x, array);
        if N == 1 {
            // With `q = x y / m mod R`, the low limbs of `x y` and `q m` are equal, so no carry is waited for.
            let (low, high) = carries::mul_add(x[0], y[0], 0, 0);
            let multiple =
                carries::mul_add(low.wrapping_mul(self.negated_inverse.wrapping_neg()), modulus.value[0], 0, 0).1;
            let (difference, borrow) = high.overflowing_sub(multiple);
            residue[0] = select_unpredictable(borrow, difference.wrapping_add(modulus.value[0]), difference);
            return;
        }
        if N == 2 {
            let [x, y, m] = [x, y, modulus.value].map(|limbs| join(limbs[N - 1], limbs[0]));
            let product = mul_pairs(x, y, m, self.negated_inverse.wrapping_neg());
            return residue.copy_from_slice(&[product as u64, (product >> 64) as u64]);
        }
        let (sum, carry) = modulus.lazy_montgomery_mul(chains, &x, &y);
        // The choice is made by a branch only where it nearly always goes one way.
        let is_below = !carry && sum[N - 1] < modulus.value[N - 1];
        residue.copy_from_slice(&if modulus.value[N - 1] >> 60 == 0 && is_below {
            sum
        } else {
            modulus.reduce_once(sum, carry)
        });
    }

    /// Raises `residue` to a nonzero power.
    #[cfg_attr(on_demand, inline)]
    pub fn pow(&self, modulus: &[u64], residue: &mut [u64], exponent: &[u64]) -> Result<(), Error> {
        match modulus.len() {
            1 => self.pow_by_bits::<1>(modulus, residue, exponent),
            2 => self.pow_by_bits::<2>(modulus, residue, exponent),
            _ => window::power(residue, exponent, |residue, other| {
                self.mul(modulus, residue, other);
                Ok(())
            })?,
        }
        Ok(())
    }

    /// Goes from the lowest bit up. That takes more products than windows do, but the squares do not wait for them.
    #[inline]
    fn pow_by_bits<const N: usize>(&self, modulus: &[u64], residue: &mut [u64], exponent: &[u64]) {
        let (lowest, mut square) = (slices::trailing_zeros(exponent), array::<N>(residue));
        for _ in 0..lowest {
            self.mul_of::<N>(Plain, modulus, &mut square, None);
        }
        let mut power = square;
        for bit in lowest + 1..slices::bit_length(exponent) {
            self.mul_of::<N>(Plain, modulus, &mut square, None);
            let (mut product, is_set) = (power, exponent[(bit / 64) as usize] >> (bit % 64) & 1 == 1);
            self.mul_of::<N>(Plain, modulus, &mut product, Some(&square));
            power = core::array::from_fn(|i| select_unpredictable(is_set, product[i], power[i]));
        }
        residue.copy_from_slice(&power);
    }
}
