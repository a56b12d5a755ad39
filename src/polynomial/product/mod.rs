//! Products of polynomials. Each goes one way: describe, choose a route, run it, and convert what it gives.
//!
//! This file turns the caller's types into arrays and back, and so decides whether a result fits. Only the routes that
//! never make an array, `schoolbook::few` and `apart`, see those types too.

pub mod apart;
pub mod big_modulus;
mod carryless;
mod description;
mod kronecker;
pub mod part;
pub mod route;
mod run;
mod schoolbook;
#[cfg(test)]
mod tests;
mod undescribed;
mod wide_schoolbook;

use crate::engine::array::{self, Array, ArrayMut, Domain, OwnedArray};
use crate::engine::array_ends::{self, ArraySource};
use crate::engine::context::Resources;
use crate::engine::kept::KeptTransform;
use crate::engine::planner::{check_len, planned_len};
use crate::engine::scheme::worthwhile_threads;
use crate::number::{Integer, build, residue};
use crate::system::{memory, threads};
use crate::word::Modulus;
use crate::{Context, Error};
use alloc::vec::Vec;
use big_modulus::BigModulus;
use description::{Description, Destination, Extent, Form};
use part::Part;
use route::{Choice, Route};
use run::Task;

/// One product that a caller has asked for.
#[derive(Clone, Copy)]
pub struct Request<'a, T> {
    a: &'a [T],
    b: &'a [T],
    part: Part,
    /// The transforms of `b`.
    kept: Option<&'a KeptTransform>,
}

impl<'a, T: Integer> Request<'a, T> {
    #[inline]
    pub fn new(a: &'a [T], b: &'a [T], part: Part) -> Self {
        Self { a: part.relevant(a), b: part.relevant(b), part, kept: None }
    }

    /// The product by a `factor` whose transforms may have been `kept` for this same part and domain.
    pub fn by_kept(a: &'a [T], factor: &'a [T], part: Part, kept: Option<&'a KeptTransform>) -> Self {
        Self { kept, ..Self::new(a, factor, part) }
    }

    /// The exact product, or the first coefficient that does not fit `Out`.
    #[inline]
    pub fn exact<Out: Integer>(&self, context: &mut Context) -> Result<Vec<Out>, Error> {
        self.exact_undescribed(context)?.map_or_else(|| self.exact_described(context), Ok)
    }

    #[inline(never)]
    fn exact_described<Out: Integer>(&self, context: &mut Context) -> Result<Vec<Out>, Error> {
        let fit = |context: &mut Context, index, negative, magnitude: &[u64]| {
            build(&mut context.headroom, negative, magnitude)?.ok_or(Error::Overflow { index, output: Out::NAME })
        };
        if !T::IS_WORD {
            return self.map_wide(context, fit);
        }
        let (a, b) = (Array::of(self.a), Array::of(self.b));
        let mut product = self.describe_words(context, a, b, Domain::Wrapping, size_of::<Out>())?;
        // Routes write the low limb first, which is how only a little-endian processor stores 128 bits.
        let writable = Out::IS_WORD || (Out::BYTES.is_some() && cfg!(target_endian = "little"));
        if writable && product.fits::<Out>() {
            return self.fill(context, &product, a, b);
        }
        product.destination = Destination::Buffer(array::width(product.result_bits()));
        let choice = self.choose(context, &product)?;
        self.convert(context, &product, choice.as_ref(), (a, b), fit)
    }

    /// The product in wrapping arithmetic. Operands are read as signed, which makes small negative values cheap in
    /// unsigned types too.
    pub fn wrapping(&self, context: &mut Context) -> Result<Vec<T>, Error> {
        if T::IS_WORD {
            let [a, b] = [self.a, self.b].map(|values| Array { signed: true, ..Array::of(values) });
            let product = self.describe_words(context, a, b, Domain::Wrapping, size_of::<T>())?;
            return self.fill(context, &product, a, b);
        }
        let (a, b): (&[i128], &[i128]) =
            (bytemuck::cast_slice(T::bytes(self.a)), bytemuck::cast_slice(T::bytes(self.b)));
        let product =
            self.describe(Extent::of(a), Extent::of(b), Form::Limbs, Domain::Wrapping, Destination::Buffer(2))?;
        let (choice, x, y) = (self.choose(context, &product)?, OwnedArray::of(a, 127)?, OwnedArray::of(b, 127)?);
        self.convert(context, &product, choice.as_ref(), (x.array(), y.array()), |_, _, negative, limbs| {
            let magnitude = limbs.iter().rfold(0u128, |high, &limb| high << 64 | limb as u128);
            Ok(T::wrap(if negative { magnitude.wrapping_neg() } else { magnitude }))
        })
    }

    /// The product with coefficients in `0..modulus`.
    #[inline]
    pub fn reduced(&self, context: &mut Context, modulus: &T) -> Result<Vec<T>, Error> {
        let Some(word) = word_modulus(context, modulus)? else {
            let uses = self.part.select(self.a.len(), self.b.len()).filled();
            return self.reduced_big(context, &mut BigModulus::new(modulus, uses)?);
        };
        let product = if T::IS_WORD { self.reduced_undescribed(context, word)? } else { None };
        product.map_or_else(|| self.reduced_described(context, word), Ok)
    }

    #[inline(never)]
    fn reduced_described(&self, context: &mut Context, word: Modulus) -> Result<Vec<T>, Error> {
        if T::IS_WORD {
            let (a, b) = (Array::of(self.a), Array::of(self.b));
            let product = self.describe_words(context, a, b, Domain::Modular(word), size_of::<T>())?;
            return self.fill(context, &product, a, b);
        }
        let (a, b) = (residues(self.a, word)?, (!self.is_square()).then(|| residues(self.b, word)).transpose()?);
        let words = Request { a: &a, b: b.as_ref().unwrap_or(&a), part: self.part, kept: self.kept };
        let residue = |word: u64, context: &mut Context| context.headroom.allow(1).map(|()| T::wrap(word.into()));
        memory::try_collect(words.reduced(context, &word.value)?.into_iter().map(|word| residue(word, context)))
    }

    /// As `reduced`, for a modulus of more than a word.
    pub fn reduced_big(&self, context: &mut Context, modulus: &mut BigModulus) -> Result<Vec<T>, Error> {
        let a = modulus.congruent(context, self.a)?;
        let b = (!self.is_square()).then(|| modulus.congruent(context, self.b)).transpose()?;
        let request = Request { a: &a, b: b.as_ref().unwrap_or(&a), part: self.part, kept: self.kept };
        request.map_wide(context, |context, _, negative, magnitude| modulus.reduce(context, negative, magnitude))
    }

    /// Hands the index, sign and magnitude of each exact coefficient to `finish`. `T` is wider than a word.
    fn map_wide<Out: Integer>(
        &self,
        context: &mut Context,
        mut finish: impl FnMut(&mut Context, usize, bool, &[u64]) -> Result<Out, Error>,
    ) -> Result<Vec<Out>, Error> {
        let a = Extent::of(self.a);
        let b = if self.is_square() { a } else { Extent::of(self.b) };
        let mut product = self.describe(a, b, Form::Loose, Domain::Wrapping, Destination::Buffer(1))?;
        product.destination = Destination::Buffer(array::width(product.result_bits()));
        let (choice, selection) = (self.choose(context, &product)?, &product.selection);
        if let Some(Choice { route: Route::Apart, .. }) = choice {
            let sums = apart::mul_dense(
                context,
                &apart::terms(self.a, a, selection)?,
                &apart::terms(self.b, b, selection)?,
                selection,
            )?;
            let mut out = memory::with_capacity(selection.len)?;
            for sum in sums {
                out.push(finish(context, out.len(), sum.negative, &sum.magnitude)?);
            }
            out.resize(selection.len, Out::default());
            return Ok(out);
        }
        // Without a route the result is all zeros, and no operand is read.
        let table = |values, extent: Extent| OwnedArray::of(if choice.is_some() { values } else { &[] }, extent.bits);
        let (x, y) = (table(self.a, a)?, (!self.is_square()).then(|| table(self.b, b)).transpose()?);
        self.convert(context, &product, choice.as_ref(), (x.array(), y.as_ref().unwrap_or(&x).array()), finish)
    }

    #[inline]
    fn is_square(&self) -> bool {
        core::ptr::eq(self.a, self.b)
    }

    #[inline]
    fn describe(
        &self,
        a: Extent,
        b: Extent,
        form: Form,
        domain: Domain,
        destination: Destination,
    ) -> Result<Description, Error> {
        let selection = self.part.select(a.len, b.len);
        check_len(selection.len, 0)?;
        Ok(Description { a, b, square: self.is_square(), form, domain, prime: false, selection, destination })
    }

    /// Describes a product of words into coefficients of `size` bytes.
    #[inline(always)]
    fn describe_words(
        &self,
        context: &mut Context,
        a: Array,
        b: Array,
        domain: Domain,
        size: usize,
    ) -> Result<Description, Error> {
        let prime = is_useful_prime(context, domain, a.len.min(b.len));
        let measure = |array: Array| match domain {
            Domain::Modular(modulus) if prime && route::ignores_sizes(modulus, a.len, b.len, context.backend()) => {
                Extent::even(array.len, 8 * array.size as u64, array.signed)
            }
            _ => Extent::of_words(context.isa, array),
        };
        let x = measure(a);
        let y = if self.is_square() { x } else { measure(b) };
        Ok(Description { prime, ..self.describe(x, y, Form::Words, domain, Destination::Result(size))? })
    }

    /// The route, unless there is nothing to compute.
    #[inline(always)]
    fn choose(&self, context: &mut Context, product: &Description) -> Result<Option<Choice>, Error> {
        if product.selection.range.is_empty() {
            return Ok(None);
        }
        let choice = choose(context, product, self.kept, context.preferred_route())?;
        context.record_route(|| choice.route.name());
        Ok(Some(choice))
    }

    /// Computes a product of words straight into its result.
    #[inline(always)]
    fn fill<Out: Integer>(
        &self,
        context: &mut Context,
        product: &Description,
        a: Array,
        b: Array,
    ) -> Result<Vec<Out>, Error> {
        let (choice, len) = (self.choose(context, product)?, product.selection.filled());
        let mut out = Out::zeros(product.selection.len)?;
        if let Some(choice) = &choice {
            let output = ArrayMut { bytes: Out::bytes_mut(&mut out[..len]), len, size: size_of::<Out>() };
            Task { product, choice, a, b, kept: self.kept }.fill(context, 0, output)?;
        }
        Ok(out)
    }

    /// Computes a product into a buffer, and hands the index, sign and magnitude of each coefficient to `finish`.
    fn convert<Out: Integer>(
        &self,
        context: &mut Context,
        product: &Description,
        choice: Option<&Choice>,
        (a, b): (Array, Array),
        mut finish: impl FnMut(&mut Context, usize, bool, &[u64]) -> Result<Out, Error>,
    ) -> Result<Vec<Out>, Error> {
        let (selection, width) = (&product.selection, product.out_size() / 8);
        let mut out = memory::with_capacity(selection.len)?;
        if let Some(choice) = choice {
            Task { product, choice, a, b, kept: self.kept }.drain(context, &mut |context, limbs| {
                // With a constant width, conversion to primitive types is several times faster.
                if let (Some(_), 2) = (Out::BYTES, width) {
                    for coefficient in limbs.as_chunks_mut::<2>().0 {
                        out.push(finish(context, out.len(), array::take_sign(coefficient), coefficient)?);
                    }
                } else {
                    for coefficient in limbs.chunks_exact_mut(width) {
                        out.push(finish(context, out.len(), array::take_sign(coefficient), coefficient)?);
                    }
                }
                Ok(())
            })?;
        }
        out.resize(selection.len, Out::default());
        Ok(out)
    }
}

/// Chooses the route for one thread. If that is long work which cannot be shared, chooses again for the threads that
/// transforms would get. No pool is started.
#[inline(always)]
fn choose(
    context: &Context,
    product: &Description,
    kept: Option<&KeptTransform>,
    preferred: Option<&'static str>,
) -> Result<Choice, Error> {
    let resources = context.resources(product.selection.filled().saturating_mul(product.out_size()));
    let alone = route::choose(product, kept, &resources, preferred)?;
    if alone.route.is_by_transforms() || context.threads == 1 || worthwhile_threads(alone.cost) == 1 {
        return Ok(alone);
    }
    route::compare(
        product,
        kept,
        &Resources { threads: context.threads.min(threads::expected()), ..resources },
        preferred,
    )
}

/// Returns the modulus if it fits a word.
#[inline]
pub fn word_modulus<T: Integer>(context: &mut Context, modulus: &T) -> Result<Option<Modulus>, Error> {
    if T::negative(modulus) || T::bit_length(modulus) == 0 {
        return Err(Error::ModulusNotPositive);
    }
    Ok(T::magnitude(modulus).next().filter(|_| T::bit_length(modulus) <= 64).map(|word| context.kernels.modulus(word)))
}

/// Whether the modulus is a prime that transforms might use. A modulus with few roots, or a short product, is not tested.
#[inline]
fn is_useful_prime(context: &mut Context, domain: Domain, short: usize) -> bool {
    matches!(domain, Domain::Modular(modulus) if short >= 8 && modulus.value % 8 == 1 && context.kernels.is_prime(modulus))
}

pub fn residues<T: Integer>(values: &[T], modulus: Modulus) -> Result<Vec<u64>, Error> {
    let limbs = &mut Vec::new();
    memory::try_collect(values.iter().map(|value| residue(value, modulus, limbs)))
}

/// Transforms `factor` for this `part` of its products by about `other_len` terms of `other_bits` bits besides the
/// sign. Returns `None` if such products are cheaper without transforms. With a `modulus`, `T` must be a word.
pub fn keep<T: Integer>(
    context: &mut Context,
    factor: &[T],
    (other_len, other_bits): (usize, u64),
    part: Part,
    modulus: Option<Modulus>,
) -> Result<Option<KeptTransform>, Error> {
    let domain = modulus.map_or(Domain::Wrapping, Domain::Modular);
    let (form, b, most_bits) = match T::IS_WORD {
        true => (Form::Words, Extent::of_words(context.isa, Array::of(factor)), 8 * size_of::<T>() as u64),
        false => (Form::Limbs, Extent::of(factor), array_ends::MAX_BITS + 1),
    };
    let len = if part == Part::Full { planned_len(b.len, other_len) } else { other_len };
    let a = Extent::even(len, other_bits.min(most_bits), T::SIGNED);
    let (selection, prime) = (part.select(a.len, b.len), is_useful_prime(context, domain, a.len.min(b.len)));
    let mut product =
        Description { a, b, square: false, form, domain, prime, selection, destination: Destination::Result(8) };
    if modulus.is_none() {
        product.destination = Destination::Buffer(array::width(product.result_bits()));
    }
    let scheme = (a.len.min(b.len) > 0).then(|| route::scheme_to_keep(&product, &context.resources(0))).flatten();
    let Some(scheme) = scheme else { return Ok(None) };
    let table = (!T::IS_WORD).then(|| OwnedArray::of(factor, b.bits)).transpose()?;
    let factor = table.as_ref().map_or(Array::of(factor), OwnedArray::array);
    context
        .keep_array(&scheme, &ArraySource::new(context.isa, &scheme, domain, factor, b.bits), product.demand())
        .map(Some)
}
