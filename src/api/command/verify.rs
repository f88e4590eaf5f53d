//! `haarc verify`

use super::{Simulation, takes_no_options};
use crate::api::{Subject, options};
use crate::error::{Result, bail};
use crate::monitor::{Monitor, stage};
use crate::qasm::Header;
use crate::spec::Target;
use crate::verify::{Sampling, Verification, Verifier};
use std::fmt;

const MOST_SAMPLES: usize = 1_000_000;

/// The options of [`verify`]. Start from [`VerifyOptions::default`] and set fields.
#[derive(clap::Args, Clone, Debug)]
#[non_exhaustive]
pub struct VerifyOptions {
    /// How many amplitudes to draw, where the state is too large to simulate
    #[arg(long, value_name = "N", default_value_t = Sampling::default().samples)]
    pub samples: usize,
    /// Chooses the sample, and the seeded inputs of an oracle or a program
    #[arg(long, default_value_t = Sampling::default().seed)]
    pub seed: u64,
    #[command(flatten)]
    #[allow(missing_docs, reason = "a comment here would become the command's help")]
    pub simulation: Simulation,
}

impl Default for VerifyOptions {
    fn default() -> Self {
        options::defaults()
    }
}

/// Checks an emitted file against its header. A construction or a program is first compiled for `target`, and the
/// compiler's notes come with the result.
///
/// A circuit that is wrong gives `Ok` with `passed` false. One that cannot be checked gives an error.
pub fn verify(
    subject: &Subject,
    target: &Target,
    options: &VerifyOptions,
    monitor: &Monitor,
) -> Result<(Verification, Vec<String>)> {
    let &VerifyOptions { samples, seed, .. } = options;
    if !(1..=MOST_SAMPLES).contains(&samples) {
        bail!("--samples must be from 1 to {MOST_SAMPLES}, not {samples}");
    }
    monitor.watch(|| {
        stage("verifying");
        let verifier = Verifier { simulation: options.simulation.options(), sampling: Sampling { samples, seed } };
        if let Subject::Source(source, oracles) = subject
            && (!matches!(Header::read(&source.text), Ok(None)) || source.circuit()?.oracle_calls().next().is_none())
        {
            takes_no_options("an emitted file is checked as it is", oracles, std::slice::from_ref(target))?;
            return Ok((verifier.text(&source.text, &source.origin)?, Vec::new()));
        }
        verifier.construction(&subject.construction()?, target)
    })
}

/// The verdict and its grounds, in a few lines.
impl fmt::Display for Verification {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { construction, qubits, error, threshold, tolerance, .. } = self;
        let verdict = if self.passed { "passed" } else { "FAILED" };
        let bound = self.error_bound.map_or("none".into(), |bound| format!("{bound:?}"));
        writeln!(f, "{verdict}: {construction}, on {qubits} qubit{}", if *qubits == 1 { "" } else { "s" })?;
        writeln!(
            f,
            "error: {error:.2e}, against a threshold of {threshold:.2e} (bound {bound}, and {tolerance:.1e} for the check's own precision)"
        )?;
        write!(f, "covered: {}", self.covered)?;
        if let Some(share) = self.caught_share {
            let percent = (share * 1e6).ceil() / 1e4;
            write!(f, "\ncatches: a fault that touches {percent}% of the weight, with probability 99.9%")?;
        }
        self.difference.iter().try_for_each(|difference| write!(f, "\ndiffers: {difference}"))
    }
}
