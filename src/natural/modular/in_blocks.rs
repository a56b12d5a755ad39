//! Montgomery's products on blocks of digits.
//!
//! The modulus `m` is odd. A residue has `len` blocks, the fewest whose range `R` exceeds `4m`. In
//! blocks, it may be any number in `0..2m`. The product of `a` and `b` is
//!
//! ```text
//! q      = a b (-1 / m)  mod R
//! result = (a b + q m) / R    <  (4 m^2 + R m) / R  <  2m
//! ```
//!
//! so a chain of products needs only one subtraction, at its end.

use super::truncated::inverse;
use super::window;
use crate::arch::chains;
use crate::arch::lanes::vectorize;
use crate::natural::mul::blocks::{self, lanes::BlockLanes, sums::ColumnSums};
use crate::system::memory::Scratch;
use crate::word::slices;
use crate::{Context, Error};
use bytemuck::{cast_slice, cast_slice_mut};

/// Why an instruction set for which a `BlockMontgomery` was made has lanes for it.
pub const LANES_EXIST: &str = "these lanes made the constants";

/// Its methods take the lanes and the modulus that it was made with.
pub struct BlockMontgomery {
    /// The blocks of a residue.
    len: usize,
    /// `m` and `-1 / m mod R`, of `len` blocks each.
    constants: Scratch,
    /// The logarithm of `R`.
    pub radix_bits: usize,
    /// The limbs of scratch that the methods need: two operands, their product, and working space.
    pub scratch_len: usize,
}

impl BlockMontgomery {
    /// Prepares an odd modulus of fewer than three quarters of `BlockKind::max_short` limbs. The columns of `a b` are then
    /// below 2^62 in floats and 2^59 on the 52-bit multiplier, and those of `q m` below 2^58 and 2^62.4, so their sums fit.
    pub fn new<L: BlockLanes>(context: &mut Context, lanes: L, modulus: &[u64]) -> Result<Self, Error> {
        assert!(modulus.len() < L::KIND.max_short() / 4 * 3);
        let block_bits = L::COUNT * L::KIND.digit_bits();
        let (len, mut constants) =
            ((slices::bit_length(modulus) as usize + 2).div_ceil(block_bits), Scratch::default());
        constants.reserve_on_heap(2 * len * size_of::<L::Block>())?;
        let mut inverse = inverse(context, modulus, (len * block_bits).div_ceil(64))?;
        slices::negate(&mut inverse);
        for (limbs, blocks) in
            [modulus, &inverse].into_iter().zip(blocks::as_blocks::<L>(constants.words_mut()).chunks_mut(len))
        {
            split(lanes, limbs, blocks);
        }
        Ok(Self {
            len,
            constants,
            radix_bits: len * block_bits,
            scratch_len: L::COUNT * (4 * len + blocks::columns_scratch(len)),
        })
    }

    /// Multiplies the limbs of `residue` by `other`, or squares them without it.
    pub fn mul<L: BlockLanes>(
        &self,
        lanes: L,
        modulus: &[u64],
        residue: &mut [u64],
        other: Option<&[u64]>,
        scratch: &mut [u64],
    ) {
        let (operands, scratch) = blocks::as_blocks::<L>(scratch).split_at_mut(2 * self.len);
        let (x, y) = operands.split_at_mut(self.len);
        split(lanes, residue, x);
        if let Some(other) = other {
            split(lanes, other, y);
        }
        self.mul_and_reduce(lanes, x, other.map(|_| &*y), scratch);
        join(lanes, modulus, residue, x, cast_slice_mut(scratch));
    }

    /// Raises the limbs of `residue` to a nonzero power. They stay in blocks all the way.
    pub fn pow<L: BlockLanes>(
        &self,
        lanes: L,
        modulus: &[u64],
        residue: &mut [u64],
        exponent: &[u64],
        scratch: &mut [u64],
    ) -> Result<(), Error> {
        let (power, scratch) = blocks::as_blocks::<L>(scratch).split_at_mut(self.len);
        split(lanes, residue, power);
        window::power(cast_slice_mut(power), exponent, |value, other| {
            self.mul_and_reduce(lanes, cast_slice_mut(value), other.map(cast_slice), scratch);
            Ok(())
        })?;
        join(lanes, modulus, residue, power, cast_slice_mut(scratch));
        Ok(())
    }

    /// Sets `value` to `value * other / R` modulo `m`. Without `other`, it squares `value`.
    fn mul_and_reduce<L: BlockLanes>(
        &self,
        lanes: L,
        value: &mut [L::Block],
        other: Option<&[L::Block]>,
        rest: &mut [L::Block],
    ) {
        let len = self.len;
        let constants: &[L::Block] = cast_slice(&self.constants.words::<u64>()[..2 * len * L::COUNT]);
        let ((modulus, inverse), (product, rest)) = (constants.split_at(len), rest.split_at_mut(2 * len));
        blocks::columns(lanes, product, value, other.unwrap_or(value), rest);
        vectorize!(lanes, {
            let ((low, high), quotient, zero) = (product.split_at_mut(len), &mut rest[..len], lanes.splat(0));
            let (carries, mut sums) = (carry(lanes, low, zero), ColumnSums::<L, true>::new(lanes));
            for (index, block) in quotient.iter_mut().enumerate() {
                lanes.store(block.as_mut(), sums.of_product(low, cast_slice(inverse), index));
            }
            carry(lanes, quotient, zero);
            let (mut sums, factors) =
                (ColumnSums::<L, true>::at_top_of(lanes, modulus, quotient, len - 1), cast_slice(quotient));
            let top = sums.of_product(modulus, factors, len - 1);
            for ((index, block), columns) in (len..).zip(&mut *value).zip(high) {
                lanes.store(
                    block.as_mut(),
                    lanes.add(sums.of_product(modulus, factors, index), lanes.load(columns.as_ref())),
                );
            }
            // The low half of `a b + q m` is a multiple of `R`, and its lower columns carry far less than half the base into
            // its top one. So its own carry is that column divided by the base and rounded, and no other is computed.
            let (bits, top) =
                (L::KIND.digit_bits(), lanes.add(top, lanes.to_digits(lanes.load(low[len - 1].as_ref()))));
            let rounded =
                lanes.shift_right_signed(lanes.add(top, lanes.splat(1 << (bits - 1))), lanes.splat(bits as u64));
            carry(lanes, value, lanes.add(carries, rounded));
        })
    }
}

/// Turns columns into factors. The top lane of `carries` comes in, and that of the result goes out.
#[inline(always)]
fn carry<L: BlockLanes>(lanes: L, columns: &mut [L::Block], mut carries: L::Vector) -> L::Vector {
    for block in columns {
        let digits = lanes.digit_layout().carry(lanes.load(block.as_ref()), &mut carries);
        lanes.store(block.as_mut(), lanes.to_factors(digits));
    }
    carries
}

fn split<L: BlockLanes>(lanes: L, limbs: &[u64], blocks: &mut [L::Block]) {
    vectorize!(lanes, blocks::split(lanes, limbs, blocks))
}

/// Sets `residue` to the limbs of `value`, which is below `2m`, modulo `m`.
fn join<L: BlockLanes>(lanes: L, modulus: &[u64], residue: &mut [u64], value: &[L::Block], scratch: &mut [u64]) {
    // The blocks may end just short of the limb above the modulus.
    let limbs = &mut scratch[..=modulus.len()];
    limbs[modulus.len() - 1..].fill(0);
    vectorize!(lanes, {
        for (index, block) in value.iter().enumerate() {
            lanes.write_block(limbs, index, lanes.to_digits(lanes.load(block.as_ref())));
        }
    });
    if slices::compare(limbs, modulus).is_ge() {
        chains::sub(limbs, modulus);
    }
    residue.copy_from_slice(&limbs[..modulus.len()]);
}

#[cfg(target_endian = "little")]
#[test]
fn powers_on_emulated_lanes() {
    let (context, lanes) =
        (&mut Context::on(crate::arch::isa::Isa::Portable), crate::arch::emulated::emulated::<u64, 8>());
    // 13 limbs fill two blocks exactly, and the last length is multiplied by Karatsuba's method.
    for (len, top) in [(1, 3), (6, 1), (13, u64::MAX >> 2), (13, u64::MAX), (140, u64::MAX)] {
        let modulus = [alloc::vec![u64::MAX; len - 1], alloc::vec![top]].concat();
        let base = [alloc::vec![u64::MAX - 1; len - 1], alloc::vec![top - 1]].concat();
        let montgomery = BlockMontgomery::new(context, lanes, &modulus).unwrap();
        let (mut power, scratch) = (base.clone(), &mut alloc::vec![!0; montgomery.scratch_len]);
        montgomery.pow(lanes, &modulus, &mut power, &[0b1011_0111], scratch).unwrap();
        montgomery.mul(lanes, &modulus, &mut power, Some(&base), scratch);
        // Each of the 183 products has divided by `R`.
        let power = crate::natural::shifted_left(&power, 183 * montgomery.radix_bits as u64).unwrap();
        assert_eq!(
            crate::natural::divide::rem(context, &power, &modulus),
            super::pow_mod(context, &base, &[184], &modulus)
        );
    }
}
