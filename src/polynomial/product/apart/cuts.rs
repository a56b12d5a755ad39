//! The cheapest way to cut two operands into groups of terms, whose products add up to the whole.
//!
//! A *cluster* is a run of terms with no wide gap in it. A *class* holds the terms whose degrees are congruent modulo a
//! *period*. A group becomes a table, which leaves out the degrees between those of a common *stride*.

use super::{SparseTerm, SparseTerms, extent, reaching};
use crate::Backend;
use crate::Error;
use crate::engine::array;
use crate::natural::mul::route::cost as limbs_cost;
use crate::polynomial::product::route;
use crate::system::memory;
use alloc::vec::Vec;
use core::ops::Range;

/// The most classes that an operand is cut into.
const MOST_CLASSES: usize = 32;
/// About what it costs to try every likely period, in the planner's units.
const SEARCH_COST: u64 = 4_000_000;

/// How two operands are multiplied.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cut {
    /// Each term by each term.
    Singles,
    /// Each cluster by each cluster, as tables. Neighbours in a cluster of operand `i` differ by at most `gaps[i]`.
    Clusters { gaps: [usize; 2], stride: usize },
    /// Each class by each class, with a cut of its own. The strays of an operand count as a class.
    Classes { period: usize },
}

/// The places from the first term to the last, in steps of `stride`. There is at least one term.
pub fn span(terms: SparseTerms, stride: usize) -> usize {
    (terms[terms.len() - 1].degree - terms[0].degree) / stride + 1
}

/// The greatest step that leads from the first term of each operand to all its others.
#[cfg_attr(on_demand, inline)]
fn common_stride(a: SparseTerms, b: SparseTerms) -> usize {
    let steps = a.windows(2).chain(b.windows(2)).map(|pair| pair[1].degree - pair[0].degree);
    steps.fold(0, num_integer::gcd).max(1)
}

pub fn clusters<'a>(terms: SparseTerms<'a>, gap: usize) -> impl Iterator<Item = SparseTerms<'a>> {
    terms.chunk_by(move |low, high| high.degree - low.degree <= gap)
}

/// A way to cut one operand into clusters.
#[derive(Clone, Copy)]
struct Clustering {
    /// The most that the degrees of neighbours in a cluster differ by.
    gap: usize,
    count: usize,
    /// The average length of a cluster's table.
    len: u64,
}

/// Ever coarser ways to cut terms, down to one cluster.
#[cfg_attr(on_demand, inline)]
fn clusterings(terms: SparseTerms, stride: usize) -> Vec<Clustering> {
    let at = |gap: usize| {
        let (count, total) =
            clusters(terms, gap).fold((0, 0), |(count, sum), run| (count + 1, sum + span(run, stride)));
        Clustering { gap, count, len: total.div_ceil(count) as u64 }
    };
    let coarser = |last: &Clustering| (last.count > 1).then(|| at(last.gap.saturating_mul(4)));
    let mut all: Vec<_> = core::iter::successors(Some(at(stride)), coarser).collect();
    all.dedup_by_key(|clustering| clustering.count);
    all
}

/// Splits `a` into clusters at `gap`, and counts the pairs of those and `others` that may have a share in `range`.
#[cfg_attr(on_demand, inline)]
fn meetings(a: SparseTerms, gap: usize, others: &[SparseTerms], range: &Range<usize>) -> u64 {
    let last = |terms: SparseTerms| terms[terms.len() - 1].degree;
    let met_by = |cluster: SparseTerms| {
        let others = &others[others.partition_point(|other| last(other) + last(cluster) < range.start)..];
        others.partition_point(|other| other[0].degree + cluster[0].degree < range.end) as u64
    };
    clusters(a, gap).map(met_by).sum()
}

/// The classes that hold many terms of an operand. All its other terms are *strays*, and make one more group.
pub struct Classes {
    period: usize,
    residues: Vec<usize>,
}

impl Classes {
    /// Takes the residues that a sample of the terms has more than once.
    #[cfg_attr(on_demand, inline)]
    pub fn of(terms: SparseTerms, period: usize) -> Self {
        // Multiples of the golden ratio spread evenly, and keep in step with no pattern.
        let place = |i: u64| ((i.wrapping_mul(0x9e37_79b9_7f4a_7c15) as u128 * terms.len() as u128) >> 64) as usize;
        let mut sample: Vec<_> = (0..8 * MOST_CLASSES as u64).map(place).collect();
        sample.sort_unstable();
        sample.dedup();
        sample.iter_mut().for_each(|place| *place = terms[*place].degree % period);
        sample.sort_unstable();
        let mut runs: Vec<_> = sample.chunk_by(usize::eq).filter(|run| run.len() > 1).collect();
        runs.sort_unstable_by_key(|run| core::cmp::Reverse(run.len()));
        Self { period, residues: runs.iter().take(MOST_CLASSES).map(|run| run[0]).collect() }
    }

    /// The number of the class that holds `term`, unless it is a stray.
    pub fn find(&self, term: &SparseTerm) -> Option<usize> {
        let residue = term.degree % self.period;
        self.residues.iter().position(|&known| known == residue)
    }

    #[cfg_attr(on_demand, inline)]
    fn strays(&self, terms: SparseTerms) -> u64 {
        terms.iter().filter(|term| self.find(term).is_none()).count() as u64
    }
}

/// Numbers that may be periods. If a pattern of `k` terms repeats, any two terms that are `k` apart differ by its period.
fn likely_periods(terms: SparseTerms) -> impl Iterator<Item = usize> {
    let from =
        |start: usize| terms[start + 1..].iter().take(MOST_CLASSES).map(move |term| term.degree - terms[start].degree);
    from(terms.len() / 4).chain(from(terms.len() / 2))
}

/// Chooses the cut for the degrees in `range` of the product of two nonempty operands.
#[cfg_attr(on_demand, inline)]
pub fn cheapest(backend: Backend, a: SparseTerms, b: SparseTerms, range: &Range<usize>) -> Result<Cut, Error> {
    let stride = common_stride(a, b);
    let (x, y) = (extent(a, stride), extent(b, stride));
    let width = array::width(x.bits + y.bits) as u64;
    let cost_of_tables = |a_len: u64, b_len: u64, stride: usize| {
        // Only so much of one table can meet the other within the range.
        let wanted = range.len().div_ceil(stride) as u64;
        let (a_len, b_len) = (a_len.min(b_len.saturating_add(wanted)), b_len.min(a_len.saturating_add(wanted)));
        let copying = a_len.saturating_add(b_len).saturating_mul(300 + 10 * width).saturating_add(2000);
        limbs_cost(backend, a_len.saturating_mul(width), b_len.saturating_mul(width)).saturating_add(copying)
    };
    let pairs: u64 = a.iter().map(|term| reaching(b, range, term.degree, term.degree).len() as u64).sum();
    let pair_cost = route::pair_cost(backend, &x, &y);
    let mut best = (pairs.saturating_mul(pair_cost), Cut::Singles);

    let (firsts, all_meet) = (clusterings(a, stride), pairs == (a.len() as u64).saturating_mul(b.len() as u64));
    for second in clusterings(b, stride) {
        let mut others = memory::with_capacity(second.count)?;
        others.extend(clusters(b, second.gap));
        for first in &firsts {
            let all = (first.count as u64).saturating_mul(second.count as u64);
            let count = if all_meet { all } else { meetings(a, first.gap, &others, range) };
            let cut = Cut::Clusters { gaps: [first.gap, second.gap], stride };
            best = best.min((cost_of_tables(first.len, second.len, stride).saturating_mul(count), cut));
        }
    }

    // Classes can only beat tables that are mostly zeros, and only long work pays for the search.
    if (x.len / 2 > a.len() || y.len / 2 > b.len()) && best.0 > SEARCH_COST {
        for period in likely_periods(a).chain(likely_periods(b)).filter(|&period| period > stride) {
            let classes = [a, b].map(|terms| Classes::of(terms, period));
            let count = (classes[0].residues.len() * classes[1].residues.len()) as u64;
            let tables = cost_of_tables(span(a, period) as u64, span(b, period) as u64, period).saturating_mul(count);
            if count > 0 && tables < best.0 {
                let stray_pairs = classes[0].strays(a) * b.len() as u64 + classes[1].strays(b) * a.len() as u64;
                best =
                    best.min((tables.saturating_add(stray_pairs.saturating_mul(pair_cost)), Cut::Classes { period }));
            }
        }
    }
    Ok(best.1)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::natural::Signed;
    use alloc::vec;

    fn cut_of(a: impl Iterator<Item = usize>, b: impl Iterator<Item = usize>) -> Cut {
        let term = |degree| SparseTerm { degree, value: Signed { negative: false, magnitude: vec![1; 20] } };
        let (a, b): (Vec<_>, Vec<_>) = (a.map(term).collect(), b.map(term).collect());
        let [a, b] = [&a, &b].map(|terms| terms.iter().collect::<Vec<_>>());
        cheapest(Backend::Portable, &a, &b, &(0..usize::MAX)).unwrap()
    }

    #[test]
    fn each_pattern_gets_its_cut() {
        let pattern = |period: usize, second: usize| (0..2000).map(move |i| i / 2 * period + i % 2 * second);
        assert_eq!(cut_of(pattern(100, 1), pattern(100, 37)), Cut::Classes { period: 100 });
        assert_eq!(cut_of(pattern(600, 1), pattern(400, 37)), Cut::Classes { period: 1200 });
        assert_eq!(cut_of(pattern(100, 50), pattern(100, 50)), Cut::Clusters { gaps: [50, 50], stride: 50 });
        let with_strays = || (0..300).chain((0..20_000).map(|i| 1000 + i * 100_000));
        assert_eq!(cut_of(with_strays(), with_strays()), Cut::Classes { period: 100_000 });
        let with_far_term = || (0..1000).chain([1 << 28]);
        assert_eq!(cut_of(with_far_term(), with_far_term()), Cut::Clusters { gaps: [1, 1], stride: 1 });
        let cubes = || (0..100).map(|i| i * i * i);
        assert_eq!(cut_of(cubes(), cubes()), Cut::Singles);
    }
}
