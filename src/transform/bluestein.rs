//! Transforms of any length, as one middle product: `jk = T(j + k) - T(j) - T(k)` for `T(n) = n(n - 1) / 2`.

use super::spec::{Spec, powers};
use crate::kernel::complete::Transform;
use crate::polynomial::product::{Request, part::Part};
use crate::{Context, Error, Word};
use alloc::vec::Vec;

pub struct Bluestein<W> {
    spec: Spec,
    /// `w^T(n)`.
    chirp: Vec<W>,
    /// `w^-T(n)`, and the same divided by the length.
    weights: [Vec<W>; 2],
}

impl<W: Word> Bluestein<W> {
    pub fn new(spec: Spec, root: u64) -> Result<Self, Error> {
        let (prime, len) = (spec.prime, spec.len);
        let chirp = |mut product: u64, root: u64, len: usize| {
            let mut terms = powers::<W>(prime, 1, root, len)?;
            for term in &mut terms {
                (*term, product) = (W::truncate(product), prime.mul(product, (*term).into()));
            }
            Ok(terms)
        };
        let weights =
            [chirp(1, prime.inverse(root), len)?, chirp(prime.inverse_of_order(len as u64), prime.inverse(root), len)?];
        Ok(Self { spec, chirp: chirp(1, root, 2 * len - 1)?, weights })
    }

    fn correlate(&self, pointwise: &dyn Transform<W>, data: &mut [W], weights: &[W]) -> Result<(), Error> {
        pointwise.mul(data, &self.weights[0]);
        data.reverse();
        let mul = |context: &mut Context| {
            Request::new(&self.chirp, data, Part::Middle).reduced(context, &W::truncate(self.spec.prime.value))
        };
        let product = Context::with_local(|local| {
            if local.backend() == self.spec.isa.backend() { mul(local) } else { mul(&mut Context::on(self.spec.isa)) }
        });
        data.copy_from_slice(&product?);
        pointwise.mul(data, weights);
        Ok(())
    }

    pub fn forward(&self, pointwise: &dyn Transform<W>, data: &mut [W]) -> Result<(), Error> {
        self.correlate(pointwise, data, &self.weights[0])
    }

    /// A second forward transform gives the coefficients, times the length, at negated indices.
    pub fn inverse(&self, pointwise: &dyn Transform<W>, data: &mut [W]) -> Result<(), Error> {
        self.correlate(pointwise, data, &self.weights[1])?;
        data[1..].reverse();
        Ok(())
    }
}
