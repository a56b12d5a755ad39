//! The digits inside CPython's `int`: the magnitude, 30 bits to a `u32`, least significant first.
//!
//! The stable interface has only `int.to_bytes` and `int.from_bytes`, which nearly double the time of a product of a
//! million digits. So the digits are read and written in place, but only on the versions that were tested, and only after a
//! trial has shown that they are where they should be. No other field of an `int` is touched.

use super::objects;
use pyo3::types::PyInt;
use pyo3::{ffi, prelude::*, sync::PyOnceLock};
use std::slice;

pub const DIGIT_BITS: usize = 30;
/// The first `sys.hexversion` that was not tested.
const UNTESTED: u32 = 0x030f_0000;

/// Proves that the digits of an `int` start this many bytes into it.
#[derive(Clone, Copy)]
pub struct DigitOffset {
    bytes: usize,
}

impl DigitOffset {
    pub fn get(py: Python) -> Option<Self> {
        static FOUND: PyOnceLock<Option<DigitOffset>> = PyOnceLock::new();
        *FOUND.get_or_init(py, || Self::find(py).ok().flatten())
    }

    fn find(py: Python) -> PyResult<Option<Self>> {
        let (sys, int) = (py.import("sys")?, py.get_type::<PyInt>());
        let is_known = sys.getattr("implementation")?.getattr("name")?.eq("cpython")?
            && sys.getattr("hexversion")?.lt(UNTESTED)?
            && sys.getattr("int_info")?.getattr("bits_per_digit")?.eq(DIGIT_BITS)?
            && int.getattr("__itemsize__")?.eq(size_of::<u32>())?;
        let found = Self { bytes: int.getattr("__basicsize__")?.extract()? };
        let trial = (-(1i128 + (2 << 30) + (3 << 60) + (4 << 90))).into_pyobject(py)?;
        Ok((is_known && found.read(&trial)? == [1, 2, 3, 4]).then_some(found))
    }

    /// The digits of an exact `int`, not of a subclass.
    pub fn read<'a>(self, int: &'a Bound<PyInt>) -> PyResult<&'a [u32]> {
        let len = bit_length(int)?.div_ceil(DIGIT_BITS);
        // SAFETY: an `int` has as many digits as its magnitude needs, after its `__basicsize__` bytes. They never change,
        // and live as long as the reference does.
        Ok(unsafe { slice::from_raw_parts(int.as_ptr().byte_add(self.bytes).cast(), len) })
    }

    /// Makes an `int` whose magnitude has exactly `bits >= 64` bits, and whose digits `fill` sets.
    pub fn write<'py>(
        self,
        py: Python<'py>,
        negative: bool,
        bits: usize,
        fill: impl FnOnce(&mut [u32]),
    ) -> PyResult<Bound<'py, PyAny>> {
        let sign = objects::int(py, if negative { -1 } else { 1 })?;
        let int = sign.lshift(objects::int(py, bits as i64 - 1)?)?;
        // SAFETY: the object is alive.
        assert_eq!(unsafe { ffi::Py_REFCNT(int.as_ptr()) }, 1, "a long int is never shared before it is returned");
        // SAFETY: `±2^(bits - 1)` has the sign and the count of digits that the result has, and nothing else refers to it.
        fill(unsafe { slice::from_raw_parts_mut(int.as_ptr().byte_add(self.bytes).cast(), bits.div_ceil(DIGIT_BITS)) });
        Ok(int)
    }
}

/// The bits in the magnitude of an exact `int`, not of a subclass.
pub fn bit_length(int: &Bound<PyInt>) -> PyResult<usize> {
    match objects::to_i64(int) {
        Ok(value) => Ok((64 - value.unsigned_abs().leading_zeros()) as usize),
        Err(_) => int.call_method0(pyo3::intern!(int.py(), "bit_length"))?.extract(),
    }
}
