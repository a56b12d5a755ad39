//! Products of polynomials, and the choice of their types.

use crate::integer::Int;
use crate::layout::{Layout, Mode};
use crate::memory;
use crate::operand::{Bounds, Operand};
use crate::output::Output;
use crate::raw::arrays::Contiguous;
use crate::term::{self, Term};
use cyclotome::{Context, Error};
use num_bigint::{BigInt, Sign};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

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
    memory::probe(2 * term::big_bytes(int.bit_length()?))?;
    let value = term::big(int)?;
    if value.sign() == Sign::Plus { Ok(value) } else { Err(PyValueError::new_err(format!("{name} must be positive"))) }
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
            None => narrowest(context, &layout, a, b),
        })?;
        Ok((product, layout.shape()))
    }
}

/// Tries `i64`, then `i128`, then `BigInt`, until the exact terms fit. It starts with a type as wide as the operands'.
fn narrowest<T: Term>(context: &mut Context, layout: &Layout, a: &[T], b: &[T]) -> Result<Product, Error> {
    let fits = |result: &Result<Product, Error>| !matches!(result, Err(Error::Overflow { .. }));
    if size_of::<T>() <= size_of::<u64>() {
        let narrow = layout.exact(context, a, b).map(Product::I64);
        if fits(&narrow) {
            return narrow;
        }
    }
    if size_of::<T>() <= size_of::<i128>() {
        let double = layout.exact(context, a, b).map(Product::I128);
        if fits(&double) {
            return double;
        }
    }
    layout.exact(context, a, b).map(Product::Big)
}
