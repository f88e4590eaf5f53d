//! The file that is written beside the one that it will replace.

use super::folder_of;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use tempfile::NamedTempFile;

/// The latest draft. A signal ends the process without dropping it, and it may be large by then.
static LATEST: Mutex<Option<PathBuf>> = Mutex::new(None);

/// It is deleted unless it replaces its file.
pub struct Draft(NamedTempFile);

fn latest() -> MutexGuard<'static, Option<PathBuf>> {
    LATEST.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Draft {
    pub fn beside(path: &Path) -> io::Result<Self> {
        let mut options = File::options();
        options.write(true).create_new(true);
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, OpenOptionsExt};
            remove_on_signal();
            // Until it has the old file's group, only its owner may read it.
            options.mode(fs::metadata(path).map_or(0o666, |old| old.mode() & 0o600));
        }
        let mut latest = latest();
        // Made by hand, the draft gets those permissions and errors name no temporary path.
        let draft = tempfile::Builder::new().prefix(".haarc-").make_in(folder_of(path), |draft| options.open(draft))?;
        *latest = Some(draft.path().into());
        Ok(Self(draft))
    }

    pub fn file(&self) -> &File {
        self.0.as_file()
    }

    pub fn replace(self, path: &Path) -> io::Result<()> {
        if let Ok(old) = fs::metadata(path) {
            self.file().set_permissions(self.take_over(&old))?;
        }
        self.0.persist(path).map(drop).map_err(|failure| failure.error)
    }

    /// Takes the old file's owner and group where that is allowed, and returns the permissions to go with them.
    #[cfg(unix)]
    fn take_over(&self, old: &fs::Metadata) -> fs::Permissions {
        use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
        let keeps_group = fchown(self.file(), None, Some(old.gid())).is_ok();
        _ = fchown(self.file(), Some(old.uid()), None);
        // Another group gets no more than everybody has.
        let group = if keeps_group { 0o070 } else { (old.mode() & 0o007) << 3 };
        fs::Permissions::from_mode(old.mode() & (0o707 | group))
    }

    #[cfg(not(unix))]
    fn take_over(&self, old: &fs::Metadata) -> fs::Permissions {
        old.permissions()
    }
}

/// A signal that the caller ignores, as `nohup` does with SIGHUP, stays ignored.
#[cfg(unix)]
fn remove_on_signal() {
    use signal_hook::consts::{SIGALRM, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU, SIGXFSZ};
    static WATCHING: std::sync::Once = std::sync::Once::new();
    let is_fatal = |signal: &i32| {
        // SAFETY: all zeros are a valid `sigaction`, and with no new action the call only reads the old one.
        unsafe {
            let mut action: libc::sigaction = std::mem::zeroed();
            libc::sigaction(*signal, std::ptr::null(), &mut action) == 0 && action.sa_sigaction == libc::SIG_DFL
        }
    };
    WATCHING.call_once(|| {
        let signals = [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU, SIGXFSZ];
        let Ok(mut signals) = signal_hook::iterator::Signals::new(signals.into_iter().filter(is_fatal)) else { return };
        // Past the limit on file size the write fails, and that error is the better report.
        _ = std::thread::Builder::new().spawn(move || {
            for signal in signals.forever().filter(|signal| *signal != SIGXFSZ) {
                let latest = latest();
                _ = latest.as_ref().map(fs::remove_file);
                _ = signal_hook::low_level::emulate_default_handler(signal);
            }
        });
    });
}
