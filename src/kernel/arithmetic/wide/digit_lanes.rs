//! Eight numbers of `N` limbs at a time, each cut into `D` digits of 52 bits, with a vector for each place.

use crate::arch::lanes::{Lanes, MaddLanes, ShuffleLanes, inline_in_release};
use crate::kernel::digit_layout::deal;
use crate::word::slices;
use crate::word::wide::{self, WideModulus};
use core::array::from_fn;

pub const DIGIT_BITS: usize = 52;
const DIGIT_MASK: u64 = (1 << DIGIT_BITS) - 1;

/// Least significant first. Digits are signed, and may lie outside `0..2^52` until they are *carried*.
pub type DigitVectors<L, const D: usize> = [<L as Lanes>::Vector; D];

/// Cuts the limbs of one number into digits.
pub fn digits_of<const D: usize>(limbs: &[u64]) -> [u64; D] {
    from_fn(|place| slices::bits_at(limbs, (DIGIT_BITS * place) as u64) & DIGIT_MASK)
}

/// With `U = 2^(64 N)`, a vector holds numbers in `0..11U`, for which `D = floor(64 N / 52) + 1` digits have room. Limbs
/// do not, so `store` keeps only the residue modulo the prime.
///
/// The *unit* `M` is the prime, doubled until its top digit is long enough to estimate quotients by.
#[derive(Clone, Copy)]
pub struct DigitLanes<L, const N: usize, const D: usize> {
    pub lanes: L,
    pub unit: [u64; D],
    pub unit_is_prime: bool,
    /// Whether `2M` exceeds `U`.
    unit_is_full: bool,
    /// `floor(2^52 / (m + 1))` for the top digit `m` of the unit.
    reciprocal: u64,
}

impl<L: MaddLanes, const N: usize, const D: usize> DigitLanes<L, N, D> {
    /// The bits that limbs have for the top digit: from 8 to 48.
    const TOP_BITS: usize = 64 * N % DIGIT_BITS;

    pub fn new(lanes: L, prime: WideModulus<N>) -> Self {
        assert!(D == 64 * N / DIGIT_BITS + 1 && (8..=48).contains(&Self::TOP_BITS));
        let bits = prime.bits().max((DIGIT_BITS * (D - 1) + Self::TOP_BITS / 2 + 4) as u32);
        let unit = digits_of(&wide::shifted_left(prime.value, bits - prime.bits()));
        let reciprocal = (1 << DIGIT_BITS) / (unit[D - 1] + 1);
        Self { lanes, unit, unit_is_prime: bits == prime.bits(), unit_is_full: bits == 64 * N as u32, reciprocal }
    }

    /// Puts a number, given by its digits, times 2^`bits` in every lane.
    #[inline(always)]
    pub fn constant(&self, digits: &[u64; D], bits: u32) -> DigitVectors<L, D> {
        let mut x = [self.lanes.splat(0); D];
        for place in 0..D {
            x[place] = self.lanes.splat(digits[place] << bits);
        }
        x
    }

    /// Brings every digit but the top one into `0..2^52`. The top one keeps the sign.
    #[inline(always)]
    pub fn carried(&self, mut x: DigitVectors<L, D>) -> DigitVectors<L, D> {
        let lanes = self.lanes;
        for place in 1..D {
            x[place] = lanes.add(x[place], lanes.shift_right_signed(x[place - 1], lanes.splat(DIGIT_BITS as u64)));
            x[place - 1] = lanes.and(x[place - 1], lanes.splat(DIGIT_MASK));
        }
        x
    }

    /// Carries a number of `0..11U`, as the multiplier needs.
    #[inline(always)]
    pub fn factor(&self, x: DigitVectors<L, D>) -> DigitVectors<L, D> {
        let x = self.carried(x);
        debug_assert!(self.lanes.at_most(x[D - 1], (11 << Self::TOP_BITS) - 1));
        x
    }

    /// Takes `0..11U` to `0..2M`, not carried.
    ///
    /// The quotient of the top digits is too small by less than 2. Rounding it loses less than 1. Rounding the
    /// reciprocal loses less than 11/16. Dropping the lower digits loses less than 0.26, as the top digit of `M` is at
    /// least 8 times the square root of that of `U`.
    #[inline(always)]
    pub fn tighten(&self, x: DigitVectors<L, D>) -> DigitVectors<L, D> {
        let (lanes, zero, x) = (self.lanes, self.lanes.splat(0), self.factor(x));
        let (quotient, mut multiple) = (lanes.add_high(zero, x[D - 1], lanes.splat(self.reciprocal)), [zero; D]);
        for (place, digit) in multiple.iter_mut().enumerate() {
            let below =
                if place == 0 { zero } else { lanes.add_high(zero, quotient, lanes.splat(self.unit[place - 1])) };
            *digit = lanes.add_low(below, quotient, lanes.splat(self.unit[place]));
        }
        self.sub(x, multiple)
    }

    #[inline(always)]
    fn read(&self, words: &[[u64; N]]) -> DigitVectors<L, D> {
        inline_in_release!(self.lanes, {
            let (words, mut vectors) = (words[..8].as_flattened(), [self.lanes.splat(0); N]);
            for i in 0..N {
                vectors[i] = self.lanes.load(&words[8 * i..]);
            }
            self.cut(self.transposed::<false>(vectors))
        })
    }

    /// Stores eight numbers, each less some multiple of the prime that makes it fit its limbs.
    #[inline(always)]
    fn write(&self, words: &mut [[u64; N]], x: &DigitVectors<L, D>) {
        inline_in_release!(self.lanes, {
            let tight = self.tighten(*x);
            let x = if self.unit_is_full { self.reduce_once(tight, self.constant(&self.unit, 0)) } else { tight };
            let (words, vectors) =
                (words[..8].as_flattened_mut(), self.transposed::<true>(self.joined(self.carried(x))));
            for i in 0..N {
                self.lanes.store(&mut words[8 * i..], vectors[i]);
            }
        })
    }

    /// Cuts vectors of limbs into digits.
    #[inline(always)]
    fn cut(&self, limbs: [L::Vector; N]) -> DigitVectors<L, D> {
        let (lanes, mut x) = (self.lanes, [self.lanes.splat(0); D]);
        for (place, digit) in x.iter_mut().enumerate() {
            let (limb, bit) = (DIGIT_BITS * place / 64, (DIGIT_BITS * place % 64) as u64);
            *digit = lanes.shift_right(limbs[limb], lanes.splat(bit));
            if bit > 64 - DIGIT_BITS as u64 && limb + 1 < N {
                *digit = lanes.or(*digit, lanes.shift_left(limbs[limb + 1], lanes.splat(64 - bit)));
            }
            *digit = lanes.and(*digit, lanes.splat(DIGIT_MASK));
        }
        x
    }

    /// Undoes `cut`, for carried numbers below `U`.
    #[inline(always)]
    fn joined(&self, x: DigitVectors<L, D>) -> [L::Vector; N] {
        debug_assert!(self.lanes.at_most(x[D - 1], (1 << Self::TOP_BITS) - 1));
        let (lanes, mut limbs) = (self.lanes, [self.lanes.splat(0); N]);
        for (place, digit) in x.into_iter().enumerate() {
            let (limb, bit) = (DIGIT_BITS * place / 64, (DIGIT_BITS * place % 64) as u64);
            limbs[limb] = lanes.or(limbs[limb], lanes.shift_left(digit, lanes.splat(bit)));
            if bit > 64 - DIGIT_BITS as u64 && limb + 1 < N {
                limbs[limb + 1] = lanes.shift_right(digit, lanes.splat(64 - bit));
            }
        }
        limbs
    }

    /// Takes eight numbers in the order of memory to a vector for each limb. Or back, if `UNDO`.
    #[inline(always)]
    fn transposed<const UNDO: bool>(&self, mut vectors: [L::Vector; N]) -> [L::Vector; N] {
        if !N.is_power_of_two() {
            return deal::<L, N, UNDO>(self.lanes, vectors);
        }
        for _ in 0..N.ilog2() {
            let before = vectors;
            for i in 0..N / 2 {
                if UNDO {
                    [vectors[2 * i], vectors[2 * i + 1]] = self.lanes.zip(before[i], before[i + N / 2]);
                } else {
                    [vectors[i], vectors[i + N / 2]] = self.lanes.unzip(before[2 * i], before[2 * i + 1]);
                }
            }
        }
        vectors
    }
}

/// Defines methods that apply the method of the same name to each place.
macro_rules! place_by_place {
    (sums: $($sum:ident),*; shuffles: $($shuffle:ident),*) => {
        $(#[inline(always)]
        fn $sum(self, mut x: DigitVectors<L, D>, y: DigitVectors<L, D>) -> DigitVectors<L, D> {
            for place in 0..D {
                x[place] = self.lanes.$sum(x[place], y[place]);
            }
            x
        })*
        $(#[inline(always)]
        fn $shuffle(self, mut x: DigitVectors<L, D>, mut y: DigitVectors<L, D>) -> [DigitVectors<L, D>; 2] {
            for place in 0..D {
                [x[place], y[place]] = self.lanes.$shuffle(x[place], y[place]);
            }
            [x, y]
        })*
    };
}

impl<L: MaddLanes, const N: usize, const D: usize> Lanes for DigitLanes<L, N, D> {
    type Word = [u64; N];
    type Vector = DigitVectors<L, D>;
    const COUNT: usize = 8;

    #[inline(always)]
    fn vectorize<R>(self, body: impl FnOnce() -> R) -> R {
        self.lanes.vectorize(body)
    }

    #[inline(always)]
    fn splat(self, word: [u64; N]) -> DigitVectors<L, D> {
        let mut limbs = [self.lanes.splat(0); N];
        for i in 0..N {
            limbs[i] = self.lanes.splat(word[i]);
        }
        self.cut(limbs)
    }

    #[inline(always)]
    fn load(self, words: &[[u64; N]]) -> DigitVectors<L, D> {
        self.read(words)
    }

    #[inline(always)]
    fn store(self, words: &mut [[u64; N]], x: DigitVectors<L, D>) {
        self.write(words, &x);
    }

    place_by_place! { sums: add, sub; shuffles: }

    #[inline(always)]
    fn reduce_once(self, x: DigitVectors<L, D>, bound: DigitVectors<L, D>) -> DigitVectors<L, D> {
        let (lanes, mut x) = (self.lanes, self.carried(self.sub(x, bound)));
        let negative = lanes.shift_right_signed(x[D - 1], lanes.splat(63));
        for place in 0..D {
            x[place] = lanes.add(x[place], lanes.and(bound[place], negative));
        }
        x
    }

    #[inline(always)]
    fn at_most(self, x: DigitVectors<L, D>, limit: [u64; N]) -> bool {
        self.lanes.at_most(self.carried(self.sub(self.splat(limit), x))[D - 1], u64::MAX / 2)
    }
}

impl<L: MaddLanes, const N: usize, const D: usize> ShuffleLanes for DigitLanes<L, N, D> {
    place_by_place! { sums: ; shuffles: zip, unzip }

    #[inline(always)]
    fn repeat(self, words: &[[u64; N]]) -> DigitVectors<L, D> {
        if words.len() == 8 { self.load(words) } else { self.load(&from_fn::<_, 8, _>(|i| words[i % words.len()])) }
    }
}
