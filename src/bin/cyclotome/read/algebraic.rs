//! Polynomials written as `4 + 3x + 5x^2`.

use super::numeral::{self, QUOTES, WrittenInteger, radix_prefix};
use super::raised::{self, Powers};
use super::text::{Problem, Span, Text, is_blank};
use super::variable::{self, POWER_NEEDS_SIGN, Variable};
use num_bigint::BigUint;

pub const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";
pub const TIMES_SIGNS: &str = "*·×⋅∙∗";
const BRACKETS: &str =
    "a product or a sum in brackets is not expanded; write its terms, or give each factor as an operand";

#[derive(Debug)]
pub struct Monomial {
    pub degree: BigUint,
    pub coefficient: WrittenInteger,
}

pub struct Sum<'a> {
    pub terms: Vec<Monomial>,
    pub variable: Span<'a>,
}

/// Reads terms. A line may end before or after any sign. Returns `None` if no term has a variable.
pub fn sum<'a>(text: &Text<'a>, declared: Option<Span<'a>>) -> Result<Option<Sum<'a>>, Problem> {
    let (mut lines, powers) = raised::separate(text)?;
    strip_enclosure(&mut lines);
    let mut reader = TermReader { powers, variable: Variable::new(declared), exponent: None };
    let (mut terms, mut sign) = (Vec::new(), None);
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
                return Err(reader.unjoined(rest));
            } else {
                let mut term = reader.term(&mut rest)?;
                term.coefficient.negative ^= sign.take() == Some(true);
                terms.push(term);
            }
            rest = rest.trim();
        }
    }
    match lines.last() {
        Some(line) if sign.is_some() => Err(line.problem(line.text.len(), "a term is missing after the last sign")),
        _ => match (reader.variable.finish()?, reader.exponent) {
            (Some(variable), Some(letter)) if variable.text.eq_ignore_ascii_case(letter.text) => Err(letter
                .problem(0, "this could be the variable or scientific notation; put spaces around signs, or use x")),
            (variable, _) => Ok(variable.map(|variable| Sum { terms, variable })),
        },
    }
}

/// Finds the term that ends a truncated series: `O(q^5)`, or Mathematica's `O[q]^5`.
pub fn order_term(line: Span<'_>) -> Option<Span<'_>> {
    let (start, _) = line.text.match_indices(['O', 'o', '𝒪']).find(|&(index, letter)| {
        !line.text[..index].ends_with(char::is_alphabetic)
            && line.text[index + letter.len()..].trim_start_matches(' ').starts_with(['(', '['])
    })?;
    let (term, mut depth) = (line.split_at(start).1, 0);
    let end = term.text.find(|symbol| {
        depth += i32::from("([".contains(symbol)) - i32::from(")]".contains(symbol));
        depth < 0 || (depth == 0 && "+-,;".contains(symbol))
    });
    Some(term.split_at(end.unwrap_or(term.text.len())).0.trim())
}

/// Removes final semicolons and commas, then quotes around the sum, then brackets around it if it has no others.
fn strip_enclosure(lines: &mut [Span]) {
    let Some(last) = lines.len().checked_sub(1) else { return };
    lines[last].text = lines[last].text.trim_end_matches([';', ',']);
    let one_pair = lines.iter().map(|line| line.text.matches(['(', ')']).count()).sum::<usize>() == 2;
    for (opening, closing) in [(QUOTES, QUOTES)].into_iter().chain(one_pair.then_some(("(", ")"))) {
        if lines[last].text.ends_with(|symbol| closing.contains(symbol)) && lines[0].take(opening).is_some() {
            lines[last].take_last(closing);
        }
    }
}

struct TermReader<'a> {
    powers: Powers<'a>,
    variable: Variable<'a>,
    /// The `e` of the first coefficient such as `10e-1`, which is ambiguous if the variable is `e` too.
    exponent: Option<Span<'a>>,
}

impl<'a> TermReader<'a> {
    fn term(&mut self, rest: &mut Span<'a>) -> Result<Monomial, Problem> {
        let start = *rest;
        let coefficient = coefficient(rest)?;
        if coefficient.as_ref().is_some_and(|number| number.radix == 10)
            && let Some(index) = start.text[..rest.offset - start.offset].find(['e', 'E'])
        {
            self.exponent.get_or_insert(start.split_at(index).1.split_at(1).0);
        }
        rest.take_while(is_blank);
        let times = coefficient.is_some() && rest.take(TIMES_SIGNS).is_some();
        rest.take_while(is_blank);
        let Some(name) = variable::name(rest) else {
            return match coefficient {
                _ if rest.text.starts_with('(') => Err(rest.problem(0, BRACKETS)),
                _ if times => Err(rest.problem(0, "the variable is missing after the multiplication sign")),
                Some(coefficient) => Ok(Monomial { degree: BigUint::ZERO, coefficient }),
                None => Err(numeral::unexpected(*rest, 10)),
            };
        };
        if rest.text.starts_with('(') && name.text.chars().count() > 1 {
            return Err(name.problem(0, format!("{}(...) is not understood here; write out the terms", name.text)));
        }
        let power = match self.powers.get(&name.end()) {
            Some(digits) => digits.text.parse().ok(),
            None => power(rest)?,
        };
        self.variable.record(name, times, power.is_some())?;
        let one = || WrittenInteger { negative: false, radix: 10, digits: "1".into() };
        Ok(Monomial { degree: power.unwrap_or_else(|| 1u8.into()), coefficient: coefficient.unwrap_or_else(one) })
    }

    /// Explains what follows a term in place of a sign.
    fn unjoined(&mut self, start: Span<'a>) -> Problem {
        let mut rest = start;
        let times = rest.take(TIMES_SIGNS).is_some();
        rest = rest.trim();
        let name = variable::name(&mut { rest });
        match name.map(|name| self.variable.record(name, times, false)) {
            _ if start.text.starts_with(['=', ':']) || start.text.contains('=') => {
                start.problem(0, "this is an equation or a definition; keep only the polynomial")
            }
            Some(Err(second_variable)) => second_variable,
            _ if rest.text.starts_with('(') => rest.problem(0, BRACKETS),
            _ if times => start.problem(0, "a term is one coefficient and then one power; multiply this product out"),
            _ if rest.text.starts_with(char::is_alphanumeric) => rest.problem(0, POWER_NEEDS_SIGN),
            _ => numeral::unexpected(rest, 10),
        }
    }
}

/// Takes a number if there is one. In brackets it may have a sign.
fn coefficient(rest: &mut Span) -> Result<Option<WrittenInteger>, Problem> {
    let bracket = *rest;
    if rest.take("(").is_none() {
        return number(rest);
    }
    rest.take_while(is_blank);
    let negative = numeral::sign(rest) == Some(true);
    rest.take_while(is_blank);
    let number = number(rest)?;
    rest.take_while(is_blank);
    match number {
        Some(number) if rest.take(")").is_some() => Ok(Some(WrittenInteger { negative, ..number })),
        Some(_) if rest.text.starts_with('/') => Err(numeral::unexpected(*rest, 10)),
        _ => Err(bracket.problem(0, BRACKETS)),
    }
}

fn number(rest: &mut Span) -> Result<Option<WrittenInteger>, Problem> {
    let (start, prefix) = (*rest, radix_prefix(rest.text, 10));
    *rest = rest.split_at(if prefix.is_some() { 2 } else { 0 }).1;
    let digits = rest.take_while(|symbol| symbol.is_digit(prefix.unwrap_or(10).max(10)) || "_.,".contains(symbol));
    if digits.text.is_empty() {
        return Ok(None);
    }
    numeral::exponent(rest);
    numeral::read(&[start.split_at(rest.offset - start.offset).0], 10).map(Some)
}

/// Takes the power after a variable, if there is one.
fn power(rest: &mut Span) -> Result<Option<BigUint>, Problem> {
    let raised = rest.take_while(|symbol| SUPERSCRIPTS.contains(symbol)).text;
    if !raised.is_empty() {
        let digits = raised.chars().filter_map(|symbol| SUPERSCRIPTS.chars().position(|digit| digit == symbol));
        return Ok(Some(digits.fold(BigUint::ZERO, |degree, digit| degree * 10u8 + digit)));
    }
    rest.take_while(is_blank);
    if rest.text.starts_with("**") {
        *rest = rest.split_at(2).1;
    } else if rest.take("^").is_none() && !rest.text.starts_with('⁻') {
        return Ok(None);
    }
    rest.take_while(is_blank);
    let closing = rest.take("{(").map(|opening| if opening == '{' { "}" } else { ")" });
    let digits = rest.take_while(|symbol| symbol.is_ascii_digit());
    let closed = closing.is_none_or(|closing| rest.take(closing).is_some());
    match digits.text.parse() {
        Ok(degree) if closed && !rest.text.starts_with('.') => Ok(Some(degree)),
        _ => Err(digits.problem(0, "a power must be a whole number from 0 up")),
    }
}
