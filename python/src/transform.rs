//! Number-theoretic transforms, in natural order.

use crate::convolve::{Convolution, Product, positive, with_terms};
use crate::integer::{Int, from_limbs};
use crate::layout::Mode;
use crate::operand::{Bounds, Operand, Terms};
use crate::output::Output;
use crate::raw::objects;
use crate::term::{self, Term};
use crate::{memory, work};
use cyclotome::ntt::{Plan, WidePlan};
use cyclotome::{Error, Word};
use num_bigint::BigInt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use std::{any::Any, cell::Cell};

/// The most limbs in a prime.
const LIMBS: usize = 6;
/// The longest plan that a thread keeps for its next call.
const KEPT_LEN: usize = 1 << 20;

/// Returns the transform of a modulo prime: term k is the sum of a[j] * w**(j * k).
///
/// w is g**((prime - 1) // len(a)) for the least primitive root g, as in sympy.ntt. The length must divide prime - 1, and
/// nothing is padded.
///
/// A prime of 65 to 384 bits needs a length that is a power of two. Its g is the least number that is no q-th power for any
/// prime q < 4096 that divides prime - 1, which is nearly always the least primitive root.
///
/// A list gives a list. An array gives the first of int64, uint64 and object that holds every residue.
/// Raises ValueError if prime is not prime, or the length does not suit it.
///
/// >>> cyclotome.ntt([4, 3, 5, 6], 17)
/// [1, 11, 0, 4]
#[pyfunction]
pub fn ntt<'py>(a: &Bound<'py, PyAny>, prime: Int<'py>) -> PyResult<Bound<'py, PyAny>> {
    transform(a, &prime, Direction::Forward)
}

/// Undoes ntt, and takes and gives the same types.
///
/// >>> cyclotome.intt([1, 11, 0, 4], 17)
/// [4, 3, 5, 6]
#[pyfunction]
pub fn intt<'py>(a: &Bound<'py, PyAny>, prime: Int<'py>) -> PyResult<Bound<'py, PyAny>> {
    transform(a, &prime, Direction::Inverse)
}

#[derive(Clone, Copy)]
enum Direction {
    Forward,
    Inverse,
}

fn transform<'py>(a: &Bound<'py, PyAny>, prime: &Int<'py>, direction: Direction) -> PyResult<Bound<'py, PyAny>> {
    let (py, modulus, a) = (a.py(), positive(prime, "prime")?, Operand::new(a, "a")?);
    let ((&[len], ..=384), is_array) = ((&a.shape[..], modulus.bits()), a.is_array) else {
        let fault = if a.shape.len() > 1 { "a must have one axis" } else { "prime must be below 2**384" };
        return Err(PyValueError::new_err(fault));
    };
    let (prime, bits) = (limbs::<LIMBS>(&modulus), modulus.bits());
    // The product by 1 gives the residues of terms of any type.
    let one = Operand { terms: Terms::Words(vec![1], Bounds::ZERO.with(1)), shape: vec![1], is_array: false };
    let residues = Convolution { a, b: Some(one), mode: Mode::Full, modulus: Some(modulus) }.run(py)?.0;
    let output = match (is_array, bits) {
        (true, 64) => Output::new(py, true, Some(numpy::dtype::<u64>(py).as_any()))?,
        (_, ..64) => Output::new(py, is_array, None)?,
        _ => Output::unbounded(py, is_array),
    };
    match bits {
        ..=32 => output.make(on_words::<u32>(py, residues, prime[0], direction)?, &[len]),
        33..=64 => output.make(on_words::<u64>(py, residues, prime[0], direction)?, &[len]),
        // Only 4 and 6 limbs are compiled, since converting the terms takes far longer than their transform.
        65..=256 => output.of_ints(on_limbs::<4>(py, residues, &prime, direction)?),
        _ => output.of_ints(on_limbs::<LIMBS>(py, residues, &prime, direction)?),
    }
}

fn on_words<W: Word + Term>(py: Python, residues: Product, prime: u64, direction: Direction) -> PyResult<Vec<W>> {
    let mut data: Vec<W> = with_terms!(residues, terms => term::as_type(terms).or_else(|terms| {
        memory::collect(terms.iter().map(|term| W::of(term.to_i128().expect("a residue fits a word"))))
    }))?;
    work::run(py, data.len(), |_| {
        let plan = kept_plan(data.len(), &[prime], |len| Plan::cyclic(len, W::of(prime.into())))?;
        match direction {
            Direction::Forward => plan.try_forward(&mut data),
            Direction::Inverse => plan.try_inverse(&mut data),
        }
    })?;
    Ok(data)
}

/// Returns a list. The prime fits `N` limbs.
fn on_limbs<'py, const N: usize>(
    py: Python<'py>,
    residues: Product,
    prime: &[u64; LIMBS],
    direction: Direction,
) -> PyResult<Bound<'py, PyAny>> {
    let mut data = match residues {
        Product::Big(terms) => memory::collect(terms.iter().map(limbs::<N>)),
        narrow => with_terms!(narrow, terms => {
            memory::collect(terms.iter().map(|term| limbs(&term.to_i128().expect("the type is primitive").into())))
        }),
    }?;
    work::run(py, 4 * N * data.len(), |_| {
        let plan = kept_plan(data.len(), prime, |len| WidePlan::cyclic(len, std::array::from_fn(|i| prime[i])))?;
        match direction {
            Direction::Forward => plan.forward(&mut data),
            Direction::Inverse => plan.inverse(&mut data),
        }
        Ok(())
    })?;
    objects::list(py, data.iter().map(|limbs| from_limbs(py, false, limbs)))
}

/// The limbs of a natural number that fits them.
fn limbs<const N: usize>(value: &BigInt) -> [u64; N] {
    let mut digits = value.iter_u64_digits();
    std::array::from_fn(|_| digits.next().unwrap_or(0))
}

/// Returns this thread's last plan if it has this length and prime, and else makes one. Planning takes longer than a transform.
fn kept_plan<P: Any + Clone>(
    len: usize,
    prime: &[u64],
    make: impl FnOnce(usize) -> Result<P, Error>,
) -> Result<P, Error> {
    struct Kept {
        len: usize,
        prime: Vec<u64>,
        plan: Box<dyn Any>,
    }
    thread_local! {
        static LAST: Cell<Option<Kept>> = const { Cell::new(None) };
    }
    let last = LAST.try_with(Cell::take).ok().flatten().filter(|last| last.len == len && last.prime == prime);
    let kept = match last {
        Some(last) => last,
        None => Kept { len, prime: prime.to_vec(), plan: Box::new(make(len)?) },
    };
    let plan = kept.plan.downcast_ref::<P>().expect("the prime decides the type of a plan").clone();
    let _ = LAST.try_with(|cell| cell.set((len <= KEPT_LEN).then_some(kept)));
    Ok(plan)
}
