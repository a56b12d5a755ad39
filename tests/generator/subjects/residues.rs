//! Chains of mixed operations under one prepared modulus.

use super::Case;
use super::arithmetic::draw_natural;
use crate::generator::settings::{Promise, Settings};
use crate::generator::verdict::{Verdict, accepted, brief, same, same_items};
use crate::generator::{Draws, Runner};
use cyclotome::{Context, Error};
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use std::fmt;

/// Sets the first of two residues. Then they change places.
#[derive(Clone, Copy, Debug)]
enum Step {
    Add,
    Subtract,
    Negate,
    Multiply,
    Square,
    Power(u64),
    Invert,
}

struct Chain {
    modulus: BigUint,
    starts: [BigUint; 2],
    steps: Vec<Step>,
    /// Whether the steps are operators, or else the forms on `Context`.
    by_operators: bool,
    settings: Settings,
}

/// Draws `k 2^n + c`, where `k` and `|c|` lie on both sides of the limit of a word.
fn draw_special(draws: &mut Draws, len: usize) -> BigUint {
    let [k, c] = [(); 2].map(|()| {
        let any = u128::from(draws.entropy().word() >> draws.up_to(63));
        BigInt::from(draws.pick(&[1, 1, 2, 3, any, any | 1, (1 << 64) - 1, (1 << 64) + 1]))
    });
    let any = draws.up_to(63);
    let shift: usize = 64 * len + draws.pick(&[0, 1, 63, any]);
    ((k << shift) + c * draws.pick::<i8>(&[1, -1])).into_parts().1
}

pub fn draw(draws: &mut Draws, routes: &[&'static str]) -> Box<dyn Case> {
    use Step::*;
    let most = if draws.one_in(12) { 1500 } else { 300 };
    let len = draws.length(most);
    let (general, special, twos) =
        (draw_natural(draws, len), draw_special(draws, len), draws.log_uniform(64 * len + 1));
    let modulus = match draws.up_to(7) {
        0 | 1 => general,
        2 | 3 => general | BigUint::from(1u8),
        4 => general << twos,
        5 => (BigUint::from(1u8) << twos) + draws.up_to(2) - 1u8,
        _ => special << draws.pick(&[0, 0, 0, twos]),
    };
    let starts = [(); 2].map(|()| {
        let any_len = draws.length_near(&[len, 2 * len], 3 * len + 2);
        let (any, small) = (draw_natural(draws, any_len), BigUint::from(draws.up_to(2)));
        // A short factor leaves a short quotient, which a kept divisor finds in its own way.
        match draws.up_to(6) {
            0 => small,
            6 => any >> (56 * any_len),
            1 if small <= modulus => &modulus - small,
            _ => any,
        }
    });
    let steps = (0..1 + draws.up_to(400 / (len + 10)))
        .map(|_| {
            let (exponent, slow) = (draws.log_uniform(1 << 14) as u64, if len < 40 { Invert } else { Multiply });
            draws.pick(&[Multiply, Multiply, Square, Square, Add, Subtract, Negate, Power(exponent), slow])
        })
        .collect();
    let routes: Vec<_> = routes.iter().copied().filter(|route| route.starts_with("limbs")).collect();
    Box::new(Chain {
        modulus,
        starts,
        steps,
        by_operators: draws.one_in(2),
        settings: Settings::draw(draws, &routes, [len; 2]),
    })
}

impl Chain {
    /// The value after each step, by num-bigint.
    fn expected(&self) -> Vec<BigUint> {
        let m = &self.modulus;
        let [mut x, mut y] = self.starts.each_ref().map(|start| start.mod_floor(m));
        let after = |step: &Step| {
            let value = match *step {
                Step::Add => &x + &y,
                Step::Subtract => &x + m - &y,
                Step::Negate => m - &x,
                Step::Multiply => &x * &y,
                Step::Square => &x * &x,
                Step::Power(exponent) => (0..u64::BITS - exponent.leading_zeros())
                    .rfold(BigUint::from(1u8), |power, bit| {
                        &power * &power % m * x.pow(exponent as u32 >> bit & 1) % m
                    }),
                Step::Invert => x.modinv(m).unwrap_or_default(),
            } % m;
            x = std::mem::replace(&mut y, value.clone());
            value
        };
        self.steps.iter().map(after).collect()
    }

    /// The value after each step, and whether its residue equals one that is made afresh.
    fn found(&self, context: &mut Context) -> Result<Vec<(Vec<u64>, bool)>, Error> {
        let modulus = context.limbs_modulus(&self.modulus.to_u64_digits())?;
        let [x, y] = self.starts.each_ref().map(|start| context.limbs_residue(&modulus, &start.to_u64_digits()));
        let (mut x, mut y, mut values) = (x?, y?, Vec::new());
        for &step in &self.steps {
            match (step, self.by_operators) {
                (Step::Add, _) => x += &y,
                (Step::Subtract, _) => x -= &y,
                (Step::Negate, _) => x = -&x,
                (Step::Multiply, true) => x *= &y,
                (Step::Multiply, false) => context.residue_mul(&mut x, &y)?,
                (Step::Square, true) => x.square_in_place(),
                (Step::Square, false) => context.residue_square(&mut x)?,
                (Step::Power(exponent), _) => x = context.residue_pow(&x, &[exponent, 0])?,
                (Step::Invert, _) => x = context.residue_inverse(&x)?.unwrap_or_else(|| modulus.residue(&[])),
            }
            let value = context.residue_to_limbs(&x)?;
            let is_canonical = x == context.limbs_residue(&modulus, &value)? && x.is_zero() == value.is_empty();
            values.push((value, is_canonical));
            std::mem::swap(&mut x, &mut y);
        }
        Ok(values)
    }
}

impl Case for Chain {
    fn check(&self, runner: &mut Runner) -> Verdict {
        let found = self.settings.run(runner, Promise::EachStep, |context| self.found(context))?;
        if self.modulus == BigUint::ZERO {
            return same("the error", found.err(), Some(Error::ModulusNotPositive));
        }
        for (index, ((value, is_canonical), expected)) in accepted(found)?.iter().zip(self.expected()).enumerate() {
            same_items(&format!("the value after step {index}"), value, &expected.to_u64_digits())?;
            same(&format!("whether the residue after step {index} is canonical"), *is_canonical, true)?;
        }
        Ok(())
    }
}

impl fmt::Display for Chain {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(formatter, "{:?}, by operators: {}", self.steps, self.by_operators)?;
        for (name, value) in [("modulus", &self.modulus), ("x", &self.starts[0]), ("y", &self.starts[1])] {
            writeln!(formatter, "  {name} = {}", brief(&value.to_u64_digits()))?;
        }
        write!(formatter, "  {:?}", self.settings)
    }
}
