//! Replaces the commonest types by aliases, which [`shorten`](super::shorten) then gives short names.
//!
//! The root of the contest file defines each alias, and every module that uses an alias imports it.

use super::tokens::{Token, after_generics, lex, text_at, texts};
use std::collections::BTreeSet;

/// The names of the aliases that some code uses.
pub type UsedAliases = BTreeSet<&'static str>;

/// The name and the definition of each alias.
const ALIASES: [(&str, &str); 4] = [
    ("AliasOfUsize", "type AliasOfUsize = usize;"),
    ("AliasOfU64", "type AliasOfU64 = u64;"),
    ("AliasOfResult", "type AliasOfResult<T> = Result<T, Error>;"),
    ("AliasOfList", "type AliasOfList<T> = Result<Vec<T>, Error>;"),
];

/// Returns `code` with aliases in place of the types that have one, and adds their names to `used`.
pub fn substitute(code: &[Token], used: &mut UsedAliases) -> Vec<Token> {
    let (mut shorter, mut next) = (Vec::new(), 0);
    while next < code.len() {
        let Some((alias, argument, end)) = alias_at(code, next) else {
            shorter.push(code[next]);
            next += 1;
            continue;
        };
        used.insert(alias);
        shorter.push(Token::new(alias));
        if !argument.is_empty() {
            shorter.extend([lex("<"), substitute(argument, used), lex(">")].concat());
        }
        next = end;
    }
    shorter
}

/// If a type with an alias begins at `start`, returns the alias, its argument, and the end of the type.
fn alias_at(code: &[Token], start: usize) -> Option<(&'static str, &[Token], usize)> {
    let [usize_alias, u64_alias, result_alias, list_alias] = ALIASES.map(|(name, _)| name);
    match texts(code, start) {
        _ if text_at(code, start.wrapping_sub(1)) == "::" => None,
        ["usize", _] => Some((usize_alias, &[], start + 1)),
        ["u64", _] => Some((u64_alias, &[], start + 1)),
        ["Result", "<"] => {
            let end = after_generics(code, start + 1);
            let (alias, argument) = match texts(code, start + 2) {
                ["Vec", "<"] => (list_alias, code.get(start + 4..end - 4)?),
                _ => (result_alias, code.get(start + 2..end - 3)?),
            };
            (texts(code, end - 3) == [",", "Error"]).then_some((alias, argument, end))
        }
        _ => None,
    }
}

/// The definitions of the aliases that occur in `file`.
pub fn definitions(file: &[Token]) -> Vec<Token> {
    let occurring = ALIASES.iter().filter(|(name, _)| file.iter().any(|token| token.text == *name));
    occurring.flat_map(|(_, definition)| lex(definition)).collect()
}
