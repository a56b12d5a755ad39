//! 128-bit vectors on AArch64.

use crate::arch::lanes::*;
use core::arch::aarch64::*;
use core::marker::PhantomData;

type Narrow = uint32x4_t;
type Wide = uint64x2_t;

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
    type Vector = Narrow;
    const COUNT: usize = 4;

    fn vectorize<R>(self, body: impl FnOnce() -> R) -> R {
        body()
    }

    intrinsics! {
        fn splat(self, word: u32) -> Narrow { vdupq_n_u32(word) }
        fn load(self, words: &[u32]) -> Narrow { vld1q_u32(words[..4].as_ptr()) }
        fn store(self, words: &mut [u32], x: Narrow) { vst1q_u32(words[..4].as_mut_ptr(), x) }
        fn add(self, x: Narrow, y: Narrow) -> Narrow { vaddq_u32(x, y) }
        fn sub(self, x: Narrow, y: Narrow) -> Narrow { vsubq_u32(x, y) }
        fn reduce_once(self, x: Narrow, bound: Narrow) -> Narrow { vminq_u32(x, self.sub(x, bound)) }
        fn at_most(self, x: Narrow, limit: u32) -> bool { vmaxvq_u32(x) <= limit }
    }
}

impl IntegerLanes for Neon<u32> {
    intrinsics! {
        fn mul_low(self, x: Narrow, y: Narrow) -> Narrow { vmulq_u32(x, y) }
        fn mul_high(self, x: Narrow, y: Narrow) -> Narrow {
            self.halves([vmull_u32(vget_low_u32(x), vget_low_u32(y)), vmull_high_u32(x, y)])[1]
        }
        fn sub_mod(self, x: Narrow, y: Narrow, modulus: Narrow) -> Narrow {
            self.add(self.sub(x, y), vandq_u32(vcltq_u32(x, y), modulus))
        }
    }
}

impl SumLanes for Neon<u32> {
    /// The first two lanes and the last two.
    type Sum = [Wide; 2];

    intrinsics! {
        fn zero_sum(self) -> [Wide; 2] { [vdupq_n_u64(0); 2] }
        fn add_products(self, sum: [Wide; 2], factor: u32, words: &[u32]) -> [Wide; 2] {
            let x = self.load(words);
            [vmlal_n_u32(sum[0], vget_low_u32(x), factor), vmlal_high_n_u32(sum[1], x, factor)]
        }
        fn halves(self, sum: [Wide; 2]) -> [Narrow; 2] {
            self.unzip(vreinterpretq_u32_u64(sum[0]), vreinterpretq_u32_u64(sum[1]))
        }
    }
}

impl ShuffleLanes for Neon<u32> {
    intrinsics! {
        fn zip(self, x: Narrow, y: Narrow) -> [Narrow; 2] { [vzip1q_u32(x, y), vzip2q_u32(x, y)] }
        fn unzip(self, x: Narrow, y: Narrow) -> [Narrow; 2] { [vuzp1q_u32(x, y), vuzp2q_u32(x, y)] }
        fn repeat(self, words: &[u32]) -> Narrow {
            match words.len() {
                2 => vcombine_u32(vld1_u32(words.as_ptr()), vld1_u32(words.as_ptr())),
                _ => self.load(words),
            }
        }
    }
}

impl Lanes for Neon<u64> {
    type Word = u64;
    type Vector = Wide;
    const COUNT: usize = 2;

    fn vectorize<R>(self, body: impl FnOnce() -> R) -> R {
        body()
    }

    intrinsics! {
        fn splat(self, word: u64) -> Wide { vdupq_n_u64(word) }
        fn load(self, words: &[u64]) -> Wide { vld1q_u64(words[..2].as_ptr()) }
        fn store(self, words: &mut [u64], x: Wide) { vst1q_u64(words[..2].as_mut_ptr(), x) }
        fn add(self, x: Wide, y: Wide) -> Wide { vaddq_u64(x, y) }
        fn sub(self, x: Wide, y: Wide) -> Wide { vsubq_u64(x, y) }
        fn reduce_once(self, x: Wide, bound: Wide) -> Wide { self.sub(x, vandq_u64(vcgeq_u64(x, bound), bound)) }
        fn at_most(self, x: Wide, limit: u64) -> bool { vgetq_lane_u64::<0>(x).max(vgetq_lane_u64::<1>(x)) <= limit }
    }
}

impl ShuffleLanes for Neon<u64> {
    intrinsics! {
        fn zip(self, x: Wide, y: Wide) -> [Wide; 2] { [vzip1q_u64(x, y), vzip2q_u64(x, y)] }
        fn unzip(self, x: Wide, y: Wide) -> [Wide; 2] { self.zip(x, y) }
        fn repeat(self, words: &[u64]) -> Wide { self.load(words) }
    }
}

impl FloatLanes for Neon<u64> {
    intrinsics! {
        fn float_add(self, x: Wide, y: Wide) -> Wide { float!(vaddq_f64(x, y)) }
        fn float_sub(self, x: Wide, y: Wide) -> Wide { float!(vsubq_f64(x, y)) }
        fn float_mul(self, x: Wide, y: Wide) -> Wide { float!(vmulq_f64(x, y)) }
        fn mul_add(self, x: Wide, y: Wide, z: Wide) -> Wide { float!(vfmaq_f64(z, x, y)) }
        fn mul_sub(self, x: Wide, y: Wide, z: Wide) -> Wide { self.mul_add(x, y, float!(vnegq_f64(z))) }
        fn neg_mul_add(self, x: Wide, y: Wide, z: Wide) -> Wide { float!(vfmsq_f64(z, x, y)) }
        fn masked(self, x: Wide, mask: u64) -> Wide { vandq_u64(x, self.splat(mask)) }
        fn split_words(self, x: Wide) -> [Wide; 2] { [vandq_u64(x, self.splat(0xffff_ffff)), vshrq_n_u64::<32>(x)] }
    }
}
