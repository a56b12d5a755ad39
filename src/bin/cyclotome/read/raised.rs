//! Powers on the line above their variables, as numpy and SymPy print them:
//!
//! ```text
//!     2
//! -3 x + 2 x + 1
//! ```

use super::algebraic::SUPERSCRIPTS;
use super::numeral::MINUS_SIGNS;
use super::text::{Problem, Span, Text};
use super::variable;
use std::collections::BTreeMap;

/// Maps the offset at which a variable ends to the digits of its power.
pub type Powers<'a> = BTreeMap<usize, Span<'a>>;

/// Returns the lines of terms, and the powers from the lines above them.
pub fn separate<'a>(text: &Text<'a>) -> Result<(Vec<Span<'a>>, Powers<'a>), Problem> {
    if let Some((line, index)) = text.lines.iter().find_map(|line| Some((line, line.text.find('↪')?))) {
        return Err(line.problem(index, "SymPy has cut this formula into strips; save it with print, not pprint"));
    }
    let (mut lines, mut powers) = (Vec::new(), Powers::new());
    for (index, &line) in text.lines.iter().enumerate() {
        let only_digits = line.text.chars().all(|symbol| symbol.is_ascii_digit() || symbol.is_whitespace());
        // No printer starts a polynomial with a plus, so the line above one is a constant term.
        let below =
            text.lines.get(index + 1).filter(|below| only_digits && (index > 0 || !below.text.starts_with('+')));
        let slots = below.map(|&below| slots(text, below)).unwrap_or_default();
        if let Some(found) = aligned(text, line, &slots) {
            powers.extend(found);
        } else if slots.len() > 1 || (index == 0 && below.is_some_and(|below| may_lack_powers(below.text))) {
            let cause = "these look like powers, but do not line up with the variables below; write them with ^";
            return Err(line.problem(0, cause));
        } else {
            lines.push(line);
        }
    }
    Ok((lines, powers))
}

/// Whether `line` has a leading minus and a variable but no power, as `-3x + 1` has.
///
/// A number above such a line may be a constant term, or a raised power that has lost its indentation.
fn may_lack_powers(line: &str) -> bool {
    let has_power = line.contains("**") || line.contains(|symbol| symbol == '^' || SUPERSCRIPTS.contains(symbol));
    line.starts_with(|symbol| MINUS_SIGNS.contains(symbol)) && line.contains(char::is_alphabetic) && !has_power
}

/// Finds the slots of `line`: the places just after a variable, where a power may be raised. Maps column to offset.
fn slots(text: &Text, line: Span) -> BTreeMap<usize, usize> {
    let (mut slots, mut rest, mut column) = (BTreeMap::new(), line, text.column(line.offset));
    loop {
        let before = rest.take_while(|symbol| !symbol.is_alphabetic()).text;
        let Some(name) = variable::name(&mut rest) else { return slots };
        column += before.chars().count() + name.text.chars().count();
        let set_off = !before.ends_with(|symbol: char| symbol.is_ascii_digit());
        let bare = rest.text.chars().next().is_none_or(char::is_whitespace);
        if set_off && bare && !rest.text.trim_start().starts_with(['^', '*']) {
            slots.insert(column, rest.offset);
        }
    }
}

/// The powers in `line`, if each of its numbers starts above a slot.
fn aligned<'a>(text: &Text, mut line: Span<'a>, slots: &BTreeMap<usize, usize>) -> Option<Powers<'a>> {
    slots.first_key_value()?;
    let (mut powers, mut column) = (Powers::new(), text.column(line.offset));
    while !line.text.is_empty() {
        let digits = line.take_while(|symbol| symbol.is_ascii_digit());
        powers.insert(*slots.get(&column)?, digits);
        column += digits.text.len() + line.take_while(char::is_whitespace).text.chars().count();
    }
    Some(powers)
}
