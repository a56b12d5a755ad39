//! Whole products of so few terms that measuring them first would take longer than checking each sum.

use crate::number::Integer;
use crate::word::Modulus;
use alloc::vec::Vec;

/// Returns the exact product of nonempty words, unless a term, a partial sum or a coefficient is too large.
#[inline(always)]
pub fn exact<T: Integer, Out: Integer>(a: &[T], b: &[T]) -> Option<Vec<Out>> {
    let signed = |term: &T| i64::from_magnitude(T::negative(term), &[word(term)]);
    let add = |sum: i64, x: &T, y: &T| sum.checked_add(signed(x)?.checked_mul(signed(y)?)?);
    product(a, b, add, |sum| Out::from_magnitude(sum < 0, &[sum.unsigned_abs()]))
}

/// The most terms in an operand of `exact_wide`.
pub const MAX_WIDE_TERMS: usize = 32;

/// Does what `exact` does for types that are wider than a word, with sums of 128 bits.
#[inline(always)]
pub fn exact_wide<T: Integer, Out: Integer>(a: &[T], b: &[T]) -> Option<Vec<Out>> {
    let (mut words, mut bits) = ([[0; MAX_WIDE_TERMS]; 2], 0);
    for (words, terms) in words.iter_mut().zip([a, b]) {
        let mut magnitudes = 0;
        for (word, term) in words.get_mut(..terms.len())?.iter_mut().zip(terms) {
            *word = T::to_i64(term)?;
            magnitudes |= word.unsigned_abs();
        }
        bits += 64 - magnitudes.leading_zeros();
    }
    let add = |sum: i128, &x: &i64, &y: &i64| Some(sum + x as i128 * y as i128);
    (bits + MAX_WIDE_TERMS.ilog2() <= 127)
        .then(|| product(&words[0][..a.len()], &words[1][..b.len()], add, Out::from_i128))?
}

/// Returns the product of nonempty words under a modulus that fits their type, unless a term is negative or a sum is too large.
#[inline(always)]
pub fn reduced<T: Integer>(a: &[T], b: &[T], modulus: Modulus) -> Option<Vec<T>> {
    let natural = |term: &T| (!T::negative(term)).then(|| word(term));
    if modulus.value >> 30 == 0 {
        let add = |sum: u64, x: &T, y: &T| sum.checked_add(natural(x)?.checked_mul(natural(y)?)?);
        return product(a, b, add, |sum| Some(T::wrap(modulus.reduce(sum).into())));
    }
    let add = |sum: u128, x: &T, y: &T| sum.checked_add(natural(x)? as u128 * natural(y)? as u128);
    product(a, b, add, |sum| (sum >> 64 < modulus.value.into()).then(|| T::wrap(modulus.reduce_u128(sum).into())))
}

#[inline(always)]
fn word<T: Integer>(term: &T) -> u64 {
    T::magnitude(term).next().unwrap_or(0)
}

#[inline(always)]
fn product<T, Sum: Default, Out>(
    a: &[T],
    b: &[T],
    add: impl Fn(Sum, &T, &T) -> Option<Sum>,
    finish: impl Fn(Sum) -> Option<Out>,
) -> Option<Vec<Out>> {
    let mut out = Vec::with_capacity(a.len() + b.len() - 1);
    for degree in 0..a.len() + b.len() - 1 {
        let end = b.len().min(degree + 1);
        let mut pairs = a[degree + 1 - end..].iter().zip(b[..end].iter().rev());
        out.push(finish(pairs.try_fold(Sum::default(), |sum, (x, y)| add(sum, x, y))?)?);
    }
    Some(out)
}
