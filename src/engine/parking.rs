//! Keeping the residues of the first primes in the result's own memory, so that the others can reuse their scratch.
//!
//! Each batch is parked in the bytes that its coefficients will fill, and is read back just before they do.

use super::ends::{Batch, Carry, Sink};
use crate::kernel::combine::MAX_PRIMES;
use alloc::vec::Vec;
use bytemuck::Pod;
use core::sync::atomic::{AtomicU8, Ordering::Relaxed};

/// Where residues are parked on their way to `sink`.
pub struct Parking<'a, W> {
    sink: &'a dyn Sink<W>,
    primes: usize,
    /// Holds the last batch, if the result ends too soon to. Sinks are shared, so the bytes are atomic, but one thread
    /// writes them in the first round and one reads them in the second.
    overflow: Vec<AtomicU8>,
}

impl<'a, W> Parking<'a, W> {
    /// Parks the residues of `primes` primes, in batches of up to `width` coefficients.
    pub fn new(sink: &'a dyn Sink<W>, primes: usize, width: usize) -> Self {
        Self { sink, primes, overflow: (0..primes * width * size_of::<W>()).map(|_| AtomicU8::new(0)).collect() }
    }
}

/// The sink of the first primes.
pub struct Park<'a, W>(pub &'a Parking<'a, W>);

impl<W: Pod> Sink<W> for Park<'_, W> {
    fn bytes(&self, coefficients: usize) -> usize {
        self.0.sink.bytes(coefficients)
    }

    fn emit(&self, Batch { residues, .. }: Batch<W>, out: &mut [u8], _: &mut Carry) {
        let (rows, size) = (residues.iter().map(|row| bytemuck::cast_slice::<W, u8>(row)), size_of_val(residues[0]));
        if out.len() >= self.0.primes * size {
            rows.zip(out.chunks_exact_mut(size)).for_each(|(row, place)| place.copy_from_slice(row));
        } else {
            rows.flatten().zip(&self.0.overflow).for_each(|(&byte, place)| place.store(byte, Relaxed));
        }
    }
}

/// The sink of the other primes, which hands on the residues of all.
pub struct Fetch<'a, W>(pub &'a Parking<'a, W>);

impl<W: Pod> Sink<W> for Fetch<'_, W> {
    fn bytes(&self, coefficients: usize) -> usize {
        self.0.sink.bytes(coefficients)
    }

    fn emit(&self, Batch { residues, len, workspace }: Batch<W>, out: &mut [u8], carry: &mut Carry) {
        let (parked, workspace) = workspace.split_at_mut(self.0.primes * size_of_val(residues[0]) / 8);
        let bytes = bytemuck::cast_slice_mut::<i64, u8>(parked);
        match out.get(..bytes.len()) {
            Some(place) => bytes.copy_from_slice(place),
            None => bytes.iter_mut().zip(&self.0.overflow).for_each(|(byte, place)| *byte = place.load(Relaxed)),
        }
        let mut rows = bytemuck::cast_slice(parked).chunks_exact(residues[0].len()).chain(residues.iter().copied());
        let all: [&[W]; MAX_PRIMES] = core::array::from_fn(|_| rows.next().unwrap_or_default());
        self.0.sink.emit(Batch { residues: &all[..self.0.primes + residues.len()], len, workspace }, out, carry);
    }

    fn pass_through(&self, earlier: &Carry, segment: &mut [u8], carry: &mut Carry) {
        self.0.sink.pass_through(earlier, segment, carry);
    }
}
