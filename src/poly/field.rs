//! Division, evaluation and interpolation modulo a word, which need not be prime. Any word counts as its residue.

use crate::polynomial::newton::{polynomial, tree::Tree, units};
use crate::polynomial::provider::{checked_modulus, with_convolver};
use crate::{Error, Word};
use alloc::vec::Vec;

/// Returns the quotient and the remainder of `a` by `b` modulo `modulus`, both without leading zeros.
///
/// # Errors
/// [`Error::ModulusNotPositive`], [`Error::ZeroPolynomial`] if `b` is zero, or [`Error::NotInvertible`] if its leading
/// coefficient has no inverse and its degree is at most that of `a`.
///
/// ```
/// assert_eq!(cyclotome::poly::div_rem_mod(&[5u32, 3, 1], &[1, 1], 7), Ok((vec![2, 1], vec![3])));
/// ```
pub fn div_rem_mod<W: Word>(a: &[W], b: &[W], modulus: W) -> Result<(Vec<W>, Vec<W>), Error> {
    let modulus = checked_modulus(modulus, 2 * a.len())?;
    let degree = |terms: &[W]| terms.iter().rposition(|&term| modulus.reduce(term.into()) != 0);
    let top = degree(b).ok_or(Error::ZeroPolynomial)?;
    if degree(a) >= Some(top) {
        units::invert(modulus, units::term(modulus, b, top))?;
    }
    with_convolver(modulus, 2 * a.len(), |field| Ok(polynomial::div_rem(field, field.trimmed(a), &field.trimmed(b))))
}

/// Returns the value of `a` at each of `points`, modulo `modulus`.
///
/// # Errors
/// [`Error::ModulusNotPositive`].
///
/// ```
/// assert_eq!(cyclotome::poly::evaluate_mod(&[4u32, 3, 5, 6], &[0, 1, 2], 101), Ok(vec![4, 18, 78]));
/// ```
pub fn evaluate_mod<W: Word>(a: &[W], points: &[W], modulus: W) -> Result<Vec<W>, Error> {
    let len = 2 * a.len().max(points.len());
    with_convolver(checked_modulus(modulus, len)?, len, |field| {
        crate::polynomial::provider::probe_tree::<W>(a.len().min(points.len()))?;
        Ok(crate::polynomial::newton::tree::evaluate(field, &field.trimmed(a), &field.residues(points, points.len())))
    })
}

/// Returns the `points.len()` coefficients of the polynomial that takes `values` at `points`, modulo `modulus`.
///
/// # Errors
/// [`Error::ModulusNotPositive`], [`Error::RepeatedPoint`], or [`Error::NotInvertible`] naming a difference of two
/// points: the values then fit no such polynomial, or several.
///
/// # Panics
/// If the slices differ in length.
///
/// ```
/// assert_eq!(cyclotome::poly::interpolate_mod(&[0u32, 1, 2], &[1, 2, 5], 101), Ok(vec![1, 0, 1]));
/// ```
pub fn interpolate_mod<W: Word>(points: &[W], values: &[W], modulus: W) -> Result<Vec<W>, Error> {
    let len = points.len();
    assert!(values.len() == len, "there are {} values for {len} points", values.len());
    with_convolver(checked_modulus(modulus, 2 * len)?, 2 * len, |field| {
        crate::polynomial::provider::probe_tree::<W>(len)?;
        Tree::new(field, &field.residues(points, len)).interpolate(field, &field.residues(values, len))
    })
}

/// Returns the product of `factors` modulo `modulus`, untrimmed: `[1]` if there are none, and empty if one is.
///
/// # Errors
/// [`Error::ModulusNotPositive`].
///
/// ```
/// assert_eq!(cyclotome::poly::product_mod(&[[1u32, 1]; 4], 5), Ok(vec![1, 4, 1, 4, 1]));
/// ```
pub fn product_mod<W: Word>(factors: &[impl AsRef<[W]>], modulus: W) -> Result<Vec<W>, Error> {
    let factors = factors.iter().map(AsRef::as_ref);
    let len = factors.clone().fold(1, |len: usize, factor| len.saturating_add(factor.len().saturating_sub(1)));
    with_convolver(checked_modulus(modulus, len)?, len, |field| {
        Ok(polynomial::product(field, factors.map(|factor| field.residues(factor, factor.len()))))
    })
}
