//! Imports point down the layers of docs/architecture.md.

use crate::cutter::tokens::{Token, element_end, is_name, lex, seek_past, step, text_at, texts};
use std::fs;
use std::path::Path;

/// Each top module may use the modules on lower lines, and the modules to its right on its own line.
const LAYERS: &[&[&str]] = &[
    &["int", "decimal", "limbs", "series", "poly", "ntt", "ring", "crt", "prime"],
    &["transform", "polynomial", "natural"],
    &["engine"],
    &["kernel"],
    &["number", "arch"],
    &["system", "word", "thresholds"],
];

/// `transform` stands beside these modules, on the engine, so that a program with a plan compiles neither.
const BESIDE_TRANSFORM: [&str; 2] = ["polynomial", "natural"];

/// Every module may use these, and they use no layer.
const SHARED: [&str; 2] = ["error", "backend"];

/// The top modules that are no part of the library's build.
const OUTSIDE: [&str; 5] = ["lib", "bin", "guide", "tests", "generator"];

/// The top module that defines a name of the crate's root.
fn home(name: &str) -> &str {
    match name {
        "Backend" => "backend",
        "Error" => "error",
        "Context" | "release_scratch" => "engine",
        "Coefficient" | "Primitive" | "Word" => "number",
        module => module,
    }
}

fn may_use(user: &str, used: &str) -> bool {
    let rank = |module| LAYERS.concat().iter().position(|&name| name == module);
    let points_down = rank(user).zip(rank(used)).is_some_and(|(user, used)| user < used);
    user == used
        || SHARED.contains(&used)
        || (points_down && !(user == "transform" && BESIDE_TRANSFORM.contains(&used)))
}

/// The names at the crate's root that a path leads through. The path goes on at `start`, `depth` modules below the root.
fn root_names(tokens: &[Token], start: usize, depth: usize) -> Vec<&'static str> {
    match texts(tokens, start) {
        ["crate" | "cyclotome", "::"] => root_names(tokens, start + 2, 0),
        ["super", "::"] => root_names(tokens, start + 2, depth.saturating_sub(1)),
        ["self", "::"] => root_names(tokens, start + 2, depth),
        ["{", _] => {
            let parts = std::iter::successors(Some(start + 1), |&part| Some(seek_past(tokens, part, &[","])));
            parts
                .take_while(|&part| tokens[part].text != "}")
                .flat_map(|part| root_names(tokens, part, depth))
                .collect()
        }
        [name, _] if depth == 0 && (is_name(name) || name == "*") => vec![name],
        _ => Vec::new(),
    }
}

/// The modules that a source file uses against the rule. `file` is its path from `src`. Unit tests may use any module.
fn violations(file: &str, source: &'static str) -> Vec<&'static str> {
    let module: Vec<_> = file.trim_end_matches(".rs").trim_end_matches("/mod").split('/').collect();
    let (tokens, mut used) = (lex(source), Vec::new());
    // Where each inline module that is still open ends.
    let (mut ends, mut next) = (Vec::new(), 0);
    while next < tokens.len() && !module.contains(&"tests") {
        ends.retain(|&end| end > next);
        match texts(&tokens, next) {
            ["mod", "tests", "{"] => next = step(&tokens, next + 2) - 1,
            ["#", "[", "test"] => next = element_end(&tokens, next) - 1,
            ["mod", _, "{"] => ends.push(step(&tokens, next + 2)),
            ["crate" | "super" | "self", "::", _] if text_at(&tokens, next.wrapping_sub(1)) != "::" => {
                used.extend(root_names(&tokens, next, module.len() + ends.len()));
            }
            _ => {}
        }
        next += 1;
    }
    used.into_iter().map(home).filter(|used| !may_use(module[0], used)).collect()
}

/// The Rust files at or under `path`, which starts in `src`.
fn files(src: &Path, path: String) -> Vec<String> {
    let Ok(entries) = fs::read_dir(src.join(&path)) else {
        return Vec::from_iter(path.ends_with(".rs").then_some(path));
    };
    let names = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap());
    names.flat_map(|name| files(src, format!("{path}/{name}").trim_start_matches('/').into())).collect()
}

#[test]
fn imports_point_down_the_layers() {
    let (src, mut found) = (Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), Vec::new());
    for file in files(&src, String::new()) {
        let top = file.split(['/', '.']).next().unwrap();
        if !OUTSIDE.contains(&top) {
            assert!(LAYERS.concat().contains(&top) || SHARED.contains(&top), "give `{top}` a place in LAYERS");
            let source = fs::read_to_string(src.join(&file)).unwrap().leak();
            let used = violations(&file, source).into_iter();
            found.extend(used.map(|used| format!("src/{file} uses `{used}`, which is not below `{top}`")));
        }
    }
    assert!(found.is_empty(), "against the layers of docs/architecture.md:\n{}", found.join("\n"));
}

#[test]
fn planted_imports_are_found() {
    let cases: [(&str, &str, &[&str]); 12] = [
        ("word/sum.rs", "use crate::arch::lanes::Lanes;", &["arch"]),
        ("word/sum.rs", "fn f() { crate::system::memory::zeros(1); }", &["system"]),
        ("arch/mod.rs", "macro_rules! m { () => { $crate::kernel::f() } }", &["kernel"]),
        (
            "kernel/mod.rs",
            "use crate::{Error, word::{a, b}, {engine::x, Context}, natural};",
            &["engine", "engine", "natural"],
        ),
        ("kernel/mod.rs", "use super::engine; use crate::*;", &["engine", "*"]),
        ("kernel/a/b.rs", "use super::super::engine; use super::super::{x, super::natural};", &["natural"]),
        ("kernel/a.rs", "mod b { use super::super::x; } use self::super::super::poly;", &["poly"]),
        ("natural/mod.rs", "use crate::{polynomial, transform, engine};", &["polynomial", "transform"]),
        ("polynomial/mod.rs", "use crate::{natural, transform, poly};", &["transform", "poly"]),
        ("transform/mod.rs", "use crate::{natural, polynomial, engine};", &["natural", "polynomial"]),
        ("error.rs", "use crate::{Backend, word};", &["word"]),
        (
            "word/mod.rs",
            "// crate::int\nmod tests { use crate::poly; } #[test] fn f() { crate::ntt::f() } use crate::limbs;",
            &["limbs"],
        ),
    ];
    for (file, source, expected) in cases {
        assert_eq!(violations(file, source), expected, "{file}: {source}");
    }
}
