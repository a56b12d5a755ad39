//! Products of decimal text that never pass through binary.
//!
//! Converting to limbs and back takes many times as long as a product. The time taken depends on the values.

use crate::natural::mul::in_radix;
use crate::natural::radix::Numeral;
use crate::{Context, Error};
use alloc::string::String;

/// Multiplies two integers: each a sign if any, then decimal digits, with underscores after the first. The product has
/// no leading zeros, and a sign only if it is negative.
///
/// # Errors
/// [`Error::NoDigits`] or [`Error::InvalidDigit`] for the first operand that is no integer, or [`Error::OutOfMemory`].
///
/// ```
/// assert_eq!(cyclotome::decimal::mul("-99_999_999_999", "099999999999")?, "-9999999999800000000001");
/// # Ok::<(), cyclotome::Error>(())
/// ```
#[cfg_attr(on_demand, inline)]
pub fn mul(a: &str, b: &str) -> Result<String, Error> {
    Context::with_local(|context| context.decimal_mul(a, b))
}

impl Context {
    /// [`decimal::mul`](mul), in this context.
    ///
    /// # Errors
    /// Those of [`decimal::mul`](mul) and of [`limbs_mul`](Self::limbs_mul).
    ///
    /// ```
    /// assert_eq!(cyclotome::Context::new().decimal_mul("6", "7")?, "42");
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[cfg_attr(on_demand, inline)]
    pub fn decimal_mul(&mut self, a: &str, b: &str) -> Result<String, Error> {
        let (a, b) = (Numeral::new(a, 10, true)?, Numeral::new(b, 10, true)?);
        in_radix::mul_text(self, a.negative != b.negative, &a.digits, &b.digits)
    }
}
