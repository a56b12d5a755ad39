//! One far term of a rational function, by Bostan and Mori's method.
//!
//! `p(x) / q(x) = p(x) q(-x) / (q(x) q(-x))`, whose denominator is even. So only the terms of the numerator whose degrees
//! have the parity of the index matter, and keeping every other term above and below halves the index.

use super::trimmed;
use crate::polynomial::algebra::Algebra;
use crate::system::memory;
use crate::{Error, Word};

/// Returns the term at `index` of `numerator / denominator`. `scale` is the inverse of the denominator's first term.
pub fn coefficient<W: Word>(
    algebra: &mut Algebra<W>,
    numerator: &[W],
    denominator: &[W],
    mut scale: W,
    mut index: u64,
) -> Result<W, Error> {
    let modulus = algebra.modulus();
    let (mut numerator, mut denominator) = (memory::copy(trimmed(numerator))?, memory::copy(trimmed(denominator))?);
    while index > 0 && !numerator.is_empty() {
        let mut mirrored = memory::copy(&denominator)?;
        mirrored.iter_mut().skip(1).step_by(2).for_each(|term| *term = modulus.minus(W::default(), *term));
        let needed = usize::try_from(index / 2 + 1).unwrap_or(usize::MAX);
        let mut halved = |a: &[W], parity| {
            memory::collect(algebra.mul(a, &mirrored)?.into_iter().skip(parity).step_by(2).take(needed))
        };
        (numerator, denominator) = (halved(&numerator, index as usize % 2)?, halved(&denominator, 0)?);
        (scale, index) = (modulus.times(scale, scale), index / 2);
    }
    Ok(modulus.times(modulus.term_at(&numerator, 0), scale))
}
