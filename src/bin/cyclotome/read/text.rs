//! Decoding a file, cutting it into lines without comments, and giving the line and column of a problem.

use super::numeral::SPREADSHEET_ERRORS;
use super::title::{self, is_title};

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark. Anything else is taken for Latin-1, which leaves
/// every digit as it is.
pub fn decode(bytes: Vec<u8>) -> String {
    let text = to_unicode(bytes);
    if text.is_ascii() { text } else { text.chars().map(narrow).collect() }
}

/// Turns a full-width character, as East Asian keyboards type it, into its ASCII twin.
fn narrow(symbol: char) -> char {
    match symbol {
        '！'..='～' => char::from((symbol as u32 - '！' as u32) as u8 + b'!'),
        _ => symbol,
    }
}

fn to_unicode(bytes: Vec<u8>) -> String {
    let unit: fn([u8; 2]) -> u16 = match bytes[..] {
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => u16::from_be_bytes,
        _ => {
            return String::from_utf8(bytes)
                .unwrap_or_else(|error| error.as_bytes().iter().map(|&byte| byte as char).collect());
        }
    };
    let (pairs, odd) = bytes.as_chunks();
    let units = pairs.iter().map(|&pair| unit(pair)).chain(odd.iter().map(|_| char::REPLACEMENT_CHARACTER as u16));
    char::decode_utf16(units).map(|decoded| decoded.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

/// White space, and the invisible marks that editors and web pages leave.
pub fn is_blank(symbol: char) -> bool {
    symbol.is_whitespace() || matches!(symbol, '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{2060}' | '\u{1a}')
}

/// A piece of the text, and the offset that it starts at.
#[derive(Clone, Copy, Debug)]
pub struct Span<'a> {
    pub text: &'a str,
    pub offset: usize,
}

impl<'a> Span<'a> {
    pub fn split_at(self, index: usize) -> (Self, Self) {
        let (low, high) = self.text.split_at(index);
        (Self { text: low, ..self }, Self { text: high, offset: self.offset + index })
    }

    /// Takes the longest start whose characters pass `test`.
    pub fn take_while(&mut self, test: impl Fn(char) -> bool) -> Self {
        let taken;
        (taken, *self) = self.split_at(self.text.find(|symbol| !test(symbol)).unwrap_or(self.text.len()));
        taken
    }

    /// Takes the first character, if it is one of `symbols`.
    pub fn take(&mut self, symbols: &str) -> Option<char> {
        let first = self.text.chars().next().filter(|&first| symbols.contains(first))?;
        *self = self.split_at(first.len_utf8()).1;
        Some(first)
    }

    /// Takes the last character, if it is one of `symbols`.
    pub fn take_last(&mut self, symbols: &str) -> Option<char> {
        let last = self.text.chars().next_back().filter(|&last| symbols.contains(last))?;
        self.text = &self.text[..self.text.len() - last.len_utf8()];
        Some(last)
    }

    pub fn trim(mut self) -> Self {
        self.take_while(is_blank);
        Self { text: self.text.trim_end_matches(is_blank), ..self }
    }

    /// The offset just after the piece.
    pub fn end(self) -> usize {
        self.offset + self.text.len()
    }

    /// Whether the piece is decimal digits, and at least one.
    pub fn is_digits(self) -> bool {
        !self.text.is_empty() && self.text.bytes().all(|byte| byte.is_ascii_digit())
    }

    /// The start of the piece in quotes, for a message.
    pub fn quoted(self) -> String {
        format!("{:?}", self.text.chars().take(30).collect::<String>())
    }

    pub fn problem(self, index: usize, cause: impl Into<String>) -> Problem {
        Problem { offset: self.offset + index, cause: cause.into() }
    }
}

/// Whether a backslash joins each of the `lines` to the next.
pub fn all_continued(lines: &[Span]) -> bool {
    lines.iter().rev().skip(1).all(|line| line.text.ends_with('\\'))
}

/// Why a text was refused, and where.
#[derive(Debug)]
pub struct Problem {
    pub offset: usize,
    pub cause: String,
}

impl Problem {
    /// Gives the cause after its line and column in `whole`, the text that was read.
    pub fn describe(&self, whole: &str) -> String {
        let before = (0..=self.offset.min(whole.len())).rev().find_map(|end| whole.get(..end)).unwrap_or_default();
        let line = 1 + before.matches(['\n', '\r']).count() - before.matches("\r\n").count();
        format!("line {line}, column {}: {}", column(before), self.cause)
    }
}

pub struct Text<'a> {
    whole: &'a str,
    /// The lines without their comments and outer blanks. Blank lines and `empty_rows` are left out.
    pub lines: Vec<Span<'a>>,
    /// The lines that hold only commas and semicolons, as a spreadsheet writes an empty row.
    pub empty_rows: Vec<Span<'a>>,
    pub notes: Vec<String>,
    titles_left: usize,
}

impl<'a> Text<'a> {
    pub fn new(whole: &'a str, may_have_title: bool) -> Self {
        let (mut rest, mut lines, mut notes) = (Span { text: whole, offset: 0 }, Vec::new(), Vec::new());
        let mut empty_rows = Vec::new();
        while !rest.text.is_empty() {
            let mut line = rest.take_while(|symbol| symbol != '\n' && symbol != '\r');
            rest.take("\r\n");
            let mut content = line.take_while(|symbol| symbol != '#');
            // A spreadsheet's error, such as #N/A, stands for a value. It is kept, to be refused.
            if SPREADSHEET_ERRORS.iter().any(|error| line.text.starts_with(error)) {
                content.text = &whole[content.offset..line.offset + line.text.len()];
            }
            let content = content.trim();
            match (content.text, &lines[..]) {
                // Before the data, a spreadsheet may name its separator, or write an empty row as one quoted cell.
                ("sep=," | "sep=;" | "sep=", []) => {}
                ("\"\"", [Span { text, .. }]) if is_title(text) => {
                    notes.push("skipped the empty cell below the title; write 0 if it is a value".into());
                }
                (text, _) if text.starts_with("//") || is_fence(text) => {}
                ("", _) => {}
                (text, _) if text.chars().all(|symbol| is_blank(symbol) || symbol == ',' || symbol == ';') => {
                    empty_rows.push(content)
                }
                _ => lines.push(content),
            }
        }
        Self { whole, lines, empty_rows, notes, titles_left: if may_have_title { title::MOST_LINES } else { 0 } }
    }

    /// Whether the first line reads like a title, has a line below it, and is within the limit on titles.
    pub fn has_title(&self) -> bool {
        self.titles_left > 0 && self.lines.len() > 1 && is_title(self.lines[0].text)
    }

    /// Drops the first line and its underline, with a note.
    pub fn skip_title(&mut self) {
        let title: String = self.lines.remove(0).text.chars().take(60).collect();
        self.notes.push(format!("skipped the title {title:?}"));
        self.titles_left -= 1;
        if title::is_underline(self.lines[0].text) {
            self.lines.remove(0);
        }
    }

    /// Adds the way to skip the first line to a `problem` on that line, if the line reads like a title.
    pub fn with_title_hint(&self, mut problem: Problem) -> Problem {
        if self.has_title() && problem.offset < self.lines[0].end() {
            problem.cause += "; if this line is a title, put # before it";
        }
        problem
    }

    /// What precedes `span` on its line.
    pub fn before(&self, span: Span) -> &'a str {
        self.whole[..span.offset].rsplit(['\n', '\r']).next().unwrap_or_default()
    }

    pub fn column(&self, offset: usize) -> usize {
        column(&self.whole[..offset])
    }
}

/// The column, from 1, of the character that follows the text `before`.
fn column(before: &str) -> usize {
    1 + before
        .trim_start_matches('\u{feff}')
        .chars()
        .rev()
        .take_while(|&symbol| symbol != '\n' && symbol != '\r')
        .count()
}

/// Whether `line` opens or closes a block of code in Markdown.
fn is_fence(line: &str) -> bool {
    line.strip_prefix("```").is_some_and(|language| language.bytes().all(|byte| byte.is_ascii_alphabetic()))
}
