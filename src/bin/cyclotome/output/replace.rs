//! Replacing a regular file by a complete result, which is first written to a draft beside it.

use super::{folder_of, interrupt};
use std::fs::{File, Metadata};
use std::io::{self, ErrorKind, Seek, Write};
use std::path::Path;
use tempfile::NamedTempFile;

/// Checks that [`write`] would have the permissions that it needs, and changes nothing.
pub fn check(path: &Path) -> io::Result<()> {
    if path.to_string_lossy().trim_end_matches('.').ends_with(std::path::is_separator) {
        return Err(io::Error::other("that is the name of a folder"));
    }
    draft(path, writable_metadata(path)?.is_some()).map(drop)
}

pub fn write(path: &Path, print: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let old = writable_metadata(path)?;
    let Some(mut draft) = draft(path, old.is_some())? else {
        return overwrite(path, |file| print(file));
    };
    let Some(old) = old else {
        print(draft.as_file_mut())?;
        return draft.persist(path).map(drop).map_err(|failure| failure.error);
    };
    draft.as_file().set_permissions(old.permissions())?;
    print(draft.as_file_mut())?;
    if take_owner(draft.as_file(), &old).is_ok() {
        // Otherwise a crash of the system could leave neither the old content nor the new.
        draft.as_file().sync_all()?;
        match draft.persist(path) {
            Ok(_) => return Ok(()),
            // A file can be written but not renamed over if it is mounted on its own, lies in a sticky folder, or is
            // held open by another program on Windows.
            Err(failure) => draft = failure.file,
        }
    }
    draft.rewind()?;
    overwrite(path, |file| io::copy(draft.as_file_mut(), file).map(drop))
}

/// Returns the metadata of the file at `path`, if there is one. Fails if the file is protected against writing, which
/// renaming would get round. Leaves the file closed, since Windows renames nothing over an open file.
fn writable_metadata(path: &Path) -> io::Result<Option<Metadata>> {
    match File::options().write(true).open(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        opened => opened?.metadata().map(Some),
    }
}

/// Creates a file beside `path`. Returns `None` if the folder forbids that, but `path` itself `is_writable`.
fn draft(path: &Path, is_writable: bool) -> io::Result<Option<NamedTempFile>> {
    let create = |name: &Path| {
        interrupt::guard(name);
        File::create_new(name)
    };
    let folder = folder_of(path);
    match tempfile::Builder::new().prefix(".cyclotome").make_in(folder, create).map_err(|error| error.kind()) {
        Ok(draft) => Ok(Some(draft)),
        Err(ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem) if is_writable => Ok(None),
        Err(ErrorKind::NotFound) if !folder.exists() => Err(io::Error::other(format!("there is no folder {folder:?}"))),
        Err(kind) => Err(kind.into()),
    }
}

fn overwrite(path: &Path, fill: impl FnOnce(&mut File) -> io::Result<()>) -> io::Result<()> {
    let mut file = File::options().write(true).truncate(true).open(path)?;
    fill(&mut file)?;
    file.sync_all()
}

#[cfg(unix)]
fn take_owner(draft: &File, old: &Metadata) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, fchown};
    let new = draft.metadata()?;
    if (new.uid(), new.gid()) == (old.uid(), old.gid()) {
        return Ok(());
    }
    fchown(draft, Some(old.uid()), Some(old.gid()))
}

#[cfg(not(unix))]
fn take_owner(_draft: &File, _old: &Metadata) -> io::Result<()> {
    Ok(())
}
