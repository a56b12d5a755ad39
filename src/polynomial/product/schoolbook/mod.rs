//! Products by the definition, for a short operand and terms of at most one limb.

pub mod few;
pub mod short;

use super::description::{Description, Extent, sum_bits};
use crate::Error;
use crate::arch::isa::{Isa, dispatch, multiversion, with_madd};
use crate::arch::lanes::{Lanes, vectorize};
use crate::engine::array::{Array, ArrayMut, Domain};
use crate::kernel::sums::{self, BLOCK, DoubleModulus, LaneModulus, Window, in_pairs, padding};
use crate::system::memory;
use crate::word::sum::TripleSum;
use crate::word::{Modulus, Unsigned};
use bytemuck::Pod;

/// The coefficients of the result that are computed from one copy of a stretch of the longer operand.
const RUN: usize = 176;

/// What the products that make one coefficient are summed in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Accumulator {
    /// A word, which wraps, or in a modular domain holds the whole sum.
    Word,
    /// Two words, for signed terms, or for residues of a modulus below 2^62 whose whole sum they hold.
    TwoWords,
    /// Three words, for the residues of any modulus.
    ThreeWords,
    /// A lane of 32 bits that wraps.
    Lanes32,
    /// A lane of 64 bits that wraps.
    Lanes64,
    /// A lane for the residues of a modulus below 2^31.
    LaneResidues,
    /// Lanes with a multiplier of 52 bits, for the residues of any modulus.
    LaneDigits,
}

impl Accumulator {
    /// The most terms in the shorter operand. Its buffers then fit the stack.
    #[inline]
    pub fn max_short(self) -> usize {
        if let Self::LaneResidues | Self::Lanes32 = self { 512 } else { 224 }
    }

    #[inline]
    pub fn in_lanes(self) -> bool {
        !matches!(self, Self::Word | Self::TwoWords | Self::ThreeWords)
    }
}

/// The modulus, if some term of the operand may be negative or have more bits than it, and so must be reduced when read.
#[inline(always)]
fn reduction(extent: Extent, domain: Domain) -> Option<Modulus> {
    let Domain::Modular(modulus) = domain else { return None };
    (extent.negative || extent.bits > modulus.value.ilog2() as u64 + 1).then_some(modulus)
}

/// The bits of the product of two terms, as they are read.
#[inline(always)]
pub fn product_bits(product: &Description) -> u64 {
    let bits =
        |extent| reduction(extent, product.domain).map_or(extent.bits, |modulus| modulus.value.ilog2() as u64 + 1);
    bits(product.a) + bits(product.b)
}

/// A `b` such that all sums are below 2^`b` in magnitude.
#[inline(always)]
pub fn total_bits(product: &Description) -> u64 {
    sum_bits(product_bits(product), 0, product.a.len.min(product.b.len))
}

/// Fills `out` with the coefficients from `start` on.
#[inline(always)]
pub fn mul(
    isa: Isa,
    accumulator: Accumulator,
    product: &Description,
    (a, b): (Array, Array),
    start: usize,
    out: ArrayMut,
) -> Result<(), Error> {
    let reader = |array, extent| Reader { isa, array, reduce: reduction(extent, product.domain) };
    let (a, b) = (reader(a, product.a), reader(b, product.b));
    let job =
        if a.array.len < b.array.len { Runs { a: &b, b: &a, start, out } } else { Runs { a: &a, b: &b, start, out } };
    match (accumulator, product.domain) {
        (Accumulator::Word, Domain::Wrapping) => job.by_words(|window, out| in_pairs(window, out, add_word, |sum| sum)),
        (Accumulator::Word, Domain::Modular(modulus)) => {
            job.by_words(|window, out| in_pairs(window, out, add_word, |sum| modulus.reduce(sum)))
        }
        (Accumulator::TwoWords | Accumulator::ThreeWords | Accumulator::LaneDigits, Domain::Modular(modulus)) => {
            long_residues(job, accumulator, modulus)
        }
        (Accumulator::TwoWords, _) => job.by_words(two_words),
        _ => in_lanes(job, accumulator, product),
    }
}

/// Follows one of the accumulators for a modulus of any size.
#[cfg_attr(on_demand, inline)]
fn long_residues(job: Runs, accumulator: Accumulator, modulus: Modulus) -> Result<(), Error> {
    let isa = job.a.isa;
    match accumulator {
        Accumulator::TwoWords => job.by_words(|window, out| two_reduced(isa, window, out, DoubleModulus::new(modulus))),
        Accumulator::LaneDigits => with_madd!(isa,
            lanes => job.run::<u64, u64>(BLOCK, &|window, out| sums::residues_by_digits(lanes, window, out, modulus)),
            else unreachable!("{accumulator:?} was chosen without its multiplier")),
        _ => job.by_words(|window, out| three_words(isa, window, out, modulus)),
    }
}

#[inline(always)]
fn add_word(sum: u64, x: u64, y: u64) -> u64 {
    sum.wrapping_add(x.wrapping_mul(y))
}

#[cfg_attr(on_demand, inline)]
fn two_words(window: Window<u64>, out: &mut [[u64; 2]]) {
    let add = |sum: i128, x: u64, y: u64| sum.wrapping_add(x as i64 as i128 * y as i64 as i128);
    in_pairs(window, out, add, |sum| [sum as u64, (sum >> 64) as u64])
}

#[cfg_attr(on_demand, inline)]
fn three_words(isa: Isa, window: Window<u64>, out: &mut [u64], modulus: Modulus) {
    // No term reaches twice the modulus, so the top word is below it.
    multiversion!(
        isa,
        in_pairs(
            window,
            out,
            TripleSum::plus_product,
            #[inline(always)]
            |sum| sum.reduce(modulus)
        )
    )
}

#[cfg_attr(on_demand, inline)]
fn two_reduced(isa: Isa, window: Window<u64>, out: &mut [u64], modulus: DoubleModulus) {
    let add = |sum: u128, x: u64, y: u64| sum + x as u128 * y as u128;
    multiversion!(
        isa,
        in_pairs(
            window,
            out,
            add,
            #[inline(always)]
            |sum| modulus.reduce(sum)
        )
    )
}

#[cfg_attr(on_demand, inline)]
fn in_lanes(job: Runs, accumulator: Accumulator, product: &Description) -> Result<(), Error> {
    let isa = job.a.isa;
    dispatch!(isa, lanes => match (accumulator, product.domain) {
        (_, Domain::Modular(modulus)) => {
            let modulus = LaneModulus::new(modulus, product_bits(product), total_bits(product));
            job.run::<u32, u32>(BLOCK, &|window, out| modulus.residues(lanes.cast(), window, out))
        }
        #[cfg(target_arch = "x86_64")]
        (Accumulator::Lanes64, _) => {
            job.run::<u64, u64>(BLOCK, &|window, out| vectorize!(lanes, sums::wrapping(lanes, window, out, |sum| sum)))
        }
        _ => job.run::<u32, i32>(BLOCK, &|window, out| {
            vectorize!(lanes, sums::wrapping(lanes.cast::<u32>(), window, bytemuck::cast_slice_mut(out), |sum| sum))
        }),
    }, portable => unreachable!("{accumulator:?} was chosen without vectors for {product:?}"))
}

/// An operand, and the modulus to reduce it by as it is read.
struct Reader<'a> {
    isa: Isa,
    array: Array<'a>,
    reduce: Option<Modulus>,
}

impl Reader<'_> {
    /// The terms, if they can be used as words where they lie.
    #[inline(always)]
    fn words(&self) -> Option<&[u64]> {
        (self.array.size == 8 && self.reduce.is_none()).then(|| bytemuck::cast_slice(self.array.bytes))
    }

    #[inline(never)]
    fn read<W: Unsigned>(&self, first: usize, out: &mut [W]) {
        let array = self.array.slice(first..first + out.len());
        match self.reduce {
            Some(modulus) => array.reduce(modulus, u64::MAX, 0, out),
            None => multiversion!(self.isa, array.widen(0, out)),
        }
    }
}

/// A coefficient as the inner loops leave it.
trait Finished: Pod {
    /// Stores coefficients in an output of another size.
    fn put(out: ArrayMut, values: &[Self]);
}

impl<W: Unsigned + Pod> Finished for W {
    #[inline(always)]
    fn put(mut out: ArrayMut, values: &[W]) {
        out.put(values);
    }
}

impl Finished for i32 {
    #[inline(always)]
    fn put(mut out: ArrayMut, values: &[i32]) {
        match out.size {
            8 => Array::of(values).widen::<u64>(0, bytemuck::cast_slice_mut(out.bytes)),
            _ => out.put::<u32>(bytemuck::cast_slice(values)),
        }
    }
}

impl Finished for [u64; 2] {
    fn put(out: ArrayMut, values: &[Self]) {
        out.bytes.copy_from_slice(bytemuck::cast_slice(&values[..out.len]));
    }
}

/// The coefficients to compute, of the product of `a` and the shorter `b`.
struct Runs<'a> {
    a: &'a Reader<'a>,
    b: &'a Reader<'a>,
    start: usize,
    out: ArrayMut<'a>,
}

impl Runs<'_> {
    /// Runs a scalar `sum`, which needs no padding. Operands and results that are words already are not copied.
    #[inline(always)]
    fn by_words<Out: Finished>(self, sum: impl Fn(Window<u64>, &mut [Out])) -> Result<(), Error> {
        let (Some(terms), Some(factors), true) = (self.a.words(), self.b.words(), self.out.size == size_of::<Out>())
        else {
            return self.run(1, &sum);
        };
        sum(Window { terms, factors, start: self.start }, bytemuck::cast_slice_mut(self.out.bytes));
        Ok(())
    }

    /// Runs `sum`, which computes `lanes` coefficients at a time, a power of two. It gets copies of the operands as `W`,
    /// one `RUN` after another.
    #[inline(never)]
    fn run<W: Unsigned + Pod, Out: Finished>(
        self,
        lanes: usize,
        sum: &dyn Fn(Window<W>, &mut [Out]),
    ) -> Result<(), Error> {
        let Self { a, b, start, mut out } = self;
        let (whole_blocks, short) = (|len: usize| (len + lanes - 1) & !(lanes - 1), b.array.len);
        let run = whole_blocks(RUN.min(out.len));
        let (words, result_limbs) =
            (short + a.array.len.min(short + run) + 2 * padding(lanes), (run * size_of::<Out>()).div_ceil(8));
        memory::with_zeros(result_limbs + (words * size_of::<W>()).div_ceil(8), |buffer| {
            let (results, buffer) = buffer.split_at_mut(result_limbs);
            let (factors, terms) = bytemuck::cast_slice_mut::<u64, W>(buffer).split_at_mut(short);
            let mut done = 0;
            b.read(0, factors);
            while done < out.len {
                let (degree, out) = (start + done, out.slice(done..out.len.min(done + run)));
                let first = degree.saturating_sub(short - 1);
                let present = a.array.len.min(degree + out.len) - first;
                a.read(first, &mut terms[padding(lanes)..][..present]);
                if done > 0 {
                    terms[padding(lanes) + present..][..padding(lanes)].fill(W::default());
                }
                let window = Window { terms: &terms[..present + 2 * padding(lanes)], factors, start: degree - first };
                done += out.len;
                if out.size == size_of::<Out>() && out.len == whole_blocks(out.len) {
                    sum(window, bytemuck::cast_slice_mut(out.bytes));
                } else {
                    let results = &mut bytemuck::cast_slice_mut(results)[..whole_blocks(out.len)];
                    sum(window, results);
                    multiversion!(a.isa, Out::put(out, results));
                }
            }
            Ok(())
        })
    }
}
