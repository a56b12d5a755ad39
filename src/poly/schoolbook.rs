//! Products by the definition, for short operands.

use super::column::{Column, Output, Ring};
use crate::arch::isa::{Isa, multiversion};
use crate::polynomial::convolver::dot;
use alloc::vec;

/// Coefficients of the product that are summed together.
const BLOCK: usize = 256;
/// The longest second operand.
pub const MAX_SHORT: usize = 192;

/// Fills `out` with the coefficients from `start` on. All coefficients have at most one limb, but those of `out` may
/// have two if the operands' fit `i64`.
pub fn mul(isa: Isa, a: Column, b: Column, ring: Ring, start: usize, mut out: Output) {
    let (short, block) = (b.len(), BLOCK.min(out.len()));
    let (mut stack, mut heap, words) = ([0; 64], vec![], 2 * short + 3 * block);
    let buffer = if words <= stack.len() {
        &mut stack[..]
    } else {
        heap.resize(words, 0);
        &mut heap[..]
    };
    let (factors, buffer) = buffer.split_at_mut(short);
    let (window, sums) = buffer.split_at_mut(short - 1 + block);
    let read = |column: Column, words: &mut [i64]| match ring {
        Ring::Modular(modulus) => column.residues(modulus, words),
        Ring::Wrapping => column.widen(words),
    };
    read(b, factors);
    for done in (0..out.len()).step_by(block) {
        // The window holds `a` from `short - 1` before the first coefficient wanted, with zeros outside it.
        let (first, len) = (start + done, block.min(out.len() - done));
        let present = first.saturating_sub(short - 1)..(first + len).min(a.len());
        window.fill(0);
        read(a.slice(present.clone()), &mut window[present.start + short - 1 - first..][..present.len()]);
        let mut out = out.slice(done..done + len);
        if out.size > 8 {
            for (limbs, window) in
                bytemuck::cast_slice_mut::<u8, [u64; 2]>(out.bytes).iter_mut().zip(window.windows(short))
            {
                let sum = window
                    .iter()
                    .zip(factors.iter().rev())
                    .fold(0i128, |sum, (&x, &y)| sum.wrapping_add(x as i128 * y as i128));
                *limbs = [sum as u64, (sum >> 64) as u64];
            }
            continue;
        }
        sum_block(
            isa,
            bytemuck::cast_slice(window),
            bytemuck::cast_slice(factors),
            ring,
            bytemuck::cast_slice_mut(&mut sums[..2 * len]),
        );
        out.put_words(sums, None);
    }
}

/// Leaves a block of coefficients in the first half of `sums`.
fn sum_block(isa: Isa, window: &[u64], factors: &[u64], ring: Ring, sums: &mut [u64]) {
    sums.fill(0);
    let (sums, highs) = sums.split_at_mut(sums.len() / 2);
    multiversion!(
        isa,
        match ring {
            Ring::Wrapping => {
                for (i, &factor) in factors.iter().rev().enumerate() {
                    for (sum, &x) in sums.iter_mut().zip(&window[i..]) {
                        *sum = sum.wrapping_add(x.wrapping_mul(factor));
                    }
                }
            }
            // The halves of the products are summed apart, so that nothing overflows and the loop is vectorised.
            Ring::Modular(modulus) if modulus.value >> 32 == 0 => {
                for (i, &factor) in factors.iter().rev().enumerate() {
                    for ((low, high), &x) in sums.iter_mut().zip(&mut *highs).zip(&window[i..]) {
                        let product = x as u32 as u64 * factor as u32 as u64;
                        (*low, *high) = (*low + (product & 0xffff_ffff), *high + (product >> 32));
                    }
                }
                for (low, &high) in sums.iter_mut().zip(&*highs) {
                    *low = modulus.reduce_wide(*low as u128 + ((high as u128) << 32));
                }
            }
            Ring::Modular(modulus) => {
                for (sum, window) in sums.iter_mut().zip(window.windows(factors.len())) {
                    *sum = dot(window, factors, modulus);
                }
            }
        }
    )
}
