//! The commands on integers.

use super::Session;
use crate::arguments::{Pow, Two};
use crate::decimal::Decimal;
use crate::print::{Answer, Number, Printable, answer};
use crate::{Failure, capacity, operand};
use cyclotome::Error;
use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use std::ffi::OsStr;

/// The peak memory of computing and printing a number, as a multiple of the number's size.
const WORKING_COPIES: f64 = 10.0;
/// From this many digits on, a power or a factorial that is printed in decimal is computed in decimal.
const DECIMAL_FROM_DIGITS: f64 = 10_000.0;

impl Session<'_> {
    pub(super) fn mul(&mut self, operands: &Two) -> Result<Answer, Failure> {
        let a = self.operands.numeral("operand A", &operands.first.a)?;
        let b = self.operands.numeral("operand B", &operands.b)?;
        self.progress.stage("multiplying");
        if [a.radix, b.radix, self.options.radix] == [10; 3] {
            // One string given twice is a square, which is cheaper.
            let second = if a.digits == b.digits { &a.digits } else { &b.digits };
            if let Some(digits) = within_limit(self.context.decimal_mul(&a.digits, second))? {
                let negative = a.negative != b.negative;
                return Ok(answer(move |printer| printer.number(Number::written(negative, &digits))));
            }
        }
        let [a, b] = [a, b].map(|numeral| operand::value(&mut self.context, &numeral));
        let product = self.context.int_mul(&a?, &b?)?;
        self.one_integer(product)
    }

    pub(super) fn div(&mut self, operands: &Two) -> Result<Answer, Failure> {
        let (a, b) = (self.integer("operand A", &operands.first.a)?, self.integer("operand B", &operands.b)?);
        if b == BigInt::ZERO {
            return Err("operand B: the divisor is zero".into());
        }
        self.progress.stage("dividing");
        let (quotient, remainder) = self.context.int_div_rem(&a, &b)?;
        let both = self.write_out([quotient, remainder])?;
        Ok(answer(move |printer| printer.row(both.iter().map(String::number))))
    }

    pub(super) fn sqrt(&mut self, operand: &OsStr) -> Result<Answer, Failure> {
        let a = self.natural("operand A", operand, "a negative number has no square root")?;
        self.progress.stage("taking the root");
        let root = self.context.int_sqrt(&a)?;
        self.one_integer(root)
    }

    pub(super) fn gcd(&mut self, operands: &Two) -> Result<Answer, Failure> {
        let (a, b) = (self.integer("operand A", &operands.first.a)?, self.integer("operand B", &operands.b)?);
        self.progress.stage("dividing");
        let divisor = self.context.int_gcd(&a, &b)?;
        self.one_integer(divisor)
    }

    pub(super) fn pow(&mut self, Pow { operands, modulus }: &Pow) -> Result<Answer, Failure> {
        let base = self.integer("operand A", &operands.first.a)?;
        let mut exponent = self.integer("operand B", &operands.b)?;
        if let Some(modulus) = modulus {
            let modulus = self.modulus(modulus)?;
            self.progress.stage("multiplying");
            let (base, exponent) = match exponent.sign() {
                Sign::Minus => (self.inverse(&base, &modulus)?, -exponent),
                _ => (base, exponent),
            };
            let residue = self.context.int_pow_mod(&base, &exponent, &modulus)?;
            return self.one_integer(residue);
        }
        if exponent.sign() == Sign::Minus {
            return Err("operand B: the exponent is negative; give 0 or more, or --mod for a modular inverse".into());
        }
        // Powers of 0, 1 and -1 depend only on the parity of a positive exponent, which may not fit a word.
        if base.bits() <= 1 && exponent != BigInt::ZERO {
            exponent = BigInt::from(1 + exponent.is_even() as u8);
        }
        let digits =
            if exponent == BigInt::ZERO { 1.0 } else { check_bits(log2(&base).max(0.0) * log2(&exponent).exp2())? };
        let exponent = u64::try_from(exponent)?;
        self.progress.stage("multiplying");
        if self.is_faster_in_decimal(digits)
            && let Some(power) = within_limit(Decimal::pow(&mut self.context, base.magnitude(), exponent))?
        {
            let negative = base.sign() == Sign::Minus && exponent.is_odd();
            return Ok(decimal(negative, power));
        }
        let power = self.context.int_pow(&base, exponent)?;
        self.one_integer(power)
    }

    pub(super) fn factorial(&mut self, operand: &OsStr) -> Result<Answer, Failure> {
        let n = self.natural("operand A", operand, "a negative number has no factorial")?;
        let digits = check_bits(log2(&n).exp2() * (log2(&n) - std::f64::consts::LOG2_E).max(0.0))?;
        self.progress.stage("multiplying");
        if self.is_faster_in_decimal(digits)
            && let Some(factorial) = within_limit(Decimal::factorial(&mut self.context, (&n).try_into()?))?
        {
            return Ok(decimal(false, factorial));
        }
        let factorial = self.context.int_factorial(n.try_into()?)?;
        self.one_integer(factorial)
    }

    /// Returns the inverse of `base`, or a failure that names the factor that it shares with `modulus`.
    fn inverse(&mut self, base: &BigInt, modulus: &BigInt) -> Result<BigInt, Failure> {
        if let Some(inverse) = self.context.int_inverse_mod(base, modulus)? {
            return Ok(inverse);
        }
        let (factor, radix) = (self.context.int_gcd(base, modulus)?, self.options.input_radix);
        let factor = self.context.int_to_string(&factor, radix)?;
        let in_radix = if radix == 10 { String::new() } else { format!(" (in radix {radix})") };
        let cause = format!("it shares the factor {factor}{in_radix} with the modulus");
        Err(format!("operand A has no inverse, which a negative exponent needs: {cause}").into())
    }

    fn is_faster_in_decimal(&self, digits: f64) -> bool {
        self.options.radix == 10 && digits > DECIMAL_FROM_DIGITS
    }

    fn natural(&mut self, name: &str, operand: &OsStr, if_negative: &str) -> Result<BigInt, Failure> {
        Some(self.integer(name, operand)?)
            .filter(|value| value.sign() != Sign::Minus)
            .ok_or_else(|| format!("{name}: {if_negative}").into())
    }

    fn one_integer(&mut self, value: BigInt) -> Result<Answer, Failure> {
        let written = self.write_out([value])?;
        Ok(answer(move |printer| printer.number(written[0].number())))
    }
}

/// Gives `None` if work in decimal exceeds the memory limit, since the same work in binary may fit.
fn within_limit<T>(result: Result<T, Error>) -> Result<Option<T>, Error> {
    match result {
        Err(Error::MemoryLimit { .. }) => Ok(None),
        result => result.map(Some),
    }
}

fn decimal(negative: bool, magnitude: Decimal) -> Answer {
    answer(move |printer| printer.number(Number::in_groups(negative, magnitude.groups())))
}

fn log2(value: &BigInt) -> f64 {
    capacity::log2(value.magnitude())
}

/// Returns the count of decimal digits in a result of `bits` bits. Fails if the result does not fit in memory.
fn check_bits(bits: f64) -> Result<f64, String> {
    let digits = bits * std::f64::consts::LOG10_2;
    capacity::check(bits / 8.0 * WORKING_COPIES, || format!("a result of {} digits", capacity::roughly(digits)))?;
    Ok(digits)
}
