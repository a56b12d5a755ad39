//! Picks the fastest implementation of [`Chains`] that this processor has: assembly, or plain Rust.

use crate::word::slices::Chains;

/// The outcome of the choice. Keeping it spares short work the detection of the processor's features.
#[derive(Clone, Copy)]
pub struct FastestChains {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2", target_pointer_width = "64", not(miri)))]
    pub assembly: Option<super::x86::adx::Adx>,
}

impl FastestChains {
    /// Detects the fastest implementation, or chooses plain Rust if `_portable`.
    #[inline(always)]
    pub fn new(_portable: bool) -> Self {
        Self {
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2", target_pointer_width = "64", not(miri)))]
            assembly: super::x86::adx::Adx::detect().filter(|_| !_portable),
        }
    }
}

/// Evaluates `$body` with `$chains` bound to the implementation that `$choice`, a `FastestChains`, names.
macro_rules! with_chosen_chains {
    ($choice:expr, $chains:ident => $body:expr) => {
        'done: {
            let _choice: $crate::arch::chains::FastestChains = $choice;
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2", target_pointer_width = "64", not(miri)))]
            if let Some($chains) = _choice.assembly {
                break 'done $body;
            }
            let $chains = $crate::word::slices::Plain;
            break 'done $body;
        }
    };
}
pub(crate) use with_chosen_chains;

/// Evaluates `$body` with `$chains` bound to the fastest implementation, or to plain Rust if `$portable`.
macro_rules! with_chains {
    ($portable:expr, $chains:ident => $body:expr) => {
        $crate::arch::chains::with_chosen_chains!($crate::arch::chains::FastestChains::new($portable), $chains => $body)
    };
}
pub(crate) use with_chains;

/// Adds `b`, which may be shorter, to `a`. Returns the carry.
pub fn add(a: &mut [u64], b: &[u64]) -> bool {
    with_chains!(false, chains => chains.add(a, b))
}

/// Subtracts `b`, which may be shorter, from `a`. Returns the borrow.
pub fn sub(a: &mut [u64], b: &[u64]) -> bool {
    with_chains!(false, chains => chains.sub(a, b))
}

/// Adds `a * factor` to `sum`, of the same length. Returns the carry.
pub fn add_product(sum: &mut [u64], a: &[u64], factor: u64) -> u64 {
    with_chains!(false, chains => chains.add_product(sum, a, factor))
}
