//! Redirects what the library takes from a standard library newer than Rust 1.75.

use super::tokens::{Token, lex, text_at, texts};

pub fn backport(tokens: &[Token]) -> Vec<Token> {
    let (mut older, mut next) = (Vec::new(), 0);
    while next < tokens.len() {
        let has_path = matches!(text_at(tokens, next.wrapping_sub(1)), "::" | "." | "fn");
        match texts(tokens, next) {
            ["core", "::", "hint", "::", "select_unpredictable"] => {
                older.extend(lex("crate::backports::"));
                next += 4;
            }
            // These joined the prelude in Rust 1.80.
            ["size_of" | "size_of_val" | "align_of" | "align_of_val", "::" | "(", ..] if !has_path => {
                older.extend(lex("std::mem::"));
            }
            _ => {}
        }
        older.push(tokens[next]);
        next += 1;
    }
    older
}
