//! From planes of residues to planes of residues, without big integers.

use crate::arch::isa::Isa;
use crate::natural::residues::conversion::{Conversion, Rescaling};
use crate::system::memory;
use crate::{Backend, Error};
use alloc::{sync::Arc, vec::Vec};
use core::fmt;

/// Base conversion: from residues modulo some words to the residues of the same integers modulo others. It is immutable,
/// `Send + Sync`, and cheap to clone.
///
/// The integers are those with `-M/2 < x <= M/2`, where `M` is the product of the first moduli. Each result is exactly what
/// [`Basis::reconstruct_signed`](super::Basis::reconstruct_signed) and then [`Basis::split`](super::Basis::split) give, next to
/// `M/2` too. No branch or address depends on the residues, on the targets that the [guide](crate::guide::lattices) names.
#[derive(Clone)]
pub struct Converter {
    from: Vec<u64>,
    to: Vec<u64>,
    conversion: Arc<Conversion>,
}

impl Converter {
    #[cfg_attr(on_demand, inline)]
    fn on(isa: Isa, from: &[u64], to: &[u64]) -> Result<Self, Error> {
        Ok(Self {
            conversion: Arc::new(Conversion::new(isa, from, to)?),
            from: memory::copy(from)?,
            to: memory::copy(to)?,
        })
    }

    /// Prepares the conversion from up to 1,024 pairwise coprime moduli, to any positive moduli. None need be prime.
    ///
    /// # Errors
    /// [`Error::ZeroModulus`], whose index counts within `from` or within `to`; [`Error::NotCoprime`], [`Error::InvalidLength`] if `from` is too
    /// long, or [`Error::OutOfMemory`].
    ///
    /// ```
    /// use cyclotome::crt::Converter;
    /// assert!(Converter::new(&[3, 5], &[7, 10]).is_ok());
    /// assert!(Converter::new(&[3, 6], &[7]).is_err());
    /// ```
    #[cfg_attr(on_demand, inline)]
    pub fn new(from: &[u64], to: &[u64]) -> Result<Self, Error> {
        Self::on(Isa::detect(), from, to)
    }

    /// Returns the same conversion on another backend.
    ///
    /// # Errors
    /// [`Error::UnsupportedBackend`] if the processor lacks it, or [`Error::OutOfMemory`].
    ///
    /// ```
    /// use cyclotome::{Backend, crt::Converter};
    /// assert!(Converter::new(&[3, 5], &[7])?.with_backend(Backend::Portable).is_ok());
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[cfg_attr(on_demand, inline)]
    pub fn with_backend(&self, backend: Backend) -> Result<Self, Error> {
        Self::on(Isa::new(backend)?, &self.from, &self.to)
    }

    /// Converts `residues` into `out`. Each holds one *plane* for each of its moduli, one after another, and a plane has a
    /// residue of every integer. Any word counts as its residue. With `std`, a warm conversion allocates nothing.
    ///
    /// # Errors
    /// [`Error::InvalidLength`] unless `residues` is whole planes, [`Error::ShapeMismatch`] unless `out` has planes of the same
    /// length, or [`Error::OutOfMemory`]. `out` is then unchanged.
    ///
    /// ```
    /// // The integers 7 and -7.
    /// let mut out = [0; 4];
    /// cyclotome::crt::Converter::new(&[3, 5], &[11, 100])?.convert(&mut out, &[1, 2, 2, 3])?;
    /// assert_eq!(out, [7, 4, 7, 93]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[cfg_attr(on_demand, inline)]
    pub fn convert(&self, out: &mut [u64], residues: &[u64]) -> Result<(), Error> {
        self.conversion.convert(out, residues)
    }
}

/// The rounded division by the last modulus of a residue number system, which CKKS and BFV call rescaling. It is immutable,
/// `Send + Sync`, and cheap to clone.
///
/// No branch or address depends on the residues, on the targets that the [guide](crate::guide::lattices) names.
#[derive(Clone)]
pub struct Rescaler {
    moduli: Vec<u64>,
    rescaling: Arc<Rescaling>,
}

impl Rescaler {
    #[cfg_attr(on_demand, inline)]
    fn on(isa: Isa, moduli: &[u64]) -> Result<Self, Error> {
        Ok(Self { rescaling: Arc::new(Rescaling::new(isa, moduli)?), moduli: memory::copy(moduli)? })
    }

    /// Prepares the division by the last of some pairwise coprime moduli. They need not be prime.
    ///
    /// # Errors
    /// [`Error::InvalidLength`] if there is none, [`Error::ZeroModulus`], [`Error::NotCoprime`], or [`Error::OutOfMemory`].
    ///
    /// ```
    /// use cyclotome::crt::Rescaler;
    /// assert!(Rescaler::new(&[11, 13, 7]).is_ok());
    /// assert!(Rescaler::new(&[]).is_err());
    /// ```
    #[cfg_attr(on_demand, inline)]
    pub fn new(moduli: &[u64]) -> Result<Self, Error> {
        Self::on(Isa::detect(), moduli)
    }

    /// Returns the same division on another backend.
    ///
    /// # Errors
    /// [`Error::UnsupportedBackend`] if the processor lacks it, or [`Error::OutOfMemory`].
    ///
    /// ```
    /// use cyclotome::{Backend, crt::Rescaler};
    /// assert!(Rescaler::new(&[11, 7])?.with_backend(Backend::Portable).is_ok());
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[cfg_attr(on_demand, inline)]
    pub fn with_backend(&self, backend: Backend) -> Result<Self, Error> {
        Self::on(Isa::new(backend)?, &self.moduli)
    }

    /// Divides each integer by the last modulus, and rounds to the nearest integer, or up from a half. `residues` has a plane
    /// for each modulus, as in [`Converter::convert`], and `out` for each but the last.
    ///
    /// # Errors
    /// Those of [`Converter::convert`].
    ///
    /// ```
    /// // 25 / 7 rounds to 4, and -10 / 7 to -1.
    /// let mut out = [0; 2];
    /// cyclotome::crt::Rescaler::new(&[11, 7])?.rescale(&mut out, &[3, 1, 4, 4])?;
    /// assert_eq!(out, [4, 10]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[cfg_attr(on_demand, inline)]
    pub fn rescale(&self, out: &mut [u64], residues: &[u64]) -> Result<(), Error> {
        self.rescaling.rescale(out, residues)
    }
}

impl fmt::Debug for Converter {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Converter").field("from", &self.from).field("to", &self.to).finish_non_exhaustive()
    }
}

impl fmt::Debug for Rescaler {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Rescaler").field("moduli", &self.moduli).finish_non_exhaustive()
    }
}
