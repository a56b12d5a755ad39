//! Where the result goes. A failure leaves an existing file as it was, and a destination that cannot be written is
//! refused before the work starts.

#[cfg(unix)]
mod descriptor;
#[cfg(windows)]
mod device;
pub mod interrupt;
mod replace;

use crate::Failure;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

pub struct OutputPlace {
    /// What messages call it.
    name: String,
    target: Writing,
}

enum Writing {
    Stdout,
    /// A device, a pipe on Windows, or a descriptor that the program was started with.
    Open(File),
    /// A named pipe. It is opened last, since opening waits for a reader.
    #[cfg(unix)]
    Pipe(PathBuf),
    /// A regular file, or none yet.
    Regular(PathBuf),
}

impl OutputPlace {
    /// Fails now, rather than after the work, if the result cannot be put at `path`.
    pub fn new(path: Option<&Path>) -> Result<Self, Failure> {
        let Some(path) = path.filter(|&path| path != Path::new("-") && path != Path::new("/dev/stdout")) else {
            return Ok(Self { name: "the result".into(), target: Writing::Stdout });
        };
        let target = Writing::of(path).map_err(|error| format!("cannot write {path:?}: {error}"))?;
        Ok(Self { name: format!("{path:?}"), target })
    }

    pub fn write(self, print: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
        let outcome = match self.target {
            Writing::Stdout => print(&mut io::stdout().lock()).and_then(|()| io::stdout().flush()),
            Writing::Open(mut file) => print(&mut file),
            #[cfg(unix)]
            Writing::Pipe(path) => File::options().write(true).open(path).and_then(|mut pipe| print(&mut pipe)),
            Writing::Regular(path) => replace::write(&path, print),
        };
        match outcome {
            Err(error) if error.kind() != ErrorKind::BrokenPipe => {
                Err(format!("cannot write {}: {error}", self.name).into())
            }
            _ => Ok(()),
        }
    }
}

impl Writing {
    fn of(path: &Path) -> io::Result<Self> {
        #[cfg(windows)]
        if let Some(device) = device::open(path) {
            return Ok(Self::Open(device));
        }
        let mut names = follow_links(path)?;
        #[cfg(unix)]
        if let Some(file) = descriptor::named_by(&names)? {
            return Ok(Self::Open(file));
        }
        match fs::metadata(path) {
            Ok(metadata) if metadata.is_dir() => Err(io::Error::other("it is a folder")),
            #[cfg(unix)]
            Ok(metadata) if std::os::unix::fs::FileTypeExt::is_fifo(&metadata.file_type()) => {
                Ok(Self::Pipe(path.into()))
            }
            Ok(metadata) if !metadata.is_file() => File::options().write(true).open(path).map(Self::Open),
            _ => {
                let target = names.pop().expect("the path itself is a name");
                replace::check(&target).map(|()| Self::Regular(target))
            }
        }
    }
}

/// Returns `path` and each name that its links lead to. The last need not exist.
fn follow_links(path: &Path) -> io::Result<Vec<PathBuf>> {
    const MOST_LINKS: usize = 40;
    let follow = |path: &PathBuf| Some(path.parent()?.join(fs::read_link(path).ok()?));
    let names: Vec<_> = std::iter::successors(Some(path.to_owned()), follow).take(MOST_LINKS + 2).collect();
    if names.len() > MOST_LINKS + 1 { Err(io::Error::other("its links form a loop")) } else { Ok(names) }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
