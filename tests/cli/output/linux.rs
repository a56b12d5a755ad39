//! Descriptors, owners, signals and limits, as a shell on Linux sets them up.

use super::{content, file_count};
use crate::*;
use std::fs;
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use tempfile::{TempDir, tempdir};

/// The user and group `nobody`.
const STRANGER: u32 = 65534;

/// Runs a shell script in which `$0` is the binary.
fn shell(folder: &TempDir, script: &str) -> Result<(String, String), String> {
    finish(Command::new("sh").current_dir(folder).args(["-c", script, BINARY]), b"")
}

#[test]
fn a_file_is_replaced_only_by_a_whole_result() {
    let folder = tempdir().unwrap();
    assert!(shell(&folder, r#"echo old > kept; "$0" mul 1 x -o kept"#).is_err());
    let cut_short = shell(&folder, r#"trap "" XFSZ; ulimit -f 1; "$0" pow 7 99999 -o kept"#);
    assert!(cut_short.unwrap_err().contains("cannot write"));
    assert_eq!((&*content(&folder, "kept"), file_count(&folder)), ("old\n", 1));
    shell(&folder, r#"ln -s kept link; "$0" mul 6 7 -o link"#).unwrap();
    assert_eq!(content(&folder, "kept"), "42\n");
}

#[test]
fn closed_pipes_full_disks_and_little_memory() {
    let folder = tempdir().unwrap();
    assert_eq!(shell(&folder, r#""$0" pow 10 500000 | head -c 2"#), Ok(("10".into(), String::new())));
    for script in [r#""$0" mul 6 7 > /dev/full"#, r#""$0" mul 6 7 -o /dev/full"#] {
        assert!(shell(&folder, script).unwrap_err().contains("No space left"));
    }
    assert!(shell(&folder, r#"ulimit -v 100000; "$0" pow 3 900000000"#).unwrap_err().contains("out of memory"));
}

#[test]
fn any_name_of_a_descriptor_is_written_through() {
    let names = [
        ("/dev/fd/1", 1),
        ("/dev/stdout", 1),
        ("/dev/stderr", 2),
        ("/proc/self/fd/2", 2),
        ("/proc/$$/fd/1", 1),
        ("/dev/../dev/fd/7", 7),
        ("link", 7),
        ("log", 1),
    ];
    for (name, number) in names {
        for redirection in [">", ">>"] {
            let folder = tempdir().unwrap();
            let steps = format!(r#"echo before >&{number}; "$0" mul 6 7 -o {name}; echo after >&{number}"#);
            shell(&folder, &format!("ln -s /dev/fd/7 link; {{ {steps}; }} {number}{redirection} log")).unwrap();
            assert_eq!(content(&folder, "log"), "before\n42\nafter\n", "{name} {redirection}");
        }
    }
}

/// The division by zero shows which comes first.
#[test]
fn a_bad_place_is_refused_before_the_work() {
    let folder = tempdir().unwrap();
    shell(&folder, "ln -s there here; ln -s here there; touch file").unwrap();
    for (place, cause) in [
        ("here", "loop"),
        ("missing/result", "no folder"),
        ("missing/", "name of a folder"),
        (".", "it is a folder"),
        ("file/result", "Not a directory"),
        (&"n".repeat(300), "too long"),
        ("/dev/fd/99", "no such descriptor"),
        ("/dev/fd/7 7< file", "Bad file descriptor"),
    ] {
        let refusal = shell(&folder, &format!(r#""$0" div 1 0 -o {place}"#)).unwrap_err();
        assert!(refusal.contains(cause), "{place}: {refusal}");
    }
}

#[test]
fn a_replaced_file_keeps_its_owner_and_permissions() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("kept");
    shell(&folder, "echo old > kept; chmod 640 kept").unwrap();
    let _only_root_can = chown(&path, Some(STRANGER), Some(STRANGER));
    let identity = || fs::metadata(&path).map(|file| (file.uid(), file.gid(), file.mode())).unwrap();
    let before = identity();
    shell(&folder, r#""$0" mul 6 7 -o kept"#).unwrap();
    assert_eq!((identity(), &*content(&folder, "kept")), (before, "42\n"));
}

/// Root runs the binary as a stranger, to whom the file does not belong.
#[test]
fn a_file_in_a_sticky_or_closed_folder_is_written_in_place() {
    let (folder, tools) = (tempdir().unwrap(), tempdir().unwrap());
    shell(&tools, r#"cp "$0" cyclotome; chmod 755 . cyclotome"#).unwrap();
    shell(&folder, "touch shared; chmod 666 shared").unwrap();
    let (path, owner) = (folder.path().join("shared"), fs::metadata(&folder).unwrap().uid());
    for mode in [0o555, 0o1777] {
        fs::write(&path, "a longer text").unwrap();
        fs::set_permissions(&folder, fs::Permissions::from_mode(mode)).unwrap();
        let mut command = Command::new(tools.path().join("cyclotome"));
        if owner == 0 {
            command.uid(STRANGER).gid(STRANGER);
        }
        finish(command.args(["mul", "6", "7", "-o"]).arg(&path), b"").unwrap();
        let found = (content(&folder, "shared"), fs::metadata(&path).unwrap().uid(), file_count(&folder));
        assert_eq!(found, ("42\n".into(), owner, 1));
    }
}

/// A limit on the size of files sends its signal in the middle of writing, where Ctrl-C could only be by luck.
#[test]
fn a_signal_leaves_no_draft() {
    let folder = tempdir().unwrap();
    let script = r#"echo old > kept; ulimit -c 0; ulimit -f 1; exec "$0" pow 7 99999 -o kept"#;
    let status = Command::new("sh").current_dir(&folder).args(["-c", script, BINARY]).status().unwrap();
    assert_eq!(status.signal(), Some(libc::SIGXFSZ));
    assert_eq!((&*content(&folder, "kept"), file_count(&folder)), ("old\n", 1));
}
