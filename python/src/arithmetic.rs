//! Arithmetic on integers. The library works on magnitudes, and the signs are those of Python's own functions.

use crate::integer::{Int, from_limbs};
use crate::work;
use pyo3::exceptions::{PyMemoryError, PyValueError};
use pyo3::prelude::*;

/// Python's own product is faster while the operands' bits multiply to less than this.
const LEAST_PRODUCT: usize = 650 * 650;
/// Python's own division is faster while the dividend has fewer bits than this.
const LEAST_DIVIDEND: usize = 1600;
/// Python's own power is faster while the result has fewer bits than this.
const LEAST_POWER: usize = 2400;

/// Returns a * b.
///
/// >>> cyclotome.mul(-(10**20), 3)
/// -300000000000000000000
#[pyfunction]
pub fn mul<'py>(py: Python<'py>, a: Int<'py>, b: Int<'py>) -> PyResult<Bound<'py, PyAny>> {
    if a.bit_length()?.saturating_mul(b.bit_length()?) < LEAST_PRODUCT {
        return a.0.mul(b.0);
    }
    let product = {
        let (x, y) = (a.magnitude()?, (!a.0.is(&b.0)).then(|| b.magnitude()).transpose()?);
        let y = y.as_ref().unwrap_or(&x);
        work::run(py, x.len() + y.len(), |context| context.limbs_mul(&x, y))?
    };
    from_limbs(py, a.is_negative() != b.is_negative(), &product)
}

/// Returns (a // b, a % b): the quotient is rounded down, and the remainder has the sign of b.
///
/// Raises ZeroDivisionError if b is zero.
///
/// >>> cyclotome.divmod(-7, 2)
/// (-4, 1)
#[pyfunction]
pub fn divmod<'py>(py: Python<'py>, a: Int<'py>, b: Int<'py>) -> PyResult<Bound<'py, PyAny>> {
    let (bits, divisor_bits) = (a.bit_length()?, b.bit_length()?);
    if bits < LEAST_DIVIDEND.max(divisor_bits) || divisor_bits == 0 {
        return a.0.divmod(b.0);
    }
    let (quotient, remainder) = {
        let (x, y) = (a.magnitude()?, b.magnitude()?);
        work::run(py, 2 * x.len(), |context| context.limbs_div_rem(&x, &y))?
    };
    let negative = a.is_negative() != b.is_negative();
    let mut pair = (from_limbs(py, negative, &quotient)?, from_limbs(py, a.is_negative(), &remainder)?);
    if negative && !remainder.is_empty() {
        pair = (pair.0.sub(1)?, pair.1.add(b.0)?);
    }
    Ok(pair.into_pyobject(py)?.into_any())
}

/// Returns the square root of a, rounded down, as math.isqrt does.
///
/// Raises ValueError if a is negative.
///
/// >>> cyclotome.isqrt(2 * 10**40)
/// 141421356237309504880
#[pyfunction]
pub fn isqrt<'py>(py: Python<'py>, a: Int<'py>) -> PyResult<Bound<'py, PyAny>> {
    if a.is_negative() {
        return Err(PyValueError::new_err("isqrt() argument must be nonnegative"));
    }
    let x = a.magnitude()?;
    from_limbs(py, false, &work::run(py, 2 * x.len(), move |context| context.limbs_sqrt_rem(&x))?.0)
}

/// Returns the greatest common divisor of a and b, which is never negative, as math.gcd does.
///
/// >>> cyclotome.gcd(2**100 - 1, -(2**60 - 1))
/// 1048575
#[pyfunction]
pub fn gcd<'py>(py: Python<'py>, a: Int<'py>, b: Int<'py>) -> PyResult<Bound<'py, PyAny>> {
    let (x, y) = (a.magnitude()?, b.magnitude()?);
    let words = x.len() + y.len() + 16 * x.len().min(y.len());
    from_limbs(py, false, &work::run(py, words, move |context| context.limbs_gcd(&x, &y))?)
}

/// Returns base ** exp, or with mod that power's residue, as the built-in pow does.
///
/// The residue has the sign of mod. A negative exp gives a power of the inverse, or without mod a float.
/// Raises ValueError if mod is zero or the inverse is missing. It is not constant-time: do not give it secrets.
///
/// >>> cyclotome.pow(3, 2**127 - 2, 2**127 - 1), cyclotome.pow(3, -1, 10)
/// (1, 7)
#[pyfunction]
#[pyo3(signature = (base, exp, r#mod = None))]
pub fn pow<'py>(
    py: Python<'py>,
    base: Int<'py>,
    exp: Int<'py>,
    r#mod: Option<Int<'py>>,
) -> PyResult<Bound<'py, PyAny>> {
    match r#mod {
        Some(modulus) => modular_power(py, base, exp, modulus),
        None => plain_power(py, base, exp),
    }
}

fn plain_power<'py>(py: Python<'py>, base: Int<'py>, exponent: Int<'py>) -> PyResult<Bound<'py, PyAny>> {
    let bits = base.bit_length()?;
    let count = exponent.to_i64().and_then(|count| usize::try_from(count).ok());
    if bits <= 1 || exponent.is_negative() || count.is_some_and(|count| bits.saturating_mul(count) < LEAST_POWER) {
        return base.0.pow(exponent.0, py.None());
    }
    let count = count.ok_or_else(|| PyMemoryError::new_err("the power has more bits than any memory holds"))?;
    let x = base.magnitude()?;
    let power = work::run(py, bits.saturating_mul(count) / 64, move |context| context.limbs_pow(&x, count as u64))?;
    from_limbs(py, base.is_negative() && count % 2 == 1, &power)
}

fn modular_power<'py>(
    py: Python<'py>,
    base: Int<'py>,
    exponent: Int<'py>,
    modulus: Int<'py>,
) -> PyResult<Bound<'py, PyAny>> {
    let (x, e, m, inverts) = (base.magnitude()?, exponent.magnitude()?, modulus.magnitude()?, exponent.is_negative());
    if m.is_empty() {
        return Err(PyValueError::new_err("pow() 3rd argument cannot be 0"));
    }
    let power = work::run(py, x.len().saturating_add(m.len().saturating_mul(128 * e.len())), |context| {
        let base = if inverts { context.limbs_inverse_mod(&x, &m)? } else { Some(x) };
        base.map(|base| context.limbs_pow_mod(&base, &e, &m)).transpose()
    })?;
    let power = power.ok_or_else(|| PyValueError::new_err("base is not invertible for the given modulus"))?;
    let negative = base.is_negative() && e.first().is_some_and(|low| low % 2 == 1);
    let residue = from_limbs(py, negative, &power)?;
    if negative != modulus.is_negative() && !power.is_empty() { residue.add(modulus.0) } else { Ok(residue) }
}
