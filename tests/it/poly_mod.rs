//! Modular products at their extremes. Random ones come from `tests/generator`.

use crate::support::*;
use cyclotome::poly::{self, PreparedMod};
use cyclotome::{Context, prime};
use num_bigint::{BigInt, BigUint};

/// Multiplies as `u64` and, if the modulus fits, as `u32`.
#[track_caller]
fn assert_product(context: &mut Context, a: &[u64], b: &[u64], modulus: u64, expected: &[u64]) {
    let case = format!("{} by {} modulo {modulus} in {context:?}", a.len(), b.len());
    assert!(context.poly_mul_mod(a, b, modulus).unwrap() == expected, "{case}");
    if let Ok(modulus) = u32::try_from(modulus) {
        let narrow = |values: &[u64]| values.iter().map(|&x| x as u32).collect::<Vec<_>>();
        assert!(context.poly_mul_mod(&narrow(a), &narrow(b), modulus).unwrap() == narrow(expected), "{case}");
    }
}

/// Checks a long product at random points, modulo a prime.
#[track_caller]
fn assert_by_values(a: &[u64], b: &[u64], product: &[u64], prime: u64) {
    assert_eq!(product.len(), a.len() + b.len() - 1);
    assert!(product.iter().all(|&term| term < prime));
    for point in residues(&mut rng(0), 2, prime) {
        let [a, b, product] = [a, b, product].map(|terms| value_at(terms, point, prime));
        assert_eq!(mul_mod(a, b, prime), product);
    }
}

/// `m - 1` is the largest residue, and `m / 2` the largest once residues are centred.
#[test]
fn extreme_terms_for_moduli_of_every_size() {
    for mut context in contexts() {
        for modulus in (1..=64).flat_map(|bits| [u64::MAX >> (64 - bits), (1 << (bits - 1)) + 1]) {
            for len in (1..=70).chain([127, 128, 255, 256, 1023, 1024]) {
                for term in [modulus - 1, modulus / 2] {
                    let square = mul_mod(term, term, modulus);
                    let expected: Vec<_> = (1..2 * len).map(|k| mul_mod(square, k.min(2 * len - k), modulus)).collect();
                    let a = vec![term; len as usize];
                    assert_product(&mut context, &a, &a.clone(), modulus, &expected);
                }
            }
        }
    }
}

#[test]
fn modulo_two_at_every_shape_of_its_blocks() {
    let rng = &mut rng(7);
    for (n, m) in [(7, 7), (8, 8), (512, 512), (513, 511), (1024, 1025), (2600, 1500), (9000, 600), (30_000, 17_000)] {
        for (a, b) in [(words(rng, n), words(rng, m)), (vec![!0; n], vec![1; m])] {
            let [x, y] = [&a, &b].map(|terms| terms.iter().map(|&term| term as i8 & 1).collect::<Vec<_>>());
            let expected: Vec<_> = poly::mul::<i8, u64>(&x, &y).unwrap().iter().map(|term| term % 2).collect();
            contexts().for_each(|mut context| assert_product(&mut context, &a, &b, 2, &expected));
        }
    }
}

#[test]
fn small_moduli_on_both_sides_of_one_prime() {
    for (modulus, len) in [(1000, 1000), (1000, 1001), (14_000, 5), (14_000, 6), (31_595, 5)] {
        let expected: Vec<_> = (1..2 * len).map(|k| k.min(2 * len - k) % modulus).collect();
        let a = vec![2 * modulus - 1; len as usize];
        contexts().for_each(|mut context| assert_product(&mut context, &a, &a, modulus, &expected));
    }
}

#[test]
fn primes_at_and_past_their_last_root() {
    let rng = &mut rng(2);
    for prime in [3, 17, 97, 641, 7681, 12_289, prime::ntt_primes(40, 1 << 7).next().unwrap()] {
        for len in (4..=11).flat_map(|log| [1 << log, (1 << log) + 1]) {
            let (a, b) = (residues(rng, len, prime), residues(rng, len, prime));
            let mut products = contexts().map(|mut context| context.poly_mul_mod(&a, &b, prime).unwrap());
            let first = products.next().unwrap();
            assert_by_values(&a, &b, &first, prime);
            assert!(first[..len.min(200)] == naive_mod(&a[..len.min(200)], &b[..len.min(200)], prime)[..len.min(200)]);
            assert!(products.all(|product| product == first));
        }
    }
}

#[test]
fn long_products() {
    let rng = &mut rng(3);
    for prime in [998_244_353, 1_000_000_007, 562_949_948_178_433, prime::GOLDILOCKS] {
        for (n, m) in [(65_536, 65_537), (65_537, 65_537), (140_000, 500)] {
            let (a, b) = (residues(rng, n, prime), residues(rng, m, prime));
            contexts()
                .for_each(|mut context| assert_by_values(&a, &b, &context.poly_mul_mod(&a, &b, prime).unwrap(), prime));
        }
    }
}

#[test]
fn the_contest_prime_works_past_its_limit() {
    let (len, prime) = ((1 << 22) + 9, prime::CONTEST);
    let product = poly::square_mod(&vec![prime - 1; len], prime);
    assert!(product.iter().map(|&term| term as usize).eq((1..2 * len).map(|k| k.min(2 * len - k))));
}

#[test]
fn any_input_counts_as_its_residue() {
    fn property(a: Vec<i64>, b: Vec<i64>, modulus: i64) -> bool {
        [modulus.checked_abs().unwrap_or(1).max(1), 998_244_353, 10].into_iter().all(|modulus| {
            let [x, y] = [&a, &b].map(|terms| terms.iter().map(|x| x.rem_euclid(modulus) as u64).collect::<Vec<_>>());
            big(&poly::mul_mod(&a, &b, modulus)) == big(&naive_mod(&x, &y, modulus as u64))
        })
    }
    check(property as fn(_, _, _) -> _);
    for len in [3, 100, 40_000] {
        for modulus in [7, 998_244_353, u32::MAX - 4] {
            let (raw, reduced) = (vec![u32::MAX; len], vec![u32::MAX % modulus; len]);
            assert!(poly::square_mod(&raw, modulus) == poly::square_mod(&reduced, modulus));
        }
    }
    assert_eq!(poly::mul_mod(&[i8::MIN], &[1, -1], 127), [126, 1]);
    assert_eq!(poly::mul_mod(&[i128::MIN], &[1, -1], i128::MAX), [i128::MAX - 1, 1]);
}

#[test]
fn moduli_of_many_limbs() {
    let rng = &mut rng(4);
    for bits in [65, 128, 129, 255, 1000, 20_000] {
        for modulus in [BigUint::from(1u8) << bits, integer(rng, bits).magnitude() + 1u8] {
            let (modulus, len) = (BigInt::from(modulus), if bits > 1000 { 5 } else { 60 });
            let (a, b) = (integers(rng, len, 2 * bits), vec![&modulus - 1; len]);
            let expected: Vec<_> = naive(&a, &b).iter().map(|x| (x % &modulus + &modulus) % &modulus).collect();
            assert!(poly::mul_mod(&a, &b, modulus.clone()) == expected);
            assert!(PreparedMod::new(&a, len, modulus).mul(&b) == expected);
        }
    }
}

#[test]
#[should_panic(expected = "the modulus is not positive")]
fn a_zero_modulus_panics() {
    poly::mul_mod(&[1], &[1], 0);
}
