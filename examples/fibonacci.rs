//! Prints the Nth Fibonacci number: `cargo run --release --example fibonacci 10000000`.

use cyclotome::int::{mul, square, to_string};
use num_bigint::BigInt;

fn main() {
    let n: u64 = std::env::args().nth(1).map_or(100_000, |text| text.parse().expect("an index"));
    let (mut this, mut next) = (BigInt::ZERO, BigInt::from(1));
    for bit in (0..u64::BITS - n.leading_zeros()).rev() {
        (this, next) = (mul(&this, &(&next * 2 - &this)), square(&this) + square(&next));
        if n >> bit & 1 == 1 {
            (this, next) = (next.clone(), this + next);
        }
    }
    // The check adds its way up, modulo a prime, and shares no step with the doubling.
    let prime = (1 << 61) - 1;
    let (residue, _) = (0..n).fold((0u64, 1), |(this, next), _| (next, (this + next) % prime));
    assert_eq!(&this % prime, residue.into());
    println!("{}", to_string(&this, 10));
}
