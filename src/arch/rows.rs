//! The fastest loops over limbs that this processor has.

use crate::word::rows::Rows;

/// Evaluates `$body` with `$rows` bound to the fastest rows, or to the plain ones if `$portable`.
macro_rules! with_rows {
    ($portable:expr, $rows:ident => $body:expr) => {
        'done: {
            let portable: bool = $portable;
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2", target_pointer_width = "64"))]
            if let Some($rows) = $crate::arch::x86::adx::Adx::detect().filter(|_| !portable) {
                break 'done $body;
            }
            let ($rows, _) = ($crate::word::rows::Plain, portable);
            break 'done $body;
        }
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
