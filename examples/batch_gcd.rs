//! Finds the keys that share a prime with any other, in quasi-linear time, by a product tree and a remainder tree.
//!
//! If `P` is the product of all keys, then `gcd(n, (P mod n^2) / n)` is what the key `n` shares with the rest.

use cyclotome::{limbs, prime};

type Natural = Vec<u64>;

/// Returns the gcd of each key with the product of all the others.
fn shared_factors(keys: &[Natural]) -> Vec<Natural> {
    let mut levels = vec![keys.to_vec()];
    while let Some(level) = levels.last().filter(|level| level.len() > 1) {
        levels.push(level.chunks(2).map(limbs::product).collect());
    }
    // Each node gets `P` modulo its own square, from the remainder of its parent.
    let mut remainders = levels.pop().expect("the tree has a root");
    for level in levels.iter().rev() {
        remainders =
            level.iter().enumerate().map(|(i, node)| limbs::rem(&remainders[i / 2], &limbs::square(node))).collect();
    }
    keys.iter().zip(&remainders).map(|(key, remainder)| limbs::gcd(key, &limbs::div_exact(remainder, key))).collect()
}

fn main() {
    let mut primes: Vec<u64> = (1 << 63..).filter(|&candidate| prime::is_prime(candidate)).take(4000).collect();
    // A careless generator draws one prime twice.
    primes[3001] = primes[14];
    let keys: Vec<_> = primes.chunks(2).map(|pair| limbs::mul(&pair[..1], &pair[1..])).collect();

    let weak: Vec<_> = shared_factors(&keys).into_iter().enumerate().filter(|(_, factor)| *factor != [1]).collect();
    assert_eq!(weak, [(7, vec![primes[14]]), (1500, vec![primes[14]])]);
    for (index, factor) in weak {
        println!("key {index} of {} is divisible by {}", keys.len(), limbs::to_string(&factor, 10));
    }
}
