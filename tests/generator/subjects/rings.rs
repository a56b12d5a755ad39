//! Kept matrices of polynomials, against schoolbook products of `BigInt`s.

use super::Case;
use super::plans::{PlanWord, narrow};
use crate::generator::oracle::{part_of_product, residue};
use crate::generator::settings::draw_backend;
use crate::generator::verdict::{Verdict, accepted, brief, same, same_items};
use crate::generator::words::draw_words;
use crate::generator::{Draws, Runner};
use cyclotome::{Backend, Error, poly::Part, ring::Ring};
use num_bigint::BigInt;
use std::fmt;

#[derive(Debug)]
struct Parameters {
    word_bits: usize,
    len: usize,
    negacyclic: bool,
    modulus: u128,
    rows: usize,
    columns: usize,
    bits: u32,
    backend: Backend,
}

struct MatrixProduct {
    parameters: Parameters,
    entries: Vec<u64>,
    vector: Vec<i64>,
}

pub fn draw(draws: &mut Draws, _: &[&'static str]) -> Box<dyn Case> {
    let (word_bits, len) = (draws.pick(&[32, 64]), draws.length(5000).max(1));
    let len = if draws.one_in(2) { 1 << len.ilog2() } else { len };
    let power = 1u128 << draws.bits_near(&[13, 32, 50, 63, 64, 64], word_bits).min(word_bits);
    let any = u128::from(draws.entropy().word()) % power + 1;
    let modulus = draws.pick(&[power, power, 1 << word_bits, power - 1, power / 2 + 1, any]).max(1);
    let (rows, columns) =
        (draws.pick(&[1, 1, 2, 3, 0]), draws.length(if len < 8 { 5000 } else { 20 }.min(20_000 / len)));
    let columns = if draws.one_in(30) { 0 } else { columns };
    let (bits, count) = (1 + draws.up_to(63) as u32, columns * len);

    // The greatest sums come from entries next to half the modulus, or whose pieces all have only their top bit set.
    let (half, step) = ((modulus / 2) as u64, 8 + draws.up_to(56));
    let pieces = (0..64).step_by(step).fold(0u64, |sum, shift| sum.wrapping_sub(1 << (step - 1) << shift));
    let top = draws.pick(&[half, half, half.wrapping_sub(1), half + 1, pieces, (modulus - 1) as u64, u64::MAX]);
    // The oracle is quick on long runs of equal terms.
    let is_quick = rows * count * len < 100_000;
    let mut entries = draw_words(draws, rows * count, top);
    entries.iter_mut().for_each(|entry| *entry &= u64::MAX >> (64 - word_bits));
    let (most, mut entropy) = (1i128 << (bits - 1), draws.entropy());
    let ends = [-most as i64, most.min(i64::MAX.into()) as i64];
    let (pattern, mut run) = (draws.up_to(3), ends[0]);
    let vector = (0..count).map(|_| {
        if pattern > 1 && (is_quick || entropy.one_in(len / 3 + 1)) {
            run = if pattern == 2 { ends[entropy.below(2)] } else { entropy.word() as i64 >> (64 - bits) };
        }
        if pattern == 1 { ends[1] } else { run }
    });
    let (vector, negacyclic, backend) = (vector.collect(), draws.one_in(2), draw_backend(draws));
    let parameters = Parameters { word_bits, len, negacyclic, modulus, rows, columns, bits, backend };
    Box::new(MatrixProduct { parameters, entries, vector })
}

impl MatrixProduct {
    fn expected(&self) -> Vec<u64> {
        let Parameters { len, negacyclic, modulus, rows, columns, .. } = self.parameters;
        let part = if negacyclic { Part::Negacyclic(len) } else { Part::Cyclic(len) };
        let entries: Vec<BigInt> = self.entries.iter().map(|&entry| entry.into()).collect();
        let vector: Vec<BigInt> = self.vector.iter().map(|&term| term.into()).collect();
        let mut sums = vec![BigInt::ZERO; rows * len];
        for (index, entry) in entries.chunks(len).enumerate() {
            let product = part_of_product(entry, &vector[index % columns * len..][..len], part);
            sums[index / columns * len..].iter_mut().zip(product).for_each(|(sum, term)| *sum += term);
        }
        sums.iter().map(|sum| residue(sum, &modulus.into()).try_into().expect("a residue fits a word")).collect()
    }

    fn check_in<W: PlanWord>(&self) -> Verdict {
        let Parameters { len, negacyclic, modulus, rows, columns, bits, backend, .. } = self.parameters;
        let ring = accepted(if negacyclic { Ring::<W>::negacyclic(len, modulus) } else { Ring::cyclic(len, modulus) })?;
        let matrix =
            accepted(accepted(ring.with_backend(backend))?.matrix(&narrow(&self.entries), rows, columns, bits))?;
        let mut out = narrow::<W>(&vec![7; rows * len]);
        accepted(matrix.mul(&mut out, &self.vector))?;
        if bits < 64 && columns > 0 {
            let most = 1 << (bits - 1);
            for (place, term) in [most + 1, -most - 1, i64::MAX, i64::MIN].into_iter().enumerate() {
                let mut vector = self.vector.clone();
                vector[place * (columns * len - 1) / 3] = term;
                same("a product out of range", matrix.mul(&mut out, &vector), Err(Error::TermOutOfRange { bits }))?;
            }
        }
        same_items("the product", &out.into_iter().map(Into::into).collect::<Vec<u64>>(), &self.expected())
    }
}

impl Case for MatrixProduct {
    fn check(&self, _: &mut Runner) -> Verdict {
        if self.parameters.word_bits == 32 { self.check_in::<u32>() } else { self.check_in::<u64>() }
    }
}

impl fmt::Display for MatrixProduct {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (entries, vector) = (brief(&self.entries), brief(&self.vector));
        write!(formatter, "matrix product\n  entries = {entries}\n  vector = {vector}\n  {:?}", self.parameters)
    }
}
