//! The fastest loops over limbs that this processor has.

use crate::word::rows::Rows;

/// A choice of rows, which can be kept to spare short work the detection.
#[derive(Clone, Copy)]
pub struct FastestRows {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2", target_pointer_width = "64", not(miri)))]
    pub assembly: Option<super::x86::adx::Adx>,
}

impl FastestRows {
    /// Chooses the plain rows if `_portable`.
    #[inline(always)]
    pub fn new(_portable: bool) -> Self {
        Self {
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2", target_pointer_width = "64", not(miri)))]
            assembly: super::x86::adx::Adx::detect().filter(|_| !_portable),
        }
    }
}

/// Evaluates `$body` with `$rows` bound to the rows of a `FastestRows`.
macro_rules! with_chosen_rows {
    ($choice:expr, $rows:ident => $body:expr) => {
        'done: {
            let _choice: $crate::arch::rows::FastestRows = $choice;
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2", target_pointer_width = "64", not(miri)))]
            if let Some($rows) = _choice.assembly {
                break 'done $body;
            }
            let $rows = $crate::word::rows::Plain;
            break 'done $body;
        }
    };
}
pub(crate) use with_chosen_rows;

/// Evaluates `$body` with `$rows` bound to the fastest rows, or to the plain ones if `$portable`.
macro_rules! with_rows {
    ($portable:expr, $rows:ident => $body:expr) => {
        $crate::arch::rows::with_chosen_rows!($crate::arch::rows::FastestRows::new($portable), $rows => $body)
    };
}
pub(crate) use with_rows;

/// Adds `b`, which may be shorter, to `a`. Returns the carry.
pub fn add(a: &mut [u64], b: &[u64]) -> bool {
    with_rows!(false, rows => rows.add(a, b))
}

/// Subtracts `b`, which may be shorter, from `a`. Returns the borrow.
pub fn sub(a: &mut [u64], b: &[u64]) -> bool {
    with_rows!(false, rows => rows.sub(a, b))
}

/// Adds `a * factor` to `sum`, of the same length. Returns the carry.
pub fn add_product(sum: &mut [u64], a: &[u64], factor: u64) -> u64 {
    with_rows!(false, rows => rows.add_product(sum, a, factor))
}
