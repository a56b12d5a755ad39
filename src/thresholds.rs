//! The measured sizes at which one method gives way to another. `cargo bench --bench thresholds` times both sides.
//!
//! Products of polynomials and the engine's schemes are chosen by estimated costs instead, whose constants stand beside
//! their formulas. So do the sizes of a method's own buffers and leaves.

use crate::Backend;

/// Limbs from which Karatsuba's product beats the schoolbook one.
pub const KARATSUBA: usize = 33;
/// Limbs from which Karatsuba's square beats the schoolbook one, which does half the work of a product.
pub const KARATSUBA_SQUARE: usize = 65;
/// Limbs from which Toom-3 beats Karatsuba.
pub const TOOM3: usize = 200;

/// Whether blocks of digits beat limbs: on the 52-bit multiplier if `madd`, and else in floats.
#[inline]
pub fn limbs_in_blocks(madd: bool, long: usize, short: usize, square: bool) -> bool {
    match (madd, square) {
        (true, _) => short >= 3 && long.saturating_mul(short - 2) >= if square { 400 } else { 190 },
        (false, true) => short >= 54,
        (false, false) => short >= 18 && long.saturating_mul(short - 16) >= 512,
    }
}

/// Blocks from which Karatsuba's method beats the schoolbook one: on the 52-bit multiplier if `madd`, and else in floats.
#[inline]
pub const fn block_karatsuba(madd: bool, square: bool) -> usize {
    match (madd, square) {
        (true, false) => 12,
        (true, true) => 20,
        (false, false) => 16,
        (false, true) => 30,
    }
}

/// Whether transforms beat Toom-3 and Karatsuba on operands of these many limbs.
pub fn limbs_transform(backend: Backend, long: usize, short: usize, square: bool) -> bool {
    let (balanced, lopsided) = match backend {
        Backend::Avx512Ifma => (630, 140),
        Backend::Avx512 => (265, 62),
        Backend::Avx2 => (340, 80),
        Backend::Neon => (400, 128),
        _ => (2200, 750),
    };
    if square {
        return short >= if backend == Backend::Avx2 { balanced } else { balanced + balanced / 8 };
    }
    short >= balanced || (short >= lopsided && long.saturating_mul(short - lopsided / 2) >= balanced * balanced * 7 / 8)
}

/// Whether transforms beat the classical methods when those of one operand are kept, which saves a third of the work.
pub fn kept_transform(backend: Backend, a_len: usize, b_len: usize) -> bool {
    limbs_transform(backend, a_len.max(b_len) / 3 * 4, a_len.min(b_len) / 3 * 4, false)
}

/// Whether sums of kept transforms beat single products, on the entries of matrices. They save about half of the work,
/// but cannot slide along an operand that is much the longer.
pub fn sums_by_transforms(backend: Backend, a_len: usize, b_len: usize) -> bool {
    let (long, short) = (a_len.max(b_len), a_len.min(b_len));
    long / 4 <= short && limbs_transform(backend, long / 2 * 3, short / 2 * 3, false)
}

/// The counts of primes worth planning for, when the shorter operand has `short` limbs. A cyclic product cannot be
/// truncated, and has only this choice to fit its length with.
pub fn prime_counts(short: usize, cyclic: bool) -> core::ops::RangeInclusive<usize> {
    match short {
        ..900 if !cyclic => 2..=4,
        ..2000 if !cyclic => 3..=6,
        ..1_000_000 => 2..=8,
        _ => 3..=8,
    }
}

/// The most limbs by which a product of `len` limbs is worth wrapping round a full transform.
#[inline]
pub fn most_wrapped(len: usize) -> usize {
    len / 8
}

/// The most rows of a transform.
pub const MAX_ROWS: usize = 64;

/// The rows that a transform of `len` coefficients is cut into: more truncate it more finely, fewer cost less each.
#[inline]
pub fn padded_rows(len: usize, word_bytes: usize) -> usize {
    let (shortest_row, most) = if word_bytes == 4 { (64, 16) } else { (64, 32) };
    if len >= 1 << 20 { MAX_ROWS } else { (len / shortest_row).clamp(2, most) }
}

/// The fewest coefficients that are worth cutting off a transform.
#[inline]
pub fn least_truncation(word_bytes: usize) -> usize {
    if word_bytes == 4 { 192 } else { 128 }
}

/// The bytes of a row in a strip: enough to stream from memory, few enough to stay in the cache.
pub const STRIP_BYTES: usize = 2048;

/// The most bytes in one prime's transform that a lone thread takes flat.
pub const FLAT_BYTES: usize = 1 << 23;
/// The coefficients of a flat transform that are reconstructed at a time, while their planes stay in the cache.
pub const FLAT_BATCH: usize = 256;

/// The length from which a transform modulo one prime takes its second operand half at a time, to save scratch.
pub const STAGING_BY_HALF: usize = 1 << 14;

/// The work, in the planner's units, that pays for waking one more thread.
pub const COST_PER_THREAD: u64 = 600_000;

/// The most scratch that a thread keeps between calls of the free functions.
pub const RETAINED_BYTES: usize = 128 << 20;
/// The most scratch that a thread keeps on Linux, as pages that the system may take back. Fresh ones add a third to the time.
#[cfg(feature = "std")]
pub const LENT_BYTES: usize = 1 << 30;
/// The most limbs of scratch that a modular step takes from the stack. It is higher without `std`, where the free
/// functions keep none.
pub const SPARE_ON_STACK: usize = if cfg!(feature = "std") { 128 } else { 1024 };
/// Scratch beyond `RETAINED_BYTES` is held to this many tenths of the result, where a plan allows it.
pub const SCRATCH_TENTHS: usize = 25;
/// Scratch up to which a product of digits in their own radix takes the fastest scheme, whatever its memory.
pub const DIGITS_SCRATCH_BYTES: usize = 8 << 20;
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
/// The most moduli in a leaf of a product tree.
pub const CRT_LEAF: usize = 12;

/// Limbs of a dividend from which division by one limb runs in independent streams.
pub const DIVIDE_IN_STREAMS: usize = 140;
/// Limbs of a divisor from which division by halves beats long division.
pub const DIVIDE_BY_HALVES: usize = 24;
/// Limbs of a quotient that division by halves needs as well.
pub const HALVES_QUOTIENT: usize = 6;
/// Limbs of a quotient from which an estimate by halves beats one by long division.
pub const ESTIMATE_BY_HALVES: usize = 40;
/// The most limbs of a quotient that is estimated without scratch from the heap.
pub const QUOTIENT_ON_STACK: usize = 16;
/// Limbs of a divisor from which Barrett's division beats that by halves, if the reciprocal serves once.
pub const BARRETT_ONCE: usize = 900;
/// `BARRETT_ONCE`, for a reciprocal that serves quotients of several times the divisor's length in all.
pub const BARRETT_REPEATED: usize = 200;
/// Limbs of a divisor from which Barrett's division is fastest, if its reciprocal costs nothing.
pub fn barrett_kept(backend: Backend) -> usize {
    if backend == Backend::Avx512Ifma { 23 } else { 120 }
}
/// The most limbs of a kept divisor whose remainders come from a table of powers.
pub const MOST_FOLDED: usize = 22;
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

/// Whether division by halves finds a batch of `len` limbs faster than kept factors that were prepared for `full_len`.
pub fn batch_by_halves(len: usize, full_len: usize) -> bool {
    len <= full_len / 8
}

/// The most limbs of a square root that is found one limb at a time.
pub const ROOT_BY_LIMBS: usize = 24;
/// Limbs from which a square root without a remainder is estimated.
pub const ROOT_BY_ESTIMATE: usize = 48;

/// The most limbs that are printed by repeated division by a word.
pub const PRINT_LEAF: usize = 28;
/// Limbs from which printing by fractions beats printing by division.
pub const PRINT_BY_FRACTIONS: usize = 500;
/// The most limbs of a fraction that are printed by repeated multiplication by a word.
pub const FRACTION_LEAF: usize = 40;
/// The most limbs that are parsed by Horner's rule.
pub const PARSE_LEAF: usize = 32;
/// Limbs from which a radix conversion uses threads.
pub const RADIX_THREADS: usize = 4000;

/// Limbs from which a greatest common divisor uses the half-gcd.
pub const GCD_BY_HALVES: usize = 160;
/// `GCD_BY_HALVES`, for a greatest common divisor with cofactors.
pub const EXTENDED_GCD_BY_HALVES: usize = 140;
/// Limbs of a top part from which a half-gcd recurses on it.
pub const HALF_GCD: usize = 48;

/// Limbs from which a modulus `k 2^n + c` is reduced by its form.
pub const fn special_form(backend: Backend) -> usize {
    if matches!(backend, Backend::Avx512Ifma) { 20 } else { 10 }
}
/// The most limbs of a modulus for which a Montgomery product is a schoolbook one, on the stack and without a context.
pub const MONTGOMERY_ON_STACK: usize = 16;
/// Limbs of a modulus from which Montgomery's reduction goes by products, not limb by limb.
pub const MONTGOMERY_BY_PRODUCTS: usize = 48;
/// Limbs from which the low half of a product is made of smaller products, not by the schoolbook method.
pub const LOW_PRODUCT_BY_PARTS: usize = 16;
/// Limbs from which the low half is taken from the whole product.
pub const LOW_PRODUCT_WHOLE: usize = 400;

/// Limbs of a modulus for which Montgomery's products on blocks of digits are fastest, if the backend has blocks. Single
/// steps pay for the way into blocks and out of them, which a power takes only once.
pub fn montgomery_in_blocks(backend: Backend, for_power: bool) -> core::ops::Range<usize> {
    if backend == Backend::Avx512Ifma { (if for_power { 7 } else { 11 })..546 } else { 28..270 }
}

/// Limbs of a modulus from which a modular power gives up some speed to save memory.
pub const LEAN_POW_MOD: usize = 4000;

/// Limbs of a modulus from which Barrett's division on transforms beats Montgomery's reduction.
pub fn reduce_by_transforms(backend: Backend) -> usize {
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
    /// Limbs of the shorter operand below which num-bigint multiplies faster than operands can be copied.
    pub const NATIVE_MUL: usize = 15;
    /// Limbs of the quotient below which num-bigint divides faster.
    pub const NATIVE_DIVIDE: usize = 12;
    /// Limbs up to which num-bigint prints faster.
    pub const NATIVE_PRINT: usize = 4;
    /// Limbs up to which num-bigint takes roots faster.
    pub const NATIVE_ROOT: usize = 2;
    /// Limbs of the result below which num-bigint raises to a power faster.
    pub const NATIVE_POWER: usize = 64;
}

/// Whether decimal text, grouped into these many words of eight digits, is best multiplied by the definition in lanes.
#[inline]
pub fn decimal_in_lanes(backend: Backend, long: usize, short: usize) -> bool {
    let most = match backend {
        Backend::Avx512Ifma | Backend::Avx512 => 620,
        Backend::Avx2 => 480,
        _ => 300,
    };
    short <= most / 2 || long.saturating_mul(short - most / 2) <= most * (most / 2)
}

/// Whether digits in their own radix, grouped into these many words, are better multiplied by the definition.
pub fn radix_schoolbook(long: usize, short: usize) -> bool {
    short <= 28 || short.saturating_mul(long) <= 5000
}

/// The longest transform, of a length that is no power of two, whose sums are taken by the definition, `in_lanes` or not.
pub const fn bluestein_by_sums(in_lanes: bool) -> usize {
    if in_lanes { 160 } else { 80 }
}

/// Words from which one transform, or a batch, uses threads.
pub const TRANSFORM_THREADS: usize = 1 << 17;
/// Residues of several limbs from which one transform uses threads.
pub const WIDE_TRANSFORM_THREADS: usize = 1 << 13;
/// Bytes beyond which a node of a transform takes four layers to a pass over memory.
pub const TRANSFORM_CACHED_BYTES: usize = 1 << 21;

/// Terms of an inverse series that are found one by one, a power of two. Quotients and exponentials, whose Newton steps
/// cost more, take twice as many. A `friendly` modulus has transforms of its own.
pub fn series_by_terms(backend: Backend, modulus: u64, friendly: bool) -> usize {
    match backend {
        // On AVX2, this holds even for a friendly modulus.
        Backend::Avx2 if modulus >> 30 == 0 => 256,
        _ if friendly => 128,
        _ if modulus >> 30 == 0 => 256,
        Backend::Avx2 | Backend::Avx512 => 128,
        Backend::Portable => 512,
        _ => 256,
    }
}
/// `series_by_terms`, for big integers.
pub const BIG_SERIES_BY_TERMS: usize = 32;
/// The budget of a half-gcd of polynomials up to which Euclid's steps are faster.
pub const fn gcd_by_steps(backend: Backend, modulus: u64) -> usize {
    if modulus >> 30 == 0 && !matches!(backend, Backend::Portable) { 255 } else { 127 }
}
/// Terms in the smaller half of a tree from which the halves go to two threads.
pub const TREE_THREADS: usize = 2048;
/// `TREE_THREADS`, for big integers.
pub const BIG_TREE_THREADS: usize = 64;

// What the methods assume of these numbers, so that tuning one cannot break another.
const _: () = {
    assert!(KARATSUBA <= KARATSUBA_SQUARE && KARATSUBA_SQUARE <= TOOM3, "scratch is sized in this order of methods");
    assert!(block_karatsuba(true, false) >= 9, "Karatsuba's halves need spare blocks");
    assert!(block_karatsuba(false, false) <= 16 && block_karatsuba(false, true) <= 32, "floats sum 16 terms");
    assert!(STRIP_BYTES.is_power_of_two() && STRIP_BYTES >= 512, "a strip holds whole grains of any word");
    assert!(BARRETT_REPEATED <= BARRETT_ONCE && HALVES_QUOTIENT <= DIVIDE_BY_HALVES, "methods follow in this order");
    assert!(NEWTON_RECIPROCAL > 4, "a Newton step recurses on `precision / 2 + 2` limbs");
    assert!(PRINT_BY_FRACTIONS > FRACTION_LEAF, "the tree of fractions has two halves");
    assert!(LOW_PRODUCT_BY_PARTS >= 3 && LOW_PRODUCT_BY_PARTS <= LOW_PRODUCT_WHOLE, "a corner is a third of a product");
    assert!(HALF_GCD <= GCD_BY_HALVES / 2, "the top half of a gcd's operands is worth a half-gcd");
    assert!(special_form(Backend::Portable) >= 6, "each round of a special reduction must shorten its value");
    assert!(ROOT_BY_LIMBS >= 3, "the top half of a longer root has two limbs");
    assert!(MONTGOMERY_ON_STACK < MONTGOMERY_BY_PRODUCTS, "products on the stack are reduced limb by limb");
    assert!(CRT_LEAF >= 1 && CRT_LEAF < CRT_TREE, "a product tree has several leaves");
    assert!(BIG_SERIES_BY_TERMS.is_power_of_two(), "Newton's steps double a power of two");
    assert!(gcd_by_steps(Backend::Portable, u64::MAX) >= 64, "a half-gcd starts with a budget of at least 60");
    assert!(bluestein_by_sums(false) <= bluestein_by_sums(true), "one buffer serves both ways");
    assert!(bluestein_by_sums(true) < 256, "a sum has 8 bits more than a product");
    assert!(HUGE_PAGE_BYTES <= RETAINED_BYTES, "only scratch with pages of its own can be lent");
};
