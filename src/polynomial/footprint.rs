//! The memory that series and trees hold at their peak. They allocate as `Vec` does, which cannot fail gently, so that
//! much is allocated and freed before they start.
//!
//! The constants are measured peaks, rounded up. `tests/memory.rs` compares the hungriest work with its estimate.

/// The lengths, in terms, that the memory of some work follows.
#[derive(Clone, Copy)]
pub struct Sizes {
    /// The longest operand or result.
    pub len: usize,
    /// The longest product.
    pub product: usize,
    /// The divisor, or whatever else lets the work go term by term if it is short.
    pub shorter: usize,
    /// The points of a tree, or the terms in each level of a composition.
    pub points: usize,
    /// The terms or points whose halves may go to different threads.
    pub halved: usize,
}

/// What the terms are.
#[derive(Clone, Copy)]
pub enum Form {
    /// Words of so many bytes, modulo a prime that has its own transforms.
    Friendly(usize),
    /// Words of so many bytes, whose products take up to three wide primes.
    Word(usize),
    Big {
        bits: usize,
    },
}

impl Sizes {
    /// Products of two operands of `len` terms.
    pub fn balanced(len: usize) -> Self {
        Self { len, product: 2 * len, shorter: len, points: 0, halved: 0 }
    }

    /// An estimate of the most bytes that are held at once, if `threads` share the halves. `by_terms` is that of the
    /// convolver.
    pub fn peak_bytes(self, form: Form, by_terms: usize, threads: usize) -> usize {
        /// The copies that are held of the operands, and of a product.
        const COPIES: usize = 4;
        /// What a tree holds for each point, beside a term on each level: its nodes, and the fractions on the way down.
        const TERMS_FOR_A_POINT: usize = 24;
        /// The strips and tables of one more thread, which do not shrink with its share of a product.
        const WORKSPACE: usize = 1 << 17;
        /// A `BigUint` beside its digits, with its block of the heap.
        const BIG_OVERHEAD: usize = 56;
        // The bytes of a term, and those of the transforms for each term of a product.
        let (term, transformed) = match form {
            Form::Friendly(bytes) => (bytes, 2 * bytes),
            Form::Word(bytes) => (bytes, 48),
            Form::Big { bits } => (bits / 8 + BIG_OVERHEAD, bits.saturating_mul(3).saturating_add(200)),
        };
        let product = if self.shorter <= by_terms / 2 { 0 } else { self.product };
        let tree = self.points.saturating_mul(self.points.max(1).ilog2() as usize + TERMS_FOR_A_POINT);
        // Work that is longer than its products falls into several trees. Each thread is allowed one, and another that
        // it starts while it waits for a half.
        let all_trees = self.halved.div_ceil(self.product.max(1)).max(1);
        let trees = all_trees.min(2 * threads - 1);
        // Both sides of a fork keep scratch: a whole one at each level above a tree, and a half at each level within it.
        let levels = |parts: usize| if threads == 1 { 0 } else { parts.next_power_of_two().ilog2() };
        let (trees_in_turn, threads_in_a_tree) = (all_trees.div_ceil(trees), threads.div_ceil(trees));
        let half_scratches = (2 + 2 * levels(trees_in_turn) + levels(threads_in_a_tree)) as usize;
        let terms = product.saturating_mul(COPIES).saturating_add(tree).saturating_mul(trees);
        let scratch = product.saturating_mul(transformed / 2).saturating_mul(half_scratches * trees);
        let scratch = scratch.saturating_add(if product == 0 { 0 } else { (threads - 1) * WORKSPACE });
        self.len.saturating_mul(COPIES).saturating_add(terms).saturating_mul(term).saturating_add(scratch)
    }
}
