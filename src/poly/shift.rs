//! The Taylor shift modulo a word.

use crate::polynomial::newton::shift::taylor_shift;
use crate::polynomial::provider::{checked_modulus, factor_below, with_convolver};
use crate::{Error, Word};
use alloc::vec::Vec;

/// Returns the `a.len()` coefficients of `a(x + shift)`, for any modulus. Any word counts as its residue.
///
/// It takes one product, or O(n log² n) time if the modulus has a prime factor below n = `a.len()`.
///
/// # Errors
/// [`Error::ModulusNotPositive`], [`Error::TooLarge`] or [`Error::OutOfMemory`].
///
/// ```
/// assert_eq!(cyclotome::poly::taylor_shift_mod(&[0u32, 0, 0, 1], 2, 10), Ok(vec![8, 2, 6, 1]));
/// ```
pub fn taylor_shift_mod<W: Word>(a: &[W], shift: W, modulus: W) -> Result<Vec<W>, Error> {
    let modulus = checked_modulus(modulus, 2 * a.len())?;
    let (shift, has_reciprocals) = (modulus.reduce(shift.into()), factor_below(modulus, a.len()).is_none());
    with_convolver(modulus, 2 * a.len(), |field| {
        Ok(taylor_shift(field, field.residues(a, a.len()), shift, has_reciprocals))
    })
}
