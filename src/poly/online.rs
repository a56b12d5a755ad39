//! The online product modulo a word.

use crate::polynomial::algebra::Algebra;
use crate::polynomial::newton::online::Online;
use crate::{Context, Error, Word};
use core::fmt;

/// The product of two series whose terms come one at a time, so that later terms may depend on the product.
///
/// A term takes O(log² n) time on average. Some take as long as a whole product.
///
/// ```
/// // Each Catalan number is the last term of the square of those before it.
/// let (mut square, mut catalan) = (cyclotome::poly::OnlineProduct::new(998_244_353u32)?, 1);
/// for _ in 0..5 {
///     catalan = square.push(catalan, catalan)?;
/// }
/// assert_eq!(catalan, 42);
/// # Ok::<(), cyclotome::Error>(())
/// ```
#[derive(Clone)]
pub struct OnlineProduct<W: Word> {
    terms: Online<W>,
    modulus: W,
}

impl<W: Word> OnlineProduct<W> {
    /// Starts a product, under any modulus.
    ///
    /// # Errors
    /// [`Error::ModulusNotPositive`].
    ///
    /// ```
    /// assert!(cyclotome::poly::OnlineProduct::new(0u32).is_err());
    /// ```
    pub fn new(modulus: W) -> Result<Self, Error> {
        if modulus == W::default() {
            Err(Error::ModulusNotPositive)
        } else {
            Ok(Self { terms: Online::default(), modulus })
        }
    }

    /// Takes the next term of each factor, and returns the term of that degree in the product. Any word counts as its residue.
    ///
    /// # Errors
    /// [`Error::TooLarge`] or [`Error::OutOfMemory`]. The terms are then not taken.
    ///
    /// ```
    /// let mut product = cyclotome::poly::OnlineProduct::new(100u32)?;
    /// assert_eq!((product.push(2, 3)?, product.push(4, 5)?), (6, 22));
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn push(&mut self, a: W, b: W) -> Result<W, Error> {
        Context::with_local(|context| context.poly_push(self, a, b))
    }
}

impl<W: Word> fmt::Debug for OnlineProduct<W> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "OnlineProduct of {} terms modulo {:?}", self.terms.a.len(), self.modulus)
    }
}

impl Context {
    /// [`OnlineProduct::push`], in this context.
    ///
    /// # Errors
    /// Those of [`OnlineProduct::push`], or [`Error::MemoryLimit`].
    ///
    /// ```
    /// let mut product = cyclotome::poly::OnlineProduct::new(100u32)?;
    /// assert_eq!(cyclotome::Context::new().poly_push(&mut product, 2, 3), Ok(6));
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn poly_push<W: Word>(&mut self, product: &mut OnlineProduct<W>, a: W, b: W) -> Result<W, Error> {
        let algebra = &mut Algebra::new(self, product.modulus, product.terms.a.len() + 1)?;
        product.terms.push(algebra, a, b)
    }
}
