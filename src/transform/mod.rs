//! Transforms with the caller's own prime and root: the choice of method, and what it computes in advance.

mod blocks;
mod bluestein;
mod columns;
pub mod order;
mod power_of_two;
mod row_order;
mod select;
pub mod spec;
mod strips;
mod tiles;
pub mod wide;

use crate::kernel::complete::Transform;
use crate::system::memory;
use crate::{Error, Word, thresholds};
use alloc::{boxed::Box, vec::Vec};
use bluestein::Bluestein;
use order::Order;
use power_of_two::{Direction, Passes};
use select::select;
use spec::{Spec, powers};

pub struct Tables<W> {
    pub spec: Spec,
    transform: Box<dyn Transform<W>>,
    /// The node that holds the whole polynomial.
    top_node: usize,
    /// What coefficients are multiplied by before a forward transform, and after an inverse one.
    twists: Option<[Vec<W>; 2]>,
    /// See `blocks::wraps`.
    wraps: Vec<W>,
    bluestein: Option<Bluestein<W>>,
}

impl<W: Word> Tables<W> {
    pub fn new(spec: Spec) -> Result<Self, Error> {
        let Spec { len, prime, root, shift, .. } = spec;
        let (mut twist, mut bluestein) = (if spec.shifts_by_twiddles() { 1 } else { shift }, None);
        if !len.is_power_of_two() {
            // A negacyclic transform is a cyclic one on a coset.
            let step = if spec.negacyclic { root } else { 1 };
            (twist, bluestein) = (prime.mul(shift, step), Some(Bluestein::new(spec, prime.mul(root, step))?));
        }
        let twists = if twist == 1 {
            None
        } else {
            Some([powers(prime, 1, twist, len)?, powers(prime, 1, prime.inverse(twist), len)?])
        };
        // The kernel allocates as `Vec` does: up to three tables at once, of twiddles and their companions.
        memory::probe(6 * spec.stored_twiddles() * size_of::<W>() / size_of::<u64>())?;
        let (transform, top_node) = (select(&spec), spec.points().top_node());
        Ok(Self { spec, transform, top_node, twists, wraps: blocks::wraps(&spec)?, bluestein })
    }

    /// The passes that transform each column of a matrix, `width` words wide.
    fn passes(&self, width: usize) -> Passes<'_, W> {
        Passes {
            transform: &*self.transform,
            width,
            block: self.spec.block,
            shared_from: thresholds::TRANSFORM_THREADS,
        }
    }

    /// Takes the rows of values from one order to the other, if the transform has two.
    fn reorder(&self, data: &mut [W], width: usize, order: Order) {
        match order {
            Order::Natural if !self.spec.len.is_power_of_two() || self.spec.block > 1 => {}
            Order::Natural if width == 1 => tiles::reverse_words(self.spec.isa, data),
            Order::Natural => {
                let words = bytemuck::cast_slice_mut(W::bytes_mut(data));
                row_order::reverse_rows(self.spec.isa, words, width * size_of::<W>() / 4);
            }
            Order::BitReversed => {}
        }
    }

    pub fn forward(&self, data: &mut [W], order: Order) -> Result<(), Error> {
        if let Some([twist, _]) = &self.twists {
            self.transform.mul(data, twist);
        }
        match &self.bluestein {
            Some(bluestein) => bluestein.forward(&*self.transform, data)?,
            None => self.passes(1).run(data, self.top_node, Direction::Forward),
        }
        self.reorder(data, 1, order);
        Ok(())
    }

    pub fn inverse(&self, data: &mut [W], order: Order) -> Result<(), Error> {
        self.reorder(data, 1, order);
        match &self.bluestein {
            Some(bluestein) => bluestein.inverse(&*self.transform, data)?,
            None => self.passes(1).run(data, self.top_node, Direction::Inverse),
        }
        if let Some([_, twist]) = &self.twists {
            self.transform.mul(data, twist);
        }
        Ok(())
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
