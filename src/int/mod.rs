//! Big-integer arithmetic on the types of num-bigint, with its results, in quasi-linear time.
//!
//! This is a thin layer over [`limbs`](crate::limbs). Small operands go straight to num-bigint where that is faster.
//! The time taken depends on the values. Each function has a fallible form on [`Context`].

mod fallible;
mod modular;
mod residues;

pub use crate::number::big::BigInteger;
pub use modular::{extended_gcd, gcd, inverse_mod, pow_mod};

use crate::error::or_panic;
use crate::{Context, Error};
use alloc::string::String;

/// Returns `a * b`.
///
/// # Panics
/// If memory cannot be allocated.
///
/// ```
/// use num_bigint::BigInt;
/// assert_eq!(cyclotome::int::mul(&BigInt::from(-6), &BigInt::from(7)), BigInt::from(-42));
/// ```
#[inline]
#[track_caller]
pub fn mul<T: BigInteger>(a: &T, b: &T) -> T {
    if fallible::small_product(a, b) { T::native_mul(a, b) } else { large_product(a, b) }
}

#[cold]
#[inline(never)]
fn large_product<T: BigInteger>(a: &T, b: &T) -> T {
    or_panic(Context::with_local(|context| context.int_mul(a, b)))
}

/// Returns `a * a`.
///
/// # Panics
/// If memory cannot be allocated.
///
/// ```
/// use num_bigint::BigInt;
/// assert_eq!(cyclotome::int::square(&BigInt::from(-7)), BigInt::from(49));
/// ```
#[inline]
#[track_caller]
pub fn square<T: BigInteger>(a: &T) -> T {
    mul(a, a)
}

/// Returns `(a / b, a % b)`: the quotient is rounded towards zero, and the remainder has the sign of `a`.
///
/// # Panics
/// If `b` is zero, or memory cannot be allocated.
///
/// ```
/// use num_bigint::BigInt;
/// assert_eq!(cyclotome::int::div_rem(&BigInt::from(-7), &BigInt::from(2)), ((-3).into(), (-1).into()));
/// ```
#[inline]
#[track_caller]
pub fn div_rem<T: BigInteger>(a: &T, b: &T) -> (T, T) {
    if fallible::small_quotient(a, b) {
        return T::native_div_rem(a, b);
    }
    or_panic(Context::with_local(|context| context.int_div_rem(a, b)))
}

/// Returns the square root of `a`, rounded down.
///
/// # Panics
/// If `a` is negative, or memory cannot be allocated.
///
/// ```
/// use num_bigint::BigUint;
/// assert_eq!(cyclotome::int::sqrt(&BigUint::from(99u8)), BigUint::from(9u8));
/// ```
#[inline]
#[track_caller]
pub fn sqrt<T: BigInteger>(a: &T) -> T {
    if fallible::small_root(a) && !T::negative(a) {
        T::native_sqrt(a)
    } else {
        or_panic(Context::with_local(|context| context.int_sqrt(a)))
    }
}

/// Returns the root of `a` of this degree, rounded towards zero, as `nth_root` of num-bigint does.
///
/// # Panics
/// If `degree` is zero, `a` is negative and `degree` even, or memory cannot be allocated.
///
/// ```
/// use num_bigint::BigInt;
/// assert_eq!(cyclotome::int::root(&BigInt::from(-1001), 3), BigInt::from(-10));
/// ```
#[track_caller]
pub fn root<T: BigInteger>(a: &T, degree: u32) -> T {
    or_panic(Context::with_local(|context| context.int_root(a, degree)))
}

/// Returns `base` to the power `exponent`. Zero to the power 0 is 1.
///
/// # Panics
/// If the result is too large to allocate.
///
/// ```
/// use num_bigint::BigInt;
/// assert_eq!(cyclotome::int::pow(&BigInt::from(-2), 101), -(BigInt::from(1) << 101u8));
/// ```
#[inline]
#[track_caller]
pub fn pow<T: BigInteger>(base: &T, exponent: u64) -> T {
    if fallible::small_power(base, exponent) {
        return T::native_pow(base, exponent as u32);
    }
    or_panic(Context::with_local(|context| context.int_pow(base, exponent)))
}

/// Returns the product of `factors`, or 1 if there are none. Factors of like size are multiplied first.
///
/// # Panics
/// If memory cannot be allocated.
///
/// ```
/// use num_bigint::BigUint;
/// assert_eq!(cyclotome::int::product((1..=5u8).map(BigUint::from)), BigUint::from(120u8));
/// ```
#[track_caller]
pub fn product<T: BigInteger>(factors: impl IntoIterator<Item = T>) -> T {
    or_panic(Context::with_local(|context| context.int_product(factors)))
}

/// Returns `n!`.
///
/// # Panics
/// If the result is too large to allocate.
///
/// ```
/// use num_bigint::BigUint;
/// assert_eq!(cyclotome::int::factorial::<BigUint>(10), BigUint::from(3_628_800u32));
/// ```
#[track_caller]
pub fn factorial<T: BigInteger>(n: u64) -> T {
    or_panic(Context::with_local(|context| context.int_factorial(n)))
}

/// Writes `a` in a radix, with lower-case letters.
///
/// # Panics
/// If `radix` is outside 2 to 36, or memory cannot be allocated.
///
/// ```
/// use num_bigint::BigInt;
/// assert_eq!(cyclotome::int::to_string(&BigInt::from(-255), 16), "-ff");
/// ```
#[inline]
#[track_caller]
pub fn to_string<T: BigInteger>(a: &T, radix: u32) -> String {
    if fallible::small_text(a, radix) {
        return T::native_to_string(a, radix);
    }
    or_panic(Context::with_local(|context| context.int_to_string(a, radix)))
}

/// Reads an integer as num-bigint does: a sign if any, then digits of either case, with underscores after the first.
///
/// # Errors
/// [`Error::InvalidRadix`], [`Error::NoDigits`], [`Error::InvalidDigit`] or [`Error::OutOfMemory`].
///
/// ```
/// use num_bigint::BigInt;
/// assert_eq!(cyclotome::int::parse::<BigInt>("-1_000", 10)?, BigInt::from(-1000));
/// # Ok::<(), cyclotome::Error>(())
/// ```
pub fn parse<T: BigInteger>(text: &str, radix: u32) -> Result<T, Error> {
    Context::with_local(|context| context.int_parse(text, radix))
}
