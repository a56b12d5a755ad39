//! A plan's whole products, and its sums of vectors.

use super::order::Order;
use super::passes::{Direction, Passes};
use super::spec::PlanField;
use super::{PlanWord, Tables};
use crate::Error;
use crate::kernel::complete::ValueForm;
use crate::kernel::pointwise::Pointwise;

/// The words that are prepared at a time on the stack: whole vectors.
pub const CHUNK: usize = 256;

impl<W: PlanWord> Tables<W> {
    pub fn operations(&self) -> &dyn Pointwise<W> {
        W::find_pointwise(&self.spec)(&*self.kernel)
    }

    /// Transforms between plain words and lazy values. The length is a power of two, and the transform is complete.
    pub(super) fn run_lazily(&self, data: &mut [W], direction: Direction) {
        Passes { form: ValueForm::Lazy, ..self.passes(1) }.run(data, self.top_node, direction);
    }

    /// Multiplies the polynomial `a` by `b`, which it spoils. Fails as `forward` does.
    pub fn mul(&self, a: &mut [W], b: &mut [W]) -> Result<(), Error> {
        if self.any_length.is_some() || self.spec.block > 1 {
            self.forward(a, Order::BitReversed)?;
            self.forward(b, Order::BitReversed)?;
            self.pointwise(a, None, b);
            return self.inverse(a, Order::BitReversed);
        }
        let operations = self.operations();
        self.run_lazily(b, Direction::Forward);
        self.run_lazily(a, Direction::Forward);
        self.share_products(a, |start, a| operations.mul_lazy(a, &b[start..]));
        self.run_lazily(a, Direction::Inverse);
        Ok(())
    }

    /// Panics unless `a` and `b` hold equally many whole transforms.
    #[track_caller]
    pub fn check_transforms(&self, a: &[W], b: &[W]) {
        let (len, a, b) = (self.spec.len, a.len(), b.len());
        assert!(a == b && a.is_multiple_of(len), "the factors have {a} and {b} values, but need one multiple of {len}");
    }

    /// Sets `out` to the sum of the products of the transforms that lie end to end in `a` and in `b`.
    pub fn dot(&self, out: &mut [W], a: &[W], b: &[W]) {
        let len = self.spec.len;
        if a.is_empty() || self.spec.block > 1 {
            out.fill(W::zero());
            return a.chunks_exact(len).zip(b.chunks_exact(len)).for_each(|(a, b)| self.pointwise(out, Some(a), b));
        }
        let operations = self.operations();
        self.share_products(out, |start, out| operations.dot(out, &a[start..], &b[start..], len, ValueForm::Plain));
    }

    /// Sets `out` to the residues of `terms`. Flipping the sign bit adds 2^63 and leaves a natural number, so no sign is tested.
    pub fn reduce_signed(&self, out: &mut [W], terms: &[i64]) {
        let (operations, word) = (self.operations(), |x: u64| W::from_residue(W::Field::number(x)));
        // A word of 32 bits takes the high half first.
        let shift = if size_of::<W>() == 4 { 32 } else { 0 };
        let (offsets, mut low) = ([word(1 << 63 >> shift); CHUNK], [W::zero(); CHUNK]);
        for (out, terms) in out.chunks_mut(CHUNK).zip(terms.chunks(CHUNK)) {
            out.iter_mut().zip(terms).for_each(|(out, &term)| *out = word((term as u64 ^ 1 << 63) >> shift));
            operations.add(out, &offsets, true);
            if shift > 0 {
                low.iter_mut().zip(terms).for_each(|(low, &term)| *low = word(term as u64));
                operations.times(out, W::from_residue(self.spec.prime.reduce(W::Field::number(1 << 32))));
                operations.add(out, &low, false);
            }
        }
    }

    /// Takes plain words to plain residues.
    pub(super) fn reduce(&self, data: &mut [W]) {
        self.operations().times(data, W::from_residue(W::Field::number(1)));
    }
}
