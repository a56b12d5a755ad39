//! Operations on slices of limbs, least significant first. They are the loops in which the classical algorithms spend
//! their time.

pub use super::carries::mul_add;
use core::cmp::Ordering;

/// The loops that pass a carry along a slice, and so gain from assembly. `arch::chains` picks the fastest
/// implementation.
///
/// Slices have equal lengths unless a method says otherwise. A sum returns its carry, and a difference its borrow.
pub trait Chains: Copy {
    /// Adds `a * factor` to `sum`.
    fn add_product(self, sum: &mut [u64], a: &[u64], factor: u64) -> u64;

    /// Adds `a * factor` to `sum` for `N <= 6`, with no branch or address that depends on the values.
    #[inline(always)]
    fn add_product_in_registers<const N: usize>(self, sum: &mut [u64; N], a: &[u64; N], factor: u64) -> u64 {
        Plain.add_product(sum, a, factor)
    }

    /// Sets `out` to `a + b`, or to `a - b` if `SUBTRACT`. If `a` is `None`, `out` is the first operand.
    fn combine<const SUBTRACT: bool>(self, out: &mut [u64], a: Option<&[u64]>, b: &[u64]) -> bool;

    /// Fills `out`, of `a.len() + b.len()` limbs, with the product of nonempty operands.
    fn schoolbook(self, out: &mut [u64], a: &[u64], b: &[u64]);

    /// Fills `out` with the square of a nonempty `a`. It sums `a[i] a[j]` for `i < j`, doubles the sum, and adds each
    /// `a[i]^2`.
    fn schoolbook_square(self, out: &mut [u64], a: &[u64]) {
        let len = a.len();
        out[..len].fill(0);
        out[2 * len - 1] = 0;
        for i in 0..len - 1 {
            let (top, pass) = out[2 * i + 1..=i + len].split_last_mut().expect("the pass has a top");
            *top = self.add_product(pass, &a[i + 1..], a[i]);
        }
        let (mut shifted_out, mut carry) = (0, false);
        for (pair, &limb) in out.as_chunks_mut::<2>().0.iter_mut().zip(a) {
            let half = pair[0] as u128 | (pair[1] as u128) << 64;
            // `limb^2 <= 2^128 - 2^65 + 1`, so adding the carry to it cannot overflow.
            let sum;
            (sum, carry) = (half << 1 | shifted_out).overflowing_add(limb as u128 * limb as u128 + carry as u128);
            (*pair, shifted_out) = ([sum as u64, (sum >> 64) as u64], half >> 127);
        }
    }

    /// Adds `b`, which may be shorter, to `a`.
    #[inline]
    fn add(self, a: &mut [u64], b: &[u64]) -> bool {
        let (low, high) = a.split_at_mut(b.len());
        let carry = self.combine::<false>(low, None, b);
        increment(high, carry as u64)
    }

    /// Subtracts `b`, which may be shorter, from `a`.
    #[inline]
    fn sub(self, a: &mut [u64], b: &[u64]) -> bool {
        let (low, high) = a.split_at_mut(b.len());
        let borrow = self.combine::<true>(low, None, b);
        decrement(high, borrow as u64)
    }

    /// Sets `out`, as long as `a`, to `|a - b|` for a `b` that may be shorter. Returns whether `a < b`.
    #[inline]
    fn distance(self, out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
        let ((a_low, a_high), (low, high)) = (a.split_at(b.len()), out.split_at_mut(b.len()));
        let negative = a_high.iter().all(|&limb| limb == 0) && a_low.iter().rev().lt(b.iter().rev());
        let (larger, smaller) = if negative { (b, a_low) } else { (a_low, b) };
        let borrow = self.combine::<true>(low, Some(larger), smaller);
        if !high.is_empty() {
            high.copy_from_slice(a_high);
            decrement(high, borrow as u64);
        }
        negative
    }
}

/// Chains in plain Rust.
#[derive(Clone, Copy)]
pub struct Plain;

impl Plain {
    /// One *sweep* along `a`: adds `a * b` to the first `a.len()` limbs of `out`, and writes the `WIDTH` limbs after
    /// them. The `WIDTH` unfinished limbs of the sum stay in registers.
    #[inline(always)]
    fn sweep<const WIDTH: usize>(out: &mut [u64], a: &[u64], b: &[u64; WIDTH]) {
        let ((low, high), mut sums) = (out.split_at_mut(a.len()), [0; WIDTH]);
        for (out, &limb) in low.iter_mut().zip(a) {
            let mut carry;
            (*out, carry) = mul_add(limb, b[0], sums[0], *out);
            for i in 1..WIDTH {
                (sums[i - 1], carry) = mul_add(limb, b[i], sums[i], carry);
            }
            sums[WIDTH - 1] = carry;
        }
        high[..WIDTH].copy_from_slice(&sums);
    }

    /// Sweeps with `b[done..]`, `WIDTH` limbs at a time, until fewer than `WIDTH` are left. Returns the new `done`.
    #[inline(always)]
    fn sweeps<const WIDTH: usize>(out: &mut [u64], a: &[u64], b: &[u64], mut done: usize) -> usize {
        while let Some(limbs) = b[done..].first_chunk::<WIDTH>() {
            Self::sweep(&mut out[done..], a, limbs);
            done += WIDTH;
        }
        done
    }
}

impl Chains for Plain {
    #[inline(never)]
    fn schoolbook(self, out: &mut [u64], a: &[u64], b: &[u64]) {
        out[..a.len()].fill(0);
        let done = Self::sweeps::<6>(out, a, b, 0);
        let done = Self::sweeps::<3>(out, a, b, done);
        Self::sweeps::<1>(out, a, b, done);
    }

    #[inline]
    fn add_product(self, sum: &mut [u64], a: &[u64], factor: u64) -> u64 {
        let mut carry = 0;
        for (sum, &a) in sum.iter_mut().zip(a) {
            (*sum, carry) = mul_add(a, factor, *sum, carry);
        }
        carry
    }

    #[inline]
    fn combine<const SUBTRACT: bool>(self, out: &mut [u64], a: Option<&[u64]>, b: &[u64]) -> bool {
        // The carry stays in the processor's flag only within an unrolled run.
        const RUN: usize = 8;
        let (mut carry, whole) = (false, b.len() / RUN * RUN);
        let mut step = |x: u64, y: u64| {
            let apply = if SUBTRACT { u64::overflowing_sub } else { u64::overflowing_add };
            let (partial, first) = apply(x, y);
            let (result, second) = apply(partial, carry as u64);
            carry = first | second;
            result
        };
        for (i, (out, b)) in out.as_chunks_mut::<RUN>().0.iter_mut().zip(b.as_chunks::<RUN>().0).enumerate() {
            let a = a.map_or(*out, |a| a.as_chunks().0[i]);
            *out = core::array::from_fn(|j| step(a[j], b[j]));
        }
        for i in whole..b.len() {
            out[i] = step(a.map_or(out[i], |a| a[i]), b[i]);
        }
        carry
    }
}

/// Adds a word. Returns whether anything is carried out.
#[inline]
pub fn increment(limbs: &mut [u64], mut carry: u64) -> bool {
    for limb in limbs {
        let overflow;
        (*limb, overflow) = limb.overflowing_add(carry);
        if !overflow {
            return false;
        }
        carry = 1;
    }
    carry != 0
}

/// Subtracts a word. Returns whether anything is borrowed.
#[inline]
pub fn decrement(limbs: &mut [u64], mut borrow: u64) -> bool {
    for limb in limbs {
        let overflow;
        (*limb, overflow) = limb.overflowing_sub(borrow);
        if !overflow {
            return false;
        }
        borrow = 1;
    }
    borrow != 0
}

/// Drops leading zeros.
#[inline]
pub fn trimmed(limbs: &[u64]) -> &[u64] {
    &limbs[..limbs.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1)]
}

/// Drops the zero limbs at both ends. Returns the count of zeros at the low end, and the limbs that remain.
#[inline]
pub fn significant(limbs: &[u64]) -> (usize, &[u64]) {
    let limbs = trimmed(limbs);
    let zeros = limbs.iter().take_while(|&&limb| limb == 0).count();
    (zeros, &limbs[zeros..])
}

#[inline]
pub fn compare(a: &[u64], b: &[u64]) -> Ordering {
    let (a, b) = (trimmed(a), trimmed(b));
    a.len().cmp(&b.len()).then_with(|| a.iter().rev().cmp(b.iter().rev()))
}

/// The 64 bits from `position` up, with zeros beyond the end.
#[inline(always)]
pub fn bits_at(limbs: &[u64], position: u64) -> u64 {
    let limb = |index: usize| limbs.get(index).copied().unwrap_or(0) as u128;
    let index = (position / 64) as usize;
    ((limb(index) | limb(index + 1) << 64) >> (position % 64)) as u64
}

/// Shifts right by fewer than 64 bits.
pub fn shift_right(limbs: &mut [u64], bits: u32) {
    for i in 1..limbs.len() {
        limbs[i - 1] = limbs[i - 1] >> bits | limbs[i] << 1 << (63 - bits);
    }
    if let Some(top) = limbs.last_mut() {
        *top >>= bits;
    }
}

/// Negates in two's complement.
#[inline]
pub fn negate(limbs: &mut [u64]) {
    limbs.iter_mut().for_each(|limb| *limb = !*limb);
    increment(limbs, 1);
}

/// Negates in two's complement if `negative`. Short numbers take no branch on the sign, which is hard to predict.
#[inline]
pub fn negate_if(negative: bool, limbs: &mut [u64]) {
    if limbs.len() <= 8 {
        let (mask, mut carry) = ((negative as u64).wrapping_neg(), negative);
        limbs.iter_mut().for_each(|limb| (*limb, carry) = (*limb ^ mask).overflowing_add(carry as u64));
    } else if negative {
        negate(limbs);
    }
}

/// The count of factors 2 in a nonzero number.
#[inline]
pub fn trailing_zeros(limbs: &[u64]) -> u64 {
    let zeros = limbs.iter().take_while(|&&limb| limb == 0).count();
    64 * zeros as u64 + u64::from(limbs[zeros].trailing_zeros())
}

#[inline]
pub fn bit_length(limbs: &[u64]) -> u64 {
    let limbs = trimmed(limbs);
    limbs.last().map_or(0, |top| 64 * limbs.len() as u64 - top.leading_zeros() as u64)
}
