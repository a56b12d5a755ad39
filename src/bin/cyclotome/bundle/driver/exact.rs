//! Exact products of primitive integers, from their products modulo as many primes as the values need.

use crate::narrow::TestedModulus;
use crate::number::Coefficient;
use crate::setup::multiplier;
use crate::word::Modulus;

/// Their product exceeds 2^291, which holds a sum of 2^25 products of 128 bits each. All but the last have roots of
/// order 2^23, and so take one transform.
const PRIMES: [u32; 10] = [
    998_244_353,
    897_581_057,
    880_803_841,
    754_974_721,
    645_922_817,
    595_591_169,
    469_762_049,
    377_487_361,
    167_772_161,
    1_000_000_007,
];

/// Up to this length of the shorter operand, the definition is faster than setting up the primes.
const SHORT: usize = 24;

/// A coefficient of a product.
pub struct ExactTerm {
    pub negative: bool,
    /// The low 128 bits of the magnitude.
    pub magnitude: u128,
    /// Whether the magnitude has more than 128 bits.
    pub overflows: bool,
}

/// Returns the product, after `convert` has been applied to each coefficient and its index.
pub fn exact_product<T: Coefficient, Out, All: FromIterator<Out>>(
    a: &[T],
    b: &[T],
    convert: impl Fn(usize, ExactTerm) -> Out,
) -> All {
    let (a, b) = if a.len() < b.len() { (b, a) } else { (a, b) };
    let len = if b.is_empty() { 0 } else { a.len() + b.len() - 1 };
    let bit_length = |x: u128| 128 - x.leading_zeros();
    let widest = |terms: &[T]| bit_length(terms.iter().fold(0, |all, term| all | term.sign_and_magnitude().1));
    // Every magnitude of the product is below 2^bits.
    let bits = widest(a) + widest(b) + bit_length(b.len() as u128);
    if b.len() <= SHORT && bits < 128 {
        let term = |k: usize| {
            let first = k.saturating_sub(b.len() - 1);
            let pairs = a[first..].iter().zip(b[..=k - first].iter().rev());
            let sum: i128 = pairs.map(|(x, y)| x.low_bits() * y.low_bits()).sum();
            convert(k, ExactTerm { negative: sum < 0, magnitude: sum.unsigned_abs(), overflows: false })
        };
        return (0..len).map(term).collect();
    }
    let columns = mixed_radix_digits(a, b, len, bits);
    let term = |k: usize| {
        let (top_prime, top_digits) = &columns[columns.len() - 1];
        let negative = top_digits[k] as u64 > top_prime.value / 2;
        // Complementing every digit of a negative value gives its magnitude less one, which the last step adds.
        let (mut magnitude, mut overflows) = (0u128, false);
        for (i, (prime, digits)) in columns.iter().enumerate().rev() {
            let digit = if negative { prime.value - digits[k] as u64 - (i > 0) as u64 } else { digits[k] as u64 };
            let (scaled, by_product) = magnitude.overflowing_mul(prime.value as u128);
            let (sum, by_sum) = scaled.overflowing_add(digit as u128);
            (magnitude, overflows) = (sum, overflows | by_product | by_sum);
        }
        convert(k, ExactTerm { negative, magnitude, overflows })
    };
    (0..len).map(term).collect()
}

/// Garner's method: each prime with its digit of every coefficient, least significant first. The primes multiply to
/// about 2^(`bits` + 2) or more, so the top digit tells the sign.
fn mixed_radix_digits<T: Coefficient>(a: &[T], b: &[T], len: usize, bits: u32) -> Vec<(Modulus, Vec<u32>)> {
    let (mut columns, mut covered) = (Vec::<(Modulus, Vec<u32>)>::new(), 0.0);
    while covered < bits as f64 + 2.0 {
        let prime = Modulus::new(PRIMES[columns.len()] as u64);
        let residue = |term: &T| {
            let (negative, magnitude) = term.sign_and_magnitude();
            let rest = prime.reduce_limbs(&[magnitude as u64, (magnitude >> 64) as u64]);
            (if negative { prime.sub(0, rest) } else { rest }) as u32
        };
        let [a, b] = [a, b].map(|terms| terms.iter().map(residue).collect::<Vec<_>>());
        let mut digits = multiplier(TestedModulus { modulus: prime, is_prime: true }, len).mul(&a, &b);
        for (earlier, lower) in &columns {
            // Each prime is below 2^30 and above 2^27, so the difference is positive and the product fits.
            let (inverse, offset) = (prime.inverse(prime.reduce(earlier.value)), 8 * prime.value);
            for (digit, &lower) in digits.iter_mut().zip(lower) {
                *digit = prime.reduce((*digit as u64 + offset - lower as u64) * inverse) as u32;
            }
        }
        covered += (prime.value as f64).log2();
        columns.push((prime, digits));
    }
    columns
}
