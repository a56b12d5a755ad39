//! Products by the definition, for a short operand and terms of at most one limb.

use super::column::{Column, Output, Ring};
use super::description::{Description, Extent};
use crate::Error;
use crate::arch::isa::{Isa, multiversion};
use crate::system::memory;
use crate::word::{Modulus, Unsigned};
use bytemuck::Pod;

/// The most terms in the shorter operand. Its buffers then fit the stack.
pub const MAX_SHORT: usize = 224;
/// Coefficients for which the longer operand is read at a time.
const RUN: usize = 160;

/// What the products that make one coefficient are summed in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Accumulator {
    /// A word, which wraps, or in a modular ring holds the whole sum.
    Word,
    /// Two words, for signed terms.
    TwoWords,
    /// Three words, for the residues of any modulus.
    ThreeWords,
    /// A lane of 32 bits, which wraps or holds the whole sum.
    Lanes32,
    /// A lane of 64 bits, likewise, for terms of 32.
    Lanes64Of32,
    /// A lane of 64 bits that wraps.
    Lanes64,
    /// A lane for each half of the products of residues of 32 bits.
    LaneHalves,
}

impl Accumulator {
    pub fn in_lanes(self) -> bool {
        !matches!(self, Self::Word | Self::TwoWords | Self::ThreeWords)
    }
}

/// Whether the terms of an operand are reduced as they are read. Otherwise they have no more bits than the modulus.
#[inline]
pub fn needs_reducing(extent: Extent, modulus: Modulus) -> bool {
    extent.negative || extent.bits > modulus.value.ilog2() as u64 + 1
}

/// Fills `out` with the coefficients from `start` on.
#[inline]
pub fn mul(
    isa: Isa,
    accumulator: Accumulator,
    product: &Description,
    (a, b): (Column, Column),
    start: usize,
    out: Output,
) -> Result<(), Error> {
    let terms = |column, extent| match product.ring {
        Ring::Modular(modulus) if needs_reducing(extent, modulus) => Terms { isa, column, reduce: Some(modulus) },
        _ => Terms { isa, column, reduce: None },
    };
    let (a, b) = (terms(a, product.a), terms(b, product.b));
    let sums =
        if a.column.len < b.column.len { Sums { a: &b, b: &a, start, out } } else { Sums { a: &a, b: &b, start, out } };
    match product.ring {
        Ring::Wrapping => wrapping(sums, accumulator),
        Ring::Modular(modulus) => modular(sums, accumulator, modulus),
    }
}

#[inline]
fn wrapping(sums: Sums, accumulator: Accumulator) -> Result<(), Error> {
    let add = |[sum]: [u64; 1], x: u64, y| [sum.wrapping_add(x.wrapping_mul(y))];
    match accumulator {
        Accumulator::Lanes32 => sums.run::<u32, 32, 1, _>(add_narrow, |[sum]| sum as i32 as u64),
        Accumulator::Lanes64Of32 => {
            sums.run::<u64, 16, 1, _>(|sum, x, y| add(sum, x as i32 as u64, y as i32 as u64), |[sum]| sum)
        }
        Accumulator::Lanes64 => sums.run::<u64, 16, 1, _>(add, |[sum]| sum),
        Accumulator::Word => sums.run::<u64, 1, 1, _>(add, |[sum]| sum),
        _ => {
            let add = |[low, high]: [u64; 2], x: u64, y: u64| {
                let sum = join(low, high).wrapping_add_signed(x as i64 as i128 * y as i64 as i128);
                [sum as u64, (sum >> 64) as u64]
            };
            sums.run::<u64, 1, 2, _>(add, |sum| sum)
        }
    }
}

#[inline]
fn modular(sums: Sums, accumulator: Accumulator, modulus: Modulus) -> Result<(), Error> {
    let narrow_product = |x: u64, y: u64| (x & HALF) * (y & HALF);
    match accumulator {
        Accumulator::Lanes32 => sums.run::<u32, 32, 1, _>(add_narrow, |[sum]| u64::from(modulus.reduce_narrow(sum))),
        Accumulator::Lanes64Of32 => {
            let weights = HalfWeights::new(modulus);
            let add = |[sum]: [u64; 1], x, y| [sum + narrow_product(x, y)];
            sums.run::<u64, 16, 1, _>(add, |[sum]| weights.reduce([sum & HALF, sum >> 32, 0]))
        }
        Accumulator::LaneHalves => {
            // The first sum wraps, but the sum of the high halves tells by how much.
            let weights = HalfWeights::new(modulus);
            let add = |[sum, highs]: [u64; 2], x, y| {
                [sum.wrapping_add(narrow_product(x, y)), highs + (narrow_product(x, y) >> 32)]
            };
            sums.run::<u64, 16, 2, _>(add, |[sum, highs]| {
                let upper = highs + (sum.wrapping_sub(highs << 32) >> 32);
                weights.reduce([sum & HALF, upper & HALF, upper >> 32])
            })
        }
        Accumulator::Word => sums.run::<u64, 1, 1, _>(|[sum], x, y| [sum + x * y], |[sum]| modulus.reduce(sum)),
        _ => {
            let add = |[low, high, top]: [u64; 3], x: u64, y: u64| {
                let (sum, overflow) = join(low, high).overflowing_add(x as u128 * y as u128);
                [sum as u64, (sum >> 64) as u64, top + overflow as u64]
            };
            // No term reaches twice the modulus, so the top word is below it.
            sums.run::<u64, 1, 3, _>(add, |[low, high, top]| {
                let high = if top == 0 && high < modulus.value { high } else { modulus.reduce_wide(join(high, top)) };
                modulus.reduce_wide(join(low, high))
            })
        }
    }
}

const HALF: u64 = u32::MAX as u64;

#[inline(always)]
fn join(low: u64, high: u64) -> u128 {
    (high as u128) << 64 | low as u128
}

#[inline(always)]
fn add_narrow([sum]: [u32; 1], x: u32, y: u32) -> [u32; 1] {
    [sum.wrapping_add(x.wrapping_mul(y))]
}

/// The first powers of 2^32 modulo a number below that, with the companions for Shoup's products by them.
#[derive(Clone, Copy)]
struct HalfWeights {
    modulus: u64,
    values: [u64; 3],
    companions: [u64; 3],
}

impl HalfWeights {
    /// Each division by the modulus gives one companion, and the next power as its remainder.
    fn new(modulus: Modulus) -> Self {
        let (mut values, mut companions) = ([modulus.reduce(1); 3], [0; 3]);
        for i in 0..3 {
            (companions[i], values[(i + 1) % 3]) = modulus.divide_wide((values[i] as u128) << 32);
        }
        values[0] = modulus.reduce(1);
        Self { modulus: modulus.value, values, companions }
    }

    /// Reduces a number of three digits of 32 bits, by products of 32 bits only. Each digit leaves `0..2m`.
    #[inline(always)]
    fn reduce(self, digits: [u64; 3]) -> u64 {
        let mut rest = 0;
        for (i, digit) in digits.into_iter().enumerate() {
            let quotient = ((digit & HALF) * (self.companions[i] & HALF)) >> 32;
            rest += (digit & HALF) * (self.values[i] & HALF) - quotient * (self.modulus & HALF);
        }
        debug_assert!(rest < 6 * self.modulus);
        [4, 2, 1].iter().fold(rest, |rest, multiple| rest.min(rest.wrapping_sub(multiple * self.modulus)))
    }
}

/// An operand, and the modulus to reduce it by as it is read.
struct Terms<'a> {
    isa: Isa,
    column: Column<'a>,
    reduce: Option<Modulus>,
}

impl Terms<'_> {
    /// Whether the terms can be used as `W`, where they lie.
    #[inline(always)]
    fn are<W>(&self) -> bool {
        self.column.size == size_of::<W>() && self.reduce.is_none()
    }

    #[inline(never)]
    fn read<W: Unsigned>(&self, first: usize, out: &mut [W]) {
        let column = self.column.slice(first..first + out.len());
        match self.reduce {
            Some(modulus) => column.reduce(modulus, u64::MAX, 0, out),
            None => multiversion!(self.isa, column.widen(0, out)),
        }
    }
}

#[inline(never)]
fn put(isa: Isa, mut out: Output, words: &[u64]) {
    multiversion!(isa, out.put(words))
}

/// The coefficients to compute, of the product of `a` and the shorter `b`.
struct Sums<'a> {
    a: &'a Terms<'a>,
    b: &'a Terms<'a>,
    start: usize,
    out: Output<'a>,
}

impl Sums<'_> {
    /// Sums `LANES` coefficients at a time, each in `WORDS` words, by `add`. `finish` turns a sum into limbs.
    #[inline(never)]
    fn run<W: Unsigned + Pod, const LANES: usize, const WORDS: usize, Limbs: Pod>(
        self,
        add: impl Fn([W; WORDS], W, W) -> [W; WORDS],
        finish: impl Fn([W; WORDS]) -> Limbs,
    ) -> Result<(), Error> {
        let Self { a, b, start, mut out } = self;
        let (isa, short, run, pad) = (a.isa, b.column.len, RUN.min(out.len).next_multiple_of(LANES), LANES - 1);
        if LANES == 1 && a.are::<W>() && b.are::<W>() && out.size == size_of::<Limbs>() {
            let (window, factors) = (bytemuck::cast_slice(a.column.bytes), bytemuck::cast_slice(b.column.bytes));
            sum_blocks::<W, LANES, WORDS, _>(
                window,
                factors,
                start,
                &add,
                &finish,
                bytemuck::cast_slice_mut(out.bytes),
            );
            return Ok(());
        }
        let terms = short + a.column.len.min(short + run) + 2 * pad;
        let result_words = run * size_of::<Limbs>() / 8;
        memory::with_zeros(result_words + (terms * size_of::<W>()).div_ceil(8), |buffer| {
            let (results, buffer) = buffer.split_at_mut(result_words);
            let (factors, window) = bytemuck::cast_slice_mut::<u64, W>(buffer).split_at_mut(short);
            b.read(0, factors);
            for done in (0..out.len).step_by(run) {
                let (degree, out) = (start + done, out.slice(done..out.len.min(done + run)));
                let first = degree.saturating_sub(short - 1);
                let present = a.column.len.min(degree + out.len) - first;
                // The window has `pad` zeros at either end.
                let window = &mut window[..present + 2 * pad];
                a.read(first, &mut window[pad..][..present]);
                window[pad + present..][..pad].fill(W::default());
                let direct = out.size == size_of::<Limbs>() && out.len.is_multiple_of(LANES);
                let sums = if direct { bytemuck::cast_slice_mut(out.bytes) } else { bytemuck::cast_slice_mut(results) };
                let sums = &mut sums[..out.len.next_multiple_of(LANES)];
                if LANES == 1 {
                    sum_blocks::<W, LANES, WORDS, _>(window, factors, degree - first, &add, &finish, sums);
                } else {
                    multiversion!(
                        isa,
                        sum_blocks::<W, LANES, WORDS, _>(window, factors, degree - first, &add, &finish, sums)
                    );
                }
                if !direct {
                    put(isa, out, results);
                }
            }
            Ok(())
        })
    }
}

/// Fills `out` with the coefficients from `start` on. The terms of `window` lie between `LANES - 1` zeros at each end.
#[inline(always)]
fn sum_blocks<W: Unsigned, const LANES: usize, const WORDS: usize, Limbs>(
    window: &[W],
    factors: &[W],
    start: usize,
    add: &impl Fn([W; WORDS], W, W) -> [W; WORDS],
    finish: &impl Fn([W; WORDS]) -> Limbs,
    out: &mut [Limbs],
) {
    let len = window.len() - 2 * (LANES - 1);
    for (block, out) in out.as_chunks_mut::<LANES>().0.iter_mut().enumerate() {
        // Only these factors meet a term in some lane.
        let degree = start + block * LANES;
        let (lowest, end) = ((degree + 1).saturating_sub(len), factors.len().min(degree + LANES));
        let mut sums = [[W::default(); LANES]; WORDS];
        for (terms, &factor) in window[degree + LANES - end..].windows(LANES).zip(factors[lowest..end].iter().rev()) {
            for lane in 0..LANES {
                let sum = add(core::array::from_fn(|word| sums[word][lane]), terms[lane], factor);
                (0..WORDS).for_each(|word| sums[word][lane] = sum[word]);
            }
        }
        for lane in 0..LANES {
            out[lane] = finish(core::array::from_fn(|word| sums[word][lane]));
        }
    }
}
