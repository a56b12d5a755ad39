//! The choice of arithmetic for a prime.

use super::tables::Spec;
use crate::backend::{Isa, dispatch};
use crate::kernel::columns::Rows;
use crate::kernel::complete::{PlainArithmetic, Transform, new_transform};
use crate::kernel::float::{self, Float};
use crate::kernel::{arithmetic::WordOf, montgomery::Montgomery, shoup::Shoup};
use crate::lanes::{IntegerLanes, ShuffleLanes, scalar::Scalar};
use crate::modular::Word;
use crate::number::same_type;
use alloc::boxed::Box;
use core::marker::PhantomData;

/// The kernels are made by functions that are not generic, so that they are compiled once, here.
pub fn select<W: Word>(spec: &Spec) -> Box<dyn Transform<W>> {
    match (spec.prime.value, W::BITS) {
        (2, _) => Box::new(Binary),
        (_, 32) => same_type(narrow(spec)),
        _ => same_type(wide(spec)),
    }
}

/// Vectors need a whole number of pairs.
fn isa_for(spec: &Spec, lanes: usize) -> Isa {
    if spec.len.is_multiple_of(2 * lanes) { spec.isa } else { Isa::Portable }
}

fn narrow(spec: &Spec) -> Box<dyn Transform<u32>> {
    dispatch!(isa_for(spec, spec.isa.narrow_lanes()),
        lanes => integer(lanes.cast::<u32>(), spec),
        portable => integer(Scalar(PhantomData), spec))
}

fn wide(spec: &Spec) -> Box<dyn Transform<u64>> {
    let isa = isa_for(spec, spec.isa.wide_lanes());
    if float::MODULI.contains(&spec.prime.value) {
        dispatch!(isa, lanes => return build(Float::new(lanes, spec.prime), spec), portable => {});
    }
    // NEON has no wide multiplier.
    #[cfg(target_arch = "x86_64")]
    dispatch!(isa, lanes => return integer(lanes, spec), portable => {});
    integer(Scalar(PhantomData), spec)
}

/// The laziest arithmetic that the prime leaves room for.
fn integer<L: IntegerLanes + ShuffleLanes>(lanes: L, spec: &Spec) -> Box<dyn Transform<L::Word>> {
    match spec.prime.value >> (L::Word::BITS - 2) {
        0 => build(Shoup::<_, true>::new(lanes, spec.prime), spec),
        1 => build(Shoup::<_, false>::new(lanes, spec.prime), spec),
        _ => build(Montgomery::new(lanes, spec.prime), spec),
    }
}

fn build<A: PlainArithmetic>(arithmetic: A, spec: &Spec) -> Box<dyn Transform<WordOf<A>>> {
    // Other lengths use only the pointwise products.
    let (root, order) = if spec.len.is_power_of_two() { (spec.root, spec.order as usize) } else { (1, 1) };
    new_transform(arithmetic, root, order, spec.block)
}

/// The one even prime, whose only transform has length 1.
struct Binary;

impl<W: Word> Transform<W> for Binary {
    fn forward(&self, data: &mut [W], _: usize) {
        self.mul(data, &[W::truncate(1)]);
    }

    fn inverse(&self, data: &mut [W], node: usize, _: u64) {
        self.forward(data, node);
    }

    fn forward_columns(&self, _: Rows<W>, _: usize) {}

    fn forward_row(&self, row: &mut [W], node: usize) {
        self.forward(row, node);
    }

    fn inverse_row(&self, row: &mut [W], node: usize) {
        self.forward(row, node);
    }

    fn inverse_columns(&self, _: Rows<W>, _: usize, _: u64) {}

    fn mul(&self, a: &mut [W], b: &[W]) {
        a[0] = W::truncate(a[0].into() & b[0].into() & 1);
    }

    fn mul_add(&self, sum: &mut [W], a: &[W], b: &[W]) {
        sum[0] = W::truncate((sum[0].into() ^ (a[0].into() & b[0].into())) & 1);
    }
}
