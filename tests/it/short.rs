//! One quick pass through every layer on each backend, for emulated processors.

use crate::support::*;
use cyclotome::{Backend, int, ntt::Plan, prime, series};

#[test]
fn the_expected_backend_runs() {
    let expected = std::env::var("CYCLOTOME_EXPECTED_BACKEND").ok();
    let first = Backend::available().next().unwrap();
    assert_eq!(Backend::detect().to_string(), expected.unwrap_or(first.to_string()));
}

#[test]
fn integers_and_polynomials() {
    let rng = &mut rng(1);
    for mut context in contexts() {
        for (n, m) in [(5, 3), (60, 50), (300, 290), (3000, 2900), (9000, 700)] {
            for (a, b) in [(words(rng, n), runs(rng, m)), (vec![!0; n], vec![!0; m])] {
                assert_product_by_residues(&a, &b, &context.limbs_mul(&a, &b).unwrap());
            }
        }
        for modulus in [2, 998_244_353, 1_000_000_007, 562_949_948_178_433, u64::MAX] {
            let (a, b) = (words(rng, 500), vec![modulus / 2; 300]);
            assert_eq!(context.poly_mul_mod(&a, &b, modulus), Ok(naive_mod(&a, &b, modulus)));
        }
        for bits in [20, 64, 100, 150, 190, 300] {
            let (a, b) = (integers(rng, 150, bits), integers(rng, 120, bits));
            assert_eq!(context.poly_mul(&a, &b), Ok(naive(&a, &b)));
        }
    }
    let a = integer(rng, 60_000);
    assert_eq!(int::parse(&int::to_string(&a, 10), 10).as_ref(), Ok(&a));
    assert_eq!(int::sqrt(&int::square(&a)).magnitude(), a.magnitude());
}

#[test]
fn transforms_and_series() {
    for prime in [23, 30, 31, 32, 49, 61, 63, 64].map(|bits| prime::ntt_primes(bits, 1 << 12).next().unwrap()) {
        let a = [vec![1], residues(&mut rng(2), 511, prime)].concat();
        for backend in Backend::available() {
            let (plan, mut values) = (Plan::negacyclic(512, prime).unwrap().with_backend(backend).unwrap(), a.clone());
            plan.forward(&mut values);
            assert!(
                (0..512)
                    .step_by(37)
                    .all(|k| values[k] == value_at(&a, pow_mod(plan.root(), 2 * k as u64 + 1, prime), prime))
            );
            if let Ok(prime) = u32::try_from(prime) {
                let mut narrow: Vec<u32> = values.iter().map(|&value| value as u32).collect();
                let plan = Plan::negacyclic(512, prime).unwrap().with_backend(backend).unwrap();
                plan.inverse(&mut narrow);
                assert_eq!(big(&narrow), big(&a));
                plan.forward(&mut narrow);
                assert_eq!(big(&narrow), big(&values));
            }
            plan.inverse(&mut values);
            assert_eq!(values, a);
        }
        assert_eq!(series::exp(&series::log(&a, 512, prime).unwrap(), 512, prime), Ok(a));
    }
}
