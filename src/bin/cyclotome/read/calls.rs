//! What other programs print around values: `array([...], dtype=int64)`, `Poly(..., x, modulus=7)`, `Mod(3, 7)`.
//!
//! All of a call but its first argument is overwritten with spaces, so that every position in the text stays the same.

use super::numeral::QUOTES;
use super::text::{Problem, Span, Text};
use super::{title, variable};
use std::borrow::Cow;
use std::ops::Range;

pub struct Unwrapped<'a> {
    pub text: Cow<'a, str>,
    /// The moduli that calls name, each a run of decimal digits.
    pub moduli: Vec<Span<'a>>,
    /// The variable that a call names.
    pub declared: Option<Span<'a>>,
    /// Whether a list would start with the highest power.
    pub descending: bool,
}

pub fn unwrap(whole: &str) -> Result<Unwrapped<'_>, Problem> {
    let mut unwrapped = Unwrapped { text: whole.into(), moduli: Vec::new(), declared: None, descending: false };
    if whole.contains('(') {
        let lines = Text::new(whole, false).lines;
        unwrapped.outer_call(whole, &lines)?;
        for line in lines {
            line.text.match_indices('(').for_each(|(index, _)| unwrapped.scalar_call(line, index));
        }
    }
    Ok(unwrapped)
}

impl<'a> Unwrapped<'a> {
    fn erase(&mut self, range: Range<usize>) {
        let spaces = " ".repeat(range.len());
        self.text.to_mut().replace_range(range, &spaces);
    }

    /// Unwraps a call around the whole polynomial.
    fn outer_call(&mut self, whole: &'a str, lines: &[Span<'a>]) -> Result<(), Problem> {
        for (index, line) in lines.iter().enumerate().take(title::MOST_LINES + 1) {
            let Some((name, _)) = line.text.split_once('(') else { continue };
            let descending = match without_module(name) {
                "array" => false,
                "Poly" | "poly1d" => true,
                _ => continue,
            };
            let Some(marks) = argument_marks(&lines[index..]) else { continue };
            for pair in marks[1..].windows(2) {
                self.option(Span { text: &whole[pair[0] + 1..pair[1]], offset: pair[0] + 1 }.trim())?;
            }
            self.descending = descending;
            self.erase(line.offset..marks[0] + 1);
            self.erase(marks[1]..lines[lines.len() - 1].end());
            break;
        }
        Ok(())
    }

    /// Records the variable or the modulus that a later argument of the outer call names.
    fn option(&mut self, argument: Span<'a>) -> Result<(), Problem> {
        let Some((key, _)) = argument.text.split_once('=') else {
            return match (variable::name(&mut { argument }), self.declared) {
                _ if argument.text.is_empty() => Ok(()),
                (Some(name), None) if name.text == argument.text => {
                    self.declared = Some(name);
                    Ok(())
                }
                (Some(name), Some(first)) => Err(variable::second(first, name)),
                _ => Err(argument.problem(0, "this argument is not understood; keep one list or one polynomial")),
            };
        };
        let mut value = argument.split_at(key.len() + 1).1.trim();
        value.take(QUOTES).and_then(|_| value.take_last(QUOTES));
        let modulus = match key.trim() {
            "modulus" => value,
            "domain" if value.text.starts_with("GF(") || value.text.starts_with("FF(") => {
                value.take_last(")");
                value.split_at("GF(".len()).1
            }
            "domain" | "dtype" | "shape" | "symmetric" => return Ok(()),
            _ => return Err(argument.problem(0, "this option is not understood; remove it if it changes no value")),
        };
        if !modulus.is_digits() {
            return Err(modulus.problem(0, "a modulus must be a positive decimal integer"));
        }
        self.moduli.push(modulus);
        Ok(())
    }

    /// Unwraps a call around one number, if the bracket at `index` of `line` opens one.
    fn scalar_call(&mut self, line: Span<'a>, index: usize) {
        let (before, mut rest) = line.split_at(index);
        let start = before.text.trim_end_matches(|symbol: char| symbol.is_alphanumeric() || symbol == '.').len();
        let name = before.split_at(start).1;
        rest.take("(");
        let mut value = rest.take_while(|symbol| !",()".contains(symbol)).trim();
        let modulus = rest.take(",").map(|_| rest.take_while(|symbol| !",()".contains(symbol)).trim());
        let kept = value.offset..value.end();
        value.take("-");
        let is_number = value.is_digits() || value.text.strip_suffix(".0").is_some_and(|whole| !whole.contains(' '));
        let is_known = match (without_module(name.text).trim_end_matches(char::is_numeric), modulus) {
            ("Mod", Some(modulus)) => modulus.is_digits(),
            (name, None) => name == "float" || makes_an_integer(name),
            _ => false,
        };
        if is_number && is_known && rest.take(")").is_some() {
            self.moduli.extend(modulus);
            self.erase(name.offset..kept.start);
            self.erase(kept.end..rest.offset);
        }
    }
}

/// Whether a call of `name` on one integer stands for that integer.
pub fn makes_an_integer(name: &str) -> bool {
    let name = without_module(name).trim_end_matches(char::is_numeric);
    matches!(name, "int" | "uint" | "mpz" | "fmpz" | "Integer" | "BigInt" | "ZZ")
}

fn without_module(name: &str) -> &str {
    ["np.", "numpy.", "sp.", "sympy.", "gmpy2."].iter().find_map(|module| name.strip_prefix(module)).unwrap_or(name)
}

/// The offsets of the first call's opening bracket, the commas between its arguments, and its closing bracket.
///
/// Returns `None` unless the call ends the text.
fn argument_marks(lines: &[Span]) -> Option<Vec<usize>> {
    let mut symbols =
        lines.iter().flat_map(|line| line.text.char_indices().map(|(index, symbol)| (line.offset + index, symbol)));
    let (mut marks, mut depth) = (vec![symbols.find(|&(_, symbol)| symbol == '(')?.0], 1);
    while depth > 0 {
        let (offset, symbol) = symbols.next()?;
        depth += i32::from("([{".contains(symbol)) - i32::from(")]}".contains(symbol));
        if depth == 0 || (depth == 1 && symbol == ',') {
            marks.push(offset);
        }
    }
    symbols.all(|(_, symbol)| symbol == ';').then_some(marks)
}
