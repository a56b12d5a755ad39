//! The passes of a transform whose length is a power of two, shared among threads if it is long.
//!
//! The columns of a row-major matrix are one polynomial whose coefficients are rows. Its butterflies are those of a
//! longer transform that stops at nodes of one row, so the same passes serve. A plain polynomial has rows of one word.

use super::{PlanWord, strips};
use crate::arch::lanes::MAX_LANES;
use crate::kernel::complete::{Quarters, Transform};
use crate::kernel::overlap::RowShape;
use crate::kernel::schedule::Nodes;
use crate::system::threads;
use crate::thresholds::TRANSFORM_CACHED_BYTES;

/// The most bytes in a piece of a node that goes through the cache, or to a thread, with the pieces that it meets.
const PIECE_BYTES: usize = 1 << 13;

#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    Forward,
    /// Only for the top node, since it divides by the length.
    Inverse,
}

pub struct Passes<'a, W> {
    pub kernel: &'a dyn Transform<W>,
    /// The words in a row.
    pub width: usize,
    /// The rows in a node that is not split.
    pub block: usize,
}

impl<W: PlanWord> Passes<'_, W> {
    /// Transforms the `node` that `data` holds, from and to plain words.
    pub fn run(&self, data: &mut [W], node: usize, direction: Direction) {
        let nodes = Nodes { first: node, len: data.len() };
        match direction {
            _ if self.splits(data.len(), 4) => self.node(data, node, direction, true),
            Direction::Forward => {
                self.kernel.accept(data);
                self.finish(data, nodes, direction);
            }
            Direction::Inverse => {
                self.finish(data, nodes, direction);
                self.kernel.scale(data);
            }
        }
    }

    /// Whether a node of `len` words has this many `parts` that the kernel can finish.
    fn splits(&self, len: usize, parts: usize) -> bool {
        len / parts >= self.width * self.block.max(4 * self.kernel.lanes())
    }

    fn is_shared(&self, len: usize) -> bool {
        len >= W::SHARED_FROM && threads::available() > 1
    }

    /// Only the `outermost` node converts from and to plain words.
    #[inline]
    fn node(&self, data: &mut [W], node: usize, direction: Direction, outermost: bool) {
        let (kernel, inverse) = (self.kernel, direction == Direction::Inverse);
        let top = |quarters: Quarters<W>| match direction {
            _ if !outermost => kernel.pass(quarters, node, inverse),
            Direction::Forward => kernel.split(quarters, node),
            Direction::Inverse => kernel.join(quarters),
        };
        let parts = if size_of_val(data) > TRANSFORM_CACHED_BYTES && self.splits(data.len(), 16) { 16 } else { 4 };
        let shared = self.is_shared(data.len());
        if inverse {
            self.children(data, node, parts, direction);
        }
        match parts {
            4 if !shared => top(cut(data)),
            4 => for_each_piece(cut(data), shared, &top),
            _ => for_each_piece(cut::<W, 16>(data), shared, &|mut pieces| {
                let quarters = pieces.as_chunks_mut::<4>().0;
                let lower = |quarters: &mut [Quarters<W>]| {
                    for (child, quarter) in (4 * node..).zip(quarters) {
                        kernel.pass(reborrow(quarter), child, inverse);
                    }
                };
                if inverse {
                    lower(quarters);
                }
                let [a, b, c, d] = quarters else { unreachable!("there are 16 pieces") };
                (0..4).for_each(|i| top([&mut *a[i], &mut *b[i], &mut *c[i], &mut *d[i]]));
                if !inverse {
                    lower(quarters);
                }
            }),
        }
        if !inverse {
            self.children(data, node, parts, direction);
        }
    }

    #[inline(always)]
    fn children(&self, data: &mut [W], node: usize, parts: usize, direction: Direction) {
        let nodes = Nodes { first: parts * node, len: data.len() / parts };
        let shared = self.is_shared(data.len());
        let too_long = match self.width.is_power_of_two() {
            true => nodes.len * size_of::<W>() > TRANSFORM_CACHED_BYTES,
            // So many rows fill a strip. Wider ones get a pass of their own to plain words, which should find them cached.
            false => nodes.len / self.width > strips::ROWS,
        };
        if (shared || too_long) && self.splits(nodes.len, 4) {
            let least = if shared { 1 } else { usize::MAX };
            threads::for_each_chunk(data, nodes.len, least, &|i, child| {
                self.node(child, nodes.first + i, direction, false)
            });
        } else {
            self.finish(data, nodes, direction);
        }
    }

    /// The layers from `nodes` down, on this thread.
    #[inline(always)]
    fn finish(&self, data: &mut [W], nodes: Nodes, direction: Direction) {
        let layers = |data: &mut [W], len: usize, first: usize, width: usize| match direction {
            Direction::Forward => self.kernel.forward(data, Nodes { first, len }, self.block * width),
            Direction::Inverse => self.kernel.inverse(data, Nodes { first, len }, self.block * width),
        };
        // Residues of several limbs come only in rows of one, and so are spared the code below.
        if const { W::IS_WIDE } || self.width.is_power_of_two() {
            return layers(data, nodes.len, nodes.first, self.width);
        }
        if self.width > self.kernel.lanes() {
            let rows = RowShape { width: self.width, block: self.block };
            for (node, data) in (nodes.first..).zip(data.chunks_exact_mut(nodes.len)) {
                self.kernel.rows(data, node, rows, direction == Direction::Inverse);
            }
            return;
        }
        let rows = nodes.len / self.width;
        strips::for_each(data, self.width, rows, &|strip, first_row, width| {
            layers(strip, rows * width, nodes.first + first_row / rows, width);
        });
    }
}

pub fn cut<W, const PARTS: usize>(mut data: &mut [W]) -> [&mut [W]; PARTS] {
    let len = data.len() / PARTS;
    core::array::from_fn(|_| data.split_off_mut(..len).expect("the parts fill the data"))
}

pub fn reborrow<'a, W, const PARTS: usize>(parts: &'a mut [&mut [W]; PARTS]) -> [&'a mut [W]; PARTS] {
    parts.each_mut().map(|part| &mut **part)
}

/// Hands `work` short pieces that lie at the same place in each of the `parts`.
fn for_each_piece<W: Send, const PARTS: usize>(
    mut parts: [&mut [W]; PARTS],
    shared: bool,
    work: &(dyn Fn([&mut [W]; PARTS]) + Sync),
) {
    if size_of_val(parts[0]) <= PIECE_BYTES {
        return work(parts);
    }
    let middle = (parts[0].len() / 2).next_multiple_of(MAX_LANES);
    let rest = parts.each_mut().map(|part| part.split_off_mut(middle..).expect("the middle is inside"));
    if shared {
        threads::join(|| for_each_piece(parts, true, work), || for_each_piece(rest, true, work));
    } else {
        [parts, rest].into_iter().for_each(|parts| for_each_piece(parts, false, work));
    }
}
