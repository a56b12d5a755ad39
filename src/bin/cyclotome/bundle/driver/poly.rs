//! The `poly` module of the contest file.

mod field;

pub use self::field::*;

use crate::polynomial::convolver::Convolver;
use crate::setup::{convolver, ring};

pub fn mul_mod<T: Copy + TryInto<i128> + TryFrom<u32>>(a: &[T], b: &[T], modulus: T) -> Vec<T> {
    let wide = |x: T| x.try_into().ok().expect("a number exceeds i128");
    let modulus = u32::try_from(wide(modulus)).expect("the modulus must be from 1 to 2^32 - 1");
    let word = |&x: &T| u32::try_from(wide(x)).unwrap_or_else(|_| wide(x).rem_euclid(modulus as i128) as u32);
    let [a, b] = [a, b].map(|terms| terms.iter().map(word).collect::<Vec<_>>());
    let product = convolver(ring(modulus), (a.len() + b.len()).saturating_sub(1)).mul(&a, &b);
    product.into_iter().map(|x| x.try_into().ok().unwrap()).collect()
}
