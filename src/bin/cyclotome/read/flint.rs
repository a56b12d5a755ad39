//! FLINT's form of a polynomial: its length, a modulus if any, two spaces, and the coefficients, as in `2 7  1 1`.
//!
//! It is also a plain list, so it is read only on request.

use super::list;
use super::numeral::WrittenInteger;
use super::text::{Problem, Span};

pub struct FlintList<'a> {
    pub modulus: Option<Span<'a>>,
    pub coefficients: Vec<WrittenInteger>,
}

struct FlintFields<'a> {
    len: usize,
    modulus: Option<Span<'a>>,
    coefficients: Span<'a>,
}

fn split<'a>(lines: &[Span<'a>]) -> Option<FlintFields<'a>> {
    let [line] = lines else { return None };
    let (mut head, coefficients) = line.split_at(line.text.find("  ").unwrap_or(line.text.len()));
    let len = head.take_while(|symbol| symbol.is_ascii_digit()).text.parse().ok()?;
    let modulus = head.take(" ").map(|_| head);
    (head.text.is_empty() || modulus.is_some_and(Span::is_digits)).then_some(FlintFields { len, modulus, coefficients })
}

/// Reads FLINT's form. Returns `None` for one number or a list in brackets, which are plain lists even with `--flint`.
pub fn read<'a>(lines: &[Span<'a>]) -> Result<Option<FlintList<'a>>, Problem> {
    let Some(first) = lines.first() else { return Ok(None) };
    if first.text.starts_with(['[', '(', '{']) || (lines.len() == 1 && !first.text.contains([' ', '\t', ',', ';'])) {
        return Ok(None);
    }
    let Some(FlintFields { len, modulus, coefficients }) =
        split(lines).filter(|parts| parts.len == 0 || !parts.coefficients.text.is_empty())
    else {
        let cause = "FLINT's form is a length, a modulus if any, two spaces and a row; put a plain list in brackets";
        return Err(first.problem(0, cause));
    };
    let coefficients = if coefficients.text.is_empty() { Vec::new() } else { list::cells(&[coefficients.trim()], 10)? };
    if coefficients.len() != len {
        return Err(first.problem(0, format!("the length is {len}, but {} coefficients follow", coefficients.len())));
    }
    Ok(Some(FlintList { modulus, coefficients }))
}

/// Returns a note if `lines`, which were read as a plain list, are also valid in FLINT's form.
pub fn doubt(lines: &[Span]) -> Option<String> {
    let FlintFields { len, modulus, coefficients } = split(lines)?;
    let row = coefficients.text.strip_prefix("  ").filter(|row| !row.contains("  "))?;
    let head = if modulus.is_some() { "the length and the modulus" } else { "the length" };
    (row.split(' ').count() == len).then(|| {
        format!("read every number as a coefficient; if this is FLINT's form, with {head} first, give --flint")
    })
}
