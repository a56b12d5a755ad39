//! One far term of a rational function, by Bostan and Mori's method.

use super::{Field, units};
use crate::word::Unsigned;
use alloc::vec::Vec;

/// The denominator starts with a unit. Multiplying above and below by its value at `-x` makes it even, so only the
/// terms above that have the parity of `index` matter, and the index halves.
pub fn coefficient<W: Unsigned>(field: Field<W>, mut numerator: Vec<W>, mut denominator: Vec<W>, mut index: u64) -> W {
    let modulus = field.modulus();
    while index > 0 && !numerator.is_empty() {
        let mut mirrored = denominator.clone();
        mirrored.iter_mut().skip(1).step_by(2).for_each(|term| *term = W::truncate(modulus.sub(0, (*term).into())));
        let needed = usize::try_from(index / 2 + 1).unwrap_or(usize::MAX);
        let halved =
            |a: &[W], parity| field.mul(a, &mirrored).into_iter().skip(parity).step_by(2).take(needed).collect();
        (numerator, denominator) = (halved(&numerator, index as usize % 2), halved(&denominator, 0));
        index /= 2;
    }
    let inverse = units::inverse(modulus, units::term(modulus, &denominator, 0));
    W::truncate(modulus.mul(units::term(modulus, &numerator, 0), inverse))
}
