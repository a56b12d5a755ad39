//! Kept matrices of polynomials modulo `x^n ± 1` and any modulus `q`, times vectors of small polynomials.
//!
//! The entries of the matrix are centred, and cut into signed *pieces*. Each piece's product by the vector is an exact integer,
//! which one to three primes hold:
//!
//! ```text
//! vector -> a transform for each column and prime
//! row    -> for each piece and prime, a sum of products with the kept transforms, and one inverse transform
//!        -> one `Join` of those planes, modulo q
//! ```
//!
//! The transforms are those of a plan. The engine's transforms stop at leaves, which makes each product dearer, and a
//! matrix has far more products than transforms.
//!
//! If `n` is no power of two, the transform is cyclic and has at least `2n - 1` points. An entry `a` then gets the terms
//! `a[n - j] x^-j` too, negated modulo `x^n + 1`, which make the first `n` terms of the product wrap as they should.
//!
//! No branch or address depends on the entries or on the vector, except for the one test of the vector's range.

mod join;
mod shape;

use super::passes::Direction;
use super::spec::Spec;
use super::{Makers, Tables, select};
use crate::arch::isa::{Isa, multiversion};
use crate::engine::planner::MAX_LEN;
use crate::kernel::complete::ValueForm;
use crate::kernel::linear::{BATCH, Summation, Terms};
use crate::kernel::pointwise::Pointwise;
use crate::system::memory::{self, Scratch};
use crate::word::Modulus;
use crate::{Context, Error};
use alloc::vec::Vec;
use join::Join;
pub use shape::Shape;
use shape::{Cut, MOST_PRIMES, PRIMES, crt_table_of};

/// All that the matrices of one ring share.
pub struct RingTables {
    pub len: usize,
    pub negacyclic: bool,
    /// From 1 to 2^64.
    pub modulus: u128,
    pub isa: Isa,
    /// The points of a transform.
    size: usize,
    plans: Vec<Tables<u64>>,
}

/// The transforms of a matrix.
pub struct KeptMatrix {
    pub shape: Shape,
    cut: Cut,
    /// Factors, by row, piece, prime and column.
    transforms: Scratch,
    join: Join,
}

/// Reads the words of a polynomial of the caller's, given its index.
pub type ReadEntry<'a> = &'a dyn Fn(usize, &mut [u64]);
/// Takes the residues of a row of the product, given its index.
pub type WriteRow<'a> = &'a mut dyn FnMut(usize, &[u64]);

impl RingTables {
    #[cfg_attr(on_demand, inline)]
    pub fn new(len: usize, negacyclic: bool, modulus: u128, isa: Isa) -> Result<Self, Error> {
        if len == 0 {
            return Err(Error::InvalidLength { len, requirement: "at least 1" });
        }
        if len > MAX_LEN / 2 {
            return Err(Error::TooLarge { len: len as u64, limit: MAX_LEN as u64 / 2 });
        }
        let size = if len.is_power_of_two() { len } else { (2 * len - 1).next_power_of_two() };
        let plans = memory::try_collect(PRIMES.iter().map(|&prime| {
            let negacyclic = negacyclic && size == len;
            let excess = prime.two_adicity() - size.ilog2() - u32::from(negacyclic);
            let root = prime.pow(prime.two_adic_root(), 1 << excess);
            Tables::new(Spec { len: size, block: 1, negacyclic, prime, root, shift: 1, isa }, Makers::of_ring_prime())
        }))?;
        Ok(Self { len, negacyclic, modulus, isa, size, plans })
    }

    #[cfg_attr(on_demand, inline)]
    fn operations(&self, prime: usize) -> &dyn Pointwise<u64> {
        select::pointwise_for_ring_prime(&self.plans[prime].spec)(&*self.plans[prime].kernel)
    }

    /// Sets the first words of `data` to words that are congruent to the `terms` modulo a prime, and the rest to zeros.
    #[cfg_attr(on_demand, inline)]
    fn lift(&self, prime: usize, data: &mut [u64], terms: &[i64]) {
        let multiple = u64::MAX / PRIMES[prime].value * PRIMES[prime].value;
        let (words, zeros) = data.split_at_mut(terms.len());
        multiversion!(self.isa, {
            for (word, &term) in words.iter_mut().zip(terms) {
                *word = (term as u64).wrapping_add((term >> 63) as u64 & multiple);
            }
        });
        zeros.fill(0);
    }

    /// Transforms a matrix, whose entries are counted row by row.
    #[cfg_attr(on_demand, inline)]
    pub fn keep(&self, shape: Shape, read: ReadEntry) -> Result<KeptMatrix, Error> {
        let (len, size, cut) = (self.len, self.size, Cut::cheapest(self, shape));
        let (mut transforms, entries) = (Scratch::default(), shape.rows * shape.columns);
        transforms.reserve(entries.saturating_mul(cut.planes() * 8).saturating_mul(size))?;
        if entries == 0 {
            return Ok(KeptMatrix { shape, cut, transforms, join: Join::new(self, cut)? });
        }
        // Multiplying by `scales` divides by `M / p`, as `Join` needs, and by `lazy_divisor`.
        let mut scales = memory::zeros(cut.primes * size)?;
        for (prime, scales) in scales.chunks_exact_mut(size).enumerate() {
            scales.fill(crt_table_of(cut.primes).inverses[prime]);
            self.plans[prime].kernel.accept(scales);
        }
        let (mut entry, mut terms) = (memory::zeros::<u64>(len)?, memory::zeros::<i64>(size)?);
        let mut centre = self.centring()?;
        for index in 0..entries {
            read(index, &mut entry);
            centre(&mut entry);
            for piece in 0..cut.pieces {
                cut.take_piece(piece, &mut terms[..len], bytemuck::cast_slice_mut(&mut entry));
                if size > len {
                    let sign = if self.negacyclic { -1 } else { 1 };
                    (1..len).for_each(|j| terms[size - j] = terms[len - j].wrapping_mul(sign));
                }
                for (prime, scales) in scales.chunks_exact(size).enumerate() {
                    let plane = (index / shape.columns * cut.pieces + piece) * cut.primes + prime;
                    let data =
                        &mut transforms.words_mut()[(plane * shape.columns + index % shape.columns) * size..][..size];
                    self.lift(prime, data, &terms);
                    self.plans[prime].run_lazily(data, Direction::Forward);
                    self.operations(prime).mul_lazy(data, scales);
                    self.operations(prime).to_factors(data);
                }
            }
        }
        Ok(KeptMatrix { shape, cut, transforms, join: Join::new(self, cut)? })
    }

    /// Returns a function that takes any words to congruent numbers within `±q / 2`, in two's complement.
    #[cfg_attr(on_demand, inline)]
    fn centring(&self) -> Result<impl FnMut(&mut [u64]), Error> {
        let (top, half) = ((self.modulus - 1) as u64, (self.modulus / 2) as u64);
        let summation = Summation::new(self.isa, self.modulus as u64, 1);
        let form =
            (!self.modulus.is_power_of_two()).then(|| summation.form(Modulus::new(top + 1), half, &[(1, u64::MAX)]));
        let (form, mut scratch) = (form.transpose()?, [0; Terms::scratch_len(1)]);
        Ok(move |words: &mut [u64]| {
            for words in words.chunks_mut(BATCH) {
                if let Some(form) = &form {
                    let mut terms = Terms::new(summation, &mut scratch, words.len());
                    terms.push(words, u64::MAX);
                    terms.evaluate(form, words);
                } else {
                    words.iter_mut().for_each(|word| *word = word.wrapping_add(half) & top);
                }
                words.iter_mut().for_each(|word| *word = word.wrapping_sub(half));
            }
        })
    }

    /// Multiplies a matrix of this ring by a `vector` of the right length. Every error comes before the first row.
    #[cfg_attr(on_demand, inline)]
    pub fn mul(&self, matrix: &KeptMatrix, vector: &[i64], write: WriteRow) -> Result<(), Error> {
        let (&KeptMatrix { shape, cut, .. }, size) = (matrix, self.size);
        if !shape.admits(self.isa, vector) {
            return Err(Error::TermOutOfRange { bits: shape.bits });
        }
        if shape.rows == 0 {
            return Ok(());
        }
        Context::with_local(|context| {
            let (vector_len, planes_len) = (shape.columns * size, cut.planes() * size);
            let words = cut.primes.saturating_mul(vector_len).saturating_add(planes_len + Join::scratch_len(size));
            let (planes, scratch) = context.scratch(words.saturating_mul(8))?.split_at_mut(planes_len);
            let (factors, scratch) = scratch.split_at_mut(cut.primes * vector_len);
            let operations: [_; MOST_PRIMES] = core::array::from_fn(|prime| self.operations(prime));
            for (column, terms) in vector.chunks_exact(self.len).enumerate() {
                for prime in 0..cut.primes {
                    let data = &mut factors[prime * vector_len + column * size..][..size];
                    self.lift(prime, data, terms);
                    self.plans[prime].run_lazily(data, Direction::Forward);
                    operations[prime].to_factors(data);
                }
            }
            for row in 0..shape.rows {
                for (plane, sum) in planes.chunks_exact_mut(size).enumerate() {
                    let (prime, start) = (plane % cut.primes, (row * cut.planes() + plane) * vector_len);
                    let (kept, factors) =
                        (&matrix.transforms.words()[start..][..vector_len], &factors[prime * vector_len..]);
                    operations[prime].dot(sum, kept, factors, size, ValueForm::Lazy);
                    self.plans[prime].run_lazily(sum, Direction::Inverse);
                }
                write(row, matrix.join.residues(self.len, planes, scratch));
            }
            Ok(())
        })
    }
}
