//! Exact and wrapping products, from the caller's types to columns and back.

use super::column::{Column, Loaded, Output, Ring, Table};
use super::route::{Bounded, Transformed, product_bits};
use super::{Part, short, uneven};
use crate::engine::plan::check_len;
use crate::number::Integer;
use crate::system::memory;
use crate::{Context, Error};
use alloc::vec::Vec;

/// One product that a caller has asked for.
pub struct Request<'a, T> {
    pub a: &'a [T],
    pub b: &'a [T],
    pub part: Part,
    /// The transforms of `b`.
    pub kept: Option<&'a Transformed>,
}

impl<'a, T: Integer> Request<'a, T> {
    pub fn new(a: &'a [T], b: &'a [T], part: Part) -> Self {
        Self { a: part.relevant(a), b: part.relevant(b), part, kept: None }
    }

    pub fn len(&self) -> Result<usize, Error> {
        let len = self.part.len(self.a.len(), self.b.len());
        check_len(len, 0).map(|()| len)
    }

    /// Calls `work` on both operands as columns. A square is loaded once.
    pub fn with_columns<R>(
        &self,
        context: &mut Context,
        ring: Ring,
        load: impl Fn(&'a [T]) -> Result<Loaded<'a>, Error>,
        work: impl FnOnce(&mut Context, (Bounded, Bounded)) -> Result<R, Error>,
    ) -> Result<R, Error> {
        let (first, second) = (load(self.a)?, (!core::ptr::eq(self.a, self.b)).then(|| load(self.b)).transpose()?);
        let a = Bounded::new(context, first.column(), ring);
        let b = second.as_ref().map_or(a, |second| Bounded::new(context, second.column(), ring));
        work(context, (a, b))
    }

    /// Computes a product in `ring` straight into primitives of up to 64 bits.
    pub fn fill_words<Out: Integer>(
        &self,
        context: &mut Context,
        operands: (Bounded, Bounded),
        ring: Ring,
    ) -> Result<Vec<Out>, Error> {
        let mut out = Out::zeros(self.len()?)?;
        let bytes = Out::memory_mut(&mut out).expect("the output is of words");
        context.multiply_part(operands, self.kept, ring, self.part, Output { bytes, size: size_of::<Out>() })?;
        Ok(out)
    }

    /// Computes a product in `ring` into a table of coefficients of `bits` bits besides the sign.
    pub fn fill_table(
        &self,
        context: &mut Context,
        operands: (Bounded, Bounded),
        ring: Ring,
        bits: u64,
    ) -> Result<Table, Error> {
        let mut table = Table::new(self.len()?, bits)?;
        context.multiply_part(operands, self.kept, ring, self.part, table.output())?;
        Ok(table)
    }

    /// A `b` such that every coefficient is below 2^`b` in magnitude.
    fn bits(&self, (a, b): (Bounded, Bounded)) -> u64 {
        product_bits(a.bits, b.bits, self.part.terms(a.len(), b.len()))
    }

    pub fn exact<Out: Integer>(&self, context: &mut Context) -> Result<Vec<Out>, Error> {
        let fit = |_: &mut Context, index, negative, magnitude: &[u64]| {
            Out::from_magnitude(negative, magnitude).ok_or(Error::Overflow { index, output: Out::NAME })
        };
        if T::memory(&[]).is_none() {
            return self.map_exact(context, fit);
        }
        self.with_columns(context, Ring::Wrapping, Loaded::new, |context, operands| {
            let (bits, room) = (self.bits(operands), 8 * size_of::<Out>() as u64 - Out::SIGNED as u64);
            if Out::memory(&[]).is_some() && bits <= room && (Out::SIGNED || !T::SIGNED) {
                return self.fill_words(context, operands, Ring::Wrapping);
            }
            let mut table = self.fill_table(context, operands, Ring::Wrapping, bits)?;
            convert(context, table.limbs.len(), table.drain(), fit)
        })
    }

    /// Hands the index, sign and magnitude of each exact coefficient to `finish`. `T` is wider than a word.
    pub fn map_exact<Out: Integer>(
        &self,
        context: &mut Context,
        finish: impl FnMut(&mut Context, usize, bool, &[u64]) -> Result<Out, Error>,
    ) -> Result<Vec<Out>, Error> {
        let widest = |values: &[T]| values.iter().map(T::bit_length).max().unwrap_or(0);
        let (a_bits, b_bits, len) = (widest(self.a), widest(self.b), self.len()?);
        let mut table = if let Some(table) = short::mul(self.a, self.b, a_bits.max(b_bits), self.part, len)? {
            table
        } else if a_bits.max(b_bits) > uneven::ALWAYS_EVEN_BITS
            && let Some(sums) = uneven::mul(context, self.a, self.b, self.part, len)?
        {
            let limbs = sums.iter().map(|sum| sum.magnitude.len()).sum();
            return convert(context, limbs, sums.iter().map(|sum| (sum.negative, &sum.magnitude[..])), finish);
        } else {
            let load = |values: &'a [T]| {
                let bits = if core::ptr::eq(values, self.a) { a_bits } else { b_bits };
                Table::of(values.iter(), bits).map(Loaded::Owned)
            };
            self.with_columns(context, Ring::Wrapping, load, |context, operands| {
                self.fill_table(context, operands, Ring::Wrapping, self.bits(operands))
            })?
        };
        convert(context, table.limbs.len(), table.drain(), finish)
    }

    /// Every operand is read as signed, which makes small negative values cheap in unsigned types too.
    pub fn wrapping(&self, context: &mut Context) -> Result<Vec<T>, Error> {
        let load = |values: &'a [T]| match T::memory(values) {
            Some(bytes) => Ok(Loaded::Borrowed(Column { bytes, size: size_of::<T>(), signed: true })),
            None => Table::of(values.iter(), 127).map(Loaded::Owned),
        };
        self.with_columns(context, Ring::Wrapping, load, |context, operands| {
            if T::memory(&[]).is_some() {
                return self.fill_words(context, operands, Ring::Wrapping);
            }
            let table = self.fill_table(context, operands, Ring::Wrapping, 127)?;
            memory::collect(
                table.limbs.as_chunks().0.iter().map(|&[low, high]| T::wrap((high as u128) << 64 | low as u128)),
            )
        })
    }
}

/// Converts coefficients of `limbs` limbs in all.
fn convert<'a, Out: Integer>(
    context: &mut Context,
    limbs: usize,
    coefficients: impl ExactSizeIterator<Item = (bool, &'a [u64])>,
    mut finish: impl FnMut(&mut Context, usize, bool, &[u64]) -> Result<Out, Error>,
) -> Result<Vec<Out>, Error> {
    let mut out = memory::with_capacity(coefficients.len())?;
    if Out::BYTES.is_none() {
        // Each big integer is a block of the heap, with about four words of overhead.
        memory::probe(limbs.saturating_add(coefficients.len().saturating_mul(4)))?;
    }
    for (index, (negative, magnitude)) in coefficients.enumerate() {
        out.push(finish(context, index, negative, magnitude)?);
    }
    Ok(out)
}
