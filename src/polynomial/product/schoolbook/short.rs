//! Modular products so short that describing them would take a large part of their time.

use super::{Accumulator, Extent, Reader, Runs, long_residues, reduction};
use crate::Error;
use crate::arch::isa::{Isa, dispatch};
use crate::arch::lanes::{SumLanes, vectorize};
use crate::engine::array::{Array, ArrayMut, Domain};
use crate::kernel::sums::{BLOCK, LaneModulus, Window, padding};
use crate::system::memory;
use crate::word::Modulus;

const PADDING: usize = padding(BLOCK);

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
