//! Drops what the compiler would ignore in the contest file, which is a release build with the one feature `std`.

use super::tokens::{Token, element_end, seek_past, step, text_at, texts};

/// Drops debug assertions, attributes that only steer tools and messages, and code under a `cfg` that is known to fail.
pub fn strip(tokens: &[Token]) -> Vec<Token> {
    let (mut kept, mut next) = (Vec::new(), 0);
    // Where the latest run of attributes starts in `kept`. They go if their item does.
    let mut attributes = 0;
    while next < tokens.len() {
        next = match texts(tokens, next) {
            ["#", "!", "["] => step(tokens, next + 2),
            ["#", "[", name] => {
                let end = step(tokens, next + 1);
                match (name, name.starts_with("cfg").then(|| holds(tokens, next + 4)).flatten()) {
                    ("cfg", Some(false)) => {
                        kept.truncate(attributes);
                        element_end(tokens, end)
                    }
                    ("cfg", Some(true)) | ("cfg_attr", Some(false)) => end,
                    ("allow" | "expect" | "doc" | "must_use" | "rustfmt" | "diagnostic", _) => end,
                    // Within one crate, the compiler needs no mere hint to inline.
                    ("inline", _) if text_at(tokens, next + 3) == "]" => end,
                    _ => {
                        kept.extend(&tokens[next..end]);
                        end
                    }
                }
            }
            ["debug_assert" | "debug_assert_eq" | "debug_assert_ne", "!", _]
                if text_at(tokens, step(tokens, next + 2)) == ";" =>
            {
                step(tokens, next + 2) + 1
            }
            _ => {
                kept.push(tokens[next]);
                attributes = kept.len();
                next + 1
            }
        };
    }
    kept
}

/// Evaluates the `cfg` predicate at `start`. Returns `None` if it depends on the judge's machine.
fn holds(tokens: &[Token], start: usize) -> Option<bool> {
    match texts(tokens, start) {
        ["false" | "test" | "doctest" | "doc" | "debug_assertions" | "on_demand" | "miri" | "fuzzing", _, _] => {
            Some(false)
        }
        ["feature", "=", name] => Some(name == "\"std\""),
        ["not", "(", _] => holds(tokens, start + 2).map(|value| !value),
        [operator @ ("any" | "all"), "(", _] => {
            let (decisive, mut next) = (operator == "any", start + 2);
            let mut result = Some(!decisive);
            while tokens[next].text != ")" {
                match holds(tokens, next) {
                    Some(value) if value == decisive => return Some(decisive),
                    Some(_) => {}
                    None => result = None,
                }
                next = seek_past(tokens, next, &[","]);
            }
            result
        }
        _ => None,
    }
}
