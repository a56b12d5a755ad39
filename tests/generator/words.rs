//! Words and primes.

use super::Draws;
use cyclotome::prime::is_prime;

/// Draws `len` words, in which `top` is the extreme value.
pub fn draw_words(draws: &mut Draws, len: usize, top: u64) -> Vec<u64> {
    #[derive(Clone, Copy)]
    enum Pattern {
        Ones,
        Extreme,
        Random,
        Sparse,
        /// Long runs of zeros and of extremes, which make long carries.
        Runs,
    }
    use Pattern::*;
    let (pattern, mut entropy) = (draws.pick(&[Ones, Extreme, Random, Random, Sparse, Runs]), draws.entropy());
    let mut run = top;
    let word = |_| match pattern {
        Ones => 1,
        Extreme => top,
        Random => entropy.word(),
        Sparse if entropy.one_in(len / 3 + 1) => 1 << entropy.below(64),
        Sparse => 0,
        Runs if entropy.one_in(len / 5 + 2) => {
            run = top - run;
            run << entropy.below(64)
        }
        Runs => run,
    };
    (0..len).map(word).collect()
}

/// Draws a prime of at most `most_bits` bits with roots of unity of `order`, which must be far smaller than that.
///
/// Most lie next to a power of two, where one arithmetic ends and another begins.
pub fn draw_prime(draws: &mut Draws, order: u64, most_bits: usize) -> u64 {
    let power = 1u128 << draws.bits_near(&[14, 15, 30, 31, 32, 49, 50, 62, 64], most_bits);
    let start = (power * draws.pick(&[8, 8, 8, 5, 6, 7]) / 8 - u128::from(power > 1)) as u64 / order;
    let last = ((u64::MAX >> (64 - most_bits)) - 1) / order;
    let (below, above) = ((1..=start.min(last)).rev(), start.saturating_add(1)..=last);
    let prime = |multiple: u64| Some(multiple * order + 1).filter(|&candidate| is_prime(candidate));
    let found = if draws.one_in(3) { above.chain(below).find_map(prime) } else { below.chain(above).find_map(prime) };
    found.expect("the order is small enough to have a prime")
}
