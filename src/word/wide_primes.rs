//! Primes of a few limbs: a test, and roots of unity.

use super::Modulus;
use super::wide::{self, WideModulus, from_word};
use alloc::vec::Vec;

/// The orders of two curves, which `prime` makes public.
pub const BN254: [u64; 4] =
    [0x43e1_f593_f000_0001, 0x2833_e848_79b9_7091, 0xb850_45b6_8181_585d, 0x3064_4e72_e131_a029];
pub const BLS12_381: [u64; 4] =
    [0xffff_ffff_0000_0001, 0x53bd_a402_fffe_5bfe, 0x3339_d808_09a1_d805, 0x73ed_a753_299d_7d48];

/// The Baillie-PSW test, which no composite is known to pass. Below 2^64 the test is a proof.
pub fn is_prime<const N: usize>(n: [u64; N]) -> bool {
    /// The product of the primes up to 47.
    const SMALL_PRIMES: Modulus = Modulus::new(614_889_782_588_491_410);
    if n[1..].iter().all(|&limb| limb == 0) {
        return n[0] != 0 && Modulus::new(n[0]).is_prime();
    }
    num_integer::gcd(SMALL_PRIMES.reduce_limbs(&n), SMALL_PRIMES.value) == 1
        && WideModulus::new(n).is_some_and(|n| passes_miller_rabin(n) && passes_lucas(n))
}

/// The strong test to the base 2.
fn passes_miller_rabin<const N: usize>(n: WideModulus<N>) -> bool {
    let first = n.pow(from_word(2), &wide::shifted_right(n.value, n.two_adicity()));
    let mut squares = core::iter::successors(Some(first), |&x| Some(n.mul(x, x))).take(n.two_adicity() as usize);
    first == from_word(1) || squares.any(|x| x == n.minus_one())
}

/// The extra strong test on the sequence `V(0) = 2`, `V(1) = P`, `V(k + 1) = P V(k) - V(k - 1)`.
fn passes_lucas<const N: usize>(n: WideModulus<N>) -> bool {
    /// `P^2 - 4` must have the Jacobi symbol -1 over `n`. A square `n` has no such `P`. By Bach's bound, which assumes
    /// the generalised Riemann hypothesis, any other `n` of up to 512 bits has a `P` below this limit.
    const SEARCHED: u64 = 1 << 18;
    let mut symbols = (3..SEARCHED).map(|p| (p, jacobi(p * p - 4, &n.value)));
    // A symbol of 0 shows a factor.
    let Some((parameter, -1)) = symbols.find(|&(_, symbol)| symbol != 1) else { return false };
    let [two, parameter] = [2, parameter].map(|x| n.encode(from_word(x)));
    let step = |x, y, less| n.sub(n.montgomery_mul(x, y), less);

    // With `n + 1 = 2^(twos + 1) odd`, a ladder finds `V(odd)` and `V(odd + 1)`.
    let half = wide::add(wide::shifted_right(n.value, 1), from_word(1)).0;
    let twos = super::slices::trailing_zeros(&half) as u32;
    let [v, next] = wide::bits_from_top(&wide::shifted_right(half, twos)).fold([two, parameter], |[v, next], bit| {
        let between = step(v, next, parameter);
        if bit { [between, step(next, next, two)] } else { [step(v, v, two), between] }
    });
    let companion_vanishes = n.add(next, next) == n.montgomery_mul(parameter, v);
    let mut doublings = core::iter::successors(Some(v), |&v| Some(step(v, v, two))).take(twos as usize);
    companion_vanishes && (v == two || n.add(v, two) == [0; N]) || doublings.any(|v| v == [0; N])
}

/// The Jacobi symbol of a nonzero word over an odd `n`.
fn jacobi(top: u64, n: &[u64]) -> i8 {
    let (twos, odd) = (top.trailing_zeros(), top >> top.trailing_zeros());
    let flips = (twos % 2 == 1 && matches!(n[0] % 8, 3 | 5)) != (odd % 4 == 3 && n[0] % 4 == 3);
    let rest = match Modulus::new(odd).reduce_limbs(n) {
        0 => (odd == 1) as i8,
        rest => jacobi(rest, &[odd]),
    };
    if flips { -rest } else { rest }
}

/// The least number that is no `q`-th power for any prime `q` below 4096 that divides `prime - 1`. Larger factors are
/// too hard to find, and seldom matter: nearly always this is the least primitive root.
pub fn likely_generator<const N: usize>(prime: WideModulus<N>) -> [u64; N] {
    let cofactor = |q: Modulus| match wide::div_rem(prime.minus_one(), q) {
        (quotient, 0) if q.is_prime() => Some(quotient),
        _ => None,
    };
    let cofactors: Vec<_> = (2..4096).map(Modulus::new).filter_map(cofactor).collect();
    let generates = |&candidate: &[u64; N]| cofactors.iter().all(|power| prime.pow(candidate, power) != from_word(1));
    (2..u64::MAX).map(from_word).find(generates).expect("every prime has a small primitive root")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn limbs(n: u128) -> [u64; 2] {
        [n as u64, (n >> 64) as u64]
    }

    #[test]
    fn each_half_passes_every_prime_and_only_its_known_pseudoprimes() {
        let mistakes = |test: fn(WideModulus<2>) -> bool| {
            let is_square = |n: u64| n.isqrt().pow(2) == n;
            let wrong =
                |&n: &u64| !is_square(n) && test(WideModulus::new([n, 0]).unwrap()) != Modulus::new(n).is_prime();
            (7..30_000).step_by(2).filter(wrong).collect::<Vec<_>>()
        };
        assert_eq!(mistakes(passes_miller_rabin), [2047, 3277, 4033, 4681, 8321, 15841, 29341]);
        assert_eq!(mistakes(passes_lucas), [989, 3239, 5777, 10877, 27971, 29681]);
    }

    /// Every 2^q - 1 with a prime `q` passes `passes_miller_rabin`, as does 2^64 + 1.
    #[test]
    fn mersenne_and_fermat_numbers() {
        let mersenne = |bits: u32| wide::shifted_right([u64::MAX; 6], 384 - bits);
        assert_eq!((60..=384).filter(|&bits| is_prime(mersenne(bits))).collect::<Vec<_>>(), [61, 89, 107, 127]);
        assert!(!is_prime([1, 1]) && is_prime(limbs(u128::MAX - 158)) && !is_prime(limbs(u128::MAX)));
        assert!(!passes_lucas(WideModulus::new(limbs(((1 << 61) - 1u128).pow(2))).unwrap()));
    }
}
