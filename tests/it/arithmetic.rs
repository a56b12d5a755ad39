//! Division, roots and text on limbs.

use crate::support::*;
use cyclotome::{Context, Error, int, limbs};
use num_bigint::BigUint;
use rand::{RngExt, rngs::SmallRng};

/// Nonzero numbers of at most `len` limbs: random, with long carries, and at and around a power of two.
pub fn shapes(rng: &mut SmallRng, len: usize) -> [BigUint; 6] {
    let power = BigUint::from(1u8) << (64 * len - rng.random_range(1..64));
    let [random, runs] = [words(rng, len), runs(rng, len)].map(|limbs| natural(&limbs).max(1u8.into()));
    [random, runs, natural(&vec![!0; len]), &power + 1u8, &power - 1u8, power]
}

/// The limbs of `value`, with leading zeros.
pub fn padded(value: &BigUint) -> Vec<u64> {
    value.iter_u64_digits().chain([0, 0]).collect()
}

fn check_division(context: &mut Context, quotient: &BigUint, divisor: &BigUint) {
    let product = int::mul(quotient, divisor);
    for rest in [BigUint::ZERO, divisor - 1u8, divisor / 3u8] {
        let found = context.limbs_div_rem(&padded(&(&product + &rest)), &padded(divisor));
        let expected = (quotient.to_u64_digits(), rest.to_u64_digits());
        assert!(found == Ok(expected), "{} bits by {} on {context:?}", product.bits(), divisor.bits());
        let floor = context.limbs_div(&padded(&(&product + &rest)), &padded(divisor));
        assert!(floor == Ok(quotient.to_u64_digits()), "{} bits by {} on {context:?}", product.bits(), divisor.bits());
    }
    assert!(context.limbs_div_exact(&padded(&product), &padded(divisor)) == Ok(quotient.to_u64_digits()));
}

#[test]
fn division_by_one_limb() {
    let (rng, context) = (&mut rng(1), &mut Context::new());
    for len in (1..8).chain(52..76).chain([1001]) {
        for divisor in [1, 2, 3, 10, 1 << 32, 3 << 62, 1 << 63, (1 << 63) + 1, !1, !0, rng.random::<u64>()] {
            shapes(rng, len).iter().for_each(|quotient| check_division(context, quotient, &divisor.into()));
        }
    }
}

#[test]
fn division_by_every_method() {
    let rng = &mut rng(2);
    for context in &mut contexts().collect::<Vec<_>>() {
        for len in [2, 3, 4, 23, 24, 25, 33, 49, 100] {
            for quotient_len in [1, 4, 5, 6, 15, 17, 18, 38, 40, len, 2 * len + 1] {
                for divisor in shapes(rng, len) {
                    shapes(rng, quotient_len).iter().for_each(|quotient| check_division(context, quotient, &divisor));
                }
            }
        }
        for (len, quotient_len) in [(199, 900), (200, 900), (899, 460), (900, 460), (900, 440), (1300, 1300)] {
            for (i, divisor) in shapes(rng, len).iter().enumerate() {
                check_division(context, &shapes(rng, quotient_len)[(i + len) % 3], divisor);
            }
        }
    }
    assert_eq!(limbs::div_rem(&[5, 0, 0], &[0, 1]), (vec![], vec![5]));
    assert_eq!(limbs::div_rem(&[], &[1]), (vec![], vec![]));
}

#[test]
fn roots_with_extreme_remainders() {
    let (rng, mut contexts) = (&mut rng(3), contexts().collect::<Vec<_>>());
    for len in (1..40).chain([47, 48, 49, 100, 1900]) {
        for root in shapes(rng, len) {
            let (square, index) = (int::square(&root), rng.random_range(0..contexts.len()));
            for rest in [BigUint::ZERO, 1u8.into(), &root / 3u8, root.clone(), &root * 2u8] {
                let (value, context) = (&square + &rest, &mut contexts[index]);
                let expected = (root.to_u64_digits(), rest.to_u64_digits());
                assert!(context.limbs_sqrt_rem(&padded(&value)) == Ok(expected), "{len}");
                assert!(context.int_sqrt(&value).as_ref() == Ok(&root), "{len}");
            }
        }
    }
    assert_eq!(limbs::sqrt_rem(&[0]), (vec![], vec![]));
}

/// Long runs of the least and greatest digit are where a fraction lies closest to a whole number.
#[test]
fn text_with_runs_of_digits() {
    let (rng, mut contexts) = (&mut rng(4), contexts().collect::<Vec<_>>());
    for radix in [10, 10, 10, 3, 7, 12, 24, 31, 36, 2, 8, 32] {
        for chunks in [1, 4, 5, 28, 29, 32, 33, 57, 498, 501, 640, 641, 2100] {
            let (len, mut text) = (chunks * u64::MAX.ilog(radix.into()) as usize, String::from("1"));
            while text.len() < len {
                let digit = [0, radix - 1, rng.random_range(0..radix)][rng.random_range(0..3)];
                let run = rng.random_range(0..=len >> [0, 2, 2, 5, 5, 9][text.len() % 6]).max(1).min(len - text.len());
                text.extend(std::iter::repeat_n(char::from_digit(digit, radix).unwrap(), run));
            }
            let (value, index) = (BigUint::parse_bytes(text.as_bytes(), radix).unwrap(), chunks % contexts.len());
            assert!(contexts[index].limbs_parse(&text, radix) == Ok(value.to_u64_digits()), "{chunks} in {radix}");
            assert!(contexts[index].limbs_to_string(&padded(&value), radix) == Ok(text), "{chunks} in {radix}");
        }
    }
}

#[test]
fn zero_and_faults() {
    let context = &mut Context::new();
    for radix in [2, 10] {
        assert_eq!([limbs::to_string(&[], radix), limbs::to_string(&[0, 0], radix)], ["0", "0"]);
        assert_eq!([limbs::parse("+0", radix), limbs::parse(&"0".repeat(999), radix)], [Ok(vec![]), Ok(vec![])]);
    }
    assert_eq!(limbs::parse("-1", 10), Err(Error::InvalidDigit { found: '-', position: 0, radix: 10 }));
    assert_eq!(limbs::parse("", 10), Err(Error::NoDigits));
    assert_eq!(context.limbs_to_string(&[1], 1), Err(Error::InvalidRadix { radix: 1 }));
    assert_eq!(context.limbs_div_rem(&[], &[0, 0]), Err(Error::DivisionByZero));
}
