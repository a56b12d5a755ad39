//! The tree of halves that a conversion follows. A node on level `i` has two halves of `leaf 2^i` chunks.
//!
//! A number of `n` chunks fits `n` limbs, so all nodes of a level lie side by side in one buffer. The tree is worked a
//! level at a time, and one power of the base, with its transforms, serves the whole level.

use crate::natural::{Natural, mul_word, times};
use crate::system::threads;
use crate::{Context, Error, thresholds};
use alloc::vec::Vec;

pub struct Levels {
    /// The chunks in a leaf.
    pub leaf: usize,
    /// `base^(leaf 2^i)` for each level `i`.
    pub powers: Vec<Natural>,
}

impl Levels {
    pub fn new(context: &mut Context, base: u64, chunks: usize, most_in_leaf: usize) -> Result<Self, Error> {
        let levels = chunks.div_ceil(most_in_leaf).next_power_of_two().ilog2();
        let (leaf, mut powers) = (chunks.div_ceil(1 << levels).max(1), Vec::<Natural>::new());
        for _ in 0..levels {
            let next = match powers.last() {
                Some(power) => times(context, power, power)?,
                None => small_power(base, leaf),
            };
            powers.push(next);
        }
        Ok(Self { leaf, powers })
    }
}

fn small_power(base: u64, exponent: usize) -> Natural {
    let mut power = Vec::with_capacity(exponent);
    power.push(base);
    for _ in 1..exponent {
        match mul_word(&mut power, base, 0) {
            0 => {}
            carry => power.push(carry),
        }
    }
    power
}

/// Calls `work` on each node. With at least four nodes for each thread, the threads take whole nodes. With fewer, the
/// nodes go in turn, and the threads share each product.
pub fn for_each_node<T: Send>(
    context: &mut Context,
    total_limbs: usize,
    nodes: impl ExactSizeIterator<Item = T> + Send,
    work: impl Fn(&mut Context, T) -> Result<(), Error> + Sync,
) -> Result<(), Error> {
    let shareable = total_limbs >= thresholds::RADIX_THREADS && context.memory_limit == usize::MAX;
    let workers = if shareable { context.threads() } else { 1 };
    if workers == 1 || nodes.len() < 4 * workers {
        return nodes.into_iter().try_for_each(|node| work(context, node));
    }
    let mut states: Vec<_> = (0..workers).map(|_| (Context::on(context.isa).with_threads(1), Ok(()))).collect();
    threads::for_each_with(states.iter_mut(), nodes, |(context, outcome), node| {
        if outcome.is_ok() {
            *outcome = work(context, node);
        }
    });
    states.into_iter().try_for_each(|(_, outcome)| outcome)
}
