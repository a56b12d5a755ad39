//! Transforms with the caller's own prime and root: the choice of method, and what it computes in advance.

mod blocks;
mod bluestein;
pub mod order;
mod power_of_two;
mod select;
pub mod spec;

use crate::kernel::complete::Transform;
use crate::{Error, Word};
use alloc::{boxed::Box, vec::Vec};
use bluestein::Bluestein;
use select::select;
use spec::{Spec, powers};

pub struct Tables<W> {
    pub spec: Spec,
    transform: Box<dyn Transform<W>>,
    /// One over the number of blocks.
    scale: u64,
    /// What coefficients are multiplied by before a forward transform, and after an inverse one.
    twists: Option<[Vec<W>; 2]>,
    /// See `blocks::wraps`.
    wraps: Vec<W>,
    bluestein: Option<Bluestein<W>>,
}

impl<W: Word> Tables<W> {
    pub fn new(spec: Spec) -> Result<Self, Error> {
        let Spec { len, prime, root, shift, .. } = spec;
        let scale = prime.inverse_of_order((len / spec.block) as u64);
        let (mut twist, mut bluestein) = (shift, None);
        if !len.is_power_of_two() {
            // A negacyclic transform is a cyclic one on a coset.
            let step = if spec.negacyclic { root } else { 1 };
            (twist, bluestein) = (prime.mul(shift, step), Some(Bluestein::new(spec, prime.mul(root, step), scale)?));
        }
        let twists = if twist == 1 {
            None
        } else {
            Some([powers(prime, 1, twist, len)?, powers(prime, 1, prime.inverse(twist), len)?])
        };
        Ok(Self { spec, transform: select(&spec), scale, twists, wraps: blocks::wraps(&spec)?, bluestein })
    }

    pub fn forward(&self, data: &mut [W]) {
        if let Some([twist, _]) = &self.twists {
            self.transform.mul(data, twist);
        }
        match &self.bluestein {
            Some(bluestein) => bluestein.forward(&*self.transform, data),
            None => power_of_two::forward(&*self.transform, data, self.spec.negacyclic as usize),
        }
    }

    pub fn inverse(&self, data: &mut [W]) {
        match &self.bluestein {
            Some(bluestein) => bluestein.inverse(&*self.transform, data),
            None => power_of_two::inverse(&*self.transform, data, self.spec.negacyclic as usize, self.scale),
        }
        if let Some([_, twist]) = &self.twists {
            self.transform.mul(data, twist);
        }
    }

    /// Adds the product of the transforms `a` and `b` to `out`, or without `a` multiplies `out` by `b`.
    pub fn pointwise(&self, out: &mut [W], a: Option<&[W]>, b: &[W]) {
        match (self.spec.block, a) {
            (1, None) => self.transform.mul(out, b),
            (1, Some(a)) => self.transform.mul_add(out, a, b),
            (block, _) => blocks::mul(&*self.transform, block, &self.wraps, out, a, b),
        }
    }
}
