//! A product that is a little too long for a full transform, from its residues modulo `B^c - 1` and `B^e`. `B` is 2^64.
//!
//! The product `P > 0` has `c + e` limbs, and neither operand has more than `c`. A cyclic transform gives `R`, which is `P`
//! modulo `B^c - 1`, and a product of the operands' lowest `e` limbs gives `L = P mod B^e`. Then
//!
//! ```text
//! P = R + k (B^c - 1)    for    k = (R - L) mod B^e
//! ```
//!
//! That is the true `k`, which lies in `0..B^e`. The longer operand has at least `e` limbs, so `P < B^e (B^c - 1)`. And
//! `P > 0` keeps `k` from being -1 where `R` is `B^c - 1`.

use super::transform::{LimbScheme, Mode, widest_packing};
use crate::arch::chains;
use crate::engine::context::Resources;
use crate::engine::layout::MIN_TRANSFORM;
use crate::engine::planner::Pairing;
use crate::word::slices;
use crate::{Context, Error, thresholds};

/// Returns the cheapest cyclic scheme that leaves at most `most_excess` limbs, and the cost of both its products. `whole_cost`
/// is that of the product in one piece. A memory limit rules this method out, since two sets of tables could exceed it.
pub fn plan(
    (long, short): (usize, usize),
    pairing: Pairing,
    resources: Resources,
    (most_excess, whole_cost): (usize, u64),
) -> Option<(LimbScheme, u64)> {
    let len = long + short;
    let candidate = |count: usize| {
        let packing = widest_packing(count, short, 1);
        let points = 1 << packing.coefficients(len).ilog2();
        let (cycle, excess) = (packing.limbs(points), len.saturating_sub(packing.limbs(points)));
        if points < MIN_TRANSFORM || cycle < long || !(1..=most_excess.min(cycle / 2)).contains(&excess) {
            return None;
        }
        let cyclic =
            LimbScheme::among(count..=count, resources, (long, short), pairing, Mode::Cyclic, Some(cycle)).ok()?;
        // The second product has `2 * excess` limbs, and a short one costs about a quarter more for each.
        let cost = cyclic.scheme.cost + whole_cost / len as u64 * 5 / 2 * excess as u64;
        (cyclic.scheme.bytes() <= resources.comfortable as u64).then_some((cyclic, cost))
    };
    let counts = thresholds::prime_counts(short, false).filter(|_| resources.limit == usize::MAX);
    counts.filter_map(candidate).min_by_key(|&(_, cost)| cost)
}

/// Fills `out` with the product of nonzero operands, under a `cyclic` scheme that `plan` gave for them.
pub fn mul(context: &mut Context, cyclic: &LimbScheme, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<(), Error> {
    let (low, high) = out.split_at_mut(cyclic.cycle());
    let excess = high.len();
    context.product_into(&mut low[..2 * excess], &a[..excess], &b[..excess])?;
    high.copy_from_slice(&low[..excess]);
    slices::negate(high);
    cyclic.mul(context, low, a, b, Mode::Cyclic)?;
    chains::add(high, &low[..excess]);
    if chains::sub(low, high) {
        slices::decrement(high, 1);
    }
    Ok(())
}
