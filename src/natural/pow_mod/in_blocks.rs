//! Montgomery's products on blocks of digits, which stay in that form for a whole power.
//!
//! The modulus `m` is odd. A residue has `len` blocks, the fewest whose range `R` exceeds `4m`. The
//! value `x` is held as any number in `0..2m` that is congruent to `x R`. The product of `a` and `b` is
//!
//! ```text
//! q      = a b (-1 / m)  mod R
//! result = (a b + q m) / R    <  (4 m^2 + R m) / R  <  2m
//! ```
//!
//! so it needs no final subtraction.

use super::truncated::inverse;
use super::window::ModularProducts;
use crate::arch::lanes::vectorize;
use crate::natural::mul::blocks::{self, lanes::BlockLanes, sums::ColumnSums};
use crate::natural::{Natural, divide, shifted_left, trim};
use crate::system::memory::{self, Scratch};
use crate::word::slices;
use crate::{Context, Error};
use alloc::vec::Vec;
use bytemuck::cast_slice;

pub struct BlockMontgomery<'a, L> {
    lanes: L,
    modulus: &'a [u64],
    /// The blocks of a residue.
    len: usize,
    /// In this order: `m` and `-1 / m mod R`, of `len` blocks each; a product of `2 len` blocks; and working space.
    scratch: Scratch,
}

impl<'a, L: BlockLanes> BlockMontgomery<'a, L> {
    const BLOCK_BITS: usize = L::COUNT * L::KIND.digit_bits();

    /// Prepares an odd modulus of fewer than three quarters of `BlockKind::max_short` limbs. The columns of `a b` are then
    /// below 2^62 in floats and 2^59 on the 52-bit multiplier, and those of `q m` below 2^58 and 2^62.4, so their sums fit.
    pub fn new(context: &mut Context, lanes: L, modulus: &'a [u64]) -> Result<Self, Error> {
        assert!(modulus.len() < L::KIND.max_short() / 4 * 3);
        let (len, mut scratch) =
            ((slices::bit_length(modulus) as usize + 2).div_ceil(Self::BLOCK_BITS), Scratch::default());
        scratch.reserve(size_of::<L::Block>() * (4 * len + blocks::columns_scratch(len)))?;
        let mut inverse = inverse(context, modulus, (len * Self::BLOCK_BITS).div_ceil(64))?;
        slices::negate(&mut inverse);
        let constants = blocks::as_blocks::<L>(scratch.words_mut());
        vectorize!(lanes, {
            blocks::split(lanes, modulus, &mut constants[..len]);
            blocks::split(lanes, &inverse, &mut constants[len..2 * len]);
        });
        Ok(Self { lanes, modulus, len, scratch })
    }

    /// Sets `value` to `value * other / R` modulo `m`. Without `other`, it squares `value`.
    fn mul_and_reduce(&mut self, value: &mut [L::Block], other: Option<&[L::Block]>) {
        let (lanes, len) = (self.lanes, self.len);
        let (constants, rest) = blocks::as_blocks::<L>(self.scratch.words_mut()).split_at_mut(2 * len);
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

impl<L: BlockLanes> ModularProducts for BlockMontgomery<'_, L> {
    type Unit = L::Block;

    fn modulus_len(&self) -> usize {
        self.modulus.len()
    }

    fn enter(&mut self, context: &mut Context, value: Natural) -> Result<Vec<L::Block>, Error> {
        let (_, rest) =
            divide::div_rem(context, &shifted_left(&value, (self.len * Self::BLOCK_BITS) as u64)?, self.modulus)?;
        let mut residue = memory::zeros(self.len)?;
        vectorize!(self.lanes, blocks::split(self.lanes, &rest, &mut residue));
        Ok(residue)
    }

    fn mul(&mut self, _: &mut Context, value: &mut [L::Block], other: &[L::Block]) -> Result<(), Error> {
        self.mul_and_reduce(value, Some(other));
        Ok(())
    }

    fn square(&mut self, _: &mut Context, value: &mut [L::Block]) -> Result<(), Error> {
        self.mul_and_reduce(value, None);
        Ok(())
    }

    fn leave(mut self, _: &mut Context, mut value: Vec<L::Block>) -> Result<Natural, Error> {
        let (mut one, mut limbs) = (memory::zeros::<L::Block>(self.len)?, memory::zeros(self.modulus.len())?);
        vectorize!(self.lanes, blocks::split(self.lanes, &[1], &mut one));
        self.mul_and_reduce(&mut value, Some(&one));
        vectorize!(self.lanes, {
            for (index, block) in value.iter().enumerate() {
                self.lanes.write_block(&mut limbs, index, self.lanes.to_digits(self.lanes.load(block.as_ref())));
            }
        });
        // `(value * 1 + q m) / R <= m`, so only `m` itself is left to reduce.
        Ok(if limbs == self.modulus { Vec::new() } else { trim(limbs) })
    }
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
        let multiplier = BlockMontgomery::new(context, lanes, &modulus).unwrap();
        let power = super::window::power(context, multiplier, base.clone(), &[0b1011_0111]);
        assert_eq!(power, super::pow_mod(context, &base, &[0b1011_0111], &modulus));
    }
}
