//! One far term of a rational function, by Bostan and Mori's method.

use super::{Field, trimmed};
use crate::polynomial::term::Term;
use alloc::vec::Vec;

/// `scale` is the inverse of the first term of the denominator. Multiplying above and below by the denominator at `-x`
/// makes it even, so only the terms above that have the parity of `index` matter, and the index halves.
pub fn coefficient<T: Term>(field: Field<T>, fraction: [&[T]; 2], mut scale: T, mut index: u64) -> T {
    let (modulus, [mut numerator, mut denominator]) = (&field.modulus(), fraction.map(|terms| trimmed(terms).to_vec()));
    while index > 0 && !numerator.is_empty() {
        let mut mirrored = denominator.clone();
        mirrored.iter_mut().skip(1).step_by(2).for_each(|term| *term = T::default().minus(term, modulus));
        let needed = usize::try_from(index / 2 + 1).unwrap_or(usize::MAX);
        let halved = |a: &[T], parity| -> Vec<T> {
            field.mul(a, &mirrored).into_iter().skip(parity).step_by(2).take(needed).collect()
        };
        (numerator, denominator) = (halved(&numerator, index as usize % 2), halved(&denominator, 0));
        (scale, index) = (scale.times(&scale, modulus), index / 2);
    }
    numerator.first().map_or(T::default(), |term| term.times(&scale, modulus))
}
