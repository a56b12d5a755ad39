//! Public transforms.

use super::Case;
use crate::generator::oracle::Modulo;
use crate::generator::settings::draw_backend;
use crate::generator::verdict::{Verdict, accepted, brief, same, same_items};
use crate::generator::words::{draw_prime, draw_words};
use crate::generator::{Draws, Runner};
use cyclotome::{Backend, Error, Word, ntt::Plan, prime};
use num_bigint::BigUint;
use std::fmt;

/// Each block takes a pass over the polynomial to check, so a long transform has only about this many checked.
const CHECKED_BLOCKS: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Ring {
    Cyclic,
    Negacyclic,
    Incomplete,
}

#[derive(Debug)]
pub struct Parameters {
    pub word_bits: usize,
    ring: Ring,
    pub len: usize,
    pub block: usize,
    pub prime: u64,
    root: u64,
    /// Whether the root is passed, or is the one that the plan should pick.
    own_root: bool,
    pub shift: Option<u64>,
    backend: Backend,
    pub bit_reversed: bool,
}

/// Every method of one plan.
struct Transform {
    parameters: Parameters,
    a: Vec<u64>,
    b: Vec<u64>,
}

pub fn draw(draws: &mut Draws, _: &[&'static str]) -> Box<dyn Case> {
    let parameters = Parameters::draw(draws, 1 << 17, 1);
    let [a, b] = [(); 2].map(|()| parameters.draw_words(draws, parameters.len));
    Box::new(Transform { parameters, a, b })
}

pub type Method<W> = fn(&Plan<W>, &mut [W]);

pub trait PlanWord: Word + Into<u64> + TryFrom<u64> {
    fn narrow(word: u64) -> Self {
        word.try_into().ok().expect("the word was drawn to fit")
    }
}
impl PlanWord for u32 {}
impl PlanWord for u64 {}

pub fn narrow<W: PlanWord>(words: &[u64]) -> Vec<W> {
    words.iter().copied().map(W::narrow).collect()
}

/// Returns what `method` makes of a copy of `words`.
pub fn apply<W: PlanWord>(words: &[u64], method: &dyn Fn(&mut [W])) -> Vec<u64> {
    let mut data = narrow(words);
    method(&mut data);
    data.into_iter().map(Into::into).collect()
}

impl Parameters {
    /// The prime has roots for a negacyclic transform `growth` times as long, unless that is 1.
    pub fn draw(draws: &mut Draws, most_len: usize, growth: usize) -> Self {
        let (word_bits, ring) =
            (draws.pick(&[32, 64]), draws.pick(&[Ring::Cyclic, Ring::Negacyclic, Ring::Incomplete]));
        let (len, any_len) = (draws.length(most_len).max(1), draws.one_in(4));
        let len = if any_len && ring != Ring::Incomplete { len.min(5000) } else { 1 << len.ilog2() };
        // Long blocks in a few layers make the longest nodes that are not split, so the block may lengthen the plan.
        let (block, blocks) = (draws.pick(&[1, 2, 4, 8, 16, 32, 64, 128, 256, 256, 256]), 1 << draws.up_to(3));
        let (len, block) = if ring == Ring::Incomplete { (len.max(block * blocks), block) } else { (len, 1) };
        let order = if ring == Ring::Cyclic { len } else { 2 * len / block } as u64;
        let prime = draw_prime(draws, if growth == 1 { order } else { (2 * len * growth) as u64 }, word_bits);

        let (own_root, least_exponent) = (draws.one_in(3), draws.up_to(1000) as u64);
        let is_unit = |&exponent: &u64| order == 1 || BigUint::from(exponent).modinv(&order.into()).is_some();
        let exponent = (least_exponent..).find(is_unit).filter(|_| own_root).unwrap_or(1);
        let root = Modulo(prime).pow(prime::root_of_unity(order, prime).expect("the prime has this order"), exponent);
        let shift = Some(1 + draws.entropy().up_to(prime - 2)).filter(|_| draws.one_in(3));
        let (backend, bit_reversed) = (draw_backend(draws), draws.one_in(2));
        Self { word_bits, ring, len, block, prime, root, own_root, shift, backend, bit_reversed }
    }

    /// Draws a plan for the same prime that is `growth` times as long.
    pub fn draw_longer(&self, draws: &mut Draws, growth: usize) -> Self {
        let (len, ring) = (self.len * growth, draws.pick(&[Ring::Cyclic, Ring::Cyclic, Ring::Negacyclic, self.ring]));
        let ring = if growth == 1 { self.ring } else { ring };
        let shift = Some(1 + draws.entropy().up_to(self.prime - 2)).filter(|_| !draws.one_in(3));
        Self { len, ring, shift, own_root: false, backend: draw_backend(draws), ..*self }
    }

    pub fn draw_words(&self, draws: &mut Draws, len: usize) -> Vec<u64> {
        let top = draws.pick(&[self.prime - 1, self.prime / 2, self.prime, u64::MAX, u64::MAX]);
        draw_words(draws, len, top).iter().map(|word| word & u64::MAX >> (64 - self.word_bits)).collect()
    }

    pub fn plan<W: PlanWord>(&self) -> Result<Plan<W>, Error> {
        let (len, prime, root) = (self.len, W::narrow(self.prime), W::narrow(self.root));
        let plan = match (self.ring, self.own_root) {
            (Ring::Cyclic, false) => Plan::cyclic(len, prime),
            (Ring::Cyclic, true) => Plan::cyclic_with_root(len, prime, root),
            (Ring::Negacyclic, false) => Plan::negacyclic(len, prime),
            (Ring::Negacyclic, true) => Plan::negacyclic_with_root(len, prime, root),
            (Ring::Incomplete, false) => Plan::incomplete(len, self.block, prime),
            (Ring::Incomplete, true) => Plan::incomplete_with_root(len, self.block, prime, root),
        }?
        .with_backend(self.backend)?;
        self.shift.map_or(Ok(plan.clone()), |shift| plan.with_shift(W::narrow(shift)))
    }

    /// The least `m` with `x^m = 1`, without a shift.
    pub fn order_of_x(&self) -> usize {
        if self.ring == Ring::Cyclic { self.len } else { 2 * self.len }
    }

    /// Block `index` of a transform is the polynomial modulo `x^block` minus this.
    pub fn point(&self, index: usize) -> u64 {
        let blocks = self.len / self.block;
        let reversed = blocks.is_power_of_two() && (self.bit_reversed || self.block > 1);
        let k = if reversed { index.reverse_bits().unbounded_shr(blocks.leading_zeros() + 1) } else { index } as u64;
        Modulo(self.prime).pow(self.root, if self.ring == Ring::Cyclic { k } else { 2 * k + 1 })
    }
}

impl Transform {
    fn check_in<W: PlanWord>(&self) -> Verdict {
        let Self { parameters, a, b } = self;
        let (plan, field, block) = (accepted(parameters.plan::<W>())?, Modulo(parameters.prime), parameters.block);
        same("the root", plan.root().into(), parameters.root)?;
        let [forward, inverse]: [Method<W>; 2] = match parameters.bit_reversed {
            true => [Plan::forward_bit_reversed, Plan::inverse_bit_reversed],
            false if b[0] % 2 == 0 => [Plan::forward, Plan::inverse],
            false => [|plan, data| plan.try_forward(data).unwrap(), |plan, data| plan.try_inverse(data).unwrap()],
        };
        let reduced: Vec<_> = a.iter().map(|word| word % field.0).collect();
        let values = apply(a, &|data| forward(&plan, data));
        same_items("the inverse of the transform", &apply(&values, &|data| inverse(&plan, data)), &reduced)?;
        let batch = [apply(a, &|data| inverse(&plan, data)), a.clone()].concat();
        let expected = [&reduced[..], &values].concat();
        same_items(
            "the transforms of the inverse and of a",
            &apply(&batch, &|data| plan.batch(data, forward)),
            &expected,
        )?;

        let powers = std::iter::successors(Some(1), |&power| Some(field.mul(power, parameters.shift.unwrap_or(1))));
        let shifted: Vec<_> = a.iter().zip(powers).map(|(&term, power)| field.mul(term, power)).collect();
        let products = apply::<W>(a, &|data| plan.pointwise_mul(data, &narrow(b)));
        let sums: Vec<_> = products.iter().zip(b).map(|(&product, &term)| field.mul_add(product, 1, term)).collect();
        same_items("b + a b", &apply::<W>(b, &|sum| plan.pointwise_mul_add(sum, &narrow(a), &narrow(b))), &sums)?;

        let blocks = parameters.len / block;
        for index in (0..blocks).rev().step_by((blocks / CHECKED_BLOCKS) | 1) {
            let (range, point) = (index * block..(index + 1) * block, parameters.point(index));
            let expected = field.remainder(&shifted, block, point);
            same_items(&format!("block {index} of the transform"), &values[range.clone()], &expected)?;
            let expected = field.remainder(&field.product(&a[range.clone()], &b[range.clone()]), block, point);
            same_items(&format!("block {index} of the pointwise product"), &products[range], &expected)?;
        }
        Ok(())
    }
}

impl Case for Transform {
    fn check(&self, _: &mut Runner) -> Verdict {
        if self.parameters.word_bits == 32 { self.check_in::<u32>() } else { self.check_in::<u64>() }
    }
}

impl fmt::Display for Transform {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "transform\n  a = {}\n  b = {}\n  {:?}", brief(&self.a), brief(&self.b), self.parameters)
    }
}
