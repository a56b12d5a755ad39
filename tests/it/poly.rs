//! Exact and wrapping products.

use crate::support::*;
use cyclotome::poly::{self, Part, Prepared};
use cyclotome::{Coefficient, Context, Error};
use num_bigint::{BigInt, BigUint};
use rand::RngExt;
use std::fmt::Debug;

const SHAPES: [(usize, usize); 9] =
    [(0, 3), (1, 1), (2, 90), (7, 7), (13, 130), (45, 50), (129, 128), (300, 19), (70, 900)];

/// Checks the product into `Out`, or the index at which it overflows.
#[track_caller]
fn assert_exact<T, Out>(context: &mut Context, a: &[T], b: &[T], expected: &[BigInt])
where
    T: Coefficient,
    Out: Coefficient + TryFrom<BigInt> + PartialEq + Debug,
{
    let fit = |(index, value): (usize, &BigInt)| Out::try_from(value.clone()).map_err(|_| index);
    let product = context.poly_mul::<T, Out>(a, b).map_err(|error| match error {
        Error::Overflow { index, .. } => index,
        error => panic!("{error}"),
    });
    assert!(product == expected.iter().enumerate().map(fit).collect(), "{} by {} in {context:?}", a.len(), b.len());
}

macro_rules! primitive_tests {
    ($($name:ident: $kind:ty),*) => {$(
        #[test]
        fn $name() {
            let rng = &mut rng(1);
            for (n, m) in SHAPES {
                let mut random = |len, shift: u32| (0..len).map(|_| rng.random::<$kind>() >> shift).collect::<Vec<_>>();
                let operands = [
                    (random(n, 0), random(m, 0)),
                    (random(n, <$kind>::BITS - 5), random(m, <$kind>::BITS / 2)),
                    (vec![<$kind>::MIN; n], vec![<$kind>::MIN; m]),
                    (vec![<$kind>::MAX; n], vec![<$kind>::MAX; m]),
                    (vec![<$kind>::MAX; n], vec![<$kind>::MIN; m]),
                ];
                for (a, b) in &operands {
                    let expected = naive(&big(a), &big(b));
                    let wrapped = convolve(a, b, |sum: &mut $kind, x, y| *sum = sum.wrapping_add(x.wrapping_mul(*y)));
                    for context in &mut contexts() {
                        let context = &mut { context };
                        assert_exact::<_, BigInt>(context, a, b, &expected);
                        assert_exact::<_, i64>(context, a, b, &expected);
                        assert_exact::<_, u128>(context, a, b, &expected);
                        assert_exact::<_, $kind>(context, a, b, &expected);
                        assert_eq!(context.poly_mul_wrapping(a, b).unwrap(), wrapped);
                    }
                }
            }
        }
    )*};
}
primitive_tests!(of_u8: u8, of_i8: i8, of_u16: u16, of_i32: i32, of_u32: u32, of_i64: i64, of_u64: u64, of_i128: i128, of_u128: u128);

#[test]
fn free_functions_match_the_definition() {
    fn property(a: Vec<i64>, b: Vec<i64>) -> bool {
        let (x, y) = (big(&a), big(&b));
        poly::mul(&a, &b) == Ok(naive(&x, &y)) && poly::square(&a) == Ok(naive(&x, &x))
    }
    check(property as fn(_, _) -> _);
}

#[test]
fn large_terms_may_cancel() {
    // (1 + x)^60 (1 - x)^60 = (1 - x^2)^60, though single products have over 110 bits.
    let binomials = (1..=60).scan(1i128, |term, k| {
        *term = *term * (61 - k) / k;
        Some(*term as i64)
    });
    let plus: Vec<i64> = std::iter::once(1).chain(binomials).collect();
    let minus: Vec<i64> = plus.iter().zip([1, -1].iter().cycle()).map(|(term, sign)| term * sign).collect();
    let expected: Vec<i64> = minus.iter().flat_map(|&term| [term, 0]).take(121).collect();
    for mut context in contexts() {
        assert_eq!(context.poly_mul(&plus, &minus).as_ref(), Ok(&expected));
    }
}

#[test]
fn overflow_names_the_first_index() {
    assert_eq!(poly::mul::<i64, i64>(&[1, i64::MIN], &[1]), Ok(vec![1, i64::MIN]));
    let refusal = poly::mul::<i64, i64>(&[1, 2, i64::MIN, i64::MIN], &[-1]).unwrap_err();
    assert_eq!(refusal, Error::Overflow { index: 2, output: "i64" });
    assert!(refusal.to_string().contains("coefficient 2"));
    assert_eq!(poly::mul::<i8, BigUint>(&[0, -1], &[1]), Err(Error::Overflow { index: 1, output: "BigUint" }));
}

/// With equal terms, coefficient `k` is their product times the number of pairs that sum to `k`.
#[test]
fn extreme_terms_at_every_size_and_count_of_primes() {
    for bits in 0..=200usize {
        for len in [9, 63, 64] {
            let power = BigInt::from(1) << bits;
            for (x, y) in [(-&power, -&power), (&power - 1, -&power), (&power * 2 - 1, &power - 1)] {
                let expected: Vec<BigInt> = (1..2 * len).map(|k| &x * &y * k.min(2 * len - k)).collect();
                let (a, b) = (vec![x; len], vec![y; len]);
                contexts().for_each(|mut context| assert_exact::<_, BigInt>(&mut context, &a, &b, &expected));
            }
        }
    }
}

#[test]
fn big_terms_around_powers_of_two() {
    let rng = &mut rng(2);
    for bits in [64usize, 128, 192, 256, 320, 1024].into_iter().flat_map(|bits| bits - 2..=bits + 1) {
        let power = BigInt::from(1) << bits;
        let choices = [power.clone(), -&power, &power - 1, 1 - &power, BigInt::ZERO, BigInt::from(-1)];
        for (n, m) in [(1, 1), (3, 2), (40, 33), (5, 200)] {
            let mut pick = |len| (0..len).map(|_| choices[rng.random_range(0..6)].clone()).collect::<Vec<_>>();
            let (a, b) = (pick(n), pick(m));
            for mut context in contexts() {
                assert_exact::<_, BigInt>(&mut context, &a, &b, &naive(&a, &b));
                assert_exact::<_, BigInt>(&mut context, &a, &a, &naive(&a, &a));
            }
        }
    }
}

#[test]
fn uneven_and_sparse_terms() {
    let rng = &mut rng(3);
    for round in 0..60 {
        let mut operand = || {
            let (len, density) = (rng.random_range(1..300), [1.0, 0.5, 0.03][round % 3]);
            let mut term = |_| {
                let bits = if rng.random_bool(0.02) { 1 << rng.random_range(8..15) } else { 20 << (round % 5) };
                if rng.random_bool(density) { integer(rng, bits) } else { BigInt::ZERO }
            };
            (0..len).map(&mut term).collect::<Vec<_>>()
        };
        let (a, b) = (operand(), operand());
        let part = [Part::Full, Part::Middle, Part::Low(100), Part::Negacyclic(37)][round % 4];
        assert!(Context::new().poly_mul_part(&a, &b, part) == Ok(naive_part(&a, &b, part)), "round {round}");
    }
}

/// At the width of its largest term, this operand would take 12 GB.
#[test]
fn one_huge_term_among_many_small() {
    let rng = &mut rng(4);
    let (mut a, b) = (integers(rng, 100_000, 10), big(&[3, -5, 7]));
    a[54_321] = integer(rng, 1_000_000);
    assert!(Context::new().with_memory_limit(32 << 20).poly_mul(&a, &b) == Ok(naive(&a, &b)));
}

#[test]
fn every_part_exact_and_modular() {
    let rng = &mut rng(5);
    for (n, m) in [(0, 4), (5, 3), (100, 128), (256, 250), (40, 700)] {
        for (bits, modulus) in [(9, 998_244_353u128), (62, 1 << 61), (100, u128::MAX), (400, 7)] {
            let (a, b, modulus) = (integers(rng, n, bits), integers(rng, m, bits), BigInt::from(modulus));
            let lengths = [0, 1, 77, 128, 256, 1000].into_iter();
            let parts = lengths.flat_map(|len| [Part::Low(len), Part::Cyclic(len), Part::Negacyclic(len)]);
            for part in parts.chain([Part::Middle]).filter(|_| rng.random_bool(0.6)) {
                let expected = naive_part(&a, &b, part);
                let reduced: Vec<_> = expected.iter().map(|x| (x % &modulus + &modulus) % &modulus).collect();
                for mut context in contexts() {
                    assert!(context.poly_mul_part(&a, &b, part).as_ref() == Ok(&expected), "{n} {m} {bits} {part:?}");
                    assert!(context.poly_mul_part_mod(&a, &b, part, modulus.clone()).as_ref() == Ok(&reduced));
                }
            }
        }
    }
}

#[test]
fn prepared_factor_takes_any_operand() {
    let rng = &mut rng(6);
    for (len, bits) in [(0, 5), (300, 5), (300, 60), (200, 150), (20, 400)] {
        let factor = integers(rng, len, bits);
        let prepared = Prepared::new(&factor, 400, 40);
        for (len, bits) in [(0, 1), (400, 40), (390, 3), (400, 41), (401, 40), (3, 40)] {
            let other = integers(rng, len, bits);
            let expected = Ok(naive(&factor, &other));
            assert!(contexts().all(|mut context| context.poly_mul_prepared(&prepared, &other) == expected));
        }
    }
}
