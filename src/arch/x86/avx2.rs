//! 256-bit vectors on x86-64.

use crate::arch::lanes::*;
use core::arch::x86_64::*;
use core::marker::PhantomData;

type V = __m256i;

/// Proof that the processor has AVX2, FMA and BMI2.
#[derive(Clone, Copy)]
pub struct Avx2<W>(PhantomData<W>);

impl<W> Avx2<W> {
    pub fn detect() -> Option<Self> {
        has_x86_features!("avx2", "fma", "bmi2").then_some(Self(PhantomData))
    }

    pub fn cast<Other>(self) -> Avx2<Other> {
        Avx2(PhantomData)
    }
}

// Rust 1.75, which compiles the contest file, allows this attribute only on an unsafe function.
#[target_feature(enable = "avx2,fma,bmi2")]
unsafe fn enabled<R>(body: impl FnOnce() -> R) -> R {
    body()
}

impl Lanes for Avx2<u32> {
    type Word = u32;
    type Vector = V;
    const COUNT: usize = 8;

    #[inline(always)]
    fn vectorize<R>(self, body: impl FnOnce() -> R) -> R {
        // SAFETY: the token proves that the processor has the features.
        unsafe { enabled(body) }
    }

    intrinsics! {
        fn splat(self, word: u32) -> V { _mm256_set1_epi32(word as i32) }
        fn load(self, words: &[u32]) -> V { _mm256_loadu_si256(words[..8].as_ptr().cast()) }
        fn store(self, words: &mut [u32], x: V) { _mm256_storeu_si256(words[..8].as_mut_ptr().cast(), x) }
        fn add(self, x: V, y: V) -> V { _mm256_add_epi32(x, y) }
        fn sub(self, x: V, y: V) -> V { _mm256_sub_epi32(x, y) }
        fn reduce_once(self, x: V, bound: V) -> V { _mm256_min_epu32(x, self.sub(x, bound)) }
        fn at_most(self, x: V, limit: u32) -> bool {
            _mm256_movemask_epi8(_mm256_cmpeq_epi32(_mm256_min_epu32(x, self.splat(limit)), x)) == -1
        }
    }
}

impl IntegerLanes for Avx2<u32> {
    intrinsics! {
        fn mul_low(self, x: V, y: V) -> V { _mm256_mullo_epi32(x, y) }
        fn mul_high(self, x: V, y: V) -> V {
            let odd = _mm256_mul_epu32(_mm256_shuffle_epi32::<0xf5>(x), _mm256_shuffle_epi32::<0xf5>(y));
            self.halves([_mm256_mul_epu32(x, y), odd])[1]
        }
        fn sub_mod(self, x: V, y: V, modulus: V) -> V {
            let no_borrow = _mm256_cmpeq_epi32(_mm256_max_epu32(x, y), x);
            self.add(self.sub(x, y), _mm256_andnot_si256(no_borrow, modulus))
        }
    }
}

impl SumLanes for Avx2<u32> {
    /// The even lanes and the odd lanes.
    type Sum = [V; 2];

    intrinsics! {
        fn zero_sum(self) -> [V; 2] { [self.splat(0); 2] }
        fn add_products(self, sum: [V; 2], factor: u32, words: &[u32]) -> [V; 2] {
            let even = _mm256_mul_epu32(self.splat(factor), self.load(words));
            let odd = _mm256_mul_epu32(self.splat(factor), self.load(&words[1..]));
            [_mm256_add_epi64(sum[0], even), _mm256_add_epi64(sum[1], odd)]
        }
        fn fold_sum(self, sum: [V; 2], radix: u32) -> [V; 2] {
            let (words, radix) = (self.cast::<u64>(), self.splat(radix));
            let ([even, even_high], [odd, odd_high]) = (words.split_words(sum[0]), words.split_words(sum[1]));
            [words.add(even, _mm256_mul_epu32(even_high, radix)), words.add(odd, _mm256_mul_epu32(odd_high, radix))]
        }
        fn halves(self, sum: [V; 2]) -> [V; 2] {
            let low = _mm256_blend_epi32::<0xaa>(sum[0], _mm256_shuffle_epi32::<0xa0>(sum[1]));
            [low, _mm256_blend_epi32::<0xaa>(_mm256_shuffle_epi32::<0xf5>(sum[0]), sum[1])]
        }
    }
}

/// Runs an `f64` intrinsic on integer vectors.
macro_rules! float {
    ($intrinsic:ident($($x:expr),*)) => { _mm256_castpd_si256($intrinsic($(_mm256_castsi256_pd($x)),*)) };
}

impl ShuffleLanes for Avx2<u32> {
    intrinsics! {
        fn zip(self, x: V, y: V) -> [V; 2] {
            let (low, high) = (_mm256_unpacklo_epi32(x, y), _mm256_unpackhi_epi32(x, y));
            [_mm256_permute2x128_si256::<0x20>(low, high), _mm256_permute2x128_si256::<0x31>(low, high)]
        }
        fn unzip(self, x: V, y: V) -> [V; 2] {
            let low = _mm256_castsi256_ps(_mm256_permute2x128_si256::<0x20>(x, y));
            let high = _mm256_castsi256_ps(_mm256_permute2x128_si256::<0x31>(x, y));
            let even = _mm256_castps_si256(_mm256_shuffle_ps::<0x88>(low, high));
            [even, _mm256_castps_si256(_mm256_shuffle_ps::<0xdd>(low, high))]
        }
        fn repeat(self, words: &[u32]) -> V {
            match words.len() {
                2 => _mm256_set1_epi64x(words.as_ptr().cast::<i64>().read_unaligned()),
                4 => _mm256_broadcastsi128_si256(_mm_loadu_si128(words.as_ptr().cast())),
                _ => self.load(words),
            }
        }
    }
}

impl Lanes for Avx2<u64> {
    type Word = u64;
    type Vector = V;
    const COUNT: usize = 4;

    #[inline(always)]
    fn vectorize<R>(self, body: impl FnOnce() -> R) -> R {
        self.cast::<u32>().vectorize(body)
    }

    intrinsics! {
        fn splat(self, word: u64) -> V { _mm256_set1_epi64x(word as i64) }
        fn load(self, words: &[u64]) -> V { _mm256_loadu_si256(words[..4].as_ptr().cast()) }
        fn store(self, words: &mut [u64], x: V) { _mm256_storeu_si256(words[..4].as_mut_ptr().cast(), x) }
        fn add(self, x: V, y: V) -> V { _mm256_add_epi64(x, y) }
        fn sub(self, x: V, y: V) -> V { _mm256_sub_epi64(x, y) }
        fn reduce_once(self, x: V, bound: V) -> V {
            let less = self.sub(x, bound);
            float!(_mm256_blendv_pd(less, x, less))
        }
        fn at_most(self, x: V, limit: u64) -> bool {
            let shifted = _mm256_xor_si256(x, self.splat(1 << 63));
            _mm256_movemask_epi8(_mm256_cmpgt_epi64(shifted, self.splat(limit ^ 1 << 63))) == 0
        }
    }
}

impl super::halves::HalfLanes for Avx2<u64> {
    intrinsics! {
        fn mul_halves(self, x: V, y: V) -> V { _mm256_mul_epu32(x, y) }
        fn swap_halves(self, x: V) -> V { _mm256_shuffle_epi32::<0xb1>(x) }
        fn sub_or_wrap(self, x: V, y: V, modulus: V) -> V {
            let sign = self.splat(1 << 63);
            let borrow = _mm256_cmpgt_epi64(_mm256_xor_si256(y, sign), _mm256_xor_si256(x, sign));
            self.add(self.sub(x, y), _mm256_and_si256(borrow, modulus))
        }
    }
}

impl ShuffleLanes for Avx2<u64> {
    intrinsics! {
        fn zip(self, x: V, y: V) -> [V; 2] {
            let (low, high) = (_mm256_unpacklo_epi64(x, y), _mm256_unpackhi_epi64(x, y));
            [_mm256_permute2x128_si256::<0x20>(low, high), _mm256_permute2x128_si256::<0x31>(low, high)]
        }
        fn unzip(self, x: V, y: V) -> [V; 2] {
            let (low, high) = (_mm256_permute2x128_si256::<0x20>(x, y), _mm256_permute2x128_si256::<0x31>(x, y));
            [_mm256_unpacklo_epi64(low, high), _mm256_unpackhi_epi64(low, high)]
        }
        fn repeat(self, words: &[u64]) -> V {
            match words.len() {
                2 => _mm256_broadcastsi128_si256(_mm_loadu_si128(words.as_ptr().cast())),
                _ => self.load(words),
            }
        }
    }
}

impl FloatLanes for Avx2<u64> {
    intrinsics! {
        fn float_add(self, x: V, y: V) -> V { float!(_mm256_add_pd(x, y)) }
        fn float_sub(self, x: V, y: V) -> V { float!(_mm256_sub_pd(x, y)) }
        fn float_mul(self, x: V, y: V) -> V { float!(_mm256_mul_pd(x, y)) }
        fn mul_add(self, x: V, y: V, z: V) -> V { float!(_mm256_fmadd_pd(x, y, z)) }
        fn mul_sub(self, x: V, y: V, z: V) -> V { float!(_mm256_fmsub_pd(x, y, z)) }
        fn neg_mul_add(self, x: V, y: V, z: V) -> V { float!(_mm256_fnmadd_pd(x, y, z)) }
        fn wrapping_mul(self, x: V, y: V) -> V {
            let (x_high, y_high) = (_mm256_shuffle_epi32::<0xf5>(x), _mm256_shuffle_epi32::<0xf5>(y));
            let middle = self.add(_mm256_mul_epu32(x_high, y), _mm256_mul_epu32(x, y_high));
            self.add(_mm256_mul_epu32(x, y), _mm256_slli_epi64::<32>(middle))
        }
        fn masked(self, x: V, mask: u64) -> V { _mm256_and_si256(x, self.splat(mask)) }
        fn split_words(self, x: V) -> [V; 2] {
            [_mm256_and_si256(x, self.splat(0xffff_ffff)), _mm256_srli_epi64::<32>(x)]
        }
    }
}
