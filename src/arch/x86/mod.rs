//! The extensions of x86-64.

/// Whether the processor has all these features. Without `std`, only the target's own count.
macro_rules! has_x86_features {
    ($($name:tt),*) => {{
        // bundle: omit
        #[cfg(not(feature = "std"))]
        let found = cfg!(all($(target_feature = $name),*));
        #[cfg(feature = "std")]
        let found = $(std::is_x86_feature_detected!($name))&&*;
        found
    }};
}

// bundle: omit
pub mod adx;
pub mod avx2;
// bundle: omit
pub mod avx512;
// bundle: omit
pub mod carryless;
// bundle: omit
mod halves;
// bundle: omit
mod strips;
