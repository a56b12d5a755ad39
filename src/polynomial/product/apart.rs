//! Products in which terms of one width, side by side, would waste most of their room.
//!
//! Each operand is taken apart into *bands* of terms that are alike in size, and those into *clusters* at their gaps.
//! Two clusters are multiplied as tables, or as single terms where few of those meet in the range that is wanted.
//! A table leaves out the degrees between those of a common *stride*.

use super::column::{self, Ring, Table};
use super::description::{Description, Destination, Extent, Form, sum_bits};
use super::part::Selection;
use super::route::{self, ALWAYS_EVEN_BITS};
use super::run::Task;
use crate::natural::{Signed, mul::route::cost as limbs_cost};
use crate::number::Integer;
use crate::system::memory;
use crate::word::rows;
use crate::{Context, Error};
use alloc::vec::Vec;
use core::ops::Range;

/// A term that is not zero.
pub struct Term {
    degree: usize,
    value: Signed,
}

impl Term {
    fn bits(&self) -> u64 {
        rows::bit_length(&self.value.magnitude)
    }
}

/// Terms in the order of their degrees.
type Terms<'a> = &'a [&'a Term];

/// Copies the terms of an operand. If the result wraps round, so do they.
pub fn terms<T: Integer>(values: &[T], extent: Extent, selection: &Selection) -> Result<Vec<Term>, Error> {
    memory::probe(usize::try_from(extent.limbs).unwrap_or(usize::MAX).saturating_add(4 * extent.nonzero))?;
    let mut terms = memory::with_capacity::<Term>(extent.nonzero)?;
    let period = if selection.wrap.is_some() { selection.len } else { values.len() };
    for degree in 0..period.min(values.len()) {
        let mut value = Signed::default();
        for index in (degree..values.len()).step_by(period).filter(|&index| T::bit_length(&values[index]) > 0) {
            let term = Signed::of(&values[index]);
            if index == degree {
                value = term;
            } else {
                value.add(term.negative != selection.place(index).1, &term.magnitude);
            }
        }
        if !value.magnitude.is_empty() {
            terms.push(Term { degree, value });
        }
    }
    Ok(terms)
}

/// Returns the filled coefficients of the result.
pub fn mul(context: &mut Context, a: &[Term], b: &[Term], selection: &Selection) -> Result<Vec<Signed>, Error> {
    let values = memory::collect((0..selection.filled()).map(|_| Signed::default()))?;
    let (mut sums, a, b) = (Totals { selection, values }, bands(a)?, bands(b)?);
    for (x, y) in a.iter().flat_map(|x| b.iter().map(move |y| (x, y))) {
        sums.add_bands(context, x, y)?;
    }
    Ok(sums.values)
}

/// The measures of some terms, of which there is at least one, from the first to the last in steps of `stride`.
fn extent(terms: Terms, stride: usize) -> Extent {
    let (bits, limbs) = terms
        .iter()
        .fold((0, 0), |(bits, limbs), term| (term.bits().max(bits), limbs + term.value.magnitude.len() as u64));
    Extent { len: span(terms, stride), bits, negative: true, nonzero: terms.len(), limbs }
}

fn span(terms: Terms, stride: usize) -> usize {
    (terms[terms.len() - 1].degree - terms[0].degree) / stride + 1
}

/// The greatest step that leads from the first term of each operand to all its others.
fn common_stride(a: Terms, b: Terms) -> usize {
    let steps = a.windows(2).chain(b.windows(2)).map(|pair| pair[1].degree - pair[0].degree);
    steps.fold(0, num_integer::gcd).max(1)
}

/// Sorts terms into bands: those over a quarter as long as the longest, and so on, until the rest fill a table well.
fn bands(terms: &[Term]) -> Result<Vec<Vec<&Term>>, Error> {
    let (mut bands, mut rest) = (Vec::new(), memory::collect(terms.iter())?);
    while !rest.is_empty() {
        let Extent { len, bits, limbs, .. } = extent(&rest, 1);
        let even = bits <= ALWAYS_EVEN_BITS || (len as u64).saturating_mul(bits.div_ceil(64)) / 4 <= limbs;
        let mut band = memory::with_capacity(rest.len())?;
        band.extend(rest.extract_if(.., |term| even || term.bits() > bits / 4));
        bands.push(band);
    }
    Ok(bands)
}

/// The terms whose degrees lie in `range`, once `least` to `most` is added.
fn reaching<'a>(terms: Terms<'a>, range: &Range<usize>, least: usize, most: usize) -> Terms<'a> {
    let terms = &terms[terms.partition_point(|term| term.degree + most < range.start)..];
    &terms[..terms.partition_point(|term| term.degree + least < range.end)]
}

/// The terms of both operands that have a share in `range`, if any have.
fn relevant<'a>(a: Terms<'a>, b: Terms<'a>, range: &Range<usize>) -> Option<(Terms<'a>, Terms<'a>)> {
    let a = reaching(a, range, b.first()?.degree, b.last()?.degree);
    Some((a, reaching(b, range, a.first()?.degree, a.last()?.degree))).filter(|(_, b)| !b.is_empty())
}

/// A way to cut terms into clusters.
#[derive(Clone, Copy)]
struct Clustering {
    /// The most that the degrees of neighbours in a cluster differ by.
    gap: usize,
    count: u64,
    /// The lengths of all clusters together.
    span: u64,
}

fn clusters<'a>(terms: Terms<'a>, gap: usize) -> impl Iterator<Item = Terms<'a>> {
    terms.chunk_by(move |low, high| high.degree - low.degree <= gap)
}

/// Ever coarser ways to cut terms, down to one cluster.
fn clusterings(terms: Terms, stride: usize) -> Vec<Clustering> {
    let at = |gap: usize| {
        let (count, span) =
            clusters(terms, gap).fold((0, 0), |(count, sum), cluster| (count + 1, sum + span(cluster, stride) as u64));
        Clustering { gap, count, span }
    };
    core::iter::successors(Some(at(stride)), |last| (last.count > 1).then(|| at(last.gap.saturating_mul(4)))).collect()
}

/// Counts the pairs of clusters, one cut from `a` at `gap` and one from `others`, that may have a share in `range`.
fn meetings(a: Terms, gap: usize, others: &[Terms], range: &Range<usize>) -> u64 {
    let last = |terms: Terms| terms[terms.len() - 1].degree;
    let met_by = |cluster: Terms| {
        let others = &others[others.partition_point(|other| last(other) + last(cluster) < range.start)..];
        others.partition_point(|other| other[0].degree + cluster[0].degree < range.end) as u64
    };
    clusters(a, gap).map(met_by).sum()
}

/// The coefficients of a result, as their shares are added.
struct Totals<'a> {
    selection: &'a Selection,
    values: Vec<Signed>,
}

impl Totals<'_> {
    fn add(&mut self, degree: usize, negative: bool, magnitude: &[u64]) -> Result<(), Error> {
        let ((index, negated), magnitude) = (self.selection.place(degree), rows::trimmed(magnitude));
        if !magnitude.is_empty() {
            memory::reserve(&mut self.values[index].magnitude, magnitude.len() + 1)?;
            self.values[index].add(negative != negated, magnitude);
        }
        Ok(())
    }

    /// Adds the product of two bands, by the cheapest of all ways to cut them.
    fn add_bands(&mut self, context: &mut Context, a: Terms, b: Terms) -> Result<(), Error> {
        let range = &self.selection.range;
        let Some((a, b)) = relevant(a, b, range) else { return Ok(()) };
        let (stride, isa) = (common_stride(a, b), context.isa);
        let (x, y, wanted) = (extent(a, stride), extent(b, stride), range.len().div_ceil(stride) as u64);
        let width = column::width(x.bits + y.bits) as u64;
        let cost_of_one = |first: Clustering, second: Clustering| {
            let [a_len, b_len] = [first, second].map(|way| way.span.div_ceil(way.count));
            // Only so much of a cluster can meet the other within the range.
            let (a_len, b_len) = (a_len.min(b_len + wanted), b_len.min(a_len + wanted));
            limbs_cost(isa, a_len.saturating_mul(width), b_len.saturating_mul(width))
                .saturating_add(2000 + (a_len + b_len) * (300 + 10 * width))
        };
        let pairs: u64 = a.iter().map(|term| reaching(b, range, term.degree, term.degree).len() as u64).sum();
        let (mut least, mut gaps) = (pairs.saturating_mul(route::pair_cost(isa, &x, &y)), None);
        let firsts = clusterings(a, stride);
        for second in clusterings(b, stride) {
            let mut others = memory::with_capacity(second.count as usize)?;
            others.extend(clusters(b, second.gap));
            for &first in &firsts {
                let cost = cost_of_one(first, second).saturating_mul(meetings(a, first.gap, &others, range));
                if cost < least {
                    (least, gaps) = (cost, Some((first.gap, second.gap)));
                }
            }
        }
        let Some((a_gap, b_gap)) = gaps else { return self.add_terms(context, a, b) };
        for a in clusters(a, a_gap) {
            for b in clusters(reaching(b, range, a[0].degree, a[a.len() - 1].degree), b_gap) {
                relevant(a, b, range).map_or(Ok(()), |(a, b)| self.add_tables(context, a, b, stride))?;
            }
        }
        Ok(())
    }

    fn add_terms(&mut self, context: &mut Context, a: Terms, b: Terms) -> Result<(), Error> {
        let mut product = Vec::new();
        for Term { degree, value: x } in a {
            for Term { degree: other, value: y } in reaching(b, &self.selection.range, *degree, *degree) {
                let len = x.magnitude.len() + y.magnitude.len();
                memory::reserve(&mut product, len)?;
                product.resize(len, 0);
                context.product_into(&mut product, &x.magnitude, &y.magnitude)?;
                self.add(degree + other, x.negative != y.negative, &product)?;
            }
        }
        Ok(())
    }

    fn add_tables(&mut self, context: &mut Context, a: Terms, b: Terms, stride: usize) -> Result<(), Error> {
        let table = |terms: Terms, extent: Extent| {
            let mut table = Table::new(extent.len, extent.bits)?;
            for Term { degree, value } in terms {
                table.set((degree - terms[0].degree) / stride, value.negative, value.magnitude.iter().copied());
            }
            Ok(table)
        };
        let (x, y, offset) = (extent(a, stride), extent(b, stride), a[0].degree + b[0].degree);
        let wanted = &self.selection.range;
        let [start, end] = [wanted.start, wanted.end].map(|degree| degree.saturating_sub(offset).div_ceil(stride));
        let range = start..end.min(x.len + y.len - 1);
        if range.is_empty() {
            return Ok(());
        }
        let (mut degree, width) =
            (offset + range.start * stride, column::width(sum_bits(x.bits, y.bits, x.len.min(y.len))));
        let (selection, destination) = (Selection { len: range.len(), range, wrap: None }, Destination::Buffer(width));
        let (form, ring) = (Form::Tables, Ring::Wrapping);
        let product = &Description { a: x, b: y, square: false, form, ring, prime: false, selection, destination };
        let choice = &route::choose(product, None, &context.resources(0), None)?;
        let (a, b) = (table(a, x)?, table(b, y)?);
        Task { product, choice, a: a.column(), b: b.column(), kept: None }.drain(context, &mut |_, limbs| {
            for coefficient in limbs.chunks_exact_mut(width) {
                self.add(degree, column::take_sign(coefficient), coefficient)?;
                degree += stride;
            }
            Ok(())
        })
    }
}
