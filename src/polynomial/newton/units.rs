//! Checks of the terms that a function divides by, for any modulus.

use crate::polynomial::algebra::Algebra;
use crate::polynomial::element::Element;
use crate::word::Modulus;
use crate::{Error, Word};

/// Inverts the constant term of a series of any values.
pub fn invert_constant<T: Element>(algebra: &mut Algebra<T>, a: &[T]) -> Result<T, Error> {
    let constant = algebra.residue(a.first().unwrap_or(&T::default()))?;
    let zero = Error::ConstantTerm { found: 0, requirement: "nonzero" };
    algebra.inverse(&constant).map_err(|error| if constant == T::default() { zero } else { error })
}

/// Checks that a series of any words starts with `wanted`, which is 0 or 1.
pub fn require_constant<W: Word>(modulus: Modulus, a: &[W], wanted: u64) -> Result<(), Error> {
    let (found, requirement) = (modulus.term_at(a, 0).into(), ["0", "1"][wanted as usize]);
    if found == modulus.reduce(wanted) { Ok(()) } else { Err(Error::ConstantTerm { found, requirement }) }
}
