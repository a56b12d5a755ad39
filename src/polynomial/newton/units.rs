//! Checks of the terms that a function divides by, for any modulus.

use crate::Error;
use crate::polynomial::term::Term;
use crate::word::{Modulus, Unsigned};

/// The residue of term `index` of any values, which is zero beyond their end.
pub fn term<T: Term>(modulus: &T::Modulus, a: &[T], index: usize) -> T {
    a.get(index).map_or(T::default(), |term| term.residue(modulus))
}

/// Inverts the constant term of a series of any values.
pub fn invert_constant<T: Term>(modulus: &T::Modulus, a: &[T]) -> Result<T, Error> {
    let (constant, zero) = (term(modulus, a, 0), Error::ConstantTerm { found: 0, requirement: "nonzero" });
    constant.inverse(modulus).map_err(|error| if constant == T::default() { zero } else { error })
}

/// Checks that a series of any words starts with `wanted`, which is 0 or 1.
pub fn require_constant<W: Unsigned>(modulus: Modulus, a: &[W], wanted: u64) -> Result<(), Error> {
    let (found, requirement) = (term(&modulus, a, 0).into(), ["0", "1"][wanted as usize]);
    if found == modulus.reduce(wanted) { Ok(()) } else { Err(Error::ConstantTerm { found, requirement }) }
}
