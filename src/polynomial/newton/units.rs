//! Which residues can be divided by, for any modulus.

use crate::Error;
use crate::word::{Modulus, Unsigned};

/// The residue of term `index` of any words, which is zero beyond their end.
pub fn term<W: Unsigned>(modulus: Modulus, a: &[W], index: usize) -> u64 {
    a.get(index).map_or(0, |&term| modulus.reduce(term.into()))
}

/// Inverts a residue by Euclid's algorithm.
pub fn invert(modulus: Modulus, element: u64) -> Result<u64, Error> {
    // Each remainder is its weight times `element`.
    let (mut factor, mut rest, mut weight, mut next) = (modulus.value, element, 0, 1);
    while rest != 0 {
        let quotient = modulus.reduce(factor / rest);
        (factor, rest, weight, next) = (rest, factor % rest, next, modulus.sub(weight, modulus.mul(quotient, next)));
    }
    if factor == 1 { Ok(weight) } else { Err(Error::NotInvertible { element, modulus: modulus.value, factor }) }
}

/// Inverts a residue that the caller has checked.
pub fn inverse(modulus: Modulus, unit: u64) -> u64 {
    invert(modulus, unit).expect("the residue is a unit")
}

/// Checks that a series of any words can be divided by.
pub fn require_unit<W: Unsigned>(modulus: Modulus, a: &[W]) -> Result<(), Error> {
    match term(modulus, a, 0) {
        0 if modulus.value > 1 => Err(Error::ConstantTerm { found: 0, requirement: "nonzero" }),
        constant => invert(modulus, constant).map(drop),
    }
}

/// Checks that a series of any words starts with `wanted`, which is 0 or 1.
pub fn require_constant<W: Unsigned>(modulus: Modulus, a: &[W], wanted: u64) -> Result<(), Error> {
    let (found, requirement) = (term(modulus, a, 0), ["0", "1"][wanted as usize]);
    if found == modulus.reduce(wanted) { Ok(()) } else { Err(Error::ConstantTerm { found, requirement }) }
}
