//! Whole products modulo a small number, for which the engine's packing would cost more than its strips save.

use super::Part;
use super::column::{Column, Loaded};
use super::exact::Request;
use crate::arch::isa::multiversion;
use crate::engine::primes::NARROW;
use crate::number::{Integer, same_type};
use crate::polynomial::convolver::{Convolver, Narrow};
use crate::system::memory;
use crate::word::Modulus;
use crate::{Context, Error, thresholds};
use alloc::vec::Vec;
use core::any::TypeId;

impl<T: Integer> Request<'_, T> {
    /// Returns the product, if it is one of those.
    pub fn direct(&self, context: &mut Context, modulus: (Modulus, bool)) -> Result<Option<Vec<T>>, Error> {
        let plain = self.part == Part::Full && self.kept.is_none() && context.memory_limit == usize::MAX;
        let (true, Some(a), Some(b)) = (plain, Loaded::borrow(self.a), Loaded::borrow(self.b)) else { return Ok(None) };
        #[cfg(target_arch = "x86_64")]
        if modulus.0.value == 2
            && let Some(bits) = super::binary::mul(context, a.column(), b.column())?
        {
            let mut out = T::zeros(self.len()?)?;
            let bytes = T::memory_mut(&mut out).expect("the output is of words");
            super::binary::spread(context.isa, &bits, super::column::Output { bytes, size: size_of::<T>() });
            return Ok(Some(out));
        }
        let Some(product) = by_one_prime(context, a.column(), b.column(), modulus)? else { return Ok(None) };
        if TypeId::of::<T>() == TypeId::of::<u32>() {
            return Ok(Some(same_type(product)));
        }
        memory::collect(product.iter().map(|&word| T::wrap(word.into()))).map(Some)
    }
}

/// Multiplies modulo the modulus itself, or modulo a prime that holds the exact product of the residues.
fn by_one_prime(
    context: &mut Context,
    a: Column,
    b: Column,
    (modulus, is_prime): (Modulus, bool),
) -> Result<Option<Vec<u32>>, Error> {
    let (isa, short, len) = (context.isa, a.len().min(b.len()), (a.len() + b.len()).saturating_sub(1));
    let own = is_prime && Narrow::suits(modulus, len, isa.narrow_lanes());
    let small = (modulus.value - 1).saturating_pow(2).saturating_mul(short as u64) < NARROW.value;
    if !((own || small) && thresholds::direct_product(short, len, || context.threads())) {
        return Ok(None);
    }
    memory::probe(len.next_power_of_two() + if a.size == 4 { 0 } else { len / 2 })?;
    let prime = if own { modulus } else { NARROW };
    let narrow = Narrow::new((prime, true), len, isa.narrow_lanes(), |prime, len| context.kernels.narrow(prime, len));
    let (narrow, first) = (narrow.expect("the prime suits"), a.narrowed(isa, modulus, !own));
    let mut product = narrow.mul(&first, (!a.is(b)).then(|| b.narrowed(isa, modulus, !own)).as_ref().unwrap_or(&first));
    if !own {
        multiversion!(isa, product.iter_mut().for_each(|word| *word = modulus.reduce_narrow(*word)));
    }
    Ok(Some(product))
}
