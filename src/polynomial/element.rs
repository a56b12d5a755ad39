//! The types of terms that an [`Algebra`](super::algebra::Algebra) computes on, and their implementation for words.

use super::product::Request;
use super::recurrence;
use crate::system::memory;
use crate::word::Modulus;
use crate::{Coefficient, Context, Error, Word};
use alloc::vec::Vec;

/// A coefficient of a division, an evaluation, an interpolation or an inverse series: `u32`, `u64`, or `BigUint` of an
/// enabled num-bigint.
///
/// The trait is sealed.
#[diagnostic::on_unimplemented(
    message = "cyclotome cannot use `{Self}` as a residue",
    label = "not `u32`, `u64`, or `BigUint` of an enabled num-bigint",
    note = "the integers of num-bigint 0.4 need cyclotome's feature `num-bigint-04`, and those of 0.5 its feature `num-bigint`"
)]
pub trait Element: Term {}

/// What differs between words and big integers. [`Algebra`](super::algebra::Algebra) has a method of the same name for
/// each operation, and says what it does.
///
/// Operations on big integers allocate, and so can fail. For words the compiler removes the check.
pub trait Term: Coefficient + Ord {
    /// A positive modulus, with whatever speeds up reduction by it.
    type Modulus: Send;

    /// Prepares a positive modulus.
    fn prepare(context: &mut Context, value: Self) -> Result<Self::Modulus, Error>;
    /// The number that was prepared.
    fn value(modulus: &Self::Modulus) -> &Self;
    /// The modulus, if the terms are words.
    fn word(modulus: &Self::Modulus) -> Option<Modulus>;

    fn copy(context: &mut Context, terms: &[Self]) -> Result<Vec<Self>, Error>;
    fn residue(context: &mut Context, modulus: &mut Self::Modulus, x: &Self) -> Result<Self, Error>;
    fn of_word(context: &mut Context, modulus: &mut Self::Modulus, word: u64) -> Result<Self, Error>;
    fn plus(context: &mut Context, modulus: &mut Self::Modulus, x: &Self, y: &Self) -> Result<Self, Error>;
    fn minus(context: &mut Context, modulus: &mut Self::Modulus, x: &Self, y: &Self) -> Result<Self, Error>;
    fn times(context: &mut Context, modulus: &mut Self::Modulus, x: &Self, y: &Self) -> Result<Self, Error>;
    fn inverse(context: &mut Context, modulus: &mut Self::Modulus, x: &Self) -> Result<Self, Error>;
    fn product(context: &mut Context, modulus: &mut Self::Modulus, request: Request<Self>) -> Result<Vec<Self>, Error>;
    fn recur(
        context: &mut Context,
        modulus: &mut Self::Modulus,
        terms: &mut [Self],
        factor: &[Self],
        weights: &[Self],
    ) -> Result<(), Error>;
}

#[diagnostic::do_not_recommend]
impl<W: Word> Element for W {}

impl<W: Word> Term for W {
    type Modulus = (W, Modulus);

    fn prepare(context: &mut Context, value: W) -> Result<(W, Modulus), Error> {
        Ok((value, context.kernels.modulus(value.into())))
    }

    fn value((value, _): &(W, Modulus)) -> &W {
        value
    }

    fn word(&(_, modulus): &(W, Modulus)) -> Option<Modulus> {
        Some(modulus)
    }

    fn copy(_: &mut Context, terms: &[W]) -> Result<Vec<W>, Error> {
        memory::copy(terms)
    }

    #[inline(always)]
    fn residue(_: &mut Context, (_, modulus): &mut (W, Modulus), &x: &W) -> Result<W, Error> {
        Ok(modulus.residue(x.into()))
    }

    #[inline(always)]
    fn of_word(_: &mut Context, (_, modulus): &mut (W, Modulus), word: u64) -> Result<W, Error> {
        Ok(modulus.residue(word))
    }

    #[inline(always)]
    fn plus(_: &mut Context, (_, modulus): &mut (W, Modulus), &x: &W, &y: &W) -> Result<W, Error> {
        Ok(modulus.plus(x, y))
    }

    #[inline(always)]
    fn minus(_: &mut Context, (_, modulus): &mut (W, Modulus), &x: &W, &y: &W) -> Result<W, Error> {
        Ok(modulus.minus(x, y))
    }

    #[inline(always)]
    fn times(_: &mut Context, (_, modulus): &mut (W, Modulus), &x: &W, &y: &W) -> Result<W, Error> {
        Ok(modulus.times(x, y))
    }

    fn inverse(_: &mut Context, (_, modulus): &mut (W, Modulus), &x: &W) -> Result<W, Error> {
        modulus.reciprocal(x)
    }

    fn product(context: &mut Context, (value, _): &mut (W, Modulus), request: Request<W>) -> Result<Vec<W>, Error> {
        request.reduced(context, value)
    }

    fn recur(
        context: &mut Context,
        (_, modulus): &mut (W, Modulus),
        terms: &mut [W],
        factor: &[W],
        weights: &[W],
    ) -> Result<(), Error> {
        recurrence::recur(context.isa, *modulus, terms, factor, weights)
    }
}
