//! The choice of arithmetic and instruction set for a prime of one word.
//!
//! The kernels are most of this crate's machine code, so the functions that name them are compiled on demand: see
//! `build.rs`.

use super::PlanWord;
use super::spec::Spec;
use crate::arch::isa::{Isa, dispatch, with_madd};
use crate::arch::lanes::{IntegerLanes, Lanes, ShuffleLanes};
use crate::arch::scalar::Scalar;
use crate::kernel::arithmetic::float::{self, Float};
use crate::kernel::arithmetic::harvey::{self, Harvey};
use crate::kernel::arithmetic::{PlainArithmetic, WordOf};
use crate::kernel::complete::{Quarters, Transform, new_transform, transform_long_rows};
use crate::kernel::overlap::RowShape;
use crate::kernel::schedule::Nodes;
use crate::kernel::{arithmetic::montgomery::Montgomery, arithmetic::shoup::Shoup, group::GROUP};
use crate::number::same_type;
use crate::word::{Modulus, Unsigned};
use crate::{Backend, Word};
use alloc::boxed::Box;
use core::marker::PhantomData;

/// `complete::transform_long_rows` for some arithmetic.
pub type LongRows<W> = fn(&dyn Transform<W>, &mut [W], usize, RowShape, bool);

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
        lanes => NewKernel::apply(Shoup::<_, true>::new(lanes.cast::<u32>(), spec.prime), spec),
        portable => NewKernel::apply(Shoup::<_, true>::new(Scalar(PhantomData), spec.prime), spec))
}

/// Returns the function that takes long rows through the kernel of `spec`.
pub fn long_rows<W: Word>(spec: &Spec) -> LongRows<W> {
    if spec.prime.value == 2 {
        |kernel, data, _, _, _| kernel.scale(data)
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
    select32::<FindLongRows>(spec)
}

#[cfg_attr(on_demand, inline)]
fn long_rows64(spec: &Spec) -> LongRows<u64> {
    select64::<FindLongRows>(spec)
}

/// What to do with the arithmetic that is selected: a closure, but generic over the arithmetic.
trait WithArithmetic {
    type Output<W>;

    fn apply<A>(arithmetic: A, spec: &Spec) -> Self::Output<WordOf<A>>
    where
        A: PlainArithmetic<Field = Modulus, Lanes: Lanes<Word: Word>>;
}

struct NewKernel;

impl WithArithmetic for NewKernel {
    type Output<W> = Box<dyn Transform<W>>;

    fn apply<A>(arithmetic: A, spec: &Spec) -> Self::Output<WordOf<A>>
    where
        A: PlainArithmetic<Field = Modulus, Lanes: Lanes<Word: Word>>,
    {
        new_transform(arithmetic, spec.points(), WordOf::<A>::stored_twiddles(spec))
    }
}

struct FindLongRows;

impl WithArithmetic for FindLongRows {
    type Output<W> = LongRows<W>;

    fn apply<A: PlainArithmetic>(_: A, _: &Spec) -> LongRows<WordOf<A>> {
        transform_long_rows::<A>
    }
}

/// The instruction set with the longest vectors such that the length is a whole number of groups.
fn isa_for(spec: &Spec, lanes: fn(Isa) -> usize) -> Isa {
    let shorter = Isa::new(Backend::Avx2).ok().filter(|_| spec.isa.lanes64() == 8);
    let fits = |isa: &Isa| spec.len.is_multiple_of(GROUP * lanes(*isa));
    Some(spec.isa).filter(fits).or(shorter.filter(fits)).unwrap_or(Isa::Portable)
}

fn select32<F: WithArithmetic>(spec: &Spec) -> F::Output<u32> {
    dispatch!(isa_for(spec, Isa::lanes32),
        lanes => integer::<F, _>(lanes.cast::<u32>(), spec),
        portable => integer::<F, _>(Scalar(PhantomData), spec))
}

fn select64<F: WithArithmetic>(spec: &Spec) -> F::Output<u64> {
    let isa = isa_for(spec, Isa::lanes64);
    if harvey::MODULI.contains(&spec.prime.value) {
        with_madd!(isa, lanes => return F::apply(Harvey::new(lanes, spec.prime), spec), else {});
    }
    if float::MODULI.contains(&spec.prime.value) {
        dispatch!(isa, lanes => return F::apply(Float::new(lanes, spec.prime), spec), portable => {});
    }
    // NEON has no multiplier for lanes of 64 bits.
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    dispatch!(isa,
        lanes => return match spec.prime.value {
            crate::word::roots::GOLDILOCKS => F::apply(Montgomery::<_, true>::new(lanes, spec.prime), spec),
            _ => integer::<F, _>(lanes, spec),
        },
        portable => {});
    integer::<F, _>(Scalar(PhantomData), spec)
}

/// The laziest arithmetic that the prime leaves room for.
fn integer<F: WithArithmetic, L: IntegerLanes<Word: Word> + ShuffleLanes>(lanes: L, spec: &Spec) -> F::Output<L::Word> {
    match spec.prime.value >> (8 * size_of::<L::Word>() - 2) {
        0 => F::apply(Shoup::<_, true>::new(lanes, spec.prime), spec),
        1 => F::apply(Shoup::<_, false>::new(lanes, spec.prime), spec),
        _ => F::apply(Montgomery::<_, false>::new(lanes, spec.prime), spec),
    }
}

/// The one even prime, whose only transform has length 1.
struct Binary;

impl<W: Unsigned> Transform<W> for Binary {
    fn lanes(&self) -> usize {
        1
    }

    fn accept(&self, _: &mut [W]) {}

    fn split(&self, _: Quarters<W>, _: usize) {}

    fn pass(&self, _: Quarters<W>, _: usize, _: bool) {}

    fn forward(&self, data: &mut [W], _: Nodes, _: usize) {
        self.scale(data);
    }

    fn inverse(&self, _: &mut [W], _: Nodes, _: usize) {}

    fn join(&self, _: Quarters<W>) {}

    fn scale(&self, data: &mut [W]) {
        data.iter_mut().for_each(|word| *word = W::truncate((*word).into() & 1));
    }

    fn mul(&self, a: &mut [W], b: &[W]) {
        a[0] = W::truncate(a[0].into() & b[0].into() & 1);
    }

    fn mul_add(&self, sum: &mut [W], a: &[W], b: &[W]) {
        sum[0] = W::truncate((sum[0].into() ^ (a[0].into() & b[0].into())) & 1);
    }
}
