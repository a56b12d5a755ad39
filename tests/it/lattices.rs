//! What rings, conversions and the work between transforms refuse. The generator checks their results.

use cyclotome::crt::{Converter, Rescaler};
use cyclotome::{Backend, Error, ntt::Plan, prime, ring::Ring};
use std::panic::{AssertUnwindSafe, catch_unwind};

#[test]
fn a_ring_names_what_is_wrong() {
    assert_eq!(Ring::<u32>::cyclic(4, 0).err(), Some(Error::ModulusNotPositive));
    assert_eq!(Ring::<u32>::cyclic(4, (1 << 32) + 1).err(), Some(Error::ModulusTooLarge { bits: 33, word_bits: 32 }));
    assert_eq!(Ring::<u64>::cyclic(4, u128::MAX).err(), Some(Error::ModulusTooLarge { bits: 128, word_bits: 64 }));
    assert!(matches!(Ring::<u32>::negacyclic(0, 7), Err(Error::InvalidLength { len: 0, .. })));
    assert!(matches!(Ring::<u32>::negacyclic(usize::MAX, 7), Err(Error::TooLarge { .. })));

    let ring = Ring::<u32>::negacyclic(2, 7).unwrap();
    assert_eq!(ring.matrix(&[1; 5], 1, 3, 2).err(), Some(Error::ShapeMismatch { len: 5, expected: 6 }));
    assert_eq!(ring.matrix(&[], usize::MAX, 2, 2).err(), Some(Error::ShapeMismatch { len: 0, expected: usize::MAX }));
    for bits in [0, 65] {
        assert_eq!(ring.matrix(&[1; 2], 1, 1, bits).err(), Some(Error::InvalidBits { bits }));
    }
    let (matrix, mut out) = (ring.matrix(&[1; 6], 1, 3, 2).unwrap(), [9; 3]);
    assert_eq!(matrix.mul(&mut out, &[0; 6]), Err(Error::ShapeMismatch { len: 3, expected: 2 }));
    assert_eq!(matrix.mul(&mut out[..2], &[0; 2]), Err(Error::ShapeMismatch { len: 2, expected: 6 }));
    assert_eq!(out, [9; 3]);
}

/// All terms of the last coefficient have one sign, so for every size of the vector some cut is filled to its bound.
#[test]
fn the_greatest_sums_at_every_size_of_the_vector() {
    for (backend, modulus) in
        Backend::available().flat_map(|backend| [1 << 64, 1 << 32, (1 << 64) - 59].map(|q| (backend, q)))
    {
        let ring = Ring::<u64>::negacyclic(64, modulus).unwrap().with_backend(backend).unwrap();
        for (bits, columns) in (1..=64).flat_map(|bits| [1, 15].map(|columns| (bits, columns))) {
            let (entry, term, count) = (modulus as i128 / 2, -1i64 << (bits - 1), 64 * columns);
            let (matrix, mut out) = (ring.matrix(&vec![entry as u64; count], 1, columns, bits).unwrap(), [0; 64]);
            matrix.mul(&mut out, &vec![term; count]).unwrap();
            let expected = (entry * i128::from(term) % modulus as i128 * count as i128).rem_euclid(modulus as i128);
            assert_eq!(out[63], expected as u64, "{bits} bits modulo {modulus} on {backend}");
        }
    }
}

#[test]
fn a_conversion_names_what_is_wrong() {
    assert_eq!(Converter::new(&[4, 9, 10], &[7]).err(), Some(Error::NotCoprime { first: 4, second: 10, factor: 2 }));
    assert_eq!(Rescaler::new(&[4, 9, 10]).err(), Some(Error::NotCoprime { first: 4, second: 10, factor: 2 }));
    assert_eq!(Converter::new(&[3, 0], &[7]).err(), Some(Error::ZeroModulus { index: 1 }));
    assert_eq!(Converter::new(&[3], &[7, 5, 0]).err(), Some(Error::ZeroModulus { index: 2 }));
    assert!(matches!(Converter::new(&[1; 1025], &[7]), Err(Error::InvalidLength { len: 1025, .. })));

    let (converter, mut out) = (Converter::new(&[3, 5], &[7, 7, 2]).unwrap(), [9; 5]);
    assert!(matches!(converter.convert(&mut out, &[1; 3]), Err(Error::InvalidLength { len: 3, .. })));
    assert_eq!(converter.convert(&mut out, &[1; 4]), Err(Error::ShapeMismatch { len: 5, expected: 6 }));
    assert_eq!(out, [9; 5]);
}

#[test]
fn a_plan_names_what_is_wrong() {
    let message = |call: &dyn Fn()| *catch_unwind(AssertUnwindSafe(call)).unwrap_err().downcast::<String>().unwrap();
    let plan = Plan::negacyclic(4, prime::BABY_BEAR).unwrap();
    assert!(message(&|| plan.pointwise_dot(&mut [0; 4], &[0; 8], &[0; 4])).contains("8 and 4 values"));
    assert!(message(&|| plan.pointwise_dot(&mut [0; 4], &[0; 6], &[0; 6])).contains("multiple of 4"));
    assert!(message(&|| plan.reduce_signed(&mut [0; 4], &[0; 5])).contains("has 5 words"));
    assert!(message(&|| plan.automorphism(&mut [0; 4], &[0; 4], 2)).contains("coprime to 8"));
    assert!(message(&|| plan.with_shift(5).unwrap().automorphism(&mut [0; 4], &[0; 4], 3)).contains("coset"));
}
