//! Coefficients as a row or a column.

use super::grouping;
use super::numeral::{self, QUOTES, WrittenInteger};
use super::text::{Problem, Span, Text, is_blank};

const EMPTY_CELL: &str = "this cell is empty; write 0 if that is meant";
/// The spaces that typesetters and locales put between thousands.
const GROUPING_SPACES: [char; 4] = ['\u{a0}', '\u{2007}', '\u{2009}', '\u{202f}'];

/// Reads the coefficients, which are in `radix` unless they have a prefix.
pub fn cells(lines: &[Span], radix: u32) -> Result<Vec<WrittenInteger>, Problem> {
    let mut lines = lines.to_vec();
    if lines.is_empty() {
        return Err(Problem { offset: 0, cause: "there are no coefficients; write [] if that is meant".into() });
    }
    let bracketed = strip_brackets(&mut lines)?;
    lines.retain(|line| !line.text.is_empty());
    let mut numerals = Vec::new();
    for (index, &line) in lines.iter().enumerate() {
        let row = row(line, radix)?;
        // Brackets show that a row is only wrapped.
        if let Some(second) = row.get(1).filter(|_| lines.len() > 1 && !bracketed) {
            return Err(second.problem(0, "this is a table of several rows and columns; keep one row or one column"));
        }
        if bracketed && index > 0 && lines[index - 1].text.ends_with(';') && row.len() > 1 {
            return Err(line.problem(0, "this is a matrix; keep one row or one column"));
        }
        let semicolons = line.text.trim_end_matches(';').contains(';');
        for cell in row {
            // In brackets, a comma inside a cell may only separate thousands: `[1,0;2,0]` is a matrix, not 1.0 and 2.0.
            let groups_thousands = !semicolons
                && cell
                    .text
                    .split(',')
                    .skip(1)
                    .all(|group| group.find(|symbol: char| !symbol.is_ascii_digit()).unwrap_or(group.len()) == 3);
            if let Some(comma) = cell.text.find(',').filter(|_| bracketed && !groups_thousands) {
                return Err(cell.problem(
                    comma,
                    "in brackets, this comma may separate the cells of a matrix; keep one row or one column",
                ));
            }
            numerals.push(value(cell, semicolons, radix)?);
        }
    }
    Ok(numerals)
}

/// Refuses an empty row inside a column. Returns a note if the cells of `text` could be cut in another way.
pub fn check_layout(text: &Text) -> Result<Option<String>, Problem> {
    let (Some(&first), Some(last)) = (text.lines.first(), text.lines.last()) else { return Ok(None) };
    if !first.text.starts_with(['[', '(', '{']) {
        if let Some(row) = text.empty_rows.iter().find(|row| (first.offset..last.offset).contains(&row.offset)) {
            return Err(row.problem(0, EMPTY_CELL));
        }
        if text.before(first).contains('\t') && first.text.contains('\t') {
            return Ok(Some("skipped the tab before the first cell; write 0 there if it ends an empty cell".into()));
        }
    }
    let is_group = |after: &str| after.bytes().take_while(u8::is_ascii_digit).count() == 3;
    let grouped = |part: &str| part.split(GROUPING_SPACES).skip(1).any(is_group);
    let doubtful =
        text.lines.iter().any(|line| unquoted(line.text).any(|part| !part.contains([',', ';', ' ']) && grouped(part)));
    Ok(doubtful.then(|| "cut cells at no-break or thin spaces, but those may separate thousands".into()))
}

/// Removes one pair of brackets around everything. Returns whether there was one.
fn strip_brackets(lines: &mut [Span]) -> Result<bool, Problem> {
    let (opening, last) = (lines[0], lines.len() - 1);
    let Some(bracket) = lines[0].take("[({") else { return Ok(false) };
    if let Some((line, index)) = lines.iter().find_map(|line| Some((line, line.text.find(['[', '(', '{'])?))) {
        let is_product = line.text[..index].trim_end_matches([' ', '*']).ends_with(')');
        let cause = if is_product {
            "a product in brackets is not expanded; give each factor as an operand"
        } else {
            "brackets inside brackets make a table; keep one list"
        };
        return Err(line.problem(index, cause));
    }
    lines[last].take_last(";");
    lines[last]
        .take_last(match bracket {
            '[' => "]",
            '(' => ")",
            _ => "}",
        })
        .ok_or_else(|| opening.problem(0, "this bracket is not closed at the end"))?;
    lines.iter_mut().for_each(|line| *line = line.trim());
    Ok(true)
}

/// Cuts a line into cells, which lose their quotes.
fn row(line: Span<'_>, radix: u32) -> Result<Vec<Span<'_>>, Problem> {
    let mut rest =
        Span { text: line.text.trim_end_matches(|symbol| is_blank(symbol) || symbol == ',' || symbol == ';'), ..line };
    // Between semicolons or tabs, a comma is part of a number.
    let strong = rest.text.contains(';') || (rest.text.contains('\t') && !rest.text.contains(",\t"));
    let is_delimiter = |symbol| symbol == ';' || (symbol == ',' && !strong);
    let usual_gap = [", ", ";", ",", "\t", " "]
        .into_iter()
        .find(|gap| unquoted(rest.text).any(|part| part.contains(gap)) && !(strong && gap.starts_with(',')));
    let (mut cells, mut gap) = (Vec::<Span>::new(), "");
    while !rest.text.is_empty() {
        let start = rest;
        let cell = if rest.take(QUOTES).is_some() {
            let cell = rest.take_while(|symbol| !QUOTES.contains(symbol));
            rest.take(QUOTES).ok_or_else(|| start.problem(0, "this quotation mark has no partner"))?;
            cell.trim()
        } else {
            let cell = rest.take_while(|symbol| !is_blank(symbol) && !is_delimiter(symbol));
            if let Some(&previous) = cells.last()
                && radix == 10
                && could_be_thousands(previous.text, gap, cell.text, usual_gap)
            {
                return Err(cell.problem(
                    0,
                    "this could be a coefficient or the end of the one before; remove thousands separators",
                ));
            }
            cell
        };
        if cell.text.is_empty() {
            return Err(start.problem(0, EMPTY_CELL));
        }
        cells.push(cell);
        let separator = rest.take_while(|symbol| is_blank(symbol) || is_delimiter(symbol));
        gap = separator.text;
        if !rest.text.is_empty() {
            check_gap(separator, usual_gap.unwrap_or(gap), is_delimiter)?;
        }
    }
    Ok(cells)
}

fn unquoted(text: &str) -> impl Iterator<Item = &str> {
    text.split(|symbol| QUOTES.contains(symbol)).step_by(2)
}

/// Refuses a `gap` between two cells that is empty, holds two separators, or is not of the row's `usual` kind.
fn check_gap(gap: Span, usual: &str, is_delimiter: impl Fn(char) -> bool + Copy) -> Result<(), Problem> {
    let delimited = gap.text.contains(is_delimiter);
    let mut marks = gap.text.match_indices(|symbol| if delimited { is_delimiter(symbol) } else { symbol == '\t' });
    if let Some((index, _)) = marks.nth(1) {
        Err(gap.problem(index, EMPTY_CELL))
    } else if gap.text.is_empty() {
        Err(gap.problem(0, "a separator is missing here"))
    } else if delimited != usual.contains(is_delimiter) {
        Err(gap
            .problem(0, "blanks may group digits where commas or semicolons separate cells; use one kind of separator"))
    } else {
        Ok(())
    }
}

/// Whether `cell` may be the last three digits of the `previous` cell.
///
/// It may if it has a leading zero, as in `2,000`, or if its `gap` is not the usual one, as in `1, 2,345`.
fn could_be_thousands(previous: &str, gap: &str, cell: &str, usual_gap: Option<&str>) -> bool {
    let three_digits = |text: &str| text.len() == 3 && text.bytes().all(|byte| byte.is_ascii_digit());
    let tight = gap.chars().count() == 1 && gap != ";" && gap != "\t";
    let zero_padded = three_digits(previous) && previous.starts_with('0');
    let unusual = usual_gap.is_some_and(|usual| usual != gap);
    tight && three_digits(cell) && (unusual || (cell.starts_with('0') && !zero_padded))
}

fn value(cell: Span, semicolons: bool, radix: u32) -> Result<WrittenInteger, Problem> {
    // Where semicolons separate cells, a comma is usually decimal.
    if let Some(index) = cell.text.find(',').filter(|_| radix == 10 && cell.text.matches(',').count() == 1) {
        let (whole, comma) = cell.split_at(index);
        if semicolons || comma.text.len() != 4 {
            let mut numeral = numeral::read(&[whole], radix)?;
            if numeral.radix == 10 || !comma.text.contains(['e', 'E']) {
                return numeral::finish(comma, &mut numeral.digits, false).map(|()| numeral);
            }
        }
    }
    let numeral = numeral::read(&[cell], radix)?;
    if cell.text.contains(char::is_whitespace) {
        grouping::check(&[cell], radix, false)?;
    }
    Ok(numeral)
}
