//! Modular powers: the choice of a way to multiply. The time taken depends on all the values.
//!
//! An even modulus `2^k odd` is split in two, since Montgomery's products need an odd modulus:
//!
//! ```text
//! power    = base^exponent mod odd
//! low_bits = base^exponent mod 2^k
//! result   = power + odd ((low_bits - power) / odd mod 2^k)
//! ```

mod barrett;
mod in_blocks;
mod montgomery;
mod truncated;
mod window;

use super::{Natural, add_at, divide, overwrite, times, trim};
use crate::natural::mul::blocks::lanes::with_block_lanes;
use crate::system::memory;
use crate::word::slices;
use crate::{Context, Error, arch, thresholds};
use alloc::{vec, vec::Vec};
use barrett::PreparedModulus;
use in_blocks::BlockMontgomery;
use montgomery::LimbMontgomery;
use truncated::Truncated;

/// Returns `base` to the power `exponent`, modulo `modulus`, or `Error::ModulusNotPositive`.
#[cfg_attr(on_demand, inline)]
pub fn pow_mod(context: &mut Context, base: &[u64], exponent: &[u64], modulus: &[u64]) -> Result<Natural, Error> {
    let (exponent, modulus) = (slices::trimmed(exponent), slices::trimmed(modulus));
    match modulus {
        [] => return Err(Error::ModulusNotPositive),
        [1] => return Ok(Vec::new()),
        _ if exponent.is_empty() => return Ok(vec![1]),
        [lowest, ..] if lowest % 2 == 1 => return modulo_odd(context, base, exponent, modulus),
        _ => {}
    }
    let (zeros, significant) = slices::significant(modulus);
    let (mut odd, shift) = (memory::copy(significant)?, significant[0].trailing_zeros());
    slices::shift_right(&mut odd, shift);
    let (odd, twos) = (trim(odd), 64 * zeros as u64 + shift as u64);
    let mut low_bits = modulo_power_of_two(context, base, exponent, twos)?;
    if odd == [1] {
        return Ok(trim(low_bits));
    }

    // Joins the two powers, by the last formula above.
    let power = modulo_odd(context, base, exponent, &odd)?;
    let len = low_bits.len();
    arch::chains::sub(&mut low_bits, &power[..len.min(power.len())]);
    let inverse = truncated::inverse(context, &odd, len)?;
    let mut multiple = context.product(&low_bits, &inverse)?;
    keep_bits(&mut multiple, twos);
    let mut sum = times(context, &multiple, &odd)?;
    add_at(&mut sum, &power, 0)?;
    Ok(sum)
}

/// Returns the power for a nonzero exponent and an odd modulus above 1, both without leading zeros.
#[cfg_attr(on_demand, inline)]
fn modulo_odd(context: &mut Context, base: &[u64], exponent: &[u64], modulus: &[u64]) -> Result<Natural, Error> {
    let base = divide::div_rem(context, base, modulus)?.1;
    if base.is_empty() || base == [1] || exponent == [1] {
        return Ok(base);
    }
    if thresholds::pow_mod_in_blocks(context.backend()).contains(&modulus.len()) {
        with_block_lanes!(context.isa, lanes => {
            let multiplier = BlockMontgomery::new(context, lanes, modulus)?;
            return window::power(context, multiplier, base, exponent);
        }, else {});
    }
    if modulus.len() < thresholds::pow_mod_by_transforms(context.backend()) {
        let multiplier = LimbMontgomery::new(context, modulus)?;
        window::power(context, multiplier, base, exponent)
    } else {
        let multiplier = PreparedModulus::new(context, modulus, slices::bit_length(exponent))?;
        window::power(context, multiplier, base, exponent)
    }
}

/// Returns the power modulo 2^`bits`, in `ceil(bits / 64)` limbs.
#[cfg_attr(on_demand, inline)]
fn modulo_power_of_two(context: &mut Context, base: &[u64], exponent: &[u64], bits: u64) -> Result<Vec<u64>, Error> {
    let len = bits.div_ceil(64) as usize;
    let mut power = memory::zeros(len)?;
    let odd = base.first().is_some_and(|lowest| lowest % 2 == 1);
    // An even base gives zero once `exponent >= bits`. The order of an odd base divides 2^bits, so only the low `len`
    // limbs of the exponent count.
    if odd || slices::compare(exponent, &[bits]).is_lt() {
        match slices::trimmed(&exponent[..len.min(exponent.len())]) {
            [] => power[0] = 1,
            exponent => {
                let base = trim(memory::collect(base.iter().copied().take(len))?);
                overwrite(&mut power, &window::power(context, Truncated::new(len)?, base, exponent)?);
            }
        }
    }
    keep_bits(&mut power, bits);
    Ok(power)
}

/// Reduces `limbs` modulo 2^`bits`. Requires `0 < bits <= 64 * limbs.len()`.
fn keep_bits(limbs: &mut Vec<u64>, bits: u64) {
    let len = bits.div_ceil(64) as usize;
    limbs.truncate(len);
    limbs[len - 1] &= u64::MAX >> (bits.wrapping_neg() % 64);
}
