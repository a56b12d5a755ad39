//! Reading numpy's arrays while no thread can write to them.
//!
//! A write to a slice that Rust is reading is undefined behaviour. Holding the interpreter's lock does not prevent one,
//! since numpy's loops run without that lock. So the caller's array is read in place only if there is no other thread,
//! and the lock is then kept, which delays nobody. Otherwise numpy makes a copy, to which nothing else refers.

use crate::work;
use cyclotome::{Context, Error};
use numpy::npyffi::{self, PY_ARRAY_API};
use numpy::{Element, PyArrayDescrMethods, PyUntypedArray, PyUntypedArrayMethods};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use std::slice;

/// Copying fewer terms than this is faster than counting the threads.
const WORTH_SHARING: usize = 2048;

/// The terms of an operand, side by side.
pub struct Contiguous<'py, T>(Storage<'py, T>);

enum Storage<'py, T> {
    Vector(Vec<T>),
    /// An array of `T`, which is a primitive integer. It is `shared` if other code can reach its memory.
    Array {
        array: Bound<'py, PyUntypedArray>,
        shared: bool,
    },
}

impl<T> From<Vec<T>> for Contiguous<'_, T> {
    fn from(terms: Vec<T>) -> Self {
        Self(Storage::Vector(terms))
    }
}

impl<'py, T: Element + cyclotome::Primitive> Contiguous<'py, T> {
    /// Converts an array whose terms all fit `T`. A long one that is aligned, contiguous and of that type is not copied.
    pub fn of_array(array: &Bound<'py, PyUntypedArray>) -> PyResult<Self> {
        let converted = convert(array, Some(T::get_dtype(array.py())), array.len() < WORTH_SHARING)?;
        Ok(Self(Storage::Array { shared: data(&converted) == data(array), array: converted }))
    }
}

impl<'py, T: Sync> Contiguous<'py, T> {
    /// Runs `work` on the terms of `a` and `b`, or without `b` on those of `a` twice. `words` is as for `work::run`.
    pub fn read<R: Send>(
        py: Python<'py>,
        (mut a, mut b): (Self, Option<Self>),
        words: usize,
        work: impl FnOnce(&mut Context, &[T], &[T]) -> Result<R, Error> + Send,
    ) -> PyResult<R> {
        let is_shared = |terms: &Self| matches!(terms.0, Storage::Array { shared: true, .. });
        let in_place = (is_shared(&a) || b.as_ref().is_some_and(is_shared)) && work::is_only_thread(py);
        if !in_place {
            a.unshare()?;
            b.as_mut().map(Self::unshare).transpose()?;
        }
        // SAFETY: nothing else can reach the terms, or else there is no other thread, and this one keeps the lock and
        // runs no Python code until the work is done.
        let (x, y) = unsafe { (a.terms()?, b.as_ref().unwrap_or(&a).terms()?) };
        let work = |context: &mut Context| work(context, x, y);
        if in_place { work::in_context(work).map_err(work::exception) } else { work::run(py, words, work) }
    }

    fn unshare(&mut self) -> PyResult<()> {
        if let Storage::Array { array, shared: shared @ true } = &mut self.0 {
            (*array, *shared) = (convert(array, None, true)?, false);
        }
        Ok(())
    }

    /// # Safety
    /// Nothing may write to the terms while the slice lives.
    unsafe fn terms(&self) -> PyResult<&[T]> {
        match &self.0 {
            Storage::Vector(terms) => Ok(terms),
            // The layout is checked again, since another thread may have set the type or the strides before the copy.
            Storage::Array { array, .. } => {
                let (start, dtype) = (data(array).cast::<T>(), array.dtype());
                if !array.is_c_contiguous() || !start.is_aligned() || dtype.itemsize() != size_of::<T>() {
                    return Err(PyRuntimeError::new_err("an array changed its layout during the call"));
                }
                // SAFETY: the array owns or keeps alive that many terms, and any bits are a value of `T`.
                Ok(unsafe { slice::from_raw_parts(start, array.len()) })
            }
        }
    }
}

/// Returns an aligned `ndarray` in C order, of `dtype` or by default of the array's type. Copies if it must, or if `copy` is set.
fn convert<'py>(
    array: &Bound<'py, PyUntypedArray>,
    dtype: Option<Bound<'py, numpy::PyArrayDescr>>,
    copy: bool,
) -> PyResult<Bound<'py, PyUntypedArray>> {
    let always = npyffi::NPY_ARRAY_IN_ARRAY | npyffi::NPY_ARRAY_FORCECAST | npyffi::NPY_ARRAY_ENSUREARRAY;
    let flags = always | if copy { npyffi::NPY_ARRAY_ENSURECOPY } else { 0 };
    let (py, dtype) = (array.py(), dtype.unwrap_or_else(|| array.dtype()));
    // SAFETY: the call takes over the reference to the type. It returns a new reference to an array, or null with an
    // exception set.
    unsafe {
        let converted = PY_ARRAY_API.PyArray_FromArray(py, array.as_array_ptr(), dtype.into_dtype_ptr(), flags);
        Ok(Bound::from_owned_ptr_or_err(py, converted)?.cast_into_unchecked())
    }
}

fn data(array: &Bound<PyUntypedArray>) -> *const u8 {
    // SAFETY: the array is alive.
    unsafe { (*npyffi::_PyArray_GET_ITEM_DATA(array.as_array_ptr())).data.cast() }
}
