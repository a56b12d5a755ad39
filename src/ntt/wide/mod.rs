//! Plans modulo a prime of several limbs.

mod apply;
mod vectors;

use crate::arch::isa::Isa;
use crate::transform::{Makers, Tables, spec::Spec, wide::Root};
use crate::word::wide;
use crate::{Backend, Error, prime};
use alloc::sync::Arc;
use core::fmt;

/// A transform of one length, a power of two, modulo one odd prime that fits `N` limbs, from 2 to 6. It is immutable,
/// `Send + Sync`, and cheap to clone.
///
/// Limbs run from least significant to most. As with [`Plan`](super::Plan), any number counts as its residue, results
/// are in `0..prime`, methods work in place, and no branch or address depends on the data, on the targets that the
/// [guide](crate::guide::transforms) names.
///
/// ```
/// let plan = cyclotome::ntt::WidePlan::bn254(4)?;
/// let [mut a, mut b] = [[1, 2, 0, 0], [3, 4, 0, 0]].map(|terms| terms.map(|term| [term, 0, 0, 0]));
/// plan.forward(&mut a);
/// plan.forward(&mut b);
/// plan.pointwise_mul(&mut a, &b);
/// plan.inverse(&mut a);
/// assert_eq!(a, [3, 10, 8, 0].map(|term| [term, 0, 0, 0]));
/// # Ok::<(), cyclotome::Error>(())
/// ```
///
/// # Montgomery form
/// Field libraries such as arkworks keep `aR` in place of `a`, for `R = 2^(64 N)`. Transforms are linear, so such limbs
/// go through [`forward`](Self::forward) and [`inverse`](Self::inverse) as they are, and come out in the same form.
///
/// Pointwise products are plain ones. With one factor in Montgomery form and one plain, the product is in Montgomery
/// form. With both in that form it is `abR^2`, which is `R` times too large: convert one factor first, or multiply in
/// the field library. The prime, the root and a shift are always plain.
#[derive(Clone)]
pub struct WidePlan<const N: usize>(Arc<Tables<[u64; N]>>);

impl<const N: usize> WidePlan<N> {
    fn new(len: usize, negacyclic: bool, prime: [u64; N], root: Root<N>) -> Result<Self, Error> {
        const { wide::check_limbs(N) };
        Tables::new(Spec::of_limbs(len, negacyclic, prime, root)?, Makers::of_limbs()).map(Self::sharing)
    }

    fn sharing(tables: Tables<[u64; N]>) -> Self {
        Self(Arc::new(tables))
    }

    /// Plans for polynomials modulo `x^len - 1`. [`forward`](Self::forward) leaves `A(w^k)` at index `k`.
    ///
    /// The root `w` is `g^((prime - 1) / len)`, for the least `g` that is no `q`-th power for any prime `q` below 4096 that
    /// divides `prime - 1`. That is nearly always the least primitive root, and it is for BN254 and BLS12-381.
    ///
    /// # Errors
    /// [`Error::InvalidLength`] unless `len` is a power of two, [`Error::NotOddPrime`] unless the modulus passes
    /// [`prime::is_wide_prime`] and is odd, [`Error::TooFewRoots`] unless `len` divides `prime - 1`, or [`Error::TooLarge`].
    ///
    /// ```
    /// use cyclotome::ntt::WidePlan;
    /// assert_eq!(WidePlan::cyclic(4, [17, 0])?.root(), [13, 0]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn cyclic(len: usize, prime: [u64; N]) -> Result<Self, Error> {
        Self::new(len, false, prime, Root::Usual)
    }

    /// Plans for polynomials modulo `x^len + 1`. [`forward`](Self::forward) leaves `A(z^(2k + 1))` at index `k`, where `z` is
    /// the root that [`cyclic`](Self::cyclic) takes for `2 * len`.
    ///
    /// # Errors
    /// Those of [`cyclic`](Self::cyclic), but `2 * len` must divide `prime - 1`.
    ///
    /// ```
    /// use cyclotome::ntt::WidePlan;
    /// assert_eq!(WidePlan::negacyclic(4, [17, 0])?.root(), [9, 0]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn negacyclic(len: usize, prime: [u64; N]) -> Result<Self, Error> {
        Self::new(len, true, prime, Root::Usual)
    }

    /// As [`cyclic`](Self::cyclic), with a root of unity of order `len`. The root is a plain residue.
    ///
    /// # Errors
    /// Those of [`cyclic`](Self::cyclic), or [`Error::WrongWideRoot`].
    ///
    /// ```
    /// use cyclotome::ntt::WidePlan;
    /// assert_eq!(WidePlan::cyclic_with_root(4, [17, 0], [4, 0])?.root(), [4, 0]);
    /// assert!(WidePlan::cyclic_with_root(4, [17, 0], [2, 0]).is_err());
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn cyclic_with_root(len: usize, prime: [u64; N], root: [u64; N]) -> Result<Self, Error> {
        Self::new(len, false, prime, Root::Given(root))
    }

    /// As [`negacyclic`](Self::negacyclic), with a root of unity of order `2 * len`. The root is a plain residue.
    ///
    /// # Errors
    /// Those of [`negacyclic`](Self::negacyclic), or [`Error::WrongWideRoot`].
    ///
    /// ```
    /// use cyclotome::ntt::WidePlan;
    /// assert_eq!(WidePlan::negacyclic_with_root(4, [17, 0], [2, 0])?.len(), 4);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn negacyclic_with_root(len: usize, prime: [u64; N], root: [u64; N]) -> Result<Self, Error> {
        Self::new(len, true, prime, Root::Given(root))
    }

    /// Returns a plan that transforms `A(shift * x)`: it evaluates on a coset. The inverse undoes the shift, which is a
    /// plain residue. It replaces any shift that this plan has.
    ///
    /// # Errors
    /// [`Error::ZeroShift`].
    ///
    /// ```
    /// use cyclotome::ntt::WidePlan;
    /// let mut a = [[0, 0], [1, 0]];
    /// WidePlan::cyclic(2, [17, 0])?.with_shift([3, 0])?.forward(&mut a);
    /// assert_eq!(a, [[3, 0], [14, 0]]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn with_shift(&self, shift: [u64; N]) -> Result<Self, Error> {
        self.0.with_shift(shift).map(Self::sharing)
    }

    /// Returns the same transform on another backend. All but [`Backend::Avx512Ifma`] work on scalar limbs.
    ///
    /// # Errors
    /// [`Error::UnsupportedBackend`] if the processor lacks it.
    ///
    /// ```
    /// use cyclotome::{Backend, ntt::WidePlan};
    /// assert!(WidePlan::cyclic(4, [17, 0])?.with_backend(Backend::Portable).is_ok());
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn with_backend(&self, backend: Backend) -> Result<Self, Error> {
        self.0.with_isa(Isa::new(backend)?).map(Self::sharing)
    }

    /// Returns the number of coefficients, which is never 0.
    ///
    /// ```
    /// use cyclotome::ntt::WidePlan;
    /// assert_eq!(WidePlan::cyclic(4, [17, 0])?.len(), 4);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[allow(clippy::len_without_is_empty)]
    pub fn len(&self) -> usize {
        self.0.spec.len
    }

    /// Returns the length of the blocks that the transform stops at, which is always 1.
    ///
    /// ```
    /// use cyclotome::ntt::WidePlan;
    /// assert_eq!(WidePlan::cyclic(4, [17, 0])?.block_len(), 1);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn block_len(&self) -> usize {
        1
    }

    /// Returns the prime.
    ///
    /// ```
    /// use cyclotome::ntt::WidePlan;
    /// assert_eq!(WidePlan::cyclic(4, [17, 0])?.prime(), [17, 0]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn prime(&self) -> [u64; N] {
        self.0.spec.prime.value
    }

    /// Returns the root of unity, as a plain residue.
    ///
    /// ```
    /// use cyclotome::ntt::WidePlan;
    /// assert_eq!(WidePlan::cyclic(2, [17, 0])?.root(), [16, 0]);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn root(&self) -> [u64; N] {
        self.0.spec.root
    }
}

// Inline, so that only a crate that calls them compiles the kernels.
impl WidePlan<4> {
    /// Returns the cyclic plan modulo [`prime::BN254`], for up to 2^28 points. Its root is `5^((p - 1) / len)`, as in arkworks.
    ///
    /// # Errors
    /// [`Error::InvalidLength`] unless `len` is a power of two, or [`Error::TooFewRoots`].
    ///
    /// ```
    /// let plan = cyclotome::ntt::WidePlan::bn254(1024)?;
    /// assert_eq!(plan.prime(), cyclotome::prime::BN254);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[inline]
    pub fn bn254(len: usize) -> Result<Self, Error> {
        Self::new(len, false, prime::BN254, Root::From(5))
    }

    /// Returns the cyclic plan modulo [`prime::BLS12_381`], for up to 2^32 points. Its root is `7^((p - 1) / len)`, as in arkworks.
    ///
    /// # Errors
    /// [`Error::InvalidLength`] unless `len` is a power of two, or [`Error::TooFewRoots`].
    ///
    /// ```
    /// let plan = cyclotome::ntt::WidePlan::bls12_381(1024)?;
    /// assert_eq!(plan.prime(), cyclotome::prime::BLS12_381);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    #[inline]
    pub fn bls12_381(len: usize) -> Result<Self, Error> {
        Self::new(len, false, prime::BLS12_381, Root::From(7))
    }
}

impl<const N: usize> fmt::Debug for WidePlan<N> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let spec = &self.0.spec;
        formatter
            .debug_struct("WidePlan")
            .field("len", &spec.len)
            .field("prime", &spec.prime.value)
            .field("root", &spec.root)
            .field("negacyclic", &spec.negacyclic)
            .field("shift", &spec.shift)
            .field("backend", &spec.isa.backend())
            .finish()
    }
}
