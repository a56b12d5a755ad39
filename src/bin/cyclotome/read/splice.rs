//! Joining the lines that a backslash continues, wherever it cuts them.

use super::text::{Problem, is_blank};
use std::borrow::Cow;

pub struct Spliced<'a> {
    pub text: Cow<'a, str>,
    cuts: Vec<Continuation>,
}

/// A backslash and its line end: `len` bytes that were removed at `offset` of the spliced text.
struct Continuation {
    offset: usize,
    len: usize,
}

impl<'a> Spliced<'a> {
    pub fn new(whole: &'a str) -> Result<Self, Problem> {
        if !whole.contains('\\') {
            return Ok(Self { text: whole.into(), cuts: Vec::new() });
        }
        let (mut text, mut cuts, mut rest) = (String::new(), Vec::new(), whole);
        while !rest.is_empty() {
            let end = rest.find(['\n', '\r']).unwrap_or(rest.len());
            let end = if rest[end..].starts_with("\r\n") { end + 2 } else { rest.len().min(end + 1) };
            let (line, later) = rest.split_at(end);
            let start = line.trim_end_matches(is_blank).strip_suffix('\\').filter(|start| !is_remark(start));
            text += start.unwrap_or(line);
            if let Some(start) = start {
                if later.chars().all(is_blank) {
                    let cause = "the backslash promises another line; the polynomial is cut off".into();
                    return Err(Problem { offset: whole.len() - rest.len() + start.len(), cause });
                }
                cuts.push(Continuation { offset: text.len(), len: line.len() - start.len() });
            }
            rest = later;
        }
        Ok(Self { text: text.into(), cuts })
    }

    /// Moves a problem from the spliced text to its place in the original.
    pub fn locate(&self, problem: Problem) -> Problem {
        let removed: usize = self.cuts.iter().take_while(|cut| cut.offset <= problem.offset).map(|cut| cut.len).sum();
        Problem { offset: problem.offset + removed, ..problem }
    }
}

/// Whether a line is a comment or a title, which may end in a backslash because it names a Windows folder.
fn is_remark(line: &str) -> bool {
    let only_words = line.len() > 2 && line.chars().all(|symbol| symbol.is_alphabetic() || symbol == ' ');
    only_words || line.contains(['#', '\\', ':'])
}
