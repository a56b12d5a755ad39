//! Products in parts, for when the whole does not fit the memory limit.

use crate::{Error, thresholds};
use core::ops::Range;

/// The lengths of the parts that two operands are cut into. Each part of one is multiplied by each part of the other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Parts {
    pub a_len: usize,
    pub b_len: usize,
}

impl Parts {
    /// The cheapest parts of operands of these lengths. `refusal` is why their whole product cannot be done, and `cost`
    /// plans the product of two parts.
    pub fn cheapest(
        a_len: usize,
        b_len: usize,
        refusal: Error,
        cost: &mut dyn FnMut(Self) -> Result<u64, Error>,
    ) -> Result<Self, Error> {
        let Error::MemoryLimit { needed, limit } = refusal else { return Err(refusal) };
        let (mut best, mut least) = (None::<(u64, Self)>, needed);
        for b_count in 1..=thresholds::MAX_PARTS.min(b_len) {
            // Parts of `a` are tried at, and somewhat around, the length of those of `b`.
            let even = a_len.div_ceil(b_len.div_ceil(b_count));
            for a_count in
                [1, even.div_ceil(2), (2 * even).div_ceil(3), even.max(2) - 1, even, even + 1, even + even / 2]
            {
                let parts = Self { a_len: a_len.div_ceil(a_count), b_len: b_len.div_ceil(b_count) };
                match cost(parts) {
                    Ok(cost) => {
                        let candidate = (cost.saturating_mul(a_count as u64 * b_count as u64), parts);
                        best = Some(best.map_or(candidate, |best| best.min(candidate)));
                    }
                    Err(Error::MemoryLimit { needed, .. }) => least = least.min(needed),
                    Err(error) => return Err(error),
                }
            }
        }
        best.map(|(_, parts)| parts).ok_or(Error::MemoryLimit { needed: least, limit })
    }

    /// Every pair of a part of `0..a_len` and a part of `0..b_len`.
    pub fn pairs(self, a_len: usize, b_len: usize) -> impl Iterator<Item = [Range<usize>; 2]> {
        self.pairs_within(move |_| 0..a_len, b_len)
    }

    /// As `pairs`, where each part of `0..b_len` meets only the parts of the range that `met_by` gives for it.
    pub fn pairs_within(
        self,
        met_by: impl Fn(&Range<usize>) -> Range<usize>,
        b_len: usize,
    ) -> impl Iterator<Item = [Range<usize>; 2]> {
        let cut =
            |all: Range<usize>, len: usize| all.clone().step_by(len).map(move |start| start..all.end.min(start + len));
        cut(0..b_len, self.b_len).flat_map(move |b| cut(met_by(&b), self.a_len).map(move |a| [a, b.clone()]))
    }
}
