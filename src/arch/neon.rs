//! 128-bit vectors on AArch64.

use crate::arch::lanes::*;
use core::arch::aarch64::*;
use core::marker::PhantomData;

type U32x4 = uint32x4_t;
type U64x2 = uint64x2_t;

/// NEON needs no detection: this module is compiled only for targets that have it.
#[derive(Clone, Copy)]
pub struct Neon<W>(pub PhantomData<W>);

impl<W> Neon<W> {
    pub fn cast<Other>(self) -> Neon<Other> {
        Neon(PhantomData)
    }
}

/// Runs an `f64` intrinsic on integer vectors.
macro_rules! float {
    ($intrinsic:ident($($x:expr),*)) => { vreinterpretq_u64_f64($intrinsic($(vreinterpretq_f64_u64($x)),*)) };
}

impl Lanes for Neon<u32> {
    type Word = u32;
    type Vector = U32x4;
    const COUNT: usize = 4;

    fn vectorize<R>(self, body: impl FnOnce() -> R) -> R {
        body()
    }

    intrinsics! {
        fn splat(self, word: u32) -> U32x4 { vdupq_n_u32(word) }
        fn load(self, words: &[u32]) -> U32x4 { vld1q_u32(words[..4].as_ptr()) }
        fn store(self, words: &mut [u32], x: U32x4) { vst1q_u32(words[..4].as_mut_ptr(), x) }
        fn add(self, x: U32x4, y: U32x4) -> U32x4 { vaddq_u32(x, y) }
        fn sub(self, x: U32x4, y: U32x4) -> U32x4 { vsubq_u32(x, y) }
        fn reduce_once(self, x: U32x4, bound: U32x4) -> U32x4 { vminq_u32(x, self.sub(x, bound)) }
        fn at_most(self, x: U32x4, limit: u32) -> bool { vmaxvq_u32(x) <= limit }
    }
}

impl IntegerLanes for Neon<u32> {
    intrinsics! {
        fn mul_low(self, x: U32x4, y: U32x4) -> U32x4 { vmulq_u32(x, y) }
        fn mul_high(self, x: U32x4, y: U32x4) -> U32x4 {
            self.halves([vmull_u32(vget_low_u32(x), vget_low_u32(y)), vmull_high_u32(x, y)])[1]
        }
        fn sub_mod(self, x: U32x4, y: U32x4, modulus: U32x4) -> U32x4 {
            self.add(self.sub(x, y), vandq_u32(vcltq_u32(x, y), modulus))
        }
    }
}

impl SumLanes for Neon<u32> {
    /// The first two lanes and the last two.
    type Sum = [U64x2; 2];

    intrinsics! {
        fn zero_sum(self) -> [U64x2; 2] { [vdupq_n_u64(0); 2] }
        fn add_products(self, sum: [U64x2; 2], factor: u32, words: &[u32]) -> [U64x2; 2] {
            let x = self.load(words);
            [vmlal_n_u32(sum[0], vget_low_u32(x), factor), vmlal_high_n_u32(sum[1], x, factor)]
        }
        fn fold_sum(self, sum: [U64x2; 2], radix: u32) -> [U64x2; 2] {
            let [low, high] = self.halves(sum);
            [vmlal_n_u32(vmovl_u32(vget_low_u32(low)), vget_low_u32(high), radix), vmlal_high_n_u32(vmovl_high_u32(low), high, radix)]
        }
        fn halves(self, sum: [U64x2; 2]) -> [U32x4; 2] {
            self.unzip(vreinterpretq_u32_u64(sum[0]), vreinterpretq_u32_u64(sum[1]))
        }
    }
}

impl ShuffleLanes for Neon<u32> {
    intrinsics! {
        fn zip(self, x: U32x4, y: U32x4) -> [U32x4; 2] { [vzip1q_u32(x, y), vzip2q_u32(x, y)] }
        fn unzip(self, x: U32x4, y: U32x4) -> [U32x4; 2] { [vuzp1q_u32(x, y), vuzp2q_u32(x, y)] }
        fn repeat(self, words: &[u32]) -> U32x4 {
            match words.len() {
                2 => vcombine_u32(vld1_u32(words.as_ptr()), vld1_u32(words.as_ptr())),
                _ => self.load(words),
            }
        }
    }
}

impl Lanes for Neon<u64> {
    type Word = u64;
    type Vector = U64x2;
    const COUNT: usize = 2;

    fn vectorize<R>(self, body: impl FnOnce() -> R) -> R {
        body()
    }

    intrinsics! {
        fn splat(self, word: u64) -> U64x2 { vdupq_n_u64(word) }
        fn load(self, words: &[u64]) -> U64x2 { vld1q_u64(words[..2].as_ptr()) }
        fn store(self, words: &mut [u64], x: U64x2) { vst1q_u64(words[..2].as_mut_ptr(), x) }
        fn add(self, x: U64x2, y: U64x2) -> U64x2 { vaddq_u64(x, y) }
        fn sub(self, x: U64x2, y: U64x2) -> U64x2 { vsubq_u64(x, y) }
        fn reduce_once(self, x: U64x2, bound: U64x2) -> U64x2 { self.sub(x, vandq_u64(vcgeq_u64(x, bound), bound)) }
        fn at_most(self, x: U64x2, limit: u64) -> bool { vgetq_lane_u64::<0>(x).max(vgetq_lane_u64::<1>(x)) <= limit }
    }
}

impl ShuffleLanes for Neon<u64> {
    intrinsics! {
        fn zip(self, x: U64x2, y: U64x2) -> [U64x2; 2] { [vzip1q_u64(x, y), vzip2q_u64(x, y)] }
        fn unzip(self, x: U64x2, y: U64x2) -> [U64x2; 2] { self.zip(x, y) }
        fn repeat(self, words: &[u64]) -> U64x2 { self.load(words) }
    }
}

impl FloatLanes for Neon<u64> {
    intrinsics! {
        fn float_add(self, x: U64x2, y: U64x2) -> U64x2 { float!(vaddq_f64(x, y)) }
        fn float_sub(self, x: U64x2, y: U64x2) -> U64x2 { float!(vsubq_f64(x, y)) }
        fn float_mul(self, x: U64x2, y: U64x2) -> U64x2 { float!(vmulq_f64(x, y)) }
        fn mul_add(self, x: U64x2, y: U64x2, z: U64x2) -> U64x2 { float!(vfmaq_f64(z, x, y)) }
        fn mul_sub(self, x: U64x2, y: U64x2, z: U64x2) -> U64x2 { self.mul_add(x, y, float!(vnegq_f64(z))) }
        fn neg_mul_add(self, x: U64x2, y: U64x2, z: U64x2) -> U64x2 { float!(vfmsq_f64(z, x, y)) }
        fn wrapping_mul(self, x: U64x2, y: U64x2) -> U64x2 {
            let low = vgetq_lane_u64::<0>(x).wrapping_mul(vgetq_lane_u64::<0>(y));
            self.load(&[low, vgetq_lane_u64::<1>(x).wrapping_mul(vgetq_lane_u64::<1>(y))])
        }
        fn masked(self, x: U64x2, mask: u64) -> U64x2 { vandq_u64(x, self.splat(mask)) }
        fn split_words(self, x: U64x2) -> [U64x2; 2] { [vandq_u64(x, self.splat(0xffff_ffff)), vshrq_n_u64::<32>(x)] }
    }
}
