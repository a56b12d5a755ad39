//! Factoring words, by trial division and Pollard's rho.

use super::Modulus;
use alloc::{vec, vec::Vec};
use num_integer::gcd;

/// The primes that divide a nonzero `n`.
pub fn distinct_primes(mut n: u64) -> Vec<u64> {
    let mut primes = Vec::new();
    for small in 2..128 {
        while n.is_multiple_of(small) {
            primes.push(small);
            n /= small;
        }
    }
    let mut pending = vec![n];
    while let Some(n) = pending.pop().filter(|&n| n > 1) {
        let modulus = Modulus::new(n);
        if modulus.is_prime() {
            primes.push(n);
        } else {
            let factor = (1..).find_map(|increment| rho(modulus, increment)).expect("some walk finds a factor");
            pending.extend([factor, n / factor]);
        }
    }
    primes.sort_unstable();
    primes.dedup();
    primes
}

/// Seeks a proper factor of a composite `n`, as `gcd(x - anchor, n)` along the walk `x = x^2 + increment`.
///
/// The anchor moves to `x` after 1, 2, 4, ... batches of steps (Brent's method). A batch multiplies its differences,
/// and takes one gcd. Returns `None` if the first factor that shows is `n` itself.
fn rho(n: Modulus, increment: u64) -> Option<u64> {
    const BATCH: usize = 64;
    let walk = |from: u64| {
        core::iter::successors(Some(from), move |&x| Some(n.add(n.mul(x, x), increment))).skip(1).take(BATCH)
    };
    let (mut x, mut batches) = (2, 1);
    loop {
        let anchor = x;
        for _ in 0..batches {
            let (last, product) = walk(x).fold((x, 1), |(_, product), x| (x, n.mul(product, n.sub(x, anchor))));
            if gcd(product, n.value) > 1 {
                return walk(x)
                    .map(|x| gcd(n.sub(x, anchor), n.value))
                    .find(|&factor| factor > 1)
                    .filter(|&factor| factor < n.value);
            }
            x = last;
        }
        batches *= 2;
    }
}
