//! Following and stopping long work.
//!
//! Work that is cancelled unwinds from its next checkpoint to [`Monitor::watch`], which turns that into an error. The
//! builder, the passes and the simulator therefore need no error path of their own for it.

use crate::error::{Error, Result};
use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// How far a piece of work has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// What is being done, such as "simulating".
    pub stage: &'static str,
    /// The steps of this stage that are done.
    pub done: u64,
    /// The steps of this stage; 0 if that is not known.
    pub total: u64,
}

/// Hears the progress of a command, and can cancel it from another thread. Clones cancel together.
///
/// ```
/// use haarc::{Construction, Monitor, Target, command};
///
/// let monitor = Monitor::new(|progress| eprintln!("{}", progress.stage));
/// monitor.cancel();
/// let stopped = command::compile(&Construction::Sym { n: 8, t: 4 }.into(), &Target::default(), &monitor);
/// assert!(stopped.unwrap_err().is_cancelled());
/// ```
#[derive(Clone, Default)]
pub struct Monitor {
    cancelled: Arc<AtomicBool>,
    listener: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
}

thread_local! {
    static CURRENT: RefCell<Monitor> = RefCell::default();
}

struct Cancelled;

impl Monitor {
    /// `listener` may be called from several threads, and often.
    pub fn new(listener: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        Self { listener: Some(Arc::new(listener)), ..Self::default() }
    }

    /// Makes the watched work stop soon, with an error that [`Error::is_cancelled`]. In a program that is built with
    /// `panic = "abort"`, the work runs to its end first.
    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    /// Runs any calls of this library under the monitor.
    pub fn watch<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        let outer = CURRENT.replace(self.clone());
        let result = catch_unwind(AssertUnwindSafe(work));
        CURRENT.set(outer);
        match result {
            Err(panic) if !panic.is::<Cancelled>() => resume_unwind(panic),
            Ok(result) if !self.cancelled.load(Ordering::Relaxed) => result,
            _ => Err(Error::cancelled()),
        }
    }

    /// The one that watches this thread. Work that spreads over threads takes it along.
    pub(crate) fn current() -> Self {
        CURRENT.with_borrow(Self::clone)
    }

    /// For a step whose own stages would drown the progress of the whole.
    pub(crate) fn muted(&self) -> Self {
        Self { cancelled: self.cancelled.clone(), listener: None }
    }

    /// Tells the listener. This is a checkpoint too.
    pub(crate) fn report(&self, stage: &'static str, done: u64, total: u64) {
        self.listener.iter().for_each(|listener| listener(Progress { stage, done, total }));
        self.checkpoint();
    }

    pub(crate) fn checkpoint(&self) {
        if cfg!(panic = "unwind") && self.cancelled.load(Ordering::Relaxed) {
            resume_unwind(Box::new(Cancelled));
        }
    }
}

/// Stops here if this thread's work is cancelled. No lock may be held.
pub fn checkpoint() {
    CURRENT.with_borrow(Monitor::checkpoint);
}

/// Starts a stage of unknown length.
pub fn stage(name: &'static str) {
    Monitor::current().report(name, 0, 0);
}
