//! Devices and pipes on Windows, such as `NUL`, `CON` and `\\.\pipe\name`.
//!
//! `fs::metadata` cannot tell them from files: it fails on a device or calls it a file, and it uses up a connection to
//! a pipe. So the name is opened once, and the handle is asked for its type.

#![allow(unsafe_code)]

use std::fs::File;
use std::os::windows::io::{AsHandle, BorrowedHandle};
use std::path::Path;

const FILE_TYPE_DISK: u32 = 1;

#[link(name = "kernel32")]
unsafe extern "system" {
    fn GetFileType(file: BorrowedHandle<'_>) -> u32;
}

/// Opens `path` for writing, if it names a device or a pipe that takes a writer now.
pub fn open(path: &Path) -> Option<File> {
    let file = File::options().write(true).open(path).ok()?;
    // SAFETY: the call needs only an open handle, which the borrow keeps open.
    (unsafe { GetFileType(file.as_handle()) } != FILE_TYPE_DISK).then_some(file)
}
