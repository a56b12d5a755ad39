//! The sign, prefix and digits of one integer.

use super::text::{Problem, Span, is_blank};

pub const MINUS_SIGNS: &str = "-\u{2212}\u{2013}";
pub const QUOTES: &str = "\"'\u{201c}\u{201d}\u{2018}\u{2019}";
pub const SPREADSHEET_ERRORS: [&str; 6] = ["#N/A", "#VALUE!", "#NUM!", "#REF!", "#DIV/0!", "#NAME?"];
const LOST_DIGITS: &str =
    "scientific notation may have lost digits, since those written do not reach the units; write them all";
const HEX_ADVICE: &str = "hex needs the prefix 0x, or --input-radix 16";
const FRACTION: &str = "this is a fraction; only integers are exact here";

/// An integer with at least one digit, all of them valid.
#[derive(Debug, PartialEq)]
pub struct WrittenInteger {
    pub negative: bool,
    pub radix: u32,
    pub digits: String,
}

/// Takes a sign, if there is one. Returns whether it is a minus.
pub fn sign(span: &mut Span) -> Option<bool> {
    span.take(MINUS_SIGNS).map(|_| true).or_else(|| span.take("+").map(|_| false))
}

/// Drops the quote and the sign before the digits.
pub fn without_sign(word: &str) -> &str {
    word.trim_start_matches(|symbol: char| !symbol.is_ascii_alphanumeric() && symbol != '_')
}

/// The radix that a leading `0x`, `0o` or `0b` stands for.
///
/// Numbers without a prefix are in `radix`. If `x`, `o` or `b` is a digit there, it makes no prefix: `0b12` is hex.
pub fn radix_prefix(text: &str, radix: u32) -> Option<u32> {
    match text.as_bytes() {
        [b'0', letter, ..] if char::from(*letter).is_digit(radix) => None,
        [b'0', b'x' | b'X', digit, ..] if digit.is_ascii_hexdigit() || *digit == b'_' => Some(16),
        [b'0', b'o' | b'O', b'0'..=b'9' | b'_', ..] => Some(8),
        [b'0', b'b' | b'B', b'0'..=b'9' | b'_', ..] => Some(2),
        _ => None,
    }
}

/// Whether `word` is what some program writes where it has no number.
pub fn is_missing_value(word: &str) -> bool {
    let words = ["nan", "na", "n/a", "<na>", "null", "none", "inf", "infinity", "?"];
    words.iter().chain(&SPREADSHEET_ERRORS).any(|missing| word.eq_ignore_ascii_case(missing))
}

/// Explains what stands at the start of `rest`, where a digit should.
pub fn unexpected(rest: Span, radix: u32) -> Problem {
    let word = rest.text.split(|symbol| is_blank(symbol) || ",;".contains(symbol)).next().unwrap_or_default();
    let mut symbols = rest.text.chars();
    let cause = match (symbols.next(), symbols.next()) {
        (None, _) => "a number is missing here".into(),
        _ if is_missing_value(word) => format!("{word} marks a missing value; put a number in its place"),
        (Some('…'), _) | (Some('.'), Some('.')) => "digits are elided with '...'; give the whole value".into(),
        (Some('/' | '⁄' | '÷' | '¼'..='¾'), _) | (Some('.'), Some('0'..='9')) => FRACTION.into(),
        (Some('^' | '*' | '×' | '!'), _) => "an expression is not evaluated; use mul, pow or factorial for it".into(),
        (Some('('), Some('0'..='9')) if word.ends_with(')') => {
            "brackets around a number may mean that it is negative; remove them, and write any sign".into()
        }
        (Some('-' | '+'), _) => "a sign belongs before the digits, and only once".into(),
        (Some('(' | '[' | '{'), _) => "brackets do not belong in an integer; for a list, use poly".into(),
        (Some(symbol), _) if radix != 10 => {
            let digit = match radix {
                2 => "a binary digit".into(),
                8 => "an octal digit".into(),
                16 => "a hex digit".into(),
                _ => format!("a digit in radix {radix}"),
            };
            format!("{symbol:?} is not {digit}")
        }
        _ if word.len() > 2
            && word.chars().all(char::is_alphabetic)
            && !word.chars().all(|x| x.is_ascii_hexdigit()) =>
        {
            format!("there is the word {:?} in place of a number", word.chars().take(30).collect::<String>())
        }
        (Some(symbol @ ('a'..='f' | 'A'..='F')), _) => {
            format!("{symbol:?} is not a decimal digit; {HEX_ADVICE}")
        }
        (Some(symbol), _) => format!("{symbol:?} is not a digit"),
    };
    rest.problem(0, cause)
}

/// Reads an integer that may be quoted, grouped, and wrapped over `lines`.
pub fn wrapped(lines: &[Span], radix: u32) -> Result<WrittenInteger, Problem> {
    let mut lines = lines.to_vec();
    let Some(last) = lines.last_mut() else { return Err(Problem { offset: 0, cause: "there is no number".into() }) };
    // Final commas are a spreadsheet's empty cells, except in `1,234,`, which may be a number that was cut off.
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
    read(&lines, radix)
}

/// Reads an integer whose digits may be grouped by blanks, underscores or thousands commas.
///
/// The digits run on through all `pieces`, and are in `radix` unless they have a prefix.
pub fn read(pieces: &[Span], radix: u32) -> Result<WrittenInteger, Problem> {
    let mut rest = pieces[0].trim();
    let negative = sign(&mut rest) == Some(true);
    rest = rest.trim();
    let prefix = radix_prefix(rest.text, radix);
    let radix = prefix.unwrap_or(radix);
    rest = rest.split_at(if prefix.is_some() { 2 } else { 0 }).1;
    let mut digits = String::with_capacity(pieces.iter().map(|piece| piece.text.len()).sum());
    // `comma` is the latest comma, with the count of the digits before it.
    let (mut comma, mut later) = (None::<(Span, usize)>, pieces[1..].iter());
    let check_group = |comma: Option<(Span, usize)>, digits: &str| match comma {
        Some((comma, before))
            if radix != 10 || digits.len() != before + 3 || before == 0 || digits.starts_with('0') =>
        {
            Err(misplaced(comma))
        }
        _ => Ok(()),
    };
    loop {
        digits += rest.take_while(|symbol| symbol.is_digit(radix)).text;
        let (here, grouped) = (rest, comma.is_some());
        if rest.text.is_empty() {
            let Some(&next) = later.next() else { break };
            rest = next;
        } else if rest.take(",").is_some() {
            check_group(comma, &digits)?;
            if (comma.is_none() && digits.len() > 3) || rest.text.starts_with(is_blank) {
                return Err(misplaced(here));
            }
            comma = Some((here, digits.len()));
        } else if radix == 10 && !digits.is_empty() && ends_whole_part(rest) {
            check_group(comma.take(), &digits)?;
            refuse_hex(rest, &digits, pieces.len() > 1)?;
            finish(rest, &mut digits, grouped)?;
            match later.next() {
                Some(next) => return Err(next.problem(0, "the number goes on after its decimal point")),
                None => break,
            }
        } else if rest.take_while(|symbol| is_blank(symbol) || symbol == '_').text.is_empty() {
            return Err(unexpected(rest, radix));
        }
    }
    check_group(comma, &digits)?;
    if digits.is_empty() { Err(unexpected(rest, radix)) } else { Ok(WrittenInteger { negative, radix, digits }) }
}

fn misplaced(comma: Span) -> Problem {
    comma.problem(0, "this comma does not separate thousands; give one integer, without a decimal comma")
}

/// Refuses a number such as `31E4`, which may be hex or scientific notation. `rest` follows the leading `digits`.
///
/// `3.1E4` and `31E+4` cannot be hex, and so pass. So does one digit before `e0`, which is how Rust prints 5 as `5e0`.
fn refuse_hex(rest: Span, digits: &str, is_wrapped: bool) -> Result<(), Problem> {
    let mut after = rest;
    if after.take("eE").is_none() || !after.text.starts_with(|symbol: char| symbol.is_ascii_digit()) {
        return Ok(());
    }
    let is_zero = after.text.bytes().all(|byte| byte == b'0');
    match (after.is_digits() && !is_wrapped, is_zero) {
        (true, true) if digits.len() == 1 => Ok(()),
        (true, false) => Err(rest.problem(0, format!("{LOST_DIGITS}; {HEX_ADVICE}"))),
        _ => Err(unexpected(rest, 10)),
    }
}

/// Whether `rest` starts with a decimal point or an exponent.
fn ends_whole_part(mut rest: Span) -> bool {
    (rest.text.starts_with('.') && !rest.text.starts_with("..")) || exponent(&mut rest).is_some()
}

/// Takes an exponent such as `e+01`, if there is one.
pub fn exponent(span: &mut Span) -> Option<isize> {
    let mut rest = *span;
    rest.take("eE")?;
    let negative = sign(&mut rest) == Some(true);
    let digits = Some(rest.take_while(|symbol| symbol.is_ascii_digit())).filter(|digits| digits.is_digits())?;
    *span = rest;
    let magnitude = digits.text.parse().unwrap_or(isize::MAX);
    Some(if negative { -magnitude } else { magnitude })
}

/// Reads the decimals and the exponent at `point`, and applies them to `digits`: `1` and `.25e2` give `125`.
///
/// The value must be whole, and written down to its units. `1.000` is refused, since its point may separate thousands,
/// unless commas have `grouped` the digits already.
pub fn finish(point: Span, digits: &mut String, grouped: bool) -> Result<(), Problem> {
    let mut rest = point;
    let mark = rest.take(".,");
    let decimals = rest.take_while(|symbol| symbol.is_ascii_digit()).text;
    let (after_decimals, exponent) = (rest, exponent(&mut rest));
    let thousands = decimals.len() == 3 && digits.len() <= 3 && !digits.starts_with('0') && !grouped;
    if rest.text.starts_with('…') || rest.text.starts_with("..") {
        return Err(unexpected(rest, 10));
    } else if let Some(mark) = mark.filter(|_| thousands && exponent.is_none()) {
        let cause = format!("{digits}{mark}{decimals} is ambiguous: the mark may be decimal or separate thousands");
        return Err(point.problem(0, cause + "; remove it"));
    }
    let units = digits.len().saturating_add_signed(exponent.unwrap_or(0));
    *digits += decimals;
    if units > digits.len() {
        return Err(after_decimals.problem(0, LOST_DIGITS));
    } else if digits[units..].bytes().any(|digit| digit != b'0') {
        return Err(point.problem(0, FRACTION));
    }
    digits.truncate(units.max(1));
    if rest.text.is_empty() { Ok(()) } else { Err(unexpected(rest, 10)) }
}
