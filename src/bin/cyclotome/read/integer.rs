//! A whole text that holds one integer: what may stand around the digits, and the order of the checks on them.

use super::numeral::{self, Numeral, QUOTES, radix_prefix, without_sign};
use super::text::{Problem, Span, Text, is_blank};
use super::{Reading, Source, bytes, calls, columns, grouping, label, title};

/// The fewest digits at the end of a title that are taken for a group of the number. A year has fewer.
const SHORTEST_GROUP_IN_TITLE: usize = 5;

pub fn integer(whole: &str, Source { saved, radix, .. }: Source) -> Result<Reading<Numeral>, Problem> {
    let mut text = Text::new(whole, saved);
    while text.has_title() && !may_start_the_number(text.lines[0].text, text.lines[1].text, radix) {
        if text.lines[0].text.ends_with("(Negative)") {
            let cause = "OpenSSL has put the sign in this heading; remove the line to read the magnitude";
            return Err(text.lines[0].problem(0, cause));
        }
        text.skip_title();
    }
    let kept_title = text.has_title().then(|| text.lines[0]);
    if saved {
        title::check_first_digits(&text.lines, radix, true)?;
    }
    let (value, doubt) = number(text.lines, radix, saved).map_err(|mut problem| {
        if kept_title.is_some_and(|line| problem.offset < line.end()) {
            problem.cause += "; if this line is a title, put # before it";
        }
        problem
    })?;
    text.notes.extend(doubt);
    Ok(Reading { value, notes: text.notes })
}

/// Reads the `lines` below the titles. Returns a note too if they may be several numbers.
fn number(mut lines: Vec<Span>, radix: u32, saved: bool) -> Result<(Numeral, Option<String>), Problem> {
    let named = label::strip(&mut lines, radix)?;
    if let Some(value) = bytes::read(&lines, radix)? {
        return Ok((value, None));
    }
    label::refuse_another(&lines, radix)?;
    if named {
        check_named_value_goes_on(&lines, radix)?;
    }
    strip_syntax(&mut lines, radix)?;
    columns::check(&lines, radix)?;
    let value = numeral::wrapped(&lines, radix)?;
    Ok((value, grouping::check(&lines, radix, saved)?))
}

/// Whether a `line` that reads like a title may hold a number, or the start of the one on the `next` line.
fn may_start_the_number(line: &str, next: &str, radix: u32) -> bool {
    let value = line.rsplit(['=', ':']).next().unwrap_or(line).trim();
    let bare = without_sign(value).trim_end_matches(';');
    let is_call = bare.split_once('(').is_some_and(|(name, argument)| {
        calls::makes_an_integer(name) && without_sign(argument).starts_with(char::is_numeric)
    });
    let has_suffix = bare.strip_suffix(['n', 'L']).is_some_and(|digits| Span { text: digits, offset: 0 }.is_digits());
    let last_word = line.trim_end_matches(['\\', ' ']).rsplit(is_blank).next().unwrap_or_default();
    let last_word = last_word.strip_prefix("0x").unwrap_or(last_word);
    let ends_in_group = last_word.len() >= SHORTEST_GROUP_IN_TITLE
        && title::may_be_digits(last_word, radix)
        && next.split(is_blank).next().is_some_and(|group| group.len() == last_word.len());
    title::may_be_digits(line, radix)
        || title::may_be_digits(value, radix)
        || radix_prefix(bare, radix).is_some()
        || is_call
        || has_suffix
        || ends_in_group
}

/// Refuses to join later lines to one short word after a name, since `digits = 100` may only describe them.
fn check_named_value_goes_on(lines: &[Span], radix: u32) -> Result<(), Problem> {
    let [first, next, ..] = lines else { return Ok(()) };
    let word = first.text.trim_start_matches(|symbol| numeral::MINUS_SIGNS.contains(symbol));
    if word.len() <= grouping::digits_in_a_word(radix) && word.chars().all(char::is_alphanumeric) {
        let cause = "this line may be a number apart from the named one above; keep one, or join the lines by \\";
        return Err(next.problem(0, cause));
    }
    Ok(())
}

/// Removes what a programming language writes around the digits: a call, as in `mpz(12);`, or a suffix, as in `12n`.
fn strip_syntax(lines: &mut [Span], radix: u32) -> Result<(), Problem> {
    let Some(last) = lines.len().checked_sub(1) else { return Ok(()) };
    let end = lines[last].text.trim_end_matches(|symbol| is_blank(symbol) || symbol == ';' || symbol == ',');
    if let Some((name, _)) = lines[0].text.split_once('(')
        && calls::makes_an_integer(name)
        && let Some(inside) = end.strip_suffix(')')
    {
        lines[last].text = inside.trim_end();
        lines[0] = lines[0].split_at(name.len() + 1).1.trim();
        if let Some((line, comma)) = lines.iter().find_map(|line| Some((line, line.text.find(',')?))) {
            return Err(line.problem(comma, "a second argument is not understood; for a radix, give --input-radix"));
        }
    } else if let Some(digits) = end.strip_suffix(|suffix: char| "nL".contains(suffix) && !suffix.is_digit(radix))
        && digits.ends_with(|symbol: char| symbol.is_digit(radix.max(16)))
        && !lines[0].text.starts_with(|symbol| QUOTES.contains(symbol))
        && !numeral::is_missing_value(end)
    {
        lines[last].text = digits;
    }
    Ok(())
}
