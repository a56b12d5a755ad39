//! Base conversion and rescaling, against the remainders of `BigInt`s.

use super::Case;
use crate::generator::oracle::{natural, residue};
use crate::generator::settings::draw_backend;
use crate::generator::verdict::{Verdict, accepted, brief, same_items};
use crate::generator::words::draw_words;
use crate::generator::{Draws, Runner};
use cyclotome::Backend;
use cyclotome::crt::{Converter, Rescaler};
use num_bigint::BigInt;
use num_integer::Integer;
use std::fmt;

struct Conversion {
    from: Vec<u64>,
    to: Vec<u64>,
    /// Within `-M/2 < x <= M/2`.
    values: Vec<BigInt>,
    /// Whether each residue is the greatest word that is congruent to it.
    unreduced: bool,
    backend: Backend,
}

/// Draws pairwise coprime moduli of up to about `bits` bits. Most lie just below a power of two.
fn draw_moduli(draws: &mut Draws, count: usize, bits: usize) -> Vec<u64> {
    let (mut entropy, mixed, mut moduli) = (draws.entropy(), draws.one_in(3), Vec::<u64>::new());
    while moduli.len() < count {
        let power = 1u128 << if mixed { entropy.below(bits + 1) } else { bits };
        let start = [power, power - 1, power - 1, u128::from(entropy.word()) % power][entropy.below(4)];
        let is_coprime = |candidate: &u64| moduli.iter().all(|modulus| modulus.gcd(candidate) == 1);
        moduli.extend((1..=start.clamp(1, u64::MAX.into()) as u64).rev().find(is_coprime));
    }
    moduli
}

pub fn draw(draws: &mut Draws, _: &[&'static str]) -> Box<dyn Case> {
    let most = if draws.one_in(20) { 310 } else { 20 };
    let (count, bits) = (draws.length_near(&[most, 4], most), draws.bits_near(&[32, 50, 50, 52, 63, 64], 64));
    let (to_count, to_bits) = (draws.up_to(5), if draws.one_in(3) { draws.up_to(64) } else { bits });
    let (from, to) = (draw_moduli(draws, count, bits), draw_moduli(draws, to_count, to_bits));
    let product: BigInt = from.iter().map(|&modulus| BigInt::from(modulus)).product();
    let (len, last) = (draws.length(3000 / (count + 10)), from.last().copied().unwrap_or(1));
    let (words, mut entropy) = (draw_words(draws, len * (count + 1), u64::MAX), draws.entropy());
    let values = words.chunks(count + 1).map(|limbs| {
        let (any, distance) = (BigInt::from(natural(limbs)), entropy.below(5) as i32 - 2);
        let edge = [&product / 2, BigInt::ZERO, &any * last + last / 2, any][entropy.below(4)].clone();
        let value = residue(&(edge + distance), &product);
        if &value * 2 > product { value - &product } else { value }
    });
    Box::new(Conversion {
        values: values.collect(),
        from,
        to,
        unreduced: draws.one_in(3),
        backend: draw_backend(draws),
    })
}

fn planes(values: &[BigInt], moduli: &[u64], unreduced: bool) -> Vec<u64> {
    let word = |value, modulus: u64| {
        let least = u64::try_from(residue(value, &modulus.into())).expect("a residue fits a word");
        least + if unreduced { (u64::MAX - least) / modulus * modulus } else { 0 }
    };
    moduli.iter().flat_map(|&modulus| values.iter().map(move |value| word(value, modulus))).collect()
}

impl Case for Conversion {
    fn check(&self, _: &mut Runner) -> Verdict {
        let Self { from, to, values, unreduced, backend } = self;
        let (residues, mut out) = (planes(values, from, *unreduced), vec![7; to.len() * values.len()]);
        accepted(Converter::new(from, to).and_then(|new| new.with_backend(*backend)?.convert(&mut out, &residues)))?;
        same_items("the conversion", &out, &planes(values, to, false))?;
        let Some((&last, others)) = from.split_last() else { return Ok(()) };
        let quotients: Vec<_> = values.iter().map(|x| (x * 2u8 + last).div_floor(&(BigInt::from(last) * 2))).collect();
        let mut out = vec![7; others.len() * values.len()];
        accepted(Rescaler::new(from).and_then(|new| new.with_backend(*backend)?.rescale(&mut out, &residues)))?;
        same_items("the rescaling", &out, &planes(&quotients, others, false))
    }
}

impl fmt::Display for Conversion {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(formatter, "conversion from {} to {}", brief(&self.from), brief(&self.to))?;
        write!(formatter, "  values = {}\n  unreduced: {}, on {}", brief(&self.values), self.unreduced, self.backend)
    }
}
