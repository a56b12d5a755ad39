//! Telling a title or a column heading from a value.

use super::numeral::{MINUS_SIGNS, is_missing_value};
use super::text::is_blank;

/// A title, a subtitle and a column heading.
pub const MOST_LINES: usize = 3;

/// Words, and nothing that could be a mistyped number, a missing value, hex without its prefix, `n = 1` or `about 4`.
pub fn is_title(line: &str) -> bool {
    let line = line.trim_matches(|symbol| is_blank(symbol) || "\"',;".contains(symbol));
    let mut words =
        line.split(|symbol: char| !symbol.is_alphanumeric() && symbol != '_').filter(|word| !word.is_empty());
    let (letters, digits) = (line.matches(char::is_alphabetic).count(), line.matches(char::is_numeric).count());
    let labels =
        words.clone().nth(1).is_some() && words.all(|word| word.len() <= 6 && word.starts_with(char::is_alphabetic));
    let bare_hex = line.len() >= 6 && line.bytes().all(|byte| byte.is_ascii_hexdigit());
    let assignment = line.rsplit_once(['=', ':']).is_some_and(|(_, value)| {
        digits > 0 && value.contains(char::is_numeric) && !value.contains(char::is_alphabetic)
    });
    let hedged = line.split_once(' ').is_some_and(|(word, value)| {
        word.starts_with(char::is_lowercase) && value.contains(char::is_numeric) && !value.contains(char::is_alphabetic)
    });
    let could_be_value = is_missing_value(line) || bare_hex || assignment || hedged || is_unfinished_sum(line);
    line.starts_with(char::is_alphabetic) && (letters >= digits || labels) && !could_be_value
}

/// A line of dashes or the like, below a title.
pub fn is_underline(line: &str) -> bool {
    line.len() >= 3 && line.chars().all(|symbol| "-=─".contains(symbol))
}

/// Whether a line starts with a word that no operator follows.
pub fn is_prose(line: &str) -> bool {
    let rest = line.trim_start_matches(char::is_alphabetic);
    let goes_on = |symbol: char| symbol.is_alphanumeric() || symbol == '(';
    line.len() - rest.len() >= 3
        && (rest.starts_with(':') || rest.strip_prefix(' ').is_some_and(|rest| rest.starts_with(goes_on)))
}

/// As in `q^2 +`.
fn is_unfinished_sum(line: &str) -> bool {
    let Some(terms) = line.strip_suffix(|symbol| symbol == '+' || MINUS_SIGNS.contains(symbol)) else { return false };
    let starts_with_variable = line.chars().take_while(|symbol| symbol.is_alphabetic()).count() == 1;
    !is_prose(line) && (terms.contains(['^', '*']) || (terms.ends_with(' ') && starts_with_variable))
}
