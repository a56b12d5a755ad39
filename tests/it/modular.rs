//! Common divisors, modular inverses and modular powers.

use crate::arithmetic::{padded, shapes};
use crate::support::*;
use cyclotome::{Context, Error, int, limbs};
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use rand::RngExt;

/// A common divisor that is a combination of both numbers is the greatest, and Euclid's cofactors are the least.
fn check_gcd(context: &mut Context, a: &BigUint, b: &BigUint) {
    let label = format!("{} and {} bits on {context:?}", a.bits(), b.bits());
    let bezout = context.int_extended_gcd(a, b).unwrap();
    assert!(context.limbs_gcd(&padded(a), &padded(b)) == Ok(bezout.gcd.to_u64_digits().1), "{label}");
    let [a, b] = [a, b].map(|value| BigInt::from(value.clone()));
    assert!(int::mul(&a, &bezout.x) + int::mul(&b, &bezout.y) == bezout.gcd, "{label}");
    for (value, cofactor) in [(&a, &bezout.y), (&b, &bezout.x)] {
        let (part, rest) = int::div_rem(value, &bezout.gcd);
        assert!(rest == BigInt::ZERO && *cofactor.magnitude() <= (part.magnitude() / 2u8).max(1u8.into()), "{label}");
    }
    assert!(a.bits() > 400 || bezout == a.extended_gcd(&b), "{label}");
}

#[test]
fn small_numbers_of_every_sign() {
    let values: Vec<BigInt> = (-13..=13).chain([1i128 << 64, -(1 << 64) - 1, 3 << 125]).map(BigInt::from).collect();
    for (a, b) in values.iter().flat_map(|a| values.iter().map(move |b| (a, b))) {
        assert_eq!((int::gcd(a, b), int::extended_gcd(a, b)), (a.gcd(b), a.extended_gcd(b)), "{a} {b}");
        if *b != BigInt::ZERO {
            assert_eq!(int::inverse_mod(a, b), a.modinv(b), "{a} {b}");
            for exponent in big(&[0, 1, 2, 3, 64, 125, 1i128 << 64, (1 << 64) + 1]) {
                assert_eq!(int::pow_mod(a, &exponent, b), a.modpow(&exponent, b), "{a} {exponent} {b}");
            }
        }
    }
}

#[test]
fn common_divisors_of_every_shape() {
    let (rng, mut contexts) = (&mut rng(1), contexts().collect::<Vec<_>>());
    for len in [1, 2, 3, 4, 5, 17, 139, 140, 159, 160, 200, 420] {
        for (i, a) in shapes(rng, len).iter().enumerate() {
            let (index, other_len) = (i % contexts.len(), rng.random_range(1..=len));
            let (context, others) = (&mut contexts[index], shapes(rng, other_len));
            shapes(rng, len).iter().for_each(|b| check_gcd(context, a, b));
            check_gcd(context, &others[0], a);
            check_gcd(context, a, a);
            check_gcd(context, a, &(a * &others[1]));
            check_gcd(context, &(a * &others[0]), &(a * &others[4]));
        }
    }
}

/// Quotients that are all 1 make consecutive Fibonacci numbers.
#[test]
fn chosen_partial_quotients() {
    let rng = &mut rng(2);
    for context in &mut contexts().collect::<Vec<_>>() {
        for bits in [130, 400, 3000, 11_000, 40_000] {
            for (one_in, most_bits) in [(1, 1), (1, 34), (1, 70), (20, 200), (1, bits / 8), (1000, bits / 2)] {
                let (mut a, mut b) = (BigUint::from(rng.random_range(1..4u8)), BigUint::ZERO);
                while a.bits() < bits as u64 {
                    let quotient_bits = if rng.random_ratio(1, one_in) { rng.random_range(0..most_bits) } else { 0 };
                    (a, b) = ((integer(rng, quotient_bits).magnitude() + 1u8) * &a + b, a);
                }
                check_gcd(context, &a, &b);
            }
        }
    }
}

#[test]
fn bezouts_identity_at_a_hundred_thousand_limbs() {
    let rng = &mut rng(3);
    let (a, b) = (integer(rng, 6_400_000), integer(rng, 6_400_000));
    let bezout = int::extended_gcd(&a, &b);
    assert!(int::mul(&a, &bezout.x) + int::mul(&b, &bezout.y) == bezout.gcd);
    assert!(a.is_multiple_of(&bezout.gcd) && b.is_multiple_of(&bezout.gcd));
}

/// Equal low limbs make differences with over 64 factors 2.
#[test]
fn inverses_of_extreme_pairs_of_limbs() {
    let limbs = [0, 1, 2, 3, 15, 1 << 32, 0x9e37_79b9_7f4a_7c15, (1 << 63) - 1, 1 << 63, (1 << 63) + 1, !1, !0];
    let pairs = || limbs.into_iter().flat_map(|high| limbs.map(|low| [low, high]));
    for (a, modulus) in pairs().flat_map(|a| pairs().skip(1).map(move |modulus| (a, modulus))) {
        let (x, m) = (natural(&a), natural(&modulus));
        let expected = (x.gcd(&m).to_u64_digits(), x.modinv(&m).map(|inverse| inverse.to_u64_digits()));
        assert_eq!((limbs::gcd(&a, &modulus), limbs::inverse_mod(&a, &modulus)), expected, "{x} {m}");
    }
}

#[test]
fn inverses_of_long_numbers() {
    let rng = &mut rng(4);
    for bits in [100, 200, 1000, 12_000] {
        for _ in 0..6 {
            let (a, modulus) = (integer(rng, bits + 70), integer(rng, bits));
            match int::inverse_mod(&a, &modulus) {
                Some(inverse) => {
                    assert!((&inverse * a - 1u8).is_multiple_of(&modulus) && inverse.mod_floor(&modulus) == inverse)
                }
                None => assert!(a.gcd(&modulus) > 1.into()),
            }
        }
    }
}

#[test]
fn powers_by_every_multiplier() {
    let rng = &mut rng(5);
    for len in [1, 2, 3, 6, 7, 15, 16, 17, 47, 48, 49, 70, 239, 240, 401] {
        let mut moduli = shapes(rng, len).to_vec();
        moduli.extend([&moduli[0] | BigUint::from(1u8), &moduli[0] << rng.random_range(1..64 * len)]);
        for (i, modulus) in moduli.iter().enumerate() {
            let bases = [modulus - 1u8, natural(&words(rng, len + 1)), natural(&runs(rng, len))];
            let (base, exponent) = (&bases[(i + len) % 3], integer(rng, 4 + 900 / len).into_parts().1);
            let expected = Ok(base.modpow(&exponent, modulus).to_u64_digits());
            for mut context in contexts() {
                let power = context.limbs_pow_mod(&padded(base), &padded(&exponent), &padded(modulus));
                assert!(power == expected, "{len} limbs, modulus {i}, on {context:?}");
            }
        }
    }
    for len in [3999, 4000, 4001] {
        let [modulus, base] = [words(rng, len), runs(rng, len)].map(|limbs| natural(&limbs) >> 9 | BigUint::from(1u8));
        let product = |a: &BigUint, b: &BigUint| int::div_rem(&int::mul(a, b), &modulus).1;
        let square = product(&base, &base);
        assert!(int::pow_mod(&base, &5u8.into(), &modulus) == product(&product(&square, &square), &base), "{len}");
    }
    // A power that reaches zero must not come out as the modulus.
    for len in [1, 30, 130] {
        let root = natural(&words(rng, len)) | BigUint::from(1u8);
        assert_eq!(int::pow_mod(&root, &5u8.into(), &(&root * &root)), BigUint::ZERO);
    }
}

#[test]
fn faults_are_errors() {
    let (context, [zero, one]) = (&mut Context::new(), [0, 1].map(BigInt::from));
    assert_eq!(context.limbs_pow_mod(&[2], &[], &[0]), Err(Error::ModulusNotPositive));
    assert_eq!(context.int_pow_mod(&one, &one, &zero), Err(Error::ModulusNotPositive));
    assert_eq!(context.int_pow_mod(&one, &-&one, &one), Err(Error::NegativeExponent));
    assert_eq!(context.int_inverse_mod(&one, &zero), Err(Error::ModulusNotPositive));
}
