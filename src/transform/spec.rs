//! Which transform a plan computes.
//!
//! With `n = len / block` and the shift `s`, value `k` is `A(sx)` modulo `x^block - c`, where
//!
//! | kind | order of `root` | `c` |
//! |---|---|---|
//! | cyclic | `n` | `root^k` |
//! | negacyclic | `2n` | `root^(2k + 1)` |
//!
//! So a negacyclic transform is the cyclic one of `root^2`, on the coset of `root`.

use super::PlanWord;
use super::order::reversed;
use crate::Error;
use crate::arch::isa::Isa;
use crate::kernel::arithmetic::PrimeField;
use crate::kernel::complete::Points;
use crate::system::memory;
use crate::word::Modulus;
use alloc::vec::Vec;

/// The arithmetic on single residues that the set-up of a plan needs.
pub trait PlanField: PrimeField<Residue: PartialEq + Send + Sync> + Send + Sync {
    const ZERO: Self::Residue;

    /// The number `word`, which is not reduced.
    fn number(word: u64) -> Self::Residue;
    fn limbs(x: &Self::Residue) -> &[u64];
    /// Returns `p - distance`, for a distance of 1 or 2.
    fn below(self, distance: u64) -> Self::Residue;
    /// Takes any number to its residue.
    fn reduce(self, x: Self::Residue) -> Self::Residue;
    fn mul(self, x: Self::Residue, y: Self::Residue) -> Self::Residue;
    /// Inverts a nonzero residue.
    fn inverse(self, x: Self::Residue) -> Self::Residue;
    /// Returns `1 / order`, for a power of two that divides `p - 1`.
    fn inverse_of_order(self, order: usize) -> Self::Residue;
}

/// A length, prime and root that have been checked to define a transform.
///
/// `Spec::of_word` and `Spec::of_limbs` do the checks.
#[derive(Clone, Copy)]
pub struct Spec<F: PlanField = Modulus> {
    pub len: usize,
    /// The coefficients in a block: 1, unless the transform is incomplete. It is then negacyclic.
    pub block: usize,
    pub negacyclic: bool,
    pub prime: F,
    pub root: F::Residue,
    /// Not zero.
    pub shift: F::Residue,
    pub isa: Isa,
}

impl<F: PlanField> Spec<F> {
    /// The first of the constants `c`, before any shift.
    fn first_point(&self) -> F::Residue {
        if self.negacyclic { self.root } else { F::ONE }
    }

    /// The ratio of consecutive constants `c`: a root of unity of order `len / block`.
    pub fn cyclic_root(&self) -> F::Residue {
        self.prime.mul(self.root, self.first_point())
    }

    /// Splits the move to a coset into the factor that the twiddles bring in, and the one that needs a twist.
    fn coset_factors(&self) -> [F::Residue; 2] {
        let both = self.prime.mul(self.first_point(), self.shift);
        match (self.len.is_power_of_two(), self.block) {
            (true, 1) => [both, F::ONE],
            // Twiddles never reach the coefficients inside a block.
            (true, _) => [self.first_point(), self.shift],
            (false, _) => [F::ONE, both],
        }
    }

    /// The factor `t` such that coefficient `i` must be multiplied by `t^i` before the transform.
    pub fn twist(&self) -> F::Residue {
        self.coset_factors()[1]
    }

    /// The node that holds the whole polynomial: 1 if the twiddles are those of a coset, and else 0.
    pub fn top_node(&self) -> usize {
        usize::from(self.coset_factors()[0] != F::ONE)
    }

    /// The count of points that the butterflies reach. A length that is no power of two has no butterflies, and so 1.
    pub fn point_count(&self) -> usize {
        if self.len.is_power_of_two() { self.len / self.block } else { 1 }
    }

    /// The constant `c` of each block, in the order of the blocks. There are none unless the transform is incomplete.
    pub fn block_constants<W: PlanWord<Field = F>>(&self) -> Result<Vec<W>, Error> {
        let count = if self.block == 1 { 0 } else { self.len / self.block };
        let constants = powers(self.prime, self.root, self.cyclic_root(), count)?;
        memory::collect((0..count).map(|i| constants[reversed(i, count.ilog2())]))
    }

    /// The points that the butterflies reach.
    pub fn points(&self) -> Points<F::Residue> {
        let (prime, order, [shift, _]) = (self.prime, self.point_count(), self.coset_factors());
        Points {
            root: if order == 1 { F::ONE } else { self.cyclic_root() },
            order,
            scale: prime.inverse_of_order(order),
            shift: (shift != F::ONE).then(|| [shift, prime.inverse(shift)]),
        }
    }
}

/// Returns `first * ratio^i` for each `i` in `0..len`.
pub fn powers<W: PlanWord>(
    prime: W::Field,
    mut first: <W::Field as PrimeField>::Residue,
    ratio: <W::Field as PrimeField>::Residue,
    len: usize,
) -> Result<Vec<W>, Error> {
    memory::collect((0..len).map(|_| {
        let next = prime.mul(first, ratio);
        W::from_residue(core::mem::replace(&mut first, next))
    }))
}
