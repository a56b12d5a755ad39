//! Named pipes, and files that Windows protects.

use super::{content, file_count, run_in};
use std::fs::{self, File};
use std::io::Read;
use std::os::windows::fs::OpenOptionsExt;
use std::os::windows::io::{HandleOrInvalid, OwnedHandle};
use tempfile::tempdir;

const FILE_SHARE_READ: u32 = 1;
const FILE_SHARE_WRITE: u32 = 2;

/// Returns the reading end of a new pipe, to which only one writer can ever connect.
#[allow(unsafe_code)]
fn create_pipe(name: &str) -> File {
    const PIPE_ACCESS_INBOUND: u32 = 1;
    unsafe extern "system" {
        fn CreateNamedPipeA(
            name: *const std::ffi::c_char,
            access: u32,
            mode: u32,
            instances: u32,
            out_bytes: u32,
            in_bytes: u32,
            timeout: u32,
            security: *const std::ffi::c_void,
        ) -> HandleOrInvalid;
    }
    let name = std::ffi::CString::new(name).unwrap();
    // SAFETY: `name` is a C string, and null asks for the default security.
    let pipe = unsafe { CreateNamedPipeA(name.as_ptr(), PIPE_ACCESS_INBOUND, 0, 1, 0, 4096, 0, std::ptr::null()) };
    OwnedHandle::try_from(pipe).unwrap().into()
}

#[test]
fn a_named_pipe_is_opened_once_and_written_to() {
    let name = format!(r"\\.\pipe\cyclotome-{}", std::process::id());
    let (mut pipe, mut text) = (create_pipe(&name), String::new());
    run_in(&tempdir().unwrap(), &format!("mul|6|7|-o|{name}")).unwrap();
    pipe.read_to_string(&mut text).unwrap();
    assert_eq!(text, "42\n");
}

#[test]
fn a_file_that_another_program_holds_open_is_written_in_place() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("held");
    fs::write(&path, "a longer text").unwrap();
    let reader = File::options().read(true).share_mode(FILE_SHARE_READ | FILE_SHARE_WRITE).open(path).unwrap();
    run_in(&folder, "mul|6|7|-o|held").unwrap();
    assert_eq!((&*std::io::read_to_string(reader).unwrap(), file_count(&folder)), ("42\n", 1));
}

/// The division by zero shows which comes first.
#[test]
fn a_bad_place_is_refused_before_the_work() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("locked");
    fs::write(&path, "old").unwrap();
    let _reader = File::options().read(true).share_mode(FILE_SHARE_READ).open(path).unwrap();
    for (place, cause) in [
        ("locked", "os error 32"),
        (r"missing\result", "no folder"),
        (r"missing\", "name of a folder"),
        (".", "it is a folder"),
        ("what?", "cannot write"),
        (r"\\.\pipe\cyclotome-missing", "cannot write"),
    ] {
        let refusal = run_in(&folder, &format!("div|1|0|-o|{place}")).unwrap_err();
        assert!(refusal.contains(cause), "{place}: {refusal}");
    }
    assert_eq!((&*content(&folder, "locked"), file_count(&folder)), ("old", 1));
}
