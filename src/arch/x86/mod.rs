//! The extensions of x86-64.

/// Whether the processor has all these features. Without `std`, only the target's own count.
macro_rules! has_x86_features {
    ($($name:tt),*) => {{
        #[cfg(not(feature = "std"))]
        let found = cfg!(all($(target_feature = $name),*));
        #[cfg(feature = "std")]
        let found = $(std::is_x86_feature_detected!($name))&&*;
        found
    }};
}

pub mod adx;
pub mod avx2;
pub mod avx512;
pub mod carryless;
mod halves;
mod strips;
