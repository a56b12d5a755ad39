//! Allocation that can fail, and scratch aligned for vectors.

use super::pages;
use crate::Error;
use alloc::vec::Vec;
use bytemuck::{Pod, Zeroable};

const CACHE_LINE: usize = 64;

fn refused<T>(len: usize) -> Error {
    Error::OutOfMemory { bytes: len.saturating_mul(size_of::<T>()) }
}

/// Allocates zeros. Fresh pages stay untouched, so that the threads that fill them share the faults.
#[inline]
pub fn zeros<T: Zeroable + Copy>(len: usize) -> Result<Vec<T>, Error> {
    /// Up to here glibc's `malloc` has a cache for each thread, which its `calloc` passes by.
    const SMALL_BYTES: usize = 1024;
    if len <= SMALL_BYTES / size_of::<T>() {
        // The compiler would make a `calloc` of it again.
        let mut values = core::hint::black_box(Vec::with_capacity(len));
        values.resize(len, T::zeroed());
        return Ok(values);
    }
    let mut values = bytemuck::try_zeroed_vec(len).map_err(|()| refused::<T>(len))?;
    pages::use_huge_pages(&mut values);
    Ok(values)
}

/// Makes room for `len` values in all.
pub fn reserve<T>(values: &mut Vec<T>, len: usize) -> Result<(), Error> {
    values.try_reserve_exact(len.saturating_sub(values.len())).map_err(|_| refused::<T>(len))
}

pub fn with_capacity<T>(len: usize) -> Result<Vec<T>, Error> {
    let mut values = Vec::new();
    reserve(&mut values, len)?;
    Ok(values)
}

pub fn collect<T>(values: impl ExactSizeIterator<Item = T>) -> Result<Vec<T>, Error> {
    let mut all = with_capacity(values.len())?;
    all.extend(values);
    Ok(all)
}

/// Fails unless `words` words could be allocated now. This guards work whose own allocations cannot fail gently.
pub fn probe(words: usize) -> Result<(), Error> {
    const NEGLIGIBLE: usize = 1 << 17;
    if words >= NEGLIGIBLE {
        drop(core::hint::black_box(with_capacity::<u64>(words)?));
    }
    Ok(())
}

/// Bytes that start on a cache line. They hold whatever their last user left.
#[derive(Default)]
pub struct Scratch {
    buffer: Vec<u64>,
    /// The most words that were asked for since the last `rest`.
    used: usize,
}

impl Scratch {
    /// What a scratch allocates beyond what is asked of it, at most.
    pub const OVERHEAD: usize = 2 * CACHE_LINE;

    pub fn bytes(&self) -> usize {
        size_of_val(&self.buffer[..])
    }

    /// Makes room for `bytes`, freeing the old buffer first if it is too small.
    pub fn reserve(&mut self, bytes: usize) -> Result<(), Error> {
        let len = bytes.div_ceil(8) + CACHE_LINE / 8;
        self.used = self.used.max(len);
        if self.buffer.len() < len {
            self.buffer = Vec::new();
            self.buffer = zeros(len)?;
        }
        Ok(())
    }

    /// Keeps the buffer for the next product if it is small, or if the system may take its pages when it needs them.
    #[cfg(feature = "std")]
    #[inline]
    pub fn rest(&mut self) {
        use crate::thresholds::{LENT_BYTES, RETAINED_BYTES};
        // Pages that were lent before are still lent, unless they have been used. Lending takes a system call.
        if core::mem::take(&mut self.used) > RETAINED_BYTES / 8
            && !(self.bytes() <= LENT_BYTES && pages::lend_pages(&mut self.buffer))
        {
            *self = Self::default();
        }
    }

    fn skip(&self) -> usize {
        self.buffer.as_ptr().addr().wrapping_neg() % CACHE_LINE / 8
    }

    pub fn words<W: Pod>(&self) -> &[W] {
        bytemuck::cast_slice(&self.buffer[self.skip()..])
    }

    pub fn words_mut<W: Pod>(&mut self) -> &mut [W] {
        let skip = self.skip();
        bytemuck::cast_slice_mut(&mut self.buffer[skip..])
    }
}

#[cfg(feature = "std")]
#[test]
fn only_a_large_use_is_lent_and_a_huge_one_is_freed() {
    use crate::thresholds::{LENT_BYTES, RETAINED_BYTES};
    let mut scratch = Scratch::default();
    scratch.reserve(2 * RETAINED_BYTES).unwrap();
    scratch.rest();
    scratch.reserve(64).unwrap();
    assert_eq!(scratch.used, 16);
    scratch.reserve(LENT_BYTES + 1).unwrap();
    scratch.rest();
    assert_eq!((scratch.bytes(), scratch.used), (0, 0));
}
