//! Montgomery's products on digits of 52 bits, which stay in that form for a whole power.
//!
//! The modulus `m` is odd. A residue has `len` blocks of eight digits, the fewest for which `R = 2^(416 len) > 4m`. The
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
use crate::arch::lanes::{MaddLanes, vectorize};
use crate::kernel::digit_layout::DigitLayout;
use crate::natural::mul::blocks::{self, Block, ColumnSums, DIGIT_BITS};
use crate::natural::{Natural, divide, shifted_left, trim};
use crate::system::memory::{self, Scratch};
use crate::word::slices;
use crate::{Context, Error};
use alloc::vec::Vec;

const BLOCK_BITS: usize = 8 * DIGIT_BITS;

pub struct BlockMontgomery<'a, L> {
    lanes: L,
    modulus: &'a [u64],
    /// The blocks of a residue.
    len: usize,
    /// In this order: `m` and `-1 / m mod R`, of `len` blocks each; a product of `2 len` blocks; and working space.
    scratch: Scratch,
}

impl<'a, L: MaddLanes> BlockMontgomery<'a, L> {
    /// Prepares an odd modulus of fewer than `blocks::MAX_SHORT` limbs.
    pub fn new(context: &mut Context, lanes: L, modulus: &'a [u64]) -> Result<Self, Error> {
        assert!(modulus.len() < blocks::MAX_SHORT);
        let (len, mut scratch) = ((slices::bit_length(modulus) as usize + 2).div_ceil(BLOCK_BITS), Scratch::default());
        scratch.reserve(size_of::<Block>() * (4 * len + blocks::columns_scratch(len)))?;
        let mut inverse = inverse(context, modulus, (len * BLOCK_BITS).div_ceil(64))?;
        slices::negate(&mut inverse);
        let constants = scratch.words_mut().as_chunks_mut().0;
        vectorize!(lanes, {
            blocks::split(lanes, modulus, &mut constants[..len]);
            blocks::split(lanes, &inverse, &mut constants[len..2 * len]);
        });
        Ok(Self { lanes, modulus, len, scratch })
    }

    /// Sets `value` to `value * other / R` modulo `m`. Without `other`, it squares `value`.
    fn mul_and_reduce(&mut self, value: &mut [Block], other: Option<&[Block]>) {
        let (lanes, len) = (self.lanes, self.len);
        let (constants, rest) = self.scratch.words_mut().as_chunks_mut().0.split_at_mut(2 * len);
        let ((modulus, inverse), (product, rest)) = (constants.split_at(len), rest.split_at_mut(2 * len));
        blocks::columns(lanes, product, value, other.unwrap_or(value), rest);
        vectorize!(lanes, {
            let (digit_layout, zero, quotient) =
                (DigitLayout::new(lanes, DIGIT_BITS), lanes.splat(0), &mut rest[..len]);
            let mut carries = zero;
            for block in &mut *product {
                let digits = digit_layout.carry(lanes.load(block), &mut carries);
                lanes.store(block, digits);
            }
            let (mut sums, mut carries) = (ColumnSums::new(lanes), zero);
            for (index, block) in quotient.iter_mut().enumerate() {
                let columns = sums.of_product(&product[..len], inverse.as_flattened(), index);
                lanes.store(block, digit_layout.carry(columns, &mut carries));
            }
            // The low half of `a b + q m` is a multiple of `R`. So its carry is its top column divided by 2^52 and
            // rounded up, and the lower columns need not be computed.
            let (mut sums, digits) =
                (ColumnSums::at_top_of(lanes, modulus, quotient, len - 1), quotient.as_flattened());
            let top = lanes.add(sums.of_product(modulus, digits, len - 1), lanes.load(&product[len - 1]));
            let mut carries = zero;
            digit_layout.carry_once(lanes.add(top, lanes.splat((1 << DIGIT_BITS) - 1)), &mut carries);
            for (index, block) in (len..).zip(value) {
                let columns = lanes.add(sums.of_product(modulus, digits, index), lanes.load(&product[index]));
                lanes.store(block, digit_layout.carry(columns, &mut carries));
            }
        })
    }
}

impl<L: MaddLanes> ModularProducts for BlockMontgomery<'_, L> {
    type Unit = Block;

    fn modulus_len(&self) -> usize {
        self.modulus.len()
    }

    fn enter(&mut self, context: &mut Context, value: Natural) -> Result<Vec<Block>, Error> {
        let (_, rest) = divide::div_rem(context, &shifted_left(&value, (self.len * BLOCK_BITS) as u64)?, self.modulus)?;
        let mut residue = memory::zeros(self.len)?;
        vectorize!(self.lanes, blocks::split(self.lanes, &rest, &mut residue));
        Ok(residue)
    }

    fn mul(&mut self, _: &mut Context, value: &mut [Block], other: &[Block]) -> Result<(), Error> {
        self.mul_and_reduce(value, Some(other));
        Ok(())
    }

    fn square(&mut self, _: &mut Context, value: &mut [Block]) -> Result<(), Error> {
        self.mul_and_reduce(value, None);
        Ok(())
    }

    fn leave(mut self, _: &mut Context, mut value: Vec<Block>) -> Result<Natural, Error> {
        let (mut one, mut limbs) = (memory::zeros::<Block>(self.len)?, memory::zeros(self.modulus.len())?);
        one[0][0] = 1;
        self.mul_and_reduce(&mut value, Some(&one));
        vectorize!(self.lanes, blocks::join(self.lanes, &value, &mut limbs));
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
