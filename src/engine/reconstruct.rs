//! From residues modulo each prime to the digits or residues that a sink takes.

use super::primes::{Basis, Limbs, Primes, WIDE, bit_length, bits_at};
use crate::arch::isa::{Isa, dispatch, multiversion};
use crate::kernel::combine::{MAX_COLUMNS, MAX_DIGIT_BITS, MAX_PRIMES, Recipe};
use crate::kernel::product::Kernel;
use crate::word::{Modulus, Unsigned};
use alloc::sync::Arc;

/// The form that a sink takes coefficients in.
#[derive(Clone, Copy, Debug)]
pub enum Target {
    /// Planes of signed digits of this many bits, not carried, each below 2^53.
    Digits(u32),
    /// As `Digits(MAX_DIGIT_BITS)`, but right only modulo 2 to this power.
    Wrapping(u32),
    /// One plane of residues.
    Residues(Modulus),
}

pub trait Reconstruct<W>: Sync {
    /// Fills planes, `stride` apart, from a whole number of vectors of each prime's residues. Returns how many.
    fn planes(&self, residues: &mut [&mut [W]], planes: &mut [i64], stride: usize) -> usize;
}

/// Reconstruction from one prime, which needs only scaling.
pub struct Single<'a, W> {
    pub isa: Isa,
    pub kernel: &'a dyn Kernel<W>,
    pub prime: Modulus,
    pub normalizer: u64,
    pub target: Target,
}

impl<W: Unsigned> Reconstruct<W> for Single<'_, W> {
    fn planes(&self, residues: &mut [&mut [W]], planes: &mut [i64], _: usize) -> usize {
        self.kernel.scale(residues[0], self.normalizer);
        let (prime, pairs) = (self.prime.value, planes.iter_mut().zip(residues[0].iter().map(|&x| x.into())));
        multiversion!(
            self.isa,
            match self.target {
                Target::Residues(modulus) if modulus.value >= prime => {
                    for (out, x) in pairs {
                        *out = (x + if x > prime / 2 { modulus.value - prime } else { 0 }) as i64;
                    }
                }
                // Here the prime has 30 bits, and the modulus fewer.
                Target::Residues(modulus) => {
                    let offset = modulus.value - modulus.reduce(prime);
                    for (out, x) in pairs {
                        *out = modulus.reduce_narrow(if x > prime / 2 { x + offset } else { x } as u32).into();
                    }
                }
                Target::Digits(_) | Target::Wrapping(_) => {
                    for (out, x) in pairs {
                        *out = x as i64 - if x > prime / 2 { prime as i64 } else { 0 };
                    }
                }
            }
        );
        1
    }
}

/// Reconstruction from the built-in wide primes.
pub struct Several {
    isa: Isa,
    recipe: Recipe,
    /// A modulus too wide for one digit, to be applied to the three planes that its two digits give.
    wide_modulus: Option<Modulus>,
}

/// Cuts a number into `digits.len()` digits, all but the last at most half the base in magnitude.
fn balanced_digits(number: &Limbs, bits: u32, digits: &mut [i64]) {
    let mut carry = 0;
    let (last, lower) = digits.split_last_mut().expect("there is a digit");
    for (i, digit) in lower.iter_mut().enumerate() {
        *digit = (bits_at(number, i as u32 * bits) & ((1 << bits) - 1)) as i64 + carry;
        carry = (*digit > 1 << (bits - 1)) as i64;
        *digit -= carry << bits;
    }
    *last = bits_at(number, lower.len() as u32 * bits) as i64 + carry;
}

impl Several {
    pub fn new(isa: Isa, kernels: &[Arc<dyn Kernel<u64>>], len: usize, target: Target) -> Self {
        let (count, basis) = (kernels.len(), Basis::of(kernels.len()));
        let (digit_bits, modulus) = match target {
            Target::Digits(bits) => (bits, None),
            Target::Wrapping(_) => (MAX_DIGIT_BITS, None),
            Target::Residues(modulus) if modulus.value >> (MAX_DIGIT_BITS - 1) == 0 => (MAX_DIGIT_BITS, Some(modulus)),
            Target::Residues(modulus) => (33, Some(modulus)),
        };
        let constant = |number: &Limbs| match modulus {
            Some(modulus) => [modulus.reduce_limbs(number), 0, 0, 0, 0, 0, 0, 0],
            None => *number,
        };
        // The last prime is the least, so its cofactor is the greatest. A spare bit keeps the top digit balanced.
        let bits = modulus.map_or(bit_length(&basis.cofactors[count - 1]), |modulus| modulus.value.ilog2() + 1);
        let all_columns = (bits + 1).div_ceil(digit_bits) as usize;
        let columns = match target {
            Target::Wrapping(bits) => all_columns.min(bits.div_ceil(digit_bits) as usize),
            _ => all_columns,
        };
        let mut recipe = Recipe {
            primes: &WIDE[..count],
            scales: [0; MAX_PRIMES],
            digit_bits,
            columns,
            cofactors: [[0; MAX_PRIMES]; MAX_COLUMNS],
            product: [0; MAX_COLUMNS + 1],
            modulus: modulus.filter(|_| digit_bits == MAX_DIGIT_BITS),
        };
        let mut digits = [0; MAX_COLUMNS];
        for (i, kernel) in kernels.iter().enumerate() {
            recipe.scales[i] = WIDE[i].mul(basis.inverses[i], kernel.normalizer(len));
            balanced_digits(&constant(&basis.cofactors[i]), digit_bits, &mut digits[..all_columns]);
            recipe.cofactors.iter_mut().zip(digits).for_each(|(column, digit)| column[i] = digit);
        }
        balanced_digits(&constant(&basis.product), digit_bits, &mut recipe.product[..=all_columns]);
        Self { isa, recipe, wide_modulus: modulus.filter(|_| digit_bits != MAX_DIGIT_BITS) }
    }
}

impl Reconstruct<u64> for Several {
    fn planes(&self, residues: &mut [&mut [u64]], planes: &mut [i64], stride: usize) -> usize {
        let all: [&[u64]; MAX_PRIMES] = core::array::from_fn(|i| residues.get(i).map_or(&[][..], |row| row));
        let residues = &all[..residues.len()];
        dispatch!(self.isa,
            lanes => self.recipe.combine_floats(lanes, residues, planes, stride),
            portable => self.recipe.combine_integers(residues, planes, stride));
        if let Some(modulus) = self.wide_modulus {
            // The sum is below 2^54 times the modulus in magnitude, so this offset makes it positive.
            let offset = (modulus.value as i128) << 60;
            let (low, upper) = planes.split_at_mut(stride);
            multiversion!(self.isa, {
                for ((low, &middle), &high) in low[..residues[0].len()].iter_mut().zip(&*upper).zip(&upper[stride..]) {
                    let sum = offset + *low as i128 + ((middle as i128) << 33) + ((high as i128) << 66);
                    *low = modulus.reduce_wide(sum as u128) as i64;
                }
            });
        }
        if self.wide_modulus.or(self.recipe.modulus).is_some() { 1 } else { self.recipe.columns + 1 }
    }
}

impl<'a, W> Single<'a, W> {
    pub fn new(isa: Isa, kernel: &'a dyn Kernel<W>, primes: Primes, len: usize, target: Target) -> Self {
        Self { isa, kernel, prime: primes.moduli()[0], normalizer: kernel.normalizer(len), target }
    }
}

#[test]
fn digits_are_balanced() {
    let mut digits = [0; 4];
    balanced_digits(&[0xf798, 0, 0, 0, 0, 0, 0, 0], 4, &mut digits);
    assert_eq!(digits, [8, -7, 8, 15]);
}
