//! Conversion to and from text.

use crate::error::or_panic;
use crate::natural::radix::{self, Numeral};
use crate::{Context, Error};
use alloc::{string::String, vec::Vec};

/// Writes `a` in a radix, with lower-case letters and no leading zeros. Zero is `"0"`.
///
/// # Panics
/// If `radix` is outside 2 to 36, or memory cannot be allocated.
///
/// ```
/// assert_eq!(cyclotome::limbs::to_string(&[0, 1], 10), "18446744073709551616");
/// ```
#[track_caller]
pub fn to_string(a: &[u64], radix: u32) -> String {
    or_panic(Context::with_local(|context| context.limbs_to_string(a, radix)))
}

/// Reads a natural number: a plus sign if any, then digits of either case, with underscores after the first. The
/// result has no leading zeros.
///
/// # Errors
/// [`Error::InvalidRadix`], [`Error::NoDigits`], [`Error::InvalidDigit`] or [`Error::OutOfMemory`].
///
/// ```
/// assert_eq!(cyclotome::limbs::parse("1_0000_0000_0000_00fF", 16)?, [255, 1]);
/// # Ok::<(), cyclotome::Error>(())
/// ```
pub fn parse(text: &str, radix: u32) -> Result<Vec<u64>, Error> {
    Context::with_local(|context| context.limbs_parse(text, radix))
}

impl Context {
    /// The fallible form of [`limbs::to_string`](to_string).
    ///
    /// # Errors
    /// [`Error::InvalidRadix`], or those of [`limbs_mul`](Self::limbs_mul).
    ///
    /// ```
    /// assert_eq!(cyclotome::Context::new().limbs_to_string(&[5], 2)?, "101");
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn limbs_to_string(&mut self, a: &[u64], radix: u32) -> Result<String, Error> {
        radix::to_string(self, false, a, radix)
    }

    /// [`limbs::parse`](parse), in this context.
    ///
    /// # Errors
    /// Those of [`limbs::parse`](parse) and of [`limbs_mul`](Self::limbs_mul).
    ///
    /// ```
    /// assert_eq!(cyclotome::Context::new().limbs_parse("zz", 36)?, [1295]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn limbs_parse(&mut self, text: &str, radix: u32) -> Result<Vec<u64>, Error> {
        Ok(radix::parse(self, &Numeral::new(text, radix, false)?)?.magnitude)
    }
}
