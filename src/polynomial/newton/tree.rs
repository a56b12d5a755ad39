//! Evaluation at many points and interpolation, on a tree of products.
//!
//! A node stands for some points, and holds the product of `x - point` over them. Polynomials here are *reversed*: their
//! leading term comes first, so that they are series in `t = 1 / x`.
//!
//! Evaluation is by Bernstein's scaled remainders. Each node takes the fractional part of `a / product`, a series in
//! `t`, and a child's fraction is its parent's times the product of the other child. Interpolation is Lagrange's formula.

use super::{joined, resized, series};
use crate::Error;
use crate::polynomial::algebra::Algebra;
use crate::polynomial::element::Element;
use crate::system::memory;
use alloc::vec::Vec;

/// The most points that are handled in quadratic time.
const LEAF: usize = 16;
/// The count of terms or of points up to which Horner's rule beats a tree, if the values are as long as the modulus.
pub const HORNER: usize = 4 * LEAF;

pub struct Tree<'a, T> {
    points: &'a [T],
    /// The product of `1 - point * t` over the points.
    product: Vec<T>,
    /// Two, or none in a leaf.
    children: Vec<Self>,
}

/// Cuts at the greatest power of two below the length.
fn halves<T>(items: &[T]) -> [&[T]; 2] {
    items.split_at(items.len().next_power_of_two() / 2).into()
}

/// Evaluates a reversed polynomial by Horner's rule.
fn horner<T: Element>(algebra: &mut Algebra<T>, terms: &[T], points: &[T]) -> Result<Vec<T>, Error> {
    let mut values = T::zeros(points.len())?;
    for term in terms {
        algebra.combine(&mut values, points, |algebra, value, point| {
            let product = algebra.times(value, point)?;
            algebra.plus(&product, term)
        })?;
    }
    Ok(values)
}

/// Evaluates a reversed polynomial, by Horner's rule if there are at most `few` terms or points.
///
/// Many points are split among trees, each with about as many points as there are terms.
pub fn evaluate<T: Element>(algebra: &mut Algebra<T>, terms: &[T], points: &[T], few: usize) -> Result<Vec<T>, Error> {
    if points.len() > terms.len().next_power_of_two().max(2 * HORNER) {
        let halves = halves(points);
        let [low, high] = algebra.both(halves[1].len(), |algebra, side| evaluate(algebra, terms, halves[side], few))?;
        joined(low, high)
    } else if terms.len().min(points.len()) <= few {
        horner(algebra, terms, points)
    } else {
        let terms = algebra.copy(terms)?;
        Tree::new(algebra, points)?.evaluate(algebra, terms)
    }
}

/// Among any values, names the first that has the same residue as a later one, and the earliest such later one.
pub fn check_distinct<T: Element>(algebra: &mut Algebra<T>, points: &[T]) -> Result<(), Error> {
    let (points, mut order) = (algebra.reduced(points)?, memory::collect(0..points.len())?);
    order.sort_unstable_by_key(|&i| (&points[i], i));
    let pair = order.windows(2).filter(|pair| points[pair[0]] == points[pair[1]]).min();
    pair.map_or(Ok(()), |pair| Err(Error::RepeatedPoint { first: pair[0], second: pair[1] }))
}

impl<'a, T: Element> Tree<'a, T> {
    pub fn new(algebra: &mut Algebra<T>, points: &'a [T]) -> Result<Self, Error> {
        let len = points.len();
        if len <= LEAF {
            // The short nodes above the leaves hold a few more terms for each point.
            algebra.allow(8 * LEAF)?;
            let mut product = algebra.unit(len + 1)?;
            for (done, point) in points.iter().enumerate() {
                for i in (0..=done).rev() {
                    let multiple = algebra.times(&product[i], point)?;
                    product[i + 1] = algebra.minus(&product[i + 1], &multiple)?;
                }
            }
            return Ok(Self { points, product, children: Vec::new() });
        }
        let halves = halves(points);
        let [left, right] = algebra.both(halves[1].len(), |algebra, side| Self::new(algebra, halves[side]))?;
        let mut product =
            resized(algebra.mul_cyclic(&left.product, &right.product, len.next_power_of_two())?, len + 1)?;
        if len.is_power_of_two() {
            // The last term has wrapped round onto the first, which is known to be 1.
            let one = algebra.of_word(1)?;
            (product[len], product[0]) = (algebra.minus(&product[0], &one)?, one);
        }
        Ok(Self { points, product, children: memory::collect([left, right].into_iter())? })
    }

    /// Evaluates a reversed polynomial.
    fn evaluate(&self, algebra: &mut Algebra<T>, terms: Vec<T>) -> Result<Vec<T>, Error> {
        let (count, one) = (terms.len(), algebra.of_word(1)?);
        let quotient = series::divide(algebra, terms, &self.product, &one)?;
        self.descend(algebra, &joined(T::zeros(self.points.len())?, quotient)?[count..])
    }

    /// Returns the values at this node's points, given one term of its `fraction` for each point.
    fn descend(&self, algebra: &mut Algebra<T>, fraction: &[T]) -> Result<Vec<T>, Error> {
        let (len, children) = (self.points.len(), &self.children);
        if children.is_empty() {
            let remainder = algebra.mul_low(fraction, &self.product, len)?;
            return horner(algebra, &remainder, self.points);
        }
        let fractions = {
            let by_fraction = algebra.fix_reaching(fraction, len)?;
            [algebra.mul_by(&by_fraction, &children[1].product)?, algebra.mul_by(&by_fraction, &children[0].product)?]
        };
        let [low, high] = algebra.both(children[1].points.len(), |algebra, side| {
            children[side].descend(algebra, &fractions[side][children[1 - side].points.len()..len])
        })?;
        joined(low, high)
    }

    /// Returns the polynomial that takes `values` at the points, from its constant term up.
    pub fn interpolate(&self, algebra: &mut Algebra<T>, mut values: Vec<T>) -> Result<Vec<T>, Error> {
        let len = values.len();
        let mut derivative = T::zeros(len)?;
        for (i, term) in derivative.iter_mut().enumerate() {
            let degree = algebra.of_word((len - i) as u64)?;
            *term = algebra.times(&self.product[i], &degree)?;
        }
        // Each value is divided by the slope of the product at its point, with one inversion for all. On the way up,
        // value `i` is multiplied by the slopes before `i`, and on the way down by the inverse of those up to `i`.
        let (slopes, mut running) = (self.evaluate(algebra, derivative)?, algebra.of_word(1)?);
        let mut sweep = |algebra: &mut Algebra<T>, running: &mut T, i: usize| {
            values[i] = algebra.times(&values[i], running)?;
            algebra.times(running, &slopes[i]).map(|next| *running = next)
        };
        (0..len).try_for_each(|i| sweep(algebra, &mut running, i))?;
        running =
            algebra.inverse(&running).or_else(|error| self.check_differences(algebra, &slopes).and(Err(error)))?;
        (0..len).rev().try_for_each(|i| sweep(algebra, &mut running, i))?;
        let mut terms = self.ascend(algebra, &values)?;
        terms.reverse();
        Ok(terms)
    }

    /// Names two equal points, or else a difference of points that has no inverse. The slope at a point is the product of
    /// its differences from the others, so the first slope without an inverse shows where to look.
    fn check_differences(&self, algebra: &mut Algebra<T>, slopes: &[T]) -> Result<(), Error> {
        let Some(first) = slopes.iter().position(|slope| algebra.inverse(slope).is_err()) else { return Ok(()) };
        let (point, mut later) = (&self.points[first], first + 1..slopes.len());
        if let Some(second) = later.clone().find(|&i| self.points[i] == *point) {
            return Err(Error::RepeatedPoint { first, second });
        }
        later.try_for_each(|i| {
            let difference = algebra.minus(&self.points[i], point)?;
            algebra.inverse(&difference).map(drop)
        })
    }

    /// The numerator of the sum of `weight / (1 - point * t)`, over this node's product.
    fn ascend(&self, algebra: &mut Algebra<T>, weights: &[T]) -> Result<Vec<T>, Error> {
        let children = &self.children;
        if children.is_empty() {
            // Term `k` of the sum, as a series, is the sum of `weight * point^k`.
            let (mut powers, mut sums) = (algebra.copy(weights)?, T::zeros(weights.len())?);
            for sum in &mut sums {
                *sum = powers.iter().try_fold(T::default(), |sum, power| algebra.plus(&sum, power))?;
                algebra.combine(&mut powers, self.points, Algebra::times)?;
            }
            return algebra.mul_low(&sums, &self.product, weights.len());
        }
        let halves = halves(weights);
        let [mut sum, other] = algebra.both(halves[1].len(), |algebra, side| {
            let numerator = children[side].ascend(algebra, halves[side])?;
            algebra.mul(&numerator, &children[1 - side].product)
        })?;
        algebra.combine(&mut sum, &other, Algebra::plus)?;
        Ok(sum)
    }
}
