//! Telling a title or a column heading from a value.

use super::numeral::{MINUS_SIGNS, is_missing_value, radix_prefix, without_sign};
use super::text::{Problem, Span, is_blank};

/// The most lines that are skipped: a title, a subtitle and a column heading.
pub const MOST_LINES: usize = 3;
/// The most digits that may end a title above an integer: enough for a year.
const MOST_FINAL_DIGITS: usize = 4;

/// Whether a line reads like a title. It is mostly letters, but is not a value such as `NaN`, `n = 1` or `about 4`.
///
/// Letters may be digits too, so a reader also asks [`may_be_digits`] before it skips the line.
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

/// Whether `line` may be digits in `radix`, or hex without its prefix, even with a few typing errors.
///
/// One character in eight may be wrong. Above radix 10, one in four may be, and one in a shorter line.
pub fn may_be_digits(line: &str, radix: u32) -> bool {
    // A word and a colon make a heading, unless the word is a byte.
    if line.strip_suffix(':').is_some_and(|name| name.len() != 2 && !name.contains(':')) {
        return false;
    }
    let words: Vec<_> = words(line).collect();
    let symbols = || words.iter().flat_map(|word| word.chars()).filter(|&symbol| symbol != '_' && !symbol.is_control());
    let (len, others) = (symbols().count(), symbols().filter(|symbol| !symbol.is_digit(radix.max(16))).count());
    let mixed_case = has_both_cases(line);
    // `a`, `c_0`, `Dec` and `1 Feb 2024` are made of hex digits, but up to radix 10 they are taken for titles.
    // Text in both letter cases is taken for hex only if it has several groups of one length.
    let is_name = radix <= 10
        && match words[..] {
            [word] => mixed_case || (is_symbol(word) && (word.len() == 1 || word.contains('_'))),
            _ => mixed_case && words.iter().any(|word| word.len() != words[0].len()),
        };
    let is_capitalised = mixed_case && words.iter().all(|word| !word.chars().skip(1).any(char::is_uppercase));
    let most_errors = match radix {
        _ if is_capitalised => 0,
        ..=10 => len / 8,
        _ => (len / 4).max(1),
    };
    !is_name && others < len && others <= most_errors
}

/// Whether the words that end `line` may be the first digits of a number that goes on below.
///
/// `Run 3` and `Results for 2024` end in too few digits. After `is` or before `\`, one digit is enough.
pub fn ends_in_digits(line: &str, radix: u32) -> bool {
    let is_group = |word: &str| {
        let is_hex_digit = |symbol: char| symbol.is_digit(radix.max(16));
        let is_english = radix <= 10 && word.len() < 8 && word.bytes().all(|byte| byte.is_ascii_lowercase());
        word.starts_with(is_hex_digit)
            && word.ends_with(char::is_alphanumeric)
            && word.chars().all(|symbol| symbol.is_alphanumeric() || "_,".contains(symbol))
            && may_be_digits(word, radix)
            && !is_english
    };
    let mut digits = 0;
    for word in line.trim_end_matches('\\').rsplit(is_blank).filter(|word| !word.is_empty()) {
        let unsigned = without_sign(word);
        if radix_prefix(unsigned, radix).is_some() {
            digits += unsigned[2..].matches(char::is_alphanumeric).count();
        } else if is_group(unsigned) {
            digits += unsigned.matches(char::is_alphanumeric).count();
        } else if digits > 0 && word == "is" {
            return true;
        } else {
            break;
        }
    }
    digits > if line.ends_with('\\') { 0 } else { MOST_FINAL_DIGITS }
}

/// Whether `line` names columns, as `a b c`, `c0,c1` and `a100,a101` do.
pub fn is_row_of_symbols(line: &str) -> bool {
    let letter = words(line).next().and_then(|word| word.chars().next()).filter(|letter| letter.is_alphabetic());
    let has_that_letter = |word: &str| {
        let index = letter.and_then(|letter| word.strip_prefix(letter));
        index.is_some_and(|index| index.trim_start_matches('_').bytes().all(|byte| byte.is_ascii_digit()))
    };
    words(line).all(is_symbol) || (words(line).nth(1).is_some() && words(line).all(has_that_letter))
}

/// Refuses a first line such as `Face`, which is valid in `radix` but may be a title.
///
/// The line is doubted if `lines` mix letter cases. If `lines` are `one_number`, it is also doubted if it is shorter
/// than the second line, since a wrapping fills the first line.
pub fn check_first_digits(lines: &[Span], radix: u32, one_number: bool) -> Result<(), Problem> {
    let [first, second, ..] = lines else { return Ok(()) };
    let is_valid = first.text.chars().all(|symbol| symbol.is_digit(radix) || is_blank(symbol));
    if !is_valid || !first.text.starts_with(char::is_alphabetic) {
        return Ok(());
    }
    let has = |case: fn(char) -> bool| lines.iter().any(|line| line.text.contains(case));
    let is_short = one_number && first.text.len() < second.text.len();
    if is_short || (has(char::is_lowercase) && has(char::is_uppercase)) {
        let remedy = "put # before a title, and write digits in one letter case";
        let wrapping = if is_short { ", with \\ after a short line" } else { "" };
        return Err(first.problem(0, format!("this could be a title or digits in radix {radix}; {remedy}{wrapping}")));
    }
    Ok(())
}

fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split(|symbol| is_blank(symbol) || "\"',;:\\".contains(symbol)).filter(|word| !word.is_empty())
}

fn has_both_cases(text: &str) -> bool {
    text.contains(char::is_lowercase) && text.contains(char::is_uppercase)
}

/// Whether `word` is one letter, with a short index if any.
fn is_symbol(word: &str) -> bool {
    let index = word.strip_prefix(char::is_alphabetic).map(|index| index.trim_start_matches('_'));
    index.is_some_and(|index| index.len() <= 2 && index.bytes().all(|byte| byte.is_ascii_digit()))
}

/// Whether a line is dashes or the like, as below a title.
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

/// Whether a line is terms that go on below, as `q^2 +` is.
fn is_unfinished_sum(line: &str) -> bool {
    let Some(terms) = line.strip_suffix(|symbol| symbol == '+' || MINUS_SIGNS.contains(symbol)) else { return false };
    let starts_with_variable = line.chars().take_while(|symbol| symbol.is_alphabetic()).count() == 1;
    !is_prose(line) && (terms.contains(['^', '*']) || (terms.ends_with(' ') && starts_with_variable))
}
