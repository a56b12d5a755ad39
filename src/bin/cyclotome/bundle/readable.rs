//! Writes the kept items for people: with the blanks of the source, and one statement or arm to a line.

use super::print::would_join;
use super::tokens::{Token, is_name, seek, step, text_at, texts};

/// Whether the braces at `open` hold lines: statements, items or arms. Other braces, as of a struct's value, stay on their line.
fn holds_lines(tokens: &[Token], open: usize) -> bool {
    tokens[open..step(tokens, open)].iter().any(|token| matches!(token.text, ";" | "=>" | "fn"))
}

pub fn text(tokens: &[Token]) -> String {
    // For each open bracket, whether it holds lines. The modules at the top are not indented.
    let (mut text, mut open) = (String::new(), Vec::new());
    let mut ends_line = false;
    for (index, &token) in tokens.iter().enumerate() {
        if let [",", "}" | "]" | ")"] = texts(tokens, index)
            && (tokens[index + 1].spaced || tokens[index + 1].text != ")")
        {
            continue;
        }
        let closes_lines = matches!(token.text, "}" | "]" | ")") && open.pop() == Some(true);
        let last = text_at(tokens, index.wrapping_sub(1));
        if ends_line || closes_lines {
            text.push('\n');
            text.extend(open.iter().skip(1).filter(|&&holds_lines| holds_lines).map(|_| '\t'));
        } else if text.ends_with(|last| would_join(last, token))
            || ((token.spaced || last == "," || (token.text == "{" && is_name(last)))
                && !matches!(last, "(" | "[")
                && !matches!(token.text, ")" | "]" | "."))
        {
            text.push(' ');
        }
        text.push_str(token.text);
        if matches!(token.text, "{" | "[" | "(") {
            open.push(token.text == "{" && holds_lines(tokens, index));
        }
        let (is_in_lines, next) = (open.last().is_none_or(|&holds_lines| holds_lines), text_at(tokens, index + 1));
        ends_line = is_in_lines
            && match token.text {
                "{" | ";" => true,
                "}" => !matches!(next, "else" | ";" | "," | "." | "?" | ")" | "=" | "=>" | "as"),
                "]" => matches!(next, "pub" | "fn" | "struct" | "enum" | "impl" | "macro_rules" | "#"),
                "," => starts_arm(tokens, index + 1),
                _ => false,
            };
    }
    text.trim_start().into()
}

/// Whether the pattern of a match arm starts at `start`.
fn starts_arm(tokens: &[Token], start: usize) -> bool {
    text_at(tokens, seek(tokens, start, &["=>", ",", ";"])) == "=>"
}
