//! The choice of arithmetic and instruction set for a prime of one word.
//!
//! The kernels are most of this crate's machine code, so the functions that name them are compiled on demand: see
//! `build.rs`.

use super::PlanWord;
use super::binary::Binary;
use super::spec::Spec;
use crate::arch::isa::{Isa, dispatch, with_madd};
use crate::arch::lanes::{IntegerLanes, Lanes, ShuffleLanes};
use crate::arch::scalar::Scalar;
use crate::kernel::arithmetic::PlainArithmetic;
use crate::kernel::arithmetic::float::{self, Float};
use crate::kernel::arithmetic::harvey::{self, Harvey};
use crate::kernel::complete::{Transform, ValueForm, new_transform, transform_long_rows};
use crate::kernel::overlap::RowShape;
use crate::kernel::pointwise::{Pointwise, pointwise_of};
use crate::kernel::{arithmetic::montgomery::Montgomery, arithmetic::shoup::Shoup, group::GROUP};
use crate::number::same_type;
use crate::{Backend, Word};
use alloc::boxed::Box;
use core::marker::PhantomData;

/// `complete::transform_long_rows` for some arithmetic.
pub type LongRows<W> = fn(&dyn Transform<W>, &mut [W], usize, RowShape, bool);

/// `pointwise::pointwise_of` for some arithmetic.
pub type FindPointwise<W> = fn(&dyn Transform<W>) -> &dyn Pointwise<W>;

/// Makes the kernel of any plan on words.
pub fn for_any_prime<W: Word>(spec: &Spec) -> Box<dyn Transform<W>> {
    if spec.prime.value == 2 {
        Box::new(Binary)
    } else if const { size_of::<W>() == 4 } {
        same_type(kernel32(spec))
    } else {
        same_type(kernel64(spec))
    }
}

/// Makes the kernel that `for_any_prime` would for an odd prime below 2^30, and names no other arithmetic.
#[cfg_attr(on_demand, inline)]
pub fn for_small_prime(spec: &Spec) -> Box<dyn Transform<u32>> {
    dispatch!(isa_for(spec, Isa::lanes32),
        lanes => NewKernel::apply(|| Shoup::<_, true>::new(lanes.cast::<u32>(), spec.prime), spec),
        portable => NewKernel::apply(|| Shoup::<_, true>::new(Scalar(PhantomData), spec.prime), spec))
}

/// Makes the kernel that `for_any_prime` would for one of the primes of rings, and names no other arithmetic.
#[cfg_attr(on_demand, inline)]
pub fn for_ring_prime(spec: &Spec) -> Box<dyn Transform<u64>> {
    select_for_ring::<NewKernel>(spec)
}

/// `pointwise`, for a kernel from `for_ring_prime`.
#[cfg_attr(on_demand, inline)]
pub fn pointwise_for_ring_prime(spec: &Spec) -> FindPointwise<u64> {
    select_for_ring::<PointwiseFinder>(spec)
}

/// Returns the function that finds the pointwise operations of the kernel of `spec`.
pub fn pointwise<W: Word>(spec: &Spec) -> FindPointwise<W> {
    if spec.prime.value == 2 {
        |_| &Binary
    } else if const { size_of::<W>() == 4 } {
        same_type(pointwise32(spec))
    } else {
        same_type(pointwise64(spec))
    }
}

/// Returns the function that takes long rows through the kernel of `spec`.
pub fn long_rows<W: Word>(spec: &Spec) -> LongRows<W> {
    if spec.prime.value == 2 {
        |kernel, data, _, _, _| kernel.scale(data, ValueForm::Plain)
    } else if const { size_of::<W>() == 4 } {
        same_type(long_rows32(spec))
    } else {
        same_type(long_rows64(spec))
    }
}

#[cfg_attr(on_demand, inline)]
fn kernel32(spec: &Spec) -> Box<dyn Transform<u32>> {
    select32::<NewKernel>(spec)
}

#[cfg_attr(on_demand, inline)]
fn kernel64(spec: &Spec) -> Box<dyn Transform<u64>> {
    select64::<NewKernel>(spec)
}

#[cfg_attr(on_demand, inline)]
fn long_rows32(spec: &Spec) -> LongRows<u32> {
    select32::<LongRowsFinder>(spec)
}

#[cfg_attr(on_demand, inline)]
fn long_rows64(spec: &Spec) -> LongRows<u64> {
    select64::<LongRowsFinder>(spec)
}

#[cfg_attr(on_demand, inline)]
fn pointwise32(spec: &Spec) -> FindPointwise<u32> {
    select32::<PointwiseFinder>(spec)
}

#[cfg_attr(on_demand, inline)]
fn pointwise64(spec: &Spec) -> FindPointwise<u64> {
    select64::<PointwiseFinder>(spec)
}

/// What to do with the arithmetic that is selected: a closure, but generic over the arithmetic.
pub trait WithArithmetic<W: PlanWord> {
    type Output;

    fn apply<A>(new: impl FnOnce() -> A, spec: &Spec<W::Field>) -> Self::Output
    where
        A: PlainArithmetic<Field = W::Field, Lanes: Lanes<Word = W>>;
}

pub struct NewKernel;

impl<W: PlanWord> WithArithmetic<W> for NewKernel {
    type Output = Box<dyn Transform<W>>;

    fn apply<A>(new: impl FnOnce() -> A, spec: &Spec<W::Field>) -> Self::Output
    where
        A: PlainArithmetic<Field = W::Field, Lanes: Lanes<Word = W>>,
    {
        new_transform(new(), spec.points(), W::stored_twiddles(spec))
    }
}

struct LongRowsFinder;

impl<W: PlanWord> WithArithmetic<W> for LongRowsFinder {
    type Output = LongRows<W>;

    fn apply<A: PlainArithmetic<Lanes: Lanes<Word = W>>>(_: impl FnOnce() -> A, _: &Spec<W::Field>) -> LongRows<W> {
        transform_long_rows::<A>
    }
}

pub struct PointwiseFinder;

impl<W: PlanWord> WithArithmetic<W> for PointwiseFinder {
    type Output = FindPointwise<W>;

    fn apply<A: PlainArithmetic<Lanes: Lanes<Word = W>>>(_: impl FnOnce() -> A, _: &Spec<W::Field>) -> Self::Output {
        pointwise_of::<A>
    }
}

/// The instruction set with the longest vectors such that the length is a whole number of groups.
fn isa_for(spec: &Spec, lanes: fn(Isa) -> usize) -> Isa {
    let shorter = Isa::new(Backend::Avx2).ok().filter(|_| spec.isa.lanes64() == 8);
    let fits = |isa: &Isa| spec.len.is_multiple_of(GROUP * lanes(*isa));
    Some(spec.isa).filter(fits).or(shorter.filter(fits)).unwrap_or(Isa::Portable)
}

fn select32<F: WithArithmetic<u32>>(spec: &Spec) -> F::Output {
    dispatch!(isa_for(spec, Isa::lanes32),
        lanes => integer::<F, _>(lanes.cast::<u32>(), spec),
        portable => integer::<F, _>(Scalar(PhantomData), spec))
}

fn select64<F: WithArithmetic<u64>>(spec: &Spec) -> F::Output {
    let isa = isa_for(spec, Isa::lanes64);
    if harvey::MODULI.contains(&spec.prime.value) {
        with_madd!(isa, lanes => return F::apply(|| Harvey::new(lanes, spec.prime), spec), else {});
    }
    if float::MODULI.contains(&spec.prime.value) {
        dispatch!(isa, lanes => return F::apply(|| Float::new(lanes, spec.prime), spec), portable => {});
    }
    // NEON has no multiplier for lanes of 64 bits.
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    dispatch!(isa,
        lanes => return match spec.prime.value {
            crate::word::roots::GOLDILOCKS => F::apply(|| Montgomery::<_, true>::new(lanes, spec.prime), spec),
            _ => integer::<F, _>(lanes, spec),
        },
        portable => {});
    integer::<F, _>(Scalar(PhantomData), spec)
}

fn select_for_ring<F: WithArithmetic<u64>>(spec: &Spec) -> F::Output {
    let isa = isa_for(spec, Isa::lanes64);
    with_madd!(isa, lanes => return F::apply(|| Harvey::new(lanes, spec.prime), spec), else {});
    dispatch!(isa,
        lanes => F::apply(|| Float::new(lanes, spec.prime), spec),
        portable => F::apply(|| Shoup::<_, true>::new(Scalar(PhantomData), spec.prime), spec))
}

/// The laziest arithmetic that the prime leaves room for.
fn integer<F: WithArithmetic<L::Word>, L: IntegerLanes<Word: Word> + ShuffleLanes>(lanes: L, spec: &Spec) -> F::Output {
    match spec.prime.value >> (8 * size_of::<L::Word>() - 2) {
        0 => F::apply(|| Shoup::<_, true>::new(lanes, spec.prime), spec),
        1 => F::apply(|| Shoup::<_, false>::new(lanes, spec.prime), spec),
        _ => F::apply(|| Montgomery::<_, false>::new(lanes, spec.prime), spec),
    }
}
