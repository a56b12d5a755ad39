//! Running the library: its context, the interpreter's lock, and its errors as exceptions.

use cyclotome::{Context, Error};
use pyo3::exceptions::{PyMemoryError, PyValueError, PyZeroDivisionError};
use pyo3::{intern, prelude::*, sync::PyOnceLock};
use std::cell::Cell;

/// Work that costs at least a product of so many words releases the lock. Such a product takes some tens of microseconds,
/// and getting the lock back from a busy thread takes five milliseconds.
pub const LONG_WORDS: usize = 4096;
/// The most scratch that a thread keeps for its next call.
const KEPT_BYTES: usize = 128 << 20;

thread_local! {
    static CONTEXT: Cell<Option<Box<Context>>> = const { Cell::new(None) };
}

/// Runs `work` in this thread's context, and keeps the lock.
pub fn in_context<R>(work: impl FnOnce(&mut Context) -> R) -> R {
    // While the thread ends there is no cell, and a context serves only one call.
    let mut context = CONTEXT.try_with(Cell::take).ok().flatten().unwrap_or_default();
    let result = work(&mut context);
    if context.scratch_bytes() > KEPT_BYTES {
        context.release();
    }
    let _ = CONTEXT.try_with(|cell| cell.set(Some(context)));
    result
}

/// Runs `work`, which costs about as much as a product of so many `words`. Other threads may run meanwhile.
pub fn run<R: Send>(
    py: Python,
    words: usize,
    work: impl FnOnce(&mut Context) -> Result<R, Error> + Send,
) -> PyResult<R> {
    if words < LONG_WORDS { in_context(work) } else { py.detach(|| in_context(work)) }.map_err(exception)
}

/// Whether no other thread is running Python code, or a function that Python code has called. If so, none can start to
/// until this thread releases the lock.
pub fn is_only_thread(py: Python) -> bool {
    static SYS: PyOnceLock<Py<PyModule>> = PyOnceLock::new();
    let count = || {
        let sys = SYS.get_or_try_init(py, || py.import("sys").map(Bound::unbind))?;
        sys.bind(py).call_method0(intern!(py, "_current_frames"))?.len()
    };
    count().is_ok_and(|threads| threads == 1)
}

pub fn exception(error: Error) -> PyErr {
    let message = error.to_string();
    match error {
        Error::OutOfMemory { .. } | Error::TooLarge { .. } => PyMemoryError::new_err(message),
        Error::DivisionByZero => PyZeroDivisionError::new_err(message),
        _ => PyValueError::new_err(message),
    }
}

/// Makes room for `more` values. Rust's own allocations abort the process when they fail.
pub fn reserve<T>(values: &mut Vec<T>, more: usize) -> PyResult<()> {
    let bytes = more.saturating_mul(size_of::<T>());
    values.try_reserve(more).map_err(|_| exception(Error::OutOfMemory { bytes }))
}

pub fn with_capacity<T>(len: usize) -> PyResult<Vec<T>> {
    let mut values = Vec::new();
    reserve(&mut values, len).map(|()| values)
}

pub fn collect<T>(values: impl ExactSizeIterator<Item = T>) -> PyResult<Vec<T>> {
    let mut all = with_capacity(values.len())?;
    all.extend(values);
    Ok(all)
}

/// Fails unless `bytes` could be allocated now. Call it directly before allocations of num-bigint's, which would abort.
pub fn probe(bytes: usize) -> PyResult<()> {
    /// The allocator takes memory from the system in steps.
    const SLACK_BYTES: usize = 1 << 20;
    /// Allocations as small as this are made unguarded everywhere.
    const SMALL_BYTES: usize = 1 << 15;
    if bytes > SMALL_BYTES {
        std::hint::black_box(with_capacity::<u8>(bytes.saturating_add(bytes.min(SLACK_BYTES)))?);
    }
    Ok(())
}
