//! The transforms of a public plan, on words and on wide residues alike.
//!
//! A `Spec` says which transform is meant. `Tables` hold all that is computed in advance for it, and run it:
//!
//! | length | forward transform |
//! |---|---|
//! | a power of two | twist if the plan is incomplete and shifted; butterflies (`passes`); bit reversal (`order`) |
//! | any other | twist if the plan is negacyclic or shifted; one middle product (`bluestein`) |
//!
//! To *twist* by `t` is to multiply coefficient `i` by `t^i`, which turns `A(x)` into `A(tx)`.

mod automorphism;
mod binary;
mod bluestein;
mod columns;
mod inversion;
pub mod order;
mod passes;
pub mod ring;
mod row_order;
pub mod select;
pub mod spec;
mod strips;
mod tiles;
mod vectors;
pub mod wide;
mod words;

use crate::Error;
use crate::arch::isa::Isa;
use crate::arch::lanes::LaneWord;
use crate::kernel::arithmetic::PrimeField;
use crate::kernel::complete::{Transform, ValueForm};
use crate::system::{memory, threads};
use alloc::{boxed::Box, vec::Vec};
use order::Order;
use passes::{Direction, Passes};
use select::FindPointwise;
use spec::{PlanField, Spec, powers};

/// One coefficient or value of a plan, as it lies in memory: `u32`, `u64`, or the limbs of a wide residue.
pub trait PlanWord: LaneWord {
    type Field: PlanField;
    /// The words from which one transform is shared among threads.
    const SHARED_FROM: usize;

    /// Keeps the low bits of a number that is too large for the word.
    fn from_residue(residue: <Self::Field as PrimeField>::Residue) -> Self;
    fn to_number(self) -> <Self::Field as PrimeField>::Residue;
    fn find_pointwise(spec: &Spec<Self::Field>) -> FindPointwise<Self>;
    /// The most twiddles that one table of the kernel holds. The others are computed when they are needed.
    fn stored_twiddles(spec: &Spec<Self::Field>) -> usize;
    /// Swaps each word with the one whose index has the same bits in reverse. The length is a power of two.
    fn reverse_order(isa: Isa, data: &mut [Self]);
}

/// Does a cyclic transform whose length is no power of two, given a kernel for pointwise products.
type AnyLength<W> = Box<dyn Fn(&dyn Transform<W>, &mut [W], Direction) -> Result<(), Error> + Send + Sync>;

/// The functions that make the parts of `Tables`. A program links only the code that its makers reach, so a plan with a
/// known prime and length gets makers for that case alone.
#[derive(Clone, Copy)]
pub struct Makers<W: PlanWord> {
    kernel: MakeKernel<W>,
    /// `None` if every length is a power of two.
    any_length: Option<MakeAnyLength<W>>,
}

type MakeKernel<W> = fn(&Spec<<W as PlanWord>::Field>) -> Box<dyn Transform<W>>;
type MakeAnyLength<W> = fn(&Spec<<W as PlanWord>::Field>) -> Result<AnyLength<W>, Error>;

/// All that one transform computes in advance.
pub struct Tables<W: PlanWord> {
    pub spec: Spec<W::Field>,
    makers: Makers<W>,
    kernel: Box<dyn Transform<W>>,
    /// What coefficients are multiplied by before a forward transform, and after an inverse one.
    twists: Option<[Vec<W>; 2]>,
    block_constants: Vec<W>,
    any_length: Option<AnyLength<W>>,
    /// The node that holds the whole polynomial.
    top_node: usize,
}

impl<W: PlanWord> Tables<W> {
    pub fn new(spec: Spec<W::Field>, makers: Makers<W>) -> Result<Self, Error> {
        let any_length = makers.any_length.filter(|_| !spec.len.is_power_of_two());
        let any_length = any_length.map(|make| make(&spec)).transpose()?;
        let (mut twists, mut block_constants) = (None, Vec::new());
        // A wide plan is never incomplete, and its length is a power of two.
        if const { !W::IS_WIDE } {
            let (prime, twist, one) = (spec.prime, spec.twist(), W::Field::ONE);
            if twist != one {
                twists =
                    Some([powers(prime, one, twist, spec.len)?, powers(prime, one, prime.inverse(twist), spec.len)?]);
            }
            block_constants = spec.block_constants()?;
        }
        // The kernel allocates as `Vec` does: up to three tables of twiddles and companions, or four of wide twiddles.
        memory::probe(if W::IS_WIDE { 4 } else { 6 } * W::stored_twiddles(&spec) * size_of::<W>() / size_of::<u64>())?;
        let (kernel, top_node) = ((makers.kernel)(&spec), spec.top_node());
        Ok(Self { spec, makers, kernel, twists, block_constants, any_length, top_node })
    }

    /// The tables of the same transform on the coset of `shift`, which replaces any earlier shift.
    pub fn with_shift(&self, shift: <W::Field as PrimeField>::Residue) -> Result<Self, Error> {
        match self.spec.prime.reduce(shift) {
            shift if shift == W::Field::ZERO => Err(Error::ZeroShift),
            shift => Self::new(Spec { shift, ..self.spec }, self.makers),
        }
    }

    /// The tables of the same transform for another instruction set.
    pub fn with_isa(&self, isa: Isa) -> Result<Self, Error> {
        Self::new(Spec { isa, ..self.spec }, self.makers)
    }

    /// The passes that transform each column of a matrix whose `width` is a power of two.
    fn passes(&self, width: usize) -> Passes<'_, W> {
        Passes { kernel: &*self.kernel, width, block: self.spec.block, other_width: None, form: ValueForm::Plain }
    }

    /// Whether the values must be permuted, since `order` is not the one that the transform leaves them in.
    fn permutes(&self, order: Order) -> bool {
        matches!(order, Order::Natural) && self.spec.len.is_power_of_two() && self.spec.block == 1
    }

    /// The transform between twisted coefficients and values that are not yet permuted.
    fn run(&self, data: &mut [W], direction: Direction) -> Result<(), Error> {
        match &self.any_length {
            Some(transform) => transform(&*self.kernel, data, direction)?,
            None => self.passes(1).run(data, self.top_node, direction),
        }
        Ok(())
    }

    /// Fails only if the length is no power of two, and memory runs out.
    pub fn forward(&self, data: &mut [W], order: Order) -> Result<(), Error> {
        if let Some([twist, _]) = &self.twists {
            self.kernel.mul(data, twist);
        }
        self.run(data, Direction::Forward)?;
        if self.permutes(order) {
            W::reverse_order(self.spec.isa, data);
        }
        Ok(())
    }

    /// Undoes `forward`, and fails in the same case.
    pub fn inverse(&self, data: &mut [W], order: Order) -> Result<(), Error> {
        if self.permutes(order) {
            W::reverse_order(self.spec.isa, data);
        }
        self.run(data, Direction::Inverse)?;
        if let Some([_, twist]) = &self.twists {
            self.kernel.mul(data, twist);
        }
        Ok(())
    }

    /// Adds the product of the transforms `a` and `b` to `out`, or without `a` multiplies `out` by `b`.
    pub fn pointwise(&self, out: &mut [W], a: Option<&[W]>, b: &[W]) {
        self.share_products(out, |start, out| match a {
            _ if self.spec.block > 1 => self.kernel.mul_blocks(out, a, b, &self.block_constants),
            None => self.kernel.mul(out, &b[start..]),
            Some(a) => self.kernel.mul_add(out, &a[start..], &b[start..]),
        });
    }

    /// Calls `multiply` with the start of each part of `out`, and that part. Only products of wide residues take long enough
    /// to pay for threads, so words have one part.
    fn share_products(&self, out: &mut [W], multiply: impl Fn(usize, &mut [W]) + Sync) {
        if const { W::IS_WIDE } {
            let len = out.len().min(W::SHARED_FROM / 4);
            threads::for_each_chunk(out, len, W::SHARED_FROM, &|index, out| multiply(index * len, out));
        } else {
            multiply(0, out);
        }
    }

    /// Calls `work` on each of the polynomials that lie end to end in `data`, on several threads if that pays.
    pub fn batch(&self, data: &mut [W], work: impl Fn(&mut [W]) + Sync) {
        threads::for_each_chunk(data, self.spec.len, W::SHARED_FROM / 4, &|_, polynomial| work(polynomial));
    }
}
