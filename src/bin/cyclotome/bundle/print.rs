//! Writes the kept items, with no more blanks than the compiler needs.

use super::Style;
use super::aliases::{self, UsedAliases};
use super::imports::{self, is_private_use, kept_imports};
use super::items::{Id, ItemTree, Kind, ROOT};
use super::methods::is_method;
use super::tokens::{Token, is_word_char, text_at, texts};
use std::collections::HashMap;

/// A line ends at the first chance after this many bytes.
const LINE_LEN: usize = 240;

/// The tokens of the kept items, as the body of a module that can be pasted anywhere.
pub fn kept_tokens(tree: &ItemTree, kept: &[bool], style: Style) -> Vec<Token> {
    let file = item_tokens(tree, kept, ROOT, style, &mut UsedAliases::new());
    [aliases::definitions(&file), file].concat()
}

/// The tokens of an item and its kept children. `used` collects the aliases that the module around the item needs.
fn item_tokens(tree: &ItemTree, kept: &[bool], id: Id, style: Style, used: &mut UsedAliases) -> Vec<Token> {
    let (item, mut used_inside) = (&tree.items[id], UsedAliases::new());
    let head = relocate(&item.head, tree.path(tree.module(id)).len());
    // The names in a macro are looked up where it is called, which may be a module without the alias.
    let head =
        if item.kind == Kind::Macro || style == Style::Readable { head } else { aliases::substitute(&head, used) };
    let used = if item.kind == Kind::Module { &mut used_inside } else { used };
    let (uses, others): (Vec<Id>, Vec<Id>) = item.children.iter().partition(|&&child| is_private_use(tree, child));
    let others = others.into_iter().filter(|&child| kept[child]);
    let body = others.flat_map(|child| item_tokens(tree, kept, child, style, used)).collect();
    let mut imports: Vec<_> = uses.into_iter().flat_map(|child| kept_imports(tree, kept, child)).collect();
    imports.extend(used_inside.into_iter().filter(|_| id != ROOT).map(|alias| (vec!["crate", alias], alias)));
    [head, imports::merge(imports, &tree.path(id)), body, item.tail.clone()].concat()
}

/// Rewrites the paths in `code`, which stands `depth` modules below the root, for use inside a solution.
fn relocate(code: &[Token], depth: usize) -> Vec<Token> {
    let mut tokens = Vec::new();
    for (index, &token) in code.iter().enumerate() {
        match texts(code, index) {
            // Some of `core`, such as its `Error`, is only in `std` on older compilers.
            ["alloc" | "core", "::"] if text_at(code, index.wrapping_sub(1)) != "::" => tokens.push(Token::new("std")),
            // The root of the crate will be the solution's.
            ["crate", "::"] if depth == 0 => tokens.push(Token::new("self")),
            ["crate", "::"] => tokens.extend(["::", "super"].repeat(depth).into_iter().skip(1).map(Token::new)),
            _ => tokens.push(token),
        }
    }
    tokens
}

/// Joins `tokens` into lines, with the short `names` and `methods` in place of the long ones.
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
pub fn would_join(last: char, token: Token) -> bool {
    const OPERATORS: [&str; 17] =
        ["<-", "<<", ">>", ">=", "<=", "&&", "||", "==", "::", "..", ".=", "/*", "!=", "&=", "|=", "*=", "=>"];
    let first = token.text.chars().next().unwrap_or(' ');
    let is_wordlike = |symbol| is_word_char(symbol) || "\"'#".contains(symbol);
    (is_wordlike(last) && is_wordlike(first))
        || (token.spaced && OPERATORS.contains(&&*String::from_iter([last, first])))
}
