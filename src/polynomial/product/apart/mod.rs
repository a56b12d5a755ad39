//! Products in which terms of one width, side by side, would waste most of their room.
//!
//! Each operand is taken apart into *bands* of terms that are alike in size. Each pair of bands is [cut](cuts) further,
//! and the groups are multiplied as tables or as single terms. Every pair of groups adds its *shares* to the result.

mod cuts;

use super::description::{Description, Destination, Extent, Form, sum_bits};
use super::part::Selection;
use super::route::ALWAYS_EVEN_BITS;
use super::run::Task;
use crate::engine::array::{self, Domain, OwnedArray};
use crate::natural::Signed;
use crate::number::Integer;
use crate::system::memory;
use crate::word::slices;
use crate::{Context, Error};
use alloc::vec::Vec;
use core::ops::Range;
use cuts::{Classes, Cut, clusters, span};

/// A term that is not zero.
pub struct SparseTerm {
    pub degree: usize,
    pub value: Signed,
}

impl SparseTerm {
    fn bits(&self) -> u64 {
        slices::bit_length(&self.value.magnitude)
    }
}

/// Terms in the order of their degrees, which all differ.
type SparseTerms<'a> = &'a [&'a SparseTerm];

/// Takes the degree, sign and nonzero magnitude of a share of the product.
pub type AddShare<'a> = &'a mut dyn FnMut(&mut Context, usize, bool, &[u64]) -> Result<(), Error>;

/// Copies the nonzero terms of a dense operand. If the result wraps round, they are wrapped too.
pub fn terms<T: Integer>(values: &[T], extent: Extent, selection: &Selection) -> Result<Vec<SparseTerm>, Error> {
    let mut terms = memory::with_capacity(extent.nonzero)?;
    let period = if selection.wrap.is_some() { selection.len } else { values.len() };
    for degree in 0..period.min(values.len()) {
        let mut value = Signed::default();
        for index in (degree..values.len()).step_by(period).filter(|&index| T::bit_length(&values[index]) > 0) {
            let term = Signed::of(&values[index])?;
            if index == degree {
                value = term;
            } else {
                value.add(term.negative != selection.place(index).1, &term.magnitude)?;
            }
        }
        if !value.magnitude.is_empty() {
            terms.push(SparseTerm { degree, value });
        }
    }
    Ok(terms)
}

/// Returns the first `selection.filled()` coefficients of a dense result.
#[cfg_attr(on_demand, inline)]
pub fn mul_dense(
    context: &mut Context,
    a: &[SparseTerm],
    b: &[SparseTerm],
    selection: &Selection,
) -> Result<Vec<Signed>, Error> {
    let mut sums = memory::collect((0..selection.filled()).map(|_| Signed::default()))?;
    mul(context, a, b, &selection.range, &mut |_, degree, negative, magnitude| {
        let (index, negated) = selection.place(degree);
        sums[index].add(negative != negated, magnitude)
    })?;
    Ok(sums)
}

/// Hands `add` shares that sum to the terms of the product with degrees in `range`.
///
/// Each operand is in the order of its degrees, which all differ. The sum of any two degrees is below `usize::MAX`.
#[cfg_attr(on_demand, inline)]
pub fn mul(
    context: &mut Context,
    a: &[SparseTerm],
    b: &[SparseTerm],
    range: &Range<usize>,
    add: AddShare,
) -> Result<(), Error> {
    let (mut shares, a, b) = (Shares { context, range, add }, bands(a)?, bands(b)?);
    a.iter().try_for_each(|x| b.iter().try_for_each(|y| shares.of_groups(x, y)))
}

/// The measures of a table that holds nonempty `terms`, from the first to the last in steps of `stride`.
fn extent(terms: SparseTerms, stride: usize) -> Extent {
    let (bits, limbs) = terms
        .iter()
        .fold((0, 0), |(bits, limbs), term| (term.bits().max(bits), limbs + term.value.magnitude.len() as u64));
    Extent { len: span(terms, stride), bits, negative: true, nonzero: terms.len(), limbs }
}

/// Sorts terms into bands: those over a quarter as long as the longest, and so on, until the rest fill a table well.
#[cfg_attr(on_demand, inline)]
fn bands(terms: &[SparseTerm]) -> Result<Vec<Vec<&SparseTerm>>, Error> {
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

/// The terms whose degree, plus some number in `least..=most`, lies in `range`.
fn reaching<'a>(terms: SparseTerms<'a>, range: &Range<usize>, least: usize, most: usize) -> SparseTerms<'a> {
    let terms = &terms[terms.partition_point(|term| term.degree + most < range.start)..];
    &terms[..terms.partition_point(|term| term.degree + least < range.end)]
}

/// The terms of both operands that may have a share in `range`, unless there are none.
fn relevant<'a>(
    a: SparseTerms<'a>,
    b: SparseTerms<'a>,
    range: &Range<usize>,
) -> Option<(SparseTerms<'a>, SparseTerms<'a>)> {
    let a = reaching(a, range, b.first()?.degree, b.last()?.degree);
    Some((a, reaching(b, range, a.first()?.degree, a.last()?.degree))).filter(|(_, b)| !b.is_empty())
}

/// Computes the shares that products of groups of terms have in a `range` of degrees.
struct Shares<'a, 'b> {
    context: &'a mut Context,
    range: &'a Range<usize>,
    add: AddShare<'b>,
}

impl Shares<'_, '_> {
    #[cfg_attr(on_demand, inline)]
    fn of_groups(&mut self, a: SparseTerms, b: SparseTerms) -> Result<(), Error> {
        let range = self.range;
        let Some((a, b)) = relevant(a, b, range) else { return Ok(()) };
        self.refuse_hopeless(a, b)?;
        match cuts::cheapest(self.context.backend(), a, b, range)? {
            Cut::Singles => self.of_singles(a, b),
            Cut::Clusters { gaps, stride } => clusters(a, gaps[0]).try_for_each(|a| {
                let near = clusters(reaching(b, range, a[0].degree, a[a.len() - 1].degree), gaps[1]);
                near.filter_map(|b| relevant(a, b, range)).try_for_each(|(a, b)| self.of_tables(a, b, stride))
            }),
            Cut::Classes { period } => {
                let (a_classes, b_classes) = (Classes::of(a, period), Classes::of(b, period));
                let (mut a, mut b) = (memory::copy(a)?, memory::copy(b)?);
                for (terms, classes) in [(&mut a, &a_classes), (&mut b, &b_classes)] {
                    terms.sort_unstable_by_key(|term| (classes.find(term), term.degree));
                }
                for a in a.chunk_by(|x, y| a_classes.find(x) == a_classes.find(y)) {
                    b.chunk_by(|x, y| b_classes.find(x) == b_classes.find(y)).try_for_each(|b| self.of_groups(a, b))?;
                }
                Ok(())
            }
        }
    }

    /// Fails at once if memory cannot even hold the products of the first term of one operand by the other operand.
    #[cfg_attr(on_demand, inline)]
    fn refuse_hopeless(&self, a: SparseTerms, b: SparseTerms) -> Result<(), Error> {
        let limbs = |first: &SparseTerm, others: SparseTerms| {
            let partners = reaching(others, self.range, first.degree, first.degree);
            partners.len().saturating_mul(first.value.magnitude.len())
        };
        memory::probe(limbs(a[0], b).max(limbs(b[0], a)))
    }

    #[cfg_attr(on_demand, inline)]
    fn of_singles(&mut self, a: SparseTerms, b: SparseTerms) -> Result<(), Error> {
        let mut product = Vec::new();
        for SparseTerm { degree, value: x } in a {
            for SparseTerm { degree: other, value: y } in reaching(b, self.range, *degree, *degree) {
                memory::resize(&mut product, x.magnitude.len() + y.magnitude.len())?;
                self.context.product_into(&mut product, &x.magnitude, &y.magnitude)?;
                (self.add)(self.context, degree + other, x.negative != y.negative, slices::trimmed(&product))?;
            }
        }
        Ok(())
    }

    #[cfg_attr(on_demand, inline)]
    fn of_tables(&mut self, a: SparseTerms, b: SparseTerms, stride: usize) -> Result<(), Error> {
        let table = |terms: SparseTerms, extent: Extent| {
            let mut table = OwnedArray::new(extent.len, extent.bits)?;
            for SparseTerm { degree, value } in terms {
                table.set((degree - terms[0].degree) / stride, value.negative, value.magnitude.iter().copied());
            }
            Ok(table)
        };
        let (x, y, offset) = (extent(a, stride), extent(b, stride), a[0].degree + b[0].degree);
        let [start, end] =
            [self.range.start, self.range.end].map(|degree| degree.saturating_sub(offset).div_ceil(stride));
        let range = start..end.min(x.len + y.len - 1);
        if range.is_empty() {
            return Ok(());
        }
        let (mut places, width) = (range.clone(), array::width(sum_bits(x.bits, y.bits, x.len.min(y.len))));
        let (selection, destination) = (Selection { len: range.len(), range, wrap: None }, Destination::Buffer(width));
        let (form, domain) = (Form::Limbs, Domain::Wrapping);
        let product = &Description { a: x, b: y, square: false, form, domain, prime: false, selection, destination };
        let choice = &super::choose(self.context, product, None, None)?;
        let (a, b) = (table(a, x)?, table(b, y)?);
        Task { product, choice, a: a.array(), b: b.array(), kept: None }.drain(self.context, &mut |context, limbs| {
            for (coefficient, place) in limbs.chunks_exact_mut(width).zip(&mut places) {
                let (negative, magnitude) = (array::take_sign(coefficient), slices::trimmed(coefficient));
                if !magnitude.is_empty() {
                    (self.add)(context, offset + place * stride, negative, magnitude)?;
                }
            }
            Ok(())
        })
    }
}
