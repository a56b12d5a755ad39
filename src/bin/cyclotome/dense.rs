//! Polynomials as lists of coefficients, kept as words wherever they fit.

use crate::read::clean::Words;
use cyclotome::{Context, Error};
use num_bigint::{BigInt, Sign};

#[derive(PartialEq)]
pub enum Dense {
    Unsigned(Vec<u64>),
    Signed(Vec<i64>),
    Big(Vec<BigInt>),
}

impl From<Words> for Dense {
    fn from(words: Words) -> Self {
        match words {
            Words::Unsigned(words) => Self::Unsigned(words),
            Words::Signed(words) => Self::Signed(words),
        }
    }
}

impl From<Vec<BigInt>> for Dense {
    fn from(values: Vec<BigInt>) -> Self {
        let unsigned = || values.iter().map(|value| value.try_into().ok()).collect::<Option<_>>().map(Self::Unsigned);
        let signed = || values.iter().map(|value| value.try_into().ok()).collect::<Option<_>>().map(Self::Signed);
        unsigned().or_else(signed).unwrap_or(Self::Big(values))
    }
}

impl Dense {
    pub fn len(&self) -> usize {
        match self {
            Self::Unsigned(words) => words.len(),
            Self::Signed(words) => words.len(),
            Self::Big(values) => values.len(),
        }
    }

    pub fn nonzero_terms(&self) -> usize {
        match self {
            Self::Unsigned(words) => words.iter().filter(|&&word| word != 0).count(),
            Self::Signed(words) => words.iter().filter(|&&word| word != 0).count(),
            Self::Big(values) => values.iter().filter(|&value| *value != BigInt::ZERO).count(),
        }
    }

    pub fn nonzero_degrees(&self) -> impl Iterator<Item = usize> {
        (0..self.len()).filter(move |&degree| match self {
            Self::Unsigned(words) => words[degree] != 0,
            Self::Signed(words) => words[degree] != 0,
            Self::Big(values) => values[degree] != BigInt::ZERO,
        })
    }

    /// The bits of the largest magnitude.
    pub fn bits(&self) -> u64 {
        let all_bits = match self {
            Self::Unsigned(words) => words.iter().fold(0, |all, word| all | word),
            Self::Signed(words) => words.iter().fold(0, |all, word| all | word.unsigned_abs()),
            Self::Big(values) => return values.iter().map(BigInt::bits).max().unwrap_or(0),
        };
        (u64::BITS - all_bits.leading_zeros()).into()
    }

    /// Makes unsigned words signed, if they fit.
    pub fn prefer_signed(self) -> Self {
        match self {
            Self::Unsigned(words) if words.iter().all(|&word| word <= i64::MAX as u64) => {
                Self::Signed(bytemuck::cast_vec(words))
            }
            other => other,
        }
    }

    pub fn into_big(self) -> Vec<BigInt> {
        match self {
            Self::Unsigned(words) => words.into_iter().map(BigInt::from).collect(),
            Self::Signed(words) => words.into_iter().map(BigInt::from).collect(),
            Self::Big(values) => values,
        }
    }

    /// Reduces the coefficients modulo a positive word. `narrow` converts a residue.
    pub fn into_residues<W>(
        self,
        context: &mut Context,
        modulus: u64,
        narrow: impl Fn(u64) -> W,
    ) -> Result<Vec<W>, Error> {
        let reduce = |word: u64| if word < modulus { word } else { word % modulus };
        let signed = |word: i64| match reduce(word.unsigned_abs()) {
            rest if word < 0 && rest != 0 => modulus - rest,
            rest => rest,
        };
        Ok(match self {
            Self::Unsigned(words) => words.into_iter().map(reduce).map(narrow).collect(),
            Self::Signed(words) => words.into_iter().map(signed).map(narrow).collect(),
            Self::Big(values) => {
                let modulus = modulus.into();
                let word = |rest: BigInt| narrow(rest.iter_u64_digits().next().unwrap_or(0));
                values.iter().map(|value| residue(context, value, &modulus).map(word)).collect::<Result<_, _>>()?
            }
        })
    }
}

/// Returns `value` reduced to `0..modulus`.
pub fn residue(context: &mut Context, value: &BigInt, modulus: &BigInt) -> Result<BigInt, Error> {
    let (_, rest) = context.int_div_rem(value, modulus)?;
    Ok(if rest.sign() == Sign::Minus { rest + modulus } else { rest })
}
