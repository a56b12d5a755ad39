//! Series, and division, evaluation and interpolation modulo a prime.

use crate::support::*;
use cyclotome::{Error, poly, prime, series};

const PRIMES: [u64; 9] =
    [2, 3, 101, 641, 998_244_353, 1_000_000_007, 4_294_967_291, 562_949_948_178_433, prime::GOLDILOCKS];

fn cases() -> impl Iterator<Item = (u64, usize)> {
    let lengths = || (0..20).chain([31, 32, 33, 48, 49, 64, 65, 100, 128, 129, 200, 257, 400]);
    PRIMES.into_iter().flat_map(move |prime| lengths().map(move |len| (prime, len)))
}

fn resized(mut a: Vec<u64>, len: usize) -> Vec<u64> {
    a.resize(len, 0);
    a
}

fn mul_low(a: &[u64], b: &[u64], len: usize, prime: u64) -> Vec<u64> {
    resized(naive_mod(a, b, prime), len)
}

/// `x` times the derivative.
fn slope(a: &[u64], prime: u64) -> Vec<u64> {
    a.iter().enumerate().map(|(i, &term)| mul_mod(term, i as u64, prime)).collect()
}

fn starting_with(first: &[u64], len: usize, prime: u64) -> Vec<u64> {
    [first, &residues(&mut rng(len as u64), len, prime)].concat()
}

#[test]
fn inverse_logarithm_and_exponential_meet_their_definitions() {
    for (prime, len) in cases() {
        for given in [len / 3, len + 5] {
            let a = starting_with(&[prime - 1], given, prime);
            let inverse = series::inv(&a, len, prime).unwrap();
            assert_eq!((inverse.len(), mul_low(&a, &inverse, len, prime)), (len, resized(vec![1], len)));
            let (unit, nilpotent) = (starting_with(&[1], given, prime), starting_with(&[0], given, prime));
            let (log, exp) = (series::log(&unit, len, prime), series::exp(&nilpotent, len, prime));
            if len as u64 > prime {
                assert_eq!([log, exp], [0, 1].map(|_| Err(Error::TooManyTerms { len, prime })));
                continue;
            }
            for (f, log) in [(resized(unit, len), log.unwrap()), (exp.unwrap(), resized(nilpotent, len))] {
                assert!(len == 0 || (f[0], log[0]) == (1, 0));
                assert_eq!((log.len(), mul_low(&f, &slope(&log, prime), len, prime)), (len, slope(&f, prime)));
            }
        }
    }
}

/// Newton's steps start at 1.5 times a power of two, which depends on the function, the modulus and the backend.
#[test]
fn both_sides_of_the_first_newton_step() {
    for prime in [998_244_353, 1_000_000_007, (1 << 61) - 1] {
        let a = starting_with(&[1], 1536, prime);
        let (inverse, log) = (series::inv(&a, 1536, prime).unwrap(), series::log(&a, 1536, prime).unwrap());
        assert!(mul_low(&a, &inverse, 1536, prime) == resized(vec![1], 1536));
        assert!(log[0] == 0 && mul_low(&a, &slope(&log, prime), 1536, prime) == slope(&a[..1536], prime));
        for mut context in contexts() {
            for len in [191, 192, 383, 384, 767, 768, 1535, 1536] {
                assert!(context.series_inv(&a, len, prime).unwrap() == inverse[..len]);
                assert!(context.series_log(&a, len, prime).unwrap() == log[..len]);
                assert!(context.series_exp(&log, len, prime).unwrap() == a[..len]);
            }
        }
    }
}

#[test]
fn square_roots_of_squares() {
    for (prime, len) in cases() {
        for first in [&[1][..], &[0, 0, 0, prime.div_ceil(3)]] {
            let root = starting_with(first, len, prime);
            assert_eq!(series::sqrt(&naive_mod(&root, &root, prime), len, prime), Ok(resized(root, len)));
        }
        assert_eq!(series::sqrt(&[0, prime], len, prime), Ok(vec![0; len]));
    }
}

#[test]
fn powers_by_repeated_squaring() {
    for (prime, len) in cases().filter(|&(_, len)| len <= 65) {
        for first in [&[prime - 1][..], &[0, 0, 1]] {
            let a = starting_with(first, len, prime);
            for exponent in [0, 1, 5, 17, prime, 10u64.pow(18)].into_iter().filter(|&e| e < 99 || len % 16 == 1) {
                let expected = (0..64 - exponent.leading_zeros()).rev().fold(resized(vec![1], len), |power, bit| {
                    let square = mul_low(&power, &power, len, prime);
                    if exponent >> bit & 1 == 1 { mul_low(&square, &a, len, prime) } else { square }
                });
                assert_eq!(series::pow(&a, exponent, len, prime), Ok(expected), "{exponent} {len} {prime}");
            }
        }
    }
    assert_eq!(series::pow::<u32>(&[], 0, 2, 7), Ok(vec![1, 0]));
}

#[test]
fn identities_at_large_sizes() {
    for (len, prime) in [(70_000, prime::CONTEST), (16_385, prime::CONTEST), (9000, 1_000_000_007)] {
        let a: Vec<u32> = starting_with(&[1], len - 1, prime.into()).iter().map(|&term| term as u32).collect();
        assert!(series::exp(&series::log(&a, len, prime).unwrap(), len, prime).unwrap() == a);
        assert!(series::inv(&series::inv(&a, len, prime).unwrap(), len, prime).unwrap() == a);
        assert!(series::sqrt(&poly::square_mod(&a, prime), len, prime).unwrap() == a);
        let points: Vec<u32> = (0..len as u32).map(|i| 7 * i).collect();
        assert!(poly::interpolate_mod(&points, &poly::evaluate_mod(&a, &points, prime).unwrap(), prime).unwrap() == a);
    }
}

#[test]
fn division_with_remainder() {
    let rng = &mut rng(1);
    for (prime, len) in cases() {
        for quotient_len in [0, 1, 40, len + 1, 3 * len] {
            let mut monic = |len: usize| [residues(rng, len.max(1) - 1, prime), vec![prime - 1; len.min(1)]].concat();
            let (b, quotient, rest) = (monic(len + 1), monic(quotient_len), monic(len));
            let mut a = resized(naive_mod(&b, &quotient, prime), len + quotient_len + 3);
            a.iter_mut().zip(&rest).for_each(|(x, &y)| *x = add_mod(*x, y, prime));
            assert_eq!(poly::div_rem_mod(&a, &resized(b, len + 4), prime), Ok((quotient, rest)));
        }
    }
}

/// A quotient of over 8 times the divisor's terms is found in blocks.
#[test]
fn long_quotients_by_short_divisors() {
    let rng = &mut rng(3);
    for (prime, len) in [(prime::CONTEST.into(), 300), (1_000_000_007, 513), (u64::MAX, 512)] {
        for quotient_len in [8 * len, 8 * len + 1, 10 * 512, 13 * len] {
            let mut monic = |len: usize| [residues(rng, len - 1, prime), vec![1]].concat();
            let (b, quotient) = (monic(len), monic(quotient_len));
            assert_eq!(poly::div_rem_mod(&naive_mod(&b, &quotient, prime), &b, prime), Ok((quotient, vec![])));
            let reversed: Vec<u64> = b.into_iter().rev().collect();
            let inverse = series::inv(&reversed, quotient_len, prime).unwrap();
            assert_eq!(naive_mod(&inverse, &reversed, prime)[..quotient_len], resized(vec![1], quotient_len));
        }
    }
}

#[test]
fn repeated_geometric_points_are_named_under_any_memory_limit() {
    let mut context = cyclotome::Context::new().with_memory_limit(4096);
    for (ratio, first, second) in [(1, 0, 1), (0, 1, 2), (prime::CONTEST - 1, 0, 2)] {
        let result = context.poly_interpolate_geometric_mod(&[1; 5000], 1, ratio, prime::CONTEST);
        assert_eq!(result, Err(Error::RepeatedPoint { first, second }));
    }
}

#[test]
fn evaluation_interpolation_and_products() {
    let rng = &mut rng(2);
    for (prime, len) in cases() {
        for count in [len / 2, len, 3 * len + 70] {
            let (a, points) = (words(rng, len), words(rng, count));
            let values: Vec<_> = points.iter().map(|&point| value_at(&a, point, prime)).collect();
            assert_eq!(poly::evaluate_mod(&a, &points, prime), Ok(values));
        }
        let (points, values): (Vec<_>, _) = ((0..prime.min(len as u64)).rev().collect(), residues(rng, len, prime));
        let a = poly::interpolate_mod(&points, &values[..points.len()], prime).unwrap();
        assert!(a.len() == points.len() && points.iter().zip(values).all(|(&x, y)| value_at(&a, x, prime) == y));
        let factors: Vec<_> = (0..len / 4).map(|i| words(rng, 1 + i * i % 23)).collect();
        let expected = factors.iter().fold(vec![1], |product, factor| naive_mod(&product, factor, prime));
        assert_eq!(poly::product_mod(&factors, prime), Ok(expected));
    }
}

#[test]
fn undefined_cases_are_named() {
    let constant = |found, requirement| Err(Error::ConstantTerm { found, requirement });
    assert_eq!(series::inv(&[7u32, 1], 2, 7), constant(0, "nonzero"));
    assert_eq!(series::inv::<u32>(&[], 2, 7), constant(0, "nonzero"));
    assert_eq!(series::log(&[2u32], 2, 7), constant(2, "1"));
    assert_eq!(series::exp(&[1u32], 2, 7), constant(1, "0"));
    assert_eq!(series::sqrt(&[3u32], 2, 7), Err(Error::NoSquareRoot { degree: 0, coefficient: 3 }));
    assert_eq!(series::sqrt(&[0u32, 1], 2, 7), Err(Error::NoSquareRoot { degree: 1, coefficient: 1 }));
    assert_eq!(series::sqrt(&[1u32, 0, 0, 1], 2, 2), Err(Error::NoSquareRoot { degree: 3, coefficient: 1 }));
    assert_eq!(poly::interpolate_mod(&[1u32, 2, 9], &[0; 3], 7), Err(Error::RepeatedPoint { first: 1, second: 2 }));
    assert_eq!(poly::div_rem_mod(&[1u32], &[7, 0], 7), Err(Error::ZeroPolynomial));
    assert_eq!(series::inv(&[1u32], 1, 0), Err(Error::ModulusNotPositive));
}

#[test]
fn terms_that_are_not_asked_for_need_not_exist() {
    let a = [5u32, 0];
    for function in [series::log, series::exp, series::revert] {
        assert_eq!(function(&a, 0, 7), Ok(vec![]));
    }
    assert_eq!(series::revert(&[0u32, 0], 1, 7), Ok(vec![0]));
}
