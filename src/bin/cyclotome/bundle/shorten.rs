//! Gives short names to fields, private functions, types, modules and macros, and to the variables that `locals` left
//! alone.
//!
//! A name is replaced everywhere or nowhere, so scopes do not matter. A name that also means something outside the file
//! has to stay.

use super::methods::is_method;
use super::parts::PUBLIC_TRAITS;
use super::resolve::{is_local, is_standard};
use super::tokens::{Token, is_capitalized, is_name, is_word_char, path_to, seek, step, texts};
use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

/// Keywords, fragment specifiers, and names of the standard library that code can use without a path.
const RESERVED: &str = "as async await break const continue crate do dyn else enum extern false fn for if impl in let \
    loop macro_rules match mod move mut pub raw ref return self static struct super trait true type union unsafe use \
    where while block expr ident item lifetime literal meta pat path stmt tt ty vis \
    bool char str f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize \
    drop size_of size_of_val align_of align_of_val start end Err Error IntoIter Item Output Target";

pub fn is_reserved(name: &str) -> bool {
    RESERVED.split_whitespace().any(|reserved| reserved == name)
}

/// The distinct names among `uses`, the most frequent first.
pub fn commonest_first(uses: Vec<&'static str>) -> Vec<&'static str> {
    let mut counts = HashMap::new();
    uses.into_iter().for_each(|name| *counts.entry(name).or_insert(0) += 1);
    let mut names: Vec<_> = counts.keys().copied().collect();
    names.sort_unstable_by_key(|&name| (Reverse(counts[name]), name));
    names
}

/// All names of one letter, then of two.
pub fn lower_case_names() -> impl Iterator<Item = String> {
    let pairs = ('a'..='z').flat_map(|first| ('a'..='z').map(move |second| format!("{first}{second}")));
    ('a'..='z').map(String::from).chain(pairs)
}

/// The variables that a token captures, if it is a format string. `{:width$}` captures one too.
pub fn captured_names(text: &'static str) -> impl Iterator<Item = &'static str> {
    let placeholders = if text.ends_with('"') { text } else { "" }.split('{').skip(1);
    placeholders.filter_map(|rest| rest.split('}').next()).flat_map(|inside| inside.split(|c| !is_word_char(c)))
}

/// Chooses a replacement for each name that can have one. The commonest get the shortest.
pub fn short_names(tokens: &[Token], exported: &[&'static str]) -> HashMap<&'static str, String> {
    let mut fixed = outside_names(tokens);
    fixed.extend(exported.iter().flat_map(|path| path.split("::")).chain(PUBLIC_TRAITS));
    let declared = declared_names(tokens);
    // Intrinsics come from a glob, and start with an underscore.
    let is_private =
        |name: &str| !fixed.contains(name) && (name.starts_with(char::is_lowercase) || declared.contains(name));
    let uses = (0..tokens.len()).filter(|&index| !is_method(tokens, index)).map(|index| tokens[index].text);
    let names = commonest_first(uses.filter(|text| is_name(text)).collect());

    let is_free = |name: &String| !names.contains(&&**name) && !fixed.contains(&**name);
    let mut lower = lower_case_names().filter(is_free);
    // Constants share these names with types, and a lint wants them in capitals.
    let mut upper = lower_case_names().map(|name| name.to_uppercase()).filter(is_free);
    let replace = |name| Some((name, if is_capitalized(name) { upper.next()? } else { lower.next()? }));
    names.iter().copied().filter(|name| name.len() > 2 && is_private(name)).filter_map(replace).collect()
}

/// The types, traits and constants that the file defines.
fn declared_names(tokens: &[Token]) -> HashSet<&'static str> {
    let declares = |pair: &&[Token]| matches!(pair[0].text, "struct" | "enum" | "trait" | "type" | "const" | "static");
    tokens.windows(2).filter(declares).map(|pair| pair[1].text).collect()
}

/// The names that mean something to the compiler, the standard library or the caller.
fn outside_names(tokens: &[Token]) -> HashSet<&'static str> {
    let mut names: HashSet<_> = RESERVED.split_whitespace().collect();
    let macros: HashSet<_> =
        tokens.windows(3).filter(|run| run[0].text == "macro_rules").map(|run| run[2].text).collect();
    for index in 0..tokens.len() {
        let until = |end: usize| tokens[index..end].iter().map(|token| token.text);
        match texts(tokens, index) {
            ["cfg", "!", "("] => names.extend(until(step(tokens, index + 2))),
            [name, "!", "(" | "[" | "{"] if !macros.contains(name) => names.extend([name]),
            ["#", "[", _] => names.extend(until(step(tokens, index + 1))),
            ["use", root, _] if is_standard(&[root]) => names.extend(until(seek(tokens, index, &[";"]))),
            // Callers match on the fields of errors.
            ["enum", _, "{"] => names.extend(until(step(tokens, index + 2)).filter(|text| !is_capitalized(text))),
            [text, ..] => names.extend(captured_names(text)),
        }
    }
    // Paths that start in the standard library, in a module imported from it, or in a primitive type.
    let (roots, mut index) = (names.clone(), 0);
    while index < tokens.len() {
        let path = path_to(tokens, index);
        if is_standard(&path) || (roots.contains(path[0]) && !is_local(&path) && !is_capitalized(path[0])) {
            names.extend(path);
        }
        // Within the braces of a local import, a path seems to start anywhere.
        let is_local_import = matches!(texts(tokens, index), ["use", "self" | "super"]);
        index = if is_local_import { seek(tokens, index, &[";"]) } else { index + 1 };
    }
    names
}
