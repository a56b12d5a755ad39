//! The moves that digits need, on 256-bit vectors.

use super::avx2::Avx2;
use crate::arch::lanes::*;
use core::arch::x86_64::*;

type V = __m256i;

impl BitLanes for Avx2<u64> {
    intrinsics! {
        fn and(self, x: V, y: V) -> V { _mm256_and_si256(x, y) }
        fn or(self, x: V, y: V) -> V { _mm256_or_si256(x, y) }
        fn shift_left(self, x: V, bits: V) -> V { _mm256_sllv_epi64(x, bits) }
        fn shift_right(self, x: V, bits: V) -> V { _mm256_srlv_epi64(x, bits) }
        fn shift_right_signed(self, x: V, bits: V) -> V {
            let sign = self.splat(1 << 63);
            self.sub(self.shift_right(_mm256_xor_si256(x, sign), bits), self.shift_right(sign, bits))
        }
        fn lookup(self, table: V, indices: V) -> V {
            let low = _mm256_shuffle_epi32::<0xa0>(self.add(indices, indices));
            _mm256_permutevar8x32_epi32(table, self.or(low, self.splat(1 << 32)))
        }
        fn slide(self, x: V, below: V, lanes: usize) -> V {
            let middle = _mm256_permute2x128_si256::<0x21>(below, x);
            match lanes {
                0 => x,
                1 => _mm256_alignr_epi8::<8>(x, middle),
                2 => middle,
                3 => _mm256_alignr_epi8::<8>(middle, below),
                _ => below,
            }
        }
    }
}

/// The index of a byte that `pick_in_halves` makes zero.
const NONE: u8 = 0x80;

impl Avx2<u64> {
    /// Reads the first 16 bytes of each slice.
    #[inline(always)]
    pub fn load_halves(self, low: &[u8], high: &[u8]) -> V {
        // SAFETY: the token proves that the processor has the instructions, and both slices are cut to what they read.
        unsafe { _mm256_loadu2_m128i(high[..16].as_ptr().cast(), low[..16].as_ptr().cast()) }
    }

    /// Writes one half of `x` to the first 16 bytes.
    #[inline(always)]
    pub fn store_half(self, bytes: &mut [u8], x: V, high: bool) {
        // SAFETY: the token proves that the processor has the instructions, and the slice is cut to what they write.
        unsafe {
            let half = if high { _mm256_extracti128_si256::<1>(x) } else { _mm256_castsi256_si128(x) };
            _mm_storeu_si128(bytes[..16].as_mut_ptr().cast(), half)
        }
    }

    /// Byte `i` of the result is byte `indices[i]` of the same half of `x`, or zero if that index has its top bit set.
    #[inline(always)]
    pub fn pick_in_halves(self, x: V, indices: &[u8; 32]) -> V {
        // SAFETY: the token proves that the processor has the instructions, and the array has the 32 bytes that are read.
        unsafe { _mm256_shuffle_epi8(x, _mm256_loadu_si256(indices.as_ptr().cast())) }
    }

    /// Cuts the first three limbs, or as many as there are, into four digits of 48 bits.
    #[inline(always)]
    pub fn cut_three_limbs(self, limbs: &[u64]) -> V {
        #[rustfmt::skip]
        const DIGITS: [u8; 32] = [
            0, 1, 2, 3, 4, 5, NONE, NONE, 6, 7, 8, 9, 10, 11, NONE, NONE,
            4, 5, 6, 7, 8, 9, NONE, NONE, 10, 11, 12, 13, 14, 15, NONE, NONE,
        ];
        let words = match *limbs {
            [_, _, _, ..] => self.load_halves(bytemuck::cast_slice(limbs), bytemuck::cast_slice(&limbs[1..])),
            [low, middle] => self.load(&[low, middle, middle, 0]),
            [low] => self.load(&[low, 0, 0, 0]),
            [] => self.splat(0),
        };
        self.pick_in_halves(words, &DIGITS)
    }

    /// Undoes `cut_three_limbs`, as far as there is room. The fourth limb is spoilt.
    #[inline(always)]
    pub fn join_three_limbs(self, limbs: &mut [u64], digits: V) {
        #[rustfmt::skip]
        const BYTES: [u8; 32] = [
            0, 1, 2, 3, 4, 5, 8, 9, 10, 11, 12, 13, NONE, NONE, NONE, NONE,
            0, 1, 2, 3, 4, 5, 8, 9, 10, 11, 12, 13, NONE, NONE, NONE, NONE,
        ];
        // SAFETY: the token proves that the processor has the instruction.
        let joined = unsafe {
            _mm256_permutevar8x32_epi32(self.pick_in_halves(digits, &BYTES), _mm256_setr_epi32(0, 1, 2, 4, 5, 6, 7, 7))
        };
        let mut words = [0; 4];
        self.store(&mut words, joined);
        match limbs {
            [_, _, _, _, ..] => self.store(limbs, joined),
            [low, middle, high] => [*low, *middle, *high] = [words[0], words[1], words[2]],
            [low, middle] => [*low, *middle] = [words[0], words[1]],
            [low] => *low = words[0],
            [] => {}
        }
    }
}
