//! Writes the kept items, with no more blanks than the compiler needs.

use super::items::{Id, ROOT, Tree};
use super::methods::is_method;
use super::tokens::{Token, is_word_char, seek, text_at, texts};
use std::collections::HashMap;

/// A line ends at the first chance after so many bytes.
const LINE_LEN: usize = 240;

/// The tokens of the kept items, as the body of a module that can be pasted anywhere.
pub fn kept_tokens(tree: &Tree, kept: &[bool]) -> Vec<Token> {
    let mut tokens = Vec::new();
    push_item(tree, kept, ROOT, &mut tokens);
    tokens
}

fn push_item(tree: &Tree, kept: &[bool], id: Id, tokens: &mut Vec<Token>) {
    let item = &tree.items[id];
    for (index, &token) in item.head.iter().enumerate() {
        match texts(&item.head, index) {
            // Some of `core`, such as its `Error`, is only in `std` on older compilers.
            ["alloc" | "core", "::"] if text_at(&item.head, index.wrapping_sub(1)) != "::" => {
                tokens.push(Token::new("std"))
            }
            // The root of the crate will be the solution's.
            ["crate", "::"] => match tree.path(tree.module(id)).len() {
                0 => tokens.push(Token::new("self")),
                depth => tokens.extend(["::", "super"].repeat(depth).into_iter().skip(1).map(Token::new)),
            },
            _ => tokens.push(token),
        }
    }
    for &child in item.children.iter().filter(|&&child| kept[child]) {
        push_item(tree, kept, child, tokens);
    }
    tokens.extend(&item.tail);
}

/// Joins neighbouring private imports that start in the same outer module, as in `use super::super::{a::B, c::D};`.
pub fn join_imports(tokens: &[Token]) -> Vec<Token> {
    // The tokens of `use super::super::` or the like at `start`, or none if no such import starts there.
    let prefix = |start: usize| {
        let is_import = text_at(tokens, start) == "use" && text_at(tokens, start.wrapping_sub(1)) != "pub";
        let depth = (0..).take_while(|i| is_import && texts(tokens, start + 1 + 2 * i) == ["super", "::"]).count();
        if depth == 0 { 0 } else { 1 + 2 * depth }
    };
    let (mut joined, mut index) = (Vec::new(), 0);
    while index < tokens.len() {
        let len = prefix(index);
        if len == 0 || prefix(seek(tokens, index, &[";"]) + 1) != len {
            joined.push(tokens[index]);
            index += 1;
            continue;
        }
        joined.extend(&tokens[index..index + len]);
        joined.push(Token::new("{"));
        while prefix(index) == len {
            let end = seek(tokens, index, &[";"]);
            joined.extend(&tokens[index + len..end]);
            joined.push(Token::new(","));
            index = end + 1;
        }
        joined.extend(["}", ";"].map(Token::new));
    }
    joined
}

pub fn text(tokens: &[Token], names: &HashMap<&str, String>, methods: &HashMap<&str, String>) -> String {
    let (mut text, mut line_start) = (String::new(), 0);
    for (index, &token) in tokens.iter().enumerate() {
        if let [",", "}" | "]"] = texts(tokens, index) {
            continue;
        }
        match text.chars().next_back() {
            Some(';' | '}') if text.len() - line_start > LINE_LEN => {
                text.push('\n');
                line_start = text.len();
            }
            Some(last) if would_join(last, token) => text.push(' '),
            _ => {}
        }
        let short = if is_method(tokens, index) { methods } else { names }.get(token.text);
        text.push_str(short.map_or(token.text, String::as_str));
    }
    text
}

/// Whether `token` would change its meaning straight after the character `last`.
fn would_join(last: char, token: Token) -> bool {
    const OPERATORS: [&str; 17] =
        ["<-", "<<", ">>", ">=", "<=", "&&", "||", "==", "::", "..", ".=", "/*", "!=", "&=", "|=", "*=", "=>"];
    let first = token.text.chars().next().unwrap_or(' ');
    let is_wordlike = |symbol| is_word_char(symbol) || "\"'#".contains(symbol);
    (is_wordlike(last) && is_wordlike(first))
        || (token.spaced && OPERATORS.contains(&&*String::from_iter([last, first])))
}
