use crate::support::*;
use cyclotome::{Error, crt::Basis, prime};
use num_bigint::BigInt;
use num_integer::Integer;

#[test]
fn every_value_of_small_bases() {
    for moduli in [&[][..], &[1], &[4, 9, 1, 5], &[7, 3, 11]] {
        let (basis, product) = (Basis::new(moduli).unwrap(), moduli.iter().product::<u64>() as i64);
        assert_eq!((basis.moduli(), basis.product()), (moduli, Ok(product)));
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
    assert_eq!(basis.reconstruct::<u8>(&[1]), Err(Error::ResidueCount { found: 1, expected: 2 }));
    assert_eq!(basis.reconstruct_slice::<u8>(&[[0; 0]; 3]), Err(Error::ResidueCount { found: 3, expected: 2 }));
    let uneven = basis.reconstruct_slice_signed::<i8>(&[vec![1], vec![1, 2]]);
    assert_eq!(uneven, Err(Error::UnevenResidues { index: 1, len: 2, expected: 1 }));
}

#[test]
fn many_moduli_of_every_size() {
    let rng = &mut rng(2);
    for count in [63, 64, 65, 97, 700] {
        let mut moduli: Vec<u64> = prime::ntt_primes(64, 2).take(count / 2).chain([1 << 63, 1, 9, 1]).collect();
        moduli.extend(prime::ntt_primes(20, 2).take(count - moduli.len()));
        let (basis, product) = (Basis::new(&moduli).unwrap(), moduli.iter().product::<BigInt>());
        assert_eq!(basis.product().as_ref(), Ok(&product));
        let mut values = vec![BigInt::ZERO, (-1).into(), &product / 2, &product / 2 + 1, product.clone()];
        values.extend([integer(rng, 30 * count), integer(rng, 200 * count)]);
        for value in &values {
            let residues = basis.split(value);
            assert!(residues.iter().zip(&moduli).all(|(&residue, &m)| value.mod_floor(&m.into()) == residue.into()));
            let least = value.mod_floor(&product);
            assert_eq!(basis.reconstruct(&residues).as_ref(), Ok(&least));
            let centred = if &least * 2 > product { least - &product } else { least };
            assert_eq!(basis.reconstruct_signed(&residues), Ok(centred));
        }
        assert_eq!(basis.reconstruct(&vec![u64::MAX; count]), Ok(u64::MAX));
    }
}

#[test]
fn the_first_fault_among_many_moduli_is_named() {
    let primes: Vec<u64> = prime::ntt_primes(30, 2).take(300).collect();
    for (earlier, later) in [(0, 1), (3, 250), (149, 150), (200, 202), (70, 297)] {
        let mut moduli = primes.clone();
        moduli[later] = primes[earlier] * primes[later - 1];
        (moduli[298], moduli[299]) = (primes[0], 0);
        let first = primes[earlier];
        assert_eq!(Basis::new(&moduli), Err(Error::NotCoprime { first, second: moduli[later], factor: first }));
        moduli[later] = 0;
        assert_eq!(Basis::new(&moduli), Err(Error::ZeroModulus { index: later }));
    }
}

/// Quadratic methods would need a gigabyte here.
#[test]
fn sixteen_thousand_moduli() {
    let basis = Basis::new(&prime::ntt_primes(32, 2).take(16_000).collect::<Vec<_>>()).unwrap();
    let value = integer(&mut rng(3), 31 * 16_000);
    assert!(basis.reconstruct_signed(&basis.split(&value)) == Ok(value));
}
