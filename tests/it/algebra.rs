//! Polynomial algebra for any modulus, against its definitions.

use crate::support::*;
use cyclotome::{Error, poly, prime, series};

/// Tiny, friendly, wide and composite. 1649 is 17 times 97, and looks friendly.
const MODULI: [u64; 13] =
    [1, 2, 7, 10, 64, 1649, 998_244_353, 1_000_000_007, 1009 * 1013, prime::GOLDILOCKS, 1 << 63, u64::MAX, SEMIPRIME];
const SEMIPRIME: u64 = 4_294_967_291 * 4_294_967_279;

fn cases() -> impl Iterator<Item = (u64, usize)> {
    MODULI.into_iter().flat_map(|modulus| [0, 1, 2, 3, 4, 5, 8, 17, 33, 64, 70].map(|len| (modulus, len)))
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
fn series_take_any_modulus() {
    let rng = &mut rng(1);
    for (modulus, len) in cases() {
        let (unit, one) = ([vec![modulus - 1], words(rng, len)].concat(), low(&[1], len, modulus));
        assert_eq!(mul_low(&unit, &series::inv(&unit, len, modulus).unwrap(), len, modulus), one);
        for a in [&unit[..], &unit[1..], &[0, 2, 1]] {
            for exponent in [0, 3, 21].into_iter().chain((len == 17).then_some(u64::MAX)) {
                let expected = (0..64 - exponent.leading_zeros()).rev().fold(one.clone(), |power, bit| {
                    let square = mul_low(&power, &power, len, modulus);
                    if exponent >> bit & 1 == 1 { mul_low(&square, a, len, modulus) } else { square }
                });
                assert_eq!(series::pow(a, exponent, len, modulus), Ok(expected), "{modulus} {len} {exponent}");
            }
        }
        let a = [vec![1], words(rng, len)].concat();
        if modulus % 2 == 1 {
            assert_eq!(series::sqrt(&naive_mod(&a, &a, modulus), len, modulus), Ok(low(&a, len, modulus)));
        }
        let log = series::log(&a, len, modulus);
        assert_eq!(log.is_ok(), (2..len as u64).all(|i| !modulus.is_multiple_of(i)));
        if let Ok(log) = log {
            let slope = |a: &[u64]| (0..len).map(|i| mul_mod(a[i], i as u64, modulus)).collect::<Vec<_>>();
            assert_eq!(mul_low(&a, &slope(&log), len, modulus), slope(&a));
            assert_eq!(series::exp(&log, len, modulus), Ok(low(&a, len, modulus)));
        }
    }
}

#[test]
fn division_and_trees_take_any_modulus() {
    let rng = &mut rng(2);
    for (modulus, len) in cases() {
        let (a, b) = (words(rng, 2 * len), [words(rng, len), vec![modulus - 1]].concat());
        assert_eq!(poly::product_mod(&[&a, &b], modulus), Ok(naive_mod(&a, &b, modulus)));
        let values = |a: &[u64], points: &[u64]| points.iter().map(|&x| value_at(a, x, modulus)).collect::<Vec<_>>();
        assert_eq!(poly::evaluate_mod(&a, &b, modulus), Ok(values(&a, &b)));
        let points: Vec<_> = (0..len as u64).collect();
        let fitted = poly::interpolate_mod(&points, &values(&a[..len], &points), modulus).ok();
        assert_eq!(fitted, (2..len as u64).all(|i| !modulus.is_multiple_of(i)).then(|| low(&a, len, modulus)));
        if modulus > 1 {
            let (quotient, rest) = poly::div_rem_mod(&a, &b, modulus).unwrap();
            let mut sum = mul_low(&quotient, &b, 2 * len, modulus);
            sum.iter_mut().zip(&rest).for_each(|(x, &y)| *x = add_mod(*x, y, modulus));
            assert!(rest.len() <= len && sum == low(&a, 2 * len, modulus));
        }
    }
    assert_eq!(poly::product_mod(&[[0u32; 0]; 0], 1), Ok(vec![0]));
}

#[test]
fn a_missing_inverse_is_named_before_memory_is_tried() {
    assert_eq!(series::inv(&[14u32, 1], 1 << 26, 10), no_inverse(4, 10, 2));
    assert_eq!(series::log(&[1u32], 1 << 26, 7), Err(Error::TooManyTerms { len: 1 << 26, prime: 7 }));
    assert_eq!(series::exp(&[0u32], 1 << 26, 35), no_inverse(5, 35, 5));
    assert_eq!(series::sqrt(&[4u32], 1 << 26, 15), Err(Error::NotPrime { modulus: 15 }));
    assert_eq!(poly::div_rem_mod(&[1u32, 0, 1], &[1, 6, 10], 10), no_inverse(6, 10, 2));
    assert_eq!(poly::div_rem_mod(&[1u32], &[1, 6], 10), Ok((vec![], vec![1])));
    assert_eq!(poly::interpolate_mod(&[0u32, 1, 7], &[0; 3], 15), no_inverse(6, 15, 3));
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
fn a_shift_is_a_substitution() {
    let rng = &mut rng(3);
    for (modulus, len) in cases() {
        for shift in [0, modulus - 1, words(rng, 1)[0]] {
            let a = words(rng, len);
            assert_eq!(poly::taylor_shift_mod(&a, shift, modulus), Ok(substitute(&a, &[shift, 1], len, modulus)));
        }
    }
}

#[test]
fn a_coefficient_is_a_term_of_the_quotient() {
    let rng = &mut rng(4);
    for (modulus, len) in cases() {
        for below in [0, 2, 40] {
            let (quotient, denominator) = (words(rng, len + 1), [vec![modulus - 1], words(rng, below)].concat());
            let numerator = mul_low(&quotient, &denominator, len + 1, modulus);
            for index in [len / 3, len] {
                let found = series::coefficient(&numerator, &denominator, index as u64, modulus);
                assert_eq!(found, Ok(quotient[index] % modulus));
            }
        }
    }
    for modulus in MODULI {
        let geometric = series::coefficient(&[1], &[1, mul_mod(3, modulus - 1, modulus)], u64::MAX, modulus);
        assert_eq!(geometric, Ok(pow_mod(3, u64::MAX, modulus)));
    }
    assert_eq!(series::coefficient(&[], &[1u32], 5, 10), Ok(0));
    assert_eq!(series::coefficient(&[1u32], &[5, 1], 5, 10), no_inverse(5, 10, 5));
}

#[test]
fn composition_and_reversion_meet_their_definitions() {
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
    assert_eq!(series::revert(&[3u32, 1], 2, 10), Err(Error::ConstantTerm { found: 3, requirement: "0" }));
    assert_eq!(series::revert(&[0u32, 4], 2, 10), no_inverse(4, 10, 2));
    assert!(matches!(series::compose(&[1u32], &[], usize::MAX, 7), Err(Error::TooLarge { .. })));
}

#[test]
fn a_long_series_undoes_its_reversion() {
    for (len, modulus) in [(3000, prime::CONTEST), (1025, 1_000_000_000)] {
        let a: Vec<u32> = [vec![0, 3], words(&mut rng(6), len)].concat().iter().map(|&term| term as u32).collect();
        let identity = series::compose(&a, &series::revert(&a, len, modulus).unwrap(), len, modulus).unwrap();
        assert!(identity.into_iter().eq((0..len).map(|i| u32::from(i == 1))));
    }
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
