//! Products in which coefficients of one width would waste most of their room.
//!
//! Operands are taken apart, by size and at their gaps, until each piece is even or cheap to multiply term by term.

use super::Part;
use super::column::{Ring, Table};
use super::route::{Bounded, product_bits};
use crate::natural::Signed;
use crate::number::Integer;
use crate::system::memory;
use crate::{Context, Error, thresholds};
use alloc::vec::Vec;

/// Coefficients this narrow waste too little to be taken apart.
pub const ALWAYS_EVEN_BITS: u64 = 256;

/// The measures of some terms of an operand.
#[derive(Clone, Copy, Default)]
struct Profile {
    count: u128,
    first: usize,
    /// From the first degree to the last, both included.
    span: usize,
    widest_bits: u64,
    total_limbs: u128,
}

impl Profile {
    fn of<'a, T: Integer>(terms: impl Iterator<Item = (usize, &'a T)>) -> Self {
        let mut profile = Self::default();
        for (degree, value) in terms {
            let (first, bits) = (if profile.count == 0 { degree } else { profile.first }, T::bit_length(value));
            profile = Self {
                count: profile.count + 1,
                first,
                span: degree - first + 1,
                widest_bits: profile.widest_bits.max(bits),
                total_limbs: profile.total_limbs + bits.div_ceil(64) as u128,
            };
        }
        profile
    }

    fn widest(self) -> u128 {
        self.widest_bits.div_ceil(64).into()
    }

    fn is_even(self) -> bool {
        self.widest_bits <= ALWAYS_EVEN_BITS || self.span as u128 * self.widest() <= 4 * self.total_limbs
    }

    /// Compares two estimates, in products of limbs.
    fn prefers_pairs(self, other: Self) -> bool {
        let by_transforms =
            thresholds::COST_PER_LIMB * (self.count * other.total_limbs + other.count * self.total_limbs);
        let pairs = thresholds::COST_PER_PAIR * self.count * other.count
            + by_transforms.min(self.total_limbs * other.total_limbs);
        pairs < thresholds::COST_PER_LIMB * (self.span + other.span) as u128 * (self.widest() + other.widest())
    }
}

type Term<'a, T> = (usize, &'a T);

fn nonzero<T: Integer>(values: &[T]) -> impl Iterator<Item = Term<'_, T>> {
    values.iter().enumerate().filter(|(_, value)| T::bit_length(value) > 0)
}

fn gather<'a, T>(terms: impl Iterator<Item = Term<'a, T>>, most: usize) -> Result<Vec<Term<'a, T>>, Error> {
    let mut all = memory::with_capacity(most)?;
    all.extend(terms);
    Ok(all)
}

/// Returns the `len` coefficients of a part of the product, unless the operands do better whole.
pub fn mul<T: Integer>(
    context: &mut Context,
    a: &[T],
    b: &[T],
    part: Part,
    len: usize,
) -> Result<Option<Vec<Signed>>, Error> {
    // Zeros at the ends take room too when an operand is multiplied whole.
    let [x, y] = [a, b].map(|values| Profile { span: values.len(), ..Profile::of(nonzero(values)) });
    if len == 0 || (x.is_even() && y.is_even() && !x.prefers_pairs(y)) {
        return Ok(None);
    }
    let values = memory::collect((0..len).map(|_| Signed::default()))?;
    let mut sums = Sums { context, part, short_len: a.len().min(b.len()), values };
    sums.add_product(&gather(nonzero(a), a.len())?, &gather(nonzero(b), b.len())?)?;
    Ok(Some(sums.values))
}

struct Sums<'a> {
    context: &'a mut Context,
    part: Part,
    short_len: usize,
    values: Vec<Signed>,
}

impl Sums<'_> {
    fn add(&mut self, degree: usize, negative: bool, magnitude: &[u64]) -> Result<(), Error> {
        let (index, flip) = self.part.place(degree, self.short_len);
        if let Some(sum) = self.values.get_mut(index) {
            memory::reserve(&mut sum.magnitude, magnitude.len() + 1)?;
            sum.add(negative != flip, magnitude);
        }
        Ok(())
    }

    fn add_product<T: Integer>(&mut self, a: &[Term<T>], b: &[Term<T>]) -> Result<(), Error> {
        let (x, y) = (Profile::of(a.iter().copied()), Profile::of(b.iter().copied()));
        if a.is_empty() || b.is_empty() || x.prefers_pairs(y) {
            return self.add_pairs(a, b);
        }
        for (terms, profile, other, other_span) in [(a, x, b, y.span), (b, y, a, x.span)] {
            if profile.is_even() {
                continue;
            }
            let sized = |large: bool| {
                terms
                    .iter()
                    .copied()
                    .filter(move |(_, value)| large == (T::bit_length(value) > profile.widest_bits / 4))
            };
            let small = gather(sized(false), terms.len())?;
            if !small.is_empty() {
                self.add_product(&gather(sized(true), terms.len() - small.len())?, other)?;
                return self.add_product(&small, other);
            }
            // Across so wide a gap, the products of both sides do not meet.
            let mut clusters = terms.chunk_by(|low, high| high.0 - low.0 <= other_span);
            if clusters.clone().nth(1).is_some() {
                return clusters.try_for_each(|cluster| self.add_product(cluster, other));
            }
        }
        self.add_whole([(a, x), (b, y)])
    }

    fn add_pairs<T: Integer>(&mut self, a: &[Term<T>], b: &[Term<T>]) -> Result<(), Error> {
        let (mut x, mut y, mut product) = (Vec::new(), Vec::new(), Vec::new());
        let read = |limbs: &mut Vec<u64>, value: &T| {
            limbs.clear();
            memory::reserve(limbs, T::bit_length(value).div_ceil(64) as usize)
                .map(|()| limbs.extend(T::magnitude(value)))
        };
        for &(i, first) in a {
            read(&mut x, first)?;
            for &(j, second) in b {
                read(&mut y, second)?;
                memory::reserve(&mut product, x.len() + y.len())?;
                product.resize(x.len() + y.len(), 0);
                self.context.product_into(&mut product, &x, &y)?;
                self.add(i + j, T::negative(first) != T::negative(second), &product)?;
            }
        }
        Ok(())
    }

    fn add_whole<T: Integer>(&mut self, operands: [(&[Term<T>], Profile); 2]) -> Result<(), Error> {
        let [a, b] = operands.map(|(terms, profile)| {
            let mut table = Table::new(profile.span, profile.widest_bits)?;
            terms.iter().for_each(|&(degree, value)| table.set(degree - profile.first, value));
            Ok(table)
        });
        let ([(_, x), (_, y)], a, b) = (operands, a?, b?);
        let operands =
            (Bounded { column: a.column(), bits: x.widest_bits }, Bounded { column: b.column(), bits: y.widest_bits });
        let mut product =
            Table::new(x.span + y.span - 1, product_bits(x.widest_bits, y.widest_bits, x.span.min(y.span)))?;
        self.context.multiply_part(operands, None, Ring::Wrapping, Part::Full, product.output())?;
        (x.first + y.first..)
            .zip(product.drain())
            .try_for_each(|(degree, (negative, magnitude))| self.add(degree, negative, magnitude))
    }
}
