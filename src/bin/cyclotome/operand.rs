//! Operands: where their text comes from, and the numbers that it stands for.

use crate::Failure;
use crate::capacity::{self, roughly};
use crate::progress::Progress;
use crate::read::{self, Numeral, Polynomial, Text};
use cyclotome::Context;
use num_bigint::BigInt;
use std::ffi::OsStr;
use std::io::Read;
use std::path::Path;

pub struct Operands {
    progress: Progress,
    stdin_taken: bool,
}

impl Operands {
    pub fn new(progress: Progress) -> Self {
        Self { progress, stdin_taken: false }
    }

    /// Returns the name that messages give the operand, its bytes, and whether it came from a file or a pipe.
    fn load(&mut self, name: &str, operand: &OsStr) -> Result<(String, Vec<u8>, bool), Failure> {
        let literal = operand
            .to_str()
            .ok_or_else(|| format!("{name}: the argument is not UTF-8; pass the file on standard input"))?;
        if let Some(path) = literal.strip_prefix('@') {
            let name = format!("{name} ({})", path.escape_debug().to_string().replace(r"\\", r"\"));
            let bytes = std::fs::read(path).map_err(|error| format!("{name}: {error}"))?;
            return Ok((name, bytes, true));
        }
        if literal != "-" {
            return Ok((name.into(), literal.into(), false));
        }
        if std::mem::replace(&mut self.stdin_taken, true) {
            return Err(format!("{name}: standard input can be only one operand; give the other as @FILE").into());
        }
        let (name, mut bytes) = (format!("{name} (standard input)"), Vec::new());
        std::io::stdin().read_to_end(&mut bytes).map_err(|error| format!("{name}: {error}"))?;
        Ok((name, bytes, true))
    }

    fn read<T>(
        &mut self,
        name: &str,
        operand: &OsStr,
        reader: fn(&mut Text) -> Result<T, read::Problem>,
    ) -> Result<T, Failure> {
        let (name, bytes, saved) = self.load(name, operand)?;
        self.progress.stage("reading");
        let decoded = read::decode(bytes);
        let mut text = Text::new(&decoded, saved);
        let value = reader(&mut text).map_err(|problem| {
            let forgot_sign = !saved && Path::new(operand).is_file();
            format!(
                "{name}, {}{}",
                text.describe(&problem),
                if forgot_sign { "; to read the file, put @ before its name" } else { "" }
            )
        })?;
        if let Some(title) = text.skipped_title() {
            self.progress.note(&format!("cyclotome: note: {name}: skipped the title {title:?}"));
        }
        Ok(value)
    }

    pub fn integer(&mut self, context: &mut Context, name: &str, operand: &OsStr) -> Result<BigInt, Failure> {
        value(context, &self.read(name, operand, read::integer)?)
    }

    pub fn polynomial(&mut self, context: &mut Context, name: &str, operand: &OsStr) -> Result<Vec<BigInt>, Failure> {
        let terms = match self.read(name, operand, read::polynomial)? {
            Polynomial::List(numerals) => return numerals.iter().map(|numeral| value(context, numeral)).collect(),
            Polynomial::Terms(terms) => terms,
        };
        let len = terms.iter().map(|&(degree, _)| degree + 1.0).fold(0.0, f64::max);
        check_terms(len).map_err(|refusal| format!("{name}: {refusal}"))?;
        let mut coefficients = vec![BigInt::ZERO; len as usize];
        for (degree, numeral) in terms {
            coefficients[degree as usize] += value(context, &numeral)?;
        }
        Ok(coefficients)
    }
}

fn value(context: &mut Context, numeral: &Numeral) -> Result<BigInt, Failure> {
    let magnitude: BigInt = context.int_parse(&numeral.digits, numeral.radix)?;
    Ok(if numeral.negative { -magnitude } else { magnitude })
}

pub fn check_terms(len: f64) -> Result<(), String> {
    capacity::check(len * 3.0 * size_of::<BigInt>() as f64, || format!("a polynomial of {} terms", roughly(len)))
}
