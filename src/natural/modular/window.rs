//! Exponentiation by sliding windows, over any way to multiply residues.
//!
//! A table holds `base^1, base^3, ..., base^(2^width - 1)`. The exponent is read from the top in windows: a run of
//! zeros, or up to `width` bits that start and end with a one. A window of `len` bits sets
//! `power = power^(2^len) base^window`.

use crate::system::memory;
use crate::word::slices;
use crate::{Error, thresholds};

/// Raises `residue` to a nonzero power. `mul` multiplies its first argument by its second, or squares it without one.
#[inline(always)]
pub fn power(
    residue: &mut [u64],
    exponent: &[u64],
    mut mul: impl FnMut(&mut [u64], Option<&[u64]>) -> Result<(), Error>,
) -> Result<(), Error> {
    by_windows(residue, exponent, &mut mul)
}

type Multiply<'a> = dyn FnMut(&mut [u64], Option<&[u64]>) -> Result<(), Error> + 'a;

/// One copy of this serves every way to multiply.
#[cfg_attr(on_demand, inline)]
fn by_windows(power: &mut [u64], exponent: &[u64], mul: &mut Multiply) -> Result<(), Error> {
    let (mut bits, size) = (slices::bit_length(exponent), power.len());
    let width = width(bits, size);
    memory::with_zeros(size << (width - 1), |odd_powers| {
        odd_powers[..size].copy_from_slice(power);
        if width > 1 {
            mul(power, None)?;
        }
        for start in (size..odd_powers.len()).step_by(size) {
            odd_powers.copy_within(start - size..start, start);
            mul(&mut odd_powers[start..][..size], Some(power))?;
        }
        let odd_power = |value: usize| &odd_powers[value / 2 * size..][..size];
        let (len, first) = window(exponent, bits, width);
        power.copy_from_slice(odd_power(first));
        bits -= len;
        while bits > 0 {
            let (len, value) = window(exponent, bits, width);
            for _ in 0..len {
                mul(power, None)?;
            }
            if value != 0 {
                mul(power, Some(odd_power(value)))?;
            }
            bits -= len;
        }
        Ok(())
    })
}

/// The length and the value of the window whose top bit is bit `end - 1` of `exponent`.
fn window(exponent: &[u64], end: u64, width: u64) -> (u64, usize) {
    let len = width.min(end);
    let value = slices::bits_at(exponent, end - len) % (1 << len);
    if value >> (len - 1) == 0 {
        return (len - u64::from(u64::BITS - value.leading_zeros()), 0);
    }
    (len - value.trailing_zeros() as u64, (value >> value.trailing_zeros()) as usize)
}

/// The width of a window that needs the fewest products, while the table of odd powers stays within its limit.
fn width(exponent_bits: u64, residue_len: usize) -> u64 {
    let most_powers = (thresholds::power_table_limbs(exponent_bits) / residue_len as u64).max(1);
    // One bit more adds `2^(width - 1)` products to the table, and saves `bits / (width + 1) - bits / (width + 2)`.
    let pays = |&width: &u64| 1 << width <= most_powers && ((width + 1) * (width + 2)) << (width - 1) < exponent_bits;
    1 + (1..).take_while(pays).count() as u64
}
