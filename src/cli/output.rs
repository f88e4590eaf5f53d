//! Where results go. A file is replaced whole or not at all; a device or an open descriptor is written to.

mod draft;

use crate::{Error, Result};
use draft::Draft;
use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

static QUIET: AtomicBool = AtomicBool::new(false);

pub enum Destination {
    Standard,
    File(PathBuf),
    /// A device, a pipe, or another process's descriptor. Opening it may block, so that waits for the result.
    Stream(PathBuf),
    /// A copy of one of our descriptors, which shares its position and its mode.
    Descriptor(PathBuf, File),
}

impl Destination {
    /// Makes sure that the path can be written, before any work. No path, or `-`, is standard output.
    pub fn new(path: Option<&Path>) -> Result<Self> {
        let Some(path) = path.filter(|path| *path != Path::new("-")) else { return Ok(Self::Standard) };
        if path.is_dir() {
            return Err(cannot_write(path.display(), io::Error::other("it is a folder")));
        }
        Self::following_links(path).map_err(|cause| cannot_write(path.display(), cause))
    }

    /// Through a link, even a dangling one, the file is replaced and the link is kept.
    fn following_links(path: &Path) -> io::Result<Self> {
        let mut target = path.to_path_buf();
        for _ in 0..MOST_LINKS {
            let name = target.file_name().filter(|_| !target.to_string_lossy().ends_with(std::path::is_separator));
            let (name, folder) = (name.ok_or(io::ErrorKind::NotFound)?, folder_of(&target).canonicalize()?);
            if folder.ends_with("fd") && (folder.starts_with("/proc") || folder.starts_with("/dev")) {
                return Self::of_descriptor(path, &folder, &name.to_string_lossy());
            }
            target = match fs::symlink_metadata(&target) {
                Ok(found) if found.is_symlink() => folder.join(fs::read_link(&target)?),
                Ok(found) if !found.is_file() => return Ok(Self::Stream(path.into())),
                Err(cause) if cause.kind() != io::ErrorKind::NotFound => return Err(cause),
                found => {
                    found.map_or(Ok(()), |_| File::options().append(true).open(&target).map(drop))?;
                    return Draft::beside(&target).map(|_| Self::File(target));
                }
            };
        }
        Err(io::Error::other("it is a loop of links"))
    }

    fn of_descriptor(path: &Path, folder: &Path, number: &str) -> io::Result<Self> {
        let is_own = folder.starts_with("/dev") || folder.starts_with(Path::new("/proc/self").canonicalize()?);
        match number.parse() {
            Ok(1) if is_own => Ok(Self::Standard),
            Ok(number) if is_own => Ok(Self::Descriptor(path.into(), duplicate(number)?)),
            _ => fs::metadata(path).map(|_| Self::Stream(path.into())),
        }
    }

    /// A reader that stops early, as `head` does, is no error.
    pub fn write(&self, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        let buffered = |sink: &mut dyn Write| {
            let mut out = io::BufWriter::new(sink);
            content(&mut out).and_then(|()| out.flush())
        };
        let (name, result) = match self {
            Self::Standard => (Path::new("standard output"), buffered(&mut io::stdout().lock())),
            Self::Stream(path) => {
                (&**path, File::options().append(true).open(path).and_then(|mut out| buffered(&mut out)))
            }
            Self::Descriptor(path, file) => (&**path, buffered(&mut &*file)),
            Self::File(path) => (
                &**path,
                Draft::beside(path).and_then(|draft| buffered(&mut draft.file()).and_then(|()| draft.replace(path))),
            ),
        };
        match result {
            Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => Err(cannot_write(name.display(), cause)),
            _ => Ok(()),
        }
    }

    pub fn write_text(&self, text: impl Display) -> Result<()> {
        self.write(|out| write!(out, "{text}"))
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

#[cfg(unix)]
fn duplicate(descriptor: i32) -> io::Result<File> {
    // SAFETY: asking for the flags of any number is harmless.
    match unsafe { libc::fcntl(descriptor, libc::F_GETFL) } {
        -1 => Err(io::Error::other("that descriptor is not open")),
        flags if flags & libc::O_ACCMODE == libc::O_RDONLY => {
            Err(io::Error::other("that descriptor is open for reading only"))
        }
        // SAFETY: it is open, and nothing here closes a descriptor that it did not open.
        _ => unsafe { std::os::fd::BorrowedFd::borrow_raw(descriptor) }.try_clone_to_owned().map(File::from),
    }
}

#[cfg(not(unix))]
fn duplicate(_: i32) -> io::Result<File> {
    Err(io::ErrorKind::Unsupported.into())
}

fn cannot_write(name: impl Display, cause: io::Error) -> Error {
    Error::new(format!("cannot write {name}: {cause}"))
}

/// Silences notes, summaries and progress.
pub fn set_quiet(quiet: bool) {
    QUIET.store(quiet, Ordering::Relaxed);
}

pub fn is_quiet() -> bool {
    QUIET.load(Ordering::Relaxed)
}

/// Writes a line to standard error. If nobody is listening, there is nobody to tell.
pub fn complain(line: impl Display) {
    _ = writeln!(io::stderr(), "{line}");
}

/// The same, unless `--quiet` is given.
pub fn say(line: impl Display) {
    if !is_quiet() {
        complain(line);
    }
}

pub fn say_notes<'a>(notes: impl IntoIterator<Item = &'a String>) {
    notes.into_iter().for_each(|note| say(format_args!("note: {note}")));
}
