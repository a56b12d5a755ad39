//! Arithmetic modulo an odd *wide* number: one of `N` limbs, from 2 to 6. No branch or address depends on a residue,
//! only on exponents.
//!
//! Products are Montgomery's, with `R = 2^(64 N)`. From `sum = 0`, each limb of `x` in turn takes one step towards
//! `x y / R` modulo `m`:
//!
//! ```text
//! sum += limb y
//! sum  = (sum + (sum (-1 / m) mod 2^64) m) / 2^64
//! ```

use super::slices::{self, Chains, Plain};
use super::{Modulus, carries};
use core::array::from_fn;

/// The most limbs that a wide prime may have.
pub const MAX_LIMBS: usize = 6;

/// Panics unless `count` is in `2..=MAX_LIMBS`. Public functions call it in a constant, so that the compiler refuses
/// the count.
pub const fn check_limbs(count: usize) {
    assert!(2 <= count && count <= MAX_LIMBS, "a wide number has from 2 to 6 limbs");
}

/// The number `word`, in `N` limbs.
pub const fn from_word<const N: usize>(word: u64) -> [u64; N] {
    let mut limbs = [0; N];
    limbs[0] = word;
    limbs
}

/// Returns the low limbs of the sum, and the carry.
#[inline(always)]
pub fn add<const N: usize>(x: [u64; N], y: [u64; N]) -> ([u64; N], bool) {
    let (mut sum, mut carry) = ([0; N], false);
    for i in 0..N {
        (sum[i], carry) = carries::add(x[i], y[i], carry);
    }
    (sum, carry)
}

/// Returns the low limbs of the difference, and the borrow.
#[inline(always)]
pub fn sub<const N: usize>(x: [u64; N], y: [u64; N]) -> ([u64; N], bool) {
    let (mut difference, mut borrow) = ([0; N], false);
    for i in 0..N {
        (difference[i], borrow) = carries::sub(x[i], y[i], borrow);
    }
    (difference, borrow)
}

/// Returns `x` if it is `wanted`, or else zero.
#[inline(always)]
pub fn masked<const N: usize>(x: [u64; N], wanted: bool) -> [u64; N] {
    let mask = carries::mask(wanted);
    from_fn(|i| x[i] & mask)
}

/// Returns `x - y`, plus `modulus` if that borrows.
#[inline(always)]
pub fn sub_mod<const N: usize>(x: [u64; N], y: [u64; N], modulus: [u64; N]) -> [u64; N] {
    let (difference, borrow) = sub(x, y);
    add(difference, masked(modulus, borrow)).0
}

pub fn shifted_left<const N: usize>(x: [u64; N], bits: u32) -> [u64; N] {
    (0..bits).fold(x, |x, _| add(x, x).0)
}

pub fn shifted_right<const N: usize>(x: [u64; N], bits: u32) -> [u64; N] {
    from_fn(|i| slices::bits_at(&x, 64 * i as u64 + bits as u64))
}

/// Returns the quotient and the remainder. The time depends on the values.
pub fn div_rem<const N: usize>(mut x: [u64; N], divisor: Modulus) -> ([u64; N], u64) {
    let mut rest = 0;
    for limb in x.iter_mut().rev() {
        (*limb, rest) = divisor.divide_u128((rest as u128) << 64 | *limb as u128);
    }
    (x, rest)
}

/// The bits of `x`, from the highest that is set.
pub fn bits_from_top(x: &[u64]) -> impl Iterator<Item = bool> {
    (0..slices::bit_length(x)).rev().map(|bit| slices::bits_at(x, bit) % 2 == 1)
}

/// An odd modulus `m > 1`, for Montgomery's products with `R = 2^(64 N)`.
#[derive(Clone, Copy)]
pub struct WideModulus<const N: usize> {
    pub value: [u64; N],
    /// `-1 / m` modulo 2^64.
    pub negated_inverse: u64,
    /// `R^2` modulo `m`.
    pub radix_squared: [u64; N],
}

impl<const N: usize> WideModulus<N> {
    /// Returns `None` for 1 and for even numbers.
    pub fn new(value: [u64; N]) -> Option<Self> {
        (value[0] % 2 == 1 && value != from_word(1)).then(|| {
            let negated_inverse = Modulus::new(value[0]).word_inverse().wrapping_neg();
            let partial = Self { value, negated_inverse, radix_squared: [0; N] };
            Self { radix_squared: partial.doubled(from_word(1), 128 * N), ..partial }
        })
    }

    pub fn bits(self) -> u32 {
        slices::bit_length(&self.value) as u32
    }

    /// `m - 1`.
    pub fn minus_one(self) -> [u64; N] {
        sub(self.value, from_word(1)).0
    }

    /// The largest `k` such that 2^k divides `m - 1`.
    pub fn two_adicity(self) -> u32 {
        slices::trailing_zeros(&self.minus_one()) as u32
    }

    /// Takes `x + R carry`, which is below `2m`, to `0..m`.
    #[inline(always)]
    pub fn reduce_once(self, x: [u64; N], carry: bool) -> [u64; N] {
        let (difference, borrow) = sub(x, self.value);
        add(difference, masked(self.value, borrow & !carry)).0
    }

    /// Adds two residues.
    #[inline(always)]
    pub fn add(self, x: [u64; N], y: [u64; N]) -> [u64; N] {
        let (sum, carry) = add(x, y);
        self.reduce_once(sum, carry)
    }

    /// Subtracts two residues.
    #[inline(always)]
    pub fn sub(self, x: [u64; N], y: [u64; N]) -> [u64; N] {
        sub_mod(x, y, self.value)
    }

    /// Multiplies a residue by 2^`times`.
    pub fn doubled(self, x: [u64; N], times: usize) -> [u64; N] {
        (0..times).fold(x, |x, _| self.add(x, x))
    }

    /// Returns a number congruent to `xy / R`, as limbs and a carry, for any `x` and a residue `y`. The sum stays below
    /// `y + m < 2m`.
    #[inline(always)]
    pub fn lazy_montgomery_mul(&self, chains: impl Chains, x: &[u64; N], y: &[u64; N]) -> ([u64; N], bool) {
        let (mut sum, mut top) = ([0; N], false);
        for &limb in x {
            let high = chains.add_product_in_registers(&mut sum, y, limb);
            let quotient = sum[0].wrapping_mul(self.negated_inverse);
            let more = chains.add_product_in_registers(&mut sum, &self.value, quotient);
            let highest;
            (highest, top) = carries::add(high, more, top);
            sum = from_fn(|i| sum.get(i + 1).copied().unwrap_or(highest));
        }
        (sum, top)
    }

    /// Returns the residue of `xy / R`, for any `x` and a residue `y`.
    #[inline(never)]
    pub fn montgomery_mul(self, x: [u64; N], y: [u64; N]) -> [u64; N] {
        let (sum, carry) = self.lazy_montgomery_mul(Plain, &x, &y);
        self.reduce_once(sum, carry)
    }

    /// Returns the residue of `xR`, for any `x`.
    pub fn encode(self, x: [u64; N]) -> [u64; N] {
        self.montgomery_mul(x, self.radix_squared)
    }

    /// Returns the residue of `xy`, for any `x` and `y`.
    pub fn mul(self, x: [u64; N], y: [u64; N]) -> [u64; N] {
        self.montgomery_mul(x, self.encode(y))
    }

    pub fn reduce(self, x: [u64; N]) -> [u64; N] {
        self.mul(x, from_word(1))
    }

    pub fn pow(self, base: [u64; N], exponent: &[u64]) -> [u64; N] {
        let (base, mul) = (self.encode(base), |x, y| self.montgomery_mul(x, y));
        let step = |power, bit| if bit { mul(mul(power, power), base) } else { mul(power, power) };
        mul(from_word(1), bits_from_top(exponent).fold(self.encode(from_word(1)), step))
    }

    /// Inverts a nonzero residue of a prime.
    pub fn inverse(self, x: [u64; N]) -> [u64; N] {
        self.pow(x, &sub(self.value, from_word(2)).0)
    }
}
