//! The transforms of a factor, kept for many products.

use super::description::{Description, Extent};
use super::transforms::Transforms;
use crate::engine::array::Array;
use crate::engine::context::Resources;
use crate::engine::pipeline::Spectrum;
use crate::engine::scheme::Scheme;
use crate::{Context, Error};

pub struct Kept {
    pub spectrum: Spectrum,
    /// The other operand that was planned for.
    other: Extent,
    /// If set, the transforms wrap round at this length.
    cycle: Option<usize>,
}

impl Kept {
    /// Transforms the second operand of `product` under `scheme`.
    pub fn new(context: &mut Context, product: &Description, scheme: &Scheme, factor: Array) -> Result<Self, Error> {
        let spectrum =
            Transforms { scheme, domain: product.domain, bits: [product.b.bits; 2] }.spectrum(context, factor)?;
        Ok(Self { spectrum, other: product.a, cycle: product.selection.wrap.map(|_| product.selection.len) })
    }

    /// The scheme for `product`, if the transforms can serve it.
    pub fn scheme(&self, product: &Description, resources: &Resources) -> Option<Scheme> {
        let Description { a, b, domain, .. } = *product;
        // The primes hold sums as long as the shorter of the planned operands.
        let reaches = a.len <= self.other.len || (self.spectrum.slides() && b.len <= self.other.len);
        let wraps_alike = product.selection.wrap.is_none() || self.cycle == Some(product.selection.len);
        let fits = reaches && wraps_alike && a.centred_bits(domain) <= self.other.centred_bits(domain);
        self.spectrum.scheme(product.selection.filled(), resources).filter(|_| fits)
    }

    /// Whether `product` is so like the planned one that fresh transforms cannot be cheaper.
    pub fn is_planned_for(&self, product: &Description) -> bool {
        let planned = self.other.centred_bits(product.domain);
        self.cycle.is_some()
            || (product.a.len >= self.other.len - self.other.len / 8
                && product.a.centred_bits(product.domain) == planned)
    }
}
