//! The schoolbook method on blocks.

use super::lanes::{BlockKind, BlockLanes, ByDistance};

/// Sums the columns of a schoolbook product, one block after another.
///
/// Factor `j` of a block of one operand multiplies a whole block of the other. The low digits of the products belong `j`
/// lanes further up, and the high digits `j + 1` lanes. So there is one sum for each distance, and `finish` slides the
/// sums into place once for each block of the result.
///
/// Unless `LONG`, each block of the result must sum fewer than `MOST_TERMS` products of blocks.
pub struct ColumnSums<L: BlockLanes, const LONG: bool> {
    lanes: L,
    /// The sums of the previous block, whose top lanes slide into this block.
    below: ByDistance<L::Vector>,
}

impl<L: BlockLanes, const LONG: bool> ColumnSums<L, LONG> {
    #[inline(always)]
    pub fn new(lanes: L) -> Self {
        Self { lanes, below: [lanes.splat(0); 9] }
    }

    /// Adds the products of a block by up to a block of factors.
    #[inline(always)]
    fn add(&self, sums: &mut L::Sums, block: &L::Block, factors: &[u64]) {
        let (lanes, block) = (self.lanes, self.lanes.load(block.as_ref()));
        for distance in 0..L::COUNT {
            let Some(&factor) = factors.get(distance) else { break };
            lanes.add_products(sums, distance, block, lanes.splat(factor));
        }
    }

    /// Adds `a[a.len() - 1 - i] * b[i]`, for as long as both have blocks.
    #[inline(always)]
    fn add_dot(&self, sums: &mut L::Sums, a: &[L::Block], b: &[L::Block]) {
        let len = a.len().min(b.len());
        let (a, b) = (&a[a.len() - len..], &b[..len]);
        if L::KIND == BlockKind::Madd {
            for (block, factors) in a.iter().rev().zip(b) {
                self.add(sums, block, factors.as_ref());
            }
            return;
        }
        // Take two terms a turn: each term moves a sum to another register, and the second moves it back.
        let (mut a, mut b) = (a, b);
        while let ([a_rest @ .., lower, upper], [first, second, b_rest @ ..]) = (a, b) {
            self.add(sums, upper, first.as_ref());
            self.add(sums, lower, second.as_ref());
            (a, b) = (a_rest, b_rest);
        }
        if let ([block], [factors]) = (a, b) {
            self.add(sums, block, factors.as_ref());
        }
    }

    /// Starts the sum of `add_dot`, and leaves room for one more term.
    #[inline(always)]
    fn dot(&self, mut a: &[L::Block], mut b: &[L::Block]) -> L::Sums {
        let mut sums = self.lanes.open_sums([self.lanes.splat(0); 9]);
        while LONG && a.len().min(b.len()) >= L::MOST_TERMS {
            self.add_dot(&mut sums, a, &b[..L::MOST_TERMS]);
            (a, b) = (&a[..a.len() - L::MOST_TERMS], &b[L::MOST_TERMS..]);
            sums = self.lanes.open_sums(self.lanes.close_sums(sums));
        }
        debug_assert!(a.len().min(b.len()) < L::MOST_TERMS);
        self.add_dot(&mut sums, a, b);
        sums
    }

    #[inline(always)]
    fn finish(&mut self, sums: L::Sums) -> L::Vector {
        let (lanes, sums) = (self.lanes, self.lanes.close_sums(sums));
        let below = core::mem::replace(&mut self.below, sums);
        let mut columns = [sums[0], below[L::COUNT]];
        for distance in 1..L::COUNT {
            columns[distance % 2] =
                lanes.add(columns[distance % 2], lanes.slide(sums[distance], below[distance], distance));
        }
        lanes.add(columns[0], columns[1])
    }

    /// Block `index` of the columns of `a * factors`. Call it for consecutive indices. Floats take only whole blocks.
    #[inline(always)]
    pub fn of_product(&mut self, a: &[L::Block], factors: &[u64], index: usize) -> L::Vector {
        let (whole, rest) = factors.split_at(factors.len() / L::COUNT * L::COUNT);
        let b = bytemuck::cast_slice::<u64, L::Block>(whole);
        let reached = a.len().min(index + 1);
        let mut sums = self.dot(&a[..reached], b.get(index + 1 - reached..).unwrap_or_default());
        if let (BlockKind::Madd, [_, ..], Some(block)) = (L::KIND, rest, a.get(index.wrapping_sub(b.len()))) {
            self.add(&mut sums, block, rest);
        }
        self.finish(sums)
    }

    /// Block `index` of the columns of `a * a`, in which each product of two different blocks is computed once and
    /// doubled. Call it for consecutive indices.
    #[inline(always)]
    pub fn of_square(&mut self, a: &[L::Block], index: usize) -> L::Vector {
        let (lanes, (low, high)) = (self.lanes, a.split_at(index / 2 + 1));
        let mut totals = lanes.close_sums(self.dot(&low[..index.div_ceil(2)], high));
        for total in &mut totals[..=L::COUNT] {
            *total = lanes.add(*total, *total);
        }
        let mut sums = lanes.open_sums(totals);
        if index.is_multiple_of(2) {
            self.add(&mut sums, &a[index / 2], a[index / 2].as_ref());
        }
        self.finish(sums)
    }

    /// Starts the product of `a` and `b` at block `index`. In that block only the top column will be right. All later
    /// blocks will be right in full.
    #[inline(always)]
    pub fn at_top_of(lanes: L, a: &[L::Block], b: &[L::Block], index: usize) -> Self {
        let mut totals = [lanes.splat(0); 9];
        for (a, b) in a[..index].chunks(L::MOST_TERMS).zip(b[..index].rchunks(L::MOST_TERMS)) {
            let mut sums = lanes.open_sums(totals);
            for (block, factors) in a.iter().zip(b.iter().rev()) {
                let top = lanes.splat(factors.as_ref()[L::COUNT - 1]);
                lanes.add_products(&mut sums, L::COUNT - 1, lanes.load(block.as_ref()), top);
            }
            totals[L::COUNT] = lanes.close_sums(sums)[L::COUNT];
        }
        Self { lanes, below: totals }
    }
}
