//! What the schedule needs from an arithmetic.
//!
//! An arithmetic keeps residues in lazy ranges of its own choosing. The *forward range* holds between forward
//! passes, and the *inverse range* between inverse passes. `mul` takes both. In a `PlainArithmetic`, the inverse
//! range lies inside the forward range. To *tighten* a value is to subtract a multiple of the prime, so that more can be
//! added to it.

pub mod float;
pub mod harvey;
pub mod madd;
pub mod montgomery;
pub mod shoup;
mod triple;
pub mod wide;

use crate::arch::lanes::Lanes;
use crate::word::Modulus;

pub type WordOf<A> = <<A as Arithmetic>::Lanes as Lanes>::Word;
pub type ResidueOf<A> = <<A as Arithmetic>::Field as PrimeField>::Residue;
pub type Vector<A> = <<A as Arithmetic>::Lanes as Lanes>::Vector;

/// A constant factor, with a companion that makes products by it cheap.
#[derive(Clone, Copy)]
pub struct Twiddle<T> {
    pub value: T,
    pub companion: T,
}

/// Single plain residues, from which the tables of a transform are made.
pub trait PrimeField: Copy {
    type Residue: Copy;
    const ONE: Self::Residue;

    fn power(self, base: Self::Residue, exponent: u64) -> Self::Residue;
}

impl PrimeField for Modulus {
    type Residue = u64;
    const ONE: u64 = 1;

    fn power(self, base: u64, exponent: u64) -> u64 {
        self.pow(base, exponent)
    }
}

/// Vectors of residues modulo one odd prime.
pub trait Arithmetic: Copy + Send + Sync + 'static {
    type Lanes: Lanes;
    type Field: PrimeField;
    const LANES: usize = <Self::Lanes as Lanes>::COUNT;
    /// Whether a sum of two products leaves the inverse range, unless it is tightened.
    const TIGHTENS_SUMS_OF_PRODUCTS: bool = false;
    /// Whether products read the companion of a twiddle. If not, tables leave it out.
    const HAS_COMPANIONS: bool = true;

    fn lanes(self) -> Self::Lanes;
    fn modulus(self) -> Self::Field;
    /// Returns a residue in the form that a twiddle's value has.
    fn encode(self, residue: ResidueOf<Self>) -> WordOf<Self>;
    /// Makes a twiddle from encoded residues in the inverse range.
    fn prepare(self, x: Vector<Self>) -> Twiddle<Vector<Self>>;
    /// Multiplies, from the forward range to the inverse range.
    fn mul(self, x: Vector<Self>, w: Twiddle<Vector<Self>>) -> Vector<Self>;
    /// Adds within the inverse range.
    fn add(self, x: Vector<Self>, y: Vector<Self>) -> Vector<Self>;
    /// Subtracts within the inverse range.
    fn sub(self, x: Vector<Self>, y: Vector<Self>) -> Vector<Self>;
    /// Returns `x + wy` and `x - wy`. For each `x`, the schedule sets `tighten` in at least one of the two layers
    /// of a pass. An arithmetic that must reduce in every layer ignores it.
    fn forward(self, x: Vector<Self>, y: Vector<Self>, w: Twiddle<Vector<Self>>, tighten: bool) -> [Vector<Self>; 2];
    /// Returns `x + y` and `w(x - y)`. The schedule sets `tighten` for every sum of sums.
    fn inverse(self, x: Vector<Self>, y: Vector<Self>, w: Twiddle<Vector<Self>>, tighten: bool) -> [Vector<Self>; 2];
    /// Takes a result of `mul` to integers in `0..p`.
    fn residue(self, x: Vector<Self>) -> Vector<Self>;

    /// Makes a twiddle with `residue` in every lane.
    #[inline(always)]
    fn constant(self, residue: ResidueOf<Self>) -> Twiddle<Vector<Self>> {
        self.prepare(self.lanes().splat(self.encode(residue)))
    }

    #[inline(always)]
    fn splat(self, w: Twiddle<WordOf<Self>>) -> Twiddle<Vector<Self>> {
        Twiddle { value: self.lanes().splat(w.value), companion: self.lanes().splat(w.companion) }
    }
}

/// An arithmetic that multiplies *leaves*: polynomials of `LEAF` words each, modulo `x^LEAF - c`.
///
/// Stopping a transform at leaves spares it every shuffle and all but one in `LEAF` of its twiddles.
pub trait LeafArithmetic: Arithmetic<Field = Modulus> {
    /// The words in a leaf: whole vectors.
    const LEAF: usize = Self::LANES;

    /// The residue that `reduce_leaf` divides its result by.
    fn leaf_divisor(self) -> u64;
    /// Takes the forward range to the range that `leaf` accepts.
    fn settle(self, x: Vector<Self>) -> Vector<Self>;
    /// Whether `leaf` takes its `a` as a forward pass leaves it, without `settle`.
    #[inline(always)]
    fn takes_unsettled(self) -> bool {
        false
    }
    /// Returns `wx` or `-wx` for a settled `x`, in the range that `leaf` accepts.
    fn wrap(self, x: Vector<Self>, w: Twiddle<Vector<Self>>, negate: bool) -> Vector<Self>;
    /// Returns the sum of `a[i] * window[LEAF + k - i]` in lane `k`, as a low and a high part.
    /// For the first vector of `ab` modulo `x^LEAF - c`, the window holds the words of `c * b`, then those of `b`, then
    /// one spare word.
    fn leaf(self, a: &[WordOf<Self>], window: &[WordOf<Self>]) -> [Vector<Self>; 2];
    /// Takes a result of `leaf` to the inverse range.
    fn reduce_leaf(self, sum: [Vector<Self>; 2]) -> Vector<Self>;
    /// Takes two's-complement integers smaller than `p` in magnitude to the forward range, with room for a product.
    fn lift(self, x: Vector<Self>) -> Vector<Self>;
}

/// An arithmetic that converts from and to plain words, and that sums products before it reduces them.
pub trait PlainArithmetic: Arithmetic<Lanes: crate::arch::lanes::ShuffleLanes> {
    /// Whether `mul` takes any word as it is.
    const MULTIPLIES_WORDS: bool;
    /// The most products in a `Sum`.
    const MOST_PRODUCTS: usize;
    /// A sum of products of *factors*, which is not yet reduced.
    type Sum: Copy;

    /// Takes any word to the inverse range.
    fn accept(self, word: Vector<Self>) -> Vector<Self>;
    /// Takes the forward range to integers in `0..p`.
    fn release(self, x: Vector<Self>) -> Vector<Self>;
    /// Multiplies any two words, to the range of a result of `mul`.
    fn mul_words(self, x: Vector<Self>, y: Vector<Self>) -> Vector<Self>;
    /// Takes two values of the forward range to `xy / lazy_divisor`, in the inverse range.
    fn mul_lazy(self, x: Vector<Self>, y: Vector<Self>) -> Vector<Self>;
    fn lazy_divisor(self) -> ResidueOf<Self>;

    fn empty_sum(self) -> Self::Sum;
    /// Adds the product of two factors.
    fn accumulate(self, sum: Self::Sum, x: Vector<Self>, y: Vector<Self>) -> Self::Sum;
    /// Takes a sum to the range of a result of `add`.
    fn total(self, sum: Self::Sum) -> Vector<Self>;

    /// Whether the prime is *tiny*: a word holds two products of values of the inverse range, plus one such value.
    #[inline(always)]
    fn is_tiny(self) -> bool {
        false
    }

    /// Multiplies two values of the inverse range to a plain word, without a reduction. The prime must be tiny.
    #[inline(always)]
    fn mul_tiny(self, _: Vector<Self>, _: Vector<Self>) -> Vector<Self> {
        unreachable!("no prime of this arithmetic is tiny")
    }

    /// Takes any word to a factor.
    #[inline(always)]
    fn factor_of_word(self, word: Vector<Self>) -> Vector<Self> {
        if Self::MULTIPLIES_WORDS { word } else { self.accept(word) }
    }

    /// Takes the forward range to a factor.
    #[inline(always)]
    fn factor_of_lazy(self, x: Vector<Self>) -> Vector<Self> {
        x
    }
}
