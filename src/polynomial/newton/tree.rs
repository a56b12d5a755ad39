//! Evaluation at many points and interpolation, on a tree of products.

use super::polynomial::reversed;
use super::{Field, padded, series};
use crate::Error;
use crate::polynomial::term::Term;
use alloc::{boxed::Box, vec, vec::Vec};

/// The most points that are handled in quadratic time.
const LEAF: usize = 16;

pub struct Tree<'a, T> {
    points: &'a [T],
    /// The product of `1 - xt` over the points `x`.
    product: Vec<T>,
    children: Option<Box<[Self; 2]>>,
}

/// Cuts at the greatest power of two below the length.
fn halves<T>(items: &[T]) -> [&[T]; 2] {
    items.split_at(items.len().next_power_of_two() / 2).into()
}

fn joined<T>([mut first, second]: [Vec<T>; 2]) -> Vec<T> {
    first.extend(second);
    first
}

/// Evaluates a polynomial that is given from the top.
fn horner<T: Term>(field: Field<T>, terms: &[T], points: &[T]) -> Vec<T> {
    let mut values = vec![T::default(); points.len()];
    for term in terms {
        field.combine(&mut values, points, |value, point, modulus| value.times(point, modulus).plus(term, modulus));
    }
    values
}

/// Evaluates a polynomial that is given from the top. No tree has many more points than it has terms.
pub fn evaluate<T: Term>(field: Field<T>, terms: &[T], points: &[T]) -> Vec<T> {
    if points.len() > terms.len().next_power_of_two().max(8 * LEAF) {
        let halves = halves(points);
        joined(field.both(halves[1].len(), |field, side| evaluate(field, terms, halves[side])))
    } else if terms.len().min(points.len()) <= 4 * LEAF {
        horner(field, terms, points)
    } else {
        Tree::new(field, points).evaluate(field, terms.to_vec())
    }
}

/// Names the first of any values that has the residue of a later one, and the first such.
pub fn repeated_point<T: Term>(modulus: &T::Modulus, points: &[T]) -> Option<Error> {
    let mut order = Vec::new();
    order.try_reserve_exact(points.len()).ok()?;
    order.extend(0..points.len());
    let residue = |i: usize| points[i].residue(modulus);
    order.sort_unstable_by_key(|&i| (residue(i), i));
    let pair = order.windows(2).filter(|pair| residue(pair[0]) == residue(pair[1])).min()?;
    Some(Error::RepeatedPoint { first: pair[0], second: pair[1] })
}

impl<'a, T: Term> Tree<'a, T> {
    pub fn new(field: Field<T>, points: &'a [T]) -> Self {
        let (modulus, len) = (&field.modulus(), points.len());
        if len <= LEAF {
            let mut product = padded(vec![field.one()], len + 1);
            for (done, point) in points.iter().enumerate() {
                for i in (0..=done).rev() {
                    product[i + 1] = product[i + 1].minus(&product[i].times(point, modulus), modulus);
                }
            }
            return Self { points, product, children: None };
        }
        let halves = halves(points);
        let [left, right] = field.both(halves[1].len(), |field, side| Self::new(field, halves[side]));
        // Only the top term can wrap round, onto a 1.
        let mut product = padded(field.mul_cyclic(&left.product, &right.product, len.next_power_of_two()), len + 1);
        if len.is_power_of_two() {
            (product[0], product[len]) = (field.one(), product[0].minus(&field.one(), modulus));
        }
        Self { points, product, children: Some(Box::new([left, right])) }
    }

    /// Evaluates a polynomial that is given from the top, by Bernstein's scaled remainders.
    fn evaluate(&self, field: Field<T>, terms: Vec<T>) -> Vec<T> {
        let (count, zeros) = (terms.len(), vec![T::default(); self.points.len()]);
        self.descend(field, &joined([zeros, series::divide(field, terms, &self.product, &field.one())])[count..])
    }

    /// Takes the first terms after the point, in `1 / x`, of the polynomial divided by this node's.
    fn descend(&self, field: Field<T>, fraction: &[T]) -> Vec<T> {
        let len = self.points.len();
        let Some(children) = self.children.as_deref() else {
            return horner(field, &field.mul_low(fraction, &self.product, len), self.points);
        };
        let fractions = {
            let by_fraction = field.multiplier(fraction, len);
            [1, 0].map(|other| by_fraction(&children[other].product))
        };
        joined(field.both(children[1].points.len(), |field, side| {
            children[side].descend(field, &fractions[side][children[1 - side].points.len()..len])
        }))
    }

    /// Lagrange's formula: each value is divided by the derivative of the product at its point.
    pub fn interpolate(&self, field: Field<T>, mut values: Vec<T>) -> Result<Vec<T>, Error> {
        let (modulus, len) = (&field.modulus(), values.len());
        let derivative = field.weighted(&self.product[..len], |i| T::of_word((len - i) as u64, modulus));
        // One inversion serves all: each value takes the slopes before it, then the inverse of those up to its own.
        let (slopes, mut running) = (self.evaluate(field, derivative), field.one());
        let mut sweep = |running: &mut T, i: usize| {
            values[i] = values[i].times(running, modulus);
            *running = running.times(&slopes[i], modulus);
        };
        (0..len).for_each(|i| sweep(&mut running, i));
        running = running.inverse(modulus).map_err(|error| self.clash(modulus, &slopes).unwrap_or(error))?;
        (0..len).rev().for_each(|i| sweep(&mut running, i));
        Ok(reversed(&self.ascend(field, &values)))
    }

    /// Names two equal points, or else a difference that has no inverse. A slope is the product of its point's differences.
    fn clash(&self, modulus: &T::Modulus, slopes: &[T]) -> Option<Error> {
        let first = slopes.iter().position(|slope| slope.inverse(modulus).is_err())?;
        let (point, mut later) = (&self.points[first], first + 1..slopes.len());
        match later.clone().find(|&i| self.points[i] == *point) {
            Some(second) => Some(Error::RepeatedPoint { first, second }),
            None => later.find_map(|i| self.points[i].minus(point, modulus).inverse(modulus).err()),
        }
    }

    /// The numerator of the sum of `weight / (1 - xt)`.
    fn ascend(&self, field: Field<T>, weights: &[T]) -> Vec<T> {
        let Some(children) = self.children.as_deref() else {
            let (modulus, mut powers, mut sums) = (&field.modulus(), weights.to_vec(), Vec::new());
            for _ in weights {
                sums.push(powers.iter().fold(T::default(), |sum, power| sum.plus(power, modulus)));
                field.combine(&mut powers, self.points, T::times);
            }
            return field.mul_low(&sums, &self.product, weights.len());
        };
        let halves = halves(weights);
        let [mut sum, other] = field.both(halves[1].len(), |field, side| {
            field.mul(&children[side].ascend(field, halves[side]), &children[1 - side].product)
        });
        field.combine(&mut sum, &other, T::plus);
        sum
    }
}
