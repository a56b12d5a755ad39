//! The `poly` module of the contest file.

#[rustfmt::skip]
mod divisor;
#[rustfmt::skip]
mod field;
#[rustfmt::skip]
mod gcd;
#[rustfmt::skip]
mod multivariate;
#[rustfmt::skip]
mod online;
#[rustfmt::skip]
mod sequences;
#[rustfmt::skip]
mod shift;

pub use self::divisor::{Divisor, pow_rem_mod};
pub use self::field::{div_rem_mod, evaluate_mod, interpolate_mod, product_mod};
pub use self::gcd::{extended_gcd_mod, gcd_mod, inverse_mod};
pub use self::multivariate::{mul_multivariate, mul_multivariate_mod};
pub use self::online::OnlineProduct;
pub use self::sequences::{evaluate_geometric_mod, interpolate_geometric_mod, shift_samples_mod};
pub use self::shift::taylor_shift_mod;

use crate::Error;
use crate::exact::exact_product;
use crate::narrow::{Narrow, Transforms};
use crate::number::Coefficient;
use crate::polynomial::newton::MIN_CYCLE;
use crate::setup::{multiplier, tested};
use std::{fmt, sync::Arc};

/// Returns words that are congruent to the terms, and the modulus as a word.
fn to_words<T: Copy + TryInto<i128>>(terms: &[T], modulus: T) -> (Vec<u32>, u32) {
    let to_i128 = |x: T| x.try_into().ok().expect("a number exceeds i128");
    let modulus = u32::try_from(to_i128(modulus)).expect("the modulus must be from 1 to 2^32 - 1");
    let word = |&x: &T| u32::try_from(to_i128(x)).unwrap_or_else(|_| to_i128(x).rem_euclid(modulus as i128) as u32);
    (terms.iter().map(word).collect(), modulus)
}

fn to_terms<T: TryFrom<u32>>(residues: Vec<u32>) -> Vec<T> {
    residues.into_iter().map(|x| x.try_into().ok().unwrap()).collect()
}

pub fn mul_mod<T: Copy + TryInto<i128> + TryFrom<u32>>(a: &[T], b: &[T], modulus: T) -> Vec<T> {
    let [(a, _), (b, modulus)] = [a, b].map(|terms| to_words(terms, modulus));
    to_terms(multiplier(tested(modulus), (a.len() + b.len()).saturating_sub(1)).mul(&a, &b))
}

pub fn mul_middle_mod<T: Copy + TryInto<i128> + TryFrom<u32>>(a: &[T], b: &[T], modulus: T) -> Vec<T> {
    let [(long, _), (short, modulus)] =
        if a.len() < b.len() { [b, a] } else { [a, b] }.map(|terms| to_words(terms, modulus));
    let narrow = multiplier(tested(modulus), long.len() + short.len());
    to_terms(if short.is_empty() { short } else { narrow.mul_middle(&long, &short) })
}

/// A factor that is transformed once, for operands of about the announced length. Others get a plain product.
#[derive(Clone)]
pub struct PreparedMod<T> {
    factor: Vec<u32>,
    modulus: T,
    other_len: usize,
    kept: Arc<(Narrow, Transforms)>,
}

impl<T: Copy + TryInto<i128> + TryFrom<u32>> PreparedMod<T> {
    pub fn new(factor: &[T], other_len: usize, modulus: T) -> Self {
        let (factor, word) = to_words(factor, modulus);
        // A plain product takes a far longer operand in windows, which is faster than one transform.
        let other_len = other_len.min(8 * factor.len()).min(1 << 22);
        let len = (factor.len() + other_len.max(1) - 1).next_power_of_two().max(MIN_CYCLE);
        let narrow = multiplier(tested(word), len);
        let transforms = narrow.transform(&factor, len);
        Self { factor, modulus, other_len, kept: Arc::new((narrow, transforms)) }
    }

    pub fn mul(&self, other: &[T]) -> Vec<T> {
        let ((other, modulus), len) = (to_words(other, self.modulus), self.factor.len() + other.len());
        let is_alike = other.len() <= self.other_len && 2 * len > self.factor.len() + self.other_len;
        if !is_alike || other.len() < 8 + self.factor.len() / 8 || self.factor.len() < 8 {
            return to_terms(multiplier(tested(modulus), len).mul(&self.factor, &other));
        }
        let (narrow, transforms) = &*self.kept;
        let mut product = narrow.mul_cyclic(&other, transforms);
        product.truncate(len - 1);
        to_terms(product)
    }
}

impl<T> fmt::Debug for PreparedMod<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "PreparedMod of {} terms", self.factor.len())
    }
}

pub fn mul<T: Coefficient, Out: Coefficient>(a: &[T], b: &[T]) -> Result<Vec<Out>, Error> {
    exact_product(a, b, |index, term| {
        let value = Out::from_magnitude(term.negative, term.magnitude).filter(|_| !term.overflows);
        value.ok_or(Error::Overflow { index, output: std::any::type_name::<Out>() })
    })
}

pub fn mul_wrapping<T: Coefficient>(a: &[T], b: &[T]) -> Vec<T> {
    exact_product(a, b, |_, term| {
        T::from_low_bits(if term.negative { term.magnitude.wrapping_neg() } else { term.magnitude })
    })
}
