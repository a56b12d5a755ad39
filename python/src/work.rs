//! Running the library: its context, the interpreter's lock, and its errors as exceptions.

use cyclotome::{Context, Error};
use pyo3::exceptions::{PyMemoryError, PyValueError};
use pyo3::{intern, prelude::*, sync::PyOnceLock, types::PyDict};
use std::cell::Cell;

/// The lock is released for work that costs at least a product of this many words. That takes tens of microseconds, and
/// regaining the lock from a busy thread takes five milliseconds.
const LONG_WORDS: usize = 4096;
/// The most scratch that a thread keeps for its next call.
const KEPT_BYTES: usize = 128 << 20;

thread_local! {
    static CONTEXT: Cell<Option<Box<Context>>> = const { Cell::new(None) };
}

/// Runs `work` in this thread's context, and keeps the lock.
pub fn in_context<R>(work: impl FnOnce(&mut Context) -> R) -> R {
    // While the thread exits its cell is gone, and the context is a temporary one.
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

/// Whether no other thread is running Python code, or a function that Python has called. If so, none can start to until this
/// thread releases the lock.
///
/// `_count` sees the threads that Python has started, and `_current_frames` also those of other libraries.
pub fn is_only_thread(py: Python) -> bool {
    let check = || -> PyResult<bool> {
        let [threads, gc, sys] = ["_thread", "gc", "sys"].map(|name| imported(py, name));
        let (threads, gc, sys) = (threads?, gc?, sys?);
        if threads.call_method0(intern!(py, "_count"))?.is_truthy()? {
            return Ok(false);
        }
        // On Python 3.11, a collection of garbage inside `_current_frames` can deadlock.
        let collects = gc.call_method0(intern!(py, "isenabled"))?.is_truthy()?;
        gc.call_method0(intern!(py, "disable"))?;
        let frames = sys.call_method0(intern!(py, "_current_frames"));
        if collects {
            gc.call_method0(intern!(py, "enable"))?;
        }
        let frames = frames?;
        Ok(frames.len()? == 1 && frames.contains(threads.call_method0(intern!(py, "get_ident"))?)?)
    };
    check().unwrap_or(false)
}

/// Returns what `sys.modules` holds for this name, which takes a fraction of the time of an import.
pub fn loaded<'py>(py: Python<'py>, name: impl IntoPyObject<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
    static MODULES: PyOnceLock<Py<PyDict>> = PyOnceLock::new();
    MODULES.import(py, "sys", "modules")?.get_item(name)
}

pub fn imported<'py>(py: Python<'py>, name: &str) -> PyResult<Bound<'py, PyAny>> {
    match loaded(py, name)? {
        Some(module) if !module.is_none() => Ok(module),
        _ => Ok(py.import(name)?.into_any()),
    }
}

pub fn exception(error: Error) -> PyErr {
    match error {
        // The library's own message advises a memory limit, which Python cannot set.
        Error::OutOfMemory { bytes } => PyMemoryError::new_err(format!("cannot allocate {bytes} bytes")),
        Error::TooLarge { .. } => PyMemoryError::new_err(error.to_string()),
        _ => PyValueError::new_err(error.to_string()),
    }
}
