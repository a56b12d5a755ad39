//! From residues modulo the built-in primes to the digits or residues that a sink takes.

use super::ends::Batch;
use super::primes::{BUILT_IN, CrtTable, ProductLimbs, bit_length, bits_at};
use crate::Backend;
use crate::arch::isa::{Isa, dispatch, multiversion, with_madd};
use crate::kernel::combine::{MAX_COLUMNS, MAX_DIGIT_BITS, MAX_PRIMES, Recipe};
use crate::kernel::reduce::is_reducible;
use crate::word::{Modulus, slices::trimmed};

/// Words left free before and after a plane of digits, for sinks that add planes at an offset.
pub const MARGIN: usize = 8;

/// The words for the planes of `len` coefficients.
pub fn workspace_words(len: usize) -> usize {
    (MAX_COLUMNS + 2) * (len + 2 * MARGIN)
}

/// The form that a sink takes coefficients in.
#[derive(Clone, Copy, Debug)]
pub enum Target {
    /// Planes of signed digits of this many bits, not carried, each below 2^54.
    Digits(u32),
    /// As `Digits(MAX_DIGIT_BITS)`, but right only modulo 2 to this power.
    Wrapping(u32),
    /// One plane of residues.
    Residues(Modulus),
}

/// Consecutive coefficients of a product, as `count` planes of `len` digits with free margins.
pub struct Digits<'a> {
    /// There is room for one plane more.
    pub planes: &'a mut [i64],
    pub stride: usize,
    pub count: usize,
    pub len: usize,
}

impl Digits<'_> {
    #[inline(always)]
    pub fn plane(&self, index: usize) -> &[i64] {
        &self.planes[index * self.stride + MARGIN..][..self.len]
    }
}

/// The constants that join the residues of one product.
pub struct Reconstruction {
    isa: Isa,
    recipe: Recipe,
    /// Set for a modulus that `Recipe::reduce` cannot serve. The constants then have two digits of 33 bits, and the three planes of
    /// the result are reduced afterwards.
    large_modulus: Option<Modulus>,
}

/// Cuts a number into `digits.len()` digits. If `balanced`, all but the last are at most half the base in magnitude.
fn cut_digits(number: &ProductLimbs, bits: u32, balanced: bool, digits: &mut [i64]) {
    let mut carry = 0;
    let (last, lower) = digits.split_last_mut().expect("there is a digit");
    for (i, digit) in lower.iter_mut().enumerate() {
        *digit = (bits_at(number, i as u32 * bits) & ((1 << bits) - 1)) as i64 + carry;
        carry = (balanced && *digit > 1 << (bits - 1)) as i64;
        *digit -= carry << bits;
    }
    *last = bits_at(number, lower.len() as u32 * bits) as i64 + carry;
}

impl Reconstruction {
    /// Serves products modulo `count` primes.
    pub fn new(isa: Isa, count: usize, target: Target) -> Self {
        let (table, primes) = (CrtTable::of(count), &BUILT_IN[..count]);
        let (digit_bits, modulus, to_digits) = match target {
            Target::Digits(bits) => (bits, None, true),
            Target::Wrapping(_) => (MAX_DIGIT_BITS, None, true),
            Target::Residues(modulus) if is_reducible(count, modulus) => (64, Some(modulus), false),
            Target::Residues(modulus) => (33, Some(modulus), true),
        };
        // The last prime is the least, so its cofactor is the greatest. A spare bit keeps the top digit balanced.
        let bits = modulus.map_or(bit_length(&table.cofactors[count - 1]), |modulus| modulus.value.ilog2() + 1);
        let all_columns = (bits + 1).div_ceil(digit_bits) as usize;
        let columns = match target {
            Target::Wrapping(bits) => all_columns.min(bits.div_ceil(digit_bits) as usize),
            _ => all_columns,
        };
        let from_madd = isa.backend() == Backend::Avx512Ifma;
        let cut = |number: &ProductLimbs, digits: &mut [i64]| {
            let balanced = !(from_madd && to_digits);
            let Some(modulus) = modulus else { return cut_digits(number, digit_bits, balanced, digits) };
            let residue = modulus.reduce_limbs(trimmed(number));
            if to_digits {
                return cut_digits(&[residue, 0, 0, 0, 0, 0, 0, 0], digit_bits, balanced, digits);
            }
            digits[0] = residue.wrapping_sub(if residue > modulus.value / 2 { modulus.value } else { 0 }) as i64;
        };
        let mut recipe = Recipe {
            primes,
            from_madd,
            modulus: modulus.filter(|_| !to_digits),
            digit_bits,
            columns,
            cofactors: [[0; MAX_PRIMES]; MAX_COLUMNS],
            product: [0; MAX_COLUMNS + 1],
        };
        let mut digits = [0; MAX_COLUMNS];
        for i in 0..count {
            cut(&table.cofactors[i], &mut digits[..all_columns]);
            recipe.cofactors[..columns].iter_mut().zip(digits).for_each(|(column, digit)| column[i] = digit);
        }
        cut(&table.product, &mut recipe.product[..=all_columns]);
        Self { isa, recipe, large_modulus: modulus.filter(|_| to_digits) }
    }

    /// Joins the residues of a batch into digits, in its workspace.
    pub fn digits<'a>(&self, Batch { residues, len, workspace }: Batch<'a, u64>) -> Digits<'a> {
        debug_assert!(self.recipe.modulus.is_none());
        let (stride, planes) = (residues[0].len() + 2 * MARGIN, &mut workspace[MARGIN..]);
        with_madd!(self.isa,
            lanes => self.recipe.combine_madd(lanes, residues, planes, stride),
            else dispatch!(self.isa,
                lanes => self.recipe.combine_floats(lanes, residues, planes, stride),
                portable => self.recipe.combine_integers(residues, planes, stride)));
        Digits { planes: workspace, stride, count: self.recipe.columns + 1, len }
    }

    /// As `digits`, but for any target.
    #[cfg_attr(on_demand, inline)]
    pub fn digits_or_residues<'a>(&self, batch: Batch<'a, u64>) -> Digits<'a> {
        if let Some(modulus) = self.recipe.modulus {
            let Batch { residues, len, workspace } = batch;
            let (stride, planes) = (residues[0].len() + 2 * MARGIN, &mut workspace[MARGIN..]);
            dispatch!(self.isa,
                lanes => {
                    let (out, spare) = bytemuck::cast_slice_mut(planes).split_at_mut(stride);
                    self.recipe.reduce(lanes, modulus, residues, &mut out[..residues[0].len()], spare);
                },
                portable => self.recipe.combine_integers(residues, planes, stride));
            return Digits { planes: workspace, stride, count: 1, len };
        }
        let digits = self.digits(batch);
        let Some(modulus) = self.large_modulus else { return digits };
        // The sum is below 2^55 times the modulus in magnitude, so this offset makes it positive.
        let (offset, (low, upper)) =
            ((modulus.value as i128) << 60, digits.planes[MARGIN..].split_at_mut(digits.stride));
        multiversion!(self.isa, {
            for ((low, &middle), &high) in low[..digits.len].iter_mut().zip(&*upper).zip(&upper[digits.stride..]) {
                let sum = offset + *low as i128 + ((middle as i128) << 33) + ((high as i128) << 66);
                *low = modulus.reduce_u128(sum as u128) as i64;
            }
        });
        Digits { count: 1, ..digits }
    }
}

#[test]
fn digits_are_balanced() {
    let mut digits = [0; 4];
    cut_digits(&[0xf798, 0, 0, 0, 0, 0, 0, 0], 4, true, &mut digits);
    assert_eq!(digits, [8, -7, 8, 15]);
}
