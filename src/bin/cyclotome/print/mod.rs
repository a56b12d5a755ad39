//! Results as text, written in blocks as it is made.

mod digits;
mod number;

pub use number::{Number, Printable, is_short};

use clap::ValueEnum;
use std::fmt::Display;
use std::io::{self, Write};

/// The bytes that are written at a time: enough to make a system call cheap, and few enough to stay in the cache.
const BLOCK: usize = 1 << 16;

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

/// A finished result. All that could fail has been done, except for the writing.
pub type Answer = Box<dyn FnOnce(&mut Printer) -> io::Result<()>>;

pub fn answer(print: impl FnOnce(&mut Printer) -> io::Result<()> + 'static) -> Answer {
    Box::new(print)
}

pub struct Printer<'a> {
    out: &'a mut dyn Write,
    block: Vec<u8>,
    format: Format,
    radix: u32,
}

impl<'a> Printer<'a> {
    pub fn new(out: &'a mut dyn Write, format: Format, radix: u32) -> Self {
        Self { out, block: Vec::with_capacity(2 * BLOCK), format, radix }
    }

    /// Writes the answer and the end of its line.
    pub fn print(mut self, answer: Answer) -> io::Result<()> {
        answer(&mut self)?;
        self.block.push(b'\n');
        self.flush()
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.write_all(&self.block)?;
        self.block.clear();
        Ok(())
    }

    #[inline]
    fn flush_if_full(&mut self) -> io::Result<()> {
        if self.block.len() < BLOCK { Ok(()) } else { self.flush() }
    }

    /// Writes a text of any length, without copying a long one.
    pub fn text(&mut self, text: &str) -> io::Result<()> {
        if text.len() >= BLOCK {
            return self.flush().and_then(|()| self.out.write_all(text.as_bytes()));
        }
        self.block.extend_from_slice(text.as_bytes());
        self.flush_if_full()
    }

    #[inline]
    pub fn number(&mut self, number: Number) -> io::Result<()> {
        let quoted = self.format == Format::Json && self.radix != 10;
        if quoted {
            self.block.push(b'"');
        }
        if number.is_negative() {
            self.block.push(b'-');
        }
        number.print_magnitude(self)?;
        if quoted {
            self.block.push(b'"');
        }
        self.flush_if_full()
    }

    /// Writes numbers as a JSON array if that is the format, or else with spaces between them.
    pub fn row<'n>(&mut self, numbers: impl Iterator<Item = Number<'n>>) -> io::Result<()> {
        let json = self.format == Format::Json;
        self.block.extend(json.then_some(b'['));
        for (index, number) in numbers.enumerate() {
            if index > 0 {
                if json {
                    self.block.push(b',');
                }
                self.block.push(b' ');
            }
            self.number(number)?;
        }
        self.block.extend(json.then_some(b']'));
        Ok(())
    }

    /// Writes coefficients, from the constant term up, in any format.
    pub fn polynomial(&mut self, coefficients: &[impl Printable], variable: &str) -> io::Result<()> {
        let numbers = coefficients.iter().map(Printable::number);
        if self.format == Format::Algebraic { self.sum(numbers.enumerate(), variable) } else { self.row(numbers) }
    }

    /// Writes degrees and coefficients as `4 + 3x + 5x^2`.
    pub fn sum<'n, Degree: Display + PartialEq + From<u8>>(
        &mut self,
        terms: impl Iterator<Item = (Degree, Number<'n>)>,
        variable: &str,
    ) -> io::Result<()> {
        let mut is_first = true;
        for (degree, coefficient) in terms.filter(|(_, coefficient)| !coefficient.is_zero()) {
            self.text(match (std::mem::take(&mut is_first), coefficient.is_negative()) {
                (true, false) => "",
                (true, true) => "-",
                (false, false) => " + ",
                (false, true) => " - ",
            })?;
            if degree == 0.into() || !coefficient.is_unit() {
                coefficient.print_magnitude(self)?;
            }
            if degree == 1.into() {
                self.text(variable)?;
            } else if degree != 0.into() {
                write!(self.block, "{variable}^{degree}")?;
            }
        }
        if is_first { self.text("0") } else { Ok(()) }
    }
}
