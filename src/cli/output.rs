//! Where results go. A file is replaced whole or not at all.

use crate::error::{Error, Result, bail};
use std::fmt::Display;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;

pub enum Destination {
    Standard,
    File(PathBuf),
    /// A device or a pipe, which cannot be replaced.
    Stream(PathBuf),
}

impl Destination {
    /// Makes sure that the path can be written, before any work. No path, or `-`, is standard output.
    pub fn new(path: Option<&Path>) -> Result<Self> {
        let is_standard = |path: &Path| path == Path::new("-") || path == Path::new("/dev/stdout");
        let Some(path) = path.filter(|path| !is_standard(path)) else { return Ok(Self::Standard) };
        let cannot = |cause: io::Error| cannot_write(path.display(), cause);
        let target = match fs::metadata(path) {
            Ok(found) if found.is_dir() => bail!("cannot write {}: it is a folder", path.display()),
            Ok(found) if !found.is_file() => return Ok(Self::Stream(path.into())),
            // Through a link, the file is replaced and the link is kept.
            Ok(_) => {
                fs::OpenOptions::new().append(true).open(path).and_then(|_| path.canonicalize()).map_err(cannot)?
            }
            Err(cause) if cause.kind() != io::ErrorKind::NotFound || names_no_file(path) => return Err(cannot(cause)),
            Err(_) => path.into(),
        };
        draft_beside(&target).map_err(cannot)?;
        Ok(Self::File(target))
    }

    /// A reader that stops early, as `head` does, is no error.
    pub fn write(&self, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        let buffered = |sink: &mut dyn Write| {
            let mut out = io::BufWriter::new(sink);
            content(&mut out).and_then(|()| out.flush())
        };
        let (name, result) = match self {
            Self::Standard => ("standard output".to_string(), buffered(&mut io::stdout().lock())),
            Self::Stream(path) => (
                path.display().to_string(),
                fs::OpenOptions::new().write(true).open(path).and_then(|mut stream| buffered(&mut stream)),
            ),
            Self::File(path) => (
                path.display().to_string(),
                draft_beside(path).and_then(|mut draft| {
                    #[cfg(unix)]
                    remove_on_interrupt(draft.path());
                    buffered(draft.as_file_mut())?;
                    if let Ok(old) = fs::metadata(path) {
                        draft.as_file().set_permissions(old.permissions())?;
                    }
                    draft.persist(path).map(drop).map_err(|failure| failure.error)
                }),
            ),
        };
        result.or_else(
            |cause| if cause.kind() == io::ErrorKind::BrokenPipe { Ok(()) } else { Err(cannot_write(name, cause)) },
        )
    }

    pub fn write_text(&self, text: impl Display) -> Result<()> {
        self.write(|out| write!(out, "{text}"))
    }
}

fn names_no_file(path: &Path) -> bool {
    path.file_name().is_none() || path.to_string_lossy().ends_with(std::path::is_separator)
}

/// A file in the same folder, which is deleted unless it is persisted.
fn draft_beside(path: &Path) -> io::Result<NamedTempFile> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Made by hand, the draft gets the usual permissions and errors name no temporary path.
    tempfile::Builder::new().prefix(".haarc-").make_in(folder, |draft| fs::File::create_new(draft))
}

/// A signal ends the process without dropping the draft, which may be large by then.
#[cfg(unix)]
fn remove_on_interrupt(draft: &Path) {
    use signal_hook::consts::{SIGINT, SIGTERM};
    use std::sync::Mutex;
    static DRAFT: Mutex<Option<PathBuf>> = Mutex::new(None);
    let is_first = DRAFT.lock().is_ok_and(|mut current| current.replace(draft.into()).is_none());
    if is_first && let Ok(mut signals) = signal_hook::iterator::Signals::new([SIGINT, SIGTERM]) {
        std::thread::spawn(move || {
            for signal in &mut signals {
                DRAFT.lock().ok().and_then(|draft| draft.as_ref().map(fs::remove_file));
                _ = signal_hook::low_level::emulate_default_handler(signal);
            }
        });
    }
}

fn cannot_write(name: impl Display, cause: io::Error) -> Error {
    Error::new(format!("cannot write {name}: {cause}"))
}

/// Writes a line to standard error. If nobody is listening, there is nobody to tell.
pub fn say(line: impl Display) {
    _ = writeln!(io::stderr(), "{line}");
}

pub fn say_notes<'a>(notes: impl IntoIterator<Item = &'a String>) {
    notes.into_iter().for_each(|note| say(format_args!("note: {note}")));
}
