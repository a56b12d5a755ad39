//! Evaluation at many points and interpolation, on a tree of products.

use super::polynomial::reversed;
use super::units::invert;
use super::{Field, combine, padded, series};
use crate::Error;
use crate::word::{Modulus, Unsigned};
use alloc::{boxed::Box, vec, vec::Vec};

/// The most points that are handled in quadratic time.
const LEAF: usize = 16;

pub struct Tree<'a, W> {
    points: &'a [W],
    /// The product of `1 - xt` over the points `x`.
    product: Vec<W>,
    children: Option<Box<[Self; 2]>>,
}

/// The next step of Horner's rule, at every point.
fn step<W: Unsigned>(prime: Modulus, values: &mut [W], points: &[W], term: W) {
    combine(values, points, |value, point| prime.add(prime.mul(value, point), term.into()));
}

/// Evaluates a polynomial that is given from the top.
fn horner<W: Unsigned>(prime: Modulus, terms: &[W], points: &[W]) -> Vec<W> {
    let mut values = vec![W::default(); points.len()];
    terms.iter().for_each(|&term| step(prime, &mut values, points, term));
    values
}

pub fn evaluate<W: Unsigned>(field: Field<W>, a: &[W], points: &[W]) -> Vec<W> {
    let terms = reversed(a);
    if a.len().min(points.len()) <= 4 * LEAF {
        return horner(field.modulus(), &terms, points);
    }
    points
        .chunks(a.len().next_power_of_two())
        .flat_map(|points| Tree::new(field, points).evaluate(field, &terms))
        .collect()
}

impl<'a, W: Unsigned> Tree<'a, W> {
    pub fn new(field: Field<W>, points: &'a [W]) -> Self {
        let (prime, len) = (field.modulus(), points.len());
        if len <= LEAF {
            let mut product = padded(vec![W::truncate(1)], len + 1);
            for (done, &point) in points.iter().enumerate() {
                for i in (0..=done).rev() {
                    product[i + 1] =
                        W::truncate(prime.sub(product[i + 1].into(), prime.mul(product[i].into(), point.into())));
                }
            }
            return Self { points, product, children: None };
        }
        let (left, right) = points.split_at(len.next_power_of_two() / 2);
        let [left, right] = [left, right].map(|points| Self::new(field, points));
        // Only the top term can wrap round, onto a 1.
        let mut product = padded(field.multiplier(&left.product, len)(&right.product), len + 1);
        if len.is_power_of_two() {
            (product[0], product[len]) = (W::truncate(1), W::truncate(prime.sub(product[0].into(), 1)));
        }
        Self { points, product, children: Some(Box::new([left, right])) }
    }

    /// Evaluates a polynomial that is given from the top, by Bernstein's scaled remainders.
    fn evaluate(&self, field: Field<W>, terms: &[W]) -> Vec<W> {
        let (len, mut values) = (self.points.len(), Vec::with_capacity(self.points.len()));
        let fraction = [vec![W::default(); len], series::divide(field, terms, &self.product)].concat();
        self.descend(field, &fraction[terms.len()..], &mut values);
        values
    }

    /// Takes the first terms after the point, in `1 / x`, of the polynomial divided by this node's.
    fn descend(&self, field: Field<W>, fraction: &[W], values: &mut Vec<W>) {
        let len = self.points.len();
        let Some([left, right]) = self.children.as_deref() else {
            return values.extend(horner(field.modulus(), &field.mul_low(fraction, &self.product, len), self.points));
        };
        let by_fraction = field.multiplier(fraction, len);
        for (child, other) in [(left, right), (right, left)] {
            child.descend(field, &by_fraction(&other.product)[other.points.len()..len], values);
        }
    }

    /// Lagrange's formula: each value is divided by the derivative of the product at its point.
    pub fn interpolate(&self, field: Field<W>, values: &[W]) -> Result<Vec<W>, Error> {
        let (prime, len) = (field.modulus(), values.len());
        let slopes = self.evaluate(field, &field.weighted(&self.product[..len], |i| prime.reduce((len - i) as u64)));
        // One inversion serves all: each value takes the slopes before it, then the inverse of those up to its own.
        let (mut weights, mut running) = (values.to_vec(), 1);
        let mut sweep = |running: &mut u64, i: usize| {
            weights[i] = W::truncate(prime.mul(weights[i].into(), *running));
            *running = prime.mul(*running, slopes[i].into());
        };
        (0..len).for_each(|i| sweep(&mut running, i));
        running = invert(prime, running).map_err(|_| self.clash(prime, &slopes))?;
        (0..len).rev().for_each(|i| sweep(&mut running, i));
        Ok(reversed(&self.ascend(field, &weights)))
    }

    /// Names two points whose difference has no inverse. A slope is the product of its point's differences.
    fn clash(&self, modulus: Modulus, slopes: &[W]) -> Error {
        let first = slopes.iter().take_while(|&&slope| invert(modulus, slope.into()).is_ok()).count();
        let difference = |i: usize| modulus.sub(self.points[i].into(), self.points[first].into());
        let mut later = first + 1..slopes.len();
        match later.clone().find(|&i| difference(i) == 0) {
            Some(second) => Error::RepeatedPoint { first, second },
            None => later.find_map(|i| invert(modulus, difference(i)).err()).expect("units multiply to a unit"),
        }
    }

    /// The numerator of the sum of `weight / (1 - xt)`.
    fn ascend(&self, field: Field<W>, weights: &[W]) -> Vec<W> {
        let prime = field.modulus();
        let Some([left, right]) = self.children.as_deref() else {
            let (mut powers, mut sums) = (weights.to_vec(), Vec::new());
            for _ in weights {
                sums.push(W::truncate(powers.iter().fold(0, |sum, &power| prime.add(sum, power.into()))));
                step(prime, &mut powers, self.points, W::default());
            }
            return field.mul_low(&sums, &self.product, weights.len());
        };
        let (low, high) = weights.split_at(left.points.len());
        let mut sum = field.mul(&left.ascend(field, low), &right.product);
        combine(&mut sum, &field.mul(&right.ascend(field, high), &left.product), |x, y| prime.add(x, y));
        sum
    }
}
