//! numpy's modes: which of the library's products holds the wanted terms, and where they lie in it.

use crate::term::Term;
use crate::{memory, work};
use cyclotome::{Context, Error, poly::Part};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use std::ops::Range;

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    Full,
    Same,
    Valid,
}

impl<'py> FromPyObject<'_, 'py> for Mode {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        match &*object.cast::<pyo3::types::PyString>()?.to_cow()? {
            "full" => Ok(Self::Full),
            "same" => Ok(Self::Same),
            "valid" => Ok(Self::Valid),
            _ => Err(PyValueError::new_err(format!("mode must be 'full', 'same' or 'valid', not {}", object.repr()?))),
        }
    }
}

impl Mode {
    /// The wanted places along an axis of the full product, given the operands' lengths along it.
    fn window(self, a: usize, b: usize) -> Range<usize> {
        let (short, long) = (a.min(b), a.max(b));
        match self {
            Self::Full => 0..long + short - 1,
            Self::Same => (short - 1) / 2..(short - 1) / 2 + long,
            Self::Valid => short - 1..long,
        }
    }
}

/// The shapes of the operands, which have equally many axes, and the part of their product that is wanted.
pub struct Layout<'a> {
    a: &'a [usize],
    b: &'a [usize],
    mode: Mode,
}

/// The arguments of one of the library's products.
enum Call<'a, T> {
    OneAxis(&'a [T], &'a [T], Part),
    SeveralAxes(&'a [T], &'a [usize], &'a [T], &'a [usize]),
}

impl<'a> Layout<'a> {
    pub fn new(a: &'a [usize], b: &'a [usize], mode: Mode) -> PyResult<Self> {
        if a.len() == b.len() {
            Ok(Self { a, b, mode })
        } else {
            Err(work::exception(Error::AxisCount { first: a.len(), second: b.len() }))
        }
    }

    /// For each axis, the wanted places and the length of the full product.
    fn axes(&self) -> impl DoubleEndedIterator<Item = (Range<usize>, usize)> {
        self.a.iter().zip(self.b).map(|(&a, &b)| (self.mode.window(a, b), a + b - 1))
    }

    /// The shape of the result.
    pub fn shape(&self) -> Vec<usize> {
        self.axes().map(|(window, _)| window.len()).collect()
    }

    pub fn full_len(&self) -> usize {
        self.axes().fold(1, |len, (_, axis)| len.saturating_mul(axis))
    }

    pub fn exact<T: Term, Out: Term>(&self, context: &mut Context, a: &[T], b: &[T]) -> Result<Vec<Out>, Error> {
        self.wanted(a, b, |call| match call {
            Call::OneAxis(a, b, part) => context.poly_mul_part(a, b, part),
            Call::SeveralAxes(a, a_shape, b, b_shape) => context.poly_mul_multivariate(a, a_shape, b, b_shape),
        })
    }

    pub fn reduced<T: Term>(&self, context: &mut Context, a: &[T], b: &[T], modulus: T) -> Result<Vec<T>, Error> {
        self.wanted(a, b, |call| match call {
            Call::OneAxis(a, b, part) => context.poly_mul_part_mod(a, b, part, modulus),
            Call::SeveralAxes(a, a_shape, b, b_shape) => {
                context.poly_mul_multivariate_mod(a, a_shape, b, b_shape, modulus)
            }
        })
    }

    fn wanted<T: Term, Out>(
        &self,
        a: &[T],
        b: &[T],
        multiply: impl FnOnce(Call<T>) -> Result<Vec<Out>, Error>,
    ) -> Result<Vec<Out>, Error> {
        // An array may have been resized since its shape was read.
        for (len, expected) in [(a.len(), self.a.iter().product()), (b.len(), self.b.iter().product())] {
            if len != expected {
                return Err(Error::ShapeMismatch { len, expected });
            }
        }
        let (large, small) = if a.len() < b.len() { ((b, self.b), (a, self.a)) } else { ((a, self.a), (b, self.b)) };
        let is_nested = large.1.iter().zip(small.1).all(|(large, small)| large >= small);
        match (self.mode, self.a.len()) {
            (Mode::Valid, 1) => multiply(Call::OneAxis(a, b, Part::Middle)),
            // With the smaller operand padded to the larger's rows, the middle product has the wanted terms in such rows.
            (Mode::Valid, _) if is_nested => {
                let middle = multiply(Call::OneAxis(large.0, &padded(small.0, small.1, large.1)?, Part::Middle))?;
                Ok(cropped(middle, large.1.iter().zip(small.1).map(|(&large, small)| (0..large - small + 1, large))))
            }
            (_, 1) => Ok(cropped(multiply(Call::OneAxis(a, b, Part::Full))?, self.axes())),
            _ => Ok(cropped(multiply(Call::SeveralAxes(a, self.a, b, self.b))?, self.axes())),
        }
    }
}

/// Moves each term to its place in an array of the `larger` shape, which ends with the last term.
fn padded<T: Term>(terms: &[T], shape: &[usize], larger: &[usize]) -> Result<Vec<T>, Error> {
    let place = |mut index: usize| {
        let (mut place, mut stride) = (0, 1);
        for (len, larger) in shape.iter().zip(larger).rev() {
            (place, index, stride) = (place + index % len * stride, index / len, stride * larger);
        }
        place
    };
    let (mut padded, width) = (memory::with_capacity(place(terms.len() - 1) + 1)?, shape[shape.len() - 1]);
    memory::probe(terms.iter().map(T::heap_bytes).sum())?;
    for (row, terms) in terms.chunks(width).enumerate() {
        padded.resize(place(row * width), T::default());
        padded.extend_from_slice(terms);
    }
    Ok(padded)
}

/// Keeps the terms in the window of each of the `axes`, which come with their lengths. The array may end early.
fn cropped<T>(mut terms: Vec<T>, axes: impl DoubleEndedIterator<Item = (Range<usize>, usize)>) -> Vec<T> {
    let mut stride = 1;
    for (window, len) in axes.rev() {
        if window.len() < len {
            let (kept, mut places) = (window.start * stride..window.end * stride, (0..len * stride).cycle());
            terms.retain(|_| places.next().is_some_and(|place| kept.contains(&place)));
            terms.shrink_to_fit();
        }
        stride *= window.len();
    }
    terms
}
