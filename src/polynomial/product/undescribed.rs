//! The routes that are chosen from the lengths alone. Describing so short a product would take much of its time.

use super::part::Part;
use super::{Request, route, schoolbook};
use crate::engine::array::{Array, ArrayMut, Domain};
use crate::engine::array_ends::ArraySource;
use crate::engine::pipeline::Multiplier;
use crate::engine::planner::Pairing;
use crate::number::Integer;
use crate::word::Modulus;
use crate::{Context, Error};
use alloc::vec::Vec;

impl<T: Integer> Request<'_, T> {
    /// The product by one of `schoolbook::few`, if that is the route and its checks pass.
    #[inline(always)]
    fn checked<R>(&self, context: &mut Context, product: impl FnOnce(&[T], &[T]) -> Option<R>) -> Option<R> {
        let whole = matches!(self.part, Part::Full);
        (whole && route::is_checked(T::IS_WORD, self.a.len(), self.b.len(), context.preferred_route())).then_some(())?;
        product(self.a, self.b).inspect(|_| context.record_route(|| route::CHECKED))
    }

    /// The exact product, if one of these routes is best and the terms suit it.
    #[inline(always)]
    pub(super) fn exact_undescribed<Out: Integer>(&self, context: &mut Context) -> Result<Option<Vec<Out>>, Error> {
        let (a_len, b_len) = (self.a.len(), self.b.len());
        let is_into_i64 = T::IS_WORD && Out::SIGNED && Out::BYTES == Some(8) && self.part == Part::Full;
        if is_into_i64 && route::is_short_exact(a_len, b_len, context.backend(), context.preferred_route()) {
            let (mut terms, operands) = (Out::zeros(a_len + b_len - 1)?, [&Array::of(self.a), &Array::of(self.b)]);
            if schoolbook::short::exact(context.isa, operands, bytemuck::cast_slice_mut(Out::bytes_mut(&mut terms))) {
                context.record_route(|| route::SHORT);
                return Ok(Some(terms));
            }
        }
        let product = |a: &[T], b: &[T]| {
            if T::IS_WORD { schoolbook::few::exact(a, b) } else { schoolbook::few::exact_wide(a, b) }
        };
        Ok(self.checked(context, product))
    }

    /// The product of words under a modulus, if one of these routes is best and the terms suit it.
    #[inline(always)]
    pub(super) fn reduced_undescribed(&self, context: &mut Context, modulus: Modulus) -> Result<Option<Vec<T>>, Error> {
        let (a_len, b_len) = (self.a.len(), self.b.len());
        if let Some(accumulator) = route::short(a_len, b_len, modulus, context.backend(), context.preferred_route()) {
            return self.short(context, accumulator, modulus);
        }
        match self.checked(context, |a, b| schoolbook::few::reduced(a, b, modulus)) {
            None if self.part == Part::Full && self.kept.is_none() => self.flat(context, modulus),
            product => Ok(product),
        }
    }

    #[inline(never)]
    fn short(
        &self,
        context: &mut Context,
        accumulator: schoolbook::Accumulator,
        modulus: Modulus,
    ) -> Result<Option<Vec<T>>, Error> {
        let selection = self.part.select(self.a.len(), self.b.len());
        if selection.wrap.is_some() || selection.len != selection.range.len() {
            return Ok(None);
        }
        let (mut terms, operands) = (T::zeros(selection.len)?, [&Array::of(self.a), &Array::of(self.b)]);
        let out = &mut ArrayMut { bytes: T::bytes_mut(&mut terms), len: selection.len, size: size_of::<T>() };
        let suits =
            schoolbook::short::reduced(context.isa, accumulator, operands, modulus, selection.range.start, out)?;
        Ok(suits.then_some(terms).inspect(|_| context.record_route(|| route::SHORT)))
    }

    #[inline(never)]
    fn flat(&self, context: &mut Context, modulus: Modulus) -> Result<Option<Vec<T>>, Error> {
        let (long, short) = if self.a.len() < self.b.len() { (self.b, self.a) } else { (self.a, self.b) };
        let (pairing, resources) =
            (if self.is_square() { Pairing::Square } else { Pairing::Distinct }, &context.resources(0));
        let is_prime = || context.preferred_route().is_none() && context.kernels.is_prime(modulus);
        let Some(scheme) = &route::flat((long.len(), short.len()), pairing, modulus, resources, is_prime) else {
            return Ok(None);
        };
        context.record_route(|| route::Route::Transforms(*scheme).name());
        let source = |terms| ArraySource::new(context.isa, scheme, Domain::Modular(modulus), Array::of(terms), 64);
        let (mut terms, a, b) = (T::zeros(scheme.step)?, &source(long), &source(short));
        let out = ArrayMut { bytes: T::bytes_mut(&mut terms), len: scheme.step, size: size_of::<T>() };
        context.convolve_arrays(scheme, (a, Multiplier::Source(b)), 0, out, false)?;
        Ok(Some(terms))
    }
}
