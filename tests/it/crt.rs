use crate::support::*;
use cyclotome::{Error, crt::Basis, prime};
use num_bigint::BigInt;

#[test]
fn every_value_of_small_bases() {
    for moduli in [&[][..], &[1], &[4, 9, 1, 5], &[7, 3, 11]] {
        let (basis, product) = (Basis::new(moduli).unwrap(), moduli.iter().product::<u64>() as i64);
        assert_eq!(basis.product(), Ok(product));
        for value in -product..2 * product {
            let residues = basis.split(&value);
            assert!(residues.iter().zip(moduli).all(|(&residue, &m)| residue as i64 == value.rem_euclid(m as i64)));
            let least = value.rem_euclid(product);
            assert_eq!(basis.reconstruct(&residues), Ok(least));
            assert_eq!(
                basis.reconstruct_signed(&residues),
                Ok(if 2 * least > product { least - product } else { least })
            );
        }
    }
}

#[test]
fn slices_of_wide_values() {
    let moduli: Vec<u64> = prime::ntt_primes(64, 2).take(9).chain([1 << 63, u64::MAX]).collect();
    let basis = Basis::new(&moduli).unwrap();
    let product: BigInt = moduli.iter().product();
    let mut values = integers(&mut rng(1), 50, 690);
    values.extend([&product / 2, 1 - &product / 2, BigInt::ZERO]);
    let residues = basis.split_slice(&values);
    assert_eq!(basis.reconstruct_slice_signed(&residues).as_ref(), Ok(&values));
    assert_eq!(basis.reconstruct_slice(&residues), Ok(values.iter().map(|x| (x + &product) % &product).collect()));
    let unreduced: BigInt = basis.reconstruct(&[u64::MAX; 11]).unwrap();
    assert_eq!(unreduced, u64::MAX.into());
}

#[test]
fn faults_are_named() {
    assert_eq!(Basis::new(&[7, 15, 11, 35]), Err(Error::NotCoprime { first: 7, second: 35, factor: 7 }));
    assert_eq!(Basis::new(&[7, 0]), Err(Error::ZeroModulus { index: 1 }));
    let basis = Basis::new(&[100, 101]).unwrap();
    assert_eq!(basis.reconstruct_slice::<u8>(&[[1, 0], [1, 1]]), Err(Error::Overflow { index: 1, output: "u8" }));
}
