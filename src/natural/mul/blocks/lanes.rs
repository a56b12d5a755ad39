//! The two kinds of lanes that multiply digits.

use crate::arch::lanes::{BitLanes, MaddLanes};
use crate::kernel::digit_layout::DigitLayout;
use crate::{Backend, thresholds};
use bytemuck::Pod;

/// One sum for each distance, in lanes, from the digits of a block to the columns that their products fall in.
pub type ByDistance<V> = [V; 9];

/// A kind of [`BlockLanes`], for code that only plans.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BlockKind {
    /// Eight digits of 52 bits, on the multiplier of IFMA.
    Madd,
    /// Four digits of 48 bits, in `f64`.
    Float,
}

impl BlockKind {
    #[inline]
    pub fn of(backend: Backend) -> Option<Self> {
        match backend {
            Backend::Avx512Ifma => Some(Self::Madd),
            Backend::Avx512 | Backend::Avx2 => Some(Self::Float),
            _ => None,
        }
    }

    #[inline]
    pub const fn digit_bits(self) -> usize {
        if let Self::Madd = self { 52 } else { 48 }
    }

    /// The digits in a block.
    #[inline]
    pub const fn lanes(self) -> usize {
        if let Self::Madd = self { 8 } else { 4 }
    }

    /// The count of blocks that hold `limbs` limbs.
    #[inline]
    pub const fn blocks(self, limbs: usize) -> usize {
        if let Self::Madd = self { (2 * limbs).div_ceil(13) } else { limbs.div_ceil(3) }
    }

    /// The most limbs in the shorter operand. Each level of Karatsuba's method makes columns four times as large, and they must
    /// stay below 2^63. From 2^53 on the 52-bit multiplier that allows five levels. In floats it allows four from 2^54.5,
    /// and three from the 2^55.5 of a square.
    #[inline]
    pub const fn max_short(self) -> usize {
        if let Self::Madd = self { 728 } else { 360 }
    }

    #[inline]
    pub fn is_schoolbook(self, short_blocks: usize, square: bool) -> bool {
        short_blocks < thresholds::block_karatsuba(self == Self::Madd, square)
    }

    /// The most levels of Karatsuba's method. It splits the longer operand, which has under twice the blocks of the shorter.
    const fn most_levels(self, square: bool) -> usize {
        let short = self.blocks(self.max_short());
        let (mut blocks, mut levels) = (if square { short } else { 2 * short - 2 }, 0);
        while blocks >= thresholds::block_karatsuba(matches!(self, Self::Madd), square) {
            (blocks, levels) = (blocks.div_ceil(2), levels + 1);
        }
        levels
    }
}

const _: () = {
    assert!(BlockKind::Madd.most_levels(false) <= 5 && BlockKind::Madd.most_levels(true) <= 5, "see `max_short`");
    assert!(BlockKind::Float.most_levels(false) <= 4 && BlockKind::Float.most_levels(true) <= 3, "see `max_short`");
};

/// Lanes that multiply digits. A digit is an integer, and a *factor* is a digit in the form that the multiplier takes.
/// Factors are ordered as their digits are.
pub trait BlockLanes: BitLanes {
    const KIND: BlockKind;
    /// The most products that each distance of `Sums` holds.
    const MOST_TERMS: usize;
    /// The words of one vector.
    type Block: Pod + AsRef<[u64]> + AsMut<[u64]> + Send + Sync;
    type Sums: Copy;

    /// The digits of the block of this `index`, with zeros beyond the limbs.
    fn read_block(self, limbs: &[u64], index: usize) -> Self::Vector;
    /// Undoes `read_block`, as far as there is room. The next block is spoilt.
    fn write_block(self, limbs: &mut [u64], index: usize, digits: Self::Vector);
    fn to_factors(self, digits: Self::Vector) -> Self::Vector;
    fn to_digits(self, factors: Self::Vector) -> Self::Vector;
    /// Starts sums that go on from `totals`.
    fn open_sums(self, totals: ByDistance<Self::Vector>) -> Self::Sums;
    /// Adds the low digits of the products of `x` and `y` at `distance`, and their high digits at the next distance.
    fn add_products(self, sums: &mut Self::Sums, distance: usize, x: Self::Vector, y: Self::Vector);
    /// Returns the sums as integers, which may be negative.
    fn close_sums(self, sums: Self::Sums) -> ByDistance<Self::Vector>;

    #[inline(always)]
    fn digit_layout(self) -> DigitLayout<Self> {
        DigitLayout::new(self, Self::KIND.digit_bits())
    }
}

impl<L: MaddLanes> BlockLanes for L {
    const KIND: BlockKind = BlockKind::Madd;
    const MOST_TERMS: usize = usize::MAX;
    type Block = [u64; 8];
    type Sums = ByDistance<L::Vector>;

    #[inline(always)]
    fn read_block(self, limbs: &[u64], index: usize) -> L::Vector {
        // Eight digits of 52 bits fill 52 bytes.
        self.digit_layout().read_eight(bytemuck::cast_slice(limbs).get(52 * index..).unwrap_or_default())
    }

    #[inline(always)]
    fn write_block(self, limbs: &mut [u64], index: usize, digits: L::Vector) {
        if let Some(bytes) = bytemuck::cast_slice_mut(limbs).get_mut(52 * index..) {
            self.digit_layout().write_eight(bytes, digits);
        }
    }

    #[inline(always)]
    fn to_factors(self, digits: L::Vector) -> L::Vector {
        digits
    }

    #[inline(always)]
    fn to_digits(self, factors: L::Vector) -> L::Vector {
        factors
    }

    #[inline(always)]
    fn open_sums(self, totals: Self::Sums) -> Self::Sums {
        totals
    }

    #[inline(always)]
    fn add_products(self, sums: &mut Self::Sums, distance: usize, x: L::Vector, y: L::Vector) {
        sums[distance] = self.add_low(sums[distance], x, y);
        sums[distance + 1] = self.add_high(sums[distance + 1], x, y);
    }

    #[inline(always)]
    fn close_sums(self, sums: Self::Sums) -> Self::Sums {
        sums
    }
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod floats {
    use super::{BlockKind, BlockLanes, ByDistance};
    use crate::arch::lanes::{BitLanes, FloatLanes, Lanes};
    use crate::arch::x86::avx2::Avx2;
    use crate::kernel::arithmetic::float::{ExactSum, ROUNDER, power_of_two};

    type Vector = <Avx2<u64> as Lanes>::Vector;

    /// Sixteen products of digits take this to at most 2^101. In between, floats lie 2^48 apart, so the low bits of a
    /// high part count in units of a digit. Each product leaves at most 2^47 to the low part, which therefore stays within 2^51
    /// of `ROUNDER`.
    const OFFSET: f64 = power_of_two(100);
    /// Under the exponent of this number, the low 52 bits are an integer.
    const UNIT: f64 = power_of_two(52);

    impl BlockLanes for Avx2<u64> {
        const KIND: BlockKind = BlockKind::Float;
        const MOST_TERMS: usize = 16;
        type Block = [u64; 4];
        /// The new products at each distance, and the totals from before them.
        type Sums = ([ExactSum<Vector>; 4], ByDistance<Vector>);

        #[inline(always)]
        fn read_block(self, limbs: &[u64], index: usize) -> Vector {
            self.cut_three_limbs(limbs.get(3 * index..).unwrap_or_default())
        }

        #[inline(always)]
        fn write_block(self, limbs: &mut [u64], index: usize, digits: Vector) {
            self.join_three_limbs(limbs.get_mut(3 * index..).unwrap_or_default(), digits);
        }

        #[inline(always)]
        fn to_factors(self, digits: Vector) -> Vector {
            debug_assert!(self.at_most(digits, (1 << 48) - 1));
            self.float_sub(self.or(digits, self.splat_float(UNIT)), self.splat_float(UNIT))
        }

        #[inline(always)]
        fn to_digits(self, factors: Vector) -> Vector {
            self.sub(self.float_add(factors, self.splat_float(UNIT)), self.splat_float(UNIT))
        }

        #[inline(always)]
        fn open_sums(self, totals: ByDistance<Vector>) -> Self::Sums {
            ([ExactSum { high: self.splat_float(OFFSET), low: self.splat_float(ROUNDER) }; 4], totals)
        }

        #[inline(always)]
        fn add_products(self, (sums, _): &mut Self::Sums, distance: usize, x: Vector, y: Vector) {
            sums[distance] = sums[distance].add(self, x, y);
        }

        #[inline(always)]
        fn close_sums(self, (sums, mut totals): Self::Sums) -> ByDistance<Vector> {
            for (distance, ExactSum { high, low }) in sums.into_iter().enumerate() {
                let (high, low) = (self.sub(high, self.splat_float(OFFSET)), self.sub(low, self.splat_float(ROUNDER)));
                debug_assert!(self.at_most(high, 1 << 52) && self.at_most(self.add(low, self.splat(1 << 51)), 1 << 52));
                totals[distance] = self.add(totals[distance], low);
                totals[distance + 1] = self.add(totals[distance + 1], high);
            }
            totals
        }
    }
}

/// Evaluates `$body` with `$lanes` bound to the `BlockLanes` of `$isa`, or `$otherwise` if it has none.
macro_rules! with_block_lanes {
    ($isa:expr, $lanes:ident => $body:expr, else $otherwise:expr) => {{
        let isa: $crate::arch::isa::Isa = $isa;
        $crate::arch::isa::with_madd!(isa, $lanes => $body, else $crate::arch::isa::with_avx2!(isa, $lanes => $body, else $otherwise))
    }};
}
pub(crate) use with_block_lanes;
