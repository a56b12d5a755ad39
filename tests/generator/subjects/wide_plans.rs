//! Transforms modulo primes of several limbs, against Horner's rule in num-bigint.

use super::Case;
use crate::generator::oracle::{natural, residue};
use crate::generator::settings::draw_backend;
use crate::generator::verdict::{Verdict, accepted, brief, same, same_items};
use crate::generator::words::draw_words;
use crate::generator::{Draws, Runner};
use cyclotome::{Backend, ntt::WidePlan, prime};
use num_bigint::BigUint;
use std::fmt;

/// Each value takes a pass over the polynomial to check. The inverse transform vouches for the others.
const CHECKED_VALUES: usize = 4;
/// The least length that shares its work among threads. Longer ones would only slow the oracle.
const MOST_FOR_VECTORS: usize = 1 << 13;

#[derive(Debug)]
struct Parameters {
    limbs: usize,
    len: usize,
    prime: BigUint,
    negacyclic: bool,
    /// The odd power of the usual root that the plan is given, unless it is 1.
    root_exponent: usize,
    shift: Option<BigUint>,
    backend: Backend,
    bit_reversed: bool,
}

/// Every method of one plan.
struct WideTransform {
    parameters: Parameters,
    a: Vec<BigUint>,
    b: Vec<BigUint>,
}

fn to_limbs<const N: usize>(value: &BigUint) -> [u64; N] {
    let mut digits = value.iter_u64_digits();
    std::array::from_fn(|_| digits.next().unwrap_or(0))
}

/// Most primes lie next to a power of two, and nearly fill their limbs: the reductions change their ways there.
fn draw_prime(draws: &mut Draws, limbs: usize, order: usize) -> BigUint {
    let any = draws.up_to(64 * limbs - 30);
    let bits = 64 * limbs - draws.pick(&[0, 0, 0, 1, 1, 2, 3, 4, 6, 7, 8, 9, 14, 15, 20, 21, any, any, any]);
    let (power, step) = (BigUint::from(1u8) << bits, BigUint::from(order));
    let start = match draws.up_to(2) {
        0 => power,
        1 => power / 2u8 + (&step << 12u8),
        _ => power / 8u8 * (5 + draws.up_to(2)),
    };
    let mut candidates = std::iter::successors(Some(start - &step + 1u8), |n| Some(n - &step));
    candidates.find(|n| prime::is_wide_prime(to_limbs::<6>(n))).expect("there is no last candidate")
}

pub fn draw(draws: &mut Draws, _: &[&'static str]) -> Box<dyn Case> {
    let (limbs, len) = (draws.pick(&[2, 3, 4, 4, 5, 6]), 1 << draws.length(1 << 15).max(1).ilog2());
    let prime = draw_prime(draws, limbs, 2 * len);
    let [a, b] = [(); 2].map(|()| {
        let (words, negated) = (draw_words(draws, len * limbs, u64::MAX), draws.one_in(3));
        words.chunks(limbs).map(natural).map(|x| if negated { &prime - 1u8 - x % &prime } else { x }).collect()
    });
    let shift = natural(&draw_words(draws, limbs, u64::MAX));
    let parameters = Parameters {
        shift: Some(shift).filter(|shift| draws.one_in(2) && shift % &prime != BigUint::ZERO),
        limbs,
        len,
        prime,
        negacyclic: draws.one_in(3),
        root_exponent: draws.pick(&[1, 1, 3, 77]),
        backend: if draws.one_in(2) { Backend::detect() } else { draw_backend(draws) },
        bit_reversed: draws.one_in(2),
    };
    Box::new(WideTransform { parameters, a, b })
}

/// Returns what `method` makes of a copy of `values`.
fn apply<const N: usize>(values: &[BigUint], method: &dyn Fn(&mut [[u64; N]])) -> Vec<BigUint> {
    let mut data: Vec<_> = values.iter().map(to_limbs).collect();
    method(&mut data);
    data.iter().map(|limbs| natural(limbs)).collect()
}

impl Parameters {
    fn plan<const N: usize>(&self) -> Verdict<WidePlan<N>> {
        let (len, prime) = (self.len, to_limbs(&self.prime));
        let mut plan =
            accepted(if self.negacyclic { WidePlan::negacyclic(len, prime) } else { WidePlan::cyclic(len, prime) })?;
        if self.root_exponent != 1 {
            let root = to_limbs(&natural(&plan.root()).modpow(&self.root_exponent.into(), &self.prime));
            let new = if self.negacyclic { WidePlan::negacyclic_with_root } else { WidePlan::cyclic_with_root };
            plan = accepted(new(len, prime, root))?;
            same("the root", plan.root(), root)?;
        }
        let plan = accepted(plan.with_backend(self.backend))?;
        accepted(self.shift.as_ref().map_or(Ok(plan.clone()), |shift| plan.with_shift(to_limbs(shift))))
    }

    /// The point whose value lies at `index`.
    fn point(&self, root: &BigUint, index: usize) -> BigUint {
        let k =
            if self.bit_reversed { index.reverse_bits().unbounded_shr(self.len.leading_zeros() + 1) } else { index };
        let power = root.modpow(&(if self.negacyclic { 2 * k + 1 } else { k }).into(), &self.prime);
        power * self.shift.clone().unwrap_or(1u8.into()) % &self.prime
    }
}

impl WideTransform {
    fn check_in<const N: usize>(&self) -> Verdict {
        let Self { parameters, a, b } = self;
        let (plan, prime) = (parameters.plan::<N>()?, &parameters.prime);
        let forward = if parameters.bit_reversed { WidePlan::forward_bit_reversed } else { WidePlan::forward };
        let inverse = if parameters.bit_reversed { WidePlan::inverse_bit_reversed } else { WidePlan::inverse };
        let reduced: Vec<_> = a.iter().map(|term| term % prime).collect();
        let values = apply(a, &|data| forward(&plan, data));
        same("the count of values that are not reduced", values.iter().filter(|&value| value >= prime).count(), 0)?;
        same_items("the inverse of the transform", &apply(&values, &|data| inverse(&plan, data)), &reduced)?;
        let batch = [apply(a, &|data| inverse(&plan, data)), a.clone()].concat();
        let transforms = apply(&batch, &|data| plan.batch(data, forward));
        same_items("the transforms of the inverse and of a", &transforms, &[&reduced[..], &values].concat())?;

        for index in (0..parameters.len).rev().step_by((parameters.len / CHECKED_VALUES) | 1) {
            let point = parameters.point(&natural(&plan.root()), index);
            let expected = a.iter().rfold(BigUint::ZERO, |value, term| (value * &point + term) % prime);
            same(&format!("value {index}"), &values[index], &expected)?;
        }
        let [a_limbs, b_limbs] = [a, b].map(|values| values.iter().map(to_limbs).collect::<Vec<_>>());
        let products: Vec<_> = a.iter().zip(b).map(|(a, b)| a * b % prime).collect();
        same_items("a b", &apply(a, &|data| plan.pointwise_mul(data, &b_limbs)), &products)?;
        let sums: Vec<_> = products.iter().zip(b).map(|(product, b)| (product + b) % prime).collect();
        same_items("b + a b", &apply(b, &|sum| plan.pointwise_mul_add(sum, &a_limbs, &b_limbs)), &sums)?;
        if parameters.len <= MOST_FOR_VECTORS { self.check_vectors(&plan, [&a_limbs, &b_limbs]) } else { Ok(()) }
    }

    /// The work between transforms.
    fn check_vectors<const N: usize>(&self, plan: &WidePlan<N>, [a_limbs, b_limbs]: [&[[u64; N]]; 2]) -> Verdict {
        let Self { parameters: Parameters { prime: p, len, .. }, a, b } = self;
        let each = |term: &dyn Fn(&BigUint, &BigUint) -> BigUint| -> Vec<_> {
            a.iter().zip(b).map(|(x, y)| term(x, y) % p).collect()
        };
        same_items("a + b", &apply(a, &|a| plan.pointwise_add(a, b_limbs)), &each(&|x, y| x + y))?;
        same_items("a - b", &apply(a, &|a| plan.pointwise_sub(a, b_limbs)), &each(&|x, y| x + y * (p - 1u8)))?;
        same_items("a b[0]", &apply(a, &|a| plan.scale(a, b_limbs[0])), &each(&|x, _| x * &b[0]))?;
        let signed: Vec<_> = a_limbs.iter().map(|limbs| limbs[0] as i64).collect();
        let residues: Vec<_> = signed.iter().map(|&x| residue(&x.into(), &p.clone().into()).into_parts().1).collect();
        same_items("the signed terms", &apply(a, &|out| plan.reduce_signed(out, &signed)), &residues)?;
        let (left, right) = ([a_limbs, a_limbs, b_limbs].concat(), [b_limbs, a_limbs, b_limbs].concat());
        let sums = each(&|x, y| x * y + x * x + y * y);
        same_items("ab + aa + bb", &apply(a, &|out| plan.pointwise_dot(out, &left, &right)), &sums)?;

        let inverses = apply(a, &|a| plan.pointwise_invert(a));
        for (index, (x, inverse)) in a.iter().zip(&inverses).enumerate() {
            let is_right = if x % p == BigUint::ZERO { inverse.bits() == 0 } else { (x * inverse % p).bits() == 1 };
            same(&format!("whether value {index} is inverted"), is_right && inverse < p, true)?;
        }
        let by_steps = apply(a, &|a| {
            let mut b = b_limbs.to_vec();
            [&mut *a, &mut b].into_iter().for_each(|data| plan.forward(data));
            plan.pointwise_mul(a, &b);
            plan.inverse(a);
        });
        same_items("the whole product", &apply(a, &|a| plan.mul(a, &mut b_limbs.to_vec())), &by_steps)?;
        if self.parameters.shift.is_some() {
            return Ok(());
        }
        let (exponent, mut mapped) = (b_limbs[0][0] as u16 as usize | 1, a.clone());
        for (i, term) in a.iter().enumerate() {
            let is_negated = self.parameters.negacyclic && i * exponent / len % 2 == 1;
            mapped[i * exponent % len] = if is_negated { term * (p - 1u8) } else { term.clone() } % p;
        }
        same_items("A(x^k)", &apply(a, &|out| plan.automorphism(out, a_limbs, exponent)), &mapped)?;
        let forward = if self.parameters.bit_reversed { WidePlan::forward_bit_reversed } else { WidePlan::forward };
        let found = apply(a, &|out| {
            let mut values = a_limbs.to_vec();
            forward(plan, &mut values);
            match self.parameters.bit_reversed {
                true => plan.automorphism_of_values_bit_reversed(out, &values, exponent),
                false => plan.automorphism_of_values(out, &values, exponent),
            }
        });
        same_items("the values of A(x^k)", &found, &apply(&mapped, &|data| forward(plan, data)))
    }
}

impl Case for WideTransform {
    fn check(&self, _: &mut Runner) -> Verdict {
        let checks =
            [Self::check_in::<2>, Self::check_in::<3>, Self::check_in::<4>, Self::check_in::<5>, Self::check_in::<6>];
        checks[self.parameters.limbs - 2](self)
    }
}

impl fmt::Display for WideTransform {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "wide transform\n  a = {}\n  b = {}\n  {:?}", brief(&self.a), brief(&self.b), self.parameters)
    }
}
