//! The Rust types that hold the terms of a polynomial.

use crate::integer::{Int, from_limbs};
use crate::memory;
use crate::raw::{arrays::Contiguous, objects};
use num_bigint::{BigInt, Sign};
use numpy::{PyArrayDescrMethods, PyUntypedArray, PyUntypedArrayMethods};
use pyo3::prelude::*;
use std::any::Any;

pub trait Term: cyclotome::Coefficient {
    /// The least and the greatest value, if the type is a word.
    const ENDS: Option<[i128; 2]> = None;

    /// Converts a value that fits.
    fn of(value: i128) -> Self;
    fn to_i128(&self) -> Option<i128>;
    fn to_python<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>>;

    /// The bytes that a clone allocates.
    fn heap_bytes(&self) -> usize {
        0
    }

    /// Converts an array of integers or booleans that all fit.
    fn of_array<'py>(array: &Bound<'py, PyUntypedArray>) -> PyResult<Contiguous<'py, Self>> {
        fn widen<T: Term, W: Term + Copy + Into<i128>>(array: &Bound<PyUntypedArray>) -> PyResult<Vec<T>> {
            let work = |_: &mut _, words: &[W], _: &[W]| Ok(of_all(words)?);
            Contiguous::read(array.py(), (W::of_array(array)?, None), array.len(), work)
        }
        if array.dtype().kind() == b'u' { widen::<Self, u64>(array) } else { widen::<Self, i64>(array) }.map(Into::into)
    }
}

/// Converts words that all fit. num-bigint keeps a value of one limb in place, so only the vector is allocated.
pub fn of_all<T: Term>(words: &[impl Copy + Into<i128>]) -> Result<Vec<T>, memory::Refused> {
    memory::collect(words.iter().map(|&word| T::of(word.into())))
}

/// Returns `value` as a `T` if that is its type, and else gives it back.
pub fn as_type<T: Any, V: Any>(value: V) -> Result<T, V> {
    let mut slot = Some(value);
    let same = (&mut slot as &mut dyn Any).downcast_mut::<Option<T>>().and_then(Option::take);
    same.ok_or_else(|| slot.expect("the value was not taken"))
}

macro_rules! words {
    ($($word:ty),*) => {$(
        impl Term for $word {
            const ENDS: Option<[i128; 2]> = Some([Self::MIN as i128, Self::MAX as i128]);

            fn of(value: i128) -> Self {
                value as Self
            }

            fn to_i128(&self) -> Option<i128> {
                Some((*self).into())
            }

            fn to_python<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
                i128::from(*self).to_python(py)
            }

            fn of_array<'py>(array: &Bound<'py, PyUntypedArray>) -> PyResult<Contiguous<'py, Self>> {
                Contiguous::of_array(array)
            }
        }
    )*};
}
words!(i32, u32, i64, u64);

impl Term for i128 {
    fn of(value: i128) -> Self {
        value
    }

    fn to_i128(&self) -> Option<i128> {
        Some(*self)
    }

    #[inline]
    fn to_python<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        match i64::try_from(*self) {
            Ok(value) => objects::int(py, value),
            Err(_) => from_limbs(py, *self < 0, &[self.unsigned_abs() as u64, (self.unsigned_abs() >> 64) as u64]),
        }
    }
}

impl Term for BigInt {
    fn of(value: i128) -> Self {
        value.into()
    }

    fn to_i128(&self) -> Option<i128> {
        self.try_into().ok()
    }

    fn heap_bytes(&self) -> usize {
        big_bytes(self.bits() as usize)
    }

    fn to_python<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        match self.to_i128() {
            Some(value) => value.to_python(py),
            None => from_limbs(py, self.sign() == Sign::Minus, &memory::collect(self.iter_u64_digits())?),
        }
    }
}

/// The bytes that `big` allocates for a number of so many bits, with the allocator's own share.
pub fn big_bytes(bits: usize) -> usize {
    if bits < 64 { 0 } else { bits / 8 + 48 }
}

/// Converts an `int`. Call `memory::probe` first, for twice its `big_bytes`.
pub fn big(int: &Int) -> PyResult<BigInt> {
    if let Some(value) = int.to_i64() {
        return Ok(value.into());
    }
    let halves = {
        let limbs = int.magnitude()?;
        memory::collect((0..2 * limbs.len()).map(|i| (limbs[i / 2] >> (i % 2 * 32)) as u32))?
    };
    Ok(BigInt::from_slice(if int.is_negative() { Sign::Minus } else { Sign::Plus }, &halves))
}
