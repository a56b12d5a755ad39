//! The bit-reversal permutation, shared among threads if it is long.
//!
//! The data is cut into `SIDE` equal *parts*. A *tile* is one short run of words from the same place in every part, and its
//! *number* is that place. So an index has the bits `part | number | place in the run`, and reversing them swaps tile `t`
//! with tile `reversed(t)`, and transposes both. `tiles` and `row_order` do that for one pair of tiles. This file lists
//! the pairs.
//!
//! For threads, the tiles are divided into *regions* by the first `k` bits of their numbers, the *prefix*. Tile
//! `p | free | reversed(q)` of region `p` swaps with tile `q | reversed(free) | reversed(p)` of region `q`, so the
//! exchanges between two regions are one task.

use super::passes::cut;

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

/// The exchanges between two regions, or without `second` those within the first.
pub struct Exchanges<'a, W, const SIDE: usize> {
    pub first: Region<'a, W, SIDE>,
    pub second: Option<Region<'a, W, SIDE>>,
    /// The bits in a prefix.
    prefix_bits: u32,
    /// The bits of a tile's number between its own region's prefix and the other region's reversed one.
    free_bits: u32,
}

impl<W: Send, const SIDE: usize> Exchanges<'_, W, SIDE> {
    /// The places of each pair of tiles in their regions. The two highest and the two lowest free bits change
    /// fastest, so that both tiles of a pair lie near tiles that were just visited.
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
}

/// Has `work` make every exchange among `tiles` tiles, a power of two. Threads pay from `shared_from` words.
#[cfg_attr(not(feature = "parallel"), expect(unused_variables))]
pub fn exchange<W: Send, const SIDE: usize>(
    data: &mut [W],
    tiles: usize,
    shared_from: usize,
    work: &(dyn Fn(Exchanges<W, SIDE>) + Sync),
) {
    #[cfg(feature = "parallel")]
    if data.len() >= shared_from && tiles >= 4 && crate::system::threads::available() > 1 {
        return exchange_on_threads(data, tiles, shared_from, work);
    }
    let first = Region { parts: cut(data), prefix: 0 };
    work(Exchanges { first, second: None, prefix_bits: 0, free_bits: tiles.ilog2() });
}

#[cfg(feature = "parallel")]
#[inline(never)]
fn exchange_on_threads<W: Send, const SIDE: usize>(
    data: &mut [W],
    tiles: usize,
    shared_from: usize,
    work: &(dyn Fn(Exchanges<W, SIDE>) + Sync),
) {
    use super::passes::reborrow;
    use crate::system::threads;
    // A task locks two regions. With four regions for each thread, tasks seldom wait for each other.
    let most_regions = (2 * (data.len() / shared_from)).min(4 * threads::available()).min(threads::MAX_PAIRED);
    let prefix_bits = most_regions.ilog2().min(tiles.ilog2() / 2);
    let (mut rest, free_bits) = (cut::<W, SIDE>(data), tiles.ilog2() - 2 * prefix_bits);
    let len = rest[0].len() >> prefix_bits;
    let region = |prefix| {
        let parts = rest.each_mut().map(|part| part.split_off_mut(..len).expect("the regions fill the parts"));
        Region { parts, prefix }
    };
    let workers = threads::available().min(1 << prefix_bits);
    threads::for_each_pair(workers, 1 << prefix_bits, region, |first, second| {
        let first = Region { parts: reborrow(&mut first.parts), prefix: first.prefix };
        let second = second.map(|region| Region { parts: reborrow(&mut region.parts), prefix: region.prefix });
        work(Exchanges { first, second, prefix_bits, free_bits });
    });
}
