//! An estimate of the memory that series and trees hold at their peak.
//!
//! Linux grants each allocation that fits the machine, and kills the process when together they do not. So the whole
//! estimate is allocated and freed before the work starts, which turns hopeless work into a quick error.
//! `tests/memory` compares the estimate with measured peaks.

/// The lengths, in terms, that the memory of some work follows.
#[derive(Clone, Copy)]
pub struct Sizes {
    /// The terms that are computed.
    pub len: usize,
    /// The longest product of polynomials.
    pub product: usize,
    /// The length of the divisor. If that is short, the work goes in blocks, or term by term without any product.
    pub divisor: usize,
    /// The points of a tree, or the terms in each level of a composition.
    pub points: usize,
    /// A bound on the bits of a computed term, if one is known besides the modulus.
    pub bits: u64,
}

/// How a term is stored and multiplied.
#[derive(Clone, Copy)]
pub enum Storage {
    /// As a word of so many bytes, modulo a prime that has its own transforms.
    FriendlyWord(usize),
    /// As a word of so many bytes, whose products take up to three primes.
    Word(usize),
    /// As a `BigUint` of so many bytes.
    Big(usize),
}

impl Sizes {
    /// Work on `len` terms, by products of two operands of that length.
    pub fn balanced(len: usize) -> Self {
        Self { len, product: 2 * len, divisor: len, points: 0, bits: u64::MAX }
    }

    /// The estimate, for an algebra that finds up to `by_terms` terms one by one.
    pub fn peak_bytes(self, storage: Storage, by_terms: usize) -> usize {
        /// The copies that are held of the computed terms, and of a product.
        const COPIES: usize = 2;
        /// What a tree holds for each point, beside a term on each level: its nodes, and the fractions on the way down.
        const TERMS_FOR_A_POINT: usize = 8;
        /// A `BigUint` beside its digits, with its block of the heap.
        const BIG_OVERHEAD: usize = 40;
        // The bytes of a term, and those of the transforms for each term of a product.
        let (term, transformed) = match storage {
            Storage::FriendlyWord(bytes) => (bytes, 2 * bytes),
            Storage::Word(bytes) => (bytes, 32),
            Storage::Big(bytes) => (bytes + BIG_OVERHEAD, bytes.saturating_mul(8)),
        };
        let product = if self.divisor <= by_terms / 2 { 0 } else { self.product.min(self.divisor.saturating_mul(16)) };
        let tree = self.points.saturating_mul(self.points.max(1).ilog2() as usize + TERMS_FOR_A_POINT);
        let terms = self.len.saturating_add(product).saturating_mul(COPIES).saturating_add(tree);
        terms.saturating_mul(term).saturating_add(product.saturating_mul(transformed))
    }
}
