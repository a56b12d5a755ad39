//! The order of the passes of a transform whose length is a power of two, and their division among threads.
//!
//! A *pass* reads and writes a node once, and splits it into 4 nodes, or into 16 if it is too long for the cache:
//!
//! ```text
//! node j          [           |           |           |           ]    word i of every quarter meets in two layers
//! its children    [    4j     |   4j + 1  |   4j + 2  |   4j + 3  ]
//! ```
//!
//! One thread goes depth first, until the kernel can finish a node in the cache. Several threads first go level by level,
//! each taking *slices* of the nodes, until there are a few nodes for each thread. Each node is then one task. An inverse
//! transform takes the same steps backwards.
//!
//! The columns of a row-major matrix are one polynomial whose coefficients are rows. Its butterflies are those of a
//! longer transform that stops at nodes of one row, so the same passes serve. A plain polynomial has rows of one word.

use super::{PlanWord, strips};
use crate::arch::lanes::MAX_LANES;
use crate::kernel::complete::{Quarters, Transform, ValueForm};
use crate::kernel::group::GROUP;
use crate::kernel::schedule::Nodes;
use crate::system::threads;
use crate::thresholds::TRANSFORM_CACHED_BYTES;

/// The bytes that a slice takes from each part of a node, rounded up to whole vectors. A slice fits the cache.
const SLICE_BYTES: usize = 1 << 13;

/// With this many nodes for each thread, one that comes late still gets its share.
const NODES_PER_THREAD: usize = 4;

#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    Forward,
    /// Also divides by the plan's length, so `Passes::run` takes it only for the top node.
    Inverse,
}

/// Does all the layers from some nodes down, to or from plain words.
pub type Finish<'a, W> = &'a (dyn Fn(&mut [W], Nodes, Direction) + Sync);

/// A kernel, with the shape of the matrix whose columns it transforms.
pub struct Passes<'a, W> {
    pub kernel: &'a dyn Transform<W>,
    /// The words in a row.
    pub width: usize,
    /// The rows in a node that is not split.
    pub block: usize,
    /// Takes the place of the kernel's last layers, which need a `width` that is a power of two.
    pub other_width: Option<Finish<'a, W>>,
    pub form: ValueForm,
}

impl<W: PlanWord> Passes<'_, W> {
    /// Transforms the `node` that `data` holds, between plain words and values.
    pub fn run(&self, data: &mut [W], node: usize, direction: Direction) {
        // A thread's task holds at least `SHARED_FROM / 16` words. Even one column of it must be a whole group.
        const { assert!(W::SHARED_FROM / 16 >= GROUP * MAX_LANES * if W::IS_WIDE { 1 } else { MAX_LANES }) };
        let nodes = Nodes { first: node, len: data.len() };
        match direction {
            _ if self.splits(data.len(), 4) => {
                let workers = if data.len() < W::SHARED_FROM { 1 } else { threads::available() };
                self.split(data, nodes, direction, true, workers);
            }
            Direction::Forward => {
                self.kernel.accept(data);
                self.finish(data, nodes, direction);
            }
            Direction::Inverse => {
                self.finish(data, nodes, direction);
                self.kernel.scale(data, self.form);
            }
        }
    }

    /// Whether a node of `len` words can be split into `parts` nodes that the kernel can finish.
    fn splits(&self, len: usize, parts: usize) -> bool {
        len / parts >= self.width * self.block.max(4 * self.kernel.lanes())
    }

    /// Transforms `nodes` by one pass over each, and the transforms of their children. The pass of the `outermost` node
    /// also converts from or to plain words. There are several nodes only if there are several `workers`.
    #[inline]
    fn split(&self, data: &mut [W], nodes: Nodes, direction: Direction, outermost: bool, workers: usize) {
        let (kernel, inverse) = (self.kernel, direction == Direction::Inverse);
        let uncached = nodes.len * size_of::<W>() > TRANSFORM_CACHED_BYTES;
        let parts = if uncached && self.splits(nodes.len, 16) { 16 } else { 4 };
        let children = Nodes { first: parts * nodes.first, len: nodes.len / parts };
        let upper_layers = |node: usize, quarters: Quarters<W>| match direction {
            _ if !outermost => kernel.pass(quarters, node, inverse),
            Direction::Forward => kernel.split(quarters, node),
            Direction::Inverse => kernel.join(quarters, self.form),
        };
        if inverse {
            self.descend(data, children, direction, workers);
        }
        match parts {
            4 if workers == 1 => upper_layers(nodes.first, cut(data)),
            4 => for_each_slice(data, nodes, workers, &upper_layers),
            _ => for_each_slice::<W, 16>(data, nodes, workers, &|node, mut sixteenths| {
                let quarters = sixteenths.as_chunks_mut::<4>().0;
                let lower_layers = |quarters: &mut [Quarters<W>]| {
                    for (child, quarter) in (4 * node..).zip(quarters) {
                        kernel.pass(reborrow(quarter), child, inverse);
                    }
                };
                if inverse {
                    lower_layers(quarters);
                }
                let [a, b, c, d] = quarters else { unreachable!("16 parts make four quarters") };
                (0..4).for_each(|i| upper_layers(node, [&mut *a[i], &mut *b[i], &mut *c[i], &mut *d[i]]));
                if !inverse {
                    lower_layers(quarters);
                }
            }),
        }
        if !inverse {
            self.descend(data, children, direction, workers);
        }
    }

    /// Transforms `nodes` that lie below the outermost one.
    fn descend(&self, data: &mut [W], nodes: Nodes, direction: Direction, workers: usize) {
        if workers > 1 {
            let too_few = data.len() / nodes.len < NODES_PER_THREAD * workers;
            if too_few && nodes.len >= W::SHARED_FROM && self.splits(nodes.len, 4) {
                return self.split(data, nodes, direction, false, workers);
            }
            let workers = workers.min(data.len() / nodes.len);
            return threads::for_each(
                workers,
                (nodes.first..).zip(data.chunks_exact_mut(nodes.len)),
                |(first, data)| self.descend(data, Nodes { first, ..nodes }, direction, 1),
            );
        }
        let too_long = match self.width.is_power_of_two() {
            true => nodes.len * size_of::<W>() > TRANSFORM_CACHED_BYTES,
            // Short rows must fit a strip. Long ones get a pass of their own to plain words, which should find them cached.
            false => nodes.len / self.width > strips::ROWS,
        };
        if too_long && self.splits(nodes.len, 4) {
            for (first, data) in (nodes.first..).zip(data.chunks_exact_mut(nodes.len)) {
                self.split(data, Nodes { first, ..nodes }, direction, false, 1);
            }
        } else {
            self.finish(data, nodes, direction);
        }
    }

    /// Has the kernel do all the layers from `nodes` down, on this thread.
    #[inline(always)]
    pub fn finish(&self, data: &mut [W], nodes: Nodes, direction: Direction) {
        match (self.other_width, direction) {
            (Some(finish), _) => finish(data, nodes, direction),
            (None, Direction::Forward) => self.kernel.forward(data, nodes, self.block * self.width, self.form),
            (None, Direction::Inverse) => self.kernel.inverse(data, nodes, self.block * self.width, self.form),
        }
    }
}

/// Cuts `data` into equal parts.
pub fn cut<W, const PARTS: usize>(mut data: &mut [W]) -> [&mut [W]; PARTS] {
    let len = data.len() / PARTS;
    core::array::from_fn(|_| data.split_off_mut(..len).expect("the parts fill the data"))
}

/// Lends out each of the `parts`.
pub fn reborrow<'a, W, const PARTS: usize>(parts: &'a mut [&mut [W]; PARTS]) -> [&'a mut [W]; PARTS] {
    parts.each_mut().map(|part| &mut **part)
}

/// Takes the number of a node, and one slice of it: the words at the same places in each of its parts.
type SliceWork<'a, W, const PARTS: usize> = &'a (dyn Fn(usize, [&mut [W]; PARTS]) + Sync);

/// Cuts each of the `nodes` into equal parts, and hands `work` every slice, on up to `workers` threads.
#[inline(never)]
fn for_each_slice<W: Send, const PARTS: usize>(
    data: &mut [W],
    nodes: Nodes,
    workers: usize,
    work: SliceWork<W, PARTS>,
) {
    let most = (SLICE_BYTES / size_of::<W>()).next_multiple_of(MAX_LANES);
    let mut later_nodes = (nodes.first..).zip(data.chunks_exact_mut(nodes.len));
    let (mut node, mut rest) = (0, cut::<W, PARTS>(&mut []));
    let slices = core::iter::from_fn(move || {
        if rest[0].is_empty() {
            (node, rest) = later_nodes.next().map(|(node, data)| (node, cut(data)))?;
        }
        let len = most.min(rest[0].len());
        Some((node, rest.each_mut().map(|part| part.split_off_mut(..len).expect("the parts are equally long"))))
    });
    threads::for_each(workers, slices, |(node, slice)| work(node, slice));
}
