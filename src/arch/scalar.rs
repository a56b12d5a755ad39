//! One word as a vector of one lane, for every processor.

use crate::arch::lanes::*;
use crate::arch::select::if_below;
use crate::word::Unsigned;
use core::marker::PhantomData;

#[derive(Clone, Copy)]
pub struct Scalar<W>(pub PhantomData<W>);

impl<W: Unsigned> Lanes for Scalar<W> {
    type Word = W;
    type Vector = W;
    const COUNT: usize = 1;

    fn vectorize<R>(self, body: impl FnOnce() -> R) -> R {
        body()
    }

    #[inline(always)]
    fn splat(self, word: W) -> W {
        word
    }

    #[inline(always)]
    fn load(self, words: &[W]) -> W {
        words[0]
    }

    #[inline(always)]
    fn store(self, words: &mut [W], x: W) {
        words[0] = x;
    }

    #[inline(always)]
    fn add(self, x: W, y: W) -> W {
        W::truncate(x.into().wrapping_add(y.into()))
    }

    #[inline(always)]
    fn sub(self, x: W, y: W) -> W {
        W::truncate(x.into().wrapping_sub(y.into()))
    }

    #[inline(always)]
    fn reduce_once(self, x: W, bound: W) -> W {
        if_below([x, bound], x, self.sub(x, bound))
    }

    #[inline(always)]
    fn at_most(self, x: W, limit: W) -> bool {
        x <= limit
    }
}

impl<W: Unsigned> IntegerLanes for Scalar<W> {
    #[inline(always)]
    fn mul_low(self, x: W, y: W) -> W {
        W::truncate(x.into().wrapping_mul(y.into()))
    }

    #[inline(always)]
    fn mul_high(self, x: W, y: W) -> W {
        self.halves(self.add_products(0, x, &[y]))[1]
    }

    #[inline(always)]
    fn sub_mod(self, x: W, y: W, modulus: W) -> W {
        let difference = self.sub(x, y);
        if_below([x, y], self.add(difference, modulus), difference)
    }
}

impl<W: Unsigned> SumLanes for Scalar<W> {
    type Sum = u128;

    #[inline(always)]
    fn zero_sum(self) -> u128 {
        0
    }

    #[inline(always)]
    fn add_products(self, sum: u128, factor: W, words: &[W]) -> u128 {
        sum + factor.into() as u128 * words[0].into() as u128
    }

    #[inline(always)]
    fn fold_sum(self, sum: u128, radix: W) -> u128 {
        let [low, high] = self.halves(sum);
        self.add_products(low.into() as u128, radix, &[high])
    }

    #[inline(always)]
    fn halves(self, sum: u128) -> [W; 2] {
        [W::truncate(sum as u64), W::truncate((sum >> W::BITS) as u64)]
    }
}

impl<W: Unsigned> ShuffleLanes for Scalar<W> {
    #[inline(always)]
    fn zip(self, x: W, y: W) -> [W; 2] {
        [x, y]
    }

    #[inline(always)]
    fn unzip(self, x: W, y: W) -> [W; 2] {
        [x, y]
    }

    #[inline(always)]
    fn repeat(self, words: &[W]) -> W {
        words[0]
    }
}
