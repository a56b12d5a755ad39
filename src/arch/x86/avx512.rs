//! 512-bit vectors on x86-64.

use crate::arch::lanes::*;
use core::arch::x86_64::*;
use core::marker::PhantomData;

type V = __m512i;

/// Proof that the processor has AVX-512 F, DQ, BW and VL, as every one since Skylake that has any.
#[derive(Clone, Copy)]
pub struct Avx512<W>(PhantomData<W>);

impl<W> Avx512<W> {
    pub fn detect() -> Option<Self> {
        has_x86_features!("avx2", "fma", "avx512f", "avx512dq", "avx512bw", "avx512vl", "bmi2")
            .then_some(Self(PhantomData))
    }

    pub fn cast<Other>(self) -> Avx512<Other> {
        Avx512(PhantomData)
    }
}

#[target_feature(enable = "avx512f,avx512dq,avx512bw,avx512vl,bmi2")]
fn enabled<R>(body: impl FnOnce() -> R) -> R {
    body()
}

/// Runs an `f64` intrinsic on integer vectors.
macro_rules! float {
    ($intrinsic:ident($($x:expr),*)) => { _mm512_castpd_si512($intrinsic($(_mm512_castsi512_pd($x)),*)) };
}

/// Picks two vectors from the lanes of `$x` and `$y`: one by `$indices`, and one by `$indices + $step`.
macro_rules! pick {
    ($lanes:expr, $permute:ident, $x:expr, $y:expr, $indices:expr, $step:expr) => {{
        let first = $lanes.load(&$indices);
        [$permute($x, first, $y), $permute($x, $lanes.add(first, $lanes.splat($step)), $y)]
    }};
}

impl Lanes for Avx512<u32> {
    type Word = u32;
    type Vector = V;
    const COUNT: usize = 16;

    #[inline(always)]
    fn vectorize<R>(self, body: impl FnOnce() -> R) -> R {
        // SAFETY: the token proves that the processor has the features.
        unsafe { enabled(body) }
    }

    intrinsics! {
        fn splat(self, word: u32) -> V { _mm512_set1_epi32(word as i32) }
        fn load(self, words: &[u32]) -> V { _mm512_loadu_si512(words[..16].as_ptr().cast()) }
        fn store(self, words: &mut [u32], x: V) { _mm512_storeu_si512(words[..16].as_mut_ptr().cast(), x) }
        fn add(self, x: V, y: V) -> V { _mm512_add_epi32(x, y) }
        fn sub(self, x: V, y: V) -> V { _mm512_sub_epi32(x, y) }
        fn reduce_once(self, x: V, bound: V) -> V { _mm512_min_epu32(x, self.sub(x, bound)) }
        fn at_most(self, x: V, limit: u32) -> bool { _mm512_cmpgt_epu32_mask(x, self.splat(limit)) == 0 }
    }
}

impl IntegerLanes for Avx512<u32> {
    intrinsics! {
        fn mul_low(self, x: V, y: V) -> V { _mm512_mullo_epi32(x, y) }
        fn mul_high(self, x: V, y: V) -> V {
            let odd = _mm512_mul_epu32(_mm512_shuffle_epi32::<0xf5>(x), _mm512_shuffle_epi32::<0xf5>(y));
            self.halves([_mm512_mul_epu32(x, y), odd])[1]
        }
        fn sub_mod(self, x: V, y: V, modulus: V) -> V {
            let difference = self.sub(x, y);
            _mm512_mask_add_epi32(difference, _mm512_cmplt_epu32_mask(x, y), difference, modulus)
        }
    }
}

impl SumLanes for Avx512<u32> {
    /// The even lanes and the odd lanes.
    type Sum = [V; 2];

    intrinsics! {
        fn zero_sum(self) -> [V; 2] { [self.splat(0); 2] }
        fn add_products(self, sum: [V; 2], factor: u32, words: &[u32]) -> [V; 2] {
            let even = _mm512_mul_epu32(self.splat(factor), self.load(words));
            let odd = _mm512_mul_epu32(self.splat(factor), self.load(&words[1..]));
            [_mm512_add_epi64(sum[0], even), _mm512_add_epi64(sum[1], odd)]
        }
        fn fold_sum(self, sum: [V; 2], radix: u32) -> [V; 2] {
            let (words, radix) = (self.cast::<u64>(), self.splat(radix));
            let ([even, even_high], [odd, odd_high]) = (words.split_words(sum[0]), words.split_words(sum[1]));
            [words.add(even, _mm512_mul_epu32(even_high, radix)), words.add(odd, _mm512_mul_epu32(odd_high, radix))]
        }
        fn halves(self, sum: [V; 2]) -> [V; 2] {
            let low = [0, 16, 2, 18, 4, 20, 6, 22, 8, 24, 10, 26, 12, 28, 14, 30];
            pick!(self, _mm512_permutex2var_epi32, sum[0], sum[1], low, 1)
        }
    }
}

impl ShuffleLanes for Avx512<u32> {
    intrinsics! {
        fn zip(self, x: V, y: V) -> [V; 2] {
            pick!(self, _mm512_permutex2var_epi32, x, y, [0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23], 8)
        }
        fn unzip(self, x: V, y: V) -> [V; 2] {
            pick!(self, _mm512_permutex2var_epi32, x, y, [0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30], 1)
        }
        fn repeat(self, words: &[u32]) -> V {
            match words.len() {
                2 => _mm512_set1_epi64(words.as_ptr().cast::<i64>().read_unaligned()),
                4 => _mm512_broadcast_i32x4(_mm_loadu_si128(words.as_ptr().cast())),
                8 => _mm512_broadcast_i64x4(_mm256_loadu_si256(words.as_ptr().cast())),
                _ => self.load(words),
            }
        }
    }
}

impl Lanes for Avx512<u64> {
    type Word = u64;
    type Vector = V;
    const COUNT: usize = 8;

    #[inline(always)]
    fn vectorize<R>(self, body: impl FnOnce() -> R) -> R {
        self.cast::<u32>().vectorize(body)
    }

    intrinsics! {
        fn splat(self, word: u64) -> V { _mm512_set1_epi64(word as i64) }
        fn load(self, words: &[u64]) -> V { _mm512_loadu_si512(words[..8].as_ptr().cast()) }
        fn store(self, words: &mut [u64], x: V) { _mm512_storeu_si512(words[..8].as_mut_ptr().cast(), x) }
        fn add(self, x: V, y: V) -> V { _mm512_add_epi64(x, y) }
        fn sub(self, x: V, y: V) -> V { _mm512_sub_epi64(x, y) }
        fn reduce_once(self, x: V, bound: V) -> V { _mm512_min_epu64(x, self.sub(x, bound)) }
        fn at_most(self, x: V, limit: u64) -> bool { _mm512_cmpgt_epu64_mask(x, self.splat(limit)) == 0 }
    }
}

impl super::halves::HalfLanes for Avx512<u64> {
    intrinsics! {
        fn mul_halves(self, x: V, y: V) -> V { _mm512_mul_epu32(x, y) }
        fn swap_halves(self, x: V) -> V { _mm512_shuffle_epi32::<0xb1>(x) }
        fn sub_or_wrap(self, x: V, y: V, modulus: V) -> V {
            let difference = self.sub(x, y);
            _mm512_mask_add_epi64(difference, _mm512_cmplt_epu64_mask(x, y), difference, modulus)
        }
    }
}

impl ShuffleLanes for Avx512<u64> {
    intrinsics! {
        fn zip(self, x: V, y: V) -> [V; 2] {
            pick!(self, _mm512_permutex2var_epi64, x, y, [0, 8, 1, 9, 2, 10, 3, 11], 4)
        }
        fn unzip(self, x: V, y: V) -> [V; 2] {
            pick!(self, _mm512_permutex2var_epi64, x, y, [0, 2, 4, 6, 8, 10, 12, 14], 1)
        }
        fn repeat(self, words: &[u64]) -> V {
            match words.len() {
                2 => _mm512_broadcast_i32x4(_mm_loadu_si128(words.as_ptr().cast())),
                4 => _mm512_broadcast_i64x4(_mm256_loadu_si256(words.as_ptr().cast())),
                _ => self.load(words),
            }
        }
    }
}

impl FloatLanes for Avx512<u64> {
    intrinsics! {
        fn float_add(self, x: V, y: V) -> V { float!(_mm512_add_pd(x, y)) }
        fn float_sub(self, x: V, y: V) -> V { float!(_mm512_sub_pd(x, y)) }
        fn float_mul(self, x: V, y: V) -> V { float!(_mm512_mul_pd(x, y)) }
        fn mul_add(self, x: V, y: V, z: V) -> V { float!(_mm512_fmadd_pd(x, y, z)) }
        fn mul_sub(self, x: V, y: V, z: V) -> V { float!(_mm512_fmsub_pd(x, y, z)) }
        fn neg_mul_add(self, x: V, y: V, z: V) -> V { float!(_mm512_fnmadd_pd(x, y, z)) }
        fn wrapping_mul(self, x: V, y: V) -> V { _mm512_mullo_epi64(x, y) }
        fn masked(self, x: V, mask: u64) -> V { _mm512_and_si512(x, self.splat(mask)) }
        fn split_words(self, x: V) -> [V; 2] {
            [_mm512_and_si512(x, self.splat(0xffff_ffff)), _mm512_srli_epi64::<32>(x)]
        }
    }
}
