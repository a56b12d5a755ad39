//! The Taylor shift modulo a word.

use crate::polynomial::algebra::Algebra;
use crate::polynomial::footprint::Sizes;
use crate::polynomial::newton::shift::taylor_shift;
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
        let algebra = &mut Algebra::new(self, modulus, 2 * a.len())?;
        algebra.expect(Sizes::balanced(a.len()))?;
        let (a, shift) = (algebra.residues(a, a.len())?, algebra.residue(&shift)?);
        taylor_shift(algebra, a, shift)
    }
}
