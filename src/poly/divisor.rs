//! Remainders and powers modulo a polynomial and a word. Any word counts as its residue, and results have no leading zeros.

use crate::polynomial::algebra::Algebra;
use crate::polynomial::newton::divisor::{KeptDivisor, sizes};
use crate::polynomial::newton::trim;
use crate::{Context, Error, Word};
use alloc::{sync::Arc, vec::Vec};
use core::fmt;

/// Returns the remainder of `a^exponent` by `divisor`. The exponent is limbs, least significant first, and `0^0` is 1.
///
/// # Errors
/// [`Error::ZeroPolynomial`] if the divisor reduces to zero, or [`Error::NotInvertible`] if its leading term is no unit. Also
/// [`Error::ModulusNotPositive`], [`Error::TooLarge`] or [`Error::OutOfMemory`].
///
/// ```
/// assert_eq!(cyclotome::poly::pow_rem_mod(&[0u32, 1], &[10], &[100, 100, 1], 101), Ok(vec![34, 55]));
/// ```
pub fn pow_rem_mod<W: Word>(a: &[W], exponent: &[u64], divisor: &[W], modulus: W) -> Result<Vec<W>, Error> {
    Context::with_local(|context| context.poly_pow_rem_mod(a, exponent, divisor, modulus))
}

/// A polynomial prepared for many divisions modulo a word. It keeps its reciprocal and, if it is long, the transforms of both.
///
/// It is immutable, `Send + Sync`, and cheap to clone. A dividend may have any length.
#[derive(Clone)]
pub struct Divisor<W: Word> {
    kept: Arc<KeptDivisor<W>>,
    modulus: W,
}

impl<W: Word> Divisor<W> {
    /// Prepares `divisor`.
    ///
    /// # Errors
    /// [`Error::ZeroPolynomial`] if the divisor reduces to zero, or [`Error::NotInvertible`] if its leading term is no unit. Also
    /// [`Error::ModulusNotPositive`], [`Error::TooLarge`] or [`Error::OutOfMemory`].
    ///
    /// ```
    /// assert!(cyclotome::poly::Divisor::new(&[1u32, 2], 10).is_err());
    /// ```
    pub fn new(divisor: &[W], modulus: W) -> Result<Self, Error> {
        Context::with_local(|context| context.poly_divisor(divisor, modulus))
    }

    /// Returns the quotient and the remainder of `a`.
    ///
    /// # Errors
    /// [`Error::OutOfMemory`].
    ///
    /// ```
    /// let divisor = cyclotome::poly::Divisor::new(&[1u32, 0, 1], 7)?;
    /// assert_eq!(divisor.div_rem(&[0, 0, 0, 1]), Ok((vec![0, 1], vec![0, 6])));
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn div_rem(&self, a: &[W]) -> Result<(Vec<W>, Vec<W>), Error> {
        Context::with_local(|context| context.poly_div_rem_by(a, self))
    }

    /// Returns the remainder of `a`.
    ///
    /// # Errors
    /// [`Error::OutOfMemory`].
    ///
    /// ```
    /// let divisor = cyclotome::poly::Divisor::new(&[1u32, 0, 1], 7)?;
    /// assert_eq!(divisor.rem(&[0, 0, 1]), Ok(vec![6]));
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn rem(&self, a: &[W]) -> Result<Vec<W>, Error> {
        Ok(self.div_rem(a)?.1)
    }

    /// Returns the remainder of `a^exponent`, as [`pow_rem_mod`] does.
    ///
    /// # Errors
    /// [`Error::OutOfMemory`].
    ///
    /// ```
    /// let divisor = cyclotome::poly::Divisor::new(&[1u32, 0, 1], 7)?;
    /// assert_eq!(divisor.pow_rem(&[0, 1], &[5]), Ok(vec![0, 1]));
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn pow_rem(&self, a: &[W], exponent: &[u64]) -> Result<Vec<W>, Error> {
        Context::with_local(|context| context.poly_pow_rem_by(a, exponent, self))
    }

    /// Starts a division, and reduces its dividend.
    fn start<'a>(&self, context: &'a mut Context, a: &[W]) -> Result<(Algebra<'a, W>, Vec<W>), Error> {
        let mut algebra = Algebra::new(context, self.modulus, 0)?;
        algebra.expect(sizes(self.kept.degree))?;
        algebra.residues(a, a.len()).map(|a| (algebra, a))
    }
}

impl<W: Word> fmt::Debug for Divisor<W> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Divisor of degree {} modulo {:?}", self.kept.degree, self.modulus)
    }
}

impl Context {
    /// [`poly::pow_rem_mod`](pow_rem_mod), in this context.
    ///
    /// # Errors
    /// Those of [`pow_rem_mod`], or [`Error::MemoryLimit`].
    ///
    /// ```
    /// let result = cyclotome::Context::new().poly_pow_rem_mod(&[0u32, 1], &[10], &[100, 100, 1], 101);
    /// assert_eq!(result, Ok(vec![34, 55]));
    /// ```
    pub fn poly_pow_rem_mod<W: Word>(
        &mut self,
        a: &[W],
        exponent: &[u64],
        divisor: &[W],
        modulus: W,
    ) -> Result<Vec<W>, Error> {
        let divisor = self.poly_divisor(divisor, modulus)?;
        self.poly_pow_rem_by(a, exponent, &divisor)
    }

    /// [`Divisor::new`], in this context.
    ///
    /// # Errors
    /// Those of [`Divisor::new`], or [`Error::MemoryLimit`].
    ///
    /// ```
    /// assert!(cyclotome::Context::new().poly_divisor(&[1u32, 3], 10).is_ok());
    /// ```
    pub fn poly_divisor<W: Word>(&mut self, divisor: &[W], modulus: W) -> Result<Divisor<W>, Error> {
        let algebra = &mut Algebra::new(self, modulus, 2 * divisor.len())?;
        let divisor = trim(algebra.residues(divisor, divisor.len())?);
        let scale = algebra.inverse(divisor.last().ok_or(Error::ZeroPolynomial)?)?;
        algebra.expect(sizes(divisor.len() - 1))?;
        Ok(Divisor { kept: Arc::new(KeptDivisor::new(algebra, &divisor, &scale)?), modulus })
    }

    /// [`Divisor::div_rem`], in this context.
    ///
    /// # Errors
    /// [`Error::OutOfMemory`] or [`Error::MemoryLimit`].
    ///
    /// ```
    /// let divisor = cyclotome::poly::Divisor::new(&[1u32, 0, 1], 7)?;
    /// assert_eq!(cyclotome::Context::new().poly_div_rem_by(&[0, 0, 1], &divisor), Ok((vec![1], vec![6])));
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn poly_div_rem_by<W: Word>(&mut self, a: &[W], divisor: &Divisor<W>) -> Result<(Vec<W>, Vec<W>), Error> {
        let (mut algebra, a) = divisor.start(self, a)?;
        divisor.kept.div_rem(&mut algebra, a)
    }

    /// [`Divisor::pow_rem`], in this context.
    ///
    /// # Errors
    /// [`Error::OutOfMemory`] or [`Error::MemoryLimit`].
    ///
    /// ```
    /// let divisor = cyclotome::poly::Divisor::new(&[1u32, 0, 1], 7)?;
    /// assert_eq!(cyclotome::Context::new().poly_pow_rem_by(&[0, 1], &[2], &divisor), Ok(vec![6]));
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn poly_pow_rem_by<W: Word>(
        &mut self,
        a: &[W],
        exponent: &[u64],
        divisor: &Divisor<W>,
    ) -> Result<Vec<W>, Error> {
        let (mut algebra, a) = divisor.start(self, a)?;
        divisor.kept.pow(&mut algebra, a, exponent)
    }
}
