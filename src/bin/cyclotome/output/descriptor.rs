//! Names of open descriptors, such as `/dev/fd/1`. Replacing the file behind one would lose what a log holds, and
//! opening it anew would lose the position, so the descriptor itself is written to.

#![allow(unsafe_code)]

use super::folder_of;
use std::fs::{self, File};
use std::io::{self, Write};
use std::os::fd::{AsFd, BorrowedFd, RawFd};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

/// Returns the open file that `names`, a chain of links, stand for.
pub fn named_by(names: &[PathBuf]) -> io::Result<Option<File>> {
    let file = match names.iter().find_map(|name| Some((name, listing_of(name)?))) {
        Some((name, listing)) if is_ours(&listing) => Some(duplicate(name)?),
        Some((name, _)) => Some(standard_stream(name).map_or_else(|| File::options().append(true).open(name), Ok)?),
        None => standard_stream(&names[0]),
    };
    // Writing nothing fails if the descriptor is open only for reading.
    file.map(|mut file| file.write(&[]).map(|_| file)).transpose()
}

/// The folder of `name`, if it lists the descriptors of a process.
fn listing_of(name: &Path) -> Option<PathBuf> {
    let folder = fs::canonicalize(folder_of(name)).ok()?;
    (folder == Path::new("/dev/fd") || (folder.starts_with("/proc") && folder.ends_with("fd"))).then_some(folder)
}

fn is_ours(listing: &Path) -> bool {
    listing == Path::new("/dev/fd") || fs::canonicalize("/proc/self").is_ok_and(|ours| listing.starts_with(ours))
}

fn duplicate(name: &Path) -> io::Result<File> {
    let number = name.file_name().and_then(|number| number.to_str()?.parse::<RawFd>().ok());
    let number = number
        .filter(|&number| number >= 0 && fs::symlink_metadata(name).is_ok())
        .ok_or_else(|| io::Error::other("no such descriptor is open"))?;
    // SAFETY: the system has just listed the descriptor as open, and no other thread runs yet that could close it.
    unsafe { BorrowedFd::borrow_raw(number) }.try_clone_to_owned().map(File::from)
}

/// Standard output or standard error, if it goes to the regular file `name`.
fn standard_stream(name: &Path) -> Option<File> {
    let wanted = fs::metadata(name).ok().filter(|metadata| metadata.is_file())?;
    [io::stdout().as_fd(), io::stderr().as_fd()]
        .into_iter()
        .filter_map(|stream| stream.try_clone_to_owned().ok().map(File::from))
        .find(|file| file.metadata().is_ok_and(|found| (found.dev(), found.ino()) == (wanted.dev(), wanted.ino())))
}
