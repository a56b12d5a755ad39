//! Gcds, recurrences, kept divisors, sequences of points and online products, against their quadratic definitions.

use super::Case;
use super::plans::{PlanWord, narrow};
use crate::generator::oracle::Modulo;
use crate::generator::settings::{Promise, Settings};
use crate::generator::verdict::{Verdict, brief, same, same_items};
use crate::generator::words::{draw_prime, draw_words};
use crate::generator::{Draws, Runner};
use Function::*;
use cyclotome::poly::{Divisor, OnlineProduct};
use cyclotome::{Context, Error};
use std::fmt;

type Terms = Vec<u64>;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Function {
    Gcd,
    ExtendedGcd,
    Inverse,
    FindRecurrence,
    FarTerms,
    KeptDivision,
    Power,
    EvaluateGeometric,
    InterpolateGeometric,
    ShiftSamples,
    Online,
}

struct Job {
    function: Function,
    word_bits: usize,
    field: Modulo,
    a: Terms,
    b: Terms,
    /// A first point and a ratio.
    points: [u64; 2],
    /// An exponent, or the number of the first term.
    far: u64,
    count: usize,
    settings: Settings,
}

/// Builds two polynomials from their quotients, some of which have a high degree, and from a common divisor.
fn draw_remainders(draws: &mut Draws, field: Modulo, len: usize) -> [Terms; 2] {
    let (mut entropy, one_in) = (draws.entropy(), draws.pick(&[2, 10, 200]));
    let (most, common) = (draws.log_uniform(len + 1), draws.log_uniform(len / 2 + 1));
    let mut monic = |least: usize, is_long: bool| {
        let degree = least + if is_long || entropy.one_in(one_in) { entropy.below(most + 1) } else { 0 };
        (0..degree).map(|_| entropy.word() % field.0).chain([1]).collect::<Terms>()
    };
    let (mut a, mut b) = (monic(common, true), Vec::new());
    while a.len() < len && field.0 > 1 {
        (a, b) = (field.sum(&field.product(&monic(1, false), &a), 1, &b), a);
    }
    [a, b]
}

pub fn draw(draws: &mut Draws, routes: &[&'static str]) -> Box<dyn Case> {
    let functions =
        [Gcd, Gcd, ExtendedGcd, ExtendedGcd, Inverse, FindRecurrence, FindRecurrence, FarTerms, KeptDivision];
    let function =
        draws.pick(&[&functions[..], &[Power, EvaluateGeometric, InterpolateGeometric, ShiftSamples, Online]].concat());
    let word_bits = draws.pick(&[32, 64]);
    let (prime, any) = (draw_prime(draws, 2, word_bits), draws.entropy().word() >> (64 - word_bits) >> draws.up_to(31));
    let field = Modulo(draws.pick(&[prime, prime, prime, 998_244_353, 998_244_353, 2, 3, 1009 * 1013, any.max(1), 1]));
    let most = if matches!(function, Power | FarTerms) { 600 } else { 2200 };
    let len = draws.length(most).max(draws.pick(&[0, 0, 0, most / 8, most / 3, most * 3 / 4]));
    let mut lens = [len, draws.length_near(&[len], most)];
    // A long quotient by a divisor of a few hundred terms is found in blocks.
    if matches!(function, Gcd | ExtendedGcd | Inverse) && draws.one_in(12) {
        lens = [2000 + 3 * len, 130 + lens[1] / 6];
    }
    let [mut a, mut b] = lens.map(|len| draw_words(draws, len, field.0 - 1));
    let built = draw_remainders(
        draws,
        field,
        if matches!(function, Gcd | ExtendedGcd | Inverse | FindRecurrence) { len } else { 0 },
    );
    match (function, draws.up_to(2)) {
        (Gcd | ExtendedGcd | Inverse, 1) => [a, b] = built,
        (Gcd | ExtendedGcd | Inverse, 2) => [b, a] = built,
        // The terms of a quotient of polynomials, from the top.
        (FindRecurrence, 1) if field.0 > 1 => {
            let raised = [vec![0; draws.length_near(&[2 * len], most)], built[1].clone()].concat();
            a = field.div_rem(&raised, &built[0]).expect("the divisor is monic").0.into_iter().rev().collect();
        }
        (FarTerms, 1 | 2) => b.truncate(a.len()),
        _ => {}
    }
    let mask = u64::MAX >> (64 - word_bits);
    [&mut a, &mut b].into_iter().flatten().for_each(|term| *term &= mask);
    let points = [(); 2].map(|()| {
        let any = draws.entropy().word() & mask;
        draws.pick(&[any, any, any, any, 0, 1, 2, field.0 - 1])
    });
    let far = draws.pick(&[0, 1, 2, 1000, 77, if len.max(lens[1]) < 60 { u64::MAX } else { 5 }]);
    let (count, settings) = (draws.length_near(&[len], most), Settings::draw(draws, routes, [4 * len; 2]));
    Box::new(Job { function, word_bits, field, a, b, points, far, count, settings })
}

impl Job {
    fn found<W: PlanWord>(&self, context: &mut Context) -> Result<Vec<Terms>, Error> {
        let (a, b, m) = (&narrow::<W>(&self.a), &narrow::<W>(&self.b), W::narrow(self.field.0));
        let [first, ratio] = self.points.map(W::narrow);
        let results = match self.function {
            Gcd => vec![context.poly_gcd_mod(a, b, m)?],
            ExtendedGcd => <[_; 3]>::from(context.poly_extended_gcd_mod(a, b, m)?).into(),
            Inverse => Vec::from_iter(context.poly_inverse_mod(a, b, m)?),
            FindRecurrence => vec![context.series_find_recurrence(a, m)?],
            FarTerms => vec![context.series_recurrence_terms(a, b, self.far, self.count, m)?],
            KeptDivision => {
                // Some divisors come from another backend.
                let divisor = if self.far == 77 { Divisor::new(b, m) } else { context.poly_divisor(b, m) }?;
                <[_; 2]>::from(context.poly_div_rem_by(&a.repeat(1 + self.count % 3), &divisor)?).into()
            }
            Power => vec![context.poly_pow_rem_mod(a, &[self.far, 0], b, m)?],
            EvaluateGeometric => vec![context.poly_evaluate_geometric_mod(a, first, ratio, self.count, m)?],
            InterpolateGeometric => vec![context.poly_interpolate_geometric_mod(a, first, ratio, m)?],
            ShiftSamples => {
                vec![context.poly_shift_samples_mod(&narrow(&self.samples(0, a.len())), first, self.count, m)?]
            }
            Online => {
                let mut product = OnlineProduct::new(m)?;
                let push = |(i, (&x, &y))| {
                    if i == self.count {
                        product = product.clone();
                    }
                    context.poly_push(&mut product, x, y)
                };
                vec![a.iter().zip(b).enumerate().map(push).collect::<Result<_, _>>()?]
            }
        };
        Ok(results.into_iter().map(|terms| terms.into_iter().map(Into::into).collect()).collect())
    }

    fn values(&self, a: &[u64], points: impl Iterator<Item = u64>) -> Terms {
        points.map(|point| a.iter().rfold(0, |sum, &term| self.field.mul_add(sum, point, term))).collect()
    }

    /// The values of `a` at `start, start + 1, ...`.
    fn samples(&self, start: u64, count: usize) -> Terms {
        self.values(&self.a, (0..count).map(|i| self.field.mul_add(start, 1, i as u64)))
    }

    fn geometric_points(&self, count: usize) -> Terms {
        let [first, ratio] = self.points;
        std::iter::successors(Some(first % self.field.0), |&point| Some(self.field.mul(point, ratio)))
            .take(count)
            .collect()
    }

    /// The results, or `None` if the call must fail. Of a recurrence that is not the only one, only the length counts.
    fn expected(&self, found: &[Terms]) -> Option<Vec<Terms>> {
        let Self { field, a, b, far, count, .. } = self;
        let rem = |a: &[u64], b: &[u64]| Some(field.div_rem(a, b)?.1);
        let power = |base: &[u64], divisor: &[u64]| {
            let base = rem(base, divisor)?;
            (0..64 - far.leading_zeros()).rev().try_fold(rem(&[1], divisor)?, |power, bit| {
                let square = rem(&field.product(&power, &power), divisor)?;
                if far >> bit & 1 == 1 { rem(&field.product(&square, &base), divisor) } else { Some(square) }
            })
        };
        Some(match self.function {
            Gcd => field.extended_gcd(a, b)?[..1].to_vec(),
            ExtendedGcd => field.extended_gcd(a, b)?.into(),
            Inverse => {
                field.trimmed(b).last()?;
                let rest = if field.trimmed(a).len() < field.trimmed(b).len() { a.clone() } else { rem(a, b)? };
                let [common, inverse, _] = field.extended_gcd(&rest, b)?;
                Vec::from_iter((common == [1]).then_some(inverse))
            }
            FindRecurrence => {
                let (shortest, c) = (field.recurrence(a)?, found.first()?);
                let predicted =
                    |i: usize| c.iter().zip(a[..i].iter().rev()).fold(0, |sum, (&x, &y)| field.mul_add(x, y, sum));
                let is_as_good =
                    c.len() == shortest.len() && (c.len()..a.len()).all(|i| predicted(i) == a[i] % field.0);
                vec![if is_as_good && c.iter().all(|&term| term < field.0) { c.clone() } else { shortest }]
            }
            FarTerms if a.len() < b.len() => return None,
            FarTerms if field.0 == 1 => vec![vec![0; *count]],
            FarTerms => {
                let characteristic: Terms = b.iter().rev().map(|&c| field.mul(c, field.0 - 1)).chain([1]).collect();
                let mut weights = power(&[0, 1], &characteristic)?;
                let term = |_| {
                    let term = weights.iter().zip(a).fold(0, |sum, (&x, &y)| field.mul_add(x, y, sum));
                    weights = rem(&[&[0], &weights[..]].concat(), &characteristic)?;
                    Some(term)
                };
                vec![(0..*count).map(term).collect::<Option<_>>()?]
            }
            KeptDivision => <[_; 2]>::from(field.div_rem(&a.repeat(1 + count % 3), b)?).into(),
            Power => vec![power(a, b)?],
            EvaluateGeometric => vec![self.values(a, self.geometric_points(*count).into_iter())],
            InterpolateGeometric => {
                // Every difference of two points is one from the first point, times a power of the ratio.
                let points = self.geometric_points(a.len());
                let pairs = (1..points.len()).flat_map(|i| [(0, i), (i - 1, i)]);
                pairs
                    .map(|(i, j)| field.inverse(field.mul_add(points[i], field.0 - 1, points[j])))
                    .collect::<Option<Terms>>()?;
                let mut terms = found.first()?.clone();
                let is_right = self.values(&terms, points.into_iter()).into_iter().eq(a.iter().map(|y| y % field.0));
                terms.resize(if is_right { a.len() } else { a.len() + 1 }, 0);
                vec![terms.iter().map(|term| term % field.0).collect()]
            }
            ShiftSamples => {
                (1..a.len() as u64).map(|i| field.inverse(i)).collect::<Option<Terms>>()?;
                vec![self.samples(self.points[0], *count)]
            }
            Online => vec![field.product(a, b)[..a.len().min(b.len())].to_vec()],
        })
    }
}

impl Case for Job {
    fn check(&self, runner: &mut Runner) -> Verdict {
        let call = if self.word_bits == 32 { Self::found::<u32> } else { Self::found::<u64> };
        let found = self.settings.run(runner, Promise::EachStep, |context| call(self, context))?;
        let expected = self.expected(found.as_deref().unwrap_or(&[Vec::new()]));
        match (found, expected) {
            (Ok(found), Some(expected)) => {
                same("the count of results", found.len(), expected.len())?;
                found.iter().zip(&expected).try_for_each(|(found, expected)| same_items("a result", found, expected))
            }
            (Err(Error::NotInvertible { element, modulus, factor }), None) => same(
                "the modulus and its factor",
                (modulus, factor),
                (self.field.0, num_integer::gcd(element, modulus)),
            ),
            (Err(Error::ZeroPolynomial | Error::RepeatedPoint { .. } | Error::InvalidLength { .. }), None) => Ok(()),
            (found, expected) => {
                same("the outcome", format!("{:?}", found.map(drop)), format!("Ok: {}", expected.is_some()))
            }
        }
    }
}

impl fmt::Display for Job {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { function, word_bits, field, a, b, points, far, count, settings } = self;
        writeln!(formatter, "{function:?} on u{word_bits} modulo {}\n  a = {}\n  b = {}", field.0, brief(a), brief(b))?;
        write!(formatter, "  points {points:?}, far {far}, count {count}\n  {settings:?}")
    }
}
