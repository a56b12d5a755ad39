//! Series, division of polynomials, and trees of products.

use crate::inputs::{natural, words};
use crate::{BILLION, CONTEST, Job, Listing, MERSENNE, Modulus, Row, Word, listing, rows};
use cyclotome::{poly, series};
use num_bigint::BigUint;
use std::hash::Hash;

/// A prime, and polynomials modulo it.
struct Operands<T> {
    prime: T,
    /// Has twice as many terms as the others.
    long: Vec<T>,
    /// The constant term is 1.
    unit: Vec<T>,
    /// The terms all differ.
    points: Vec<T>,
}

impl<T: From<u32> + Clone> Operands<T> {
    fn new(prime: T, len: usize, residues: impl Fn(usize, u64) -> Vec<T>) -> Self {
        let mut unit = residues(len, 2);
        unit[0] = 1.into();
        Self { prime, long: residues(2 * len, 1), unit, points: (0..len as u32).map(|i| (3 * i + 2).into()).collect() }
    }
}

fn word_operands<W: Word>(prime: u64, len: usize) -> Operands<W> {
    Operands::new(W::of(prime), len, |len, seed| W::residues(len, seed, prime))
}

fn big_operands(len: usize) -> Operands<BigUint> {
    let prime = (BigUint::from(1u8) << 256u32) - 189u8;
    let residues = |len, seed| words(4 * len, seed).chunks(4).map(|limbs| natural(limbs) % &prime).collect();
    Operands::new(prime.clone(), len, residues)
}

/// The functions that take words and `BigUint` alike.
#[derive(Clone, Copy, Debug)]
pub enum Function {
    Inverse,
    Division,
    Evaluation,
    Interpolation,
    Product,
}

pub const TREES: [Function; 3] = [Function::Evaluation, Function::Interpolation, Function::Product];

impl Function {
    fn job<T: poly::Element + From<u32> + Hash + 'static>(self, operands: Operands<T>) -> Job {
        let Operands { prime, long, unit, points } = operands;
        match self {
            Self::Inverse => call!(series::inv, series_inv(&unit, unit.len(), prime.clone()), unwrap),
            Self::Division => call!(poly::div_rem_mod, poly_div_rem_mod(&long, &unit, prime.clone()), unwrap),
            Self::Evaluation => call!(poly::evaluate_mod, poly_evaluate_mod(&unit, &points, prime.clone()), unwrap),
            Self::Interpolation => {
                call!(poly::interpolate_mod, poly_interpolate_mod(&points, &unit, prime.clone()), unwrap)
            }
            Self::Product => {
                let factors: Vec<_> = unit.into_iter().map(|term| vec![term, 1.into()]).collect();
                call!(poly::product_mod, poly_product_mod(&factors, prime.clone()), unwrap)
            }
        }
    }

    pub fn on_words(self, (name, prime): Modulus, usual: &[usize]) -> Vec<Row> {
        fn set_up<W: Word>(prime: u64, function: Function, len: usize) -> Job {
            function.job(word_operands::<W>(prime, len))
        }
        rows(&self.label(name), usual, move |len| in_narrowest_word!(set_up(prime, self, len)))
    }

    fn on_big_integers(self) -> Vec<Row> {
        rows(&self.label("2^256 - 189"), &[30, 200, 1000], move |len| self.job(big_operands(len)))
    }

    fn label(self, modulus: &str) -> String {
        format!("{modulus}, {self:?}, #").to_lowercase()
    }
}

fn log<W: Word>(prime: u64, len: usize) -> Job {
    let Operands { prime, unit, .. } = word_operands::<W>(prime, len);
    call!(series::log, series_log(&unit, len, prime), unwrap)
}

fn exp<W: Word>(prime: u64, len: usize) -> Job {
    let Operands { prime, unit: mut a, .. } = word_operands::<W>(prime, len);
    a[0] = 0.into();
    call!(series::exp, series_exp(&a, len, prime), unwrap)
}

fn sqrt(len: usize) -> Job {
    let Operands { prime, unit, .. } = word_operands::<u32>(CONTEST.1, len);
    call!(series::sqrt, series_sqrt(&unit, len, prime), unwrap)
}

fn compose(len: usize) -> Job {
    let Operands { prime, long, unit: mut inner, .. } = word_operands::<u32>(CONTEST.1, len);
    inner[0] = 0;
    call!(series::compose, series_compose(&long[..len], &inner, len, prime), unwrap)
}

pub fn tables() -> Vec<Listing> {
    let usual = &[100, 1000, 30_000];
    let newton = [CONTEST, BILLION, MERSENNE].into_iter().flat_map(|modulus @ (name, prime)| {
        [
            Function::Inverse.on_words(modulus, usual),
            Function::Division.on_words(modulus, usual),
            rows(&format!("{name}, logarithm, #"), usual, move |len| in_narrowest_word!(log(prime, len))),
            rows(&format!("{name}, exponential, #"), usual, move |len| in_narrowest_word!(exp(prime, len))),
        ]
    });
    let others = [rows("998244353, root, #", usual, sqrt), rows("998244353, composition, #", &[100, 3000], compose)];
    let trees = [CONTEST, MERSENNE].map(|modulus| TREES.map(|tree| tree.on_words(modulus, &[100, 1000, 10_000])));
    let big = [Function::Inverse, Function::Division].into_iter().chain(TREES).map(Function::on_big_integers);
    let label = "modulus, function, terms";
    vec![
        listing("Series and division", label, newton.chain(others)),
        listing("Trees", label, trees.into_iter().flatten()),
        listing("Series and trees on `BigUint`", label, big),
    ]
}
