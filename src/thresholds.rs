//! Every measured threshold. `cargo bench --bench thresholds` times both sides of the ones between algorithms.

use crate::Backend;

/// Limbs from which Karatsuba's product beats the schoolbook one.
pub const KARATSUBA: usize = 33;
/// The same for squares, whose schoolbook form does half the work.
pub const KARATSUBA_SQUARE: usize = 65;
/// Limbs from which Toom-3 beats Karatsuba.
pub const TOOM3: usize = 200;

/// Whether transforms beat Toom-3 and Karatsuba on operands of these many limbs.
pub fn limbs_transform(backend: Backend, long: usize, short: usize, square: bool) -> bool {
    let (balanced, lopsided) = match backend {
        Backend::Avx512 => (250, 56),
        Backend::Avx2 => (280, 72),
        Backend::Neon => (400, 128),
        _ => (1800, 600),
    };
    if square {
        return short >= balanced + balanced / 8;
    }
    short >= balanced || (short >= lopsided && long.saturating_mul(short - lopsided / 2) >= balanced * balanced * 7 / 8)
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
    if row_len >= 4096 { MAX_STRIP_WIDTH } else { MAX_STRIP_WIDTH / 2 }
}
pub const MAX_STRIP_WIDTH: usize = 256;

/// The work, in the planner's units, that pays for waking one more thread.
pub const COST_PER_THREAD: u64 = 600_000;

/// The most scratch that a thread keeps between calls of the free functions.
pub const RETAINED_BYTES: usize = 128 << 20;
/// The most that it keeps on Linux, as pages that the system may take back. Fresh ones add a third to the time.
#[cfg(feature = "std")]
pub const LENT_BYTES: usize = 1 << 30;
/// Scratch beyond `RETAINED_BYTES` is held to this many tenths of the result, where a plan allows it.
pub const SCRATCH_TENTHS: usize = 34;
/// The size from which a buffer asks for huge pages.
pub const HUGE_PAGE_BYTES: usize = 4 << 20;
/// The most parts that a memory limit cuts the shorter operand into. Time grows in proportion.
pub const MAX_PARTS: usize = 32;
/// A memory limit below this leaves room only for transforms so short that classical products in parts beat them.
pub const TRANSFORM_BYTES: usize = 100_000;
/// Limbs below which a product that a memory limit denies its transforms is done classically.
pub const CLASSICAL_FALLBACK: usize = 30_000;

/// Moduli from which product trees beat Garner's method.
pub const CRT_TREE: usize = 64;
/// The most moduli in a leaf of such a tree.
pub const CRT_LEAF: usize = 12;

/// Limbs of a dividend from which division by one limb runs in independent streams.
pub const DIVIDE_IN_STREAMS: usize = 56;
/// Limbs of a divisor from which division by halves beats long division.
pub const DIVIDE_BY_HALVES: usize = 24;
/// Limbs of a quotient that it needs as well.
pub const HALVES_QUOTIENT: usize = 6;
/// Limbs of a quotient from which an estimate saves time by dropping more of the divisor halfway.
pub const ESTIMATE_BY_HALVES: usize = 16;
/// Limbs of a divisor from which Barrett's division beats that by halves, if the reciprocal serves once.
pub const BARRETT_ONCE: usize = 900;
/// The same if it serves for quotients of several times the divisor's length.
pub const BARRETT_REPEATED: usize = 200;
/// Limbs of precision from which a reciprocal takes a Newton step.
pub const NEWTON_RECIPROCAL: usize = 300;

/// Whether division by halves beats long division.
pub fn divide_by_halves(divisor_len: usize, quotient_len: usize) -> bool {
    divisor_len >= DIVIDE_BY_HALVES && quotient_len >= HALVES_QUOTIENT
}

/// Whether Barrett's division beats that by halves, for `uses` quotients by one divisor.
pub fn barrett(divisor_len: usize, quotient_len: usize, uses: usize) -> bool {
    let repeated = uses.saturating_mul(quotient_len) >= 4 * divisor_len;
    let least = if repeated { BARRETT_REPEATED } else { BARRETT_ONCE };
    divisor_len >= least && quotient_len >= least / 2
}

/// The most limbs that are printed by repeated division by a word.
pub const PRINT_LEAF: usize = 28;
/// Limbs from which printing by fractions beats printing by division. It must exceed `FRACTION_LEAF`.
pub const PRINT_BY_FRACTIONS: usize = 500;
/// The most limbs of a fraction that are printed by repeated multiplication by a word.
pub const FRACTION_LEAF: usize = 40;
/// The most limbs that are parsed by Horner's rule.
pub const PARSE_LEAF: usize = 32;
/// Limbs from which a radix conversion uses threads.
pub const RADIX_THREADS: usize = 4000;

/// Limbs from which a greatest common divisor uses the half-gcd.
pub const GCD_BY_HALVES: usize = 160;
/// Limbs of a top part from which a half-gcd recurses on it.
pub const HALF_GCD: usize = 48;

/// Limbs of a modulus from which Montgomery's reduction goes by products, not by rows.
pub const MONTGOMERY_BY_BLOCKS: usize = 48;
/// Limbs from which the low half of a product is made of smaller products, not of rows.
pub const LOW_PRODUCT_BY_PARTS: usize = 16;
/// Limbs from which it is taken from the whole product.
pub const LOW_PRODUCT_WHOLE: usize = 400;

/// Limbs of a modulus from which a modular power gives up some speed to save memory.
pub const LEAN_POW_MOD: usize = 4000;

/// Limbs of a modulus from which Barrett's division on transforms beats Montgomery's reduction.
pub fn pow_mod_by_transforms(backend: Backend) -> usize {
    if backend == Backend::Portable { 1400 } else { 240 }
}

/// The most limbs in the table of a modular power. A larger one would save few products for its memory.
pub fn power_table_limbs(exponent_bits: u64) -> u64 {
    (1 << 14) + exponent_bits / 8
}

#[cfg(any(feature = "num-bigint", feature = "num-bigint-04"))]
pub use big::*;

#[cfg(any(feature = "num-bigint", feature = "num-bigint-04"))]
mod big {
    /// Limbs from which a greatest common divisor with cofactors uses the half-gcd.
    pub const EXTENDED_GCD_BY_HALVES: usize = 140;
    /// Limbs of the shorter operand below which num-bigint multiplies faster than operands can be copied.
    pub const NATIVE_MUL: usize = 15;
    /// Limbs of the quotient below which num-bigint divides faster.
    pub const NATIVE_DIVIDE: usize = 12;
    /// Limbs up to which num-bigint prints faster.
    pub const NATIVE_PRINT: usize = 4;
    /// Limbs up to which num-bigint takes roots faster.
    pub const NATIVE_ROOT: usize = 1;
    /// Limbs of the result below which num-bigint raises to a power faster.
    pub const NATIVE_POWER: usize = 64;
}

/// Whether the schoolbook product of polynomials with word-sized coefficients beats transforms by `primes` primes.
pub fn poly_schoolbook(backend: Backend, short: usize, long: usize, primes: usize) -> bool {
    let scale = if backend == Backend::Portable { 4 } else { 1 };
    short <= 6 * scale * primes || short.saturating_mul(long) <= 1500 * scale * primes
}

/// The same for exact products with coefficients of 1 to 4 `limbs`, on operands of these lengths.
pub fn wide_schoolbook(a_len: usize, b_len: usize, limbs: u64) -> bool {
    a_len as u128 * b_len as u128 * (limbs * limbs + 9) as u128 <= 245 * (a_len as u128 + b_len as u128)
}

/// Whether a product of `len` terms by one `u32` prime does better without the engine's strips and threads.
pub fn direct_product(short: usize, len: usize, threads: impl FnOnce() -> usize) -> bool {
    short > 4 && (len <= 1 << 17 || (len <= 1 << 22 && threads() == 1))
}

/// Whether carry-less products beat transforms modulo 2, when the shorter operand has this many terms.
#[cfg(target_arch = "x86_64")]
pub fn carryless_product(short: usize, threads: impl FnOnce() -> usize) -> bool {
    short >= 8 && (short < 1 << 18 || (short < 1 << 20 && threads() == 1))
}

/// What a transform product costs for each limb of its result, in products of two limbs.
pub const COST_PER_LIMB: u128 = 50;
/// What it costs to multiply one pair of big coefficients, besides the arithmetic.
pub const COST_PER_PAIR: u128 = 80;

/// Words from which one transform, or a batch, uses threads.
pub const TRANSFORM_THREADS: usize = 1 << 17;
