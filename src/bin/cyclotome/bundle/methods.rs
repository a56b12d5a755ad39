//! Gives short names to the methods that the file defines.
//!
//! Types are not inferred, so a method is renamed at every call. One that shares its name with a method of the
//! standard library has to be listed here, or the file will not compile.

use super::shorten::{commonest_first, is_reserved, lower_case_names};
use super::tokens::{Token, is_capitalized, is_member};
use std::collections::{HashMap, HashSet};

/// Methods of the standard library that a type of ours may have too, or that a short name could clash with.
const STANDARD: &str = "all and any as_mut as_ref borrow borrow_mut cast chunks clear clone cmp collect contains count \
    default deref deref_mut drain drop eq expect extend fill find first fmt fold from ge get gt hash index insert into \
    into_iter is_empty iter last le len ln lt map max min ne new next ok or partial_cmp pop pow product push remove \
    replace reserve resize rev reverse skip split sum swap take truncate try_from with zip";

/// Whether the token at `index` names a method, where that is defined or used.
pub fn is_method(tokens: &[Token], index: usize) -> bool {
    tokens[index].defines_method || (is_member(tokens, index) && !is_capitalized(tokens[index].text))
}

pub fn short_names(tokens: &[Token], exported: &[&'static str]) -> HashMap<&'static str, String> {
    let public = exported.iter().filter_map(|path| path.split("::").nth(2));
    let standard: HashSet<_> = STANDARD.split_whitespace().chain(public).collect();
    let defined: HashSet<_> = tokens.iter().filter(|token| token.defines_method).map(|token| token.text).collect();
    let uses = (0..tokens.len()).filter(|&index| is_method(tokens, index)).map(|index| tokens[index].text);
    let (ours, others): (Vec<_>, Vec<_>) = uses.partition(|name| defined.contains(name) && !standard.contains(name));
    let is_free = |name: &String| !is_reserved(name) && !standard.contains(&**name) && !others.contains(&&**name);
    commonest_first(ours).into_iter().zip(lower_case_names().filter(is_free)).collect()
}
