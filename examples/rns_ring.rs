//! Multiplies fixed-point polynomials modulo `x^n + 1` in a residue number system and rescales the product, as CKKS does.

use cyclotome::crt::{Converter, Rescaler};
use cyclotome::{Error, ntt::Plan, prime};

const LEN: usize = 256;

fn main() -> Result<(), Error> {
    // The last prime is the scale. Terms of 52 bits make sums of 112, and three primes of 49 bits hold those.
    let primes: Vec<u64> = prime::ntt_primes(49, 2 * LEN as u64).take(3).collect();
    let scale = primes[2] as i64;
    let [a, b] = [3, 7].map(|step| (0..LEN as i64).map(|i| (i * step % 255 - 127) * scale / 16).collect::<Vec<_>>());

    // One plane of residues for each prime.
    let (mut product, mut other) = (vec![0; 3 * LEN], vec![0; LEN]);
    for (plane, &prime) in product.chunks_mut(LEN).zip(&primes) {
        let plan = Plan::negacyclic(LEN, prime)?;
        plan.reduce_signed(plane, &a);
        plan.reduce_signed(&mut other, &b);
        plan.mul(plane, &mut other);
    }

    // The product has the square of the scale. Dividing by the last prime restores the scale, and drops a plane.
    let mut rescaled = vec![0; 2 * LEN];
    Rescaler::new(&primes)?.rescale(&mut rescaled, &product)?;

    // Any other modulus will do for a conversion. Modulo 2^63, the signed terms can be read off.
    let mut terms = vec![0; LEN];
    Converter::new(&primes[..2], &[1 << 63])?.convert(&mut terms, &rescaled)?;
    let terms: Vec<i64> = terms.into_iter().map(|residue| (residue << 1) as i64 >> 1).collect();

    for (k, &found) in terms.iter().enumerate() {
        let term = |i: usize| i128::from(a[i]) * i128::from(if i <= k { b[k - i] } else { -b[LEN + k - i] });
        let exact: i128 = (0..LEN).map(term).sum();
        assert_eq!(i128::from(found), (exact + i128::from(scale / 2)).div_euclid(scale.into()));
    }
    println!("multiplied modulo {primes:?}; the constant term is {}", terms[0] as f64 / scale as f64);
    Ok(())
}
