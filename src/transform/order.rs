//! The bit-reversal permutation, shared among threads if it is long.
//!
//! The data is cut into `SIDE` equal parts, and each part into pieces. The pieces at one place in all the parts make a
//! *tile*, and each tile changes places with the one whose number is its own reversed.

use super::passes::{cut, reborrow};
use crate::system::threads;

/// The order of the values of a transform.
#[derive(Clone, Copy)]
pub enum Order {
    Natural,
    BitReversed,
}

/// Reverses the low `bits` bits.
#[inline]
pub fn reversed(index: usize, bits: u32) -> usize {
    index.reverse_bits().checked_shr(usize::BITS - bits).unwrap_or(0)
}

/// The tiles whose numbers begin with the same bits.
pub struct Region<'a, W, const SIDE: usize> {
    pub parts: [&'a mut [W]; SIDE],
    prefix: usize,
}

impl<W, const SIDE: usize> Region<'_, W, SIDE> {
    fn halves(&mut self) -> [Region<'_, W, SIDE>; 2] {
        let mut low = reborrow(&mut self.parts);
        let high = low.each_mut().map(|part| part.split_off_mut(part.len() / 2..).expect("the middle is inside"));
        [Region { parts: low, prefix: 2 * self.prefix }, Region { parts: high, prefix: 2 * self.prefix + 1 }]
    }

    fn reborrow(&mut self) -> Region<'_, W, SIDE> {
        Region { parts: reborrow(&mut self.parts), prefix: self.prefix }
    }
}

/// The exchanges between two regions, or without `second` those within the first.
pub struct Exchanges<'a, W, const SIDE: usize> {
    pub first: Region<'a, W, SIDE>,
    pub second: Option<Region<'a, W, SIDE>>,
    /// The length of the prefixes. Each prefix, reversed, is how the numbers of the other region's tiles end.
    prefix_bits: u32,
    /// The bits between those two ends.
    free_bits: u32,
}

impl<W: Send, const SIDE: usize> Exchanges<'_, W, SIDE> {
    /// The places of each pair of tiles in their regions. Two bits at each end of a number change fastest, so
    /// that both tiles of a pair lie next to recent ones.
    #[inline(always)]
    pub fn pairs(&self) -> impl Iterator<Item = [usize; 2]> + use<W, SIDE> {
        let (shift, bits, distinct) = (self.prefix_bits, self.free_bits, self.second.is_some());
        let ends =
            [self.second.as_ref().unwrap_or(&self.first), &self.first].map(|other| reversed(other.prefix, shift));
        let near = (bits / 2).min(2);
        let pair = move |count: usize| {
            let free = count >> near | (count & ((1 << near) - 1)) << (bits - near);
            [free << shift | ends[0], reversed(free, bits) << shift | ends[1]]
        };
        (0..1 << bits).map(pair).filter(move |[first, second]| distinct || first <= second)
    }

    /// Halves the regions while they hold `shared_from` words to exchange. Halves that meet at once are disjoint.
    fn run(mut self, shared_from: usize, work: &(dyn Fn(Exchanges<W, SIDE>) + Sync)) {
        let words = (SIDE * self.first.parts[0].len()) >> self.prefix_bits;
        if self.free_bits < 2 || words < shared_from || threads::available() == 1 {
            return work(self);
        }
        let (prefix_bits, free_bits) = (self.prefix_bits + 1, self.free_bits - 2);
        let meet = |first: &mut Region<W, SIDE>, second: Option<&mut Region<W, SIDE>>| {
            let (first, second) = (first.reborrow(), second.map(Region::reborrow));
            Exchanges { first, second, prefix_bits, free_bits }.run(shared_from / 2, work);
        };
        let [a, b] = &mut self.first.halves();
        if let Some([c, d]) = &mut self.second.as_mut().map(Region::halves) {
            threads::join(|| meet(a, Some(c)), || meet(b, Some(d)));
            threads::join(|| meet(a, Some(d)), || meet(b, Some(c)));
        } else {
            threads::join(|| meet(a, None), || meet(b, None));
            meet(a, Some(b));
        }
    }
}

/// Has `work` make every exchange among `tiles` tiles, a power of two.
pub fn exchange<W: Send, const SIDE: usize>(
    data: &mut [W],
    tiles: usize,
    shared_from: usize,
    work: &(dyn Fn(Exchanges<W, SIDE>) + Sync),
) {
    let first = Region { parts: cut(data), prefix: 0 };
    Exchanges { first, second: None, prefix_bits: 0, free_bits: tiles.ilog2() }.run(shared_from, work);
}
