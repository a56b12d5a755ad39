//! Refusing line numbers, offsets and counts beside the digits of an integer.
//!
//! The first or the last column is not joined to the rest if it counts, or if it is set off by a wider gap, `:` or `|`.

use super::numeral::{radix_prefix, without_sign};
use super::text::{Problem, Span, is_blank};

/// A column with fewer possible values than this often looks like a counter by chance, so it needs more evidence.
const FEW_VALUES: f64 = 10_000.0;

#[derive(Clone, Copy, PartialEq)]
enum Side {
    First,
    Last,
}

/// The first or the last word of a line, and what is known of the rest of that line.
#[derive(Clone, Copy)]
struct Edge<'a> {
    word: Span<'a>,
    /// The offset of the later of `word` and its neighbour.
    border: usize,
    other_words: usize,
    other_digits: usize,
    /// By how many blanks the gap to the neighbour is wider than the gaps between the other words.
    extra_gap: usize,
    /// The gap holds `:` or `|`, and `word` is shorter than the rest of the line.
    after_mark: bool,
}

/// Checks the `lines` of an integer whose digits are in `radix` unless they have a prefix.
pub fn check(lines: &[Span], radix: u32) -> Result<(), Problem> {
    if !lines.iter().any(|line| line.text.contains(is_gap)) {
        return Ok(());
    }
    let prefix_of = |line: &Span| radix_prefix(without_sign(line.text), radix);
    let prefix = prefix_of(&lines[0]);
    // Offsets would have a prefix on every line.
    let prefix_starts_number = prefix.is_some() && lines.get(1).and_then(prefix_of).is_none();
    for side in [Side::First, Side::Last] {
        let all: Vec<_> = lines.iter().filter_map(|&line| edge(line, side)).collect();
        // The last line may be short, and a count may stand on only some lines.
        let most_words = all.iter().map(|edge| edge.other_words).max().unwrap_or(0);
        let fullest: Vec<_> = all.iter().copied().filter(|edge| edge.other_words == most_words).collect();
        let may_count = most_words > 0 && (side == Side::Last || !prefix_starts_number);
        // A number on one line may end in a block of one group, after one more blank. A count could not be so large.
        let ends_blocks = |edge: &Edge| {
            let is_large = !digits(edge).parse().is_ok_and(|count: usize| count <= edge.other_digits + 1);
            side == Side::Last && all.len() == 1 && edge.extra_gap == 1 && is_large
        };
        let counter =
            [&all, &fullest].into_iter().find(|column| may_count && counts(column, side, prefix.unwrap_or(radix)));
        let is_number = |edge: &&Edge| digits(edge).chars().all(|symbol| symbol.is_digit(radix.max(16)));
        let (edge, reason) = if let Some(column) = counter {
            (column.iter().find(|edge| edge.other_words > 0), "counts")
        } else if may_count && fullest.iter().all(|edge| edge.extra_gap > 0 && !ends_blocks(edge)) {
            (fullest.iter().find(is_number), "is set off by a wider gap")
        } else {
            (all.iter().filter(is_number).find(|edge| edge.after_mark), "is set off by : or |")
        };
        if let Some(edge) = edge {
            let (name, word) = (if side == Side::First { "first" } else { "last" }, edge.word.quoted());
            let cause = format!(
                "these look like several numbers: the {name} column, with {word}, {reason}, as line numbers, offsets \
                 and counts do; remove that column, or the gaps if it is part of the number"
            );
            return Err(Problem { offset: edge.border, cause });
        }
    }
    Ok(())
}

fn is_gap(symbol: char) -> bool {
    is_blank(symbol) || symbol == ':' || symbol == '|'
}

fn edge(mut line: Span<'_>, side: Side) -> Option<Edge<'_>> {
    // Each word, and the gap before it.
    let mut words = Vec::new();
    while !line.text.is_empty() {
        let (gap, word) = (line.take_while(is_gap).text, line.take_while(|symbol| !is_gap(symbol)));
        if word.text.contains(char::is_alphanumeric) {
            words.push((gap, word));
        }
    }
    let last = words.len().checked_sub(1)?;
    let (word, (gap, later)) = match side {
        Side::First => (words[0].1, words[last.min(1)]),
        Side::Last => (words[last].1, words[last]),
    };
    let len = |word: Span| word.text.bytes().filter(u8::is_ascii_alphanumeric).count();
    let other_digits = words.iter().map(|&(_, word)| len(word)).sum::<usize>() - len(word);
    // Both edges may be set off, so their gaps are compared with the inner ones, where there are any.
    let rivals = match (last, side) {
        (..2, _) => &[],
        (2, Side::First) => &words[2..],
        (2, Side::Last) => &words[1..2],
        _ => &words[2..last],
    };
    let widest = rivals.iter().map(|(gap, _)| gap.chars().count()).max();
    let marked = gap.contains([':', '|']);
    Some(Edge {
        word,
        border: later.offset,
        other_words: last,
        other_digits,
        extra_gap: widest.filter(|_| !marked).map_or(0, |widest| gap.chars().count().saturating_sub(widest)),
        after_mark: marked && len(word) <= other_digits,
    })
}

/// The word without brackets, a full stop or `0x`.
fn digits<'a>(edge: &Edge<'a>) -> &'a str {
    let word = edge.word.text.trim_matches(|symbol: char| !symbol.is_alphanumeric());
    word.strip_prefix("0x").unwrap_or(word)
}

/// Whether most steps down a `column` are those of a counter. Dumps write their offsets in octal or hex.
fn counts(column: &[Edge], side: Side, radix: u32) -> bool {
    let has_values = |edge: &Edge, least: f64| f64::from(radix).powf(digits(edge).len() as f64) >= least;
    [10, 16, 8].into_iter().any(|counter_radix| {
        let value = |edge: &Edge| u64::from_str_radix(digits(edge), counter_radix).ok().map(i128::from);
        let step = |index: usize| Some(value(column.get(index + 1)?)? - value(&column[index])?);
        let is_counted = |&index: &usize| {
            let (above, below) = (&column[index], &column[index + 1]);
            let (Some(start), Some(size)) = (value(above), step(index)) else { return false };
            // One step is evidence if it is a line, or the digits, groups or bytes of a line.
            let measures = |edge: &Edge| [1, 10, edge.other_digits, edge.other_words, edge.other_digits / 2];
            // An offset grows by the line above it, and a count after the digits may grow by its own line.
            let own_line = if side == Side::Last { below } else { above };
            let is_measure = [above, own_line].into_iter().flat_map(measures).any(|measure| measure as i128 == size);
            let padded = |edge: &Edge| digits(edge).starts_with('0');
            let aligned = digits(above).len() == digits(below).len() || !padded(below);
            let no_chance = has_values(above, FEW_VALUES) || start <= size + 1 || (radix == 10 && padded(above));
            // Any other step must be repeated.
            let repeats = [index.checked_sub(1), Some(index + 1)].into_iter().flatten().any(|i| step(i) == Some(size));
            match size {
                0 => start > 0 && start == above.other_digits as i128,
                _ if repeats && (is_measure || column.len() > 4 || has_values(below, FEW_VALUES / 10.0)) => true,
                _ => is_measure && aligned && no_chance,
            }
        };
        let steps = column.len().saturating_sub(1);
        2 * (0..steps).filter(is_counted).count() > steps
    })
}
