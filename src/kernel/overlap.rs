//! The last layers on the rows of a matrix, where a quarter of a node is no whole number of vectors.
//!
//! Here the length of `Nodes` counts rows. The last vector of a quarter overlaps the vector before it. Both are loaded
//! before either is stored, so the words that they share get the same new value twice.

use super::arithmetic::{Arithmetic, Twiddle, Vector, WordOf};
use super::schedule::{CACHED_VECTORS, Nodes, PassBuffer, Schedule, butterflies, family_at, radix2_nodes};
use super::twiddles::MAX_RUN;
use crate::arch::lanes::{Lanes, vectorize};

/// The shape of a matrix whose columns are transformed.
#[derive(Clone, Copy)]
pub struct RowShape {
    /// The words in a row: at least a vector.
    pub width: usize,
    /// The rows in a node that is not split.
    pub block: usize,
}

impl<A: Arithmetic> Schedule<A, false> {
    /// Takes `nodes` to nodes of `block` rows, or back if `INVERSE`. Their count is a power of two.
    /// Half of each node must be whole vectors.
    pub fn rows<const INVERSE: bool>(
        &self,
        data: &mut [WordOf<A>],
        nodes: Nodes,
        rows: RowShape,
        buffer: &mut PassBuffer<A>,
    ) {
        let count = data.len() / (nodes.len * rows.width);
        if nodes.len == rows.block {
            return;
        }
        if count > 1 && (data.len() > CACHED_VECTORS * A::LANES || 2 * count > MAX_RUN) {
            let (low, high) = data.split_at_mut(data.len() / 2);
            self.rows::<INVERSE>(low, nodes, rows, buffer);
            return self.rows::<INVERSE>(high, Nodes { first: nodes.first + count / 2, ..nodes }, rows, buffer);
        }
        let parts = if (nodes.len / rows.block).ilog2() % 2 == 1 { 2 } else { 4 };
        let (children, len) = (nodes.split_to(nodes.len / parts), nodes.len / parts * rows.width);
        if INVERSE {
            self.rows::<true>(data, children, rows, buffer);
        }
        vectorize!(self.arithmetic.lanes(), {
            let (arithmetic, twiddles, [upper, lower]) =
                (self.arithmetic, &self.twiddles[INVERSE as usize], &mut *buffer);
            let upper = twiddles.run(arithmetic, nodes.first, count, upper);
            if parts == 2 {
                return radix2_nodes::<A, INVERSE>(arithmetic, data, len, upper);
            }
            let lower = twiddles.run(arithmetic, 2 * nodes.first, 2 * count, lower);
            for i in 0..count {
                let w = family_at(arithmetic, upper, lower, i);
                overlapping_radix4::<A, INVERSE>(arithmetic, &mut data[4 * len * i..][..4 * len], w);
            }
        });
        if !INVERSE {
            self.rows::<false>(data, children, rows, buffer);
        }
    }
}

/// Two layers on a node whose quarters hold at least a vector each.
#[inline(always)]
fn overlapping_radix4<A: Arithmetic, const INVERSE: bool>(
    arithmetic: A,
    node: &mut [WordOf<A>],
    w: [Twiddle<Vector<A>>; 3],
) {
    let (lanes, len) = (arithmetic.lanes(), node.len() / 4);
    let (a, rest) = node.split_at_mut(len);
    let (b, rest) = rest.split_at_mut(len);
    let (c, d) = rest.split_at_mut(len);
    let (d, last) = (&mut d[..len], len - A::LANES);
    let (mut at, mut vectors) = (0, [lanes.load(a), lanes.load(b), lanes.load(c), lanes.load(d)]);
    loop {
        let (results, next) = (butterflies::<A, INVERSE>(arithmetic, vectors, w), last.min(at + A::LANES));
        vectors = [lanes.load(&a[next..]), lanes.load(&b[next..]), lanes.load(&c[next..]), lanes.load(&d[next..])];
        lanes.store(&mut a[at..], results[0]);
        lanes.store(&mut b[at..], results[1]);
        lanes.store(&mut c[at..], results[2]);
        lanes.store(&mut d[at..], results[3]);
        if at == last {
            return;
        }
        at = next;
    }
}
