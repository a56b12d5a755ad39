//! Exact and wrapping products at their extremes. Random ones come from `tests/generator`.

use crate::support::*;
use cyclotome::poly;
use cyclotome::{Coefficient, Context, Error};
use num_bigint::{BigInt, BigUint};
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

macro_rules! extreme_tests {
    ($($name:ident: $kind:ty),*) => {$(
        #[test]
        fn $name() {
            for (n, m) in SHAPES {
                let operands = [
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
                        assert_exact::<_, $kind>(context, a, b, &expected);
                        assert_eq!(context.poly_mul_wrapping(a, b).unwrap(), wrapped);
                    }
                }
            }
        }
    )*};
}
extreme_tests!(extremes_of_u8: u8, extremes_of_i8: i8, extremes_of_u16: u16, extremes_of_i32: i32, extremes_of_u32: u32, extremes_of_i64: i64, extremes_of_u64: u64, extremes_of_i128: i128, extremes_of_u128: u128);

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

/// At the width of its largest term, this operand would take 12 GB.
#[test]
fn one_huge_term_among_many_small() {
    let rng = &mut rng(4);
    let (mut a, b) = (integers(rng, 100_000, 10), big(&[3, -5, 7]));
    a[54_321] = integer(rng, 1_000_000);
    assert!(Context::new().with_memory_limit(32 << 20).poly_mul(&a, &b) == Ok(naive(&a, &b)));
}
