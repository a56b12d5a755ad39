//! How many terms a product of polynomials will have, judged by a sample of its pairs of terms.

use crate::operand::Coefficients;

/// The count of pairs of terms that are sampled. The estimate can reach `SAMPLES^2 / 2` degrees.
const SAMPLES: usize = 1 << 16;
/// Degrees are added modulo this prime, so that they fit a word. Equal sums stay equal.
const PRIME: u64 = (1 << 61) - 1;

fn degrees(coefficients: &Coefficients) -> Vec<u64> {
    match coefficients {
        Coefficients::Dense(dense) => dense.nonzero_degrees().map(|degree| degree as u64).collect(),
        Coefficients::Sparse(sparse) => {
            sparse.terms.keys().map(|degree| (degree % PRIME).iter_u64_digits().next().unwrap_or(0)).collect()
        }
    }
}

/// Estimates the count of different degrees in the product, and errs on the low side.
///
/// If two random pairs of terms have the same degree with probability `p`, there are at least `1 / p` degrees.
pub fn product_terms(a: &Coefficients, b: &Coefficients) -> f64 {
    let (a, b) = (degrees(a), degrees(b));
    let pairs = a.len() as f64 * b.len() as f64;
    if pairs <= SAMPLES as f64 {
        return pairs;
    }
    // The seed is fixed, so that a command always goes the same way.
    let mut state = 0u64;
    let mut draw = |degrees: &[u64]| {
        state = state.wrapping_mul(0x5851_f42d_4c95_7f2d).wrapping_add(1);
        degrees[((state as u128 * degrees.len() as u128) >> 64) as usize]
    };
    let mut sums: Vec<u64> = (0..SAMPLES).map(|_| (draw(&a) + draw(&b)) % PRIME).collect();
    sums.sort_unstable();
    let ways_to_pair = |count: usize| count as f64 * (count - 1) as f64 / 2.0;
    let collisions: f64 = sums.chunk_by(u64::eq).map(|equal| ways_to_pair(equal.len())).sum();
    pairs.min(ways_to_pair(SAMPLES) / (collisions + 1.0))
}
