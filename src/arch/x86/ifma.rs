//! 512-bit vectors on x86-64 with the multiplier of 52 bits.

use super::avx512::Avx512;
use crate::arch::lanes::*;
use core::arch::x86_64::*;

type V = __m512i;

/// Proof that the processor has AVX-512 with IFMA and VBMI, which come together.
#[derive(Clone, Copy)]
pub struct Ifma(Avx512<u64>);

impl Ifma {
    #[inline]
    pub fn detect() -> Option<Self> {
        Avx512::detect().filter(|_| has_x86_features!("avx512ifma", "avx512vbmi")).map(Self)
    }

    /// The lanes without this multiplier.
    pub fn plain(self) -> Avx512<u64> {
        self.0
    }
}

#[target_feature(enable = "avx512f,avx512dq,avx512bw,avx512vl,avx512ifma,avx512vbmi,bmi2")]
fn enabled<R>(body: impl FnOnce() -> R) -> R {
    body()
}

impl Lanes for Ifma {
    type Word = u64;
    type Vector = V;
    const COUNT: usize = 8;

    #[inline(always)]
    fn vectorize<R>(self, body: impl FnOnce() -> R) -> R {
        // SAFETY: the token proves that the processor has the features.
        unsafe { enabled(body) }
    }

    intrinsics! {
        fn splat(self, word: u64) -> V { self.0.splat(word) }
        fn load(self, words: &[u64]) -> V { self.0.load(words) }
        fn store(self, words: &mut [u64], x: V) { self.0.store(words, x) }
        fn add(self, x: V, y: V) -> V { self.0.add(x, y) }
        fn sub(self, x: V, y: V) -> V { self.0.sub(x, y) }
        fn reduce_once(self, x: V, bound: V) -> V { self.0.reduce_once(x, bound) }
        fn at_most(self, x: V, limit: u64) -> bool { self.0.at_most(x, limit) }
    }
}

impl ShuffleLanes for Ifma {
    intrinsics! {
        fn zip(self, x: V, y: V) -> [V; 2] { self.0.zip(x, y) }
        fn unzip(self, x: V, y: V) -> [V; 2] { self.0.unzip(x, y) }
        fn repeat(self, words: &[u64]) -> V { self.0.repeat(words) }
    }
}

impl BitLanes for Ifma {
    intrinsics! {
        fn and(self, x: V, y: V) -> V { _mm512_and_si512(x, y) }
        fn or(self, x: V, y: V) -> V { _mm512_or_si512(x, y) }
        fn shift_left(self, x: V, bits: V) -> V { _mm512_sllv_epi64(x, bits) }
        fn shift_right(self, x: V, bits: V) -> V { _mm512_srlv_epi64(x, bits) }
        fn shift_right_signed(self, x: V, bits: V) -> V { _mm512_srav_epi64(x, bits) }
        fn lookup(self, table: V, indices: V) -> V { _mm512_permutexvar_epi64(indices, table) }
        fn slide(self, x: V, below: V, lanes: usize) -> V {
            match lanes {
                0 => x,
                1 => _mm512_alignr_epi64::<7>(x, below),
                2 => _mm512_alignr_epi64::<6>(x, below),
                3 => _mm512_alignr_epi64::<5>(x, below),
                4 => _mm512_alignr_epi64::<4>(x, below),
                5 => _mm512_alignr_epi64::<3>(x, below),
                6 => _mm512_alignr_epi64::<2>(x, below),
                7 => _mm512_alignr_epi64::<1>(x, below),
                _ => below,
            }
        }
    }
}

impl MaddLanes for Ifma {
    intrinsics! {
        fn add_low(self, sum: V, x: V, y: V) -> V { _mm512_madd52lo_epu64(sum, x, y) }
        fn add_high(self, sum: V, x: V, y: V) -> V { _mm512_madd52hi_epu64(sum, x, y) }
        fn pick_bytes(self, x: V, indices: V, kept: u64) -> V { _mm512_maskz_permutexvar_epi8(kept, indices, x) }
        fn load_bytes(self, bytes: &[u8]) -> V {
            match bytes.len() {
                64.. => _mm512_loadu_si512(bytes.as_ptr().cast()),
                // An empty slice may point to an unmapped page, where even a fully masked load is slow.
                0 => self.splat(0),
                len => _mm512_maskz_loadu_epi8((1 << len) - 1, bytes.as_ptr().cast()),
            }
        }
        fn store_bytes(self, bytes: &mut [u8], x: V) {
            match bytes.len() {
                64.. => _mm512_storeu_si512(bytes.as_mut_ptr().cast(), x),
                len => _mm512_mask_storeu_epi8(bytes.as_mut_ptr().cast(), (1 << len) - 1, x),
            }
        }
    }
}
