//! The way into and out of a [`Modulus`] for num-bigint's values.

use super::BigInteger;
use super::fallible::build;
use crate::Error;
use crate::error::or_panic;
use crate::limbs::{Modulus, Residue};
use crate::natural::magnitude;

impl Modulus {
    /// As [`new`](Self::new), for a `BigUint` or a `BigInt`.
    ///
    /// # Errors
    /// Those of `new`. A negative modulus gives [`Error::ModulusNotPositive`] too.
    ///
    /// ```
    /// use num_bigint::BigInt;
    /// let modulus = cyclotome::limbs::Modulus::from_int(&BigInt::from(10))?;
    /// assert_eq!(modulus.to_limbs(), [10]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn from_int<T: BigInteger>(m: &T) -> Result<Self, Error> {
        if T::negative(m) { Err(Error::ModulusNotPositive) } else { Self::new(&magnitude(m)?) }
    }

    /// As [`residue`](Self::residue), for a `BigUint` or a `BigInt` of either sign.
    ///
    /// # Panics
    /// If memory cannot be allocated.
    ///
    /// ```
    /// use num_bigint::BigInt;
    /// let modulus = cyclotome::limbs::Modulus::from_int(&BigInt::from(10))?;
    /// assert_eq!(modulus.residue_of_int(&BigInt::from(-3)).to_limbs(), [7]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[track_caller]
    pub fn residue_of_int<T: BigInteger>(&self, a: &T) -> Residue<'_> {
        let residue = self.residue(&or_panic(magnitude(a)));
        if T::negative(a) { -&residue } else { residue }
    }
}

impl Residue<'_> {
    /// As [`to_limbs`](Self::to_limbs), as a `BigUint` or a `BigInt`.
    ///
    /// # Panics
    /// If memory cannot be allocated.
    ///
    /// ```
    /// use num_bigint::BigInt;
    /// let modulus = cyclotome::limbs::Modulus::from_int(&BigInt::from(10))?;
    /// assert_eq!(modulus.residue(&[42]).to_int::<BigInt>(), BigInt::from(2));
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[track_caller]
    pub fn to_int<T: BigInteger>(&self) -> T {
        or_panic(build(false, &self.to_limbs()))
    }
}
