//! Polynomial algebra: refusals, edges and threads. The generator checks each function against its definition.

use crate::support::*;
use cyclotome::{Context, Error, poly, prime, series};
use num_bigint::BigUint;

/// Tiny, friendly, wide and composite. 1649 is 17 times 97, and looks friendly.
const MODULI: [u64; 13] =
    [1, 2, 7, 10, 64, 1649, 998_244_353, 1_000_000_007, 1009 * 1013, prime::GOLDILOCKS, 1 << 63, u64::MAX, SEMIPRIME];
const SEMIPRIME: u64 = 4_294_967_291 * 4_294_967_279;

fn cases() -> impl Iterator<Item = (u64, usize)> {
    MODULI.into_iter().flat_map(|modulus| [0, 1, 2, 3, 4, 5, 8, 16, 17, 32, 33].map(|len| (modulus, len)))
}

/// Exactly `len` residues.
fn low(a: &[u64], len: usize, modulus: u64) -> Vec<u64> {
    (0..len).map(|i| a.get(i).map_or(0, |term| term % modulus)).collect()
}

fn mul_low(a: &[u64], b: &[u64], len: usize, modulus: u64) -> Vec<u64> {
    low(&naive_mod(a, b, modulus), len, modulus)
}

fn no_inverse<T>(element: u64, modulus: u64, factor: u64) -> Result<T, Error> {
    Err(Error::NotInvertible { element, modulus, factor })
}

#[test]
fn composite_moduli_work_wherever_the_answer_exists() {
    assert_eq!(poly::div_rem_mod(&[1u32, 0, 1], &[1, 1], 10), Ok((vec![9, 1], vec![2])));
    assert_eq!(poly::div_rem_mod(&[1u32], &[1, 6], 10), Ok((vec![], vec![1])));
    assert_eq!(series::inv(&[1u32, 0, 1], 2, 42), Ok(vec![1, 0]));
    assert_eq!(poly::product_mod(&[[1u32, 1]; 2], 10), Ok(vec![1, 2, 1]));
    assert_eq!(poly::product_mod(&[[0u32; 0]; 0], 1), Ok(vec![0]));
    assert_eq!(poly::evaluate_mod(&[1u32, 1], &[2], 10), Ok(vec![3]));
    assert_eq!(series::pow(&[1u32, 1], 2, 3, 10), Ok(vec![1, 2, 1]));
    for function in [series::inv, series::log, series::exp, series::sqrt, series::revert] {
        assert_eq!(function(&[5u64, 6], 600, 1), Ok(vec![0; 600]));
    }
}

#[test]
fn a_wrong_argument_is_named_before_memory_is_tried() {
    // The work on so many terms would need over 100 GB. A narrower target refuses them as too many.
    let (context, len) = (&mut Context::new().with_memory_limit(0), 1 << if usize::BITS == 64 { 31 } else { 22 });
    let constant = |found, requirement| Err(Error::ConstantTerm { found, requirement });
    assert_eq!(series::log(&[1u32], len, 7), Err(Error::TooManyTerms { len, prime: 7 }));
    assert_eq!(context.series_log(&[2u32], len, 7), constant(2, "1"));
    assert_eq!(context.series_inv(&[14u32, 1], len, 10), no_inverse(4, 10, 2));
    assert_eq!(context.series_exp(&[0u32], len, 35), no_inverse(5, 35, 5));
    assert_eq!(context.series_sqrt(&[4u32], len, 15), Err(Error::NotPrime { modulus: 15 }));
    assert_eq!(context.series_pow(&[4u32], 2, len, 0), Err(Error::ModulusNotPositive));
    assert_eq!(context.series_compose(&[4u32], &[], len, 0), Err(Error::ModulusNotPositive));
    assert_eq!(context.series_revert(&[3u32, 1], len, 10), constant(3, "0"));
    assert_eq!(context.series_revert(&[0u32, 4], len, 10), no_inverse(4, 10, 2));

    let (mut points, modulus): (Vec<u32>, _) = ((1..=3000).collect(), 3001 * 3011);
    let refusal = context.poly_interpolate_mod(&points, &points, modulus);
    assert!(matches!(refusal, Err(Error::MemoryLimit { limit: 0, .. })), "{refusal:?}");
    points[2999] = modulus + 8;
    let repeated = Err(Error::RepeatedPoint { first: 7, second: 2999 });
    assert_eq!(context.poly_interpolate_mod(&points, &points, modulus), repeated);
    assert_eq!(context.poly_div_rem_mod(&points, &points[..1500], 10_000), no_inverse(1500, 10_000, 500));
    assert_eq!(context.series_coefficient(&points, &points[4..], u64::MAX, 10), no_inverse(5, 10, 5));
    assert_eq!(poly::interpolate_mod(&[0u32, 1, 7], &[0; 3], 15), no_inverse(6, 15, 3));
}

#[test]
fn a_big_modulus_names_the_factor_that_it_shares() {
    let [factor, six, ten] = [(1u128 << 89) - 1, 6, 10].map(BigUint::from);
    assert_eq!(series::inv(&[six], 1, ten), no_inverse(6, 10, 2));
    let refusal = series::inv(&[&factor * 2u8], 1, &factor * 3u8).unwrap_err();
    assert_eq!(refusal, Error::NotInvertibleWide { factor_bits: 89, factor_low: u64::MAX });
    assert!(refusal.to_string().contains("89 bits"));
    assert_eq!(series::inv(&[factor], 1, BigUint::ZERO), Err(Error::ModulusNotPositive));
}

#[cfg(feature = "num-bigint-04")]
#[test]
fn the_older_num_bigint_divides_polynomials() {
    let [one, root, prime] = [1, 1 << 64, (1u128 << 127) - 1].map(num_bigint_04::BigUint::from);
    let found = poly::div_rem_mod(&[0u8.into(), 0u8.into(), one.clone()], &[root.clone(), one.clone()], prime.clone());
    assert_eq!(found, Ok((vec![prime - root, one], vec![2u8.into()])));
}

/// Two threads are split between the halves of a tree, and four are left to the pool.
#[test]
fn trees_give_the_same_on_any_number_of_threads() {
    let (pool, modulus) = (rayon::ThreadPoolBuilder::new().num_threads(4).build().unwrap(), prime::CONTEST.into());
    let (a, points) = (residues(&mut rng(8), 7000, modulus), (0..7000).collect::<Vec<_>>());
    let factors: Vec<_> = points.iter().map(|&point| [modulus - point, 1]).collect();
    let shifted = [1, 2, 4].map(|threads| {
        pool.install(|| {
            let mut context = Context::new().with_threads(threads);
            let values = context.poly_evaluate_mod(&a, &points, modulus).unwrap();
            assert!((0..7000).step_by(333).all(|i| values[i] == value_at(&a, i as u64, modulus)));
            assert!(context.poly_interpolate_mod(&points, &values, modulus).unwrap() == a);
            let vanishing = context.poly_product_mod(&factors, modulus).unwrap();
            assert!(
                vanishing[7000..] == [1]
                    && context.poly_evaluate_mod(&vanishing, &points, modulus).unwrap() == [0; 7000]
            );
            assert_eq!(context.threads(), threads);
            context.poly_taylor_shift_mod(&a, 5, 1 << 20).unwrap()
        })
    });
    assert!(
        shifted.iter().all(|terms| value_at(terms, 2, 1 << 20) == value_at(&a, 7, 1 << 20) && *terms == shifted[0])
    );
}

/// Horner's rule on series.
fn substitute(outer: &[u64], inner: &[u64], len: usize, modulus: u64) -> Vec<u64> {
    outer.iter().rfold(vec![0; len], |sum, &term| {
        let mut sum = mul_low(&sum, inner, len, modulus);
        sum.iter_mut().take(1).for_each(|constant| *constant = add_mod(*constant, term, modulus));
        sum
    })
}

#[test]
fn the_last_index_has_its_coefficient() {
    for modulus in MODULI {
        let geometric = series::coefficient(&[1], &[1, mul_mod(3, modulus - 1, modulus)], u64::MAX, modulus);
        assert_eq!(geometric, Ok(pow_mod(3, u64::MAX, modulus)));
    }
    assert_eq!(series::coefficient(&[], &[1u32], 5, 10), Ok(0));
}

#[test]
fn short_compositions_and_reversions_meet_their_definitions() {
    let rng = &mut rng(5);
    for (modulus, len) in cases() {
        let a = [vec![0, modulus - 1], words(rng, len)].concat();
        for (outer, inner) in [(words(rng, len + 3), &a[..]), (words(rng, len + 3), &a[2..]), (words(rng, len / 9), &a)]
        {
            let expected = substitute(&outer, inner, len, modulus);
            assert_eq!(series::compose(&outer, inner, len, modulus), Ok(expected), "{modulus} {len}");
        }
        let inverse = series::revert(&a, len, modulus).unwrap();
        assert_eq!(inverse, low(&inverse, len, modulus));
        assert_eq!(substitute(&a, &inverse, len, modulus), low(&[0, 1], len, modulus));
    }
    assert!(matches!(series::compose(&[1u32], &[], usize::MAX, 7), Err(Error::TooLarge { .. })));
}

#[test]
fn products_of_arrays_add_the_indices_on_each_axis() {
    let rng = &mut rng(7);
    for round in 0..60 {
        let [a_shape, b_shape] =
            [0, 1].map(|_| residues(rng, round % 5, 4).iter().map(|&x| x as usize + 1).collect::<Vec<_>>());
        let [a, b] = [&a_shape, &b_shape].map(|shape| words(rng, shape.iter().product()));
        let (b, b_shape) = if round % 7 == 0 { (&a, &a_shape) } else { (&b, &b_shape) };
        let axes = || a_shape.iter().zip(b_shape);
        let mut expected = big(&vec![0; axes().map(|(x, y)| x + y - 1).product()]);
        for (i, j) in (0..a.len()).flat_map(|i| (0..b.len()).map(move |j| (i, j))) {
            let (mut place, mut a_stride, mut b_stride) = (0, a.len(), b.len());
            for (x, y) in axes() {
                (a_stride, b_stride) = (a_stride / x, b_stride / y);
                place = place * (x + y - 1) + i / a_stride % x + j / b_stride % y;
            }
            expected[place] += u128::from(a[i]) * u128::from(b[j]);
        }
        for modulus in MODULI {
            let found = poly::mul_multivariate_mod(&a, &a_shape, b, b_shape, modulus).unwrap();
            assert_eq!(big(&found), expected.iter().map(|term| term % modulus).collect::<Vec<_>>());
        }
        assert_eq!(poly::mul_multivariate(&a, &a_shape, b, b_shape), Ok(expected));
    }
    let mul = poly::mul_multivariate::<i8, i8>;
    assert_eq!(mul(&[], &[usize::MAX, 2, 0], &[1], &[1, 1, 1]), Ok(vec![]));
    assert_eq!(mul(&[1], &[1], &[1], &[1, 1]), Err(Error::AxisCount { first: 1, second: 2 }));
    assert_eq!(mul(&[1], &[1], &[1], &[2]), Err(Error::ShapeMismatch { len: 1, expected: 2 }));
    assert_eq!(mul(&[1, 99], &[2, 1], &[1, 2], &[1, 2]), Err(Error::Overflow { index: 3, output: "i8" }));
    assert_eq!(poly::mul_multivariate_mod(&[], &[0], &[1], &[1], 0), Err(Error::ModulusNotPositive));
}
