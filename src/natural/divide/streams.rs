//! Division of a long number by one limb, in streams that do not wait for each other. `B` is 2^64.
//!
//! From the top down, each limb of a quotient waits for two multiplications on the limb before. To avoid that, the
//! dividend `x` is cut into `STREAMS` segments of `len` limbs. For an odd divisor `d`:
//!
//! - [`fold`] finds `r = floor(x / B^(s len)) mod d` for each segment `s`, several limbs at a time.
//! - `floor(x / B^(s len)) - r` is a multiple of `d`, so its quotient can be found from the bottom up. All segments do
//!   that side by side, each starting with `borrow = r`:
//!
//! ```text
//! q[i]   = (x[i] - borrow) / d  mod B
//! borrow = floor(q[i] d / B), plus 1 if x[i] < borrow
//! ```

use super::word;
use crate::word::reciprocal::join;
use crate::word::sum::TripleSum;
use crate::word::{Modulus, slices};
use core::array;

const STREAMS: usize = 4;
/// The limbs that `fold` takes in one step: few if its table of powers must be quick to make, and else many.
const SHORT_STRIDE: usize = 4;
const LONG_STRIDE: usize = 16;

/// Divides by a nonzero word into a `quotient` as long as the dividend, which has at least `STREAMS` limbs. Returns the
/// remainder.
pub fn divide(quotient: &mut [u64], dividend: &[u64], divisor: u64) -> u64 {
    // Only an odd number has an inverse, so the factors of two are divided out last.
    let twos = divisor.trailing_zeros();
    let (odd, len) = (Modulus::new(divisor >> twos), dividend.len() / STREAMS);
    let mut rest = word::divide(&mut quotient[STREAMS * len..], &dividend[STREAMS * len..], odd.value);
    let segments: [_; STREAMS] = array::from_fn(|stream| &dividend[stream * len..][..len]);
    let (powers, mut borrows) = (&powers_of_base(odd, SHORT_STRIDE), [0; STREAMS]);
    for stream in (0..STREAMS).rev() {
        rest = odd.reduce_limbs(&fold::<SHORT_STRIDE>(rest, segments[stream], powers));
        borrows[stream] = rest;
    }
    let (inverse, mut parts) = (odd.word_inverse(), quotient.chunks_exact_mut(len));
    let parts: [_; STREAMS] = array::from_fn(|_| &mut parts.next().expect("each stream has a part")[..len]);
    for i in 0..len {
        for stream in 0..STREAMS {
            let (limb, borrow) = segments[stream][i].overflowing_sub(borrows[stream]);
            let digit = limb.wrapping_mul(inverse);
            parts[stream][i] = digit;
            borrows[stream] = slices::mul_add(digit, odd.value, 0, 0).1 + borrow as u64;
        }
    }
    if twos != 0 {
        rest += quotient[0] % (1 << twos) * odd.value;
        slices::shift_right(quotient, twos);
    }
    rest
}

/// Returns the remainder by a nonzero word.
pub fn rem(dividend: &[u64], divisor: u64) -> u64 {
    if let [limb] = dividend {
        return limb % divisor;
    }
    let modulus = Modulus::new(divisor);
    match dividend.len() {
        ..16 => modulus.reduce_limbs(dividend),
        16..400 => modulus.reduce_limbs(&fold::<SHORT_STRIDE>(0, dividend, &powers_of_base(modulus, SHORT_STRIDE))),
        _ => modulus.reduce_limbs(&fold::<LONG_STRIDE>(0, dividend, &powers_of_base(modulus, LONG_STRIDE))),
    }
}

/// Returns `B^(i + 1) mod modulus` at each index `i` below `stride + 2`.
fn powers_of_base(modulus: Modulus, stride: usize) -> [u64; LONG_STRIDE + 2] {
    let (mut powers, mut power) = ([0; LONG_STRIDE + 2], modulus.reduce(1));
    for entry in &mut powers[..stride + 2] {
        power = modulus.reduce_u128(join(power, 0));
        *entry = power;
    }
    powers
}

/// Returns three limbs that are congruent to `top * B^limbs.len() + limbs`, modulo the modulus of `powers`.
fn fold<const STRIDE: usize>(top: u64, limbs: &[u64], powers: &[u64; LONG_STRIDE + 2]) -> [u64; 3] {
    let (strides, odd_limbs) = limbs.as_chunks::<STRIDE>();
    let mut first = [0; STRIDE];
    first[..odd_limbs.len()].copy_from_slice(odd_limbs);
    first[odd_limbs.len()] = top;
    let step = |above: [u64; 3], stride: &[u64; STRIDE]| {
        let mut sum = TripleSum::default().plus(stride[0].into());
        for i in 1..STRIDE + 3 {
            sum = sum.plus_product(if i < STRIDE { stride[i] } else { above[i - STRIDE] }, powers[i - 1]);
        }
        [sum.low as u64, (sum.low >> 64) as u64, sum.top]
    };
    strides.iter().rfold(step([0; 3], &first), step)
}
