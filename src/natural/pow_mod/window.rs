//! Exponentiation by sliding windows, over any way to multiply residues.
//!
//! A table holds `base^1, base^3, ..., base^(2^width - 1)`. The exponent is read from the top in windows: a single
//! zero, or up to `width` bits that start and end with a one. A window of `len` bits sets
//! `power = power^(2^len) base^window`.

use crate::natural::Natural;
use crate::system::memory;
use crate::word::slices;
use crate::{Context, Error, thresholds};
use alloc::{vec, vec::Vec};

/// A way to multiply modulo one number. It owns whatever scratch it needs.
pub trait ModularProducts {
    /// A residue is a slice of these: limbs, or blocks of digits.
    type Unit: Copy;

    /// The count of limbs in the modulus.
    fn modulus_len(&self) -> usize;
    /// Converts a number below the modulus to a residue.
    fn enter(&mut self, context: &mut Context, value: Natural) -> Result<Vec<Self::Unit>, Error>;
    fn mul(&mut self, context: &mut Context, value: &mut [Self::Unit], other: &[Self::Unit]) -> Result<(), Error>;
    fn square(&mut self, context: &mut Context, value: &mut [Self::Unit]) -> Result<(), Error>;
    /// Converts a residue back to a number below the modulus.
    fn leave(self, context: &mut Context, value: Vec<Self::Unit>) -> Result<Natural, Error>;
}

/// Raises a number below the modulus to a nonzero power.
pub fn power<M: ModularProducts>(
    context: &mut Context,
    mut multiplier: M,
    base: Natural,
    exponent: &[u64],
) -> Result<Natural, Error> {
    let mut bits = slices::bit_length(exponent);
    let width = width(bits, multiplier.modulus_len());
    let mut odd_powers = vec![multiplier.enter(context, base)?];
    if width > 1 {
        let mut square = memory::copy(&odd_powers[0])?;
        multiplier.square(context, &mut square)?;
        for index in 1..1 << (width - 1) {
            let mut next = memory::copy(&odd_powers[index - 1])?;
            multiplier.mul(context, &mut next, &square)?;
            memory::push(&mut odd_powers, next)?;
        }
    }
    let (len, first) = window(exponent, bits, width);
    let mut power = memory::copy(&odd_powers[first / 2])?;
    bits -= len;
    while bits > 0 {
        let (len, value) = window(exponent, bits, width);
        for _ in 0..len {
            multiplier.square(context, &mut power)?;
        }
        if value != 0 {
            multiplier.mul(context, &mut power, &odd_powers[value / 2])?;
        }
        bits -= len;
    }
    drop(odd_powers);
    multiplier.leave(context, power)
}

/// The length and the value of the window whose top bit is bit `end - 1` of `exponent`.
fn window(exponent: &[u64], end: u64, width: u64) -> (u64, usize) {
    let len = width.min(end);
    let value = slices::bits_at(exponent, end - len) % (1 << len);
    if value >> (len - 1) == 0 {
        return (1, 0);
    }
    (len - value.trailing_zeros() as u64, (value >> value.trailing_zeros()) as usize)
}

/// The width of a window that needs the fewest products, while the table of odd powers stays within its limit.
fn width(exponent_bits: u64, modulus_len: usize) -> u64 {
    let most_powers = (thresholds::power_table_limbs(exponent_bits) / modulus_len as u64).max(1);
    let products = |&width: &u64| (1 << (width - 1)) + exponent_bits / (width + 1);
    (1..=most_powers.ilog2() as u64 + 1).min_by_key(products).expect("a width of 1 is allowed")
}
