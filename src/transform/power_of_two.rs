//! The stages of a transform whose length is a power of two, shared among threads if it is long.

use crate::kernel::complete::{Quarters, Transform};
use crate::kernel::schedule::Nodes;
use crate::system::threads;
use crate::thresholds;

pub fn forward<W: Send>(transform: &dyn Transform<W>, data: &mut [W], node: usize) {
    if data.len() < transform.least_split() {
        transform.accept(data);
        return transform.forward(data, Nodes { first: node, len: data.len() });
    }
    for_each_strip(data, |quarters| transform.split(quarters, node));
    children(transform, data, node, false);
}

/// Multiplies by `factor` in place of dividing by the length.
pub fn inverse<W: Send>(transform: &dyn Transform<W>, data: &mut [W], node: usize, factor: u64) {
    if data.len() < transform.least_split() {
        transform.inverse(data, Nodes { first: node, len: data.len() });
        return transform.scale(data, factor);
    }
    children(transform, data, node, true);
    for_each_strip(data, |quarters| transform.join(quarters, node, factor));
}

fn is_shared<W>(data: &[W]) -> bool {
    data.len() >= thresholds::TRANSFORM_THREADS && threads::available() > 1
}

/// Transforms the quarters of a node.
fn children<W: Send>(transform: &dyn Transform<W>, data: &mut [W], node: usize, inverse: bool) {
    let len = data.len() / 4;
    if !is_shared(data) {
        let nodes = Nodes { first: 4 * node, len };
        return if inverse { transform.inverse(data, nodes) } else { transform.forward(data, nodes) };
    }
    threads::for_each_chunk(data, len, 1, &|index, child| {
        let node = 4 * node + index;
        if inverse {
            children(transform, child, node, true);
        }
        transform.pass(child, node, inverse);
        if !inverse {
            children(transform, child, node, false);
        }
    });
}

/// Hands `work` the quarters of a node: whole, or in strips to threads.
fn for_each_strip<W: Send>(data: &mut [W], work: impl Fn(Quarters<W>) + Sync) {
    fn halve<W: Send>(mut left: Quarters<W>, work: &(dyn Fn(Quarters<W>) + Sync)) {
        if left[0].len() <= thresholds::TRANSFORM_THREADS / 32 {
            return work(left);
        }
        let right = left.each_mut().map(|row| row.split_off_mut(row.len() / 2..).expect("the middle is inside"));
        threads::join(|| halve(left, work), || halve(right, work));
    }
    let (shared, len) = (is_shared(data), data.len() / 4);
    let (low, high) = data.split_at_mut(2 * len);
    let ((a, b), (c, d)) = (low.split_at_mut(len), high.split_at_mut(len));
    if shared { halve([a, b, c, d], &work) } else { work([a, b, c, d]) }
}
