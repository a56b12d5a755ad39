//! What the library takes from a standard library newer than Rust 1.75.

/// The library needs the original for constant time, which a submission does not.
#[inline(always)]
pub fn select_unpredictable<T>(condition: bool, if_true: T, if_false: T) -> T {
    if condition { if_true } else { if_false }
}
