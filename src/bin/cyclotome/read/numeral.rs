//! One integer.

use super::text::{Problem, Span, is_blank};

pub const MINUS_SIGNS: &str = "-\u{2212}\u{2013}";
pub const QUOTES: &str = "\"'\u{201c}\u{201d}\u{2018}\u{2019}";

/// An integer with at least one digit, all of them valid.
#[derive(Debug, PartialEq)]
pub struct Numeral {
    pub negative: bool,
    pub radix: u32,
    pub digits: String,
}

/// Takes a sign, if there is one. Returns whether it is a minus.
pub fn sign(span: &mut Span) -> Option<bool> {
    span.take(MINUS_SIGNS).map(|_| true).or_else(|| span.take("+").map(|_| false))
}

pub fn has_hex_prefix(text: &str) -> bool {
    matches!(text.as_bytes(), [b'0', b'x' | b'X', digit, ..] if digit.is_ascii_hexdigit() || *digit == b'_')
}

/// Explains what stands at the start of `rest`, where a digit should.
pub fn unexpected(rest: Span, radix: u32) -> Problem {
    let mut symbols = rest.text.chars();
    let cause = match (symbols.next(), symbols.next()) {
        (None, _) => "a number is missing here".into(),
        (Some('…'), _) | (Some('.'), Some('.')) => "digits are elided with '...'; give the whole value".into(),
        (Some('e' | 'E'), Some('+' | '-' | '0'..='9')) => {
            "scientific notation may have lost digits; write them all".into()
        }
        (Some(symbol), _) if radix == 16 => format!("{symbol:?} is not a hex digit"),
        (Some(symbol @ ('a'..='f' | 'A'..='F')), _) => {
            format!("{symbol:?} is not a decimal digit; hex needs the prefix 0x")
        }
        (Some(symbol), _) => format!("{symbol:?} is not a digit"),
    };
    rest.problem(0, cause)
}

/// Reads an integer that may be quoted, grouped, and wrapped over `lines`.
pub fn wrapped(lines: &[Span]) -> Result<Numeral, Problem> {
    let mut lines = lines.to_vec();
    let Some(last) = lines.last_mut() else { return Err(Problem { offset: 0, cause: "there is no number".into() }) };
    // A spreadsheet pads the row with empty cells. A single comma may be where a grouped number was cut off.
    let padded =
        last.text.ends_with(",,") || !last.text.trim_end_matches(',').contains(',') || last.text.starts_with('"');
    last.text = last.text.trim_end_matches(|symbol| is_blank(symbol) || symbol == ';' || (symbol == ',' && padded));
    if last.text.ends_with('\\') {
        return Err(last.problem(last.text.len() - 1, "the backslash promises another line; the number is cut off"));
    }
    if last.take_last(QUOTES).is_some() != lines[0].take(QUOTES).is_some() {
        return Err(lines[0].problem(0, "a quotation mark has no partner"));
    }
    for line in &mut lines {
        line.take_last("\\");
    }
    read(&lines)
}

/// Reads an integer whose digits may be grouped by blanks, underscores or thousands commas.
pub fn read(pieces: &[Span]) -> Result<Numeral, Problem> {
    let mut rest = pieces[0].trim();
    let negative = sign(&mut rest) == Some(true);
    rest = rest.trim();
    let radix = if has_hex_prefix(rest.text) { 16 } else { 10 };
    rest = rest.split_at(if radix == 16 { 2 } else { 0 }).1;
    let mut digits = String::with_capacity(pieces.iter().map(|piece| piece.text.len()).sum());
    // The last comma, and the digits before it.
    let (mut comma, mut later) = (None::<(Span, usize)>, pieces[1..].iter());
    let check_group = |comma: Option<(Span, usize)>, digits: &str| match comma {
        Some((comma, before))
            if radix == 16 || digits.len() != before + 3 || before == 0 || digits.starts_with('0') =>
        {
            Err(misplaced(comma))
        }
        _ => Ok(()),
    };
    loop {
        digits += rest.take_while(|symbol| symbol.is_digit(radix)).text;
        let here = rest;
        if rest.text.is_empty() {
            let Some(&next) = later.next() else { break };
            rest = next;
        } else if rest.take(",").is_some() {
            check_group(comma, &digits)?;
            if (comma.is_none() && digits.len() > 3) || rest.text.starts_with(is_blank) {
                return Err(misplaced(here));
            }
            comma = Some((here, digits.len()));
        } else if radix == 10 && !digits.is_empty() && rest.text.starts_with('.') && !rest.text.starts_with("..") {
            fraction(rest, &digits, comma.is_some())?;
            match later.next() {
                Some(next) => return Err(next.problem(0, "the number goes on after its decimal point")),
                None => break,
            }
        } else if rest.take_while(|symbol| is_blank(symbol) || symbol == '_').text.is_empty() {
            return Err(unexpected(rest, radix));
        }
    }
    check_group(comma, &digits)?;
    if digits.is_empty() { Err(unexpected(rest, radix)) } else { Ok(Numeral { negative, radix, digits }) }
}

fn misplaced(comma: Span) -> Problem {
    comma.problem(0, "this comma does not separate thousands; give one integer, without a decimal comma")
}

/// Accepts a point or comma followed by zeros, unless it could separate thousands.
pub fn fraction(point: Span, whole: &str, grouped: bool) -> Result<(), Problem> {
    let mut rest = point.split_at(1).1;
    let decimals = rest.take_while(|symbol| symbol.is_ascii_digit()).text;
    let thousands = decimals.len() == 3 && whole.len() <= 3 && !whole.starts_with('0') && !grouped;
    if rest.text.starts_with(['e', 'E', '…']) || rest.text.starts_with("..") {
        Err(unexpected(rest, 10))
    } else if thousands {
        Err(point.problem(
            0,
            format!(
                "{whole}{}{decimals} is ambiguous: the mark may be decimal or separate thousands; remove it",
                &point.text[..1]
            ),
        ))
    } else if decimals.bytes().any(|digit| digit != b'0') {
        Err(point.problem(0, "this is a fraction; only integers are exact here"))
    } else if !rest.text.is_empty() {
        Err(unexpected(rest, 10))
    } else {
        Ok(())
    }
}
