//! The cheapest way to cut two operands into groups of terms, whose products add up to the whole.
//!
//! A *cluster* is a run of terms with no wide gap in it. A *class* holds the terms whose degrees are congruent modulo a
//! *period*. A group becomes a table, which leaves out the degrees between those of a common *stride*.

use super::{SparseTerms, extent, reaching};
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

/// How two operands are multiplied.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cut {
    /// Each term by each term.
    Singles,
    /// Each cluster by each cluster, as tables. Neighbours in a cluster of operand `i` differ by at most `gaps[i]`.
    Clusters { gaps: [usize; 2], stride: usize },
    /// Each class by each class, with a cut of its own.
    Classes { period: usize },
}

/// The places from the first term to the last, in steps of `stride`. There is at least one term.
pub fn span(terms: SparseTerms, stride: usize) -> usize {
    (terms[terms.len() - 1].degree - terms[0].degree) / stride + 1
}

/// The greatest step that leads from the first term of each operand to all its others.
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

/// Counts the pairs of clusters, one cut from `a` at `gap` and one from `others`, that may have a share in `range`.
fn meetings(a: SparseTerms, gap: usize, others: &[SparseTerms], range: &Range<usize>) -> u64 {
    let last = |terms: SparseTerms| terms[terms.len() - 1].degree;
    let met_by = |cluster: SparseTerms| {
        let others = &others[others.partition_point(|other| last(other) + last(cluster) < range.start)..];
        others.partition_point(|other| other[0].degree + cluster[0].degree < range.end) as u64
    };
    clusters(a, gap).map(met_by).sum()
}

/// The count of classes modulo `period`, unless there are more than `MOST_CLASSES`.
fn class_count(terms: SparseTerms, period: usize) -> Option<u64> {
    let (mut residues, mut count) = ([0; MOST_CLASSES], 0);
    for residue in terms.iter().map(|term| term.degree % period) {
        if !residues[..count].contains(&residue) {
            *residues.get_mut(count)? = residue;
            count += 1;
        }
    }
    Some(count as u64)
}

/// Numbers that may be periods. If a pattern of `k` terms repeats, any two terms that are `k` apart differ by its period.
fn likely_periods(terms: SparseTerms) -> impl Iterator<Item = usize> {
    let from =
        |start: usize| terms[start + 1..].iter().take(MOST_CLASSES).map(move |term| term.degree - terms[start].degree);
    from(terms.len() / 4).chain(from(terms.len() / 2))
}

/// Chooses the cut for the degrees in `range` of the product of two nonempty operands.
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
    let mut best = (pairs.saturating_mul(route::pair_cost(backend, &x, &y)), Cut::Singles);
    let mut offer = |cost: u64, cut: Cut| {
        if cost < best.0 {
            best = (cost, cut);
        }
    };

    let (firsts, all_meet) = (clusterings(a, stride), pairs == (a.len() as u64).saturating_mul(b.len() as u64));
    for second in clusterings(b, stride) {
        let mut others = memory::with_capacity(second.count)?;
        others.extend(clusters(b, second.gap));
        for first in &firsts {
            let all = (first.count as u64).saturating_mul(second.count as u64);
            let count = if all_meet { all } else { meetings(a, first.gap, &others, range) };
            let cut = Cut::Clusters { gaps: [first.gap, second.gap], stride };
            offer(cost_of_tables(first.len, second.len, stride).saturating_mul(count), cut);
        }
    }

    // Classes can only beat tables that are mostly zeros.
    if x.len / 2 > a.len() || y.len / 2 > b.len() {
        for period in likely_periods(a).chain(likely_periods(b)).filter(|&period| period > stride) {
            if let Some((a_count, b_count)) = class_count(a, period).zip(class_count(b, period)) {
                let cost = cost_of_tables(span(a, period) as u64, span(b, period) as u64, period);
                offer(cost.saturating_mul(a_count * b_count), Cut::Classes { period });
            }
        }
    }
    Ok(best.1)
}

#[cfg(test)]
mod tests {
    use super::super::SparseTerm;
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
        let with_far_term = || (0..1000).chain([1 << 28]);
        assert_eq!(cut_of(with_far_term(), with_far_term()), Cut::Clusters { gaps: [1, 1], stride: 1 });
        let cubes = || (0..100).map(|i| i * i * i);
        assert_eq!(cut_of(cubes(), cubes()), Cut::Singles);
    }
}
