//! Vectors of any count of lanes, as arrays, for tests. Nothing is inlined, or they would be the slowest part of the
//! tests to compile.

use crate::arch::lanes::{BitLanes, FloatLanes, IntegerLanes, Lanes, MaddLanes, ShuffleLanes, SumLanes};
use crate::arch::scalar::Scalar;
use crate::word::Unsigned;
use core::{array::from_fn, marker::PhantomData};

#[derive(Clone, Copy)]
pub struct Emulated<W, const N: usize>(Scalar<W>);

pub fn emulated<W, const N: usize>() -> Emulated<W, N> {
    Emulated(Scalar(PhantomData))
}

/// Defines methods that apply the scalar method of the same name to each lane.
macro_rules! lane_by_lane {
    ($($name:ident($($x:ident),*);)*) => {$(
        #[inline(never)]
        fn $name(self, $($x: [W; N]),*) -> [W; N] {
            from_fn(|i| self.0.$name($($x[i]),*))
        }
    )*};
}

impl<W: Unsigned, const N: usize> Lanes for Emulated<W, N> {
    type Word = W;
    type Vector = [W; N];
    const COUNT: usize = N;

    fn vectorize<R>(self, body: impl FnOnce() -> R) -> R {
        body()
    }

    #[inline(never)]
    fn splat(self, word: W) -> [W; N] {
        [word; N]
    }

    #[inline(never)]
    fn load(self, words: &[W]) -> [W; N] {
        from_fn(|i| words[i])
    }

    #[inline(never)]
    fn store(self, words: &mut [W], x: [W; N]) {
        words[..N].copy_from_slice(&x);
    }

    #[inline(never)]
    fn at_most(self, x: [W; N], limit: W) -> bool {
        x.iter().all(|&x| x <= limit)
    }

    lane_by_lane! { add(x, y); sub(x, y); reduce_once(x, bound); }
}

impl<const N: usize> IntegerLanes for Emulated<u32, N> {
    lane_by_lane! { mul_low(x, y); mul_high(x, y); sub_mod(x, y, modulus); }
}

type W = u32;

impl<const N: usize> SumLanes for Emulated<u32, N> {
    type Sum = [u64; N];

    #[inline(never)]
    fn zero_sum(self) -> [u64; N] {
        [0; N]
    }

    #[inline(never)]
    fn add_products(self, sum: [u64; N], factor: u32, words: &[u32]) -> [u64; N] {
        assert!(words.len() > N);
        from_fn(|i| sum[i].strict_add(factor as u64 * words[i] as u64))
    }

    #[inline(never)]
    fn fold_sum(self, sum: [u64; N], radix: u32) -> [u64; N] {
        sum.map(|sum| (sum & 0xffff_ffff) + (sum >> 32) * radix as u64)
    }

    #[inline(never)]
    fn halves(self, sum: [u64; N]) -> [[u32; N]; 2] {
        [0, 32].map(|shift| sum.map(|sum| (sum >> shift) as u32))
    }
}

impl<W: Unsigned, const N: usize> ShuffleLanes for Emulated<W, N> {
    #[inline(never)]
    fn zip(self, x: [W; N], y: [W; N]) -> [[W; N]; 2] {
        [0, N].map(|start| from_fn(|i| [x, y][i % 2][(start + i) / 2]))
    }

    #[inline(never)]
    fn unzip(self, x: [W; N], y: [W; N]) -> [[W; N]; 2] {
        [0, 1].map(|start| from_fn(|i| [x, y].as_flattened()[start + 2 * i]))
    }

    #[inline(never)]
    fn repeat(self, words: &[W]) -> [W; N] {
        from_fn(|i| words[i % words.len()])
    }
}

macro_rules! float {
    ($($name:ident($($x:ident),*) $value:expr;)*) => {$(
        #[inline(never)]
        fn $name(self, $($x: [u64; N]),*) -> [u64; N] {
            from_fn(|i| {
                $(let $x = f64::from_bits($x[i]);)*
                $value.to_bits()
            })
        }
    )*};
}

impl<const N: usize> FloatLanes for Emulated<u64, N> {
    float! {
        float_add(x, y) x + y;
        float_sub(x, y) x - y;
        float_mul(x, y) x * y;
        mul_add(x, y, z) x.mul_add(y, z);
        mul_sub(x, y, z) x.mul_add(y, -z);
        neg_mul_add(x, y, z) x.mul_add(-y, z);
    }

    #[inline(never)]
    fn wrapping_mul(self, x: [u64; N], y: [u64; N]) -> [u64; N] {
        from_fn(|i| x[i].wrapping_mul(y[i]))
    }

    #[inline(never)]
    fn masked(self, x: [u64; N], mask: u64) -> [u64; N] {
        x.map(|x| x & mask)
    }

    #[inline(never)]
    fn split_words(self, x: [u64; N]) -> [[u64; N]; 2] {
        [x.map(|x| x & 0xffff_ffff), x.map(|x| x >> 32)]
    }
}

/// Defines methods that apply an expression to the words in each of eight lanes.
macro_rules! words {
    ($($name:ident($($x:ident),*) $value:expr;)*) => {$(
        #[inline(never)]
        fn $name(self, $($x: [u64; 8]),*) -> [u64; 8] {
            from_fn(|i| {
                $(let $x = $x[i];)*
                $value
            })
        }
    )*};
}

const LOW_52: u64 = (1 << 52) - 1;

impl BitLanes for Emulated<u64, 8> {
    words! {
        and(x, y) x & y;
        or(x, y) x | y;
        shift_left(x, bits) x << bits;
        shift_right(x, bits) x >> bits;
        shift_right_signed(x, bits) (x as i64 >> bits) as u64;
    }

    #[inline(never)]
    fn lookup(self, table: [u64; 8], indices: [u64; 8]) -> [u64; 8] {
        indices.map(|index| table[index as usize % 8])
    }

    #[inline(never)]
    fn slide(self, x: [u64; 8], below: [u64; 8], lanes: usize) -> [u64; 8] {
        from_fn(|i| [below, x].as_flattened()[8 + i - lanes])
    }
}

impl MaddLanes for Emulated<u64, 8> {
    words! {
        add_low(sum, x, y) sum.wrapping_add(x.wrapping_mul(y) & LOW_52);
        add_high(sum, x, y) sum.wrapping_add((((x & LOW_52) as u128 * (y & LOW_52) as u128) >> 52) as u64);
    }

    #[inline(never)]
    fn pick_bytes(self, x: [u64; 8], indices: [u64; 8], kept: u64) -> [u64; 8] {
        let [x, indices] = [x, indices].map(|words| words.map(u64::to_le_bytes));
        let byte = |i: usize| x.as_flattened()[indices.as_flattened()[i] as usize % 64] * (kept >> i & 1) as u8;
        self.load_bytes(&from_fn::<_, 64, _>(byte))
    }

    #[inline(never)]
    fn load_bytes(self, bytes: &[u8]) -> [u64; 8] {
        from_fn(|lane| u64::from_le_bytes(from_fn(|i| bytes.get(8 * lane + i).copied().unwrap_or(0))))
    }

    #[inline(never)]
    fn store_bytes(self, bytes: &mut [u8], x: [u64; 8]) {
        bytes.iter_mut().zip(x.into_iter().flat_map(u64::to_le_bytes)).for_each(|(place, byte)| *place = byte);
    }
}
