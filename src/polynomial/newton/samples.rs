//! From the values of a polynomial `f` at `0, 1, ..., n - 1` to those at `start, start + 1, ...`.
//!
//! With the forward differences `d[k]` of `f` at 0, `f(x)` is the sum of `d[k] binomial(x, k)`. Three products go there and back,
//! and divide only by factorials below `n!`, so the new points may meet the old ones:
//!
//! ```text
//! sum of d[k] t^k / k!               = e^-t * sum of f(i) t^i / i!
//! difference k at start              = sum of d[k + j] binomial(start, j)
//! sum of f(start + i) t^i / i!       = e^t * sum of (difference k at start) t^k / k!
//! ```
//!
//! Further values follow from the first `n`, since their series times `(1 - t)^n` has only `n` terms.

use super::{head, resized, series};
use crate::polynomial::algebra::Algebra;
use crate::system::memory;
use crate::{Error, Word};
use alloc::vec::Vec;

/// Every positive integer below `values.len() > 0` has an inverse.
pub fn shift<W: Word>(algebra: &mut Algebra<W>, values: &[W], start: W, count: usize) -> Result<Vec<W>, Error> {
    let (modulus, n, one) = (algebra.modulus(), values.len(), algebra.of_word(1)?);
    let integers: Vec<W> = memory::collect((0..n + 1).map(|i| modulus.residue(i as u64)))?;
    let (factorials, inverses) =
        (algebra.running_products(n, |i| integers[i])?, algebra.inverse_products(n, &integers)?);
    let signed = |k: usize, term: W| if k % 2 == 1 { modulus.minus(W::default(), term) } else { term };
    // Takes values to differences or back, given the terms of `e^-t` or of `e^t`.
    let convert = |algebra: &mut Algebra<W>, terms: &[W], exponential: &[W]| {
        let sums = algebra.mul_low(&algebra.weighted(terms, |i| inverses[i])?, exponential, terms.len())?;
        algebra.weighted(&sums, |i| factorials[i])
    };
    let mut differences = convert(algebra, values, &algebra.weighted(&inverses, |k| signed(k, one))?)?;
    let mut binomials = algebra.running_products(n, |j| modulus.minus(start, integers[j - 1]))?;
    algebra.combine(&mut binomials, &inverses, Algebra::times)?;
    differences.reverse();
    differences = algebra.mul_low(&differences, &binomials, n)?;
    differences.reverse();
    let shifted = convert(algebra, head(&differences, count), &inverses)?;
    if count <= n {
        return Ok(shifted);
    }
    let factorial = modulus.times(factorials[n - 1], integers[n]);
    let binomial = |k: usize| {
        if k == 0 || k == n { one } else { modulus.times(factorial, modulus.times(inverses[k], inverses[n - k])) }
    };
    let denominator = memory::collect((0..n + 1).map(|k| signed(k, binomial(k))))?;
    let numerator = resized(algebra.mul_low(&shifted, &denominator, n)?, count)?;
    series::divide(algebra, numerator, &denominator, &one)
}
