//! The products that Newton iterations and trees stand on.

use crate::word::Modulus;
use alloc::{boxed::Box, vec::Vec};

/// The shortest cyclic product: two of the widest vectors.
pub const MIN_LEN: usize = 32;

/// Multiplies up to `len` residues by a fixed factor, modulo `x^len - 1`.
pub type Cyclic<'a, W> = Box<dyn Fn(&[W]) -> Vec<W> + 'a>;

/// Products of polynomials of residues.
pub trait Convolver<W> {
    fn modulus(&self) -> Modulus;
    /// The whole product.
    fn mul(&self, a: &[W], b: &[W]) -> Vec<W>;
    /// Transforms a factor of up to `len` terms, a power of two from `MIN_LEN` up.
    fn cyclic<'a>(&'a self, factor: &'a [W], len: usize) -> Cyclic<'a, W>;
}
