//! The resource that a circuit is built to save.

use serde::{Deserialize, Serialize};

/// What to save at the cost of the other resources.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Minimize {
    /// Few Toffolis, on a moderate number of work qubits
    #[default]
    Balanced,
    /// Steps run side by side: more work qubits, and up to 2.5 times the Toffolis
    Depth,
    /// Few work qubits: results are computed again instead of being kept
    Qubits,
}

impl std::fmt::Display for Minimize {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(match self {
            Minimize::Balanced => "balanced",
            Minimize::Depth => "depth",
            Minimize::Qubits => "qubits",
        })
    }
}
