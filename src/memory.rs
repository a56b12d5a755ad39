//! Allocation that can fail, and scratch aligned for vectors.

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
    advise_huge_pages(&mut values);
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

/// Huge pages make the first touch of a large buffer, and strided walks through it, several times cheaper.
#[cfg(all(target_os = "linux", feature = "std", not(miri)))]
#[allow(unsafe_code)]
fn advise_huge_pages<T>(values: &mut [T]) {
    const HUGE_PAGE: usize = 2 << 20;
    if size_of_val(values) >= crate::thresholds::HUGE_PAGE_BYTES {
        let start = values.as_mut_ptr().cast::<u8>();
        let skip = start.addr().wrapping_neg() % HUGE_PAGE;
        let len = (size_of_val(values) - skip) / HUGE_PAGE * HUGE_PAGE;
        // SAFETY: the range lies inside `values`, and this advice changes no contents. Failure is harmless.
        unsafe { libc::madvise(start.add(skip).cast(), len, libc::MADV_HUGEPAGE) };
    }
}

#[cfg(not(all(target_os = "linux", feature = "std", not(miri))))]
fn advise_huge_pages<T>(_: &mut [T]) {}

/// Bytes that start on a cache line. They hold whatever their last user left.
#[derive(Default)]
pub struct Scratch(Vec<u64>);

impl Scratch {
    /// What a scratch allocates beyond what is asked of it, at most.
    pub const OVERHEAD: usize = 2 * CACHE_LINE;

    pub fn bytes(&self) -> usize {
        size_of_val(&self.0[..])
    }

    /// Makes room for `bytes`, freeing the old buffer first if it is too small.
    pub fn reserve(&mut self, bytes: usize) -> Result<(), Error> {
        let len = bytes.div_ceil(8) + CACHE_LINE / 8;
        if self.0.len() < len {
            self.0 = Vec::new();
            self.0 = zeros(len)?;
        }
        Ok(())
    }

    fn skip(&self) -> usize {
        self.0.as_ptr().addr().wrapping_neg() % CACHE_LINE / 8
    }

    pub fn words<W: Pod>(&self) -> &[W] {
        bytemuck::cast_slice(&self.0[self.skip()..])
    }

    pub fn words_mut<W: Pod>(&mut self) -> &mut [W] {
        let skip = self.skip();
        bytemuck::cast_slice_mut(&mut self.0[skip..])
    }
}
