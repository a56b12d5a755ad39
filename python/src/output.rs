//! Lists and arrays, on the way out.

use crate::integer::inexact;
use crate::operand::Bounds;
use crate::raw::objects;
use crate::term::{self, Term};
use crate::{memory, work};
use numpy::{Element, PyArray1, PyArrayDescr, PyArrayDescrMethods};
use pyo3::exceptions::{PyOverflowError, PyTypeError};
use pyo3::{intern, prelude::*, types::PyInt};

/// The form of a result.
pub struct Output<'py> {
    py: Python<'py>,
    is_array: bool,
    /// The type that every term must fit, unless terms may have any size.
    dtype: Option<(Bound<'py, PyArrayDescr>, Bounds)>,
}

impl<'py> Output<'py> {
    /// Takes the caller's `dtype`. Without one, an array holds `int64` and a list anything.
    pub fn new(py: Python<'py>, is_array: bool, dtype: Option<&Bound<'py, PyAny>>) -> PyResult<Self> {
        let dtype = match dtype {
            None if is_array => numpy::dtype::<i64>(py),
            // A list must not need numpy, with no type or with one of Python's own.
            None => return Ok(Self::unbounded(py, is_array)),
            Some(dtype) if dtype.is(py.get_type::<PyAny>()) || (!is_array && dtype.is(py.get_type::<PyInt>())) => {
                return Ok(Self::unbounded(py, is_array));
            }
            Some(dtype) => work::imported(py, "numpy")?.call_method1(intern!(py, "dtype"), (dtype,))?.cast_into()?,
        };
        match (dtype.kind(), Bounds::of_dtype(&dtype)) {
            (b'O', _) => Ok(Self::unbounded(py, is_array)),
            (b'i' | b'u', Some(bounds)) => Ok(Self { py, is_array, dtype: Some((dtype, bounds)) }),
            (b'f' | b'c', _) => Err(inexact(&format!("dtype={dtype}"))),
            _ => Err(PyTypeError::new_err(format!("dtype must be an integer type or object, not {dtype}"))),
        }
    }

    pub fn unbounded(py: Python<'py>, is_array: bool) -> Self {
        Self { py, is_array, dtype: None }
    }

    /// Makes the result from its terms, whose last axis is contiguous. A list has one axis.
    pub fn make<T: Term>(&self, terms: Vec<T>, shape: &[usize]) -> PyResult<Bound<'py, PyAny>> {
        let py = self.py;
        if let Some((dtype, bounds)) = &self.dtype
            && !T::ENDS.is_some_and(|[least, greatest]| bounds.contains(least) && bounds.contains(greatest))
            && let Some(index) = terms.iter().position(|term| !term.to_i128().is_some_and(|term| bounds.contains(term)))
        {
            return Err(overflow(index, shape, dtype));
        }
        let flat = match &self.dtype {
            Some((dtype, _)) if self.is_array => array(terms, dtype)?,
            _ => self.of_ints(objects::list(py, terms.into_iter().map(|term| term.to_python(py)))?)?,
        };
        if shape.len() == 1 { Ok(flat) } else { flat.call_method1(intern!(py, "reshape"), (shape,)) }
    }

    /// Makes a result of one axis from a list of `int`s, which an array holds as objects.
    pub fn of_ints(&self, list: Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        let py = self.py;
        if !self.is_array {
            return Ok(list);
        }
        work::imported(py, "numpy")?.call_method1(intern!(py, "array"), (list, py.get_type::<PyAny>()))
    }
}

/// Makes an array of one axis from terms that all fit `dtype`. Terms of that very type are not copied.
fn array<'py, T: Term>(terms: Vec<T>, dtype: &Bound<'py, PyArrayDescr>) -> PyResult<Bound<'py, PyAny>> {
    fn of<'py, T: Term, W: Element + Default + TryFrom<i128> + 'static>(
        py: Python<'py>,
        terms: Vec<T>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let narrow = |term: &T| term.to_i128().and_then(|term| W::try_from(term).ok()).unwrap_or_default();
        let words = term::as_type(terms).or_else(|terms| memory::collect(terms.iter().map(narrow)))?;
        Ok(PyArray1::<W>::from_vec(py, words).into_any())
    }
    let py = dtype.py();
    let native = match (dtype.kind(), dtype.itemsize()) {
        (b'i', 1) => of::<T, i8>(py, terms),
        (b'i', 2) => of::<T, i16>(py, terms),
        (b'i', 4) => of::<T, i32>(py, terms),
        (b'i', _) => of::<T, i64>(py, terms),
        (_, 1) => of::<T, u8>(py, terms),
        (_, 2) => of::<T, u16>(py, terms),
        (_, 4) => of::<T, u32>(py, terms),
        _ => of::<T, u64>(py, terms),
    }?;
    if dtype.is_native_byteorder() == Some(false) {
        native.call_method1(intern!(py, "astype"), (dtype,))
    } else {
        Ok(native)
    }
}

fn overflow(mut index: usize, shape: &[usize], dtype: &Bound<PyArrayDescr>) -> PyErr {
    let mut place = vec![String::new(); shape.len()];
    for (place, len) in place.iter_mut().zip(shape).rev() {
        (*place, index) = ((index % len).to_string(), index / len);
    }
    let place = if let [only] = &place[..] { only.clone() } else { format!("({})", place.join(", ")) };
    PyOverflowError::new_err(format!(
        "the term at index {place} of the result does not fit {dtype}; pass dtype=object for integers of any size"
    ))
}
