//! Arithmetic beyond products: division, roots, text, common divisors, modular powers and residues.

use super::Case;
use crate::generator::oracle::natural;
use crate::generator::settings::{Promise, Settings};
use crate::generator::verdict::{Verdict, accepted, brief, same, same_items};
use crate::generator::words::draw_words;
use crate::generator::{Draws, Runner};
use cyclotome::{Context, Error, crt::Basis};
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use std::fmt;

#[derive(Clone, Copy, Debug)]
enum Operation {
    Divide,
    Root,
    HigherRoot,
    Text,
    Gcd,
    Inverse,
    Power,
    Residues,
}

impl Operation {
    /// The oracles are quadratic, or worse.
    fn most_limbs(self) -> usize {
        match self {
            Self::Divide | Self::Root | Self::Text => 2500,
            Self::Gcd | Self::Inverse | Self::Power | Self::HigherRoot => 300,
            Self::Residues => 150,
        }
    }
}

/// How the operands depend on each other.
#[derive(Clone, Copy)]
enum Relation {
    Independent,
    Equal,
    Multiple,
    CommonFactor,
    /// The first is next to the square of the second.
    Square,
    /// The first is next to a perfect power, whose degree is the radix.
    PerfectPower,
    /// Each has many factors 2.
    Dyadic,
    /// The first is next to a power of the radix.
    PowerOfRadix,
    Fibonacci,
    HugeQuotients,
}

struct Arithmetic {
    operation: Operation,
    a: BigInt,
    b: BigInt,
    exponent: BigInt,
    radix: u32,
    leading_zeros: usize,
    settings: Settings,
}

/// Draws a number of up to `len` limbs, which is often zero, one, or next to a power of two.
pub fn draw_natural(draws: &mut Draws, len: usize) -> BigUint {
    let (words, shift) = (natural(&draw_words(draws, len, u64::MAX)), draws.up_to(63));
    let near_power = (BigUint::from(1u8) << (64 * len).saturating_sub(shift + 1)) + draws.up_to(2) - 1u8;
    match draws.up_to(9) {
        0 => len.min(1).into(),
        1 | 2 => near_power,
        3 => words << shift,
        _ => words >> shift,
    }
}

/// Returns numbers of about `len` limbs for which Euclid's algorithm finds the quotients that `next` gives.
fn with_quotients(len: usize, mut next: impl FnMut() -> BigUint) -> [BigUint; 2] {
    let (mut a, mut b) = (BigUint::from(1u8), BigUint::ZERO);
    while a.bits() < 64 * len.min(400) as u64 {
        (a, b) = (next() * &a + b, a);
    }
    [a, b]
}

pub fn draw(draws: &mut Draws, routes: &[&'static str]) -> Box<dyn Case> {
    use {Operation::*, Relation::*};
    let operation = draws.pick(&[Divide, Divide, Root, HigherRoot, Text, Gcd, Gcd, Inverse, Power, Residues]);
    let a_len = draws.length(operation.most_limbs());
    let lens = [a_len, draws.length_near(&[a_len, a_len / 2], operation.most_limbs())];
    let ([a, b], exponent) = (lens.map(|len| draw_natural(draws, len)), draws.log_uniform(3));
    let (exponent, radix) =
        (draw_natural(draws, exponent), if draws.one_in(2) { 2 + draws.up_to(34) as u32 } else { 10 });
    let (nudge, mut entropy) = (draws.up_to(2), draws.entropy());
    let relations = [
        Independent,
        Independent,
        Independent,
        Equal,
        Multiple,
        CommonFactor,
        Square,
        PerfectPower,
        Dyadic,
        PowerOfRadix,
        Fibonacci,
        HugeQuotients,
    ];
    let relation = draws.pick(&relations);
    let mut operands = match if matches!(operation, HigherRoot) && draws.one_in(2) { PerfectPower } else { relation } {
        Independent => [a, b],
        Equal => [a.clone(), a],
        Multiple => [(a * &b + nudge).max(1u8.into()) - 1u8, b],
        PerfectPower => [((&a >> (a.bits() - a.bits() / u64::from(radix))) + 1u8).pow(radix) + nudge - 1u8, b],
        Dyadic => [a, b].map(|value| value << entropy.below(64 * a_len + 200)),
        CommonFactor => [&a * &b, (a + 1u8 + nudge) * b],
        Square => [(&b + 1u8).pow(2) + nudge - 1u8, b],
        PowerOfRadix => [BigUint::from(radix).pow((a.bits() / 4) as u32) + nudge - 1u8, b],
        Fibonacci => with_quotients(a_len, || 1u8.into()),
        HugeQuotients => with_quotients(a_len, || {
            let bits = [0, 0, entropy.below(130), entropy.below(16 * a_len + 1)][entropy.below(4)];
            (BigUint::from(1u8) << bits) + entropy.below(3)
        }),
    };
    if draws.one_in(5) {
        operands.reverse();
    }
    let [a, b] = operands.map(|value| BigInt::from(value) * draws.pick(&[1, -1]));
    // Few cases are long enough to choose sums of transforms, and only the half-gcd has them.
    let is_useful =
        |route: &&str| route.starts_with(if matches!(operation, Gcd | Inverse) { "limbs: sums" } else { "limbs" });
    let routes: Vec<_> = routes.iter().copied().filter(is_useful).collect();
    let (leading_zeros, settings) = (draws.up_to(2), Settings::draw(draws, &routes, lens));
    Box::new(Arithmetic { operation, a, b, exponent: exponent.into(), radix, leading_zeros, settings })
}

fn same_limbs(what: &str, found: &[u64], expected: &BigInt) -> Verdict {
    same_items(what, found, &expected.magnitude().to_u64_digits())
}

fn same_integer(what: &str, found: &BigInt, expected: &BigInt) -> Verdict {
    same_limbs(what, &found.magnitude().to_u64_digits(), expected)?;
    same(&format!("the sign of {what}"), found.sign(), expected.sign())
}

impl Arithmetic {
    fn limbs(&self, value: &BigInt) -> Vec<u64> {
        value.iter_u64_digits().chain(vec![0; self.leading_zeros]).collect()
    }

    fn run<T>(&self, runner: &mut Runner, call: impl FnMut(&mut Context) -> Result<T, Error>) -> Verdict<T> {
        accepted(self.settings.run(runner, Promise::EachStep, call)?)
    }

    fn check_division(&self, runner: &mut Runner) -> Verdict {
        let Self { a, b, .. } = self;
        let (quotient, remainder) = a.div_rem(b);
        let found = self.run(runner, |context| context.limbs_div_rem(&self.limbs(a), &self.limbs(b)))?;
        same_limbs("the quotient", &found.0, &quotient)?;
        same_limbs("the remainder", &found.1, &remainder)?;
        let (x, y) = (self.limbs(a), self.limbs(b));
        same_limbs("`div`", &self.run(runner, |context| context.limbs_div(&x, &y))?, &quotient)?;
        same_limbs("`rem`", &self.run(runner, |context| context.limbs_rem(&x, &y))?, &remainder)?;
        let rounded = self.run(runner, |context| context.limbs_div_exact(&x, &y))?;
        if remainder == BigInt::ZERO || rounded != (quotient.magnitude() + 1u8).to_u64_digits() {
            same_limbs("`div_exact`", &rounded, &quotient)?;
        }
        let divisor = accepted(self.settings.unlimited_context().limbs_divisor(&y))?;
        same("the kept division", self.run(runner, |context| context.limbs_div_rem_by(&x, &divisor))? == found, true)?;
        same_limbs("the kept remainder", &self.run(runner, |context| context.limbs_rem_by(&x, &divisor))?, &remainder)?;
        let found = self.run(runner, |context| context.int_div_rem(a, b))?;
        same_integer("the quotient", &found.0, &quotient)?;
        same_integer("the remainder", &found.1, &remainder)
    }

    fn check_root(&self, runner: &mut Runner) -> Verdict {
        let a = self.a.magnitude();
        let root = self.run(runner, |context| context.int_sqrt(a))?;
        let remainder = BigInt::from(a.clone()) - BigInt::from(root.pow(2));
        same("0 <= a - root^2 <= 2 root", (BigInt::ZERO..=(&root * 2u8).into()).contains(&remainder), true)?;
        let found = self.run(runner, |context| context.limbs_sqrt_rem(&self.limbs(&self.a)))?;
        same_limbs("the root", &found.0, &root.into())?;
        same_limbs("the remainder", &found.1, &remainder)
    }

    /// The degree is the radix, or now and then nearly the count of bits. Powers and products are checked on the way.
    fn check_higher_root(&self, runner: &mut Runner) -> Verdict {
        let degree = if self.radix == 36 { (self.a.bits() as u32 / 3).max(1) } else { self.radix };
        let limbs = self.run(runner, |context| context.limbs_root(&self.limbs(&self.a), degree))?;
        let (root, a) = (natural(&limbs), self.a.magnitude());
        let power = BigInt::from(root.pow(degree));
        same("root^k <= a < (root + 1)^k", power.magnitude() <= a && *a < (&root + 1u8).pow(degree), true)?;
        same_limbs("the power", &self.run(runner, |context| context.limbs_pow(&limbs, degree.into()))?, &power)?;
        let factors = || std::iter::repeat_n(&limbs, degree as usize);
        same_limbs("the product", &self.run(runner, |context| context.limbs_product(factors()))?, &power)?;
        match self.settings.run(runner, Promise::EachStep, |context| context.int_root(&self.a, degree))? {
            found if self.a < BigInt::ZERO && degree % 2 == 0 => {
                same("the error", found.err(), Some(Error::NegativeRoot))
            }
            found => same_limbs("the root", &limbs, &accepted(found.clone())?).and(same_integer(
                "the signed root",
                &accepted(found)?,
                &BigInt::from_biguint(self.a.sign(), root),
            )),
        }
    }

    fn check_text(&self, runner: &mut Runner) -> Verdict {
        let (a, radix) = (&self.a, self.radix);
        let text = a.to_str_radix(radix);
        let digits = text.trim_start_matches('-');
        let found = self.run(runner, |context| context.int_to_string(a, radix))?;
        same_items("the text", found.as_bytes(), text.as_bytes())?;
        let found = self.run(runner, |context| context.limbs_to_string(&self.limbs(a), radix))?;
        same_items("the digits", found.as_bytes(), digits.as_bytes())?;
        same_integer("the value", &self.run(runner, |context| context.int_parse(&text, radix))?, a)?;
        same_limbs("the magnitude", &self.run(runner, |context| context.limbs_parse(digits, radix))?, a)
    }

    fn check_gcd(&self, runner: &mut Runner) -> Verdict {
        let Self { a, b, .. } = self;
        let (found, expected) = (self.run(runner, |context| context.int_extended_gcd(a, b))?, a.extended_gcd(b));
        same_integer("the extended gcd", &found.gcd, &expected.gcd)?;
        same_integer("x", &found.x, &expected.x)?;
        same_integer("y", &found.y, &expected.y)?;
        let found = self.run(runner, |context| context.limbs_extended_gcd(&self.limbs(a), &self.limbs(b)))?;
        let term = |value: &BigInt, cofactor, negative| {
            BigInt::from(value.magnitude() * natural(cofactor)) * if negative { -1 } else { 1 }
        };
        same_limbs("the gcd on limbs", &found.gcd, &expected.gcd)?;
        same_integer(
            "a x + b y",
            &(term(a, &found.x, found.x_negative) + term(b, &found.y, found.y_negative)),
            &expected.gcd,
        )?;
        let found = self.run(runner, |context| context.limbs_gcd(&self.limbs(a), &self.limbs(b)))?;
        same_limbs("the gcd", &found, &expected.gcd)
    }

    fn check_inverse(&self, runner: &mut Runner) -> Verdict {
        let Self { a, b, .. } = self;
        // `modinv` is cubic, so long operands take their inverse from Euclid's cofactor.
        let from_cofactor = || Some(a.extended_gcd(b)).filter(|it| it.gcd == 1.into()).map(|it| it.x.mod_floor(b));
        let expected = if b.bits() < 2000 { a.modinv(b) } else { from_cofactor() };
        match (self.run(runner, |context| context.int_inverse_mod(a, b))?, expected) {
            (Some(found), Some(expected)) => same_integer("the inverse", &found, &expected),
            (found, expected) => same("whether there is an inverse", found.is_some(), expected.is_some()),
        }
    }

    fn check_power(&self, runner: &mut Runner) -> Verdict {
        let Self { a, b, exponent, .. } = self;
        let found = self.run(runner, |context| context.int_pow_mod(a, exponent, b))?;
        same_integer("the power", &found, &a.modpow(exponent, b))
    }

    /// Splits `a` by moduli that are made from the limbs of `b`, each lowered until it is coprime to those before it.
    fn check_residues(&self) -> Verdict {
        let (mut moduli, mut product) = (Vec::new(), BigInt::from(1));
        for limb in self.b.iter_u64_digits() {
            let coprime = |modulus: &u64| u64::try_from(&product % modulus).is_ok_and(|rest| rest.gcd(modulus) == 1);
            let modulus = (1..=limb).rev().find(coprime).unwrap_or(1);
            moduli.push(modulus);
            product *= modulus;
        }
        let basis = accepted(Basis::new(&moduli))?;
        let residues = basis.split(&self.a);
        let expected: Vec<_> = moduli.iter().map(|&modulus| self.a.mod_floor(&modulus.into())).collect();
        same_items("the residues", &residues.iter().map(|&residue| residue.into()).collect::<Vec<_>>(), &expected)?;
        same_integer("the rebuilt value", &accepted(basis.reconstruct(&residues))?, &self.a.mod_floor(&product))
    }
}

impl Case for Arithmetic {
    fn check(&self, runner: &mut Runner) -> Verdict {
        let Self { a, b, exponent, .. } = self;
        let (zero, context) = (*b == BigInt::ZERO, &mut self.settings.unlimited_context());
        let refused = |error, expected| same("the error", error, Some(expected));
        match self.operation {
            Operation::Divide if zero => refused(context.int_div_rem(a, b).err(), Error::DivisionByZero),
            Operation::Inverse if zero => refused(context.int_inverse_mod(a, b).err(), Error::ModulusNotPositive),
            Operation::Power if zero => refused(context.int_pow_mod(a, exponent, b).err(), Error::ModulusNotPositive),
            Operation::Divide => self.check_division(runner),
            Operation::Root => self.check_root(runner),
            Operation::HigherRoot => self.check_higher_root(runner),
            Operation::Text => self.check_text(runner),
            Operation::Gcd => self.check_gcd(runner),
            Operation::Inverse => self.check_inverse(runner),
            Operation::Power => self.check_power(runner),
            Operation::Residues => self.check_residues(),
        }
    }
}

impl fmt::Display for Arithmetic {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(formatter, "{:?}, in radix {}", self.operation, self.radix)?;
        for (name, value) in [("a", &self.a), ("b", &self.b), ("exponent", &self.exponent)] {
            writeln!(formatter, "  {name} = {:?} {}", value.sign(), brief(&self.limbs(value)))?;
        }
        write!(formatter, "  {:?}", self.settings)
    }
}
