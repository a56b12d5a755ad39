//! The Chinese remainder theorem over word-sized moduli: a residue number system.
//!
//! A [`Basis`] goes between integers and their residues, in time and memory near-linear in the number of moduli. The time
//! taken depends on the values. A [`Converter`] and a [`Rescaler`] go from residues to residues, in constant time.

mod planes;

pub use planes::{Converter, Rescaler};

use crate::error::or_panic;
use crate::natural::residues::ResidueSystem;
use crate::number::{Coefficient, build};
use crate::system::memory::{self, Headroom};
use crate::word::slices;
use crate::{Error, arch};
use alloc::vec::Vec;

/// Pairwise coprime moduli, with the constants that rebuild an integer from its residues.
///
/// ```
/// use cyclotome::crt::Basis;
/// let basis = Basis::new(&[3, 5, 7])?;
/// assert_eq!(basis.split(&-1), [2, 4, 6]);
/// assert_eq!(basis.reconstruct::<u8>(&[2, 4, 6])?, 104);
/// assert_eq!(basis.reconstruct_signed::<i8>(&[2, 4, 6])?, -1);
/// # Ok::<(), cyclotome::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Basis {
    moduli: Vec<u64>,
    system: ResidueSystem,
}

impl Basis {
    /// Makes a basis. The moduli need not be prime.
    ///
    /// # Errors
    /// [`Error::ZeroModulus`], [`Error::NotCoprime`] naming two moduli that share a factor, or [`Error::OutOfMemory`].
    ///
    /// ```
    /// use cyclotome::{Error, crt::Basis};
    /// assert_eq!(Basis::new(&[4, 9, 10]), Err(Error::NotCoprime { first: 4, second: 10, factor: 2 }));
    /// ```
    pub fn new(moduli: &[u64]) -> Result<Self, Error> {
        Ok(Self { system: ResidueSystem::new(moduli)?, moduli: memory::copy(moduli)? })
    }

    /// Returns the moduli, in the order given.
    ///
    /// ```
    /// assert_eq!(cyclotome::crt::Basis::new(&[5, 3])?.moduli(), [5, 3]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn moduli(&self) -> &[u64] {
        &self.moduli
    }

    /// Returns the product of the moduli.
    ///
    /// # Errors
    /// [`Error::Overflow`] if it does not fit `T`, or [`Error::OutOfMemory`].
    ///
    /// ```
    /// assert_eq!(cyclotome::crt::Basis::new(&[5, 3])?.product::<u8>()?, 15);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn product<T: Coefficient>(&self) -> Result<T, Error> {
        value(false, self.system.product(), 0, &mut Headroom::default())
    }

    /// Returns the residue of `value` modulo each modulus.
    ///
    /// ```
    /// assert_eq!(cyclotome::crt::Basis::new(&[5, 3])?.split(&7), [2, 1]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn split<T: Coefficient>(&self, value: &T) -> Vec<u64> {
        let mut residues = Vec::with_capacity(self.moduli.len());
        or_panic(self.system.split(T::negative(value), &T::magnitude(value).collect::<Vec<_>>(), &mut residues));
        residues
    }

    /// Returns, for each modulus, the residues of all the `values`.
    ///
    /// ```
    /// assert_eq!(cyclotome::crt::Basis::new(&[5, 3])?.split_slice(&[7, 8, 9]), [[2, 3, 4], [1, 2, 0]]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn split_slice<T: Coefficient>(&self, values: &[T]) -> Vec<Vec<u64>> {
        let mut slices: Vec<_> = self.moduli.iter().map(|_| Vec::with_capacity(values.len())).collect();
        let (mut magnitude, mut residues) = (Vec::new(), Vec::new());
        for value in values {
            magnitude.clear();
            magnitude.extend(T::magnitude(value));
            or_panic(self.system.split(T::negative(value), &magnitude, &mut residues));
            slices.iter_mut().zip(&residues).for_each(|(slice, &residue)| slice.push(residue));
        }
        slices
    }

    /// Returns the integer in `0..M` with these residues, where `M` is the product of the moduli. The residues need
    /// not be reduced.
    ///
    /// # Errors
    /// [`Error::Overflow`] if it does not fit `T`, [`Error::ResidueCount`] unless there is one residue for each
    /// modulus, or [`Error::OutOfMemory`].
    ///
    /// ```
    /// assert_eq!(cyclotome::crt::Basis::new(&[5, 3])?.reconstruct::<u8>(&[3, 2])?, 8);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn reconstruct<T: Coefficient>(&self, residues: &[u64]) -> Result<T, Error> {
        self.join(residues.iter().copied(), false, 0, &mut Workspace::default())
    }

    /// As [`reconstruct`](Self::reconstruct), for the integer `x` with `-M/2 < x <= M/2`.
    ///
    /// # Errors
    /// [`Error::Overflow`] if it does not fit `T`, [`Error::ResidueCount`] unless there is one residue for each
    /// modulus, or [`Error::OutOfMemory`].
    ///
    /// ```
    /// assert_eq!(cyclotome::crt::Basis::new(&[5, 3])?.reconstruct_signed::<i8>(&[3, 2])?, -7);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn reconstruct_signed<T: Coefficient>(&self, residues: &[u64]) -> Result<T, Error> {
        self.join(residues.iter().copied(), true, 0, &mut Workspace::default())
    }

    /// Undoes [`split_slice`](Self::split_slice), as [`reconstruct`](Self::reconstruct) does for one value.
    ///
    /// # Errors
    /// [`Error::Overflow`] naming the first value that does not fit `T`, [`Error::ResidueCount`] unless there is one
    /// slice for each modulus, [`Error::UnevenResidues`] unless all have one length, or [`Error::OutOfMemory`].
    ///
    /// ```
    /// assert_eq!(cyclotome::crt::Basis::new(&[5, 3])?.reconstruct_slice::<u8>(&[[2, 3], [1, 2]])?, [7, 8]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn reconstruct_slice<T: Coefficient>(&self, residues: &[impl AsRef<[u64]>]) -> Result<Vec<T>, Error> {
        self.join_slices(residues, false)
    }

    /// As [`reconstruct_slice`](Self::reconstruct_slice), for the integers with `-M/2 < x <= M/2`.
    ///
    /// # Errors
    /// [`Error::Overflow`] naming the first value that does not fit `T`, [`Error::ResidueCount`] unless there is one
    /// slice for each modulus, [`Error::UnevenResidues`] unless all have one length, or [`Error::OutOfMemory`].
    ///
    /// ```
    /// assert_eq!(cyclotome::crt::Basis::new(&[5, 3])?.reconstruct_slice_signed::<i8>(&[[2, 3], [1, 2]])?, [7, -7]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn reconstruct_slice_signed<T: Coefficient>(&self, residues: &[impl AsRef<[u64]>]) -> Result<Vec<T>, Error> {
        self.join_slices(residues, true)
    }

    fn join_slices<T: Coefficient>(&self, residues: &[impl AsRef<[u64]>], signed: bool) -> Result<Vec<T>, Error> {
        self.check_count(residues.len())?;
        let len = residues.first().map_or(0, |first| first.as_ref().len());
        if let Some(index) = residues.iter().position(|slice| slice.as_ref().len() != len) {
            return Err(Error::UnevenResidues { index, len: residues[index].as_ref().len(), expected: len });
        }
        let (mut values, workspace) = (memory::with_capacity(len)?, &mut Workspace::default());
        for index in 0..len {
            values.push(self.join(residues.iter().map(|slice| slice.as_ref()[index]), signed, index, workspace)?);
        }
        Ok(values)
    }

    fn check_count(&self, found: usize) -> Result<(), Error> {
        let expected = self.moduli.len();
        if found == expected { Ok(()) } else { Err(Error::ResidueCount { found, expected }) }
    }

    /// Rebuilds the value at `index` of a slice.
    fn join<T: Coefficient>(
        &self,
        residues: impl ExactSizeIterator<Item = u64>,
        signed: bool,
        index: usize,
        Workspace { limbs: buffer, headroom }: &mut Workspace,
    ) -> Result<T, Error> {
        self.check_count(residues.len())?;
        self.system.join(residues, buffer)?;
        let product = self.system.product();
        let (len, mut negative) = (product.len(), false);
        if signed {
            memory::reserve(buffer, 2 * len)?;
            buffer.extend_from_slice(product);
            let (value, complement) = buffer.split_at_mut(len);
            arch::chains::sub(complement, value);
            negative = slices::compare(complement, value).is_lt();
        }
        value(negative, &buffer[len * negative as usize..][..len], index, headroom)
    }
}

/// What the values of a slice share while they are rebuilt.
#[derive(Default)]
struct Workspace {
    limbs: Vec<u64>,
    headroom: Headroom,
}

/// Converts the value at `index` of a result to the caller's type.
fn value<T: Coefficient>(negative: bool, magnitude: &[u64], index: usize, headroom: &mut Headroom) -> Result<T, Error> {
    build(headroom, negative, magnitude)?.ok_or(Error::Overflow { index, output: T::NAME })
}
