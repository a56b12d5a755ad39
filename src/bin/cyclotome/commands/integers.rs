//! The commands on integers.

use super::Session;
use crate::arguments::Two;
use crate::print::{Answer, Printable, answer};
use crate::{Failure, capacity, operand};
use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use std::ffi::OsStr;

/// What computing and printing a number holds at once, in sizes of that number.
const WORKING_COPIES: f64 = 10.0;

impl Session<'_> {
    pub(super) fn mul(&mut self, operands: &Two) -> Result<Answer, Failure> {
        let a = self.operands.numeral("operand A", &operands.first.a)?;
        let b = self.operands.numeral("operand B", &operands.b)?;
        self.progress.stage("multiplying");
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

    pub(super) fn pow(&mut self, operands: &Two) -> Result<Answer, Failure> {
        let base = self.integer("operand A", &operands.first.a)?;
        let mut exponent = self.natural("operand B", &operands.b, "the exponent is negative; give 0 or more")?;
        if base.bits() <= 1 && exponent != BigInt::ZERO {
            exponent = BigInt::from(1 + exponent.is_even() as u8);
        } else if exponent != BigInt::ZERO {
            check_bits(log2(&base) * log2(&exponent).exp2())?;
        }
        self.progress.stage("multiplying");
        let power = self.context.int_pow(&base, exponent.try_into()?)?;
        self.one_integer(power)
    }

    pub(super) fn factorial(&mut self, operand: &OsStr) -> Result<Answer, Failure> {
        let n = self.natural("operand A", operand, "a negative number has no factorial")?;
        check_bits(log2(&n).exp2() * (log2(&n) - std::f64::consts::LOG2_E).max(0.0))?;
        self.progress.stage("multiplying");
        let factorial = self.context.int_factorial(n.try_into()?)?;
        self.one_integer(factorial)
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

fn log2(value: &BigInt) -> f64 {
    capacity::log2(value.magnitude())
}

fn check_bits(bits: f64) -> Result<(), String> {
    let digits = bits * std::f64::consts::LOG10_2;
    capacity::check(bits / 8.0 * WORKING_COPIES, || format!("a result of {} digits", capacity::roughly(digits)))
}
