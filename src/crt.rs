//! The Chinese remainder theorem over word-sized moduli: a residue number system.
//!
//! The time taken depends on the values.

use crate::arch;
use crate::number::Coefficient;
use crate::system::memory;
use crate::word::Modulus;
use crate::word::rows;
use crate::{Error, limbs};
use alloc::{vec, vec::Vec};
use num_integer::Integer;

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
    values: Vec<u64>,
    moduli: Vec<Modulus>,
    /// The product of the first `i` moduli, in `i + 1` limbs, for each `i` up to all of them.
    prefixes: Vec<Vec<u64>>,
    /// The inverse of each prefix modulo the next modulus.
    inverses: Vec<u64>,
}

impl Basis {
    /// Makes a basis. The moduli need not be prime.
    ///
    /// # Errors
    /// [`Error::ZeroModulus`], or [`Error::NotCoprime`] naming two moduli that share a factor.
    ///
    /// ```
    /// use cyclotome::{Error, crt::Basis};
    /// assert_eq!(Basis::new(&[4, 9, 10]), Err(Error::NotCoprime { first: 4, second: 10, factor: 2 }));
    /// ```
    pub fn new(moduli: &[u64]) -> Result<Self, Error> {
        let mut basis =
            Self { values: moduli.to_vec(), moduli: Vec::new(), prefixes: vec![vec![1]], inverses: Vec::new() };
        for (index, &second) in moduli.iter().enumerate() {
            if second == 0 {
                return Err(Error::ZeroModulus { index });
            }
            if let Some(&first) = moduli[..index].iter().find(|first| first.gcd(&second) > 1) {
                return Err(Error::NotCoprime { first, second, factor: first.gcd(&second) });
            }
            let (modulus, prefix) = (Modulus::new(second), &basis.prefixes[index]);
            let bezout = (modulus.reduce_limbs(prefix) as i128).extended_gcd(&second.into());
            basis.inverses.push(bezout.x.rem_euclid(second.into()) as u64);
            basis.prefixes.push(limbs::mul(prefix, &[second]));
            basis.moduli.push(modulus);
        }
        Ok(basis)
    }

    /// Returns the moduli, in the order given.
    ///
    /// ```
    /// assert_eq!(cyclotome::crt::Basis::new(&[5, 3])?.moduli(), [5, 3]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn moduli(&self) -> &[u64] {
        &self.values
    }

    /// Returns the product of the moduli.
    ///
    /// # Errors
    /// [`Error::Overflow`] if it does not fit `T`.
    ///
    /// ```
    /// assert_eq!(cyclotome::crt::Basis::new(&[5, 3])?.product::<u8>()?, 15);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn product<T: Coefficient>(&self) -> Result<T, Error> {
        T::from_magnitude(false, &self.prefixes[self.moduli.len()]).ok_or(Error::Overflow { index: 0, output: T::NAME })
    }

    /// Returns the residue of `value` modulo each modulus.
    ///
    /// ```
    /// assert_eq!(cyclotome::crt::Basis::new(&[5, 3])?.split(&7), [2, 1]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn split<T: Coefficient>(&self, value: &T) -> Vec<u64> {
        let limbs = &mut Vec::new();
        self.moduli.iter().map(|&modulus| crate::number::residue(value, modulus, limbs)).collect()
    }

    /// Returns, for each modulus, the residues of all the `values`.
    ///
    /// ```
    /// assert_eq!(cyclotome::crt::Basis::new(&[5, 3])?.split_slice(&[7, 8, 9]), [[2, 3, 4], [1, 2, 0]]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn split_slice<T: Coefficient>(&self, values: &[T]) -> Vec<Vec<u64>> {
        let limbs = &mut Vec::new();
        self.moduli
            .iter()
            .map(|&modulus| values.iter().map(|value| crate::number::residue(value, modulus, limbs)).collect())
            .collect()
    }

    /// Returns the integer in `0..M` with these residues, where `M` is the product of the moduli. The residues need
    /// not be reduced.
    ///
    /// # Errors
    /// [`Error::Overflow`] if it does not fit `T`.
    ///
    /// # Panics
    /// Unless there is one residue for each modulus.
    ///
    /// ```
    /// assert_eq!(cyclotome::crt::Basis::new(&[5, 3])?.reconstruct::<u8>(&[3, 2])?, 8);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn reconstruct<T: Coefficient>(&self, residues: &[u64]) -> Result<T, Error> {
        self.join(residues.iter().copied(), false, 0, &mut Vec::new())
    }

    /// As [`reconstruct`](Self::reconstruct), for the integer `x` with `-M/2 < x <= M/2`.
    ///
    /// # Errors
    /// [`Error::Overflow`] if it does not fit `T`.
    ///
    /// # Panics
    /// Unless there is one residue for each modulus.
    ///
    /// ```
    /// assert_eq!(cyclotome::crt::Basis::new(&[5, 3])?.reconstruct_signed::<i8>(&[3, 2])?, -7);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn reconstruct_signed<T: Coefficient>(&self, residues: &[u64]) -> Result<T, Error> {
        self.join(residues.iter().copied(), true, 0, &mut Vec::new())
    }

    /// Undoes [`split_slice`](Self::split_slice), as [`reconstruct`](Self::reconstruct) does for one value.
    ///
    /// # Errors
    /// [`Error::Overflow`] naming the first value that does not fit `T`, or [`Error::OutOfMemory`].
    ///
    /// # Panics
    /// Unless there is one slice for each modulus, and all have one length.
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
    /// [`Error::Overflow`] naming the first value that does not fit `T`, or [`Error::OutOfMemory`].
    ///
    /// # Panics
    /// Unless there is one slice for each modulus, and all have one length.
    ///
    /// ```
    /// assert_eq!(cyclotome::crt::Basis::new(&[5, 3])?.reconstruct_slice_signed::<i8>(&[[2, 3], [1, 2]])?, [7, -7]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn reconstruct_slice_signed<T: Coefficient>(&self, residues: &[impl AsRef<[u64]>]) -> Result<Vec<T>, Error> {
        self.join_slices(residues, true)
    }

    fn join_slices<T: Coefficient>(&self, residues: &[impl AsRef<[u64]>], signed: bool) -> Result<Vec<T>, Error> {
        self.check_count(residues.len());
        let len = residues.first().map_or(0, |first| first.as_ref().len());
        assert!(residues.iter().all(|slice| slice.as_ref().len() == len), "the slices of residues differ in length");
        let (mut values, limbs) = (memory::with_capacity(len)?, &mut Vec::new());
        for index in 0..len {
            values.push(self.join(residues.iter().map(|slice| slice.as_ref()[index]), signed, index, limbs)?);
        }
        Ok(values)
    }

    fn check_count(&self, count: usize) {
        assert!(count == self.moduli.len(), "there are {count} residues for {} moduli", self.moduli.len());
    }

    /// Garner's method: each step adds the multiple of the moduli so far that puts the next residue right.
    fn join<T: Coefficient>(
        &self,
        residues: impl ExactSizeIterator<Item = u64>,
        signed: bool,
        index: usize,
        buffer: &mut Vec<u64>,
    ) -> Result<T, Error> {
        self.check_count(residues.len());
        let product = &self.prefixes[self.moduli.len()];
        buffer.clear();
        buffer.resize(product.len(), 0);
        for (i, (residue, modulus)) in residues.zip(&self.moduli).enumerate() {
            let missing = modulus.sub(modulus.reduce(residue), modulus.reduce_limbs(&buffer[..i]));
            arch::rows::add_product(&mut buffer[..=i], &self.prefixes[i], modulus.mul(missing, self.inverses[i]));
        }
        let (len, mut negative) = (product.len(), false);
        if signed {
            buffer.extend_from_slice(product);
            let (value, complement) = buffer.split_at_mut(len);
            arch::rows::sub(complement, value);
            negative = rows::compare(complement, value).is_lt();
        }
        T::from_magnitude(negative, &buffer[len * negative as usize..][..len])
            .ok_or(Error::Overflow { index, output: T::NAME })
    }
}
