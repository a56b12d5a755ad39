//! Gives another big-integer type fast arithmetic, through `limbs`. `docs/back-end.md` walks through it.

use cyclotome::{Error, limbs};
use std::ops::{Div, Mul, Rem};
use std::{fmt, str::FromStr};

/// Limbs from the least significant up, without leading zeros.
#[derive(Clone, Debug, PartialEq)]
struct Natural(Vec<u64>);

impl Mul for &Natural {
    type Output = Natural;

    /// Of all results, only a product may have leading zeros.
    fn mul(self, other: Self) -> Natural {
        let mut product = limbs::mul(&self.0, &other.0);
        while product.pop_if(|top| *top == 0).is_some() {}
        Natural(product)
    }
}

impl Div for &Natural {
    type Output = Natural;

    fn div(self, other: Self) -> Natural {
        Natural(limbs::div(&self.0, &other.0))
    }
}

impl Rem for &Natural {
    type Output = Natural;

    fn rem(self, other: Self) -> Natural {
        Natural(limbs::rem(&self.0, &other.0))
    }
}

impl fmt::Display for Natural {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad_integral(true, "", &limbs::to_string(&self.0, 10))
    }
}

impl FromStr for Natural {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        limbs::parse(text, 10).map(Self)
    }
}

impl Natural {
    fn sqrt(&self) -> Self {
        Self(limbs::sqrt_rem(&self.0).0)
    }

    fn gcd(&self, other: &Self) -> Self {
        Self(limbs::gcd(&self.0, &other.0))
    }

    fn pow_mod(&self, exponent: &Self, modulus: &Self) -> Self {
        Self(limbs::pow_mod(&self.0, &exponent.0, &modulus.0))
    }
}

fn main() -> Result<(), Error> {
    // The greatest common divisor of numbers of m and of n ones has gcd(m, n) ones.
    let ones = |count| "1".repeat(count).parse::<Natural>();
    let (a, b) = (ones(300_000)?, ones(210_000)?);
    let common = a.gcd(&b);
    assert!(common == ones(30_000)? && &(&a / &common) * &common == a && (&b % &common).0.is_empty());

    // By Fermat's little theorem, a power by a prime changes nothing modulo that prime.
    let (three, prime) = (Natural(vec![3]), ones(1031)?);
    assert!(three.pow_mod(&prime, &prime) == three);

    let root = format!("2{}", "0".repeat(200_000)).parse::<Natural>()?.sqrt().to_string();
    println!("the square root of 2 to 100,000 places is 1.{}...{}", &root[1..21], &root[root.len() - 20..]);
    Ok(())
}
