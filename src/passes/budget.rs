//! Sharing ε among a construction, the rotations' words and the printed angles. The errors add up.

use crate::circuit::{Block, Counts};
use crate::spec::{Basis, Target};
use std::sync::Arc;

/// The part of ε that a construction may use. What it leaves goes to synthesis, or to the printed angles.
pub fn construction_share(target: &Target) -> f64 {
    target.epsilon * if target.basis == Basis::CliffordT { 0.5 } else { 0.99 }
}

/// What is left of ε, less a margin for the rounding of these sums.
pub fn remainder(epsilon: f64, used: f64) -> f64 {
    (epsilon - used) * (1.0 - 1e-6)
}

/// How angles are printed, and the error that this adds. They are the nearest floats (`None`) unless that would cost
/// more than a positive `budget`, and then have the given number of decimals.
pub fn printed_angles(root: &Arc<Block>, budget: f64) -> (Option<usize>, f64) {
    let mut as_floats = 0.0;
    for (block, times) in root.uses() {
        block.for_each_own(&mut |op| {
            // Half a unit in the last place for the float, and half for its shortest digits.
            as_floats += op.as_gate().map_or(0.0, |gate| gate.radians().abs()) * f64::EPSILON * times as f64;
        });
    }
    if budget <= 0.0 || as_floats <= budget {
        return (None, as_floats);
    }
    let rotations = Counts::of(root).rotations as f64;
    let decimals = (libm::log10(rotations) - libm::log10(budget)).ceil().max(17.0);
    (Some(decimals as usize), rotations * libm::pow(10.0, -decimals))
}
