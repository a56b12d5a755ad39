//! All that the choice of a route may know of a product.

use super::part::{Selection, Wrap};
use crate::arch::isa::{Isa, multiversion};
use crate::engine::array::{Array, Domain};
use crate::engine::kept::Demand;
use crate::number::Integer;

/// The measures of an operand.
#[derive(Clone, Copy, Debug)]
pub struct Extent {
    pub len: usize,
    /// Every term is below 2^`bits` in magnitude, except that a negative word may be exactly -2^`bits`.
    pub bits: u64,
    /// Whether some term may be negative.
    pub negative: bool,
    /// A bound on the count of terms that are not zero.
    pub nonzero: usize,
    /// A bound on the limbs of all terms together.
    pub limbs: u64,
}

impl Extent {
    /// An operand of which any term may be as large as any other.
    #[inline]
    pub fn even(len: usize, bits: u64, negative: bool) -> Self {
        Self { len, bits, negative, nonzero: len, limbs: (len as u64).saturating_mul(bits.div_ceil(64)) }
    }

    /// Measures terms of at most one limb.
    #[inline(always)]
    pub fn of_words(isa: Isa, array: Array) -> Self {
        #[cfg_attr(on_demand, inline)]
        fn in_vectors(isa: Isa, array: Array) -> (u64, bool) {
            multiversion!(isa, array.bits())
        }
        let (bits, negative) = if array.len < 8 { array.bits() } else { in_vectors(isa, array) };
        Self::even(array.len, bits, negative)
    }

    /// Measures terms of any size.
    pub fn of<T: Integer>(values: &[T]) -> Self {
        let mut extent = Self { len: values.len(), bits: 0, negative: false, nonzero: 0, limbs: 0 };
        for value in values {
            let bits = T::bit_length(value);
            (extent.bits, extent.negative) = (extent.bits.max(bits), extent.negative | T::negative(value));
            (extent.nonzero, extent.limbs) = (extent.nonzero + (bits > 0) as usize, extent.limbs + bits.div_ceil(64));
        }
        extent
    }
}

/// What the operands are held as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// Arrays of at most one limb to a term.
    Words,
    /// Arrays of whole limbs.
    Limbs,
    /// Values of any size, which become tables unless the product is taken apart.
    Loose,
}

/// Where a method writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Destination {
    /// Into the result itself, whose coefficients have this many bytes.
    Result(usize),
    /// Into a buffer with this many limbs to a coefficient, from which they are checked and converted.
    Buffer(usize),
}

/// A product, without its values.
#[derive(Clone, Debug)]
pub struct Description {
    pub a: Extent,
    pub b: Extent,
    /// Whether both operands are the same terms.
    pub square: bool,
    pub form: Form,
    pub domain: Domain,
    /// Whether the modulus is known to be prime.
    pub prime: bool,
    pub selection: Selection,
    pub destination: Destination,
}

/// A `b` such that any sum of `terms` products of magnitudes up to 2^`a_bits` and 2^`b_bits` is below 2^`b`.
#[inline]
pub fn sum_bits(a_bits: u64, b_bits: u64, terms: usize) -> u64 {
    a_bits + b_bits + u64::from(usize::BITS - terms.leading_zeros())
}

impl Description {
    /// The longer operand and the shorter.
    #[inline]
    pub fn sorted(&self) -> [Extent; 2] {
        if self.a.len < self.b.len { [self.b, self.a] } else { [self.a, self.b] }
    }

    /// What this product asks of a kept transform of its second operand.
    #[inline]
    pub fn demand(&self) -> Demand {
        let cycle = self.selection.wrap.map(|_| self.selection.len);
        Demand { len: self.a.len, bits: self.domain.centred_bits(self.a.bits), cycle, products: 1 }
    }

    /// The bytes of a coefficient that a method writes.
    #[inline]
    pub fn out_size(&self) -> usize {
        match self.destination {
            Destination::Result(size) => size,
            Destination::Buffer(width) => 8 * width,
        }
    }

    /// A `b` such that every exact coefficient of the result is below 2^`b` in magnitude.
    #[inline]
    pub fn result_bits(&self) -> u64 {
        sum_bits(self.a.bits, self.b.bits, self.selection.terms(self.a.len, self.b.len))
    }

    /// Whether every exact coefficient of the result is sure to fit the primitive type `Out`.
    #[inline]
    pub fn fits<Out: Integer>(&self) -> bool {
        let negative = self.a.negative || self.b.negative || self.selection.wrap == Some(Wrap::Negating);
        self.result_bits() + Out::SIGNED as u64 <= 8 * size_of::<Out>() as u64 && (Out::SIGNED || !negative)
    }
}
