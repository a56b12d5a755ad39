//! What a plan computes in advance, and the transforms in the order that comes cheapest.

use super::bluestein::Bluestein;
use super::select::select;
use super::{blocks, power_of_two};
use crate::arch::isa::Isa;
use crate::kernel::complete::Transform;
use crate::system::memory;
use crate::word::Modulus;
use crate::word::roots;
use crate::{Error, Word};
use alloc::{boxed::Box, vec::Vec};

/// A transform that exists.
#[derive(Clone, Copy)]
pub struct Spec {
    pub len: usize,
    pub block: usize,
    pub negacyclic: bool,
    pub prime: Modulus,
    pub root: u64,
    /// The order of the root.
    pub order: u64,
    pub shift: u64,
    pub isa: Isa,
}

impl Spec {
    /// A transform is negacyclic if it has a `block`.
    pub fn new(len: usize, block: Option<usize>, prime: u64, root: Option<u64>) -> Result<Self, Error> {
        let (negacyclic, block) = (block.is_some(), block.unwrap_or(1));
        if len == 0 {
            return Err(Error::InvalidLength { len, requirement: "at least 1" });
        }
        if !block.is_power_of_two() || block > len.min(blocks::MAX_LEN) {
            return Err(Error::InvalidLength {
                len: block,
                requirement: "a power of two, at most 256 and the transform's length, for a block",
            });
        }
        if block > 1 && !len.is_power_of_two() {
            return Err(Error::InvalidLength { len, requirement: "a power of two for an incomplete transform" });
        }
        let expected = ((len / block) as u64).saturating_mul(1 + negacyclic as u64);
        let modulus = roots::with_order(expected, prime)?;
        let root = match root.map(|root| (root, roots::order_of(root % prime, modulus))) {
            Some((root, order)) if order != expected => {
                return Err(Error::WrongRootOrder { root, order, expected, prime });
            }
            Some((root, _)) => root % prime,
            None => roots::root_of_unity(expected, prime)?,
        };
        crate::engine::plan::check_len(len, 0)?;
        Ok(Self { len, block, negacyclic, prime: modulus, root, order: expected, shift: 1, isa: Isa::detect() })
    }
}

/// Returns `first`, `first * ratio` and so on.
pub fn powers<W: Word>(prime: Modulus, mut first: u64, ratio: u64, len: usize) -> Result<Vec<W>, Error> {
    memory::collect((0..len).map(|_| {
        let next = prime.mul(first, ratio);
        W::truncate(core::mem::replace(&mut first, next))
    }))
}

pub struct Tables<W> {
    pub spec: Spec,
    pub transform: Box<dyn Transform<W>>,
    /// One over the number of blocks.
    scale: u64,
    /// What coefficients are multiplied by before a forward transform, and after an inverse one.
    twists: Option<[Vec<W>; 2]>,
    /// See `blocks::wraps`.
    pub wraps: Vec<W>,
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
}
