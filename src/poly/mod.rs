//! Polynomials as slices of coefficients, lowest degree first.
//!
//! Every product takes the cheapest exact route for the values that it is given, so its time depends on them.
//! Results are not trimmed. Products have fallible forms on [`Context`].

mod context;
mod divisor;
mod field;
mod gcd;
mod multivariate;
mod online;
mod prepared;
mod sequences;
mod shift;
mod sparse;

pub use crate::polynomial::element::Element;
pub use crate::polynomial::product::part::Part;
pub use divisor::{Divisor, pow_rem_mod};
pub use field::{div_rem_mod, evaluate_mod, interpolate_mod, product_mod};
pub use gcd::{extended_gcd_mod, gcd_mod, inverse_mod};
pub use multivariate::{mul_multivariate, mul_multivariate_mod};
pub use online::OnlineProduct;
pub use prepared::{Prepared, PreparedMod};
pub use sequences::{evaluate_geometric_mod, interpolate_geometric_mod, shift_samples_mod};
pub use shift::taylor_shift_mod;
pub use sparse::mul_sparse;

use crate::error::or_panic;
use crate::{Coefficient, Context, Error, Primitive};
use alloc::vec::Vec;

#[inline]
fn exact<T: Coefficient, Out: Coefficient>(a: &[T], b: &[T], part: Part) -> Result<Vec<Out>, Error> {
    Context::with_local(|context| context.poly_mul_part(a, b, part))
}

#[inline]
#[track_caller]
fn reduced<T: Coefficient>(a: &[T], b: &[T], part: Part, modulus: T) -> Vec<T> {
    or_panic(Context::with_local(|context| context.poly_mul_part_mod(a, b, part, modulus)))
}

/// Returns the exact product: `a.len() + b.len() - 1` coefficients, or none if an operand is empty.
///
/// # Errors
/// [`Error::Overflow`] naming the first true coefficient that does not fit `Out`; terms that cancel may be of any
/// size. [`Error::OutOfMemory`] or [`Error::TooLarge`] if the product cannot be held.
///
/// ```
/// use cyclotome::{Error, poly};
/// assert_eq!(poly::mul::<i32, i64>(&[4, 3, 5, 6], &[1, -1])?, [4, -1, 2, 1, -6]);
/// assert_eq!(poly::mul::<i32, u64>(&[4, 3], &[1, -1]), Err(Error::Overflow { index: 1, output: "u64" }));
/// # Ok::<(), Error>(())
/// ```
pub fn mul<T: Coefficient, Out: Coefficient>(a: &[T], b: &[T]) -> Result<Vec<Out>, Error> {
    exact(a, b, Part::Full)
}

/// Returns the product with coefficients in `0..modulus`. The modulus need not be prime, nor the inputs reduced.
///
/// # Panics
/// If `modulus` is below 1, or memory cannot be allocated.
///
/// ```
/// assert_eq!(cyclotome::poly::mul_mod(&[4, 3, 5, 6], &[1, -1], 10), [4, 9, 2, 1, 4]);
/// ```
#[track_caller]
pub fn mul_mod<T: Coefficient>(a: &[T], b: &[T], modulus: T) -> Vec<T> {
    reduced(a, b, Part::Full, modulus)
}

/// Returns the product that wrapping arithmetic in `T` gives.
///
/// # Panics
/// If memory cannot be allocated.
///
/// ```
/// assert_eq!(cyclotome::poly::mul_wrapping(&[200u8, 1], &[2, 1]), [144, 202, 1]);
/// ```
pub fn mul_wrapping<T: Primitive>(a: &[T], b: &[T]) -> Vec<T> {
    or_panic(Context::with_local(|context| context.poly_mul_wrapping(a, b)))
}

/// Returns the square of `a`.
///
/// # Errors
/// As [`mul`].
///
/// ```
/// assert_eq!(cyclotome::poly::square(&[1, -3]), Ok(vec![1, -6, 9]));
/// ```
pub fn square<T: Coefficient, Out: Coefficient>(a: &[T]) -> Result<Vec<Out>, Error> {
    exact(a, a, Part::Full)
}

/// As [`square`], with coefficients in `0..modulus`.
///
/// # Panics
/// As [`mul_mod`].
///
/// ```
/// assert_eq!(cyclotome::poly::square_mod(&[1, -3], 5), [1, 4, 4]);
/// ```
#[track_caller]
pub fn square_mod<T: Coefficient>(a: &[T], modulus: T) -> Vec<T> {
    reduced(a, a, Part::Full, modulus)
}

/// Returns exactly the first `len` coefficients of the product, padded with zeros.
///
/// # Errors
/// As [`mul`].
///
/// ```
/// assert_eq!(cyclotome::poly::mul_low(&[4, 3, 5, 6], &[1, -1], 3), Ok(vec![4, -1, 2]));
/// ```
pub fn mul_low<T: Coefficient, Out: Coefficient>(a: &[T], b: &[T], len: usize) -> Result<Vec<Out>, Error> {
    exact(a, b, Part::Low(len))
}

/// As [`mul_low`], with coefficients in `0..modulus`.
///
/// # Panics
/// As [`mul_mod`].
///
/// ```
/// assert_eq!(cyclotome::poly::mul_low_mod(&[4, 3, 5, 6], &[1, -1], 3, 5), [4, 4, 2]);
/// ```
#[track_caller]
pub fn mul_low_mod<T: Coefficient>(a: &[T], b: &[T], len: usize, modulus: T) -> Vec<T> {
    reduced(a, b, Part::Low(len), modulus)
}

/// Returns the coefficients to which every term of the shorter operand contributes: see [`Part::Middle`].
///
/// # Errors
/// As [`mul`].
///
/// ```
/// assert_eq!(cyclotome::poly::mul_middle(&[4, 3, 5, 6], &[1, -1]), Ok(vec![-1, 2, 1]));
/// ```
pub fn mul_middle<T: Coefficient, Out: Coefficient>(a: &[T], b: &[T]) -> Result<Vec<Out>, Error> {
    exact(a, b, Part::Middle)
}

/// As [`mul_middle`], with coefficients in `0..modulus`.
///
/// # Panics
/// As [`mul_mod`].
///
/// ```
/// assert_eq!(cyclotome::poly::mul_middle_mod(&[4, 3, 5, 6], &[1, -1], 5), [4, 2, 1]);
/// ```
#[track_caller]
pub fn mul_middle_mod<T: Coefficient>(a: &[T], b: &[T], modulus: T) -> Vec<T> {
    reduced(a, b, Part::Middle, modulus)
}

/// Returns the `len` coefficients of the product modulo `x^len - 1`. The operands may have any length.
///
/// # Errors
/// As [`mul`].
///
/// ```
/// assert_eq!(cyclotome::poly::mul_cyclic(&[4, 3, 5, 6], &[1, -1], 3), Ok(vec![5, -7, 2]));
/// ```
pub fn mul_cyclic<T: Coefficient, Out: Coefficient>(a: &[T], b: &[T], len: usize) -> Result<Vec<Out>, Error> {
    exact(a, b, Part::Cyclic(len))
}

/// As [`mul_cyclic`], with coefficients in `0..modulus`.
///
/// # Panics
/// As [`mul_mod`].
///
/// ```
/// assert_eq!(cyclotome::poly::mul_cyclic_mod(&[4, 3, 5, 6], &[1, -1], 3, 5), [0, 3, 2]);
/// ```
#[track_caller]
pub fn mul_cyclic_mod<T: Coefficient>(a: &[T], b: &[T], len: usize, modulus: T) -> Vec<T> {
    reduced(a, b, Part::Cyclic(len), modulus)
}

/// Returns the `len` coefficients of the product modulo `x^len + 1`. The operands may have any length.
///
/// # Errors
/// As [`mul`].
///
/// ```
/// assert_eq!(cyclotome::poly::mul_negacyclic(&[4, 3, 5, 6], &[1, -1], 3), Ok(vec![3, 5, 2]));
/// ```
pub fn mul_negacyclic<T: Coefficient, Out: Coefficient>(a: &[T], b: &[T], len: usize) -> Result<Vec<Out>, Error> {
    exact(a, b, Part::Negacyclic(len))
}

/// As [`mul_negacyclic`], with coefficients in `0..modulus`.
///
/// # Panics
/// As [`mul_mod`].
///
/// ```
/// assert_eq!(cyclotome::poly::mul_negacyclic_mod(&[4, 3, 5, 6], &[1, -1], 3, 5), [3, 0, 2]);
/// ```
#[track_caller]
pub fn mul_negacyclic_mod<T: Coefficient>(a: &[T], b: &[T], len: usize, modulus: T) -> Vec<T> {
    reduced(a, b, Part::Negacyclic(len), modulus)
}
