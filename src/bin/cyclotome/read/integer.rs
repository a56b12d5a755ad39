//! A whole text that holds one integer: what may stand around the digits, and the order of the checks on them.

use super::numeral::{self, QUOTES, WrittenInteger, radix_prefix, without_sign};
use super::text::{Problem, Span, Text, all_continued, is_blank};
use super::{Origin, Reading, bytes, calls, columns, grouping, label, title};

pub fn integer(whole: &str, Origin { saved, radix, .. }: Origin) -> Result<Reading<WrittenInteger>, Problem> {
    let mut text = Text::new(whole, saved);
    while text.has_title() && !may_start_the_number(text.lines[0].text, radix) {
        if text.lines[0].text.ends_with("(Negative)") {
            let cause = "OpenSSL has put the sign in this heading; remove the line to read the magnitude";
            return Err(text.lines[0].problem(0, cause));
        }
        text.skip_title();
    }
    if saved {
        title::check_first_digits(&text.lines, radix, true)?;
    }
    let Reading { value, notes } =
        number(text.lines.clone(), radix, saved).map_err(|problem| text.with_title_hint(problem))?;
    text.notes.extend(notes);
    Ok(Reading { value, notes: text.notes })
}

/// Reads the `lines` below the titles, with a note for each sign that they may be several numbers.
fn number(mut lines: Vec<Span>, radix: u32, saved: bool) -> Result<Reading<WrittenInteger>, Problem> {
    let name_width = label::strip(&mut lines, radix)?;
    if let Some(value) = bytes::read(&lines, radix)? {
        return Ok(Reading { value, notes: Vec::new() });
    }
    label::refuse_another(&lines, radix)?;
    if let Some(name_width) = name_width {
        check_named_value_goes_on(&lines, name_width, radix)?;
    }
    strip_syntax(&mut lines, radix)?;
    let suspect = columns::check(&lines, radix)?;
    let value = numeral::wrapped(&lines, radix)?;
    // If the grouping is irregular too, the suspect column is the likely cause.
    let doubt = grouping::check(&lines, radix, saved)
        .map_err(|problem| suspect.as_ref().map_or(problem, |suspect| suspect.refusal()))?;
    Ok(Reading { value, notes: suspect.map(|suspect| suspect.note()).into_iter().chain(doubt).collect() })
}

/// Whether a `line` that reads like a title may hold a number, or the start of one that goes on below.
fn may_start_the_number(line: &str, radix: u32) -> bool {
    let value = line.rsplit(['=', ':']).next().unwrap_or(line).trim();
    let bare = without_sign(value).trim_end_matches(';');
    let is_call = bare.split_once('(').is_some_and(|(name, argument)| {
        calls::makes_an_integer(name) && without_sign(argument).starts_with(char::is_numeric)
    });
    let has_suffix = bare.strip_suffix(['n', 'L']).is_some_and(|digits| Span { text: digits, offset: 0 }.is_digits());
    title::may_be_digits(line, radix)
        || title::may_be_digits(value, radix)
        || radix_prefix(bare, radix).is_some()
        || is_call
        || has_suffix
        || title::ends_in_digits(line, radix)
}

/// Refuses the lines below a named value unless they clearly continue it: `digits = 100` may only describe them.
///
/// They continue it after backslashes, inside quotes or brackets, or if the value is longer than a 64-bit word and
/// is wrapped at the width of the second line. That width may include the `name_width` columns before the value.
fn check_named_value_goes_on(lines: &[Span], name_width: usize, radix: u32) -> Result<(), Problem> {
    let [first, second, ..] = lines else { return Ok(()) };
    let unsigned = without_sign(first.text);
    let digits = if radix_prefix(unsigned, radix).is_some() { &unsigned[2..] } else { unsigned };
    let is_long = digits.matches(char::is_alphanumeric).count() > grouping::digits_in_a_word(radix);
    let widths = [digits.len(), first.text.len(), name_width + first.text.len()];
    let is_wrapped = is_long && widths.contains(&second.text.len()) && !first.text.ends_with('\\');
    let is_enclosed = first.text.contains(|symbol| symbol == '(' || QUOTES.contains(symbol));
    if is_wrapped || is_enclosed || all_continued(lines) {
        return Ok(());
    }
    let apart = lines.windows(2).find(|pair| !pair[0].text.ends_with('\\')).map_or(*second, |pair| pair[1]);
    Err(apart.problem(0, "this line may be a number apart from the named one above; keep one, or join the lines by \\"))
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
