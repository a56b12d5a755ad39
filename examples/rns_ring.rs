//! Multiplies in `Z[x] / (x^n + 1)` through a residue number system, as homomorphic encryption does.

use cyclotome::{Error, crt::Basis, ntt::Plan, prime};
use num_bigint::BigInt;

const LEN: usize = 256;

fn main() -> Result<(), Error> {
    // Coefficients of 80 bits make sums of 168, and four primes of 49 bits hold those with their sign.
    let primes: Vec<u64> = prime::ntt_primes(49, 2 * LEN as u64).take(4).collect();
    let basis = Basis::new(&primes)?;
    let [a, b] = [3, 7].map(|step| (0..LEN as i128).map(|i| (i * step % 255 - 127) << 73 | i).collect::<Vec<_>>());

    let (mut product, mut other) = (basis.split_slice(&a), basis.split_slice(&b));
    for ((x, y), &prime) in product.iter_mut().zip(&mut other).zip(&primes) {
        let plan = Plan::negacyclic(LEN, prime)?;
        plan.forward_bit_reversed(x);
        plan.forward_bit_reversed(y);
        plan.pointwise_mul(x, y);
        plan.inverse_bit_reversed(x);
    }
    let product: Vec<BigInt> = basis.reconstruct_slice_signed(&product)?;

    for (k, coefficient) in product.iter().enumerate() {
        let term = |i: usize| BigInt::from(a[i]) * if i <= k { b[k - i] } else { -b[LEN + k - i] };
        assert_eq!(*coefficient, (0..LEN).map(term).sum());
    }
    println!("multiplied modulo {primes:?}; the constant term is {}", product[0]);
    Ok(())
}
