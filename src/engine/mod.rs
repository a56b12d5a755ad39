//! Products by transforms modulo several primes: plan, pack, forward, multiply, inverse, reconstruct, emit.
//!
//! Integers and polynomials differ only in their `Source` and `Sink`.

pub mod context;
pub mod layout;
mod pipeline;
pub mod plan;
pub mod primes;
pub mod reconstruct;
mod stages;
#[cfg(test)]
pub mod tests;

pub use pipeline::{Operand, Spectrum};

use core::ops::Range;
use layout::MARGIN;
use reconstruct::Target;

/// An operand, as coefficients that are each cut into one to four signed pieces smaller than every prime.
pub trait Source: Sync {
    fn len(&self) -> usize;
    fn pieces(&self) -> usize;
    /// Each piece has 2 to this power times the weight of the one before.
    fn piece_bits(&self) -> u32;
    /// Writes piece `j` of the `i`th coefficient of `range` to `planes[j * stride + i]`.
    fn read(&self, range: Range<usize>, planes: &mut [i64], stride: usize);
}

/// Consecutive coefficients of a product, as `count` planes of `len` digits with free margins.
pub struct Digits<'a> {
    /// There is room for one plane more.
    pub planes: &'a mut [i64],
    pub stride: usize,
    pub count: usize,
    pub len: usize,
}

impl Digits<'_> {
    #[inline(always)]
    pub fn plane(&self, index: usize) -> &[i64] {
        &self.planes[index * self.stride + MARGIN..][..self.len]
    }
}

/// Turns the coefficients of a product into its result. Segments of the result are written in any order, and then
/// settled in order.
pub trait Sink: Sync {
    type Item: Send;
    /// What a segment leaves for those after it.
    type Carry: Default + Send;

    fn target(&self) -> Target;
    /// The items that this many coefficients fill.
    fn items(&self, coefficients: usize) -> usize {
        coefficients
    }
    /// Writes the next coefficients of a segment.
    fn emit(&self, digits: Digits, out: &mut [Self::Item], carry: &mut Self::Carry);
    /// Takes `earlier` through the `items` of a segment, and joins it to that segment's own `carry`.
    fn pass_through(&self, earlier: Self::Carry, items: &mut [Self::Item], carry: &mut Self::Carry);
}

/// Settles the carries of consecutive segments, each given with the count of coefficients up to its end.
fn settle<S: Sink>(sink: &S, out: &mut [S::Item], carries: impl Iterator<Item = (usize, S::Carry)>) -> S::Carry {
    let (mut start, mut earlier) = (0, S::Carry::default());
    for (end, mut carry) in carries {
        let end = sink.items(end).min(out.len());
        sink.pass_through(earlier, &mut out[start..end], &mut carry);
        (start, earlier) = (end, carry);
    }
    earlier
}
