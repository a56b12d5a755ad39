//! Implements Plonky3's `TwoAdicSubgroupDft` for BabyBear on our plans, and checks the results against Plonky3's own.
//!
//! `cargo run --manifest-path benches/peers/Cargo.toml --no-default-features --example plonky3`

use cyclotome::{ntt::Plan, prime};
use p3_baby_bear::BabyBear;
use p3_dft::{Radix2Dit, TwoAdicSubgroupDft};
use p3_field::{Field, PrimeCharacteristicRing, PrimeField32, TwoAdicField};
use p3_matrix::bitrev::{BitReversedMatrixView, BitReversibleMatrix};
use p3_matrix::{Matrix, dense::RowMajorMatrix};
use std::collections::HashMap;
use std::sync::{Arc, Mutex};

/// The plan for each height and shift.
type Plans = HashMap<(usize, u32), Plan<u32>>;

#[derive(Clone, Default)]
struct CyclotomeDft(Arc<Mutex<Plans>>);

impl CyclotomeDft {
    fn plan(&self, height: usize, shift: BabyBear) -> Plan<u32> {
        let (root, shift) = (BabyBear::two_adic_generator(height.ilog2() as usize), shift.as_canonical_u32());
        let new = || Plan::cyclic_with_root(height, prime::BABY_BEAR, root.as_canonical_u32())?.with_shift(shift);
        let mut plans = self.0.lock().unwrap();
        plans.entry((height, shift)).or_insert_with(|| new().expect("the height is a power of two")).clone()
    }
}

/// Plonky3 keeps its elements in Montgomery form, but shows that only to unsafe code. A prover that casts its slices instead
/// saves both copies, since a transform keeps the form of its data.
fn words(matrix: &RowMajorMatrix<BabyBear>) -> Vec<u32> {
    matrix.values.iter().map(PrimeField32::as_canonical_u32).collect()
}

fn elements(words: Vec<u32>, width: usize) -> RowMajorMatrix<BabyBear> {
    RowMajorMatrix::new(words.into_iter().map(BabyBear::from_u32).collect(), width)
}

impl TwoAdicSubgroupDft<BabyBear> for CyclotomeDft {
    /// A prover commits to the rows in bit-reversed order, so they are never permuted.
    type Evaluations = BitReversedMatrixView<RowMajorMatrix<BabyBear>>;

    fn dft_batch(&self, matrix: RowMajorMatrix<BabyBear>) -> Self::Evaluations {
        self.coset_dft_batch(matrix, BabyBear::ONE)
    }

    fn coset_dft_batch(&self, matrix: RowMajorMatrix<BabyBear>, shift: BabyBear) -> Self::Evaluations {
        let mut words = words(&matrix);
        self.plan(matrix.height(), shift).forward_columns_bit_reversed(&mut words, matrix.width).unwrap();
        elements(words, matrix.width).bit_reverse_rows()
    }

    fn idft_batch(&self, matrix: RowMajorMatrix<BabyBear>) -> RowMajorMatrix<BabyBear> {
        let mut words = words(&matrix);
        self.plan(matrix.height(), BabyBear::ONE).inverse_columns(&mut words, matrix.width).unwrap();
        elements(words, matrix.width)
    }

    fn coset_lde_batch(
        &self,
        matrix: RowMajorMatrix<BabyBear>,
        added_bits: usize,
        shift: BabyBear,
    ) -> Self::Evaluations {
        let (plan, onto) = (self.plan(matrix.height(), BabyBear::ONE), self.plan(matrix.height() << added_bits, shift));
        let extension = plan.extend_columns_bit_reversed(&words(&matrix), matrix.width, &onto).unwrap();
        elements(extension, matrix.width).bit_reverse_rows()
    }
}

fn main() {
    let (height, width, shift) = (1024, 5, BabyBear::GENERATOR);
    let trace = || elements((0..height * width).map(|i| i * i + 3).collect(), width as usize);
    let (ours, theirs) = (CyclotomeDft::default(), Radix2Dit::default());
    assert_eq!(ours.dft_batch(trace()).to_row_major_matrix(), theirs.dft_batch(trace()));
    assert_eq!(ours.idft_batch(trace()), theirs.idft_batch(trace()));
    assert_eq!(ours.coset_dft_batch(trace(), shift).to_row_major_matrix(), theirs.coset_dft_batch(trace(), shift));
    assert_eq!(
        ours.coset_lde_batch(trace(), 2, shift).to_row_major_matrix(),
        theirs.coset_lde_batch(trace(), 2, shift)
    );
    println!("transforms and a low-degree extension of {height} rows agree with Plonky3");
}
