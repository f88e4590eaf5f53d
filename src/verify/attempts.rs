//! The settings with which paths are tried. Each gives a sound check, so one that passes is enough.

use super::Claim;
use crate::spec::{Basis, Construction, Memory};

/// No larger entry of a gate is taken for noise.
const LARGEST_NOISE: f64 = 0.1;
/// A rotation that nearly starts or ends in a basis state is held to doing so.
const STRICT_REACH: f64 = 0.02;

#[derive(Clone, Copy)]
pub struct Attempt {
    /// Whether the gates on each target are joined.
    pub joins: bool,
    /// A gate this near to a classical one is cut down to that.
    pub noise: f64,
    /// How far a target's state is rounded.
    pub reach: f64,
}

pub fn attempts(claim: &Claim) -> Vec<Attempt> {
    let joined = |noise: f64| Attempt { joins: true, noise: noise.min(LARGEST_NOISE), reach: STRICT_REACH };
    let mut attempts = match claim.header.target.basis {
        // Joining can round away an angle of 2^−64.
        Basis::Toffoli => vec![Attempt { joins: false, ..joined(0.0) }, joined(0.0)],
        Basis::Cx => vec![joined(0.0)],
        // A word is off by its share of the bound. A true rotation that small may be cut too, since only its square counts.
        Basis::CliffordT => [8.0, 1.0, 1e3].map(|parts| joined(claim.bound / parts)).into(),
    };
    // Here the rotation that frees a flag can merge with the tiny one that takes it again, and then ends only near zero.
    if let Construction::Gen { memory: Memory::Symmetric, .. }
    | Construction::Extend { memory: Memory::Symmetric, .. } = claim.construction
    {
        attempts.insert(1, Attempt { reach: (claim.bound / 4.0).clamp(1e-12, STRICT_REACH), ..attempts[0] });
    }
    attempts
}
