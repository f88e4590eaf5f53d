//! The result of a check, and the rule for passing.

use super::checks::Checked;
use super::{Claim, Finding};
use crate::circuit::Circuit;
use crate::error::Result;
use serde::Serialize;

/// The result of a check.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Verification {
    /// Whether `error` is at most `threshold`, the header states a bound that some circuit could break, and the body keeps
    /// to the header's basis.
    pub passed: bool,
    /// The measured distance from the definition.
    pub error: f64,
    /// The bound that the header states.
    pub error_bound: Option<f64>,
    /// The precision of the check itself: its rounding, and the noise of a sample.
    pub tolerance: f64,
    /// What `error` is compared with: the lesser of `error_bound` and the header's ε, plus `tolerance`.
    pub threshold: f64,
    /// What was checked, as on the command line.
    pub construction: String,
    /// The qubits of the text.
    pub qubits: usize,
    /// Whether only a sample of the inputs or amplitudes was checked.
    pub sampled: bool,
    /// How many amplitudes were drawn by their weight, if any were.
    pub samples: Option<usize>,
    /// The share of the weight that a fault must touch to be among those with probability 99.9%.
    pub caught_share: Option<f64>,
    /// What was compared, in words.
    pub covered: String,
    /// Why the check failed, if it did, and where the circuit and the definition differ most.
    pub difference: Option<String>,
}

impl Verification {
    pub(super) fn new(circuit: &Circuit, claim: &Claim, checked: Result<Checked>) -> Result<Self> {
        let foreign_gate = claim.foreign_gate(circuit);
        let Checked { finding, sampling } = match checked {
            Err(cause) if foreign_gate.is_some() => Checked::from(Finding {
                error: claim.largest_error(),
                dropped: 0.0,
                tolerance: 0.0,
                sampled: false,
                covered: "the gates' basis only, so the error is given as the largest possible".into(),
                worst: cause.to_string(),
                worst_input: None,
            }),
            checked => checked?,
        };
        let threshold = claim.bound + finding.tolerance;
        let too_far = (!finding.is_within(claim.bound)).then_some(finding.worst);
        let faults: Vec<String> = [foreign_gate, claim.emptiness(threshold), too_far].into_iter().flatten().collect();
        Ok(Self {
            passed: faults.is_empty(),
            error: finding.error,
            error_bound: claim.header.error_bound,
            tolerance: finding.tolerance,
            threshold,
            construction: claim.construction.to_string(),
            qubits: circuit.qubits(),
            sampled: finding.sampled,
            samples: sampling.map(|sampling| sampling.samples),
            caught_share: sampling.map(|sampling| sampling.caught_share()),
            covered: finding.covered,
            difference: (!faults.is_empty()).then(|| faults.join("; ")),
        })
    }
}
