//! Gives the variables of each function names of one letter, which the next function can use again.
//!
//! Within a function a name is replaced everywhere or nowhere, so inner scopes do not matter.

use super::resolve::is_standard;
use super::shorten::{captured_names, commonest_first, is_reserved};
use super::tokens::{Token, is_capitalized, is_name, seek, seek_past, step, text_at, texts};
use std::collections::HashSet;

const LETTERS: &str = "abcdefghijklmnopqrstuvwxyz";

pub fn rename(tokens: &mut [Token]) {
    let (items, mut next) = (item_names(tokens), 0);
    while next < tokens.len() {
        next = match texts(tokens, next) {
            ["macro_rules", "!"] => step(tokens, next + 3),
            ["fn", name] if is_name(name) => {
                let end = seek_past(tokens, next, &[";", "{"]);
                rename_in_function(&mut tokens[next..end], &items);
                end
            }
            _ => next + 1,
        };
    }
}

/// The free functions that the whole file defines or may import. Where one is used, it looks like a variable.
fn item_names(tokens: &[Token]) -> HashSet<&'static str> {
    let mut names = HashSet::new();
    for index in 0..tokens.len() {
        match texts(tokens, index) {
            ["fn", name] if !tokens[index + 1].defines_method => names.extend([name]),
            ["use", root] => {
                let is_new = |&i: &usize| is_standard(&[root]) || tokens[i - 1].text == "as";
                names.extend((index + 1..seek(tokens, index, &[";"])).filter(is_new).map(|i| tokens[i].text));
            }
            _ => {}
        }
    }
    names
}

fn rename_in_function(function: &mut [Token], items: &HashSet<&'static str>) {
    let bare: Vec<_> = (0..function.len()).filter(|&index| is_bare_name(function, index)).collect();
    let fixed = fixed_names(function);
    let is_variable = |name: &&str| !is_reserved(name) && !items.contains(name) && !fixed.contains(name);
    let (variables, others): (Vec<_>, Vec<_>) = bare.iter().map(|&index| function[index].text).partition(is_variable);
    // A name of one letter stays, so that none is left to clash if the letters run out.
    let (short, long): (Vec<_>, Vec<_>) = variables.into_iter().partition(|name| name.len() == 1);
    let letters = (0..LETTERS.len()).map(|i| &LETTERS[i..=i]).filter(|l| !others.contains(l) && !short.contains(l));
    for (name, letter) in commonest_first(long).into_iter().zip(letters) {
        for &index in &bare {
            if function[index].text == name {
                function[index].text = letter;
            }
        }
    }
}

/// Whether the token is a name in lower case that is no part of a path, no member and no macro.
fn is_bare_name(tokens: &[Token], index: usize) -> bool {
    let [before, name, after, next] = texts(tokens, index.wrapping_sub(1));
    let is_macro = after == "!" && next != "=";
    let is_qualified = matches!(before, "." | "::" | "fn") || after == "::";
    is_name(name) && name.starts_with(char::is_lowercase) && !is_qualified && !is_macro
}

/// The names that a function may use as fields, in attributes or in format strings.
fn fixed_names(function: &[Token]) -> HashSet<&'static str> {
    let (mut names, body) = (HashSet::new(), seek(function, 0, &["{"]));
    for index in 0..function.len() {
        let until = |end: usize| function[index..end].iter().map(|token| token.text);
        match texts(function, index) {
            ["cfg", "!", "("] => names.extend(until(step(function, index + 2))),
            ["#", "[", _] => names.extend(until(step(function, index + 1))),
            [owner, "{", _] if (is_capitalized(owner) || owner == ">") && index + 1 != body => {
                let mut field = index + 2;
                while text_at(function, field) != "}" {
                    names
                        .extend(until(function.len()).skip(field - index).find(|text| !matches!(*text, "ref" | "mut")));
                    field = seek_past(function, field, &[","]);
                }
            }
            [text, ..] => names.extend(captured_names(text)),
        }
    }
    names
}
