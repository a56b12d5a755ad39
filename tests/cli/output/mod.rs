//! Where results go, and that nothing there is lost.

#[cfg(target_os = "linux")]
mod linux;
#[cfg(windows)]
mod windows;

use crate::*;
use std::fs;
use tempfile::{TempDir, tempdir};

/// Runs in `folder`, with arguments that `|` separates.
fn run_in(folder: &TempDir, arguments: &str) -> Result<(String, String), String> {
    finish(Command::new(BINARY).current_dir(folder).args(arguments.split('|')), b"")
}

fn content(folder: &TempDir, name: &str) -> String {
    fs::read_to_string(folder.path().join(name)).unwrap()
}

fn file_count(folder: &TempDir) -> usize {
    fs::read_dir(folder).unwrap().count()
}

/// A write in place would show through the second link.
#[test]
fn a_file_is_replaced_and_not_written_in_place() {
    let folder = tempdir().unwrap();
    run_in(&folder, "mul|111|111|-o|kept").unwrap();
    fs::hard_link(folder.path().join("kept"), folder.path().join("link")).unwrap();
    assert!(run_in(&folder, "div|1|0|-o|kept").is_err());
    assert_eq!(content(&folder, "kept"), "12321\n");
    run_in(&folder, "mul|6|7|-o|kept").unwrap();
    assert_eq!((&*content(&folder, "kept"), &*content(&folder, "link"), file_count(&folder)), ("42\n", "12321\n", 2));
}

#[test]
fn the_null_device_takes_the_result_and_leaves_no_file() {
    let folder = tempdir().unwrap();
    let names: &[_] = if cfg!(windows) { &["NUL", "nul", r".\NUL", r"\\.\NUL"] } else { &["/dev/null"] };
    for name in names {
        assert_eq!((run_in(&folder, &format!("mul|6|7|-o|{name}")), file_count(&folder)), (Ok(Default::default()), 0));
    }
}
