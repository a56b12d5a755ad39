//! Products of polynomials: the choice of types, and numpy's modes.

use crate::integer::Int;
use crate::operand::{Bounds, Operand};
use crate::output::Output;
use crate::raw::arrays::Contiguous;
use crate::term::{self, Term};
use crate::work;
use cyclotome::{Context, Error, poly::Part};
use num_bigint::{BigInt, Sign};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use std::ops::Range;

/// Returns the exact convolution of a and b: the coefficients of their product as polynomials.
///
/// a and b are lists of integers of any size, or numpy arrays of an integer, boolean or object type with equally many axes.
/// Two lists give a list, and otherwise the result is an array.
///
/// mode is "full", "same" or "valid", as for numpy.convolve, and applies to each axis.
/// modulus is any positive integer. With it, the terms of the result are from 0 to modulus - 1.
/// dtype is the integer type of the result: by default int64 for an array. With object, terms may have any size.
///
/// Raises OverflowError if a term does not fit dtype, TypeError for floats, and ValueError for an empty operand.
///
/// >>> cyclotome.convolve([1, 2, 3], [1, -1])
/// [1, 1, 1, -3]
/// >>> cyclotome.convolve([1, 2, 3], [1, -1], mode="same", modulus=7)
/// [1, 1, 1]
#[pyfunction]
#[pyo3(
    signature = (a, b, mode = Mode::Full, modulus = None, dtype = None),
    text_signature = "(a, b, mode='full', modulus=None, dtype=None)"
)]
pub fn convolve<'py>(
    a: &Bound<'py, PyAny>,
    b: &Bound<'py, PyAny>,
    mode: Mode,
    modulus: Option<Int<'py>>,
    dtype: Option<&Bound<'py, PyAny>>,
) -> PyResult<Bound<'py, PyAny>> {
    let py = a.py();
    let modulus = modulus.map(|modulus| positive(&modulus, "modulus")).transpose()?;
    let (a, b) = (Operand::new(a, "a")?, (!a.is(b)).then(|| Operand::new(b, "b")).transpose()?);
    let output = Output::new(py, a.is_array || b.as_ref().is_some_and(|b| b.is_array), dtype)?;
    let (product, shape) = Convolution { a, b, mode, modulus }.run(py)?;
    with_terms!(product, terms => output.make(terms, &shape))
}

/// Converts the argument of this `name`.
pub fn positive(int: &Int, name: &str) -> PyResult<BigInt> {
    work::probe(2 * term::big_bytes(int.bit_length()?))?;
    let value = term::big(int)?;
    if value.sign() == Sign::Plus { Ok(value) } else { Err(PyValueError::new_err(format!("{name} must be positive"))) }
}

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

/// The terms of a result, in the type that they were computed in.
pub enum Product {
    I32(Vec<i32>),
    U32(Vec<u32>),
    I64(Vec<i64>),
    U64(Vec<u64>),
    I128(Vec<i128>),
    Big(Vec<BigInt>),
}

/// Evaluates an expression on the terms of a `Product`, whatever their type.
macro_rules! with_terms {
    ($product:expr, $terms:pat => $work:expr) => {
        match $product {
            $crate::convolve::Product::I32($terms) => $work,
            $crate::convolve::Product::U32($terms) => $work,
            $crate::convolve::Product::I64($terms) => $work,
            $crate::convolve::Product::U64($terms) => $work,
            $crate::convolve::Product::I128($terms) => $work,
            $crate::convolve::Product::Big($terms) => $work,
        }
    };
}
pub(crate) use with_terms;

pub struct Convolution<'py> {
    pub a: Operand<'py>,
    /// `None` makes it a square, which is cheaper.
    pub b: Option<Operand<'py>>,
    pub mode: Mode,
    pub modulus: Option<BigInt>,
}

impl<'py> Convolution<'py> {
    /// Returns the terms and their shape. The library takes both operands and the modulus in one type: the narrowest that
    /// holds them all.
    pub fn run(self, py: Python<'py>) -> PyResult<(Product, Vec<usize>)> {
        match self.bounds() {
            Some(bounds) if bounds.fit::<i32>() => self.run_as(py, Product::I32),
            Some(bounds) if bounds.fit::<u32>() => self.run_as(py, Product::U32),
            Some(bounds) if bounds.fit::<i64>() => self.run_as(py, Product::I64),
            Some(bounds) if bounds.fit::<u64>() => self.run_as(py, Product::U64),
            Some(_) => self.run_as(py, Product::I128),
            None => self.run_as(py, Product::Big),
        }
    }

    fn bounds(&self) -> Option<Bounds> {
        let modulus = self.modulus.as_ref().map_or(Some(0), Term::to_i128)?;
        Some(self.a.terms.bounds()?.union(self.b.as_ref().unwrap_or(&self.a).terms.bounds()?).with(modulus))
    }

    fn run_as<T: Term>(self, py: Python<'py>, residues: fn(Vec<T>) -> Product) -> PyResult<(Product, Vec<usize>)> {
        let Self { a, b, mode, modulus } = self;
        let b_extra = b.as_ref().map_or(0, |b| b.terms.extra_words());
        let (b_terms, b_shape) = b.map(|b| (b.terms, b.shape)).unzip();
        let layout = Layout::new(&a.shape, b_shape.as_ref().unwrap_or(&a.shape), mode)?;
        // One big term lengthens as many terms of the result as the other operand has.
        let extra_words = a.terms.extra_words() + b_extra + modulus.as_ref().map_or(0, |m| m.bits() as usize / 64);
        let words = layout.full_len().saturating_mul(1 + extra_words);
        let modulus = modulus.map(|m| term::as_type(m).unwrap_or_else(|m| T::of(m.to_i128().expect("it fits T"))));
        let terms = (a.terms.into_contiguous()?, b_terms.map(|terms| terms.into_contiguous()).transpose()?);
        let product = Contiguous::read(py, terms, words, |context, a: &[T], b: &[T]| match modulus {
            Some(modulus) => layout.reduced(context, a, b, modulus).map(residues),
            None => layout.narrowest(context, a, b),
        })?;
        Ok((product, layout.axes().map(|(window, _)| window.len()).collect()))
    }
}

/// The shapes of the operands, which have equally many axes, and the part of their product that is wanted.
struct Layout<'a> {
    a: &'a [usize],
    b: &'a [usize],
    mode: Mode,
}

impl<'a> Layout<'a> {
    fn new(a: &'a [usize], b: &'a [usize], mode: Mode) -> PyResult<Self> {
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

    fn full_len(&self) -> usize {
        self.axes().fold(1, |len, (_, axis)| len.saturating_mul(axis))
    }

    /// The library's part for operands of these lengths, if they have one axis and it has a part for the mode.
    fn part(&self, a_len: usize, b_len: usize) -> Option<Part> {
        match self.mode {
            _ if self.a != [a_len] || self.b != [b_len] => None,
            Mode::Full => Some(Part::Full),
            Mode::Valid => Some(Part::Middle),
            Mode::Same => None,
        }
    }

    /// The exact terms, in the first of three types that holds them. Words seldom need more than one attempt.
    fn narrowest<T: Term>(&self, context: &mut Context, a: &[T], b: &[T]) -> Result<Product, Error> {
        let fits = |result: &Result<Product, Error>| !matches!(result, Err(Error::Overflow { .. }));
        if size_of::<T>() <= size_of::<u64>() {
            let narrow = self.exact(context, a, b).map(Product::I64);
            if fits(&narrow) {
                return narrow;
            }
        }
        if size_of::<T>() <= size_of::<i128>() {
            let double = self.exact(context, a, b).map(Product::I128);
            if fits(&double) {
                return double;
            }
        }
        self.exact(context, a, b).map(Product::Big)
    }

    fn exact<T: Term, Out: Term>(&self, context: &mut Context, a: &[T], b: &[T]) -> Result<Vec<Out>, Error> {
        if let Some(part) = self.part(a.len(), b.len()) {
            return context.poly_mul_part(a, b, part);
        }
        context.poly_mul_multivariate(a, self.a, b, self.b).map(|terms| self.cropped(terms))
    }

    fn reduced<T: Term>(&self, context: &mut Context, a: &[T], b: &[T], modulus: T) -> Result<Vec<T>, Error> {
        if let Some(part) = self.part(a.len(), b.len()) {
            return context.poly_mul_part_mod(a, b, part, modulus);
        }
        context.poly_mul_multivariate_mod(a, self.a, b, self.b, modulus).map(|terms| self.cropped(terms))
    }

    /// Keeps the wanted terms of the full product.
    fn cropped<T>(&self, mut terms: Vec<T>) -> Vec<T> {
        let mut stride = 1;
        for (window, len) in self.axes().rev() {
            if window.len() < len {
                let (kept, mut places) = (window.start * stride..window.end * stride, (0..len * stride).cycle());
                terms.retain(|_| places.next().is_some_and(|place| kept.contains(&place)));
                terms.shrink_to_fit();
            }
            stride *= window.len();
        }
        terms
    }
}
