//! Making and reading Python's objects. PyO3's own constructors panic when memory runs out, and these raise `MemoryError`.

use pyo3::types::{PyInt, PyList};
use pyo3::{ffi, prelude::*};
use std::cmp::Ordering;

pub fn int(py: Python<'_>, value: i64) -> PyResult<Bound<'_, PyAny>> {
    // SAFETY: the call returns a new reference, or null with an exception set.
    unsafe { Bound::from_owned_ptr_or_err(py, ffi::PyLong_FromLongLong(value)) }
}

pub fn list<'py>(
    py: Python<'py>,
    items: impl Iterator<Item = PyResult<Bound<'py, PyAny>>>,
) -> PyResult<Bound<'py, PyAny>> {
    // SAFETY: the call returns a new reference to a list, or null with an exception set.
    let list = unsafe { Bound::from_owned_ptr_or_err(py, ffi::PyList_New(0))?.cast_into_unchecked::<PyList>() };
    for item in items {
        list.append(item?)?;
    }
    Ok(list.into_any())
}

/// Returns `operator.index(object)`.
pub fn index<'py>(object: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
    // SAFETY: the object is alive, and the call returns a new reference, or null with an exception set.
    unsafe { Bound::from_owned_ptr_or_err(object.py(), ffi::PyNumber_Index(object.as_ptr())) }
}

/// Returns the value, or on which side of `i64` it lies. PyO3 would make an exception for that, which is slow.
pub fn to_i64(int: &Bound<PyInt>) -> Result<i64, Ordering> {
    let mut overflow = 0;
    // SAFETY: the object is alive, and an `int`, for which the call cannot fail.
    let value = unsafe { ffi::PyLong_AsLongLongAndOverflow(int.as_ptr(), &mut overflow) };
    if overflow == 0 { Ok(value) } else { Err(overflow.cmp(&0)) }
}
