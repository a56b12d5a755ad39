//! Products of dense arrays in several variables.

use super::Case;
use crate::generator::kinds::Term;
use crate::generator::oracle::residue;
use crate::generator::settings::{Promise, Settings};
use crate::generator::terms::{Bounds, Recipe, draw_modulus};
use crate::generator::verdict::{Verdict, accepted, brief, same, same_items};
use crate::generator::{Draws, Runner};
use cyclotome::Error;
use num_bigint::{BigInt, Sign};
use std::fmt;

struct Product {
    shapes: [Vec<usize>; 2],
    operands: [Vec<BigInt>; 2],
    /// Whether the first operand is passed twice, each time with its own shape.
    same_slice: bool,
    /// `None` for an exact product.
    modulus: Option<BigInt>,
    settings: Settings,
}

pub fn draw(draws: &mut Draws, routes: &[&'static str]) -> Box<dyn Case> {
    let (axes, modulus) = (draws.up_to(4), draw_modulus(draws, BigInt::KIND));
    let (modulus, same_slice) = (draws.one_in(2).then_some(modulus), draws.one_in(4));
    let longest = [0, 200, 15, 6, 4][axes];
    let mut shapes = [0, 1].map(|_| [0; 4].map(|_| longest - draws.up_to(longest))[..axes].to_vec());
    if same_slice {
        shapes[1] = shapes[0].iter().rev().copied().collect();
    }
    let bounds = Bounds { kind: BigInt::KIND, modulus: modulus.as_ref(), longer_len: 1 << 13, critical_bits: None };
    let operands = shapes.each_ref().map(|shape| Recipe::draw(draws, &bounds).terms(shape.iter().product(), 1));
    // The operands are spread out to the shape of the product.
    let settings = Settings::draw(draws, routes, operands.each_ref().map(|terms| terms.len() << axes));
    Box::new(Product { shapes, operands, same_slice, modulus, settings })
}

impl Product {
    fn slices(&self) -> [&[BigInt]; 2] {
        [&self.operands[0], &self.operands[usize::from(!self.same_slice)]]
    }

    /// Multiplies every term by every term, and adds their indices on each axis.
    fn exact(&self) -> Vec<BigInt> {
        let [a, b] = self.slices();
        if a.is_empty() || b.is_empty() {
            return Vec::new();
        }
        let axes = self.shapes[0].iter().zip(&self.shapes[1]);
        let mut sums = vec![BigInt::ZERO; axes.clone().map(|(x, y)| x + y - 1).product()];
        for (i, j) in (0..a.len()).flat_map(|i| (0..b.len()).map(move |j| (i, j))) {
            let (mut place, mut a_stride, mut b_stride) = (0, a.len(), b.len());
            for (x, y) in axes.clone() {
                (a_stride, b_stride) = (a_stride / x, b_stride / y);
                place = place * (x + y - 1) + i / a_stride % x + j / b_stride % y;
            }
            sums[place] += &a[i] * &b[j];
        }
        sums
    }
}

impl Case for Product {
    fn check(&self, runner: &mut Runner) -> Verdict {
        let ([a, b], [a_shape, b_shape]) = (self.slices(), &self.shapes);
        let found = self.settings.run(runner, Promise::EachStep, |context| match &self.modulus {
            Some(modulus) => context.poly_mul_multivariate_mod(a, a_shape, b, b_shape, modulus.clone()),
            None => context.poly_mul_multivariate(a, a_shape, b, b_shape),
        })?;
        let expected = match &self.modulus {
            None => self.exact(),
            Some(modulus) if modulus.sign() == Sign::Plus => {
                self.exact().iter().map(|sum| residue(sum, modulus)).collect()
            }
            Some(_) => return same("the error", found.err(), Some(Error::ModulusNotPositive)),
        };
        same_items("the product", &accepted(found)?, &expected)
    }
}

impl fmt::Display for Product {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Self { shapes, modulus, settings, .. }, [a, b]) = (self, self.slices().map(brief));
        write!(formatter, "product of arrays {shapes:?}, modulo {modulus:?}\n  {a}\n  {b}\n  {settings:?}")
    }
}
