//! The reductions of wide residues in digits, at the ends of their ranges, on lanes that every processor can emulate.

use crate::arch::emulated::emulated;
use crate::arch::lanes::Lanes;
use crate::kernel::arithmetic::wide::digits::DigitArithmetic;
use crate::kernel::arithmetic::{Arithmetic, PlainArithmetic};
use crate::word::wide::WideModulus;
use core::array::from_fn;
use num_bigint::{BigInt, Sign};

fn limbs<const N: usize>(x: &BigInt) -> [u64; N] {
    let mut digits = x.iter_u64_digits();
    from_fn(|_| digits.next().unwrap_or(0))
}

/// No reduction needs the modulus to be prime, so it can be the least or the greatest of its length.
fn check<const N: usize, const D: usize>() {
    let power = |bits: usize| BigInt::from(1) << bits;
    let digits = |x: &BigInt| from_fn::<_, D, _>(|place| [limbs::<1>(&(x >> (52 * place)))[0] % (1 << 52); 8]);
    let value = |x: [[u64; 8]; D]| x.iter().rfold(BigInt::ZERO, |sum, digit| (sum << 52) + digit[7] as i64);
    for p in (64 * N - 24..=64 * N).chain([2, 53]).flat_map(|bits| [power(bits - 1) + 1, power(bits) - 1]) {
        let arithmetic = DigitArithmetic::<_, N, D>::new(emulated::<u64, 8>(), WideModulus::new(limbs(&p)).unwrap());
        let (lanes, top) = (arithmetic.lanes(), power(64 * N) * 11 - 1);
        let unit = value(lanes.constant(&lanes.unit, 0));
        let last_multiple: BigInt = &top / &unit * &unit;
        for x in [BigInt::ZERO, &unit - 1, unit.clone(), &last_multiple - 1, last_multiple, top] {
            let tight = value(arithmetic.accept(digits(&x)));
            assert!(tight.sign() != Sign::Minus && tight < &unit * 2 && &tight % &p == &x % &p, "{x} modulo {p}");
            assert_eq!(value(arithmetic.release(digits(&x))), &x % &p);

            let product = value(arithmetic.mul(digits(&x), arithmetic.constant(limbs(&(&p - 1)))));
            assert!(product < &p * 2 && (product + &x) % &p == BigInt::ZERO, "{x} modulo {p}");
            let mut words = [[0; N]; 8];
            lanes.store(&mut words, digits(&x));
            assert_eq!(value(lanes.load(&words)) % &p, &x % &p);
        }
    }
}

#[test]
fn digits_of_every_count_at_the_ends_of_their_ranges() {
    [check::<2, 3>, check::<3, 4>, check::<4, 5>, check::<5, 7>, check::<6, 8>].iter().for_each(|check| check());
}
