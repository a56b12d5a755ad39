//! Vectors of words, behind traits that each instruction set implements.
//!
//! A value of a `Lanes` type is a token: it exists only if the processor has its instructions.

use crate::word::Unsigned;

/// Compiles `$body`, and all that inlines into it, for the instruction set of `$lanes`.
macro_rules! vectorize {
    ($lanes:expr, $body:expr) => {
        $lanes.vectorize(
            #[inline(always)]
            || $body,
        )
    };
}
pub(crate) use vectorize;

/// Evaluates `$body` in place, for a function that is inlined into `vectorize!`. A debug build calls one copy instead:
/// with its assertions, a copy at each use would add minutes to the build. That copy is a closure, so `$body` must not
/// leave by `return` or `?`.
macro_rules! inline_in_release {
    ($lanes:expr, $body:expr) => {{
        #[cfg(debug_assertions)]
        let result = $crate::arch::lanes::out_of_line(|| $crate::arch::lanes::vectorize!($lanes, $body));
        #[cfg(not(debug_assertions))]
        let result = $body;
        result
    }};
}
pub(crate) use inline_in_release;

#[cfg(debug_assertions)]
#[inline(never)]
pub fn out_of_line<R>(body: impl FnOnce() -> R) -> R {
    body()
}

/// The most lanes that any vector has.
pub const MAX_LANES: usize = 16;

/// What one lane is in memory: a machine word, or the limbs of a wide residue.
pub trait LaneWord: Copy + Send + Sync + 'static {
    /// Whether the word has several limbs.
    const IS_WIDE: bool = core::mem::size_of::<Self>() > 8;

    fn zero() -> Self;
}

impl<W: Unsigned> LaneWord for W {
    #[inline(always)]
    fn zero() -> W {
        W::default()
    }
}

/// What every vector can do. Sums and differences wrap.
pub trait Lanes: Copy + Send + Sync + 'static {
    type Word: LaneWord;
    type Vector: Copy;
    const COUNT: usize;

    /// Calls `body` with this instruction set enabled.
    fn vectorize<R>(self, body: impl FnOnce() -> R) -> R;
    fn splat(self, word: Self::Word) -> Self::Vector;
    /// Reads the first `COUNT` words.
    fn load(self, words: &[Self::Word]) -> Self::Vector;
    /// Writes the first `COUNT` words.
    fn store(self, words: &mut [Self::Word], x: Self::Vector);
    fn add(self, x: Self::Vector, y: Self::Vector) -> Self::Vector;
    fn sub(self, x: Self::Vector, y: Self::Vector) -> Self::Vector;
    /// Takes `0..2 * bound` to `0..bound`, for a bound of at most half the word's range.
    fn reduce_once(self, x: Self::Vector, bound: Self::Vector) -> Self::Vector;
    /// Whether no lane exceeds `limit`. Assertions use this.
    fn at_most(self, x: Self::Vector, limit: Self::Word) -> bool;
}

/// The two halves of an integer product.
pub trait IntegerLanes: Lanes {
    fn mul_low(self, x: Self::Vector, y: Self::Vector) -> Self::Vector;
    fn mul_high(self, x: Self::Vector, y: Self::Vector) -> Self::Vector;
    /// Returns `x - y`, plus `modulus` where that borrows.
    fn sub_mod(self, x: Self::Vector, y: Self::Vector, modulus: Self::Vector) -> Self::Vector;

    /// Returns `mul_high` or up to 2 less, or `None` on lanes where that would not be much cheaper.
    #[inline(always)]
    fn rough_mul_high(self, _: Self::Vector, _: Self::Vector) -> Option<Self::Vector> {
        None
    }

    /// Given `x`, `y` and a quotient whose product by 2^64 - 2^32 + 1 has the same low word as `xy`, returns the high
    /// words of both products, or both plus 1. Returns `None` on lanes where that would not be much cheaper
    /// than two calls of `mul_high`.
    #[inline(always)]
    fn goldilocks_high_words(self, _: Self::Vector, _: Self::Vector, _: Self::Vector) -> Option<[Self::Vector; 2]> {
        None
    }
}

/// Sums of products in double words.
pub trait SumLanes: IntegerLanes {
    type Sum: Copy;

    fn zero_sum(self) -> Self::Sum;
    /// Adds `factor * words[i]` to lane `i`. There must be `COUNT + 1` words.
    fn add_products(self, sum: Self::Sum, factor: Self::Word, words: &[Self::Word]) -> Self::Sum;
    /// Returns each low word plus `radix` times its high word.
    fn fold_sum(self, sum: Self::Sum, radix: Self::Word) -> Self::Sum;
    /// Returns the low words and the high words.
    fn halves(self, sum: Self::Sum) -> [Self::Vector; 2];
}

/// Moves between lanes, for the layers of a transform that lie inside one vector.
pub trait ShuffleLanes: Lanes {
    /// Returns `x0 y0 x1 y1 ...` in two vectors.
    fn zip(self, x: Self::Vector, y: Self::Vector) -> [Self::Vector; 2];
    /// Undoes `zip`.
    fn unzip(self, x: Self::Vector, y: Self::Vector) -> [Self::Vector; 2];
    /// Fills a vector with copies of 2, 4, ... or `COUNT` words.
    fn repeat(self, words: &[Self::Word]) -> Self::Vector;
}

/// Words read as `f64`. Each operation rounds once, to nearest.
pub trait FloatLanes: Lanes<Word = u64> {
    fn float_add(self, x: Self::Vector, y: Self::Vector) -> Self::Vector;
    fn float_sub(self, x: Self::Vector, y: Self::Vector) -> Self::Vector;
    fn float_mul(self, x: Self::Vector, y: Self::Vector) -> Self::Vector;
    /// `x * y + z`
    fn mul_add(self, x: Self::Vector, y: Self::Vector, z: Self::Vector) -> Self::Vector;
    /// `x * y - z`
    fn mul_sub(self, x: Self::Vector, y: Self::Vector, z: Self::Vector) -> Self::Vector;
    /// `z - x * y`
    fn neg_mul_add(self, x: Self::Vector, y: Self::Vector, z: Self::Vector) -> Self::Vector;
    /// The low word of the product of two integers.
    fn wrapping_mul(self, x: Self::Vector, y: Self::Vector) -> Self::Vector;
    /// Keeps the bits that are set in `mask`.
    fn masked(self, x: Self::Vector, mask: u64) -> Self::Vector;
    /// Returns the low and the high 32 bits of each word, as integers.
    fn split_words(self, x: Self::Vector) -> [Self::Vector; 2];

    #[inline(always)]
    fn splat_float(self, x: f64) -> Self::Vector {
        self.splat(x.to_bits())
    }
}

/// The moves that digits need.
pub trait BitLanes: ShuffleLanes<Word = u64> {
    fn and(self, x: Self::Vector, y: Self::Vector) -> Self::Vector;
    fn or(self, x: Self::Vector, y: Self::Vector) -> Self::Vector;
    /// Shifts each lane by its own count, which is below 64.
    fn shift_left(self, x: Self::Vector, bits: Self::Vector) -> Self::Vector;
    fn shift_right(self, x: Self::Vector, bits: Self::Vector) -> Self::Vector;
    fn shift_right_signed(self, x: Self::Vector, bits: Self::Vector) -> Self::Vector;
    /// Lane `i` of the result is `table[indices[i] % COUNT]`.
    fn lookup(self, table: Self::Vector, indices: Self::Vector) -> Self::Vector;
    /// Moves `x` up by a constant number of `lanes`, from 0 to `COUNT`. The top lanes of `below` come in under it.
    fn slide(self, x: Self::Vector, below: Self::Vector, lanes: usize) -> Self::Vector;
}

/// Eight lanes with a multiplier of 52 bits that accumulates, and whose bytes can move anywhere.
pub trait MaddLanes: BitLanes {
    /// Adds the low 52 bits of the product of the low 52 bits of `x` and `y`.
    fn add_low(self, sum: Self::Vector, x: Self::Vector, y: Self::Vector) -> Self::Vector;
    /// Adds the high 52 bits of that product.
    fn add_high(self, sum: Self::Vector, x: Self::Vector, y: Self::Vector) -> Self::Vector;
    /// Byte `i` of the result is byte `indices[i] % 64` of `x`, or zero if bit `i` of `kept` is clear.
    fn pick_bytes(self, x: Self::Vector, indices: Self::Vector, kept: u64) -> Self::Vector;
    /// Reads up to 64 bytes, least significant first, and zeros after them.
    fn load_bytes(self, bytes: &[u8]) -> Self::Vector;
    /// Writes as many bytes as there is room for, up to 64.
    fn store_bytes(self, bytes: &mut [u8], x: Self::Vector);
}
