//! Running a command while Python goes on, and its errors.

use haarc::{Error, Monitor, Result};
use pyo3::exceptions::PyException;
use pyo3::prelude::*;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::mpsc::sync_channel;
use std::time::Duration;

/// How often Python gets to handle Ctrl-C.
const POLL: Duration = Duration::from_millis(50);
/// The reader recurses, and its limits are set for a main thread's stack.
const STACK_BYTES: usize = 16 << 20;

pyo3::create_exception!(haarc, HaarcError, PyException, "Bad input, or a request past a stated limit.");

pub fn raised(error: Error) -> PyErr {
    HaarcError::new_err(error.to_string())
}

/// Runs `work` on other threads, with the GIL released. If a signal handler raises, the work is cancelled.
pub fn in_background<T: Send + 'static>(
    py: Python,
    work: impl FnOnce(&Monitor) -> Result<T> + Send + 'static,
) -> PyResult<T> {
    // A pool that outlived the call would have no threads in a forked child, as under multiprocessing.
    let pool = rayon::ThreadPoolBuilder::new().stack_size(STACK_BYTES).build();
    let pool = pool.map_err(|cause| raised(Error::new(format!("cannot start a thread: {cause}"))))?;
    let (monitor, (sender, receiver)) = (Monitor::default(), sync_channel(1));
    let watched = monitor.clone();
    pool.spawn(move || _ = sender.send(catch_unwind(AssertUnwindSafe(|| work(&watched)))));
    let receiver = std::sync::Mutex::new(receiver);
    loop {
        if let Some(ended) = py.detach(|| receiver.lock().ok()?.recv_timeout(POLL).ok()) {
            return ended.unwrap_or_else(|panic| resume_unwind(panic)).map_err(raised);
        }
        py.check_signals().inspect_err(|_| monitor.cancel())?;
    }
}
