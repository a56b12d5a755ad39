//! An allocator that counts what all threads hold.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;
pub static LIVE: AtomicUsize = AtomicUsize::new(0);
static PEAK: AtomicUsize = AtomicUsize::new(0);

/// While this is zero, the next allocation of `LEAST_TRIAL` bytes or more is put here, and left out of the peak.
static TRIAL: AtomicUsize = AtomicUsize::new(usize::MAX);
const LEAST_TRIAL: usize = 1 << 20;

fn count(bytes: usize) {
    let live = LIVE.fetch_add(bytes, SeqCst).wrapping_add(bytes);
    if bytes < LEAST_TRIAL || TRIAL.compare_exchange(0, bytes, SeqCst, SeqCst).is_err() {
        PEAK.fetch_max(live, SeqCst);
    }
}

/// Large scratch is mapped, past the allocator. These functions stand in for the C library's, and count it too.
#[cfg(all(target_os = "linux", any(target_arch = "x86_64", target_arch = "aarch64")))]
mod mappings {
    use libc::{SYS_mmap, SYS_munmap, c_int, c_long, syscall};

    #[unsafe(no_mangle)]
    unsafe extern "C" fn mmap(at: usize, bytes: usize, access: c_int, kind: c_int, file: c_int, from: i64) -> c_long {
        super::count(bytes);
        // SAFETY: the caller's promises are passed on.
        unsafe { syscall(SYS_mmap, at, bytes, c_long::from(access), c_long::from(kind), c_long::from(file), from) }
    }

    #[unsafe(no_mangle)]
    unsafe extern "C" fn munmap(at: usize, bytes: usize) -> c_int {
        super::LIVE.fetch_sub(bytes, super::SeqCst);
        // SAFETY: the caller's promises are passed on.
        unsafe { syscall(SYS_munmap, at, bytes) as c_int }
    }
}

// SAFETY: every call goes to the system's allocator unchanged, or is refused.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        #[cfg(all(target_os = "linux", target_env = "gnu"))]
        if !crate::cap::grants(layout) {
            return std::ptr::null_mut();
        }
        count(layout.size());
        // SAFETY: the caller's promises are passed on.
        let allocate = || unsafe { System.alloc(layout) };
        let block = allocate();
        #[cfg(all(target_os = "linux", target_env = "gnu"))]
        if block.is_null() {
            return crate::cap::overdraw(layout, allocate);
        }
        block
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        LIVE.fetch_sub(layout.size(), SeqCst);
        // SAFETY: the caller's promises are passed on.
        unsafe { System.dealloc(pointer, layout) }
    }
}

/// The most bytes that `work` holds at once.
pub fn peak(work: impl FnOnce()) -> usize {
    let before = LIVE.load(SeqCst);
    PEAK.store(before, SeqCst);
    work();
    PEAK.load(SeqCst) - before
}

/// The most bytes that `work` holds at once, beyond its result.
pub fn scratch<T>(work: impl FnOnce() -> Vec<T>) -> usize {
    let mut result = Vec::new();
    peak(|| result = work()) - size_of_val(&result[..])
}

/// Series and trees allocate their estimate and free it, before they start. Returns that, and what `measure` then sees.
pub fn after_trial(measure: impl FnOnce() -> usize) -> (usize, usize) {
    TRIAL.store(0, SeqCst);
    let used = measure();
    (TRIAL.swap(usize::MAX, SeqCst), used)
}
