//! Polynomials modulo any number, from num-bigint's arithmetic alone.

use num_bigint::BigUint;

pub type Terms = Vec<BigUint>;

/// Operands need not be reduced.
#[derive(Clone, Copy)]
pub struct Ring<'a>(pub &'a BigUint);

impl Ring<'_> {
    pub fn is_unit(self, value: &BigUint) -> bool {
        value.modinv(self.0).is_some()
    }

    /// Whether every positive integer below `bound` has an inverse.
    pub fn has_reciprocals(self, bound: usize) -> bool {
        (2..bound).all(|i| self.0 % i != BigUint::ZERO)
    }

    /// Exactly `len` residues.
    pub fn low(self, a: &[BigUint], len: usize) -> Terms {
        (0..len).map(|i| a.get(i).map_or(BigUint::ZERO, |term| term % self.0)).collect()
    }

    /// The residues up to the last that is not zero.
    pub fn trimmed(self, a: &[BigUint]) -> Terms {
        self.low(a, a.iter().rposition(|term| term % self.0 != BigUint::ZERO).map_or(0, |top| top + 1))
    }

    pub fn add(self, a: &[BigUint], b: &[BigUint]) -> Terms {
        (0..a.len().max(b.len())).map(|i| a.get(i).into_iter().chain(b.get(i)).sum::<BigUint>() % self.0).collect()
    }

    /// At most `len` terms of the product. It is that of the values at a power of two so large that no sum carries,
    /// which lets series of thousands of terms be checked.
    pub fn mul(self, a: &[BigUint], b: &[BigUint], len: usize) -> Terms {
        let slot = self.0.bits() as usize / 16 + 2;
        let [x, y] = [a, b].map(|terms| {
            let digits = |term: &BigUint| (term % self.0).to_u32_digits().into_iter().chain(std::iter::repeat(0));
            BigUint::new(terms.iter().take(len).flat_map(|term| digits(term).take(slot)).collect())
        });
        let sums: Terms = (x * y).to_u32_digits().chunks(slot).take(len).map(BigUint::from_slice).collect();
        self.low(&sums, if a.is_empty() || b.is_empty() { 0 } else { len.min(a.len() + b.len() - 1) })
    }

    /// Exactly `len` terms of the product.
    pub fn mul_low(self, a: &[BigUint], b: &[BigUint], len: usize) -> Terms {
        self.low(&self.mul(a, b, len), len)
    }

    pub fn pow(self, a: &[BigUint], exponent: u64, len: usize) -> Terms {
        (0..64 - exponent.leading_zeros()).rev().fold(self.low(&[1u8.into()], len), |power, bit| {
            let square = self.mul_low(&power, &power, len);
            if exponent >> bit & 1 == 1 { self.mul_low(&square, a, len) } else { square }
        })
    }

    /// Exactly `len` terms of `x` times the derivative.
    pub fn slope(self, a: &[BigUint], len: usize) -> Terms {
        self.low(&a.iter().enumerate().map(|(i, term)| term * i).collect::<Terms>(), len)
    }

    pub fn value(self, a: &[BigUint], point: &BigUint) -> BigUint {
        a.iter().rfold(BigUint::ZERO, |sum, term| (sum * point + term) % self.0)
    }

    /// Exactly `len` terms of `outer(inner)`, which is a polynomial in `inner^2` once its terms are joined in pairs.
    pub fn substitute(self, outer: &[BigUint], inner: &[BigUint], len: usize) -> Terms {
        let mut parts: Vec<Terms> = outer.chunks(1).map(|term| self.trimmed(term)).collect();
        let mut power = inner.to_vec();
        while parts.len() > 1 {
            let join = |pair: &[Terms]| match pair.get(1).filter(|high| !high.is_empty()) {
                Some(high) => self.add(&pair[0], &self.mul(high, &power, len)),
                None => pair[0].clone(),
            };
            parts = parts.chunks(2).map(join).collect();
            if parts.len() > 1 {
                power = self.mul(&power, &power, len);
            }
        }
        self.low(&parts.concat(), len)
    }
}
