//! Sequences and arrays, on the way in.

use crate::integer::{Int, inexact};
use crate::raw::arrays::Contiguous;
use crate::term::{self, Term};
use crate::{memory, work};
use num_bigint::BigInt;
use numpy::{PyArrayDescrMethods, PyUntypedArray, PyUntypedArrayMethods};
use pyo3::exceptions::{PyMemoryError, PyOverflowError, PyTypeError, PyValueError};
use pyo3::types::{PyBool, PyList, PyMemoryView, PySequence, PyString, PyTuple, PyType};
use pyo3::{intern, prelude::*};

/// The least and the greatest value that terms may have.
#[derive(Clone, Copy)]
pub struct Bounds {
    least: i128,
    greatest: i128,
}

impl Bounds {
    pub const ZERO: Self = Self { least: 0, greatest: 0 };

    /// Also admits the `value`.
    pub fn with(self, value: i128) -> Self {
        Self { least: self.least.min(value), greatest: self.greatest.max(value) }
    }

    pub fn union(self, other: Self) -> Self {
        self.with(other.least).with(other.greatest)
    }

    /// The range of an integer or boolean type of numpy's, and `None` for others.
    pub fn of_dtype(dtype: &Bound<numpy::PyArrayDescr>) -> Option<Self> {
        let bits = 8 * dtype.itemsize();
        match dtype.kind() {
            b'b' => Some(Self::ZERO.with(1)),
            b'i' if bits <= 64 => Some(Self { least: -1 << (bits - 1), greatest: (1 << (bits - 1)) - 1 }),
            b'u' if bits <= 64 => Some(Self::ZERO.with((1 << bits) - 1)),
            _ => None,
        }
    }

    pub fn contains(self, value: i128) -> bool {
        (self.least..=self.greatest).contains(&value)
    }

    pub fn fit<T: TryFrom<i128>>(self) -> bool {
        T::try_from(self.least).is_ok() && T::try_from(self.greatest).is_ok()
    }
}

pub enum Terms<'py> {
    /// Of integers or booleans.
    Array(Bound<'py, PyUntypedArray>, Bounds),
    Words(Vec<i64>, Bounds),
    /// Some of these exceed `i64`.
    Big(Vec<BigInt>),
}

pub struct Operand<'py> {
    pub terms: Terms<'py>,
    /// It has at least one axis, and none is empty.
    pub shape: Vec<usize>,
    pub is_array: bool,
}

impl<'py> Operand<'py> {
    /// Reads the argument of this `name`.
    pub fn new(object: &Bound<'py, PyAny>, name: &str) -> PyResult<Self> {
        let array = as_array(object)?;
        let terms = match &array {
            Some(array) => Terms::of_array(array, name)?,
            // Before Python 3.10, `array.array` is a buffer but no `Sequence`.
            None if object.is_instance_of::<PySequence>() || PyMemoryView::from(object).is_ok() => {
                Terms::of_sequence(object)?
            }
            None => {
                let kind = object.get_type().name()?;
                return Err(PyTypeError::new_err(format!("{name} must be a list or an array of integers, not {kind}")));
            }
        };
        let shape = match (&array, &terms) {
            (Some(array), _) if array.ndim() > 0 => array.shape().to_vec(),
            (_, Terms::Array(array, _)) => vec![array.len()],
            (_, Terms::Words(terms, _)) => vec![terms.len()],
            (_, Terms::Big(terms)) => vec![terms.len()],
        };
        if shape.contains(&0) {
            return Err(PyValueError::new_err(format!("{name} cannot be empty")));
        }
        Ok(Self { terms, shape, is_array: array.is_some() })
    }
}

impl<'py> Terms<'py> {
    fn of_array(array: &Bound<'py, PyUntypedArray>, name: &str) -> PyResult<Self> {
        let (py, dtype) = (array.py(), array.dtype());
        match (Bounds::of_dtype(&dtype), dtype.kind()) {
            // Only a view that repeats its terms can be so long. numpy would refuse its copy with a `ValueError`.
            _ if array.len() > isize::MAX as usize / size_of::<u64>() => Err(too_long()),
            (Some(bounds), _) => Ok(Self::Array(array.clone(), bounds)),
            (_, b'O') => Self::of_sequence(&array.call_method0(intern!(py, "ravel"))?),
            (_, b'f' | b'c') => Err(inexact(&format!("an array of {dtype}"))),
            _ => Err(PyTypeError::new_err(format!("{name} must hold integers, booleans or objects, not {dtype}"))),
        }
    }

    fn of_sequence(sequence: &Bound<'py, PyAny>) -> PyResult<Self> {
        let overflows = |error: &PyErr| error.is_instance_of::<PyOverflowError>(sequence.py());
        let len = sequence.len().map_err(|error| if overflows(&error) { too_long() } else { error })?;
        let (mut words, mut bounds, mut items) = (memory::with_capacity(len)?, Bounds::ZERO, sequence.try_iter()?);
        while let Some(item) = items.next() {
            let int = term_of(&item?)?;
            let Some(word) = int.to_i64() else {
                return Self::of_big(&words, std::iter::once(Ok(int)).chain(items.map(|item| term_of(&item?))));
            };
            memory::reserve(&mut words, 1)?;
            words.push(word);
            bounds = bounds.with(word.into());
        }
        Ok(Self::Words(words, bounds))
    }

    /// A list may refer to one long `int` many times, so the whole size is found before any is copied.
    fn of_big(first: &[i64], rest: impl Iterator<Item = PyResult<Int<'py>>>) -> PyResult<Self> {
        let (mut ints, mut total, mut largest) = (Vec::new(), 0usize, 0);
        for int in rest {
            let int = int?;
            let bytes = term::big_bytes(int.bit_length()?);
            (total, largest) = (total.saturating_add(bytes), largest.max(bytes));
            memory::reserve(&mut ints, 1)?;
            ints.push(int);
        }
        let mut terms = memory::with_capacity(first.len() + ints.len())?;
        terms.extend(first.iter().copied().map(BigInt::from));
        memory::probe(total.saturating_add(largest))?;
        for int in &ints {
            terms.push(term::big(int)?);
        }
        Ok(Self::Big(terms))
    }

    /// Returns `None` for big terms.
    pub fn bounds(&self) -> Option<Bounds> {
        match self {
            Self::Array(_, bounds) | Self::Words(_, bounds) => Some(*bounds),
            Self::Big(_) => None,
        }
    }

    /// The words that big terms hold beyond one each.
    pub fn extra_words(&self) -> usize {
        match self {
            Self::Big(terms) => terms.iter().map(|term| (term.bits() / 64) as usize).sum(),
            _ => 0,
        }
    }

    /// Converts terms that all fit `T`. Big ones fit only `BigInt`.
    pub fn into_contiguous<T: Term>(self) -> PyResult<Contiguous<'py, T>> {
        match self {
            Self::Array(array, _) => T::of_array(&array),
            Self::Words(words, _) => Ok(term::as_type(words).or_else(|words| term::of_all::<T>(&words))?.into()),
            Self::Big(terms) => Ok(term::as_type::<Vec<T>, _>(terms).expect("only BigInt holds big terms").into()),
        }
    }
}

fn too_long() -> PyErr {
    PyMemoryError::new_err("an operand has more terms than any memory holds")
}

fn term_of<'py>(item: &Bound<'py, PyAny>) -> PyResult<Int<'py>> {
    Int::new(item).or_else(|error| {
        let py = item.py();
        if numpy_type(py, intern!(py, "bool_"))?.is_some_and(|boolean| item.get_type().is(boolean)) {
            Int::new(PyBool::new(py, item.is_truthy()?).as_any())
        } else if item.len().is_ok() && !item.is_instance_of::<PyString>() {
            Err(PyTypeError::new_err("a term is a sequence; for several axes, pass numpy.array(terms, dtype=object)"))
        } else {
            Err(error)
        }
    })
}

/// Returns one of numpy's types, without importing numpy: if that is not loaded, no object has the type.
fn numpy_type<'py>(py: Python<'py>, name: &Bound<'py, PyString>) -> PyResult<Option<Bound<'py, PyType>>> {
    Ok(work::loaded(py, intern!(py, "numpy"))?.and_then(|numpy| numpy.getattr(name).ok()?.cast_into().ok()))
}

/// Returns the object if it is an array, or the array that it converts itself to, as a table of pandas does.
fn as_array<'py>(object: &Bound<'py, PyAny>) -> PyResult<Option<Bound<'py, PyUntypedArray>>> {
    let py = object.py();
    if object.is_instance_of::<PyList>() || object.is_instance_of::<PyTuple>() {
        Ok(None)
    } else if numpy_type(py, intern!(py, "ndarray"))?.is_some_and(|ndarray| object.get_type().is(ndarray)) {
        Ok(Some(object.cast()?.clone()))
    } else if object.hasattr(intern!(py, "__array__"))? {
        Ok(Some(work::imported(py, "numpy")?.call_method1(intern!(py, "asarray"), (object,))?.cast_into()?))
    } else {
        Ok(None)
    }
}
