//! A progress bar on standard error, if that is a terminal and the work takes a while.

use crate::Monitor;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::thread::JoinHandle;
use std::time::Duration;

const QUIET_START: Duration = Duration::from_millis(300);
const TICK: Duration = Duration::from_millis(100);

/// Goes from the screen when it is dropped.
pub struct Bar {
    bar: ProgressBar,
    /// Dropping the sender stops the thread.
    ticker: Option<(Sender<()>, JoinHandle<()>)>,
}

impl Bar {
    pub fn start() -> Self {
        let style =
            ProgressStyle::with_template("{spinner} {msg:12} [{bar:40}] {elapsed}").expect("the template is valid");
        let bar = ProgressBar::hidden().with_style(style.progress_chars("=> "));
        let ticker = (io::stderr().is_terminal() && !super::output::is_quiet()).then(|| {
            let ((stop, stopped), bar) = (channel(), bar.clone());
            let thread = std::thread::spawn(move || {
                let mut wait = QUIET_START;
                while stopped.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
                    if std::mem::replace(&mut wait, TICK) == QUIET_START {
                        bar.set_draw_target(ProgressDrawTarget::stderr());
                    }
                    bar.tick();
                }
            });
            (stop, thread)
        });
        Self { bar, ticker }
    }

    pub fn monitor(&self) -> Monitor {
        let bar = self.bar.clone();
        if self.ticker.is_none() {
            return Monitor::default();
        }
        Monitor::new(move |progress| {
            bar.set_message(progress.stage);
            bar.set_length(progress.total.max(1));
            bar.set_position(progress.done);
        })
    }

    /// Counts the lines that pass through, out of about `lines`.
    pub fn counting<'a>(&self, lines: u64, out: &'a mut dyn Write) -> impl Write + 'a {
        struct Counting<'a>(&'a mut dyn Write, Option<ProgressBar>);
        impl Write for Counting<'_> {
            fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
                let written = self.0.write(bytes)?;
                self.1.iter().for_each(|bar| bar.inc(memchr::memchr_iter(b'\n', &bytes[..written]).count() as u64));
                Ok(written)
            }

            fn flush(&mut self) -> io::Result<()> {
                self.0.flush()
            }
        }
        self.bar.set_message("writing");
        self.bar.set_length(lines);
        self.bar.set_position(0);
        Counting(out, self.ticker.is_some().then(|| self.bar.clone()))
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        if let Some((stop, thread)) = self.ticker.take() {
            drop(stop);
            _ = thread.join();
        }
        self.bar.finish_and_clear();
    }
}
