//! Products of digits in any radix.

use crate::natural::mul::in_radix;
use crate::{Context, Error};
use alloc::vec::Vec;

/// Multiplies two numbers whose limbs are digits below `radix`, and returns such digits, without leading zeros.
///
/// Nothing is converted to binary, so this suits types that keep 10^9 or 10^18 to a limb. Passing one slice twice makes
/// it a square, which is cheaper.
///
/// # Errors
/// [`Error::RadixTooSmall`], [`Error::DigitTooLarge`] for the first such digit, or [`Error::OutOfMemory`].
///
/// ```
/// assert_eq!(cyclotome::limbs::mul_in_radix(&[999, 999], &[2], 1000)?, [998, 999, 1]);
/// # Ok::<(), cyclotome::Error>(())
/// ```
#[cfg_attr(on_demand, inline)]
pub fn mul_in_radix(a: &[u64], b: &[u64], radix: u64) -> Result<Vec<u64>, Error> {
    Context::with_local(|context| context.limbs_mul_in_radix(a, b, radix))
}

impl Context {
    /// [`limbs::mul_in_radix`](mul_in_radix), in this context.
    ///
    /// # Errors
    /// Those of [`limbs::mul_in_radix`](mul_in_radix) and of [`limbs_mul`](Self::limbs_mul).
    ///
    /// ```
    /// assert_eq!(cyclotome::Context::new().limbs_mul_in_radix(&[6], &[7], 10)?, [2, 4]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[cfg_attr(on_demand, inline)]
    pub fn limbs_mul_in_radix(&mut self, a: &[u64], b: &[u64], radix: u64) -> Result<Vec<u64>, Error> {
        in_radix::mul_digits(self, a, b, radix)
    }
}
