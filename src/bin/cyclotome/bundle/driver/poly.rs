//! The `poly` module of the contest file.

#[rustfmt::skip]
mod field;
#[rustfmt::skip]
mod multivariate;
#[rustfmt::skip]
mod shift;

pub use self::field::{div_rem_mod, evaluate_mod, interpolate_mod, product_mod};
pub use self::multivariate::{mul_multivariate, mul_multivariate_mod};
pub use self::shift::taylor_shift_mod;

use crate::Error;
use crate::exact::exact_product;
use crate::number::Coefficient;
use crate::setup::{multiplier, tested};

pub fn mul_mod<T: Copy + TryInto<i128> + TryFrom<u32>>(a: &[T], b: &[T], modulus: T) -> Vec<T> {
    let to_i128 = |x: T| x.try_into().ok().expect("a number exceeds i128");
    let modulus = u32::try_from(to_i128(modulus)).expect("the modulus must be from 1 to 2^32 - 1");
    let word = |&x: &T| u32::try_from(to_i128(x)).unwrap_or_else(|_| to_i128(x).rem_euclid(modulus as i128) as u32);
    let [a, b] = [a, b].map(|terms| terms.iter().map(word).collect::<Vec<_>>());
    let product = multiplier(tested(modulus), (a.len() + b.len()).saturating_sub(1)).mul(&a, &b);
    product.into_iter().map(|x| x.try_into().ok().unwrap()).collect()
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
