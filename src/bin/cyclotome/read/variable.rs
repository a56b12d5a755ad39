//! The one variable of a polynomial, and telling it from a typing error.

use super::numeral;
use super::text::{Problem, Span};

const GREEK_LETTERS: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda lamda mu nu xi omicron \
                             rho sigma tau upsilon phi chi psi omega";
/// How Magma starts a variable that has no name, as in `$.1`.
pub const UNNAMED: &str = "$.";
pub const POWER_NEEDS_SIGN: &str = "terms need + or - between them, and a power needs ^";

/// Takes a letter, and the letters, digits and subscripts after it. Or takes a name such as Magma's `$.1`.
pub fn name<'a>(rest: &mut Span<'a>) -> Option<Span<'a>> {
    if let Some(index) = rest.text.strip_prefix(UNNAMED) {
        let (digits, name) = (index.bytes().take_while(u8::is_ascii_digit).count(), *rest);
        return (digits > 0).then(|| {
            *rest = name.split_at(UNNAMED.len() + digits).1;
            name.split_at(UNNAMED.len() + digits).0
        });
    }
    let is_part = |symbol: char| symbol.is_alphabetic() || matches!(symbol, '0'..='9' | '_' | '₀'..='₉');
    rest.text.starts_with(char::is_alphabetic).then(|| rest.take_while(is_part))
}

/// `X` and `x` are one variable.
pub fn spelling(name: &str) -> &str {
    if name == "X" { "x" } else { name }
}

pub fn second(first: Span, other: Span) -> Problem {
    other.problem(0, format!("there are two variables, {} and {}; only one is possible here", first.text, other.text))
}

/// Returns a note if the whole text is like `12a` or `5L`, whose letter may be a hex digit or an integer's suffix.
pub fn doubt(lines: &[Span], variable: Span) -> Option<String> {
    let [line] = lines else { return None };
    let number = line.text.strip_suffix(variable.text)?;
    let is_suffix = variable.text.len() == 1 && "abcdefijklmno".contains(&variable.text.to_ascii_lowercase());
    (is_suffix && number.ends_with(|symbol: char| symbol.is_ascii_digit()) && number.parse::<f64>().is_ok())
        .then(|| format!("read {} as a variable", variable.text))
}

/// The name that the terms have used so far, and the evidence that it is a variable and no stray word.
#[derive(Default)]
pub struct Variable<'a> {
    name: Option<Span<'a>>,
    declared: bool,
    used: bool,
    multiplied: bool,
    raised: bool,
}

impl<'a> Variable<'a> {
    pub fn new(declared: Option<Span<'a>>) -> Self {
        Self { name: declared, declared: declared.is_some(), ..Self::default() }
    }

    /// Records a use, which is `multiplied` if it follows a `*`, and `raised` if it has a power.
    pub fn record(&mut self, name: Span<'a>, multiplied: bool, raised: bool) -> Result<(), Problem> {
        if numeral::is_missing_value(name.text) {
            return Err(numeral::unexpected(name, 10));
        }
        let first = *self.name.get_or_insert(name);
        if spelling(first.text) != spelling(name.text) {
            let lost_sign = |long: Span, short: Span| long.text.trim_end_matches(char::is_numeric) == short.text;
            return Err(match (lost_sign(first, name), lost_sign(name, first)) {
                (true, _) => first.problem(name.text.len(), POWER_NEEDS_SIGN),
                (_, true) => name.problem(first.text.len(), POWER_NEEDS_SIGN),
                _ => second(first, name),
            });
        }
        self.used = true;
        self.multiplied |= multiplied;
        self.raised |= raised;
        Ok(())
    }

    /// Returns the name, if a term used it.
    ///
    /// A long name must be declared, Greek, or used with `*` or a power, since `xy` may be `x*y` and `x2` be `x^2`.
    pub fn finish(self) -> Result<Option<Span<'a>>, Problem> {
        let Some(name) = self.name.filter(|_| self.used) else { return Ok(None) };
        let stem = name.text.split(['_', '₀', '₁', '₂', '₃', '₄', '₅', '₆', '₇', '₈', '₉']).next().unwrap_or_default();
        let letters = stem.chars().count();
        if self.declared
            || letters == 1
            || stem.starts_with(UNNAMED)
            || GREEK_LETTERS.split(' ').any(|greek| stem.eq_ignore_ascii_case(greek))
        {
            return Ok(Some(name));
        }
        match stem.find(|symbol: char| symbol.is_ascii_digit()) {
            Some(digit) if !self.raised => Err(name.problem(digit, POWER_NEEDS_SIGN)),
            None if letters == 2 && !self.multiplied => {
                Err(name.problem(0, format!("{stem} may be two variables; only one is possible here")))
            }
            None if !self.raised && !self.multiplied => {
                Err(name.problem(0, format!("{stem:?} is a word; name the variable by one letter")))
            }
            _ => Ok(Some(name)),
        }
    }
}
