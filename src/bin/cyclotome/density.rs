//! How many terms a product of polynomials will have, judged by a sample of its pairs of terms.
//!
//! If `r` pairs share a degree, each accounts for `1 / r` of a term. So the count of terms is the count of pairs times the
//! mean of `1 / r` over random pairs.

use crate::operand::Coefficients;

/// Each sample takes a pass over both operands. There are fewer samples where that would exceed so many steps in all.
const MOST_STEPS: usize = 1 << 24;
/// Degrees are added modulo this prime, so that they fit a word. Equal sums stay equal.
const PRIME: u64 = (1 << 61) - 1;

/// The degrees of the nonzero terms modulo `PRIME`, in rising order.
fn degrees(coefficients: &Coefficients) -> Vec<u64> {
    let mut degrees: Vec<u64> = match coefficients {
        Coefficients::Dense(dense) => dense.nonzero_degrees().map(|degree| degree as u64).collect(),
        Coefficients::Sparse(sparse) => {
            sparse.terms.keys().map(|degree| (degree % PRIME).iter_u64_digits().next().unwrap_or(0)).collect()
        }
    };
    degrees.sort_unstable();
    degrees
}

/// Counts the pairs from two rising lists that add up to `sum`.
fn pairs_with_sum(a: &[u64], b: &[u64], sum: u64) -> usize {
    let mut partners = b.iter().rev().peekable();
    let has_partner = |&&x: &&u64| {
        while partners.next_if(|&&y| x + y > sum).is_some() {}
        partners.peek().is_some_and(|&&y| x + y == sum)
    };
    a.iter().filter(has_partner).count()
}

/// Estimates the count of different degrees in the product, and errs on the low side.
pub fn product_terms(a: &Coefficients, b: &Coefficients) -> f64 {
    let (a, b) = (degrees(a), degrees(b));
    if a.is_empty() || b.is_empty() {
        return 0.0;
    }
    // The seed is fixed, so that a command always goes the same way.
    let mut state = 0u64;
    let mut draw = |degrees: &[u64]| {
        state = state.wrapping_mul(0x5851_f42d_4c95_7f2d).wrapping_add(1);
        degrees[((state as u128 * degrees.len() as u128) >> 64) as usize]
    };
    let share = |_| {
        let sum = (draw(&a) + draw(&b)) % PRIME;
        1.0 / (pairs_with_sum(&a, &b, sum) + pairs_with_sum(&a, &b, sum + PRIME)) as f64
    };
    let shares: Vec<f64> = (0..(MOST_STEPS / (a.len() + b.len())).clamp(32, 1024)).map(share).collect();
    // One rare pair with a degree of its own would count for far too many, so the greatest share is left out.
    let total = shares.iter().sum::<f64>() - shares.iter().copied().fold(0.0, f64::max);
    a.len() as f64 * b.len() as f64 * total / (shares.len() - 1) as f64
}
