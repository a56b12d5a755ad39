//! The rings of lattice schemes: polynomials modulo `x^n + 1` or `x^n - 1`, with terms modulo any number up to 2^32 or 2^64.
//!
//! A [`Matrix`] of polynomials is kept transformed, and multiplies vectors of polynomials with small terms. That is TFHE's
//! external product, key switching, and the products of Saber and NTRU. Results are exact, for any length.
//!
//! ```
//! use cyclotome::ring::Ring;
//!
//! // One row of two polynomials modulo x^2 + 1 and 2^32, for vectors whose terms lie within ±8.
//! let matrix = Ring::<u32>::negacyclic(2, 1 << 32)?.matrix(&[1, 2, 3, 4], 1, 2, 4)?;
//! let mut out = [0; 2];
//! matrix.mul(&mut out, &[0, 1, -8, 0])?; // (1 + 2x) x + (3 + 4x) (-8)
//! assert_eq!(out, [-26, -31].map(|term: i32| term as u32));
//! # Ok::<(), cyclotome::Error>(())
//! ```
//!
//! No branch or address depends on the entries or on the vector, on the targets that the [guide](crate::guide::lattices)
//! names. A product reveals only whether some term was out of range.

use crate::arch::isa::{Isa, multiversion};
use crate::transform::ring::{KeptMatrix, RingTables, Shape};
use crate::{Backend, Error, Word};
use alloc::sync::Arc;
use core::{fmt, marker::PhantomData};

/// Polynomials of one length under one modulus, with the tables that all its matrices share. It is immutable, `Send + Sync`,
/// and cheap to clone.
#[derive(Clone)]
pub struct Ring<W: Word> {
    tables: Arc<RingTables>,
    word: PhantomData<W>,
}

/// A matrix of polynomials, kept transformed. It is immutable, `Send + Sync`, and cheap to clone.
#[derive(Clone)]
pub struct Matrix<W: Word> {
    ring: Ring<W>,
    kept: Arc<KeptMatrix>,
}

fn check_len(len: usize, expected: usize) -> Result<(), Error> {
    if len == expected { Ok(()) } else { Err(Error::ShapeMismatch { len, expected }) }
}

impl<W: Word> Ring<W> {
    fn new(len: usize, negacyclic: bool, modulus: u128, isa: Isa) -> Result<Self, Error> {
        let bits = u128::BITS - modulus.checked_sub(1).ok_or(Error::ModulusNotPositive)?.leading_zeros();
        if bits > W::BITS {
            return Err(Error::ModulusTooLarge { bits, word_bits: W::BITS });
        }
        Ok(Self { tables: Arc::new(RingTables::new(len, negacyclic, modulus, isa)?), word: PhantomData })
    }

    /// Returns the ring modulo `x^len + 1` and `modulus`, which is any number from 1 to 2^32 for `u32`, or to 2^64 for `u64`.
    ///
    /// # Errors
    /// [`Error::InvalidLength`] for 0, [`Error::ModulusNotPositive`], [`Error::ModulusTooLarge`], [`Error::TooLarge`] or
    /// [`Error::OutOfMemory`].
    ///
    /// ```
    /// use cyclotome::ring::Ring;
    /// assert!(Ring::<u64>::negacyclic(1024, 1 << 64).is_ok());
    /// assert!(Ring::<u32>::negacyclic(1024, 1 << 64).is_err());
    /// ```
    pub fn negacyclic(len: usize, modulus: u128) -> Result<Self, Error> {
        Self::new(len, true, modulus, Isa::detect())
    }

    /// Returns the ring modulo `x^len - 1` and `modulus`.
    ///
    /// # Errors
    /// Those of [`negacyclic`](Self::negacyclic).
    ///
    /// ```
    /// let mut out = [0; 3];
    /// cyclotome::ring::Ring::<u32>::cyclic(3, 10)?.matrix(&[1, 2, 3], 1, 1, 2)?.mul(&mut out, &[0, -1, 0])?;
    /// assert_eq!(out, [7, 9, 8]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn cyclic(len: usize, modulus: u128) -> Result<Self, Error> {
        Self::new(len, false, modulus, Isa::detect())
    }

    /// Returns the same ring on another backend, which its matrices then use.
    ///
    /// # Errors
    /// [`Error::UnsupportedBackend`] if the processor lacks it, or [`Error::OutOfMemory`].
    ///
    /// ```
    /// use cyclotome::{Backend, ring::Ring};
    /// assert!(Ring::<u32>::cyclic(701, 8192)?.with_backend(Backend::Portable).is_ok());
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn with_backend(&self, backend: Backend) -> Result<Self, Error> {
        Self::new(self.len(), self.tables.negacyclic, self.modulus(), Isa::new(backend)?)
    }

    /// Returns the number of terms in a polynomial, which is never 0.
    ///
    /// ```
    /// assert_eq!(cyclotome::ring::Ring::<u32>::cyclic(701, 8192)?.len(), 701);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[allow(clippy::len_without_is_empty)]
    pub fn len(&self) -> usize {
        self.tables.len
    }

    /// Returns the modulus.
    ///
    /// ```
    /// assert_eq!(cyclotome::ring::Ring::<u32>::cyclic(701, 8192)?.modulus(), 8192);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn modulus(&self) -> u128 {
        self.tables.modulus
    }

    /// Transforms a matrix, for vectors whose terms lie within `±2^(bits - 1)`, both ends included. Fewer bits never add work to a
    /// product, but the size of the matrix can go either way.
    ///
    /// `entries` are polynomials end to end, row by row. Any word counts as its residue.
    ///
    /// # Errors
    /// [`Error::ShapeMismatch`] unless there are `rows * columns` polynomials, [`Error::InvalidBits`] unless `bits` is from 1
    /// to 64, or [`Error::OutOfMemory`].
    ///
    /// ```
    /// let saber = cyclotome::ring::Ring::<u32>::negacyclic(256, 1 << 13)?;
    /// assert!(saber.matrix(&[5; 3 * 3 * 256], 3, 3, 4).is_ok());
    /// assert!(saber.matrix(&[5; 3 * 256], 3, 3, 4).is_err());
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn matrix(&self, entries: &[W], rows: usize, columns: usize, bits: u32) -> Result<Matrix<W>, Error> {
        check_len(entries.len(), rows.saturating_mul(columns).saturating_mul(self.len()))?;
        if !(1..=64).contains(&bits) {
            return Err(Error::InvalidBits { bits });
        }
        let kept = self.tables.keep(Shape { rows, columns, bits }, &|index, words| {
            words.iter_mut().zip(&entries[index * self.len()..]).for_each(|(word, &entry)| *word = entry.into());
        })?;
        Ok(Matrix { ring: self.clone(), kept: Arc::new(kept) })
    }
}

impl<W: Word> Matrix<W> {
    /// Sets `out` to the product by `vector`. Both are polynomials end to end: one for each row, and one for each column.
    /// The results are in `0..modulus`.
    ///
    /// The thread keeps its scratch, so with `std` a warm product allocates nothing, unless its transforms are so long that
    /// they invite other threads: from 2^17 terms, or above 2^15 if the length is no power of two.
    ///
    /// # Errors
    /// [`Error::ShapeMismatch`] if a slice has the wrong length, [`Error::TermOutOfRange`], or [`Error::OutOfMemory`]. `out`
    /// is then unchanged.
    ///
    /// ```
    /// use cyclotome::{Error, ring::Ring};
    /// let (matrix, mut out) = (Ring::<u64>::negacyclic(2, 100)?.matrix(&[1, 2], 1, 1, 3)?, [0; 2]);
    /// matrix.mul(&mut out, &[4, 3])?;
    /// assert_eq!(out, [98, 11]);
    /// assert_eq!(matrix.mul(&mut out, &[5, 0]), Err(Error::TermOutOfRange { bits: 3 }));
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn mul(&self, out: &mut [W], vector: &[i64]) -> Result<(), Error> {
        let tables = &self.ring.tables;
        check_len(out.len(), self.rows().saturating_mul(tables.len))?;
        check_len(vector.len(), self.columns().saturating_mul(tables.len))?;
        tables.mul(&self.kept, vector, &mut |row, residues| {
            let out = &mut out[row * tables.len..];
            multiversion!(tables.isa, out.iter_mut().zip(residues).for_each(|(out, &x)| *out = W::truncate(x)));
        })
    }

    /// Returns the number of polynomials in a product.
    ///
    /// ```
    /// assert_eq!(cyclotome::ring::Ring::<u32>::cyclic(1, 7)?.matrix(&[1; 6], 2, 3, 2)?.rows(), 2);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn rows(&self) -> usize {
        self.kept.shape.rows
    }

    /// Returns the number of polynomials in a vector.
    ///
    /// ```
    /// assert_eq!(cyclotome::ring::Ring::<u32>::cyclic(1, 7)?.matrix(&[1; 6], 2, 3, 2)?.columns(), 3);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn columns(&self) -> usize {
        self.kept.shape.columns
    }
}

impl<W: Word> fmt::Debug for Ring<W> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Ring")
            .field("len", &self.len())
            .field("modulus", &self.modulus())
            .field("negacyclic", &self.tables.negacyclic)
            .field("backend", &self.tables.isa.backend())
            .finish()
    }
}

/// Shows no entry, since those may be secret.
impl<W: Word> fmt::Debug for Matrix<W> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Matrix")
            .field("ring", &self.ring)
            .field("rows", &self.rows())
            .field("columns", &self.columns())
            .field("bits", &self.kept.shape.bits)
            .finish_non_exhaustive()
    }
}
