//! Numbers and polynomials as people save them. What is ambiguous is refused, never guessed.

mod algebraic;
mod list;
mod numeral;
mod text;

pub use numeral::Numeral;
pub use text::{Problem, Text, decode};

/// Coefficients from the constant term up, or terms in any order. A degree may be far too large for an integer.
#[derive(Debug, PartialEq)]
pub enum Polynomial {
    List(Vec<Numeral>),
    Terms(Vec<(f64, Numeral)>),
}

pub fn integer(text: &mut Text) -> Result<Numeral, Problem> {
    text.skip_title();
    numeral::wrapped(&text.lines)
}

pub fn polynomial(text: &mut Text) -> Result<Polynomial, Problem> {
    let whole = algebraic::has_variable(&text.lines).then(|| algebraic::terms(&text.lines));
    if let Some(Ok(terms)) = whole {
        let first = text.lines[0];
        if text.skip_title() && list::cells(&text.lines).is_ok() {
            return Err(
                first.problem(0, "this could be a title or a term; remove it, or write the polynomial on one line")
            );
        }
        text.keep_title();
        return Ok(Polynomial::Terms(terms));
    }
    if !text
        .lines
        .first()
        .is_some_and(|first| first.text.contains(['^', '+', '*']) && algebraic::has_variable(&[*first]))
    {
        text.skip_title();
    }
    if algebraic::has_variable(&text.lines) {
        algebraic::terms(&text.lines).map(Polynomial::Terms)
    } else {
        list::cells(&text.lines).map(Polynomial::List)
    }
}
