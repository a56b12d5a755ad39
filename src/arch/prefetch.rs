//! Asking for memory ahead of its use.

use crate::system::memory::CACHE_LINE;

/// Starts to bring `values` into the cache, on x86-64. Elsewhere, and under Miri, it does nothing.
#[inline(always)]
pub fn prefetch<T>(values: &[T]) {
    let start = values.as_ptr().cast::<i8>();
    // The range includes its end: a slice of `k` lines' length that is not aligned touches `k + 1` lines. For other
    // lengths the last line may be missed, which costs only time.
    for _line in (0..=size_of_val(values)).step_by(CACHE_LINE).map(|offset| start.wrapping_add(offset)) {
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(miri)))]
        // SAFETY: the target has SSE, and a prefetch cannot fault, whatever its address.
        unsafe {
            core::arch::x86_64::_mm_prefetch::<{ core::arch::x86_64::_MM_HINT_T0 }>(_line)
        };
    }
}
