//! Writes the kept items, with no more blanks than the compiler needs.

use super::items::{Id, ROOT, Tree};
use super::methods::is_method;
use super::tokens::{Token, is_word_char, text_at, texts};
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
