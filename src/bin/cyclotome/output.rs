//! Writing the result, whole or not at all.

use crate::Failure;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;

pub enum Destination {
    Stdout,
    /// A device or a pipe, which cannot be replaced.
    Stream(PathBuf),
    /// A regular file, or none yet.
    File(PathBuf),
}

/// Follows links to their end, which need not exist, so that the links stay.
fn resolve(path: &Path) -> PathBuf {
    const MOST_LINKS: usize = 40;
    let follow = |path: &PathBuf| Some(path.parent()?.join(fs::read_link(path).ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(MOST_LINKS).last().expect("the path itself is there")
}

/// A new file beside `path`, with its permissions or the usual ones.
fn temporary(path: &Path) -> io::Result<NamedTempFile> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let file = tempfile::Builder::new().prefix(".cyclotome").make_in(folder, |path| File::create_new(path))?;
    if let Ok(metadata) = fs::metadata(path) {
        // Renaming would get round a file's protection against writing.
        File::options().append(true).open(path)?;
        file.as_file().set_permissions(metadata.permissions())?;
    }
    Ok(file)
}

fn write_line(mut writer: impl Write, text: &str) -> io::Result<()> {
    writer.write_all(text.as_bytes())?;
    writer.write_all(b"\n")?;
    writer.flush()
}

impl Destination {
    /// Fails now, rather than after the work, if the file cannot be written.
    pub fn new(path: Option<&Path>) -> Result<Self, Failure> {
        let Some(path) = path.filter(|&path| path != "-" && path != "/dev/stdout") else { return Ok(Self::Stdout) };
        match fs::metadata(path) {
            Ok(metadata) if metadata.is_dir() => Err(format!("cannot write {path:?}: it is a folder").into()),
            Ok(metadata) if !metadata.is_file() => Ok(Self::Stream(path.into())),
            _ => match temporary(&resolve(path)) {
                Ok(_) => Ok(Self::File(resolve(path))),
                Err(error) => Err(format!("cannot write {path:?}: {}", error.kind()).into()),
            },
        }
    }

    pub fn write(&self, text: &str) -> Result<(), Failure> {
        let outcome = match self {
            Self::Stdout => write_line(io::stdout().lock(), text),
            Self::Stream(path) => File::options().write(true).open(path).and_then(|stream| write_line(stream, text)),
            Self::File(path) => temporary(path).and_then(|file| {
                write_line(file.as_file(), text)?;
                file.as_file().sync_all()?;
                file.persist(path).map(drop).map_err(|failure| failure.error)
            }),
        };
        match (outcome, self) {
            (Ok(()), _) => Ok(()),
            (Err(error), _) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
            (Err(error), Self::Stdout) => Err(format!("cannot write the result: {error}").into()),
            (Err(error), Self::Stream(path) | Self::File(path)) => {
                Err(format!("cannot write {path:?}: {error}").into())
            }
        }
    }
}
