//! Limits and settings of a simulation.

use super::Leaks;
use super::simd::Simd;
use crate::error::{Result, bail};
use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};

/// Is told how many steps of the circuit are done, and how many there are.
pub type Progress = Arc<dyn Fn(u64, u64) + Send + Sync>;

#[derive(Clone)]
pub struct Options {
    /// In bytes. The default is half of what the machine or its control group has.
    pub memory_limit: u64,
    /// How many more amplitudes may be paired or compared, by all the runs that share it. That bounds their time.
    pub effort_left: Option<Arc<AtomicU64>>,
    /// The default tells the monitor of the thread that made these options.
    pub progress: Option<Progress>,
    /// The share of the norm that one step may drop as noise, roughly. What is really dropped is counted.
    pub negligible: f64,
    /// What else may be dropped, where only probabilities matter.
    pub leaks: Option<Leaks>,
    /// How many measurement outcomes may be followed at once.
    pub outcome_limit: usize,
    /// Whether a state that fills up may be held as a full vector.
    pub dense: bool,
    pub simd: Simd,
}

impl Default for Options {
    fn default() -> Self {
        static MEMORY: OnceLock<u64> = OnceLock::new();
        let monitor = crate::monitor::Monitor::current();
        Self {
            memory_limit: *MEMORY.get_or_init(|| machine_memory().map_or(4 << 30, |bytes| bytes / 2)),
            effort_left: None,
            progress: Some(Arc::new(move |done, total| monitor.report("simulating", done, total))),
            negligible: 1e-13,
            leaks: None,
            outcome_limit: 1 << 16,
            dense: true,
            simd: Simd::detect(),
        }
    }
}

/// What the code that works on one state needs to know.
#[derive(Clone)]
pub(super) struct Context {
    pub memory_limit: u64,
    pub effort_left: Option<Arc<AtomicU64>>,
    /// Bytes that other states take up.
    pub held_elsewhere: u64,
    pub negligible: f64,
    pub dense: bool,
    pub simd: Simd,
}

impl Context {
    pub fn new(options: &Options) -> Self {
        let &Options { memory_limit, negligible, dense, simd, .. } = options;
        Self { memory_limit, effort_left: options.effort_left.clone(), held_elsewhere: 0, negligible, dense, simd }
    }

    pub fn fits(&self, bytes: u64) -> bool {
        bytes.saturating_add(self.held_elsewhere) <= self.memory_limit
    }

    pub fn spend(&self, amplitudes: usize) -> Result<()> {
        let take = |left: &AtomicU64| {
            left.fetch_update(Ordering::Relaxed, Ordering::Relaxed, |left| left.checked_sub(amplitudes as u64))
        };
        if self.effort_left.as_deref().is_some_and(|left| take(left).is_err()) {
            bail!("the simulation takes too long");
        }
        Ok(())
    }

    /// Fails unless `bytes`, for `count` of `what`, are within the limit.
    pub fn reserve(&self, bytes: u64, count: usize, what: &str) -> Result<()> {
        if !self.fits(bytes) {
            let (needed, limit) = (size(bytes.saturating_add(self.held_elsewhere)), size(self.memory_limit));
            bail!(
                "the simulation needs {needed} for up to {count} {what}, and may use {limit}; \
                 raise --memory-limit or choose a smaller size"
            );
        }
        Ok(())
    }
}

fn size(bytes: u64) -> String {
    match bytes {
        0..1024 => format!("{bytes} B"),
        1024..0x10_0000 => format!("{:.1} KiB", bytes as f64 / 1024.0),
        0x10_0000..0x4000_0000 => format!("{:.1} MiB", bytes as f64 / f64::from(1 << 20)),
        _ => format!("{:.2} GiB", bytes as f64 / f64::from(1 << 30)),
    }
}

/// The least of the available memory, the address-space limit and the limits of the enclosing control groups, where
/// Linux tells them.
fn machine_memory() -> Option<u64> {
    let read = |path: &Path| std::fs::read_to_string(path).unwrap_or_default();
    let number_after = |path: &str, label: &str| {
        let text = read(Path::new(path));
        text.lines().find_map(|line| line.strip_prefix(label)?.split_whitespace().next()?.parse::<u64>().ok())
    };
    let mut limits = vec![
        number_after("/proc/meminfo", "MemAvailable:").map(|kib| kib * 1024),
        number_after("/proc/self/limits", "Max address space"),
    ];
    for line in read(Path::new("/proc/self/cgroup")).lines() {
        let (root, file, group) = match line.splitn(3, ':').collect::<Vec<_>>()[..] {
            [_, "", group] => ("/sys/fs/cgroup", "memory.max", group),
            [_, "memory", group] => ("/sys/fs/cgroup/memory", "memory.limit_in_bytes", group),
            _ => continue,
        };
        for group in Path::new(group.trim_start_matches('/')).ancestors() {
            limits.push(read(&Path::new(root).join(group).join(file)).trim().parse().ok());
        }
    }
    limits.into_iter().flatten().min()
}
