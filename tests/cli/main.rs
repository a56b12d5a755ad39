//! The binary, run as its users run it.

mod bundle;
mod capacity;
mod commands;
#[allow(dead_code)]
#[path = "../../src/word/decimal.rs"]
mod eight_digits;
mod files;
mod output;
mod polynomials;
mod readers;

use std::io::Write;
use std::process::{Command, Stdio};

const BINARY: &str = env!("CARGO_BIN_EXE_cyclotome");

/// Returns standard output and standard error, or the one line of a failure.
fn finish(command: &mut Command, input: &[u8]) -> Result<(String, String), String> {
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let _may_not_be_read = child.stdin.take().unwrap().write_all(input);
    let output = child.wait_with_output().unwrap();
    let [text, notes] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    if output.status.success() {
        return Ok((text, notes));
    }
    assert_eq!((output.status.code(), &*text, notes.lines().count()), (Some(1), "", 1), "{notes}");
    Err(notes)
}

/// Runs with arguments that `|` separates.
fn run(arguments: &str, input: &[u8]) -> Result<(String, String), String> {
    finish(Command::new(BINARY).args(arguments.split('|')), input)
}

#[track_caller]
fn assert_prints(arguments: &str, input: &[u8], line: &str) {
    assert_eq!(run(arguments, input), Ok((format!("{line}\n"), String::new())), "{arguments} {}", input.escape_ascii());
}

#[track_caller]
fn assert_notes(arguments: &str, input: &[u8], line: &str, note: &str) {
    let outcome = run(arguments, input);
    assert!(
        outcome.as_ref().is_ok_and(|(text, notes)| *text == format!("{line}\n") && notes.contains(note)),
        "{arguments} {}: {outcome:?}",
        input.escape_ascii()
    );
}

#[track_caller]
fn assert_refuses(arguments: &str, input: &[u8], cause: &str) {
    let outcome = run(arguments, input);
    assert!(
        outcome.as_ref().is_err_and(|line| line.contains(cause)),
        "{arguments} {}: {outcome:?}",
        input.escape_ascii()
    );
}
