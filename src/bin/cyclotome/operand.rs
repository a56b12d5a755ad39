//! Operands: where their text comes from, and the numbers that it stands for.

use crate::Failure;
use crate::dense::Dense;
use crate::progress::Progress;
use crate::read::{self, Body, Monomial, Origin, Problem, Reading, WrittenInteger, clean};
use crate::sparse::Sparse;
use cyclotome::{Context, Error, poly::Part};
use num_bigint::{BigInt, BigUint};
use std::ffi::OsStr;
use std::io::Read;
use std::path::Path;

pub struct Polynomial {
    pub coefficients: Coefficients,
    pub variable: Option<String>,
    /// The modulus that the text names.
    pub modulus: Option<BigInt>,
}

pub enum Coefficients {
    Dense(Dense),
    Sparse(Sparse),
}

impl Coefficients {
    pub fn len(&self) -> BigUint {
        match self {
            Self::Dense(dense) => dense.len().into(),
            Self::Sparse(sparse) => sparse.len.clone(),
        }
    }

    pub fn nonzero_terms(&self) -> usize {
        match self {
            Self::Dense(dense) => dense.nonzero_terms(),
            Self::Sparse(sparse) => sparse.terms.len(),
        }
    }

    pub fn into_dense(self) -> Result<Dense, String> {
        match self {
            Self::Dense(dense) => Ok(dense),
            Self::Sparse(sparse) => sparse.into_dense(),
        }
    }

    pub fn into_sparse(self) -> Sparse {
        match self {
            Self::Dense(dense) => dense.into(),
            Self::Sparse(sparse) => sparse,
        }
    }
}

pub struct Operands {
    progress: Progress,
    /// The radix of digits that have no prefix.
    radix: u32,
    stdin_taken: bool,
}

struct Loaded {
    /// What messages call the operand.
    name: String,
    bytes: Vec<u8>,
    /// Whether it came from a file or a pipe.
    saved: bool,
}

impl Operands {
    pub fn new(progress: Progress, radix: u32) -> Self {
        Self { progress, radix, stdin_taken: false }
    }

    pub fn numeral(&mut self, name: &str, operand: &OsStr) -> Result<WrittenInteger, Failure> {
        let loaded = self.load(name, operand)?;
        if self.radix != 10 {
            return self.read(loaded, false, read::integer);
        }
        clean::integer(loaded.bytes).or_else(|bytes| self.read(Loaded { bytes, ..loaded }, false, read::integer))
    }

    /// Terms are reduced as `part` asks while they are read. `flint` asks for FLINT's form of lists.
    pub fn polynomial(
        &mut self,
        context: &mut Context,
        name: &str,
        operand: &OsStr,
        part: Part,
        flint: bool,
    ) -> Result<Polynomial, Failure> {
        let loaded = self.load(name, operand)?;
        if !flint
            && self.radix == 10
            && let Some(words) = clean::list(&loaded.bytes)
        {
            return Ok(Polynomial { coefficients: Coefficients::Dense(words.into()), variable: None, modulus: None });
        }
        let names_a_file = !loaded.saved && Path::new(operand).is_file();
        let written = self.read(loaded, flint, read::polynomial)?;
        if names_a_file && written.variable.as_ref().is_some_and(|variable| variable != "x") {
            return Err(missing_sign(name, &operand.to_string_lossy()));
        }
        let coefficients = match written.body {
            Body::List(numerals) => {
                let values = numerals.into_iter().map(|numeral| value(context, &numeral));
                Coefficients::Dense(values.collect::<Result<Vec<_>, _>>()?.into())
            }
            Body::Terms(terms) => {
                let mut sparse = Sparse::default();
                for Monomial { degree, coefficient } in terms {
                    sparse.add(degree, value(context, &coefficient)?, part);
                }
                Coefficients::Sparse(sparse)
            }
        };
        let modulus = written.modulus.map(|modulus| value(context, &modulus)).transpose()?;
        Ok(Polynomial { coefficients, variable: written.variable, modulus })
    }

    fn load(&mut self, name: &str, operand: &OsStr) -> Result<Loaded, Failure> {
        let literal = operand
            .to_str()
            .ok_or_else(|| format!("{name}: the argument is not UTF-8; pass the file on standard input"))?;
        let loaded = if let Some(path) = literal.strip_prefix('@') {
            let name = format!("{name} ({})", on_one_line(path));
            let bytes = std::fs::read(path).map_err(|error| format!("{name}: {error}"))?;
            Loaded { name, bytes, saved: true }
        } else if literal != "-" {
            Loaded { name: name.into(), bytes: literal.into(), saved: false }
        } else if std::mem::replace(&mut self.stdin_taken, true) {
            return Err(format!("{name}: standard input can be only one operand; give the other as @FILE").into());
        } else {
            let (name, mut bytes) = (format!("{name} (standard input)"), Vec::new());
            std::io::stdin().read_to_end(&mut bytes).map_err(|error| format!("{name}: {error}"))?;
            Loaded { name, bytes, saved: true }
        };
        self.progress.stage("reading");
        Ok(loaded)
    }

    /// Runs a careful reader, and passes on its notes.
    fn read<T>(
        &self,
        Loaded { name, bytes, saved }: Loaded,
        flint: bool,
        reader: fn(&str, Origin) -> Result<Reading<T>, Problem>,
    ) -> Result<T, Failure> {
        let text = read::decode(bytes);
        let Reading { value, notes } =
            reader(&text, Origin { saved, flint, radix: self.radix }).map_err(|problem| {
                if !saved && looks_like_file(&text) {
                    return missing_sign(&name, &text);
                }
                format!("{name}, {}", problem.describe(&text)).into()
            })?;
        notes.iter().for_each(|note| self.progress.note(&format!("{name}: {note}")));
        Ok(value)
    }
}

pub fn value(context: &mut Context, numeral: &WrittenInteger) -> Result<BigInt, Error> {
    let magnitude: BigInt = context.int_parse(&numeral.digits, numeral.radix)?;
    Ok(if numeral.negative { -magnitude } else { magnitude })
}

fn on_one_line(path: &str) -> String {
    path.escape_debug().to_string().replace(r"\\", r"\")
}

fn looks_like_file(literal: &str) -> bool {
    let has_extension = literal.rsplit_once('.').is_some_and(|(_, extension)| {
        (2..=4).contains(&extension.len()) && extension.bytes().all(|byte| byte.is_ascii_alphabetic())
    });
    let has_folder = ["/", "./", "../", "~/"].iter().any(|folder| literal.starts_with(folder));
    // As in `data/a`, but not `x/y`, `n/a` or `theta/2`.
    let is_relative = literal.split_once('/').is_some_and(|(folder, rest)| {
        folder.chars().count() > 1 && [folder, rest].iter().all(|part| part.starts_with(char::is_alphabetic))
    }) && literal.chars().all(|symbol| symbol.is_alphanumeric() || "/_-.".contains(symbol));
    has_extension || has_folder || is_relative || Path::new(literal).is_file()
}

fn missing_sign(name: &str, path: &str) -> Failure {
    format!("{name}: {} looks like a file name; to read the file, put @ before its name", on_one_line(path)).into()
}
