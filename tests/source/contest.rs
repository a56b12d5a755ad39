//! The rules that the contest file puts on the library. tests/cli/bundle.rs checks the file's answers.

use crate::cutter::items::ItemTree;
use crate::cutter::sources::{self, DRIVER, LIBRARY};
use crate::cutter::tokens::{lex, text_at};
use crate::cutter::{Style, bundle, parts, reach};
use std::collections::HashSet;
use std::fs;
use std::path::Path;
use std::process::Command;

const BUNDLER: &str = "src/bin/cyclotome/bundle";

fn all_parts() -> Vec<&'static str> {
    parts::names().collect()
}

/// Type-checks `folder/mod.rs` as a judge's edition would. Fails with `rule` and the compiler's messages.
fn assert_compiles(compiler: &mut Command, folder: &Path, rule: &str) {
    let flags = "--edition 2021 --crate-type lib --crate-name contest --emit metadata --deny warnings";
    let compiler = compiler.args(flags.split(' ')).arg("--out-dir").arg(folder).arg(folder.join("mod.rs"));
    let output = compiler.output().expect("the compiler starts");
    assert!(
        output.status.success(),
        "\n{}\nA rule of the contest file: {rule}",
        String::from_utf8_lossy(&output.stderr)
    );
}

/// Blanks out all of `source` but the tokens at the `kept` addresses, so that each token stays on its line.
fn blank_unneeded(source: &'static str, kept: &HashSet<*const u8>) -> String {
    let mut text: Vec<u8> = source.bytes().map(|byte| if byte == b'\n' { byte } else { b' ' }).collect();
    let tokens = lex(source);
    let is_kept = |index: usize| kept.contains(&tokens[index].text.as_ptr());
    // The tree holds a module's braces in place of the semicolon of `mod name;`.
    let ends_module = |index: usize| text_at(&tokens, index.wrapping_sub(2)) == "mod" && is_kept(index - 1);
    for token in (0..tokens.len()).filter(|&index| is_kept(index) || ends_module(index)).map(|i| tokens[i].text) {
        text[token.as_ptr().addr() - source.as_ptr().addr()..][..token.len()].copy_from_slice(token.as_bytes());
    }
    String::from_utf8(text).unwrap()
}

/// Compiles the whole driver, as it is written, with what it reaches of the library. Messages name the real files.
fn assert_driver_compiles(compiler: &str, rule: &str) {
    let (tree, folder) = (ItemTree::parse(sources::find), tempfile::tempdir().unwrap());
    let needed = reach::needed(&tree, &parts::paths(&all_parts()));
    let items = tree.items.iter().zip(needed).filter(|&(_, needed)| needed);
    let kept =
        items.flat_map(|(item, _)| item.head.iter().chain(&item.tail)).map(|token| token.text.as_ptr()).collect();

    // The library's own build lints its files, in which cutting leaves unused names.
    let library = LIBRARY.iter().map(|source| {
        (
            source,
            format!(
                "#![allow(unused, clippy::all)] #![warn(clippy::incompatible_msrv)] {}",
                blank_unneeded(source.text, &kept)
            ),
        )
    });
    let driver = DRIVER.iter().map(|source| (source, format!("#![warn(unused, clippy::all)] {}", source.text)));
    let mut compiler = Command::new(compiler);
    for (source, text) in library.chain(driver) {
        let file =
            source.module.split("::").fold(folder.path().to_owned(), |path, name| path.join(name)).join("mod.rs");
        fs::create_dir_all(file.parent().unwrap()).unwrap();
        fs::write(&file, text + if source.module.is_empty() { "extern crate alloc;" } else { "" }).unwrap();
        let real = format!("{BUNDLER}/{}", source.file).replace("bin/cyclotome/bundle/../../../", "");
        compiler.arg(format!("--remap-path-prefix={}={real}", file.display()));
    }
    fs::write(folder.path().join("clippy.toml"), "msrv = \"1.75\"").unwrap();
    assert_compiles(compiler.env("CLIPPY_CONF_DIR", folder.path()), folder.path(), rule);
}

#[test]
fn the_contest_file_compiles() {
    let rule = format!(
        "code that its parts reach is in edition 2021, and names only the files in {BUNDLER}/sources.rs. Add the \
         missing file there, or give {BUNDLER}/driver a stand-in. The driver holds nothing unused."
    );
    assert_driver_compiles("rustc", &rule);

    let rule = format!(
        "names are shortened without knowing types. A method that shares its name with one of the standard library \
         belongs in STANDARD of {BUNDLER}/methods.rs, and any other such name in RESERVED of {BUNDLER}/shorten.rs."
    );
    for style in [Style::Tight, Style::Readable] {
        let (folder, file) = (tempfile::tempdir().unwrap(), bundle(&all_parts(), style));
        fs::write(folder.path().join("mod.rs"), format!("#![allow(missing_docs)] {file}")).unwrap();
        assert_compiles(Command::new("rustc").arg("--error-format=short"), folder.path(), &rule);
    }
}

#[test]
#[ignore = "needs clippy; .ci/contest runs it"]
fn the_driver_passes_clippy() {
    let rule = "the driver passes clippy, and code that the parts reach uses only the standard library of Rust 1.75.";
    assert_driver_compiles("clippy-driver", rule);
}

#[test]
fn rustfmt_finds_every_file_of_the_driver() {
    let root = sources::find("").unwrap();
    for name in DRIVER.iter().filter_map(|source| Path::new(source.file).file_stem()?.to_str()) {
        let declared =
            name == "mod" || root.contains(&format!("\nmod {name};")) || root.contains(&format!("\npub mod {name};"));
        assert!(declared, "declare `mod {name};` in {BUNDLER}/driver/mod.rs, or `cargo fmt` misses it");
    }
}

/// Judges take 64 KB, and the solution needs its share.
#[test]
fn the_contest_file_is_small() {
    let single = parts::names().filter(|&part| part != parts::SERIES).map(|part| (vec![part], 52_000));
    let limits = [(vec![], 28_000), (vec![parts::SERIES], 50_000)];
    for (parts, limit) in limits.into_iter().chain(single) {
        let len = bundle(&parts, Style::Tight).len();
        assert!(len <= limit, "A rule of the contest file: with {parts:?} it has at most {limit} bytes, not {len}.");
    }
    let len = bundle(&[], Style::Readable).len();
    assert!(len < 56_000, "A rule of the contest file: its readable `mul` is under 56,000 bytes, not {len}.");
}
