//! Product trees, for many moduli. Each node has the product `P` of its moduli, and the root has `M`.
//!
//! ```text
//! split, downwards   a half gets  x mod P(half)
//! join, in a leaf    the least y with  y = r[i] weight[i]  mod m[i],  where  weight[i] = 1 / (M / P)  mod m[i]
//! join, upwards      y = y(first) P(second) + y(second) P(first)
//! ```
//!
//! At the root, `y mod M` has every residue `r[i]`. Joining requires pairwise coprime moduli.

use super::garner::{Garner, inverse};
use crate::natural::{Natural, add_at, divide, times, trim};
use crate::word::slices;
use crate::{Context, Error, thresholds};
use alloc::{boxed::Box, vec, vec::Vec};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ProductTree {
    Leaf {
        garner: Garner,
        /// Modulo each modulus, the inverse of the product of all the other leaves.
        weights: Vec<u64>,
    },
    Fork {
        product: Natural,
        /// The number of moduli in the first half.
        middle: usize,
        halves: Box<[Self; 2]>,
    },
}

impl ProductTree {
    /// Takes nonzero moduli. `join` works only after `weigh`.
    pub fn new(context: &mut Context, moduli: &[u64]) -> Result<Self, Error> {
        if moduli.len() <= thresholds::CRT_LEAF {
            context.headroom.allow(Garner::words(moduli.len()))?;
            return Ok(Self::Leaf { garner: Garner::new(moduli), weights: vec![0; moduli.len()] });
        }
        let middle = moduli.len() / 2;
        let halves = Box::new([Self::new(context, &moduli[..middle])?, Self::new(context, &moduli[middle..])?]);
        Ok(Self::Fork { product: times(context, halves[0].product(), halves[1].product())?, middle, halves })
    }

    pub fn product(&self) -> &[u64] {
        match self {
            Self::Leaf { garner, .. } => slices::trimmed(garner.product()),
            Self::Fork { product, .. } => product,
        }
    }

    pub fn reduce(&self, context: &mut Context, value: &[u64]) -> Result<Natural, Error> {
        Ok(divide::div_rem(context, value, self.product())?.1)
    }

    fn reduce_product(&self, context: &mut Context, a: &[u64], b: &[u64]) -> Result<Natural, Error> {
        let a = self.reduce(context, a)?;
        let product = times(context, &a, b)?;
        self.reduce(context, &product)
    }

    /// The index of the first modulus that shares a factor with the number `earlier`, or with a modulus before it.
    pub fn first_shared(&self, context: &mut Context, earlier: &[u64]) -> Result<Option<usize>, Error> {
        match self {
            Self::Leaf { garner, .. } => Ok(garner.first_shared(earlier)),
            Self::Fork { middle, halves, .. } => {
                let [first, second] = &**halves;
                let before_first = first.reduce(context, earlier)?;
                if let Some(place) = first.first_shared(context, &before_first)? {
                    return Ok(Some(place));
                }
                let before_second = second.reduce_product(context, earlier, first.product())?;
                Ok(second.first_shared(context, &before_second)?.map(|place| middle + place))
            }
        }
    }

    /// Sets the weights under this node. `outside` is `M / P mod P`.
    pub fn weigh(&mut self, context: &mut Context, outside: &[u64]) -> Result<(), Error> {
        match self {
            Self::Leaf { garner, weights } => {
                weights
                    .iter_mut()
                    .zip(&garner.moduli)
                    .for_each(|(weight, &modulus)| *weight = inverse(outside, modulus));
            }
            Self::Fork { halves, .. } => {
                for side in 0..2 {
                    let outside = halves[side].reduce_product(context, outside, halves[1 - side].product())?;
                    halves[side].weigh(context, &outside)?;
                }
            }
        }
        Ok(())
    }

    /// Appends the residues of `value`, or of its negative.
    pub fn split(&self, context: &mut Context, negative: bool, value: &[u64], out: &mut Vec<u64>) -> Result<(), Error> {
        match self {
            Self::Leaf { garner, .. } => out.extend(garner.split(negative, value)),
            Self::Fork { halves, .. } => {
                for half in halves.iter() {
                    let rest = half.reduce(context, value)?;
                    half.split(context, negative, &rest, out)?;
                }
            }
        }
        Ok(())
    }

    /// Returns a `y` for which `y M / P` has these residues. It is less than `P` times the number of leaves.
    pub fn join(&self, context: &mut Context, residues: &[u64]) -> Result<Natural, Error> {
        match self {
            Self::Leaf { garner, weights } => {
                let terms = garner.moduli.iter().zip(residues).zip(weights);
                let weighted = terms.map(|((modulus, &residue), &weight)| modulus.mul(modulus.reduce(residue), weight));
                let mut value = Vec::new();
                garner.join(weighted, &mut value);
                Ok(trim(value))
            }
            Self::Fork { middle, halves, .. } => {
                let first = halves[0].join(context, &residues[..*middle])?;
                let second = halves[1].join(context, &residues[*middle..])?;
                let mut sum = times(context, &first, halves[1].product())?;
                add_at(&mut sum, &times(context, &second, halves[0].product())?, 0)?;
                Ok(sum)
            }
        }
    }
}
