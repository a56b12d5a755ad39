//! Allocation that can fail. Rust's own aborts the process.

use cyclotome::Error;
use pyo3::PyErr;

/// An allocation of so many bytes has failed. `?` turns it into the library's error, or into `MemoryError`.
pub struct Refused(pub usize);

impl From<Refused> for Error {
    fn from(Refused(bytes): Refused) -> Self {
        Self::OutOfMemory { bytes }
    }
}

impl From<Refused> for PyErr {
    fn from(refused: Refused) -> Self {
        crate::work::exception(refused.into())
    }
}

/// Makes room for `more` values.
pub fn reserve<T>(values: &mut Vec<T>, more: usize) -> Result<(), Refused> {
    let bytes = more.saturating_mul(size_of::<T>());
    values.try_reserve(more).map_err(|_| Refused(bytes))
}

pub fn with_capacity<T>(len: usize) -> Result<Vec<T>, Refused> {
    let mut values = Vec::new();
    reserve(&mut values, len).map(|()| values)
}

pub fn collect<T>(values: impl ExactSizeIterator<Item = T>) -> Result<Vec<T>, Refused> {
    let mut all = with_capacity(values.len())?;
    all.extend(values);
    Ok(all)
}

/// Fails unless `bytes` could be allocated now. Call it directly before allocations of num-bigint's, which would abort.
pub fn probe(bytes: usize) -> Result<(), Refused> {
    /// The allocator takes memory from the system in steps.
    const SLACK_BYTES: usize = 1 << 20;
    /// Smaller allocations are not probed, here or in the library.
    const SMALL_BYTES: usize = 1 << 15;
    if bytes > SMALL_BYTES {
        std::hint::black_box(with_capacity::<u8>(bytes.saturating_add(bytes.min(SLACK_BYTES)))?);
    }
    Ok(())
}
