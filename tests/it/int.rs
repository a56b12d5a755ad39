use crate::support::*;
use cyclotome::{Context, Error, int};
use num_bigint::{BigInt, BigUint};
use rand::RngExt;

/// Lengths in limbs on both sides of every threshold.
fn lengths() -> impl Iterator<Item = usize> {
    (0..70).chain((70..700).step_by(17)).chain([1500, 4100])
}

fn signs(a: &BigUint) -> [BigInt; 2] {
    [BigInt::from(a.clone()), -BigInt::from(a.clone())]
}

#[test]
fn products_of_every_sign() {
    let rng = &mut rng(1);
    for len in lengths() {
        for (a, b) in [(integer(rng, 64 * len), integer(rng, 64 * len)), (integer(rng, 40 * len), integer(rng, 999))] {
            assert!(int::mul(&a, &b) == &a * &b && int::square(&a) == &a * &a, "{len}");
            assert!(int::mul(a.magnitude(), b.magnitude()) == a.magnitude() * b.magnitude());
        }
    }
}

#[test]
fn quotients_with_extreme_remainders() {
    let rng = &mut rng(2);
    let mut contexts: Vec<_> = contexts().collect();
    for (round, len) in lengths().skip(1).enumerate() {
        let (one, context) = (BigUint::from(1u8), round % contexts.len());
        let divisors = [
            natural(&words(rng, len)),
            natural(&runs(rng, len)) + 1u8,
            &one << (64 * len - 64),
            (&one << (64 * len)) - 1u8,
        ];
        for b in divisors {
            for quotient_len in [1, 30, len / 3, len, rng.random_range(len..=3 * len)] {
                let shapes = [words(rng, quotient_len), runs(rng, quotient_len), vec![!0; quotient_len]];
                let quotient = natural(&shapes[rng.random_range(0..3)]);
                for rest in [BigUint::ZERO, &b - 1u8, &b / 3u8] {
                    let a = int::mul(&quotient, &b) + &rest;
                    assert!(
                        contexts[context].int_div_rem(&a, &b) == Ok((quotient.clone(), rest)),
                        "{len} {quotient_len}"
                    );
                }
            }
        }
    }
}

#[test]
fn division_has_num_bigints_signs() {
    let rng = &mut rng(3);
    for (n, m) in [(0, 1), (3, 2), (90, 40), (40, 90), (900, 400)] {
        for a in signs(&natural(&words(rng, n))) {
            signs(&natural(&words(rng, m))).iter().for_each(|b| assert!(int::div_rem(&a, b) == (&a / b, &a % b)));
        }
    }
}

#[test]
fn roots_of_squares_and_their_neighbours() {
    let rng = &mut rng(4);
    for len in lengths() {
        for limbs in [words(rng, len), runs(rng, len), vec![!0; len], vec![0; len]] {
            let root = (natural(&limbs) >> rng.random_range(0..64)) + 1u8;
            let square = int::square(&root);
            assert!(int::sqrt(&square) == root && int::sqrt(&(&square + &root * 2u8)) == root, "{len}");
            assert!(int::sqrt(&(square - 1u8)) == root - 1u8, "{len}");
        }
    }
    assert_eq!(Context::new().int_sqrt(&BigInt::ZERO), Ok(BigInt::ZERO));
}

#[test]
fn text_in_every_radix() {
    let rng = &mut rng(5);
    for radix in 2..=36 {
        for len in lengths().filter(|&len| len < 1000 && (radix == 10 || len % 35 == radix as usize - 2)) {
            let a = integer(rng, 64 * len + radix as usize);
            let text = a.to_str_radix(radix);
            assert!(int::to_string(&a, radix) == text, "{len} limbs in radix {radix}");
            assert!(int::parse(&text.to_uppercase(), radix) == Ok(a), "{len} limbs in radix {radix}");
        }
    }
}

#[test]
fn powers_of_ten_and_runs_of_zeros() {
    for k in (1..1000).step_by(19).chain([18, 19, 38, 456, 457, 760, 761, 19 << 9, 100_000]) {
        let (power, zeros) = (int::pow(&BigUint::from(10u8), k as u64), "0".repeat(k));
        let sparse = int::square(&power) * 70u8 + &power * 3u8;
        for (value, text) in
            [(&power - 1u8, "9".repeat(k)), (power, format!("1{zeros}")), (sparse, format!("7{zeros}3{zeros}"))]
        {
            assert!(int::to_string(&value, 10) == text && int::parse(&text, 10) == Ok(value), "{k}");
        }
    }
}

#[test]
fn long_text_on_threads() {
    let a = integer(&mut rng(6), 700_000);
    let (text, pool) = (a.to_string(), rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap());
    pool.install(|| assert!(int::to_string(&a, 10) == text && int::parse(&text, 10) == Ok(a)));
}

#[test]
fn parsing_accepts_what_num_bigint_does() {
    let symbols = ["", "0", "1", "9", "_", "+", "-", "z", " ", "é"];
    for index in 0..10_000 {
        let text: String = [1, 10, 100, 1000].map(|place| symbols[index / place % 10]).concat();
        assert_eq!(int::parse::<BigInt>(&text, 10).ok(), text.parse().ok(), "{text:?}");
        assert_eq!(int::parse::<BigUint>(&text, 10).ok(), text.parse().ok(), "{text:?}");
    }
    assert_eq!(int::parse::<BigInt>("-12é", 10), Err(Error::InvalidDigit { found: 'é', position: 3, radix: 10 }));
    assert_eq!(int::parse::<BigInt>("+", 10), Err(Error::NoDigits));
    assert_eq!(int::parse::<BigInt>("1", 37), Err(Error::InvalidRadix { radix: 37 }));
}

#[test]
fn powers_products_and_factorials() {
    let rng = &mut rng(7);
    for base in big(&[0, 1, -1, 2, -6, 10, 1i128 << 70]).into_iter().chain(integers(rng, 2, 300)) {
        for exponent in [0, 1, 2, 13, 64, 777, 4097].into_iter().filter(|&e| e < 1000 || base.bits() < 99) {
            assert!(int::pow(&base, exponent.into()) == base.pow(exponent));
        }
    }
    assert_eq!(int::pow(&BigInt::from(-1), u64::MAX), BigInt::from(-1));
    for len in [0, 1, 2, 50, 700] {
        let sizes: Vec<usize> = (0..len).map(|_| 8 << rng.random_range(0..9)).collect();
        let factors: Vec<_> = sizes.into_iter().map(|bits| integer(rng, bits) * 2 + 1).collect();
        assert!(int::product::<BigInt>(factors.clone()) == factors.iter().product());
    }
    assert_eq!(int::product(big(&[5, 0, -7])), BigInt::ZERO);
    for n in (0..100).chain([1023, 1024, 5000]) {
        assert!(int::factorial::<BigUint>(n) == (1..=n).product(), "{n}");
    }
}

#[cfg(feature = "num-bigint-04")]
#[test]
fn the_older_num_bigint_works_too() {
    let text = integer(&mut rng(8), 40_000).to_string();
    let a: num_bigint_04::BigInt = int::parse(&text, 10).unwrap();
    assert!(int::to_string(&a, 10) == text && int::square(&a) == &a * &a);
    assert!(int::div_rem(&int::square(&a), &a).0 == a && int::sqrt(a.magnitude()) == a.magnitude().sqrt());
}

#[test]
#[should_panic(expected = "divide by zero")]
fn a_zero_divisor_panics() {
    int::div_rem(&integer(&mut rng(9), 9999), &BigInt::ZERO);
}

#[test]
fn fallible_forms_refuse_bad_operands() {
    let context = &mut Context::new();
    for a in [BigInt::from(1), BigInt::from(1) << 9999] {
        assert_eq!(context.int_div_rem(&a, &BigInt::ZERO), Err(Error::DivisionByZero));
        assert_eq!(context.int_sqrt(&-a), Err(Error::NegativeRoot));
    }
}
