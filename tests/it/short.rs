//! One quick pass through every layer on each backend, for emulated processors.

use crate::support::*;
use cyclotome::{Backend, Context, crt::Basis, decimal, int, limbs, ntt::Plan, poly, prime, series};
use num_integer::Integer;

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

/// Each width of term is read and written in its own way, which could depend on the order of bytes.
#[test]
fn terms_of_every_width() {
    let rng = &mut rng(3);
    for len in [7, 40, 300] {
        let (a, b) = (words(rng, len), words(rng, len + 5));
        let [a32, b32] = [&a, &b].map(|terms| terms.iter().map(|&term| term as i32 >> 5).collect::<Vec<_>>());
        let [a64, b64] = [&a, &b].map(|terms| terms.iter().map(|&term| term as i64 >> 5).collect::<Vec<_>>());
        let [a128, b128] = [&a64, &b64].map(|terms| terms.iter().map(|&term| term as i128).collect::<Vec<_>>());
        assert_eq!(big(&poly::mul::<i32, i64>(&a32, &b32).unwrap()), naive(&big(&a32), &big(&b32)));
        let exact = poly::mul::<i64, i128>(&a64, &b64).unwrap();
        assert_eq!(big(&exact), naive(&big(&a64), &big(&b64)));
        assert_eq!(poly::mul(&a128, &b128), Ok(exact));
    }
    let (basis, values) = (Basis::new(&[u64::MAX, u64::MAX - 1, 1_000_000_007]).unwrap(), integers(rng, 20, 150));
    assert_eq!(basis.reconstruct_slice_signed(&basis.split_slice(&values)), Ok(values));
}

#[test]
fn arithmetic_and_text() {
    let rng = &mut rng(4);
    for (n, m) in [(3, 1), (40, 17), (500, 200)] {
        let (a, b) = (words(rng, n), words(rng, m));
        let (x, y, (quotient, rest)) = (natural(&a), natural(&b), limbs::div_rem(&a, &b));
        assert_eq!((natural(&quotient), natural(&rest)), x.div_rem(&y));
        assert_eq!(natural(&limbs::gcd(&limbs::mul(&a, &[30]), &limbs::mul(&b, &[30]))), x.gcd(&y) * 30u8);
        assert_eq!(natural(&limbs::pow_mod(&a, &[77], &b)), x.modpow(&77u8.into(), &y));
        for radix in [7, 10, 16] {
            assert_eq!(limbs::to_string(&a, radix), x.to_str_radix(radix));
            assert_eq!(limbs::parse(&x.to_str_radix(radix), radix).as_ref(), Ok(&a));
        }
        assert_eq!(decimal::mul(&x.to_string(), &y.to_string()), Ok((x * y).to_string()));
    }
}

/// Where there are no threads, rayon falls back on the caller's, unless someone has tried to build its global pool.
#[test]
fn rayon_works_after_a_product_large_enough_for_threads() {
    let (a, threads) = (words(&mut rng(5), 20_000), Context::new().threads());
    assert_product_by_residues(&a, &a[1..], &limbs::mul(&a, &a[1..]));
    assert_eq!(rayon::join(rayon::current_num_threads, || 2), (threads, 2));
}
