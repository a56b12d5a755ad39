//! A modulus prepared for loops.

use super::Residue;
use crate::error::or_panic;
use crate::natural::modular::NaturalModulus;
use crate::{Context, Error};
use alloc::{sync::Arc, vec::Vec};
use core::fmt;

/// A positive modulus, odd or even, prepared for many sums and products of its [`Residue`]s.
///
/// It chooses how products are reduced: by Montgomery's method, by Barrett's on kept transforms, or in linear time if it is long and
/// `k * 2^n + c` with `k` and `|c|` below 2^64, as Mersenne, Fermat and Proth numbers are. It is immutable and cheap to clone.
///
/// All of it is variable-time: its time and memory accesses depend on the values, so do not give it secrets.
///
/// ```
/// // The Lucas-Lehmer test finds 2^127 - 1 prime.
/// let modulus = cyclotome::limbs::Modulus::new(&[u64::MAX, u64::MAX >> 1])?;
/// let (mut x, two) = (modulus.residue(&[4]), modulus.residue(&[2]));
/// for _ in 2..127 {
///     x.square_in_place();
///     x -= &two;
/// }
/// assert!(x.is_zero());
/// # Ok::<(), cyclotome::Error>(())
/// ```
#[derive(Clone)]
pub struct Modulus(pub(super) Arc<NaturalModulus>);

impl Modulus {
    /// Prepares a modulus.
    ///
    /// # Errors
    /// [`Error::ModulusNotPositive`] if it is zero, [`Error::OutOfMemory`] or [`Error::TooLarge`].
    ///
    /// ```
    /// assert_eq!(cyclotome::limbs::Modulus::new(&[0]).err(), Some(cyclotome::Error::ModulusNotPositive));
    /// ```
    #[cfg_attr(on_demand, inline)]
    pub fn new(m: &[u64]) -> Result<Self, Error> {
        Context::with_local(|context| context.limbs_modulus(m))
    }

    /// Returns the residue of a number of any length.
    ///
    /// # Panics
    /// If memory cannot be allocated.
    ///
    /// ```
    /// let modulus = cyclotome::limbs::Modulus::new(&[10])?;
    /// assert_eq!(modulus.residue(&[42]).to_limbs(), [2]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[track_caller]
    #[cfg_attr(on_demand, inline)]
    pub fn residue(&self, a: &[u64]) -> Residue<'_> {
        or_panic(Context::with_local(|context| context.limbs_residue(self, a)))
    }

    /// Returns the modulus, without leading zeros.
    ///
    /// # Panics
    /// If memory cannot be allocated.
    ///
    /// ```
    /// let modulus = cyclotome::limbs::Modulus::new(&[10])?;
    /// assert_eq!(modulus.to_limbs(), [10]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[track_caller]
    #[cfg_attr(on_demand, inline)]
    pub fn to_limbs(&self) -> Vec<u64> {
        or_panic(self.0.value())
    }
}

impl PartialEq for Modulus {
    fn eq(&self, other: &Self) -> bool {
        self.0.has_value_of(&other.0)
    }
}

impl Eq for Modulus {}

impl fmt::Debug for Modulus {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Modulus").field(&self.to_limbs()).finish()
    }
}

impl Context {
    /// [`Modulus::new`], with the settings of this context.
    ///
    /// # Errors
    /// [`Error::ModulusNotPositive`] if `m` is zero, or those of [`limbs_mul`](Self::limbs_mul).
    ///
    /// ```
    /// assert_eq!(cyclotome::Context::new().limbs_modulus(&[10, 0])?.to_limbs(), [10]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[cfg_attr(on_demand, inline)]
    pub fn limbs_modulus(&mut self, m: &[u64]) -> Result<Modulus, Error> {
        Ok(Modulus(Arc::new(NaturalModulus::new(self, m, false)?)))
    }

    /// The fallible form of [`Modulus::residue`].
    ///
    /// # Errors
    /// Those of [`limbs_mul`](Self::limbs_mul).
    ///
    /// ```
    /// let modulus = cyclotome::limbs::Modulus::new(&[10])?;
    /// assert_eq!(cyclotome::Context::new().limbs_residue(&modulus, &[42])?.to_limbs(), [2]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[cfg_attr(on_demand, inline)]
    pub fn limbs_residue<'m>(&mut self, modulus: &'m Modulus, a: &[u64]) -> Result<Residue<'m>, Error> {
        Ok(Residue { modulus, limbs: modulus.0.enter(self, a)? })
    }
}
