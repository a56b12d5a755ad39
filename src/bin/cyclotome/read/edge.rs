//! The first or the last word of a line of digits, where a line number or a count would stand.

use super::text::{Span, is_blank};

#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    First,
    Last,
}

/// The word at one side of a line. Its neighbour is the next word inwards, and its gap lies between the two.
#[derive(Clone, Copy)]
pub struct Edge<'a> {
    pub word: Span<'a>,
    /// The offset at which the gap ends. A refusal points there.
    pub gap_end: usize,
    /// The number of words on the line, without `word`.
    pub other_words: usize,
    /// The number of digits on the line, without those of `word`.
    pub other_digits: usize,
    /// The width of the gap minus that of the widest inner gap of the line, or 0 if that is negative.
    pub extra_gap: usize,
    /// The gap is wider than the narrowest inner gap of the line.
    pub has_wide_gap: bool,
    /// The gap holds `:` or `|`, and `word` is no longer than the rest of the line.
    pub has_mark: bool,
}

impl<'a> Edge<'a> {
    /// Returns `None` if the line has no word.
    pub fn new(mut line: Span<'a>, side: Side) -> Option<Self> {
        // Each word, and the gap before it.
        let mut words = Vec::new();
        while !line.text.is_empty() {
            let (gap, word) = (line.take_while(is_gap).text, line.take_while(|symbol| !is_gap(symbol)));
            if word.text.contains(char::is_alphanumeric) {
                words.push((gap, word));
            }
        }
        let last = words.len().checked_sub(1)?;
        let (word, (gap, after_gap)) = match side {
            Side::First => (words[0].1, words[last.min(1)]),
            Side::Last => (words[last].1, words[last]),
        };
        let other_digits = words.iter().map(|&(_, word)| len(word)).sum::<usize>() - len(word);
        // A line may have a counter at each side, so neither outer gap is inner, unless the line has only two gaps.
        let inner = match (last, side) {
            (..2, _) => &[],
            (2, Side::First) => &words[2..],
            (2, Side::Last) => &words[1..2],
            _ => &words[2..last],
        };
        let (width, inner_widths) = (gap.chars().count(), inner.iter().map(|(gap, _)| gap.chars().count()));
        let marked = gap.contains([':', '|']);
        Some(Self {
            word,
            gap_end: after_gap.offset,
            other_words: last,
            other_digits,
            extra_gap: inner_widths.clone().max().filter(|_| !marked).map_or(0, |widest| width.saturating_sub(widest)),
            has_wide_gap: inner_widths.min().is_some_and(|narrowest| width > narrowest),
            has_mark: marked && len(word) <= other_digits,
        })
    }

    /// The word without brackets, a full stop or `0x`.
    pub fn digits(&self) -> &'a str {
        let word = self.word.text.trim_matches(|symbol: char| !symbol.is_alphanumeric());
        word.strip_prefix("0x").unwrap_or(word)
    }

    /// The number of digits on the whole line.
    pub fn line_digits(&self) -> usize {
        self.other_digits + len(self.word)
    }
}

pub fn is_gap(symbol: char) -> bool {
    is_blank(symbol) || symbol == ':' || symbol == '|'
}

fn len(word: Span) -> usize {
    word.text.bytes().filter(u8::is_ascii_alphanumeric).count()
}
