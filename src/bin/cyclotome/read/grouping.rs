//! Telling one integer in groups from several integers. Only a regular grouping joins digits.

use super::numeral::{radix_prefix, without_sign};
use super::text::{Problem, Span};

/// The longest group that anyone writes to make a number legible.
const LONGEST_GROUP: usize = 10;

/// The digits of the largest 64-bit word. Longer lines are more likely one wrapped number than a column of numbers.
pub fn digits_in_a_word(radix: u32) -> usize {
    u64::MAX.ilog(radix.into()) as usize + 1
}

/// How the digits of an integer are written.
#[derive(Clone, Copy)]
struct Grouping {
    radix: u32,
    /// The number starts with `0x` or the like. In a list of such numbers, each would have its own prefix.
    prefixed: bool,
}

impl Grouping {
    /// The fewest digits in a full group or line: thousands in decimal, and else bytes.
    fn shortest_group(self) -> usize {
        if self.radix == 10 { 3 } else { 2 }
    }

    /// The most digits of a 64-bit word. Longer lines are joined even if their lengths differ.
    fn longest_word(self) -> usize {
        digits_in_a_word(if self.prefixed { 10 } else { self.radix })
    }
}

/// Digits between blanks or line ends.
#[derive(Clone)]
struct Group<'a> {
    span: Span<'a>,
    len: usize,
    starts_line: bool,
    after_backslash: bool,
}

/// Checks the `lines` of an integer that has been read. Returns a note if some doubt remains.
///
/// Digits without a prefix are in `radix`. If the text is `saved`, two groups may be two numbers that `div` printed.
pub fn check(lines: &[Span], radix: u32, saved: bool) -> Result<Option<String>, Problem> {
    for line in lines {
        let is_digit = |symbol: char| symbol.is_ascii_alphanumeric();
        if let Some(index) = line.text.trim_end_matches(|symbol| !is_digit(symbol)).rfind('\t')
            && line.text[..index].contains(is_digit)
        {
            return Err(line.problem(index, "a tab separates several numbers; give one, or group its digits by spaces"));
        }
    }
    let groups = groups(lines, radix);
    let prefix = groups.first().and_then(|first| radix_prefix(without_sign(first.span.text), radix));
    let notation = Grouping { radix: prefix.unwrap_or(radix), prefixed: prefix.is_some() };
    // The commas are known to separate thousands. What is left to refuse is a number before them, as in `1 2,345`.
    if notation.radix == 10 && lines.iter().any(|line| line.text.trim_matches([',', ';', ' ']).contains(',')) {
        return match &groups[..] {
            [first, next, ..]
                if !first.span.text.contains(',') && !next.after_backslash && !next.span.text.starts_with(',') =>
            {
                Err(next.span.problem(0, "these are several numbers; give one"))
            }
            _ => Ok(None),
        };
    }
    let rows = merge(groups.clone(), |_, next| !next.starts_line || next.after_backslash);
    if groups.iter().all(|group| group.starts_line) {
        return check_lines(&rows, notation);
    }
    // A wrapping may cut a group in two.
    let size = longest(&groups);
    let groups = merge(groups, |group, next| next.starts_line && group.len + next.len <= size);
    let could_be_output = saved && lines.iter().any(|line| line.text.contains(' '));
    let note = check_groups(&groups, notation, rows.len() == 1, could_be_output)?;
    Ok(if notation.prefixed { None } else { check_rows(&rows, size, notation)? }.or(note))
}

fn groups<'a>(lines: &[Span<'a>], radix: u32) -> Vec<Group<'a>> {
    let (mut groups, mut after_backslash) = (Vec::new(), false);
    for line in lines {
        let (mut rest, first) = (*line, groups.len());
        while !rest.text.is_empty() {
            let span = rest.take_while(|symbol| !symbol.is_whitespace());
            rest.take_while(char::is_whitespace);
            let number = without_sign(span.text);
            let digits = if groups.is_empty() && radix_prefix(number, radix).is_some() { &number[2..] } else { number };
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

/// Merges each group into the group before it, if `is_one(before, group)` holds.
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

/// Wrapped lines have one width, except that the last may be shorter, and the first may lose room to `-0x`.
fn check_lines(lines: &[Group], notation: Grouping) -> Result<Option<String>, Problem> {
    let [first, middle @ .., last] = lines else { return Ok(None) };
    let width = longest(lines);
    let could_be_words = !notation.prefixed && width <= notation.longest_word();
    let ends_fit = if could_be_words {
        first.len + usize::from(!first.span.text.starts_with(char::is_alphanumeric)) >= width
    } else {
        first.len + "-0x".len() >= width || last.len == width
    };
    if width >= notation.shortest_group() && ends_fit && middle.iter().all(|line| line.len == width) {
        let doubtful = could_be_words || (!notation.prefixed && middle.is_empty());
        Ok(doubtful
            .then(|| format!("joined {} lines into one integer, but they may be a column of numbers", lines.len())))
    } else if first.len.max(last.len) > notation.longest_word()
        && middle.iter().all(|line| line.len > notation.longest_word())
    {
        Ok(Some("joined lines of different lengths into one integer".into()))
    } else {
        let cause =
            "this looks like a column of numbers; to wrap one integer, end lines with \\ or give them one width";
        Err(lines[1].span.problem(0, cause))
    }
}

/// Tells a wrapped number from a table, where `rows` hold groups of `size` digits.
///
/// Rows longer than a 64-bit word pass. A shorter row, unless it is the last, must have no room for another group.
fn check_rows(rows: &[Group], size: usize, notation: Grouping) -> Result<Option<String>, Problem> {
    let Some((_, full)) = rows.split_last() else { return Ok(None) };
    let width = longest(rows);
    if full.iter().all(|row| row.len > notation.longest_word()) {
        Ok(None)
    } else if full.iter().all(|row| row.len + size > width) {
        Ok(Some(format!("joined {} lines of groups into one integer, but they may be a table of numbers", rows.len())))
    } else {
        Err(rows[1].span.problem(0, "these lines look like several numbers; to wrap one integer, end lines with \\"))
    }
}

/// Groups have one size, except that the first or the last may be shorter.
fn check_groups(
    groups: &[Group],
    notation: Grouping,
    one_row: bool,
    could_be_output: bool,
) -> Result<Option<String>, Problem> {
    let [first, middle @ .., last] = groups else { return Ok(None) };
    let size = longest(groups);
    let regular = size >= notation.shortest_group()
        && first.len.max(last.len) == size
        && middle.iter().all(|group| group.len == size);
    // Indian grouping has pairs before the last three digits: 1 23 45 678.
    let lakhs = one_row
        && (notation.radix == 10 || notation.prefixed)
        && first.len <= 2
        && middle.iter().all(|group| group.len == 2)
        && last.len == 3;
    // Two numbers without a prefix are what `div` prints, so two groups need more evidence.
    let zero_padded = last.len > 1 && last.span.text.starts_with('0');
    let is_pair = middle.is_empty() && !notation.prefixed && !zero_padded;
    let thousands = size == 3 && last.len == 3;
    if lakhs || (regular && (!is_pair || thousands)) {
        let note = "joined two groups into one integer, but they may be two numbers, as div prints them";
        Ok((is_pair && could_be_output).then(|| note.into()))
    } else if regular && first.len == last.len && size <= LONGEST_GROUP {
        Ok(Some(format!("joined two groups of {size} digits into one integer")))
    } else {
        let cause = "these look like several numbers, since the grouping is not regular; give one, without blanks";
        Err(groups[1].span.problem(0, cause))
    }
}
