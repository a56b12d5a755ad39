//! The work between transforms. It is checked by the transforms and pointwise products, which have their own subject.

use super::Case;
use super::plans::{Method, Parameters, PlanWord, apply, narrow};
use crate::generator::oracle::Modulo;
use crate::generator::verdict::{Verdict, accepted, brief, same, same_items};
use crate::generator::words::draw_words;
use crate::generator::{Draws, Runner};
use cyclotome::ntt::Plan;
use num_integer::Integer;
use std::fmt;

struct Vectors {
    parameters: Parameters,
    /// At least one polynomial each, and `count` if that is more.
    a: Vec<u64>,
    b: Vec<u64>,
    count: usize,
    signed: Vec<i64>,
    least_exponent: usize,
}

pub fn draw(draws: &mut Draws, _: &[&'static str]) -> Box<dyn Case> {
    let parameters = Parameters::draw(draws, 1 << 17, 1);
    // A sum on 52 bits is reduced after 4,096 products, and one in floats after 8.
    let most = if draws.one_in(12) { 4200 } else { 20 };
    let count = draws.length_near(&[most, 8], most.min((1 << 18) / parameters.len / parameters.block + 1));
    let [a, b] = [(); 2].map(|()| parameters.draw_words(draws, count.max(1) * parameters.len));
    let top = draws.pick(&[u64::MAX, 1 << 63, u64::MAX >> 1]);
    let signed = draw_words(draws, parameters.len, top).into_iter().map(|word| word as i64).collect();
    let least_exponent = draws.up_to(5 * parameters.len);
    Box::new(Vectors { parameters, a, b, count, signed, least_exponent })
}

impl Vectors {
    fn check_in<W: PlanWord>(&self) -> Verdict {
        let (plan, field, len) =
            (accepted(self.parameters.plan::<W>())?, Modulo(self.parameters.prime), self.parameters.len);
        let (a, b, b_words) = (&self.a[..len], &self.b[..len], narrow::<W>(&self.b[..len]));
        let each = |term: &dyn Fn(u64, u64) -> u64| a.iter().zip(b).map(|(&x, &y)| term(x, y)).collect::<Vec<_>>();
        same_items("a + b", &apply(a, &|a| plan.pointwise_add(a, &b_words)), &each(&|x, y| field.mul_add(x, 1, y)))?;
        let differences = each(&|x, y| field.mul_add(y, field.0 - 1, x));
        same_items("a - b", &apply(a, &|a| plan.pointwise_sub(a, &b_words)), &differences)?;
        same_items("a b[0]", &apply(a, &|a| plan.scale(a, b_words[0])), &each(&|x, _| field.mul(x, b[0])))?;
        let residues: Vec<_> = self.signed.iter().map(|&x| i128::from(x).rem_euclid(field.0.into()) as u64).collect();
        same_items("the signed terms", &apply(a, &|out| plan.reduce_signed(out, &self.signed)), &residues)?;

        let by_steps = apply::<W>(a, &|a| {
            let mut b = b_words.clone();
            [&mut *a, &mut b].into_iter().for_each(|data| plan.forward(data));
            plan.pointwise_mul(a, &b);
            plan.inverse(a);
        });
        same_items("the whole product", &apply(a, &|a| plan.mul(a, &mut b_words.clone())), &by_steps)?;
        let [all_a, all_b] = [&self.a, &self.b].map(|words| narrow::<W>(&words[..self.count * len]));
        let by_steps = apply(&vec![0; len], &|sum| {
            all_a.chunks(len).zip(all_b.chunks(len)).for_each(|(a, b)| plan.pointwise_mul_add(sum, a, b));
        });
        same_items("the sum of products", &apply(a, &|out| plan.pointwise_dot(out, &all_a, &all_b)), &by_steps)?;
        self.check_inverses(&plan, a)?;
        if self.parameters.shift.is_none_or(|shift| shift == 1) { self.check_automorphism(&plan, a) } else { Ok(()) }
    }

    fn check_inverses<W: PlanWord>(&self, plan: &Plan<W>, a: &[u64]) -> Verdict {
        let (block, field) = (self.parameters.block, Modulo(self.parameters.prime));
        let inverses = apply(a, &|a| plan.pointwise_invert(a));
        let products = apply::<W>(a, &|a| plan.pointwise_mul(a, &narrow(&inverses)));
        for (index, (inverse, product)) in inverses.chunks(block).zip(products.chunks(block)).enumerate() {
            let (is_zero, divisor) = (inverse.iter().all(|&term| term == 0), &a[index * block..][..block]);
            let is_right = match is_zero {
                true => block > 8 || !is_unit(field, divisor, self.parameters.point(index)),
                false => product[0] == 1 && product[1..].iter().all(|&term| term == 0),
            };
            same(
                &format!("whether block {index} is inverted"),
                is_right && inverse.iter().all(|&x| x < field.0),
                true,
            )?;
        }
        Ok(())
    }

    fn check_automorphism<W: PlanWord>(&self, plan: &Plan<W>, a: &[u64]) -> Verdict {
        let (len, field) = (a.len(), Modulo(self.parameters.prime));
        let order = self.parameters.order_of_x();
        let exponent = (self.least_exponent..).find(|k| k.gcd(&order) == 1).expect("some exponent is coprime");
        let mut expected = vec![0; len];
        for (i, &term) in a.iter().enumerate() {
            let degree = (i as u64 * exponent as u64 % order as u64) as usize;
            expected[degree % len] = field.mul(term, if degree < len { 1 } else { field.0 - 1 });
        }
        same_items("A(x^k)", &apply::<W>(a, &|out| plan.automorphism(out, &narrow(a), exponent)), &expected)?;
        type OnValues<W> = fn(&Plan<W>, &mut [W], &[W], usize);
        let (forward, on_values): (Method<W>, OnValues<W>) = match self.parameters.bit_reversed {
            true => (Plan::forward_bit_reversed, Plan::automorphism_of_values_bit_reversed),
            false => (Plan::forward, Plan::automorphism_of_values),
        };
        // Values need not be reduced either.
        let mut values = apply(a, &|data| forward(plan, data));
        values[0] += (u64::MAX >> (64 - self.parameters.word_bits)).saturating_sub(values[0]) / field.0 * field.0;
        let found = apply(a, &|out| on_values(plan, out, &narrow(&values), exponent));
        same_items("the values of A(x^k)", &found, &apply(&expected, &|data| forward(plan, data)))
    }
}

/// Whether `a` is coprime to `x^n - constant`, where `n` is its length, by Euclid's method.
fn is_unit(field: Modulo, a: &[u64], constant: u64) -> bool {
    let mut rest = [vec![field.0 - constant], vec![0; a.len() - 1], vec![1]].concat();
    let mut divisor: Vec<_> = a.iter().map(|term| term % field.0).collect();
    loop {
        divisor.truncate(divisor.iter().rposition(|&term| term != 0).map_or(0, |degree| degree + 1));
        let Some(&lead) = divisor.last() else { return rest.len() == 1 };
        while rest.len() >= divisor.len() {
            let factor = field.mul(field.0 - rest[rest.len() - 1], field.pow(lead, field.0 - 2));
            rest.iter_mut().rev().zip(divisor.iter().rev()).for_each(|(x, &y)| *x = field.mul_add(factor, y, *x));
            rest.pop();
        }
        std::mem::swap(&mut rest, &mut divisor);
    }
}

impl Case for Vectors {
    fn check(&self, _: &mut Runner) -> Verdict {
        if self.parameters.word_bits == 32 { self.check_in::<u32>() } else { self.check_in::<u64>() }
    }
}

impl fmt::Display for Vectors {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { parameters, a, b, count, signed, least_exponent } = self;
        writeln!(formatter, "vectors\n  a = {}\n  b = {}\n  signed = {}", brief(a), brief(b), brief(signed))?;
        write!(formatter, "  {count} products, an exponent from {least_exponent}, {parameters:?}")
    }
}
