//! Instruction sets: their detection, their vectors, and assembly.

#![allow(unsafe_code)]

/// Defines methods of a token whose bodies are intrinsics of its instruction set.
#[allow(unused_macros)]
macro_rules! intrinsics {
    ($(fn $name:ident($token:ident $(, $arg:ident: $kind:ty)*) $(-> $output:ty)? $body:block)*) => {$(
        #[inline(always)]
        #[allow(unused_unsafe)]
        fn $name($token $(, $arg: $kind)*) $(-> $output)? {
            // SAFETY: the token proves that the processor has the instructions, and every pointer
            // comes from a slice just cut to the length that the instruction touches.
            unsafe { $body }
        }
    )*};
}

/// Whether the processor has all these features. Without `std`, only the target's own count.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
macro_rules! has_x86_features {
    ($($name:tt),*) => {{
        #[cfg(not(feature = "std"))]
        let found = cfg!(all($(target_feature = $name),*));
        #[cfg(feature = "std")]
        let found = $(std::is_x86_feature_detected!($name))&&*;
        found
    }};
}

pub mod carryless;
pub mod chains;
#[cfg(test)]
pub mod emulated;
pub mod isa;
pub mod lanes;
#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
pub mod neon;
pub mod prefetch;
pub mod scalar;
pub mod select;
// Targets for kernels and firmware forbid vector registers, and the compiler crashes on code that uses them.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub mod x86;
