//! The kernel of the one even prime, whose only transform has length 1.

use crate::kernel::complete::{Quarters, Transform, ValueForm};
use crate::kernel::pointwise::Pointwise;
use crate::kernel::schedule::Nodes;
use crate::word::Unsigned;

pub struct Binary;

impl<W: Unsigned> Transform<W> for Binary {
    fn lanes(&self) -> usize {
        1
    }

    fn accept(&self, _: &mut [W]) {}

    fn split(&self, _: Quarters<W>, _: usize) {}

    fn pass(&self, _: Quarters<W>, _: usize, _: bool) {}

    fn forward(&self, data: &mut [W], _: Nodes, _: usize, form: ValueForm) {
        self.scale(data, form);
    }

    fn inverse(&self, _: &mut [W], _: Nodes, _: usize, _: ValueForm) {}

    fn join(&self, _: Quarters<W>, _: ValueForm) {}

    fn scale(&self, data: &mut [W], _: ValueForm) {
        data.iter_mut().for_each(|word| *word = W::truncate((*word).into() & 1));
    }

    fn mul(&self, a: &mut [W], b: &[W]) {
        self.times(a, b[0]);
    }

    fn mul_add(&self, sum: &mut [W], a: &[W], b: &[W]) {
        self.add(sum, &[W::truncate(a[0].into() & b[0].into())], false);
    }

    fn mul_blocks(&self, _: &mut [W], _: Option<&[W]>, _: &[W], _: &[W]) {
        unreachable!("an incomplete transform needs the root -1");
    }
}

impl<W: Unsigned> Pointwise<W> for Binary {
    fn add(&self, a: &mut [W], b: &[W], _: bool) {
        a[0] = W::truncate((a[0].into() ^ b[0].into()) & 1);
    }

    fn times(&self, a: &mut [W], factor: W) {
        a[0] = W::truncate(a[0].into() & factor.into() & 1);
    }

    fn mul_lazy(&self, a: &mut [W], b: &[W]) {
        self.mul(a, b);
    }

    fn to_factors(&self, _: &mut [W]) {}

    fn dot(&self, out: &mut [W], a: &[W], b: &[W], _: usize, _: ValueForm) {
        out[0] = W::truncate(a.iter().zip(b).fold(0, |sum, (&x, &y)| sum ^ x.into() & y.into()) & 1);
    }
}
