//! Python's `int`, to and from a sign and limbs.

use crate::memory;
use crate::raw::digits::{self, DIGIT_BITS, DigitOffset};
use crate::raw::objects;
use pyo3::exceptions::PyTypeError;
use pyo3::types::{PyBytes, PyFloat, PyInt};
use pyo3::{intern, prelude::*};
use std::cmp::Ordering;

/// 32 digits of 30 bits are exactly 15 limbs.
const GROUP_DIGITS: usize = 32;
const GROUP_LIMBS: usize = 15;

/// An exact `int`, not of a subclass, so that its methods are Python's own.
pub struct Int<'py>(pub Bound<'py, PyInt>);

impl<'py> FromPyObject<'_, 'py> for Int<'py> {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        Self::new(&object)
    }
}

impl<'py> Int<'py> {
    /// Takes anything that has `__index__`.
    #[inline]
    pub fn new(object: &Bound<'py, PyAny>) -> PyResult<Self> {
        match object.cast_exact() {
            Ok(int) => Ok(Self(int.clone())),
            Err(_) => Self::by_index(object),
        }
    }

    fn by_index(object: &Bound<'py, PyAny>) -> PyResult<Self> {
        let py = object.py();
        let mut int =
            objects::index(object).map_err(|error| if is_float(object) { inexact("a float") } else { error })?;
        // Before Python 3.10, `operator.index` returns an instance of a subclass unchanged.
        if !int.is_exact_instance_of::<PyInt>() {
            int = py.get_type::<PyInt>().call_method1(intern!(py, "__index__"), (int,))?;
        }
        Ok(Self(int.cast_into_exact()?))
    }

    pub fn to_i64(&self) -> Option<i64> {
        objects::to_i64(&self.0).ok()
    }

    pub fn is_negative(&self) -> bool {
        objects::to_i64(&self.0).map_or_else(Ordering::is_lt, i64::is_negative)
    }

    pub fn bit_length(&self) -> PyResult<usize> {
        digits::bit_length(&self.0)
    }

    /// The limbs of the magnitude, without leading zeros.
    pub fn magnitude(&self) -> PyResult<Vec<u64>> {
        let mut limbs = match (self.to_i64(), DigitOffset::get(self.0.py())) {
            (Some(value), _) => vec![value.unsigned_abs()],
            (None, Some(offset)) => limbs_of_digits(offset.read(&self.0)?)?,
            (None, None) => self.limbs_of_bytes()?,
        };
        limbs.truncate(trimmed(&limbs).len());
        Ok(limbs)
    }

    fn limbs_of_bytes(&self) -> PyResult<Vec<u64>> {
        let (py, len) = (self.0.py(), self.bit_length()?.div_ceil(64));
        let bytes = self.0.abs()?.call_method1(intern!(py, "to_bytes"), (8 * len, intern!(py, "little")))?;
        Ok(memory::collect(bytes.cast::<PyBytes>()?.as_bytes().as_chunks().0.iter().copied().map(u64::from_le_bytes))?)
    }
}

/// Makes the `int` of this sign and magnitude. Leading zeros are allowed.
pub fn from_limbs<'py>(py: Python<'py>, negative: bool, limbs: &[u64]) -> PyResult<Bound<'py, PyAny>> {
    let limbs = trimmed(limbs);
    let bits = limbs.last().map_or(0, |top| 64 * limbs.len() - top.leading_zeros() as usize);
    if bits < 64 {
        let magnitude = limbs.first().map_or(0, |&limb| limb as i64);
        return objects::int(py, if negative { -magnitude } else { magnitude });
    }
    if let Some(offset) = DigitOffset::get(py) {
        return offset.write(py, negative, bits, |digits| regroup(limbs, digits, unpack));
    }
    let bytes = PyBytes::new_with(py, 8 * limbs.len(), |bytes| {
        bytes.as_chunks_mut().0.iter_mut().zip(limbs).for_each(|(bytes, limb)| *bytes = limb.to_le_bytes());
        Ok(())
    })?;
    let magnitude = py.get_type::<PyInt>().call_method1(intern!(py, "from_bytes"), (bytes, intern!(py, "little")))?;
    if negative { magnitude.neg() } else { Ok(magnitude) }
}

/// The error for a number that may have been rounded. `what` names it.
pub fn inexact(what: &str) -> PyErr {
    PyTypeError::new_err(format!(
        "cyclotome is exact, so it takes integers and not {what}, which may already be rounded; convert with round(x) or \
         numpy.rint(x).astype(int), and scale first if fractions matter"
    ))
}

fn is_float(object: &Bound<PyAny>) -> bool {
    // Only one of numpy's floats is a subclass of `float`.
    let is_numpys = |name: String| name.starts_with("float") || name == "longdouble";
    object.is_instance_of::<PyFloat>() || object.get_type().name().is_ok_and(|name| is_numpys(name.to_string()))
}

fn trimmed(limbs: &[u64]) -> &[u64] {
    &limbs[..limbs.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1)]
}

fn limbs_of_digits(digits: &[u32]) -> PyResult<Vec<u64>> {
    let len = (DIGIT_BITS * digits.len()).div_ceil(64);
    let mut limbs = memory::with_capacity(len)?;
    limbs.resize(len, 0);
    regroup(digits, &mut limbs, pack);
    Ok(limbs)
}

/// Fills `to` from `from`, a group at a time. `from` counts as padded with zeros.
fn regroup<F: Copy + Default, T: Copy, const FROM: usize, const TO: usize>(
    from: &[F],
    to: &mut [T],
    convert: impl Fn(&[F; FROM]) -> [T; TO],
) {
    let whole = (from.len() / FROM).min(to.len() / TO);
    let ((from, from_rest), (to, to_rest)) = (from.split_at(whole * FROM), to.split_at_mut(whole * TO));
    to.as_chunks_mut().0.iter_mut().zip(from.as_chunks().0).for_each(|(to, from)| *to = convert(from));
    // Both sides hold the same number, so at most one group is left.
    let mut last = [F::default(); FROM];
    last.iter_mut().zip(from_rest).for_each(|(last, &value)| *last = value);
    to_rest.iter_mut().zip(convert(&last)).for_each(|(to, value)| *to = value);
}

#[inline(always)]
fn pack(digits: &[u32; GROUP_DIGITS]) -> [u64; GROUP_LIMBS] {
    let mut limbs = [0; GROUP_LIMBS];
    for (i, &digit) in digits.iter().enumerate() {
        let (limb, shift) = (DIGIT_BITS * i / 64, DIGIT_BITS * i % 64);
        limbs[limb] |= u64::from(digit) << shift;
        if shift + DIGIT_BITS > 64 {
            limbs[limb + 1] = u64::from(digit) >> (64 - shift);
        }
    }
    limbs
}

#[inline(always)]
fn unpack(limbs: &[u64; GROUP_LIMBS]) -> [u32; GROUP_DIGITS] {
    let mut digits = [0; GROUP_DIGITS];
    for (i, digit) in digits.iter_mut().enumerate() {
        let (limb, shift) = (DIGIT_BITS * i / 64, DIGIT_BITS * i % 64);
        let high = if shift + DIGIT_BITS > 64 { limbs[limb + 1] << (64 - shift) } else { 0 };
        *digit = (limbs[limb] >> shift | high) as u32 & ((1 << DIGIT_BITS) - 1);
    }
    digits
}
