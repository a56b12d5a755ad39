//! Number-theoretic transforms with the caller's own prime, root and order: [`Plan`] for primes below 2^64, and
//! [`WidePlan`] for primes of 2 to 6 limbs.
//!
//! Every method takes any word as its residue, and leaves residues in `0..prime`. If the length is a power of two,
//! methods work in place, allocate only where they say so or to invite other threads, and no branch or address depends
//! on the data. The [guide](crate::guide::transforms) explains the method, and names the targets on which that is checked.
//! [Another](crate::guide::lattices) lists the work between transforms.

mod apply;
mod columns;
mod vectors;
mod wide;

pub use wide::WidePlan;

use crate::arch::isa::Isa;
use crate::transform::{Makers, Tables, spec::Spec};
use crate::{Backend, Error, Word, prime};
use alloc::sync::Arc;
use core::fmt;

/// A transform of one length modulo one prime. It is immutable, `Send + Sync`, and cheap to clone.
///
/// ```
/// let plan = cyclotome::ntt::Plan::<u32>::negacyclic(4, 17)?;
/// let (mut a, mut b) = ([4, 3, 5, 6], [0, 1, 0, 0]);
/// plan.forward(&mut a);
/// plan.forward(&mut b);
/// plan.pointwise_mul(&mut a, &b);
/// plan.inverse(&mut a);
/// assert_eq!(a, [17 - 6, 4, 3, 5]);
/// # Ok::<(), cyclotome::Error>(())
/// ```
#[derive(Clone)]
pub struct Plan<W: Word>(Arc<Tables<W>>);

impl<W: Word> Plan<W> {
    fn new(len: usize, block: Option<usize>, prime: W, root: Option<W>) -> Result<Self, Error> {
        Tables::new(Spec::of_word(len, block, prime.into(), root.map(Into::into))?, Makers::of_word())
            .map(Self::sharing)
    }

    fn sharing(tables: Tables<W>) -> Self {
        Self(Arc::new(tables))
    }

    /// Plans for polynomials modulo `x^len - 1`. [`forward`](Self::forward) leaves `A(w^k)` at index `k`, where `w` is
    /// [`prime::root_of_unity`] of order `len`.
    ///
    /// # Errors
    /// [`Error::NotPrime`], [`Error::InvalidLength`] for 0, or [`Error::NoRootOfUnity`] unless `len` divides
    /// `prime - 1`.
    ///
    /// ```
    /// assert_eq!(cyclotome::ntt::Plan::<u32>::cyclic(4, 17)?.root(), 13);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn cyclic(len: usize, prime: W) -> Result<Self, Error> {
        Self::new(len, None, prime, None)
    }

    /// Plans for polynomials modulo `x^len + 1`. [`forward`](Self::forward) leaves `A(z^(2k + 1))` at index `k`, where
    /// `z` is [`prime::root_of_unity`] of order `2 * len`.
    ///
    /// # Errors
    /// As [`cyclic`](Self::cyclic), but `2 * len` must divide `prime - 1`.
    ///
    /// ```
    /// assert_eq!(cyclotome::ntt::Plan::<u32>::negacyclic(4, 17)?.root(), 9);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn negacyclic(len: usize, prime: W) -> Result<Self, Error> {
        Self::new(len, Some(1), prime, None)
    }

    /// Plans for polynomials modulo `x^len + 1`, when the prime has too few roots for [`negacyclic`](Self::negacyclic).
    ///
    /// The transform stops at blocks of `block` coefficients: block `k` is the polynomial modulo
    /// `x^block - z^(2 reverse(k) + 1)`, where `z` has order `2 * len / block` and `reverse` reverses bits.
    /// [`pointwise_mul`](Self::pointwise_mul) multiplies such blocks, so they keep that order under
    /// [`forward`](Self::forward) too, unless `block` is 1.
    ///
    /// # Errors
    /// [`Error::NotPrime`], [`Error::NoRootOfUnity`], or [`Error::InvalidLength`] unless `len` and `block` are powers
    /// of two and `block` is at most `len` and 256.
    ///
    /// ```
    /// use cyclotome::ntt::Plan;
    /// assert!(Plan::<u32>::negacyclic(512, 3329).is_err());
    /// assert_eq!(Plan::<u32>::incomplete(512, 4, 3329)?.block_len(), 4);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn incomplete(len: usize, block: usize, prime: W) -> Result<Self, Error> {
        Self::new(len, Some(block), prime, None)
    }

    /// As [`cyclic`](Self::cyclic), with a root of unity of order `len`.
    ///
    /// # Errors
    /// The errors of the form without a root, or [`Error::WrongRootOrder`].
    ///
    /// ```
    /// assert_eq!(cyclotome::ntt::Plan::<u32>::cyclic_with_root(4, 17, 4)?.root(), 4);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn cyclic_with_root(len: usize, prime: W, root: W) -> Result<Self, Error> {
        Self::new(len, None, prime, Some(root))
    }

    /// As [`negacyclic`](Self::negacyclic), with a root of unity of order `2 * len`.
    ///
    /// # Errors
    /// The errors of the form without a root, or [`Error::WrongRootOrder`].
    ///
    /// ```
    /// assert!(cyclotome::ntt::Plan::<u32>::negacyclic_with_root(4, 17, 2).is_ok());
    /// ```
    pub fn negacyclic_with_root(len: usize, prime: W, root: W) -> Result<Self, Error> {
        Self::new(len, Some(1), prime, Some(root))
    }

    /// As [`incomplete`](Self::incomplete), with a root of unity of order `2 * len / block`.
    ///
    /// # Errors
    /// The errors of the form without a root, or [`Error::WrongRootOrder`].
    ///
    /// ```
    /// assert!(cyclotome::ntt::Plan::<u32>::incomplete_with_root(256, 2, 3329, 17).is_ok());
    /// ```
    pub fn incomplete_with_root(len: usize, block: usize, prime: W, root: W) -> Result<Self, Error> {
        Self::new(len, Some(block), prime, Some(root))
    }

    /// Returns a plan that transforms `A(shift * x)`: it evaluates on a coset. The inverse undoes the shift. It replaces
    /// any shift that this plan has.
    ///
    /// # Errors
    /// [`Error::ZeroShift`] or [`Error::OutOfMemory`].
    ///
    /// ```
    /// let mut a = [0, 1];
    /// cyclotome::ntt::Plan::<u32>::cyclic(2, 17)?.with_shift(3)?.forward(&mut a);
    /// assert_eq!(a, [3, 14]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn with_shift(&self, shift: W) -> Result<Self, Error> {
        self.0.with_shift(shift.into()).map(Self::sharing)
    }

    /// Returns the same transform on another backend.
    ///
    /// # Errors
    /// [`Error::UnsupportedBackend`] if the processor lacks it.
    ///
    /// ```
    /// use cyclotome::{Backend, ntt::Plan};
    /// assert!(Plan::ml_kem().with_backend(Backend::Portable).is_ok());
    /// ```
    pub fn with_backend(&self, backend: Backend) -> Result<Self, Error> {
        self.0.with_isa(Isa::new(backend)?).map(Self::sharing)
    }

    /// Returns the number of coefficients, which is never 0.
    ///
    /// ```
    /// assert_eq!(cyclotome::ntt::Plan::ml_kem().len(), 256);
    /// ```
    #[allow(clippy::len_without_is_empty)]
    pub fn len(&self) -> usize {
        self.0.spec.len
    }

    /// Returns the length of the blocks that the transform stops at: 1 unless it is incomplete.
    ///
    /// ```
    /// assert_eq!(cyclotome::ntt::Plan::ml_kem().block_len(), 2);
    /// ```
    pub fn block_len(&self) -> usize {
        self.0.spec.block
    }

    /// Returns the prime.
    ///
    /// ```
    /// assert_eq!(cyclotome::ntt::Plan::ml_kem().prime(), 3329);
    /// ```
    pub fn prime(&self) -> W {
        W::truncate(self.0.spec.prime.value)
    }

    /// Returns the root of unity.
    ///
    /// ```
    /// assert_eq!(cyclotome::ntt::Plan::ml_dsa().root(), 1753);
    /// ```
    pub fn root(&self) -> W {
        W::truncate(self.0.spec.root)
    }
}

// Inline, so that only a crate that calls them compiles the kernels.
impl Plan<u32> {
    #[inline]
    fn standard<const PRIME: u32>(block: usize, root: u64) -> Self {
        const { assert!(PRIME < 1 << 30) };
        let tables = Tables::new(Spec::of_standard::<PRIME>(block, root), Makers::of_small_prime());
        Self::sharing(crate::error::or_panic(tables))
    }

    /// Returns the plan of ML-KEM. [`forward_bit_reversed`](Self::forward_bit_reversed), its inverse and
    /// [`pointwise_mul`](Self::pointwise_mul) are `NTT`, `NTT^-1` and `MultiplyNTTs` of FIPS 203.
    ///
    /// ```
    /// let mut a = [0; 256];
    /// a[2] = 1;
    /// cyclotome::ntt::Plan::ml_kem().forward_bit_reversed(&mut a);
    /// assert_eq!(a[..4], [17, 0, 3329 - 17, 0]);
    /// ```
    #[inline]
    pub fn ml_kem() -> Self {
        Self::standard::<{ prime::ML_KEM }>(2, 17)
    }

    /// Returns the plan of ML-DSA. [`forward_bit_reversed`](Self::forward_bit_reversed), its inverse and
    /// [`pointwise_mul`](Self::pointwise_mul) are `NTT`, `NTT^-1` and `MultiplyNTT` of FIPS 204.
    ///
    /// ```
    /// let mut a = [0; 256];
    /// a[1] = 1;
    /// cyclotome::ntt::Plan::ml_dsa().forward_bit_reversed(&mut a);
    /// assert_eq!(a[..2], [1753, 8_380_417 - 1753]);
    /// ```
    #[inline]
    pub fn ml_dsa() -> Self {
        Self::standard::<{ prime::ML_DSA }>(1, 1753)
    }
}

impl<W: Word> fmt::Debug for Plan<W> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let spec = &self.0.spec;
        formatter
            .debug_struct("Plan")
            .field("len", &spec.len)
            .field("prime", &spec.prime.value)
            .field("root", &spec.root)
            .field("negacyclic", &spec.negacyclic)
            .field("block_len", &spec.block)
            .field("shift", &spec.shift)
            .field("backend", &spec.isa.backend())
            .finish()
    }
}
