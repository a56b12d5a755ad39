//! The polynomial products on a context.

use super::Part;
use crate::polynomial::product::Request;
use crate::{Coefficient, Context, Error, Primitive};
use alloc::vec::Vec;

impl Context {
    /// [`poly::mul`](super::mul), in this context.
    ///
    /// # Errors
    /// [`Error::Overflow`], or as [`limbs_mul`](Self::limbs_mul).
    ///
    /// ```
    /// assert_eq!(cyclotome::Context::new().poly_mul(&[1, 1], &[1, -1]), Ok(vec![1, 0, -1]));
    /// ```
    pub fn poly_mul<T: Coefficient, Out: Coefficient>(&mut self, a: &[T], b: &[T]) -> Result<Vec<Out>, Error> {
        self.poly_mul_part(a, b, Part::Full)
    }

    /// The fallible form of [`poly::mul_mod`](super::mul_mod).
    ///
    /// # Errors
    /// [`Error::ModulusNotPositive`], or the errors of [`limbs_mul`](Self::limbs_mul).
    ///
    /// ```
    /// assert_eq!(cyclotome::Context::new().poly_mul_mod(&[1, 1], &[1, -1], 7), Ok(vec![1, 0, 6]));
    /// ```
    pub fn poly_mul_mod<T: Coefficient>(&mut self, a: &[T], b: &[T], modulus: T) -> Result<Vec<T>, Error> {
        self.poly_mul_part_mod(a, b, Part::Full, modulus)
    }

    /// The fallible form of [`poly::mul_wrapping`](super::mul_wrapping).
    ///
    /// # Errors
    /// As [`limbs_mul`](Self::limbs_mul).
    ///
    /// ```
    /// assert_eq!(cyclotome::Context::new().poly_mul_wrapping(&[16u8, 1], &[16]), Ok(vec![0, 16]));
    /// ```
    pub fn poly_mul_wrapping<T: Primitive>(&mut self, a: &[T], b: &[T]) -> Result<Vec<T>, Error> {
        Request::new(a, b, Part::Full).wrapping(self)
    }

    /// Returns a part of an exact product. Passing one slice twice makes it a square, which is cheaper.
    ///
    /// # Errors
    /// As [`poly_mul`](Self::poly_mul).
    ///
    /// ```
    /// use cyclotome::{Context, poly::Part};
    /// assert_eq!(Context::new().poly_mul_part(&[1, 1], &[1, -1], Part::Negacyclic(2)), Ok(vec![2, 0]));
    /// ```
    pub fn poly_mul_part<T: Coefficient, Out: Coefficient>(
        &mut self,
        a: &[T],
        b: &[T],
        part: Part,
    ) -> Result<Vec<Out>, Error> {
        Request::new(a, b, part).exact(self)
    }

    /// Returns a part of a product, with coefficients in `0..modulus`.
    ///
    /// # Errors
    /// [`Error::ModulusNotPositive`], or the errors of [`limbs_mul`](Self::limbs_mul).
    ///
    /// ```
    /// use cyclotome::{Context, poly::Part};
    /// assert_eq!(Context::new().poly_mul_part_mod(&[1, 1], &[1, -2], Part::Low(2), 7), Ok(vec![1, 6]));
    /// ```
    pub fn poly_mul_part_mod<T: Coefficient>(
        &mut self,
        a: &[T],
        b: &[T],
        part: Part,
        modulus: T,
    ) -> Result<Vec<T>, Error> {
        Request::new(a, b, part).reduced(self, &modulus)
    }
}
