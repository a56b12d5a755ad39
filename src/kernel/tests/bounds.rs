//! The inequalities of `docs/exactness.md`, in integers.

use crate::engine::primes::{BUILT_IN, TWO_ADICITY};
use crate::kernel::arithmetic::float::{FORWARD_BOUND, INVERSE_BOUND, MODULI};
use crate::kernel::arithmetic::madd;
use crate::kernel::combine::{MAX_DIGIT_BITS, MAX_PRIMES};
use crate::prime::is_prime;

/// The built-in primes, then the largest and the least that the `f64` arithmetic accepts.
pub fn float_primes() -> impl Iterator<Item = u64> {
    let ends = [MODULI.rev().find(|&n| is_prime(n)), { MODULI }.find(|&n| is_prime(n))];
    BUILT_IN.iter().map(|prime| prime.value).chain(ends.into_iter().flatten())
}

/// Bounds a product of up to `x` and a twiddle, after checking that every step of it is exact.
pub fn mul(p: u128, x: u128) -> u128 {
    let twiddle = p.div_ceil(2);
    assert!(x * twiddle / p + 2 < 1 << 51, "the quotient is too large to round");
    // Two roundings put the companion off by at most 2^-52 + 2^-106 of itself.
    let bound = p / 2 + ((x * twiddle) >> 52) + 2;
    assert!(bound + ((x * twiddle) >> 53) < 1 << 53, "what remains of the high part is not exact");
    bound
}

#[test]
fn float_ranges_close() {
    for p in float_primes().map(u128::from) {
        let [forward, inverse] = [FORWARD_BOUND, INVERSE_BOUND].map(|bound| (2.0 * bound) as u128 * p / 2);
        let (tight, mul) = (p / 2 + 1, |x| mul(p, x));
        assert!(tight + mul(forward) + mul(forward + mul(forward)) <= forward, "two forward layers");
        assert!(2 * mul(2 * inverse) <= inverse && 100 * mul(4 * inverse) <= 99 * p, "two inverse layers");
        assert!(4 * inverse < 1 << 53 && inverse <= forward);
        assert!(100 * mul(tight) <= 54 * p && 8 * tight * mul(tight) < 1 << 101, "a leaf keeps its exponent");
        let sum = 4 * (tight + mul(forward) + mul(forward + mul(forward))) * mul(tight);
        let is_reduced = sum / p + 2 < 1 << 51 && tight + (sum >> 52) <= inverse;
        assert!(p >> 49 != 0 || is_reduced, "a leaf of four takes its first factor unsettled");
    }
}

#[test]
fn built_in_primes_suit_packing_and_reconstruction() {
    let (count, base) = (MAX_PRIMES as u128, 1u128 << MAX_DIGIT_BITS);
    for prime in BUILT_IN {
        assert!(prime.is_prime() && prime.two_adicity() >= TWO_ADICITY && MODULI.contains(&prime.value));
        let p = prime.value as u128;
        assert!(base < p && base + mul(p, 2 * p) <= 2 * p, "Horner's rule stays in the forward range");
        let y = mul(p, 3 * p);
        assert!(100 * y <= 69 * p && 4 * (p / 2) + 3 < 1 << 50, "four terms of a quotient by a word stay small");
        assert!(count * y * (base / 2) < base << 51, "the high part of a column keeps its exponent");
        let k = count * y / p + 1;
        assert!((count + k) * (base / 2) < 1 << 51 && k * (p / 2 + 1) < 1 << 51, "digits can be rounded");
    }
}

/// The built-in primes, then the largest and the least that the arithmetic on 52 bits accepts.
pub fn madd_primes() -> impl Iterator<Item = u64> {
    let ends = [madd::MODULI.rev().find(|&n| is_prime(n)), { madd::MODULI }.find(|&n| is_prime(n))];
    BUILT_IN.iter().map(|prime| prime.value).chain(ends.into_iter().flatten())
}

#[test]
fn madd_ranges_close() {
    for p in madd_primes() {
        assert!(madd::MODULI.contains(&p));
        let (p, range) = (p as u128, 1u128 << 52);
        let tight = range - 7 * p;
        assert!(4 * tight <= 5 * p, "tight values are below 1.25p");
        assert!(3 * p + tight + 2 * p + p <= range, "one more layer after two forward ones fits the multiplier");
        assert!(8 * p <= range, "so does a difference of sums");
        assert!(8 * (tight * 2 * p / range) + p + 8 <= 4 * p, "and the high half of a leaf");
    }
}
