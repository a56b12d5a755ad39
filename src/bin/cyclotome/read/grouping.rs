//! Telling one integer in groups from several integers. Only a regular grouping joins digits.

use super::numeral::radix_prefix;
use super::text::{Problem, Span};

/// The longest group that anyone writes to make a number legible.
const LONGEST_GROUP: usize = 10;
/// Lines that are longer than any machine word are more likely a ragged wrapping than a column.
const LONGEST_WORD: usize = 20;

/// Digits between blanks or line ends.
struct Group<'a> {
    span: Span<'a>,
    len: usize,
    starts_line: bool,
    after_backslash: bool,
}

/// Checks the `lines` of an integer that has been read. Returns a note if some doubt remains.
pub fn check(lines: &[Span], radix: u32) -> Result<Option<String>, Problem> {
    // Commas have been checked to separate thousands.
    if radix == 10 && lines.iter().any(|line| line.text.trim_matches([',', ';', ' ']).contains(',')) {
        return Ok(None);
    }
    let (groups, shortest) = (groups(lines), if radix == 10 { 3 } else { 2 });
    if groups.iter().all(|group| group.starts_line) {
        check_lines(&merge(groups, |_, next| next.after_backslash), shortest)
    } else {
        // A wrapping may cut a group in two.
        let size = longest(&groups);
        check_groups(&merge(groups, |group, next| next.starts_line && group.len + next.len <= size), shortest)
    }
}

fn groups<'a>(lines: &[Span<'a>]) -> Vec<Group<'a>> {
    let (mut groups, mut after_backslash) = (Vec::new(), false);
    for line in lines {
        let (mut rest, first) = (*line, groups.len());
        while !rest.text.is_empty() {
            let span = rest.take_while(|symbol| !symbol.is_whitespace());
            rest.take_while(char::is_whitespace);
            let number = span.text.trim_start_matches(|symbol: char| !symbol.is_ascii_alphanumeric() && symbol != '_');
            let digits = if groups.is_empty() && radix_prefix(number).is_some() { &number[2..] } else { number };
            let whole = digits.bytes().take_while(|&byte| byte != b'.');
            let len = whole.filter(|&byte| byte.is_ascii_alphanumeric() || byte == b'_').count();
            if len > 0 && digits.contains(|symbol: char| symbol.is_ascii_alphanumeric()) {
                groups.push(Group { span, len, starts_line: groups.len() == first, after_backslash });
            }
        }
        after_backslash = line.text.ends_with('\\');
    }
    groups
}

fn merge<'a>(mut groups: Vec<Group<'a>>, is_one: impl Fn(&Group, &Group) -> bool) -> Vec<Group<'a>> {
    groups.dedup_by(|next, group| {
        let merges = is_one(group, next);
        group.len += if merges { next.len } else { 0 };
        merges
    });
    groups
}

fn longest(groups: &[Group]) -> usize {
    groups.iter().map(|group| group.len).max().unwrap_or(0)
}

/// Wrapped lines have one width, except that the last may be shorter, and the first may share its with `-0x`.
fn check_lines(lines: &[Group], shortest: usize) -> Result<Option<String>, Problem> {
    let [first, middle @ .., last] = lines else { return Ok(None) };
    let width = longest(lines);
    let ends_fit = first.len + "-0x".len() >= width || last.len == width;
    if width >= shortest && ends_fit && middle.iter().all(|line| line.len == width) {
        Ok(None)
    } else if first.len.max(last.len) > LONGEST_WORD && middle.iter().all(|line| line.len > LONGEST_WORD) {
        Ok(Some("joined lines of different lengths into one integer".into()))
    } else {
        let cause =
            "this looks like a column of numbers; to wrap one integer, end lines with \\ or give them one width";
        Err(lines[1].span.problem(0, cause))
    }
}

/// Groups have one size, except that the first or the last may be shorter.
fn check_groups(groups: &[Group], shortest: usize) -> Result<Option<String>, Problem> {
    let [first, middle @ .., last] = groups else { return Ok(None) };
    let size = longest(groups);
    let regular = size >= shortest && first.len.max(last.len) == size && middle.iter().all(|group| group.len == size);
    // In India, 1 23 45 678.
    let lakhs = first.len <= 2 && middle.iter().all(|group| group.len == 2) && last.len == 3;
    // Two decimal numbers are what `div` prints, so two groups need more evidence.
    let is_pair = middle.is_empty() && shortest == 3 && !last.span.text.starts_with('0');
    let thousands = size == 3 && last.len == 3;
    if lakhs || (regular && (!is_pair || thousands)) {
        Ok(None)
    } else if regular && first.len == last.len && size <= LONGEST_GROUP {
        Ok(Some(format!("joined two groups of {size} digits into one integer")))
    } else {
        let cause = "these look like several numbers, since the grouping is not regular; give one, without blanks";
        Err(groups[1].span.problem(0, cause))
    }
}
