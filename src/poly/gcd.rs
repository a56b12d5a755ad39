//! Greatest common divisors and inverses modulo a word. Any word counts as its residue, and results have no leading zeros.

use crate::polynomial::algebra::Algebra;
use crate::polynomial::footprint::Sizes;
use crate::polynomial::newton::{gcd, trim};
use crate::{Context, Error, Word};
use alloc::vec::Vec;

/// A greatest common divisor, and the cofactors of both operands.
type Bezout<W> = (Vec<W>, Vec<W>, Vec<W>);

/// Returns the monic greatest common divisor of `a` and `b`, which is empty if both are zero. It takes O(n log² n) time.
///
/// # Errors
/// [`Error::NotInvertible`] if the modulus is composite, and the leading coefficient of a divisor in Euclid's method is no unit.
/// Also [`Error::ModulusNotPositive`], [`Error::TooLarge`] or [`Error::OutOfMemory`].
///
/// ```
/// assert_eq!(cyclotome::poly::gcd_mod(&[6u32, 0, 1], &[3, 3], 7), Ok(vec![1, 1]));
/// ```
pub fn gcd_mod<W: Word>(a: &[W], b: &[W], modulus: W) -> Result<Vec<W>, Error> {
    Context::with_local(|context| context.poly_gcd_mod(a, b, modulus))
}

/// Returns the divisor `g` that [`gcd_mod`] does, then `x` and `y` with `g = ax + by`. They are those of Euclid's method, and so
/// have the least degrees.
///
/// # Errors
/// Those of [`gcd_mod`].
///
/// ```
/// assert_eq!(cyclotome::poly::extended_gcd_mod(&[1u32, 0, 1], &[0, 1], 7), Ok((vec![1], vec![1], vec![0, 6])));
/// ```
pub fn extended_gcd_mod<W: Word>(a: &[W], b: &[W], modulus: W) -> Result<Bezout<W>, Error> {
    Context::with_local(|context| context.poly_extended_gcd_mod(a, b, modulus))
}

/// Returns the inverse of `a` modulo the polynomial `divisor`, or `None` if they share a factor. Modulo a constant it is zero.
///
/// # Errors
/// [`Error::ZeroPolynomial`] if the divisor reduces to zero, or those of [`gcd_mod`].
///
/// ```
/// assert_eq!(cyclotome::poly::inverse_mod(&[0u32, 1], &[1, 0, 1], 7), Ok(Some(vec![0, 6])));
/// ```
pub fn inverse_mod<W: Word>(a: &[W], divisor: &[W], modulus: W) -> Result<Option<Vec<W>>, Error> {
    Context::with_local(|context| context.poly_inverse_mod(a, divisor, modulus))
}

fn operands<'a, W: Word>(
    context: &'a mut Context,
    a: &[W],
    b: &[W],
    modulus: W,
) -> Result<(Algebra<'a, W>, [Vec<W>; 2]), Error> {
    let mut algebra = Algebra::new(context, modulus, 2 * a.len().max(b.len()))?;
    let pair = [trim(algebra.residues(a, a.len())?), trim(algebra.residues(b, b.len())?)];
    let (long, short) = (pair[0].len().max(pair[1].len()), pair[0].len().min(pair[1].len()));
    algebra.expect(Sizes { divisor: short, ..gcd::sizes(long) })?;
    Ok((algebra, pair))
}

impl Context {
    /// [`poly::gcd_mod`](gcd_mod), in this context.
    ///
    /// # Errors
    /// Those of [`gcd_mod`], or [`Error::MemoryLimit`].
    ///
    /// ```
    /// let result = cyclotome::Context::new().poly_gcd_mod(&[6u32, 0, 1], &[3, 3], 7);
    /// assert_eq!(result, Ok(vec![1, 1]));
    /// ```
    pub fn poly_gcd_mod<W: Word>(&mut self, a: &[W], b: &[W], modulus: W) -> Result<Vec<W>, Error> {
        let (mut algebra, pair) = operands(self, a, b, modulus)?;
        gcd::gcd(&mut algebra, pair, false).map(|[divisor, ..]| divisor)
    }

    /// [`poly::extended_gcd_mod`](extended_gcd_mod), in this context.
    ///
    /// # Errors
    /// Those of [`extended_gcd_mod`], or [`Error::MemoryLimit`].
    ///
    /// ```
    /// let result = cyclotome::Context::new().poly_extended_gcd_mod(&[1u32, 0, 1], &[0, 1], 7);
    /// assert_eq!(result, Ok((vec![1], vec![1], vec![0, 6])));
    /// ```
    pub fn poly_extended_gcd_mod<W: Word>(&mut self, a: &[W], b: &[W], modulus: W) -> Result<Bezout<W>, Error> {
        let (mut algebra, pair) = operands(self, a, b, modulus)?;
        gcd::gcd(&mut algebra, pair, true).map(Into::into)
    }

    /// [`poly::inverse_mod`](inverse_mod), in this context.
    ///
    /// # Errors
    /// Those of [`inverse_mod`], or [`Error::MemoryLimit`].
    ///
    /// ```
    /// let result = cyclotome::Context::new().poly_inverse_mod(&[0u32, 1], &[1, 0, 1], 7);
    /// assert_eq!(result, Ok(Some(vec![0, 6])));
    /// ```
    pub fn poly_inverse_mod<W: Word>(&mut self, a: &[W], divisor: &[W], modulus: W) -> Result<Option<Vec<W>>, Error> {
        let (mut algebra, [a, divisor]) = operands(self, a, divisor, modulus)?;
        if divisor.is_empty() {
            return Err(Error::ZeroPolynomial);
        }
        let rest = if a.len() < divisor.len() { a } else { gcd::divide(&mut algebra, &a, &divisor)?.1 };
        let [common, inverse, _] = gcd::gcd(&mut algebra, [rest, divisor], true)?;
        Ok((common.len() == 1).then_some(inverse))
    }
}
