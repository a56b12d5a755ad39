//! Sums that reach a bound exactly, and carries that run the whole way. Random values do neither.

use crate::support::*;
use cyclotome::{Context, limbs, ntt::Plan, poly};
use num_bigint::{BigInt, BigUint};

/// The coefficients of the product of two constant polynomials of `len` terms, whose terms multiply to `product`.
fn triangle(len: usize, product: i128) -> impl Iterator<Item = i128> + Clone {
    (1..2 * len).map(move |count| count.min(2 * len - count) as i128 * product)
}

#[test]
fn the_largest_sums_fit_their_accumulators() {
    for mut context in contexts() {
        for (len, bits) in [15, 31, 63, 127].into_iter().flat_map(|len| (2..=124).map(move |bits| (len, bits))) {
            let [x, y] = [bits / 2, bits - bits / 2].map(|bits| 1i64 << bits);
            for (x, y) in [(x - 1, y - 1), (-x, -y), (-x, y - 1)] {
                let (a, b, product) = (vec![x; len], vec![y; len], x as i128 * y as i128);
                if product.checked_mul(len as i128).is_none() {
                    continue;
                }
                let expected = triangle(len, product);
                assert!(context.poly_mul::<i64, i128>(&a, &b).unwrap().into_iter().eq(expected.clone()));
                let narrow: Option<Vec<i64>> = expected.map(|sum| sum.try_into().ok()).collect();
                assert_eq!(context.poly_mul(&a, &b).ok(), narrow, "{len} terms of {x} and {y}");
            }
        }
    }
}

/// 1,904 products of 2^18 make half of 998244353, rounded down: the largest sum that this one prime can hold.
#[test]
fn half_of_the_narrow_prime_is_positive() {
    for mut context in contexts() {
        let (a, expected) = (vec![-512i64; 1904], triangle(1904, 1 << 18));
        assert!(context.poly_mul::<i64, i128>(&a, &a).unwrap().into_iter().eq(expected.clone()));
        let residues = context.poly_mul_mod(&a, &a, 1025).unwrap();
        assert!(residues.into_iter().map(i128::from).eq(expected.map(|sum| sum % 1025)));
    }
}

#[test]
fn a_high_word_may_equal_the_modulus() {
    for modulus in [1 << 30, 1_073_741_827, (1 << 61) - 1, (1 << 62) + 1] {
        let (a, b) = ([1u64 << 63, u64::MAX], [2 * modulus]);
        assert_eq!(poly::mul_mod(&a, &b, modulus), [0, 0]);
        assert_eq!(poly::mul_mod(&a, &[b[0] + 1], modulus), a.map(|term| term % modulus));
    }
}

#[test]
fn kept_transforms_serve_only_what_their_primes_hold() {
    for (len, hint) in [(2000, 2000), (2000, 500), (500, 2000)] {
        for bits in 4..12 {
            let factor = vec![-1i64 << 9; len];
            let prepared = poly::Prepared::new(&factor, hint, bits);
            for (other_len, term) in [(hint, -1 << bits), (hint, -8 << bits), (4 * hint, -1 << bits)] {
                let other = vec![term; other_len];
                assert!(prepared.mul::<i64>(&other) == poly::mul(&factor, &other), "{len}, {hint}, {bits}");
            }
        }
    }
}

/// Products just above and just below a power of the base.
#[test]
fn a_carry_runs_through_every_part_of_a_product() {
    for (mut context, len) in contexts().zip([3000, 1500, 4200, 2500]) {
        let (a, power) = (words(&mut rng(len as u64), len), BigUint::from(1u8) << (128 * len));
        let quotient = power / natural(&a);
        for b in [&quotient + 1u8, quotient] {
            assert!(natural(&context.limbs_mul(&a, &b.to_u64_digits()).unwrap()) == natural(&a) * b);
        }
        let exponent = 20 * len as u32;
        let [twos, fives] = [2, 5].map(|base| BigInt::from(base).pow(exponent).to_string());
        assert!(context.decimal_mul(&twos, &fives).unwrap() == format!("1{}", "0".repeat(exponent as usize)));
    }
}

#[test]
fn the_even_prime_multiplies_pointwise() {
    let plan = Plan::<u32>::cyclic(1, 2).unwrap();
    for (x, y, z) in (0..64).map(|bits| (bits % 4, bits / 4 % 4, bits / 16)) {
        let (mut product, mut sum) = ([x], [z]);
        plan.pointwise_mul(&mut product, &[y]);
        plan.pointwise_mul_add(&mut sum, &[x], &[y]);
        assert_eq!((product, sum), ([x * y % 2], [(z + x * y) % 2]));
    }
}

/// Windows slide along an operand that is longer than planned, and each carries across several segments.
#[test]
fn windows_run_on_beyond_the_plan() {
    for (short, hint, long) in [(5000, 5000, 9000), (2500, 600_000, 700_000)] {
        let (factor, other) = (runs(&mut rng(1), short), words(&mut rng(2), long));
        assert_product_by_residues(&other, &factor, &limbs::mul(&other, &factor));
        assert_product_by_residues(&other, &factor, &limbs::Prepared::new(&factor, hint).mul(&other));
        let (factor, other) = (&other[..short], &other[..long / 2 + hint / 2]);
        let prepared = poly::PreparedMod::new(factor, hint, 1_000_000_007);
        assert!(prepared.mul(other) == poly::mul_mod(factor, other, 1_000_000_007));
    }
}

#[test]
fn the_middle_of_evenly_spaced_terms_keeps_its_place() {
    let spaced = |len: usize, seed| {
        let terms = integers(&mut rng(seed), len, 300).into_iter();
        terms.flat_map(|term| std::iter::once(term).chain(vec![BigInt::ZERO; 6])).collect::<Vec<_>>()
    };
    let (a, b) = (spaced(150, 1), spaced(60, 2));
    let middle = Context::new().poly_mul_part::<_, BigInt>(&a, &b, poly::Part::Middle).unwrap();
    assert!(middle == naive(&a, &b)[b.len() - 1..a.len()]);
}

/// Under this modulus, the product of the engine's second and third primes is 1. So the terms of the remainder theorem
/// nearly cancel for minus that product, and their sum is negative.
#[test]
fn the_terms_of_a_reconstruction_may_sum_to_less_than_zero() {
    let [second, third] = [8167i64, 8160].map(|multiplier| (multiplier << 36) + 1);
    let modulus = ((second as i128 * third as i128 - 1) >> 36) as i64;
    let sparse = |term| [vec![term], vec![0; 1998], vec![term]].concat();
    let mut expected = vec![0; 3999];
    (expected[0], expected[1999], expected[3998]) = (modulus - 1, modulus - 2, modulus - 1);
    for mut context in contexts() {
        assert!(context.poly_mul_mod(&sparse(second), &sparse(-third), modulus).unwrap() == expected);
    }
}

/// Modulo a number of ones, powers of two stay single bits in Montgomery's form, so the low half of a product may be zero.
#[test]
fn a_reduction_may_have_nothing_to_clear() {
    for len in [3, 20, 70] {
        let power_of_two = |exponent: usize| (BigUint::from(1u8) << (exponent % (64 * len))).to_u64_digits();
        for (shift, mut context) in
            (1..64 * len).step_by(9 * len).flat_map(|shift| std::iter::repeat(shift).zip(contexts()))
        {
            let power = context.limbs_pow_mod(&power_of_two(shift), &[1001], &vec![!0; len]);
            assert!(power == Ok(power_of_two(1001 * shift)), "2^{shift} modulo {len} limbs");
        }
    }
}

/// Terms may have as many bits as the modulus, and so exceed it. The lengths lie around each group, block and limit.
#[test]
fn the_largest_residues_fit_their_accumulators() {
    let lens = [1, 2, 7, 8, 9, 15, 16, 17, 24, 63, 64, 65, 96, 97, 112, 113, 224, 225];
    for (mut context, bits) in [2, 12, 16, 28, 29, 30, 31, 32, 47, 52, 53, 60, 61, 62, 63, 64]
        .into_iter()
        .flat_map(|bits| contexts().map(move |context| (context, bits)))
    {
        let most = u64::MAX >> (64 - bits);
        for (modulus, (a_len, b_len)) in [most, most / 2 + 2]
            .into_iter()
            .flat_map(|modulus| lens.map(|len| [(modulus, (len, len)), (modulus, (len + 41, len))]))
            .flatten()
        {
            let (product, len) = (mul_mod(most, most, modulus), a_len + b_len);
            let expected = (1..len).map(|k| mul_mod(product, k.min(b_len).min(len - k) as u64, modulus));
            let found = context.poly_mul_mod(&vec![most; a_len], &vec![most; b_len], modulus).unwrap();
            assert!(found.into_iter().eq(expected), "{a_len} by {b_len} terms modulo {modulus} in {context:?}");
        }
    }
}

#[test]
fn the_largest_sums_of_big_terms_fit_128_bits() {
    for (len, bits) in [31, 32, 33].into_iter().flat_map(|len| (120..=128).map(move |bits| (len, bits))) {
        let [x, y] = [bits / 2, bits - bits / 2].map(|bits| BigInt::from(1) << bits);
        for (x, y) in [(&x - 1, &y - 1), (-&x, -&y), (1 - &x, &y - 1)] {
            let [a, b] = [x, y].map(|term| vec![term; len]);
            assert_eq!(poly::mul(&a, &b), Ok(naive(&a, &b)));
        }
    }
}

/// `(10^a - 1)(10^b - 1)` has the largest sums, and carries from end to end.
#[test]
fn products_of_nines() {
    let lens = (1..=18).chain([127, 128, 129, 1919, 1920, 3840, 3841, 4960, 4961]);
    for (mut context, b_len) in lens.flat_map(|len| contexts().map(move |context| (context, len))) {
        for a_len in [b_len, b_len + 1, 3 * b_len + 70] {
            let nines = |len| "9".repeat(len);
            let expected = format!("-{}8{}{}1", nines(b_len - 1), nines(a_len - b_len), "0".repeat(b_len - 1));
            assert!(
                context.decimal_mul(&nines(a_len), &format!("-{}", nines(b_len))) == Ok(expected),
                "{a_len} by {b_len} digits"
            );
        }
    }
}
