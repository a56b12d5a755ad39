//! Between a number and its residues modulo many words: the choice of method.

pub mod conversion;
mod garner;
mod tree;

use crate::system::memory;
use crate::{Context, Error, thresholds};
use alloc::vec::Vec;
use garner::Garner;
use num_integer::Integer;
use tree::ProductTree;

/// Pairwise coprime moduli, prepared.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ResidueSystem {
    Few(Garner),
    Many(ProductTree),
}

impl ResidueSystem {
    /// Names the first modulus that is zero or shares a factor with an earlier one.
    pub fn new(moduli: &[u64]) -> Result<Self, Error> {
        let nonzero = &moduli[..moduli.iter().take_while(|&&modulus| modulus != 0).count()];
        let check = |shared: Option<usize>| match shared {
            Some(place) => Err(not_coprime(&moduli[..place], moduli[place])),
            None if nonzero.len() < moduli.len() => Err(Error::ZeroModulus { index: nonzero.len() }),
            None => Ok(()),
        };
        if nonzero.len() < thresholds::CRT_TREE {
            let garner = Garner::new(nonzero);
            check(garner.first_shared(&[1]))?;
            return Ok(Self::Few(garner));
        }
        Context::with_local(|context| {
            let mut tree = ProductTree::new(context, nonzero)?;
            check(tree.first_shared(context, &[1])?)?;
            tree.weigh(context, &[1])?;
            Ok(Self::Many(tree))
        })
    }

    /// The product of the moduli, perhaps with leading zeros.
    pub fn product(&self) -> &[u64] {
        match self {
            Self::Few(garner) => garner.product(),
            Self::Many(tree) => tree.product(),
        }
    }

    /// Sets `residues` to the residues of the integer with this sign and magnitude.
    #[inline]
    pub fn split(&self, negative: bool, magnitude: &[u64], residues: &mut Vec<u64>) -> Result<(), Error> {
        residues.clear();
        match self {
            Self::Few(garner) => residues.extend(garner.split(negative, magnitude)),
            Self::Many(tree) => Context::with_local(|context| tree.split(context, negative, magnitude, residues))?,
        }
        Ok(())
    }

    /// Sets `value` to the least number with these residues, one for each modulus. It gets `self.product().len()`
    /// limbs.
    #[inline]
    pub fn join(&self, residues: impl ExactSizeIterator<Item = u64>, value: &mut Vec<u64>) -> Result<(), Error> {
        match self {
            Self::Few(garner) => garner.join(residues, value),
            Self::Many(tree) => {
                *value = Context::with_local(|context| {
                    let sum = tree.join(context, &memory::collect(residues)?)?;
                    tree.reduce(context, &sum)
                })?;
                memory::resize(value, tree.product().len())?;
            }
        }
        Ok(())
    }
}

/// Names the first of the `earlier` moduli that shares a factor with `second`.
fn not_coprime(earlier: &[u64], second: u64) -> Error {
    let &first = earlier.iter().find(|first| first.gcd(&second) > 1).expect("their product shares a factor");
    Error::NotCoprime { first, second, factor: first.gcd(&second) }
}
