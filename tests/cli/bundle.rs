//! The contest file, compiled as a judge would.

use crate::*;
use cyclotome::{poly, series};
use std::fs;

#[path = "../../src/bin/cyclotome/bundle/mod.rs"]
#[expect(dead_code, reason = "the real bundles come from the command")]
mod cutter;

/// Defines each program twice: as a function on the library, and as text for the contest file.
macro_rules! programs {
    ($($name:ident $source:ident $body:block)*) => {$(
        fn $name() -> Vec<Vec<u32>> $body
        const $source: &str = stringify!($body);
    )*};
}

programs! {
    products PRODUCTS {
        let terms = |len: u32| (1..=len).map(|i| i.wrapping_mul(2_654_435_761)).collect::<Vec<u32>>();
        let mut lines = vec![poly::mul_mod(&[-1i64, 1 << 40], &[3], 7).iter().map(|&x| x as u32).collect()];
        for modulus in [1, 2, 641, 998_244_353, 1_000_000_007, u32::MAX] {
            for (n, m) in [(0, 0), (0, 2), (5, 4), (61, 61), (700, 500), (9, 3000)] {
                lines.push(poly::mul_mod(&terms(n), &terms(m), modulus));
            }
        }
        lines
    }
    functions FUNCTIONS {
        let (a, mut lines) = ((1..=300).collect::<Vec<u32>>(), Vec::new());
        for prime in [998_244_353, 1_000_000_007] {
            lines.extend([series::inv, series::log, series::sqrt].map(|function| function(&a, 280, prime).unwrap()));
            lines.push(series::exp(&[0, 1, 5], 280, prime).unwrap());
            lines.push(series::pow(&a, 1 << 50, 99, prime).unwrap());
            lines.push(poly::div_rem_mod(&a, &a[5..99], prime).unwrap().1);
            lines.push(poly::evaluate_mod(&a, &a, prime).unwrap());
            lines.push(poly::interpolate_mod(&a[..100], &a[200..], prime).unwrap());
            lines.push(poly::product_mod(&[&a[..], &a[7..], &a[290..]], prime).unwrap());
            lines.push(series::inv(&[0], 1, prime).unwrap_err().to_string().bytes().map(u32::from).collect());
        }
        lines
    }
}

/// Submits `main` with the bundle that the command prints for `arguments`.
fn judge(arguments: &str, most_bytes: usize, edition: &str, main: &str, input: &str) -> String {
    let (bundle, _) = run(arguments, b"").unwrap();
    assert!(bundle.len() <= most_bytes, "{arguments} has {} bytes", bundle.len());
    submit(&bundle, edition, main, input)
}

/// Compiles `main` beside `bundle`, which must give no warning. Returns what it prints for `input`.
fn submit(bundle: &str, edition: &str, main: &str, input: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("main.rs"), format!("{main}\n{bundle}")).unwrap();
    let compiled =
        Command::new("rustc").current_dir(&folder).args(["-O", "--edition", edition, "main.rs"]).output().unwrap();
    assert_eq!((compiled.status.success(), &*String::from_utf8_lossy(&compiled.stderr)), (true, ""));
    finish(&mut Command::new(folder.path().join("main")), input.as_bytes()).unwrap().0
}

#[test]
fn the_small_bundle_agrees_with_the_library() {
    let main = format!(r#"use cyclotome::poly; fn main() {{ print!("{{:?}}", {PRODUCTS}); }}"#);
    assert!(judge("bundle", 32_000, "2024", &main, "") == format!("{:?}", products()));
}

#[test]
fn the_series_bundle_agrees_with_the_library() {
    let main =
        format!(r#"use cyclotome::{{poly, series}}; fn main() {{ print!("{{:?}}", ({PRODUCTS}, {FUNCTIONS})); }}"#);
    for edition in ["2021", "2024"] {
        assert!(judge("bundle|--series", 48_000, edition, &main, "") == format!("{:?}", (products(), functions())));
    }
}

#[test]
fn the_documented_submission_is_accepted() {
    let page = include_str!("../../docs/contests.md");
    let main = page.split("```rust").nth(1).and_then(|rest| rest.split("```").next()).unwrap();
    assert_eq!(judge("bundle", 32_000, "2021", main, "4 2\n4 3 5 6\n1 1\n"), "4 7 8 11 6\n");
}

#[test]
fn awkward_source_keeps_its_meaning_and_loses_what_is_unreachable() {
    let bundle = cutter::cut(|module| module.is_empty().then_some(include_str!("awkward_source.txt")), &["describe"]);
    assert!(!bundle.to_lowercase().contains("unwanted"), "{bundle}");
    let main = r#"fn main() { print!("{}", cyclotome::describe()); }"#;
    assert_eq!(submit(&bundle, "2021", main, ""), r#"}"'\ // "/* 2 wide 32 4 7 3   8"#);
}
