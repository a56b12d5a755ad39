//! Redirects what the library takes from a standard library newer than Rust 1.75.

use super::tokens::{Token, lex, text_at, texts};

pub fn backport(tokens: &[Token]) -> Vec<Token> {
    let mut older = Vec::new();
    for (next, &token) in tokens.iter().enumerate() {
        let has_path = matches!(text_at(tokens, next.wrapping_sub(1)), "::" | "." | "fn");
        // These joined the prelude in Rust 1.80.
        if let ["size_of" | "size_of_val" | "align_of" | "align_of_val", "::" | "("] = texts(tokens, next)
            && !has_path
        {
            older.extend(lex("std::mem::"));
        }
        older.push(token);
    }
    older
}
