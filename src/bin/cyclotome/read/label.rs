//! Names before values, as in `n = 12`, `n := 12` and `c0: 5`.

use super::text::{Problem, Span, is_blank};
use super::{bytes, numeral};

/// What OpenSSL writes before hex digits, which have no prefix and may all happen to be decimal ones.
const NAMES_OF_HEX: [&str; 2] = ["Modulus=", "serial="];
/// What OpenSSL writes before decimal digits, although the fields around them are hex.
const NAMES_OF_DECIMAL: [&str; 2] = ["publicExponent:", "Exponent:"];

/// Cuts a line into a name and a value, which may be empty.
fn split(line: Span<'_>, radix: u32) -> Option<(Span<'_>, Span<'_>)> {
    let (name, mut value) = line.split_at(line.text.find('=').or_else(|| line.text.find(':'))?);
    let is_colon = value.take("=:") == Some(':');
    let name = Span { text: name.text.strip_suffix(':').unwrap_or(name.text), ..name }.trim();
    // A name is one or more identifiers, such as `const N: u64`, PARI's `%1` or IPython's `Out[1]`.
    // `2n` and `n +` are parts of an equation.
    let is_word = |word: &str| {
        word.starts_with(|symbol: char| symbol.is_alphabetic() || "_$%".contains(symbol))
            && word.chars().skip(1).all(|symbol| symbol.is_alphanumeric() || "_.[]".contains(symbol))
    };
    let is_name = name.text.split_whitespace().all(|word| is_word(word.trim_end_matches(':')));
    // Where letters are digits, `ab` in `ab: 12` may be an offset or a part of the number.
    let is_offset = radix > 10 && name.text.len() > 1 && name.text.chars().all(|symbol| symbol.is_ascii_hexdigit());
    let is_hex = is_colon && (is_offset || bytes::is_row(line.text));
    let starts_with_digits = is_colon && radix > 16 && !value.text.starts_with(is_blank) && !value.text.is_empty();
    (!name.text.is_empty() && is_name && !is_hex && !starts_with_digits).then(|| (name, value.trim()))
}

/// Removes the name before an integer. If digits follow the name on its line, returns the width that was removed.
pub fn strip(lines: &mut Vec<Span>, radix: u32) -> Result<Option<usize>, Problem> {
    let Some((name, value)) = lines.first().and_then(|&first| split(first, radix)) else { return Ok(None) };
    let is_among = |names: [&str; 2]| names.iter().any(|start| lines[0].text.starts_with(start));
    if radix != 16 && is_among(NAMES_OF_HEX) {
        let cause = format!("OpenSSL writes hex after {}=; give --input-radix 16, or remove the name", name.text);
        return Err(value.problem(0, cause));
    }
    let first_word = Span { text: value.text.split(is_blank).next().unwrap_or_default(), ..value };
    if radix != 10 && is_among(NAMES_OF_DECIMAL) && first_word.is_digits() {
        let cause = format!("OpenSSL writes decimal after {}; drop --input-radix, or remove the name", name.text);
        return Err(value.problem(0, cause));
    }
    if value.text.is_empty() && lines.len() > 1 {
        lines.remove(0);
        return Ok(None);
    }
    lines[0] = value;
    Ok(Some(value.offset - name.offset))
}

/// Refuses a name among the `lines` of an integer, since it starts another value.
pub fn refuse_another(lines: &[Span], radix: u32) -> Result<(), Problem> {
    let Some((name, _)) = lines.iter().find_map(|&line| split(line, radix)) else { return Ok(()) };
    Err(name.problem(0, format!("the label {} starts another value; keep only the lines of one number", name.quoted())))
}

/// Explains why `lines` are no polynomial, if they are coefficients with labels: `c0: 5`, `a[0] = 5`, `0 | 5`, `c0 5`.
pub fn in_list(lines: &[Span], radix: u32) -> Option<Problem> {
    let mut labels = lines.iter().filter_map(|&line| label_of_coefficient(line, radix));
    let (first, has_colon) = labels.next()?;
    // A single line without a colon, such as `x^2 = 4` or `x 2`, is more likely a faulty formula than a label.
    (has_colon || labels.next().is_some()).then(|| {
        let cause = "keep only the coefficients, from the constant term up";
        first.problem(0, format!("there are labels, such as {}; {cause}", first.quoted()))
    })
}

/// Returns the label that starts `line` if a number follows it, and whether a colon stands between the two.
fn label_of_coefficient(mut line: Span<'_>, radix: u32) -> Option<(Span<'_>, bool)> {
    line.take("{[");
    let mark = line.text.find([':', '=', '|']);
    let is_word = line.text.starts_with(|symbol: char| symbol.is_alphabetic() && !symbol.is_digit(radix));
    let end = mark.or_else(|| line.text.find([' ', '\t', ',', ';']).filter(|_| is_word))?;
    let (label, mut rest) = line.split_at(end);
    let has_colon = rest.text.starts_with(':');
    rest.take_while(|symbol| is_blank(symbol) || ":=|,;".contains(symbol));
    let value = rest.take_while(|symbol| !is_blank(symbol) && !",;}]".contains(symbol));
    let ends_cell = rest.text.trim_start().chars().next().is_none_or(|symbol| ",;}]".contains(symbol));
    (ends_cell && !label.text.is_empty() && numeral::read(&[value], radix).is_ok()).then(|| (label.trim(), has_colon))
}
