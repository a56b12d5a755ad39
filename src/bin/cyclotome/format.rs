//! Results as text.

use crate::Failure;
use clap::ValueEnum;
use cyclotome::Context;
use num_bigint::BigInt;

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// 4 3 5
    #[default]
    List,
    /// 4 + 3x + 5x^2
    Algebraic,
    /// A JSON array, of strings unless the radix is 10
    Json,
}

impl Format {
    /// Writes the one or two results of integer arithmetic.
    pub fn integers(self, context: &mut Context, values: &[BigInt], radix: u32) -> Result<String, Failure> {
        match (self, values) {
            (_, [value]) => self.number(context, value, radix),
            (Self::Json, _) => self.list(context, values, radix),
            _ => Self::List.list(context, values, radix),
        }
    }

    fn number(self, context: &mut Context, value: &BigInt, radix: u32) -> Result<String, Failure> {
        let digits = context.int_to_string(value, radix)?;
        Ok(if self == Self::Json && radix != 10 { format!("\"{digits}\"") } else { digits })
    }

    pub fn list(self, context: &mut Context, values: &[BigInt], radix: u32) -> Result<String, Failure> {
        let (open, separator, close) = match self {
            Self::List => ("", " ", ""),
            Self::Json => ("[", ", ", "]"),
            Self::Algebraic => return algebraic(context, values, radix),
        };
        let mut text = String::from(open);
        for (index, value) in values.iter().enumerate() {
            text += if index > 0 { separator } else { "" };
            text += &self.number(context, value, radix)?;
        }
        Ok(text + close)
    }
}

fn algebraic(context: &mut Context, coefficients: &[BigInt], radix: u32) -> Result<String, Failure> {
    if radix != 10 {
        return Err("--format algebraic is decimal, since digits could pass for x; drop --radix".into());
    }
    let mut text = String::new();
    for (degree, coefficient) in
        coefficients.iter().enumerate().filter(|(_, coefficient)| **coefficient != BigInt::ZERO)
    {
        let number = context.int_to_string(coefficient, radix)?;
        let digits = number.trim_start_matches('-');
        text += match (text.is_empty(), digits.len() < number.len()) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        text += if digits == "1" && degree > 0 { "" } else { digits };
        match degree {
            0 => {}
            1 => text += "x",
            _ => text += &format!("x^{degree}"),
        }
    }
    Ok(if text.is_empty() { "0".into() } else { text })
}
