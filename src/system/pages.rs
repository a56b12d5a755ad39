//! Advice to the system about pages of memory. No result depends on it.

#![allow(unsafe_code)]

/// Huge pages make the first touch of a large buffer, and strided walks through it, several times cheaper.
pub fn use_huge_pages<T: bytemuck::Zeroable>(values: &mut [T]) {
    if size_of_val(values) >= crate::thresholds::HUGE_PAGE_BYTES {
        advise(values, false);
    }
}

/// Lets the system take the pages back, which zeroes them, until they are next written. Returns whether it agreed.
#[cfg(feature = "std")]
pub fn lend_pages(words: &mut [u64]) -> bool {
    advise(words, true)
}

#[cfg(all(target_os = "linux", feature = "std", not(miri)))]
fn advise<T: bytemuck::Zeroable>(values: &mut [T], lend: bool) -> bool {
    const HUGE_PAGE: usize = 2 << 20;
    let start = values.as_mut_ptr().cast::<u8>();
    let skip = (start.addr().wrapping_neg() % HUGE_PAGE).min(size_of_val(values));
    let len = (size_of_val(values) - skip) / HUGE_PAGE * HUGE_PAGE;
    // SAFETY: the range lies inside `values`. At most it is zeroed, and scratch is written before its values count.
    unsafe { libc::madvise(start.add(skip).cast(), len, if lend { libc::MADV_FREE } else { libc::MADV_HUGEPAGE }) == 0 }
}

#[cfg(not(all(target_os = "linux", feature = "std", not(miri))))]
fn advise<T>(_: &mut [T], _: bool) -> bool {
    false
}
