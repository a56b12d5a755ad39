//! Polynomials written as `4 + 3x + 5x^2`.

use super::numeral::{self, Numeral, QUOTES, has_hex_prefix};
use super::text::{Problem, Span, is_blank};

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/// Whether some `x` is not that of a hex prefix.
pub fn has_variable(lines: &[Span]) -> bool {
    let is_prefix = |text: &str, index: usize| text[..index].ends_with('0') && has_hex_prefix(&text[index - 1..]);
    lines.iter().any(|line| line.text.match_indices(['x', 'X']).any(|(index, _)| !is_prefix(line.text, index)))
}

/// Reads degrees and coefficients. A line may end before or after any sign.
pub fn terms(lines: &[Span]) -> Result<Vec<(f64, Numeral)>, Problem> {
    let (mut terms, mut sign, mut lines) = (Vec::new(), None, lines.to_vec());
    if let Some(last) =
        lines.len().checked_sub(1).filter(|&last| lines[last].text.ends_with(|symbol| QUOTES.contains(symbol)))
    {
        lines[0].take(QUOTES).and_then(|_| lines[last].take_last(QUOTES));
    }
    for line in &lines {
        let mut rest = *line;
        rest.take_last("\\");
        rest = rest.trim();
        while !rest.text.is_empty() {
            if let Some(negative) = numeral::sign(&mut rest) {
                // Other programs print "+ -3x".
                if sign.replace(negative) == Some(true) {
                    return Err(rest.problem(0, "a sign follows a minus; write one sign"));
                }
            } else if sign.is_none() && !terms.is_empty() {
                return Err(unjoined(rest));
            } else {
                let (degree, coefficient) = term(&mut rest)?;
                terms.push((degree, Numeral { negative: sign.take() == Some(true), ..coefficient }));
            }
            rest = rest.trim();
        }
    }
    match lines.last() {
        Some(line) if sign.is_some() => Err(line.problem(line.text.len(), "a term is missing after the last sign")),
        _ => Ok(terms),
    }
}

fn unjoined(rest: Span) -> Problem {
    if rest.text.starts_with(|symbol: char| symbol.is_ascii_digit() || "xX".contains(symbol)) {
        return rest.problem(0, "terms need + or - between them, and a power needs ^");
    }
    numeral::unexpected(rest, 10)
}

fn term(rest: &mut Span) -> Result<(f64, Numeral), Problem> {
    let start = *rest;
    let radix = if has_hex_prefix(rest.text) { 16 } else { 10 };
    *rest = rest.split_at(if radix == 16 { 2 } else { 0 }).1;
    rest.take_while(|symbol| symbol.is_digit(radix) || "_.,".contains(symbol));
    let written = start.split_at(rest.offset - start.offset).0;
    if rest.text.starts_with(['e', 'E']) {
        return Err(numeral::unexpected(*rest, radix));
    }
    let coefficient = (!written.text.is_empty()).then(|| numeral::read(&[written])).transpose()?;
    rest.take_while(is_blank);
    let times = coefficient.is_some() && rest.take("*·×").is_some();
    rest.take_while(is_blank);
    match (rest.take("xX"), coefficient) {
        (Some(_), coefficient) => {
            Ok((degree(rest)?, coefficient.unwrap_or(Numeral { negative: false, radix, digits: "1".into() })))
        }
        (None, Some(coefficient)) if !times => Ok((0.0, coefficient)),
        (None, _) if times => Err(rest.problem(0, "x is missing after the multiplication sign")),
        (None, _) => Err(numeral::unexpected(*rest, radix)),
    }
}

/// Reads what follows an `x`.
fn degree(rest: &mut Span) -> Result<f64, Problem> {
    let raised = rest.take_while(|symbol| SUPERSCRIPTS.contains(symbol)).text;
    if !raised.is_empty() {
        let digits = raised.chars().filter_map(|symbol| SUPERSCRIPTS.chars().position(|digit| digit == symbol));
        return Ok(digits.fold(0.0, |degree, digit| 10.0 * degree + digit as f64));
    }
    rest.take_while(is_blank);
    if rest.text.starts_with("**") {
        *rest = rest.split_at(2).1;
    } else if rest.take("^").is_none() {
        return Ok(1.0);
    }
    rest.take_while(is_blank);
    let braced = rest.take("{").is_some();
    let digits = rest.take_while(|symbol| symbol.is_ascii_digit());
    digits
        .text
        .parse()
        .ok()
        .filter(|_| !braced || rest.take("}").is_some())
        .ok_or_else(|| digits.problem(0, "a power must be a whole number from 0 up"))
}
