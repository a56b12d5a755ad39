//! Finds the Mersenne number 2^44497 - 1 prime, by the Lucas-Lehmer test.
//!
//! `Modulus` recognises the form of the number, so each step costs little more than its square.

use cyclotome::limbs::Modulus;

/// Whether 2^p - 1 is prime, for an odd prime `p`. It is if `p - 2` steps of `x^2 - 2` lead from 4 to 0.
fn is_mersenne_prime(p: usize) -> bool {
    let mut ones = vec![u64::MAX; p / 64];
    ones.push((1 << (p % 64)) - 1);
    let modulus = Modulus::new(&ones).expect("the modulus is positive");
    let (mut x, two) = (modulus.residue(&[4]), modulus.residue(&[2]));
    for _ in 2..p {
        x.square_in_place();
        x -= &two;
    }
    x.is_zero()
}

fn main() {
    assert!(!is_mersenne_prime(44_491));
    assert!(is_mersenne_prime(44_497));
    println!("2^44497 - 1 is prime, and 2^44491 - 1 is not");
}
