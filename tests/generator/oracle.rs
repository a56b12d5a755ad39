//! Right answers, from definitions and num-bigint's arithmetic.

use cyclotome::poly::Part;
use num_bigint::{BigInt, BigUint, Sign};

pub fn natural(limbs: &[u64]) -> BigUint {
    BigUint::new(limbs.iter().flat_map(|&limb| [limb as u32, (limb >> 32) as u32]).collect())
}

pub fn residue(value: &BigInt, modulus: &BigInt) -> BigInt {
    let rest = value % modulus;
    if rest.sign() == Sign::Minus { rest + modulus } else { rest }
}

/// The nonzero terms of `(1 - x) a(x)`, with their degrees.
fn steps(a: &[BigInt]) -> Vec<(usize, BigInt)> {
    let zero = [BigInt::ZERO];
    let pairs = a.iter().chain(&zero).zip(zero.iter().chain(a)).enumerate();
    pairs.filter(|(_, (term, last))| term != last).map(|(degree, (term, last))| (degree, term - last)).collect()
}

/// Multiplies every term by every term, but of both operands times `1 - x`, and then divides by that twice.
///
/// Runs of equal terms so cost nothing, which lets two long operands be dense and extreme.
fn product(a: &[BigInt], b: &[BigInt]) -> Vec<BigInt> {
    if a.is_empty() || b.is_empty() {
        return Vec::new();
    }
    let (mut sums, b_steps) = (vec![BigInt::ZERO; a.len() + b.len() + 1], steps(b));
    for (i, x) in steps(a) {
        b_steps.iter().for_each(|(j, y)| sums[i + j] += &x * y);
    }
    sums.truncate(a.len() + b.len() - 1);
    let (mut once, mut twice) = (BigInt::ZERO, BigInt::ZERO);
    for sum in &mut sums {
        once += &*sum;
        twice += &once;
        sum.clone_from(&twice);
    }
    sums
}

pub fn part_of_product(a: &[BigInt], b: &[BigInt], part: Part) -> Vec<BigInt> {
    let mut whole = product(a, b);
    match part {
        Part::Full => {}
        Part::Low(len) => whole.resize(len, BigInt::ZERO),
        Part::Middle if whole.is_empty() => {}
        Part::Middle => whole = whole[a.len().min(b.len()) - 1..a.len().max(b.len())].to_vec(),
        Part::Cyclic(0) | Part::Negacyclic(0) => whole.clear(),
        Part::Cyclic(len) | Part::Negacyclic(len) => {
            while whole.len() > len {
                let (top, index) = (whole.pop().unwrap(), whole.len() - len);
                whole[index] += if part == Part::Cyclic(len) { top } else { -top };
            }
            whole.resize(len, BigInt::ZERO);
        }
        #[allow(unreachable_patterns, reason = "`Part` is exhaustive only inside the library")]
        _ => unimplemented!("the definition of {part:?}"),
    }
    whole
}

/// Arithmetic modulo a word. Operands need not be reduced.
#[derive(Clone, Copy)]
pub struct Modulo(pub u64);

impl Modulo {
    pub fn mul_add(self, a: u64, b: u64, addend: u64) -> u64 {
        ((u128::from(a) * u128::from(b) + u128::from(addend)) % u128::from(self.0)) as u64
    }

    pub fn mul(self, a: u64, b: u64) -> u64 {
        self.mul_add(a, b, 0)
    }

    pub fn pow(self, base: u64, exponent: u64) -> u64 {
        let bits = (0..64 - exponent.leading_zeros()).rev().map(|bit| exponent >> bit & 1 == 1);
        bits.fold(1, |power, bit| self.mul(self.mul(power, power), if bit { base } else { 1 }))
    }

    /// Returns `a` modulo `x^len - constant`. For a `len` of 1, that is its value at `constant`.
    pub fn remainder(self, a: &[u64], len: usize, constant: u64) -> Vec<u64> {
        let horner = |sum, &term| self.mul_add(sum, constant, term);
        (0..len).map(|i| a[i..].iter().step_by(len).rfold(0, horner)).collect()
    }

    /// Returns the product of `a` and `b`, with a zero on top.
    pub fn product(self, a: &[u64], b: &[u64]) -> Vec<u64> {
        let mut sums = vec![0; a.len() + b.len()];
        for (i, &x) in a.iter().enumerate() {
            sums[i..].iter_mut().zip(b).for_each(|(sum, &y)| *sum = self.mul_add(x, y, *sum));
        }
        sums
    }

    pub fn inverse(self, a: u64) -> Option<u64> {
        BigUint::from(a).modinv(&self.0.into())?.try_into().ok()
    }

    /// The residues up to the last that is not zero.
    pub fn trimmed(self, a: &[u64]) -> Vec<u64> {
        a[..a.iter().rposition(|term| term % self.0 != 0).map_or(0, |top| top + 1)]
            .iter()
            .map(|term| term % self.0)
            .collect()
    }

    /// Returns `a + factor b`, trimmed.
    pub fn sum(self, a: &[u64], factor: u64, b: &[u64]) -> Vec<u64> {
        let term = |i: usize| self.mul_add(factor, *b.get(i).unwrap_or(&0), *a.get(i).unwrap_or(&0));
        self.trimmed(&(0..a.len().max(b.len())).map(term).collect::<Vec<_>>())
    }

    /// Long division, unless the leading term of `b` is missing or is no unit.
    pub fn div_rem(self, a: &[u64], b: &[u64]) -> Option<(Vec<u64>, Vec<u64>)> {
        let (mut rest, b) = (self.trimmed(a), self.trimmed(b));
        let (scale, mut quotient) = (self.inverse(*b.last()?)?, vec![0; (rest.len() + 1).saturating_sub(b.len())]);
        for (degree, term) in quotient.iter_mut().enumerate().rev() {
            *term = self.mul(rest[degree + b.len() - 1], scale);
            rest[degree..].iter_mut().zip(&b).for_each(|(x, &y)| *x = self.mul_add(self.0 - *term, y, *x));
        }
        Some((quotient, self.trimmed(&rest)))
    }

    /// The monic divisor and the cofactors, by Euclid's method, unless that meets a leading term that is no unit.
    pub fn extended_gcd(self, a: &[u64], b: &[u64]) -> Option<[Vec<u64>; 3]> {
        let (mut row, mut next) = ([self.trimmed(a), vec![1], vec![]], [self.trimmed(b), vec![], vec![1]]);
        while !next[0].is_empty() {
            let quotient = if row[0].len() < next[0].len() { Vec::new() } else { self.div_rem(&row[0], &next[0])?.0 };
            let last = [0, 1, 2].map(|i| self.sum(&row[i], self.0 - 1, &self.product(&quotient, &next[i])));
            (row, next) = (next, last);
        }
        let scale = row[0].last().map_or(Some(0), |&leading| self.inverse(leading))?;
        Some(row.map(|terms| self.sum(&[], scale, &terms)))
    }

    /// A shortest recurrence, by Berlekamp and Massey's method, unless its length grows at a discrepancy that is no unit.
    pub fn recurrence(self, a: &[u64]) -> Option<Vec<u64>> {
        let (mut current, mut earlier, mut len) = (vec![1], vec![1], 0);
        for n in 0..a.len() {
            let discrepancy = current.iter().zip(a[..=n].iter().rev()).fold(0, |sum, (&x, &y)| self.mul_add(x, y, sum));
            earlier.insert(0, 0);
            let next = self.sum(&current, self.0 - discrepancy, &earlier);
            if discrepancy != 0 && 2 * len <= n {
                (earlier, len) = (self.sum(&[], self.inverse(discrepancy)?, &current), n + 1 - len);
            }
            current = next;
        }
        Some((1..=len).map(|i| self.mul(*current.get(i).unwrap_or(&0), self.0 - 1)).collect())
    }
}
