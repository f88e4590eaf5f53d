//! `haarc verify`

use super::{Simulation, takes_no_options};
use crate::api::{Subject, options};
use crate::error::Result;
use crate::monitor::{Monitor, stage};
use crate::qasm::Header;
use crate::spec::Target;
use crate::verify::{Verification, verify_construction, verify_text};
use std::fmt;

/// The options of [`verify`]. Start from [`VerifyOptions::default`] and set fields.
#[derive(clap::Args, Clone, Debug)]
#[non_exhaustive]
pub struct VerifyOptions {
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
    monitor.watch(|| {
        stage("verifying");
        let settings = options.simulation.options();
        if let Subject::Source(source, oracles) = subject
            && (!matches!(Header::read(&source.text), Ok(None)) || source.circuit()?.oracle_calls().next().is_none())
        {
            takes_no_options("an emitted file is checked as it is", oracles, std::slice::from_ref(target))?;
            return Ok((verify_text(&source.text, &source.origin, &settings)?, Vec::new()));
        }
        verify_construction(&subject.construction()?, target, &settings)
    })
}

/// The verdict and its grounds, in a few lines.
impl fmt::Display for Verification {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { construction, qubits, error, tolerance, .. } = self;
        let verdict = if self.passed { "passed" } else { "FAILED" };
        let bound = self.error_bound.map_or("none".into(), |bound| format!("{bound:?}"));
        writeln!(f, "{verdict}: {construction}, on {qubits} qubit{}", if *qubits == 1 { "" } else { "s" })?;
        writeln!(f, "error: {error:.2e} (bound {bound}, and {tolerance:e} for the check's own rounding)")?;
        write!(f, "covered: {}", self.covered)?;
        self.difference.iter().try_for_each(|difference| write!(f, "\ndiffers: {difference}"))
    }
}
