//! The big-integer operations on a context.

use crate::natural::radix::{self, Numeral, check_radix};
use crate::natural::{magnitude, power, root};
use crate::number::{self, big::BigInteger};
use crate::system::memory::{self, Headroom};
use crate::{Context, Error, thresholds};
use alloc::string::String;

#[inline]
pub fn small_product<T: BigInteger>(a: &T, b: &T) -> bool {
    T::limb_count(a) < thresholds::NATIVE_MUL || T::limb_count(b) < thresholds::NATIVE_MUL
}

#[inline]
pub fn small_quotient<T: BigInteger>(a: &T, b: &T) -> bool {
    T::limb_count(a) < T::limb_count(b) + thresholds::NATIVE_DIVIDE || T::limb_count(b) == 0
}

#[inline]
pub fn small_root<T: BigInteger>(a: &T) -> bool {
    T::limb_count(a) <= thresholds::NATIVE_ROOT
}

#[inline]
pub fn small_power<T: BigInteger>(base: &T, exponent: u64) -> bool {
    T::bit_length(base).max(1).saturating_mul(exponent) < 64 * thresholds::NATIVE_POWER as u64
}

#[inline]
pub fn small_text<T: BigInteger>(a: &T, radix: u32) -> bool {
    T::limb_count(a) <= thresholds::NATIVE_PRINT && check_radix(radix).is_ok()
}

/// Copies a result in. It is negative only if an operand was, so it fits.
pub fn build<T: BigInteger>(negative: bool, limbs: &[u64]) -> Result<T, Error> {
    Ok(number::build(&mut Headroom::default(), negative, limbs)?.expect("an unsigned type has no negative operand"))
}

impl Context {
    /// The fallible form of [`int::mul`](super::mul).
    ///
    /// # Errors
    /// As [`limbs_mul`](Self::limbs_mul).
    ///
    /// ```
    /// # use {cyclotome::Context, num_bigint::BigInt};
    /// assert_eq!(Context::new().int_mul(&BigInt::from(6), &BigInt::from(7))?, 42.into());
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn int_mul<T: BigInteger>(&mut self, a: &T, b: &T) -> Result<T, Error> {
        if small_product(a, b) {
            // num-bigint may copy the longer operand, and then move it to make room for a carry.
            memory::probe(3 * (T::limb_count(a) + T::limb_count(b)))?;
            return Ok(T::native_mul(a, b));
        }
        let product = {
            let x = magnitude(a)?;
            if core::ptr::eq(a, b) { self.limbs_square(&x)? } else { self.limbs_mul(&x, &magnitude(b)?)? }
        };
        build(T::negative(a) != T::negative(b), &product)
    }

    /// The fallible form of [`int::div_rem`](super::div_rem).
    ///
    /// # Errors
    /// [`Error::DivisionByZero`], or as [`limbs_mul`](Self::limbs_mul).
    ///
    /// ```
    /// # use {cyclotome::Context, num_bigint::BigInt};
    /// assert_eq!(Context::new().int_div_rem(&BigInt::from(7), &BigInt::from(2))?, (3.into(), 1.into()));
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn int_div_rem<T: BigInteger>(&mut self, a: &T, b: &T) -> Result<(T, T), Error> {
        if T::limb_count(b) == 0 {
            return Err(Error::DivisionByZero);
        }
        // num-bigint reallocates while it divides, which no probe can cover. So it gets only short dividends here.
        if small_quotient(a, b) && T::limb_count(a) < memory::UNPROBED_WORDS / 8 {
            return Ok(T::native_div_rem(a, b));
        }
        let (quotient, rest) = self.limbs_div_rem(&magnitude(a)?, &magnitude(b)?)?;
        Ok((build(T::negative(a) != T::negative(b), &quotient)?, build(T::negative(a), &rest)?))
    }

    /// The fallible form of [`int::sqrt`](super::sqrt).
    ///
    /// # Errors
    /// [`Error::NegativeRoot`], or as [`limbs_mul`](Self::limbs_mul).
    ///
    /// ```
    /// # use {cyclotome::Context, num_bigint::BigInt};
    /// assert_eq!(Context::new().int_sqrt(&BigInt::from(50))?, 7.into());
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn int_sqrt<T: BigInteger>(&mut self, a: &T) -> Result<T, Error> {
        if T::negative(a) {
            return Err(Error::NegativeRoot);
        }
        let root = root::sqrt(self, &magnitude(a)?)?;
        build(false, &root)
    }

    /// The fallible form of [`int::root`](super::root).
    ///
    /// # Errors
    /// [`Error::ZeroDegree`], [`Error::NegativeRoot`], or those of [`limbs_mul`](Self::limbs_mul).
    ///
    /// ```
    /// use num_bigint::BigInt;
    /// assert_eq!(cyclotome::Context::new().int_root(&BigInt::from(1001), 3)?, BigInt::from(10));
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn int_root<T: BigInteger>(&mut self, a: &T, degree: u32) -> Result<T, Error> {
        if T::negative(a) && degree != 0 && degree.is_multiple_of(2) {
            return Err(Error::NegativeRoot);
        }
        build(T::negative(a), &self.limbs_root(&magnitude(a)?, degree)?)
    }

    /// The fallible form of [`int::pow`](super::pow).
    ///
    /// # Errors
    /// As [`limbs_mul`](Self::limbs_mul). A result that cannot fit is refused before any work.
    ///
    /// ```
    /// # use {cyclotome::Context, num_bigint::BigInt};
    /// assert!(Context::new().int_pow(&BigInt::from(10), 1 << 60).is_err());
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn int_pow<T: BigInteger>(&mut self, base: &T, exponent: u64) -> Result<T, Error> {
        build(T::negative(base) && exponent % 2 == 1, &power::pow(self, &magnitude(base)?, exponent)?)
    }

    /// The fallible form of [`int::product`](super::product).
    ///
    /// # Errors
    /// As [`limbs_mul`](Self::limbs_mul).
    ///
    /// ```
    /// # use {cyclotome::Context, num_bigint::BigInt};
    /// assert_eq!(Context::new().int_product([2, -3].map(BigInt::from))?, (-6).into());
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn int_product<T: BigInteger>(&mut self, factors: impl IntoIterator<Item = T>) -> Result<T, Error> {
        let (mut product, mut negative) = (power::RunningProduct::default(), false);
        for factor in factors {
            negative ^= T::negative(&factor);
            match T::limb_count(&factor) {
                0 => return Ok(T::default()),
                1 => T::magnitude(&factor).try_for_each(|word| product.push_word(self, word))?,
                _ => product.push(self, magnitude(&factor)?)?,
            }
        }
        build(negative, &product.finish(self)?)
    }

    /// The fallible form of [`int::factorial`](super::factorial).
    ///
    /// # Errors
    /// As [`int_pow`](Self::int_pow).
    ///
    /// ```
    /// # use {cyclotome::Context, num_bigint::BigInt};
    /// assert_eq!(Context::new().int_factorial::<BigInt>(5)?, 120.into());
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn int_factorial<T: BigInteger>(&mut self, n: u64) -> Result<T, Error> {
        if n <= 34 {
            return Ok(T::wrap((1..=n as u128).product()));
        }
        build(false, &power::factorial(self, n)?)
    }

    /// The fallible form of [`int::to_string`](super::to_string).
    ///
    /// # Errors
    /// [`Error::InvalidRadix`], or as [`limbs_mul`](Self::limbs_mul).
    ///
    /// ```
    /// # use {cyclotome::Context, num_bigint::BigInt};
    /// assert_eq!(Context::new().int_to_string(&BigInt::from(-5), 2)?, "-101");
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn int_to_string<T: BigInteger>(&mut self, a: &T, radix: u32) -> Result<String, Error> {
        radix::to_string(self, T::negative(a), &magnitude(a)?, radix)
    }

    /// [`int::parse`](super::parse), in this context.
    ///
    /// # Errors
    /// Those of [`int::parse`](super::parse) and of [`limbs_mul`](Self::limbs_mul).
    ///
    /// ```
    /// # use {cyclotome::Context, num_bigint::BigInt};
    /// assert_eq!(Context::new().int_parse::<BigInt>("zz", 36)?, 1295.into());
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn int_parse<T: BigInteger>(&mut self, text: &str, radix: u32) -> Result<T, Error> {
        let numeral = Numeral::new(text, radix, T::SIGNED)?;
        match numeral.short_magnitude() {
            Some(word) if numeral.negative => build(true, &[word]),
            Some(word) => Ok(T::wrap(word.into())),
            None => build(numeral.negative, &radix::parse(self, &numeral)?.magnitude),
        }
    }
}
