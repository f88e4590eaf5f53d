//! What a check found, before it is compared with any bound.

use crate::ideal::Values;

/// What simulating in floating point may add to an error.
pub const SIMULATION_TOLERANCE: f64 = 1e-10;

pub struct Finding {
    pub error: f64,
    /// The part of the error that stands for amplitudes that the simulator dropped.
    pub dropped: f64,
    pub tolerance: f64,
    pub sampled: bool,
    pub covered: String,
    pub worst: String,
    /// The input that `worst` is about, where it came from a sample of amplitudes.
    pub worst_input: Option<Values>,
}

impl Finding {
    pub fn is_within(&self, bound: f64) -> bool {
        self.error <= bound + self.tolerance
    }

    /// Greater is worse.
    pub fn severity(&self, bound: f64) -> (bool, f64) {
        (!self.is_within(bound), self.error)
    }

    pub fn or_worse(self, other: Finding, bound: f64) -> Finding {
        if other.severity(bound) > self.severity(bound) { other } else { self }
    }

    /// The finding of two checks of one circuit.
    pub fn and(self, other: Finding, bound: f64) -> Finding {
        let covered = format!("{}; and {}", self.covered, other.covered);
        Finding { covered, ..self.or_worse(other, bound) }
    }
}
