//! From the residues of a row, for each piece and prime, to residues of the ring's modulus.
//!
//! The planes hold the `y[i]` of `kernel::combine`, in `0..p[i]`. With `k` the integer nearest to `sum(y[i] / p[i])`, the
//! product by one piece is `sum(y[i] M / p[i]) - kM`. So the row is a linear form in the `y[i]` and `k` of all the pieces.

use super::RingTables;
use super::shape::{Cut, MOST_PLANES, MOST_PRIMES, PRIMES, crt_table_of};
use crate::Error;
use crate::arch::isa::{Isa, multiversion};
use crate::kernel::linear::{BATCH, LinearForm, Summation, Terms};
use crate::word::Modulus;
use alloc::vec::Vec;
use core::array::from_fn;

pub struct Join {
    isa: Isa,
    cut: Cut,
    reduction: Reduction,
}

enum Reduction {
    /// The modulus is this mask plus 1, so words can simply wrap.
    Mask(u64),
    Form(Summation, LinearForm),
}

/// Returns `k`. Each fraction is taken to 2^-25, and the primes leave the sum 2^-11 away from a half.
#[inline(always)]
fn multiple<const N: usize>(y: [u64; N]) -> u64 {
    const RECIPROCALS: [u64; MOST_PRIMES] = [reciprocal(0), reciprocal(1), reciprocal(2)];
    const fn reciprocal(prime: usize) -> u64 {
        ((1 << 76) / PRIMES[prime].value as u128) as u64
    }
    (0..N).fold(1 << 55, |sum, i| sum + u64::from((y[i] >> 20) as u32) * RECIPROCALS[i]) >> 56
}

impl Join {
    #[cfg_attr(on_demand, inline)]
    pub fn new(ring: &RingTables, cut: Cut) -> Result<Self, Error> {
        if ring.modulus.is_power_of_two() {
            return Ok(Self { isa: ring.isa, cut, reduction: Reduction::Mask((ring.modulus - 1) as u64) });
        }
        let (modulus, table, mut terms) = (Modulus::new(ring.modulus as u64), crt_table_of(cut.primes), Vec::new());
        for piece in 0..cut.pieces as u32 {
            let weight =
                |limbs| modulus.mul(modulus.reduce_limbs(limbs), modulus.reduce(1 << (piece * cut.piece_bits)));
            terms.extend((0..cut.primes).map(|i| (weight(&table.cofactors[i]), PRIMES[i].value)));
            terms.push((modulus.sub(0, weight(&table.product)), MOST_PRIMES as u64));
        }
        let summation = Summation::new(ring.isa, modulus.value, terms.len());
        Ok(Self { isa: ring.isa, cut, reduction: Reduction::Form(summation, summation.form(modulus, 0, &terms)?) })
    }

    /// The words of scratch for planes of `size` words.
    #[inline]
    pub fn scratch_len(size: usize) -> usize {
        Terms::scratch_len(2 * MOST_PLANES) + size
    }

    /// Returns the residues of the first `len` places of the `planes`, in `scratch`.
    #[cfg_attr(on_demand, inline)]
    pub fn residues<'a>(&self, len: usize, planes: &[u64], scratch: &'a mut [u64]) -> &'a [u64] {
        let (stack, rest) = scratch.split_at_mut(Self::scratch_len(0));
        match self.cut.primes {
            1 => self.join::<1>(&mut rest[..len], planes, stack),
            2 => self.join::<2>(&mut rest[..len], planes, stack),
            _ => self.join::<MOST_PRIMES>(&mut rest[..len], planes, stack),
        }
        &rest[..len]
    }

    fn join<const N: usize>(&self, out: &mut [u64], planes: &[u64], stack: &mut [u64]) {
        let (size, table) = (planes.len() / self.cut.planes(), crt_table_of(N));
        let planes_of = |piece: usize, start: usize, len: usize| -> [&[u64]; N] {
            from_fn(|prime| &planes[(piece * N + prime) * size + start..][..len])
        };
        match &self.reduction {
            &Reduction::Mask(mask) => (0..self.cut.pieces).for_each(|piece| {
                let (shift, kept) = (piece as u32 * self.cut.piece_bits, if piece == 0 { 0 } else { u64::MAX });
                let (weights, product): ([_; N], _) =
                    (from_fn(|i| table.cofactors[i][0] << shift), table.product[0] << shift);
                multiversion!(self.isa, {
                    let planes = planes_of(piece, 0, out.len());
                    for (j, out) in out.iter_mut().enumerate() {
                        let y: [u64; N] = from_fn(|i| planes[i][j]);
                        let start = (*out & kept).wrapping_sub(multiple(y).wrapping_mul(product));
                        *out = (0..N).fold(start, |sum, i| sum.wrapping_add(y[i].wrapping_mul(weights[i]))) & mask;
                    }
                })
            }),
            Reduction::Form(summation, form) => {
                for (start, out) in (0..).step_by(BATCH).zip(out.chunks_mut(BATCH)) {
                    let mut terms = Terms::new(*summation, stack, out.len());
                    for piece in 0..self.cut.pieces {
                        let planes = planes_of(piece, start, out.len());
                        planes.iter().zip(&PRIMES).for_each(|(plane, prime)| terms.push(plane, prime.value));
                        multiversion!(self.isa, {
                            out.iter_mut().enumerate().for_each(|(j, k)| *k = multiple::<N>(from_fn(|i| planes[i][j])));
                        });
                        terms.push(out, MOST_PRIMES as u64);
                    }
                    terms.evaluate(form, out);
                }
            }
        }
    }
}
