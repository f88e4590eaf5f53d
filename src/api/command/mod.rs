//! What each command of `haarc` does, as one call. The command line and the Python package only wrap these.
//!
//! ```
//! use haarc::command::{self, Results, RunOptions};
//! use haarc::{Monitor, Source};
//!
//! let program = Source::new("qubit[2] q; bit[2] m; haar_gen q[0]; haar_gen q[1]; m = measure q;");
//! let run = command::run(&program, &RunOptions::default(), &Monitor::default())?;
//! assert!(matches!(run.results, Results::Probabilities(each) if (each["11"] - 1.0 / 3.0).abs() < 1e-12));
//! # Ok::<(), haarc::Error>(())
//! ```

mod draw;
mod report;
mod run;
mod verify;

pub use crate::report::{Column, Format as TableFormat};
pub use draw::{Detail, DrawOptions, PictureFormat, draw};
pub use report::{Report, report};
pub use run::{Results, Run, RunOptions, run};
pub use verify::{VerifyOptions, verify};

use super::Subject;
use super::options::parse_size;
use crate::catalog::build;
use crate::compile::Compiled;
use crate::error::{Result, bail};
use crate::monitor::{Monitor, stage};
use crate::simulator;
use crate::spec::{OracleOptions, Target};

/// `haarc emit` for a construction, and `haarc compile` for a program.
pub fn compile(subject: &Subject, target: &Target, monitor: &Monitor) -> Result<Compiled> {
    monitor.watch(|| {
        stage("compiling");
        build(&subject.construction()?, target)?.compile(target)
    })
}

/// The limits of a simulation.
#[derive(clap::Args, Clone, Debug, Default)]
#[command(next_help_heading = "Simulation")]
#[non_exhaustive]
pub struct Simulation {
    /// The most memory to simulate in, such as 500M or 4G [default: half of the machine's]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    pub memory_limit: Option<u64>,
}

impl Simulation {
    fn options(&self) -> simulator::Options {
        let defaults = simulator::Options::default();
        simulator::Options { memory_limit: self.memory_limit.unwrap_or(defaults.memory_limit), ..defaults }
    }
}

/// Refuses options that would be ignored. `reason` is such as "a file is drawn as it is".
fn takes_no_options(reason: &str, oracles: &OracleOptions, targets: &[Target]) -> Result<()> {
    if *oracles != OracleOptions::default() {
        bail!("{reason}, so it does not take --reflect, --sampler or --inputs");
    }
    if targets != [Target::default()] {
        bail!("{reason}, so it takes no target options");
    }
    Ok(())
}
