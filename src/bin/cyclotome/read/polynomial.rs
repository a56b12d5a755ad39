//! Deciding whether a text is a list or a sum of terms, and which of its lines are titles.

use super::algebraic::{self, Monomial, Sum};
use super::calls::{self, Unwrapped};
use super::numeral::{MINUS_SIGNS, WrittenInteger, radix_prefix};
use super::splice::Spliced;
use super::text::{Problem, Span, Text};
use super::{Origin, Reading, flint, label, list, title, variable};

#[derive(Debug)]
pub struct WrittenPolynomial {
    pub body: Body,
    pub variable: Option<String>,
    /// The modulus that the text names, as in `Mod(3, 7)`.
    pub modulus: Option<WrittenInteger>,
}

#[derive(Debug)]
pub enum Body {
    /// Coefficients from the constant term up.
    List(Vec<WrittenInteger>),
    /// Terms in any order.
    Terms(Vec<Monomial>),
}

pub fn polynomial(whole: &str, source: Origin) -> Result<Reading<WrittenPolynomial>, Problem> {
    let spliced = Spliced::new(whole)?;
    read(&spliced.text, source).map_err(|problem| spliced.locate(problem))
}

fn read(whole: &str, source: Origin) -> Result<Reading<WrittenPolynomial>, Problem> {
    let Unwrapped { text, mut moduli, declared, descending } = calls::unwrap(whole)?;
    let mut text = Text::new(&text, source.saved);
    let radix = source.radix;
    let sum = if radix == 10 {
        sum_below_titles(&mut text, declared).map_err(|problem| explain(&text.lines, radix, problem))?
    } else {
        skip_titles_of_list(&mut text, source)?;
        None
    };
    moduli.retain(|modulus| text.lines.first().is_some_and(|first| first.offset <= modulus.offset));
    if let Some(modulus) = moduli.first().filter(|_| radix != 10) {
        return Err(modulus.problem(0, "a polynomial that names its modulus is decimal; drop --input-radix"));
    }
    let (body, variable) = if let Some(Sum { terms, variable }) = sum {
        text.notes.extend(variable::doubt(&text.lines, variable));
        (Body::Terms(terms), Some(variable))
    } else if source.flint
        && let Some(form) = flint::read(&text.lines)?
    {
        moduli.extend(form.modulus);
        (Body::List(form.coefficients), None)
    } else {
        let mut coefficients = list::cells(&text.lines, radix)
            .map_err(|problem| explain(&text.lines, radix, text.with_title_hint(problem)))?;
        text.notes.extend(list::check_layout(&text)?);
        if descending {
            coefficients.reverse();
        }
        text.notes.extend(flint::doubt(&text.lines).filter(|_| radix == 10));
        (Body::List(coefficients), declared)
    };
    let variable = variable.map(|name| variable::spelling(name.text).into());
    Ok(Reading { value: WrittenPolynomial { body, variable, modulus: only_modulus(&moduli)? }, notes: text.notes })
}

/// Replaces `problem` by a clearer one if `lines` are a series, a list with labels, or terms in another radix.
fn explain(lines: &[Span], radix: u32, problem: Problem) -> Problem {
    if let Some(term) = lines.iter().find_map(|&line| algebraic::order_term(line)) {
        let remedy = "remove it to use the known terms as a polynomial";
        return term.problem(0, format!("the term {} marks a series that is cut off; {remedy}", term.quoted()));
    }
    let formula = lines.iter().find(|line| radix != 10 && has_operator(line.text));
    let cause = "terms are decimal, since a digit could pass for a variable; drop --input-radix, or give a list";
    label::in_list(lines, radix).or(formula.map(|line| line.problem(0, cause))).unwrap_or(problem)
}

/// Whether the first line reads like a title, and cannot be a row of coefficients in `radix`.
fn has_title(text: &Text, radix: u32) -> bool {
    text.has_title() && {
        let first = text.lines[0].text;
        let is_heading = radix <= 10 && (title::is_row_of_symbols(first) || has_x(text.lines[1].text));
        is_heading || !title::may_be_digits(first, radix)
    }
}

/// Skips the titles of a text that is not decimal, and so has to be a list.
fn skip_titles_of_list(text: &mut Text, Origin { saved, radix, flint }: Origin) -> Result<(), Problem> {
    if flint {
        return Err(Problem { offset: 0, cause: "FLINT's form is decimal; drop --input-radix or --flint".into() });
    }
    // A line with a power or a sum of terms is kept, to be refused.
    let is_formula = |line: &str| has_operator(line) && !title::is_prose(line);
    while has_title(text, radix) && !is_formula(text.lines[0].text) {
        text.skip_title();
    }
    if saved {
        title::check_first_digits(&text.lines, radix, false)?;
    }
    if text.has_title() && !text.lines[1..].iter().any(|line| line.text.contains(char::is_alphabetic)) {
        text.notes.push(format!("read {} as digits; if it is a title, put # before it", text.lines[0].quoted()));
    }
    Ok(())
}

/// Skips the titles of a decimal text, and reads its terms. Returns `None` if the rest has to be a list.
fn sum_below_titles<'a>(text: &mut Text<'a>, declared: Option<Span<'a>>) -> Result<Option<Sum<'a>>, Problem> {
    loop {
        let has_name = |line: &Span| line.text.contains(char::is_alphabetic) || line.text.contains(variable::UNNAMED);
        let sum = if text.lines.iter().any(has_name) { algebraic::sum(text, declared) } else { Ok(None) };
        let titled = has_title(text, 10)
            && match &sum {
                Ok(Some(sum)) => heads_a_column(text, sum.variable)?,
                _ => !starts_a_formula(text),
            };
        if !titled {
            // Without any sign of a formula, a letter is a typing error in a list, which the reader of lists explains.
            let is_formula = |line: &Span| has_x(line.text) || has_operator(line.text);
            return sum.or_else(|problem| if text.lines.iter().any(is_formula) { Err(problem) } else { Ok(None) });
        }
        text.skip_title();
    }
}

fn cells_below_first_line(text: &Text) -> usize {
    list::cells(&text.lines[1..], 10).map_or(0, |cells| cells.len())
}

/// Whether the first line heads a list, in a text that also reads as a sum: `n` above `-1` and `-2` may be `n - 1 - 2`.
fn heads_a_column(text: &Text, variable: Span) -> Result<bool, Problem> {
    let first = text.lines[0];
    let heading = cells_below_first_line(text) >= if first.text == variable.text { 1 } else { 2 };
    if heading && variable::spelling(variable.text) == "x" {
        return Err(first.problem(0, "this could be a title or a term; remove it, or write the polynomial on one line"));
    }
    Ok(heading)
}

/// Whether the first line belongs to a faulty formula, so that skipping it would hide the fault.
fn starts_a_formula(text: &Text) -> bool {
    let first = text.lines[0].text;
    if title::is_prose(first) {
        return false;
    }
    let goes_on = text.lines[1].text.starts_with(|symbol| symbol == '+' || MINUS_SIGNS.contains(symbol));
    if !first.contains(['^', '+', '*', '⋅']) {
        let computes = has_operator(first) || first.contains(|symbol| symbol == '/' || MINUS_SIGNS.contains(symbol));
        // No printer starts a polynomial with a plus.
        let is_term = text.lines[1].text.starts_with('+') && (first.chars().count() <= 2 || first.contains('('));
        return goes_on && (computes || is_term) && cells_below_first_line(text) == 0;
    }
    let is_sum = matches!(algebraic::sum(&Text::new(first, false), None), Ok(Some(_)));
    let is_series = algebraic::order_term(text.lines[0]).is_some() && first.contains('+');
    has_x(first)
        || is_series
        || match cells_below_first_line(text) {
            0 => is_sum || goes_on,
            1 => is_sum,
            _ => false,
        }
}

/// Whether `line` has an `x` that is not part of a prefix `0x`.
fn has_x(line: &str) -> bool {
    let is_prefix = |index: usize| line[..index].ends_with('0') && radix_prefix(&line[index - 1..], 10).is_some();
    line.match_indices(['x', 'X']).any(|(index, _)| !is_prefix(index))
}

/// Whether a line has a power, a product, or a sign that joins two things rather than starts a number.
fn has_operator(line: &str) -> bool {
    let joins = |index: usize| {
        let (before, after) = (&line[..index], &line[index + 1..]);
        let tight = before.ends_with(|symbol: char| symbol.is_alphanumeric() && !"eE".contains(symbol));
        tight || (before.ends_with(' ') && after.starts_with(' '))
    };
    line.contains(|symbol| symbol == '^' || algebraic::TIMES_SIGNS.contains(symbol))
        || line.contains(|symbol| algebraic::SUPERSCRIPTS.contains(symbol))
        || line.match_indices(['+', '-']).any(|(index, _)| joins(index))
}

/// Returns the value that all `moduli` share, if there are any. Each is a run of decimal digits.
fn only_modulus(moduli: &[Span]) -> Result<Option<WrittenInteger>, Problem> {
    let Some(first) = moduli.first() else { return Ok(None) };
    let digits = first.text.trim_start_matches('0');
    match moduli.iter().find(|other| other.text.trim_start_matches('0') != digits) {
        Some(other) => Err(other.problem(0, format!("there are two moduli, {} and {}", first.text, other.text))),
        None if digits.is_empty() => Err(first.problem(0, "the modulus must be at least 1")),
        None => Ok(Some(WrittenInteger { negative: false, radix: 10, digits: digits.into() })),
    }
}
