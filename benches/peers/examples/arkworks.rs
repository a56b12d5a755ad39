//! Hands the field elements of arkworks to a wide plan and back, and checks the results against arkworks' own.
//!
//! `cargo run --manifest-path benches/peers/Cargo.toml --no-default-features --example arkworks`

use ark_bn254::Fr;
use ark_ff::{BigInt, FftField, PrimeField};
use ark_poly::{EvaluationDomain, Radix2EvaluationDomain};
use cyclotome::{Error, ntt::WidePlan};

/// The limbs as arkworks keeps them, in Montgomery form. Nothing is computed either way.
fn montgomery_limbs(elements: &[Fr]) -> Vec<[u64; 4]> {
    elements.iter().map(|element| element.0.0).collect()
}

fn elements(montgomery_limbs: &[[u64; 4]]) -> Vec<Fr> {
    montgomery_limbs.iter().map(|&limbs| Fr::new_unchecked(BigInt(limbs))).collect()
}

fn plain_limbs(element: Fr) -> [u64; 4] {
    element.into_bigint().0
}

fn main() -> Result<(), Error> {
    let len = 1024;
    let [a, b]: [Vec<Fr>; 2] = [3, 7].map(|step| (0..len as u64).map(|i| -Fr::from(i * i + step)).collect());
    let (plan, domain) = (WidePlan::bn254(len)?, Radix2EvaluationDomain::<Fr>::new(len).unwrap());

    // A transform keeps the form of its data.
    let mut product = montgomery_limbs(&a);
    plan.forward(&mut product);
    assert_eq!(elements(&product), domain.fft(&a));

    // A shift is plain.
    let mut on_coset = montgomery_limbs(&a);
    plan.with_shift(plain_limbs(Fr::GENERATOR))?.forward(&mut on_coset);
    assert_eq!(elements(&on_coset), domain.get_coset(Fr::GENERATOR).unwrap().fft(&a));

    // With one plain factor, a product is in Montgomery form again.
    let mut factor: Vec<_> = b.iter().copied().map(plain_limbs).collect();
    plan.forward(&mut factor);
    plan.pointwise_mul(&mut product, &factor);
    plan.inverse(&mut product);
    let values: Vec<Fr> = domain.fft(&a).iter().zip(domain.fft(&b)).map(|(a, b)| b * a).collect();
    assert_eq!(elements(&product), domain.ifft(&values));

    println!("a transform, a coset and a cyclic product of {len} elements agree with arkworks");
    Ok(())
}
