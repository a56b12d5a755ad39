//! Line numbers, offsets and counts beside the digits of an integer.
//!
//! The first or the last column is refused if it is set off from the digits, or if it clearly counts. A column that a
//! valid number could well have is only a [`Suspect`].

use super::counter::{self, Evidence};
use super::edge::{Edge, Side, is_gap};
use super::numeral::{radix_prefix, without_sign};
use super::text::{Problem, Span, all_continued};

/// A word that may be a line number or a count, and so may be no part of the number.
pub struct Suspect<'a> {
    edge: Edge<'a>,
    side: Side,
    /// What the word's column does, as in "counts".
    reason: &'static str,
}

impl Suspect<'_> {
    pub fn refusal(&self) -> Problem {
        let remedy = "remove that column, or the gaps if it is part of the number";
        let cause = format!("these look like several numbers: {}; {remedy}", self.description());
        Problem { offset: self.edge.gap_end, cause }
    }

    pub fn note(&self) -> String {
        format!("joined all groups into one integer, but {}", self.description())
    }

    fn description(&self) -> String {
        let (name, word) = (if self.side == Side::First { "first" } else { "last" }, self.edge.word.quoted());
        format!("the {name} column, with {word}, {}, as line numbers, offsets and counts do", self.reason)
    }
}

/// Checks the `lines` of an integer whose digits are in `radix` unless they have a prefix.
pub fn check<'a>(lines: &[Span<'a>], radix: u32) -> Result<Option<Suspect<'a>>, Problem> {
    if !lines.iter().any(|line| line.text.contains(is_gap)) {
        return Ok(None);
    }
    let prefix_of = |line: &Span| radix_prefix(without_sign(line.text), radix);
    let prefix = prefix_of(&lines[0]);
    // A prefix on the first line alone belongs to the number. Offsets would have one on every line.
    let is_prefixed = prefix.is_some() && lines.get(1).and_then(prefix_of).is_none();
    let is_continued = lines.len() > 1 && all_continued(lines);
    let mut doubt = None;
    for side in [Side::First, Side::Last] {
        let column = Column::new(lines, side);
        let may_count = side == Side::Last || !is_prefixed;
        if may_count && !is_continued {
            let counter = match column.counter(prefix.unwrap_or(radix)) {
                Some((suspect, _)) if column.stands_out(prefix.is_some()) => return Err(suspect.refusal()),
                // A prefix says that one number follows, so it weakens the evidence.
                Some((suspect, Evidence::Strong)) if is_prefixed => Some((suspect, Evidence::Weak)),
                counter => counter.filter(|_| !is_prefixed),
            };
            let lone = column.lone_counter(radix, if is_prefixed { "0x".len() } else { 0 });
            for (suspect, evidence) in counter.into_iter().chain(lone) {
                if evidence == Evidence::Strong {
                    return Err(suspect.refusal());
                }
                doubt.get_or_insert(suspect);
            }
        }
        if let Some(suspect) = column.set_off(radix, may_count) {
            return Err(suspect.refusal());
        }
    }
    Ok(doubt)
}

/// The words at one side of the lines.
struct Column<'a> {
    side: Side,
    all: Vec<Edge<'a>>,
    /// The edges of the lines with the most words. This leaves out a short last line, and lines that lack a count.
    fullest: Vec<Edge<'a>>,
}

impl<'a> Column<'a> {
    fn new(lines: &[Span<'a>], side: Side) -> Self {
        let all: Vec<_> = lines.iter().filter_map(|&line| Edge::new(line, side)).collect();
        let most = all.iter().map(|edge| edge.other_words).max().filter(|&most| most > 0);
        let fullest = all.iter().copied().filter(|edge| Some(edge.other_words) == most).collect();
        Self { side, all, fullest }
    }

    fn suspect(&self, edge: &Edge<'a>, reason: &'static str) -> Suspect<'a> {
        Suspect { edge: *edge, side: self.side, reason }
    }

    /// Finds words that advance from line to line like a counter.
    fn counter(&self, radix: u32) -> Option<(Suspect<'a>, Evidence)> {
        let judge = |edges: &Vec<Edge<'a>>| {
            let first = edges.iter().find(|edge| edge.other_words > 0)?;
            Some((self.suspect(first, "counts"), counter::evidence(edges, self.side, radix)?))
        };
        [&self.fullest, &self.all].into_iter().filter_map(judge).max_by_key(|found| found.1)
    }

    /// Whether the words differ from groups of digits in form, as `1.` and `(25)` do.
    ///
    /// The first column also stands out if a wide gap follows it, or if it `starts_with_prefix`, as offsets may.
    fn stands_out(&self, starts_with_prefix: bool) -> bool {
        let is_decorated = |edge: &Edge| edge.word.text.ends_with(['.', ')', ']']);
        // A last group after a wide gap is common, since lines of five groups are often set in pairs.
        let is_offset = |edge: &Edge| self.side == Side::First && (starts_with_prefix || edge.has_wide_gap);
        self.fullest.iter().all(|edge| is_decorated(edge) || is_offset(edge))
    }

    /// Finds a word that looks like a counter by its value alone. The first line has a prefix of `prefix_len`.
    fn lone_counter(&self, radix: u32, prefix_len: usize) -> Option<(Suspect<'a>, Evidence)> {
        // The check of the grouping judges a pair such as `14 2`, which `div` may have printed.
        if matches!(self.all[..], [Edge { other_words: 1, .. }]) {
            return None;
        } else if self.side == Side::First {
            let is_padded = |edge: &&Edge| radix == 10 && edge.other_words > 0 && edge.digits().starts_with('0');
            return Some((self.suspect(self.all.first().filter(is_padded)?, "has a leading zero"), Evidence::Weak));
        }
        let (mut digits_above, mut most_words, mut found) = (0, 0, None);
        for (index, edge) in self.all.iter().enumerate() {
            let digits_before = (digits_above + edge.other_digits).saturating_sub(prefix_len);
            if edge.other_words > 0 && edge.digits().parse() == Ok(digits_before) {
                let suspect = self.suspect(edge, "equals the number of digits before it");
                // A wrapping makes no line longer than all the lines above it.
                if index > 0 && edge.other_words > most_words {
                    return Some((suspect, Evidence::Strong));
                } else if index == 0 || index == self.all.len() - 1 {
                    found = Some((suspect, Evidence::Weak));
                }
            }
            digits_above += edge.line_digits();
            most_words = most_words.max(edge.other_words);
        }
        found
    }

    /// Finds a number that is set off from the rest of its line by `:` or `|`.
    ///
    /// If `by_gap`, a gap wider than the inner gaps sets it off too, provided that each of the fullest lines has one.
    fn set_off(&self, radix: u32, by_gap: bool) -> Option<Suspect<'a>> {
        let is_number = |edge: &&Edge| edge.digits().chars().all(|symbol| symbol.is_digit(radix.max(16)));
        // In `11111 22222  33333` the double blank starts a new block of groups: 33333 is too large to count 10 digits.
        let starts_block = |edge: &Edge| {
            let is_large = !edge.digits().parse().is_ok_and(|count: usize| count <= edge.other_digits + 1);
            self.side == Side::Last && self.all.len() == 1 && edge.extra_gap == 1 && is_large
        };
        let has_wider_gaps = by_gap && self.fullest.iter().all(|edge| edge.extra_gap > 0 && !starts_block(edge));
        if let Some(edge) = self.fullest.iter().find(is_number).filter(|_| has_wider_gaps) {
            return Some(self.suspect(edge, "is set off by a wider gap"));
        }
        let marked = self.all.iter().filter(is_number).find(|edge| edge.has_mark)?;
        Some(self.suspect(marked, "is set off by : or |"))
    }
}
