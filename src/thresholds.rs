//! Every measured threshold. `cargo bench --bench thresholds` times both sides of the ones between algorithms.

use crate::Backend;

/// Limbs from which Karatsuba's product beats the schoolbook one.
pub const KARATSUBA: usize = 28;
/// The same for squares, whose schoolbook form does half the work.
pub const KARATSUBA_SQUARE: usize = 48;
/// Limbs from which Toom-3 beats Karatsuba.
pub const TOOM3: usize = 200;

/// Whether transforms beat Toom-3 and Karatsuba on operands of these many limbs.
pub fn limbs_transform(backend: Backend, long: usize, short: usize) -> bool {
    let (balanced, lopsided) = match backend {
        Backend::Avx512 => (140, 40),
        Backend::Avx2 => (220, 64),
        Backend::Neon => (400, 128),
        Backend::Portable => (2500, 600),
    };
    short >= balanced || (short >= lopsided && long.saturating_mul(short - lopsided / 2) >= balanced * balanced * 3 / 2)
}

/// The counts of primes worth planning for, when the shorter operand has `short` limbs. A cyclic product cannot be
/// truncated, and has only this choice to fit its length with.
pub fn prime_counts(short: usize, cyclic: bool) -> core::ops::RangeInclusive<usize> {
    match short {
        ..2000 if !cyclic => 2..=4,
        ..1_000_000 => 2..=8,
        _ => 3..=8,
    }
}

/// The rows that a transform of `len` coefficients is cut into: more truncate it more finely, fewer cost less each.
pub fn padded_rows(len: usize) -> usize {
    if len >= 1 << 20 { 64 } else { 32 }
}

/// The columns of a strip: enough to stream from memory, few enough to stay in the cache.
pub fn strip_width(row_len: usize) -> usize {
    if row_len >= 4096 { 256 } else { 128 }
}

/// The work, in the planner's units, that pays for waking one more thread.
pub const COST_PER_THREAD: u64 = 600_000;

/// The most scratch that a thread keeps between calls of the free functions.
pub const RETAINED_BYTES: usize = 128 << 20;
/// Scratch beyond `RETAINED_BYTES` is held to this many tenths of the result, where a plan allows it.
pub const SCRATCH_TENTHS: usize = 34;
/// The size from which a buffer asks for huge pages.
#[cfg(all(target_os = "linux", feature = "std", not(miri)))]
pub const HUGE_PAGE_BYTES: usize = 4 << 20;
/// The most parts that a memory limit cuts the shorter operand into. Time grows in proportion.
pub const MAX_PARTS: usize = 32;
/// Limbs below which a product that a memory limit denies its transforms is done classically.
pub const CLASSICAL_FALLBACK: usize = 30_000;
