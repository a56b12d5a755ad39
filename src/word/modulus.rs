//! Arithmetic on single words, modulo a number known only at run time. A *residue* is a word below the modulus.

/// A nonzero modulus with the reciprocals that replace division by it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Modulus {
    pub value: u64,
    /// `floor((2^64 - 1) / value)`.
    pub barrett: u64,
    /// `floor((2^128 - 1) / d) - 2^64`, where `d` is `value` shifted until its top bit is set.
    pub reciprocal: u64,
}

impl Modulus {
    pub const fn new(value: u64) -> Self {
        assert!(value != 0, "the modulus is zero");
        let reciprocal = (u128::MAX / (value << value.leading_zeros()) as u128) as u64;
        Self { value, barrett: u64::MAX / value, reciprocal }
    }

    /// Returns any `x` modulo `self`. Barrett's estimate `floor(x barrett / 2^64)` is the true quotient or one less.
    #[inline]
    pub const fn reduce(self, x: u64) -> u64 {
        let rest = x - ((x as u128 * self.barrett as u128) >> 64) as u64 * self.value;
        if rest < self.value { rest } else { rest - self.value }
    }

    /// As `reduce`, for a modulus below 2^32, in operations that lanes of 32 bits have.
    #[inline(always)]
    pub fn reduce_u32(self, x: u32) -> u32 {
        let rest = x - ((x as u64 * (self.barrett >> 32)) >> 32) as u32 * self.value as u32;
        rest.min(rest.wrapping_sub(self.value as u32))
    }

    /// Returns the quotient and the remainder of `x < self * 2^64`, by Möller and Granlund's method.
    #[inline]
    pub const fn divide_u128(self, x: u128) -> (u64, u64) {
        debug_assert!(((x >> 64) as u64) < self.value);
        let shift = self.value.leading_zeros() % 64;
        let (x, divisor) = (x << shift, self.value << shift);
        let estimate = ((x >> 64) * self.reciprocal as u128).wrapping_add(x);
        let quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let rest = (x as u64).wrapping_sub(quotient.wrapping_mul(divisor));
        let over = (rest > estimate as u64) as u64;
        let (quotient, rest) = (quotient.wrapping_sub(over), rest.wrapping_add(over.wrapping_neg() & divisor));
        if rest < divisor { (quotient, rest >> shift) } else { (quotient + 1, (rest - divisor) >> shift) }
    }

    /// Returns `x` modulo `self` for `x < self * 2^64`.
    #[inline]
    pub const fn reduce_u128(self, x: u128) -> u64 {
        self.divide_u128(x).1
    }

    /// Returns a natural number, given least significant limb first, modulo `self`.
    #[inline]
    pub fn reduce_limbs(self, limbs: &[u64]) -> u64 {
        limbs.iter().rfold(0, |rest, &limb| self.reduce_u128((rest as u128) << 64 | limb as u128))
    }

    /// Multiplies two residues.
    #[inline]
    pub const fn mul(self, a: u64, b: u64) -> u64 {
        if self.value >> 32 == 0 { self.reduce(a * b) } else { self.reduce_u128(a as u128 * b as u128) }
    }

    /// Adds two residues.
    #[inline]
    pub const fn add(self, a: u64, b: u64) -> u64 {
        self.sub(a, self.value - b)
    }

    /// Subtracts `b <= self` from the residue `a`.
    #[inline]
    pub const fn sub(self, a: u64, b: u64) -> u64 {
        a.wrapping_sub(b).wrapping_add(if a < b { self.value } else { 0 })
    }

    /// Raises a residue to a power.
    #[inline(never)]
    pub const fn pow(self, mut base: u64, mut exponent: u64) -> u64 {
        let mut power = self.reduce(1);
        while exponent != 0 {
            if exponent & 1 == 1 {
                power = self.mul(power, base);
            }
            base = self.mul(base, base);
            exponent >>= 1;
        }
        power
    }

    /// Inverts a nonzero residue of a prime.
    pub const fn inverse(self, a: u64) -> u64 {
        self.pow(a, self.value - 2)
    }

    /// Inverts a residue of any modulus by Euclid's algorithm, or returns `Err(gcd(a, self))`.
    ///
    /// Modulo `self`, the loop keeps `rest = ±next a` and `factor = ∓weight a`. `negative` tells the sign for `rest`.
    /// Neither `next` nor `weight` exceeds the modulus.
    #[inline]
    pub fn invert(self, a: u64) -> Result<u64, u64> {
        let (mut factor, mut rest, mut weight, mut next, mut negative) = (self.value, a, 0, 1, false);
        while rest > 1 {
            (factor, rest, weight, next, negative) =
                (rest, factor % rest, next, weight + factor / rest * next, !negative);
        }
        match rest {
            1 => Ok(if negative { self.value - next } else { next }),
            _ if self.value == 1 => Ok(0),
            _ => Err(factor),
        }
    }

    /// Inverts a `divisor` of `self - 1`, such as the length of a transform.
    #[inline]
    pub const fn inverse_of_order(self, divisor: u64) -> u64 {
        self.value - (self.value - 1) / divisor
    }

    /// Returns the inverse of this odd modulus modulo 2^64.
    pub fn word_inverse(self) -> u64 {
        Self::inverse_of_odd(self.value)
    }

    /// Returns the inverse of an odd `m` modulo 2^64. The start `x = m` is right in 3 bits, and each Newton
    /// step `x (2 - x m)` doubles that count.
    #[inline]
    pub fn inverse_of_odd(m: u64) -> u64 {
        (0..5).fold(m, |x, _| x.wrapping_mul(2u64.wrapping_sub(x.wrapping_mul(m))))
    }

    /// The largest `k` such that 2^k divides `self - 1`.
    pub const fn two_adicity(self) -> u32 {
        (self.value - 1).trailing_zeros()
    }

    /// Returns a root of unity of order 2^`two_adicity` modulo an odd prime.
    pub fn two_adic_root(self) -> u64 {
        let mut nonresidue = 2;
        while self.pow(nonresidue, self.value / 2) == 1 {
            nonresidue += 1;
        }
        self.pow(nonresidue, self.value >> self.two_adicity())
    }

    /// The Miller-Rabin test. No composite below 2^32 passes it for the first 5 primes as bases, nor any word for the
    /// first 12.
    #[allow(clippy::manual_is_multiple_of, reason = "the contest file keeps to Rust 1.75")]
    pub fn is_prime(self) -> bool {
        const BASES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
        let n = self.value;
        if n < 2 || BASES.iter().any(|&base| n % base == 0) {
            return BASES.contains(&n);
        }
        BASES[..if n >> 32 == 0 { 5 } else { 12 }].iter().all(|&base| {
            let mut x = self.pow(base, n >> self.two_adicity());
            x == 1
                || (0..self.two_adicity()).any(|_| {
                    let found = x == n - 1;
                    x = self.mul(x, x);
                    found
                })
        })
    }
}
