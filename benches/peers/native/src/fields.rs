//! The transforms of arkworks and Plonky3 behind objects, so that their generic code is compiled here.

use ark_ff::{BigInt, Fp, FpConfig};
use ark_poly::{EvaluationDomain, Radix2EvaluationDomain};
use p3_baby_bear::BabyBear;
use p3_dft::{Radix2Bowers, Radix2DFTSmallBatch, Radix2Dit, Radix2DitParallel, TwoAdicSubgroupDft};
use p3_field::{PrimeField64, TwoAdicField};
use p3_goldilocks::Goldilocks;
use p3_matrix::{Matrix, bitrev::BitReversibleMatrix, dense::RowMajorMatrix};
use p3_monty_31::dft::RecursiveDft;
use std::marker::PhantomData;

/// A peer with its own copy of the data, on which it can work again and again.
pub trait Peer {
    fn run(&mut self);
    /// The words of the first result.
    fn take_result(&mut self) -> Vec<u64>;
}

struct Arkworks<P: FpConfig<4>>(Radix2EvaluationDomain<Fp<P, 4>>, Vec<Fp<P, 4>>);

impl<P: FpConfig<4>> Peer for Arkworks<P> {
    fn run(&mut self) {
        self.0.fft_in_place(&mut self.1);
    }

    fn take_result(&mut self) -> Vec<u64> {
        self.1.iter().flat_map(|element| element.0.0).collect()
    }
}

/// Takes residues in Montgomery form.
fn arkworks<P: FpConfig<4>>(data: &[[u64; 4]]) -> Box<dyn Peer> {
    let elements = data.iter().map(|&limbs| Fp::<P, 4>(BigInt(limbs), PhantomData)).collect();
    Box::new(Arkworks(Radix2EvaluationDomain::new(data.len()).unwrap(), elements))
}

#[inline(never)]
pub fn arkworks_bn254(data: &[[u64; 4]]) -> Box<dyn Peer> {
    arkworks::<ark_ff::MontBackend<ark_bn254::FrConfig, 4>>(data)
}

#[inline(never)]
pub fn arkworks_bls12_381(data: &[[u64; 4]]) -> Box<dyn Peer> {
    arkworks::<ark_ff::MontBackend<ark_bls12_381::FrConfig, 4>>(data)
}

/// What is done to the polynomials.
#[derive(Clone, Copy)]
pub enum Work {
    /// They lie end to end, and are transformed to natural order.
    EndToEnd,
    /// They are the columns of a matrix, and are transformed to natural order.
    Columns,
    /// They are values in columns, which are kept, and extended by 2^`added_bits` to the coset of `shift`. The result is
    /// in bit-reversed order, as provers commit to it.
    Extension { added_bits: usize, shift: u64 },
}

struct Plonky3<F, Dft> {
    dft: Dft,
    work: Work,
    width: usize,
    /// A vector for each polynomial, or one for the matrix.
    data: Vec<Vec<F>>,
    /// Holds each extension until `take_result` is called.
    kept: Option<Vec<F>>,
}

impl<F: TwoAdicField + PrimeField64, Dft: TwoAdicSubgroupDft<F>> Peer for Plonky3<F, Dft> {
    fn run(&mut self) {
        for values in &mut self.data {
            let matrix = |values| RowMajorMatrix::new(values, self.width);
            match self.work {
                Work::EndToEnd => *values = self.dft.dft(std::mem::take(values)),
                Work::Columns => {
                    *values = self.dft.dft_batch(matrix(std::mem::take(values))).to_row_major_matrix().values
                }
                Work::Extension { added_bits, shift } => {
                    // Room for the result spares Plonky3 a second copy.
                    let mut copy = Vec::with_capacity(values.len() << added_bits);
                    copy.extend_from_slice(values);
                    let extension = self.dft.coset_lde_batch(matrix(copy), added_bits, F::from_u64(shift));
                    let extension = std::hint::black_box(extension.bit_reverse_rows().to_row_major_matrix().values);
                    if let Some(kept) = &mut self.kept {
                        *kept = extension;
                    }
                }
            }
        }
    }

    fn take_result(&mut self) -> Vec<u64> {
        let values = match self.work {
            Work::Extension { .. } => self.kept.take().unwrap(),
            _ => self.data.concat(),
        };
        values.iter().map(F::as_canonical_u64).collect()
    }
}

fn plonky3<F: TwoAdicField + PrimeField64, Dft: TwoAdicSubgroupDft<F> + 'static>(
    words: &[u64],
    width: usize,
    work: Work,
) -> Box<dyn Peer> {
    let len = if let Work::EndToEnd = work { words.len() / width } else { words.len() };
    let data = words.chunks(len).map(|words| words.iter().map(|&word| F::from_u64(word)).collect()).collect();
    Box::new(Plonky3 { dft: Dft::default(), work, width, data, kept: Some(Vec::new()) })
}

pub type NewPeer = fn(words: &[u64], width: usize, Work) -> Box<dyn Peer>;

pub const PLONKY3_NAMES: [&str; 5] = ["Radix2Dit", "Bowers", "DitParallel", "SmallBatch", "Recursive"];

pub static PLONKY3_BABY_BEAR: [NewPeer; 5] = [
    plonky3::<BabyBear, Radix2Dit<_>>,
    plonky3::<BabyBear, Radix2Bowers>,
    plonky3::<BabyBear, Radix2DitParallel<_>>,
    plonky3::<BabyBear, Radix2DFTSmallBatch<_>>,
    plonky3::<BabyBear, RecursiveDft<_>>,
];

pub static PLONKY3_GOLDILOCKS: [NewPeer; 4] = [
    plonky3::<Goldilocks, Radix2Dit<_>>,
    plonky3::<Goldilocks, Radix2Bowers>,
    plonky3::<Goldilocks, Radix2DitParallel<_>>,
    plonky3::<Goldilocks, Radix2DFTSmallBatch<_>>,
];
