//! The command that multiplies polynomials, and the answers that are lists of coefficients.

use super::Session;
use crate::arguments::Poly;
use crate::dense::Dense;
use crate::operand::{Coefficients, Polynomial};
use crate::print::{self, Answer, Format, Number, Printable, answer};
use crate::{Failure, capacity, density};
use cyclotome::{Coefficient, Word, poly::Part};
use num_bigint::{BigInt, BigUint};

/// A product is sparse if at most one in this many of its coefficients is not zero.
const SPARSE_RATIO: f64 = 8.0;
/// What a term of a sparse product holds: its degree, its coefficient, its text, and its share of a tree.
const BYTES_PER_SPARSE_TERM: f64 = 160.0;
/// What a term of a dense product holds at least: a word each in the operands, the scratch and the result.
const BYTES_PER_DENSE_TERM: usize = 24;
/// The least text that a term of a printed list takes: a zero and a space.
const BYTES_PER_LISTED_TERM: usize = 2;

/// What to compute from two polynomials, and how to name its variable.
struct Product {
    part: Part,
    len: BigUint,
    modulus: Option<BigInt>,
    variable: String,
}

impl Session<'_> {
    pub(super) fn poly(&mut self, poly: &Poly) -> Result<Answer, Failure> {
        self.check_format()?;
        let modulus = poly.modulus.as_ref().map(|modulus| self.modulus(modulus)).transpose()?;
        let part = poly.cyclic.map(Part::Cyclic).or(poly.negacyclic.map(Part::Negacyclic)).unwrap_or(Part::Full);
        let a = self.operands.polynomial(&mut self.context, "operand A", &poly.operands.first.a, part, poly.flint)?;
        let b = self.operands.polynomial(&mut self.context, "operand B", &poly.operands.b, part, poly.flint)?;
        let named = common_modulus([("--mod", &modulus), ("operand A", &a.modulus), ("operand B", &b.modulus)])?;
        let variable = common_variable(&a, &b)?;
        if let Some((name, named)) = named.filter(|_| modulus.is_none()) {
            self.progress.note(&format!("working modulo {named}, which {name} names"));
        }
        let modulus = named.map(|(_, modulus)| modulus.clone());
        let (a, b) = (a.coefficients, b.coefficients);
        let len = match poly.cyclic.or(poly.negacyclic) {
            Some(len) => len.into(),
            None if a.len().min(b.len()) == BigUint::ZERO => BigUint::ZERO,
            None => a.len() + b.len() - 1u8,
        };
        let product = Product { part, len, modulus, variable };
        self.progress.stage("multiplying");
        let is_sparse = |terms: f64| product.len >= ((terms * SPARSE_RATIO) as u128).into();
        // A nonzero product has about as many terms as its fuller operand, or more. That spares dense operands the sample.
        let (a_terms, b_terms) = (a.nonzero_terms(), b.nonzero_terms());
        let least_terms = if a_terms == 0 || b_terms == 0 { 0 } else { a_terms.max(b_terms) };
        if is_sparse(least_terms as f64)
            && let terms = density::product_terms(&a, &b)
            && is_sparse(terms)
        {
            let what = || format!("a product of about {} terms", capacity::roughly(terms));
            capacity::check(terms * BYTES_PER_SPARSE_TERM, what)?;
            return self.sparse_product(a, b, product);
        }
        capacity::check_terms(&product.len, BYTES_PER_DENSE_TERM)?;
        self.dense_product(a.into_dense()?, b.into_dense()?, product)
    }

    fn sparse_product(&mut self, a: Coefficients, b: Coefficients, product: Product) -> Result<Answer, Failure> {
        let list_len = (self.options.format != Format::Algebraic)
            .then(|| capacity::check_terms(&product.len, BYTES_PER_LISTED_TERM))
            .transpose()
            .map_err(|refusal| refusal + "; --format algebraic leaves out the zeros")?;
        let mut result = a.into_sparse().mul(b.into_sparse(), &mut self.context, product.part)?;
        if let Some(modulus) = &product.modulus {
            result.reduce(&mut self.context, modulus)?;
        }
        let (degrees, values): (Vec<_>, Vec<_>) = result.terms.into_iter().unzip();
        let written = self.write_out(values)?;
        Ok(answer(move |printer| {
            let terms = degrees.into_iter().zip(written.iter().map(String::number));
            let Some(len) = list_len else { return printer.sum(terms, &product.variable) };
            let mut terms = terms.map(|(degree, value)| (usize::try_from(degree).ok(), value)).peekable();
            let coefficient = |index| terms.next_if(|term| term.0 == Some(index)).map_or(Number::ZERO, |term| term.1);
            printer.row((0..len).map(coefficient))
        }))
    }

    /// Multiplies in the narrowest type that holds the operands and the result.
    fn dense_product(&mut self, a: Dense, b: Dense, product: Product) -> Result<Answer, Failure> {
        if let Some(modulus) = &product.modulus {
            return match u64::try_from(modulus) {
                Ok(word) if word <= u32::MAX.into() => self.word_product(a, b, word, |rest| rest as u32, product),
                Ok(word) => self.word_product(a, b, word, |rest| rest, product),
                Err(_) => {
                    let (a, b) = (a.into_big(), b.into_big());
                    let values = self.context.poly_mul_part_mod(&a, twin(&a, &b), product.part, modulus.clone())?;
                    self.big_list(values, product.variable)
                }
            };
        }
        // A coefficient is a sum of at most `turns * min(a.len(), b.len())` products. The longer operand wraps `turns`
        // times round a cyclic product.
        let turns = a.len().max(b.len()).div_ceil(usize::try_from(&product.len)?);
        let bits = a.bits() + b.bits() + BigUint::from(a.len().min(b.len()) as u128 * turns as u128).bits();
        match (a.prefer_signed(), b.prefer_signed()) {
            (Dense::Signed(a), Dense::Signed(b)) => self.exact_product(a, b, bits, product),
            (Dense::Unsigned(a), Dense::Unsigned(b)) => self.exact_product(a, b, bits, product),
            (a, b) => self.exact_product(a.into_big(), b.into_big(), bits, product),
        }
    }

    fn word_product<W: Word + Printable + PartialEq + 'static>(
        &mut self,
        a: Dense,
        b: Dense,
        modulus: u64,
        narrow: impl Fn(u64) -> W + Copy,
        product: Product,
    ) -> Result<Answer, Failure> {
        let a = a.into_residues(&mut self.context, modulus, narrow)?;
        let b = b.into_residues(&mut self.context, modulus, narrow)?;
        Ok(list(self.context.poly_mul_part_mod(&a, twin(&a, &b), product.part, narrow(modulus))?, product.variable))
    }

    /// No coefficient of the product has more than `bits` bits besides its sign.
    fn exact_product<T: Coefficient + PartialEq>(
        &mut self,
        a: Vec<T>,
        b: Vec<T>,
        bits: u64,
        Product { part, variable, .. }: Product,
    ) -> Result<Answer, Failure> {
        let b = twin(&a, &b);
        match bits {
            ..64 => Ok(list::<i64>(self.context.poly_mul_part(&a, b, part)?, variable)),
            64..128 => Ok(list::<i128>(self.context.poly_mul_part(&a, b, part)?, variable)),
            _ => {
                let values = self.context.poly_mul_part(&a, b, part)?;
                self.big_list(values, variable)
            }
        }
    }

    pub(super) fn check_format(&self) -> Result<(), Failure> {
        if self.options.format == Format::Algebraic && self.options.radix != 10 {
            return Err("--format algebraic is decimal, since digits could pass for x; drop --radix".into());
        }
        Ok(())
    }

    pub(super) fn big_list(&mut self, values: Vec<BigInt>, variable: String) -> Result<Answer, Failure> {
        Ok(if values.iter().all(print::is_short) {
            list(values, variable)
        } else {
            list(self.write_out(values)?, variable)
        })
    }
}

pub(super) fn list<T: Printable + 'static>(values: Vec<T>, variable: String) -> Answer {
    answer(move |printer| printer.polynomial(&values, &variable))
}

/// Returns `b`, or `a` itself if they are equal, which makes their product a square.
fn twin<'a, T: PartialEq>(a: &'a [T], b: &'a [T]) -> &'a [T] {
    if a == b { a } else { b }
}

pub(super) fn usual_variable() -> String {
    "x".into()
}

fn common_variable(a: &Polynomial, b: &Polynomial) -> Result<String, String> {
    match (&a.variable, &b.variable) {
        (Some(a), Some(b)) if a != b => {
            Err(format!("there are two variables, {a} in operand A and {b} in operand B; only one is possible here"))
        }
        (a, b) => Ok(a.as_ref().or(b.as_ref()).cloned().unwrap_or_else(usual_variable)),
    }
}

/// Returns the first of the `sources` that names a modulus, unless a later one contradicts it.
pub(super) fn common_modulus<'a, const N: usize>(
    sources: [(&'a str, &'a Option<BigInt>); N],
) -> Result<Option<(&'a str, &'a BigInt)>, String> {
    let mut named = sources.into_iter().filter_map(|(name, modulus)| Some((name, modulus.as_ref()?)));
    let Some((first, modulus)) = named.next() else { return Ok(None) };
    match named.find(|(_, other)| *other != modulus) {
        Some((name, other)) => Err(format!("{name}: its modulus {other} contradicts the modulus {modulus} of {first}")),
        None => Ok(Some((first, modulus))),
    }
}
