//! Arithmetic modulo a power of `B`, which is 2^64: products of which only the low limbs are kept.

use super::window;
use crate::arch::chains::{add, with_chains};
use crate::natural::overwrite;
use crate::system::memory;
use crate::word::Modulus;
use crate::word::slices::{self, Chains};
use crate::{Backend, Context, Error, thresholds};
use alloc::{vec, vec::Vec};

/// Sets `out[..n]` to `a b mod B^n`, where `a` and `b` have `n` limbs each. `out` has `2n` limbs, and its high half is
/// spoilt.
pub fn low_product(context: &mut Context, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<(), Error> {
    let len = a.len();
    if len < thresholds::LOW_PRODUCT_BY_PARTS {
        with_chains!(context.backend() == Backend::Portable, chains => low_schoolbook(chains, &mut out[..len], a, b));
        return Ok(());
    }
    if len >= thresholds::LOW_PRODUCT_WHOLE {
        return context.product_into(out, a, b);
    }
    // Mulders' split: the whole product of the low `body` limbs, and two low products of `corner` limbs for the rest.
    let corner = len / 3;
    let body = len - corner;
    context.product_into(&mut out[..2 * body], &a[..body], &b[..body])?;
    let (out, scratch) = out.split_at_mut(len);
    for (high, low) in [(a, b), (b, a)] {
        low_product(context, &mut scratch[..2 * corner], &high[body..], &low[..corner])?;
        add(&mut out[body..], &scratch[..corner]);
    }
    Ok(())
}

fn low_schoolbook<C: Chains>(chains: C, out: &mut [u64], a: &[u64], b: &[u64]) {
    out.fill(0);
    for (i, &limb) in b.iter().enumerate() {
        chains.add_product(&mut out[i..], &a[..a.len() - i], limb);
    }
}

/// Returns `1 / odd mod B^len`, in `len` limbs.
///
/// Newton's step: if `odd x = 1 + excess B^h`, then `x - x excess B^h` is the inverse modulo `B^(2h)`.
#[cfg_attr(on_demand, inline)]
pub fn inverse(context: &mut Context, odd: &[u64], len: usize) -> Result<Vec<u64>, Error> {
    if len == 1 {
        return Ok(vec![Modulus::inverse_of_odd(odd[0])]);
    }
    let half = len.div_ceil(2);
    let mut inverse = inverse(context, odd, half)?;
    let mut excess = context.product(&odd[..len.min(odd.len())], &inverse)?;
    memory::resize(&mut excess, len)?;
    let mut correction = context.product(&excess[half..], &inverse[..len - half])?;
    slices::negate(&mut correction);
    memory::reserve(&mut inverse, len)?;
    inverse.extend(&correction[..len - half]);
    Ok(inverse)
}

/// Reduces a number of `ceil(bits / 64)` limbs modulo 2^`bits`.
#[inline]
pub fn keep_bits(limbs: &mut [u64], bits: u64) {
    if let Some(top) = limbs.last_mut() {
        *top &= u64::MAX >> (bits.wrapping_neg() % 64);
    }
}

/// Raises a number of `ceil(bits / 64)` limbs to a nonzero power, modulo 2^`bits`. An error spoils it.
#[cfg_attr(on_demand, inline)]
pub fn pow(context: &mut Context, limbs: &mut [u64], exponent: &[u64], bits: u64) -> Result<(), Error> {
    // An even base gives zero once `exponent >= bits`. The order of an odd base divides 2^bits, so only the low `len`
    // limbs of the exponent count.
    let (len, vanishes) = (limbs.len(), limbs[0].is_multiple_of(2) && slices::compare(exponent, &[bits]).is_ge());
    match (slices::trimmed(&exponent[..len.min(exponent.len())]), &mut *limbs) {
        _ if vanishes => limbs.fill(0),
        ([], _) => overwrite(limbs, &[1]),
        (&[exponent], [limb]) => {
            let step = |power: u64, bit| {
                power.wrapping_mul(power).wrapping_mul(if exponent >> bit & 1 == 1 { *limb } else { 1 })
            };
            *limb = (0..bits.min(exponent.ilog2() as u64 + 1)).rfold(1, step);
        }
        (exponent, _) => memory::with_zeros(2 * len, |product| {
            window::power(limbs, exponent, |limbs, other| {
                low_product(context, product, limbs, other.unwrap_or(limbs))?;
                limbs.copy_from_slice(&product[..len]);
                Ok(())
            })
        })?,
    }
    keep_bits(limbs, bits);
    Ok(())
}
