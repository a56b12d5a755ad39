//! The Taylor shift modulo a word.

use crate::polynomial::footprint::Sizes;
use crate::polynomial::newton::shift::taylor_shift;
use crate::polynomial::provider::{checked_modulus, factor_below, with_convolver};
use crate::polynomial::term::Term;
use crate::{Context, Error, Word};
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
    Context::with_local(|context| context.poly_taylor_shift_mod(a, shift, modulus))
}

impl Context {
    /// [`poly::taylor_shift_mod`](taylor_shift_mod), in this context.
    ///
    /// # Errors
    /// Those of [`taylor_shift_mod`], or [`Error::MemoryLimit`].
    ///
    /// ```
    /// assert_eq!(cyclotome::Context::new().poly_taylor_shift_mod(&[0u32, 0, 1], 1, 10), Ok(vec![1, 2, 1]));
    /// ```
    pub fn poly_taylor_shift_mod<W: Word>(&mut self, a: &[W], shift: W, modulus: W) -> Result<Vec<W>, Error> {
        let modulus = checked_modulus(self, modulus, 2 * a.len())?;
        let (shift, has_reciprocals) = (shift.residue(&modulus), factor_below(self, modulus, a.len()).is_none());
        let halved = if has_reciprocals { 0 } else { a.len() };
        with_convolver(self, &modulus, Sizes { halved, ..Sizes::balanced(a.len()) }, |field| {
            Ok(taylor_shift(field, field.reduced(a).into_owned(), shift, has_reciprocals))
        })
    }
}
