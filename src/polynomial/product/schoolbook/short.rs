//! Products so short that describing them would take a large part of their time.

use super::{Accumulator, Extent, Reader, Runs, long_residues, reduction, sum_bits};
use crate::Error;
use crate::arch::isa::{Isa, dispatch};
use crate::arch::lanes::{IntegerLanes, SumLanes, vectorize};
use crate::engine::array::{Array, ArrayMut, Domain};
use crate::kernel::sums::{self, BLOCK, LaneModulus, Window, padding};
use crate::system::memory;
use crate::word::Modulus;

const PADDING: usize = padding(BLOCK);
/// The most terms in an operand of `exact`.
pub const MAX_EXACT_TERMS: usize = 48;

/// Fills `out` with the whole product, as `i64`. Returns `false` instead if the terms are so large that a sum might not fit.
#[cfg_attr(on_demand, inline)]
pub fn exact(isa: Isa, [a, b]: [&Array; 2], out: &mut [u64]) -> bool {
    let (a, b) = if a.len < b.len { (b, a) } else { (a, b) };
    match isa {
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        Isa::Avx2(lanes) => exact_on(lanes, [a, b], out),
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        Isa::Avx512(lanes, _) => exact_on(lanes, [a, b], out),
        _ => false,
    }
}

#[inline(never)]
fn exact_on<L: IntegerLanes<Word = u64>>(lanes: L, [a, b]: [&Array; 2], out: &mut [u64]) -> bool {
    vectorize!(lanes, {
        if sum_bits(a.bits().0, b.bits().0, b.len) >= 64 {
            return false;
        }
        let terms = &mut [0; MAX_EXACT_TERMS + 2 * PADDING][..a.len + 2 * PADDING];
        let (factors, last_block) = (&mut [0; MAX_EXACT_TERMS][..b.len], &mut [0; BLOCK]);
        a.widen(0, &mut terms[PADDING..]);
        b.widen(0, factors);
        let (blocks, rest) = out.split_at_mut(out.len() / BLOCK * BLOCK);
        for (start, out) in [(blocks.len(), &mut last_block[..rest.len().next_multiple_of(BLOCK)]), (0, blocks)] {
            sums::wrapping(lanes, Window { terms, factors, start }, out, |sum| sum);
        }
        rest.copy_from_slice(&last_block[..rest.len()]);
        true
    })
}

/// Fills `out` with the coefficients from `start` on. Returns `false` instead if some term is negative, or has more bits than
/// the modulus.
#[inline(always)]
pub fn reduced(
    isa: Isa,
    accumulator: Accumulator,
    [a, b]: [&Array; 2],
    modulus: Modulus,
    start: usize,
    out: &mut ArrayMut,
) -> Result<bool, Error> {
    let (a, b) = if a.len < b.len { (b, a) } else { (a, b) };
    if accumulator != Accumulator::LaneResidues {
        let suits = |array: &Array| reduction(Extent::of_words(isa, *array), Domain::Modular(modulus)).is_none();
        let [a, b] = &[a, b].map(|&array| Reader { isa, array, reduce: None });
        let job = Runs { a, b, start, out: out.slice(0..out.len) };
        return if suits(&a.array) && suits(&b.array) {
            long_residues(job, accumulator, modulus).map(|()| true)
        } else {
            Ok(false)
        };
    }
    memory::with_zeros((a.len + b.len + out.len + BLOCK).div_ceil(2) + PADDING, |buffer| {
        Ok(dispatch!(isa,
            lanes => reduced_on(lanes.cast::<u32>(), [a, b], &modulus, start, out, bytemuck::cast_slice_mut(buffer)),
            portable => false))
    })
}

#[inline(never)]
fn reduced_on<L: SumLanes<Word = u32>>(
    lanes: L,
    [a, b]: [&Array; 2],
    modulus: &Modulus,
    start: usize,
    out: &mut ArrayMut,
    buffer: &mut [u32],
) -> bool {
    vectorize!(lanes, {
        let (sums, buffer) = buffer.split_at_mut(out.len.next_multiple_of(BLOCK));
        let (terms, factors) = buffer[..a.len + 2 * PADDING + b.len].split_at_mut(a.len + 2 * PADDING);
        let bits = u64::from(modulus.value.ilog2() + 1);
        for (array, words) in [(a, &mut terms[PADDING..]), (b, &mut *factors)] {
            if !array.copy_below(1 << bits, words) {
                return false;
            }
        }
        let modulus = LaneModulus::new(*modulus, 2 * bits, 2 * bits + u64::from(b.len.ilog2() + 1));
        modulus.residues(lanes, Window { terms, factors, start }, sums);
        out.put(sums);
        true
    })
}
