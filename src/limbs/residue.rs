//! Numbers under a prepared modulus, and their operators.

use super::Modulus;
use crate::error::or_panic;
use crate::natural::gcd::bezout;
use crate::natural::modular::NaturalModulus;
use crate::system::memory;
use crate::{Context, Error};
use alloc::{sync::Arc, vec::Vec};
use core::fmt;
use core::ops::{Add, AddAssign, Mul, MulAssign, Neg, Sub, SubAssign};

/// A number modulo a [`Modulus`], from [`Modulus::residue`]. Like its modulus, it is variable-time.
///
/// `+=`, `-=`, `*=`, `clone_from` and [`square_in_place`](Self::square_in_place) run on one thread. They allocate nothing once they
/// have run on residues as long as the modulus. [`Context::residue_mul`] and [`Context::residue_square`] can use more threads.
///
/// # Panics
/// An operator panics if memory cannot be allocated, or if its operands have different moduli. Residues of two equal moduli
/// can be mixed if both moduli were made on the same backend. `==` never panics: residues of different moduli are unequal.
///
/// ```
/// let modulus = cyclotome::limbs::Modulus::new(&[100])?;
/// let (x, y) = (modulus.residue(&[12]), modulus.residue(&[34]));
/// assert_eq!((&x * &y - &x).to_limbs(), [96]);
/// assert_eq!(-&x, modulus.residue(&[88]));
/// # Ok::<(), cyclotome::Error>(())
/// ```
pub struct Residue<'m> {
    pub(super) modulus: &'m Modulus,
    /// In the form that `NaturalModulus` describes.
    pub(super) limbs: Vec<u64>,
}

impl<'m> Residue<'m> {
    /// Squares this residue.
    ///
    /// # Panics
    /// If memory cannot be allocated.
    ///
    /// ```
    /// let modulus = cyclotome::limbs::Modulus::new(&[10])?;
    /// let mut x = modulus.residue(&[7]);
    /// x.square_in_place();
    /// assert_eq!(x.to_limbs(), [9]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[track_caller]
    #[cfg_attr(on_demand, inline)]
    pub fn square_in_place(&mut self) {
        self.mul_or_square(None);
    }

    /// Returns this residue to a power. Zero to the power 0 is 1.
    ///
    /// # Panics
    /// If memory cannot be allocated.
    ///
    /// ```
    /// let modulus = cyclotome::limbs::Modulus::new(&[10])?;
    /// let x = modulus.residue(&[7]);
    /// assert_eq!(x.pow(&[3]).to_limbs(), [3]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[must_use]
    #[track_caller]
    #[cfg_attr(on_demand, inline)]
    pub fn pow(&self, exponent: &[u64]) -> Self {
        or_panic(Context::with_local(|context| context.residue_pow(self, exponent)))
    }

    /// Returns the inverse, or `None` if this residue shares a factor with its modulus.
    ///
    /// # Panics
    /// If memory cannot be allocated.
    ///
    /// ```
    /// let modulus = cyclotome::limbs::Modulus::new(&[10])?;
    /// let x = modulus.residue(&[7]);
    /// assert_eq!(x.inverse(), Some(modulus.residue(&[3])));
    /// assert_eq!(modulus.residue(&[5]).inverse(), None);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[track_caller]
    #[cfg_attr(on_demand, inline)]
    pub fn inverse(&self) -> Option<Self> {
        or_panic(Context::with_local(|context| context.residue_inverse(self)))
    }

    /// Returns the number below the modulus that this stands for, without leading zeros.
    ///
    /// # Panics
    /// If memory cannot be allocated.
    ///
    /// ```
    /// let modulus = cyclotome::limbs::Modulus::new(&[10])?;
    /// assert_eq!(modulus.residue(&[0, 1]).to_limbs(), [6]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[track_caller]
    #[cfg_attr(on_demand, inline)]
    pub fn to_limbs(&self) -> Vec<u64> {
        or_panic(Context::with_local(|context| context.residue_to_limbs(self)))
    }

    /// Whether this is the residue of zero.
    ///
    /// ```
    /// let modulus = cyclotome::limbs::Modulus::new(&[10])?;
    /// assert!(modulus.residue(&[30]).is_zero());
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn is_zero(&self) -> bool {
        self.limbs.iter().all(|&limb| limb == 0)
    }

    /// The modulus of this residue.
    ///
    /// ```
    /// let modulus = cyclotome::limbs::Modulus::new(&[10])?;
    /// let x = modulus.residue(&[7]);
    /// assert_eq!(x.modulus().to_limbs(), [10]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn modulus(&self) -> &'m Modulus {
        self.modulus
    }

    #[inline]
    fn is_alike(&self, other: &Residue) -> bool {
        Arc::ptr_eq(&self.modulus.0, &other.modulus.0) || self.modulus.0.has_residues_of(&other.modulus.0)
    }

    /// Returns the modulus that both residues must have.
    #[inline]
    #[track_caller]
    fn shared_modulus(&self, other: &Residue) -> &'m NaturalModulus {
        assert!(self.is_alike(other), "the residues have different moduli or backends; make both from one `Modulus`");
        &self.modulus.0
    }

    #[track_caller]
    #[cfg_attr(on_demand, inline)]
    fn mul_or_square(&mut self, other: Option<&[u64]>) {
        let modulus = &self.modulus.0;
        if !modulus.short_mul(&mut self.limbs, other) {
            or_panic(Context::with_local_alone(|context| modulus.long_mul(context, &mut self.limbs, other)));
        }
    }
}

impl AddAssign<&Residue<'_>> for Residue<'_> {
    #[inline]
    #[track_caller]
    fn add_assign(&mut self, other: &Residue) {
        self.shared_modulus(other).add(&mut self.limbs, &other.limbs);
    }
}

impl SubAssign<&Residue<'_>> for Residue<'_> {
    #[inline]
    #[track_caller]
    fn sub_assign(&mut self, other: &Residue) {
        self.shared_modulus(other).sub(&mut self.limbs, &other.limbs);
    }
}

impl MulAssign<&Residue<'_>> for Residue<'_> {
    #[inline]
    #[track_caller]
    fn mul_assign(&mut self, other: &Residue) {
        self.shared_modulus(other);
        self.mul_or_square(Some(&other.limbs));
    }
}

/// Implements an operator by its assigning form. A left operand that is owned lends its memory to the result.
macro_rules! by_assignment {
    ($($Operator:ident $method:ident $assign:tt),*) => {$(
        impl<'m> $Operator<&Residue<'_>> for Residue<'m> {
            type Output = Self;

            #[inline]
            #[track_caller]
            fn $method(mut self, other: &Residue) -> Self {
                self $assign other;
                self
            }
        }

        impl<'m> $Operator<&Residue<'_>> for &Residue<'m> {
            type Output = Residue<'m>;

            #[inline]
            #[track_caller]
            fn $method(self, other: &Residue) -> Residue<'m> {
                self.clone().$method(other)
            }
        }
    )*};
}
by_assignment!(Add add +=, Sub sub -=, Mul mul *=);

impl<'m> Neg for &Residue<'m> {
    type Output = Residue<'m>;

    #[inline]
    #[track_caller]
    fn neg(self) -> Residue<'m> {
        Residue { modulus: self.modulus, limbs: or_panic(memory::zeros(self.limbs.len())) } - self
    }
}

impl Clone for Residue<'_> {
    #[track_caller]
    fn clone(&self) -> Self {
        Self { modulus: self.modulus, limbs: or_panic(memory::copy(&self.limbs)) }
    }

    fn clone_from(&mut self, source: &Self) {
        self.modulus = source.modulus;
        self.limbs.clone_from(&source.limbs);
    }
}

impl PartialEq for Residue<'_> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        if self.is_alike(other) {
            self.limbs == other.limbs
        } else {
            self.modulus == other.modulus && self.to_limbs() == other.to_limbs()
        }
    }
}

impl Eq for Residue<'_> {}

impl fmt::Debug for Residue<'_> {
    #[inline]
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Residue").field(&self.to_limbs()).field(self.modulus).finish()
    }
}

impl Context {
    /// The fallible form of `a *= b`. An error leaves `a` as it was.
    ///
    /// # Errors
    /// Those of [`limbs_mul`](Self::limbs_mul).
    ///
    /// # Panics
    /// If the residues have different moduli.
    ///
    /// ```
    /// let modulus = cyclotome::limbs::Modulus::new(&[10])?;
    /// let mut x = modulus.residue(&[7]);
    /// cyclotome::Context::new().residue_mul(&mut x, &modulus.residue(&[6]))?;
    /// assert_eq!(x.to_limbs(), [2]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[track_caller]
    #[cfg_attr(on_demand, inline)]
    pub fn residue_mul(&mut self, a: &mut Residue, b: &Residue) -> Result<(), Error> {
        a.shared_modulus(b).mul(self, &mut a.limbs, Some(&b.limbs))
    }

    /// The fallible form of [`Residue::square_in_place`]. An error leaves `a` as it was.
    ///
    /// # Errors
    /// Those of [`limbs_mul`](Self::limbs_mul).
    ///
    /// ```
    /// let modulus = cyclotome::limbs::Modulus::new(&[10])?;
    /// let mut x = modulus.residue(&[7]);
    /// cyclotome::Context::new().residue_square(&mut x)?;
    /// assert_eq!(x.to_limbs(), [9]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[cfg_attr(on_demand, inline)]
    pub fn residue_square(&mut self, a: &mut Residue) -> Result<(), Error> {
        a.modulus.0.mul(self, &mut a.limbs, None)
    }

    /// The fallible form of [`Residue::pow`].
    ///
    /// # Errors
    /// Those of [`limbs_mul`](Self::limbs_mul).
    ///
    /// ```
    /// let modulus = cyclotome::limbs::Modulus::new(&[10])?;
    /// let x = modulus.residue(&[7]);
    /// assert_eq!(cyclotome::Context::new().residue_pow(&x, &[3])?.to_limbs(), [3]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[cfg_attr(on_demand, inline)]
    pub fn residue_pow<'m>(&mut self, a: &Residue<'m>, exponent: &[u64]) -> Result<Residue<'m>, Error> {
        let mut limbs = memory::copy(&a.limbs)?;
        a.modulus.0.pow(self, &mut limbs, exponent)?;
        Ok(Residue { modulus: a.modulus, limbs })
    }

    /// The fallible form of [`Residue::inverse`].
    ///
    /// # Errors
    /// Those of [`limbs_mul`](Self::limbs_mul).
    ///
    /// ```
    /// let modulus = cyclotome::limbs::Modulus::new(&[10])?;
    /// let x = modulus.residue(&[7]);
    /// assert_eq!(cyclotome::Context::new().residue_inverse(&x)?, Some(modulus.residue(&[3])));
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[cfg_attr(on_demand, inline)]
    pub fn residue_inverse<'m>(&mut self, a: &Residue<'m>) -> Result<Option<Residue<'m>>, Error> {
        let value = self.residue_to_limbs(a)?;
        let inverse = bezout::inverse_mod(self, &value, &a.modulus.0.value()?)?;
        inverse.map(|inverse| self.limbs_residue(a.modulus, &inverse)).transpose()
    }

    /// The fallible form of [`Residue::to_limbs`].
    ///
    /// # Errors
    /// Those of [`limbs_mul`](Self::limbs_mul).
    ///
    /// ```
    /// let modulus = cyclotome::limbs::Modulus::new(&[10])?;
    /// let x = modulus.residue(&[7]);
    /// assert_eq!(cyclotome::Context::new().residue_to_limbs(&x)?, [7]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[cfg_attr(on_demand, inline)]
    pub fn residue_to_limbs(&mut self, a: &Residue) -> Result<Vec<u64>, Error> {
        a.modulus.0.leave(self, memory::copy(&a.limbs)?)
    }
}
